#!/usr/bin/env bash
# When the benchmark calls a figure worse than that of BASE, on samples that are made up.
# shellcheck disable=SC2016 # the single quotes hold jq's variables
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

# Five rounds, in the form that scripts/bench writes. Every figure is the same on both sides.
jq -nc 'def sample: {cells: 1000, steps: 100, dt: 0.01, seconds: 1, check_seconds: 2, wall: 1.2, bytes: 1e6};
    (range(1; 6) as $round
     | (("small", "small_2", "large", "large_2", "quads", "triangles", "tetrahedra", "hexahedra", "checked",
         "upwind", "muscl", "hourglass", "sharpest", "cartesian", "mac", "slow_explicit", "slow_corrected",
         "manufactured", "manufactured_walls", "taylor_green",
         "manufactured_3d", "manufactured_tiny", "vortex", "thin_small", "thin_large",
         "corrected_" + ("16", "32", "64", "gresho"),
         ("build", "gmsh", "load", "save") + ("_162x162", "_512x512")) as $name
        | sample + {$name, $round, side: ("base", "here")}),
       {name: ("foam_small", "foam_kept", "foam_quads"), $round, cells: 1000, steps: 40, seconds: 10},
       (("upwind_sod_3200x4", "sharpest_sod_400x4", "upwind_vortex_256x256", "sharpest_vortex_64x64") as $name
        | sample + {$name, $round, side: ("base", "here"), error: 0.004}),
       (("upwind_sod_6400x4", "sharpest_sod_800x4", "upwind_vortex_512x512", "sharpest_vortex_128x128") as $name
        | sample + {$name, $round, side: ("base", "here"), error: 0.001, seconds: 16}),
       {name: ("van_leer_" + ("sod", "vortex")), $round, error: 0.002, seconds: 12},
       {name: "triad", $round, rate: 1e10}),
    {name: "report", side: ("base", "here"), round: 0, bytes: 5e6}' >samples

# table BASE EDIT: the figures of the samples after a filter has edited each.
table() {
    jq -c 'def slower($side; $by): if .side == $side and .seconds then (.seconds, .check_seconds, .wall) *= $by else . end;
        def only($name; edit): if .name == $name then edit else . end; '"$2" samples |
        jq -rs --arg base "$1" -f "$STAGGER_SOURCE/scripts/benchmark/figures.jq" | tee figures
    grep -q '^For scale' figures
}

nothing_is_worse() { expect_status 1 grep WORSE figures; }
is_worse() { grep "^$1 .*WORSE$" figures; }

equal_sides_pass() {
    table old .
    nothing_is_worse
}

a_program_twice_as_slow_is_worse() {
    table old 'slower("here"; 2)'
    is_worse small
    table old 'slower("base"; 2)'
    nothing_is_worse
}

one_slow_part_is_worse_alone() {
    table old 'only("mac"; slower("here"; 2))'
    is_worse mac
    (($(grep -c WORSE figures) == 1))
    table old 'only("checked"; slower("here"; 2))'
    is_worse checked
    table old 'only("gmsh_162x162"; slower("here"; 2)) | only("gmsh_512x512"; slower("here"; 2))'
    is_worse gmsh_512x512
    table old 'only("upwind"; slower("here"; 0.5))'
    nothing_is_worse
    table old 'only("checked"; slower("base"; 2))'
    nothing_is_worse
}

# The rule allows a quarter for times, and a tenth for memory and disk space.
the_margins_are_those_of_the_noise() {
    local larger='if .side == "here" then .bytes *= $by else . end'
    table old 'slower("here"; 1.2)'
    nothing_is_worse
    table old 'slower("here"; 1.3)'
    grep WORSE figures
    table old "1.05 as \$by | $larger"
    nothing_is_worse
    table old "1.15 as \$by | $larger"
    is_worse large
    is_worse report
}

one_lucky_or_unlucky_round_decides_nothing() {
    table old 'if .round == 3 then slower("base"; 0.5) else . end'
    nothing_is_worse
    table old 'if .round == 3 then slower("here"; 5) else . end'
    nothing_is_worse
}

a_loss_must_show_in_every_round() {
    table old 'if .round == 3 then slower("base"; 1.5) else . end | slower("here"; 1.5)'
    nothing_is_worse
}

without_a_base_nothing_is_worse() {
    table '' 'select(.side != "base") | slower("here"; 1000)'
    nothing_is_worse
    table '' 'slower("here"; 1000)'
    nothing_is_worse
}

# An older revision may lack a feature, but this one may not.
only_the_base_may_lack_a_sample() {
    table old 'select(.name != "mac" or .side != "base") | slower("here"; 2)'
    grep WORSE figures
    grep '^mac .*the base cannot run it' figures
    jq -c 'select(.name != "mac" or .side != "here")' samples >fewer
    expect_status 5 jq -rs --arg base old -f "$STAGGER_SOURCE/scripts/benchmark/figures.jq" fewer
}

# Half the error costs four times the time, so theirs takes us 4 s.
the_time_to_an_error_is_interpolated_and_never_extrapolated() {
    table '' .
    [[ $(grep -cE '^(sod|vortex), (upwind|muscl with the hourglass) +3$' figures) == 4 ]]
    table '' 'only("van_leer_sod"; .error = 0.0009)'
    grep -qx 'sod, upwind' figures
}

check the_time_to_an_error_is_interpolated_and_never_extrapolated
check equal_sides_pass
check a_program_twice_as_slow_is_worse
check one_slow_part_is_worse_alone
check the_margins_are_those_of_the_noise
check one_lucky_or_unlucky_round_decides_nothing
check a_loss_must_show_in_every_round
check without_a_base_nothing_is_worse
check only_the_base_may_lack_a_sample
