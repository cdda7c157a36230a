//! How a sub-agent's failure reaches its masters with no cord.
//!
//! Messages travel depth first on one thread. So whatever goal fails there between a master's message going out
//! and coming back was sent from within that master's output, at any depth and by any route. One counter tells.

use std::cell::Cell;

thread_local! {
    static FAILED_GOALS: Cell<u64> = const { Cell::new(0) };
}

/// One agent's view of the goals that fail on its thread.
#[derive(Default)]
pub(super) struct Cascade {
    accounted_for: u64,
}

impl Cascade {
    /// Starts to watch, as a plan begins to go out.
    pub fn watch(&mut self) {
        self.accounted_for = FAILED_GOALS.get();
    }

    /// Tells every other agent whose plan is going out that this one has failed a goal.
    pub fn report_failure(&mut self) {
        FAILED_GOALS.set(FAILED_GOALS.get() + 1);
        self.accounted_for += 1;
    }

    pub fn has_sub_agent_failed(&self) -> bool {
        FAILED_GOALS.get() != self.accounted_for
    }
}
