// A channel whose floor turns up by 10 degrees at x = 0.5.
// gmsh -2 ramp.geo
size = 0.025;
Point(1) = {0, 0, 0, size};
Point(2) = {0.5, 0, 0, size};
Point(3) = {1.5, Tan(10 * Pi / 180), 0, size};
Point(4) = {1.5, 1, 0, size};
Point(5) = {0, 1, 0, size};
For k In {1:5}
  Line(k) = {k, k % 5 + 1};
EndFor
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("ramp") = {1, 2};
Physical Curve("outlet") = {3};
Physical Curve("top") = {4};
Physical Curve("inlet") = {5};
Physical Surface("fluid") = {1};
