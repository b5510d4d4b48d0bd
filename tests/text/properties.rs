//! Seeded properties of the reader and the writers.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng as Random;
use ratlift::text::{Format, Reader};
use ratlift::{Error, Int, Options};

use crate::{Engine, naive, perform, read, saved};

fn pick<'a, T: ?Sized>(random: &mut Random, choices: &[&'a T]) -> &'a T {
    choices[random.random_range(0..choices.len())]
}

fn expression(random: &mut Random, names: &[&str], depth: u32) -> String {
    let operand = |random: &mut Random| {
        let base = match random.random_range(0..if depth == 0 { 3 } else { 5 }) {
            0 => (random.random::<u128>() >> random.random_range(0..128).max(random.random_range(0..128)))
                .to_string(),
            1 | 2 => pick(random, names).to_owned(),
            _ => format!("({})", expression(random, names, depth - 1)),
        };
        [
            pick(random, &["", "", "", "-", "+-"]),
            &base,
            pick(random, &["", "", "", "", "^2", "**-1", "^(-2)"]),
        ]
        .concat()
    };
    let mut text = operand(random);
    for _ in 0..random.random_range(0..3) {
        text += pick(random, &["+", " - ", "*", " / "]);
        text += &operand(random);
    }
    text
}

fn value(random: &mut Random, names: &[&str], depth: u32) -> String {
    let label = pick(
        random,
        &["", "", "", "f = ", "a_1 -> ", "G(1,-1) = ", "'v(C), \\'x\\'' -> ", "lambda = ", "N = "],
    );
    if depth == 0 || random.random_bool(0.5) {
        return label.to_owned() + &expression(random, names, 0);
    }
    let items: Vec<String> =
        (0..random.random_range(0..4)).map(|_| value(random, names, depth - 1)).collect();
    format!("{label}[{}]", items.join(", "))
}

#[test]
fn reading_agrees_with_a_naive_evaluator() {
    let (names, mut compared) = (["x", "y"].map(String::from), 0);
    let point = [Int::from(1_000_003), Int::from(-998_244_353)];
    for seed in 0..400 {
        let text = expression(&mut Random::seed_from_u64(seed), &["x", "y"], 2);
        let answer = perform("simplify", &Reader::new().variables(&names).read(&text).unwrap());
        match naive::evaluate(&text, &names, &point) {
            None => assert!(matches!(answer, Err(Error::DivisionByZero { .. })), "seed {seed}: {text}"),
            value => {
                assert_eq!(
                    answer.unwrap().functions()[0].evaluate(&point).unwrap(),
                    value,
                    "seed {seed}: {text}"
                );
                compared += 1;
            }
        }
    }
    assert!(compared > 300);
}

