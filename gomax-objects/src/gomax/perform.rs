//! A plan on its way out: all at once or by the beat, and past sub-agents that take their time.

use gomax_core::Facts;

use super::{
    Gomax, PLAN, Reply, STATUS,
    beat::{Pace, TOLERANCE},
    fail, question,
    seek::{Aim, Origin},
};
use crate::{
    Atom,
    atoms::{refusal, symbol},
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    /// One of its messages is going out, so whatever comes now has come back from there.
    Sending,
    /// Within a step, for a sub-agent.
    Waiting,
    /// Between two steps.
    Resting,
}

pub(super) struct Pursuit {
    pub aim: Aim,
    unmet: Vec<String>,
    phase: Phase,
    /// It becomes [`Origin::Earlier`] at the first pause.
    origin: Origin,
    is_told_to_abort: bool,
}

impl Pursuit {
    pub fn new(aim: Aim, unmet: Vec<String>, origin: Origin) -> Self {
        Self { aim, unmet, phase: Phase::Resting, origin, is_told_to_abort: false }
    }
}

/// What came within a step, and takes effect after it, in this order.
#[derive(Default)]
pub(super) struct Deferred {
    pub facts: Option<Facts>,
    stops: bool,
    pub aim: Option<Aim>,
}

impl Gomax {
    pub(super) fn phase(&self) -> Option<Phase> {
        self.pursuit.as_ref().map(|pursuit| pursuit.phase)
    }

    pub(super) fn is_in_a_step(&self) -> bool {
        matches!(self.phase(), Some(Phase::Sending | Phase::Waiting))
    }

    fn can_wait(&self) -> bool {
        self.is_async || self.beat.is_paced() || self.glide.is_running()
    }

    /// Whether the present message has come back from a plan that cannot turn round.
    pub(super) fn is_busy(&self) -> bool {
        self.phase() == Some(Phase::Sending) && !self.can_wait()
    }

    pub(super) fn pace(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        match Pace::read(arguments) {
            Some(pace) => self.beat.set_pace(pace, reply.now()),
            None => reply.complain(refusal("pace", "a number of ms, 0 or more, or the word bang", arguments)),
        }
        reply.then(Self::resume);
    }

    pub(super) fn over(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        match Pace::read_duration(arguments) {
            Some(pace) => self.beat.set_pace(pace, reply.now()),
            None => reply.complain(refusal("over", "a number of ms, 0 or more", arguments)),
        }
        reply.then(Self::resume);
    }

    pub(super) fn bang(&mut self, reply: &mut Reply<'_>) {
        if !self.beat.waits_for_bangs() {
            reply.complain("bang sends a plan's next step; send pace bang first");
        } else if self.pursuit.is_some() || self.seeking.is_some() {
            self.beat.bang();
            self.resume(reply);
        }
    }

    pub(super) fn abort(&mut self, reply: &mut Reply<'_>) {
        match &mut self.pursuit {
            Some(pursuit) if pursuit.phase == Phase::Sending => pursuit.is_told_to_abort = true,
            None if self.seeking.is_none() => {}
            _ => self.give_up(true, reply),
        }
    }

    /// A step that has begun is sent whole, so that none of its notes is left hanging.
    pub(super) fn stop(&mut self, reply: &mut Reply<'_>) {
        self.question = None;
        if self.phase() == Some(Phase::Sending) {
            (self.deferred.stops, self.deferred.aim) = (true, None);
        } else {
            self.agent.halt();
            self.end(false);
            reply.send(STATUS, vec![symbol("stopped")]);
        }
    }

    /// Stops, if anything is under way.
    pub(super) fn interrupt(&mut self, reply: &mut Reply<'_>) {
        if self.pursuit.is_some() || self.seeking.is_some() || self.question.is_some() {
            self.stop(reply);
        }
    }

    /// Comes to rest, once the agent has no plan. What the patch has reported meanwhile stays true.
    pub(super) fn end(&mut self, is_done: bool) {
        (self.pursuit, self.seeking) = (None, None);
        std::mem::take(&mut self.deferred).facts.inspect(|facts| _ = self.agent.correct(facts));
        self.beat.rest();
        self.glide.stop();
        self.cascade.leave();
        self.cascade.settle(is_done);
    }

    fn give_up(&mut self, is_told_to: bool, reply: &mut Reply<'_>) {
        if self.pursuit.as_ref().is_some_and(|pursuit| pursuit.origin == Origin::ThisMessage) {
            self.cascade.report_failure();
        }
        self.agent.abort();
        self.end(false);
        let cause = match is_told_to {
            true => "abort came while it went out; send the goal again to go on",
            false => "a sub-agent failed its goal or was stopped; mend any error above",
        };
        fail(reply, "aborted", format_args!("the plan was aborted, since {cause}"));
        reply.then(Self::resume);
    }

