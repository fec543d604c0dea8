# shellcheck shell=bash
# Sourced by the test_*.sh scripts, which start in an empty folder with $STAGGER (the command) and
# $STAGGER_SOURCE (the checkout) set.

tests_run=0

# check FUNCTION: runs one test, which stops and fails at its first failing command.
# Never negate a command with `!` in a test, as that cannot stop it: use expect_status.
check() {
    tests_run=$((tests_run + 1))
    local log=$PWD/test-$tests_run.log
    set +e
    (
        set -eEo pipefail
        trap 'echo "failed at line $LINENO: $BASH_COMMAND" >&2' ERR
        "$1"
    ) >"$log" 2>&1
    local status=$?
    if ((status == 0)); then
        echo "ok $tests_run - $1"
    else
        echo "not ok $tests_run - $1"
        tail -n 40 "$log" | sed 's/^/# /'
    fi
}

# expect_status N COMMAND...
expect_status() {
    local expected=$1 status=0
    shift
    "$@" || status=$?
    if ((status != expected)); then
        echo "exit status $status, not $expected: $*" >&2
        return 1
    fi
}

# copy_source DIR: the checkout's files as they are now, without what git ignores.
copy_source() {
    mkdir -p "$1"
    tar -C "$STAGGER_SOURCE" --exclude=./.git --exclude=./build --exclude=./reports/out \
        --exclude=./reports/nightly -cf - . | tar -C "$1" -xf -
}
