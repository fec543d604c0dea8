#!/usr/bin/env bash
# The three norms of an error, and the order between two levels wherever it is shown.
# shellcheck disable=SC2016 # the single quotes hold jq's variables
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

# holds FILTER FILE...: the filter is true of the list of the files' values.
holds() {
    jq -se 'def near($want; $tolerance): (. - $want | fabs) <= $tolerance;
        def fields: "rho", "u", "p", "e";
        def check($name): first(.checks[] | select(.name == $name)) // {};
        # From a converge record: by level after the first, the four orders of the errors at $key.
        def orders($key): .case.dimension as $d | .levels | [range(1; length) as $i | .[$i - 1:$i + 1]
            | [fields as $f | (.[0][$key][$f] / .[1][$key][$f] | log)
                / (map(pow(.measure / .cells; 1 / $d)) | .[0] / .[1] | log)]];
        def agrees($want; $tolerance): [flatten, ($want | flatten)] | (.[0] | length) > 0
            and (transpose | all(.[1] as $value | .[0] | near($value; $tolerance)));
        '"$1" "${@:2}"
}

# The wave is rho = 1 + 0.2 sin 2 pi (x - t) with u = p = 1, so its cell means are known in closed
# form. The cells are uneven, so that wrong weights would show. The means lose a digit or two
# to a difference of cosines, and the errors are 1e-5 or more, so they keep nine digits.
norms_are_those_of_the_saved_state() {
    "$STAGGER" run --problem entropy-wave --mesh perturbed --cells 24 --save state.json --json >run.json
    holds '.[0] as $run | .[1] as $s | (8 * (1 | atan)) as $k
        | def norms: (map(.volume) | add) as $volume | map(.error |= fabs)
            | [(map(.volume * .error) | add / $volume),
               (map(.volume * .error * .error) | add / $volume | sqrt), (map(.error) | max)];
        def matches($f): norms as $want | [$run | .errors, .errors_l2, .errors_max | .[$f]]
            | agrees($want; 1e-9 * $want[0]);
        [$s.cells | keys[] as $i | [$s.vertices[.[$i][]][0]] | sort as [$a, $b]
            | {volume: ($b - $a), ends: $s.cells[$i], rho: $s.rho[$i], p: (0.4 * $s.rho[$i] * $s.e[$i]),
               mean: (1 + 0.2 * (($k * ($a - $s.time) | cos) - ($k * ($b - $s.time) | cos)) / ($k * ($b - $a)))}]
        | (map(.error = .rho - .mean) | matches("rho")) and (map(.error = .p - 1) | matches("p"))
            and (map(.volume) | max > 1.2 * min)' run.json state.json
}

# The exact u is 1, and the errors are about 1e-4, so they keep twelve digits. A face's dual cell is
# half of each of its cells, and the two ends of the box are one face.
norms_of_the_velocity_are_over_dual_cells() {
    "$STAGGER" run --problem entropy-wave --mesh perturbed --cells 24 --save state.json --json >run.json
    holds '.[0] as $run | .[1] as $s
        | def end_of_period: $s.vertices[.][0] | . - floor;
        ([$s.faces, $s.u] | transpose | map({key: (.[0][0] | end_of_period | tostring), value: .[1][0]})
            | from_entries) as $u
        | [$s.cells[] | ($s.vertices[.[1]][0] - $s.vertices[.[0]][0] | fabs / 2) as $half
            | .[] | {$half, error: ($u[end_of_period | tostring] - 1 | fabs)}]
        | [(map(.half * .error) | add), (map(.half * .error * .error) | add | sqrt), (map(.error) | max)]
        | .[0] > 1e-6 and agrees([$run | .errors, .errors_l2, .errors_max | .u]; 1e-9 * .[0])' \
        run.json state.json
}

