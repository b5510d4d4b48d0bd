//! Reductions of Feynman integrals.

use std::path::PathBuf;

use pyo3::prelude::*;
use ratlift::models::feynman::{Family, Kinematics, Plan, Reduction};
use ratlift::{Error, Options};

use crate::formed::Formed;
use crate::forms::Form;
use crate::messages::{exception, with_keywords};
use crate::models::{for_job, solved};
use crate::reading::Reading;
use crate::{Engine, Settings};

#[derive(FromPyObject)]
struct StatedKinematics {
    momenta: Vec<String>,
    invariants: Vec<String>,
    products: Vec<[String; 3]>,
    conservation: Option<[String; 2]>,
    unit: Option<String>,
}

#[derive(FromPyObject)]
struct StatedFamily {
    name: String,
    loop_momenta: Vec<String>,
    /// A momentum, a second one if the line is bilinear, and the squared mass.
    propagators: Vec<(String, Option<String>, String)>,
    top_sectors: Vec<u32>,
    zero_sectors: Vec<u32>,
    cuts: Vec<usize>,
}

#[derive(FromPyObject)]
enum Definitions {
    File(PathBuf),
    Stated(StatedKinematics, Vec<StatedFamily>),
}

#[derive(FromPyObject)]
struct Request {
    definitions: Definitions,
    want: Option<String>,
    free: Option<String>,
    relations: Option<String>,
    insert: Option<String>,
    symmetries: bool,
    variables: Option<Vec<String>>,
    reading: Reading,
}

impl From<StatedKinematics> for Kinematics {
    fn from(stated: StatedKinematics) -> Self {
        let kinematics = Self::new(&stated.momenta, &stated.invariants);
        let kinematics =
            stated.products.iter().fold(kinematics, |all, [a, b, value]| all.product(a, b, value));
        let kinematics =
            stated.conservation.iter().fold(kinematics, |all, [name, sum]| all.conservation(name, sum));
        stated.unit.as_deref().into_iter().fold(kinematics, Self::unit)
    }
}

impl From<StatedFamily> for Family {
    fn from(stated: StatedFamily) -> Self {
        let line = |family: Self, (a, b, mass): &(String, Option<String>, String)| match b {
            Some(b) => family.bilinear(a, b, mass),
            None => family.line(a, mass),
        };
        let family = stated.propagators.iter().fold(Self::new(&stated.name, &stated.loop_momenta), line);
        let family = stated.top_sectors.into_iter().fold(family, Self::top_sector);
        let family = stated.zero_sectors.into_iter().fold(family, Self::zero_sector);
        stated.cuts.into_iter().fold(family, Self::cut)
    }
}

impl Request {
    fn reduction(self, options: &Options) -> Result<Reduction, Error> {
        let reduction = match self.definitions {
            Definitions::File(path) => Reduction::read(path)?,
            Definitions::Stated(kinematics, families) => {
                Reduction::new(kinematics.into(), families.into_iter().map(Family::from))
            }
        };
        let reduction = self.want.into_iter().fold(reduction, Reduction::want);
        let reduction = self.free.into_iter().fold(reduction, Reduction::free);
        let reduction = self.relations.into_iter().fold(reduction, Reduction::relations);
        let reduction = self.insert.into_iter().fold(reduction, Reduction::insert);
        Ok(reduction.symmetries(self.symmetries).reader(self.reading.reader(self.variables).limits(options)))
    }

    fn plan(self, options: &Options) -> Result<Plan, Error> {
        self.reduction(options)?.plan::<Engine>(options)
    }
}

/// The rules or the amplitude.
#[pyfunction]
fn reduce(
    py: Python<'_>,
    request: Request,
    form: Form,
    journal: Option<PathBuf>,
    settings: Settings,
) -> PyResult<Formed> {
    settings.run(py, move |options| {
        let plan = request.plan(options).map_err(exception)?;
        let name = format!("Reduce to {:?}", plan.basis().masters());
        let options = for_job(options, form, journal, &name, plan.equations());
        solved(plan.solve(&options), plan.equations(), plan.basis().notes())
    })?
}

/// The masters, and the notes.
#[pyfunction]
fn reduction_masters(
    py: Python<'_>,
    request: Request,
    settings: Settings,
) -> PyResult<(Vec<String>, Vec<String>)> {
    let basis = settings.run(py, move |options| match request.want.is_some() || request.insert.is_some() {
        true => request.plan(options).map(|plan| plan.basis().clone()),
        false => request.reduction(options)?.masters::<Engine>(options),
    });
    let basis = basis?.map_err(exception)?;
    Ok((basis.masters().to_vec(), basis.notes().iter().map(with_keywords).collect()))
}

/// The equations in Kira's layout, and the notes.
#[pyfunction]
fn reduction_equations(
    py: Python<'_>,
    request: Request,
    settings: Settings,
) -> PyResult<(String, Vec<String>)> {
    let written = settings.run(py, move |options| {
        let plan = request.plan(options)?;
        let notes = plan.basis().notes().iter().map(with_keywords).collect();
        Ok((plan.equations().to_kira_layout::<Engine>(options)?, notes))
    });
    written?.map_err(exception)
}

pub(crate) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(reduce, module)?)?;
    module.add_function(wrap_pyfunction!(reduction_equations, module)?)?;
    module.add_function(wrap_pyfunction!(reduction_masters, module)?)
}
