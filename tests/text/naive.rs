//! An obviously right evaluator of simple expressions, which shares no code with the reader.

use ratlift::{Fraction, Int};

use crate::Engine;

type Value = Fraction<Engine>;

/// The value of `text` at `point`, or `None` if it divides by zero there.
pub fn evaluate(text: &str, names: &[String], point: &[Int<Engine>]) -> Option<Value> {
    let text = text.replace(' ', "").replace("**", "^");
    let mut evaluator = Evaluator { rest: &text, names, point };
    let value = evaluator.sum()?;
    assert_eq!(evaluator.rest, "");
    Some(value)
}

struct Evaluator<'a> {
    rest: &'a str,
    names: &'a [String],
    point: &'a [Int<Engine>],
}

impl Evaluator<'_> {
    fn eat(&mut self, sign: char) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn sum(&mut self) -> Option<Value> {
        let mut sum = self.product()?;
        while self.rest.starts_with(['+', '-']) {
            sum += self.product()?;
        }
        Some(sum)
    }

    fn product(&mut self) -> Option<Value> {
        let mut product = self.power()?;
        loop {
            if self.eat('*') {
                product *= self.power()?;
            } else if self.eat('/') {
                product = product.checked_div(&self.power()?)?;
            } else {
                return Some(product);
            }
        }
    }

    fn power(&mut self) -> Option<Value> {
        if self.eat('+') {
            return self.power();
        } else if self.eat('-') {
            return self.power().map(|value| -value);
        }
        let base = self.atom()?;
        if !self.eat('^') {
            return Some(base);
        }
        let exponent: i32 = self.power()?.to_string().parse().unwrap();
        let one = Value::from(Int::from(1));
        let power = (0..exponent.abs()).fold(one.clone(), |power, _| &power * &base);
        if exponent < 0 { one.checked_div(&power) } else { Some(power) }
    }

    fn atom(&mut self) -> Option<Value> {
        if self.eat('(') {
            let value = self.sum()?;
            assert!(self.eat(')'));
            return Some(value);
        }
        let word;
        (word, self.rest) =
            self.rest.split_at(self.rest.find(|c| "+-*/^)".contains(c)).unwrap_or(self.rest.len()));
        let variable = self.names.iter().position(|name| name == word);
        Some(variable.map_or_else(|| word.parse().unwrap(), |index| self.point[index].clone()).into())
    }
}
