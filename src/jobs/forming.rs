//! From outputs as they were found to an answer in the form that was asked for.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::job::{Job, functions_at, signed_outputs};
use super::over_roots::{self, Splitter};
use crate::algebra::{Product, Side};
use crate::forms::{Factored, Narrowed, PartialFraction, Summand, summands};
use crate::meter::Meter;
use crate::options::Form;
use crate::probe::check_variables_together;
use crate::problem::{Entry, Output, Term, check_expansion};
use crate::session::Session;
use crate::tape::{Formulas, Monomial};
use crate::text::{Answer, Format, Frame, Origin, check_names};
use crate::{Error, Int, Integer, Options, Polynomial, RationalFunction, costs};

/// Giving one term its form costs about as much as arithmetic on so many bits.
const FORMED_TERM_BITS: u64 = 1 << 10;

/// One function of an answer, and the partial fraction that it is, if it is one.
#[derive(Clone)]
struct Part<I: Integer> {
    product: Product<I>,
    fraction: Option<PartialFraction<I>>,
}

/// What each part of an output multiplies, and the parts, in the order in which they are written.
type Sum<I> = (Vec<Monomial>, Vec<Part<I>>);

/// The place of each collected variable in their list, which may have thousands.
type Ranks = FxHashMap<usize, i64>;

/// An answer without its functions, and the entry for each of those in reading order.
pub(super) type Framed = Result<(Frame, Vec<Entry>), Error>;

/// The answer whose frame and entries `work` gives, in the form that it sets for the job.
pub(super) fn answer<I: Integer>(
    options: &Options,
    work: &dyn Fn(&mut Job) -> Framed,
) -> Result<Answer<I>, Error> {
    let (mut session, mut outputs) = (Session::new(options), Vec::new());
    let mut job = Job { session: &mut session, store: &mut outputs, form: Form::default() };
    let ((mut frame, entries), form) = (work(&mut job)?, job.form);
    (frame.cost, frame.threads) = (session.cost(), options.threads);
    let (outputs, indices) = signed_outputs(outputs, entries);
    formed(frame, outputs, indices, &form, &session)
}

/// The answer that has the output at each of `indices`, in `form`. Each output is formed once.
fn formed<I: Integer>(
    mut frame: Frame,
    outputs: Vec<Output<I>>,
    indices: Vec<u32>,
    form: &Form<usize>,
    session: &Session,
) -> Result<Answer<I>, Error> {
    let variables = frame.variables.len();
    if form.is_plain() {
        return Ok(Answer::of(frame, functions_at(outputs, &indices, variables, session)?));
    }
    let ranks: Ranks = form.collected.iter().copied().zip(0..).collect();
    let products = || outputs.iter().flat_map(|output| &output.0).map(|term| &term.product);
    if form.apart.is_some() || !products().all(|product| stays_narrow(product, (form, &ranks))) {
        check_variables_together(variables)?;
    }
    check_expansion(
        &mut products().filter(|product| is_still_to_split(product, (form, &ranks))),
        variables,
        session,
    )?;
    let terms: usize = products().map(|product| product.terms() + 2).sum();
    // Partial fractions have each of their terms written out in all the variables.
    if form.apart.is_some() {
        session.check_memory("the answer", costs::term_bytes(terms as f64, variables, 0.0))?;
    }
    let bits = FORMED_TERM_BITS * terms as u64;
    let tower = frame.origin.tower.clone();
    let mut splitter = tower.as_ref().and_then(|tower| Splitter::new(tower, variables, session.options));
    let sums = match tower.filter(|_| form.apart.is_some()) {
        None => session.map_metered(outputs, bits, |output, meter| {
            sum_of(output, variables, (form, &ranks), meter, &mut |product, x| {
                fractions_of(product, x, variables, None, meter)
            })
        })?,
        Some(tower) => {
            let (poll, options) = (session.reporter.poll(), session.options.limits_alone());
            let meter = &Meter::new(&poll);
            let mut split = |product, x| {
                let summands = fractions_of(product, x, variables, splitter.as_mut(), meter)?;
                over_roots::reduced_summands(summands, variables, &tower, &options)
            };
            outputs
                .into_iter()
                .map(|output| sum_of(output, variables, (form, &ranks), meter, &mut split))
                .collect::<Result<_, _>>()?
        }
    };

    let (mut monomials, mut parts, mut ends) = (Vec::new(), Vec::new(), vec![0]);
    for (own, mut own_parts) in sums {
        monomials.push(own);
        parts.append(&mut own_parts);
        ends.push(parts.len() as u32);
    }
    parts.push(Part { product: RationalFunction::constant(variables, Int::from(0)).into(), fraction: None });
    let indices = lay_out(&mut frame, &indices, (&monomials, &ends), form);
    let mut answer = Answer::of(frame, Vec::new());
    if form.is_factored {
        let mut factored = factor_all(&parts, variables, &ranks, bits, session)?;
        if let Some(splitter) = &mut splitter {
            for (product, places) in &mut factored {
                *product = splitter.refined(&product.spread_out(variables, places.take().as_deref()))?.into();
            }
        }
        answer.set_factored(at(factored, &indices));
    } else {
        let (outputs, fractions): (_, Vec<_>) =
            parts.into_iter().map(|part| (part.product.into(), part.fraction)).unzip();
        answer.functions = functions_at(outputs, &indices, variables, session)?;
        answer.set_fractions(at(fractions, &indices));
    }
    Ok(answer)
}

