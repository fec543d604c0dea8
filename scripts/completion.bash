# shellcheck shell=bash
# Bash completion for stagger. It asks the command itself, so it knows every option and name.

# _stagger_names STAGGER KIND: the names in one array of `stagger list --json`.
_stagger_names() {
    "$1" list --json | grep -oE '"[a-z_]+":\[|"name":"[^"]*"' |
        sed -n "/^\"$2\":/,/\[\$/s/^\"name\":\"\(.*\)\"/\1/p"
}

_stagger_words() {
    local stagger=$1 current=$2 previous=$3 command=${COMP_WORDS[1]}
    if ((COMP_CWORD == 1)); then
        "$stagger" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\) .*/\1/p'
        echo --help --version
        return
    fi
    case $previous:$current in
    *:-*) "$stagger" "$command" --help | sed -n 's/^  \(--[a-z0-9-]*\).*/\1/p' ;;
    --mesh:* | --gas:*) _stagger_names "$stagger" "${previous#--}es" ;;
    --distort:*) _stagger_names "$stagger" distortions ;;
    --dual-values:*) _stagger_names "$stagger" dual_values ;;
    --shock-viscosity:*) _stagger_names "$stagger" shock_viscosities ;;
    --time-scheme:*) _stagger_names "$stagger" time_schemes ;;
    --problem:* | --scheme:* | --stabiliser:* | --source:* | --layout:*)
        _stagger_names "$stagger" "${previous#--}s"
        ;;
    *) if [ "$command" = claims ]; then _stagger_names "$stagger" claims; fi ;;
    esac
}

_stagger() {
    local words
    words=$(_stagger_words "${1/#\~/$HOME}" "$2" "$3" 2>/dev/null)
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}

# Where no word fits, file names are offered.
complete -o default -F _stagger stagger
