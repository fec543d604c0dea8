#!/usr/bin/env bash
# Installs from the tarball, deletes the source, and uses what was installed.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

prefix="$PWD/my 'own' tools"
version=$(cat "$STAGGER_SOURCE/VERSION")
stagger=$prefix/bin/stagger

# One build serves every test, and little optimisation keeps it quick.
make_there() { make -C "stagger-$version" CFLAGS=-O1 NO_INSTALL=1 "$@"; }

the_tarball_has_the_source_and_its_revision_but_no_output() {
    copy_source tree
    mkdir -p tree/reports/out
    touch tree/reports/out/index.html
    echo 0123456789ab >tree/REVISION
    make -C tree dist
    tar -xf "tree/build/stagger-$version.tar.gz"
    rm -r tree
    grep -x 0123456789ab "stagger-$version/REVISION"
    test -f "stagger-$version/verify/tests/tap.sh"
    test ! -e "stagger-$version/reports/out"
    test ! -e "stagger-$version/build"
}

destdir_stages_and_uninstall_keeps_the_users_files() {
    make_there install DESTDIR="$PWD/a stage" PREFIX=/opt/stagger
    grep -x prefix=/opt/stagger 'a stage/opt/stagger/lib/pkgconfig/stagger.pc'
    expect_status 1 grep -rF 'a stage' 'a stage'
    local own='a stage/opt/stagger/share/stagger/scripts/studies/own.study'
    touch "$own"
    make_there uninstall DESTDIR="$PWD/a stage" PREFIX=/opt/stagger
    test "$(find 'a stage' -type f)" = "$own"
}

the_installed_command_reports_without_the_source() {
    make_there install PREFIX="$prefix"
    rm -r "stagger-$version"
    mkdir elsewhere
    ln -s "$stagger" elsewhere/stagger
    cd elsewhere || return
    ./stagger --version | grep 0123456789ab
    ./stagger report --study quick --out 'the report' --json | jq -e .passed
    test -s 'the report/index.html'
    ./stagger run --problem sod --precision float --json | jq -e '.build.precision == "float"'
}

the_example_links_with_the_installed_library() {
    local flags
    flags=$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs stagger)
    cp "$prefix/share/doc/stagger/docs/examples/own_scheme.c" .
    eval "cc -std=c11 -Wall -Werror own_scheme.c -o own_scheme $flags"
    ./own_scheme
    expect_status 1 ./own_scheme without-the-source
}

the_man_page_has_every_line_of_help() {
    groff -k -man -Tutf8 -ww -P-cbou -rLL=300n "$prefix/share/man/man1/stagger.1" 2>warnings |
        tr -s ' \n' ' ' >page
    test ! -s warnings
    local command line
    for command in list mesh exact run identities converge report grade; do
        while read -r line; do
            grep -qF -- "$line" page
        done < <("$stagger" "$command" --help | sed -n 's/^  //p' | tr -s ' ')
    done
}

# completes EXPECTED WORD...
completes() {
    COMP_WORDS=("$stagger" "${@:2}")
    COMP_CWORD=$(($# - 1))
    _stagger "$stagger" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    test "${COMPREPLY[*]}" = "$1"
}

bash_completes_commands_options_and_names() {
    # shellcheck source=scripts/completion.bash
    . "$prefix/share/bash-completion/completions/stagger"
    completes identities id
    completes --points grade --problem sod --po
    completes sod run --problem so
    completes 'cartesian perturbed refined' run --mesh ''
    completes upwind run --scheme u
    completes '' run --save s
}

check the_tarball_has_the_source_and_its_revision_but_no_output
check destdir_stages_and_uninstall_keeps_the_users_files
check the_installed_command_reports_without_the_source
check the_example_links_with_the_installed_library
check the_man_page_has_every_line_of_help
check bash_completes_commands_options_and_names
