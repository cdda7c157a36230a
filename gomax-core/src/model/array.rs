//! Arrays of variables, parameters or constants. Each element stands for itself; an array only finds it.

use alloc::{sync::Arc, vec::Vec};

use super::{Domain, Expr, Kind, Var};

#[derive(Clone, Debug)]
pub(crate) enum Elements {
    Constants(Arc<[i64]>),
    /// They follow one another, from the first.
    Variables(Var),
    Parameters(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Array {
    pub kind: Kind,
    /// The domain of each index. The last changes fastest.
    pub indices: Vec<Arc<Domain>>,
    pub elements: Elements,
}

impl Array {
    pub fn element(&self, position: usize) -> Expr {
        match self.elements {
            Elements::Constants(ref values) => Expr::Constant(values[position]),
            Elements::Variables(first) => Expr::Variable(first + position),
            Elements::Parameters(first) => Expr::Parameter(first + position),
        }
    }
}

/// An array with none, some or all of its indices given: the whole of it, a row or an element.
#[derive(Clone, Debug)]
pub(crate) struct Slice {
    pub array: Array,
    pub given: Vec<Expr>,
}

impl From<Array> for Slice {
    fn from(array: Array) -> Self {
        Self { array, given: Vec::new() }
    }
}

impl Slice {
    /// The domains of the indices that are not given.
    pub fn open(&self) -> &[Arc<Domain>] {
        &self.array.indices[self.given.len()..]
    }

    /// How many elements it has.
    pub fn len(&self) -> usize {
        length(self.open())
    }

    /// Among how many rows or elements the given indices choose, since they are not constant.
    pub fn alternatives(&self) -> usize {
        let varying = self.given.iter().zip(&self.array.indices).filter(|(index, _)| index.constant().is_none());
        varying.map(|(_, domain)| domain.len() as usize).product()
    }

    /// An expression that chooses by the given indices. `make` gets the position of each alternative's first element.
    pub fn select(&self, make: &impl Fn(usize) -> Expr) -> Expr {
        self.select_from(0, 0, make)
    }

    fn select_from(&self, depth: usize, first: usize, make: &impl Fn(usize) -> Expr) -> Expr {
        let Some(index) = self.given.get(depth) else { return make(first) };
        let stride = length(&self.array.indices[depth + 1..]);
        Expr::select(index.clone(), &self.array.indices[depth], |at| {
            self.select_from(depth + 1, first + at * stride, make)
        })
    }

    /// Its elements, in order.
    pub fn elements(&self) -> impl Iterator<Item = Expr> {
        (0..self.len()).map(|offset| self.select(&|first| self.array.element(first + offset)))
    }

    /// The variables that it stands for, if it is of variables and its indices are constants within their domains.
    pub fn variables(&self) -> Option<core::ops::Range<Var>> {
        match self.select(&|first| self.array.element(first)) {
            Expr::Variable(first) => Some(first..first + self.len()),
            _ => None,
        }
    }
}

/// How many elements there are with these indices, up to `usize::MAX`.
pub(crate) fn length(indices: &[Arc<Domain>]) -> usize {
    indices.iter().fold(1, |length: usize, domain| length.saturating_mul(domain.len() as usize))
}
