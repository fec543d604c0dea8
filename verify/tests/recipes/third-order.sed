# Turns docs/recipes/heun.c into Shu and Osher's Runge-Kutta method of third order, with every stage
# taking all of its heat.
s/(\*mean + value) \/ 2/*mean + weight * (value - *mean)/
s/^    advance(solver, true);/    advance(solver, false);/
/^    add_stage(solver, 0.5F);/a\
    solver->old = start;\
    solver->dt /= 2;\
    advance(solver, false);\
    solver->dt *= 2;\
    solver->old = solver->new;\
    add_stage(solver, (stg_real)2 / 3);
s/\.order = 2/.order = 3/
