//! The arithmetic of a [`Tower`], on coordinates in any other arithmetic.
//!
//! An element of level `k` is a polynomial in the `k`th root, below the degree of its relation. It is held
//! as its coefficients end to end, each an element of level `k − 1`. One of level 0 is a single value.

use super::{Tower, on_circle};
use crate::tape::Arithmetic;

pub(super) struct Extension<'a, A: Arithmetic> {
    base: &'a mut A,
    /// For each level from 1, the first power of its root that is not in the basis, as an element.
    overflows: Vec<Vec<A::Value>>,
    degree: usize,
    /// The coordinates of all elements so far, the first of which is zero.
    store: Vec<A::Value>,
    variables: Vec<usize>,
}

impl<'a, A: Arithmetic> Extension<'a, A> {
    /// The variable of each cosine stands, in `base`, for the tangent of half its angle. `None` if a
    /// relation divides by zero.
    pub(super) fn new(base: &'a mut A, tower: &Tower, variables: usize) -> Option<Self> {
        let degree = tower.degree();
        let store = vec![A::Value::default(); degree];
        let mut extension = Self { base, overflows: Vec::new(), degree, store, variables: Vec::new() };
        for index in 0..variables {
            let value = extension.base.variable(index);
            let element = extension.single(0, value);
            extension.variables.push(element);
        }
        for &[cosine, sine] in &tower.circles {
            let tangent = extension.variables[cosine];
            [extension.variables[cosine], extension.variables[sine]] = on_circle(&mut extension, tangent)?;
        }
        for relation in &tower.relations {
            let (lower, width) = (relation.coefficients(&mut extension)?, extension.length(usize::MAX));
            let overflow = lower.iter().flat_map(|&element| &extension.coordinates(element)[..width]);
            extension.overflows.push(overflow.copied().collect());
            let one = extension.base.one();
            extension.variables[relation.variable] =
                if let [only] = lower[..] { only } else { extension.single(width, one) };
        }
        Some(extension)
    }

    pub(super) fn coordinates(&self, element: usize) -> &[A::Value] {
        &self.store[element..element + self.degree]
    }

    /// The number of coordinates at `level`, or at the top if that is lower.
    fn length(&self, level: usize) -> usize {
        self.overflows[..level.min(self.overflows.len())].last().map_or(1, Vec::len)
    }

    fn keep(&mut self, mut coordinates: Vec<A::Value>) -> usize {
        if self.vanishes(&coordinates) {
            return 0;
        }
        coordinates.resize(self.degree, A::Value::default());
        self.store.append(&mut coordinates);
        self.store.len() - self.degree
    }

    /// The element with one coordinate.
    fn single(&mut self, position: usize, value: A::Value) -> usize {
        let mut coordinates = vec![A::Value::default(); position];
        coordinates.push(value);
        self.keep(coordinates)
    }

    /// The coordinates that the relations so far can reach.
    fn copy(&self, element: usize) -> Vec<A::Value> {
        self.coordinates(element)[..self.length(usize::MAX)].to_vec()
    }

    fn vanishes(&self, coordinates: &[A::Value]) -> bool {
        coordinates.iter().all(|&value| self.base.is_zero(value))
    }
}

/// The arithmetic on lists of coordinates, at the level of the last of the `overflows`.
struct Level<'a, A: Arithmetic> {
    base: &'a mut A,
    overflows: &'a [Vec<A::Value>],
}

