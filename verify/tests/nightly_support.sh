# shellcheck shell=bash
# What the tests of the nightly job share.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

export small='run --problem sod --cells 50'

# night SITE DAY STUDY [OPTION...]: the job, on a day of January 2025.
night() {
    "$STAGGER_SOURCE/scripts/nightly" --out "$1" --date "2025-01-$2" --study "$3" "${@:4}"
}

# holds FILE FILTER: the jq filter is true of the file.
holds() { jq -e "$2" "$1" >/dev/null || { echo "not $2 in: $(head -c 2000 "$1")" && false; }; }

same_records() {
    "$STAGGER" compare "$1" "$2" --json >comparison.json
    holds comparison.json '.verdict == "identical"'
}

# The page is whole, and so is all that it links to.
page_is_whole() {
    tail -n 1 "$1/index.html" | grep -q '</html>'
    grep -oE '(href|src)="[^"#]+' "$1/index.html" | cut -d '"' -f 2 | sort -u |
        while read -r link; do tail -c 20 "$1/$link" | grep -qE '</html>|</svg>|}' || [[ $link == *.csv && -s $1/$link ]]; done
}

# A digest of what readers of the site see.
published() {
    (cd "$1" && readlink latest && find index.html accepted nights trends -type f | sort |
        xargs sha256sum) | sha256sum
}

# other_build NAME: installs, as NAME/bin/stagger, the same program under the revision NAME....
other_build() {
    local revision
    revision=$("$STAGGER" --version | sed 's/.*(\(.*\))/\1/')
    mkdir -p "$1/bin" "$1/share"
    ln -sfn "$STAGGER_SOURCE" "$1/share/stagger"
    LC_ALL=C sed "s/$revision/$1${revision:${#1}}/g" "$STAGGER" >"$1/bin/stagger"
    chmod +x "$1/bin/stagger"
}

# wait_for COMMAND...: until it succeeds, for up to two minutes.
wait_for() {
    local deadline=$((SECONDS + 120))
    while ((SECONDS < deadline)); do
        if "$@" >/dev/null 2>&1; then return; fi
        sleep 0.1
    done
    echo "gave up waiting for: $*" >&2
    return 1
}

descendants() {
    ps -eo pid=,ppid= | awk -v root="$1" '{ parent[$1] = $2 }
        END { for (p in parent) for (q = parent[p]; q > 1; q = parent[q]) if (q == root) print p }'
}
