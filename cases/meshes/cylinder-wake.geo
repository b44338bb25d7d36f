// A cylinder of diameter 1 in a circle of radius 40, with finer cells in its wake.
// gmsh -2 cylinder-wake.geo
Point(9) = {0, 0, 0};
For k In {1:4}
  Point(k) = {40 * Cos(k * Pi / 2), 40 * Sin(k * Pi / 2), 0};
  Point(4 + k) = {0.5 * Cos(k * Pi / 2), 0.5 * Sin(k * Pi / 2), 0};
EndFor
For k In {1:4}
  Circle(k) = {k, 9, k % 4 + 1};
  Circle(4 + k) = {4 + k, 9, 5 + k % 4};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

Field[1] = MathEval;
Field[1].F = "Min(0.25 * Sqrt(x^2 + y^2) - 0.02, 0.2 + 0.04 * Abs(x) + 0.35 * Sqrt(Max(Abs(y) - 1, 0)^2 + Max(-x, 0)^2 + Max(x - 8, 0)^2))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.Smoothing = 10;

Physical Curve("farfield") = {1:4};
Physical Curve("cylinder") = {5:8};
Physical Surface("fluid") = {1};
