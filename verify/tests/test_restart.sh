#!/usr/bin/env bash
# A run that is saved and taken up again has the bits of one that was never stopped.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

# A test may set these for all of its runs.
dt=0.0005 scheme=()
run() { "$STAGGER" run --threads 1 --dt "$dt" "${scheme[@]}" "$@"; }

# restarts_exactly OPTION...: the options that give the first state.
restarts_exactly() {
    run "$@" --steps 7 --save whole.json
    run "$@" --steps 4 --save half.json
    run --from half.json --steps 3 --save restarted.json
    # The time is a sum of steps, which may round differently in two parts.
    cmp <(sed 's/"time":[^,]*//' whole.json) <(sed 's/"time":[^,]*//' restarted.json)
    jq -es '.[0].rho != .[1].rho and (.[1] | .step == 7 and (.time / (7 * .dt) - 1 | fabs) < 1e-15)' \
        half.json restarted.json
}

on_every_shape() {
    local grid
    for grid in 16:segment 8x4:quad 8x4:triangle 6x2x2:hexahedron 6x2x2:tetrahedron; do
        restarts_exactly --mesh perturbed --cells "${grid%:*}" --shape "${grid#*:}" "$@"
    done
}

between_walls() {
    on_every_shape --problem sod
    jq -e '.version == 1' half.json
}

with_an_outflow() {
    printf '[initial]\nrho = 1 + x*y\nu = x - 0.3\np = 1 + x\n[boundaries]\nx = outflow, far-field\ny = outflow\n' >open.ini
    local grid
    for grid in 8x4:quad 8x4:triangle 6x2x2:hexahedron 6x2x2:tetrahedron; do
        restarts_exactly --problem open.ini --mesh perturbed --cells "${grid%:*}" --shape "${grid#*:}"
    done
    jq -e '.version == 3 and (.far_field.outflow | unique == [false, true])' half.json
    scheme=(--layout mac --time-scheme pressure-correction)
    restarts_exactly --problem open.ini --cells 8x4
    # As a plain far field the same state goes on differently.
    jq -c 'del(.far_field.outflow)' half.json >far.json
    run --from far.json --steps 3 --save other.json
    jq -es '.[0].rho != .[1].rho' whole.json other.json
    jq -c '.far_field.outflow[1] = 1' half.json >bad.json
    expect_status 2 run --from bad.json --steps 3
}

with_periodic_faces() {
    on_every_shape --problem acoustic
    jq -e '.periodic | length > 0' half.json
}

with_a_far_field() {
    on_every_shape --problem toro1
    jq -e '.far_field.faces | length > 0' half.json
}

on_a_subdivided_mesh() {
    restarts_exactly --problem sod --mesh refined --cells 16x8 --shape triangle --subdivide 1
}

# Cells and faces are dealt out in another order, and every other cell is turned clockwise.
with_shuffled_cells_and_faces() {
    run --problem toro1 --mesh perturbed --cells 12x6 --steps 5 --save sorted.json
    jq 'def dealt: [to_entries | sort_by(.key * 7919 % 101)[].value];
        del(.ordered, .step) | .time = 0 | (.cells, .rho, .e, .S, .faces, .u) |= dealt |
        .cells |= map(if .[0] % 2 == 0 then reverse else . end)' sorted.json >shuffled.json
    restarts_exactly --from shuffled.json
    cmp <(jq '.cells, .faces' shuffled.json) <(jq '.cells, .faces' restarted.json)
}

with_pressure_correction() {
    scheme=(--time-scheme pressure-correction)
    on_every_shape --problem toro1
    jq -e '.version == 2' half.json
    restarts_exactly --problem vortex --mesh perturbed --cells 6x6
    gmsh -2 -v 1 "$STAGGER_SOURCE/verify/tests/geometry/channel.geo" -o channel.msh
    restarts_exactly --problem sod --mesh channel.msh
    # The control: without its memory, the scheme goes another way.
    jq 'del(.rho_before, .F)' half.json >forgetful.json
    run --from forgetful.json --steps 3 --save restarted.json
    jq -es '.[0].rho != .[1].rho' whole.json restarted.json
    jq 'del(.F)' half.json >bad.json
    expect_status 2 run --from bad.json --steps 1
}

# The flow runs to the right, whichever cell of a face has the lower number.
stored_fluxes_do_not_depend_on_the_order_of_cells() {
    scheme=(--time-scheme pressure-correction)
    run --left 1,1,1 --right 1,1,1 --cells 8 --steps 1 --save sorted.json
    jq 'del(.rho_before, .F) | .cells |= reverse' sorted.json >reversed.json
    run --from reversed.json --steps 1 --save next.json
    jq -es 'map(.F[]) | length == 18 and all(. - 1 | fabs < 1e-14)' sorted.json next.json
}

on_the_mac_layout() {
    local time_scheme
    for time_scheme in explicit pressure-correction; do
        scheme=(--layout mac --time-scheme "$time_scheme")
        restarts_exactly --problem toro1 --cells 8x4
        restarts_exactly --problem vortex --cells 6x6
        restarts_exactly --problem sod --cells 6x2x2
    done
}

with_other_gases() {
    dt=1e-6
    restarts_exactly --problem water --mesh perturbed --cells 8x4
    jq -e '.version == 2 and .p_inf > 0' half.json
    mv half.json water.json
    # Version 1 holds an ideal gas, and ignores the keys that it does not know.
    jq '.version = 1' water.json >ideal.json
    run --from ideal.json --steps 1 --save next.json
    jq -e '.version == 1 and .p_inf == null' next.json
    restarts_exactly --problem covolume --cells 16
    local change
    for change in 'water.json .p_inf=-1' 'water.json .e[0]=1' 'half.json .rho[0]=2/.covolume' \
        'half.json .gas_law=7' 'half.json .gas_law="unheard-of"'; do
        jq "${change#* }" "${change%% *}" >bad.json
        expect_status 2 run --from bad.json --steps 1
    done
}

the_manuals_example_runs() {
    sed -n '/^{"format"/,/}$/p' "$STAGGER_SOURCE/docs/state-file.md" >example.json
    restarts_exactly --from example.json
}

check between_walls
check with_an_outflow
check with_periodic_faces
check with_a_far_field
check on_a_subdivided_mesh
check with_shuffled_cells_and_faces
check with_pressure_correction
check stored_fluxes_do_not_depend_on_the_order_of_cells
check on_the_mac_layout
check with_other_gases
check the_manuals_example_runs
