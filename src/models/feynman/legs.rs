//! The independent external momenta, their scalar products, and the changes of them that keep those products.

use ratlift::Error;

use super::definition::Kinematics;
use super::formulas::{Form, Momenta, Symbols, check_name};
use super::indices::MOST_LINES;
use super::scalars::{MINUS_ONE, ONE, Scalar, Scalars, SmallSystem, ZERO, unit_vector};

/// The search for symmetries tries so many changes of the legs. One that it misses costs only time.
const MOST_MAPS: usize = 512;

/// With more legs, their sums with all signs are too many to try.
const MOST_LEGS_TO_SUM: usize = 6;

/// The image of each leg, as a sum of the legs.
pub(super) type LegMap = Vec<Vec<Scalar>>;

pub(super) struct Legs {
    pub(super) momenta: Momenta,
    /// The Gram matrix.
    pub(super) products: Vec<Vec<Scalar>>,
}

/// The pairs `i ≤ j` of so many `momenta`, in which `i` is one of the `first`.
pub(super) fn pairs(first: usize, momenta: usize) -> Vec<[usize; 2]> {
    (0..first).flat_map(|i| (i..momenta).map(move |j| [i, j])).collect()
}

/// The coefficient of each of `pairs` in `Σ products[i][j]·qᵢ·qⱼ`.
pub(super) fn by_pairs(products: &[Vec<Scalar>], pairs: &[[usize; 2]], scalars: &mut Scalars) -> Vec<Scalar> {
    pairs
        .iter()
        .map(|&[i, j]| scalars.add(products[i][j], if i == j { ZERO } else { products[j][i] }))
        .collect()
}

impl Legs {
    pub(super) fn new(
        kinematics: &Kinematics,
        symbols: &Symbols,
        scalars: &mut Scalars,
    ) -> Result<Self, Error> {
        let momenta = momenta(kinematics, symbols, scalars)?;
        let (count, pairs) = (momenta.count, pairs(momenta.count, momenta.count));
        let mut system = SmallSystem::new(pairs.len());
        for [a, b, value] in &kinematics.products {
            let (left, right) =
                (symbols.vector(a, &momenta, scalars)?, symbols.vector(b, &momenta, scalars)?);
            let mut product = Form::zero(count);
            product.add_product(ONE, &left, &right, scalars);
            let mut row = by_pairs(&product.products, &pairs, scalars);
            row.push(symbols.form(value, &Momenta::default(), scalars)?.constant);
            if system.add(row, scalars).is_err_and(|left| left != [ZERO]) {
                let (a, b) = (a.quoted(), b.quoted());
                return Err(
                    value.error(format_args!("the rule for {a} times {b} contradicts the earlier ones"))
                );
            }
        }
        let values = system.solution().map_err(|free| {
            let [a, b] = pairs[free].map(|leg| &momenta.named[leg].0);
            kinematics.place.error(format_args!("the rules do not fix the scalar product of `{a}` and `{b}`"))
        })?;
        let mut products = vec![vec![ZERO; count]; count];
        for ([i, j], value) in pairs.into_iter().zip(values) {
            (products[i][j], products[j][i]) = (value[0], value[0]);
        }
        Ok(Self { momenta, products })
    }

    pub(super) fn count(&self) -> usize {
        self.momenta.count
    }

    pub(super) fn product(&self, a: &[Scalar], b: &[Scalar], scalars: &mut Scalars) -> Scalar {
        let lowered = scalars.combine(a, &self.products, self.count());
        scalars.dot(&lowered, b)
    }

    /// Changes of the legs that keep all their products, the identity first. The image of a leg is sought among
    /// the named momenta and the signed sums of all legs, which covers a last leg that has no name.
    pub(super) fn maps(&self, scalars: &mut Scalars) -> Vec<LegMap> {
        let (count, mut images) = (self.count(), Vec::new());
        let signs =
            |bits: usize| (0..count).map(|leg| if bits >> leg & 1 == 1 { MINUS_ONE } else { ONE }).collect();
        let sums = (0..if count <= MOST_LEGS_TO_SUM { 1 << count } else { 0 }).map(signs);
        for image in self.momenta.named.iter().map(|named| named.1.clone()).chain(sums) {
            let opposite = image.iter().map(|&entry| scalars.negate(entry)).collect();
            for image in [image, opposite] {
                images.extend((!images.contains(&image)).then_some(image));
            }
        }
        let mut row = |a: &Vec<Scalar>| images.iter().map(|b| self.product(a, b, scalars)).collect();
        let products: Vec<Vec<Scalar>> = images.iter().map(&mut row).collect();
        let mut maps: Vec<Vec<usize>> = vec![Vec::new()];
        for leg in 0..count {
            let longer =
                maps.iter().flat_map(|map| (0..images.len()).map(move |next| [&map[..], &[next]].concat()));
            let fits = |map: &Vec<usize>| {
                map.iter().zip(&self.products[leg]).all(|(&a, &b)| products[map[leg]][a] == b)
            };
            maps = longer.filter(fits).take(MOST_MAPS).collect();
        }
        let identity: LegMap = (0..count).map(|leg| unit_vector(count, leg)).collect();
        let others =
            maps.iter().map(|map| map.iter().map(|&image| images[image].clone()).collect::<LegMap>());
        std::iter::once(identity.clone()).chain(others.filter(|map| *map != identity)).collect()
    }
}

/// The independent legs first, and then the one that conservation gives.
fn momenta(kinematics: &Kinematics, symbols: &Symbols, scalars: &mut Scalars) -> Result<Momenta, Error> {
    let dependent = kinematics.conservation.as_ref().map(|[name, _]| name.text());
    let mut names: Vec<&str> = Vec::new();
    // A momentum may be listed both as incoming and as outgoing.
    for name in kinematics.momenta.iter().filter(|name| Some(name.text()) != dependent) {
        check_name(name, symbols.names())?;
        names.extend((!names.contains(&name.text())).then_some(name.text()));
        if names.len() >= MOST_LINES {
            return Err(
                name.error(format_args!("so many momenta need more than the limit of {MOST_LINES} lines"))
            );
        }
    }
    let named = names.iter().enumerate().map(|(leg, &name)| (name.to_owned(), unit_vector(names.len(), leg)));
    let mut momenta = Momenta { count: names.len(), named: named.collect() };
    if let Some([name, sum]) = &kinematics.conservation {
        check_name(name, symbols.names())?;
        let sum = symbols.vector(sum, &momenta, scalars)?;
        momenta.named.push((name.text().to_owned(), sum));
    }
    Ok(momenta)
}