# The file holds every digit, and both find the means of a tube to round-off. The velocity is left
# out: `run` measures it on faces, and the file holds its means by cell.
grade_gives_the_same_norms_on_the_same_cells() {
    local grid
    for grid in 40:segment 16x4:quad 16x4:triangle 8x2x2:hexahedron; do
        "$STAGGER" run --problem sod --mesh perturbed --cells "${grid%:*}" --shape "${grid#*:}" \
            --vtk fields.vtu --json >run.json
        "$STAGGER" grade fields.vtu --problem sod --json >grade.json
        holds '[.[0], .[1].files[0] | [.errors, .errors_l2, .errors_max | .rho, .p, .e]]
            | .[1] as $graded | .[0] | agrees($graded; 1e-10)' run.json grade.json
    done
}

# The largest diameter of these meshes does not halve, so orders that took it for h would differ.
study=(converge --problem sod --mesh perturbed --cells 16x2 --strip)

# Each side takes two logarithms of numbers that are right to an epsilon or two.
the_record_and_the_judge_have_the_orders_of_the_mean_cell_size() {
    "$STAGGER" "${study[@]}" --json >study.json
    holds '.[0] | .levels[-2].h / .levels[-1].h - 2 | fabs > 0.01' study.json
    holds '.[0] | . as $study | all("", "_l2", "_max"; . as $norm | $study | orders("errors" + $norm) as $want
        | ([.levels[1:][] | [.["local_orders" + $norm][fields]]] | agrees($want; 1e-12))
            and ([.["orders" + $norm][fields].last] | agrees($want[-1]; 1e-12)))' study.json
    holds '.[0] | orders("errors")[-1] as $want
        | [check("order-\(fields)-last").value] | agrees($want; 1e-12)' study.json
}

# The terminal and LaTeX show two decimals, so they are within half of the last. The CSV has them all.
every_table_shows_those_orders() {
    local norm key
    for norm in l1: l2:_l2 max:_max; do
        key=errors${norm#*:} norm=${norm%:*}
        echo "tube: ${study[*]} --norm $norm" >"$norm.study"
        "$STAGGER" report --study "$norm.study" --out "$norm" --jobs 1
        "$STAGGER" "${study[@]}" --norm "$norm" >terminal.txt
        awk '$1 ~ /^[0-9]+$/ && NF == 11 { print "[" $5 "," $7 "," $9 "," $11 "]" }' terminal.txt >terminal
        awk -F , 'NR > 2 { print "[" $4 "," $6 "," $8 "," $10 "]" }' "$norm"/tables/case-*.csv >csv
        tr -d '$\\ ' <"$(echo "$norm"/tables/case-*.tex)" |
            awk -F '&' '$4 ~ /^-?[0-9]/ { print "[" $4 "," $6 "," $8 "," $10 "]" }' >latex
        holds ".[0] as \$study | .[1:] | agrees(\$study | orders(\"$key\"); 1e-12)" "$norm"/records/tube-*.json csv
        holds ".[0] as \$study | .[1:] | agrees(\$study | orders(\"$key\") | [., .]; 0.00501)" \
            "$norm"/records/tube-*.json terminal latex
        # Four digits are shown.
        awk '$1 ~ /^[0-9]+$/ && NF >= 7 { print $4 }' terminal.txt >errors
        holds "[[.[0].levels[].$key.rho], .[1:]] | transpose | all(.[1] / .[0] | near(1; 5e-4))" \
            "$norm"/records/tube-*.json errors
    done
}

# A contact that is smeared over a width w errs by w in L1, by sqrt(w) in L2 and by half its jump in
# some cell. Upwinding gives w ~ sqrt(h), so the orders are 1/2, 1/4 and 0. The next term is of
# relative size sqrt(h), and moves them by less than 0.05 on these meshes.
a_claimed_order_is_held_in_the_chosen_norm() {
    local contact=("$STAGGER" converge --problem contact --cells 100 --json)
    "${contact[@]}" --min-order 0.4 >l1.json
    holds '.[0] | .norm == "l1" and ([.orders, .orders_l2, .orders_max | .rho.finest] |
        agrees([0.5, 0.25, 0]; 0.05))' l1.json
    "${contact[@]}" --norm l2 --min-order 0.2 >l2.json
    holds '.[0] | .norm == "l2" and check("order-rho-l2").status == "pass"' l2.json
    expect_status 1 "${contact[@]}" --norm l2 --min-order 0.4 >l2.json
    holds '.[0] | check("order-rho-l2").status == "fail"' l2.json
    expect_status 1 "${contact[@]}" --norm max --min-order 0.4 >max.json
    holds '.[0] | .verdict == "fail" and check("order-rho").status == "pass"
        and check("order-rho-max").value == .orders_max.rho.finest' max.json
    # Theory expects nothing of that norm, so only a claim can fail in it.
    "${contact[@]}" --norm max
}

