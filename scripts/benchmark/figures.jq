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

# The time in which a scheme reaches rhoCentralFoam's error, as a power of the error between two meshes.
# It is null if their errors do not lie on either side.
def lead($scheme; $problem; $coarse; $fine):
    def point($name): [least($name; .error), least($name; .seconds)] | map(log);
    point("van_leer_\($problem)") as [$error, $theirs]
    | point("\($scheme)_\($problem)_\($coarse)") as [$e0, $t0]
    | point("\($scheme)_\($problem)_\($fine)") as [$e1, $t1]
    | if $e0 >= $error and $error >= $e1 then $theirs - $t0 - ($t1 - $t0) * ($error - $e0) / ($e1 - $e0) | exp
      else null end;

def triad: 1 / least("triad"; 1 / .rate);
# Doubles that a step must move for each quadrilateral, counted as STREAM does: rho, e, p, S and two
# faces' u, read and written (16); two area vectors (4); two R (2); volume and viscous area (2).
def step_bytes: 24 * 8;

# Samples of OpenFOAM and of the triad have no side, and serve both.
def of_side($side): map(select((.side // $side) == $side));

def short: if . == null then "" elif . >= 100 then round elif . < 0.1 then (. * 1000 | round) / 1000 else (. * 100 | round) / 100 end | tostring;
def pad($width): . + " " * ($width - length);
def trimmed: sub(" +$"; "");

# $sign is 1 where more is better, and -1 where less is.
def figure($title; value; $aim; $sign):
    (of_side("here") | value) as $value
    | ($title | pad(62)) + ($value | short | pad(9))
      + (if $base == "" then "" else try (of_side("base") | value) catch null | short | pad(9) end)
      + ($aim | short | pad(6)) + (if $aim != null and $sign * $value >= $sign * $aim then "aim reached" else "" end)
    | trimmed;
def heading($title): "", ($title | pad(62)) + "value    " + (if $base == "" then "" else "base     " end) + "aim";
def at_least($title; value; $aim): figure($title; value; $aim; 1);
def at_most($title; value; $aim): figure($title; value; $aim; -1);
# A sort's n log n gives 12.3 at these sizes.
def scales($title; value): at_most($title; value; 10);

# The figures above are ratios, which a gain in their denominator would worsen. So what is judged is
# each run's own cost over the base's. It is clearly worse if its best sample is worse by $margin, and
# if every round is worse by half of that. Single timings on a shared machine scatter by a quarter, so
# a majority of rounds would give false alarms among a hundred costs.
def cost(value; $margin):
    def over_base: [of_side("here", "base") | map(value | numbers) | min]
        | if .[0] != null and .[1] > 0 then .[0] / .[1] else null end;
    [group_by(.round)[] | over_base | numbers] as $rounds
    | over_base
    | {ratio: ., worse: (. != null and . > 1 + $margin and all($rounds[]; . > 1 + $margin / 2))};
# On a shared machine the best of five timings moves by a tenth or so. Memory repeats to a few pages.
def costs_against_base:
    "", ("Cost over that of \($base)" | pad(44)) + "stepping checks   in all   space",
    (map(select(.side)) | group_by(.name)[]
     | [cost(.seconds | select(. > 0.05); 0.25), cost(.check_seconds | select(. > 0.05); 0.25),
        cost(.wall; 0.25), cost(.bytes; 0.1)] as $costs
     | (.[0].name | pad(44)) + ($costs | map(.ratio | short | pad(9)) | add)
       + (if any($costs[]; .worse) then "WORSE" elif all($costs[]; .ratio == null) then "the base cannot run it" else "" end)
     | trimmed);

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
at_least("muscl with the hourglass over upwind"; rate("sharpest") / rate("upwind"); 0.6),
at_least("MAC over the default layout, on squares"; rate("mac") / rate("cartesian"); 2),
at_most("a checked step, in bare steps"; least("checked"; (.seconds + .check_seconds) / .steps) / step("upwind"); 4),

heading("Pressure correction"),
at_most("a step of Gresho at Mach 1e-4 on 64x64, in explicit steps"; step("slow_corrected") / step("slow_explicit"); null),
at_least("there, the explicit scheme's time over its own"; unit_time("slow_explicit") / unit_time("slow_corrected"); 10),
at_most("a step of sod on 32x32x32 over one on 16x16x16"; step("corrected_32") / step("corrected_16"); 12),
at_most("a step on 64x64x64 over one on 32x32x32"; step("corrected_64") / step("corrected_32"); 12),
at_most("memory on 64x64x64, in GB"; least("corrected_64"; .bytes) / 1e9; 2),
((["corrected_16", "sod on 16x16x16"], ["corrected_gresho", "Gresho at Mach 1e-3 on 256x256"]) as [$name, $title]
 | (try (of_side("base") | step($name)) catch empty) as $theirs
 | ("\($title): steps over the base's" | pad(62)) + ($theirs / (of_side("here") | step($name)) | short)),

heading("Time to an error: rhoCentralFoam's with van Leer, over ours"),
at_least("sod, upwind"; lead("upwind"; "sod"; "3200x4"; "6400x4"); null),
at_least("sod, muscl with the hourglass"; lead("sharpest"; "sod"; "400x4"; "800x4"); null),
at_least("vortex, upwind"; lead("upwind"; "vortex"; "256x256"; "512x512"); null),
at_least("vortex, muscl with the hourglass"; lead("sharpest"; "vortex"; "64x64"; "128x128"); null),

heading("Wall time over stepping time"),
at_most("sod, perturbed quadrilaterals"; whole("small"); 1.5),
at_most("vortex, the same"; whole("vortex"); 1.5),
at_most("manufactured, the same"; whole("manufactured"); 3),
at_most("manufactured-walls, the same"; whole("manufactured_walls"); 3),
at_most("taylor-green, the same"; whole("taylor_green"); 3),
at_most("manufactured, 32x32x32"; whole("manufactured_3d"); 3),
at_most("manufactured, 8x8x8"; whole("manufactured_tiny"); 3),
at_most("sod, Gmsh's quadrilaterals"; whole("quads"); 1.5),
at_most("sod, Gmsh's tetrahedra"; whole("tetrahedra"); 1.5),

heading("Memory in bytes a cell, and disk space"),
at_most("a run at 1024x1024"; bytes("large"); 250),
at_most("a run that saves its state, 512x512"; bytes("save_512x512"); 400),
at_most("a run that loads its state, 512x512"; bytes("load_512x512"); 400),
at_most("the standard report, in MB"; least("report"; .bytes) / 1e6; 10),

heading("The cost of ten times the cells"),
((["build", "building a mesh"], ["gmsh", "reading a Gmsh file"], ["load", "loading a state"]) as [$name, $title]
 | scales("time of \($title)"; growth($name; .wall)), scales("memory of \($title)"; growth($name; .bytes))),
scales("time of reading a row of thin cells"; growth("thin_small"; "thin_large"; .wall)),

(select($base != "") | costs_against_base),

"",
(of_side("here")
 | "For scale: \(rate("small") / 1e6 | short) million cell-steps a second, rhoCentralFoam \(rate("foam_small") / 1e6 | short) million, triad \(triad / 1e9 | short) GB/s.")
