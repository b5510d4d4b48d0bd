//! Tables, MatrixMarket and the other layouts.

use crate::check;

#[test]
fn tables() {
    let square = "[[1, x], [-2, y]]";
    check(&[
        ("1,x\n-2,y", square),
        ("1;x\n-2;y\n", square),
        ("1;x;\n-2;y;\n", square),
        ("1\tx\n-2\ty", square),
        ("1\t+x\n-2\t+y", square),
        ("1,\tx\n-2,\ty", square),
        ("sep=|\n1|x\n-2|y", square),
        ("\"1\", \"x\"\n'-2,=y", square),
        ("Saved 2024-01-01: Bob's matrix,,\n,,\n,1,x\n\n# remark, with a comma\n,-2,y\n", square),
        ("Nodal matrix, second try, with feedback\n1,x\n-2,y", square),
        (",0,1\n0,1,x\n1,-2,y", square),
        ("b[1,2],rat(1,2)", "[[b[1,2], 1/2]]"),
        ("1,5;x\n2;0,25", "[[3/2, x], [2, 1/4]]"),
        ("a; b", "a; b;"),
        ("a; b;\nc; d; e;", "a; b; c; d; e;"),
        ("a; b\n + c; d", "a; b + c; d;"),
        ("x\t+ y", "x + y"),
        ("1,2\n3", "error: line 2, column 1: this row has 1 cell(s), but the first has 2"),
        ("x+1,,\n1,2,3", "error: this row has 3 cell(s), but the first has 1"),
        ("1,,3\n4,5,6", "error: line 1, column 3: this cell is empty"),
        ("1,2\n#NAME?,4", "error: the spreadsheet saved the error"),
        ("1,02-Jan\n3,4", "error: into a date"),
        ("1/2/2024,x\n1,y", "error: into a date"),
        ("2024-01-02,x\n1,y", "error: into a date"),
        ("01.Feb;x\n1;y", "error: into a date"),
        ("1,x,2\n#SPILL!,1,3\n5,y,1", "error: the spreadsheet saved the error"),
        ("1;x;2\n#NV;1;3\n5;y;1", "error: the spreadsheet saved the error"),
        ("1,x,2\n########,1,3\n5,y,1", "error: line 2"),
        ("1.000;2\n3;4,5", "error: this point could separate thousands"),
        ("x + 1\n-----\nx - 1", "error: the bar of a fraction"),
        ("Out[1]//InputForm= 1/x + 1", "Out[1] = (x + 1)/x"),
        ("1,\"1,234\"\n3,4", "error: separate thousands"),
        ("1,\"-2,000.25\"\n3,4", "error: digits in groups"),
        ("1;2 000,5\n3;4", "error: digits in groups"),
        ("1,2\n3,x+*y", "error: line 2, column 5"),
    ]);
}

#[test]
fn matrix_market() {
    let file = |kind: &str, body: &str| format!("%%MatrixMarket matrix {kind}\n% remark\n{body}\n");
    check(&[
        (&file("array real general", "2 3\n1\n2\n3\n4\n5\n6"), "[[1, 3, 5], [2, 4, 6]]"),
        (&file("array real symmetric", "2 2\na\nb\nc"), "[[a, b], [b, c]]"),
        (&file("array real skew-symmetric", "3 3\na\nb\nc"), "[[0, -a, -b], [a, 0, -c], [b, c, 0]]"),
        (&file("coordinate real general", "2 2 1\n1 2 -x + 1"), "[[0, -x + 1], [0, 0]]"),
        (&file("coordinate pattern symmetric", "2 2 1\n2 1"), "[[0, 1], [1, 0]]"),
        (&file("array real general", "2 2\n1\n2\n3"), "error: calls for 4 entries, one a line, but 3 follow"),
        (
            &file("coordinate real general", "2 2 1\n0 1 5"),
            "error: line 4, column 1: expected an index from 1 to 2",
        ),
        (&file("coordinate real symmetric", "2 2 2\n1 2 5\n2 1 5"), "error: given twice"),
        (&file("coordinate complex general", "1 1 1\n1 1 2 -3"), "error: `complex` are not supported"),
        (&file("coordinate real general", "1 2 3\n1 2 a\n1 1 -1.5D+02\n1 2 b"), "[[-150, a + b]]"),
        (&file("array real general", "0 0"), "error: empty"),
    ]);
}

