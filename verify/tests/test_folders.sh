#!/usr/bin/env bash
# A command that writes a folder removes only what it wrote, and exits with 2 before it would
# replace anything else. What earlier releases wrote counts as its own.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

top=$PWD
released=$STAGGER_SOURCE/verify/tests/released/folders
night=out/nights/2025-01-01
echo 'first: run --problem sod --cells 4 --steps 1' >first.study
echo 'second: run --problem sod --cells 4 --steps 2' >second.study

# Each of these writes the folder `out`.
report() { "$STAGGER" report --study "$top/second.study" --out out "$@"; }
records_only() { report --records-only; }
nightly() { "$STAGGER" nightly --study "$released/tiny.study" --out out --date 2025-01-02 "$@"; }
site_only() { nightly --site-only; }
compare() { "$STAGGER" compare "$top/report" "$top/report" --out out; }
validate() { make -C "$top/tree" validate OUT="$PWD/out"; }
versus() { make -C "$top/tree" versus B=muscl OUT="$PWD/out"; }

# The real scripts in a tree that has tiny studies, and $STAGGER with nothing to compile.
make_tree() {
    mkdir -p tree/{build,refs,reports}
    cp -r "$STAGGER_SOURCE/scripts" tree
    cp -r "$STAGGER_SOURCE/reports/templates" tree/reports
    ln -s "$STAGGER" tree/build/stagger
    printf '%s\n' 'BUILD = build' 'include scripts/make/validate.mk' >tree/Makefile
    install /dev/stdin tree/scripts/install-packages <<<'#!/bin/sh'
    tee tree/scripts/studies/{validate,versus}.study <first.study
    make -C tree baseline REASON=none
}

{
    "$STAGGER" report --study first.study --out report
    nightly --date 2025-01-01 && mv out site
    compare && mv out comparison
    make_tree
    validate && mv out validation
} >setup.log 2>&1 || sed 's/^/# /' setup.log

# start [FOLDER]: enters a new place, where `out` is empty or a copy of the folder.
start() {
    cd "$(mktemp -d -p "$top")" || return
    if [[ -n ${1:-} ]]; then (cd "$top" && cp -a "$1" "$OLDPWD/out"); else mkdir out; fi
}

# own FILE [TEXT]: the user writes a file, or adds a line to one of ours.
own() {
    mkdir -p "$(dirname "$1")"
    echo "${2:-my own}" >>"$1"
    sha256sum "$1" >>owned
}

all_kept() { sha256sum --check --quiet owned; }

# All that `out` holds, but for our hidden lists and marks.
contents() {
    find out -name '.stagger-*' -o -type f -exec sha256sum {} + -o -printf '%p %l\n' | sort
}

# stops_at PATH COMMAND...: it exits with 2 and names the path. Make's own status is always 2.
stops_at() {
    expect_status 2 "${@:2}" 2>said
    grep -F "$1" said
    expect_status 1 grep 'Error [^2]' said
}

# refuses PATH COMMAND...: it stops there, before it has changed anything.
refuses() {
    contents >before
    stops_at "$@"
    contents | diff before -
}

# refuses_each COMMAND FOLDER FILE...: each in turn is the user's, in a copy of the folder.
refuses_each() {
    local file
    for file in "${@:3}"; do
        start "$2"
        own "out/$file"
        refuses "out/$file" "$1"
    done
}

# Names like ours, which no command needs.
own_bystanders() {
    local file
    for file in case-study.html plots/{study-notes,case-mine}.svg tables/case-study.csv \
        records/notes.json trends/mine.svg notes.txt; do
        own "$1/$file"
    done
}

none_named() { diff /dev/null <(find out -name "$1"); }

# The files below a folder, on one line.
files_in() { find "$1" -type f -printf '%P\n' | LC_ALL=C sort | xargs; }

every_command_leaves_other_files_alone() {
    local pair
    for pair in report:{,report} records_only:{,report} nightly:{,site} site_only:site \
        compare:{,comparison} validate:{,validation} versus:; do
        start "${pair#*:}"
        own_bystanders out
        "${pair%:*}"
        all_kept
    done
}

a_report_removes_its_own_files() {
    local command
    for command in report records_only; do
        start report
        own out/junit.xml
        $command
        all_kept
        none_named '*first*'
    done
    test "$(cd out && echo *)" = 'junit.xml records'
}

a_report_refuses_a_users_file_or_an_edited_one() {
    refuses_each report '' index.html claims.html tables/errors.csv
    refuses_each report report index.html claims.html tables/errors.csv
}

an_edited_case_page_is_kept() {
    local page
    start report
    own out/case-first-*.html
    report
    all_kept
    page=$(echo out/case-second-*.html)
    own "$page"
    stops_at "$page" report
    all_kept
}

an_edited_plot_is_kept() {
    start report
    own out/plots/case-first-*.rho.svg
    report
    all_kept
}

records_only_keeps_the_pages_that_it_did_not_write() {
    local folder
    for folder in '' report; do
        start "$folder"
        own out/index.html
        own out/tables/errors.csv
        records_only
        all_kept
        refuses out/index.html report
    done
}

another_programs_manifest_or_log_is_refused() {
    local command folder text
    for command in report records_only; do
        refuses_each $command '' records/{parallel.log,joblog.tsv}
        for folder in '' report; do
            for text in '{"name": "my app", "version": 1}' '[]' 'not JSON'; do
                start "$folder"
                rm -f out/records/manifest.json
                own out/records/manifest.json "$text"
                refuses out/records/manifest.json $command
            done
        done
    done
}

