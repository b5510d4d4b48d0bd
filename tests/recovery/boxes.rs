//! The ways to hand over a box and a progress hook.

use std::ops::ControlFlow;

use ratlift::text::Reader;
use ratlift::{BlackBox, Error, Fraction, Method, Options, from_fn};

use crate::support::Engine;

type Int = ratlift::Int<Engine>;

#[test]
fn a_pointer_to_a_box_keeps_its_abilities() {
    let circuit =
        || Reader::new().read("{(x + y)^9/(x - y), 1/x}").unwrap().formulas().black_box::<Engine>().unwrap();
    let cost = |black_box: &mut dyn BlackBox<Engine>| {
        let found = Options::new().recover(black_box).unwrap();
        (found.probes(), found.probe_bits(), found.into_functions())
    };
    let direct = cost(&mut circuit());
    let mut boxed: Box<dyn BlackBox<Engine> + Send> = Box::new(circuit());
    assert_eq!(cost(&mut boxed), direct);
    let mut borrowed: &mut dyn BlackBox<Engine> = &mut boxed;
    assert_eq!(cost(&mut borrowed), direct);
}

/// A box with a method of its own that is named like the trait's.
struct Named(Vec<&'static str>);

impl Named {
    fn variables(&self) -> &[&'static str] {
        &self.0
    }
}

impl BlackBox<Engine> for Named {
    fn variables(&self) -> usize {
        self.0.len()
    }

    fn evaluate(&mut self, point: &[Int]) -> Result<Option<Vec<Fraction<Engine>>>, Error> {
        // This would not compile if `&mut Named` were a box too.
        let place = self.variables().iter().position(|&name| name == "y");
        Ok(place.map(|place| vec![point[place].clone().into()]))
    }
}

#[test]
fn a_box_keeps_its_own_methods() {
    let found = Options::new().recover(&mut Named(vec!["x", "y"])).unwrap();
    assert_eq!(found.functions()[0].display(&["x", "y"]).to_string(), "y");
}

#[test]
fn a_borrowed_hook_sees_and_cancels_every_kind_of_method() {
    for method in [Method::Auto, Method::Urfunsi1, Method::Mrfunsi2] {
        let options = Options::new().method(method).terms(2).degree(2).height(&Int::from(3));
        let mut black_box = from_fn(1, |p: &[Int]| p[0].pow(2) - 3);
        let mut seen = Vec::new();
        let found = options.recover_with(&mut black_box, |progress| {
            seen.push((progress.probe, progress.asking));
            ControlFlow::Continue(())
        });
        let expected = (1..=found.unwrap().probes()).flat_map(|probe| [(probe, true), (probe, false)]);
        assert_eq!(seen, expected.collect::<Vec<_>>(), "{method:?}");
        let stopped = options.recover_with(&mut black_box, |_| ControlFlow::Break(()));
        assert!(matches!(stopped, Err(Error::Cancelled)), "{method:?}");
    }
}
