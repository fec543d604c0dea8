#!/usr/bin/env bash
# converge --solver: the example adapter, the folder that it is given, and programs that go wrong.
# shellcheck disable=SC2016 # the quoted dollars are jq's, or a solver's own
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

export TMPDIR=$PWD/scratch
mkdir scratch
cc -O2 "$STAGGER_SOURCE/scripts/adapters/hll.c" -o hll -ljansson -lm

# program NAME COMMANDS: a solver in shell, which starts in its folder and can call `hll`.
program() {
    printf '#!/bin/sh\nhll() { "%s/hll" .; }\ncd "$1"\n%s\n' "$PWD" "$2" >"$1"
    chmod +x "$1"
}

# converge STATUS OPTION...
converge() {
    expect_status "$1" "$STAGGER" converge "${@:2}" --json >record.json
}

holds() { jq -e "$@" record.json >/dev/null || { jq -c '.checks[] | select(.status != "pass")' record.json && false; }; }

failed_with() {
    holds --arg text "$1" '.verdict == "fail" and any(.checks[]; .status == "fail" and (.detail | contains($text)))'
}

# A process that was killed may linger as a zombie where nothing reaps orphans.
has_ended() {
    for _ in {1..100}; do
        grep -qs '^State:.[^Z]' "/proc/$1/status" || return 0
        sleep 0.1
    done
    return 1
}

the_example_passes_with_every_kind_of_boundary() {
    converge 0 --solver hll --problem sod --cells 100
    holds '.case.scheme == "hll" and .levels[3].cells == 800 and .orders.e.value > 0'
    converge 0 --solver ./hll --problem toro1 --cells 100 --mesh perturbed --seeds 2
    converge 0 --solver ./hll --problem entropy-wave --cells 64
    # It is a first-order scheme, and its error on a smooth wave is C h (1 + O(h)).
    holds '.orders.rho.value - 1 | fabs < 0.1'
    converge 1 --solver ./hll --problem entropy-wave --cells 64 --min-order 2
    [[ -z $(ls scratch) ]]
}

a_problem_without_an_exact_solution_is_judged_too() {
    converge 0 --solver ./hll --problem shu-osher --time 0.1 --cells 200
}

the_example_takes_a_forcing_and_a_far_field_of_formulas() {
    local problem
    for problem in manufactured manufactured-walls kidder; do
        converge 0 --solver ./hll --problem $problem --cells 100 --min-order 0.9
    done
    converge 0 --solver ./hll --problem manufactured --cells 50 --refine time
    program unforced 'jq ".formulas = false" case.json >new && mv new case.json && hll'
    converge 1 --solver ./unforced --problem manufactured --cells 100
}

# Of rho u; of rho u^2 and p; of E u and p u.
a_slip_in_any_flux_term_fails() {
    local slip
    for slip in 's/= {\(q[lr]\[1\]\),/= {0.95 * \1,/' 's/, \(q[lr]\[1\] \* \)/, 0.95 * \1/' \
        's/\.u + \([lr]\.p\),/.u + 0.95 * \1,/' 's/(\(q[lr]\[2\] + \)/(0.95 * \1/' \
        's/\[2\] + \([lr]\.p\))/[2] + 0.95 * \1)/'; do
        sed "$slip" "$STAGGER_SOURCE/scripts/adapters/hll.c" | cc -O2 -x c - -o slipped -ljansson -lm
        converge 1 --solver ./slipped --problem manufactured --cells 100
        holds '.verdict == "fail" and all(.levels[]; .passed)'
    done
}

wrong_solvers_fail() {
    program wrong-gamma 'jq ".gamma = 1.42" case.json >new && mv new case.json && hll'
    program idle 'cp initial.csv result.csv'
    for solver in wrong-gamma idle; do
        converge 1 --solver "./$solver" --problem sod --cells 100
        holds '.verdict == "fail" and all(.levels[]; .passed)'
    done
    program negative 'hll; sed -i "3s/,/,-/" result.csv'
    converge 1 --solver ./negative --problem sod
    failed_with result.csv:3
    program too-fine "'$STAGGER' run --problem sod --cells 400 --vtk result.vtu"
    converge 1 --solver ./too-fine --problem sod --cells 100
    failed_with 'the result has 400 values, and the mesh 100 cells'
    program half 'hll; sed -i 51,\$d result.csv'
    converge 1 --solver ./half --problem sod --cells 100
    failed_with 'cannot be graded'
}

