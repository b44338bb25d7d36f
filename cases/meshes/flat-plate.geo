// The flow above a plate from x = 0 to 1.5. The triangles on the plate are up to 50 times as long as high.
// gmsh -2 flat-plate.geo
Point(1) = {-0.45, 0, 0};
Point(2) = {0, 0, 0};
Point(3) = {1.5, 0, 0};
Point(4) = {1.5, 0.6, 0};
Point(5) = {0, 0.6, 0};
Point(6) = {-0.45, 0.6, 0};
Line(1) = {2, 1};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {5, 4};
Line(5) = {5, 6};
Line(6) = {1, 6};
Line(7) = {2, 5};
Curve Loop(1) = {-1, 7, 5, -6};
Curve Loop(2) = {2, 3, -4, -7};
Plane Surface(1) = {1};
Plane Surface(2) = {2};
Transfinite Curve{1, 5} = 6 Using Progression 1.8;
Transfinite Curve{2, 4} = 13 Using Progression 1.3;
Transfinite Curve{3, 6, 7} = 11 Using Progression 1.45;
Transfinite Surface{1, 2};

Physical Curve("inlet") = {6};
Physical Curve("symmetry") = {1};
Physical Curve("plate") = {2};
Physical Curve("outlet") = {3, 4, 5};
Physical Surface("fluid") = {1, 2};
