#include <stdlib.h>

#include "scheme/compat/batched.h"
#include "verify/run/simulation/outflow.h"
#include "verify/run/simulation/simulation.h"

static void to_reals(stg_real *to, const double *from, int32_t count, int stride)
{
    for (ptrdiff_t i = 0; i < count; i++)
        to[i] = (stg_real)from[i * stride];
}

static void to_doubles(double *to, const stg_real *from, int32_t count, int stride)
{
    for (ptrdiff_t i = 0; i < count; i++)
        to[i * stride] = (double)from[i];
}

static void load(stg_simulation *simulation, const stg_state *state)
{
    const stg_mesh *mesh = simulation->mesh;
    stg_solver *solver = &simulation->solver;
    const stg_level *level = &solver->new;
    const int32_t first_far = stg_first_far_face(mesh);
    to_reals(level->rho, state->rho, mesh->cells, 1);
    to_reals(level->e, state->e, mesh->cells, 1);
    solver->gas_law->pressure(solver->gas, mesh->cells, level->rho, level->e, level->p);
    /* Only the explicit step leaves an S for the next one, and only it takes one. */
    if (!state->rho_before && solver->time_scheme->form == STG_FORM_EXPLICIT)
        to_reals(level->S, state->S, mesh->cells, 1);
    to_reals(solver->rho_outside, state->rho_outside, mesh->far_faces, 1);
    to_reals(solver->e_outside, state->e_outside, mesh->far_faces, 1);
    for (int c = 0; c < mesh->dimension; c++) {
        to_reals(level->u[c], state->u + c, mesh->faces, mesh->dimension);
        memcpy(solver->u_outside[c], level->u[c] + first_far,
               (size_t)mesh->far_faces * sizeof(stg_real));
    }
    stg_simulation_keep_normal(simulation, 0, first_far);
    stg_solver_impose(solver);
    if (!level->rho_before)
        return;
    to_reals(level->rho_before, state->rho_before ? state->rho_before : state->rho, mesh->cells, 1);
    /* F must carry rho- to rho in a step of the present length. */
    const double quicker = state->dt > 0 ? state->dt / simulation->setup->dt : 1;
    for (int32_t f = 0; f < mesh->faces; f++)
        level->F[f] = state->F ? (stg_real)(quicker * state->F[f]) : 0;
}

/* Gives *array room, or takes it away if there are no values. */
static bool hand_over(double **array, const stg_real *values, int32_t count)
{
    free(*array);
    *array = values ? calloc((size_t)count, sizeof(double)) : NULL;
    if (*array)
        to_doubles(*array, values, count, 1);
    return *array || !values;
}

stg_status stg_simulation_state(const stg_simulation *simulation, stg_state *state,
                                stg_error *error)
{
    const stg_mesh *mesh = simulation->mesh;
    const stg_solver *solver = &simulation->solver;
    const stg_level *level = &solver->new;
    const ptrdiff_t first_far = stg_first_far_face(mesh);
    to_doubles(state->rho, level->rho, mesh->cells, 1);
    to_doubles(state->e, level->e, mesh->cells, 1);
    to_doubles(state->S, level->S, mesh->cells, 1);
    to_doubles(state->rho_outside, solver->rho_outside, mesh->far_faces, 1);
    to_doubles(state->e_outside, solver->e_outside, mesh->far_faces, 1);
    for (int c = 0; c < mesh->dimension; c++) {
        to_doubles(state->u + c, level->u[c], mesh->faces, mesh->dimension);
        /* MAC's far field needs the whole velocity of the gas beyond. */
        if (stg_is_mac(&simulation->trace))
            to_doubles(state->u + first_far * mesh->dimension + c, solver->u_outside[c],
                       mesh->far_faces, mesh->dimension);
    }
    return STG_ALLOCATED(
        hand_over(&state->rho_before, level->rho_before, mesh->cells) &&
            hand_over(&state->F, level->F, mesh->faces) &&
            hand_over(&state->p, simulation->setup->foreign_gas ? level->p : NULL, mesh->cells),
        error);
}

static stg_solver solver_for(const stg_setup *setup)
{
    const stg_choice *const *chosen = setup->chosen;
    const stg_eos *gas = &setup->state.gas;
    return (stg_solver){
        setup->mesh,
        (const stg_variant *)chosen[STG_VARIANT],
        (const stg_dual_values *)chosen[STG_DUAL_RULE],
        (const stg_stabiliser *)chosen[STG_STABILISER],
        (const stg_viscosity *)chosen[STG_SHOCK_VISCOSITY],
        (const stg_source *)chosen[STG_SOURCE],
        (const stg_gas_law *)chosen[STG_GAS_LAW],
        (const stg_staggering *)chosen[STG_LAYOUT],
        (const stg_time_scheme *)chosen[STG_TIME_SCHEME],
        .gas = {(stg_real)gas->gamma, (stg_real)gas->p_inf, (stg_real)gas->covolume},
        .dt = (stg_real)setup->dt,
        .alpha = (stg_real)setup->spec.viscosity,
        .upwinding = (stg_real)setup->spec.upwinding,
        .seed = setup->spec.mesh.seed,
    };
}

