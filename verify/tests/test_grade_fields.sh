#!/usr/bin/env bash
# grade on 2D and 3D fields, in the files that stagger, meshio and Gmsh write.
# shellcheck source=verify/tests/tap.sh
. "$STAGGER_SOURCE/verify/tests/tap.sh"

# same_errors RUN.json TOLERANCE FILE OPTION...: u is left out, as a run measures it on faces.
same_errors() {
    "$STAGGER" grade "${@:3}" --json | jq -e --slurpfile run "$1" --argjson tolerance "$2" '
        .files[0].errors as $a | $run[0].errors as $b |
        all("rho", "p"; $a[.] / $b[.] - 1 | fabs < $tolerance) and $a.u > 0' >/dev/null
}

# The sums' order differs. A round front is cut to 1e-6 of a cell, which may be done in other places.
a_runs_own_fields_have_its_errors() {
    local problem cells shape file tolerance
    while read -r problem cells shape file tolerance; do
        "$STAGGER" run --problem "$problem" --mesh perturbed --cells "$cells" --shape "$shape" \
            --vtk "$file" --json >run.json
        same_errors run.json "${tolerance:-1e-10}" "$file" --problem "$problem"
    done <<END
toro1 50 segment a.vtu
sod 32x4 quad a.vtk
noh 8x8 triangle a.vtu 1e-5
oblique 4x4x4 hexahedron a.vtk
sod 8x2x2 tetrahedron a.VTU
END
}

meshio_s_forms_and_other_axes_change_nothing() {
    "$STAGGER" run --problem vortex --mesh perturbed --cells 16x16 --vtk run.vtu --json >run.json
    /usr/bin/python3 - <<'END'
import meshio, numpy as np
run = meshio.read("run.vtu")
x, quads = run.points, run.cells_dict["quad"]
rho, u, p = (run.cell_data[name][0] for name in ("rho", "u", "p"))
def mesh(points, kind, cells, u=u):
    return meshio.Mesh(points, [(kind, cells)], cell_data={"Density": [rho], "Velocity": [u], "Pressure": [p]})
flat = mesh(x, "quad", quads)
meshio.vtu.write("form-text.vtu", flat, binary=False)
meshio.vtu.write("form-plain.vtu", flat, compression=None)
meshio.vtu.write("form-zlib.vtu", flat, header_type="UInt64")
meshio.vtu.write("lzma.vtu", flat, compression="lzma")
for version in "4.2", "5.1":
    for binary in False, True:
        meshio.vtk.write(f"form-{version}-{binary}.vtk", flat, fmt_version=version, binary=binary)
mesh(x[quads.ravel()], "quad", np.arange(quads.size).reshape(-1, 4)).write("form-loose.vtu")
mesh(x[:, [2, 0, 1]], "quad", quads[:, ::-1], u[:, [2, 0, 1]]).write("form-y-z.vtu")
thick = np.vstack([x, x + [0, 0, 0.01]])[:, [0, 2, 1]]
mesh(thick, "hexahedron", np.hstack([quads, quads + len(x)]), u[:, [0, 2, 1]]).write("form-thick.vtu")
middle = x[quads].mean(1)
for name, kept in ("disc", np.hypot(*middle.T[:2]) < 6), ("holed", (middle[:, 0] < 0) | (middle[:, 1] < 0)):
    meshio.Mesh(x, [("quad", quads[kept])], cell_data={"rho": [rho[kept]]}).write(name + ".vtu")
meshio.Mesh(x, [("quad", quads[:128])], cell_data={"rho": [rho[:128]]}).write("half.vtu")
END
    local file u
    u=$("$STAGGER" grade run.vtu --problem vortex --json | jq .files[0].errors.u)
    for file in form-*; do
        same_errors run.json 1e-8 "$file" --problem vortex # meshio's text has 12 digits
        "$STAGGER" grade "$file" --problem vortex --json | jq -e ".files[0].errors.u / $u - 1 | fabs < 1e-8"
    done
    expect_status 2 "$STAGGER" grade lzma.vtu --problem vortex
    expect_status 2 "$STAGGER" grade half.vtu --problem vortex
    "$STAGGER" grade disc.vtu --problem vortex
    expect_status 2 "$STAGGER" grade holed.vtu --problem vortex 2>said
    grep 'cells are missing' said
}

