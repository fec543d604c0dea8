#!/usr/bin/env bash
# The two promises to users of a release: what they stored opens whole, and what they wrote against
# its commands, make targets, JSON and header keeps working. See released/README.md.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

night=site/nights/2025-01-01

enter_a_copy() {
    cd "$(mktemp -d -p .)" || return
    cp -r "$STAGGER_SOURCE"/verify/tests/released/* .
    ln -s "${night#site/}/records" site/latest
    cp -r $night/records site/accepted
    rm site/accepted/manifest.json
}

# agree A B FILTER: the numbers that the filter picks. Each is of order 1 and the result of at most
# a few thousand roundings, so another compiler or order of sums moves it by less than 1e-12.
agree() {
    jq -se "map([$3 | .. | numbers]) | (.[0] | length) > 0 and (transpose |
        all(.[0] != null and .[1] != null and (.[0] - .[1] | fabs) < 1e-12))" "$1" "$2"
}

a_state_goes_on_as_it_did() {
    enter_a_copy
    local all='.gamma, .time, .dt, .step, .vertices, .cells, .faces, .rho, .e, .S, .u, .periodic,
        (.far_field | .faces, .rho, .e)'
    "$STAGGER" run --from state.json --steps 3 --save today.json
    agree state-later.json today.json "$all"
    jq '.S[] = 0' state.json >part.json
    "$STAGGER" run --from part.json --steps 3 --save today.json
    expect_status 1 agree state-later.json today.json "$all"
}

# Each solve of pressure correction may stop at a residual of 64 epsilons. These three steps on
# 12 cells are well conditioned, so that too stays below the 1e-12 of `agree`.
a_state_of_version_2_goes_on_as_it_did() {
    enter_a_copy
    local key go_on=(run --time-scheme pressure-correction --steps 3 --save today.json --from)
    local all='.version, .gamma, .p_inf, .time, .dt, .step, .vertices, .cells, .faces, .rho, .e, .S,
        .u, .rho_before, .F, (.far_field | .faces, .rho, .e)'
    "$STAGGER" "${go_on[@]}" state-2.json
    agree state-2-later.json today.json "$all"
    jq -e '.layout == "mac"' today.json
    for key in .p_inf .layout '.rho_before, .F'; do
        jq "del($key)" state-2.json >part.json
        "$STAGGER" "${go_on[@]}" part.json
        expect_status 1 agree state-2-later.json today.json '.rho, .e, .u'
    done
}

# differences RELEASED TODAY: the path of each released value that today's file lacks or has changed.
differences() {
    jq -c --slurpfile today "$2" 'paths(type | IN("array", "object") | not) as $path |
        select(getpath($path) != ($today[0] | getpath($path))) | $path' "$1"
}

# The step is the final time over a whole number, so even it must have the same bits.
a_solver_is_given_the_same_case() {
    enter_a_copy
    expect_status 1 "$STAGGER" converge --problem tube.ini --p-inf 0.7 --covolume 0.1 \
        --solver false --keep kept
    differences case.json kept/*/case.json >lost
    is_empty lost
    jq 'del(.covolume) | .boundaries[2].outside.p = 2' kept/*/case.json >part.json
    test "$(differences case.json part.json | wc -l)" = 2
}

a_case_file_poses_the_same_problem() {
    enter_a_copy
    local all='.cells, .faces, .time, .steps, .case.gamma, (.errors, .norms | .rho, .u, .p, .e)'
    "$STAGGER" run --problem tube.ini --mesh perturbed --json >today.json
    agree $night/records/tube-*.json today.json "$all"
    sed -i /^x0/d tube.ini
    "$STAGGER" run --problem tube.ini --mesh perturbed --json >today.json
    expect_status 1 agree $night/records/tube-*.json today.json "$all"
}

"$STAGGER" report --study "$STAGGER_SOURCE/verify/tests/released/released.study" --out today >/dev/null

records_and_a_baseline_compare_with_todays_results() {
    enter_a_copy
    local old same='(.verdict | IN("identical", "round-off")) and (.cases | length) == 4'
    cp -r ../today/records worse
    jq -c '.errors.rho *= 2 | .digest = "0"' ../today/records/tube-*.json >"$(echo worse/tube-*.json)"
    for old in site/latest baseline.json; do
        "$STAGGER" compare $old ../today --json | jq -e "$same"
        expect_status 1 "$STAGGER" compare $old worse --no-reruns
    done
}

# A report keeps the records that bear its own command lines and fingerprints, so it is given those.
a_report_is_made_from_old_records() {
    enter_a_copy
    local file manifest=../today/records/manifest.json
    mkdir -p report/records
    jq '.build = input.build' $manifest site/latest/manifest.json >report/records/manifest.json
    for file in site/accepted/*; do
        file=${file##*/}
        jq -c '.command = input.command' {site/accepted,../today/records}/"$file" >"report/records/$file"
    done
    "$STAGGER" report --study released.study --out report --json |
        jq -e '.passed and (.cases | length) == 4'
    test ! -e report/records/joblog.tsv # no case ran
    grep -q 268ee401a80a report/index.html
}

a_nightly_site_goes_on() {
    enter_a_copy
    local stored
    stored=$(find $night -name '*.json' -exec sha256sum {} +)
    "$STAGGER" nightly --study released.study --out site --date 2025-01-02 \
        --baseline baseline.json --json | jq -e '.verdict == "passed" and .notes == []'
    jq -e '[.cases[].state] == ["pass", "pass", "pass", "pass"]' site/nights/2025-01-02/night.json
    grep -q 2025-01-01 site/index.html
    sha256sum --check <<<"$stored"
}