static stg_status add_checker(stg_simulation *simulation, stg_error *error)
{
    const stg_setup *setup = simulation->setup;
    const stg_case *spec = &setup->spec;
    stg_checker_settings settings = {.foreign_gas = setup->foreign_gas,
                                     .seed = spec->mesh.seed,
                                     .threads = spec->threads,
                                     .forced = simulation->forcing != NULL,
                                     .residual_maps = spec->vtk != NULL};
    for (stg_kind kind = 0; spec->depth == STG_CHECK_ALL && kind < STG_KINDS; kind++)
        settings.defined[kind] = setup->chosen[kind]->name;
    if (spec->depth == STG_CHECK_ALL && stg_has_own_viscosity(simulation->solver.variant))
        settings.defined[STG_STABILISER] = "own";
    return stg_checker_create(simulation->mesh, &simulation->trace, &settings, &simulation->checker,
                              error);
}

static stg_status assemble(stg_simulation *simulation, stg_error *error)
{
    const stg_setup *setup = simulation->setup;
    const stg_case *spec = &setup->spec;
    stg_solver *solver = &simulation->solver;
    STG_PROPAGATE(stg_solver_prepare(solver, spec->threads,
                                     spec->depth != STG_CHECK_POSITIVITY || spec->observe,
                                     &simulation->pool, error));
    if (solver->ledger.held)
        simulation->held_before = stg_pool_reals(&simulation->pool, setup->mesh->cells);
    simulation->around_forcing =
        stg_pool_take(&simulation->pool, (size_t)solver->schedule->cell_batches,
                      sizeof *simulation->around_forcing);
    STG_PROPAGATE(STG_ALLOCATED(!simulation->pool.exhausted, error));
    if (setup->problem && stg_problem_about(setup->problem)->has_forcing)
        STG_PROPAGATE(stg_forcing_create(setup->problem, setup->mesh, setup->foreign_gas,
                                         &simulation->forcing, error));
    simulation->trace = (stg_step_trace){solver->time_scheme->form,
                                         &solver->dual,
                                         setup->state.gas,
                                         solver->dt,
                                         solver->alpha,
                                         solver->upwinding,
                                         setup->state.step,
                                         .chosen = solver->chosen,
                                         .R = solver->R,
                                         .rho_outside = solver->rho_outside,
                                         .e_outside = solver->e_outside,
                                         .ledger = solver->ledger,
                                         .held_before = simulation->held_before,
                                         .boundary = solver->boundary};
    load(simulation, &setup->state);
    simulation->budget.start = stg_budget_totals(&simulation->trace, &solver->new);
    return STG_OK;
}

static bool outruns_splitting(const stg_simulation *simulation)
{
    const stg_time_scheme *scheme = simulation->solver.time_scheme;
    const stg_problem_facts *facts =
        simulation->problem ? stg_problem_about(simulation->problem) : NULL;
    return scheme->about.order > 2 && scheme->form == STG_FORM_LEDGER && facts &&
           facts->waves == STG_NO_JUMP && (facts->has_forcing || !facts->steady_outside);
}

/* With no checker. Free *simulation whatever it returns. */
static stg_status create_bare(const stg_setup *setup, stg_simulation **simulation, stg_error *error)
{
    *simulation = malloc(sizeof **simulation);
    STG_PROPAGATE(STG_ALLOCATED(*simulation, error));
    **simulation = (stg_simulation){setup, setup->mesh, setup->problem, .solver = solver_for(setup),
                                    .lowest = {HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL}};
    return assemble(*simulation, error);
}

stg_status stg_simulation_create(const stg_setup *setup, stg_simulation **simulation,
                                 stg_error *error)
{
    stg_status status = STG_OK;
    STG_TRY(create_bare(setup, simulation, error));
    stg_simulation *made = *simulation;
    STG_TRY(stg_outflow_prepare(made, error));
    if (setup->spec.depth != STG_CHECK_POSITIVITY)
        STG_TRY(add_checker(made, error));
    if (outruns_splitting(made)) {
        made->splitting_error = stg_level_take(&made->solver, &made->pool);
        STG_TRY(STG_ALLOCATED(!made->pool.exhausted, error));
        STG_TRY(create_bare(setup, &made->trial, error));
    }
done:
    if (status != STG_OK) {
        stg_simulation_free(*simulation);
        *simulation = NULL;
    }
    return status;
}

void stg_simulation_free(stg_simulation *simulation)
{
    if (!simulation)
        return;
    stg_simulation_free(simulation->trial);
    stg_checker_free(simulation->checker);
    stg_solver_free(&simulation->solver);
    stg_pool_free(&simulation->pool);
    stg_forcing_free(simulation->forcing);
    free(simulation);
}

stg_status stg_simulation_step(stg_simulation *simulation, stg_error *error)
{
    stg_step_trace *trace = &simulation->trace;
    stg_solver *solver = &simulation->solver;
    /* The trace's old level is the one that went in, whatever the solver calls it afterwards. */
    trace->old = solver->new;
    if (simulation->held_before)
        memcpy(simulation->held_before, solver->ledger.held,
               (size_t)simulation->mesh->cells * sizeof(stg_real));
    solver->step = trace->step;
    if (stg_step(solver, error) != STG_OK) {
        solver->new = trace->old;
        return STG_FAILED;
    }
    trace->new = solver->new;
    trace->step++;
    simulation->steps++;
    return STG_OK;
}

stg_step_trace *stg_simulation_trace(stg_simulation *simulation)
{
    return &simulation->trace;
}

void stg_simulation_check(stg_simulation *simulation)
{
    stg_budget_step(&simulation->budget, &simulation->trace);
    if (simulation->checker)
        stg_checker_step(simulation->checker, &simulation->trace);
}

const char *stg_simulation_map(const stg_simulation *simulation, int index, double *by_cell)
{
    return simulation->checker ? stg_checker_map(simulation->checker, index, by_cell) : NULL;
}
