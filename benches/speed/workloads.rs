//! The named workloads: as text for every tool, and as plain boxes over a finite field.

use ratlift::{Int, Polynomial, engines::Malachite};

use crate::modular::{self, Residues, add, invert, mul, of_word};
use crate::planted::Planter;

pub type Pair = [Polynomial<Malachite>; 2];
pub type FieldBox = Box<dyn Fn(&[u64]) -> Option<Vec<u64>> + Sync>;

pub enum Workload {
    /// `f/g` behind a box that shows nothing but values.
    Planted(Vec<Pair>),
    /// Entries `a + b·x1 + c·x2`. With one column more than rows, a system to solve.
    Matrix(Vec<Vec<[i64; 3]>>),
    /// The sum of `1/((x1 + i)(x2 + j))`, or of `1/((x1 + i)(x1 + j))` in one variable.
    Sum { shifts: Vec<[i64; 2]>, variables: usize },
}

fn matrix(
    planter: &mut Planter,
    size: usize,
    sides: usize,
    variables: usize,
    is_set: impl Fn(usize, usize) -> bool,
) -> Workload {
    let mut digit = |is_used: bool| {
        if is_used { (1 + planter.below(9) as i64) * (2 * planter.below(2) as i64 - 1) } else { 0 }
    };
    let mut row = |i| {
        (0..size + sides)
            .map(|j| [0, 1, 2].map(|part| digit(part <= variables && (j >= size || is_set(i, j)))))
            .collect()
    };
    Workload::Matrix((0..size).map(&mut row).collect())
}

impl Workload {
    /// `scale` multiplies the size of the answer, or for S2 the number of terms.
    pub fn new(name: &str, scale: u32) -> Option<Self> {
        let planter = &mut Planter::new(1);
        let grown = |size: f64, power: f64| (size * f64::from(scale).powf(1.0 / power)).round() as usize;
        Some(match name {
            "F1" => {
                let n = 20 * scale as usize;
                let power = |i| (0..n).map(|j| if i == j { 20 } else { 0 }).collect::<Vec<u32>>();
                let side = |plus: usize| {
                    Polynomial::from_terms(
                        n,
                        (0..n).map(|i| (power(i), Int::from(if i < plus { 1 } else { -1 }))),
                    )
                };
                Self::Planted(vec![[side(n).ok()?, side(n / 2).ok()?]])
            }
            "D1" => matrix(planter, grown(20.0, 3.0), 0, 2, |_, _| true),
            "D2" => matrix(planter, grown(40.0, 4.0), 1, 2, |i, j| {
                i.abs_diff(j) <= 1 || (i, j) == (0, grown(40.0, 4.0) - 1)
            }),
            "D3" => matrix(planter, grown(30.0, 2.0), 0, 1, |_, _| true),
            "S1" => {
                Self::Sum { shifts: (1..=grown(40.0, 3.0) as i64).map(|i| [i, i]).collect(), variables: 2 }
            }
            "S2" => {
                let mut shifts: Vec<[i64; 2]> = (1..=2000 * i64::from(scale)).map(|i| [i, i + 1]).collect();
                (1..shifts.len()).for_each(|end| shifts.swap(end, planter.below(end as u64 + 1) as usize));
                Self::Sum { shifts, variables: 1 }
            }
            _ => Self::Planted(vec![planter.workload(name, scale)?]),
        })
    }

    pub fn names(&self) -> Vec<String> {
        let variables = match self {
            Self::Planted(pairs) => pairs[0][0].variables(),
            Self::Matrix(rows) => 1 + usize::from(rows[0][0][2] != 0),
            Self::Sum { variables, .. } => *variables,
        };
        (1..=variables).map(|i| format!("x{i}")).collect()
    }

    pub fn job(&self) -> &'static str {
        match self {
            Self::Planted(_) => "quotient",
            Self::Matrix(rows) if rows[0].len() > rows.len() => "solve",
            Self::Matrix(_) => "det",
            Self::Sum { .. } => "sum",
        }
    }

    pub fn text(&self) -> String {
        let (names, list) = (self.names(), |items: Vec<String>| format!("[{}]", items.join(",")));
        match self {
            Self::Planted(pairs) => pairs
                .iter()
                .map(|[f, g]| format!("({})/({});\n", f.display(&names), g.display(&names)))
                .collect(),
            Self::Matrix(rows) => {
                let entry = |&[a, b, c]: &[i64; 3]| match (b, c) {
                    (0, 0) => a.to_string(),
                    (_, 0) => format!("{a}{b:+}*x1"),
                    _ => format!("{a}{b:+}*x1{c:+}*x2"),
                };
                list(rows.iter().map(|row| list(row.iter().map(entry).collect())).collect())
            }
            Self::Sum { shifts, variables } => shifts
                .iter()
                .map(|[i, j]| format!("1/((x1+{i})*(x{variables}+{j}))"))
                .collect::<Vec<_>>()
                .join(" + "),
        }
    }

    pub fn field_box(self) -> FieldBox {
        match self {
            Self::Planted(pairs) => {
                let pairs: Vec<[Residues; 2]> =
                    pairs.iter().map(|pair| pair.each_ref().map(Residues::new)).collect();
                Box::new(move |x| pairs.iter().map(|[f, g]| Some(mul(f.at(x), invert(g.at(x))?))).collect())
            }
            Self::Matrix(rows) => Box::new(move |x| {
                let entry = |&[a, b, c]: &[i64; 3]| {
                    if a == 0 {
                        0
                    } else {
                        add(of_word(a), add(mul(of_word(b), x[0]), mul(of_word(c), x[x.len() - 1])))
                    }
                };
                modular::eliminate(rows.iter().map(|row| row.iter().map(entry).collect()).collect())
            }),
            Self::Sum { shifts, .. } => Box::new(move |x| {
                let divisors =
                    shifts.iter().map(|&[i, j]| mul(add(x[0], of_word(i)), add(x[x.len() - 1], of_word(j))));
                let (above, below) =
                    divisors.fold((0, 1), |(above, below), d| (add(mul(above, d), below), mul(below, d)));
                Some(vec![mul(above, invert(below)?)])
            }),
        }
    }
}
