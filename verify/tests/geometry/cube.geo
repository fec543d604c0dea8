// The unit cube, periodic along x, with a far field at z = 1. Three edges a side.
DefineConstant[hexahedra = 0];
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Transfinite Curve{:} = 4;
If (hexahedra)
  Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{1};
EndIf
Periodic Surface{2} = {1} Translate {1, 0, 0};
Physical Surface("FarField") = {6};
Physical Surface("sides") = {1, 2};
Physical Volume("gas") = {1};