# spoiled NAME AWK: hll, with that action on each row of x, rho, u and p.
spoiled() {
    program "$1" "hll; awk -F , -v OFS=, -v CONVFMT=%.17g 'NR > 1 { $2 } 1' result.csv >new && mv new result.csv"
}

fails_only() { holds --arg name "$1" '[.checks[] | select(.status == "fail").name] == [$name]'; }

# Each of these faults has order 1 in L1, or lies in a field whose order is not judged.
a_fault_in_one_cell_is_no_pass() {
    spoiled ghost 'if (NR == 2) $4 *= 1.05'
    converge 1 --solver ./ghost --problem sod --cells 100
    fails_only undisturbed
    spoiled reversed '$3 = -$3'
    converge 1 --solver ./reversed --problem vacuum --cells 100
    failed_with 'gas that no wave has reached'
    spoiled spike 'if ($1 > 0.3 && !done++) $2 *= 10'
    converge 1 --solver ./spike --problem sod --cells 100
    fails_only largest-rho
    spoiled peak 'if ($1 > 0.6 && !done++) $4 *= 10'
    converge 1 --solver ./peak --problem sod --cells 100
    fails_only largest-p
    # This error falls as h^0.1: too slowly for a pass, yet it has not stalled.
    spoiled fading 'if (NR == 2) $4 *= 1 + 0.1 * $1 ^ 0.1'
    converge 1 --solver ./fading --problem sod --cells 100
    fails_only undisturbed
    holds '.verdict == "inconclusive"'
    spoiled dent 'if (NR == 2) $2 *= 1.1'
    converge 1 --solver ./dent --problem entropy-wave --cells 64
    fails_only largest-rho
}

energy_is_counted_behind_any_jump() {
    spoiled leak '$4 *= 0.997'
    for problem in sedov reflection woodward-colella shu-osher; do
        "$STAGGER" converge --solver ./hll --problem $problem --cells 100 --json >record.json || true
        holds '[.checks[] | select(.name == ("total-mass", "total-energy", "pins-energy")).status] == ["pass", "pass", "pass"]'
        converge 1 --solver ./leak --problem $problem --cells 100
        holds '.verdict == "fail" and any(.checks[]; .name == "total-energy" and .status == "fail")'
    done
}

a_solver_must_use_the_mesh() {
    program even "'$STAGGER' run --problem sod --cells \$(jq .cells case.json) --vtk result.vtu"
    converge 1 --solver ./even --problem sod --cells 100 --mesh perturbed
    failed_with 'even cells, and not on those of mesh.msh'
    program even-table 'hll; awk -F , -v OFS=, -v n="$(jq .cells case.json)" "NR > 1 { \$1 = (NR - 1.5) / n } 1" result.csv >new && mv new result.csv'
    converge 1 --solver ./even-table --problem sod --cells 100 --mesh perturbed
    failed_with 'even cells, and not on those of mesh.msh'
}

# entropy-wave ends half a wave on, so rho is 2 less its start. The error that is added has order 5.
a_solver_may_hold_means_or_points() {
    local fifth=(--problem entropy-wave --cells 20 --min-order 4.5)
    local write='awk -F , -v OFS=, -v CONVFMT=%.17g -v n="$(jq .cells case.json)"'
    local error='(2 / n) ^ 5 * sin(8 * atan2(1, 1) * $1)'
    program shifted "$write 'NR > 1 { \$2 = 2 - \$2 + $error } 1' initial.csv >result.csv"
    converge 0 --solver ./shifted "${fifth[@]}"
    holds '(.orders.rho.value - 5 | fabs) < 0.01 and (.orders.e.last - 2 | fabs) < 0.1'
    converge 0 --solver ./shifted "${fifth[@]}" --points
    holds '(.orders.rho.value - 5 | fabs) < 0.01 and .levels[0].reference == "point values"'
    program sampled "$write 'NR > 1 { \$2 = 1 - 0.2 * sin(8 * atan2(1, 1) * \$1) + $error } 1' initial.csv >result.csv"
    converge 0 --solver ./sampled "${fifth[@]}" --points
    expect_status 1 "$STAGGER" converge --solver ./sampled "${fifth[@]}" >said
    grep '^Note: .* see --points' said
    # On 1,280 cells the error is at round-off, which must not excuse a false claim.
    converge 0 --solver ./shifted "${fifth[@]}" --levels 7
    converge 1 --solver ./shifted --problem entropy-wave --cells 20 --levels 7 --min-order 8
    # An e that the solver wrote is judged.
    program with-e "$write '{ \$2 = NR > 1 ? 2 - \$2 + $error : \$2; \$5 = NR > 1 ? 2.5 / \$2 : \"e\" } 1' initial.csv >result.csv"
    converge 1 --solver ./with-e "${fifth[@]}"
    holds '[.checks[] | select(.status == "fail").name] == ["order-e", "order-e-last"]'
    expect_status 2 "$STAGGER" converge --problem sod --points
}