/// The item at each of `indices`. Most often those just count up, and then nothing is copied.
fn at<T: Clone>(mut items: Vec<T>, indices: &[u32]) -> Vec<T> {
    if indices.iter().copied().eq(0..indices.len() as u32) {
        items.truncate(indices.len());
        return items;
    }
    indices.iter().map(|&index| items[index as usize].clone()).collect()
}

/// Makes room in `frame` for the sum at each of `indices`, and returns the index of each of its parts. The
/// parts of each sum follow those of the sum before it, up to its end, and a zero follows them all.
fn lay_out(
    frame: &mut Frame,
    indices: &[u32],
    (monomials, ends): (&[Vec<Monomial>], &[u32]),
    form: &Form<usize>,
) -> Vec<u32> {
    frame.is_formed = true;
    let (zero, parts_of) = (ends[ends.len() - 1], |&sum: &u32| ends[sum as usize]..ends[sum as usize + 1]);
    if !form.has_parts() {
        return indices.iter().map(|sum| parts_of(sum).next().unwrap_or(zero)).collect();
    }
    // A factor keeps its usual order of terms, in which the first is positive.
    let leading = form.collected.iter().copied().chain(form.apart.filter(|_| !form.is_factored));
    let zeros = frame.split(&mut indices.iter().map(|&sum| &monomials[sum as usize]), leading.collect());
    let (mut zeros, mut parts, mut all) =
        (zeros.into_iter().peekable(), indices.iter().flat_map(parts_of), Vec::new());
    while let Some(part) = zeros.next_if_eq(&all.len()).map(|_| zero).or_else(|| parts.next()) {
        all.push(part);
    }
    all
}

impl<I: Integer> Answer<I> {
    /// This answer in the form that `options` ask for, with [`Options::factor`] and the like. One that has a
    /// form already stays as it is.
    ///
    /// A job on a text does that by itself, and often at far less cost. This is for other black boxes.
    ///
    /// # Errors
    /// [`Error::Invalid`] if an option names no variable or if two name the same, and [`Error::TooLarge`]
    /// if the parts would take several gigabytes.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::text::{Answer, Format};
    /// use ratlift::{Int, Options, engines::NumBigint, recover};
    ///
    /// let answer = Answer::new(["t"], recover(1, |point: &[Int<NumBigint>]| point[0].pow(2) - 1)?)?;
    /// let answer = answer.in_form(&Options::new().factor(true))?;
    /// assert_eq!(answer.display(Format::Plain)?.to_string(), "(t - 1)*(t + 1)");
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn in_form(self, options: &Options) -> Result<Self, Error> {
        if self.frame.is_formed || options.form.is_plain() {
            return Ok(self);
        }
        let Self { frame, functions, .. } = self;
        let form = options.form_for(&frame.variables, &frame.origin, &|name| frame.has_unknown(name))?;
        let indices = (0..functions.len() as u32).collect();
        let outputs = functions.into_iter().map(|function| Product::from(function).into()).collect();
        formed(frame, outputs, indices, &form, &Session::new(options))
    }

