//! The landmark-cut heuristic (Helmert and Domshlak, 2009).
//!
//! It finds a set of rules one of which every relaxed plan needs, counts the cheapest, takes that much off
//! each, and repeats until the goal is free. It is slow and never overestimates.

use alloc::{vec, vec::Vec};

use super::{
    queue::BucketQueue,
    relaxed::{Fact, GOAL, Relaxed},
    sweep::UNREACHED,
};

const UNSUPPORTED: Fact = Fact::MAX;
/// Depths are cut off here, which leaves room for one more rule within 32 bits.
const CEILING: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
struct Progress {
    missing: u32,
    /// What is left of the rule's cost.
    cost: u32,
    /// Its deepest premise, once all are reached.
    supporter: Fact,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Zone {
    Unseen,
    /// Reached from the state without crossing the cut.
    Near,
    /// Leads to the goal for free.
    Goal,
}

#[derive(Debug)]
pub(crate) struct LandmarkCut {
    task: Relaxed,
    fresh: Vec<Progress>,
    progress: Vec<Progress>,
    /// For each fact, its cost when a rule costs its dearest premise and itself.
    depths: Vec<u32>,
    zones: Vec<Zone>,
    queue: BucketQueue,
    start: Vec<Fact>,
    pending: Vec<Fact>,
    cut: Vec<u32>,
}

impl LandmarkCut {
    pub fn new(task: Relaxed) -> Self {
        let unfired = |id: u32| Progress {
            missing: task.premises.get(id).len() as u32,
            cost: task.rules[id as usize].cost,
            supporter: UNSUPPORTED,
        };
        let fresh: Vec<_> = (0..task.premises.count()).map(unfired).collect();
        Self {
            progress: fresh.clone(),
            depths: vec![0; task.fact_count()],
            zones: vec![Zone::Unseen; task.fact_count()],
            queue: BucketQueue::new(),
            start: Vec::new(),
            pending: Vec::new(),
            cut: Vec::new(),
            fresh,
            task,
        }
    }

    /// A lower bound on the cost from `state` to the goal, or nothing if there is no way.
    pub fn estimate(&mut self, state: &[u64], work: &mut u64) -> Option<u64> {
        let pass = self.task.pass_work();
        *work += pass;
        self.first_depths(state);
        let mut total = 0;
        loop {
            match self.depths[GOAL as usize] {
                UNREACHED => return None,
                0 => return Some(total),
                _ => *work += pass / 2,
            }
            self.mark_goal_zone();
            self.find_cut();
            let Some(cheapest @ 1..) = self.cut.iter().map(|&rule| self.progress[rule as usize].cost).min() else {
                return Some(total);
            };
            total += u64::from(cheapest);
            self.lower_depths(cheapest);
        }
    }

    #[inline]
    fn fire(task: &Relaxed, rule: u32, depth: u32, depths: &mut [u32], queue: &mut BucketQueue) {
        let depth = depth.min(CEILING);
        for &effect in task.effects.get(rule) {
            if depth < depths[effect as usize] {
                depths[effect as usize] = depth;
                queue.push(depth, effect);
            }
        }
    }

    fn first_depths(&mut self, state: &[u64]) {
        let Self { task, progress, depths, queue, start, .. } = self;
        progress.copy_from_slice(&self.fresh);
        task.begin(state, start, depths, queue);
        while let Some((depth, fact)) = queue.pop() {
            if depth > depths[fact as usize] {
                continue;
            }
            for &rule in task.needed_by.get(fact) {
                let progress = &mut progress[rule as usize];
                progress.missing -= 1;
                if progress.missing == 0 {
                    progress.supporter = fact;
                    Self::fire(task, rule, depth + progress.cost, depths, queue);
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
            for &rule in task.added_by.get(fact) {
                let Progress { cost, supporter, .. } = progress[rule as usize];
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
        start.iter().for_each(|&fact| zones[fact as usize] = Zone::Near);
        pending.extend_from_slice(start);
        while let Some(fact) = pending.pop() {
            for &rule in task.needed_by.get(fact) {
                if progress[rule as usize].supporter != fact {
                    continue;
                }
                let effects = task.effects.get(rule);
                if effects.iter().any(|&effect| zones[effect as usize] == Zone::Goal) {
                    cut.push(rule);
                    continue;
                }
                for &effect in effects {
                    if zones[effect as usize] == Zone::Unseen {
                        zones[effect as usize] = Zone::Near;
                        pending.push(effect);
                    }
                }
            }
        }
    }

    /// Takes `discount` off the rules of the cut, and passes the change on to what they add.
    fn lower_depths(&mut self, discount: u32) {
        let Self { task, progress, depths, queue, cut, .. } = self;
        let refire = |rule: u32, progress: &mut Progress, queue: &mut BucketQueue, depths: &mut [u32]| {
            for &premise in task.premises.get(rule) {
                if depths[premise as usize] > depths[progress.supporter as usize] {
                    progress.supporter = premise;
                }
            }
            Self::fire(task, rule, depths[progress.supporter as usize] + progress.cost, depths, queue);
        };
        queue.clear();
        for &rule in cut.iter() {
            progress[rule as usize].cost -= discount;
            refire(rule, &mut progress[rule as usize], queue, depths);
        }
        while let Some((depth, fact)) = queue.pop() {
            if depth > depths[fact as usize] {
                continue;
            }
            for &rule in task.needed_by.get(fact) {
                if progress[rule as usize].supporter == fact {
                    refire(rule, &mut progress[rule as usize], queue, depths);
                }
            }
        }
    }
}
