//! Reading expressions in momenta and invariants.
//!
//! The library's reader takes the momenta for commuting variables, and expands. A term with one momentum is
//! then a part of a vector, and a term with two is a scalar product.

use ratlift::finite_field::Workspace;
use ratlift::text::{Document, Reader};
use ratlift::{Error, Expression, Integer, Options, Polynomial};

use super::super::excerpt::{Excerpt, some_of};
use super::definition::Kinematics;
use super::scalars::{DIMENSION, DIMENSION_NAME, ONE, Scalar, Scalars, Values, ZERO};

/// One term of an expanded polynomial, with no engine in its type.
pub(super) struct Term {
    powers: Vec<u32>,
    is_negative: bool,
    limbs: Vec<u64>,
    number: Expression,
}

/// The names of the variables, and the numerator and the denominator of each expression.
type Expanded = (Vec<String>, Vec<[Vec<Term>; 2]>);

/// [`expand`] on some engine. It is all of this model that is compiled once for each.
pub(super) type Expand = fn(&Document, &Options) -> Result<Expanded, Error>;

pub(super) fn expand<I: Integer>(document: &Document, options: &Options) -> Result<Expanded, Error> {
    let terms = |polynomial: &Polynomial<I>| {
        let term = |(powers, number): (&[u32], &ratlift::Int<I>)| Term {
            powers: powers.to_vec(),
            is_negative: number.is_negative(),
            limbs: number.limbs().into_owned(),
            number: number.into(),
        };
        polynomial.terms().map(term).collect()
    };
    let answer = document.simplify::<I>(options)?;
    let sides =
        answer.functions().iter().map(|function| [function.numerator(), function.denominator()].map(terms));
    Ok((answer.variables().to_vec(), sides.collect()))
}

impl Term {
    fn number_values(&self, scalars: &Scalars) -> Values {
        scalars.fields.each_ref().map(|field| match field.natural(&self.limbs) {
            size if self.is_negative => field.negate(size),
            size => size,
        })
    }

    fn number(&self, scalars: &mut Scalars) -> Scalar {
        match self.limbs[..] {
            [size] if size <= i64::MAX as u64 => {
                scalars.integer(if self.is_negative { -1 } else { 1 } * size as i64)
            }
            _ => scalars.long_integer(self.number.clone(), self.number_values(scalars)),
        }
    }
}

/// The values of a quotient of polynomials, given those of its variables.
fn evaluate(sides: &[Vec<Term>; 2], variables: &[Values], scalars: &Scalars) -> Values {
    std::array::from_fn(|point| {
        let field = &scalars.fields[point];
        let term = |term: &Term| {
            let powers =
                term.powers.iter().zip(variables).map(|(&power, x)| field.pow(x[point], power.into()));
            powers.fold(term.number_values(scalars)[point], |product, power| field.mul(product, power))
        };
        let [above, below] = sides
            .each_ref()
            .map(|side| side.iter().map(term).fold(Default::default(), |a, b| field.add(a, b)));
        field.mul(above, field.invert(below).unwrap_or_default())
    })
}

/// `Σ products[i][j]·qᵢ·qⱼ + Σ vector[i]·qᵢ + constant`, for some momenta `q`. `products` is symmetric.
#[derive(Clone)]
pub(super) struct Form {
    pub(super) products: Vec<Vec<Scalar>>,
    pub(super) vector: Vec<Scalar>,
    pub(super) constant: Scalar,
}

impl Form {
    pub(super) fn zero(momenta: usize) -> Self {
        Self { products: vec![vec![ZERO; momenta]; momenta], vector: vec![ZERO; momenta], constant: ZERO }
    }

    /// Adds `factor·(a·b)`.
    pub(super) fn add_product(&mut self, factor: Scalar, a: &[Scalar], b: &[Scalar], scalars: &mut Scalars) {
        let two = scalars.integer(2);
        let half = scalars.invert(two).map_or(ZERO, |half| scalars.mul(half, factor));
        for (left, right) in [(a, b), (b, a)] {
            for (row, &entry) in self.products.iter_mut().zip(left) {
                let weight = scalars.mul(half, entry);
                scalars.add_multiple(row, weight, right);
            }
        }
    }