grade_holds_a_claimed_order_in_the_chosen_norm() {
    local cells grade=("$STAGGER" grade contact-{100,200,400}.vtu --problem contact --min-order 0.4 --json)
    for cells in 100 200 400; do
        "$STAGGER" run --problem contact --cells $cells --vtk contact-$cells.vtu
    done
    "${grade[@]}"
    expect_status 1 "${grade[@]}" --norm max >max.json
    holds '.[0] | check("order-rho-max").status == "fail"' max.json
}

an_unknown_norm_is_refused() {
    local norm
    "$STAGGER" run --problem sod --vtk sod.vtu
    for norm in l3 L2 ''; do
        expect_status 2 "$STAGGER" converge --problem sod --norm "$norm" 2>said
        grep -F 'l1, l2 or max' said
        expect_status 2 "$STAGGER" grade sod.vtu --problem sod --norm "$norm" 2>said
        grep -F 'l1, l2 or max' said
    done
}

# A report keeps the records that bear its own command lines and fingerprints, so it is given those.
# Today's errors are the same to round-off, so the old ones are tilted to tell the two apart.
a_released_record_gets_its_orders_in_a_report() {
    local released=$STAGGER_SOURCE/verify/tests/released record
    local night=$released/site/nights/2025-01-01/records
    grep '^orders:' "$released/released.study" >old.study
    "$STAGGER" report --study old.study --out today
    record=$(basename today/records/orders-*.json)
    holds '.[0] | has("norm") or any(.levels[]; has("mean_h") or has("local_orders")) | not' "$night/$record"
    mkdir -p old/records
    jq '.build = input.build' today/records/manifest.json "$night/manifest.json" >old/records/manifest.json
    jq -c '.command = input.command | .levels[-1].errors.rho /= 2' {"$night",today/records}/"$record" \
        >"old/records/$record"
    "$STAGGER" report --study old.study --out old
    test ! -e old/records/joblog.tsv # no case ran
    awk -F , 'NR > 2 { print "[" $4 "," $6 "," $8 "," $10 "]" }' old/tables/case-*.csv >csv
    holds '.[0] as $study | .[1:] | .[-1][0] > 1.9 and agrees($study | orders("errors"); 1e-12)' \
        "old/records/$record" csv
    [[ $(cut -d , -f 2 old/tables/case-*.csv | xargs) == 'h 0.03125 0.015625 0.0078125' ]]
}

a_comparison_sees_the_largest_error() {
    echo 'wave: run --problem entropy-wave --cells 24' >wave.study
    "$STAGGER" report --study wave.study --out before --records-only
    cp -r before after
    jq '.errors_max.rho *= 10' before/records/wave-*.json | tee after/records/wave-*.json >/dev/null
    "$STAGGER" compare before after --no-reruns --json >comparison.json
    holds '.[0] | .verdict == "changed" and [.cases[0].moves[].quantity] == ["errors_max.rho"]' comparison.json
}

# Its differences are running integrals, far smaller than the rounding that a cell's value is allowed.
self_convergence_passes_in_single_precision() {
    "$STAGGER" converge --problem shu-osher --precision float
}

check a_comparison_sees_the_largest_error
check self_convergence_passes_in_single_precision
check norms_are_those_of_the_saved_state
check norms_of_the_velocity_are_over_dual_cells
check grade_gives_the_same_norms_on_the_same_cells
check the_record_and_the_judge_have_the_orders_of_the_mean_cell_size
check every_table_shows_those_orders
check a_claimed_order_is_held_in_the_chosen_norm
check grade_holds_a_claimed_order_in_the_chosen_norm
check an_unknown_norm_is_refused
check a_released_record_gets_its_orders_in_a_report
