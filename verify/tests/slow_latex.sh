#!/usr/bin/env bash
# The report's LaTeX tables compile with a real TeX, whatever their cases are called.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

# compiles FILE...: as parts of one article, with no character missing and nothing too wide or tall.
compiles() {
    {
        printf '%s\n' '\documentclass{article}\usepackage{longtable}\begin{document}'
        printf '\\input{%s}\\par\n' "$@"
        printf '%s\n' '\end{document}'
    } >article.tex
    pdflatex -no-shell-escape -interaction=batchmode -halt-on-error article.tex >/dev/null &&
        ! grep -qE 'Missing character|Overfull' article.log
}

# Each name has 32 characters in a row: of ASCII, Latin, Greek, Cyrillic, signs, Chinese and emoji.
write_study() {
    jq -nr '[[33, 127], [161, 384], [880, 1072], [8208, 8232], [8304, 8336], [8592, 8600],
        [8704, 8808], [26085, 26090], [128512, 128514]][]
        | range(.[0]; .[1]; 32) as $first | [range($first; [$first + 32, .[1]] | min)]
        | map(select(. != 58 and . != 35)) | "a \(implode): run --problem sod --cells 4"'
    cat <<'END'
[\input{missing} \end{tabular} ^^5cend %: converge --problem sod --cells 50 --levels 3
*ρ, θ₁ ≤ 2 and Latché's α: identities --problem sod --cells 8x2
END
}

every_table_compiles() {
    write_study >names.study
    "$STAGGER" report --study names.study --out names
    compiles names/tables/*.tex
    grep -q longtable names/tables/checks.tex
    # shellcheck disable=SC2016
    grep -qF '$\rho$, $\theta$$_1$ $\leq$ 2 and Latch' names/tables/meshes.tex
    expect_status 1 grep -qP '[^\x00-\x7F]' names/tables/*.tex
}

a_bare_greek_letter_does_not_compile() {
    sed 's/\$\\rho\$/ρ/' names/tables/meshes.tex >bare.tex
    expect_status 1 compiles bare.tex
}

the_tables_of_a_real_study_fit_and_a_wider_one_would_not() {
    "$STAGGER" report --study quick --out quick
    compiles quick/tables/*.tex
    sed 's/.fontsize{7}{9}.selectfont//' quick/tables/errors.tex >wide.tex
    expect_status 1 compiles wide.tex
}

check every_table_compiles
check the_tables_of_a_real_study_fit_and_a_wider_one_would_not
check a_bare_greek_letter_does_not_compile
