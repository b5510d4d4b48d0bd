//! A black box with real work in it, and two outputs: `cargo run --example resistor_grid`.
//!
//! A square grid has resistors `a` along its rows and `b` along its columns. The box removes one node
//! at a time by the star-mesh rule, on plain fractions, and knows nothing of polynomials.

use ratlift::{BlackBox, Error, Fraction, Int, Integer, Options, engines::Malachite};

struct Grid {
    side: usize,
}

impl Grid {
    /// The resistance between node 0 and node `far`, or `None` if it divides by zero on the way.
    fn resistance<I: Integer>(&self, point: &[Int<I>], far: usize) -> Option<Fraction<I>> {
        let nodes = self.side * self.side;
        let mut conductance = vec![vec![Fraction::default(); nodes]; nodes];
        for node in 0..nodes {
            for (step, resistor, exists) in [
                (1, &point[0], (node + 1) % self.side != 0),
                (self.side, &point[1], node + self.side < nodes),
            ] {
                if exists {
                    conductance[node][node + step] = Fraction::new(1.into(), resistor.clone())?;
                    conductance[node + step][node] = conductance[node][node + step].clone();
                }
            }
        }
        let mut left: Vec<usize> = (0..nodes).collect();
        for star in (1..nodes).filter(|&node| node != far) {
            left.retain(|&node| node != star);
            let total = left.iter().fold(Fraction::default(), |sum, &node| &sum + &conductance[star][node]);
            for (&i, &j) in left.iter().flat_map(|i| left.iter().map(move |j| (i, j))) {
                let mesh = (&conductance[star][i] * &conductance[star][j]).checked_div(&total)?;
                conductance[i][j] = &conductance[i][j] + &mesh;
            }
        }
        Fraction::from(Int::from(1)).checked_div(&conductance[0][far])
    }
}

impl<I: Integer> BlackBox<I> for Grid {
    fn variables(&self) -> usize {
        2
    }

    fn evaluate(&mut self, point: &[Int<I>]) -> Result<Option<Vec<Fraction<I>>>, Error> {
        Ok([self.side - 1, self.side * self.side - 1]
            .map(|far| self.resistance(point, far))
            .into_iter()
            .collect())
    }
}

fn main() -> Result<(), Error> {
    let found = Options::new().seed(1).recover::<Malachite>(&mut Grid { side: 3 })?;
    for (name, function) in ["along one side", "corner to corner"].iter().zip(found.functions()) {
        println!("{name}: {}", function.display(&["a", "b"]));
    }
    println!("{} probes, {} bits", found.probes(), found.probe_bits());
    Ok(())
}
