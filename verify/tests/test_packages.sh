#!/usr/bin/env bash
# scripts/install-packages on a made-up machine: PATH holds only mocks, which log their calls.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

mock() {
    printf '#!/bin/sh\n%s\n' "$2" >"bin/$1"
    chmod +x "bin/$1"
}

# machine UID INSTALLED_PACKAGE...
machine() {
    cd "$(mktemp -d -p .)" || return
    mkdir bin
    ln -s "$(command -v bash)" "$(command -v env)" bin/
    : >calls
    mock id "echo $1"
    shift
    mock dpkg-query "printf 'installed %s\n' $*; echo config-files parallel"
    mock apt-get 'echo "apt-get $*" >>calls'
    mock sudo 'echo sudo >>calls; exec "$@"'
}

install_packages() { PATH=$PWD/bin "$STAGGER_SOURCE/scripts/install-packages" "$@" 2>said; }

does_nothing_when_all_is_there() {
    machine 0 gnuplot-nox parallel
    install_packages report
    test ! -s calls
    test ! -s said
}

updates_then_installs_only_what_is_missing() {
    machine 0 gcc make libc6-dev libinih-dev libjansson-dev gnuplot-nox
    install_packages build report
    test "$(wc -l <calls)" = 2
    head -n 1 calls | grep ' update$'
    tail -n 1 calls | grep -e ' install -y --no-install-recommends --no-remove libgsl-dev parallel$'
}

a_package_of_two_groups_is_named_once() {
    machine 0 none
    install_packages test lint
    test "$(grep -o libcmocka-dev calls | wc -l)" = 1
}

uses_sudo_when_not_root() {
    machine 1000 gnuplot-nox
    install_packages report
    test "$(grep -c '^sudo$' calls)" = 2
    rm bin/sudo
    expect_status 1 install_packages report
    grep 'as root, run: apt-get install parallel' said
}

only_lists_on_request_or_without_apt() {
    machine 0 gnuplot-nox
    NO_INSTALL=1 install_packages report
    grep ': parallel$' said
    rm bin/apt-get bin/dpkg-query
    install_packages report
    grep ': gnuplot-nox parallel$' said
    test ! -s calls
}

keeps_another_gnuplot_but_not_another_parallel() {
    machine 0 gnuplot-qt moreutils
    mock gnuplot :
    mock parallel 'echo "parallel: invalid option"'
    NO_INSTALL=1 install_packages report
    grep ': parallel$' said
}

survives_a_failed_update_but_not_a_failed_install() {
    machine 0 gnuplot-nox
    mock apt-get 'case "$*" in *update) exit 100 ;; esac'
    install_packages report
    mock apt-get 'exit 100'
    expect_status 1 install_packages report
    grep 'could not install parallel' said
}

refuses_an_unknown_group() {
    machine 0 none
    expect_status 2 install_packages build reprot
    grep reprot said
    expect_status 2 install_packages
    test ! -s calls
}

check does_nothing_when_all_is_there
check updates_then_installs_only_what_is_missing
check a_package_of_two_groups_is_named_once
check uses_sudo_when_not_root
check only_lists_on_request_or_without_apt
check keeps_another_gnuplot_but_not_another_parallel
check survives_a_failed_update_but_not_a_failed_install
check refuses_an_unknown_group
