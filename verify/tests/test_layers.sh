#!/usr/bin/env bash
# The shape of the tree: includes point one way, no modules form a circle, and each file has a place.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

layers=(base meshes refs scheme verify reports cli)

# includes_in TREE: a line "FILE HEADER" for each include of the product, by their paths in the tree.
includes_in() {
    (cd "$1" && grep -rE --include='*.[ch]' --exclude-dir=tests '^\s*#\s*include\s*"' "${layers[@]}") |
        awk -F '[:"]' '{ folder = $1; sub(/[^\/]*$/, "", folder)
            print $1, ($3 ~ /\// && $3 !~ /^\./ ? "" : folder) $3 }'
}

# Each prints what is wrong with the tree, and so nothing for a good one.

wrong_way() {
    includes_in "$1" | awk 'BEGIN {
            below["base"] = "include"
            below["meshes"] = "base " below["base"]
            below["refs"] = below["scheme"] = "meshes " below["meshes"]
            below["verify"] = "refs scheme " below["refs"]
            below["reports"] = "verify " below["verify"]
            below["cli"] = "reports " below["reports"]
        }
        { split($1, from, "/"); split($2, to, "/") }
        $2 ~ /\.\.|\/tests\// || !index(" " from[1] " " below[from[1]] " ", " " to[1] " ")'
}

# A module is a .c file with the .h file of its name.
circles() {
    includes_in "$1" | sed -E 's/\.[ch]( |$)/\1/g' | { tsort >/dev/null || true; } 2>&1
}

loose_files() { find "$1/verify" -maxdepth 1 -type f; }

markup_in_verify() {
    grep -rlE --include='*.[ch]' --exclude-dir=tests '<(html|table|td|svg)[ >]|"gnuplot"|\\\\begin\{' \
        "$1/verify" || true
}

# product_lines TREE PATTERN: the lines of the product that match, as FILE:LINE:TEXT.
product_lines() {
    (cd "$1" && grep -rnE --include='*.[ch]' --exclude-dir=tests "$2" "${layers[@]}") || true
}

# A misspelt key would read as NaN, so JSON stays with the records and the readers of stored files.
json_inside() {
    local inside='case|run|measure|convergence|checker|claims|conformance|fixtures'
    product_lines "$1" '\<json_t\>|<jansson\.h>' |
        awk "/^(refs|scheme|meshes|verify\/($inside))\// && !/^verify\/case\/state\//"
}

flows_known_by_address() { product_lines "$1" 'flow *[=!]= *&'; }

far_faces_counted_by_hand() {
    product_lines "$1" 'faces - .*far_faces' | awk '!/^meshes\/topology\.h:/'
}

