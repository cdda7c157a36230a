//! The conditions of a goal one by one, as they were written, and how far a state is from them.

use alloc::{format, string::String, vec::Vec};

use crate::model::{Binary, Kind, Model, State, Var};

/// Longer signs come before those that they start with, and the last of a relation's signs is the one that is shown.
pub(super) const RELATIONS: [(&str, Binary); 7] = [
    ("==", Binary::Equal),
    ("!=", Binary::Unequal),
    ("<=", Binary::AtMost),
    (">=", Binary::AtLeast),
    ("=", Binary::Equal),
    ("<", Binary::Less),
    (">", Binary::Greater),
];

/// One condition, such as `key>60`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    pub var: Var,
    pub relation: Binary,
    pub value: i64,
    /// Whether the values are numbers, so that some wrong ones are nearer than others.
    pub is_ordered: bool,
}

impl Claim {
    /// How far `value` is from the nearest that would do.
    fn distance(&self, value: i32) -> u64 {
        let over = i64::from(value).saturating_sub(self.value);
        let distance = match self.relation {
            Binary::Unequal => (over == 0).into(),
            Binary::Less => over.saturating_add(1),
            Binary::AtMost => over,
            Binary::Greater => 1_i64.saturating_sub(over),
            Binary::AtLeast => over.saturating_neg(),
            _ => over.saturating_abs(),
        };
        distance.clamp(0, if self.is_ordered { i64::MAX } else { 1 }) as u64
    }

    pub fn holds(&self, state: &State) -> bool {
        self.distance(state.0[self.var]) == 0
    }

    pub fn show(&self, model: &Model) -> String {
        let Self { var, relation, value, .. } = *self;
        let name = &model.variables[var].name;
        let sign = RELATIONS.iter().rfind(|pair| pair.1 == relation).map_or("=", |pair| pair.0);
        match (model.domain(var).kind, relation, value) {
            (Kind::Truth, Binary::Equal, 0) => format!("!{name}"),
            (Kind::Truth, Binary::Equal, 1) => name.clone(),
            (Kind::Name, ..) => format!("{name}{sign}{}", model.symbols[value as usize]),
            _ => format!("{name}{sign}{value}"),
        }
    }
}

/// How many claims are unmet, and then their distances in all. Less is nearer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Shortfall(usize, u128);

impl Shortfall {
    pub const WORST: Self = Self(usize::MAX, 0);

    pub fn of(claims: &[Claim], value: impl Fn(Var) -> i32) -> Self {
        let distances = claims.iter().map(|claim| claim.distance(value(claim.var)));
        distances
            .fold(Self(0, 0), |sum, distance| Self(sum.0 + usize::from(distance > 0), sum.1 + u128::from(distance)))
    }
}

/// Some claims, and how far short of them a state may fall.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tolerance {
    pub claims: Vec<Claim>,
    pub most: Shortfall,
}

impl Tolerance {
    pub fn allows(&self, value: impl Fn(Var) -> i32) -> bool {
        Shortfall::of(&self.claims, value) <= self.most
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.claims.iter().map(|claim| claim.var)
    }
}
