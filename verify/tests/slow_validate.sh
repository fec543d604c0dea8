#!/usr/bin/env bash
# make validate, baseline and versus, in one copy of the checkout.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"
export NO_INSTALL=1 GIT_CONFIG_GLOBAL=/dev/null
export GIT_{AUTHOR,COMMITTER}_NAME=test GIT_{AUTHOR,COMMITTER}_EMAIL=test@example.invalid

tree="$PWD/a user's tree"
said=$PWD/said
full_study=$STAGGER_SOURCE/scripts/studies/validate.study
copy_built "$tree"
git -C "$tree" init --quiet

commit() { git add --all && git commit --quiet --allow-empty -m "$1"; }
enter() { cd "$tree" && git checkout --quiet . && git clean --quiet --force; }
show() { "$@" 2>&1 | tee "$said"; }
says() { grep -qF -- "$1" "$said"; }
ends_with() { [[ $(tail -n 1 "$said") =~ ^verdict:\ ($1)$ ]]; }
junit() { xmllint --xpath "$1" build/validate/junit.xml; }

# edit FILE SED_SCRIPT, which must change the file.
edit() {
    sed -i "$2" "$1"
    expect_status 1 git diff --quiet -- "$1"
}
scale_viscosity() { edit scheme/viscosity/laplace.c "s/nu_acoustic\[eps.K_work\]/& * $1/"; }

# The one test that reads the shipped baseline. Variants that it lacks do no harm.
an_untouched_tree_passes_against_the_accepted_baseline() {
    cd "$tree"
    commit 'as shipped'
    show make validate
    ends_with 'identical|round-off' || says 'Cases: 0 moved'
    [[ -z $(git status --porcelain) && $(junit 'string(//testsuite/@failures)') == 0 ]]
    for variant in $(build/stagger list --json | jq -r '.schemes[].name'); do
        jq -se --arg variant "$variant" '[.[].case | select(.scheme == $variant).shape | values] | unique |
            length == 5' build/validate/after/records/*.json
    done
}

clang_with_fma_and_other_threads_differs_by_rounding_alone() {
    enter
    make CC=clang FMA=1 BUILD=build/clang build/clang/stagger
    sed '/: identities/s/$/ --threads 2/' build/validate/after/validate.study >../other.study
    build/clang/stagger report --records-only --study ../other.study --out ../clang
    show build/stagger compare build/validate/after ../clang
    if grep -qw fma /proc/cpuinfo; then ends_with round-off; else ends_with 'identical|round-off'; fi
}

# From here on the studies are cut down, to save time. Without their marks, only upwind and muscl run them.
a_baseline_records_the_revision_and_the_reason() {
    enter
    grep -E '^(conformance|balances, (oblique|toro3, seg)|orders, (sod, seg|acoustic, hex))' "$full_study" |
        sed 's/ *#.*//' >scripts/studies/validate.study
    echo 'sod: converge --problem sod --cells 100 --levels 4' >scripts/studies/versus.study
    commit 'fewer cases'
    expect_status 2 scripts/baseline
    # shellcheck disable=SC2016
    local reason='--it'\''s "<b>" $(shell touch x) $(touch x) `touch x` $HOME; 5% \n'
    make baseline REASON="$reason"
    [[ $(jq -r .reason refs/baseline.json) == "$reason" && ! -e x ]]
    [[ $(jq -r .build.revision refs/baseline.json) == "$(git rev-parse --short=12 HEAD)" ]]
    commit baseline
    show scripts/validate
    ends_with identical
    grep -qF '&lt;b&gt;' build/validate/index.html
}

a_viscosity_that_is_lost_on_one_shape_is_broken() {
    enter
    scale_viscosity '(solver->mesh->max_faces != 6)'
    expect_status 1 show scripts/validate
    ends_with broken
    says 'orders, acoustic, hexahedra'
}

a_fixed_gamma_in_the_speed_of_sound_is_broken_and_named() {
    enter
    edit scheme/gas/ideal.c 's/sqrt(gas.gamma \* (gas.gamma - 1)/sqrt(1.4 * (1.4 - 1) * (gas.gamma > 0)/'
    expect_status 1 show scripts/validate
    ends_with broken
    says 'First to break: thermodynamics'
    [[ $(grep ^Diagnosis "$said") == 'Diagnosis: no longer the documented speed of sound: scheme/gas/ideal.c, sound_speed()' ]]
}

a_refactoring_raises_no_alarm() {
    enter
    edit scheme/gas/ideal.c 's/sqrt(gas.gamma \* (gas.gamma - 1) \* e)/sqrt(gas.gamma * pressure(gas, rho, e) \/ rho)/'
    edit scheme/face_values/muscl.c 's/(b + d) \* (0.5F + 4 \* bend \* bend)/(b + d) \/ 2 + 4 * (b - d) * bend/'
    show scripts/validate
    ends_with round-off
    expect_status 1 says Diagnosis
}

