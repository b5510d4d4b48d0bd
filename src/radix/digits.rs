//! Balanced digits in any radix, in quasi-linear time.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use num_traits::{One, ToPrimitive, Zero};

use crate::algebra::slices;
use crate::{Int, Integer};

/// The non-zero digits of a value with their positions, lowest first.
pub(crate) type DigitList<I> = Vec<(u64, Int<I>)>;

type Visitor<'a, I> = dyn FnMut(u64, Int<I>) -> ControlFlow<Int<I>> + 'a;

/// Up to this size, dividing in place by a word beats splitting, which allocates at every step.
const WORD_DIVISION_BITS: u64 = 1024;

/// So many squarings of any radix give `2^48` bits, more than a machine holds.
const MOST_SQUARINGS: usize = 48;

/// A radix `β ≥ 2`, with the powers that reading in it has needed so far.
pub(crate) struct Radix<I: Integer> {
    value: Int<I>,
    /// `(k, r)` if `β = 2^k + r` with a small `r`.
    binary: Option<(u64, u32)>,
    /// `β`, if it fits a word.
    word: Option<u64>,
    /// `β^(2^i)` from `i = 1`.
    squares: [OnceLock<Int<I>>; MOST_SQUARINGS],
}

impl<I: Integer> Radix<I> {
    /// A radix of unknown form, such as one of the paper's.
    pub(crate) fn new(value: Int<I>) -> Self {
        assert!(value >= Int::from(2), "the radix must be at least 2");
        let k = value.bits() - 1;
        let offset = (&value - (Int::one() << k)).to_u32();
        Self::with_form(value, offset.map(|offset| (k, offset)))
    }

    /// The radix `2^k + offset`, for `k ≥ 1`.
    pub(crate) fn near_power(k: u64, offset: u32) -> Self {
        assert!(k >= 1, "the radix must be at least 2");
        Self::with_form((Int::one() << k) + Int::from(offset), Some((k, offset)))
    }

    fn with_form(value: Int<I>, form: Option<(u64, u32)>) -> Self {
        // Up to a word, division is as quick as slices and their correction for the offset.
        let binary = form.filter(|&(k, offset)| offset == 0 || k > u64::from(u64::BITS));
        Self { word: value.to_u64(), value, binary, squares: [const { OnceLock::new() }; MOST_SQUARINGS] }
    }

    pub(crate) fn value(&self) -> &Int<I> {
        &self.value
    }

    /// The digits `dᵢ` with `value = Σ dᵢ·β^i` and `|dᵢ| ≤ β/2`, or the lowest that does not `fit`.
    ///
    /// Costs linear time for a power of two, and `O(M(n) log n)` otherwise.
    pub(crate) fn read(
        &self,
        value: &Int<I>,
        fits: &dyn Fn(&Int<I>) -> bool,
    ) -> Result<DigitList<I>, Int<I>> {
        let mut digits = Vec::new();
        let visit = &mut |position, digit| {
            if !fits(&digit) {
                return ControlFlow::Break(digit);
            }
            digits.push((position, digit));
            ControlFlow::Continue(())
        };
        let outcome = match self.binary {
            Some((k, 0)) => slices::read(value, k, visit),
            _ => self.split(value, 0, visit),
        };
        outcome.break_value().map_or(Ok(digits), Err)
    }

    /// `β^(2^level)`.
    pub(crate) fn square(&self, level: usize) -> &Int<I> {
        match level.checked_sub(1) {
            None => &self.value,
            Some(below) => self.squares[below].get_or_init(|| self.square(below) * self.square(below)),
        }
    }

    /// Divide and conquer. A run of zero digits leaves a short or zero half, which costs nothing.
    fn split(&self, value: &Int<I>, position: u64, visit: &mut Visitor<'_, I>) -> ControlFlow<Int<I>> {
        if value.is_zero() {
            return ControlFlow::Continue(());
        }
        if value.bits() <= self.value.bits() && (value << 1).abs() <= self.value {
            return visit(position, value.clone());
        }
        if let Some(word) = self.word.filter(|_| value.bits() <= WORD_DIVISION_BITS) {
            return divide_by_words(value, word, position, visit);
        }
        let length = value.bits() / self.value.bits();
        if let Some((k, offset)) = self.binary.filter(|&(k, _)| length <= shift_limit(k)) {
            return self.shift_slices(value, k, offset, position, visit);
        }
        let level = length.max(1).ilog2() as usize;
        // The power nearest to half the length balances the two sides.
        let level = level - usize::from(level > 0 && 2 * length < 3 << level);
        let (high, low) = split_balanced(value, self.square(level));
        self.split(&low, position, visit)?;
        self.split(&high, position + (1 << level), visit)
    }

