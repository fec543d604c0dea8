#!/usr/bin/env bash
# Runs on an irregular mesh of many batches, and the fields that they write for ParaView.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

# Triangles on the left and quadrilaterals on the right, about 4,000 in all.
cat >mixed.geo <<'END'
h = 0.018;
Point(1) = {0, 0, 0, h}; Point(2) = {0.5, 0, 0, h}; Point(3) = {1, 0, 0, h};
Point(4) = {1, 0.7, 0, h}; Point(5) = {0.5, 0.7, 0, h}; Point(6) = {0, 0.7, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
Recombine Surface {2};
END
gmsh -2 mixed.geo -o mixed.msh >gmsh.log 2>&1

any_thread_count_gives_the_same_bits_and_findings() {
    local threads
    for threads in 1 2 7; do
        "$STAGGER" identities --problem toro3 --mesh mixed.msh --steps 10 --threads "$threads" --json |
            jq -c '[.case.shape, .cells > 3000, .digest, .checks]' >"findings-$threads"
        cmp findings-1 "findings-$threads"
    done
    grep -q '^\["mixed",true,' findings-1
}

fields_and_errors_agree_with_the_record() {
    "$STAGGER" run --problem sod --mesh mixed.msh --time 0.05 --vtk 'the "fields".vtu' --json >run.json
    /usr/bin/python3 - <<'END'
import json, meshio, numpy as np
mesh, record = meshio.read('the "fields".vtu'), json.load(open("run.json"))
field = {name: np.concatenate(blocks) for name, blocks in mesh.cell_data.items()}
corners = [mesh.points[cell] for block in mesh.cells for cell in block.data]
area = np.array([abs(np.cross(c, np.roll(c, 1, 0))[:, 2].sum()) / 2 for c in corners])
for name in "rho", "p", "e":
    error = field[name + "_error"].ravel()
    assert np.array_equal(error, (field[name] - field[name + "_exact"]).ravel())
    # The shoelace formula loses about four digits on cells this small.
    assert abs(area @ abs(error) / area.sum() / record["errors"][name] - 1) < 1e-10
assert field["u"][:, 0].max() > 0.5 and "S" in field
END
}

residuals_show_where_a_balance_breaks() {
    # The misprinted source loses energy only in cells that touch a wall.
    expect_status 1 "$STAGGER" identities --problem sod --mesh mixed.msh --steps 10 --source printed \
        --vtk broken.vtu --json >broken.json
    /usr/bin/python3 - <<'END'
import json, meshio, numpy as np
mesh, record = meshio.read("broken.vtu"), json.load(open("broken.json"))
field = {name: np.concatenate(blocks).ravel() for name, blocks in mesh.cell_data.items()}
for check in record["checks"]:
    if "checked" in check:  # the maps are floats, and a residual must rise by 1e-5 to be a new worst
        assert np.isclose(field[check["name"]].max(), check["value"], rtol=2e-5), check["name"]
heights = [mesh.points[cell][:, 1] for block in mesh.cells for cell in block.data]
at_wall = np.array([y.min() < 1e-9 or y.max() > 0.7 - 1e-9 for y in heights])
broken = field["total-energy"] > 64
assert broken.any() and at_wall[broken].all()
worst = next(check for check in record["checks"] if check["name"] == "total-energy")
assert field["total-energy"].argmax() == worst["place"]["cell"]
END
}

check any_thread_count_gives_the_same_bits_and_findings
check fields_and_errors_agree_with_the_record
check residuals_show_where_a_balance_breaks
