#!/usr/bin/env bash
# One solver's results in the forms that people bring: each must give the errors of the plain form.
# shellcheck disable=SC2016 # the quoted dollars are awk's and jq's
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

ln -s "$STAGGER_SOURCE/verify/tests/tables" in
tube_solver hll hll
# sod CELLS [TIME]: the rows x, rho, u and p.
sod() { ./hll "$1" 1.4 "${2:-0.2}" 0.5 1 0 1 0.125 0 0.1 0 | tail -n +2 | tr , ' '; }
for n in 50 100 200 400; do sod $n >rows-$n; done

# table HEADER EXPRESSIONS [ROWS]: awk's expressions of x, rho, u and p, for each row.
table() {
    echo "$1"
    awk -v OFMT=%.17g "{ x = \$1; rho = \$2; u = \$3; p = \$4; print $2 }" "${3:-rows-100}"
}

grade() { expect_status "$1" "$STAGGER" grade "${@:2}" --json >record.json; }
holds() { jq -e "$@" record.json >/dev/null || { jq -c '.files[] | {errors, notes}' record.json && false; }; }
says() { jq -r '.files[] | .notes[], .ignored[]' record.json | grep -F -- "$1"; }

refused() {
    expect_status 2 "$STAGGER" grade "${@:2}" 2>said
    grep -F -- "$1" said
}

table 'x rho u p' 'x, rho, u, p' >plain
"$STAGGER" grade plain --problem sod --json | jq '.files[0].errors' >plain.json

# Conversions add some roundings of 1e-16 to values near 1, against errors near 1e-2.
is_plain() {
    grade 0 "$@" --problem sod
    holds --slurpfile plain plain.json '.files | length == 1 and
        (.[0].errors as $own | $plain[0] | to_entries | all($own[.key] / .value - 1 | fabs < 1e-10))'
}

# The advice must work as it is printed.
is_plain_as_advised() {
    refused --columns "$@" --problem sod
    is_plain "$1" --columns "$(sed -n "s/.*--columns '\{0,1\}\([^']*\).*/\1/p" said)"
}

# The values were worked out apart from stagger, to three digits. Those of 0 are bounds.
the_sample_files_have_their_errors() {
    local key value within arguments
    while read -r key value within arguments; do
        eval "grade 0 in/$arguments"
        holds ".files[0].$key - $value | fabs <= $within"
    done <<'END'
errors.rho 3.65e-2 5e-5 beside-exact.csv --problem sod --points
errors.u 9.24e-2 5e-5 beside-exact.csv --problem sod --points
errors.rho 7.3e-3 5e-5 state-vector-64.csv --problem sod --columns x,rho,rhou,E
errors.u 5.43e-2 5e-5 node-velocity.vtk --problem sod
cells 80 0 exterior-cells.vtu --problem sod
errors_max.rho 6.83e-5 5e-8 dg-lobatto.csv --problem entropy-wave --points
h 0.005 1e-12 own-points.vtu --problem sod
errors_max.u 0 1e-5 vortex-0-10.csv --problem vortex --points
errors.rho 7.3e-3 5e-5 ghosts-64.csv --problem sod
errors.rho 0 1e-4 hollow-centre.csv --problem noh --geometry spherical --points
errors.rho 0 1e-3 axisymmetric.csv --problem noh --geometry spherical --points
errors.rho 2.01e-2 5e-5 count-and-time.blk --problem sod
errors.p 1.87e-2 5e-5 apart-*.dat --problem sod
errors.rho 4.26e-2 5e-5 p-T-u.csv --left 1.2,0,1e5 --right 0.15,0,1e4 --time 6e-4 --gas-constant 287
errors.rho 0 1e-6 row-names.txt --problem sod --points
END
    grade 0 in/temperature-t.dat --problem sod
    holds '.files[0].notes == []'
    grade 0 in/sedov-both-sides.csv --problem sedov
    says 'with --energy 0.5'
    grade 1 in/blown-up.dat --problem sod --columns x,rho,u,p
    holds '.checks[] | select(.name == "file1-not-finite-u").value == 18'
    refused 'several snapshots' in/frames.dat --problem sod --columns rho,u,p
}

a_column_that_is_marked_as_exact_is_never_graded() {
    local mark
    for mark in 'F (exact)' 'F [Analytic]' F_ref refF exactF 'Exact F' F_true F_ex 'F (error)'; do
        table "x,${mark/F/Rho},${mark/F/U},${mark/F/P},rho_num,u (computed),p" \
            'x "," 1 "," 0 "," 1 "," rho "," u "," p' >marked
        is_plain marked
        says "${mark/F/Rho}"
        refused "not the solver's" marked --problem sod --columns x,rho,u,p
        cut -d , -f 1-4 marked >alone
        refused "not the solver's" alone --problem sod
    done
}

