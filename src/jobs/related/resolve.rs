//! Gives each root, sine and stated relation of a text its place in one tower.
//!
//! The square roots of what is free come first, then the angles, and then all other relations, each after
//! those that it uses.

use std::sync::Arc;

use super::irreducible::{Verdict, judge};
use crate::tape::{Formulas, Graph, Node, NodeId, Relation, Tower, graph_of};
use crate::text::{Algebraic, Flaw, Problem, Reader, Resolution, Span, brief, call_name};
use crate::{Error, Expression, Integer, Options, Polynomial, RationalFunction};

/// An element has this many coordinates at most, and one product of two full ones takes ten million steps.
const HIGHEST_TOWER_DEGREE: usize = 1 << 10;

/// A point with a root is sought by arithmetic modulo the relation, up to this many times.
const HIGHEST_RELATION_DEGREE: u32 = 64;

impl Reader {
    /// Reads square roots and `sin`, `cos`, `tan`, `cot`, `sec` and `csc` exactly, and allows a
    /// [`relation`](Self::relation). The engine `I` only finds how they depend on each other; a job may
    /// use another.
    ///
    /// The independent ones become variables, with names such as `sqrt(3)` and `cos(q)`. Every job reduces
    /// its answer by their relations. `docs/numbers.md` states the form and the choice of branch.
    ///
    /// # Examples
    /// ```
    /// # #[cfg(feature = "num-bigint")] {
    /// use ratlift::text::{Format, Reader};
    /// use ratlift::{Options, engines::NumBigint};
    ///
    /// let document = Reader::new().algebraic::<NumBigint>().read("1/(1 + sqrt(8)) + sin(2*q)/cos(q)")?;
    /// let answer = document.simplify::<NumBigint>(&Options::new())?;
    /// assert_eq!(answer.display(Format::Mathematica)?.to_string(), "(14*Sin[q] + 2*Sqrt[2] - 1)/7");
    /// # }
    /// # Ok::<(), ratlift::Error>(())
    /// ```
    pub fn algebraic<I: Integer>(self) -> Self {
        self.resolving(resolve::<I>)
    }
}

/// A tower as it grows. Its variables are those of the text, and then the new ones.
pub(super) struct Resolver<'a> {
    pub(super) problem: &'a Problem,
    pub(super) found: Resolution,
    /// Whether each of the problem's variables, and then each call, has its value and its relation.
    is_settled: Vec<bool>,
}

/// A stated relation: its variable, and its place among the problem's.
struct Stated(usize, usize);

fn resolve<I: Integer>(problem: &Problem) -> Result<Resolution, Flaw> {
    let (count, calls) = (problem.names.len(), &problem.calls);
    let mut values: Vec<Expression> = (0..count).map(Expression::variable).collect();
    values.resize(count + calls.len(), Expression::default());
    let tower =
        Tower { relations: problem.unit.map(Relation::imaginary).into_iter().collect(), circles: Vec::new() };
    let found =
        Resolution { names: problem.names.clone(), values, tower, unit: problem.unit, notes: Vec::new() };
    let is_settled = (0..count + calls.len()).map(|index| index < count).collect();
    let mut resolver = Resolver { problem, found, is_settled };

    let mut stated = resolver.find_new_variables::<I>()?;
    let holds = |is_wanted: &dyn Fn(usize) -> bool| holders(&problem.graph, is_wanted);
    let is_mixed = holds(&|index| !resolver.is_settled[index] || problem.unit == Some(index));
    let (roots, angles): (Vec<usize>, Vec<usize>) =
        (0..calls.len()).partition(|&call| calls[call].function == Algebraic::Root);
    let (mut nested, plain): (Vec<usize>, Vec<usize>) =
        roots.into_iter().partition(|&call| is_mixed[calls[call].argument.index()]);
    resolver.take_radicals::<I>(&plain)?;

    let is_waiting = holds(&|index| !resolver.is_settled[index]);
    if let Some(&call) = angles.iter().find(|&&call| is_waiting[calls[call].argument.index()]) {
        let message = "an angle cannot hold another sine, a nested root, or the variable of a relation";
        return Err(Flaw::new(&calls[call].span, message));
    }
    resolver.take_angles::<I>(&angles)?;

    while let Some(span) = nested
        .first()
        .map(|&call| &calls[call].span)
        .or(stated.first().map(|first| &problem.relations[first.1].span))
    {
        let is_waiting = holds(&|index| !resolver.is_settled[index]);
        let is_ready = |&Stated(variable, index): &Stated| {
            !holds(&|other| other != variable && !resolver.is_settled[other])
                [problem.relations[index].difference.index()]
        };
        if let Some(ready) = stated.iter().position(is_ready) {
            resolver.take_stated::<I>(stated.remove(ready))?;
            continue;
        }
        let ready: Vec<usize> =
            nested.extract_if(.., |call| !is_waiting[calls[*call].argument.index()]).collect();
        if ready.is_empty() {
            return Err(Flaw::new(span, "this root and a relation are each defined by the other"));
        }
        resolver.take_nested::<I>(&ready)?;
    }
    Ok(resolver.found)
}

