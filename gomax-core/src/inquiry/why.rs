//! Why a goal cannot be reached.

use alloc::{collections::BTreeSet, string::String, vec, vec::Vec};

use super::{
    GoesOn, Inquiry,
    session::{Session, subsets},
};
use crate::{
    Atom,
    constraint::may_hold,
    goal::{Condition, Goal},
    model::{Expr, Rule, State},
    no_plan::NoPlan,
    work::ENTRY_FEE,
};

/// Of a goal with more sets of conditions than this, the small ones are tried only for so much work.
const MOST_SETS_TRIED: u64 = 1 << 16;
const WORK_FOR_SETS: u64 = 30_000_000;
/// What listing the values around one witness may take.
const WORK_PER_WITNESS: u64 = 200_000;
/// The values of a larger domain are not searched for.
const MOST_VALUES_SEARCHED: u32 = 1 << 16;
/// The same where only some plans count, and each value takes a search of its own.
const MOST_VALUES_SEARCHED_SINGLY: u32 = 256;

/// The fewest conditions of a goal that cannot hold together, in the goal's order.
pub type Conflict = Vec<Culprit>;

/// One condition of a [`Conflict`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Culprit {
    /// As a goal writes it.
    pub condition: String,
    /// The variable or literal that it is about; empty if it is an expression, or `steps` or `via`.
    pub name: String,
    /// The values that this can reach while the conflict's other conditions hold, in rising order. Nothing if there
    /// are too many states to tell within the limit or by the deadline.
    pub values: Option<Vec<Atom>>,
    /// The rules of `always` on its variables that the conflict plainly breaks, as they are written. If there are
    /// none, the first culprit has a rule that the present state breaks, if it breaks one.
    pub rules: Vec<String>,
}

impl Inquiry {
    /// What stands in the goal's way, or nothing if it can be reached.
    pub fn why(&self, goes_on: GoesOn<'_>) -> Result<Option<Conflict>, NoPlan> {
        let (mut session, model) = (Session::new(self, goes_on), self.planner.model());
        if session.witness(&self.goal(&self.conditions))?.is_some() {
            return Ok(None);
        }
        if !self.phrase.frame.is_open() && session.witness(&self.goal([]))?.is_none() {
            let condition = if self.phrase.frame.vias.is_empty() { "steps" } else { "via" }.into();
            return Ok(Some(vec![Culprit { condition, name: String::new(), values: None, rules: Vec::new() }]));
        }
        let conditions = session.smallest_conflict()?;
        let rules = session.broken_rules(&conditions)?;
        let mut values = match session.values(&conditions) {
            Err(NoPlan::Interrupted) => return Err(NoPlan::Interrupted),
            outcome => outcome.unwrap_or_default().into_iter(),
        };
        let culprit = |condition: &Condition| {
            let (var, variables) = (condition.comparison().map(|it| it.var), condition.variables());
            let atoms = |(values, var): (BTreeSet<_>, _)| {
                values.into_iter().map(|value| model.typed(model.domain(var).kind, value).into()).collect()
            };
            let is_about_it =
                |rule: &&&Rule| rule.conjuncts.iter().flat_map(Expr::variables).any(|var| variables.contains(&var));
            Culprit {
                condition: condition.show(model),
                name: var.map_or_else(String::new, |var| model.variables[var].name.clone()),
                values: values.next().zip(var).map(atoms),
                rules: rules.iter().filter(is_about_it).map(|rule| rule.text.clone()).collect(),
            }
        };
        let mut culprits: Vec<_> = conditions.iter().map(culprit).collect();
        if let (Some(first), true) = (culprits.first_mut(), rules.is_empty()) {
            first.rules.extend(model.broken_rules(&self.start).next().map(|(rule, _)| rule.text.clone()));
        }
        Ok(Some(culprits))
    }
}

