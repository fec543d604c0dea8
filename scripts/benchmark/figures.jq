# The benchmark's table, from its samples. $base names the revision to compare with, or is "".
def samples($name): map(select(.name == $name)) | if . == [] then error("no sample of \($name)") else . end;
def least($name; figure): samples($name) | map(figure) | min;
def step($name): least($name; .seconds / .steps);
def rate($name): 1 / least($name; .seconds / (.cells * .steps));
def unit_time($name): step($name) / least($name; .dt);
def whole($name): least($name; .wall / .seconds);
def bytes($name): least($name; .bytes / .cells);
# What ten times the cells costs.
def growth($small; $large; figure): 10 * least($large; figure / .cells) / least($small; figure / .cells);
def growth($name; figure): growth($name + "_162x162"; $name + "_512x512"; figure);

def triad: 1 / least("triad"; 1 / .rate);
# Doubles that a step must move for each quadrilateral, counted as STREAM does: rho, e, p, S and two
# faces' u, read and written (16); two area vectors (4); two R (2); volume and viscous area (2).
def step_bytes: 24 * 8;

# Samples of OpenFOAM and of the triad have no side, and serve both.
def of_side($side): map(select((.side // $side) == $side));
def of_round($round): map(select(.round == $round or .round == 0));

# A figure is clearly worse if its best sample is worse by $margin, and if the same rounds of the two
# programs differ by half of that in most rounds. $sign is 1 where more is better, and -1 where less is.
def figure($title; value; $aim; $sign; $margin):
    def loss: (try (of_side("base") | value) catch null) as $before
        | if $before == null then null else pow($before / (of_side("here") | value); $sign) - 1 end;
    [(map(.round) | unique - [0])[] as $round | of_round($round) | loss] as $losses
    | {$title, $aim, $sign, value: (of_side("here") | value),
       before: (if $base == "" then null else try (of_side("base") | value) catch null end),
       worse: ($base != "" and (loss // 0) > $margin
               and 2 * ($losses | map(select((. // 0) > $margin / 2)) | length) > ($losses | length))};

def short: if . == null then "" elif . >= 100 then round else (. * 100 | round) / 100 end | tostring;
def pad($width): . + " " * ($width - length);
def line: (.title | pad(62)) + (.value | short | pad(9)) + (if $base == "" then "" else .before | short | pad(9) end)
    + (.aim | short | pad(6))
    + if .worse then "WORSE" elif .aim != null and .sign * .value >= .sign * .aim then "aim reached" else "" end
    | sub(" +$"; "");
def heading($title): "", ($title | pad(62)) + "value    " + (if $base == "" then "" else "base     " end) + "aim";
# On a shared machine the best of five timings moves by a tenth or so, and a figure is a ratio of two.
def at_least($title; value; $aim): figure($title; value; $aim; 1; 0.25) | line;
def at_most($title; value; $aim): figure($title; value; $aim; -1; 0.25) | line;
# Memory and disk space repeat to within a few pages.
def space($title; value; $aim): figure($title; value; $aim; -1; 0.1) | line;
# A sort's n log n gives 12.3 at these sizes.
def scales($title; value): at_most($title; value; 10);

heading("Rates of upwind, on one thread unless stated"),
at_least("Gmsh's quadrilaterals over rhoCentralFoam on them"; rate("quads") / rate("foam_quads"); null),
at_least("perturbed quadrilaterals over rhoCentralFoam on them"; rate("small") / rate("foam_small"); 50),
at_least("the same, when rhoCentralFoam keeps its freed memory"; rate("small") / rate("foam_kept"); null),
at_least("Gmsh's quadrilaterals over perturbed ones"; rate("quads") / rate("small"); 0.8),
at_least("Gmsh's triangles over perturbed quadrilaterals"; rate("triangles") / rate("small"); 0.85),
at_least("Gmsh's tetrahedra over perturbed quadrilaterals"; rate("tetrahedra") / rate("small"); null),
at_least("perturbed hexahedra over perturbed quadrilaterals"; rate("hexahedra") / rate("small"); null),
at_least("two threads over one, 256x256"; rate("small_2") / rate("small"); 1.9),
at_least("two threads over one, 1024x1024"; rate("large_2") / rate("large"); 1.9),
at_least("1024x1024 over 256x256"; rate("large") / rate("small"); 0.9),
at_least("share of the triad's bandwidth at 1024x1024"; rate("large") * step_bytes / triad; null),

heading("Other schemes"),
at_least("muscl over upwind"; rate("muscl") / rate("upwind"); 0.75),
at_least("the hourglass viscosity over the default"; rate("hourglass") / rate("upwind"); 1),
at_least("muscl with the hourglass over upwind"; rate("sharpest") / rate("upwind"); null),
at_least("MAC over the default layout, on squares"; rate("mac") / rate("cartesian"); 2),
at_most("a step of pressure correction, in explicit steps"; step("slow_corrected") / step("slow_explicit"); null),
at_least("Gresho at Mach 1e-4: explicit time over pressure correction's";
    unit_time("slow_explicit") / unit_time("slow_corrected"); 10),
at_most("a checked step, in bare steps"; least("checked"; (.seconds + .check_seconds) / .steps) / step("upwind"); 4),

heading("Wall time over stepping time"),
at_most("sod, perturbed quadrilaterals"; whole("small"); 1.5),
at_most("vortex, the same"; whole("vortex"); 1.5),
at_most("manufactured, the same"; whole("manufactured"); 1.5),
at_most("manufactured, 32x32x32"; whole("manufactured_3d"); 1.5),
at_most("manufactured, 8x8x8"; whole("manufactured_tiny"); 1.5),
at_most("sod, Gmsh's quadrilaterals"; whole("quads"); 1.5),
at_most("sod, Gmsh's tetrahedra"; whole("tetrahedra"); 1.5),

heading("Memory in bytes a cell, and disk space"),
space("a run at 1024x1024"; bytes("large"); 250),
space("a run that saves its state, 512x512"; bytes("save_512x512"); 400),
space("a run that loads its state, 512x512"; bytes("load_512x512"); 400),
space("the standard report, in MB"; least("report"; .bytes) / 1e6; 10),

heading("The cost of ten times the cells"),
((["build", "building a mesh"], ["gmsh", "reading a Gmsh file"], ["load", "loading a state"]) as [$name, $title]
 | scales("time of \($title)"; growth($name; .wall)), scales("memory of \($title)"; growth($name; .bytes))),
scales("time of reading a row of thin cells"; growth("thin_small"; "thin_large"; .wall)),

"",
(of_side("here")
 | "For scale: \(rate("small") / 1e6 | short) million cell-steps a second, rhoCentralFoam \(rate("foam_small") / 1e6 | short) million, triad \(triad / 1e9 | short) GB/s.")
