# The benchmark's table, from its samples.
def best($name; key): map(select(.name == $name) | key) | max;
def least($name; key): map(select(.name == $name) | key) | min;
def rate($name): best($name; .rate);
def short: if . >= 100 then round else (. * 100 | round) / 100 end | tostring;
def pad($width): . + " " * ($width - length);
def row($title; $value; $rest): ($title | pad(58)) + ($value | short | pad(9)) + $rest;
# $sign is 1 where more is better, and -1 where less is.
def target($title; $value; $must; $aim; $sign):
    row($title; $value; ($must | tostring | pad(7)) + ($aim | tostring | pad(6))
        + if $sign * $value >= $sign * $aim then "aim reached"
          elif $sign * $value >= $sign * $must then "ok" else "MISSED" end);

# Doubles that a step must move for each quadrilateral, counted as STREAM does: rho, e, p, S and two
# faces' u, read and written (16); two area vectors (4); two R (2); volume and viscous area (2).
(24 * 8) as $step_bytes
| ("upwind on perturbed quadrilaterals" | pad(58)) + "value    must   aim",
  target("one thread over rhoCentralFoam, 256x256"; rate("small") / rate("foam"); 16; 40; 1),
  target("two threads over one, 256x256"; rate("small_2") / rate("small"); 1.6; 1.9; 1),
  target("two threads over one, 1024x1024"; rate("large_2") / rate("large"); 1.6; 1.9; 1),
  target("rate at 1024x1024 over 256x256"; rate("large") / rate("small"); 0.55; 0.9; 1),
  target("a checked step over a bare one"; rate("small") / best("checked"; .checked); 10; 4; -1),
  target("peak bytes a cell at 1024x1024"; best("large"; .bytes); 500; 250; -1),
  "",
  row("muscl over upwind"; rate("muscl") / rate("small"); ""),
  row("hexahedra (64x32x32) over quadrilaterals"; rate("hexahedra") / rate("small"); ""),
  row("a file with shuffled cells over the generated mesh"; rate("shuffled") / rate("small"); ""),
  row("a file with shuffled cells over rhoCentralFoam"; rate("shuffled") / rate("foam"); ""),
  row("mesh, initial means and errors at 1024x1024, in steps"; least("large"; .set_up) / least("large"; .step); ""),
  row("share of the triad's bandwidth at 1024x1024"; rate("large") * $step_bytes / rate("triad"); ""),
  "",
  "For scale: \(rate("small") / 1e6 | short) million cell-steps a second, rhoCentralFoam \(rate("foam") / 1e6 | short) million, triad \(rate("triad") / 1e9 | short) GB/s."
