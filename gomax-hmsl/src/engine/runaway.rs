//! Keeps loops that take no time from holding up the host.

use gomax_text::grouped;

use super::{Engine, Output, Scene, Source, Task};
use crate::{
    Failure,
    failure::at_most,
    limits::{MAX_EVENTS, MAX_NESTING},
    step::Steps,
};

/// What has happened at this tick, within one message.
#[derive(Default)]
pub(super) struct Tally {
    events: u64,
    has_told_of_nesting: bool,
}

impl Engine {
    /// Runs `steps` one level deeper, as one event.
    pub(crate) fn run_steps(&mut self, steps: Steps, scene: Scene) {
        let depth = self.scene.depth + 1;
        if self.count_event() && !steps.is_empty() && self.may_nest(depth) {
            self.queue(Task::Steps(steps, 0, Scene { source: Source::Step, depth, ..scene }));
        }
    }

    /// A loop that branches would reach the limit thousands of times, so only the first is told of.
    pub(super) fn may_nest(&mut self, depth: usize) -> bool {
        let mend = "break the loop, or guard it with if";
        let Err(failure) = at_most(depth, MAX_NESTING, "steps and answers within one another", mend) else {
            return true;
        };
        if !std::mem::replace(&mut self.tally.has_told_of_nesting, true) {
            self.report(failure);
        }
        false
    }

    pub(crate) fn events(&self) -> u64 {
        self.tally.events
    }

    pub(crate) fn restart_count(&mut self) {
        self.tally = Tally::default();
    }

    /// Once this holds, nothing more is set going until the next tick or message.
    pub(crate) fn is_overrun(&self) -> bool {
        self.tally.events > MAX_EVENTS
    }

    /// Returns whether there is room for one more event at this tick. If not, everything has stopped.
    pub(crate) fn count_event(&mut self) -> bool {
        self.tally.events += 1;
        if self.tally.events == MAX_EVENTS + 1 {
            self.stop_everything();
            let message = format!(
                "tick {} is over the limit of {} events, so everything has stopped; give each loop a duration or a delay, or jump less far",
                self.clock.now,
                grouped(MAX_EVENTS)
            );
            self.queue(Task::Emit(Output::Failed(Failure { kind: "limit", message, spoils_score: true })));
        }
        !self.is_overrun()
    }
}
