//! What each format writes.

use ratlift::text::Format::{self, Form, Json, Latex, Maple, Mathematica, Maxima, Plain, Python};
use serde_json::{Value, json};

use crate::{perform, read};

fn written(text: &str, format: Format) -> String {
    let answer = perform("simplify", &read(text)).unwrap();
    answer.display(format).map_or_else(|error| format!("error: {error}"), |shown| shown.to_string())
}

#[track_caller]
fn check(cases: &[(&str, Format, &str)]) {
    for &(text, format, expected) in cases {
        let found = written(text, format);
        assert!(
            found == expected || expected.starts_with("error") && found.starts_with(expected),
            "{text}:\n{found}"
        );
    }
}

#[test]
fn labels_and_nesting_are_kept() {
    let matrix = "M := Matrix([[1/3, -x^2], [0, 1/(2*x)]]);";
    let labelled = "{a -> 1, 'v(C)' -> x}; G(1,2) = y; -z";
    check(&[
        (matrix, Plain, "M = Matrix([[1/3, -x^2],\n            [0, 1/(2*x)]])"),
        (matrix, Mathematica, "M = {{1/3, -x^2},\n     {0, 1/(2*x)}};"),
        (matrix, Maple, "M := Matrix([[1/3, -x^2],\n             [0, 1/(2*x)]]);"),
        (matrix, Python, "M = Matrix([[Rational(1, 3), -x**2],\n            [0, 1/(2*x)]])"),
        (
            matrix,
            Latex,
            "M = \\begin{pmatrix}\n\\frac{1}{3} & -x^{2} \\\\\n0 & \\frac{1}{2 x}\n\\end{pmatrix}",
        ),
        (labelled, Mathematica, "{a -> 1,\n \"v(C)\" -> x}\nG[1,2] = y;\n(-z)"),
        (labelled, Maple, "[a = 1,\n \"v(C)\" = x];\nG(1,2) := y;\n-z;"),
        (labelled, Python, "{a: 1,\n 'v(C)': x}\n{G(1,2): y}\n(-z)"),
        (matrix, Maxima, "M: matrix([1/3, -x^2],\n          [0, 1/(2*x)])$"),
        (
            matrix,
            Form,
            "Local [M(1,1)] = 1/3;\nLocal [M(1,2)] = -x^2;\nLocal [M(2,1)] = 0;\nLocal [M(2,2)] = rat(1, 2*x);",
        ),
        (labelled, Maxima, "[a = 1,\n \"v(C)\" = x];\nG(1,2) = y$\n-z;"),
        (labelled, Form, "id a = 1;\n* v(C)\nLocal [F(1,2)] = x;\nid G(1,2) = y;\nLocal [F(3)] = -z;"),
        ("d = 1/d; id x = 2;", Form, "Local [d] = rat(1, d);\nid x = 2;"),
        ("N = 1", Mathematica, "N -> 1"),
        ("{'50% of $x_1': 1}", Latex, "\\left[\\text{50\\% of \\$x\\_1} = 1\\right]"),
    ]);
}