    /// An answer of these `products` of powers, in the form that `options` ask for. The `quoted` names are no calls.
    /// The variables have the relations of `related`, if that is given.
    ///
    /// # Errors
    /// As [`new`](Self::new) and [`in_form`](Self::in_form).
    #[doc(hidden)]
    pub fn of_products<S: AsRef<str>>(
        names: &[S],
        quoted: &[S],
        products: &[Vec<(RationalFunction<I>, i64)>],
        related: Option<&Formulas>,
        options: &Options,
    ) -> Result<Self, Error> {
        let (names, mut outputs): (Vec<String>, _) =
            (names.iter().map(|name| name.as_ref().into()).collect(), Vec::new());
        for powers in products {
            let mut product = Product::constant(Int::from(1).into());
            for (function, exponent) in powers {
                check_names(&names, function.variables())?;
                product.include(function.denominator().clone(), -exponent)?;
                product.include(function.numerator().clone(), *exponent)?;
            }
            outputs.push(
                if let [(whole, 1)] = &powers[..] { Product::from(whole.clone()) } else { product }.into(),
            );
        }
        related.iter().try_for_each(|related| check_names(&names, related.variables))?;
        let mut frame = Frame::of_list(names, outputs.len(), Origin::of_given(quoted));
        frame.origin.tower = related.and_then(|related| related.graph.tower.clone());
        let form = options.form_for(&frame.variables, &frame.origin, &|_| false)?;
        formed(frame, outputs, (0..products.len() as u32).collect(), &form, &Session::new(options))
    }
}

impl<I: Integer> RationalFunction<I> {
    /// As [`display_quoting`](Self::display_quoting), in the form that `options` ask for.
    ///
    /// # Errors
    /// As there, and as [`Answer::in_form`].
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// # use ratlift::{Options, RationalFunction, engines::NumBigint, text::Format};
    /// let (h, options) = (RationalFunction::<NumBigint>::parse("1/(s + s^2)", &["s"])?, Options::new().apart("s"));
    /// assert_eq!(h.display_in_form(Format::Plain, &["s"], &[], &options)?, "1/s - 1/(s + 1)");
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn display_in_form<S: AsRef<str>>(
        &self,
        format: Format,
        names: &[S],
        quoted: &[S],
        options: &Options,
    ) -> Result<String, Error> {
        Answer::of_products(names, quoted, &[vec![(self.clone(), 1)]], None, options)?.to_formula(format)
    }
}

/// Whether `product` is held in a few variables of its own, and can be given its `form` in those.
fn stays_narrow<I: Integer>(product: &Product<I>, (form, ranks): (&Form<usize>, &Ranks)) -> bool {
    let is_split_by = |x: usize| ranks.contains_key(&x) || form.series.is_some_and(|series| series.0 == x);
    let mut places = product.powers.iter().map(|power| power.0.places());
    places.next().is_none_or(|first| {
        first.is_some_and(|own| !own.iter().copied().any(is_split_by)) && places.all(|other| other == first)
    })
}

/// Whether `form` splits `product` further, so that it must be multiplied out even if factors are wanted.
fn is_still_to_split<I: Integer>(product: &Product<I>, (form, ranks): (&Form<usize>, &Ranks)) -> bool {
    let occurs = |&x: &usize| product.powers.iter().any(|power| power.0.has(x));
    let is_sum_below = |(base, exponent): &(Side<I>, i64)| *exponent < 0 && is_sum_in(base, &form.collected);
    let stays_whole = || product.is_coprime && product.powers.iter().any(is_sum_below);
    form.apart
        .iter()
        .filter(|_| !form.is_factored)
        .chain(form.series.as_ref().map(|series| &series.0))
        .any(occurs)
        || product.powers.iter().flat_map(|power| power.0.occurring()).any(|x| ranks.contains_key(&x))
            && !stays_whole()
}

