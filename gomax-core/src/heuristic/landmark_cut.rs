//! The landmark-cut heuristic (Helmert and Domshlak, 2009).
//!
//! It finds a set of operators one of which every relaxed plan needs, counts the cheapest, takes that much off
//! each, and repeats until the goal is free. It never overestimates. A state starts from those of its parent's
//! landmarks that the step has left standing, so only a cut or two are new (Pommerening and Helmert, 2013).

use alloc::{vec, vec::Vec};

use super::{
    CostlyHeuristic, DEAD_END, Estimate, Query,
    landmark_store::LandmarkStore,
    relaxed_task::{Fact, GOAL, RelaxedTask},
};
use crate::graph_search::{BucketQueue, UNREACHED};

const UNSUPPORTED: Fact = Fact::MAX;
/// Values of h_max are cut off here, which leaves room for one more operator within 32 bits.
const CEILING: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
struct Progress {
    unsatisfied: u32,
    /// What is left of the operator's cost.
    cost: u32,
    /// Its dearest precondition, once all are reached.
    supporter: Fact,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Zone {
    Unseen,
    /// Reached from the state without crossing the cut.
    BeforeGoal,
    /// Leads to the goal for free.
    Goal,
}

#[derive(Debug)]
pub(crate) struct LandmarkCut {
    task: RelaxedTask,
    fresh: Vec<Progress>,
    progress: Vec<Progress>,
    /// For each fact, its cost when an operator costs its dearest precondition and itself.
    h_max: Vec<u32>,
    zones: Vec<Zone>,
    queue: BucketQueue,
    start: Vec<Fact>,
    pending: Vec<Fact>,
    cut: Vec<u32>,
    store: LandmarkStore,
    /// The landmarks of the state at hand.
    landmarks: Vec<u32>,
}

impl LandmarkCut {
    pub fn new(task: RelaxedTask) -> Self {
        let unfired = |id: u32| Progress {
            unsatisfied: task.preconditions.get(id).len() as u32,
            cost: task.operators[id as usize].cost,
            supporter: UNSUPPORTED,
        };
        let fresh: Vec<_> = (0..task.preconditions.count()).map(unfired).collect();
        Self {
            progress: fresh.clone(),
            h_max: vec![0; task.fact_count()],
            zones: vec![Zone::Unseen; task.fact_count()],
            queue: BucketQueue::new(),
            start: Vec::new(),
            pending: Vec::new(),
            cut: Vec::new(),
            store: LandmarkStore::new(),
            landmarks: Vec::new(),
            fresh,
            task,
        }
    }

    /// What the landmarks cost that `state` has besides those that it inherits, or nothing if there is no way to the goal.
    fn cut_landmarks(&mut self, state: &[u64], work: &mut u64) -> Option<u64> {
        let pass = self.task.pass_work();
        *work += pass;
        self.progress.copy_from_slice(&self.fresh);
        for &landmark in &self.landmarks {
            let (operators, cost) = (self.store.operators.get(landmark), self.store.costs[landmark as usize]);
            *work += operators.len() as u64 / 2;
            operators.iter().for_each(|&operator| self.progress[operator as usize].cost -= cost);
        }
        self.explore_h_max(state);
        let mut total = 0;
        loop {
            match self.h_max[GOAL as usize] {
                UNREACHED => return None,
                0 => return Some(total),
                _ => *work += pass / 2,
            }
            self.mark_goal_zone();
            self.find_cut();
            let Some(cheapest @ 1..) = self.cut.iter().map(|&operator| self.progress[operator as usize].cost).min()
            else {
                return Some(total);
            };
            total += u64::from(cheapest);
            if self.store.has_room() {
                let actions = self.cut.iter().filter_map(|&operator| self.task.operators[operator as usize].action);
                self.landmarks.push(self.store.add(&self.cut, actions, cheapest));
                *work += 20 + 4 * self.cut.len() as u64;
            }
            self.update_h_max(cheapest);
        }
    }

    #[inline]
    fn fire(task: &RelaxedTask, operator: u32, cost: u32, h_max: &mut [u32], queue: &mut BucketQueue) {
        let cost = cost.min(CEILING);
        for &effect in task.effects.get(operator) {
            if cost < h_max[effect as usize] {
                h_max[effect as usize] = cost;
                queue.push(cost, effect);
            }
        }
    }