a_radial_flow_may_be_a_sector_but_needs_every_radius() {
    "$STAGGER" run --problem noh --cells 24x24 --vtk run.vtu >/dev/null
    /usr/bin/python3 - <<'END'
import meshio
run = meshio.read("run.vtu")
quads, rho = run.cells_dict["quad"], run.cell_data["rho"][0]
x, y = run.points[quads].mean(1).T[:2]
for name, kept in ("sector", y <= x + 1e-9), ("coreless", (x > 0.5) | (y > 0.5)):
    meshio.Mesh(run.points, [("quad", quads[kept])], cell_data={"rho": [rho[kept]]}).write(name + ".vtu")
END
    "$STAGGER" grade sector.vtu --problem noh
    expect_status 2 "$STAGGER" grade coreless.vtu --problem noh 2>said
    grep 'nothing lies between the radii 0 and' said
}

# Sod's density is at most 1 and has the mean 9/16, so rho = 2 has the error 23/16 on any cells.
gmsh_s_cells_of_every_kind_hold_the_exact_mass() {
    cat >solid.geo <<'END'
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.5, 1};
Extrude {0, 0, 1} {Surface {1}; Layers {2}; Recombine;}
Box(2) = {0.5, 0, 0, 0.5, 1, 1};
MeshSize {:} = 0.4;
Recombine Surface {8};
END
    gmsh -3 solid.geo -o gmsh-linear.vtk
    gmsh -3 solid.geo -order 2 -string 'Mesh.SecondOrderIncomplete = 1;' -bin -o gmsh-quadratic.vtk
    /usr/bin/python3 - <<'END'
import re, struct
for name, two in ("gmsh-linear.vtk", b"2\n"), ("gmsh-quadratic.vtk", struct.pack(">d", 2)):
    cells = re.search(rb"CELL_TYPES (\d+)", open(name, "rb").read())[1]
    open(name, "ab").write(b"\nCELL_DATA %s\nSCALARS rho double\n" % cells + two * int(cells))
END
    for type in 10 13 14; do grep -qx $type gmsh-linear.vtk; done
    for file in gmsh-*.vtk; do
        "$STAGGER" grade "$file" --problem sod --json | jq -e '.files[0].errors.rho - 23 / 16 | fabs < 1e-12'
    done
}

# A wave whose amplitude is wrong by h^2, on the nodes of triangles.
values_on_points_show_their_order() {
    for n in 8 16 32; do
        "$STAGGER" mesh --cells "${n}x$n" --shape triangle --mesh perturbed --out "mesh-$n.vtu" >/dev/null
        /usr/bin/python3 - "$n" <<'END'
import json, meshio, numpy as np, os, subprocess, sys
n = int(sys.argv[1])
mesh = meshio.read(f"mesh-{n}.vtu")
at = ",".join(map(str, mesh.points[:, 0]))
exact = json.loads(subprocess.check_output(
    [os.environ["STAGGER"], "exact", "--problem", "entropy-wave", "--at", at, "--json"]))
rho, u, p = (np.array(exact[name], float) for name in ("rho", "u", "p"))
mesh.cell_data = {"element": [np.arange(2.0 * n * n)]}
mesh.point_data = {"rho": rho + (rho - 1) / n**2, "u": np.outer(u, [1, 0, 0]), "p": p}
mesh.write(f"nodes-{n}.vtu")
END
    done
    "$STAGGER" grade nodes-*.vtu --problem entropy-wave --min-order 1.9 --json >record.json
    # The nodes' shares integrate |rho - 1| to O(h^2): about 5% at h = 1/8, over two doublings.
    jq -e '(.orders.rho.value - 2 | fabs < 0.1) and .files[0].reference == "point values"' record.json
    expect_status 1 "$STAGGER" grade nodes-*.vtu --problem entropy-wave --min-order 3
}

check a_runs_own_fields_have_its_errors
check meshio_s_forms_and_other_axes_change_nothing
check a_radial_flow_may_be_a_sector_but_needs_every_radius
check gmsh_s_cells_of_every_kind_hold_the_exact_mass
check values_on_points_show_their_order