# It bears the same mark as the plots of earlier releases.
a_plot_that_the_user_drew_with_gnuplot_is_kept() {
    local folder
    for folder in '' report; do
        start "$folder"
        own out/plots/study-notes.svg "$(gnuplot -e 'set terminal svg; plot x')"
        report
        all_kept
    done
}

a_link_is_neither_followed_nor_replaced() {
    local command target
    for command in report nightly compare validate; do
        for target in mine.html nowhere.html; do
            start
            own mine.html
            ln -s ../$target out/index.html
            refuses out/index.html $command
            all_kept
            test ! -e nowhere.html
        done
    done
    start report
    own mine.csv
    ln -sf ../../mine.csv out/tables/errors.csv
    refuses out/tables/errors.csv report
    records_only
    all_kept
    test -L out/tables/errors.csv
}

a_page_that_was_moved_away_and_linked_is_the_users() {
    start comparison
    mv out/index.html kept.html
    ln -s ../kept.html out/index.html
    refuses out/index.html compare
}

a_night_refuses_what_is_in_its_way() {
    local folder
    refuses_each nightly '' index.html unfinished/records/{manifest.json,parallel.log}
    refuses_each nightly site index.html
    refuses_each site_only site index.html
    for folder in '' site; do
        start "$folder"
        rm -f out/latest
        own out/latest
        refuses out/latest nightly
        rm out/latest
        ln -s ../elsewhere out/latest
        refuses out/latest nightly
        rm out/latest
        own out/latest/notes.txt
        refuses out/latest nightly
        start "$folder"
        own out/unfinished/draft.txt
        refuses out/unfinished nightly
    done
}

a_users_unfinished_folder_is_not_taken_for_a_night() {
    start
    own out/unfinished/draft.txt
    own out/unfinished/records/notes.txt
    refuses out/unfinished nightly
}

an_edited_trend_is_kept() {
    local plot
    start site
    plot=$(echo out/trends/*-errors.svg)
    own "$plot"
    stops_at "$plot" site_only
    all_kept
}

pruning_leaves_the_numbers_and_the_users_files() {
    start site
    nightly
    cp -a out "$top/two-nights"
    site_only
    test -s $night/index.html
    nightly --site-only --keep 1
    test "$(ls -A $night)" = night.json
    start site
    own_bystanders $night
    own $night/index.html
    nightly --keep 1
    all_kept
    test "$(files_in $night | wc -w)" = $(($(wc -l <owned) + 1))
    start two-nights
    own $night/records/notes.txt
    nightly --site-only --keep 1
    test "$(files_in $night)" = 'night.json records/notes.txt'
}

a_comparison_refuses_a_users_file_or_an_edited_one() {
    refuses_each compare '' index.html junit.xml
    refuses_each compare comparison index.html junit.xml
}

validate_and_versus_refuse_a_users_file() {
    local command
    for command in validate versus; do refuses_each $command '' index.html junit.xml build.log; done
    start
    own out/after/records/manifest.json
    stops_at out/after/records validate
    all_kept
    start
    own out/muscl/records/parallel.log
    stops_at out/muscl/records versus
    all_kept
}

validate_refuses_its_page_once_edited() {
    refuses_each validate validation index.html junit.xml
}

validate_keeps_a_users_file_among_its_records() {
    start validation
    own out/after/records/notes.json
    own out/after/records/notes-2025-01-01.json
    validate
    all_kept
}

validate_refuses_a_users_study_file() {
    start
    own out/after/validate.study
    stops_at out/after/validate.study validate
    all_kept
}

a_released_report_is_replaced() {
    local command
    for command in report records_only; do
        start "$released/site/nights/2025-01-01"
        own_bystanders out
        $command
        all_kept
        none_named '*tiny*'
    done
    refuses_each report "$released/site/nights/2025-01-01" claims.html
}

a_report_of_the_first_release_is_replaced() {
    start "$released/first-report"
    report
    none_named '*orders-*'
}

a_released_night_is_pruned() {
    start "$released/site"
    rm -r out/trends # the next test has these
    own $night/notes.txt
    nightly --keep 1
    test "$(files_in $night)" = 'night.json notes.txt'
}

a_released_site_gets_new_trends() {
    local command
    for command in site_only nightly; do
        start "$released/site"
        $command
        xmllint --noout out/trends/*.svg
    done
}

a_released_comparison_is_replaced() {
    local command
    for command in compare validate; do
        start "$released/comparison"
        if [[ $command == validate ]]; then
            cp -r "$top/validation/"{after,build.log} out
        fi
        $command
        grep -q '</html>' out/index.html
        grep -q 'name="first"' out/junit.xml
    done
}

check every_command_leaves_other_files_alone
check a_report_removes_its_own_files
check a_report_refuses_a_users_file_or_an_edited_one
check an_edited_case_page_is_kept
check an_edited_plot_is_kept
check records_only_keeps_the_pages_that_it_did_not_write
check another_programs_manifest_or_log_is_refused
check a_plot_that_the_user_drew_with_gnuplot_is_kept
check a_link_is_neither_followed_nor_replaced
check a_page_that_was_moved_away_and_linked_is_the_users
check a_night_refuses_what_is_in_its_way
check a_users_unfinished_folder_is_not_taken_for_a_night
check an_edited_trend_is_kept
check pruning_leaves_the_numbers_and_the_users_files
check a_comparison_refuses_a_users_file_or_an_edited_one
check validate_and_versus_refuse_a_users_file
check validate_refuses_its_page_once_edited
check validate_keeps_a_users_file_among_its_records
check validate_refuses_a_users_study_file
check a_released_report_is_replaced
check a_report_of_the_first_release_is_replaced
check a_released_night_is_pruned
check a_released_site_gets_new_trends
check a_released_comparison_is_replaced