    pub(super) fn has_vector(&self) -> bool {
        self.vector.iter().any(|&entry| entry != ZERO)
    }

    pub(super) fn has_products(&self) -> bool {
        self.products.iter().flatten().any(|&entry| entry != ZERO)
    }
}

/// The momenta that an expression may use, each as a sum of `count` independent ones.
#[derive(Clone, Default)]
pub(super) struct Momenta {
    pub(super) count: usize,
    pub(super) named: Vec<(String, Vec<Scalar>)>,
}

/// The invariants, after the user's substitutions.
pub(super) struct Symbols {
    invariants: Vec<(String, Scalar)>,
    /// The user's reader, which also sets the kinematics' unit.
    pub(super) reader: Reader,
    /// The value of the dimension at the first point, if it is set to a number.
    pub(super) fixed_dimension: Option<ratlift::finite_field::Residue>,
    expand: Expand,
    options: Options,
}

/// Fails unless `name` is a plain word that is not among `taken`.
pub(super) fn check_name<'a>(name: &Excerpt, mut taken: impl Iterator<Item = &'a str>) -> Result<(), Error> {
    let text = name.text();
    if !text.starts_with(char::is_alphabetic) || !text.chars().all(|c| c.is_alphanumeric() || c == '_') {
        Err(name.error(format_args!(
            "{} is no name: expected a letter, and then letters or digits",
            name.quoted()
        )))
    } else if text == DIMENSION_NAME || taken.any(|other| other == text) {
        Err(name.error(format_args!("the name {} already has another meaning", name.quoted())))
    } else {
        Ok(())
    }
}

impl Symbols {
    pub(super) fn new(
        kinematics: &Kinematics,
        mut reader: Reader,
        expand: Expand,
        scalars: &mut Scalars,
        work: &mut Workspace,
    ) -> Result<Self, Error> {
        let mut names = Vec::new();
        // Some files list the dimension, although it needs no listing.
        for name in kinematics.invariants.iter().filter(|name| name.text() != DIMENSION_NAME) {
            check_name(name, names.iter().copied())?;
            names.push(name.text());
        }
        // In brackets, no name can be taken for a keyword or a heading.
        let listed = format!("{{({})}}", [&[DIMENSION_NAME], &names[..]].concat().join("), ("));
        if let Some(unit) = &kinematics.unit {
            if !names.contains(&unit.text()) {
                return Err(unit.error(format_args!("{} is not one of the invariants", unit.quoted())));
            }
            let occurs = |document: Document| document.variables().iter().any(|name| name == unit.text());
            // A list of the variables need not have the unit, and then it fails without this setting.
            if reader.read(&listed).map_or(true, occurs) {
                reader = reader.set(unit.text(), "1");
            }
        }
        let options = work.options();
        let (variables, settings) = expand(&reader.read(&listed)?, &options)?;
        let point: Vec<Values> = variables.iter().map(|_| scalars.random_values(work)).collect();
        let is_number = settings[0].iter().flatten().all(|term| term.powers.iter().all(|&power| power == 0));
        let fixed_dimension = is_number.then(|| evaluate(&settings[0], &point, scalars)[0]);
        let invariant = |(name, value): (&str, _)| {
            (name.to_owned(), scalars.variable(name, evaluate(value, &point, scalars)))
        };
        let invariants = names.into_iter().zip(&settings[1..]).map(invariant).collect();
        Ok(Self { invariants, reader, fixed_dimension, expand, options })
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.invariants.iter().map(|(name, _)| name.as_str())
    }

    /// Whether some invariant is not a number.
    pub(super) fn have_variables(&self, scalars: &Scalars) -> bool {
        self.invariants
            .iter()
            .map(|&(_, scalar)| scalars.values(scalar))
            .any(|[first, second, _]| first != second)
    }

