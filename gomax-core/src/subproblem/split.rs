//! Finds the parts of a goal that depend on no common variable, by the causal graph.

use alloc::{sync::Arc, vec, vec::Vec};

use super::{Subproblem, tolerances_of};
use crate::{
    compile::Planner,
    goal::{Goal, Restriction, Tolerance},
    model::{State, Var},
    union_find::UnionFind,
};

/// When independent parts are solved apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Splitting {
    Always,
    /// Only if each part's cheapest plans all have one length. An even draw needs that, since a longer plan can be
    /// interleaved with the others in more ways.
    WherePlansAreAsLong,
    Never,
}

impl Subproblem {
    /// The subproblems whose restrictions do not hold yet, or nothing if some condition plainly never will.
    pub fn split(planner: &Arc<Planner>, start: &State, goal: &Goal, splitting: Splitting) -> Option<Vec<Self>> {
        let (causal_graph, model) = (&planner.causal_graph, planner.compiled());
        let (packed, start, rewritten) =
            (planner.pack(start), planner.tallies.complete(start), planner.tallies.goal(model, goal));
        let goal = rewritten.as_ref().unwrap_or(goal);
        let is_met = |restriction: &Restriction| restriction.allows(start.0[restriction.var]);
        let (fixed, open): (Vec<_>, Vec<_>) =
            goal.restrictions.iter().partition(|restriction| causal_graph.is_fixed(restriction.var));
        let has_value =
            |restriction: &&Restriction| restriction.indices(model.domain(restriction.var)).next().is_some();
        let is_lost =
            |it: &Tolerance| it.variables().all(|var| causal_graph.is_fixed(var)) && !it.allows(|var| start.0[var]);
        if !fixed.into_iter().all(is_met) || goal.tolerances.iter().any(is_lost) || !open.iter().all(has_value) {
            return None;
        }

        // Each group is claimed by the first condition to need it; a later one joins that condition's part.
        let mut sets = UnionFind::new(open.len());
        let mut claims = vec![None; causal_graph.groups.len()];
        let mut claimed = Vec::new();
        for (index, restriction) in open.iter().enumerate() {
            let mut pending = vec![causal_graph.group_of[restriction.var]];
            while let Some(group) = pending.pop() {
                match claims[group] {
                    Some(other) => sets.join(index, other),
                    None if causal_graph.groups[group].actions.is_empty() => {}
                    None => {
                        claims[group] = Some(index);
                        claimed.push((index, group));
                        pending.extend(&causal_graph.groups[group].depends_on);
                    }
                }
            }
        }
        // Only variables that can change are ever eased together.
        let index_of = |var: Var| open.binary_search_by_key(&var, |restriction| restriction.var).ok();
        for tolerance in &goal.tolerances {
            let indices: Vec<_> = tolerance.variables().filter_map(index_of).collect();
            indices.windows(2).for_each(|pair| sets.join(pair[0], pair[1]));
        }
        let (part_of, count) = sets.numbered();
        let mut parts = vec![(Vec::new(), Vec::new()); count];
        claimed.into_iter().for_each(|(index, group)| parts[part_of[index]].0.push(group));
        open.into_iter().zip(part_of).for_each(|(restriction, part)| parts[part].1.push(restriction.clone()));
        parts.retain(|(_, restrictions)| {
            !restrictions.iter().all(is_met)
                || !tolerances_of(goal, restrictions).all(|tolerance| tolerance.allows(|var| start.0[var]))
        });

        let has_one_cost = |(groups, _): &(Vec<usize>, _)| {
            let mut costs = groups.iter().map(|&group| causal_graph.groups[group].sole_cost);
            costs.next().flatten().is_some_and(|first| costs.all(|cost| cost == Some(first)))
        };
        if parts.len() > 1
            && (splitting == Splitting::Never
                || splitting == Splitting::WherePlansAreAsLong && !parts.iter().all(has_one_cost))
        {
            let (groups, restrictions): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
            parts = vec![(groups.concat(), restrictions.concat())];
        }
        Some(
            parts
                .into_iter()
                .rev()
                .map(|(groups, restrictions)| Self::new(planner, &packed, groups, restrictions, goal))
                .collect(),
        )
    }
}