#[test]
fn printing_then_reading_is_the_identity() {
    let spellings =
        ["x", "e", "l", "a_1", "lambda", "α", "ϵ2", "b[0]", "G[1,{-1,n}]", "beta", "mod", "C", "`print`"];
    let mut compared = 0;
    for seed in 0..300 {
        let random = &mut Random::seed_from_u64(seed);
        let names = [(); 3].map(|()| pick(random, &spellings));
        let values: Vec<String> = (0..random.random_range(1..4)).map(|_| value(random, &names, 2)).collect();
        let Ok(answer) = perform("simplify", &read(&values.join(";\n"))) else { continue };
        for format in [Format::Plain, Format::Mathematica, Format::Maple, Format::Python] {
            let Ok(text) = answer.display(format).map(|shown| shown.to_string()) else {
                assert!(format == Format::Mathematica && names.contains(&"`print`"), "seed {seed}");
                continue;
            };
            let document = Reader::new().variables(answer.variables()).read(&text);
            let again =
                perform("simplify", &document.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{text}")))
                    .unwrap();
            assert_eq!(again.functions(), answer.functions(), "seed {seed}: {text}");
            if format == Format::Plain {
                assert_eq!(again.display(format).unwrap().to_string(), text, "seed {seed}");
                assert!(again.labels().eq(answer.labels()), "seed {seed}: {text}");
            }
            compared += 1;
        }
    }
    assert!(compared > 900);
}

#[test]
fn mutated_text_never_panics_the_reader() {
    let mut samples = saved::samples();
    samples.extend(
        [
            "$Result: (/ (* -1 p 2.5) (+ p (- 1) (^ p 2)))\n$Constraints:\n",
            "name = S\n A 1 2 3 0 1\n (d-4)/2\n;\n",
            "=====\nx\n\ttext\n=====\n-x",
            "id G(1,-1) = rat(x,1)*den(b[n,{1}])^n + sqrt(x);\n{'k': \\[Alpha]², (1, 2): [`q`; Symbol('z')]}",
        ]
        .map(String::from),
    );
    #[rustfmt::skip]
    let pieces = [
        "(", ")", "[", "]", "{", "}", ",", ";", ":", "=", "->", "^", "-", "/", "*", "\n", "\r", "\t", " ", "\\", "\\\n",
        "\"", "'", "`", "“", "”", "#", "%", "$", ".", "0", "99", "e", "n", "x", "α", "²", "\u{feff}", "\u{fffd}", "\u{a0}",
        "(*", "*)", "Matrix(", "matrix(", "Vector(", "sqrt(", "Symbol(", "np.", "\\[", "<|", "sep=;\n", "=====\n", "",
    ];
    let (mut accepted, options) = (0, Options::new().max_bits(1 << 14));
    for seed in 0..30_000 {
        let random = &mut Random::seed_from_u64(seed);
        let mut text: Vec<char> = samples[seed as usize % samples.len()].chars().collect();
        for _ in 0..random.random_range(1..5) {
            let start = random.random_range(0..=text.len());
            let end = text.len().min(start + [0, 0, 1, 1, 5, 40, 400][random.random_range(0..7)]);
            text.splice(start..end, pick(random, &pieces).chars());
        }
        let text: String = text.into_iter().collect();
        let attempt = || match Reader::new().set("n", "2").set("x", "t^2").read(&text) {
            Ok(document) => {
                let answer = match seed / 16 % 32 {
                    0 => document.solve::<Engine>(&options).ok(),
                    1..4 => document.simplify(&options).ok(),
                    _ => document.matrix().ok().and(None),
                };
                for format in
                    [Format::Plain, Format::Mathematica, Format::Python, Format::Latex, Format::Json]
                {
                    answer.as_ref().map(|answer| answer.display(format).map(|shown| shown.to_string()));
                }
                true
            }
            Err(Error::Text(error)) if error.place().is_some() => false,
            Err(error) => panic!("an error without a place: {error}"),
        };
        let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(attempt));
        accepted += usize::from(result.unwrap_or_else(|_| panic!("seed {seed}: {text:?}")));
    }
    assert!((1000..29_000).contains(&accepted));
}

#[test]
fn any_quoted_name_is_read_back_or_refused() {
    #[rustfmt::skip]
    let pieces = [
        "a", "E", "x", "1", "0", "(", ")", "[", "]", "{", "}", ",", ";", ":", "=", "->", "^", "-", "+", "/", "*", "\n", "\t",
        " ", "\\", "\"", "'", "`", "#", "%", "$", ".", "_", "α", "²", "\u{feff}", "\u{fffd}", "\0", "(*", "|", "~", "Mat",
        "rat", "den", "Symbol", "Subscript[", "syms", "Print", "sep=", "=====", "$Result:", ".end", "np.", "Global`",
        "Result", "]): {", "```", "i", "u0041",
    ];
    let mut compared = 0;
    for seed in 0..4000 {
        let random = &mut Random::seed_from_u64(seed);
        let name: String = (0..random.random_range(1..5)).map(|_| pick(random, &pieces)).collect();
        let shape = pick(random, &["v", "v + 1", "1/(2 - v)^2", "v; v", "{v, -v}", "f = v"]);
        let quoted: String = name.chars().map(|c| format!("\\u{:04x}", u32::from(c))).collect();
        let answer = perform("simplify", &read(&shape.replace('v', &format!("`{quoted}`")))).unwrap();
        assert_eq!(answer.variables(), [&*name]);
        for format in [Format::Plain, Format::Maple, Format::Python] {
            let Ok(text) = answer.display(format).map(|shown| shown.to_string()) else {
                assert_eq!(format, Format::Maple, "seed {seed}");
                continue;
            };
            let again = Reader::new().read(&text).and_then(|document| perform("simplify", &document));
            let again = again.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{text:?}"));
            assert!(
                again.variables() == [&*name] && again.functions() == answer.functions(),
                "seed {seed}: {text:?}"
            );
            let is_bare = format != Format::Plain && name.contains(['(', '[']) && !text.contains(['`', '\'']);
            assert!(!is_bare, "seed {seed}: {text:?}");
            compared += 1;
        }
    }
    assert!(compared > 10_000);
}
