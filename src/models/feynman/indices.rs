//! The indices of an integral in one number, and the sets of them that have so many dots and numerators.

use std::cmp::Reverse;

/// A sector has a bit for each line.
pub(super) const MOST_LINES: usize = u32::BITS as usize;

/// A field for each line, which holds its index plus a bias. Raising or lowering an index is one addition.
/// The same fields without the bias hold the exponents of a monomial.
pub(super) type Packed = u128;

pub(super) type Weight = (u32, u32, Reverse<Packed>);

/// The size of an integral within its sector: the excess of its positive indices over 1, and the sum of the
/// sizes of its negative ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Shell {
    pub(super) dots: u32,
    pub(super) rank: u32,
}

impl Shell {
    pub(super) fn level(self) -> u32 {
        self.dots + self.rank
    }

    /// Every shell with no more dots and no higher rank.
    pub(super) fn and_below(self) -> impl Iterator<Item = Self> {
        (0..=self.dots).flat_map(move |dots| (0..=self.rank).map(move |rank| Self { dots, rank }))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Packing {
    pub(super) lines: usize,
    bits: usize,
    /// All indices 0.
    origin: Packed,
}

/// The lines of `sector`, ascending.
pub(super) fn lines_of(sector: u32) -> impl Iterator<Item = usize> + Clone {
    (0..MOST_LINES).take_while(move |&line| sector >> line != 0).filter(move |&line| sector >> line & 1 == 1)
}

/// The number of ways to write `total` as an ordered sum of so many natural `parts`.
fn compositions(total: u32, parts: usize) -> f64 {
    match parts {
        0 => f64::from(total == 0),
        _ => (1..parts).map(|part| (f64::from(total) + part as f64) / part as f64).product(),
    }
}

impl Packing {
    pub(super) fn new(lines: usize) -> Self {
        let bits = (Packed::BITS as usize / lines).min(16);
        Self { lines, bits, origin: (0..lines).map(|line| 1 << (bits * line + bits - 1)).sum() }
    }

    /// The most dots, and the highest rank, whose equations still fit.
    pub(super) fn reach(self) -> u32 {
        (1 << (self.bits - 1)) - 3
    }

    pub(super) fn all_lines(self) -> u32 {
        u32::MAX >> (MOST_LINES - self.lines)
    }

    /// What raises the index of `line` by 1.
    pub(super) fn step(self, line: usize) -> Packed {
        1 << (self.bits * line)
    }

    pub(super) fn exponent(self, monomial: Packed, line: usize) -> u32 {
        (monomial >> (self.bits * line)) as u32 & ((1 << self.bits) - 1)
    }

    pub(super) fn index(self, integral: Packed, line: usize) -> i32 {
        self.exponent(integral, line) as i32 - (1 << (self.bits - 1))
    }

    pub(super) fn indices(self, integral: Packed) -> impl Iterator<Item = i32> {
        (0..self.lines).map(move |line| self.index(integral, line))
    }

    /// The integral with these `indices` of some lines, and 0 for the others. They must be within reach.
    pub(super) fn pack(self, indices: impl Iterator<Item = (usize, i32)>) -> Packed {
        indices.fold(self.origin, |packed, (line, index)| {
            packed.wrapping_add_signed(i128::from(index) << (self.bits * line))
        })
    }

    pub(super) fn sector(self, integral: Packed) -> u32 {
        self.indices(integral).enumerate().map(|(line, index)| u32::from(index > 0) << line).sum()
    }

    pub(super) fn shell(self, integral: Packed) -> Shell {
        self.indices(integral).fold(Shell::default(), |Shell { dots, rank }, index| Shell {
            dots: dots + (index - 1).max(0) as u32,
            rank: rank + (-index).max(0) as u32,
        })
    }

    /// The order of the integrals of one sector, in which the least stay free: by their dots and numerators
    /// together, and then with numerators before dots.
    pub(super) fn weight(self, integral: Packed) -> Weight {
        let shell = self.shell(integral);
        (shell.level(), shell.dots, Reverse(integral))
    }

    /// The number of [`integrals`](Self::integrals).
    pub(super) fn count(self, sector: u32, shell: Shell) -> f64 {
        let inside = sector.count_ones() as usize;
        compositions(shell.dots, inside) * compositions(shell.rank, self.lines - inside)
    }

    /// All integrals of `sector` in `shell`.
    pub(super) fn integrals(self, sector: u32, shell: Shell) -> Vec<Packed> {
        let corner = self.pack(lines_of(sector).map(|line| (line, 1)));
        let (dots, numerators) =
            (self.monomials(sector, shell.dots), self.monomials(self.all_lines() & !sector, shell.rank));
        dots.iter()
            .flat_map(|dots| numerators.iter().map(move |numerator| corner + dots - numerator))
            .collect()
    }

    /// The monomials of this `degree` in some `lines`.
    fn monomials(self, lines: u32, degree: u32) -> Vec<Packed> {
        let Some(last) = lines.checked_ilog2() else { return vec![0; usize::from(degree == 0)] };
        let (others, step) = (lines ^ 1 << last, self.step(last as usize));
        let with_power = |power: u32| {
            self.monomials(others, degree - power)
                .into_iter()
                .map(move |rest| rest + step * Packed::from(power))
        };
        (if others == 0 { degree } else { 0 }..=degree).flat_map(with_power).collect()
    }
}
