// Half of the compact-tension specimen of ASTM E647, W = 50 mm and a = 25 mm. It has no groups.
w = 50; a = 25; hole = 0.275 * w; r = w / 8;

Point(1) = {-w / 4, 0, 0}; Point(2) = {a, 0, 0}; Point(3) = {w, 0, 0};
Point(4) = {w, 0.6 * w, 0}; Point(5) = {-w / 4, 0.6 * w, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 1};
Point(6) = {0, hole, 0}; Point(7) = {r, hole, 0}; Point(8) = {0, hole + r, 0};
Point(9) = {-r, hole, 0}; Point(10) = {0, hole - r, 0};
Circle(6) = {7, 6, 8}; Circle(7) = {8, 6, 9}; Circle(8) = {9, 6, 10}; Circle(9) = {10, 6, 7};
Curve Loop(1) = {1:5}; Curve Loop(2) = {6:9};
Plane Surface(1) = {1, 2};

Field[1] = MathEval;
Field[1].F = Sprintf("Min(5, 0.2 + 0.3 * Sqrt((x - %g)^2 + y^2))", a);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Transfinite Curve{6:9} = 7;
Mesh.ElementOrder = 2;
