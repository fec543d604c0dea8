#!/usr/bin/env bash
# What a pass means, on independent solvers with faults from real ones; and grade's records in CI.
# shellcheck disable=SC2016 # the quoted dollars are jq's
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

declare -A tubes=([sod]='0.2 0.5 1 0 1 0.125 0 0.1' [toro1]='0.2 0.3 1 0.75 1 0.125 0 0.1'
    [toro3]='0.012 0.5 1 0 1000 1 0 0.01')
tube_solver hll hll
tube_solver roe roe

# graded STATUS PROGRAM PROBLEM 'CELLS...' [OPTION...]
graded() {
    local cells files=()
    for cells in $4; do
        # shellcheck disable=SC2086 # the numbers are words
        "./$2" "$cells" 1.4 ${tubes[$3]} 0 >"$2-$3-$cells.csv"
        files+=("$2-$3-$cells.csv")
    done
    expect_status "$1" "$STAGGER" grade "${files[@]}" --problem "$3" "${@:5}" --json >record.json
}

holds() { jq -e "def check(\$name): .checks[] | select(.name == \$name); $1" record.json >/dev/null; }

right_solvers_pass_and_say_how_near() {
    local solver problem
    for solver in hll roe; do
        for problem in sod toro1 toro3; do
            graded 0 $solver $problem '100 200 400'
            holds '.distance > 0 and .distance <= 0.01 and .distance == check("distance").value'
        done
    done
    "$STAGGER" grade hll-sod-{100,200,400}.csv --problem sod | grep -E 'shown to lie within 0\.[0-9]+% of the exact'
}

the_distance_that_passes_can_be_chosen() {
    graded 1 hll sod '100 200 400' --within 1e-4
    holds '.verdict == "inconclusive" and .more_levels > 0 and [.checks[] | select(.status == "fail").name] == ["distance"]'
    graded 1 hll sod '16 32 64'
    holds 'check("distance").inconclusive'
    graded 0 hll sod '50 100' --within 0.1
    holds '.distance > 0.01'
    expect_status 2 "$STAGGER" converge --problem woodward-colella --within 0.1
    expect_status 2 "$STAGGER" grade hll-sod-16.csv --problem sod --within 0.1
}

a_missing_entropy_fix_is_no_pass() {
    tube_solver roe unfixed 's/width = 0.3 \* c/width = 1e-9 * c/'
    graded 1 unfixed toro1 '25 50 100'
    graded 1 unfixed toro1 '50 100'
    graded 1 unfixed toro1 '400 800 1600'
    holds '.verdict == "fail" and (check("fan-left").detail | contains("entropy condition"))'
    # No fan of sod is transonic, so there the limit is right.
    graded 0 unfixed sod '100 200 400'
}

# With (1 - k) p u the residual is k times the integral of p u. The rest is the scheme's O(h), which
# Richardson's extrapolation takes out to some h log h: under 5% of it on 3,200 cells.
a_weak_pressure_work_is_no_pass() {
    local work problem levels
    for work in 0.8 0.95; do
        tube_solver hll weak "s/+ w.p \* w.u/+ $work * w.p * w.u/"
        for problem in sod toro1 toro3; do
            for levels in '16 32 64' '100 200' '100 200 400'; do graded 1 weak $problem "$levels"; done
        done
    done
    graded 1 weak sod '800 1600 3200'
    holds '.verdict == "fail" and check("total-energy").status == "pass" and
        (check("moment-energy").detail | contains("stalled"))'
    awk -F , 'NR > 1 { sum += $3 * $4 } END { print 0.05 * sum / (NR - 1) }' weak-sod-3200.csv >due
    holds "[.files[].moments.energy.error] | (2 * .[2] - .[1]) / $(<due) - 1 | fabs < 0.05"
}

# The centres of 50, 100 and 200 cells all put this jump at 0.3, and the stream carries the gap on.
a_jump_that_sampling_moved_is_no_fault() {
    local cells
    for cells in 50 100 200; do ./roe $cells 1.4 0.1 0.302 1 3 1 0.125 1 0.1 0 >moved-$cells.csv; done
    "$STAGGER" grade moved-*.csv --left 1,3,1 --right 0.125,1,0.1 --x0 0.302 --time 0.1 --json >record.json || true
    "$STAGGER" grade moved-*.csv --left 1,3,1 --right 0.125,1,0.1 --x0 0.3 --time 0.1 --json >placed.json || true
    # What is left is of second order in the move, 0.002, times a jump of about 1.
    jq -se '[.[].files[0].totals.centre.error] | .[0] - .[1] | fabs < 1e-5' record.json placed.json
}

# These moved cells no longer show that each mesh began with the jump at 0.46.
moved_cells_may_have_started_from_their_centres() {
    local cells
    tube_solver lagrange lagrange
    for cells in 50 100 200; do ./lagrange $cells 1.3 1.7 0.4614 3.6 0 0.053 2 0 0.077 0 >lagrange-$cells.csv; done
    "$STAGGER" grade lagrange-*.csv --left 3.6,0,0.053 --right 2,0,0.077 --gamma 1.3 --x0 0.4614 --time 1.7 --json >record.json || true
    holds '.verdict != "fail" and check("total-mass").status == "pass"'
}

a_flow_that_no_level_resolves_is_no_pass() {
    expect_status 1 "$STAGGER" converge --problem sod --time 1e-30 --source off --json >record.json
    holds '.verdict == "inconclusive" and check("distance").inconclusive and (has("distance") | not)'
    "$STAGGER" converge --left 1,0,1 --right 1,0,1 >said
    expect_status 1 grep -iE 'gamma|pins-time' said
}

a_record_of_grade_can_be_a_baseline() {
    graded 0 roe sod '100 200 400' && mv record.json roe.json
    "$STAGGER" baseline roe.json --out accepted.json --reason 'the first'
    graded 0 roe sod '100 200 400' --plot sod.svg
    "$STAGGER" compare accepted.json record.json | grep -x 'verdict: identical'
    graded 0 roe sod '400 100 200'
    "$STAGGER" compare accepted.json record.json | grep -x 'verdict: identical'
    graded 0 roe sod '200 400 800'
    expect_status 1 "$STAGGER" compare accepted.json record.json 2>said
    grep 'lacks a resolution' said
    # HLL smears the contact more than Roe's flux does.
    graded 0 hll sod '100 200 400'
    expect_status 1 "$STAGGER" compare accepted.json record.json 2>said
    grep 'error-growth.*errors.rho' said
    "$STAGGER" compare record.json roe.json | grep -x 'verdict: changed'
    graded 1 hll sod '16 32 64'
    expect_status 1 "$STAGGER" compare accepted.json record.json
    expect_status 1 "$STAGGER" baseline record.json --out accepted.json --reason 'too coarse'
    expect_status 2 "$STAGGER" compare roe.json accepted.json
    expect_status 2 "$STAGGER" baseline accepted.json --out again.json --reason 'no record'
}

check right_solvers_pass_and_say_how_near
check the_distance_that_passes_can_be_chosen
check a_missing_entropy_fix_is_no_pass
check a_weak_pressure_work_is_no_pass
check a_jump_that_sampling_moved_is_no_fault
check moved_cells_may_have_started_from_their_centres
check a_flow_that_no_level_resolves_is_no_pass
check a_record_of_grade_can_be_a_baseline
