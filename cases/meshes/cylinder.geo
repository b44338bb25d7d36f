// A cylinder of diameter 1 in a channel.
// gmsh -2 cylinder.geo
near = 0.04;
far = 0.14;
Point(1) = {-2, -2, 0, far};
Point(2) = {6, -2, 0, far};
Point(3) = {6, 2, 0, far};
Point(4) = {-2, 2, 0, far};
Point(9) = {0, 0, 0, near};
For k In {1:4}
  Point(4 + k) = {0.5 * Cos(k * Pi / 2), 0.5 * Sin(k * Pi / 2), 0, near};
EndFor
For k In {1:4}
  Line(k) = {k, k % 4 + 1};
  Circle(4 + k) = {4 + k, 9, 5 + k % 4};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("sides") = {1, 3};
Physical Curve("cylinder") = {5:8};
Physical Surface("fluid") = {1};
