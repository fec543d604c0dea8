#!/usr/bin/env bash
# A run that is saved and taken up again has the bits of one that was never stopped.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

run() { "$STAGGER" run --threads 1 --dt 0.0005 "$@"; }

# restarts_exactly OPTION...: the options that give the first state.
restarts_exactly() {
    run "$@" --steps 7 --save whole.json
    run "$@" --steps 4 --save half.json
    run --from half.json --steps 3 --save restarted.json
    # The time is a sum of steps, which may round differently in two parts.
    cmp <(jq 'del(.time)' whole.json) <(jq 'del(.time)' restarted.json)
    jq -e '.step == 7 and (.time - 0.0035 | fabs) < 1e-17' restarted.json
    expect_status 1 cmp <(jq .rho half.json) <(jq .rho whole.json)
}

on_every_shape() {
    local grid
    for grid in 16:segment 8x4:quad 8x4:triangle 6x2x2:hexahedron 6x2x2:tetrahedron; do
        restarts_exactly --mesh perturbed --cells "${grid%:*}" --shape "${grid#*:}" "$@"
    done
}

between_walls() { on_every_shape --problem sod; }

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

the_manuals_example_runs() {
    sed -n '/^{"format"/,/}$/p' "$STAGGER_SOURCE/docs/state-file.md" >example.json
    restarts_exactly --from example.json
}

check between_walls
check with_periodic_faces
check with_a_far_field
check on_a_subdivided_mesh
check with_shuffled_cells_and_faces
check the_manuals_example_runs
