//! Runs two optimal searches by turns, since no heuristic is best for every model.
//!
//! One is guided by tables, which cost almost nothing to look at. If it has not finished after a head start, one
//! guided by landmark cuts joins in. Both arrive at the same plan, and the first to do so wins.

use alloc::boxed::Box;
use core::task::{Poll, ready};

use super::{
    NoPlan, Part, Progress,
    best_first::BestFirst,
    descent::{Descent, Pick},
    space::{Estimate, Space},
};
use crate::heuristic::{LandmarkCut, Relaxation, Tables};

/// While the slow runner's bound is below the quick one's, or its cuts have been no help, it gets one turn in this many.
const TURNS_WHEN_BEHIND: u64 = 8;
/// What it may still do to get ahead after the quick one has given up; if its cuts have helped, as much again as
/// the whole search has done.
const LAST_CHANCE: u64 = 20_000_000;

#[derive(Debug)]
enum Stage {
    Costing(BestFirst),
    Picking(Descent),
}

/// One whole optimal search.
#[derive(Debug)]
pub(super) struct Runner {
    space: Space,
    stage: Stage,
    pick: Pick,
}

impl Runner {
    pub fn new(part: &Part, pick: Pick, estimate: &mut impl Estimate, work: &mut u64) -> Self {
        let space = Space::new(part, estimate, work);
        Self { stage: Stage::Costing(BestFirst::new(part, &space)), space, pick }
    }

    /// Goes on from knowing that the cheapest plan has this `cost`.
    pub fn pick_at(&mut self, part: &Part, cost: u64, work: &mut u64) {
        self.stage = Stage::Picking(Descent::new(part, &self.space, cost, self.pick, work));
    }

    pub fn advance(&mut self, part: &Part, estimate: &mut impl Estimate, work: &mut u64) -> Progress {
        match &mut self.stage {
            Stage::Picking(descent) => descent.advance(part, &mut self.space, estimate, work),
            Stage::Costing(search) => {
                let cost = ready!(search.advance(part, &mut self.space, estimate, work))?;
                self.pick_at(part, cost, work);
                Poll::Pending
            }
        }
    }

    pub fn visited(&self) -> u64 {
        self.space.nodes.len() as u64
    }

    /// No plan costs less.
    fn bound(&self) -> u64 {
        match &self.stage {
            Stage::Costing(search) => search.bound,
            Stage::Picking(descent) => descent.bound,
        }
    }
}

/// Landmark cuts, with a record of whether they have told more than the tables.
#[derive(Debug)]
struct Cuts {
    heuristic: LandmarkCut,
    have_helped: bool,
}

impl Cuts {
    fn with<'a>(&'a mut self, part: &'a Part, tables: &'a mut Tables) -> impl Estimate {
        |state: &[u64], work: &mut u64| {
            let (known, cut) = (tables.estimate(part, state, work)?, self.heuristic.estimate(state, work));
            self.have_helped |= cut.is_none_or(|cut| cut > known.max(part.least_cost));
            Some(known.max(cut?))
        }
    }
}

#[derive(Debug)]
enum Slow {
    Waiting,
    Preparing(Box<Relaxation>),
    Running(Box<(Cuts, Runner)>),
}

#[derive(Debug)]
pub(super) struct Race {
    tables: Tables,
    pick: Pick,
    /// The quick runner, or why it gave up.
    quick: Result<Runner, NoPlan>,
    quick_bound: u64,
    slow: Slow,
    /// The work that the slow runner may do before the quick one has its turn again.
    credit: i64,
    visited: u64,
}

impl Race {
    pub fn new(part: &Part, mut tables: Tables, pick: Pick, work: &mut u64) -> Self {
        let quick =
            Runner::new(part, pick, &mut |state: &[u64], work: &mut u64| tables.estimate(part, state, work), work);
        let credit = -i64::try_from(part.planner.head_start).unwrap_or(i64::MAX);
        Self { tables, pick, quick_bound: quick.bound(), quick: Ok(quick), slow: Slow::Waiting, credit, visited: 0 }
    }

    pub fn advance(&mut self, part: &Part, work: &mut u64) -> Progress {
        let before = *work;
        let is_behind =
            matches!(&self.slow, Slow::Running(slow) if !slow.0.have_helped || slow.1.bound() < self.quick_bound);
        let quick = match &mut self.quick {
            Ok(quick) if self.credit < 0 => quick,
            Err(failure) if self.credit < 0 && is_behind => return Poll::Ready(Err(*failure)),
            _ => {
                let progress = self.advance_slow(part, work);
                let rate = if is_behind && self.quick.is_ok() { TURNS_WHEN_BEHIND } else { 1 };
                self.credit -= ((*work - before) * rate) as i64;
                return progress;
            }
        };
        let progress =
            quick.advance(part, &mut |state: &[u64], work: &mut u64| self.tables.estimate(part, state, work), work);
        self.credit += (*work - before) as i64;
        self.quick_bound = quick.bound();
        self.visited = self.visited.max(quick.visited());
        match progress {
            Poll::Ready(Err(failure @ (NoPlan::StateLimit(_) | NoPlan::MemoryLimit))) => {
                self.quick = Err(failure);
                let have_cuts_helped = matches!(&self.slow, Slow::Running(slow) if slow.0.have_helped);
                self.credit = LAST_CHANCE.max(if have_cuts_helped { *work } else { 0 }) as i64;
                Poll::Pending
            }
            _ => progress,
        }
    }

    fn advance_slow(&mut self, part: &Part, work: &mut u64) -> Progress {
        match &mut self.slow {
            Slow::Waiting => self.slow = Slow::Preparing(Box::new(Relaxation::new(part))),
            Slow::Preparing(relaxation) => {
                if let Some(relaxed) = relaxation.advance(part, work) {
                    let mut cuts = Cuts { heuristic: LandmarkCut::new(relaxed), have_helped: false };
                    let runner = Runner::new(part, self.pick, &mut cuts.with(part, &mut self.tables), work);
                    self.slow = Slow::Running(Box::new((cuts, runner)));
                }
            }
            Slow::Running(slow) => {
                let (cuts, runner) = &mut **slow;
                let progress = runner.advance(part, &mut cuts.with(part, &mut self.tables), work);
                self.visited = self.visited.max(runner.visited());
                return progress;
            }
        }
        Poll::Pending
    }

    /// The more that either runner has visited; the better informed one keeps mostly to states of the other.
    pub fn visited(&self) -> u64 {
        self.visited
    }
}
