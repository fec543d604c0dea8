#!/usr/bin/env bash
# OpenFOAM's real rhoCentralFoam, driven by converge --solver on perturbed meshes.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

ln -s "$STAGGER_SOURCE/scripts/adapters/openfoam" openfoam
export TMPDIR=$PWD

# expect VERDICT OPTION...
expect() {
    "$STAGGER" converge --mesh perturbed "${@:2}" --json >record.json || true
    jq -c '.checks[] | select(.status != "pass")' record.json
    jq -e --arg verdict "$1" '.verdict == $verdict and all(.levels[]; .passed)' record.json
}

it_passes_sod() {
    expect pass --solver ./openfoam --problem sod --cells 50x4 --strip
}

it_passes_the_vortex() {
    expect pass --solver ./openfoam --problem vortex --cells 16x16
}

it_fails_with_the_wrong_gamma() {
    cat >wrong <<'END'
#!/bin/sh
jq '.gamma = 1.42' "$1/case.json" >"$1/new" && mv "$1/new" "$1/case.json" && exec ./openfoam "$1"
END
    chmod +x wrong
    expect fail --solver ./wrong --problem sod --cells 50x4 --strip
    # With gamma = 1.42 the exact u* is 0.9201, against 0.9275: the plateau must show that gap.
    jq -e '.checks[] | select(.name == "plateau-u") | .status == "fail" and (.value - 0.0074 | fabs < 1e-3)' record.json
}

# In first order: with van Leer's slopes and Euler's steps it rings behind this shock.
it_takes_an_inflow_in_1d_and_a_folder_of_any_name() {
    RECONSTRUCTION=upwind expect pass --solver ./openfoam --problem toro1 --cells 200 --keep "it's \"kept\""
}

# Two coarse levels give no verdict, but cells or sides that the adapter mixed up would give no order.
it_takes_triangles_and_3d() {
    expect inconclusive --solver ./openfoam --problem entropy-wave --shape triangle --cells 16x4 --strip --levels 2
    jq -e '.levels[1].errors.rho < .levels[0].errors.rho / 1.5' record.json
    expect inconclusive --solver ./openfoam --problem entropy-wave --cells 16x3x3 --strip --levels 2
    jq -e '.levels[1].errors.rho < .levels[0].errors.rho / 1.5' record.json
}

it_passes_at_a_corner_and_on_curved_walls() {
    expect pass --solver ./openfoam --problem wedge --cells 24x16 --levels 3
    expect pass --solver ./openfoam --problem supersonic-vortex --cells 8x32 --levels 3
}

it_takes_an_outflow() {
    expect pass --solver ./openfoam --problem quadrants --cells 8x8
}

check it_passes_sod
check it_passes_at_a_corner_and_on_curved_walls
check it_takes_an_outflow
check it_passes_the_vortex
check it_fails_with_the_wrong_gamma
check it_takes_an_inflow_in_1d_and_a_folder_of_any_name
check it_takes_triangles_and_3d