a_result_may_lie_on_nodes_or_on_moved_cells() {
    local solver sod='1.4 0.2 0.5 1 0 1 0.125 0 0.1 0 >result.csv'
    for solver in nodal lagrange; do
        tube_solver $solver $solver.bin
        program $solver "'$PWD/$solver.bin' \$(jq .cells case.json) $sod"
        converge 0 --solver ./$solver --problem sod --cells 100
    done
    converge 0 --solver ./nodal --problem sod --cells 100 --points
    # A contact that is carried along with all its cells.
    spoiled carried '$1 += 0.2; $2 = $1 < 0.7 ? 1 : 0.5'
    converge 0 --solver ./carried --problem contact --cells 100
    program finer "'$PWD/nodal.bin' \$(jq '.cells * 2' case.json) $sod"
    converge 1 --solver ./finer --problem sod --cells 100 --points
    fails_only result-cells
}

# Our own scheme, driven as any other program, has the errors that it has inside.
a_driven_scheme_has_its_own_errors() {
    program own "'$STAGGER' run --problem vortex --mesh mesh.msh --vtk result.vtk"
    local options=(--problem vortex --mesh perturbed --shape triangle --cells 8x8 --levels 2 --seed 3 --plot-data)
    "$STAGGER" converge "${options[@]}" --json >inside.json || true
    converge 1 --solver ./own "${options[@]}"
    # The cells are numbered anew, which changes the sums by round-off. Our u lies on faces.
    holds --slurpfile inside inside.json '[.levels[1], $inside[0].levels[1] | .errors] as [$a, $b] |
        all("rho", "p", "e"; $a[.] / $b[.] - 1 | fabs < 1e-10)'
    holds --slurpfile inside inside.json '[.levels[1], $inside[0].levels[1] | .field.rho_error] |
        transpose | length == 512 and all(.[0] - .[1] | fabs < 1e-6)' # a plot's values are rounded
}

a_study_notices_a_solver_that_breaks() {
    program mine hll
    echo 'mine: converge --solver mine --problem sod' >a.study
    "$STAGGER" nightly --study a.study --out site --date 2026-01-01
    program mine 'echo "<b>broken"; exit 1'
    expect_status 1 "$STAGGER" nightly --study a.study --out site --date 2026-01-02
    grep -q '&lt;b&gt;broken' site/nights/2026-01-02/case-mine-*.html
    expect_status 1 "$STAGGER" compare site/nights/2026-01-0[12] --json >record.json
    holds '.verdict == "broken"'
}

the_folder_holds_one_case_in_every_form() {
    program 'a "solver"' 'cp initial.vtu result.vtu'
    converge 1 --solver './a "solver"' --problem toro1 --mesh perturbed --cells 10x2x2 --levels 2 \
        --keep "kept's \$files"
    cd "$(jq -r '.levels[0].folder' record.json)"
    [[ $PWD == */"kept's \$files"/cells40-seed1-* ]]
    /usr/bin/python3 - <<'END'
import json, meshio, numpy as np
case, mesh, fields = json.load(open("case.json")), meshio.read("mesh.msh"), meshio.read("initial.vtu")
table = np.genfromtxt("initial.csv", delimiter=",", names=True)
assert table.dtype.names == ("x", "y", "z", "rho", "u", "v", "w", "p")
assert (case["gamma"], case["time"], case["cells"]) == (1.4, 0.2, 40)
assert abs(case["dt"] * case["steps"] - 0.2) < 1e-15 and case["box"]["high"] == [1, 0.2, 0.2]
assert case["boundaries"][0]["outside"] == {"rho": 1, "u": [0.75, 0, 0], "p": 1}
cells = mesh.cells_dict["hexahedron"]
assert np.array_equal(mesh.points[cells], fields.points[fields.cells_dict["hexahedron"]])
assert np.array_equal(fields.cell_data["rho"][0].ravel(), table["rho"])
assert np.array_equal(fields.cell_data["u"][0][:, 0], table["u"])
x = mesh.points[cells][:, :, 0]
assert (table["rho"][x.max(1) < 0.3] == 1).all() and (table["rho"][x.min(1) > 0.3] == 0.125).all()
assert ((x.min(1) < table["x"]) & (table["x"] < x.max(1))).all()
for side in case["boundaries"]:
    tagged = mesh.cell_data_dict["gmsh:physical"]["quad"] == mesh.field_data[side["name"]][0]
    along = mesh.points[mesh.cells_dict["quad"][tagged]][:, :, side["axis"]]
    assert tagged.any() and (along == case["box"][side["end"]][side["axis"]]).all()
END
}

