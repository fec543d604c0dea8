#!/usr/bin/env bash
# The nightly job's history: what got worse, where, and since which revision.
# shellcheck source=verify/tests/nightly_support.sh
. "$STAGGER_SOURCE/verify/tests/nightly_support.sh"

# The error of a contact grows as the square root of the cell size. So `tube N` makes the errors of a
# case N% of what they are on 2500 cells, without touching its command or its problem. On a multiple
# of 50 cells the contact starts and ends on a face.
tube() { "$STAGGER" mesh --problem tube.ini --cells $((50 * (500000 / $1 / $1))) --out tube.msh >/dev/null; }
states() { printf '%s\n' '[problem]' 'time = 0.2' '[states]' 'left = 1, 0.2, 1' "right = $1, 0.2, 1" >tube.ini; }
states 1.01
echo 'tube: run --problem tube.ini --mesh tube.msh' >tube.study
echo "small: $small" >one.study
checked='identities --problem sod --cells 16x2'

# The titles of a case's cells in the grid, oldest first.
# The oldest night first, which the grid has last.
grid_row() { grep ">$2</a></th>" "$1/index.html" | grep -o 'title="[^"]*' | cut -c 8- | tac | paste -sd /; }

a_new_failure_stands_apart_and_names_its_revision() {
    other_build bad
    other_build later
    printf '%s\n' "a: $checked" "b: $checked" >two.study
    night site 01 two.study >mail
    grep -q 'Nothing got worse: 2 of 2' mail
    sed -i '1s/$/ --source off/' two.study
    STAGGER=bad/bin/stagger expect_status 1 night site 02 two.study --json >night.json
    holds night.json '.verdict == "worse" and (.findings | length) == 1'
    sed -i '2s/$/ --source off/' two.study
    STAGGER=later/bin/stagger expect_status 1 night site 05 two.study --json >night.json
    holds night.json '[.findings[] | [.case, .kind, .since, .revision_before[:3], .revision[:3]]]
        | .[0] == ["b", "new failure", "2025-01-05", "bad", "lat"]
        and (.[1] | del(.[3])) == ["a", "known failure", "2025-01-02", "bad"]'
    holds night.json '.notes == ["2 nights are missing before this one."]'
    [[ $(grid_row site a) == 'passed/new failure/missing night/missing night/known failure' ]]
    page_is_whole site
    expect_status 1 night site 06 two.study >mail
    grep -q 'Nothing new, but 2 of 2' mail
    (($(wc -l <mail) < 8))
    echo "a: $checked" >two.study
    night site 07 two.study >mail
    grep -q 'b is missing' mail
    [[ $(grid_row site b) == */'known failure/not in the study' ]]
}

a_job_that_stopped_running_shows_as_missing() {
    night stale 01 one.study
    "$STAGGER" nightly --out stale --site-only --date 2025-01-02
    expect_status 1 "$STAGGER" nightly --out stale --site-only --date 2025-01-04
    grep -q 'No night has run since 2025-01-01' stale/index.html
    [[ $(grid_row stale small) == 'passed/missing night/missing night' ]]
}

# Each night adds 3% to the error, under the margin of 5%.
slow_drift_is_caught_and_can_be_accepted() {
    tube 100 && night slow 01 tube.study
    tube 103 && night slow 02 tube.study
    tube 106 && expect_status 1 night slow 03 tube.study
    expect_status 1 night slow 04 tube.study
    "$STAGGER" nightly --out slow --accept
    night slow 05 tube.study
    tube 150 && expect_status 1 night slow 06 tube.study
    [[ $(grid_row slow tube) == 'passed/passed, results changed/new drift/known drift/passed/worse' ]]
    grep -q 'class="verdict pass"' slow/nights/2025-01-05/index.html
    for page in slow/nights/2025-01-06/{index,case-tube-*}.html; do
        grep -q 'class="verdict fail"' "$page"
        grep -q 'above that of the night before' "$page"
    done
}

the_baseline_judges_even_a_first_night() {
    tube 100 && night first 01 tube.study
    tube 125 && expect_status 1 night second 01 tube.study --baseline first/latest 2>causes
    grep -qE 'an error is 2[0-9.]+% above the baseline' causes
}

# Twice the jump gives twice the error, which is no fault of the scheme.
an_edited_case_file_starts_a_new_comparison() {
    tube 100 && night edited 01 tube.study
    states 1.02 && night edited 02 tube.study
    tube 104 && night edited 03 tube.study
    tube 108 && expect_status 1 night edited 04 tube.study
    [[ $(grid_row edited tube) == 'passed/passed/passed, results changed/new drift' ]]
}

the_shipped_baseline_is_found_and_its_cases_are_recognised() {
    other_build own
    rm own/share/stagger
    mkdir -p own/share/stagger/refs
    ln -s "$STAGGER_SOURCE"/{scripts,reports} own/share/stagger
    jq '.cases[].quantities |= with_entries(if .key | test("errors") then .value[0] /= 10 else . end)' \
        "$STAGGER_SOURCE/refs/baseline.json" >own/share/stagger/refs/baseline.json
    grep -m 1 ': converge' "$STAGGER_SOURCE/scripts/studies/validate.study" >shipped.study
    STAGGER=own/bin/stagger expect_status 1 night shipped 01 shipped.study 2>causes
    grep -q 'above the baseline' causes
}

fresh_seeds_follow_the_date_and_replay() {
    local words='run --problem sod --mesh perturbed --cells 16x2'
    printf '%s\n' "fixed: $words" "fresh: fresh $words" >seeds.study
    night seeds 01 seeds.study >first-mail
    night seeds 02 seeds.study >mail
    digest() { jq .digest seeds/nights/2025-01-"$1"/records/"$2"-*; }
    [[ $(digest 01 fixed) == "$(digest 02 fixed)" && $(digest 01 fresh) != "$(digest 02 fresh)" ]]
    read -ra replay < <(sed -n 's/^Fresh seed: stagger //p' mail)
    [[ $("$STAGGER" "${replay[@]}" --json | jq .digest) == "$(digest 02 fresh)" ]]
}