    /// A function of the invariants and the dimension.
    pub(super) fn coefficient(&self, text: &Excerpt, scalars: &mut Scalars) -> Result<Scalar, Error> {
        Ok(self.read(text, &Momenta::default(), true, scalars)?.constant)
    }

    pub(super) fn vector(
        &self,
        text: &Excerpt,
        momenta: &Momenta,
        scalars: &mut Scalars,
    ) -> Result<Vec<Scalar>, Error> {
        let form = self.form(text, momenta, scalars)?;
        if form.has_products() || form.constant != ZERO {
            return Err(text.error(format_args!("expected a sum of momenta, found {}", text.quoted())));
        }
        Ok(form.vector)
    }

    pub(super) fn form(
        &self,
        text: &Excerpt,
        momenta: &Momenta,
        scalars: &mut Scalars,
    ) -> Result<Form, Error> {
        self.read(text, momenta, false, scalars)
    }

    fn read(
        &self,
        text: &Excerpt,
        momenta: &Momenta,
        allows_dimension: bool,
        scalars: &mut Scalars,
    ) -> Result<Form, Error> {
        let fail = |cause: &str| text.error(format_args!("{} {cause}", text.quoted()));
        // As above, the brackets keep the reader from looking for a layout.
        let bracketed = text.meaning(format!("({}\n)", text.text()));
        let expanded =
            Reader::new().read(bracketed.text()).and_then(|document| (self.expand)(&document, &self.options));
        let (names, expressions) = expanded.map_err(|error| text.meaning(text.text()).adopt(error))?;
        let [[above, below]] = &expressions[..] else { return Err(fail("is not one expression")) };

        let mut meanings = Vec::new();
        for name in &names {
            let invariant = self.invariants.iter().find(|known| known.0 == *name).map(|known| known.1);
            let scalar = invariant.or((allows_dimension && name == DIMENSION_NAME).then_some(DIMENSION));
            let momentum = momenta.named.iter().find(|known| known.0 == *name).map(|known| &known.1[..]);
            meanings.push(scalar.map(Ok).or(momentum.map(Err)).ok_or_else(|| {
                let known = some_of(momenta.named.iter().map(|known| known.0.as_str()).chain(self.names()));
                let name = text.meaning(name).quoted();
                text.error(format_args!(
                    "unknown symbol {name} in {}; known here are: {known}",
                    text.quoted()
                ))
            })?);
        }
        let mut sides = [Form::zero(momenta.count), Form::zero(momenta.count)];
        for (form, terms) in sides.iter_mut().zip([above, below]) {
            for term in terms {
                let (mut factor, mut vectors) = (term.number(scalars), Vec::new());
                for (meaning, &power) in meanings.iter().zip(&term.powers) {
                    match *meaning {
                        Ok(scalar) => {
                            let power = scalars.pow(scalar, power);
                            factor = scalars.mul(factor, power);
                        }
                        Err(vector) => vectors.extend(std::iter::repeat_n(vector, power.min(3) as usize)),
                    }
                }
                match vectors[..] {
                    [] => form.constant = scalars.add(form.constant, factor),
                    [vector] => scalars.add_multiple(&mut form.vector, factor, vector),
                    [a, b] => form.add_product(factor, a, b, scalars),
                    _ => return Err(fail("has a product of more than two momenta")),
                }
            }
        }
        let [mut form, below] = sides;
        if below.has_vector() || below.has_products() {
            return Err(fail("divides by a momentum"));
        }
        let inverse = scalars.invert(below.constant).ok_or_else(|| fail("divides by zero"))?;
        if inverse != ONE {
            let entries =
                form.products.iter_mut().flatten().chain(&mut form.vector).chain([&mut form.constant]);
            entries.for_each(|entry| *entry = scalars.mul(inverse, *entry));
        }
        Ok(form)
    }
}
