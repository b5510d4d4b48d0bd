//! A family that has been checked: its lines, and every scalar product in terms of them.

use ratlift::Error;

use super::super::excerpt::Excerpt;
use super::definition::{Family, Propagator};
use super::formulas::{Form, Momenta, Symbols, check_name};
use super::indices::MOST_LINES;
use super::legs::{Legs, by_pairs, pairs};
use super::scalars::{MINUS_ONE, ONE, Scalar, Scalars, SmallSystem, ZERO, unit_vector};

/// A coefficient for each line, and then a constant.
pub(super) type InLines = Vec<Scalar>;

/// `Σ products[i][j]·qᵢ·qⱼ + constant`, where `q` are the loop momenta and then the legs. Products of two legs
/// are a part of the constant.
pub(super) struct Line {
    pub(super) products: Vec<Vec<Scalar>>,
    pub(super) constant: Scalar,
    /// The momentum whose square it is, up to a factor and the constant. Its first entry that is not 0 is 1.
    pub(super) momentum: Option<Vec<Scalar>>,
}

pub(super) struct Topology {
    pub(super) name: String,
    pub(super) loops: usize,
    pub(super) lines: Vec<Line>,
    /// The scalar product of each two momenta.
    pub(super) products: Vec<Vec<InLines>>,
    pub(super) top_sectors: Vec<u32>,
    pub(super) zero_sectors: Vec<u32>,
    pub(super) cuts: u32,
}

/// The sector that `text` spells, in a family of so many `lines`.
pub(super) fn sector(text: &Excerpt, lines: usize) -> Result<u32, Error> {
    let number = match text.text().strip_prefix('b') {
        Some(digits) if digits.len() != lines => None,
        Some(digits) => u32::from_str_radix(&digits.chars().rev().collect::<String>(), 2).ok(),
        None => text.text().parse().ok(),
    };
    number.filter(|&number| u64::from(number) >> lines == 0).ok_or_else(|| {
        let (found, end) = (text.quoted(), 1_u64 << lines);
        text.error(format_args!(
            "{found} is no sector: expected a number below {end}, or `b` and {lines} binary digits"
        ))
    })
}

impl Topology {
    pub(super) fn new(
        family: &Family,
        legs: &Legs,
        symbols: &Symbols,
        scalars: &mut Scalars,
    ) -> Result<Self, Error> {
        let (loops, name) = (family.loops.len(), family.name.quoted());
        let (count, found) = (loops * (loops + 1) / 2 + loops * legs.count(), family.lines.len());
        let needs = format!(
            "the family {name} needs {count} propagators for {loops} loop and {} external momenta",
            legs.count()
        );
        if loops == 0 {
            return Err(family.name.error(format_args!("the family {name} has no loop momentum")));
        } else if count > MOST_LINES {
            return Err(family.name.error(format_args!("{needs}, and the limit is {MOST_LINES}")));
        } else if found != count {
            return Err(family.name.error(format_args!("{needs}, numerators included, but has {found}")));
        }
        let momenta = with_loops(family, legs, symbols)?;
        let (pairs, mut lines) = (pairs(loops, momenta.count), Vec::new());
        let mut system = SmallSystem::new(count);
        for (number, (propagator, mass)) in family.lines.iter().enumerate() {
            let line =
                Line::new(inverse_propagator(propagator, mass, &momenta, symbols, scalars)?, legs, scalars);
            let mut row = by_pairs(&line.products, &pairs, scalars);
            row.extend(unit_vector(count, number).into_iter().chain([scalars.negate(line.constant)]));
            if system.add(row, scalars).is_err() {
                let (Propagator::Single(text) | Propagator::Bilinear(text, _)) = propagator;
                let number = number + 1;
                let cause = "depends linearly on the earlier ones and the invariants";
                return Err(text.error(format_args!("propagator {number} of the family {name} {cause}")));
            }
            lines.push(line);
        }

        let mut products = vec![vec![vec![ZERO; count + 1]; momenta.count]; momenta.count];
        for (row, known) in products[loops..].iter_mut().zip(&legs.products) {
            row[loops..].iter_mut().zip(known).for_each(|(product, &value)| product[count] = value);
        }
        for ([i, j], value) in pairs.into_iter().zip(system.solution().unwrap_or_default()) {
            (products[i][j], products[j][i]) = (value.clone(), value);
        }
        let sectors =
            |texts: &[Excerpt]| texts.iter().map(|text| sector(text, count)).collect::<Result<_, _>>();
        let cut = |cuts: u32, text: &Excerpt| match text.text().parse::<usize>() {
            Ok(line) if (1..=count).contains(&line) => Ok(cuts | 1 << (line - 1)),
            _ => Err(text.error(format_args!(
                "cannot cut {}: the propagators count from 1 to {count}",
                text.quoted()
            ))),
        };
        Ok(Self {
            name: family.name.text().to_owned(),
            loops,
            lines,
            products,
            top_sectors: sectors(&family.top_sectors)?,
            zero_sectors: sectors(&family.zero_sectors)?,
            cuts: family.cuts.iter().try_fold(0, cut)?,
        })
    }