a_copy_of_the_exact_solution_is_found_under_any_name() {
    "$STAGGER" exact --problem sod --at "$(cut -d ' ' -f 1 rows-100 | paste -sd ,)" | grep -v '#' |
        paste rows-100 - >rows-both
    for header in 'x rho_h u_h p_h rho u p' 'x d vel pr rho(Toro) u(Toro) p(Toro)' 'x rhoN uN pN rhoE uE pE' ''; do
        table "$header" 'x, rho, u, p, $6, $7, $8' rows-both >both
        is_plain_as_advised both
    done
    table 'x rho u p mach entropy' 'x, $6, $7, $8, u / sqrt(1.4 * p / rho), p / rho ^ 1.4' rows-both >sharp
    grade 0 sharp --problem sod --points
    tube_solver hancock hancock
    ./hancock 3200 1.4 0.2 0.5 1 0 1 0.125 0 0.1 0 | tail -n +2 | tr , ' ' >rows-fine
    table 'x rho u p total' 'x, rho, u, p, p + rho * u * u / 2' rows-fine >fine
    grade 0 fine --problem sod
}

names_that_do_not_fit_the_flow_get_the_columns_that_do() {
    local conserved='rho, rho * u, p / 0.4 + rho * u * u / 2'
    table 'x U1 U2 U3' "x, $conserved" >numbered
    is_plain_as_advised numbered
    table 'x q1 q2 q3' "x, $conserved" >unknown
    is_plain_as_advised unknown
    table 'x rho m E' "x, $conserved" >lettered
    is_plain_as_advised lettered
    table '' 'NR, x, p, rho, u' >bare
    is_plain_as_advised bare
    table 'x rho u p' 'x, p, u, rho' >swapped
    is_plain_as_advised swapped
    table 'x rho u p' 'x, rho, rho * u, p' >momentum
    is_plain_as_advised momentum
    table 'x rho u p' 'x, rho, u, p / 0.4 / rho' >energy
    is_plain_as_advised energy
    is_plain_as_advised plain --columns x,rho,p,u
    # Values that are no other field are the solver's fault.
    for n in 100 200 400; do table 'x rho u p' 'x, rho, 0.5 * u, p' rows-$n >slow-$n; done
    grade 1 slow-* --problem sod
    holds '.verdict == "fail"'
    table 'x rho u p' 'x, rho, u, 1e5 * p' >pascals
    grade 0 pascals --problem sod
    says 'check its units'
    table 'x rho u p' '1 - x, rho, -u, p' >mirrored
    grade 0 mirrored --problem sod
    says '--left 0.125,0,0.1 --right 1,0,1'
}

# With w = 1 / rho - b: R T = (p + p_inf) w, and c^2 = gamma R T / (rho w)^2.
any_two_of_rho_p_e_c_and_t_give_the_rest() {
    local gas pair header values
    for gas in '1.4 0 0' '3 0.5 0.2'; do
        read -r gamma p_inf b <<<"$gas"
        local options=(--problem sod --gamma "$gamma" --p-inf "$p_inf" --covolume "$b" --time 0.1)
        "$STAGGER" exact "${options[@]}" --points 50 --json | jq -r '[.x, .rho, .u, .p] | transpose[] | @tsv' >rows-exact
        local RT="(p + $p_inf) * (1 / rho - $b)"
        local -A formula=([rho]=rho [p]=p [T]="$RT / 287" [c]="sqrt($gamma * $RT) / (1 - $b * rho)"
            [e]="(p + $gamma * $p_inf) * (1 / rho - $b) / ($gamma - 1)")
        for pair in {rho,p}' '{e,c,T}; do
            header="x u $pair" values="x, u, ${formula[${pair% *}]}, ${formula[${pair#* }]}"
            table "$header" "$values" rows-exact >pair
            grade 0 pair "${options[@]}" --points --gas-constant 287
            holds '.files[0].errors | length == 4 and all(. < 1e-13)' # round-off in values under 10
        done
    done
    grade 0 pair "${options[@]}" --points
    says --gas-constant
    table 'x rho u p T' 'x, rho, u, p, p / rho / 300' >warm
    is_plain warm --gas-constant 287
    says 'T does not agree'
    table 'x p u ste' 'x, p, u, p / 0.4 / rho + u * u / 2' >total
    is_plain total
    table 'x rho c' 'x, rho, (x < 0.7)' >colour
    grade 0 colour --problem sod
    holds '.files[0].errors | keys == ["rho"]'
}

