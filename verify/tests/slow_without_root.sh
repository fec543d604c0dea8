#!/usr/bin/env bash
# The README's line for a machine without root. Its environment is kept beside $STAGGER.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

conda_forges_packages_build_and_report() {
    if [[ ${NO_INSTALL:-0} != 0 ]] || ! command -v micromamba; then
        echo 'Nothing was tested: this needs micromamba, and NO_INSTALL unset.'
        return 1
    fi
    copy_source tree
    mkdir bin
    printf '%s\n' '#!/bin/sh' "touch '$PWD/asked-for-root'; exit 1" >bin/sudo
    printf '%s\n' '#!/bin/sh' 'echo 1000' >bin/id
    chmod +x bin/*
    export PATH=$PWD/bin:$PATH MAMBA_ROOT_PREFIX=${STAGGER%/*}/conda STUDY=quick
    unset MAKEFLAGS MAKELEVEL BUILD CC CFLAGS
    (cd tree && eval "$(grep '^micromamba ' README.md)")
    test ! -e asked-for-root
    test -s tree/reports/out/index.html
    ldd tree/build/stagger >libraries
    grep "libgsl.*$MAMBA_ROOT_PREFIX" libraries
    grep -vF "$MAMBA_ROOT_PREFIX" libraries >of-the-system
    expect_status 1 grep -E 'lib(gsl|jansson|inih|klu|expat)' of-the-system
}

check conda_forges_packages_build_and_report
