//! Recovered functions with their names, labels and nesting.

use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;

use super::diagnostic::brief;
use super::origin::Origin;
use super::outline::{Item, Outline};
use super::read::canonical;
use super::unknowns::head;
use super::write::{self, Functions, Products, Spellings, with_text_ahead};
use super::{Code, Format, Note};
use crate::forms::{Factored, Narrowed, PartialFraction};
use crate::probe::{Cost, ERROR_BITS};
use crate::tape::Monomial;
use crate::workers::Workers;
use crate::{Error, Int, Integer, Polynomial, RationalFunction, Recovered};

/// The result of a job, ready to be written in any [`Format`].
///
/// # Examples
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use ratlift::text::{Format, Reader};
/// use ratlift::{Options, engines::NumBigint};
///
/// let answer = Reader::new().read("v = {x/x, 1/x + 1}")?.simplify::<NumBigint>(&Options::new())?;
/// assert_eq!(answer.functions()[1].display(answer.variables()).to_string(), "(x + 1)/x");
/// assert!(answer.paths().eq([[0], [1]]));
/// assert!(answer.labels().eq([Some("v"), Some("v")]));
/// assert_eq!(answer.display(Format::Maple)?.to_string(), "v := [1,\n      (x + 1)/x];");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Answer<I: Integer> {
    pub(crate) frame: Frame,
    pub(crate) functions: Vec<RationalFunction<I>>,
    /// If there are any, they stand in place of the functions.
    factored: Vec<Narrowed<I>>,
    /// Each of those in all the variables, once that has been asked for.
    widened: OnceLock<Vec<Factored<I>>>,
    /// If there are any, each function as the partial fraction that it is.
    fractions: Vec<Option<PartialFraction<I>>>,
}

/// All of an answer but its functions, and so all that does not depend on the engine.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) variables: Vec<String>,
    outline: Outline,
    pub(crate) origin: Origin,
    pub(crate) notes: Vec<Note>,
    pub(crate) cost: Cost,
    /// How many threads may write it, if not one for each core.
    pub(crate) threads: Option<usize>,
    /// Whether it has been given the form that some options asked for.
    pub(crate) is_formed: bool,
    /// The variables by whose powers each polynomial is written.
    collected: Vec<usize>,
}

/// One factor of a function of an answer, in the variables that it is held in.
pub(super) struct Power<'a, I: Integer> {
    pub(super) base: Cow<'a, Polynomial<I>>,
    places: Option<&'a [usize]>,
    pub(super) exponent: i64,
}

impl<I: Integer> Power<'_, I> {
    /// The place of its variable `x` among the answer's.
    pub(super) fn place(&self, x: usize) -> usize {
        self.places.map_or(x, |places| places[x])
    }

    pub(super) fn occurring(&self) -> Vec<usize> {
        (0..self.base.variables()).filter(|&x| self.base.degrees()[x] > 0).map(|x| self.place(x)).collect()
    }
}

impl Frame {
    /// For so many functions, one after another.
    pub(crate) fn of_list(variables: Vec<String>, count: usize, origin: Origin) -> Self {
        Self::new(
            variables,
            Outline { items: vec![Item::Entry; count], ..Outline::default() },
            origin,
            Vec::new(),
        )
    }

    pub(crate) fn new(variables: Vec<String>, outline: Outline, origin: Origin, notes: Vec<Note>) -> Self {
        Self {
            variables,
            outline,
            origin,
            notes,
            cost: Cost::default(),
            threads: Some(1),
            is_formed: false,
            collected: Vec::new(),
        }
    }

    /// Names one more variable of the functions, before the others.
    ///
    /// # Errors
    /// [`Error::Invalid`] if `name` is empty or taken.
    pub(crate) fn insert_variable(&mut self, name: &str) -> Result<(), Error> {
        self.variables.insert(0, canonical(name).unwrap_or_else(|| name.to_owned()));
        self.origin.tower = self.origin.tower.take().map(|tower| tower.renumbered(&|x| x + 1).into());
        check_distinct(&self.variables, "variable")
    }

