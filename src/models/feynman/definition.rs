//! Kinematics and families as their users state them. Nothing is checked before a reduction is planned.

use super::super::excerpt::Excerpt;

pub(super) fn given(texts: impl IntoIterator<Item: AsRef<str>>) -> Vec<Excerpt> {
    texts.into_iter().map(|text| Excerpt::given(text.as_ref())).collect()
}

/// The external momenta of a process, and their scalar products. [The module's page](super) has an example.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Kinematics {
    /// Where a missing rule is reported.
    pub(super) place: Excerpt,
    pub(super) momenta: Vec<Excerpt>,
    pub(super) conservation: Option<[Excerpt; 2]>,
    pub(super) invariants: Vec<Excerpt>,
    pub(super) products: Vec<[Excerpt; 3]>,
    pub(super) unit: Option<Excerpt>,
}

impl Kinematics {
    /// The names of the external `momenta`, and of the `invariants` that their products and the masses may use.
    /// The dimension is always `d`.
    pub fn new(momenta: &[impl AsRef<str>], invariants: &[impl AsRef<str>]) -> Self {
        Self { momenta: given(momenta), invariants: given(invariants), ..Self::default() }
    }

    /// States that one `momentum` equals a `sum` of the others.
    pub fn conservation(self, momentum: &str, sum: &str) -> Self {
        Self { conservation: Some([momentum, sum].map(Excerpt::given)), ..self }
    }

    /// States that `a·b = value`, for any two sums of momenta. Together, these rules must fix every product.
    pub fn product(mut self, a: &str, b: &str, value: &str) -> Self {
        self.products.push([a, b, value].map(Excerpt::given));
        self
    }

    /// Sets this `invariant` to 1, unless the reduction's reader sets it to something else.
    pub fn unit(self, invariant: &str) -> Self {
        Self { unit: Some(Excerpt::given(invariant)), ..self }
    }
}

/// An inverse propagator, before its squared mass is subtracted.
#[derive(Clone, Debug)]
pub(super) enum Propagator {
    /// A momentum, which is squared, or an expression in scalar products.
    Single(Excerpt),
    Bilinear(Excerpt, Excerpt),
}

/// A sector as Kira writes it: a number, or `b` and a digit for each line.
pub(super) type SpelledSector = Excerpt;

/// The integrals `∫ ∏ Dᵢ^(−aᵢ)` over some loop momenta. [The module's page](super) has an example.
///
/// With `L` loops and `E` independent external momenta there must be `L(L + 1)/2 + L·E` lines `Dᵢ`, those of
/// the numerators included. A sector is the sum of `2^(i − 1)` over the lines `i` with a positive index.
#[derive(Clone, Debug)]
#[must_use]
pub struct Family {
    pub(super) name: Excerpt,
    pub(super) loops: Vec<Excerpt>,
    /// Each with its squared mass.
    pub(super) lines: Vec<(Propagator, Excerpt)>,
    pub(super) top_sectors: Vec<SpelledSector>,
    pub(super) zero_sectors: Vec<SpelledSector>,
    pub(super) cuts: Vec<Excerpt>,
}

impl Family {
    /// A family with no lines yet, whose integrals are written like `name[1,0,-2]`.
    pub fn new(name: &str, loop_momenta: &[impl AsRef<str>]) -> Self {
        Self::named(Excerpt::given(name), given(loop_momenta))
    }

    pub(super) fn named(name: Excerpt, loops: Vec<Excerpt>) -> Self {
        let (top_sectors, zero_sectors, cuts) = Default::default();
        Self { name, loops, lines: Vec::new(), top_sectors, zero_sectors, cuts }
    }

    /// Adds the line `momentum² − squared_mass`. If `momentum` holds scalar products instead, as `2*k*v` or
    /// `(k + p)^2` do, it is not squared.
    pub fn line(mut self, momentum: &str, squared_mass: &str) -> Self {
        self.lines.push((Propagator::Single(Excerpt::given(momentum)), Excerpt::given(squared_mass)));
        self
    }

    /// Adds the line `a·b − squared_mass`.
    pub fn bilinear(mut self, a: &str, b: &str, squared_mass: &str) -> Self {
        let [a, b, mass] = [a, b, squared_mass].map(Excerpt::given);
        self.lines.push((Propagator::Bilinear(a, b), mass));
        self
    }

    /// Adds a sector under which the integrals lie. With none, any line may have a positive index.
    pub fn top_sector(mut self, sector: u32) -> Self {
        self.top_sectors.push(Excerpt::given(sector.to_string()));
        self
    }

    /// Declares the integrals of this sector, and of those under it, to be zero.
    pub fn zero_sector(mut self, sector: u32) -> Self {
        self.zero_sectors.push(Excerpt::given(sector.to_string()));
        self
    }

    /// Cuts the `line` with this number, from 1. An integral in which its index is not positive is then zero.
    pub fn cut(mut self, line: usize) -> Self {
        self.cuts.push(Excerpt::given(line.to_string()));
        self
    }
}
