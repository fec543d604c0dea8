#!/usr/bin/env bash
# make mutants: its rules, a seeded sample of the real thing, and a blind checker as the control.
# shellcheck source=verify/tests/tap.sh
source "$STAGGER_SOURCE/verify/tests/tap.sh"

# The objects come along to save a build.
copy_source tree
mkdir tree/build
cp -a "${STAGGER%/*}"/{flags,objects,double} tree/build
results=tree/build/mutants/results.tsv

mutants() { make -C tree run-mutants "$@" >out.txt 2>err.txt; }

each_rule_makes_its_fault() {
    cat >small.c <<'C'
/* a + b */
static stg_real f(const stg_real *u, int i)
{
    stg_real p_K = old.p[i + 1], p_L = 2 * u[i];
    p_K += -fabs(p_L) * (p_L - p_K);
    return p_K + new.p[i];
}
C
    LC_ALL=C awk -f tree/scripts/mutation/rules.awk small.c | cut -f 3,4,5,8 | tr '\t' '|' >list.txt
    while read -r expected; do grep -qFx "$expected" list.txt; done <<'LIST'
5|f|operator|p_K += -fabs(p_L) * (p_L + p_K);
5|f|sign|p_K += fabs(p_L) * (p_L - p_K);
5|f|sign|p_K += -(p_L) * (p_L - p_K);
5|f|constant|p_K += -fabs(p_L) * (p_L - 1.0001 * p_K);
4|f|constant|stg_real p_K = old.p[i + 1], p_L = (1.0001 * 2) * u[i];
4|f|constant|stg_real p_K = old.p[i + (1 + 1)], p_L = 2 * u[i];
5|f|dropped|p_K += -fabs(p_L) * (- p_K);
5|f|dropped|without p_K += -fabs(p_L) * (p_L - p_K);
4|f|level|stg_real p_K = new.p[i + 1], p_L = 2 * u[i];
6|f|side|return p_L + new.p[i];
LIST
    # Neither the comment nor the pointer's star is touched.
    expect_status 1 grep -q '^[12]|f' list.txt
}

a_seeded_sample_is_caught() {
    mutants SAMPLE=24 SEED=1 || { cat out.txt err.txt && false; }
    [[ $(wc -l <$results) == 25 ]]
    grep -q '^all the checks: [1-9]' out.txt
    diff -r tree/scheme "$STAGGER_SOURCE/scheme"
}

a_second_run_judges_only_what_is_missing() {
    cp $results before.tsv
    rm tree/build/mutants/work-*/identities/"$(sed -n '2s/\t.*//p' $results)"
    mutants SAMPLE=24 SEED=1
    grep -qx 'identities: 1 to judge' out.txt
    diff <(cut -f 1 before.tsv) <(cut -f 1 $results)
}

bad_input_is_refused() {
    local option
    for option in SAMPLE=0 SAMPLE=2x SEED=-1 FILES=Makefile; do
        expect_status 2 mutants "$option"
        grep -q "^mutants: .*'${option#*=}'" err.txt
    done
}

# Without its definition, a fault in `random` that keeps it convex is one more member of the class.
a_blind_checker_leaves_survivors() {
    sed -i 's/{"random",/{"unknown",/' tree/verify/checker/definitions.c
    echo 'golden test_golden' >tree/scripts/mutation/other-checks
    expect_status 2 mutants SAMPLE=5 FILES=scheme/random.c
    grep -Eq '^  scheme/random.c:[0-9]+: ' out.txt
    grep -q 'does not explain this survivor' err.txt
}

a_check_that_always_fails_earns_no_score() {
    echo 'convergence stagger run --problem toro3 --cfl 5' >tree/scripts/mutation/other-checks
    expect_status 2 mutants SAMPLE=5 FILES=scheme/random.c
    grep -q 'fails with no fault in it' err.txt
}

a_broken_scheme_is_refused() {
    sed -i 's|\(rho_face\[i\] = .*\);|\1 * 1.0001;|' tree/scheme/centred.c
    expect_status 2 mutants SAMPLE=1
    grep -q 'before any mutation' err.txt
}

check each_rule_makes_its_fault
check a_seeded_sample_is_caught
check a_second_run_judges_only_what_is_missing
check bad_input_is_refused
check a_blind_checker_leaves_survivors
check a_check_that_always_fails_earns_no_score
check a_broken_scheme_is_refused
