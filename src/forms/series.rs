//! Laurent series in one variable, over the functions of the others.

use super::{Part, Tally};
use crate::algebra::check_variable;
use crate::{Error, Integer, RationalFunction};

impl<I: Integer> RationalFunction<I> {
    /// The Laurent series at `variable = 0`, up to and including the power `order`: its non-zero parts,
    /// lowest power first.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no such variable, and [`Error::TooLarge`] if the parts would take
    /// several gigabytes.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// # use ratlift::{RationalFunction, engines::NumBigint};
    /// let [eps, s] = RationalFunction::<NumBigint>::generators();
    /// let parts = (1 / (&eps * (&s - &eps))).series(0, 0)?;
    /// let parts: Vec<_> = parts.into_iter().map(|part| (part.powers[0], part.coefficient)).collect();
    /// assert_eq!(parts, [(-1, 1 / &s), (0, s.pow(-2))]);
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn series(&self, variable: usize, order: i64) -> Result<Vec<Part<I>>, Error> {
        check_variable(variable, self.variables())?;
        let [above, mut below] = [self.numerator(), self.denominator()].map(|side| {
            let coefficients = side.coefficients_in(&[variable]).into_iter();
            coefficients.map(|(powers, coefficient)| (i64::from(powers[0]), coefficient)).collect::<Vec<_>>()
        });
        let (pole, lowest) = below.pop().expect("a denominator is not zero");
        let over_lowest = |coefficient| Self::new(coefficient, lowest.clone());

        // Long division from the lowest power up. `left` is the remainder, over `lowest·variable^pole`.
        let mut left = std::collections::BTreeMap::new();
        for (power, coefficient) in above.into_iter().filter(|(power, _)| power - pole <= order) {
            left.insert(power - pole, over_lowest(coefficient)?);
        }
        let Some(&first) = left.keys().next() else { return Ok(Vec::new()) };
        let mut steps = Vec::new();
        for (power, coefficient) in below.into_iter().filter(|(power, _)| first + power - pole <= order) {
            steps.push((power - pole, over_lowest(-coefficient)?));
        }
        if let Some(&(shortest, _)) = steps.last() {
            Tally::check_pieces((order as f64 - first as f64) / shortest as f64)?;
        }
        let (mut parts, mut tally) = (Vec::new(), Tally::default());
        while let Some((power, coefficient)) = left.pop_first() {
            if coefficient.is_zero() {
                continue;
            }
            for (step, factor) in steps.iter().filter(|(step, _)| power + step <= order) {
                let later = left.entry(power + step).or_default();
                *later = later.checked_add(&coefficient.checked_mul(factor)?)?;
            }
            tally.add(coefficient.numerator())?;
            tally.add(coefficient.denominator())?;
            parts.push(Part { powers: vec![power], coefficient });
        }
        Ok(parts)
    }
}
