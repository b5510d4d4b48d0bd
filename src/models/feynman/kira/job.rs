//! The job file: which integrals are wanted, which masters are preferred, and extra relations.

use std::path::Path;

use ratlift::Error;

use super::super::Reduction;
use super::super::lists::Source;
use super::super::request::{IndexRange, Targets};
use super::yaml::{Map, Node};
use super::{Steering, refuse};

const EXPORTS: &[&str] = &["kira2math", "kira2form", "kira2formfill", "kira2file"];

const REDUCTION: &[&str] =
    &["reduce", "select_integrals", "preferred_masters", "extra_relations", "sector_selection", "identities"];

/// Seeds, stages, orders and caches: none changes the value of a rule.
const STEERING: &[&str] = &[
    "alt_dir",
    "check_masters",
    "conditional",
    "data_file",
    "factor_scan",
    "generate_input",
    "insert_prefactors",
    "integral_ordering",
    "iterative_reduction",
    "lorenz_invariance",
    "pyred_database",
    "run_back_substitution",
    "run_firefly",
    "run_initiate",
    "run_pyred",
    "run_symmetries",
    "run_triangular",
    "truncate_sp",
    "write_numerical_system",
];

const REFUSED: &[(&str, &str)] = &[
    ("reduce_user_defined_system", "`solve` reads such a system"),
    ("numerical_points", "give the values with option `set`"),
    ("amplitude_translate", "give the amplitude with option `insert`"),
    ("select_masters", "to set a master to zero, list it alone in `extra_relations`"),
    ("select_masters_reduction", "to set a master to zero, list it alone in `extra_relations`"),
];

pub(super) fn read(
    file: &Node,
    folder: &Path,
    reduction: &mut Reduction,
    steering: &mut Steering,
) -> Result<(), Error> {
    let refused: Vec<&str> = REFUSED.iter().map(|entry| entry.0).collect();
    let mut open = |node, known: &[&str]| -> Result<Map, Error> {
        let map = Node::map(node, &[known, STEERING, &refused])?;
        steering.pass_over(&map, STEERING);
        refuse(&map, REFUSED).map(|()| map)
    };
    let (mut exported, mut selected) = (Vec::new(), Vec::new());
    for job in file.map(&[&["jobs"]])?.require("jobs")?.items() {
        let job = open(job, &[&["reduce_sectors"], EXPORTS].concat())?;
        for export in EXPORTS.iter().filter_map(|kind| job.get(kind)) {
            let export = open(export, &["target", "reconstruct_mass"])?;
            add_targets(export.require("target")?.items(), folder, &mut exported)?;
            if export.get("reconstruct_mass").map(Node::flag).transpose()? == Some(true) {
                reduction.kinematics.unit = None;
            }
        }
        let Some(job) = job.get("reduce_sectors") else { continue };
        let job = open(job, REDUCTION)?;
        for node in job.items("reduce") {
            reduction.seeded.push(range(node)?);
        }
        reduction.seeded.extend(old_ranges(&job)?);
        if let Some(selection) = job.get("select_integrals") {
            let selection = open(selection, &["select_mandatory_list", "select_mandatory_recursively"])?;
            for key in ["select_mandatory_list", "select_mandatory_recursively"] {
                add_targets(selection.items(key), folder, &mut selected)?;
            }
        }
        for (key, sources) in
            [("preferred_masters", &mut reduction.preferred), ("extra_relations", &mut reduction.relations)]
        {
            for name in job.items(key) {
                sources.push(source(name, folder)?);
            }
        }
    }
    let seeded = reduction.seeded.iter().cloned().map(Targets::Range).collect();
    reduction.targets =
        [exported, selected, seeded].into_iter().find(|targets| !targets.is_empty()).unwrap_or_default();
    Ok(())
}

fn source(name: &Node, folder: &Path) -> Result<Source, Error> {
    name.scalar().map(|name| Source::File(folder.join(name.text()), name))
}

fn add_targets(entries: &[Node], folder: &Path, targets: &mut Vec<Targets>) -> Result<(), Error> {
    for entry in entries {
        targets.push(match entry.items() {
            _ if entry.is_map() => Targets::Range(range(entry)?),
            [file] => Targets::List(source(file, folder)?, None),
            [family, file] => Targets::List(source(file, folder)?, Some(family.scalar()?)),
            [families, sectors, positive, rank] => Targets::Range(IndexRange {
                families: families.scalars()?,
                sectors: sectors.scalars()?,
                positive: bound(positive)?,
                dots: u32::MAX,
                rank: bound(rank)?,
            }),
            _ => {
                return Err(entry
                    .place
                    .error("expected `[family, file]`, or a map with the keys `r` and `s`"));
            }
        });
    }
    Ok(())
}

fn bound(node: &Node) -> Result<u32, Error> {
    let text = node.scalar()?;
    text.text()
        .parse()
        .map_err(|_| text.error(format_args!("expected a natural number, found {}", text.quoted())))
}

fn range(node: &Node) -> Result<IndexRange, Error> {
    let map = node.map(&[&["topologies", "sectors", "r", "s", "d"]])?;
    Ok(IndexRange {
        families: map.scalars("topologies")?,
        sectors: map.scalars("sectors")?,
        positive: bound(map.require("r")?)?,
        dots: map.get("d").map_or(Ok(u32::MAX), bound)?,
        rank: bound(map.require("s")?)?,
    })
}

/// The ranges of Kira 1, in which `r` runs up to a number or to `t + dots`.
fn old_ranges(job: &Map) -> Result<Vec<IndexRange>, Error> {
    let Some(selection) = job.get("sector_selection") else { return Ok(Vec::new()) };
    let mut ranges = Vec::new();
    for seeds in job.require("identities")?.map(&[&["ibp", "lorentz"]])?.require("ibp")?.items() {
        let seeds = seeds.map(&[&["r", "s", "d"]])?;
        let [positive, rank] =
            ["r", "s"].map(|key| seeds.require(key)?.pair("[least, most]").map(|pair| &pair[1]));
        let (positive, most_dots) = (positive?, seeds.items("d").last().map_or(Ok(u32::MAX), bound)?);
        let spelled = positive.scalar()?.text().replace(' ', "");
        let dots = if spelled == "t" {
            Some(0)
        } else {
            spelled.strip_prefix("t+").and_then(|dots| dots.parse().ok())
        };
        let range = IndexRange {
            positive: if dots.is_some() { u32::MAX } else { bound(positive)? },
            dots: dots.unwrap_or(u32::MAX).min(most_dots),
            rank: bound(rank?)?,
            ..IndexRange::default()
        };
        for entry in selection.map(&[&["select_recursively"]])?.items("select_recursively") {
            let [family, sector] = entry.pair("[family, sector]")?;
            ranges.push(IndexRange {
                families: family.scalars()?,
                sectors: sector.scalars()?,
                ..range.clone()
            });
        }
    }
    Ok(ranges)
}
