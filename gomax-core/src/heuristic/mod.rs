//! Estimates of the cost from a state to a goal. All but FF's never overestimate.
//!
//! [`Tables`] are looked up for every state. A [`CostlyHeuristic`] solves a small problem of its own, so it is asked
//! only about the states that the tables let pass.

mod cost_partitioning;
mod end_state;
mod ff;
mod landmark_cut;
mod landmark_store;
mod operator_counting;
mod permutation;
mod relaxation;
mod relaxed_task;
mod tables;

use core::fmt::Debug;

pub(crate) use cost_partitioning::{CostPartitioning, PatternDatabases};
pub(crate) use end_state::CheapestEndState;
pub(crate) use ff::RelaxedPlan;
pub(crate) use landmark_cut::LandmarkCut;
pub(crate) use operator_counting::OperatorCounting;
pub(crate) use permutation::PermutationMetrics;
pub(crate) use relaxation::{MAX_RELAXED_VALUES, Relaxation};
pub(crate) use tables::Tables;

pub(crate) use crate::abstraction::DEAD_END;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    /// A lower bound, or [`DEAD_END`].
    pub cost: u64,
    /// Whether asking again, with another slack, could not raise it.
    pub is_final: bool,
}

/// A state to be estimated.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub state: &'a [u64],
    /// Its number in the search that asks, and that of a state before it with the action from there.
    pub number: u32,
    pub origin: Option<(u32, u32)>,
    /// Any estimate above this is as good as another.
    pub slack: u64,
    /// Whether an estimate within the slack is of no interest either.
    pub is_yes_or_no: bool,
}

/// Each belongs to one search.
pub(crate) trait CostlyHeuristic: Debug + Send + Sync {
    fn estimate(&mut self, query: Query<'_>, work: &mut u64) -> Estimate;
}
