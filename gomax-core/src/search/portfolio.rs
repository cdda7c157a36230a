//! Runs the engines of an optimal search by turns, since no heuristic is best for every model.
//!
//! One search goes by the tables alone, and has a head start. Then other jobs join: some improve the tables that all
//! share, and some prepare a costly heuristic and search with it. Every search arrives at the same plan, and the first
//! to do so wins. Turns are dealt by stride scheduling, most to the search that has proved the most for its work.

use alloc::{boxed::Box, vec, vec::Vec};
use core::task::{Poll, ready};

use super::{
    Progress,
    anytime::Incumbent,
    depth_first::Pick,
    job::{Job, Shared},
};
use crate::{
    abstraction::Cause,
    compile::Engine,
    heuristic::CostPartitioning,
    no_plan::NoPlan,
    subproblem::{Refutation, Subproblem},
    work::ENTRY_FEE,
};

/// The slowest job gets one unit of work for so many of the fastest.
const FULL_SHARE: u64 = 64;
/// What the other jobs may still do once the search by the tables has given up. If one of them is ahead, they may do
/// as much again as all have done.
const LAST_CHANCE: u64 = 20_000_000;
/// After this much work to no visible effect, refinement gets only a small share.
const PATIENCE: u64 = 50_000_000;

#[derive(Debug)]
enum Phase {
    Choosing,
    Analysing,
    /// The first tables are being made, by the only job.
    Preparing,
    /// Only the search by the tables runs, until this amount of work.
    HeadStart(u64),
    Racing,
    /// The search by the tables has failed so, and the others go on until this amount of work.
    LastChance(NoPlan, u64),
}

#[derive(Debug)]
pub(super) struct Portfolio {
    phase: Phase,
    shared: Shared,
    /// Each job with its pass: the work that it has done, divided by its shares.
    jobs: Vec<(u64, Job)>,
    has_analysed: bool,
    has_mostly_literals: bool,
    /// The amounts of work at which a rough plan begins to be looked for, and at which it is needed.
    deadline: Option<(u64, u64)>,
    seeks_rough_plan: bool,
    visited: u64,
}

impl Portfolio {
    /// With a `deadline`, it makes sure to have some plan by that amount of `work`.
    pub fn new(problem: &Subproblem, pick: Pick, deadline: Option<u64>, work: u64) -> Self {
        Self {
            phase: Phase::Choosing,
            shared: Shared::new(pick),
            jobs: Vec::new(),
            has_analysed: false,
            has_mostly_literals: has_mostly_literals(problem),
            deadline: deadline.map(|deadline| (work + deadline.saturating_sub(work) / 6, deadline.max(work))),
            seeks_rough_plan: false,
            visited: 0,
        }
    }

    pub fn advance(&mut self, problem: &mut Subproblem, work: &mut u64) -> Progress {
        let forced = problem.planner.effort.engine;
        match self.phase {
            Phase::Choosing => {
                let cover = problem.planner.patterns.cover(&problem.goal_variables(), &problem.start);
                if forced.map_or_else(|| is_exact_cover(problem, &cover), |engine| engine == Engine::PatternDatabases) {
                    self.shared.has_databases = true;
                    self.jobs.push((0, Job::Partition(Box::new(CostPartitioning::new(problem, &cover)))));
                    self.phase = Phase::Preparing;
                } else {
                    *work += ENTRY_FEE;
                    self.phase = Phase::Analysing;
                }
                return Poll::Pending;
            }
            Phase::Analysing => {
                self.analyse(problem, work)?;
                self.jobs.push((0, Job::first_tables(problem, forced, &mut self.shared, work)));
                self.phase = Phase::Preparing;
            }
            Phase::Preparing if self.shared.is_prepared(forced) || self.jobs.is_empty() => {
                if let Some(engine) = forced {
                    self.jobs = vec![(0, Job::forced(problem, engine, &self.shared, work))];
                    self.jobs.push((0, Job::Refute(Refutation::new(problem))));
                    self.phase = Phase::Racing;
                } else {
                    self.add(Job::search(problem, &self.shared, None));
                    self.phase = Phase::HeadStart(work.saturating_add(problem.planner.effort.head_start));
                }
            }
            Phase::HeadStart(end) if *work >= end || self.shared.failure.is_some() => {
                self.analyse(problem, work)?;
                for job in Job::joining(problem, &mut self.shared, work) {
                    self.add(job);
                }
                self.phase = Phase::Racing;
            }
            Phase::Racing => {
                if let Some(failure) = self.shared.failure {
                    let is_one_ahead =
                        self.jobs.iter().any(|(_, job)| job.bound().is_some_and(|it| it > self.shared.failed_bound));
                    self.phase =
                        Phase::LastChance(failure, *work + LAST_CHANCE.max(if is_one_ahead { *work } else { 0 }));
                }
            }
            Phase::LastChance(failure, end) if *work >= end || self.jobs.is_empty() => {
                return Poll::Ready(Err(failure));
            }
            _ => {}
        }
        if !self.seeks_rough_plan && self.deadline.is_some_and(|(start, _)| *work >= start) {
            self.seeks_rough_plan = true;
            for job in Job::rough(problem) {
                self.add(job);
            }
        }
        self.take_turn(problem, work)
    }

