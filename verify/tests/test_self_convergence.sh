#!/usr/bin/env bash
# Flows with no exact solution on any mesh, lists of mesh files, and solvers that do nothing.
# shellcheck disable=SC2016 # the quoted dollars are jq's, awk's or a solver's own
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

export TMPDIR=$PWD

# judge STATUS COMMAND OPTION...
judge() { expect_status "$1" "$STAGGER" "${@:2}" --json >record.json; }
holds() { jq -e "$@" record.json >/dev/null || { jq -c '.checks[] | select(.status != "pass")' record.json && false; }; }
is_open() { holds --arg name "$1" '.verdict == "inconclusive" and any(.checks[]; .name == $name and .inconclusive)'; }

# results NAME "CELLS..." OPTION...: writes NAME-CELLS.vtu for each.
results() {
    local cells
    for cells in $2; do "$STAGGER" run --cells "$cells" --vtk "$1-$cells.vtu" "${@:3}" >/dev/null; done
}

cat >box.ini <<'END'
[problem]
time = 0.1
[initial]
rho = 1
p = 2 + cos(pi*x) * cos(pi*y) * cos(pi*z * (dim - 2))
END

quadrants_passes_with_the_source_alone() {
    judge 0 converge --problem quadrants --mesh perturbed --cells 16x16
    holds '.reference == "next level" and .running_integrals == null'
    judge 1 converge --problem quadrants --mesh perturbed --cells 16x16 --source off
    holds '.verdict == "fail"'
}

initial_data_pass_on_every_shape() {
    judge 0 converge --problem box.ini --mesh perturbed --cells 8x8 --shape triangle --seeds 2
    judge 0 converge --problem box.ini --mesh perturbed --cells 5x5x5
    judge 0 converge --problem box.ini --mesh refined --cells 3x3x3 --shape tetrahedron
    judge 0 converge --problem box.ini --cells 12x12 --distort kershaw
}

# The expected value is the mean of |coarse - mean of its four children|, by a script of its own.
nested_levels_differ_by_their_restriction() {
    local side
    for side in 8 16; do "$STAGGER" run --problem box.ini --cells "${side}x$side" --plot-data --json; done >runs.json
    judge 1 converge --problem box.ini --cells 8x8 --levels 2
    holds --slurpfile runs runs.json '$runs[0].field.rho as $coarse | $runs[1].field.rho as $fine |
        ([range(64) | (32 * (. / 8 | floor) + 2 * (. % 8)) as $k |
          $coarse[.] - ($fine[$k] + $fine[$k + 1] + $fine[$k + 16] + $fine[$k + 17]) / 4 | fabs] | add / 64) as $expected |
        .levels[1].differences.rho / $expected - 1 | fabs < 1e-12'
}

grade_takes_files_with_no_exact_solution() {
    results quadrants '16x16 24x24 40x40 64x64' --problem quadrants --mesh perturbed
    judge 0 grade --problem quadrants quadrants-{64x64,16x16,40x40,24x24}.vtu --plot plot.svg
    holds '.reference == "next level" and .files[1].differences == null and .files[0].differences.rho > 0
        and all(.files[]; .errors == null)'
    grep -q 'difference from the level before' plot.svg
    judge 1 grade --problem quadrants quadrants-{40x40,24x24}.vtu
    is_open order-rho
    judge 2 grade --problem quadrants quadrants-40x40.vtu
    judge 2 grade --problem quadrants quadrants-40x40.vtu quadrants-40x40.vtu
}

files_of_different_flows_do_not_converge() {
    local side
    for side in 16 32 64 128; do results drift "${side}x$side" --problem quadrants --time "0.$((1000 + 3 * side * side / 16))"; done
    judge 1 grade --problem quadrants drift-*.vtu
    is_open order-rho
}

a_closed_domain_must_keep_its_energy() {
    results kept '200 400 800 1600' --problem woodward-colella
    results lost '200 400 800 1600' --problem woodward-colella --source off
    judge 1 grade --problem woodward-colella lost-*.vtu
    holds 'any(.checks[]; .name == "total-energy" and .status == "fail" and .inconclusive == null)'
    "$STAGGER" grade --problem woodward-colella kept-*.vtu --json >record.json || true
    holds 'any(.checks[]; .name == "total-energy" and .status == "pass") and .verdict != "fail"'
}

# centred_solver NAME: a solver that gives the exact solution at the means of each cell's corners.
centred_solver() {
    cat >"$1" <<'END'
#!/usr/bin/python3
import os, sys, meshio
os.chdir(sys.argv[1])
sys.path.insert(0, ".")
import flow
grid = meshio.read("initial.vtu")
x = grid.points[grid.cells[0].data].mean(axis=1)
rho, u, v, w, p = flow.exact(*x.T, 0)
meshio.Mesh(grid.points, grid.cells, cell_data=dict(rho=[rho], u=[u], v=[v], p=[p])).write("result.vtu")
END
    chmod +x "$1"
}

a_solver_that_does_nothing_never_passes() {
    local problem solver
    printf '#!/bin/sh\ncp "$1/initial.vtu" "$1/result.vtu"\n' >means
    chmod +x means
    centred_solver centres
    for problem in supersonic-vortex wedge expansion-corner quadrants box.ini; do
        for solver in means centres; do
            judge 1 converge --problem "$problem" --solver "./$solver" --mesh perturbed --cells 6x6
            holds 'any(.checks[]; .name == "gas-moved" and .inconclusive)'
        done
    done
    results still '12x8 24x16 48x32' --problem wedge --mesh perturbed --time 0
    judge 1 grade --problem wedge still-*.vtu
    is_open gas-moved
}