impl<'a> Session<'a> {
    /// Few rules that no state meets along with `conflict`, as far as the constraint solver can tell.
    fn broken_rules(&mut self, conflict: &[Condition]) -> Result<Vec<&'a Rule>, NoPlan> {
        let (model, conditions) = (self.inquiry.model(), conflict.iter().map(Condition::to_expr).collect::<Vec<_>>());
        let mut is_broken = |rules: &[&Rule]| {
            let conjuncts = rules.iter().flat_map(|rule| &rule.conjuncts);
            self.count(ENTRY_FEE * u64::from(!rules.is_empty()))?;
            Ok(!may_hold(model, &[], conditions.iter().chain(conjuncts), &mut 0))
        };
        let mut rules: Vec<_> = model.rules.iter().collect();
        if rules.is_empty() || !is_broken(&rules)? {
            return Ok(Vec::new());
        }
        for index in (0..rules.len()).rev() {
            let others = [&rules[..index], &rules[index + 1..]].concat();
            if is_broken(&others)? {
                rules = others;
            }
        }
        Ok(rules)
    }

    /// The fewest conditions that cannot hold together, given that all cannot. Of several such sets it is the first
    /// in the order of the goal. Where there are too many sets to try, it is one of which no condition can be left out.
    fn smallest_conflict(&mut self) -> Result<Vec<Condition>, NoPlan> {
        let (inquiry, conditions) = (self.inquiry, &self.inquiry.conditions);
        let met_in = |state: &State| conditions.iter().map(|condition| condition.holds(state)).collect::<Vec<_>>();
        let mut known_to_hold =
            Vec::from_iter((inquiry.phrase.frame.fewest_steps() == 0).then(|| met_in(&inquiry.start)));
        let sets_in_all = 1_u64.checked_shl(conditions.len() as u32).unwrap_or(u64::MAX);
        let share = self.deadline.map(|deadline| deadline.saturating_sub(self.done) / 4);
        let allowance = share.into_iter().chain((sets_in_all > MOST_SETS_TRIED).then_some(WORK_FOR_SETS)).min();
        let end = self.done.saturating_add(allowance.unwrap_or(u64::MAX));
        for set in (1..conditions.len()).flat_map(|size| subsets(conditions.len(), size)) {
            if self.done > end {
                return self.irreducible_conflict();
            }
            self.spend((10 + set.len() * known_to_hold.len()) as u64)?;
            if !known_to_hold.iter().any(|met| set.iter().all(|&index| met[index])) {
                let subset: Vec<_> = set.iter().map(|&index| conditions[index].clone()).collect();
                match self.witness(&inquiry.goal(&subset))? {
                    Some(state) => known_to_hold.push(met_in(&state)),
                    None => return Ok(subset),
                }
            }
        }
        Ok(conditions.clone())
    }

    /// Leaves out each condition in turn, the last first, if the rest still cannot hold together.
    fn irreducible_conflict(&mut self) -> Result<Vec<Condition>, NoPlan> {
        let mut kept = self.inquiry.conditions.clone();
        for index in (0..kept.len()).rev() {
            if self.witness(&self.inquiry.goal(kept[..index].iter().chain(&kept[index + 1..])))?.is_none() {
                kept.remove(index);
            }
        }
        Ok(kept)
    }

    /// For each condition of a conflict, the values that its variable can reach while the others hold.
    fn values(&mut self, conflict: &[Condition]) -> Result<Vec<BTreeSet<i32>>, NoPlan> {
        let (inquiry, mut reached) = (self.inquiry, vec![BTreeSet::new(); conflict.len()]);
        let variables = inquiry.goal(conflict).variables();
        let most_values = if inquiry.is_framed() { MOST_VALUES_SEARCHED_SINGLY } else { MOST_VALUES_SEARCHED };
        let is_searchable = variables.iter().all(|&var| inquiry.model().domain(var).len() <= most_values);
        let allowance = if is_searchable { self.listing_work() } else { u64::MAX };
        if self.explore(&variables, allowance, |state| note_value(conflict, state, &mut reached))? {
            return Ok(reached);
        }
        if !is_searchable {
            return Ok(Vec::new());
        }
        for (index, condition) in conflict.iter().enumerate() {
            let Some(condition) = condition.comparison() else { continue };
            let others = inquiry.goal(conflict[..index].iter().chain(&conflict[index + 1..]));
            let mut domain: Vec<_> = inquiry.model().domain(condition.var).values().collect();
            domain.sort_unstable();
            // Each run of values that have not turned up either has a witness, around which more are found, or is refuted.
            let mut rest = &domain[..];
            while let Some(first) = rest.iter().position(|value| !reached[index].contains(value)) {
                rest = &rest[first..];
                let run = &rest[..rest.iter().position(|value| reached[index].contains(value)).unwrap_or(rest.len())];
                let goal = Goal::all([&others, &Goal::between(condition.var, run[0], run[run.len() - 1])]);
                match self.witness(&goal)? {
                    Some(state) => {
                        let visit = |state: &State| note_value(conflict, state, &mut reached);
                        self.explore_group(&state, condition.var, &variables, WORK_PER_WITNESS, visit)?;
                    }
                    None => rest = &rest[run.len()..],
                }
            }
        }
        Ok(reached)
    }
}

/// If `state` breaks just one condition of `conflict`, notes the value of that one's variable.
fn note_value(conflict: &[Condition], state: &State, reached: &mut [BTreeSet<i32>]) {
    let mut unmet = conflict.iter().zip(reached).filter(|(condition, _)| !condition.holds(state));
    if let (Some((condition, values)), None) = (unmet.next(), unmet.next()) {
        values.extend(condition.comparison().map(|it| state.0[it.var]));
    }
}
