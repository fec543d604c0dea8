#!/usr/bin/env bash
# Flows of formulas in each command: on every shape, scheme and gas, on a user's mesh, and in a study.
# shellcheck disable=SC2016 # the quoted dollars are jq's
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

"$STAGGER" exact --problem manufactured-walls --emit case >walls.ini

# holds FILTER COMMAND...: the command passes, and so does the filter on its record.
holds() { "$STAGGER" "${@:2}" --json | jq -e "$1" >/dev/null; }

# A separate implementation gives these errors on 48x48 cells, to within 20%.
taylor_green_has_the_errors_of_another_implementation() {
    local near='def near($a; $b): ($a / $b - 1 | fabs) < 0.2; .levels[2].errors'
    holds "$near | near(.rho; 7.1e-3) and near(.u; 3.1e-2) and near(.p; 2.3e-2)" \
        converge --problem taylor-green --cells 12x12 --levels 3
    holds "$near | near(.rho; 7.6e-3) and near(.u; 3.2e-2) and near(.p; 2.4e-2)" \
        converge --problem taylor-green --cells 12x12 --levels 3 --mesh perturbed
}

every_shape_scheme_and_gas_converges_and_keeps_its_identities() {
    local options
    for options in '50' '12x12 --shape triangle' '6x6x6' '4x4x4 --shape tetrahedron' '12x12 --scheme muscl' \
        '12x12 --mesh cartesian --layout mac' '12x12 --time-scheme pressure-correction' \
        '12x12 --p-inf 2 --covolume 0.3'; do
        read -ra words <<<"--problem walls.ini --mesh perturbed --cells $options"
        "$STAGGER" identities "${words[@]}" --steps 10
        "$STAGGER" converge "${words[@]}" --levels 3
    done
    "$STAGGER" converge --problem kidder --cells 40
    "$STAGGER" converge --problem kidder --cells 5x5x5 --levels 3 --mesh perturbed
    expect_status 1 "$STAGGER" converge --problem walls.ini --cells 12x12 --levels 3 --viscosity 0
}

a_restart_has_the_same_bits() {
    local problem time_scheme
    for problem in walls.ini kidder; do
        for time_scheme in explicit pressure-correction; do
            local options=(--problem "$problem" --time-scheme "$time_scheme" --dt 0.002)
            "$STAGGER" run "${options[@]}" --mesh perturbed --cells 20x20 --steps 6 --save whole.json --threads 2
            "$STAGGER" run "${options[@]}" --mesh perturbed --cells 20x20 --steps 3 --save half.json
            "$STAGGER" run "${options[@]}" --from half.json --steps 3 --save rest.json
            cmp whole.json rest.json
        done
    done
}

# The gas thins to nothing inside the ring, and the angle jumps in the gap, but neither is in the mesh.
only_the_cells_of_a_mesh_are_sampled() {
    cat >ring.geo <<'END'
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 2}; Disk(2) = {0, 0, 0, 1}; Rectangle(3) = {-3, -0.5, 0, 3, 1};
BooleanDifference(4) = {Surface{1}; Delete;}{Surface{2, 3}; Delete;};
MeshSize{PointsOf{Surface{4};}} = 0.3;
Physical Curve("farfield") = {Boundary{Surface{4};}}; Physical Surface("gas") = {4};
END
    gmsh -2 -v 1 ring.geo -o ring.msh
    printf '%s\n' '[problem]' 'time = 0.2' '[manufactured]' 'rho = log(2*sqrt(x^2 + y^2))' \
        'u = -y/4' 'v = x/4' 'p = 5 + atan2(y, x)' >ring.ini
    "$STAGGER" converge --problem ring.ini --mesh ring.msh
    expect_status 2 "$STAGGER" run --problem ring.ini
    holds '.u == [-0.25]' exact --problem ring.ini --mesh ring.msh --point 1,1
    sed -i 's/"farfield"/"wall"/' ring.msh
    expect_status 2 "$STAGGER" run --problem ring.ini --mesh ring.msh 2>message
    grep -F 'crosses the wall' message
    holds '.errors == null' run --problem vortex --mesh ring.msh --steps 2
}

