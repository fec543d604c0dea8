# Counts the trials of scripts/calibrate, given its list of mutants and then their lines. It prints
# each wrong verdict and the rates, and exits with 1 if a rate misses its target.

FNR == NR {
    mutation[$1] = $8
    next
}

function count(row, verdict) {
    if (!trials[row]++)
        rows[++row_count] = row
    verdicts[row, verdict]++
}

# Roe's flux does not keep p > 0 in a strong expansion. To fail such a run is no wrong verdict.
$1 ~ /^(usual levels|with a budget)$/ && $2 == "roe" && $5 == "completed " {
    count("broke down" SUBSEP $2, $3)
    next
}

{
    mutant = $1 ~ /^limit /
    right = $1 ~ /^(usual levels|with a budget)$/ || $2 == "right"
    count(mutant ? "mutants" SUBSEP $1 : $1 SUBSEP $2, $3)
    if ($1 == "limit wrong")
        count($1 SUBSEP $4, $3)
    if ($1 == "usual levels")
        count("right solvers" SUBSEP $4, $3)
    missed = right ? $3 == "fail" || ($3 != "pass" && $1 != "usual levels") : $3 == "pass"
    if (missed && $1 !~ /^limit (right|none)|no strong shock/)
        print $1 ", " $2 ": " $3 " on " $4 ". " $5 (mutant ? mutation[$2] : "") "\n    " $6
}

# No right solver may fail, and 99% must pass once levels are added. No solver that loses energy may
# pass, and 1% of the other wrong ones.
function meets_target(judge, solver, all, passed, failed) {
    if (judge ~ /^(usual levels|right solvers)$/)
        return failed == 0
    if (judge == "with a budget" || solver == "right")
        return failed == 0 && passed >= 0.99 * all
    if (judge ~ /^limit|no strong shock|broke down/ || solver ~ /^limit (right|none)/)
        return 1
    return passed <= (solver ~ /source|leak/ ? 0 : all / 100)
}

END {
    format = "%-24s %-16s %7s %7s %13s %7s%s\n"
    printf "\n" format, "", "", "trials", "pass", "inconclusive", "fail", ""
    fflush()
    for (i = 1; i <= row_count; i++) {
        row = rows[i]
        split(row, name, SUBSEP)
        met = meets_target(name[1], name[2], trials[row], verdicts[row, "pass"], verdicts[row, "fail"] + 0)
        status = status || !met
        printf format, name[1], name[2], trials[row], verdicts[row, "pass"] + 0,
               verdicts[row, "inconclusive"] + 0, verdicts[row, "fail"] + 0, (met ? "" : "  MISSED") | "sort -V"
    }
    close("sort -V")
    exit status || row_count == 0
}
