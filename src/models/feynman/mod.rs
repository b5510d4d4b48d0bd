//! Reducing Feynman integrals to master integrals, from the definition of their families.
//!
//! A [`Reduction`] finds the zero sectors and the symmetries, chooses masters and seeds modulo a prime, and
//! builds only the identities that its targets need. `docs/reduce.md` has the method and the limits.
//!
//! # Examples
//! ```
//! # #[cfg(feature = "num-bigint")] {
//! use ratlift::models::feynman::{Family, Kinematics, Reduction};
//! use ratlift::{Options, engines::NumBigint, text::Format};
//!
//! let kinematics = Kinematics::new(&["p"], &["s"]).product("p", "p", "s");
//! let bubble = Family::new("B", &["k"]).line("k", "0").line("k + p", "0");
//! let (reduction, options) = (Reduction::new(kinematics, [bubble]).want("B[2,1], B[1,0]"), Options::new());
//! let answer = reduction.plan::<NumBigint>(&options)?.solve::<NumBigint>(&options)?;
//! assert_eq!(answer.display(Format::Plain)?.to_string(), "{B[2,1] -> ((-d + 3)/s)*B[1,1],\n B[1,0] -> 0}");
//! assert_eq!(reduction.masters::<NumBigint>(&options)?.masters(), ["B[1,1]"]);
//! # }
//! # Ok::<(), ratlift::Error>(())
//! ```

mod coefficients;
mod cut;
mod cut_matrix;
mod definition;
mod descent;
mod formulas;
mod good_basis;
mod identities;
mod indices;
mod kira;
mod legs;
mod lists;
mod masters;
mod plan;
mod planner;
mod poles;
mod reduction;
mod request;
mod rows;
mod scalars;
mod sectors;
mod symanzik;
mod symmetry;
mod system;
mod topology;

pub use definition::{Family, Kinematics};
pub use plan::{Basis, Plan};
pub use reduction::Reduction;