/// The parts of `output`. Zero has none. `split` gives the partial fractions of a product in a variable.
fn sum_of<I: Integer>(
    output: Output<I>,
    variables: usize,
    (form, ranks): (&Form<usize>, &Ranks),
    meter: &Meter,
    split: &mut dyn FnMut(Product<I>, usize) -> Result<Vec<Summand<I>>, Error>,
) -> Result<Sum<I>, Error> {
    let (mut pending, mut terms) = (output.0, Vec::new());
    while let Some(Term { monomial, mut product }) = pending.pop() {
        if product.is_expanded() || is_still_to_split(&product, (form, ranks)) {
            let function = product.expand(variables, meter)?;
            if function.is_zero() {
                continue;
            } else if let Some(further) = further_terms(&function, (form, ranks), meter)? {
                pending.extend(
                    further
                        .into_iter()
                        .map(|term| Term { monomial: [&monomial[..], &term.monomial].concat(), ..term }),
                );
                continue;
            }
            product = function.into();
        }
        terms.push(Some(Term { monomial, product }));
    }
    let order =
        written_order(terms.iter_mut().flatten().map(|term| &mut term.monomial).collect(), (form, ranks));

    let (mut monomials, mut parts) = (Vec::new(), Vec::new());
    for Term { monomial, product } in order.into_iter().filter_map(|index| terms[index].take()) {
        let Some(x) = form
            .apart
            .filter(|&x| product.is_expanded() || product.powers.iter().any(|power| power.0.has(x)))
        else {
            monomials.push(monomial);
            parts.push(Part { product, fraction: None });
            continue;
        };
        for summand in split(product, x)? {
            monomials.push(monomial.clone());
            // Where it is to be factored, its pieces serve better than the whole.
            parts.push(if form.is_factored {
                let Summand { numerator: mut product, base, exponent } = summand;
                product.include(base, -i64::from(exponent))?;
                Part { product, fraction: None }
            } else {
                let fraction = upright(summand.expand(variables, meter)?, x);
                Part { product: fraction.expand()?.into(), fraction: Some(fraction) }
            });
        }
    }
    Ok((monomials, parts))
}

/// The partial fractions of `product` in `x`. With a `splitter`, its poles are those over the roots, which still count as
/// free variables in the numerators.
fn fractions_of<I: Integer>(
    mut product: Product<I>,
    x: usize,
    variables: usize,
    splitter: Option<&mut Splitter<I>>,
    meter: &Meter,
) -> Result<Vec<Summand<I>>, Error> {
    // Over the roots, a numerator may cancel a part of a factor of the denominator.
    let taken: Vec<_> = product
        .powers
        .extract_if(.., |power| power.0.has(x) && (power.1 < 0 || splitter.is_some()))
        .collect();
    let one = Polynomial::constant(variables, Int::from(1));
    let powers: Vec<_> = taken.iter().map(|power| (&*power.0, power.1)).chain([(&one, 1)]).collect();
    let poles = Factored::from_powers_metered(&powers, meter)?;
    let poles = if let Some(splitter) = splitter { splitter.refined(&poles)? } else { poles };
    summands(product, &poles, x, meter)
}

/// `fraction` with its pole as `x − a` and not `a − x`, however the variables are ordered.
fn upright<I: Integer>(mut fraction: PartialFraction<I>, x: usize) -> PartialFraction<I> {
    let degree = fraction.base.degrees()[x];
    if fraction.base.terms().find(|term| term.0[x] == degree).is_some_and(|term| term.1.is_negative()) {
        fraction.base = -fraction.base;
        if fraction.exponent % 2 == 1 {
            fraction.numerator = -fraction.numerator;
        }
    }
    fraction
}

