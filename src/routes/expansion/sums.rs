//! Sums of factored values: only what the terms do not share is multiplied out.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_traits::{One, Zero};
use rustc_hash::FxHashSet;

use super::atoms::{Atom, AtomProduct, Atoms};
use crate::algebra::{Common, Forecast, are_coprime, last_factors, multiply_out};
use crate::meter::Meter;
use crate::modular::Random;
use crate::session::require_available;
use crate::{Error, Fraction, Int, Integer, Polynomial, costs};

/// A telescoping product is sought only between polynomials of at most this many terms. An atom that short
/// is also tested for being coprime before it is tried as a divisor, since that division would fail only at its end.
const MOST_TELESCOPED_TERMS: usize = 4;

/// So many atoms of a denominator may be worth multiplying, to prove at once that none cancels.
const MANY_ATOMS: usize = 16;

/// Why an expansion does not go on.
pub(super) enum Halt {
    /// The next operation would overrun the allowance, and bring the work to this.
    Paused(f64),
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(super) struct Adder<I: Integer> {
    pub(super) variables: usize,
    pub(super) atoms: Atoms<I>,
    /// The numbers of pairs of atoms that are known to be coprime.
    pub(super) coprime: FxHashSet<[u64; 2]>,
    /// The forecast time so far, and the most that it may reach.
    pub(super) spent: f64,
    pub(super) allowance: f64,
    pub(super) random: Random,
    pub(super) max_bits: u64,
    /// The lower limit of a job that is out of reach unless it cancels.
    pub(super) trial_bits: u64,
    pub(super) memory_bytes: f64,
}

/// A sum on its way. Terms over one denominator are added at once, and those totals in pairs, so that each
/// denominator is multiplied by few others.
pub(super) struct Sum<I: Integer> {
    /// Those that are yet to be added in this round, the next one last.
    groups: Vec<Vec<AtomProduct<I>>>,
    totals: Vec<AtomProduct<I>>,
    /// The expansion's work at the end of each of the latest two rounds.
    round_ends: [f64; 2],
}

impl<I: Integer> Sum<I> {
    pub(super) fn of(terms: Vec<AtomProduct<I>>) -> Self {
        if terms.len() <= 2 {
            return Self { groups: vec![terms], totals: Vec::new(), round_ends: [0.0; 2] };
        }
        let below = |term: &AtomProduct<I>| -> Vec<(u64, i64)> {
            term.atoms
                .iter()
                .filter(|power| power.1 < 0)
                .map(|(atom, exponent)| (atom.number, *exponent))
                .collect()
        };
        let (ranks, count) = ranks(terms.iter().map(below).collect());
        let mut groups = vec![Vec::new(); count];
        terms.into_iter().zip(ranks).for_each(|(term, rank)| groups[count - 1 - rank].push(term));
        Self { groups, totals: Vec::new(), round_ends: [0.0; 2] }
    }

    /// The expansion's work at the end of this sum, if it goes on growing as in the latest round. Each round at
    /// least doubles the work, since it doubles the length of the coefficients or more.
    pub(super) fn forecast(&self) -> Option<f64> {
        let ([earlier, latest], parts) = (self.round_ends, self.groups.len() + self.totals.len());
        let rounds = 1 + parts.next_power_of_two().ilog2();
        (earlier > 0.0).then(|| latest * (latest / earlier).max(2.0).powi(rounds as i32))
    }
}

/// The least exponent of one factor among some terms.
#[derive(Clone, Copy)]
struct Least {
    /// How many other factors appeared before this one.
    first: usize,
    exponent: i64,
    /// How many terms have that exponent, and how many have the factor at all.
    attained: usize,
    occurrences: usize,
}

impl Least {
    /// The power that can be taken out of all of `count` terms.
    fn shared(self, count: usize) -> i64 {
        if self.occurrences < count { self.exponent.min(0) } else { self.exponent }
    }
}

/// The least exponents of some factors, each known by a number.
#[derive(Default)]
struct Tally(BTreeMap<u64, Least>);

impl Tally {
    /// Returns whether the factor is new.
    fn note(&mut self, factor: u64, exponent: i64) -> bool {
        let first = self.0.len();
        let least = self.0.entry(factor).or_insert(Least { first, exponent, attained: 0, occurrences: 0 });
        if exponent < least.exponent {
            (least.exponent, least.attained) = (exponent, 0);
        }
        least.attained += usize::from(exponent == least.exponent);
        least.occurrences += 1;
        least.occurrences == 1
    }

