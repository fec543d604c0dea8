# shellcheck shell=bash
# Sourced by the test scripts, which start in an empty folder with $STAGGER (the command) and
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

# copy_source DIR: the checkout's files as they are, to the nanosecond, without what git ignores.
copy_source() {
    mkdir -p "$1"
    tar -C "$STAGGER_SOURCE" --format=posix --exclude=./.git --exclude=./build \
        --exclude=./reports/out --exclude=./reports/nightly -cf - . | tar -C "$1" -xf -
}

# copy_built DIR: the same with the objects of $STAGGER, so that a make there, with the same flags,
# compiles only what the test edits.
copy_built() {
    local part
    copy_source "$1"
    mkdir -p "$1/build"
    for part in "${STAGGER%/*}"/{flags,objects,double,float,long-double}; do
        if [[ -e $part ]]; then cp -a "$part" "$1/build"; fi
    done
}

# follow PAGE: runs each sh block, and looks in its output for each line of the text block after it.
# Every recipe ends with `make validate`, which is left out here and asked once, of all together.
follow() {
    local steps=../${1##*/}.steps step line
    mkdir "$steps"
    awk -v steps="$steps" '/^```sh$/ { file = steps "/" ++n ".sh"; next }
        /^```text$/ { file = steps "/" n ".txt"; next }
        /^```/ { file = "" } file { print >file }' "$1"
    for step in "$steps"/*.sh; do
        [[ $(<"$step") != 'make validate' ]] || continue
        sh -e "$step" >output 2>&1 || { cat output && false; }
        touch "${step%.sh}.txt"
        while read -r line; do grep -F -- "$line" output; done <"${step%.sh}.txt"
    done
}

# The ini blocks of the page on standard input.
case_file_of() { awk '/^```ini$/ { on = 1; next } /^```/ { on = 0 } on'; }

# tube_solver NAME PROGRAM [SED_SCRIPT]: builds a solver of `make calibrate`. The script must edit it.
tube_solver() {
    local from=$STAGGER_SOURCE/scripts/calibration/solvers to=$2.tree/scripts/calibration
    mkdir -p "$to"
    cp -r "$from" "$to"
    if (($# > 2)); then
        sed -i "$3" "$to/solvers/"{euler.h,"$1.c"}
        expect_status 1 diff -r "$from" "$to/solvers" >/dev/null
    fi
    cc -O2 -I "$2.tree" "$to/solvers/"{main,grid,"$1"}.c -o "$2" -lm
}
