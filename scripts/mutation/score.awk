# Prints the score of `make mutants`, and writes each mutant's verdict to the file `table`.
# It reads the verdicts, the manual (which explains the survivors), then the chosen mutants.

BEGIN {
    OFS = "\t"
    rules = split("operator sign constant dropped level side", rule, " ")
    classes = split("uncompiled crashed loud same rounding quiet", class, " ")
    label["uncompiled"] = "do not compile"
    label["crashed"] = "crash or hang"
    label["loud"] = "break down"
    label["same"] = "change no result"
    label["rounding"] = "change only rounding"
    label["quiet"] = "change results quietly"
    print "name", "file", "line", "function", "rule", "class", "caught by", "mutant" >table
}

function complain(message) {
    complaints = complaints "mutants: " message "\n"
}

function count(row) {
    total[row]++
    by_rule[row, $5]++
}

function show(row, title, last,    r) {
    printf "%-26s", title
    for (r = 1; r <= rules; r++)
        printf "%9s", row == "" ? rule[r] : by_rule[row, rule[r]] + 0
    printf "%7s%s\n", row == "" ? "all" : total[row] + 0, last == "" ? "" : sprintf("%7s", last)
}

function score(row, title, target,    percent) {
    percent = 100 * total[row] / total["quiet"]
    printf "%s: %d of %d quiet faults, %.1f%%\n", title, total[row], total["quiet"], percent
    if (whole && percent < target)
        complain(title " must catch " target "%")
}

function count_quiet(caught,    name, names, i, explained) {
    names = split(caught, name, " ")
    for (i = 1; i <= names; i++) {
        if (!total["check " name[i]])
            check[++checks] = name[i]
        count("check " name[i])
        alone[name[i]] += names == 1
    }
    if (failed[$1] != "")
        count("identities")
    if (names > 0)
        return count("together")
    count("survivors")
    explained = index(manual, "`" $8 "`")
    survivors = survivors sprintf("  %s:%d: %s: %s%s\n", $2, $3, $4, $8, explained ? "" : "  (new)")
    if (!explained)
        complain($2 ":" $3 ": docs/mutants.md does not explain this survivor")
}

FILENAME == "-" && $1 == "identities" { class_of[$2] = $3; failed[$2] = $4; next }
FILENAME == "-" { failed_later[$2] = $3; tried_later[$2] = 1; next }
FILENAME ~ /[.]md$/ { gsub(/\\[|]/, "|"); manual = manual $0; next }

!($1 in class_of) || (class_of[$1] == "quiet" && failed[$1] == "" && !tried_later[$1]) {
    complain($1 " has no verdict: run again to resume")
    next
}

$5 == "control" {
    if (class_of[$1] !~ /^(same|rounding)$/ || failed[$1] failed_later[$1] != "")
        complain($2 " fails with no fault in it: " class_of[$1] " " failed[$1] failed_later[$1])
    next
}

{
    count("all")
    count(class_of[$1])
    noticed += class_of[$1] ~ /^(same|rounding)$/ && failed[$1] != ""
    if (class_of[$1] == "quiet")
        count_quiet(failed[$1] failed_later[$1])
    print $1, $2, $3, $4, $5, class_of[$1], failed[$1] failed_later[$1], $8 >table
}

END {
    show("", "mutants that")
    for (c = 1; c <= classes; c++)
        show(class[c], "  " label[class[c]])
    show("all", "  all")
    printf "Of those that change no result or only rounding, %d fail a check all the same.\n\n", noticed
    show("", "quiet faults caught by", "alone")
    for (shown = 0; shown < checks; shown++) {
        most = ""
        for (c = 1; c <= checks; c++)
            if (!done[check[c]] && (most == "" || total["check " check[c]] > total["check " most]))
                most = check[c]
        done[most] = 1
        show("check " most, "  " most, alone[most] "")
    }
    show("survivors", "  none")
    print "golden, conformance, convergence and claims see only what all before them missed.\n"
    if (survivors != "")
        print "survivors:\n" survivors
    if (total["quiet"] > 0) {
        score("identities", "identities alone", 90)
        score("together", "all the checks", 98)
    } else {
        complain("no mutant changed results quietly, so there is no score")
    }
    print "Every mutant's verdict is in " table
    fflush()
    printf "%s", complaints >"/dev/stderr"
    exit complaints != ""
}
