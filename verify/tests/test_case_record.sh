#!/usr/bin/env bash
# A record says what was run, its commands run that again, and its checks show what its levels hold.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

run() { "$STAGGER" run --json "$@"; }

the_case_holds_the_step_that_was_asked_for() {
    run --problem sod | jq -e '.case | .cfl == 0.4 and .dt == null and .steps == null'
    run --problem sod --cfl 0.25 | jq -e '.case | .cfl == 0.25 and .dt == null'
    run --problem sod --dt 0.001 --steps 3 |
        jq -e '.dt == 0.001 and .steps == 3 and (.case | has("cfl") and .cfl == null and .dt == 0.001 and .steps == 3)'
}

the_case_holds_subdivisions_and_nudges() {
    run --problem sod --cells 10 >plain.json
    jq -e '.case | .subdivide == 0 and .nudge == null' plain.json
    run --problem sod --cells 10 --subdivide 2 | jq -e '.cells == 40 and (.case | .subdivide == 2 and .sides == [10])'
    # The seed 0 is a nudge like any other.
    local seed
    for seed in 0 4294967295; do
        run --problem sod --cells 10 --nudge $seed |
            jq -e --argjson seed $seed '.case.nudge == $seed and .digest != input.digest' - plain.json
    done
}

the_case_holds_the_parameters_of_its_flow_alone() {
    local brief=(--cells 4x4 --steps 1)
    run --problem gresho "${brief[@]}" | jq -e '.case | .mach == 0.1 and .energy == null'
    run --problem gresho --mach 1e-3 "${brief[@]}" | jq -e '.case.mach == 1e-3'
    run --problem sedov --energy 2 "${brief[@]}" | jq -e '.case | .energy == 2 and .mach == null'
    run --problem noh --speed 3 "${brief[@]}" | jq -e '.case.speed == 3'
    expect_status 2 run --problem sod --mach 0.1
}

# replays OPTION...: each level's command gives that level's bits, and its case.
replays() {
    local level status=0
    "$STAGGER" converge --levels 3 --json "$@" >study.json || status=$?
    ((status < 2))
    for level in 0 1 2; do
        eval "\"\$STAGGER\" $(jq -r ".levels[$level].command | ltrimstr(\"stagger \")" study.json) --json" >again.json
        jq -se ".[0].levels[$level] as \$level | .[1] |
            .digest != null and .digest == \$level.digest and .case == \$level.case" study.json again.json
    done
}

every_level_is_replayed_by_its_command() {
    replays --problem sod --cells 10
    replays --problem sod --cells 10 --dt 0.004 --nudge 0
    replays --problem toro1 --mesh perturbed --cells 8x2 --strip --seed 7 --jitter 0.1 --shape triangle
    replays --problem sod --mesh refined --cells 8 --subdivide 1 --scheme random --cfl 0.3
    replays --left 1,0.1,1 --right 0.3,0,0.2 --x0 0.4 --gamma 1.6 --p-inf 0.5 --covolume 0.1 --time 0.05 --cells 10
    replays --problem sod --cells 10 --scheme muscl --dual-values upwind --viscosity 0.5 \
        --shock-viscosity compression --source printed --precision float
    replays --problem noh --speed 2 --cells 3x3 --stabiliser hourglass
    replays --problem shu-osher --cells 20
    "$STAGGER" mesh --mesh perturbed --cells 4x4 --out "a user's mesh.msh"
    replays --problem sod --mesh "a user's mesh.msh"
}

# With pressure correction, --cfl 0.4 counts the speed of sound and the default does not.
a_replay_keeps_an_option_that_has_its_default_value() {
    local slow=(--problem gresho --mach 0.2 --time 0.1 --cells 3x3 --layout mac --time-scheme pressure-correction)
    replays "${slow[@]}" --upwinding 0.5
    mv study.json usual.json
    replays "${slow[@]}" --cfl 0.4
    jq -se '.[0].levels[2].steps < .[1].levels[2].steps' usual.json study.json
}

# The step is proportional to the Courant number, to the rounding of a product and a quotient.
a_restart_obeys_a_courant_number_and_else_keeps_its_step() {
    run --problem sod --cfl 0.1 --steps 5 --save state.json >first.json
    run --from state.json --steps 2 >kept.json
    run --from state.json --steps 2 --cfl 0.4 >usual.json
    run --from state.json --steps 2 --cfl 0.4000001 >nearby.json
    jq -se '.[1].dt == .[0].dt and .[1].case.cfl == null' first.json kept.json
    jq -se '.[1].case.cfl == 0.4 and .[1].dt > 2 * .[0].dt
        and (.[2].dt / .[1].dt - 0.4000001 / 0.4 | fabs) < 1e-15' first.json usual.json nearby.json
}

# The check copies one of the drifts, so it has the same bits.
conservation_shows_the_largest_drift() {
    local options
    for options in '--problem sod --cells 50' '--problem toro3 --cells 100 --precision float' \
        '--problem sod --mesh perturbed --cells 32x2 --strip --seeds 3' '--problem entropy-wave --cells 32'; do
        # shellcheck disable=SC2086
        "$STAGGER" converge $options --json | jq -e 'def shown: .checks[] | select(.name == "conservation").value;
            shown > 0 and shown == ([.levels[].drift[]] | max) and all(.levels[]; shown == ([.drift[]] | max))'
    done
}

check the_case_holds_the_step_that_was_asked_for
check the_case_holds_subdivisions_and_nudges
check the_case_holds_the_parameters_of_its_flow_alone
check every_level_is_replayed_by_its_command
check a_replay_keeps_an_option_that_has_its_default_value
check a_restart_obeys_a_courant_number_and_else_keeps_its_step
check conservation_shows_the_largest_drift
