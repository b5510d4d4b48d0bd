//! A symmetry between two sectors, and the change of momenta that carries numerators along.
//!
//! Equal polynomials `U + F` make the integrals without numerators equal. A change of momenta need not exist.
//! Where none is found, the symmetry still relates the masters, through the integrals with dots.

use super::indices::{Packed, Packing};
use super::legs::LegMap;
use super::scalars::{MINUS_ONE, ONE, Scalar, Scalars, SmallSystem, ZERO, unit_vector};
use super::symanzik::{Polynomial, add_product};
use super::topology::{InLines, Topology};

pub(super) struct Symmetry {
    /// The family of the image.
    pub(super) family: usize,
    /// Each line of the sector, and the line that it becomes.
    pub(super) lines: Vec<[usize; 2]>,
    /// What every line of the family becomes under a change of momenta, if one is known.
    pub(super) images: Option<Vec<InLines>>,
}

impl Symmetry {
    pub(super) fn can_map(&self, rank: u32) -> bool {
        rank == 0 || self.images.is_some()
    }

    /// The terms of the image of `integral`, which it [can map](Self::can_map). Numerators that would cancel one
    /// of the `dropped` lines are left out.
    pub(super) fn image(
        &self,
        integral: Packed,
        dropped: u32,
        packing: Packing,
        scalars: &mut Scalars,
    ) -> impl Iterator<Item = (Packed, Scalar)> + use<> {
        let top = packing.pack(self.lines.iter().map(|&[from, to]| (to, packing.index(integral, from))));
        let mut numerator = Polynomial::from_iter([(0, ONE)]);
        for (image, index) in
            self.images.iter().flatten().zip(packing.indices(integral)).filter(|pair| pair.1 < 0)
        {
            let step = |line: usize| if line < packing.lines { packing.step(line) } else { 0 };
            let is_kept = |&line: &usize| image[line] != ZERO && u64::from(dropped) >> line & 1 == 0;
            let factor = (0..image.len()).filter(is_kept).map(|line| (step(line), image[line])).collect();
            for _ in index..0 {
                let earlier = std::mem::take(&mut numerator);
                add_product(&mut numerator, ONE, &earlier, &factor, scalars);
            }
        }
        numerator.into_iter().map(move |(monomial, coefficient)| (top - monomial, coefficient))
    }
}

/// What every line of `source` becomes in `target`, under a change of momenta that takes the first of each pair
/// of `lines` to the second. The polynomials `U` of the two sectors must be equal, so its Jacobian is ±1.
///
/// The momenta of as many lines as there are loops fix the change, up to their signs and a map of the legs.
pub(super) fn change_of_momenta(
    [source, target]: [&Topology; 2],
    lines: &[[usize; 2]],
    leg_maps: &[LegMap],
    scalars: &mut Scalars,
) -> Option<Vec<InLines>> {
    let (loops, momenta) = (source.loops, source.products.len());
    let pair = |&[from, to]: &[usize; 2]| {
        source.lines[from].momentum.as_deref().zip(target.lines[to].momentum.as_deref())
    };
    let (mut basis, mut others, mut system) = (Vec::new(), Vec::new(), SmallSystem::new(loops));
    for (from, to) in lines.iter().filter_map(pair) {
        // Solves `from = (the next unit vector)` for the loop momenta.
        let legs = from[loops..].iter().map(|&entry| scalars.negate(entry));
        let row = from[..loops].iter().copied().chain(unit_vector(loops, basis.len())).chain(legs).collect();
        if basis.len() < loops && system.add(row, scalars).is_ok() {
            basis.push(to)
        } else {
            others.push((from, to))
        }
    }
    // Every momentum as a sum of those of the basis, and of the legs.
    let mut in_basis = system.solution().ok()?;
    in_basis.extend((loops..momenta).map(|leg| unit_vector(momenta, leg)));
    let others: Vec<_> =
        others.into_iter().map(|(from, to)| (scalars.combine(from, &in_basis, momenta), to)).collect();

    // The first sign can stay, since the maps of the legs come in opposite pairs.
    for signs in (0..1_u32 << loops).step_by(2) {
        let signed = |(place, to): (usize, &&[Scalar])| {
            to.iter()
                .map(|&entry| if signs >> place & 1 == 1 { scalars.negate(entry) } else { entry })
                .collect()
        };
        let mut images: Vec<Vec<Scalar>> = basis.iter().enumerate().map(signed).collect();
        // For each other line, the sum of legs in it, and what that must become.
        let demand = |(from, to): &(Vec<Scalar>, &[Scalar])| {
            let mut missing = scalars.combine(&from[..loops], &images, momenta);
            let sign = *missing[..loops].iter().find(|&&entry| entry != ZERO)?;
            missing.iter_mut().for_each(|entry| *entry = scalars.mul(MINUS_ONE, *entry));
            scalars.add_multiple(&mut missing, sign, to);
            missing[..loops].iter().all(|&entry| entry == ZERO).then(|| missing.split_off(loops))
        };
        let Some(demands) = others.iter().map(demand).collect::<Option<Vec<_>>>() else { continue };
        for map in leg_maps {
            let mut fits = others.iter().zip(&demands);
            if !fits
                .all(|((from, _), demand)| scalars.combine(&from[loops..], map, momenta - loops) == *demand)
            {
                continue;
            }
            images.truncate(loops);
            images.extend(map.iter().map(|leg| [&vec![ZERO; loops], &leg[..]].concat()));
            let change: Vec<_> = in_basis.iter().map(|sum| scalars.combine(sum, &images, momenta)).collect();
            let mut image = |line: usize| line_after([source, target], line, &change, scalars);
            if lines.iter().all(|&[from, to]| image(from) == unit_vector(target.lines.len() + 1, to)) {
                return Some((0..source.lines.len()).map(image).collect());
            }
        }
    }
    None
}

/// What `line` of `source` becomes in `target`, if each momentum becomes its row of `change`.
fn line_after(
    [source, target]: [&Topology; 2],
    line: usize,
    change: &[Vec<Scalar>],
    scalars: &mut Scalars,
) -> InLines {
    let (line, mut sum) = (&source.lines[line], vec![ZERO; target.lines.len()]);
    sum.push(line.constant);
    for (row, momentum) in line.products.iter().zip(change) {
        let other = scalars.combine(row, change, change.len());
        let product = target.product(&other, momentum, scalars);
        scalars.add_multiple(&mut sum, ONE, &product);
    }
    sum
}
