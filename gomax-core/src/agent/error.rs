//! Why an agent refuses.

use alloc::string::String;
use core::fmt;

use crate::{GoalError, NoPlan};

/// Why an agent did not do what it was asked. It is then as it was before.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AgentError {
    /// It has no model yet.
    NoModel,
    /// The words do not fit the model.
    Goal(GoalError),
    /// The search found no plan. If none exists, a line may tell of a likely reason, such as an operator of no use.
    NoPlan(NoPlan, Option<String>),
    /// A plan is being searched for or going out.
    Busy,
}

impl AgentError {
    /// The word for it in `error KIND`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::NoModel => "nomodel",
            Self::Goal(_) => "goal",
            Self::NoPlan(NoPlan::Unreachable, _) => "unreachable",
            Self::NoPlan(..) => "limit",
            Self::Busy => "busy",
        }
    }
}

impl fmt::Display for AgentError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoModel => f.write_str("there is no model yet; send parse FILE first"),
            Self::Goal(error) => error.fmt(f),
            Self::NoPlan(error, None) => error.fmt(f),
            Self::NoPlan(error, Some(hint)) => write!(f, "{error} ({hint})"),
            Self::Busy => f.write_str("the agent is busy, since this came back from within its own plan; wait for done, or put a delay in the loop"),
        }
    }
}

impl core::error::Error for AgentError {}

impl From<GoalError> for AgentError {
    fn from(error: GoalError) -> Self {
        Self::Goal(error)
    }
}
