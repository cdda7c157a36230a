//! Finds literals that together act as one variable, as `at_a`, `at_b` and `at_c` do when every step that sets one
//! clears another. A pattern with only some of them would let those all be true at once.

use alloc::{collections::BTreeSet, vec, vec::Vec};

use crate::{
    model::{Expr, Kind, Var},
    subproblem::Subproblem,
};

const MOST_MEMBERS: usize = 200;

/// The mutex group of `seed`, if it seems to have one. It is a guess, which only ever decides what goes in a pattern.
pub(super) fn mutex_group(problem: &Subproblem, seed: Var, work: &mut u64) -> Option<BTreeSet<Var>> {
    let (task, writers) = (&problem.planner.task, &problem.planner.invariants.writers);
    let is_literal = |var: Var| task.model.domain(var).kind == Kind::Truth;
    if !is_literal(seed) {
        return None;
    }
    let (mut group, mut pending) = (BTreeSet::from([seed]), vec![seed]);
    while let Some(member) = pending.pop() {
        for operator in writers[member].iter().map(|&id| &task.model.operators[id as usize]) {
            *work += 20 + 10 * operator.post.len() as u64;
            let set_to = |truth: i64| {
                operator.effects().filter(move |it| is_literal(it.0) && *it.1 == Expr::Constant(truth)).map(|it| it.0)
            };
            let (produced, consumed): (Vec<_>, Vec<_>) = (set_to(1).collect(), set_to(0).collect());
            if produced.iter().filter(|var| group.contains(var)).count() > 1 {
                return None;
            }
            let others = if produced.contains(&member) { consumed } else { produced };
            // Of several that could balance the member, the one that the fewest operators write is most likely its kin.
            if others.iter().all(|other| !group.contains(other)) {
                let other = others.into_iter().min_by_key(|&var| writers[var].len())?;
                group.insert(other);
                pending.push(other);
            }
        }
        if group.len() > MOST_MEMBERS {
            return None;
        }
    }
    (group.iter().filter(|&&var| task.value(&problem.start, var) == 1).count() == 1).then_some(group)
}
