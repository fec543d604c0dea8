#!/usr/bin/env bash
# Every kind of page in headless Chromium, at 390 and 1280 px, light and dark. See browser.py.
# shellcheck source=verify/tests/nightly_support.sh
. "$STAGGER_SOURCE/verify/tests/nightly_support.sh"

is_readable() { timeout 600 python3 "$STAGGER_SOURCE/verify/tests/browser.py" "$@"; }

cat >all.study <<'END'
include quick
muscl: converge --problem toro3 --cells 200 --levels 4 --scheme muscl
wavy: converge --problem taylor-green --cells 12x12 --levels 3 --distort wavy
ring: converge --problem supersonic-vortex --cells 4x16 --levels 3
slow vortex: run --problem gresho --mach 0.0001 --cells 8x8 --time-scheme pressure-correction
END
cat >faulty.study <<'END'
a_name_that_is_far_too_long_for_a_phone_and_even_for_a_desktop_and_has_no_place_to_break: converge --problem toro3 --cells 200 --source off
coarse: converge --problem toro3 --cells 16 --levels 3
refused: run --problem nowhere
END

a_report_and_its_plots() {
    "$STAGGER" report --study all.study --out report
    is_readable report/*.html report/plots/*.svg
}

a_report_with_faults_and_a_comparison() {
    expect_status 1 "$STAGGER" report --study faulty.study --out faulty
    expect_status 1 "$STAGGER" compare report/records faulty/records --no-reruns --out comparison
    is_readable faulty/*.html comparison/index.html
}

a_month_of_nights_and_the_way_back_from_one() {
    echo "a tube with a rather long name, as most have: $small" >small.study
    night site 01 small.study
    expect_status 1 night site 30 faulty.study
    is_readable site/index.html site/nights/2025-01-01/*.html
    for page in site/nights/2025-01-01/*.html; do
        grep -q 'night of <b>2025-01-01</b>' "$page"
        grep -q '<a href="../../index.html">All nights' "$page"
    done
}

# is_caught FAULT FILE SED-SCRIPT
is_caught() {
    local spoilt=${2%/*}/spoilt.${2##*.}
    sed "$3" "$2" >"$spoilt"
    expect_status 1 is_readable "$spoilt" >faults
    grep -q "$1" faults
}

each_fault_of_a_page_is_seen() {
    local wide='s/max-width: 760px/max-width: 1px/' light='s/prefers-color-scheme: dark/min-width: 9999px/'
    is_caught 'slides sideways' report/index.html 's/<h1>/<h1 style="width: 400px">/'
    is_caught 'revision is not in view' report/index.html 's/<h1>/<h1 style="height: 900px">/'
    is_caught 'extremes are not in view' report/index.html 's/id="extremes"/& style="height: 700px"/'
    is_caught 'index is long' report/index.html 's/<footer/& style="height: 4000px"/'
    is_caught 'wrong paper' report/index.html "$light"
    is_caught 'off the screen' report/convergence.html "$wide"
    is_caught 'missing or tiny' report/claims.html "$wide"
    is_caught 'plot cannot be saved' report/index.html 's/ download>Save/>Save/'
    is_caught 'table cannot be saved' report/cases.html 's/cases.tex//'
    is_caught 'dark lines' report/plots/study-overview.svg "$light"
    is_caught 'no title' report/plots/study-overview.svg 's/How the errors fall//'
}

check a_report_and_its_plots
check a_report_with_faults_and_a_comparison
check a_month_of_nights_and_the_way_back_from_one
check each_fault_of_a_page_is_seen