#[test]
fn constructors() {
    check(&[
        ("Matrix(2, 2, [a, b, c, d])", "Matrix([[a, b], [c, d]])"),
        ("Matrix(2, {(2, 1) = c})", "Matrix([[0, 0], [c, 0]])"),
        ("Vector[column](2, {2 = c}, datatype = anything)", "Matrix([[0], [c]])"),
        ("matrix([a, b])$", "matrix([a, b])"),
        ("np.array([[a], [b]], dtype=object)", "[[a], [b]]"),
        ("MatrixForm[List[List[a]]]", "{{a}}"),
        ("SparseMatrix(2, 2, {(0, 1): c})", "Matrix([[0, c], [0, 0]])"),
        ("rtable(1 .. 2, 1..1, {(2, 1) = c}, subtype = Matrix, storage = sparse)", "Matrix([[0], [c]])"),
        (
            "a; M = SparseArray[{{2, 1} -> c, {2, 1} -> d, {_, _} -> 0}, {2, 2}]; b",
            "a; M = {{0, 0}, {c, 0}}; b;",
        ),
        ("SparseArray[{{1, 3} -> c}]", "{{0, 0, c}}"),
        ("SparseArray[{{2} -> c}, {3}]", "{0, c, 0}"),
        ("SparseArray[{{a, 0}}]", "{{a, 0}}"),
        (
            "SparseArray[Automatic, {3, 2}, 0, {1, {{0, 2, 2, 3}, {{2}, {1}, {2}}}, {a, b, c}}]",
            "{{b, a}, {0, 0}, {0, c}}",
        ),
        ("SparseArray[Automatic, {3}, 0, {1, {{0, 1}, {{2}}}, {a}}]", "{0, a, 0}"),
        ("SparseArray[{{1, 1} -> a}, {2, 2}, 1]", "error: a background of 0"),
        ("SparseArray[{{3, 1} -> a}, {2, 2}]", "error: do not fit"),
        ("Matrix(2, 2, [a, b, c])", "error: do not fit a 2 x 2 matrix"),
        ("Matrix(2, 2, {(3, 1) = c})", "error: do not fit"),
        ("Matrix([[a], [b, c]], shape = symmetric)", "error: the option `shape`"),
        ("Matrix(n, n, f)", "error: describe no matrix"),
    ]);
}

#[test]
fn prefix_form() {
    let file = |result: &str| format!("$Parameters: p (0,1)\n$Result: {result}\n$Constraints:\n(<= p 1)\n");
    check(&[
        (&file("(/ (* -1 p p) (- 1 p (- 2) (^ p 2)))"), "p^2/(p^2 + p - 3)"),
        (&file("(p^2)/(2)"), "p^2/2"),
        ("(/ 1 2\n p)", "1/(2*p)"),
        (&file("(/ 1 (- p p))"), "error: line 2, column 15: division by zero"),
        (&file("(+ 1 (ite p 1 0))"), "error: in prefix form"),
        (&file("(+ 1 (* p p)"), "error: never closed"),
    ]);
}

#[test]
fn reduze_and_ruled_files() {
    check(&[
        (
            "name = S\n  A 1 2 3 0  1 -1\n   -d/2\n  A 2 3 2 0  1 1\n   (1+\n d)\n;\n",
            "S = {'A 1 2 3 0 1 -1': -d/2, 'A 2 3 2 0 1 1': d + 1}",
        ),
        ("name = S\n  A 1 2 3 0 1\n   d\n", "error: cut short"),
        ("name = S\n  A 1 2 3 0 1\n   d\n  A 1 x\n;", "error: line 4, column 3: expected an integral"),
        ("======\nx\n\t[1, 2] 01_10\n======\n- x/2\n\tremark", "x; -x/2;"),
        ("======\nx\n\t+ 1", "error: could be a remark"),
        ("(*\n======\n*)\nx +\n\t1", "x + 1"),
    ]);
}
