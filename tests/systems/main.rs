//! Sparse systems and the routes of the planner, against plain elimination modulo a prime.
#![cfg(any(feature = "malachite", feature = "num-bigint", feature = "rug"))]

#[macro_use]
#[path = "../support/engines.rs"]
mod engines;
mod accidents;
mod determinants;
mod families;
mod groups;
mod plain;
mod random;
mod resuming;
mod routes;
mod sizes;

use engines::Engine;
use ratlift::Route;

const ROUTES: [Route; 3] = [Route::Auto, Route::Exact, Route::Residues];