    fn sorted(self) -> Vec<(u64, Least)> {
        self.0.into_iter().collect()
    }
}

/// The place of each of `keys` among the distinct ones in order, and the number of those.
fn ranks(keys: Vec<Vec<(u64, i64)>>) -> (Vec<usize>, usize) {
    let mut distinct: Vec<_> = keys.iter().collect();
    distinct.sort_unstable();
    distinct.dedup();
    (keys.iter().map(|key| distinct.partition_point(|other| *other < key)).collect(), distinct.len())
}

/// The time of a proof that two polynomials are coprime, or of a division of one by the other.
fn cost_of_gcd<I: Integer>(a: &Polynomial<I>, b: &Polynomial<I>) -> f64 {
    // Euclid's algorithm ends after few steps if the polynomials are very sparse.
    let (degrees, pairs) =
        (a.degrees().iter().zip(b.degrees()), a.terms().len() as f64 * b.terms().len() as f64);
    let euclid: f64 = degrees.map(|(&p, &q)| f64::from(p.max(q)) * f64::from(p.min(q)).min(pairs)).sum();
    let terms = (a.terms().len() + b.terms().len()) as f64;
    10.0 * costs::OPERATION + 2.0 * costs::terms(terms, a.variables(), a.height_bits() as f64) + 2.0 * euclid
}

impl<I: Integer> Adder<I> {
    pub(super) fn spend(&mut self, nanoseconds: f64) -> Result<(), Halt> {
        if self.spent + nanoseconds > self.allowance {
            return Err(Halt::Paused(self.spent + nanoseconds));
        }
        self.spent += nanoseconds;
        Ok(())
    }

    pub(super) fn multiply(&mut self, a: AtomProduct<I>, b: &AtomProduct<I>) -> Result<AtomProduct<I>, Halt> {
        let (bits, factors) = ([a.constant.bits(), b.constant.bits()], a.atoms.len() + a.monomial.len());
        self.check_bits("a number on the way", (bits[0] + bits[1]).saturating_sub(1))?;
        let limbs = (bits[0].max(bits[1]) / 64) as f64 * ((bits[0].min(bits[1]) / 64) as f64 + 1.0).sqrt();
        let has_gcd = !a.constant.denominator().is_one() || !b.constant.denominator().is_one();
        let gcd = if has_gcd && bits[0].min(bits[1]) > 1 {
            costs::gcd(bits[0].min(bits[1])) + 60.0 * limbs
        } else {
            0.0
        };
        self.spend(costs::OPERATION + 10.0 * factors as f64 + 2.0 * limbs + gcd)?;
        Ok(a.times(b)?)
    }

    fn check_bits(&self, what: &'static str, bits: u64) -> Result<(), Error> {
        Error::check_size(what, bits, self.max_bits)?;
        if bits > self.trial_bits { Err(Error::does_not_cancel(what, bits, self.trial_bits)) } else { Ok(()) }
    }

    pub(super) fn check_bytes(&self, bytes: f64) -> Result<(), Error> {
        Error::check_memory("a polynomial on the way", bytes, self.memory_bytes)?;
        // A sum holds its terms, their total and a copy that is being tidied.
        require_available("a polynomial on the way", 3.0 * bytes)
    }

    /// Goes on with `sum` to its end. If that pauses, it keeps the parts that are done.
    pub(super) fn finish(&mut self, sum: &mut Sum<I>, meter: &Meter) -> Result<AtomProduct<I>, Halt> {
        loop {
            while let Some(group) = sum.groups.last() {
                sum.totals.push(self.add(group, meter)?);
                sum.groups.pop();
            }
            if sum.totals.len() <= 1 {
                return Ok(sum.totals.pop().unwrap_or_else(|| AtomProduct::constant(Fraction::zero())));
            }
            sum.round_ends = [sum.round_ends[1], self.spent];
            let mut totals = std::mem::take(&mut sum.totals).into_iter();
            sum.groups = (0..totals.len().div_ceil(2)).map(|_| totals.by_ref().take(2).collect()).collect();
            sum.groups.reverse();
        }
    }

