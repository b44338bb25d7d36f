// The domain of the double Mach reflection: a floor that turns up by 30 degrees at x = 0.
// gmsh -2 ramp-30.geo; add -clscale 0.1 for a mesh like the paper's.
size = 0.035;
Point(1) = {-0.25, 0, 0, size};
Point(2) = {0, 0, 0, size};
Point(3) = {3, 3 * Tan(Pi / 6), 0, 2 * size};
Point(4) = {3, 2, 0, 2 * size};
Point(5) = {1.8, 2, 0, size};
Point(6) = {-0.25, 2, 0, 4 * size};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Physical Curve("ramp") = {1, 2};
Physical Curve("outlet") = {3};
Physical Curve("top") = {4, 5};
Physical Curve("inlet") = {6};
Physical Surface("fluid") = {1};