impl<A: Arithmetic> Level<'_, A> {
    /// The next level down, and its number of coordinates.
    fn below(&mut self) -> (Level<'_, A>, usize) {
        let overflows = &self.overflows[..self.overflows.len() - 1];
        (Level { base: self.base, overflows }, overflows.last().map_or(1, Vec::len))
    }

    fn vanishes(&self, a: &[A::Value]) -> bool {
        a.iter().all(|&value| self.base.is_zero(value))
    }

    /// Adds `a·b` to `sum`.
    fn add_product(&mut self, sum: &mut [A::Value], a: &[A::Value], b: &[A::Value]) {
        let Some(overflow) = self.overflows.last() else {
            sum[0] = self.base.mul_add(sum[0], a[0], b[0]);
            return;
        };
        if self.vanishes(a) || self.vanishes(b) {
            return;
        }
        let ((mut below, width), length) = (self.below(), sum.len());
        let mut long = sum.to_vec();
        long.resize(2 * length - width, A::Value::default());
        for (i, left) in a.chunks(width).enumerate() {
            for (slot, right) in long[i * width..].chunks_mut(width).zip(b.chunks(width)) {
                below.add_product(slot, left, right);
            }
        }
        while long.len() > length {
            let top = long.split_off(long.len() - width);
            let start = long.len() - length;
            for (slot, coefficient) in long[start..].chunks_mut(width).zip(overflow.chunks(width)) {
                below.add_product(slot, &top, coefficient);
            }
        }
        sum.copy_from_slice(&long);
    }

    fn product(&mut self, a: &[A::Value], b: &[A::Value]) -> Vec<A::Value> {
        let mut product = vec![A::Value::default(); a.len()];
        self.add_product(&mut product, a, b);
        product.into_iter().map(|value| self.base.settle(value)).collect()
    }

    /// The trace of multiplication by `a`, which is an element of the level below, of this `width`.
    fn trace(&mut self, a: &[A::Value], width: usize) -> Vec<A::Value> {
        let mut root = vec![A::Value::default(); a.len()];
        root[width] = self.base.one();
        let (mut trace, mut column) = (a[..width].to_vec(), a.to_vec());
        for start in (width..a.len()).step_by(width) {
            column = self.product(&column, &root);
            trace.iter_mut().zip(&column[start..]).for_each(|(sum, &term)| *sum = self.base.add(*sum, term));
        }
        trace
    }

    /// `1/a`, as its adjugate over its norm. Faddeev and LeVerrier's recurrence finds both, and divides
    /// by nothing but small integers.
    fn inverse(&mut self, a: &[A::Value]) -> Option<Vec<A::Value>> {
        if self.overflows.is_empty() {
            return Some(vec![self.base.invert(a[0])?]);
        }
        let width = self.below().1;
        let (mut adjugate, mut product) = (vec![A::Value::default(); a.len()], a.to_vec());
        adjugate[0] = self.base.one();
        for step in 1..=a.len() / width {
            if self.vanishes(&product[width..]) {
                let mut scale = self.below().0.inverse(&product[..width])?;
                scale.resize(a.len(), A::Value::default());
                return Some(self.product(&adjugate, &scale));
            }
            let (trace, count) = (self.trace(&product, width), self.base.word(step as u64));
            let share = self.base.invert(count).map(|share| self.base.negate(share))?;
            adjugate = product;
            for (value, trace) in adjugate.iter_mut().zip(trace) {
                let difference = self.base.mul_add(*value, trace, share);
                *value = self.base.settle(difference);
            }
            product = self.product(a, &adjugate);
        }
        None
    }
}

impl<A: Arithmetic> Arithmetic for Extension<'_, A> {
    /// Where its coordinates start in the store.
    type Value = usize;

    fn variable(&mut self, index: usize) -> usize {
        self.variables[index]
    }

    fn word(&mut self, word: u64) -> usize {
        let value = self.base.word(word);
        self.single(0, value)
    }

    fn negate(&mut self, a: usize) -> usize {
        let negated = self.copy(a).into_iter().map(|value| self.base.negate(value)).collect();
        self.keep(negated)
    }

    fn mul_add(&mut self, addend: usize, a: usize, b: usize) -> usize {
        let mut sum = self.copy(addend);
        let [a, b] = [a, b].map(|start| &self.store[start..start + sum.len()]);
        Level { base: self.base, overflows: &self.overflows }.add_product(&mut sum, a, b);
        self.keep(sum)
    }

    fn invert(&mut self, a: usize) -> Option<usize> {
        let a = self.copy(a);
        let inverse = Level { base: self.base, overflows: &self.overflows }.inverse(&a)?;
        Some(self.keep(inverse))
    }

    fn is_zero(&self, a: usize) -> bool {
        a == 0
    }

    fn settle(&mut self, a: usize) -> usize {
        if a != 0 {
            self.store[a..a + self.degree].iter_mut().for_each(|value| *value = self.base.settle(*value));
        }
        a
    }

    fn bytes(&self) -> usize {
        self.base.bytes() + size_of_val(&self.store[..])
    }
}