    fn add(&mut self, terms: &[AtomProduct<I>], meter: &Meter) -> Result<AtomProduct<I>, Halt> {
        let mut terms: Vec<_> = terms.iter().filter(|term| !term.constant.is_zero()).cloned().collect();
        if terms.len() <= 1 {
            return Ok(terms.pop().unwrap_or_else(|| AtomProduct::constant(Fraction::zero())));
        }
        let terms = terms.into_iter().map(AtomProduct::tidy).collect::<Result<Vec<_>, _>>()?;
        let (mut variables, mut numbers, mut atoms) = (Tally::default(), Tally::default(), Vec::new());
        let mut denominator = Int::<I>::one();
        for term in &terms {
            term.monomial.iter().for_each(|&(variable, power)| _ = variables.note(variable.into(), power));
            for (atom, power) in &term.atoms {
                atoms.extend(numbers.note(atom.number, *power).then_some(atom));
            }
            let own = term.constant.denominator();
            if !own.is_one() {
                // One gcd here, and one when the term is put over the common denominator.
                self.spent += 2.0 * costs::gcd(own.bits());
                denominator = own.div_exact(&own.gcd(&denominator)) * denominator;
            }
        }
        let numbers = numbers.sorted();
        let mut shared = AtomProduct {
            constant: Fraction::new(Int::one(), denominator).expect("denominators are not zero"),
            monomial: variables
                .sorted()
                .iter()
                .map(|&(variable, least)| (variable as u32, least.shared(terms.len())))
                .collect(),
            atoms: numbers
                .iter()
                .map(|(_, least)| (Rc::clone(atoms[least.first]), least.shared(terms.len())))
                .collect(),
        }
        .tidy()?;
        // A factor can cancel only if two terms have it in their denominators to the highest power (Henrici).
        let suspects = numbers.iter().filter(|(_, least)| least.exponent < 0 && least.attained > 1);
        let suspects = suspects.map(|(_, least)| (Rc::clone(atoms[least.first]), least.exponent)).collect();
        let mut total = self.expand(terms, &shared.inverse().expect("the constant is not zero"), meter)?;
        // A shared factor can hide a telescope: `(p − 1)·(1 + p + p²)` would grow, where `p³ − 1` does not.
        for (atom, exponent) in shared.atoms.iter_mut().filter(|power| power.1 > 0) {
            if atom.polynomial.terms().len().max(total.terms().len()) <= MOST_TELESCOPED_TERMS {
                self.spent += 2.0 * costs::OPERATION;
                let product = total.checked_mul(&atom.polynomial)?;
                if product.terms().len() <= total.terms().len() {
                    (total, *exponent) = (product, *exponent - 1);
                }
            }
        }
        self.attach(shared, total, suspects, meter)
    }

