#!/usr/bin/env bash
# docs/boundaries.md and docs/gci.md, followed to the letter, and Gmsh's own meshes of a ring.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

mkdir -p top/build
cd top || exit
ln -s "$STAGGER" build/stagger
ln -s "$STAGGER_SOURCE/docs" docs

the_page_on_boundaries() {
    case_file_of <docs/boundaries.md >ring.ini
    follow docs/boundaries.md
    test -s step/meshes.html
    # Rayleigh's pitot pressure at Mach 3 is 12.06. Without the bow shock it would be 36.7.
    jq -e '.warning == null and (.field.p | max / 12.06 - 1 | fabs) < 0.1' step/records/step-*.json
}

the_page_on_the_grid_convergence_index() {
    follow docs/gci.md
    [[ -s gci.csv && -s gci.tex ]]
}

# u has a layer on the walls, whose order is 1/2 in the largest error.
gmsh_s_meshes_of_a_ring_are_levels() {
    local h
    for h in 0.07 0.045 0.033 0.018; do
        gmsh -2 -v 1 -setnumber h $h "$STAGGER_SOURCE/verify/tests/geometry/ring.geo" -o "ring-$h.msh"
    done
    "$STAGGER" converge --problem supersonic-vortex ring-*.msh --json >record.json
    jq -e '(.orders.rho.value - 1 | fabs) < 0.2 and (.orders_max.u.value - 0.5 | fabs) < 0.2' record.json
    expect_status 2 "$STAGGER" converge --problem supersonic-vortex --mesh ring-0.07.msh
}

check the_page_on_boundaries
check the_page_on_the_grid_convergence_index
check gmsh_s_meshes_of_a_ring_are_levels