    /// Reads slices in radix `2^k = β − offset`, and rewrites that polynomial in `β`.
    fn shift_slices(
        &self,
        value: &Int<I>,
        k: u64,
        offset: u32,
        position: u64,
        visit: &mut Visitor<'_, I>,
    ) -> ControlFlow<Int<I>> {
        let mut rows = Vec::new();
        slices::read::<I, Int<I>>(value, k, &mut |row, slice| {
            rows.resize(row as usize, Int::zero());
            rows.push(slice);
            ControlFlow::Continue(())
        })?;
        let (offset, count, mut carry) = (Int::from(offset), rows.len(), Int::zero());
        for done in 0..count {
            for row in (done..count - 1).rev() {
                let excess = &rows[row + 1] * &offset;
                rows[row] -= excess;
            }
            let digit;
            (carry, digit) = split_balanced(&(std::mem::take(&mut rows[done]) + carry), &self.value);
            if !digit.is_zero() {
                visit(position + done as u64, digit)?;
            }
        }
        self.split(&carry, position + count as u64, visit)
    }
}

/// Peels off a word's worth of digits at a time, in quadratic time.
fn divide_by_words<I: Integer>(
    value: &Int<I>,
    radix: u64,
    mut position: u64,
    visit: &mut Visitor<'_, I>,
) -> ControlFlow<Int<I>> {
    let digits_per_word = u64::MAX.ilog(radix);
    let divisor = u128::from(radix.pow(digits_per_word));
    let (mut limbs, mut carry) = (value.limbs().into_owned(), false);
    while !limbs.is_empty() || carry {
        let mut word = 0;
        for limb in limbs.iter_mut().rev() {
            let wide = u128::from(word) << 64 | u128::from(*limb);
            (*limb, word) = ((wide / divisor) as u64, (wide % divisor) as u64);
        }
        limbs.pop_if(|top| *top == 0);
        for _ in 0..digits_per_word {
            let digit = word % radix + u64::from(carry);
            (word, carry) = (word / radix, digit > radix / 2);
            let size = (if carry { radix - digit } else { digit }).cast_signed();
            if size != 0 {
                visit(position, Int::from(if carry == value.is_negative() { size } else { -size }))?;
            }
            position += 1;
        }
    }
    ControlFlow::Continue(())
}

/// The most digits for which the quadratic number of linear passes in `shift_slices` beats division.
fn shift_limit(k: u64) -> u64 {
    // A pass is linear in `k` and a division is not, so a longer radix allows more of them.
    const FEWEST_SHIFTED_DIGITS: u64 = 12;
    const MOST_SHIFTED_DIGITS: u64 = 128;
    const RADIX_BITS_PER_DIGIT: u64 = 128;
    (FEWEST_SHIFTED_DIGITS + k / RADIX_BITS_PER_DIGIT).min(MOST_SHIFTED_DIGITS)
}

/// `(high, low)` with `value = high · modulus + low` and `|low| ≤ modulus / 2`.
fn split_balanced<I: Integer>(value: &Int<I>, modulus: &Int<I>) -> (Int<I>, Int<I>) {
    let (high, low) = value.floor_div_rem(modulus);
    let is_small = low.bits() + 1 < modulus.bits() || &low << 1 <= *modulus;
    if is_small { (high, low) } else { (high + 1, low - modulus) }
}

