#!/usr/bin/env bash
# What users added by the recipes of a release still builds and passes. See released/README.md.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

recipes=$STAGGER_SOURCE/verify/tests/released/recipes
copy_built tree
cd tree || exit

# The steps that edit the tree come first, those of all four pages, so that one build serves.
all_build_in_one_tree() {
    local file
    rm -rf docs/recipes
    mkdir -p docs/recipes
    for file in "$recipes"/*.c.txt; do cp "$file" "docs/recipes/$(basename "$file" .txt)"; done
    grep -hvE '^(make|build/stagger) ' "$recipes"/add-a-*.txt | sh -e
    make build/stagger
}

# passes PAGE OPTION...: the page's own commands succeed, and so do the checks of that choice.
passes() {
    grep '^build/stagger ' "$recipes/add-a-$1.txt" | sh -e
    build/stagger conformance "${@:2}"
    build/stagger identities --problem sod --mesh perturbed --cells 16x4 "${@:2}"
}

the_limiters() {
    passes limiter --scheme van-leer
    build/stagger conformance --scheme barth
}

the_viscosity() { passes viscosity --shock-viscosity landshoff; }

the_gas_law() { passes gas-law --gas virial --covolume 0.1; }

the_time_scheme() {
    passes time-scheme --time-scheme heun
    # The page's control, whose status its own line swallows.
    expect_status 1 build/stagger identities --problem sod --time-scheme heun --source off
}

check all_build_in_one_tree
check the_limiters
check the_viscosity
check the_gas_law
check the_time_scheme