    /// Takes the plan further if it can go now, and returns whether it can.
    pub(super) fn go_on(&mut self, reply: &mut Reply<'_>) -> bool {
        let can_go = match self.phase() {
            _ if self.seeking.is_some() => false,
            Some(Phase::Waiting) => !self.cascade.is_waiting() || self.cascade.has_sub_agent_failed(),
            Some(Phase::Resting) if self.glide.is_running() => {
                // Beats go by during a glide, but for one that falls on its end.
                self.beat.miss(reply.now() - 2.0 * TOLERANCE);
                // A new plan that takes over a glide must pause at once, to make its promise to a master.
                let is_new = self.pursuit.as_ref().is_some_and(|pursuit| pursuit.origin == Origin::ThisMessage);
                if !self.glide.advance(reply.now()) && !is_new {
                    return false;
                }
                true
            }
            Some(Phase::Resting) if self.beat.allows_step(reply.now()) || self.agent.steps_ahead().is_empty() => true,
            _ => return false,
        };
        if can_go {
            self.perform(reply)
        } else {
            self.beat.miss(reply.now())
        }
        can_go
    }

    /// Sends the plan's next message, unless the last one made it fail or it must pause.
    fn perform(&mut self, reply: &mut Reply<'_>) {
        let (can_wait, is_waiting) = (self.can_wait(), self.cascade.is_waiting());
        let Some(pursuit) = &mut self.pursuit else { return };
        if pursuit.is_told_to_abort || self.cascade.has_sub_agent_failed() {
            let is_told_to = pursuit.is_told_to_abort;
            return self.give_up(is_told_to, reply);
        }
        if is_waiting && !self.deferred.stops {
            return self.pause(Phase::Waiting, reply);
        }
        loop {
            if let Some(message) = self.glide.next_message(&mut self.agent, self.binding.is_shown, reply.now()) {
                pursuit.phase = Phase::Sending;
                self.cascade.enter(can_wait, pursuit.origin == Origin::ThisMessage);
                reply.send(PLAN, message);
                return reply.then(Self::perform);
            }
            let Deferred { facts, stops, aim } = &self.deferred;
            let has_news = facts.is_some() || *stops || aim.is_some();
            if has_news || self.beat.is_paced() || self.glide.is_running() {
                self.agent.commit();
                self.glide.lead_to(&self.agent);
            }
            if has_news {
                self.pause(Phase::Resting, reply);
                return self.take_news(reply);
            } else if self.glide.is_running() {
                if pursuit.origin == Origin::ThisMessage {
                    self.cascade.promise();
                }
                return self.pause(Phase::Resting, reply);
            } else if self.agent.steps_ahead().is_empty() {
                return self.finish(reply);
            } else if !self.beat.take(reply.now()) {
                return self.pause(Phase::Resting, reply);
            }
            self.binding.note_step(&self.agent);
            self.glide.cancel();
            self.agent.begin_step();
        }
    }

    fn pause(&mut self, phase: Phase, reply: &mut Reply<'_>) {
        self.pursuit.iter_mut().for_each(|pursuit| (pursuit.phase, pursuit.origin) = (phase, Origin::Earlier));
        self.cascade.leave();
        reply.then(Self::resume);
    }

    fn take_news(&mut self, reply: &mut Reply<'_>) {
        let (Deferred { facts, stops, aim }, old_aim) = (std::mem::take(&mut self.deferred), self.aim());
        let is_corrected = facts.is_some_and(|facts| self.agent.correct(&facts));
        if stops {
            self.stop(reply);
        }
        self.plan_again(aim.or(old_aim.filter(|_| is_corrected && !stops)), reply);
    }

    fn finish(&mut self, reply: &mut Reply<'_>) {
        let steps = self.agent.progress().map_or(0, |(_, steps)| steps);
        let unmet = self.pursuit.take().map(|pursuit| pursuit.unmet).unwrap_or_default();
        self.agent.commit();
        self.agent.halt();
        // A plan that answers `done` takes the next beat, or two steps would fall together.
        let beat = self.beat.without_bangs();
        self.end(true);
        self.beat = beat;
        for caveat in question::caveats(self.agent.is_rough(), unmet) {
            reply.send(STATUS, caveat);
        }
        reply.send(STATUS, vec![symbol("done"), Atom::Integer(steps as i64)]);
        reply.then(|gomax, reply| {
            if gomax.pursuit.is_none() && gomax.seeking.is_none() {
                gomax.beat.rest();
            }
            gomax.resume(reply);
        });
    }
}