    /// Whether `name`, or an indexed form of it, is an unknown of a solution.
    pub(crate) fn has_unknown(&self, name: &str) -> bool {
        self.outline.other_names().any(|other| other == name || head(other) == Some(name))
    }

    /// Makes room for each function as a sum of parts that multiply these monomials, and are written by the
    /// powers of `collected`. Returns the positions among all parts at which a sum with none needs a zero.
    pub(crate) fn split(
        &mut self,
        sums: &mut dyn Iterator<Item = &Vec<Monomial>>,
        collected: Vec<usize>,
    ) -> Vec<usize> {
        self.collected = collected;
        let named = |monomial: &Monomial| {
            monomial.iter().map(|&(x, power)| (self.variables[x].clone(), power)).collect()
        };
        self.outline.split(sums.map(|sum| sum.iter().map(named).collect()))
    }

    fn spellings(&self, format: Format) -> Result<Spellings, Error> {
        Spellings::with_others(format, &self.origin, &self.variables, self.outline.other_names())
    }
}

impl<I: Integer> Answer<I> {
    /// The functions of any black box, one after another, in variables with these names.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there is one name for each variable, and no two are alike.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::text::{Answer, Format};
    /// use ratlift::{Int, engines::NumBigint, recover};
    ///
    /// let square = recover(1, |point: &[Int<NumBigint>]| point[0].pow(2))?;
    /// assert_eq!(Answer::new(["t"], square)?.display(Format::Python)?.to_string(), "t**2");
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn new(names: impl IntoIterator<Item: AsRef<str>>, recovered: Recovered<I>) -> Result<Self, Error> {
        let names: Vec<String> = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
        check_names(&names, recovered.functions().first().map_or(names.len(), RationalFunction::variables))?;
        let frame = Frame {
            cost: recovered.cost,
            ..Frame::of_list(names, recovered.functions.len(), Origin::default())
        };
        Ok(Self::of(frame, recovered.functions))
    }

    /// `functions` are in reading order, and have passed the check.
    pub(crate) fn of(frame: Frame, functions: Vec<RationalFunction<I>>) -> Self {
        Self { frame, functions, factored: Vec::new(), widened: OnceLock::new(), fractions: Vec::new() }
    }

    pub(crate) fn set_fractions(&mut self, fractions: Vec<Option<PartialFraction<I>>>) {
        self.fractions = if fractions.iter().any(Option::is_some) { fractions } else { Vec::new() };
    }

    pub(crate) fn set_factored(&mut self, factored: Vec<Narrowed<I>>) {
        let factors = (1..)
            .zip(&factored)
            .flat_map(|(number, (product, _))| product.factors().iter().map(move |factor| (number, factor)));
        let mut unproved = factors.filter(|(_, factor)| !factor.is_irreducible);
        if let Some((number, first)) = unproved.next() {
            let others = match unproved.count() {
                0 => String::new(),
                count => format!("; the same goes for {count} more"),
            };
            self.frame.notes.push(Note::without_place(format!(
                "a factor of result {number}, of degree {} with {} terms, is not proved irreducible, because the search would take too long{others}",
                first.polynomial.degree(),
                first.polynomial.terms().len()
            )));
        }
        self.factored = factored;
    }

    /// The names of the variables, in order.
    pub fn variables(&self) -> &[String] {
        &self.frame.variables
    }

    /// With [`Options::factor`](crate::Options::factor), each function as its factors. Otherwise empty.
    pub fn factored(&self) -> &[Factored<I>] {
        let widened = |(product, places): &Narrowed<I>| {
            product.spread_out(self.variables().len(), places.as_deref()).into_owned()
        };
        self.widened.get_or_init(|| self.factored.iter().map(widened).collect())
    }

    /// The functions, in reading order. With [`Options::factor`](crate::Options::factor) they may be too
    /// large to expand, so there are none, and [`factored`](Self::factored) takes their place.
    pub fn functions(&self) -> &[RationalFunction<I>] {
        &self.functions
    }

    /// The functions, without their names.
    pub fn into_functions(self) -> Vec<RationalFunction<I>> {
        self.functions
    }

