//! A reduction as its user states it.

use std::path::{Path, PathBuf};

use ratlift::text::{Note, Reader};
use ratlift::{Error, Integer, Options};

use super::super::excerpt::Excerpt;
use super::formulas::expand;
use super::lists::Source;
use super::request::{IndexRange, Targets};
use super::{Basis, Family, Kinematics, Plan, kira, planner};

/// Families of integrals, and what is wanted of them. [The module's page](super) has an example.
///
/// A list of integrals is a text such as `F[1,0,-1], F[2,1,0]`, with one or more on a line and `#` for comments.
/// A file is read when the reduction is planned.
#[derive(Clone, Debug)]
#[must_use]
pub struct Reduction {
    pub(super) kinematics: Kinematics,
    pub(super) families: Vec<Family>,
    pub(super) targets: Vec<Targets>,
    /// The sectors that a job of Kira's would have seeded.
    pub(super) seeded: Vec<IndexRange>,
    pub(super) preferred: Vec<Source>,
    pub(super) relations: Vec<Source>,
    pub(super) amplitude: Option<Excerpt>,
    pub(super) has_symmetries: bool,
    pub(super) reader: Reader,
    pub(super) notes: Vec<Note>,
}

fn text(text: impl Into<String>) -> Source {
    Source::Text(Excerpt::given(text))
}

fn file(path: impl Into<PathBuf>) -> Source {
    Source::File(path.into(), Excerpt::default())
}

impl Reduction {
    /// Nothing is wanted yet. Integrals of later `families` are mapped onto those of earlier ones.
    pub fn new(kinematics: Kinematics, families: impl IntoIterator<Item = Family>) -> Self {
        let (targets, seeded, preferred, relations, amplitude, reader, notes) = Default::default();
        let families = families.into_iter().collect();
        Self {
            kinematics,
            families,
            targets,
            seeded,
            preferred,
            relations,
            amplitude,
            has_symmetries: true,
            reader,
            notes,
        }
    }

    /// Reads a job of Kira's: its file, or the folder that holds that and `config/`. The integrals that it
    /// exports are wanted, or else those that it selects.
    ///
    /// # Errors
    /// [`Error::Text`] if a file cannot be read, or has a key that is unknown or would change the answer in a way
    /// that is not supported.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        kira::read(path.as_ref())
    }

    /// Wants rules for this list of integrals, and for no others.
    pub fn want(self, integrals: impl Into<String>) -> Self {
        Self { targets: vec![Targets::List(text(integrals), None)], ..self }
    }

    /// As [`want`](Self::want), from a file.
    pub fn want_file(self, path: impl Into<PathBuf>) -> Self {
        Self { targets: vec![Targets::List(file(path), None)], ..self }
    }

    /// Prefers this list of integrals as the masters, the first of them most, and no others.
    ///
    /// Lines such as `F[1,2]*(d - 4)` make one sum, up to an empty line. The answer calls it `BASISLC[n]`, where
    /// `n` counts the sums from 1.
    pub fn free(self, masters: impl Into<String>) -> Self {
        Self { preferred: vec![text(masters)], ..self }
    }

    /// As [`free`](Self::free), from a file.
    pub fn free_file(self, path: impl Into<PathBuf>) -> Self {
        Self { preferred: vec![file(path)], ..self }
    }

    /// Adds equations between integrals: sums as for [`free`](Self::free), each of which is zero.
    pub fn relations(mut self, sums: impl Into<String>) -> Self {
        self.relations.push(text(sums));
        self
    }

    /// Wants the expressions of this `amplitude` in terms of the masters, and no rules. They must be linear in the
    /// integrals, and may have other variables too.
    pub fn insert(self, amplitude: impl Into<String>) -> Self {
        Self { amplitude: Some(Excerpt::given(amplitude)), ..self }
    }

    /// As [`insert`](Self::insert), for the text of this `file`, which messages then name.
    pub fn insert_from(self, file: impl Into<PathBuf>, amplitude: impl Into<String>) -> Self {
        Self { amplitude: Some(Excerpt::of_file(file.into(), amplitude.into())), ..self }
    }

    /// Whether symmetries between and within sectors are used, as they are by default.
    pub fn symmetries(self, has_symmetries: bool) -> Self {
        Self { has_symmetries, ..self }
    }

    /// Applies the substitutions of `reader`, and its order of the variables. It also reads the amplitude.
    ///
    /// Invariants are substituted before anything else, so a mass that is set to 0 has the masters of a
    /// massless line. The equations are always chosen for a generic dimension.
    pub fn reader(self, reader: Reader) -> Self {
        Self { reader, ..self }
    }

    /// The masters of all sectors of the job, or else under the families' top sectors. The engine `I` only reads
    /// the definitions.
    ///
    /// # Errors
    /// As [`plan`](Self::plan).
    pub fn masters<I: Integer>(&self, options: &Options) -> Result<Basis, Error> {
        planner::masters(self, expand::<I>, options)
    }

    /// Chooses the masters and the equations that what is wanted needs. The engine `I` only reads the definitions.
    ///
    /// # Errors
    /// [`Error::Text`] for a fault in a definition or a list, [`Error::TooLarge`] with the names of the integrals
    /// that cannot be reduced within the limits, and [`Error::Cancelled`].
    pub fn plan<I: Integer>(&self, options: &Options) -> Result<Plan, Error> {
        planner::plan(self, expand::<I>, options)
    }
}