nor_do_its_tables_which_have_no_cells() {
    local problem
    printf '#!/bin/sh\ncp "$1/initial.csv" "$1/result.csv"\n' >idle
    chmod +x idle
    for problem in supersonic-vortex wedge expansion-corner quadrants; do
        judge 1 converge --problem "$problem" --solver ./idle --mesh perturbed --cells 8x8 --keep "$problem"
        judge 1 grade --problem "$problem" "$problem"/*/result.csv
        holds 'any(.checks[]; .name == "gas-moved" and .inconclusive)'
    done
}

nor_does_one_that_changes_a_cell_or_takes_a_step() {
    cat >one-cell <<'END'
#!/bin/sh
awk -F, -v OFS=, 'NR == 2 { $3 *= 1.001 } 1' "$1/initial.csv" >"$1/result.csv"
END
    chmod +x one-cell
    judge 1 converge --problem wedge --solver ./one-cell --mesh perturbed --cells 12x8
    is_open gas-moved
    results step '12x12 24x24 48x48 96x96' --problem quadrants --mesh perturbed --steps 3
    judge 1 grade --problem quadrants step-*.vtu
    is_open gas-moved
}

grade_takes_mapped_domains_and_no_other() {
    results wedge '12x8 24x16 48x32' --problem wedge --mesh perturbed --shape triangle
    judge 0 grade --problem wedge wedge-*.vtu
    holds 'all(.files[].notes[]; contains("not graded") | not)'
    results ring '8x32 16x64 32x128' --problem supersonic-vortex --mesh perturbed
    judge 0 grade --problem supersonic-vortex ring-*.vtu
    results box 12x8 --problem wedge --set angle=0.1
    judge 2 grade --problem wedge box-12x8.vtu
}

a_solver_is_given_the_mapped_mesh_with_named_sides() {
    printf '#!/bin/sh\ncp "$1/initial.vtu" "$1/result.vtu"\n' >means
    chmod +x means
    judge 1 converge --problem supersonic-vortex --solver ./means --cells 4x16 --levels 2 --keep kept
    "$STAGGER" mesh --mesh kept/cells64-*/mesh.msh --json >record.json
    holds '(.measure - 8 * (1.384 * 1.384 - 1) * (0.0981747704246810 | sin) | fabs) < 1e-14'
    jq -r '.boundaries[].name' kept/cells64-*/case.json >names
    awk '/^\$/ { part = $0 } part == "$PhysicalNames" { gsub(/"/, ""); name[$2] = $3 }
        part == "$Elements" && $2 == 1 { count[name[$4]]++ } END { for (n in count) print n, count[n] }' \
        kept/cells64-*/mesh.msh | sort | diff - <(paste -d ' ' names <(printf '%s\n' 16 16 4 4) | sort)
}

# meshes NAME "CELLS..." OPTION...
meshes() {
    local cells
    for cells in $2; do "$STAGGER" mesh --cells "$cells" --out "$1-$cells.msh" "${@:3}" >/dev/null; done
}

mesh_files_are_levels_at_any_ratios() {
    meshes ring '6x24 8x32 14x56 20x80' --problem supersonic-vortex --mesh perturbed
    judge 0 converge --problem supersonic-vortex ring-{14x56,6x24,20x80,8x32}.msh
    holds '[.levels[].cells] == [144, 256, 784, 1600] and (.levels[2].command | contains("ring-14x56.msh"))'
    holds '.levels[2] as $fine | .levels[1] as $coarse | $fine.local_orders.rho -
        ($coarse.errors.rho / $fine.errors.rho | log) / ($coarse.mean_h / $fine.mean_h | log) | fabs < 1e-12'
    judge 1 converge --problem supersonic-vortex ring-*.msh --source off
    # On even grids the differences of a first-order scheme have order 1, whatever the ratios.
    printf '[problem]\ntime = 0.1\n[initial]\nrho = 1\np = 1 + 0.1 * cos(pi*x)\n' >wave.ini
    meshes line '100 130 400 520 1500'
    judge 0 converge --problem wave.ini line-*.msh --viscosity 1 --dt 0.002
    holds '(.orders.u.value - 1 | fabs) < 0.2 and .levels[4].steps == 750'
}

a_list_that_is_no_sequence_is_refused() {
    local words
    meshes box '8x8 16x16 16x17'
    meshes wedge 24x16 --problem wedge
    for words in box-8x8.msh 'box-16x16.msh box-16x17.msh' 'box-8x8.msh wedge-24x16.msh' 'box-8x8.msh none.msh' \
        'box-8x8.msh perturbed' 'box-8x8.msh box-16x16.msh --'{levels=3,mesh=refined,strip,refine=time,cells=8x8}; do
        # shellcheck disable=SC2086
        judge 2 converge --problem box.ini $words
    done
}

check quadrants_passes_with_the_source_alone
check initial_data_pass_on_every_shape
check nested_levels_differ_by_their_restriction
check grade_takes_files_with_no_exact_solution
check files_of_different_flows_do_not_converge
check a_closed_domain_must_keep_its_energy
check a_solver_that_does_nothing_never_passes
check nor_do_its_tables_which_have_no_cells
check nor_does_one_that_changes_a_cell_or_takes_a_step
check grade_takes_mapped_domains_and_no_other
check a_solver_is_given_the_mapped_mesh_with_named_sides
check mesh_files_are_levels_at_any_ratios
check a_list_that_is_no_sequence_is_refused
