//! Goals and facts.

mod condition;
mod read;
mod words;

use alloc::{collections::BTreeMap, vec::Vec};

pub(crate) use condition::{Comparison, Condition, Shortfall, Tolerance};
pub use read::GoalError;

use crate::model::{Binary, Domain, Expr, Model, State, Var};

/// A condition on one variable of at most so many values is tried on each.
const MOST_VALUES_TRIED: u32 = 4096;

/// Conditions on the variables and literals of one model, all of which must hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    /// One for each variable that is named, in declaration order.
    pub(crate) restrictions: Vec<Restriction>,
    /// Further demands, on variables that have restrictions. Only some heuristics see them.
    pub(crate) tolerances: Vec<Tolerance>,
}

/// The values that a goal allows one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Restriction {
    pub var: Var,
    pub min: i64,
    pub max: i64,
    /// Sorted.
    excluded: Vec<i64>,
}

impl Restriction {
    pub fn between(var: Var, min: i32, max: i32) -> Self {
        Self { var, min: min.into(), max: max.into(), excluded: Vec::new() }
    }

    pub fn meet(&mut self, other: &Self) {
        (self.min, self.max) = (self.min.max(other.min), self.max.min(other.max));
        self.excluded.extend(&other.excluded);
        self.excluded.sort_unstable();
    }

    pub fn allows(&self, value: i32) -> bool {
        (self.min..=self.max).contains(&value.into()) && self.excluded.binary_search(&value.into()).is_err()
    }

    pub fn allows_all(&self, domain: &Domain) -> bool {
        self.min <= domain.min.into() && self.max >= domain.max.into() && self.excluded.is_empty()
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

    /// Keeps just the values of `domain` for which `condition`, which reads no other variable, holds.
    fn keep_where(&mut self, domain: &Domain, condition: &Expr) {
        let (kept, others): (Vec<_>, Vec<_>) = domain.values().partition(|&value| condition.holds(|_| value));
        let (min, max) = (kept.iter().copied().min().unwrap_or(1), kept.iter().copied().max().unwrap_or(0));
        let excluded = others.into_iter().filter(|value| (min..=max).contains(value)).map(i64::from).collect();
        self.meet(&Self { excluded, ..Self::between(self.var, min, max) });
    }

    fn narrow(&mut self, relation: Binary, value: i64) {
        let (min, max) = match relation {
            Binary::Unequal => return self.excluded.insert(self.excluded.partition_point(|&it| it < value), value),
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
        self.allows(|var| state.0[var])
    }

    pub(crate) fn allows(&self, value: impl Fn(Var) -> i32) -> bool {
        self.restrictions.iter().all(|restriction| restriction.allows(value(restriction.var)))
            && self.tolerances.iter().all(|tolerance| tolerance.allows(&value))
    }

    pub(crate) fn of<'a>(model: &Model, conditions: impl IntoIterator<Item = &'a Condition>) -> Self {
        let (mut restrictions, mut tolerances) = (BTreeMap::new(), Vec::new());
        let mut restrict = |var: Var, change: &dyn Fn(&mut Restriction)| {
            let domain = model.domain(var);
            change(restrictions.entry(var).or_insert(Restriction::between(var, domain.min, domain.max)));
        };
        for condition in conditions {
            let mut conjuncts = Vec::new();
            match condition {
                Condition::Comparison(it) => restrict(it.var, &|own| own.narrow(it.relation, it.value)),
                Condition::Expression(it) => it.1.add_conjuncts(&mut conjuncts),
            }
            for conjunct in conjuncts {
                match conjunct.variables()[..] {
                    [var] if model.domain(var).len() <= MOST_VALUES_TRIED => {
                        restrict(var, &|own| own.keep_where(model.domain(var), conjunct));
                    }
                    ref variables => {
                        variables.iter().for_each(|&var| restrict(var, &|_| {}));
                        tolerances.push(Tolerance::none(conjunct.clone()));
                    }
                }
            }
        }
        Self { restrictions: restrictions.into_values().collect(), tolerances }
    }

    /// Its demands on the variables that are `inside`. No tolerance may read others beside them.
    pub(crate) fn on(&self, is_inside: impl Fn(Var) -> bool) -> Self {
        Self {
            restrictions: self.restrictions.iter().filter(|it| is_inside(it.var)).cloned().collect(),
            tolerances: self.tolerances.iter().filter(|it| it.variables().all(&is_inside)).cloned().collect(),
        }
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
            .flat_map(|(index, it)| if given_up.contains(&index) { it.widened(distance) } else { [it.clone()].into() })
            .collect();
        let whole = |var| Self::between(var, model.domain(var).min, model.domain(var).max);
        let goals: Vec<_> =
            conditions.iter().flat_map(Condition::variables).map(whole).chain([Self::of(model, &eased)]).collect();
        let mut goal = Self::all(&goals);
        if given_up.len() > 1 && distance != u128::MAX {
            let conditions = given_up.iter().map(|&index| conditions[index].clone()).collect();
            goal.tolerances.push(Tolerance { conditions, most: Shortfall { unmet: given_up.len(), distance } });
        }
        goal
    }

    /// The goal of falling short of `conditions` by no more than `most`, which allows for one or more to be unmet.
    pub(crate) fn within(model: &Model, conditions: &[Condition], most: Shortfall) -> Self {
        let all: Vec<_> = (0..conditions.len()).collect();
        let tolerances = [Tolerance { conditions: conditions.into(), most }].into();
        Self { tolerances, ..Self::giving_up(model, conditions, &all, most.distance) }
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
