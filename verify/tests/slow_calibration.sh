#!/usr/bin/env bash
# A sample of `make calibrate`, on seeds of its own.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"
export NO_INSTALL=1

copy_built tree
cd tree || exit

# In a sample this small one mutant can pass 1% of the trials, so that row alone may miss.
right_solvers_pass_and_wrong_ones_do_not() {
    { make calibrate SEED=200001 PROBLEMS=12 SAMPLE=16 || true; } | tee rates
    grep -E '^converge +right +12 +12 ' rates
    grep -E '^converge +no source +12 +0 +0 +12$' rates
    (($(grep -cE '^with a budget +[a-z]+ +6 +6 ' rates) == 6))
    grep -v '^mutants' rates | expect_status 1 grep MISSED
    awk '/^mutants +limit wrong/ { enough = $4 >= 50 && $5 <= $4 / 20 } END { exit !enough }' rates
}

# score LINE...: as if those were all the trials.
score() { printf '%b\t-\t\t\n' "$@" | awk -F '\t' -f scripts/calibration/score.awk <(echo) -; }

each_target_can_be_missed() {
    score 'limit wrong\tm\tinconclusive' 'limit right\tm\tpass' 'usual levels\thll\tinconclusive'
    expect_status 1 score 'limit wrong\tm\tpass'
    expect_status 1 score 'usual levels\thll\tfail'
    expect_status 1 score 'with a budget\thll\tinconclusive'
    expect_status 1 score 'converge\ta leak\tpass'
    expect_status 2 make calibrate PROBLEMS=many
}

check right_solvers_pass_and_wrong_ones_do_not
check each_target_can_be_missed
