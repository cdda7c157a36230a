//! Splits a goal into parts that can be solved apart, and leaves out what cannot matter to it.
//!
//! Every step costs something, so a cheapest plan has no action that writes only what the goal does not depend on.

use alloc::{sync::Arc, vec, vec::Vec};

use fixedbitset::FixedBitSet;

use super::{NoPlan, Strategy, Target};
use crate::{
    Goal, Planner, State,
    compile::{Moves, Sets},
    goal::{Condition, Tolerance},
    limits::MAX_SEARCH_BYTES,
    model::Var,
};

/// Some conditions of a goal, with all the bundles that they depend on and that actions can change.
#[derive(Debug)]
pub(crate) struct Part {
    pub planner: Arc<Planner>,
    pub start: Vec<u64>,
    pub bundles: Vec<usize>,
    pub conditions: Vec<Condition>,
    pub tolerances: Vec<Tolerance>,
    pub target: Target,
    /// No step costs less.
    pub least_cost: u64,
    /// The goal's limit on states, and what is left of it for this part.
    pub(super) limit: u64,
    pub(super) room: u64,
}

impl Part {
    /// The parts whose conditions do not hold yet, or nothing if some condition plainly never will.
    pub(super) fn split(planner: &Arc<Planner>, start: &State, goal: &Goal, strategy: Strategy) -> Option<Vec<Self>> {
        let (dependencies, model) = (&planner.dependencies, planner.model());
        let is_met = |condition: &Condition| condition.allows(start.0[condition.var]);
        let (fixed, open): (Vec<_>, Vec<_>) =
            goal.conditions.iter().partition(|condition| dependencies.is_fixed(condition.var));
        let has_value = |condition: &&Condition| condition.indices(model.domain(condition.var)).next().is_some();
        if !fixed.into_iter().all(is_met) || !open.iter().all(has_value) {
            return None;
        }

        // Each bundle is claimed by the first condition to need it; a later one joins that condition's part.
        let mut sets = Sets::new(open.len());
        let mut claims = vec![None; dependencies.bundles.len()];
        let mut claimed = Vec::new();
        for (place, condition) in open.iter().enumerate() {
            let mut pending = vec![dependencies.bundle_of[condition.var]];
            while let Some(bundle) = pending.pop() {
                match claims[bundle] {
                    Some(other) => sets.join(place, other),
                    None if dependencies.bundles[bundle].actions.is_empty() => {}
                    None => {
                        claims[bundle] = Some(place);
                        claimed.push((place, bundle));
                        pending.extend(&dependencies.bundles[bundle].depends_on);
                    }
                }
            }
        }
        // Only variables that can change are ever eased together.
        let place_of = |var: Var| open.binary_search_by_key(&var, |condition| condition.var).ok();
        for tolerance in &goal.tolerances {
            let places: Vec<_> = tolerance.variables().filter_map(place_of).collect();
            places.windows(2).for_each(|pair| sets.join(pair[0], pair[1]));
        }
        let (part_of, count) = sets.numbered();
        let mut parts = vec![(Vec::new(), Vec::new()); count];
        claimed.into_iter().for_each(|(place, bundle)| parts[part_of[place]].0.push(bundle));
        open.into_iter().zip(part_of).for_each(|(condition, part)| parts[part].1.push(condition.clone()));
        parts.retain(|(_, conditions)| {
            !conditions.iter().all(is_met)
                || !tolerances_of(goal, conditions).all(|tolerance| tolerance.allows(|var| start.0[var]))
        });

        // A longer plan can be woven in more ways, so an even draw needs parts whose cheapest plans are all as long.
        let is_level = |(bundles, _): &(Vec<usize>, _)| {
            let mut costs = bundles.iter().map(|&bundle| dependencies.bundles[bundle].sole_cost);
            costs.next().flatten().is_some_and(|first| costs.all(|cost| cost == Some(first)))
        };
        if parts.len() > 1
            && (strategy == Strategy::Bfs || strategy == Strategy::BfsRandom && !parts.iter().all(is_level))
        {
            let (bundles, conditions): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
            parts = vec![(bundles.concat(), conditions.concat())];
        }
        let packed = planner.task.layout.pack(model, start);
        Some(
            parts
                .into_iter()
                .rev()
                .map(|(bundles, conditions)| Self::new(planner, &packed, bundles, conditions, goal))
                .collect(),
        )
    }

    /// All that `variables` depend on, with no goal.
    pub fn around(planner: &Arc<Planner>, start: &State, variables: &[Var], limit: u64) -> Self {
        let dependencies = &planner.dependencies;
        let (mut seen, mut bundles) = (FixedBitSet::with_capacity(dependencies.bundles.len()), Vec::new());
        variables.iter().for_each(|&var| dependencies.close(dependencies.bundle_of[var], &mut seen, &mut bundles));
        let packed = planner.task.layout.pack(planner.model(), start);
        Self { limit, room: limit, ..Self::new(planner, &packed, bundles, Vec::new(), &Goal::all([])) }
    }

    fn new(
        planner: &Arc<Planner>,
        start: &[u64],
        bundles: Vec<usize>,
        mut conditions: Vec<Condition>,
        goal: &Goal,
    ) -> Self {
        conditions.sort_unstable_by_key(|condition| condition.var);
        let tolerances: Vec<_> = tolerances_of(goal, &conditions).cloned().collect();
        Self {
            planner: planner.clone(),
            start: start.to_vec(),
            target: Target::new(planner.model(), conditions.iter(), tolerances.iter(), |var| {
                planner.task.layout.fields[var]
            }),
            least_cost: bundles
                .iter()
                .map(|&bundle| planner.dependencies.bundles[bundle].least_cost)
                .min()
                .unwrap_or(1),
            bundles,
            conditions,
            tolerances,
            limit: 0,
            room: 0,
        }
    }

    pub fn goal_variables(&self) -> Vec<Var> {
        self.conditions.iter().map(|condition| condition.var).collect()
    }

    /// Makes `moves` those of this part that `state` admits, in no particular order.
    #[inline]
    pub fn open(&self, state: &[u64], moves: &mut Moves, work: &mut u64) {
        crate::states::copy(&mut moves.from, state);
        moves.restart();
        *work += 4 + self.bundles.len() as u64;
        for &bundle in &self.bundles {
            self.planner.indices[bundle].admitted(&self.planner.task, &self.planner.machine, moves, work);
        }
    }

    /// Fails once a search holds too many `states`, or too much with the `further_bytes` that it keeps beside them.
    #[inline]
    pub(super) fn check_room(&self, states: usize, further_bytes: usize) -> Result<(), NoPlan> {
        const BYTES_PER_NODE: u64 = 32;
        if states as u64 > self.room {
            return Err(NoPlan::StateLimit(self.limit));
        }
        if states as u64 * (8 * self.start.len() as u64 + BYTES_PER_NODE) + further_bytes as u64 > MAX_SEARCH_BYTES {
            return Err(NoPlan::MemoryLimit);
        }
        Ok(())
    }
}

fn tolerances_of<'a>(goal: &'a Goal, conditions: &'a [Condition]) -> impl Iterator<Item = &'a Tolerance> {
    let has_condition = |var| conditions.iter().any(|condition| condition.var == var);
    goal.tolerances.iter().filter(move |tolerance| tolerance.variables().any(has_condition))
}