#[test]
fn names_are_handled_or_refused() {
    check(&[
        ("a_1*R_load*α*f(1)", Mathematica, r"Subscript[R, load]*Subscript[a, 1]*f[1]*\[Alpha]"),
        ("a_", Mathematica, "error: Mathematica would not take `a_` for a variable; rename it"),
        ("p1.p2", Mathematica, "error"),
        ("E*x", Mathematica, "error"),
        ("I*R", Mathematica, "error"),
        ("N(1)", Mathematica, "error"),
        ("f(1) + f[1]", Mathematica, "error: Mathematica would take `f(1)` and `f[1]` for one variable"),
        ("{I*x}", Mathematica, "{I*x}"),
        ("{I*x}", Python, "[I*x]"),
        ("{Symbol('I')*x}", Python, "[Symbol('I')*x]"),
        ("I, x = symbols('I x')\n{I*x}", Mathematica, "error"),
        ("Matrix([[pi*x]])", Python, "Matrix([[pi*x]])"),
        ("I*R", Python, "Symbol('I')*R"),
        ("lambda*beta*b[0]*ϵ", Python, "b[0]*Symbol('beta')*Symbol('lambda')*Symbol('ϵ')"),
        ("`x'); exit('`", Python, r"Symbol('x\'); exit(\'')"),
        ("mod*α*b[0]", Maple, "b[0]*`mod`*`α`;"),
        ("Symbol('v(C)')*f(1)", Python, "f(1)*Symbol('v(C)')"),
        ("Symbol('v(C)')*f(1)", Maple, "f(1)*`v(C)`;"),
        ("Symbol('v(C)')*f[1]*a_1", Form, "Local F = [a_1]*f(1)*[v(C)];"),
        ("`Quit[]`", Mathematica, "error"),
        ("{`Anything[1]`}", Mathematica, "error"),
        ("`f(1)` = 2", Mathematica, "\"f(1)\" -> 2"),
        ("`quit()`", Maxima, "error"),
        ("exit(1)", Python, "Symbol('exit(1)')"),
        ("system(1)*f(1)", Maxima, "f(1)*system[1];"),
        ("numer", Maxima, "error"),
        ("`a;b`", Form, "error"),
        ("x + x[1]", Form, "error: Form would not take `x` for a symbol and a function"),
        ("1/(b[0] + 1)", Form, "Local F = 1/(b(0) + 1);"),
        ("gamma", Maple, "error"),
        (
            "alpha1*eps*R_load*b[1,2]*%i",
            Latex,
            r"\mathrm{i} R_{\mathit{load}} \alpha_{1} b_{1,2} \mathit{eps}",
        ),
        ("a1*a_1*a_b_c", Latex, r"\text{a1} \text{a\_1} \text{a\_b\_c}"),
    ]);
}

#[test]
fn python_gets_no_sum_or_integer_that_it_cannot_compile() {
    let text = "(1 + x)^450 + 10^9000*y + 7*10^100*y";
    let python = written(text, Python);
    assert!(python.split(") + (").all(|group| group.matches(" + ").count() < 210));
    assert!(python.split(|c: char| !c.is_ascii_digit()).all(|digits| digits.len() <= 4300));
    assert_eq!(written(&python, Plain), written(text, Plain));
}

#[test]
fn json_is_flat_and_keeps_labels_and_paths_beside() {
    let answer: Value = serde_json::from_str(&written("m = {-3*x^12/y, {'q\"' -> 0}}", Json)).unwrap();
    let term = |exponents: [u32; 2], coefficient| json!({"exponents": exponents, "coefficient": coefficient});
    assert_eq!(
        answer["results"],
        json!([
            {"numerator": [term([12, 0], "-3")], "denominator": [term([0, 1], "1")]},
            {"numerator": [], "denominator": [term([0, 0], "1")]},
        ])
    );
    assert_eq!(answer["variables"], json!(["x", "y"]));
    assert_eq!(answer["labels"], json!(["m", "q\""]));
    assert_eq!(answer["paths"], json!([[0], [1, 0]]));
    assert!(answer["probes"].as_u64() > Some(0) && answer["error_bits"].as_u64() >= Some(64));
}

#[test]
fn a_long_answer_is_written_alike_on_any_threads() {
    // Some names are too long, and some powers too high, to be spelled once for all terms.
    let (long, mut text) = ("averyveryverylongname", String::new());
    (0..9).for_each(|k| text += &format!("(1 - x + {long} + z^{})^{}/(x + {k});", 30 * k + 1, 4 * k + 1));
    let document = ratlift::text::Reader::new().read(&text).unwrap();
    let [one, two] = [1, 2].map(|threads| {
        document.simplify::<crate::Engine>(&ratlift::Options::new().threads(threads)).unwrap()
    });
    for format in [Format::Plain, Format::Python, Format::Form, Format::Mathematica] {
        let [alone, shared] = [&one, &two].map(|answer| answer.display(format).unwrap().to_string());
        assert!(alone == shared, "{format:?}");
        let again = ratlift::text::Reader::new().read(&shared).unwrap();
        assert!(
            again.simplify::<crate::Engine>(&ratlift::Options::new()).unwrap().functions() == one.functions(),
            "{format:?}"
        );
    }
}
