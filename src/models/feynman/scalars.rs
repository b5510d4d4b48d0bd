//! Rational functions of the dimension and the invariants, which are never expanded.
//!
//! Each is kept as the step that made it, and as its values at three random points. Two are taken to be equal
//! if all those values are, so that a comparison costs no algebra. The first two points share a prime, and
//! the search for a basis compares them. The third has another prime, and tells numbers apart.

use ratlift::finite_field::{PrimeField, Residue, Workspace};
use ratlift::jobs::{Coefficient, SystemBuilder};
use ratlift::{Error, Expression};
use rustc_hash::FxHashMap;

/// One function of some [`Scalars`]. Equal functions are equal handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Scalar(u32);

pub(super) const ZERO: Scalar = Scalar(0);
pub(super) const ONE: Scalar = Scalar(1);
pub(super) const MINUS_ONE: Scalar = Scalar(2);
pub(super) const DIMENSION: Scalar = Scalar(3);

pub(super) const DIMENSION_NAME: &str = "d";

/// The values of one function at the three points.
pub(super) type Values = [Residue; 3];

enum Step {
    Integer(i64),
    LongInteger(Expression),
    Variable(String),
    Sum(Scalar, Scalar),
    Product(Scalar, Scalar),
    Inverse(Scalar),
}

pub(super) struct Scalars {
    pub(super) fields: [PrimeField; 3],
    steps: Vec<Step>,
    values: Vec<Values>,
    known: FxHashMap<Values, Scalar>,
}

impl Scalar {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Scalars {
    pub(super) fn new(work: &mut Workspace) -> Self {
        let shared = work.random_field();
        let fields = [shared.clone(), shared, work.random_field()];
        let mut scalars = Self { fields, steps: Vec::new(), values: Vec::new(), known: FxHashMap::default() };
        [0, 1, -1].into_iter().for_each(|value| _ = scalars.integer(value));
        let dimension = scalars.random_values(work);
        scalars.variable(DIMENSION_NAME, dimension);
        scalars
    }

    /// The field in which equations are chosen.
    pub(super) fn field(&self) -> &PrimeField {
        &self.fields[0]
    }

    pub(super) fn values(&self, scalar: Scalar) -> Values {
        self.values[scalar.index()]
    }

    /// The value of every function at `t` on the line from the first point to the second, in the dimension of
    /// the first. The list is by [`Scalar::index`].
    pub(super) fn on_line(&self, t: Residue) -> Vec<Residue> {
        let (field, mut found) = (self.field(), Vec::<Residue>::with_capacity(self.steps.len()));
        for (step, &[first, second, _]) in self.steps.iter().zip(&self.values) {
            found.push(match *step {
                _ if first == second || found.len() == DIMENSION.index() => first,
                Step::Sum(a, b) => field.add(found[a.index()], found[b.index()]),
                Step::Product(a, b) => field.mul(found[a.index()], found[b.index()]),
                Step::Inverse(a) => field.invert(found[a.index()]).unwrap_or_default(),
                _ => field.add(first, field.mul(t, field.add(second, field.negate(first)))),
            });
        }
        found
    }

    pub(super) fn random_values(&self, work: &mut Workspace) -> Values {
        self.fields.each_ref().map(|field| work.random_unit(field))
    }

    fn intern(&mut self, values: Values, step: Step) -> Scalar {
        *self.known.entry(values).or_insert_with(|| {
            self.steps.push(step);
            self.values.push(values);
            Scalar(self.steps.len() as u32 - 1)
        })
    }

    pub(super) fn integer(&mut self, value: i64) -> Scalar {
        self.intern(self.fields.each_ref().map(|field| field.integer(value)), Step::Integer(value))
    }

    pub(super) fn long_integer(&mut self, number: Expression, values: Values) -> Scalar {
        self.intern(values, Step::LongInteger(number))
    }

    pub(super) fn variable(&mut self, name: &str, values: Values) -> Scalar {
        self.intern(values, Step::Variable(name.to_owned()))
    }

    fn pointwise(
        &self,
        a: Scalar,
        b: Scalar,
        operation: impl Fn(&PrimeField, Residue, Residue) -> Residue,
    ) -> Values {
        let (a, b) = (self.values(a), self.values(b));
        std::array::from_fn(|point| operation(&self.fields[point], a[point], b[point]))
    }

    pub(super) fn add(&mut self, a: Scalar, b: Scalar) -> Scalar {
        match (a, b) {
            (ZERO, other) | (other, ZERO) => other,
            _ => self.intern(self.pointwise(a, b, PrimeField::add), Step::Sum(a, b)),
        }
    }

    pub(super) fn mul(&mut self, a: Scalar, b: Scalar) -> Scalar {
        match (a, b) {
            (ZERO, _) | (_, ZERO) => ZERO,
            (ONE, other) | (other, ONE) => other,
            _ => self.intern(self.pointwise(a, b, PrimeField::mul), Step::Product(a, b)),
        }
    }

    pub(super) fn negate(&mut self, a: Scalar) -> Scalar {
        self.mul(MINUS_ONE, a)
    }

    /// `addend + a·b`.
    pub(super) fn mul_add(&mut self, addend: Scalar, a: Scalar, b: Scalar) -> Scalar {
        let product = self.mul(a, b);
        self.add(addend, product)
    }

