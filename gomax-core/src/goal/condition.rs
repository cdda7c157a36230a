//! The conditions of a goal one by one, as they were written, and how far a state is from them.

use alloc::{boxed::Box, format, string::String, vec::Vec};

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

/// One condition, such as `key>60`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Condition {
    pub var: Var,
    pub relation: Binary,
    pub value: i64,
    /// Whether the values are numbers, so that some wrong ones are nearer than others.
    pub is_ordered: bool,
}

impl Condition {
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

    /// Conditions that just those values meet which are within `distance` of this one. The distance is 1 or more.
    pub fn widened(&self, distance: u128) -> Vec<Self> {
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

    /// [`Condition::distance`] as an expression.
    fn distance_expr(&self) -> Expr {
        let (variable, value) = (Expr::Variable(self.var), Expr::Constant(self.value));
        let over = variable.clone().binary(Binary::Subtract, value.clone());
        let under = value.binary(Binary::Subtract, variable);
        let beyond = |excess: Expr, more| {
            excess.binary(Binary::Add, Expr::Constant(more)).binary(Binary::Max, Expr::Constant(0))
        };
        match self.relation {
            _ if !self.is_ordered => self.unmet_expr(),
            Binary::Unequal => self.unmet_expr(),
            Binary::Less => beyond(over, 1),
            Binary::AtMost => beyond(over, 0),
            Binary::Greater => beyond(under, 1),
            Binary::AtLeast => beyond(under, 0),
            _ => Expr::Unary(Unary::Abs, Box::new(over)),
        }
    }

    fn unmet_expr(&self) -> Expr {
        Expr::Unary(Unary::Not, Box::new(Expr::Variable(self.var).binary(self.relation, Expr::Constant(self.value))))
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

/// How many conditions are unmet, and then their distances in all. Less is nearer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Shortfall {
    pub unmet: usize,
    pub distance: u128,
}

impl Shortfall {
    pub const WORST: Self = Self { unmet: usize::MAX, distance: 0 };

    pub fn of(conditions: &[Condition], value: impl Fn(Var) -> i32) -> Self {
        let distances = conditions.iter().map(|condition| condition.distance(value(condition.var)));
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
    pub fn allows(&self, value: impl Fn(Var) -> i32) -> bool {
        let shortfall = Shortfall::of(&self.conditions, value);
        shortfall.unmet <= self.most.unmet && shortfall.distance <= self.most.distance
    }

    /// A condition that every state meets which this allows.
    pub fn to_expr(&self) -> Expr {
        let Shortfall { unmet: most_unmet, distance: most_distance } = self.most;
        let unmet = Expr::sum(self.conditions.iter().map(Condition::unmet_expr));
        let distance = Expr::sum(self.conditions.iter().map(Condition::distance_expr));
        let at_most = |sum: Expr, most: u128| sum.binary(Binary::AtMost, Expr::Constant(most.min(1 << 50) as i64));
        let is_near = if most_distance < 1 << 50 { at_most(distance, most_distance) } else { Expr::Constant(1) };
        Expr::All([at_most(unmet, most_unmet as u128), is_near].into())
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.conditions.iter().map(|condition| condition.var)
    }
}