    /// For each function, its position in each of the nested lists around it, from 0. The position
    /// among the values of the top level comes first, unless there is only one.
    pub fn paths(&self) -> impl Iterator<Item = Vec<usize>> {
        self.frame.outline.addresses().map(|(path, _)| path)
    }

    /// For each function, the nearest label on it or on a list around it.
    pub fn labels(&self) -> impl Iterator<Item = Option<&str>> {
        self.frame.outline.addresses().map(|(_, label)| label)
    }

    /// For each function, what it multiplies if it is a part of a sum. The parts of one sum have the
    /// same label and path: the rule `x -> a*y + b` is the functions `a` and `b`, both labelled `x`,
    /// which multiply `Some("y")` and `None`.
    pub fn multiplies(&self) -> impl Iterator<Item = Option<&str>> {
        self.frame.outline.multiplies()
    }

    /// As [`multiplies`](Self::multiplies), with each name and its exponent. The list is empty for `None`.
    pub fn multipliers(&self) -> impl Iterator<Item = &[(String, i64)]> {
        self.frame.outline.multipliers().map(|multiplier| multiplier.map_or(&[][..], |own| &own.powers))
    }

    /// What the job found worth saying, beyond the document's own notes.
    pub fn notes(&self) -> &[Note] {
        &self.frame.notes
    }

    /// As [`Recovered::probes`].
    pub fn probes(&self) -> u64 {
        self.frame.cost.probes
    }

    /// As [`Recovered::probe_bits`].
    pub fn probe_bits(&self) -> u64 {
        self.frame.cost.probe_bits
    }

    /// As [`Recovered::error_bits`].
    pub fn error_bits(&self) -> u32 {
        ERROR_BITS
    }

    /// The answer as text, with no final newline. It is written as it is formed, so a huge one can
    /// go straight to a buffered file.
    ///
    /// # Errors
    /// [`Error::Text`] if `format` would take the name of a variable or an unknown for something else.
    pub fn display(&self, format: Format) -> Result<impl fmt::Display, Error> {
        self.written(format, false)
    }

    /// As [`display`](Self::display), where its only value is to be a formula and no statement.
    ///
    /// # Errors
    /// As there.
    #[doc(hidden)]
    pub fn to_formula(&self, format: Format) -> Result<String, Error> {
        Ok(self.written(format, true)?.to_string())
    }

    /// With [`Options::apart`](crate::Options::apart) and no factors, each function as the partial fraction that it is.
    #[doc(hidden)]
    pub fn partial_fractions(&self) -> impl Iterator<Item = &PartialFraction<I>> {
        self.fractions.iter().flatten()
    }

    /// This answer with other `functions` that are near its own, and a `note` that says how near.
    ///
    /// # Errors
    /// [`Error::Invalid`] if it has been given a form, or unless they are as many and in as many variables.
    pub fn approximated(mut self, functions: Vec<RationalFunction<I>>, note: Note) -> Result<Self, Error> {
        let fits = |function: &RationalFunction<I>| function.variables() == self.variables().len();
        if self.frame.is_formed || functions.len() != self.functions.len() || !functions.iter().all(fits) {
            return Err(Error::invalid(
                "an approximation needs an answer with no form, and a function for each of its own",
            ));
        }
        self.frame.notes.push(note);
        Ok(Self { functions, ..self })
    }

