#!/usr/bin/env bash
# The manual's five recipes, followed to the letter in one copy of the tree, and a variant that was
# written to the first release's recipe.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

copy_built tree
cd tree || exit
pages=(docs/add-a-{limiter,viscosity,gas-law,time-scheme,source}.md)

# The code on a page is the file that it copies.
shows() {
    local page=$1
    shift
    diff <(awk '/^```c$/ { on = 1; next } /^```/ { on = 0 } on' "$page") <(cd docs/recipes && cat "$@")
}

a_limiter() {
    shows "${pages[0]}" van_leer.c barth.c
    follow "${pages[0]}"
}

a_viscosity() {
    shows "${pages[1]}" landshoff.c
    follow "${pages[1]}"
}

a_gas_law() {
    shows "${pages[2]}" virial.c
    follow "${pages[2]}"
}

a_time_scheme() {
    follow "${pages[3]}"
    build/stagger identities --problem sod --time-scheme heun --json |
        jq -e '.checked_for == ["positivity", "budgets", "conservation"]'
    build/stagger identities --problem oblique --cells 12x12 --layout mac --time-scheme heun
    build/stagger converge --problem entropy-wave --scheme muscl --time-scheme heun --min-order 1.8
    # The control of its order: the paper's step has the same face values, and order 1 at best.
    expect_status 1 build/stagger converge --problem acoustic --cells 32 --viscosity 1 --min-order 1.9
}

a_source() {
    shows "${pages[4]}" by_mass.c
    follow "${pages[4]}"
    local options=(--problem toro1 --mesh perturbed --cells 24x3 --source by-mass)
    build/stagger identities "${options[@]}" --json | jq -e '.drift.energy < 1e-14'
    build/stagger identities "${options[@]}" --time-scheme pressure-correction
    expect_status 2 build/stagger identities "${options[@]}" --time-scheme heun
}

a_forcing_keeps_the_order_of_a_time_scheme() {
    local second=(--time-scheme heun --scheme centred --layout mac) problem
    build/stagger converge --problem manufactured --cells 16x16 --levels 3 "${second[@]}" --min-order 1.9
    build/stagger converge --problem manufactured-walls --cells 16x16 --levels 3 "${second[@]}" --min-order 1.9
    for problem in manufactured-walls kidder; do
        build/stagger converge --problem $problem --cells 12x12 --refine time "${second[@]}" --min-order 1.9
        local steps=(--problem "$problem" "${second[@]}" --dt 0.002 --steps)
        build/stagger identities "${steps[@]}" 6 --save whole.json
        build/stagger run "${steps[@]}" 3 --save half.json
        build/stagger run --from half.json "${steps[@]}" 3 --save rest.json
        cmp whole.json rest.json
    done
}

# The control only claims the third order, which the correction of the splitting must not lend it.
a_forcing_keeps_a_third_order_too() {
    local problem
    sed -f verify/tests/recipes/third-order.sed docs/recipes/heun.c >scheme/time/heun.c
    make build/stagger
    local in_time=(converge --cells 12x12 --refine time --time-scheme heun --scheme centred --layout mac)
    for problem in manufactured-walls kidder; do build/stagger "${in_time[@]}" --problem $problem --min-order 2.9; done
    sed 's/\.order = 2/.order = 3/' docs/recipes/heun.c >scheme/time/heun.c
    make build/stagger
    expect_status 1 build/stagger "${in_time[@]}" --problem manufactured-walls --json >record.json
    jq -e '.verdict == "fail" and (.orders.rho.last - 2 | fabs) < 0.1' record.json
    cp docs/recipes/heun.c scheme/time/
}

a_gas_law_of_the_user_has_manufactured_solutions() {
    build/stagger converge --problem manufactured --cells 50 --gas virial --covolume 0.3 --min-order 0.9 --json |
        jq -e '.reference == "exact"'
}

a_gradient_has_order_two_and_a_law_restarts() {
    local law=(--gas virial --dt 0.001 --steps)
    build/stagger run --problem sod --covolume 0.3 "${law[@]}" 6 --save whole.json
    build/stagger run --problem sod --covolume 0.3 "${law[@]}" 3 --save half.json
    build/stagger run --from half.json --steps 3 --save rest.json
    cmp whole.json rest.json
    build/stagger converge --problem entropy-wave --mesh perturbed --scheme barth --min-order 1.5
}

