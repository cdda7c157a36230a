//! Goals and facts.

mod condition;
mod read;

use alloc::{collections::BTreeMap, vec::Vec};

pub(crate) use condition::{Condition, Shortfall, Tolerance};
pub use read::GoalError;

use crate::model::{Binary, Domain, Expr, Model, State, Var};

/// Conditions on the variables and literals of one model, all of which must hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    /// One for each variable that is named, in declaration order.
    pub(crate) restrictions: Vec<Restriction>,
    /// Further demands, each on variables that have conditions and are in no other. Heuristics do not see them.
    pub(crate) tolerances: Vec<Tolerance>,
}

/// The values that a goal allows one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Restriction {
    pub var: Var,
    pub min: i64,
    pub max: i64,
    excluded: Vec<i64>,
}

impl Restriction {
    pub fn between(var: Var, min: i32, max: i32) -> Self {
        Self { var, min: min.into(), max: max.into(), excluded: Vec::new() }
    }

    pub fn meet(&mut self, other: &Self) {
        (self.min, self.max) = (self.min.max(other.min), self.max.min(other.max));
        self.excluded.extend(&other.excluded);
    }

    pub fn allows(&self, value: i32) -> bool {
        (self.min..=self.max).contains(&value.into()) && !self.excluded.contains(&value.into())
    }

    pub fn to_expr(&self) -> Expr {
        let compare = |relation, value| Expr::Variable(self.var).binary(relation, Expr::Constant(value));
        let excluded = self.excluded.iter().map(|&value| compare(Binary::Unequal, value));
        Expr::All(
            [compare(Binary::AtLeast, self.min), compare(Binary::AtMost, self.max)]
                .into_iter()
                .chain(excluded)
                .collect(),
        )
    }

    /// The indices in `domain` of the values allowed.
    pub fn indices(&self, domain: &Domain) -> impl Iterator<Item = u32> {
        // Either the values between the bounds or the whole domain, whichever is less to walk.
        let narrow = self.max.saturating_sub(self.min) < domain.len().into();
        let between = narrow.then(|| (self.min..=self.max).filter_map(|value| domain.index_of(value)));
        let all = (!narrow).then(|| 0..domain.len());
        let candidates = between.into_iter().flatten().chain(all.into_iter().flatten());
        candidates.filter(|&index| self.allows(domain.value(index)))
    }

    /// The index of the only value allowed, if there is just one.
    pub fn only(&self, domain: &Domain) -> Option<u32> {
        let mut indices = self.indices(domain);
        indices.next().filter(|_| indices.next().is_none())
    }

    fn narrow(&mut self, relation: Binary, value: i64) {
        let (min, max) = match relation {
            Binary::Unequal => return self.excluded.push(value),
            Binary::Less => (self.min, value.saturating_sub(1)),
            Binary::AtMost => (self.min, value),
            Binary::Greater => (value.saturating_add(1), self.max),
            Binary::AtLeast => (value, self.max),
            _ => (value, value),
        };
        (self.min, self.max) = (self.min.max(min), self.max.min(max));
    }
}

impl Goal {
    /// Whether `state` meets every condition.
    pub fn holds(&self, state: &State) -> bool {
        self.restrictions.iter().all(|restriction| restriction.allows(state.0[restriction.var]))
            && self.tolerances.iter().all(|tolerance| tolerance.allows(|var| state.0[var]))
    }

    pub(crate) fn of<'a>(model: &Model, conditions: impl IntoIterator<Item = &'a Condition>) -> Self {
        let mut restrictions = BTreeMap::new();
        for &Condition { var, relation, value, .. } in conditions {
            let domain = model.domain(var);
            restrictions
                .entry(var)
                .or_insert(Restriction::between(var, domain.min, domain.max))
                .narrow(relation, value);
        }
        Self { restrictions: restrictions.into_values().collect(), tolerances: Vec::new() }
    }

    /// `spans` has, in declaration order, the least and greatest value of each variable that `tolerance` allows.
    pub(crate) fn tolerant(spans: impl Iterator<Item = (Var, (i32, i32))>, tolerance: Tolerance) -> Self {
        let restrictions = spans.map(|(var, (min, max))| Restriction::between(var, min, max)).collect();
        Self { restrictions, tolerances: [tolerance].into() }
    }

    pub(crate) fn between(var: Var, min: i32, max: i32) -> Self {
        Self { restrictions: [Restriction::between(var, min, max)].into(), tolerances: Vec::new() }
    }

    /// The goal of `conditions`, but for those whose indices are `given_up`: they may be so much `distance` off in all.
    pub(crate) fn giving_up(model: &Model, conditions: &[Condition], given_up: &[usize], distance: u128) -> Self {
        let each = conditions.iter().enumerate();
        let eased: Vec<_> = each
            .flat_map(|(index, it)| if given_up.contains(&index) { it.widened(distance) } else { [*it].into() })
            .collect();
        let whole = |it: &Condition| Self::between(it.var, model.domain(it.var).min, model.domain(it.var).max);
        let goals: Vec<_> = conditions.iter().map(whole).chain([Self::of(model, &eased)]).collect();
        let mut goal = Self::all(&goals);
        if given_up.len() > 1 && distance != u128::MAX {
            let conditions = given_up.iter().map(|&index| conditions[index]).collect();
            goal.tolerances.push(Tolerance { conditions, most: Shortfall { unmet: given_up.len(), distance } });
        }
        goal
    }

    /// The smallest ranges that hold each of `goals`, which restrict the same variables, with one `tolerance`.
    pub(crate) fn hull(goals: &[Self], tolerance: Tolerance) -> Self {
        let span = |(index, first): (usize, &Restriction)| {
            let all = goals.iter().map(|goal| &goal.restrictions[index]);
            (
                first.var,
                all.fold((i32::MAX, i32::MIN), |(min, max), it| (min.min(it.min as i32), max.max(it.max as i32))),
            )
        };
        Self::tolerant(goals[0].restrictions.iter().enumerate().map(span), tolerance)
    }

    /// The goal that holds where all of `goals` do.
    pub(crate) fn all<'a>(goals: impl IntoIterator<Item = &'a Self>) -> Self {
        let (mut restrictions, mut tolerances) = (BTreeMap::<Var, Restriction>::new(), Vec::new());
        for goal in goals {
            tolerances.extend(goal.tolerances.iter().cloned());
            for more in &goal.restrictions {
                restrictions
                    .entry(more.var)
                    .and_modify(|restriction| restriction.meet(more))
                    .or_insert_with(|| more.clone());
            }
        }
        Self { restrictions: restrictions.into_values().collect(), tolerances }
    }

    pub(crate) fn variables(&self) -> Vec<Var> {
        self.restrictions.iter().map(|restriction| restriction.var).collect()
    }
}

/// Values for some variables and literals of one model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Facts(pub(crate) BTreeMap<Var, i32>);

impl Facts {
    /// Overwrites these values in `state`.
    pub fn write(&self, state: &mut State) {
        self.0.iter().for_each(|(&var, &value)| state.0[var] = value);
    }

    /// Adds the `later` values, which count where both have one.
    pub fn extend(&mut self, later: Self) {
        self.0.extend(later.0);
    }
}
