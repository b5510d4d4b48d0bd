//! Large input is ordinary, and input past a limit is refused. Tests run on 2 MiB of stack.

use crate::{check, outcome, perform, read};

#[test]
fn long_and_deep_input_is_ordinary() {
    let nested =
        |open: &str, middle: &str, close: &str, depth| open.repeat(depth) + middle + &close.repeat(depth);
    check(&[
        (&"+x*y-2".repeat(500_000), "500000*x*y - 1000000"),
        (&nested("(", "x", ")", 200_000), "x"),
        (&nested("-(1-", "x", ")", 100_000), "x - 100000"),
        (&nested("den(", "x", ")", 100_001), "1/x"),
        (&nested("-", "x", "^1", 100_001), "-x"),
        (&format!("x^{}", nested("(1+", "0", "-1)", 100_000)), "1"),
        (&nested("(/ 1 ", "x", ")", 100_001), "1/x"),
        (&nested("{", "x", "}", 256), &nested("{", "x", "}", 256)),
    ]);
    let horner = perform("simplify", &read(&nested("1+x*(", "1", ")", 10_000))).unwrap();
    let terms = horner.functions()[0].numerator().terms();
    assert!(
        terms
            .map(|(exponents, value)| (exponents[0], value.clone()))
            .eq((0..=10_000).rev().map(|k| (k, 1.into())))
    );
}

#[test]
fn input_past_a_limit_is_refused() {
    let many = |text: &str| text.repeat(10_000_000);
    check(&[
        ("9^9^9^9*x", "error: column 5: this exponent is too large"),
        ("(x+1)^1000000000", "error: the limit is 10000000"),
        ("x^99999999999999999999999999999999999999999999", "error: too large"),
        ("x⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹⁹", "error: too large"),
        ("((9^9999999)^9999999)*x", "error: limit"),
        ("1e999999999", "error: this power of ten is too large"),
        ("1e-99999999999999999999999", "error: this power of ten is too large"),
        (&many("("), "error: nested deeper than the limit"),
        (&many("{"), "error: nested deeper than the limit"),
        (&"f[".repeat(600_000), "error: nested deeper than the limit"),
        (&"x^".repeat(600_000), "error: nested deeper than the limit"),
        (&(0..=10_000).map(|index| format!("+x{index}")).collect::<String>(), "error: limit of 10000"),
        ("Matrix(100000, 100000, {})", "error: past the limit"),
        ("%%MatrixMarket matrix coordinate real general\n99999999999 99999999999 0", "error: past the limit"),
        ("%%MatrixMarket matrix array real general\n99999999999 99999999999\n1", "error: but 1 follow"),
    ]);
}

#[test]
fn the_zeros_of_a_sparse_matrix_count_only_where_they_are_listed() {
    let document = read("%%MatrixMarket matrix coordinate real general\n30000000 30000001 1\n7 7 x");
    assert_eq!(document.variables(), ["x"]);
    let message = outcome("simplify", Ok(document));
    assert!(message.contains("listing all of a 30000000 x 30000001 matrix goes past the limit"), "{message}");
}

#[test]
fn messages_stay_short() {
    let message =
        outcome("simplify", ratlift::text::Reader::new().read(&format!("sin({})", "x+".repeat(100_000))));
    assert!(message.contains("not a rational function") && message.len() < 300, "{message:.400}");
}