# definitions_in TREE: "NAME FILE" for each stg_ type, function and enumerator. It relies on the
# format that `make lint` holds: only what is outermost starts a line, as does a function's brace.
definitions_in() {
    # shellcheck disable=SC2016
    (cd "$1" && find "${layers[@]}" -name tests -prune -o -name '*.[ch]' -print0 | xargs -0 perl -0777 -ne '
        s{/\*.*?\*/}{}gs;
        my @names = (/^\} (stg_\w+);/mg, /\b(?:struct|union|enum) (stg_\w+) \{/g,
                     /^typedef (?!struct \w+ \w+;)[^;{(]*?\(?\*?\b(stg_\w+)(?:;|\)?\(|\[)/mg,
                     /^typedef [^;{]*\{[^{}]*\} (stg_\w+);/mg,
                     /^(?=\w)[^;{}\n]*?\b(stg_\w+)\([^;{}]*\)\n\{/mg);
        push @names, map { /(?:^|,)\s*(STG_\w+)/g } /\benum (?:\w+ )?\{([^}]*)\}/g;
        print "$_ $ARGV\n" for @names') | sort -u
}

defined_twice() {
    definitions_in "$1" | awk '$1 == name { print name, file, $2 } { name = $1; file = $2 }'
}

is_empty() { [[ -z $1 ]] || { echo "$1" && false; }; }

includes_point_one_way() {
    (($(includes_in "$STAGGER_SOURCE" | wc -l) > 300))
    is_empty "$(wrong_way "$STAGGER_SOURCE")"
}
no_modules_include_each_other_in_a_circle() { is_empty "$(circles "$STAGGER_SOURCE")"; }
verify_has_no_loose_files() { is_empty "$(loose_files "$STAGGER_SOURCE")"; }
verify_draws_nothing() { is_empty "$(markup_in_verify "$STAGGER_SOURCE")"; }
json_stays_at_the_edge() { is_empty "$(json_inside "$STAGGER_SOURCE")"; }
no_flow_is_known_by_its_address() { is_empty "$(flows_known_by_address "$STAGGER_SOURCE")"; }
the_mesh_says_where_its_far_faces_start() { is_empty "$(far_faces_counted_by_hand "$STAGGER_SOURCE")"; }
no_name_is_defined_twice() {
    (($(definitions_in "$STAGGER_SOURCE" | wc -l) > 1000))
    is_empty "$(defined_twice "$STAGGER_SOURCE")"
}

# caught FINDER FILE TEXT...: the finder sees nothing in a small, good tree until these are added.
caught() {
    local finder=$1
    rm -rf tree
    mkdir -p "${layers[@]/#/tree/}" tree/verify/run
    echo '#include "meshes/a.h"' | tee tree/meshes/a.c tree/scheme/a.c tree/cli/a.c >tree/meshes/b.h
    is_empty "$("$finder" tree)"
    while (($# > 2)); do
        mkdir -p "tree/${2%/*}"
        echo "$3" >>"tree/$2"
        shift 2
    done
    [[ -n $("$finder" tree) ]]
}

each_fault_is_caught() {
    caught wrong_way verify/run/a.c '#include "reports/a.h"'
    caught wrong_way refs/a.c '#include "scheme/a.h"'
    caught wrong_way scheme/a.c ' # include "refs/a.h"'
    caught wrong_way base/a.h '#include "../meshes/a.h"'
    caught circles meshes/a.c '#include "b.h"'
    caught circles meshes/a.h '#include "meshes/c.h"' meshes/c.c '#include "meshes/b.h"'
    caught loose_files verify/a.c ''
    caught markup_in_verify verify/run/a.c 'puts("<table>");'
}

# allowed FINDER FILE TEXT...: the finder still sees nothing once these are added.
allowed() {
    expect_status 1 caught "$@"
    is_empty "$("$1" tree)"
}

each_shortcut_is_caught() {
    local folder
    for folder in refs scheme/time meshes verify/{case,run/simulation,measure,convergence} \
        verify/{checker,claims,conformance,fixtures}; do
        caught json_inside "$folder/a.h" 'void f(const json_t *record);'
    done
    allowed json_inside verify/case/state/a.c 'json_t *a;' verify/record/a.c 'json_t *a;'
    caught flows_known_by_address refs/a.c 'if (problem->flow == &stg_sedov)'
    caught flows_known_by_address cli/a.c 'if (flow != &stg_noh)'
    caught far_faces_counted_by_hand scheme/a.c 'f < mesh->faces - mesh->far_faces;'
    caught far_faces_counted_by_hand meshes/a.h 'return faces - far_faces;'
    allowed far_faces_counted_by_hand meshes/topology.h 'return mesh->faces - mesh->far_faces;'
}

each_kind_of_second_definition_is_caught() {
    local text
    for text in $'typedef struct {\n    int a;\n} stg_a;' $'struct stg_a {\n    int a;\n};' \
        'typedef double stg_a;' 'typedef double stg_a[3];' 'typedef void stg_a(int b);' \
        'typedef void (*stg_a)(int b);' 'typedef enum { B } stg_a;' 'enum { B, STG_A = 2 };' \
        $'enum {\n    B, /* b */\n    STG_A\n};' $'static inline stg_b *stg_a(int b,\n    int c)\n{\n}'; do
        caught defined_twice refs/a.h "$text" scheme/a.c "$text"
    done
    caught defined_twice refs/a.h 'typedef double stg_a;' cli/a.c $'int stg_a(void)\n{\n}'
    allowed defined_twice refs/a.h $'typedef struct stg_a stg_a;\nint stg_b(void);\nenum { C = STG_C };' \
        refs/a.c $'struct stg_a {\n};\nint stg_b(void)\n{\n}\nenum { STG_C };'
}

check includes_point_one_way
check no_modules_include_each_other_in_a_circle
check verify_has_no_loose_files
check verify_draws_nothing
check json_stays_at_the_edge
check no_flow_is_known_by_its_address
check the_mesh_says_where_its_far_faces_start
check no_name_is_defined_twice
check each_fault_is_caught
check each_shortcut_is_caught
check each_kind_of_second_definition_is_caught
