//! `kinematics.yaml` and `integralfamilies.yaml`.

use ratlift::Error;

use super::super::definition::Propagator;
use super::super::{Family, Kinematics};
use super::yaml::Node;
use super::{Excerpt, Steering, refuse};

const KINEMATICS: &[&str] = &[
    "incoming_momenta",
    "outgoing_momenta",
    "momentum_conservation",
    "kinematic_invariants",
    "scalarproduct_rules",
    "symbol_to_replace_by_one",
];

const FAMILY: &[&str] =
    &["name", "loop_momenta", "propagators", "top_level_sectors", "cut_propagators", "zero_sectors"];

/// These change at most which integrals Kira takes for masters.
const FAMILY_STEERING: &[&str] = &["magic_relations", "permutation", "permutation_option"];

pub(super) fn kinematics(file: &Node) -> Result<Kinematics, Error> {
    let file = file.map(&[&["kinematics"]])?;
    let [(key, node)] = file.entries[..] else {
        return file.require("kinematics").map(|_| Kinematics::default());
    };
    let map = node.map(&[KINEMATICS])?;
    let mut kinematics = Kinematics { place: key.clone(), ..Kinematics::default() };
    kinematics.momenta = [map.scalars("incoming_momenta")?, map.scalars("outgoing_momenta")?].concat();
    if let Some(node) = map.get("momentum_conservation").filter(|node| !node.is_off()) {
        // Some generators put the pair in a list of its own.
        let [name, sum] =
            if let [only] = node.items() { only } else { node }.pair("[momentum, sum of the others]")?;
        kinematics.conservation = Some([name.scalar()?, sum.scalar()?]);
    }
    for invariant in map.items("kinematic_invariants") {
        kinematics.invariants.push(invariant.pair("[name, mass dimension]")?[0].scalar()?);
    }
    for rule in map.items("scalarproduct_rules") {
        const SHAPE: &str = "[[momentum, momentum], value]";
        let [momenta, value] = rule.pair(SHAPE)?;
        let [a, b] = momenta.pair(SHAPE)?;
        kinematics.products.push([a.scalar()?, b.scalar()?, value.scalar()?]);
    }
    let unit = map.get("symbol_to_replace_by_one").filter(|node| !node.items().is_empty());
    kinematics.unit = unit.map(Node::scalar).transpose()?.filter(|name| !name.text().is_empty());
    Ok(kinematics)
}

pub(super) fn families(file: &Node, steering: &mut Steering) -> Result<Vec<Family>, Error> {
    let mut families = Vec::new();
    for node in file.map(&[&["integralfamilies"]])?.require("integralfamilies")?.items() {
        let map = node.map(&[FAMILY, FAMILY_STEERING, &["symbolic_ibp"]])?;
        refuse(&map, &[("symbolic_ibp", "every index must be an integer")])?;
        steering.pass_over(&map, FAMILY_STEERING);
        families.push(Family {
            lines: map.require("propagators")?.list()?.iter().map(line).collect::<Result<_, _>>()?,
            top_sectors: map.scalars("top_level_sectors")?,
            zero_sectors: map.scalars("zero_sectors")?,
            cuts: map.scalars("cut_propagators")?,
            ..Family::named(map.require("name")?.scalar()?, map.require("loop_momenta")?.scalars()?)
        });
    }
    Ok(families)
}

fn line(node: &Node) -> Result<(Propagator, Excerpt), Error> {
    if node.is_map() {
        const SHAPE: &str = "[[momentum, momentum], squared mass]";
        let [momenta, mass] = node.map(&[&["bilinear"]])?.require("bilinear")?.pair(SHAPE)?;
        let [a, b] = momenta.pair(SHAPE)?;
        return Ok((Propagator::Bilinear(a.scalar()?, b.scalar()?), mass.scalar()?));
    }
    let [first, mass] = node.pair("[momentum, squared mass]")?;
    Ok((Propagator::Single(first.scalar()?), mass.scalar()?))
}
