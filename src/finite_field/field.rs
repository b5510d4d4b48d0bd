//! A prime field that fits a word, and its elements.

use crate::modular::Field;

/// An element of one [`PrimeField`], in that field's own encoding. The default is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Residue(pub(super) u64);

impl Residue {
    /// Whether it is zero.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.0 == 0
    }
}

/// The integers modulo a prime of 60 bits. It comes from [`Workspace::random_field`](super::Workspace::random_field).
#[derive(Clone, Debug)]
pub struct PrimeField(pub(super) Field);

impl PrimeField {
    /// The residue of `value`.
    #[inline]
    pub fn integer(&self, value: i64) -> Residue {
        Residue(self.0.of_signed(value))
    }

    /// The residue of the natural number with these 64-bit `limbs`, lowest first.
    pub fn natural(&self, limbs: &[u64]) -> Residue {
        Residue(self.0.of_limbs(limbs))
    }

    /// `a + b`.
    #[inline]
    pub fn add(&self, a: Residue, b: Residue) -> Residue {
        Residue(self.0.add(a.0, b.0))
    }

    /// `−a`.
    #[inline]
    pub fn negate(&self, a: Residue) -> Residue {
        Residue(self.0.sub(0, a.0))
    }

    /// `a·b`.
    #[inline]
    pub fn mul(&self, a: Residue, b: Residue) -> Residue {
        Residue(self.0.mul(a.0, b.0))
    }

    /// `base^exponent`.
    pub fn pow(&self, base: Residue, exponent: u64) -> Residue {
        Residue(self.0.pow(base.0, exponent))
    }

    /// `1/a`, or `None` for zero.
    pub fn invert(&self, a: Residue) -> Option<Residue> {
        self.0.invert(a.0).map(Residue)
    }
}
