// Half a section through a cone of 15 degrees, whose tip is at the origin.
// gmsh -2 cone.geo
size = 0.02;
Point(1) = {-0.1, 0, 0, size};
Point(2) = {0, 0, 0, size / 2};
Point(3) = {1, Tan(15 * Pi / 180), 0, size};
Point(4) = {1, 0.6, 0, size};
Point(5) = {-0.1, 0.6, 0, 3 * size};
For k In {1:5}
  Line(k) = {k, k % 5 + 1};
EndFor
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("axis") = {1};
Physical Curve("cone") = {2};
Physical Curve("outlet") = {3};
Physical Curve("inlet") = {4, 5};
Physical Surface("fluid") = {1};