a_new_variant_is_shown_beside_upwind_and_against_cost() {
    enter
    cp docs/recipes/van_leer.c scheme/
    edit scheme/variants.c 's/^extern const stg_variant /&stg_van_leer, /; s/^    NULL,$/    \&stg_van_leer,\n&/'
    show scripts/validate
    ends_with changed
    grep -A 1 -E '^orders, sod, segments +upwind( +[0-9.e-]+){6}$' "$said" | grep -E '^ +van-leer( +[0-9.e-]+){6}$'
    show make versus A=hourglass B=van-leer
    says "the density's error against cost"
    grep -q 'plots/cost-1.svg' build/versus/index.html
    expect_status 2 scripts/versus B=unknown
}

flags_reach_the_build() {
    enter
    show make validate CC=clang FMA=1 BUILD=build/clang OUT=../elsewhere
    ends_with 'identical|round-off'
    jq -e '.build | (.compiler | test("clang")) and (.flags | test("contract=fast"))' \
        ../elsewhere/after/records/manifest.json
}

a_change_of_one_part_in_a_billion_is_changed() {
    enter
    scale_viscosity '(1 + 1e-9)'
    show scripts/validate
    ends_with changed
    says 'no longer the documented viscosity: scheme/viscosity/laplace.c, laplace()'
    grep -E 'errors.rho .*e-0[0-9]% +(better|worse)$' "$said"
    local status
    status=$(git status --porcelain)
    show make validate BASE=HEAD
    ends_with changed
    says "revision $(git rev-parse --short=12 HEAD)"
    [[ $(git status --porcelain) == "$status" && -z $(git stash list) ]]
    expect_status 2 scripts/validate BASE=no-such-revision
}

an_error_past_the_margin_fails() {
    enter
    scale_viscosity 0.7
    expect_status 1 show scripts/validate
    ends_with changed
    says error-growth
    (($(junit 'count(//failure)') > 0))
    scripts/validate MARGIN=0.5
}

a_broken_balance_is_named_and_its_smallest_case_shows_it() {
    enter
    edit scheme/time/explicit.c 's/volume \* outflow/& * (1 + 1e-9)/'
    expect_status 1 show scripts/validate
    ends_with broken
    grep -E '^First to break: mass, .* at step [12], cell [0-9]+$' "$said"
    says 'sum F = 0'
    local smallest
    smallest=$(grep -A 1 '^Smallest case' "$said" | tail -n 1)
    expect_status 1 eval "build/${smallest#  } --json >../smallest.json"
    jq -e '.cells <= 4 and .steps <= 10 and any(.checks[]; .name == "mass" and .status == "fail")' \
        ../smallest.json
    expect_status 1 scripts/baseline REASON=wrong
    git diff --quiet refs/baseline.json
}

# share_by_mass FACTOR: the step itself gives each cell that times its part of each face's mass.
share_by_mass() {
    enter
    edit scheme/time/explicit.c "s|= solver->source->w\[sigma.kind\] \* R|= solver->source->w[0] > 0 ? R / m : 0|
        s|S\[K.id\] = S|& * $1 * solver->share[K.faces] * solver->new.rho[K.id] * solver->volume[K.id]|"
}

other_shares_of_R_are_a_change_and_a_slip_in_them_is_not() {
    share_by_mass 1
    show scripts/validate
    ends_with changed
    says 'shares of R'
    share_by_mass 1.000001
    expect_status 1 show scripts/validate
    ends_with broken
    says 'First to break: source'
}

a_tree_that_does_not_compile_is_broken() {
    enter
    echo 'int x = 1 <& undeclared;' >>scheme/tables.c
    expect_status 1 show scripts/validate
    ends_with broken
    says undeclared
    [[ $(junit 'string(//failure)') == *'<& undeclared'* ]]
    grep -q undeclared build/validate/index.html
    expect_status 1 scripts/baseline REASON=wrong
}

a_variant_that_is_gone_is_missing() {
    enter
    edit scheme/variants.c '/&stg_muscl,/d'
    expect_status 1 show scripts/validate
    ends_with broken
    grep -E '^missing .*\(muscl\)' "$said"
}

check an_untouched_tree_passes_against_the_accepted_baseline
check clang_with_fma_and_other_threads_differs_by_rounding_alone
check a_baseline_records_the_revision_and_the_reason
check a_viscosity_that_is_lost_on_one_shape_is_broken
check a_fixed_gamma_in_the_speed_of_sound_is_broken_and_named
check a_refactoring_raises_no_alarm
check a_new_variant_is_shown_beside_upwind_and_against_cost
check flags_reach_the_build
check a_change_of_one_part_in_a_billion_is_changed
check an_error_past_the_margin_fails
check other_shares_of_R_are_a_change_and_a_slip_in_them_is_not
check a_tree_that_does_not_compile_is_broken
check a_variant_that_is_gone_is_missing
check a_broken_balance_is_named_and_its_smallest_case_shows_it