    /// `a·b`, for two sums of momenta.
    pub(super) fn product(&self, a: &[Scalar], b: &[Scalar], scalars: &mut Scalars) -> InLines {
        let mut sum = vec![ZERO; self.lines.len() + 1];
        for (row, &a) in self.products.iter().zip(a).filter(|(_, a)| **a != ZERO) {
            for (product, &b) in row.iter().zip(b) {
                let weight = scalars.mul(a, b);
                scalars.add_multiple(&mut sum, weight, product);
            }
        }
        sum
    }
}

fn with_loops(family: &Family, legs: &Legs, symbols: &Symbols) -> Result<Momenta, Error> {
    let (loops, count) = (family.loops.len(), family.loops.len() + legs.count());
    let after_loops =
        |(name, sum): &(String, Vec<Scalar>)| (name.clone(), [&vec![ZERO; loops], &sum[..]].concat());
    let mut named: Vec<_> = legs.momenta.named.iter().map(after_loops).collect();
    for (place, name) in family.loops.iter().enumerate() {
        check_name(name, named.iter().map(|(name, _)| name.as_str()).chain(symbols.names()))?;
        named.push((name.text().to_owned(), unit_vector(count, place)));
    }
    Ok(Momenta { count, named })
}

fn inverse_propagator(
    propagator: &Propagator,
    mass: &Excerpt,
    momenta: &Momenta,
    symbols: &Symbols,
    scalars: &mut Scalars,
) -> Result<Form, Error> {
    let mut form = Form::zero(momenta.count);
    match propagator {
        Propagator::Bilinear(a, b) => {
            let (a, b) = (symbols.vector(a, momenta, scalars)?, symbols.vector(b, momenta, scalars)?);
            form.add_product(ONE, &a, &b, scalars);
        }
        Propagator::Single(text) => match symbols.form(text, momenta, scalars)? {
            scalar if !scalar.has_vector() => form = scalar,
            mixed if mixed.has_products() || mixed.constant != ZERO => {
                return Err(text.error(format_args!("{} adds a momentum to a scalar", text.quoted())));
            }
            Form { vector, .. } => form.add_product(ONE, &vector, &vector, scalars),
        },
    }
    let mass = symbols.form(mass, &Momenta::default(), scalars)?.constant;
    form.constant = scalars.mul_add(form.constant, MINUS_ONE, mass);
    Ok(form)
}

impl Line {
    fn new(form: Form, legs: &Legs, scalars: &mut Scalars) -> Self {
        let Form { mut products, mut constant, .. } = form;
        let loops = products.len() - legs.count();
        for (row, known) in products[loops..].iter_mut().zip(&legs.products) {
            let value = scalars.dot(&row[loops..], known);
            constant = scalars.add(constant, value);
            row[loops..].fill(ZERO);
        }
        Self { momentum: momentum_of(&products[..loops], scalars), products, constant }
    }
}

/// The vector of which the `rows` of the loop momenta are all multiples, if there is one.
fn momentum_of(rows: &[Vec<Scalar>], scalars: &mut Scalars) -> Option<Vec<Scalar>> {
    let (first, inverse) =
        (0..rows.len()).find_map(|first| Some((first, scalars.invert(rows[first][first])?)))?;
    let momentum: Vec<Scalar> = rows[first].iter().map(|&entry| scalars.mul(inverse, entry)).collect();
    let is_multiple =
        |row: &Vec<Scalar>| row.iter().zip(&momentum).all(|(&a, &b)| a == scalars.mul(row[first], b));
    rows.iter().all(is_multiple).then_some(momentum)
}
