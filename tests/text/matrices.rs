//! Which matrices a text holds, and the shapes of their answers.

use ratlift::Options;
use ratlift::text::Reader;

use crate::{Engine, check_with, outcome, read};

fn check(command: &str, cases: &[(&str, &str)]) {
    check_with(&Reader::new(), command, cases);
}

#[test]
fn determinants_and_inverses() {
    check(
        "det",
        &[
            ("M = {{a, b}, {c, d}}", "a*d - b*c"),
            ("[a, b]\n[c, d]", "a*d - b*c"),
            ("x + 1", "x + 1"),
            ("Ms = {{{a}}, {{1, x}, {x, 1}}}", "Ms = {a, -x^2 + 1}"),
            ("A = {{a}}; B = {{2*b}};", "A = a; B = 2*b;"),
            ("{SparseArray[{{1, 1} -> a}], {{b}}, SparseArray[{}, {2, 2}]}", "{a, b, 0}"),
            ("{{a, b}}", "error: must be square, but this one is 1 x 2"),
            ("{{a, b},\n {c}}", "error: line 2, column 2: this is not a matrix: row 2 has length 1"),
            ("{a, b}", "error: element 1 of the list is not a row"),
            ("{{a, {b}}, {c, d}}", "error: row 1 holds a list"),
            ("a b\nc d", "error: expected a matrix, found 2 separate values"),
            ("{{}}", "error: empty"),
            ("{}", "error: empty"),
        ],
    );
    check(
        "inverse",
        &[
            ("Matrix([[1, x], [0, y]])", "Matrix([[1, -x/y], [0, 1/y]])"),
            ("{{{a}}, {{b}}}", "{{{1/a}}, {{1/b}}}"),
            ("{{1, x}, {y, x*y}}", "error: rank 1 of 2; rows 1 and 2"),
            ("{{{a}}, {{0}}}", "error: column 9: matrix 2 of 2: singular"),
        ],
    );
    check("rref", &[("x,1,x\nx^2,x,x^2", "[[1, 1/x, 1], [0, 0, 0]]")]);
}

#[test]
fn systems() {
    check(
        "solve",
        &[
            ("{{a, 0, 1}, {0, b, 2}}", "{1/a, 2/b}"),
            ("a,0,1,a\n0,b,2,0", "[[1/a, 1], [2/b, 0]]"),
            ("A = {{a, 0}, {0, b}}; v = {1, 2};", "{1/a, 2/b}"),
            ("{{a}, {b}}", "error: add the right-hand side"),
            ("SparseArray[{{1, 1} -> a, {2, 2} -> b}]; SparseArray[{2 -> c}, 2]", "{0, c/b}"),
            ("Matrix(2, {(1, 1) = a, (2, 2) = b}); Matrix(1, 2, {(1, 2) = c})", "[0, c/b]"),
        ],
    );
    let solve = |side| outcome("solve", Reader::new().read_system("[[a, 0], [0, b]]", side));
    for vector in ["[1, -c]", "1\n-c", "1,-c", "v = {1, -c};", "Vector([1, -c])", "{x -> 1, y -> -c}"] {
        assert_eq!(solve(vector), "[1/a, -c/b]", "{vector}");
    }
    assert_eq!(solve("[[1], [c]]"), "[[1/a], [c/b]]");
    assert_eq!(solve("1,0\n0,c"), "[[1/a, 0], [0, c/b]]");
    assert!(
        solve("[1, 2, 3]")
            .contains("right-hand side, line 1, column 1: the right-hand side must have 2 rows")
    );
    assert!(solve("[1, 1/(c - c)]").contains("right-hand side, line 1, column 7: division by zero"));
}

#[test]
fn a_document_gives_black_boxes() {
    let document = read("{{x, 2}, {3, x}}");
    let mut determinant = document.matrix().unwrap().determinant::<Engine>().unwrap();
    assert_eq!(Options::new().recover(&mut determinant).unwrap().functions()[0].to_string(), "x^2 - 6");
    let mut entries = document.formulas().black_box::<Engine>().unwrap();
    assert_eq!(Options::new().recover(&mut entries).unwrap().functions()[2].to_string(), "3");
    assert!(read("{{{1}}, {{2}}}").matrix().is_err());
}
