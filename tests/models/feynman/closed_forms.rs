//! Integrals whose values are products of Gamma functions.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng as Random;
use ratlift::models::feynman::{Family, Kinematics, Reduction};

use super::{Number, evaluate, masters, number, one_leg, spelled, table, value_of};

/// `Γ(halves·d/2 + shift)/Γ(halves·d/2)`.
fn gamma(halves: i64, shift: i64) -> Number {
    let step = |k: i64| value_of("d") * number(halves) / number(2) + number(k);
    let product = |range: std::ops::Range<i64>| range.map(step).fold(number(1), |a, b| a * b);
    product(0..shift) / product(shift..0)
}

/// `1/Γ(n)`.
fn inverse_factorial(n: i64) -> Number {
    number(i64::from(n > 0)) / number((1..n).product())
}

fn power(base: Number, exponent: i64) -> Number {
    base.checked_pow(exponent).unwrap()
}

/// The massless banana of these lines, up to a factor that does not depend on their indices.
fn banana(indices: &[i64]) -> Number {
    let (loops, sum) = (indices.len() as i64 - 1, indices.iter().sum::<i64>());
    let lines = indices.iter().fold(number(1), |all, &a| all * gamma(1, -a) * inverse_factorial(a));
    lines * gamma(-loops, sum) / gamma(loops + 1, -sum) * power(value_of("s"), -sum)
}

/// Reduces seeded integrals with so many `lines` and `zeros` after them, and compares them with `value`.
fn compare(reduction: Reduction, [lines, zeros]: [usize; 2], value: impl Fn(&[i64]) -> Number) {
    let random = &mut Random::seed_from_u64(lines as u64);
    let mut draw = |line| if line < lines { random.random_range(-1..5) } else { 0 };
    let targets: Vec<Vec<i64>> = (0..25).map(|_| (0..lines + zeros).map(&mut draw).collect()).collect();
    let names: Vec<String> = targets.iter().map(|indices| spelled("F", indices)).collect();
    let (rules, corner) =
        (table(&reduction.want(names.join(" "))), [vec![1; lines], vec![0; zeros]].concat());
    assert!(rules.values().filter(|rule| !rule.is_empty()).count() >= 3);
    for (indices, name) in targets.iter().zip(&names) {
        let found = evaluate(&rules[name], |master| {
            assert_eq!(master, spelled("F", &corner));
            value(&corner[..lines])
        });
        assert_eq!(found, value(&indices[..lines]), "{name}");
    }
}

#[test]
fn the_tadpole() {
    let tadpole =
        Reduction::new(Kinematics::new(&[""; 0], &["m2"]), [Family::new("F", &["k"]).line("k", "m2")]);
    compare(tadpole, [1, 0], |a| gamma(-1, a[0]) * inverse_factorial(a[0]) * power(-value_of("m2"), -a[0]));
}

#[test]
fn the_massless_bubble() {
    let bubble = Family::new("F", &["k"]).line("k", "0").line("k - p", "0");
    compare(Reduction::new(one_leg(), [bubble]), [2, 0], banana);
}

#[test]
fn the_massless_sunrise() {
    let lines = ["k", "l", "k + l + p", "k + p", "l + p"];
    let sunrise = lines.iter().fold(Family::new("F", &["k", "l"]), |family, line| family.line(line, "0"));
    for has_symmetries in [true, false] {
        compare(
            Reduction::new(one_leg(), [sunrise.clone().top_sector(7)]).symmetries(has_symmetries),
            [3, 2],
            banana,
        );
    }
}

/// With `D₁ = k²` and `D₂ = 2k·p − m2`, the value is `Γ(d/2 − a)·Γ(2a + b − d)/(Γ(a)·Γ(b))` times powers.
#[test]
fn the_bubble_with_a_linear_line() {
    let family = || Family::new("F", &["k"]).line("k", "0");
    for family in [family().line("2*k*p", "m2"), family().bilinear("2*k", "p", "m2")] {
        compare(Reduction::new(one_leg(), [family]), [2, 0], |indices| {
            let [a, b] = [indices[0], indices[1]];
            let scales = power(-value_of("s"), a) * power(-value_of("m2"), -2 * a - b);
            gamma(1, -a) * gamma(-2, 2 * a + b) * inverse_factorial(a) * inverse_factorial(b) * scales
        });
    }
}

#[test]
fn a_cut_leaves_only_the_sectors_that_have_its_line() {
    let bubble = || Family::new("F", &["k"]).line("k", "m2").line("k + p", "M2");
    let of = |family: Family| Reduction::new(one_leg(), [family]);
    assert_eq!(masters(&of(bubble())), ["F[1,0]", "F[0,1]", "F[1,1]"]);
    assert_eq!(masters(&of(bubble().cut(2))), ["F[0,1]", "F[1,1]"]);
    assert_eq!(masters(&of(bubble().zero_sector(2))), ["F[1,0]", "F[1,1]"]);
    let [whole, cut] =
        [bubble(), bubble().cut(1).cut(2)].map(|family| table(&of(family).want("F[3,2] F[2,-1]")));
    assert!(cut["F[3,2]"].iter().eq(whole["F[3,2]"].get_key_value("F[1,1]")));
    assert!(cut["F[2,-1]"].is_empty() && !whole["F[2,-1]"].is_empty());
}