    fn analyse(&mut self, problem: &mut Subproblem, work: &mut u64) -> Result<(), NoPlan> {
        if core::mem::replace(&mut self.has_analysed, true) {
            Ok(())
        } else {
            problem.tighten(work).ok_or(NoPlan::Unreachable)
        }
    }

    fn add(&mut self, job: Job) {
        let now = self.jobs.iter().map(|(pass, _)| *pass).min().unwrap_or(0);
        self.jobs.push((now, job));
    }

    fn take_turn(&mut self, problem: &Subproblem, work: &mut u64) -> Progress {
        let is_waiting =
            |job: &Job| matches!(self.phase, Phase::HeadStart(_)) && job.bound().is_none() && !job.is_rough();
        let ready = self.jobs.iter().enumerate().filter(|(_, (_, job))| !is_waiting(job));
        let Some((index, _)) = ready.min_by_key(|(_, (pass, _))| *pass) else { return Poll::Pending };
        let (before, share) = (*work, self.share_of(&self.jobs[index].1, *work));
        let (pass, job) = &mut self.jobs[index];
        let progress = job.advance(problem, &mut self.shared, work);
        *work += 20;
        *pass += (*work - before) * FULL_SHARE / share;
        self.visited = self.visited.max(job.visited());
        let Some(result) = ready!(progress) else {
            self.jobs.remove(index);
            return Poll::Pending;
        };
        Poll::Ready(result)
    }

    /// How much of the work goes to `job`, from 1 to [`FULL_SHARE`].
    fn share_of(&self, job: &Job, work: u64) -> u64 {
        let searches = || self.jobs.iter().map(|(_, job)| job).filter(|job| job.bound().is_some());
        let best = searches().filter_map(Job::bound).max();
        let is_leading = |job: &Job| job.is_well_informed() && searches().all(|other| !job.is_behind(other));
        let is_any_promising = searches().any(|job| is_leading(job) && job.is_promising());
        let do_tables_lead = searches().any(|job| is_leading(job) && !job.has_costly_heuristic());
        let patience = if self.has_mostly_literals { PATIENCE / 10 } else { PATIENCE };
        let usual = if is_any_promising { 4 } else { 16 };
        match job {
            Job::Search { .. } if is_leading(job) => {
                if job.is_promising() {
                    FULL_SHARE
                } else {
                    16
                }
            }
            Job::Search { .. } => 1,
            Job::Refine if do_tables_lead && self.shared.fruitless_work < patience => usual,
            Job::Refine => 2,
            Job::Relax(_) if !self.has_mostly_literals => 1,
            Job::Partition(_) | Job::PrepareCounting => usual / 2,
            Job::Anytime { .. } | Job::PrepareGreedy(_) | Job::Greedy(_) => {
                let is_urgent =
                    self.deadline.is_some_and(|(start, end)| (start + (end - start) / 3..end).contains(&work));
                let share = match (&self.shared.incumbent, is_urgent) {
                    (None, true) => FULL_SHARE,
                    (Some(plan), _) if best.is_some_and(|best| plan.cost <= best + best / 8) => 2,
                    _ => 16,
                };
                if matches!(job, Job::Anytime { .. }) || self.has_mostly_literals { share } else { share.div_ceil(8) }
            }
            _ => usual,
        }
    }

    /// The cheapest plan that has turned up, if it has been looking for rough ones.
    pub fn incumbent(&self) -> Option<&Incumbent> {
        self.shared.incumbent.as_ref()
    }

    /// The most that any of its searches has visited; the better informed ones keep mostly to states of the others.
    pub fn visited(&self) -> u64 {
        self.visited
    }

    /// What has most often blocked the plans of its abstractions.
    pub fn cause(&self) -> Option<&Cause> {
        self.shared.refinement.as_ref()?.cause.as_ref()
    }
}

/// Whether each variable of the goal is in one of these prepared projections, and none of them ignores anything.
fn is_exact_cover(problem: &Subproblem, cover: &[usize]) -> bool {
    let projections = || cover.iter().map(|&id| &problem.planner.patterns.projections[id]);
    projections().all(|it| it.is_exact)
        && problem.restrictions.iter().all(|goal| projections().any(|it| it.has(goal.var)))
}

/// Relaxing a model of literals is quick and tells much. With numbers it is neither.
fn has_mostly_literals(problem: &Subproblem) -> bool {
    let is_literal = |&var: &usize| problem.planner.compiled().domain(var).len() <= 2;
    4 * problem.variables().filter(is_literal).count() >= 3 * problem.variables().count()
}
