//! From `goal` or `wander` to a plan.

use gomax_core::{Agent, AgentError, Approach, Course, Inquiry, NoPlan};

use super::{
    Gomax, Phase, Pursuit, Reply,
    background::{BackgroundSearch, Task},
    report,
};
use crate::{
    Atom,
    atoms::{numbers, refusal},
};

const LONGEST_WALK: f64 = 1_000_000.0;

/// What a plan is for.
#[derive(Clone)]
pub(super) struct Aim {
    pub target: Target,
    /// Whether it is the rest of a plan that has begun to go out.
    is_resumed: bool,
}

#[derive(Clone)]
pub(super) enum Target {
    Goal(Vec<Atom>, Course),
    Walk(usize),
}

impl From<Target> for Aim {
    fn from(target: Target) -> Self {
        Self { target, is_resumed: false }
    }
}

pub(super) struct Seeking {
    aim: Aim,
    pub search: BackgroundSearch<Approach>,
}

/// Whether an aim comes with the message that is being answered, whose sender may then be a master.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    ThisMessage,
    Earlier,
}

impl Gomax {
    pub(super) fn goal(&mut self, conditions: &[Atom], reply: &mut Reply<'_>) {
        let course = if self.is_busy() { Course::default() } else { self.agent.take_course() };
        let origin = self.next_origin();
        self.seek(Target::Goal(conditions.into(), course).into(), origin, reply);
    }

    pub(super) fn wander(&mut self, count: &[f64], reply: &mut Reply<'_>) {
        let origin = self.next_origin();
        match count[0].round() {
            count if count <= LONGEST_WALK => self.seek(Target::Walk(count as usize).into(), origin, reply),
            count => reply.complain(refusal("wander", "at most 1,000,000 steps", &[Atom::Float(count)])),
        }
    }

    /// A goal or a walk must wait for a model. Its master waits as it would for a search.
    pub(super) fn defer_aim(&mut self) {
        self.deferred_aims += 1;
        self.cascade.promise();
    }

    fn next_origin(&mut self) -> Origin {
        if self.deferred_aims == 0 {
            return Origin::ThisMessage;
        }
        self.deferred_aims -= 1;
        Origin::Earlier
    }

    /// A search that is under way keeps the deadline that it began with.
    pub(super) fn deadline(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        match numbers(arguments).as_deref() {
            Some(&[ms]) if Agent::DEADLINE_RANGE.contains(&ms) => self.agent.set_deadline(ms),
            _ => reply.complain(refusal("deadline", Agent::DEADLINE_RANGE_TEXT, arguments)),
        }
    }

    /// What is still to be done of the search or the plan under way.
    pub(super) fn aim(&self) -> Option<Aim> {
        self.seeking.as_ref().map(|seeking| seeking.aim.clone()).or_else(|| {
            let (aim, gone) = (&self.pursuit.as_ref()?.aim, self.agent.progress().map_or(0, |(begun, _)| begun));
            let target = match &aim.target {
                Target::Walk(_) => Target::Walk(self.agent.steps_ahead().len()),
                Target::Goal(words, course) => Target::Goal(words.clone(), course.after(gone)),
            };
            Some(Aim { target, is_resumed: aim.is_resumed || gone > 0 || self.glide.is_running() })
        })
    }

    /// Follows a change of state or of model, which has halted the plan.
    pub(super) fn plan_again(&mut self, aim: Option<Aim>, reply: &mut Reply<'_>) {
        if let Some(aim) = aim {
            self.seek(aim, Origin::Earlier, reply);
        }
    }

    pub(super) fn task_for_goal(&self, inquiry: Inquiry) -> Task<Approach> {
        match self.seeks_nearest {
            true => Box::new(move |goes_on| inquiry.nearest(goes_on)),
            false => Box::new(move |goes_on| inquiry.plan(goes_on).map(Approach::from)),
        }
    }