    /// The sum of each of `terms` times `multiplier`, which makes them polynomials.
    fn expand(
        &mut self,
        terms: Vec<AtomProduct<I>>,
        multiplier: &AtomProduct<I>,
        meter: &Meter,
    ) -> Result<Polynomial<I>, Halt> {
        let (variables, mut products) = (self.variables, Vec::new());
        let (mut rows, mut coefficients, mut bytes, mut foreseen) = (Vec::new(), Vec::new(), 0.0, 0.0);
        self.spend(
            terms.len() as f64 * 2.0 * costs::OPERATION + costs::terms(terms.len() as f64, variables, 0.0),
        )?;
        self.check_bytes(costs::term_bytes(terms.len() as f64, variables, 0.0))?;
        for term in terms {
            let AtomProduct { constant, monomial, atoms } = term.times(multiplier)?;
            let (start, number) = (rows.len(), constant.reduced().into_parts().0);
            rows.resize(start + variables, 0);
            monomial
                .iter()
                .for_each(|&(variable, exponent)| rows[start + variable as usize] = exponent as u32);
            if atoms.is_empty() {
                coefficients.push(number);
                continue;
            }
            let mut powers: Vec<_> =
                atoms.iter().map(|(atom, exponent)| (atom.polynomial.clone(), *exponent)).collect();
            powers.push((Polynomial::from_sorted(variables, rows.split_off(start), vec![number]).into(), 1));
            let forecast = Forecast::of(variables, &powers);
            bytes += forecast.bytes;
            self.check_bits("a coefficient on the way", forecast.bits as u64)?;
            self.check_bytes(bytes)?;
            foreseen += forecast.nanoseconds + costs::terms(forecast.terms, variables, forecast.bits);
            if self.spent + foreseen > self.allowance {
                return Err(Halt::Paused(self.spent + foreseen));
            }
            products.push((powers, forecast));
        }
        let monomials = Polynomial::from_rows(variables, rows, coefficients);
        if products.is_empty() {
            return Ok(monomials);
        }
        let mut factors = Vec::with_capacity(products.len());
        let (mut terms, mut bits, mut longest) = (0.0_f64, 0.0_f64, 0);
        for (powers, forecast) in products {
            (terms, bits) = (terms.max(forecast.terms), bits.max(forecast.bits));
            factors.push(last_factors(variables, Int::one(), powers)?);
        }
        let one = Polynomial::constant(variables, Int::one());
        let mut pairs: Vec<_> = factors.iter().map(|[a, b]| [&**a, &**b]).collect();
        pairs.extend((!monomials.is_zero()).then_some([&one, &monomials]));
        pairs.iter().for_each(|[_, long]| longest = longest.max(long.terms().len()));
        let total = Polynomial::sum_of_products(variables, &pairs, meter)?;
        // A forecast is a bound, often a loose one. What is counted follows the terms that really come.
        let share = longest.max(total.terms().len()) as f64 * (total.height_bits() as f64 + 64.0)
            / (terms * (bits + 64.0));
        self.spent += foreseen * share.min(1.0);
        Ok(total)
    }

    /// `shared · total`, after cancelling what `total` has in common with the `suspects` in the denominator.
    fn attach(
        &mut self,
        mut shared: AtomProduct<I>,
        total: Polynomial<I>,
        mut suspects: Vec<(Rc<Atom<I>>, i64)>,
        meter: &Meter,
    ) -> Result<AtomProduct<I>, Halt> {
        if total.is_zero() {
            return Ok(AtomProduct::constant(Fraction::zero()));
        }
        let (lowest, (content, mut rest)) = (total.lowest_powers(), total.split_content());
        shared.constant = (&shared.constant * &Fraction::from(content)).reduced();
        if lowest.iter().any(|&power| power > 0) {
            shared
                .monomial
                .extend((0..).zip(lowest.iter().map(|&power| i64::from(power))).filter(|power| power.1 > 0));
            rest = rest.map_exponents(self.variables, |row, lower| {
                lower.iter_mut().zip(row).zip(&lowest).for_each(|((lower, own), least)| *lower = own - least);
            });
        }
        while let Some((atom, exponent)) = suspects.pop().filter(|_| !rest.is_one()) {
            if let Some(parts) = atom.parts.get() {
                suspects.extend(parts.iter().map(|part| (Rc::clone(part), exponent)));
                continue;
            }
            self.spend(cost_of_gcd(&rest, &atom.polynomial))?;
            if atom.polynomial.terms().len() <= MOST_TELESCOPED_TERMS
                && are_coprime(&rest, &atom.polynomial, &mut self.random)
            {
                continue;
            }
            let divisor;
            (rest, divisor) = if let Some(quotient) = rest.div_exact(&atom.polynomial)? {
                (quotient, atom)
            } else if let Some(Common { divisor, cofactors: [quotient, other] }) =
                Common::metered(&rest, &atom.polynomial, meter)?
            {
                let divisor = self.atoms.intern(divisor);
                self.split(&atom, &divisor, other);
                (quotient, divisor)
            } else {
                continue;
            };
            self.spent += costs::pairs(
                (rest.terms().len() * divisor.polynomial.terms().len()) as f64,
                rest.height_bits() as f64,
            );
            suspects.extend((exponent < -1).then(|| (Rc::clone(&divisor), exponent + 1)));
            shared.atoms.push((divisor, 1));
        }
        shared.atoms.extend((!rest.is_one()).then(|| (self.atoms.intern(rest), 1)));
        Ok(shared.tidy()?)
    }

