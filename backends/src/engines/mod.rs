//! The engines that are compiled in, each behind the feature of its name.

#[cfg(feature = "malachite")]
mod malachite;
#[cfg(feature = "num-bigint")]
mod num_bigint;
#[cfg(feature = "rug")]
mod rug;

/// malachite's integer: pure Rust, as fast as GMP, LGPL.
#[cfg(feature = "malachite")]
pub type Malachite = malachite_nz::integer::Integer;

/// num-bigint's integer: pure Rust and permissively licensed, but slower on huge values.
#[cfg(feature = "num-bigint")]
pub type NumBigint = ::num_bigint::BigInt;

/// rug's integer: GMP, LGPL, built from C sources.
#[cfg(feature = "rug")]
pub type Rug = ::rug::Integer;

/// malachite's rational.
#[cfg(feature = "malachite")]
pub type MalachiteRational = malachite_q::Rational;

/// num-rational's ratio of two [`NumBigint`]s.
#[cfg(feature = "num-bigint")]
pub type NumBigintRational = num_rational::Ratio<NumBigint>;

/// rug's rational.
#[cfg(feature = "rug")]
pub type RugRational = ::rug::Rational;