    fn task(&self, aim: &Aim) -> Result<Task<Approach>, AgentError> {
        match aim.target {
            _ if self.is_busy() => Err(AgentError::Busy),
            Target::Goal(ref words, ref course) => {
                Ok(self.task_for_goal(self.agent.inquire_on(course, words, self.seeks_nearest)?))
            }
            Target::Walk(count) => {
                let inquiry = self.agent.inquire_on(&Course::default(), &[], false)?;
                Ok(Box::new(move |goes_on| inquiry.wander(count, goes_on).map(Approach::from)))
            }
        }
    }

    pub(super) fn seek(&mut self, aim: Aim, origin: Origin, reply: &mut Reply<'_>) {
        let task = match self.task(&aim) {
            Ok(task) => task,
            Err(error) => return self.miss(&aim, error, origin, reply),
        };
        let phase = self.phase();
        if self.is_in_a_step() {
            self.deferred.aim = Some(aim);
        } else if self.is_async {
            let search =
                BackgroundSearch::after(self.seeking.as_ref().map(|seeking| &seeking.search), task, self.tick, reply);
            self.seeking = Some(Seeking { aim, search });
            reply.then(Self::resume);
        } else {
            return self.find(aim, task(&mut || true), origin, reply);
        }
        // One that this agent's own output has set going would wait for it in turn.
        if origin == Origin::ThisMessage && phase != Some(Phase::Sending) {
            self.cascade.promise();
        }
    }

    /// Takes up the search's result if there is one by now, and returns whether there is.
    pub(super) fn hear_search(&mut self, reply: &mut Reply<'_>) -> bool {
        let is_needed = self.beat.is_due(reply.now());
        let result = self.seeking.as_mut().and_then(|seeking| seeking.search.poll(is_needed, self.tick, reply));
        let Some((result, Seeking { aim, .. })) = result.and_then(|result| Some((result, self.seeking.take()?))) else {
            return false;
        };
        self.find(aim, result, Origin::Earlier, reply);
        true
    }

    fn find(&mut self, aim: Aim, result: Result<Approach, NoPlan>, origin: Origin, reply: &mut Reply<'_>) {
        let Approach { plan, unmet, .. } = match result {
            Ok(approach) => approach,
            Err(failure) => {
                let error = match &aim.target {
                    Target::Goal(_, course) => self.agent.explain_on(course, failure),
                    Target::Walk(_) => self.agent.explain(failure),
                };
                return self.miss(&aim, error, origin, reply);
            }
        };
        if origin == Origin::ThisMessage && self.beat.is_paced() {
            self.cascade.promise();
        }
        self.seeking = None;
        // A glide goes on if the route does. Any other plan starts at once, from where the controls are.
        if aim.is_resumed || plan.steps.is_empty() || plan.steps == self.agent.steps_ahead() {
            self.glide.resume(&self.agent, reply.now());
        } else if self.glide.is_running() {
            self.glide.cancel();
            self.beat.rest();
        }
        self.beat.begin(plan.steps.len(), aim.is_resumed);
        self.agent.perform(plan);
        self.cascade.begin_plan();
        // A plan that must wait for its first step is no longer within this message by then.
        let origin = if self.beat.allows_step(reply.now()) { origin } else { Origin::Earlier };
        self.pursuit = Some(Pursuit::new(aim, unmet, origin));
        // What has been said so far, such as `parsed`, goes out before the plan begins.
        reply.then(Self::resume);
    }

    /// A plan that still fits the state goes on.
    fn miss(&mut self, aim: &Aim, error: AgentError, origin: Origin, reply: &mut Reply<'_>) {
        match origin {
            Origin::ThisMessage => self.cascade.report_failure(),
            Origin::Earlier if self.agent.progress().is_none() => self.end(false),
            Origin::Earlier => self.cascade.settle(false),
        }
        match &aim.target {
            Target::Goal(words, _) => report(Err(error), "goal", words, reply),
            Target::Walk(count) => report(Err(error), "wander", &[Atom::Integer(*count as i64)], reply),
        }
        reply.then(Self::resume);
    }
}