/// For each node, whether it holds one of the variables that are wanted.
fn holders(graph: &Graph, is_wanted: &dyn Fn(usize) -> bool) -> Vec<bool> {
    let mut holds = Vec::with_capacity(graph.nodes().len());
    for node in graph.nodes() {
        holds.push(match *node {
            Node::Variable(variable) => is_wanted(variable as usize),
            _ => node.operands().iter().any(|operand| holds[operand.index()]),
        });
    }
    holds
}

/// The coefficients of `polynomial` in `variable`, lowest first.
fn coefficients_in<I: Integer>(polynomial: &Polynomial<I>, variable: usize) -> Vec<Polynomial<I>> {
    let coefficient = |power| {
        polynomial.filtered(|row| row[variable] == power).map_exponents(polynomial.variables(), |old, new| {
            new.copy_from_slice(old);
            new[variable] = 0;
        })
    };
    (0..=polynomial.degrees()[variable]).map(coefficient).collect()
}

fn simplified<I: Integer>(formulas: &Formulas) -> Result<Vec<RationalFunction<I>>, Error> {
    Ok(crate::jobs::simplify(formulas, &Options::new().threads(1))?.into_functions())
}

impl Resolver<'_> {
    fn formulas(&self, nodes: Vec<NodeId>) -> Formulas {
        Formulas::new(Arc::clone(&self.problem.graph), self.is_settled.len(), nodes, 0)
    }

    /// The canonical forms of the problem's `nodes` in the tower so far. A failure has the place of the first
    /// that fails alone.
    fn evaluate<I: Integer>(&self, nodes: &[(NodeId, &Span)]) -> Result<Vec<RationalFunction<I>>, Flaw> {
        let Some(&(_, span)) = nodes.first() else { return Ok(Vec::new()) };
        let expressions =
            self.formulas(nodes.iter().map(|node| node.0).collect()).to_expressions(&self.found.values);
        let formulas = expressions.and_then(|all| Formulas::from_expressions(self.found.names.len(), all));
        let tower = self.found.tower.clone().shared();
        formulas.and_then(|formulas| simplified(&formulas.in_tower(tower))).or_else(|error| {
            if nodes.len() > 1 {
                nodes
                    .chunks(nodes.len().div_ceil(2))
                    .try_for_each(|half| self.evaluate::<I>(half).map(drop))?;
            }
            Err(Flaw::new(span, error.to_string()))
        })
    }

    /// The arguments of these calls.
    pub(super) fn arguments<I: Integer>(&self, calls: &[usize]) -> Result<Vec<RationalFunction<I>>, Flaw> {
        let call = |&index: &usize| (self.problem.calls[index].argument, self.span(index));
        self.evaluate(&calls.iter().map(call).collect::<Vec<_>>())
    }

    pub(super) fn span(&self, call: usize) -> &Span {
        &self.problem.calls[call].span
    }

    pub(super) fn settle(&mut self, call: usize, value: Expression) {
        let index = self.problem.names.len() + call;
        (self.found.values[index], self.is_settled[index]) = (value, true);
    }

    /// `function` as text.
    pub(super) fn spelled<I: Integer>(&self, function: &RationalFunction<I>) -> String {
        self.problem.spell(function, &self.found.names[..function.variables()])
    }

    /// The variable for `head(argument)`. Only the caller's list of variables can have named it before.
    pub(super) fn variable<I: Integer>(
        &mut self,
        head: &str,
        argument: &RationalFunction<I>,
        call: usize,
    ) -> Result<usize, Flaw> {
        let name = call_name(head, &self.spelled(argument));
        if self.problem.origin.is_quoted(&name) {
            return Err(Flaw::new(self.span(call), format!("`{}` is also a name in quotes", brief(&name))));
        }
        Ok(self.found.variable(name))
    }

    /// Adds `variable^d = Σ lower[i]·variable^i`, which the caller must know or prove to be irreducible.
    pub(super) fn relate(&mut self, variable: usize, lower: &[Expression], span: &Span) -> Result<(), Flaw> {
        if self.found.tower.degree() * lower.len() > HIGHEST_TOWER_DEGREE {
            let limit =
                format!("the degrees of all roots multiply to more than the limit of {HIGHEST_TOWER_DEGREE}");
            return Err(Flaw::new(span, limit));
        }
        let (graph, lower) =
            graph_of(self.found.names.len(), lower).map_err(|error| Flaw::new(span, error.to_string()))?;
        self.found.tower.relations.push(Relation { variable, graph, lower });
        Ok(())
    }

    /// As [`relate`](Self::relate), with a proof. `reducible` is the message if there is a factor.
    fn relate_proved<I: Integer>(
        &mut self,
        variable: usize,
        lower: &[Expression],
        (span, reducible): (&Span, &str),
    ) -> Result<(), Flaw> {
        self.relate(variable, lower, span)?;
        match judge::<I>(&self.found.tower, self.found.names.len()) {
            Verdict::Irreducible => Ok(()),
            Verdict::Reducible => Err(Flaw::new(span, reducible)),
            Verdict::Unknown => Err(Flaw::new(
                span,
                "this relation is reducible, or too large to be proved irreducible; state it in steps of lower degree",
            )),
        }
    }

    /// The variable of each stated relation: the first name that no earlier one has, and in which it is
    /// monic. One in which it is linear comes last.
    fn find_new_variables<I: Integer>(&mut self) -> Result<Vec<Stated>, Flaw> {
        let (mut stated, mut taken) = (Vec::new(), Vec::from_iter(self.problem.unit));
        for (index, relation) in self.problem.relations.iter().enumerate() {
            let formulas = self.formulas(vec![relation.difference]);
            let flaw = |message: &str| Flaw::new(&relation.span, message);
            let difference = simplified::<I>(&formulas).map_err(|error| flaw(&error.to_string()))?.remove(0);
            let (above, below) = (difference.numerator(), difference.denominator());
            let degree = |variable: usize| above.degrees()[variable];
            let is_monic = |&&variable: &&usize| {
                let leading = || above.filtered(|row| row[variable] == degree(variable));
                let multiple =
                    || below.checked_mul(&Polynomial::variable(0, variable).pow(degree(variable).into()));
                !taken.contains(&variable)
                    && degree(variable) > 0
                    && below.degrees()[variable] == 0
                    && multiple().is_ok_and(|multiple| multiple.primitive() == leading().primitive())
            };
            let Some(&variable) =
                relation.names.iter().filter(is_monic).min_by_key(|&&name| degree(name) == 1)
            else {
                return Err(flaw("a relation must be monic in a new variable, as `w^3 = 5` is in `w`"));
            };
            if degree(variable) > HIGHEST_RELATION_DEGREE {
                return Err(flaw(&format!(
                    "the degree of a relation is limited to {HIGHEST_RELATION_DEGREE}"
                )));
            }
            taken.extend(&relation.names);
            self.is_settled[variable] = false;
            stated.push(Stated(variable, index));
        }
        Ok(stated)
    }

    fn take_stated<I: Integer>(&mut self, Stated(variable, index): Stated) -> Result<(), Flaw> {
        let relation = &self.problem.relations[index];
        let difference = self.evaluate::<I>(&[(relation.difference, &relation.span)])?.remove(0);
        let mut lower: Vec<Expression> =
            coefficients_in(difference.numerator(), variable).iter().map(Expression::from).collect();
        let leading = lower.pop().unwrap_or_default();
        lower.iter_mut().for_each(|coefficient| *coefficient = -&*coefficient / &leading);
        let name = brief(&self.found.names[variable]);
        let reducible = format!(
            "this relation is reducible, so it does not tell what `{name}` is; state one of its factors"
        );
        self.is_settled[variable] = true;
        self.relate_proved::<I>(variable, &lower, (&relation.span, &reducible))
    }

    /// Takes square roots of what is not free. Each must be independent of all that came before.
    fn take_nested<I: Integer>(&mut self, calls: &[usize]) -> Result<(), Flaw> {
        const DEPENDENT: &str = "this root is reducible: it is, up to its sign, a rational function of the \
                                 other numbers; write it as one";
        for (&call, radicand) in calls.iter().zip(self.arguments::<I>(calls)?) {
            if radicand.is_zero() || radicand.is_one() {
                self.settle(call, radicand.into());
                continue;
            }
            let variable = self.variable("sqrt", &radicand, call)?;
            if !self.found.tower.related().any(|other| other == variable) {
                let span = &self.problem.calls[call].span;
                self.relate_proved::<I>(variable, &[radicand.into(), 0.into()], (span, DEPENDENT))?;
            }
            self.settle(call, Expression::variable(variable));
        }
        Ok(())
    }
}