a_failing_program_keeps_its_output() {
    program crash 'hll; echo out; echo "the <cause>" >&2; exit 3'
    converge 1 --solver ./crash --problem sod
    failed_with 'exited with status 3'
    holds '(.levels | length) == 1 and .levels[0].output == "out\nthe <cause>\n"'
    grep -q 'the <cause>' "$(jq -r '.levels[0].folder' record.json)/solver.log"
    program killed 'hll; kill -TERM $$'
    converge 1 --solver ./killed --problem sod
    failed_with 'signal 15'
    converge 1 --solver true --problem sod
    failed_with 'left no result'
}

a_hang_ends_with_all_its_processes() {
    program hang "sleep 300 & echo \$! >'$PWD/pid'; wait"
    converge 1 --solver ./hang --problem sod --solver-seconds 1
    failed_with 'did not end within 1 s'
    has_ended "$(<pid)"
    rm pid
    "$STAGGER" converge --solver ./hang --problem sod &
    while [[ ! -s pid ]] && kill -0 $!; do sleep 0.05; done
    kill -KILL $!
    has_ended "$(<pid)"
}

what_cannot_run_is_bad_input() {
    refused() { expect_status 2 "$STAGGER" converge "${@:2}" 2>message && grep -qF -- "$1" message; }
    echo 'touch ran' >plain
    refused 'Permission denied' --solver ./plain --problem sod
    chmod +x plain
    refused '#!' --solver ./plain --problem sod
    refused 'takes no arguments' --solver 'touch ran; ./hll' --problem sod
    refused --scheme --solver ./hll --problem sod --scheme muscl
    [[ ! -e ran ]]
}

too_little_evidence_is_no_pass() {
    program idle 'cp initial.csv result.csv'
    converge 1 --solver ./idle --problem woodward-colella --cells 50
    holds '.verdict == "inconclusive" and (.settle | contains("initial data"))'
    converge 1 --solver ./idle --problem taylor-green --cells 4x4
    holds '.verdict == "inconclusive" and (.settle | contains("another flow"))'
    converge 1 --solver ./idle --problem entropy-wave --time 1
    holds '.verdict == "inconclusive"'
    converge 1 --solver ./idle --problem manufactured --cells 20 --refine time
    program terse 'hll && cut -d , -f 1,2 result.csv >rho.csv && mv rho.csv result.csv'
    for problem in sod vacuum sedov entropy-wave; do
        converge 1 --solver ./terse --problem $problem --cells 100
        holds '.verdict == "inconclusive" and (.settle | contains("the pressure"))'
    done
    expect_status 2 "$STAGGER" converge --solver ./hll --problem sod --precision double
}

# The second level finds the line of the first already there.
long_work_reports_each_level_as_it_ends() {
    program slow "hll; cp '$PWD/said' '$PWD/said-before'; [ -s '$PWD/said' ] || sleep 0.6"
    converge 1 --solver ./slow --problem sod --levels 2 2>said
    grep '^level 1 of 2, after .* s: 100 cells, .* error in rho' said-before
    grep '^level 2 of 2' said
}

check long_work_reports_each_level_as_it_ends
check too_little_evidence_is_no_pass
check the_example_passes_with_every_kind_of_boundary
check a_problem_without_an_exact_solution_is_judged_too
check the_example_takes_a_forcing_and_a_far_field_of_formulas
check a_slip_in_any_flux_term_fails
check wrong_solvers_fail
check a_fault_in_one_cell_is_no_pass
check energy_is_counted_behind_any_jump
check a_solver_must_use_the_mesh
check a_solver_may_hold_means_or_points
check a_result_may_lie_on_nodes_or_on_moved_cells
check a_driven_scheme_has_its_own_errors
check a_study_notices_a_solver_that_breaks
check the_folder_holds_one_case_in_every_form
check a_failing_program_keeps_its_output
check a_hang_ends_with_all_its_processes
check what_cannot_run_is_bad_input