# fails_on CHECK OPTION...: `identities` fails that check.
fails_on() {
    local name=$1
    shift
    expect_status 1 build/stagger identities "$@" --json >record.json
    jq -e --arg name "$name" '.checks[] | select(.name == $name) | .status == "fail"' record.json
}

# Each slip keeps every balance, so that only the check under test can see it.
a_ledger_cannot_cheat() {
    local uniform=(--left '1,1,1' --right '1,1,1' --time-scheme heun)
    sed 's/F = chosen->rho_face\[f\] \* uA/&* 1.000001/' docs/recipes/heun.c >scheme/time/heun.c
    make build/stagger
    fails_on consistent-fluxes "${uniform[@]}"
    jq -e '[.checks[] | select(.status == "fail")] | length == 1' record.json

    sed '/ gain +=/i solver->ledger.held[K] += !trial * solver->dt * solver->R[f] / (1 + (f < mesh->internal_faces));' \
        docs/recipes/heun.c >scheme/time/heun.c
    make build/stagger
    fails_on held-energy --problem reflection --time-scheme heun --source off --viscosity 1 --cfl 0.1
    jq -e '.checks[] | select(.name == "total-energy") | .status == "pass"' record.json
    cp docs/recipes/heun.c scheme/time/
}

a_released_variant_still_builds_and_runs() {
    sh -e verify/tests/released/add-a-limiter.txt
    make build/stagger
    local options=(--problem toro1 --mesh perturbed --cells 300x3 --steps 20 --scheme minmod)
    # The errors that the release gave with this variant. A step rounds by far less than 1e-12.
    build/stagger identities "${options[@]}" --json |
        jq -e '(.errors.rho / 0.0008011451380033688 - 1 | fabs) < 1e-12 and (.errors.u / 0.00315465924413441 - 1 | fabs) < 1e-12'
    build/stagger identities "${options[@]}" --stabiliser hourglass
    # Its own dual values and viscosity are called, too.
    sed -i -e 's/stg_upwind_dual_values,/dual_values,/; s/stg_full_viscosity,/viscosity,/' \
        -e '/^const stg_variant/i\
static void dual_values(const stg_solver *solver, const stg_dual_faces *dual, stg_lanes *u_dual)\
{ stg_upwind_dual_values(solver, dual, u_dual); }\
static void viscosity(const stg_dual_faces *dual, stg_real *nu)\
{ STG_FOR_LANES (i, dual) nu[i] = dual->nu_cell[i] / 2; }' scheme/minmod.c
    build/stagger run "${options[@]}" --viscosity 0.5 --json | jq .digest >halved
    make build/stagger
    build/stagger identities "${options[@]}" --json | jq .digest | cmp - halved
    expect_status 2 build/stagger run "${options[@]}" --stabiliser hourglass
    cp verify/tests/released/add-a-limiter.txt again.sh
    sed -i '/^sed -i -e/,+1d' again.sh && sh -e again.sh
}

every_recipe_ends_with_changed() {
    local page
    for page in "${pages[@]}"; do
        grep -qx 'make validate' "$page"
        grep -qx 'verdict: changed' "$page"
    done
    make validate | tee output
    tail -n 1 output | grep -x 'verdict: changed'
}

# simd_loops NAME [FLAG]: how many loops of these face values GCC vectorises for AVX2.
simd_loops() {
    make -B CC=gcc ARCH=-march=x86-64-v3 CFLAGS="-O2 -fopt-info-vec-optimized ${2:-}" BUILD=../simd \
        "../simd/double/scheme/face_values/$1.o" 2>&1 | awk '/using 32 byte/ { n++ } END { print n + 0 }'
}

# There is a loop for each of three dimensions and two kinds of route.
face_values_become_simd_loops() {
    local name
    for name in upwind muscl van_leer; do (($(simd_loops $name) == 6)); done
    (($(simd_loops muscl -fno-tree-loop-if-convert) < 6))
}

check a_limiter
if [[ $(uname -m) == x86_64 ]]; then check face_values_become_simd_loops; fi
check a_viscosity
check a_gas_law
check a_time_scheme
check a_source
check a_gradient_has_order_two_and_a_law_restarts
check a_forcing_keeps_the_order_of_a_time_scheme
check a_gas_law_of_the_user_has_manufactured_solutions
check a_forcing_keeps_a_third_order_too
check a_ledger_cannot_cheat
check a_released_variant_still_builds_and_runs
check every_recipe_ends_with_changed
