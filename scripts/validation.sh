# shellcheck shell=bash
# Sourced by validate, baseline and versus. Their arguments are NAME=VALUE, as for make: their own
# settings, and flags for the build.
set -uo pipefail
CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." || exit 2

refuse() {
    echo "${0##*/}: $*" >&2
    exit 2
}

# read_arguments 'NAME...' ARGUMENT...: sets each named variable, and leaves the rest in make_flags.
# make hands its own settings over as STAGGER_NAME, so that no shell reads them.
read_arguments() {
    local names=$1 name argument
    shift
    for name in $names BUILD JOBS; do
        argument=STAGGER_$name
        printf -v "$name" %s "${!argument:-}"
    done
    make_flags=()
    for argument in "$@"; do
        [[ $argument == [A-Z]*=* ]] || refuse "expected NAME=VALUE, not '$argument'; see docs/validate.md"
        name=${argument%%=*}
        [[ " $names BUILD JOBS " != *" $name "* ]] || printf -v "$name" %s "${argument#*=}"
        [[ " $names " == *" $name "* ]] || make_flags+=("$argument")
    done
    BUILD=${BUILD:-build}
    stagger=$BUILD/stagger
    jobs=(${JOBS:+--jobs "$JOBS"})
}

# only_if_ours PATH COMMAND...: refuses if something is at PATH and the command does not vouch for it.
only_if_ours() {
    [[ ! -e $1 && ! -L $1 ]] || "${@:2}" ||
        refuse "$1 was not written by stagger; move it, or choose another folder"
}

# was_used DIR: earlier releases left no marker, but a study file in each folder of records.
was_used() {
    local studies=("$1"/*/validate.study)
    [[ -e $1/.stagger-validation || -e ${studies[0]} ]]
}

# is_answer DIR NAME PATTERN: a run that ended left the file's checksum. For any other, the pattern tells.
is_answer() {
    if [[ -s $1/.stagger-validation ]]; then
        grep -qxF "$2 $(cksum <"$1/$2")" "$1/.stagger-validation"
    else
        grep -qE "$3" "$1/$2"
    fi
}

# note_answer DIR: lets the next run know the page and the JUnit file as ours.
note_answer() {
    local name
    for name in index.html junit.xml; do
        [[ ! -f $1/$name ]] || echo "$name $(cksum <"$1/$name")"
    done >"$1/.stagger-validation"
}

# take_folder DIR: makes it, locks it, and clears the last run's answer from it.
take_folder() {
    mkdir -p -- "$1" || refuse "cannot make $1"
    exec 9<"$1"
    flock --nonblock 9 || refuse "another run is using $1"
    only_if_ours "$1/index.html" is_answer "$1" index.html "content=.script-src 'none'|class=.verdict fail.><strong>broken"
    only_if_ours "$1/junit.xml" is_answer "$1" junit.xml '<testsuite name="stagger"'
    only_if_ours "$1/build.log" was_used "$1"
    : >"$1/.stagger-validation"
    taken=$1
    rm -f -- "$1/index.html" "$1/junit.xml"
}

# build LOG MAKE_ARGUMENT...: the compiler's messages go to LOG.
build() {
    local log=$1
    shift
    make --silent --keep-going "${make_flags[@]}" "$@" 2>"$log" >/dev/null 9<&-
}

prepare() {
    env "${make_flags[@]}" scripts/install-packages build report || exit 2
    echo "building $stagger" >&2
    build "$1/build.log" "$stagger"
}

# variants PROGRAM: a line for each, "NAME|OPTIONS|TRAITS". The first release can only list schemes.
variants() {
    if "$1" conformance --help >/dev/null 2>&1; then
        "$1" conformance --list
    else
        "$1" list | awk '/^[a-z]+:$/ { inside = $0 == "schemes:"; next } inside && NF {
            print $1 "|" ($1 == "upwind" ? "" : "--scheme " $1) "|released" (/R may be negative/ ? " control" : "") }'
    fi
}

# cases_for STUDY SUFFIX OPTIONS TRAITS: the study's lines as one variant runs them.
cases_for() {
    awk -v suffix="$2" -v options="$3" -v traits=" $4 " '
        function is(trait) { return index(traits, " " trait " ") }
        function marked(word) { return index(marks " ", " " word " ") }
        /^[ \t]*(#|$)/ { next }
        { marks = match($0, /[ \t]+#.*/) ? substr($0, RSTART) : ""; sub(/[ \t]+#.*/, "") }
        is("released") && /: conformance/ || is("control") && !marked("gentle") { next }
        is("gas") && !marked("any-gas") || is("no-cold") && marked("cold") || is("no-exact") && /: converge/ { next }
        is("boxes") && (/--shape/ || /--cells [0-9]+( |$)/) { next }
        is("brief") && !marked("brief") { next }
        is("boxes") || is("even") && marked("even") { sub(/ --mesh [a-z]+/, "") }
        { sub(/: /, suffix ": "); print $0 (options == "" ? "" : " " options) }' "$1"
}

# known_to PROGRAM <STUDY: the lines whose problem it has. An earlier revision may lack some.
known_to() {
    awk 'FILENAME != "-" { known[$1]; next }
        !match($0, /--problem [a-z0-9-]+( |$)/) { print; next }
        { split(substr($0, RSTART, RLENGTH), word, " "); if (word[2] in known) print }' <("$1" list) -
}

# The validation study for every variant of a program. upwind keeps the lines as they are, so that a
# nightly study which includes them can be compared with the baseline.
every_variant() {
    local name choices traits
    variants "$1" | while IFS='|' read -r name choices traits; do
        cases_for scripts/studies/validate.study "${choices:+ ($name)}" "$choices" "$traits"
    done | sort --stable --field-separator '(' --key 1,1 --ignore-leading-blanks
}

# run_study PROGRAM DIR [OPTION...] <STUDY: fills DIR/records afresh. Failed cases are no error here.
run_study() {
    local program=$1 folder=$2 complaint
    shift 2
    only_if_ours "$folder/records" test -f "$folder/validate.study"
    only_if_ours "$folder/validate.study" test -d "$folder/records"
    local record
    while read -r record; do
        rm -f -- "$folder/records/$record"
    done < <(grep -soE '"file": ?"[a-z0-9-]+\.json"' "$folder/records/manifest.json" | cut -d '"' -f 4)
    rm -f -- "$folder"/records/{manifest.json,joblog.tsv,parallel.log}
    mkdir -p -- "$folder/records" && cat >"$folder/validate.study" || return
    echo "running $(wc -l <"$folder/validate.study") cases into $folder" >&2
    complaint=$("$program" report --records-only --study "$folder/validate.study" --out "$folder" \
        --time-limit 60 "${jobs[@]}" "$@" 2>&1 >/dev/null 9<&-)
    [[ $? != 2 && -f $folder/records/manifest.json ]] || { echo "$complaint" >&2 && false; }
}

# conclude COMMAND...: runs it and exits as it does, with its failures first and its verdict last.
conclude() {
    local answer status=0
    answer=$("$@" 9<&-) || status=$?
    note_answer "$taken"
    [[ -z $answer ]] || printf '%s\n' "$answer"
    exit "$status"
}
