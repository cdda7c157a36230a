//! The conditions of a goal one by one, as they were written, and how far a state is from them.

use alloc::{boxed::Box, format, string::String, sync::Arc, vec::Vec};

use crate::model::{Binary, Expr, Kind, Model, State, Unary, Var};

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

pub(super) fn sign_of(relation: Binary) -> &'static str {
    RELATIONS.iter().rfind(|pair| pair.1 == relation).map_or("=", |pair| pair.0)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    Comparison(Comparison),
    /// Any other, with its text.
    Expression(Arc<(String, Expr)>),
}

impl Condition {
    pub fn expression(text: &str, expr: Expr) -> Self {
        Self::Expression(Arc::new((text.into(), expr)))
    }

    pub fn comparison(&self) -> Option<&Comparison> {
        if let Self::Comparison(comparison) = self { Some(comparison) } else { None }
    }

    /// Sorted.
    pub fn variables(&self) -> Vec<Var> {
        match self {
            Self::Comparison(comparison) => [comparison.var].into(),
            Self::Expression(it) => it.1.variables(),
        }
    }

    fn distance(&self, value: &impl Fn(Var) -> i32) -> u64 {
        match self {
            Self::Comparison(comparison) => comparison.distance(value(comparison.var)),
            Self::Expression(it) => (!it.1.holds(value)).into(),
        }
    }

    pub fn holds(&self, state: &State) -> bool {
        self.distance(&|var| state.0[var]) == 0
    }

    /// Conditions that just those states meet which are within `distance` of this one. The distance is 1 or more.
    pub fn widened(&self, distance: u128) -> Vec<Self> {
        self.comparison().into_iter().flat_map(|it| it.widened(distance)).map(Self::Comparison).collect()
    }

    pub fn to_expr(&self) -> Expr {
        match self {
            Self::Comparison(it) => Expr::Variable(it.var).binary(it.relation, Expr::Constant(it.value)),
            Self::Expression(it) => it.1.clone(),
        }
    }

    fn unmet_expr(&self) -> Expr {
        Expr::Unary(Unary::Not, Box::new(self.to_expr()))
    }

    /// [`Condition::distance`] as an expression.
    fn distance_expr(&self) -> Expr {
        self.comparison().and_then(Comparison::distance_expr).unwrap_or_else(|| self.unmet_expr())
    }

    pub fn show(&self, model: &Model) -> String {
        match self {
            Self::Comparison(comparison) => comparison.show(model),
            Self::Expression(it) => it.0.clone(),
        }
    }
}

/// A variable beside a value, as in `key>60`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Comparison {
    pub var: Var,
    pub relation: Binary,
    pub value: i64,
    /// Whether the values are numbers, so that some wrong ones are nearer than others.
    pub is_ordered: bool,
}

impl Comparison {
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

    fn widened(&self, distance: u128) -> Vec<Self> {
        let distance = i64::try_from(distance).unwrap_or(i64::MAX);
        let above = |relation| Self { relation, value: self.value.saturating_sub(distance), ..*self };
        let below = |relation| Self { relation, value: self.value.saturating_add(distance), ..*self };
        match self.relation {
            _ if !self.is_ordered || distance == i64::MAX => Vec::new(),
            Binary::Unequal => Vec::new(),
            Binary::Less | Binary::AtMost => [below(self.relation)].into(),
            Binary::Greater | Binary::AtLeast => [above(self.relation)].into(),
            _ => [above(Binary::AtLeast), below(Binary::AtMost)].into(),
        }
    }

    /// Nothing if the distance is only ever 0 or 1.
    fn distance_expr(&self) -> Option<Expr> {
        let (variable, value) = (Expr::Variable(self.var), Expr::Constant(self.value));
        let over = variable.clone().binary(Binary::Subtract, value.clone());
        let under = value.binary(Binary::Subtract, variable);
        let beyond = |excess: Expr, more| {
            excess.binary(Binary::Add, Expr::Constant(more)).binary(Binary::Max, Expr::Constant(0))
        };
        Some(match self.relation {
            _ if !self.is_ordered => return None,
            Binary::Unequal => return None,
            Binary::Less => beyond(over, 1),
            Binary::AtMost => beyond(over, 0),
            Binary::Greater => beyond(under, 1),
            Binary::AtLeast => beyond(under, 0),
            _ => Expr::Unary(Unary::Abs, Box::new(over)),
        })
    }

    fn show(&self, model: &Model) -> String {
        let Self { var, relation, value, .. } = *self;
        let name = &model.variables[var].name;
        let sign = sign_of(relation);
        match (model.domain(var).kind, relation, value) {
            (Kind::Truth, Binary::Equal, 0) => format!("!{name}"),
            (Kind::Truth, Binary::Equal, 1) => name.clone(),
            (Kind::Name, ..) => format!("{name}{sign}{}", model.symbols[value as usize]),
            _ => format!("{name}{sign}{value}"),
        }
    }
}

/// How many conditions are unmet, and then their distances in all. Less is nearer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Shortfall {
    pub unmet: usize,
    pub distance: u128,
}

impl Shortfall {
    pub const WORST: Self = Self { unmet: usize::MAX, distance: 0 };

    pub fn of(conditions: &[Condition], value: impl Fn(Var) -> i32) -> Self {
        let distances = conditions.iter().map(|condition| condition.distance(&value));
        distances.fold(Self { unmet: 0, distance: 0 }, |sum, distance| Self {
            unmet: sum.unmet + usize::from(distance > 0),
            distance: sum.distance + u128::from(distance),
        })
    }
}

/// Some conditions, and how far short of them a state may fall.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tolerance {
    pub conditions: Vec<Condition>,
    pub most: Shortfall,
}

impl Tolerance {
    /// One that allows only the states which meet `condition`.
    pub fn none(condition: Expr) -> Self {
        Self { conditions: [Condition::expression("", condition)].into(), most: Shortfall { unmet: 0, distance: 0 } }
    }

    pub fn allows(&self, value: impl Fn(Var) -> i32) -> bool {
        let shortfall = Shortfall::of(&self.conditions, value);
        shortfall.unmet <= self.most.unmet && shortfall.distance <= self.most.distance
    }

    /// A condition that every state meets which this allows.
    pub fn to_expr(&self) -> Expr {
        let Shortfall { unmet: most_unmet, distance: most_distance } = self.most;
        if most_unmet == 0 {
            return Expr::All(self.conditions.iter().map(Condition::to_expr).collect());
        }
        let unmet = Expr::sum(self.conditions.iter().map(Condition::unmet_expr));
        let distance = Expr::sum(self.conditions.iter().map(Condition::distance_expr));
        let at_most = |sum: Expr, most: u128| sum.binary(Binary::AtMost, Expr::Constant(most.min(1 << 50) as i64));
        let is_near = if most_distance < 1 << 50 { at_most(distance, most_distance) } else { Expr::Constant(1) };
        Expr::All([at_most(unmet, most_unmet as u128), is_near].into())
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.conditions.iter().flat_map(Condition::variables)
    }
}
