// [0, 2] x [0, 1]: quadrilaterals on the left, clockwise triangles on the right. Four faces a unit.
DefineConstant[z = 0, tilt = 0, linked = 1, domain = 1];
Point(1) = {0, 0, z}; Point(2) = {1, 0, z}; Point(3) = {2, 0, z};
Point(4) = {2, 1, z}; Point(5) = {1, 1, z}; Point(6) = {0, 1, z};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {5, 4};
Line(5) = {6, 5}; Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, -5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {7, 4, -3, -2}; Plane Surface(2) = {2};
If (tilt)
  Rotate {{1, 2, 0}, {0, 0, 0}, tilt} { Surface{1, 2}; }
EndIf
Transfinite Curve{:} = 5;
Recombine Surface{1};
If (linked)
  Periodic Curve{5} = {1} Translate {0, 1, 0};
  Periodic Curve{4} = {2} Translate {0, 1, 0};
EndIf
Physical Curve("Left Inlet", 1) = {-6};
Physical Curve("outlet_wall", 2) = {3};
Physical Curve("outlet monitor", 3) = {7};
Physical Curve("boundary", 4) = {1:6};
If (domain)
  Physical Surface("fluid", 1) = {1, 2};
  Physical Surface("inlet zone", 2) = {2};
EndIf
