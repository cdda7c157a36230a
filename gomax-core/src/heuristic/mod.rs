//! Estimates of the cost from a state to a goal.

mod ff;
mod landmark_cut;
mod partition;
mod queue;
mod relaxation;
mod relaxed;
mod sweep;
mod wave;

pub(crate) use ff::RelaxedPlan;
pub(crate) use landmark_cut::LandmarkCut;
pub(crate) use partition::{Tables, Tabulation};
pub(crate) use relaxation::{MAX_RELAXED_VALUES, Relaxation};
pub(crate) use sweep::{Sweep, UNREACHED};
