//! The ways in which a search ends without a plan.

use core::fmt;

use crate::limits::{MAX_SEARCH_BYTES, grouped};

/// Why a search has no plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoPlan {
    /// It is proved that there is none.
    Unreachable,
    /// It reached this limit on states.
    StateLimit(u64),
    /// It did all the work that this limit on states allows, on fewer states that were each slow to look at.
    WorkLimit(u64),
    /// It would need over [`MAX_SEARCH_BYTES`].
    MemoryLimit,
    /// Any plan would cost more than 64 bits hold.
    CostLimit,
    /// An [`Inquiry`](crate::Inquiry) was told not to go on.
    Interrupted,
    /// The deadline passed before any plan was found.
    Deadline,
    /// An exact draw would need more than this limit on states allows.
    DrawLimit(u64),
}

impl fmt::Display for NoPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Unreachable => {
                f.write_str("no plan leads there from the present state; ask for less, or use set or reset")
            }
            Self::StateLimit(limit) => {
                write!(
                    f,
                    "the search gave up at its limit of {} states; raise it with limit, or try search ff",
                    grouped(limit)
                )
            }
            Self::WorkLimit(limit) => write!(
                f,
                "the search gave up after all the work that its limit of {} allows; give operators fewer parameter \
                 choices, raise the limit, or try search ff",
                grouped(limit)
            ),
            Self::MemoryLimit => {
                write!(
                    f,
                    "the search gave up at its limit of {} MiB; split the model, or try search ff",
                    MAX_SEARCH_BYTES >> 20
                )
            }
            Self::Deadline => f.write_str("no plan was found by the deadline; allow more time, or send deadline 0"),
            Self::DrawLimit(limit) => write!(
                f,
                "there are too many states to draw from within the limit of {}; raise the limit, ask for a shorter \
                 plan, or use variety 0 with search astar-random",
                grouped(limit)
            ),
            Self::Interrupted => f.write_str("the search was interrupted"),
            Self::CostLimit => {
                f.write_str("the search gave up where costs add up past the limit of 64 bits; use smaller costs")
            }
        }
    }
}

impl core::error::Error for NoPlan {}