/// The series of `function`, or else its collected coefficients. `None` if it has neither to give.
fn further_terms<I: Integer>(
    function: &RationalFunction<I>,
    (form, ranks): (&Form<usize>, &Ranks),
    meter: &Meter,
) -> Result<Option<Vec<Term<I>>>, Error> {
    let occurs = |&x: &usize| function.sides().iter().any(|side| side.has(x));
    let (variables, parts) = match form.series.filter(|(x, _)| occurs(x)) {
        Some((x, order)) => (vec![x], function.series_metered(x, order, meter)?),
        None => {
            let mut occurring: Vec<usize> = function.occurring().filter(|x| ranks.contains_key(x)).collect();
            occurring.sort_by_key(|x| ranks[x]);
            occurring.dedup();
            if occurring.is_empty() || is_sum_in(function.denominator(), &occurring) {
                return Ok(None);
            }
            let parts = function.collect_metered(&occurring, meter)?.numerator;
            (occurring, parts)
        }
    };
    let monomial =
        |powers: Vec<i64>| variables.iter().copied().zip(powers).filter(|power| power.1 != 0).collect();
    Ok(Some(
        parts
            .into_iter()
            .map(|part| Term { monomial: monomial(part.powers), product: part.coefficient.into() })
            .collect(),
    ))
}

/// Whether the terms of `polynomial` differ in their powers of `variables`.
fn is_sum_in<I: Integer>(polynomial: &Polynomial<I>, variables: &[usize]) -> bool {
    let lowest = polynomial.lowest_powers();
    variables.iter().any(|&x| lowest[x] < polynomial.degrees()[x])
}

/// The indices of those `monomials` that are within the series, in the order in which they are written.
/// Collected powers descend, with the variables in the order of the list. Among equals, the series ascends.
fn written_order(monomials: Vec<&mut Monomial>, (form, ranks): (&Form<usize>, &Ranks)) -> Vec<usize> {
    let mut keys = Vec::new();
    for (index, monomial) in monomials.into_iter().enumerate() {
        monomial.sort_by_key(|power| ranks.get(&power.0).copied().unwrap_or(i64::MAX));
        let (mut key, mut series_power) = (Vec::new(), 0);
        for &(variable, power) in &*monomial {
            // A positive power comes before a missing one, and a negative power after it.
            match ranks.get(&variable) {
                Some(&rank) if power > 0 => key.push((-1, rank, -power)),
                Some(&rank) => key.push((1, -rank, -power)),
                None => series_power = power,
            }
        }
        key.push((0, 0, series_power));
        keys.extend(form.series.is_none_or(|(_, order)| series_power <= order).then_some((key, index)));
    }
    keys.sort_unstable();
    keys.into_iter().map(|(_, index)| index).collect()
}

/// Each of `parts` as irreducible factors.
fn factor_all<I: Integer>(
    parts: &[Part<I>],
    variables: usize,
    collected: &Ranks,
    bits: u64,
    session: &Session,
) -> Result<Vec<Narrowed<I>>, Error> {
    // The entries of a matrix share most of their denominators, so each polynomial is factored once, in
    // the variables that it is held in.
    let (mut distinct, mut indices, mut powers) = (Vec::new(), FxHashMap::default(), Vec::new());
    for Part { product, .. } in parts {
        let mut own = Vec::new();
        for ((base, spread), exponent) in product.powers.iter().map(|power| (power.0.held(), power.1)) {
            let index = *indices.entry(base).or_insert(distinct.len());
            distinct.extend((index == distinct.len()).then_some(base));
            own.push((index, spread.map(|spread| spread.1), exponent));
        }
        powers.push(own);
    }
    let factored = session.map_metered(distinct, bits, Factored::metered)?;
    let mut products = Vec::with_capacity(parts.len());
    for (part, own) in parts.iter().zip(powers) {
        // Factors in the same few variables stay in those, unless they are to be written by the powers of one.
        let shared = part.product.powers.first().and_then(|power| power.0.places()).filter(|shared| {
            own.iter().all(|power| power.1 == Some(&shared[..]))
                && !shared.iter().any(|x| collected.contains_key(x))
        });
        let variables = shared.map_or(variables, |shared| shared.len());
        let widened = |(index, places, exponent): (usize, Option<&[usize]>, i64)| {
            (factored[index].spread_out(variables, places), exponent)
        };
        let own: Vec<(Cow<Factored<I>>, i64)> = own.into_iter().map(widened).collect();
        let constant = part.product.constant.clone().reduced();
        let product =
            Factored::product(variables, constant, own.iter().map(|(base, exponent)| (&**base, *exponent)))?;
        products.push((Arc::new(product), shared.cloned()));
    }
    Ok(products)
}