pruned_nights_keep_their_numbers_and_trends() {
    printf '%s\n' 'orders: converge --problem sod --cells 50 --levels 3' "checked: $checked" >kinds.study
    for day in 01 02 03; do night pruned $day kinds.study; done
    cp -r pruned/trends whole-trends
    [[ $(cd whole-trends && printf '%s\n' * | sed 's/.*-//' | sort -u | xargs) == \
        'errors.svg orders.svg residuals.svg time.svg' ]]
    "$STAGGER" nightly --out pruned --site-only --keep 1 --date 2025-01-03
    [[ $(ls pruned/nights/2025-01-02) == night.json && -f pruned/latest/manifest.json ]]
    diff -r whole-trends pruned/trends
    page_is_whole pruned
    jq -s . pruned/nights/2025-01-01/night.json pruned/latest/orders-* >both.json
    holds both.json '.[0].cases[0].errors == .[1].levels[-1].errors
        and .[0].cases[0].orders.rho == .[1].orders.rho.value'
}

a_night_survives_plots_that_cannot_be_drawn() {
    mkdir no-gnuplot
    printf '#!/bin/sh\nexit 1\n' >no-gnuplot/gnuplot
    chmod +x no-gnuplot/gnuplot
    PATH=$PWD/no-gnuplot:$PATH expect_status 1 night plain 01 one.study 2>causes
    grep -q 'gnuplot failed' causes
    [[ -f plain/index.html && -f plain/latest/manifest.json ]]
}

bad_input_makes_no_file() {
    refused() {
        expect_status 2 "$STAGGER" nightly --out nowhere "${@:2}" 2>cause
        grep -qF -- "$1" cause
        [[ ! -e nowhere ]]
    }
    for line in 'runs|unknown command' 'run --cell 4|unknown option' 'run --cfl 0.4x|--cfl needs' \
        "nightly|\`nightly\` cannot be a case" "fresh exact|\`exact\` takes no seed"; do
        printf '%s\n' "good: $small" "bad: ${line%|*}" >bad.study
        refused "bad.study:2: ${line#*|}" --study bad.study
    done
    refused 'unknown study' --study nothing
    refused '--date needs' --study one.study --date 2025-02-30
    refused '--keep needs' --study one.study --keep 0
    refused 'list of hosts' --study one.study --sshloginfile nothing
    refused 'nothing' --study one.study --baseline nothing
    refused 'no night yet' --site-only
    night clock 02 one.study
    expect_status 2 night clock 01 one.study
}

the_users_parallel_settings_change_nothing() {
    mkdir -p home/.parallel
    echo --dry-run >home/.parallel/config
    HOME=$PWD/home PARALLEL=--dry-run night private 01 one.study 2>complaints
    [[ ! -s complaints && ! -s private/latest/parallel.log && $(ls -A home/.parallel) == config ]]
}

a_build_that_fails_is_mailed_and_runs_no_older_program() {
    mkdir -p broken/scripts broken/build
    cp "$STAGGER_SOURCE"/scripts/{nightly,install-packages} broken/scripts
    ln -s "$STAGGER" broken/build/stagger
    printf 'all:\n\t@cat compiles\n' >broken/Makefile
    NO_INSTALL=1 STAGGER='' expect_status 1 broken/scripts/nightly --study one.study --out built 2>mail
    grep -q 'the build failed' mail
    [[ ! -e built ]]
    touch broken/compiles
    NO_INSTALL=1 STAGGER='' broken/scripts/nightly --study one.study --out built
    page_is_whole built
}

# A small nightly.study in the home folder takes the place of the shipped one.
the_cron_line_and_the_units_work_as_written() {
    local schedule=$STAGGER_SOURCE/scripts/schedule home="$PWD/a home"
    mkdir -p "$home/stagger"
    ln -s "$STAGGER_SOURCE/scripts" "$home/stagger/scripts"
    cp one.study "$home/nightly.study"
    as_scheduled() { (cd "$home" && env -i HOME="$home" PATH=/usr/bin:/bin STAGGER="$STAGGER" sh -c "$1"); }
    grep -qE '^[0-9]+ [0-9]+ \* \* \* [^%]+$' "$schedule/stagger-nightly.cron"
    as_scheduled "$(grep -v '^#' "$schedule/stagger-nightly.cron" | cut -d ' ' -f 6-)"
    as_scheduled "$(sed -n "s|%h|$home|g; s/^ExecStart=//p" "$schedule/stagger-nightly.service")"
    [[ $(find "$home/stagger-nightly/nights" -name night.json | wc -l) == 2 ]]
    if command -v systemd-analyze; then
        HOME=$home XDG_RUNTIME_DIR=$PWD systemd-analyze --user verify "$schedule"/*.{service,timer}
    fi
}

check a_new_failure_stands_apart_and_names_its_revision
check a_job_that_stopped_running_shows_as_missing
check slow_drift_is_caught_and_can_be_accepted
check the_baseline_judges_even_a_first_night
check an_edited_case_file_starts_a_new_comparison
check the_shipped_baseline_is_found_and_its_cases_are_recognised
check fresh_seeds_follow_the_date_and_replay
check pruned_nights_keep_their_numbers_and_trends
check a_night_survives_plots_that_cannot_be_drawn
check bad_input_makes_no_file
check the_users_parallel_settings_change_nothing
check a_build_that_fails_is_mailed_and_runs_no_older_program
check the_cron_line_and_the_units_work_as_written
