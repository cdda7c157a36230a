//! Estimates of the cost from a state to a goal. All but FF's never overestimate.
//!
//! [`Tables`] are looked up for every state. A [`CostlyHeuristic`] solves a small problem of its own, so it is asked
//! only about the states that the tables let pass.

mod cost_partitioning;
mod end_state;
mod ff;
mod landmark_cut;
mod operator_counting;
mod permutation;
mod relaxation;
mod relaxed_task;
mod simplex;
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

pub(crate) trait CostlyHeuristic: Debug + Send + Sync {
    /// Given a `slack`, it need only find out whether the cost is above that.
    fn estimate(&mut self, state: &[u64], slack: Option<u64>, work: &mut u64) -> Estimate;
}
