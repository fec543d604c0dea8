#!/usr/bin/env bash
# Installs from the tarball, deletes the source, and uses what was installed.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

prefix="$PWD/my 'own' tools"
version=$(cat "$STAGGER_SOURCE/VERSION")
stagger=$prefix/bin/stagger

make_there() { make -C "stagger-$version" NO_INSTALL=1 "$@"; }

the_tarball_has_the_source_and_its_revision_but_no_output() {
    copy_built tree
    mkdir -p tree/reports/out
    touch tree/reports/out/index.html
    echo 0123456789ab >tree/REVISION
    make -C tree dist
    tar -xf "tree/build/stagger-$version.tar.gz"
    grep -x 0123456789ab "stagger-$version/REVISION"
    test -f "stagger-$version/verify/tests/tap.sh"
    test ! -e "stagger-$version/reports/out"
    test ! -e "stagger-$version/build"
    # make still misses any source or header that the tarball lacks.
    mv tree/build "stagger-$version"
    rm -r tree
}

destdir_stages_and_uninstall_keeps_the_users_files() {
    make_there install DESTDIR="$PWD/a stage" PREFIX=/opt/stagger
    grep -x prefix=/opt/stagger 'a stage/opt/stagger/lib/pkgconfig/stagger.pc'
    expect_status 1 grep -rF 'a stage' 'a stage'
    local own='a stage/opt/stagger/share/stagger/scripts/studies/own.study'
    touch "$own"
    make_there uninstall DESTDIR="$PWD/a stage" PREFIX=/opt/stagger
    test "$(find 'a stage' ! -type d)" = "$own"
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
    local flags program
    flags=$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs stagger)
    cp "$prefix/share/doc/stagger/docs/examples/own_scheme.c" .
    eval "cc -std=c11 -Wall -Werror own_scheme.c -o own_scheme $flags"
    ldd own_scheme | grep -F "$prefix/lib/libstagger.so.0"
    eval "cc own_scheme.c -o static ${flags/-lstagger/-l:libstagger.a}"
    ldd static | expect_status 1 grep libstagger
    expect_status 1 grep -E 'gsl|jansson|omp' <<<"$flags"
    flags=$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --static --cflags --libs stagger)
    eval "cc -static own_scheme.c -o whole $flags"
    for program in ./own_scheme ./static ./whole; do
        $program
        expect_status 1 $program without-the-source
    done
}

# gcc's own list of the header's functions, against the library's table of symbols.
the_shared_library_exports_the_header_and_no_more() {
    CCACHE_DISABLE=1 gcc -fsyntax-only -aux-info declared -x c "$prefix/include/stagger.h"
    diff <(sed -n 's/.*\(stg_[a-z_]*\) (.*/\1/p' declared | sort) \
        <(nm -Dj --defined-only "$prefix/lib/libstagger.so" | sort)
    test "$(wc -l <declared)" -gt 15
}

# Sod's star region as it is commonly tabulated, to half a unit in the fifth decimal.
python_reads_the_exact_solution() {
    local example=$prefix/share/doc/stagger/docs/examples/exact_solution.py
    "$example" "$prefix/lib/libstagger.so.0" sod | awk -F , '
        function near(a, b) { return (a - b) ^ 2 <= 5e-6 ^ 2 }
        $1 == 0.55 && near($2, 0.42632) || $1 == 0.85 && near($2, 0.26557) {
            found += near($3, 0.92745) && near($4, 0.30313)
        }
        END { exit found != 2 }'
    expect_status 1 "$example" "$prefix/lib/libstagger.so.0" sodd 2>said
    grep "unknown problem 'sodd'" said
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
    completes pressure-correction run --time-scheme p
    completes noble-abel run --gas n
    completes '' run --save s
}

check the_tarball_has_the_source_and_its_revision_but_no_output
check destdir_stages_and_uninstall_keeps_the_users_files
check the_installed_command_reports_without_the_source
check the_example_links_with_the_installed_library
check the_shared_library_exports_the_header_and_no_more
check python_reads_the_exact_solution
check the_man_page_has_every_line_of_help
check bash_completes_commands_options_and_names