files_of_one_field_each_are_one_level() {
    for n in 100 200 400; do
        for field in rho u p; do table "x $field" "x, $field" "rows-$n" >"part-$field-$n"; done
        table 'x rho u p' 'x, rho, u, p' rows-$n >whole-$n
    done
    is_plain part-*-100
    table '' 'x, p, rho' >line_p_rho.xy
    table '' 'x, u, 0, 0' >line_U.xy
    is_plain line_*.xy
    grade 0 whole-* --problem sod
    jq .orders record.json >orders.json
    grade 0 part-* --problem sod --time 0.2,0.2,0.2
    holds --slurpfile whole orders.json '.orders == $whole[0]'
    refused 'share no field' part-rho-100 part-u-200 --problem sod
    refused 'share no field' part-rho-100 part-u-100 --problem sod --time 0.2,0.19
    table 'pos u' '1 - x, u' >reversed.mat
    refused 'share no field' part-rho-100 reversed.mat --problem sod
}

missing_rows_are_said_and_not_graded() {
    sed 27,51d plain >holed
    refused '25 of the 100 rows' holed --problem sod
    awk 'NR % 4 != 3' plain >thinned
    refused '25 of the 100 rows' thinned --problem sod
    head -n 76 plain >short
    refused 'about 25% of it are missing' short --problem sod
    awk 'NR == 1 { print "y", $0 } NR > 1 { for (j = 0; j < 4; j++) if (NR < 52 || j < 2) print j, $0 }' plain >a-strip
    refused '100 of the 400 rows' a-strip --problem sod
    sed '1a 100' short >counted
    refused 'counts 100 rows, but there are 75' counted --problem sod
    awk 'NR == 1 || ($1 < 0.3 || $1 > 0.55) { $1 = NR > 1 ? $1 ^ 1.1 : $1; print }' plain >uneven
    refused 'no rows lie between' uneven --problem sod --points --x0 0.5
    awk 'NR == 1 || $1 < 0.3 || $1 > 0.7 { $1 = NR > 1 ? $1 ^ 1.1 : $1; print }' plain >emptied
    grade 0 emptied --problem vacuum --points --x0 0.5
    # Cells of two sizes are no even grid with holes.
    { echo 'x rho u p' && head -n 25 rows-50 && tail -n 100 rows-200; } >refined
    grade 0 refined --problem sod
    sed 's/$/ 7/; 1d' plain >wider
    is_plain wider --columns x,rho,u,p
    says 'column 5'
}

ghost_cells_are_left_out_whatever_they_hold() {
    { cat plain && for x in -0.025 -0.015 -0.005 1.005 1.015 1.025; do echo "$x 0 nan -1"; done; } >ghosts
    is_plain ghosts
    says '6 rows lie outside'
    is_plain ghosts --x0 0.5
    # On a range of the file's own, only several levels show them.
    for n in 100 200 400; do
        { table 'x rho u p' 'x - 0.5, rho, u, p' rows-$n &&
            awk -v n=$n 'BEGIN { for (x = 0.5; x < 2; x++) print 0.5 + x / n, 0, 0, 0 "\n" (-0.5 - x / n), 0, 0, 0 }'; } >centred-$n
    done
    grade 0 centred-* --problem sod --x0 0
    holds '[.files[].cells] == [100, 200, 400]'
    table 'x rho u p' 'x - 0.0125, rho, u, p' >shifted
    refused 'domain of sod' shifted --problem sod
}

each_file_may_have_its_own_time() {
    local times=(0.212 0.206 0.201) cells=(100 200 400)
    for i in 0 1 2; do
        { echo 'x rho u p' && sod "${cells[i]}" "${times[i]}"; } >"late-$i"
        sed "1i # time = ${times[i]}" "late-$i" >"stated-$i"
    done
    grade 0 late-2 --problem sod --time 0.201
    jq '.files[0].errors' record.json >finest.json
    for files in 'stated-?' 'late-? --time 0.212,0.206,0.201'; do
        eval "grade 0 $files --problem sod"
        holds --slurpfile own finest.json '.files[2].errors == $own[0] and .files[0].time == 0.212'
    done
    grade 1 stated-? --problem sod --time 0.18
    says 'but it is graded at t = 0.18'
    # Its waves are 5% too slow, so it has at t = 0.21 what is right at 0.2.
    for n in 100 200 400; do { echo '# t = 0.21' && table 'x rho u p' 'x, rho, u, p' rows-$n; } >lagging-$n; done
    grade 1 lagging-* --problem sod
    refused 'for each of the 3 files' late-? --problem sod --time 0.2,0.2
    refused 'too far apart' late-? --problem sod --time 0.3,0.2,0.2
    { echo '# t = 0.01' && echo 'x rho u p' && sod 100 0.01; } >early
    grade 0 early --problem sod
    holds '.files[0].time == 0.2'
    "$STAGGER" run --problem reflection --time 0.1 --vtk unreflected.vtu >/dev/null
    grade 0 unreflected.vtu --problem reflection
    holds '.files[0].time == 0.6'
    sed '1i # max time = 0.3' plain >limit
    is_plain limit
    { table 't x rho u p' '0, x, 1, 0, 1' && table '' '0.2, x, rho, u, p' && table '' '0.4, x, 1, 0, 1'; } >frames
    is_plain frames
    says '200 at other times'
    { echo '# t = 0' && table 'x rho u p' 'x, 1, 0, 1' && echo '# t = 0.2' && cat rows-100; } >blocks
    is_plain blocks
    for title in 'simulation_time = 0.201' 't_final: 0.201' 'time (s) = 0.201' '"time": 0.201'; do
        sed "1i # $title" late-2 >titled
        grade 0 titled --problem sod
        holds '.files[0].time == 0.201'
    done
    for counts in '400 0.201' '0.201\n400' '400 1 1 0.201'; do
        sed "1a $counts" late-2 >counted
        grade 0 counted --problem sod
        holds '.files[0] | .time == 0.201 and .cells == 400'
    done
    { cat plain && cat rows-100; } >twice
    refused 'several snapshots' twice --problem sod --points
}

