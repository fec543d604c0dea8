#!/usr/bin/env bash
# `stagger report`, end to end.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

echo 'small: run --problem sod --cells 20' >small.study

# Every link and picture is a file of the report, and every picture is well-formed.
is_self_contained() {
    local target
    while read -r target; do
        test -s "$1/$target"
    done < <(grep -ohE '(href|src)="[^"#]+' "$1"/*.html | cut -d'"' -f2 | sort -u)
    xmllint --noout "$1"/plots/*.svg
}

the_quick_study_passes_and_has_every_section() {
    "$STAGGER" report --study quick --out quick --json >quick.json
    jq -e '.passed and (.checks | length) > 100' quick.json
    jq -e '[.checks[] | select(.name | endswith("falls-with-epsilon"))] | length == 2' quick.json
    for page in convergence positivity identities claims controls regularity problems cases; do
        grep -q "href=\"$page.html\"" quick/index.html
    done
    is_self_contained quick
    jq -r '.cases[].command' quick.json | while read -r command; do
        grep -qF "$command<" quick/cases.html
    done
}

the_extremes_are_those_of_the_records() {
    jq -r '.cases[] | select(.control | not) | .file' quick/records/manifest.json |
        (cd quick/records && xargs cat) | jq -s >records.json
    jq -e --slurpfile all records.json '[$all[0][] | (.levels[]?, .)] as $runs
        | .extremes.e.value == ([$runs[].min.e | numbers] | min)
          and .extremes.R.value == ([$runs[].min.R | numbers] | min)
          and .extremes.drift_in_float.value == ([$runs[].drift[]?] | max)' quick.json
}

# repeats_its_result PAGE RECORD: when its command is pasted into a shell at the top of the checkout.
repeats_its_result() {
    local command
    command=$(xmllint --html --xpath 'string(//pre[@class="command"])' "$1" 2>/dev/null)
    (cd "$STAGGER_SOURCE" && PATH=/usr/bin:/bin sh -c "${command/--plot-data/--json}") |
        jq '.. | .digest? | strings' >again
    test -s again
    jq '.. | .digest? | strings' "$2" | cmp again
}

the_command_on_a_page_repeats_its_result() {
    repeats_its_result quick/case-sod*.html quick/records/sod*.json
    mkdir "it's mine"
    "$STAGGER" mesh --mesh perturbed --cells 8x2 --out "it's mine/a b.msh"
    echo "file: run --problem sod --mesh 'a b.msh'" >"it's mine/files.study"
    "$STAGGER" report --study "it's mine/files.study" --out files
    repeats_its_result files/case-file*.html files/records/file*.json
}

the_command_in_a_failed_checks_detail_fails_again() {
    local page command
    mkdir own
    "$STAGGER" mesh --mesh perturbed --cells 16x2 --out 'own/a`b.msh'
    echo "cold: converge --problem sod --mesh 'a\`b.msh' --levels 3 --cfl 3" >own/cold.study
    expect_status 1 "$STAGGER" report --study own/cold.study --out cold
    for page in cold/index.html cold/failures.html cold/case-cold*.html; do
        command=$(xmllint --html --xpath 'string(//*[@class="note"]/code[contains(., " run ")])' "$page" 2>/dev/null)
        (cd "$STAGGER_SOURCE" && expect_status 1 env PATH=/usr/bin:/bin sh -c "$command") >again
        grep -qi fail again
    done
}

meshes_and_walls_have_their_page() {
    cat >walls.study <<'END'
even: converge --problem taylor-green --cells 12x12 --levels 3
<wavy>: converge --problem taylor-green --cells 12x12 --levels 3 --distort wavy
picture: mesh --cells 12x12 --distort wavy
ring: converge --problem supersonic-vortex --cells 4x16 --levels 3
ramp: run --problem double-mach
END
    "$STAGGER" report --study walls.study --out walls >/dev/null
    is_self_contained walls
    grep -q 'href="meshes.html"' walls/index.html
    [[ $(grep -c '<h2 id=' walls/meshes.html) == 3 && $(grep -o '<img' walls/meshes.html | wc -l) == 8 ]]
    [[ $(cut -d, -f1 walls/tables/distortions.csv | xargs) == 'case even <wavy>' ]]
    grep -q '&lt;wavy&gt;' walls/meshes.html
    jq -e --argjson row "[$(tail -n 1 walls/tables/wall-layer.csv | cut -d, -f5,7,9)]" \
        '$row == [.orders, .orders_l2, .orders_max | .u.last]' walls/records/ring-*.json
    "$STAGGER" report --study small.study --out walls >/dev/null
    [[ ! -e walls/meshes.html ]]
}

the_standard_study_covers_the_catalogue() {
    local cases name
    cases=$(grep -E '^[^#]*: +converge' "$STAGGER_SOURCE/scripts/studies/standard.study")
    for name in $("$STAGGER" list --json | jq -r '.problems[].name'); do
        grep -q -- "--problem $name " <<<"$cases"
    done
    for name in $("$STAGGER" list --json | jq -r '.meshes[].name'); do
        grep -q -- "--mesh $name " <<<"$cases"
    done
    for name in $("$STAGGER" list --json | jq -r '.distortions[].name'); do
        grep -q -- "--distort $name" <<<"$cases"
    done
    for name in $("$STAGGER" list --json | jq -r '.claims[].name'); do
        grep -qE ": +claims( .*)? $name( |$)" "$STAGGER_SOURCE/scripts/studies/standard.study"
    done
}

failures_lead_the_page_and_names_stay_text() {
    local out="it's \"here\" \$(touch ran)"
    cat >failing.study <<'END'
<b>&`touch ran`$(touch ran): identities --problem sod --cells 16x2 --source off
refused: run --problem nowhere
END
    expect_status 1 "$STAGGER" report --study failing.study --out "$out" 2>errors
    grep -q 'FAIL .*total-energy' errors
    sed '/<div id="failures"/,/<.div>/!d' "$out/index.html" >failures
    grep -q '&lt;b&gt;&amp;.touch ran.' failures
    grep -q total-energy "$out/failures.html"
    grep -q "unknown problem" failures
    test "$(grep -m 1 -o ' id="[a-z]*"' "$out/index.html")" = ' id="failures"'
    is_self_contained "$out"
    test -z "$(find . -name ran)"
}

another_study_leaves_nothing_stale() {
    cp -r quick again.d
    "$STAGGER" report --study small.study --out again.d
    test -z "$(find again.d -name '*toro3*' -o -name 'claim*' -o -name 'study-*')"
    expect_status 1 grep -rq toro3 again.d --exclude=joblog.tsv
}

bad_input_loses_nothing() {
    cp quick/index.html before.html
    expect_status 2 "$STAGGER" report --study nowhere --out quick 2>errors
    grep -q 'quick, standard' errors
    expect_status 2 "$STAGGER" report --study quick --out quick --jobs 0
    expect_status 2 "$STAGGER" report --study quick --out before.html
    expect_status 2 "$STAGGER" report --study quick --out ''
    expect_status 2 flock quick "$STAGGER" report --study quick --out quick
    cmp before.html quick/index.html
}

a_broken_gnuplot_fails_the_report() {
    mkdir bin
    printf '#!/bin/sh\necho out of order >&2\nexit 1\n' >bin/gnuplot
    chmod +x bin/gnuplot
    PATH=$PWD/bin:$PATH expect_status 1 "$STAGGER" report --study small.study --out broken 2>errors
    grep -q 'out of order' errors
    grep -q 'Incomplete.*out of order' broken/index.html
    expect_status 1 grep -q 'class="verdict pass"' broken/index.html
}

records_only_writes_no_page() {
    "$STAGGER" report --study small.study --out bare --records-only --json | jq -e .passed
    test "$(ls bare)" = records
}

check the_quick_study_passes_and_has_every_section
check the_extremes_are_those_of_the_records
check the_command_on_a_page_repeats_its_result
check the_command_in_a_failed_checks_detail_fails_again
check meshes_and_walls_have_their_page
check the_standard_study_covers_the_catalogue
check failures_lead_the_page_and_names_stay_text
check another_study_leaves_nothing_stale
check bad_input_loses_nothing
check a_broken_gnuplot_fails_the_report
check records_only_writes_no_page