grade_takes_tables_and_fields() {
    local n
    for n in 8 16 32; do
        "$STAGGER" run --problem walls.ini --cells ${n}x$n --mesh perturbed --vtk $n.vtu
        "$STAGGER" exact --problem walls.ini --cells 1 --points $n >$n.dat
    done
    "$STAGGER" grade {8,16,32}.vtu --problem walls.ini
    expect_status 1 "$STAGGER" grade {8,16,32}.vtu --problem walls.ini --set 'T=1.3*t'
    # Point values differ from means by h^2 / 24 times the second derivative.
    holds '.orders.rho.value - 2 | fabs < 0.05' grade {8,16,32}.dat --problem walls.ini
}

a_night_knows_an_edited_file_as_another_problem() {
    printf '%s\n' "mine: converge --problem walls.ini --set 'T=2*t' --cells 8x8 --levels 3" \
        'in time: converge --problem walls.ini --cells 8x8 --refine time' >mine.study
    "$STAGGER" nightly --study mine.study --out site --date 2025-01-01
    grep -lF 'time step' site/latest/../plots/case-in-time-*errors.svg
    "$STAGGER" report --study mine.study --out same
    holds '.verdict == "identical"' compare site same
    sed -i 's/0.25\*cos/0.26*cos/' walls.ini
    "$STAGGER" report --study mine.study --out same
    expect_status 1 "$STAGGER" compare site same
}

# Eight waves on 64 cells are wiped out. One wave is resolved, and there a wrong sound speed still fails.
a_wave_that_diffusion_wipes_out_is_not_blamed_on_the_scheme() {
    printf '%s\n' '[problem]' 'time = 1.03' '[exact]' 'rho = 1 + 0.2*sin(16*pi*(x - t))' 'u = 1' 'p = 1' \
        '[boundaries]' 'x = periodic' >short.ini
    expect_status 1 "$STAGGER" converge --problem short.ini --cells 64 --levels 3 --json >record.json
    jq -e '.verdict == "inconclusive"' record.json
    expect_status 1 "$STAGGER" converge --problem acoustic --cells 16x4 --mesh perturbed --viscosity 0 --json >record.json
    jq -e '.verdict == "fail"' record.json
}

the_order_in_time_comes_from_one_mesh() {
    local first='all(.orders[]; .expected == 1 and (.last - 1 | fabs) < 0.1)'
    holds "$first"' and ([.levels[].cells] | unique) == [144] and .levels[3].steps == 8 * .levels[0].steps' \
        converge --problem vortex --cells 12x12 --mesh perturbed --refine time
    holds "$first" converge --problem kidder --cells 20 --refine time --levels 3
    "$STAGGER" converge --problem woodward-colella --time 0.001 --cells 20 --refine time --cfl 0.1
    expect_status 1 "$STAGGER" converge --problem vortex --cells 12x12 --refine time --min-order 1.9
    expect_status 1 "$STAGGER" converge --problem vortex --cells 12x12 --refine time --levels 2
    expect_status 1 "$STAGGER" converge --problem resting-contact --refine time
    expect_status 2 "$STAGGER" converge --problem sod --refine time --seeds 2
    expect_status 2 "$STAGGER" converge --problem sod --refine both
}

check taylor_green_has_the_errors_of_another_implementation
check every_shape_scheme_and_gas_converges_and_keeps_its_identities
check a_restart_has_the_same_bits
check only_the_cells_of_a_mesh_are_sampled
check grade_takes_tables_and_fields
check a_night_knows_an_edited_file_as_another_problem
check a_wave_that_diffusion_wipes_out_is_not_blamed_on_the_scheme
check the_order_in_time_comes_from_one_mesh
