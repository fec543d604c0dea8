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
    mkdir -p bin usr/sbin
    ln -s "$(command -v bash)" "$(command -v env)" "$(command -v install)" "$(command -v rm)" bin/
    : >calls
    mock id "echo $1"
    shift
    mock dpkg-query "printf 'installed %s\n' $*; echo config-files parallel"
    mock apt-get 'echo "apt-get $*" >>calls'
    mock sudo 'echo sudo >>calls; exec "$@"'
}

unset NO_INSTALL CC CPPFLAGS CFLAGS CONDA_PREFIX
install_packages() {
    DPKG_ROOT=$PWD PATH=$PWD/bin "$STAGGER_SOURCE/scripts/install-packages" "$@" 2>said
}

does_nothing_when_all_is_there() {
    machine 0 gnuplot-nox parallel
    install_packages report
    test ! -s calls
    test ! -s said
}

updates_then_installs_only_what_is_missing() {
    machine 0 gcc make libc6-dev lib{inih,jansson,expat1,suitesparse}-dev zlib1g-dev gnuplot-nox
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

finds_what_the_users_compiler_and_flags_find() {
    machine 1000 make
    mock own-cc 'case "$*" in "-m64 -I/opt/a b "*) ;; *) ! read -r _ ;; esac'
    CC='own-cc -m64' CPPFLAGS='"-I/opt/a b"' install_packages build
    test ! -s calls
    CC='own-cc -m64' install_packages build
    grep 'remove libc6-dev libgsl-dev' calls
}

never_calls_sudo_for_condas_compiler() {
    machine 1000 libgsl-dev
    # shellcheck disable=SC2016 # for the mock's shell
    mock cc 'read -r line; [ "$line" != "#include <gsl/gsl_version.h>" ]'
    CONDA_PREFIX=$PWD install_packages build
    grep ': make libgsl-dev$' said
    test ! -s calls
}

a_download_of_inih_with_another_checksum_is_refused() {
    machine 1000
    mkdir include lib
    mock apt-get 'exit 100'
    mock curl 'echo forged >inih.tar.gz'
    PATH=$PWD/bin:$PATH expect_status 1 "$STAGGER_SOURCE/scripts/install-inih" . 2>said
    grep 'did NOT match' said
    test -z "$(find include lib -type f)"
}

# asks_for TARGET: the groups that the make target installs.
asks_for() {
    make -C "$STAGGER_SOURCE" --dry-run MAKE=: "$1" | sed -n 's/^scripts.install-packages //p'
}

only_their_own_targets_install_servers_and_openfoam() {
    local target groups found=
    for target in report install lint mutants bench test test-{slow,sanitized,cluster,openfoam}; do
        machine 0 none
        read -ra groups < <(asks_for "$target")
        NO_INSTALL=1 install_packages "${groups[@]}"
        if grep -E 'ssh|slurm|munge' said; then found+=" servers:$target"; fi
        if grep openfoam said; then found+=" openfoam:$target"; fi
    done
    test "$found" = ' openfoam:bench servers:test-cluster openfoam:test-openfoam'
}

a_server_is_installed_with_its_service_off() {
    machine 0 none
    # The copy lacks the probes, which would find the servers of the real machine.
    mkdir scripts
    sed 's/test -x .*/false/' "$STAGGER_SOURCE/scripts/install-packages" |
        install /dev/stdin scripts/install-packages
    STAGGER_SOURCE=$PWD
    mock update-rc.d 'echo "$*" >>calls'
    # shellcheck disable=SC2016 # for the mock's shell
    mock apt-get 'for s in ssh.socket munge cron; do usr/sbin/policy-rc.d $s start; echo $s $?; done >>calls'
    install_packages cluster
    test "$(grep -cxE 'ssh.socket 101|munge 101|cron 0' <(sort -u calls))" = 3
    test "$(grep -cxE '(ssh|munge|slurmd|slurmctld) disable' calls)" = 4
    test ! -e usr/sbin/policy-rc.d
    echo "the user's own" >usr/sbin/policy-rc.d
    install_packages cluster
    grep -x "the user's own" usr/sbin/policy-rc.d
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
check finds_what_the_users_compiler_and_flags_find
check never_calls_sudo_for_condas_compiler
check a_download_of_inih_with_another_checksum_is_refused
check only_their_own_targets_install_servers_and_openfoam
check a_server_is_installed_with_its_service_off
check refuses_an_unknown_group