    pub(super) fn pow(&mut self, base: Scalar, exponent: u32) -> Scalar {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(ONE, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// `1/a`, or `None` for zero.
    pub(super) fn invert(&mut self, a: Scalar) -> Option<Scalar> {
        let values = self.pointwise(a, a, |field, a, _| field.invert(a).unwrap_or_default());
        (a != ZERO).then(|| self.intern(values, Step::Inverse(a)))
    }

    /// `target += factor·vector`.
    pub(super) fn add_multiple(&mut self, target: &mut [Scalar], factor: Scalar, vector: &[Scalar]) {
        if factor != ZERO {
            target.iter_mut().zip(vector).for_each(|(sum, &entry)| *sum = self.mul_add(*sum, factor, entry));
        }
    }

    pub(super) fn dot(&mut self, a: &[Scalar], b: &[Scalar]) -> Scalar {
        a.iter().zip(b).fold(ZERO, |sum, (&a, &b)| self.mul_add(sum, a, b))
    }

    /// `Σ weights[i]·rows[i]`, a vector of this `length`.
    pub(super) fn combine(&mut self, weights: &[Scalar], rows: &[Vec<Scalar>], length: usize) -> Vec<Scalar> {
        let mut sum = vec![ZERO; length];
        weights.iter().zip(rows).for_each(|(&weight, row)| self.add_multiple(&mut sum, weight, row));
        sum
    }

    /// Builds the `needed` functions in `system`. The list is by [`Scalar::index`], with zeros for the others.
    pub(super) fn build(
        &self,
        needed: impl Iterator<Item = Scalar>,
        system: &mut SystemBuilder,
    ) -> Result<Vec<Coefficient>, Error> {
        let mut is_needed = vec![false; self.steps.len()];
        needed.for_each(|scalar| is_needed[scalar.index()] = true);
        for (index, step) in self.steps.iter().enumerate().rev() {
            let operands = match *step {
                Step::Sum(a, b) | Step::Product(a, b) if is_needed[index] => [a, b],
                Step::Inverse(a) if is_needed[index] => [a, a],
                _ => continue,
            };
            operands.iter().for_each(|operand| is_needed[operand.index()] = true);
        }
        let mut built = vec![system.integer(0); self.steps.len()];
        for (index, step) in self.steps.iter().enumerate().filter(|(index, _)| is_needed[*index]) {
            built[index] = match step {
                Step::Integer(value) => system.integer(*value),
                Step::LongInteger(number) => system.expression(number, &[])?,
                Step::Variable(name) => system.variable(name),
                Step::Sum(a, b) => system.sum(&[built[a.index()], built[b.index()]]),
                Step::Product(MINUS_ONE, a) | Step::Product(a, MINUS_ONE) => {
                    system.negation(built[a.index()])
                }
                Step::Product(a, b) => system.product(&[built[a.index()], built[b.index()]]),
                Step::Inverse(a) => system.power(built[a.index()], -1),
            };
        }
        Ok(built)
    }
}

/// The vector of this `length` that has a 1 at `place`.
pub(super) fn unit_vector(length: usize, place: usize) -> Vec<Scalar> {
    (0..length).map(|index| if index == place { ONE } else { ZERO }).collect()
}

/// Gauss-Jordan elimination of a small dense system. A row is its coefficients, and then its right-hand sides.
pub(super) struct SmallSystem {
    /// For each unknown, the row that starts with it.
    rows: Vec<Option<Vec<Scalar>>>,
}

impl SmallSystem {
    pub(super) fn new(unknowns: usize) -> Self {
        Self { rows: vec![None; unknowns] }
    }

    /// Adds `row`. If its coefficients depend on the earlier ones, gives what is left of its right-hand sides.
    pub(super) fn add(&mut self, mut row: Vec<Scalar>, scalars: &mut Scalars) -> Result<(), Vec<Scalar>> {
        let clear = |row: &mut [Scalar], column: usize, pivot: &[Scalar], scalars: &mut Scalars| {
            let factor = scalars.negate(row[column]);
            scalars.add_multiple(row, factor, pivot);
        };
        for (column, pivot) in self.rows.iter().enumerate() {
            pivot.iter().for_each(|pivot| clear(&mut row, column, pivot, scalars));
        }
        let first = (0..self.rows.len()).find_map(|column| Some((column, scalars.invert(row[column])?)));
        let Some((column, inverse)) = first else { return Err(row.split_off(self.rows.len())) };
        row.iter_mut().for_each(|entry| *entry = scalars.mul(inverse, *entry));
        self.rows.iter_mut().flatten().for_each(|other| clear(other, column, &row, scalars));
        self.rows[column] = Some(row);
        Ok(())
    }

    /// The right-hand sides that each unknown equals, or the last unknown that is not determined.
    pub(super) fn solution(self) -> Result<Vec<Vec<Scalar>>, usize> {
        let unknowns = self.rows.len();
        match self.rows.iter().rposition(Option::is_none) {
            Some(free) => Err(free),
            None => Ok(self.rows.into_iter().flatten().map(|mut row| row.split_off(unknowns)).collect()),
        }
    }
}