    fn explore_h_max(&mut self, state: &[u64]) {
        let Self { task, progress, h_max, queue, start, .. } = self;
        task.begin(state, start, h_max, queue);
        while let Some((cost, fact)) = queue.pop() {
            if cost > h_max[fact as usize] {
                continue;
            }
            for &operator in task.precondition_of.get(fact) {
                let progress = &mut progress[operator as usize];
                progress.unsatisfied -= 1;
                if progress.unsatisfied == 0 {
                    progress.supporter = fact;
                    Self::fire(task, operator, cost + progress.cost, h_max, queue);
                }
            }
        }
    }

    fn mark_goal_zone(&mut self) {
        let Self { task, progress, zones, pending, .. } = self;
        zones.fill(Zone::Unseen);
        zones[GOAL as usize] = Zone::Goal;
        pending.push(GOAL);
        while let Some(fact) = pending.pop() {
            for &operator in task.effect_of.get(fact) {
                let Progress { cost, supporter, .. } = progress[operator as usize];
                if cost == 0 && supporter != UNSUPPORTED && zones[supporter as usize] != Zone::Goal {
                    zones[supporter as usize] = Zone::Goal;
                    pending.push(supporter);
                }
            }
        }
    }

    fn find_cut(&mut self) {
        let Self { task, progress, zones, pending, cut, start, .. } = self;
        cut.clear();
        start.iter().for_each(|&fact| zones[fact as usize] = Zone::BeforeGoal);
        pending.extend_from_slice(start);
        while let Some(fact) = pending.pop() {
            for &operator in task.precondition_of.get(fact) {
                if progress[operator as usize].supporter != fact {
                    continue;
                }
                let effects = task.effects.get(operator);
                if effects.iter().any(|&effect| zones[effect as usize] == Zone::Goal) {
                    cut.push(operator);
                    continue;
                }
                for &effect in effects {
                    if zones[effect as usize] == Zone::Unseen {
                        zones[effect as usize] = Zone::BeforeGoal;
                        pending.push(effect);
                    }
                }
            }
        }
    }

    /// Takes `discount` off the operators of the cut, and passes the change on to what they add.
    fn update_h_max(&mut self, discount: u32) {
        let Self { task, progress, h_max, queue, cut, .. } = self;
        let refire = |operator: u32, progress: &mut Progress, queue: &mut BucketQueue, h_max: &mut [u32]| {
            for &precondition in task.preconditions.get(operator) {
                if h_max[precondition as usize] > h_max[progress.supporter as usize] {
                    progress.supporter = precondition;
                }
            }
            Self::fire(task, operator, h_max[progress.supporter as usize] + progress.cost, h_max, queue);
        };
        queue.clear();
        for &operator in cut.iter() {
            progress[operator as usize].cost -= discount;
            refire(operator, &mut progress[operator as usize], queue, h_max);
        }
        while let Some((cost, fact)) = queue.pop() {
            if cost > h_max[fact as usize] {
                continue;
            }
            for &operator in task.precondition_of.get(fact) {
                if progress[operator as usize].supporter == fact {
                    refire(operator, &mut progress[operator as usize], queue, h_max);
                }
            }
        }
    }
}

impl CostlyHeuristic for LandmarkCut {
    fn estimate(&mut self, query: Query<'_>, work: &mut u64) -> Estimate {
        self.landmarks.clear();
        if let Some((parent, action)) = query.origin {
            self.landmarks.extend(self.store.surviving(parent, action));
        }
        *work += 10 + 4 * self.landmarks.len() as u64;
        let inherited: u64 = self.landmarks.iter().map(|&it| u64::from(self.store.costs[it as usize])).sum();
        if inherited > query.slack {
            return Estimate { cost: inherited, is_final: false };
        }
        let cost = self.cut_landmarks(query.state, work).map_or(DEAD_END, |cost| inherited + cost);
        if self.store.has_room() {
            self.store.remember(query.number, &self.landmarks);
        }
        Estimate { cost, is_final: true }
    }
}
