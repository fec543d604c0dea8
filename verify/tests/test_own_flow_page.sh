#!/usr/bin/env bash
# docs/own-flow.md and the README's part on it, followed to the letter.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

mkdir -p top/build
cd top || exit
ln -s "$STAGGER" build/stagger
ln -s "$STAGGER_SOURCE/scripts" scripts

the_page() {
    case_file_of <"$STAGGER_SOURCE/docs/own-flow.md" >swirl.ini
    follow "$STAGGER_SOURCE/docs/own-flow.md"
    [[ -s flow.o && -s swirl_0010.vtu ]]
}

the_readme() {
    sed -n '/^## Verify on your own flow/,/^## [^V]/p' "$STAGGER_SOURCE/README.md" >part.md
    case_file_of <part.md >swirl.ini
    follow part.md
    grep -x 'Verdict: pass' output
}

check the_page
check the_readme
