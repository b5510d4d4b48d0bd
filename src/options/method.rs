//! The methods, and the bounds that each needs.

/// How to recover a function.
///
/// # Examples
/// ```
/// # #[cfg(feature = "malachite")] {
/// use ratlift::{Int, Method, Options, engines::Malachite, from_fn};
///
/// let mut black_box = from_fn(2, |p: &[Int<Malachite>]| p[0].pow(50) - &p[1]);
/// let found = Options::new().method(Method::Sparse).recover(&mut black_box)?;
/// assert_eq!(found.functions()[0].display(&["x", "y"]).to_string(), "x^50 - y");
/// # }
/// # Ok::<(), ratlift::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Dense or sparse, whichever is forecast to cost less. Needs no bounds.
    #[default]
    Auto,
    /// One digit for each possible monomial. Best for up to three variables. Needs no bounds.
    Dense,
    /// Tagged probes and peeling, polynomial in the number of variables. Needs no bounds.
    Sparse,
    /// The paper's URFunSI0. Needs the degree and the height.
    Urfunsi0,
    /// The paper's URFunSI1. Needs the terms and the height.
    Urfunsi1,
    /// The paper's URFunSI2. Needs the terms and the height.
    Urfunsi2,
    /// The paper's URFunSIP. Needs the degree and the height.
    Urfunsip,
    /// The paper's MRFunSI1. Needs the terms, the degree and the height.
    Mrfunsi1,
    /// The paper's MRFunSI2. Needs the degree and the height.
    Mrfunsi2,
}

impl Method {
    /// What messages call it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Dense => "dense",
            Self::Sparse => "sparse",
            Self::Urfunsi0 => "urfunsi0",
            Self::Urfunsi1 => "urfunsi1",
            Self::Urfunsi2 => "urfunsi2",
            Self::Urfunsip => "urfunsip",
            Self::Mrfunsi1 => "mrfunsi1",
            Self::Mrfunsi2 => "mrfunsi2",
        }
    }

    /// Whether it is one of the paper's, which take bounds on the answer.
    pub(crate) fn takes_bounds(self) -> bool {
        self.needs(Bound::Height)
    }

    pub(crate) fn needs(self, bound: Bound) -> bool {
        match self {
            Self::Auto | Self::Dense | Self::Sparse => false,
            Self::Urfunsi1 | Self::Urfunsi2 => bound != Bound::Degree,
            Self::Urfunsi0 | Self::Urfunsip | Self::Mrfunsi2 => bound != Bound::Terms,
            Self::Mrfunsi1 => true,
        }
    }
}

/// A bound on the answer that a caller can give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bound {
    Terms,
    Degree,
    Height,
}

impl Bound {
    pub(crate) const ALL: [Self; 3] = [Self::Terms, Self::Degree, Self::Height];

    /// The option that sets it.
    pub(crate) fn option(self) -> &'static str {
        match self {
            Self::Terms => "terms",
            Self::Degree => "degree",
            Self::Height => "height",
        }
    }

    /// What it bounds.
    pub(crate) fn subject(self) -> &'static str {
        match self {
            Self::Terms => "the number of terms",
            Self::Degree => "the total degree",
            Self::Height => "the size of the coefficients",
        }
    }
}
