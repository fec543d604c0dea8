#!/usr/bin/env bash
# Plots under gnuplot 6, which reads escapes in text otherwise than Debian 12's gnuplot 5 does.
# Unless the machine's own gnuplot is a 6, conda-forge's is installed beside $STAGGER, once.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

prefix=${STAGGER%/*}/gnuplot-6
# Only gnuplot goes on the PATH, and not the other programs that come with it.
mkdir bin
PATH=$PWD/bin:$PATH

is_6() { [[ $("$1" --version 2>/dev/null) == 'gnuplot 6.'* ]]; }

gnuplot_6_is_at_hand() {
    if is_6 gnuplot; then return; fi
    if ! is_6 "$prefix/bin/gnuplot"; then
        if [[ ${NO_INSTALL:-0} != 0 ]] || ! command -v micromamba; then
            echo 'Nothing was tested under gnuplot 6. Put one on the PATH, or let this test install'
            echo "conda-forge's: that needs micromamba, and NO_INSTALL unset."
            return 1
        fi
        rm -rf "$prefix"
        micromamba create --yes --quiet --prefix "$prefix" --override-channels \
            --channel conda-forge 'gnuplot=6'
    fi
    ln -s "$prefix/bin/gnuplot" bin
    is_6 gnuplot
}

# drawn_well FILE...: each is well-formed, and is the work of gnuplot 6.
drawn_well() {
    xmllint --noout "$@"
    diff /dev/null <(grep -L 'Produced by GNUPLOT 6' "$@")
}

# shows TEXT FILE: as a reader of the picture sees it.
shows() { xmllint --xpath 'string(/)' "$2" | grep -F -- "$1"; }

# These hold the hardest texts and ranges. They write a bin/gnuplot of their own, so they run aside.
the_tests_of_pages_pass() {
    mkdir pages
    cd pages
    "${STAGGER%/*}/tests/test_report_pages"
}

a_report_and_a_comparison_are_well_formed() {
    "$STAGGER" report --study quick --out quick
    "$STAGGER" compare quick quick --out comparison
    drawn_well {quick,comparison}/plots/*.svg
    python3 "$STAGGER_SOURCE/verify/tests/browser.py" quick/plots/case-vortex*.svg
}

# Signs reach gnuplot as octal escapes, of which version 6 reads three digits and version 5 four.
a_name_with_punctuation_survives() {
    # shellcheck disable=SC2016 # the name is text
    local name='0.5, 1-2 (3/4) "5" <6> &7 $0 %1 @2 _3 ^4 {5} ρ'
    echo "$name: converge --problem sod --cells 50 --levels 3" >name.study
    "$STAGGER" nightly --study name.study --out site --date 2025-01-01
    drawn_well site/trends/*.svg site/nights/*/plots/*.svg
    shows "$name" site/trends/*-errors.svg
    shows 01-01 site/trends/*-errors.svg
}

check gnuplot_6_is_at_hand
if is_6 gnuplot; then
    check the_tests_of_pages_pass
    check a_report_and_a_comparison_are_well_formed
    check a_name_with_punctuation_survives
fi
