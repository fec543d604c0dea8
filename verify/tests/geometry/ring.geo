// The quarter ring of supersonic-vortex, with cells of the size h.
Point(1) = {0, 0, 0, h};
Point(2) = {1, 0, 0, h};     Point(3) = {1.384, 0, 0, h};
Point(4) = {0, 1.384, 0, h}; Point(5) = {0, 1, 0, h};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Physical Curve("inlet") = {1};
Physical Curve("outlet") = {3};
Physical Curve("wall") = {2, 4};
Physical Surface("gas") = {1};