    /// Notes that `atom` is `divisor` times `cofactor`.
    fn split(&mut self, atom: &Atom<I>, divisor: &Rc<Atom<I>>, cofactor: Polynomial<I>) {
        if !cofactor.is_one() {
            atom.parts.get_or_init(|| [Rc::clone(divisor), self.atoms.intern(cofactor)]);
        }
    }

    /// Tries one proof against the product of the `lower` atoms, if that is cheaper than one for each.
    fn prove_coprime_to_all(&mut self, above: &Atom<I>, lower: &[&(Rc<Atom<I>>, i64)]) -> Result<(), Halt> {
        let open = || {
            lower
                .iter()
                .map(|power| &power.0)
                .filter(|below| !self.coprime.contains(&[above.number, below.number]))
        };
        let (powers, pairs): (Vec<_>, Vec<_>) =
            open().map(|below| ((below.polynomial.clone(), 1), [above.number, below.number])).unzip();
        let one_by_one = powers.first().map_or(0.0, |first| cost_of_gcd(&above.polynomial, &first.0))
            * powers.len() as f64;
        let Forecast { terms, nanoseconds: together, .. } = Forecast::of(self.variables, &powers);
        if terms <= 2.0 * above.polynomial.terms().len() as f64 && 2.0 * together < one_by_one {
            self.spend(together)?;
            let product = multiply_out(self.variables, Int::one(), powers)?;
            self.spent += cost_of_gcd(&above.polynomial, &product);
            if are_coprime(&above.polynomial, &product, &mut self.random) {
                self.coprime.extend(pairs);
            }
        }
        Ok(())
    }

    /// `value` with coprime atoms above and below.
    pub(super) fn lowest_terms(
        &mut self,
        mut value: AtomProduct<I>,
        meter: &Meter,
    ) -> Result<AtomProduct<I>, Halt> {
        'again: loop {
            value = value.tidy()?;
            let (upper, lower): (Vec<_>, Vec<_>) = value.atoms.iter().partition(|power| power.1 > 0);
            if lower.len() >= MANY_ATOMS {
                upper.iter().try_for_each(|above| self.prove_coprime_to_all(&above.0, &lower))?;
            }
            for (above, below) in
                upper.iter().flat_map(|above| lower.iter().map(|below| (&above.0, &below.0)))
            {
                if self.coprime.contains(&[above.number, below.number]) {
                    continue;
                }
                self.spend(cost_of_gcd(&above.polynomial, &below.polynomial))?;
                let Some(Common { divisor, cofactors: [left, right] }) =
                    Common::metered(&above.polynomial, &below.polynomial, meter)?
                else {
                    self.coprime.insert([above.number, below.number]);
                    continue;
                };
                // Where the divisor is one of the two, it must be that very atom.
                let whole =
                    [(above, &left), (below, &right)].into_iter().find(|(_, cofactor)| cofactor.is_one());
                let divisor = whole.map_or_else(|| self.atoms.intern(divisor), |(atom, _)| Rc::clone(atom));
                if left.is_one() && right.is_one() {
                    let (twin, above) = (below.number, Rc::clone(above));
                    value
                        .atoms
                        .iter_mut()
                        .filter(|power| power.0.number == twin)
                        .for_each(|power| power.0 = Rc::clone(&above));
                    continue 'again;
                }
                let halves = [(Rc::clone(above), left), (Rc::clone(below), right)];
                halves.iter().for_each(|(atom, cofactor)| self.split(atom, &divisor, cofactor.clone()));
                if let [Some([_, left]), Some([_, right])] = halves.each_ref().map(|half| half.0.parts.get())
                {
                    self.coprime.insert([left.number, right.number]);
                }
                continue 'again;
            }
            return Ok(value);
        }
    }
}