# wave LOW LENGTH ORIGIN OFFSET ROWS: 32 points a period, of which the first lies OFFSET steps in.
wave() {
    awk -v low="$1" -v L="$2" -v origin="$3" -v offset="$4" -v rows="$5" 'BEGIN {
        print "x rho"
        for (i = 0; i < rows; i++) {
            x = low + (i + offset) * L / 32
            printf "%.17g %.17g\n", x, 1 + 0.2 * sin(8 * atan2(1, 1) * (x - 0.3 - origin) / L)
        } }' >wave
}

a_wave_has_one_period_across_the_files_box() {
    local box form
    for box in '0 2 0' '-1 2 -1' '0 6.283185307179586 0' '0 0.5 0' '0 0.75 0' '-7.5 15 -7.5'; do
        for form in '0.5 32' '0 33' '0 32' '1 32'; do
            # shellcheck disable=SC2086 # lists of numbers
            wave $box $form
            grade 0 wave --problem entropy-wave --points --time 0.3
            holds '.files[0].errors_max.rho < 1e-14'
            says 'its own box'
        done
    done
    wave -1 2 0 0.5 32
    grade 0 wave --problem entropy-wave --points --time 0.3 --set origin=0
    holds '.files[0].errors_max.rho < 1e-14'
    # 1 + 0.2 sin(pi x), unmoved, is what the wave from x = -1 has become at t = 1. One that moved has errors.
    for n in 16 32 64; do
        for error in 0 1; do
            awk -v n=$n -v error=$error 'BEGIN { print "x rho u p"
                for (x = 1 / n - 1; x < 1; x += 2 / n)
                    printf "%.17g %.17g 1 1\n", x, 1 + 0.2 * (1 - error / n / n) * sin(4 * atan2(1, 1) * x) }' >"sine-$error-$n"
        done
    done
    grade 1 sine-0-* --problem entropy-wave --points
    grade 0 sine-1-* --problem entropy-wave --points
    wave 0 1 0 0.5 24
    refused 'about 25% of it are missing' wave --problem entropy-wave --points --time 0.3
}

# Noh's flow in a sphere, with the density off by 1 in the cells nearest to the axis.
rings_are_weighted_by_their_radius() {
    awk 'BEGIN { print "r z rho ur uz"
        for (i = 0.5; i < 10; i++) for (j = 0.5; j < 10; j++) {
            r = i / 10; z = j / 10; s = sqrt(r * r + z * z)
            printf "%g %g %.17g %.17g %.17g\n", r, z, (s < 0.2 ? 64 : (1 + 0.6 / s) ^ 2) + (i < 1),
                (s > 0.2) * -r / s, (s > 0.2) * -z / s } }' >rings
    grade 0 rings --problem noh --geometry spherical --points
    # Those cells have a tenth of the radius, and so a hundredth of the volume.
    holds '.files[0].errors | (.rho - 0.01 | fabs) < 1e-12 and .u < 1e-12'
    sed '1s/.*/x z rho u w/' rings >named
    grade 0 named --problem noh --geometry spherical --points
    holds '.files[0].errors.u < 1e-12'
    printf 'r rho\n0.55 1\n0.65 1\n' >outside
    refused 'halfway to its shock' outside --problem noh --geometry spherical
}

check the_sample_files_have_their_errors
check a_column_that_is_marked_as_exact_is_never_graded
check a_copy_of_the_exact_solution_is_found_under_any_name
check names_that_do_not_fit_the_flow_get_the_columns_that_do
check any_two_of_rho_p_e_c_and_t_give_the_rest
check files_of_one_field_each_are_one_level
check missing_rows_are_said_and_not_graded
check ghost_cells_are_left_out_whatever_they_hold
check each_file_may_have_its_own_time
check a_wave_has_one_period_across_the_files_box
check rings_are_weighted_by_their_radius