flags_of() {
    local command
    for command in $("$1" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\) .*/\1/p' | xargs); do
        echo "$command: $("$1" "$command" --help | sed -n 's/^  \(--[a-z0-9-]*\).*/\1/p' | xargs)"
    done
}

names_of() {
    local identities=("$1" identities --problem sod --cells 8x2 --steps 3 --json)
    {
        "$1" list --json
        "${identities[@]}"
        "${identities[@]}" --layout mac --time-scheme pressure-correction
        "${identities[@]}" --covolume 0.1 --shock-viscosity compression --stabiliser hourglass
        "$1" conformance --json
    } | jq -r 'to_entries[] | select(.value | arrays | .[0] | objects.name) |
        "\(.key): \([.value[].name] | join(" "))"'
}

# inputs_for PROGRAM: the files that the lines of keys.txt read, beside the released ones.
inputs_for() {
    local cells
    cc -O2 "$STAGGER_SOURCE/scripts/adapters/hll.c" -o hll -ljansson -lm
    for cells in 50 100 200; do
        "$1" run --problem sod --cells $cells --vtk sod-$cells.vtu >/dev/null
    done
    cp -rL site/latest worse
    jq -c '.errors.rho *= 2 | .digest = "0"' site/latest/tube-*.json >"$(echo worse/tube-*.json)"
}

# keys_of PROGRAM <LINES: runs each line's command.
keys_of() {
    local words status
    while read -ra words; do
        status=0
        "$1" "${words[@]}" --json >answer.json </dev/null || status=$?
        echo "${words[*]}: exit-$status $(jq -r '[paths | map(strings) | join(".")] |
            unique | join(" ")' answer.json)"
    done
}

# One declaration a line, without comments.
declarations_of() {
    sed '/^#include/d' "$1" | cc -E -P -x c - | tr -s ' \n' ' ' | grep -oE '[^ ]([^;{]|\{[^}]*\})*;'
}

# lacks RELEASED <TODAY: prints each word of a released line "HEAD: WORD..." that today's lacks.
lacks() {
    awk -F ': ' '{ n = split($2, word, " ") }
        FILENAME == "-" { while (n) has[$1, word[n--]]; next }
        { for (; n; n--) if (!(($1, word[n]) in has)) print $1 ": " word[n] }' - "$1"
}

is_empty() { diff /dev/null "$1"; }

commands_flags_and_names_are_all_there() {
    enter_a_copy
    flags_of "$STAGGER" | tee today | lacks flags.txt >lost
    names_of "$STAGGER" | lacks names.txt >>lost
    is_empty lost
    test "$(sed '/^run:/s/ --cfl / /' today | lacks flags.txt)" = 'run: --cfl'
}

exit_statuses_and_json_keys_are_all_there() {
    enter_a_copy
    inputs_for "$STAGGER"
    cut -d : -f 1 keys.txt | keys_of "$STAGGER" | lacks keys.txt >lost
    # Levels of 16 to 64 cells passed wrong fluxes too, and are now inconclusive. A `reason` comes
    # only with a skipped check, which other lines still have.
    sed -i -e '/ --cells 16x2 --levels 3 .*: exit-0$/d' -e '/^converge --problem \(acoustic\|shu-osher\) .*: checks.reason$/d' lost
    is_empty lost
}

make_targets_are_all_there() {
    local target
    LC_ALL=C expect_status 2 make -C "$STAGGER_SOURCE" --print-data-base no-such-target >rules
    for target in all clean report test test-sanitized validate baseline versus nightly mutants \
        bench lint install uninstall dist; do
        # A phony target that has lost its rule is still listed, with no recipe or prerequisite.
        sed -n "/^$target:/,/^\$/p" rules | grep -E "^$target: [^#]|^#  recipe to execute"
    done
}

the_header_declares_all_that_it_did() {
    enter_a_copy
    declarations_of "$STAGGER_SOURCE/include/stagger.h" >today
    expect_status 1 grep -vxFf today header.txt
    sed 's/double h, theta1/double theta1, h/' today >swapped
    grep -vxFf swapped header.txt | grep stg_mesh_info
}

# Fields of size 1 to 30 round by some 1e-15 at each of up to 200 steps, as a random walk.
the_smooth_flows_give_the_results_of_the_release() {
    local old options
    while read -r old; do
        read -ra options <<<"$(jq -r .options <<<"$old")"
        "$STAGGER" run --problem "${options[@]}" --json | jq -e --argjson old "$old" '.steps == $old.steps and
            .case.problem_digest == $old.problem_digest and all(.errors | to_entries[]; .value - $old.errors[.key] | fabs < 1e-13)'
    done <"$STAGGER_SOURCE/verify/tests/released/flows.jsonl"
}

check a_state_goes_on_as_it_did
check a_state_of_version_2_goes_on_as_it_did
check a_solver_is_given_the_same_case
check a_case_file_poses_the_same_problem
check records_and_a_baseline_compare_with_todays_results
check a_report_is_made_from_old_records
check a_nightly_site_goes_on
check commands_flags_and_names_are_all_there
check exit_statuses_and_json_keys_are_all_there
check make_targets_are_all_there
check the_header_declares_all_that_it_did
check the_smooth_flows_give_the_results_of_the_release