    /// Each function as a product of powers, as far as it is held as one.
    pub(super) fn products(&self) -> impl Iterator<Item = Vec<Power<'_, I>>> {
        let whole = self.functions.iter().enumerate().map(|(index, whole)| {
            let fraction = self.fractions.get(index).and_then(Option::as_ref);
            let sides =
                fraction.map_or(whole, |fraction| &fraction.numerator).sides().map(|side| side.held());
            let pole = fraction.map(|fraction| ((&fraction.base, None), -i64::from(fraction.exponent)));
            let powers = sides.into_iter().zip([1, -1]).chain(pole);
            let power = |((base, spread), exponent): ((_, Option<(usize, _)>), _)| Power {
                base: Cow::Borrowed(base),
                places: spread.map(|spread| spread.1),
                exponent,
            };
            powers.map(power).collect()
        });
        whole.chain(self.factored.iter().map(|(product, places)| {
            let number = |value: &Int<I>| Cow::Owned(Polynomial::constant(0, value.clone()));
            let numbers =
                [(number(product.constant().numerator()), 1), (number(product.constant().denominator()), -1)];
            let factors =
                product.factors().iter().map(|factor| (Cow::Borrowed(&factor.polynomial), factor.exponent));
            factors
                .chain(numbers)
                .map(|(base, exponent)| Power { base, places: places.as_deref(), exponent })
                .collect()
        }))
    }

    /// What a person would call each function: by its label, its position from 1, and what it multiplies.
    pub(super) fn titles(&self) -> impl Iterator<Item = String> {
        self.frame.outline.addresses().zip(self.multiplies()).map(|((path, label), multiplier)| {
            let positions: Vec<String> = path.iter().map(|index| (index + 1).to_string()).collect();
            let entry = (!positions.is_empty()).then(|| format!("entry {}", positions.join(",")));
            let coefficient = multiplier.map(|multiplier| format!("the coefficient of {multiplier}"));
            label
                .map(str::to_owned)
                .into_iter()
                .chain(entry)
                .chain(coefficient)
                .collect::<Vec<_>>()
                .join(", ")
        })
    }

    /// As [`display`](Self::display). If it `is_bare`, its only value is a formula and no statement.
    pub(crate) fn written(&self, format: Format, is_bare: bool) -> Result<impl fmt::Display, Error> {
        let mut spellings = self.frame.spellings(format)?;
        let code = Code::new(format).ok();
        let products = if self.factored.is_empty() {
            let is_expanded =
                format == Format::Json || self.fractions.is_empty() && self.frame.collected.is_empty();
            (!is_expanded)
                .then(|| Products::of_functions(&self.functions, &self.fractions, &self.frame.collected))
        } else {
            Some(Products::of_factored(&self.factored, self.variables().len(), &self.frame.collected))
        };
        if let Some(products) = &products {
            products.allow_rat(&mut spellings);
        }
        Ok(write::displayed(move |out| {
            if let Some(code) = &code {
                return out.write_str(&self.to_code(code));
            }
            let all: &(dyn Functions + Sync) = products.as_ref().map_or(&self.functions, |products| products);
            let (outline, effort) = (&self.frame.outline, (I::NAME, self.frame.cost));
            let mut write = |entries: &dyn Functions| match is_bare && format != Format::Json {
                true => write::bare(out, &spellings, outline, entries),
                false => write::answer(out, &spellings, outline, entries, effort),
            };
            // JSON lists factors beside the sides, and LaTeX breaks its lines between terms.
            if self.frame.threads == Some(1) || matches!(format, Format::Json | Format::Latex) {
                return write(all);
            }
            let count = self.functions.len().max(self.factored.len());
            with_text_ahead(all, count, &spellings, &Workers::new(self.frame.threads), write)
        }))
    }
}

/// Fails unless `names` are distinct, not empty, and as many as `variables`.
pub(crate) fn check_names(names: &[String], variables: usize) -> Result<(), Error> {
    if names.len() != variables {
        return Err(Error::invalid(format!("{} names were given for {variables} variables", names.len())));
    }
    check_distinct(names, "variable")
}

/// Fails unless `names`, each of which is a `role`, are distinct and not empty.
pub(super) fn check_distinct(names: &[String], role: &str) -> Result<(), Error> {
    let mut seen = rustc_hash::FxHashSet::default();
    match names.iter().find(|name| name.is_empty() || !seen.insert(*name)) {
        Some(name) if name.is_empty() => {
            let article = if role.starts_with('u') { "an" } else { "a" };
            Err(Error::invalid(format!("the name of {article} {role} is empty")))
        }
        Some(name) => Err(Error::invalid(format!("the {role} `{}` is listed twice", brief(name)))),
        None => Ok(()),
    }
}
