//! `blend`: reorders a plan so that controls move together.
//!
//! Steps that change the same variables form a group and keep their order. The groups take turns by proportionate-fair
//! scheduling (Baruah et al., 1996), which keeps each within one step of its even share. If that order runs into a
//! rule, the plan is gone through again, and a step is only brought forward if all that it overtakes can still follow.

use alloc::{collections::VecDeque, vec, vec::Vec};
use core::task::Poll;

use super::Frame;
use crate::{
    goal::Condition,
    model::{Model, State, Step, Var},
    union_find::UnionFind,
    work::pause_after,
};

const WORK_PER_STEP: u64 = 150;
/// After this much work, the steps that are left keep their order.
const MOST_WORK: u64 = 100_000_000;

/// A step with what it did in the plan. It has to do just that wherever it goes.
#[derive(Debug)]
struct Entry {
    step: Step,
    cost: u64,
    changes: Vec<(Var, i32)>,
    group: usize,
}

#[derive(Debug)]
pub(super) struct Blend {
    start: State,
    vias: Vec<(u32, Condition)>,
    plan: Vec<Step>,
    entries: Vec<Entry>,
    /// For each group, the indices of its entries, and how many of those are placed.
    groups: Vec<(Vec<usize>, usize)>,
    placed: Vec<usize>,
    /// Once it is careful, the entries that are not placed, in an order in which they can all follow.
    rest: Option<VecDeque<usize>>,
    state: State,
    work: u64,
}

/// Takes `step`, and gives its cost and the variables that it changes, with their new values.
fn take(model: &Model, step: Step, state: &mut State) -> Option<(u64, Vec<(Var, i32)>)> {
    let targets = model.operators[step.operator as usize].post.iter().map(|effect| effect.0);
    let before: Vec<_> = targets.map(|var| (var, state.0[var])).collect();
    let cost = model.apply(step, state)?.cost;
    let changed = before.into_iter().filter(|&(var, old)| state.0[var] != old);
    Some((cost, changed.map(|(var, _)| (var, state.0[var])).collect()))
}

impl Blend {
    pub fn new(plan: Vec<Step>, start: &State, frame: &Frame) -> Self {
        Self {
            start: start.clone(),
            vias: frame.vias.clone(),
            plan,
            entries: Vec::new(),
            groups: Vec::new(),
            placed: Vec::new(),
            rest: None,
            state: start.clone(),
            work: 0,
        }
    }

    pub fn advance(&mut self, model: &Model, work: &mut u64) -> Poll<Vec<Step>> {
        let (before, pause) = (self.work, pause_after(self.work));
        while self.work < pause && self.placed.len() < self.plan.len() {
            if let Some(&step) = self.plan.get(self.entries.len()) {
                self.record(model, step);
            } else if self.groups.len() == 1 {
                return Poll::Ready(core::mem::take(&mut self.plan));
            } else if self.work > MOST_WORK && self.rest.is_some() {
                self.placed.extend(self.rest.take().into_iter().flatten());
            } else if !self.place_next(model) {
                (self.state, self.placed, self.rest) =
                    (self.start.clone(), Vec::new(), Some((0..self.plan.len()).collect()));
                self.groups.iter_mut().for_each(|group| group.1 = 0);
            }
        }
        *work += self.work - before;
        if self.placed.len() < self.plan.len() {
            return Poll::Pending;
        }
        Poll::Ready(self.placed.iter().map(|&index| self.plan[index]).collect())
    }

    fn record(&mut self, model: &Model, step: Step) {
        self.work += WORK_PER_STEP;
        let (cost, changes) = take(model, step, &mut self.state).expect("a plan has only steps that apply");
        self.entries.push(Entry { step, cost, changes, group: 0 });
        if self.entries.len() < self.plan.len() {
            return;
        }
        // A step that changes nothing goes with the variables that it sets, or else with others that set none.
        let (idle, mut number_of) = (self.start.0.len(), vec![None; self.start.0.len() + 1]);
        let first_of = |entry: &Entry| {
            let target = model.operators[entry.step.operator as usize].post.first().map(|effect| effect.0);
            entry.changes.first().map(|change| change.0).or(target).unwrap_or(idle)
        };
        let mut sets = UnionFind::new(idle + 1);
        for entry in &self.entries {
            entry.changes.iter().for_each(|change| sets.join(entry.changes[0].0, change.0));
        }
        for (index, entry) in self.entries.iter_mut().enumerate() {
            entry.group = *number_of[sets.root(first_of(entry))].get_or_insert_with(|| {
                self.groups.push((Vec::new(), 0));
                self.groups.len() - 1
            });
            self.groups[entry.group].0.push(index);
        }
        self.state.clone_from(&self.start);
    }

    /// Places the most urgent step that can come now, and tells whether there is one.
    fn place_next(&mut self, model: &Model) -> bool {
        let (now, total) = (self.placed.len(), self.plan.len());
        let urgency = |(entries, placed): &(Vec<usize>, usize)| {
            let (release, deadline) = (placed * total / entries.len(), ((placed + 1) * total).div_ceil(entries.len()));
            Some((release > now, deadline, *entries.get(*placed)?))
        };
        let mut candidates: Vec<_> = self.groups.iter().filter_map(urgency).collect();
        candidates.sort_unstable();
        self.work += 20 * self.groups.len() as u64;
        for (.., index) in candidates {
            let Some(next) = self.after(model, index, now, self.state.clone()) else { continue };
            if let Some(rest) = self.rest.take() {
                let overtaken = rest.iter().take_while(|&&other| other != index).zip(now + 1..);
                let end =
                    { overtaken }.try_fold(next.clone(), |state, (&other, time)| self.after(model, other, time, state));
                let rest = self.rest.insert(rest);
                if end.is_none() {
                    continue;
                }
                rest.remove(rest.iter().position(|&other| other == index).unwrap_or(0));
            }
            self.state = next;
            self.placed.push(index);
            self.groups[self.entries[index].group].1 += 1;
            return true;
        }
        false
    }

    /// The state after an entry, if it does there what it did in the plan. So many steps come `before` it.
    fn after(&mut self, model: &Model, index: usize, before: usize, mut state: State) -> Option<State> {
        self.work += WORK_PER_STEP;
        let entry = &self.entries[index];
        take(model, entry.step, &mut state)
            .filter(|(cost, changes)| *cost == entry.cost && *changes == entry.changes)?;
        let mut vias = self.vias.iter().filter(|via| via.0 as usize == before + 1);
        vias.all(|via| via.1.holds(&state)).then_some(state)
    }
}