#[cfg(all(test, any(feature = "malachite", feature = "num-bigint", feature = "rug")))]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::modular::Random;
    use crate::probe::random_bits;

    /// Powers of two, their neighbours and general radices, on both sides of each threshold.
    fn radices<I: Integer>() -> Vec<Int<I>> {
        let mut radices: Vec<Int<I>> = [3, 5, 6, 10, 649, 1_000_003].map(Int::from).into();
        for k in [1, 2, 7, 31, 32, 63, 64, 65, 127, 128, 200, 700] {
            let offsets = [-1, 0, 1, 6, i64::from(u32::MAX), 1 << 32];
            radices.extend(
                offsets.map(|offset| (Int::one() << k) + offset).into_iter().filter(|r| r.bits() > 1),
            );
        }
        radices.extend([Int::from(3).pow(90), Int::from(10).pow(50)]);
        radices
    }

    fn value_of<I: Integer>(digits: &DigitList<I>, radix: &Int<I>) -> Int<I> {
        let (mut value, mut above) = (Int::zero(), digits.last().map_or(0, |digit| digit.0));
        for (position, digit) in digits.iter().rev() {
            (value, above) = (value * radix.pow(above - position) + digit, *position);
        }
        value * radix.pow(above)
    }

    /// One division for each digit.
    fn naive<I: Integer>(value: &Int<I>, radix: &Int<I>) -> DigitList<I> {
        let (mut rest, mut digits) = (value.clone().abs(), Vec::new());
        for position in 0.. {
            if rest.is_zero() {
                break;
            }
            let (high, low) = rest.floor_div_rem(radix);
            let (high, low) = if &low * 2 > *radix { (high + 1, low - radix) } else { (high, low) };
            if !low.is_zero() {
                digits.push((position, if value.is_negative() { -low } else { low }));
            }
            rest = high;
        }
        digits
    }

    fn agrees_with_naive_division<I: Integer>() {
        let mut random = Random::seed_from_u64(1);
        for beta in radices::<I>() {
            let radix = Radix::new(beta.clone());
            let mut values: Vec<Int<I>> = (0..20).map(Int::from).collect();
            for length in [1, 2, 3, 12, 13, 14, 33, 70] {
                let power = beta.pow(length);
                values.extend([&power - 1, &power + 1, &power >> 1, (&power >> 1) + 1, power]);
                values.push(random_bits(&mut random, length * beta.bits()));
            }
            for bits in [63, 64, 128, WORD_DIVISION_BITS, WORD_DIVISION_BITS + 1, 3000] {
                values.extend([(Int::one() << bits) - 1, Int::one() << bits, random_bits(&mut random, bits)]);
            }
            for value in values.iter().flat_map(|value| [value.clone(), -value]) {
                let (digits, expected) = (radix.read(&value, &|_| true).unwrap(), naive(&value, &beta));
                // A digit of exactly half an even radix can be written in two ways.
                if expected.iter().all(|(_, digit)| (digit * 2).abs() != beta) {
                    assert_eq!(digits, expected, "{value} in radix {beta}");
                }
                assert_eq!(value_of(&digits, &beta), value, "radix {beta}");
                assert!(digits.is_sorted_by(|a, b| a.0 < b.0), "{value} in radix {beta}");
                assert!(digits.iter().all(|(_, digit)| !digit.is_zero() && (digit * 2).abs() <= beta));
            }
        }
    }

    fn finds_planted_digits_across_gaps<I: Integer>() {
        let mut random = Random::seed_from_u64(2);
        for beta in radices::<I>().into_iter().filter(|beta| *beta > Int::from(2)) {
            let (radix, largest) = (Radix::new(beta.clone()), (&beta - 1) >> 1);
            for longest_gap in [1, 3, 40] {
                let (mut planted, mut position) = (Vec::new(), random.random_range(0..longest_gap));
                for _ in 0..20 {
                    let any = random_bits(&mut random, beta.bits()) % &largest + 1;
                    let size = [Int::one(), largest.clone(), any][random.random_range(0..3)].clone();
                    planted.push((position, if random.random() { -size } else { size }));
                    position += random.random_range(1..=longest_gap);
                }
                let value = value_of(&planted, &beta);
                assert_eq!(radix.read(&value, &|_| true).as_ref(), Ok(&planted), "radix {beta}");
                let misfit =
                    planted.iter().find(|(_, digit)| digit.bits() > 1).map(|(_, digit)| digit.clone());
                assert_eq!(radix.read(&value, &|digit| digit.bits() <= 1).err(), misfit, "radix {beta}");
            }
        }
    }

    macro_rules! on_engine {
        ($($feature:literal $name:ident $engine:ident),*) => {
            $(#[cfg(feature = $feature)]
            #[test]
            fn $name() {
                agrees_with_naive_division::<crate::engines::$engine>();
                finds_planted_digits_across_gaps::<crate::engines::$engine>();
            })*
        };
    }
    on_engine!("malachite" malachite Malachite, "num-bigint" num_bigint NumBigint, "rug" rug Rug);
}
