//! The chosen equations with their symbolic coefficients, as a system that the library solves.

use std::cmp::Reverse;

use ratlift::Error;
use ratlift::jobs::{SystemBuilder, Unknown};
use ratlift::text::Equations;
use rustc_hash::FxHashMap;

use super::super::excerpt::Excerpt;
use super::formulas::Symbols;
use super::indices::Packing;
use super::lists::integral_at;
use super::masters::Combination;
use super::request::{Families, Named};
use super::rows::{Generator, Integral, spell};
use super::scalars::DIMENSION_NAME;

/// Kira's name for a master that is a sum.
pub(super) const SUM_NAME: &str = "BASISLC";

/// A master.
pub(super) enum Free {
    Integral(Integral),
    /// With its number among the preferred sums, from 1.
    Sum(usize, Combination),
}

impl Free {
    pub(super) fn name(&self, generator: &Generator) -> String {
        match self {
            Self::Integral(integral) => generator.name(*integral),
            Self::Sum(number, _) => format!("{SUM_NAME}[{number}]"),
        }
    }
}

pub(super) struct System {
    builder: SystemBuilder,
    families: Vec<String>,
    packing: Packing,
    unknowns: FxHashMap<Named, Unknown>,
}

/// Where `amplitude` first has the integral `name`.
fn place_of(name: &str, amplitude: &Excerpt) -> Excerpt {
    let (text, head) = (amplitude.text(), name.split(['[', '(']).next().unwrap_or(name));
    let length = |start: usize| {
        let mut letters = text[start..].char_indices().filter(|letter| !letter.1.is_whitespace());
        name.chars().try_fold(0, |_, own| {
            letters.next().filter(|letter| letter.1 == own).map(|letter| letter.0 + own.len_utf8())
        })
    };
    let span = text.match_indices(head).find_map(|(start, _)| Some(start..start + length(start)?));
    amplitude.part(span.unwrap_or(0..0)).meaning(name)
}

impl System {
    /// A system with the `amplitude` alone, whose integrals join the `targets`.
    pub(super) fn new(
        symbols: &Symbols,
        amplitude: Option<&Excerpt>,
        families: &Families,
        targets: &mut Vec<Named>,
    ) -> Result<Self, Error> {
        let names: Vec<String> = families.topologies.iter().map(|topology| topology.name.clone()).collect();
        let reader = symbols.reader.clone().unknowns(if amplitude.is_some() { &names[..] } else { &[] });
        let mut builder = SystemBuilder::with_reader(&reader)?;
        // A substitution counts as used even if it has made every coefficient a number.
        symbols.names().chain([DIMENSION_NAME]).for_each(|name| _ = builder.variable(name));
        let mut system =
            Self { builder, families: names, packing: families.packing, unknowns: FxHashMap::default() };
        let Some(amplitude) = amplitude else { return Ok(system) };

        // Of two spellings of one integral, the one that has appeared first stays free.
        (0..system.families.len())
            .for_each(|family| _ = system.unknown((family, families.packing.pack(std::iter::empty()))));
        system.builder.parse_outputs(amplitude.text()).map_err(|error| amplitude.adopt(error))?;
        let spelled =
            system.builder.unknowns().skip(system.families.len()).filter(|name| !name.starts_with('#'));
        for name in spelled.map(str::to_owned).collect::<Vec<_>>() {
            let integral = |place: &Excerpt| match integral_at(&name).filter(|found| found.2 == name.len()) {
                Some((family, indices, _)) => families.integral(&family, &indices, place),
                None => Err(place
                    .error(format_args!("{} is no integral: its indices must be integers", place.quoted()))),
            };
            // Seeking the place takes a pass over the text, so that waits for an error.
            let named =
                integral(&Excerpt::given(&name)).or_else(|_| integral(&place_of(&name, amplitude)))?;
            let (own, usual) = (system.builder.unknown(&name), system.unknown(named));
            if own != usual {
                let terms = [(own, system.builder.integer(1)), (usual, system.builder.integer(-1))];
                system.builder.add_row(terms, None);
            }
            targets.push(named);
        }
        // The amplitude may have the integral that stood first, which is zero.
        for family in 0..system.families.len() {
            let term = (
                system.unknown((family, families.packing.pack(std::iter::empty()))),
                system.builder.integer(1),
            );
            system.builder.add_row([term], None);
        }
        Ok(system)
    }

    fn unknown(&mut self, (family, indices): Named) -> Unknown {
        *self.unknowns.entry((family, indices)).or_insert_with(|| {
            self.builder.indexed(
                &self.families[family],
                &self.packing.indices(indices).map(i64::from).collect::<Vec<_>>(),
            )
        })
    }

    /// Makes each of `targets` an unknown, states which are zero, and gives their names.
    pub(super) fn add_targets(&mut self, targets: &[Named], generator: &Generator) -> Vec<String> {
        for &(family, indices) in targets {
            let term = (self.unknown((family, indices)), self.builder.integer(1));
            if generator.integral(family, indices).is_none() {
                self.builder.add_row([term], None);
            }
        }
        targets
            .iter()
            .map(|&(family, indices)| spell(&self.families[family], self.packing.indices(indices)))
            .collect()
    }

    /// Adds `equations`, each of which is zero, and puts the unknowns in an order that leaves the `basis` free.
    pub(super) fn finish(
        mut self,
        equations: &[Combination],
        basis: &[Free],
        generator: &Generator,
    ) -> Result<Equations, Error> {
        let sums = basis.iter().filter_map(|free| {
            if let Free::Sum(number, sum) = free { Some((sum, Some(*number))) } else { None }
        });
        let rows = equations.iter().map(|equation| (equation, None)).chain(sums);
        let built = generator
            .scalars
            .build(rows.clone().flat_map(|row| row.0).map(|term| term.1), &mut self.builder)?;
        let mut terms = Vec::new();
        for (sum, number) in rows.filter(|row| !row.0.is_empty()) {
            for (integral, coefficient) in sum {
                let family = generator.sectors.all[integral.sector].family;
                terms.push((self.unknown((family, integral.indices)), built[coefficient.index()]));
            }
            terms.extend(
                number.map(|number| {
                    (self.builder.indexed(SUM_NAME, &[number as i64]), self.builder.integer(-1))
                }),
            );
            self.builder.add_row(terms.drain(..), None);
        }

        let place = |(place, free): (usize, &Free)| match *free {
            Free::Integral(integral) => (Ok(integral), place),
            Free::Sum(number, _) => (Err(number), place),
        };
        let places: FxHashMap<Result<Integral, usize>, usize> = basis.iter().enumerate().map(place).collect();
        let (families, packing) = (self.families, self.packing);
        self.builder.build_by_key(|name, indices| {
            let packed = || packing.pack(indices.iter().map(|&index| index as i32).enumerate());
            let integral = families
                .iter()
                .position(|family| family == name)
                .and_then(|family| generator.integral(family, packed()));
            let own = if name == SUM_NAME { Some(Err(indices[0] as usize)) } else { integral.map(Ok) };
            // The amplitude and the zeros go first, and the masters last.
            let place = own.and_then(|own| places.get(&own)).map(|&place| Reverse(place));
            (own.is_none(), Reverse(place), integral.map(|integral| generator.weight(integral)))
        })
    }
}
