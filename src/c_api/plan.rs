//! From a goal to its messages.

use std::{
    ffi::{c_char, c_int},
    task::Poll,
};

use gomax_core::{AgentError, Event};

use super::{
    agent::{AgentHandle, change, with},
    message::{Message, NO_MESSAGE},
    pointers,
    status::{Failure, Status, guard},
};

/// Searches to the end for a plan that leads to a goal, such as "key=72 level>3 !muted".
/// After `GOMAX_OK`, `gomax_agent_next` hands the plan out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_agent_goal(agent: *mut AgentHandle, goal: *const c_char) -> Status {
    // SAFETY: the caller gives a string, or null.
    change(agent, |agent| Ok(agent.goal(&unsafe { pointers::words(goal, "goal") }?)?))
}

/// As `gomax_agent_goal`, but leaves the search to `gomax_agent_think`. The plan is the same.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_agent_begin(agent: *mut AgentHandle, goal: *const c_char) -> Status {
    // SAFETY: the caller gives a string, or null.
    change(agent, |agent| Ok(agent.begin(&unsafe { pointers::words(goal, "goal") }?)?))
}

/// Spends about `budget` units of work, each a few nanoseconds on a desktop processor, on the goal that was begun.
/// Returns `GOMAX_PENDING` until the search is over, and then what `gomax_agent_goal` would have.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_think(agent: *mut AgentHandle, budget: u64) -> Status {
    guard(|| match with(agent, |session| Ok(session.agent.think(budget)))? {
        Some(Poll::Pending) => Ok(Status::GomaxPending),
        Some(Poll::Ready(outcome)) => Ok(outcome.map(|()| Status::GomaxOk)?),
        None => Err(Failure::new(Status::GomaxErrorIdle, "the agent is not searching; call gomax_agent_begin first")),
    })
}

/// Gives 1 if the deadline cut short the search for the plan that is going out, or else for the last one that did.
/// Such a plan is legal and reaches its goal, but a cheaper one may exist. Otherwise, and before any plan, it gives 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_agent_is_rough(agent: *mut AgentHandle, is_rough: *mut c_int) -> Status {
    guard(|| {
        // SAFETY: the caller gives room for an int, or null.
        let is_rough = unsafe { pointers::result(is_rough, "is_rough", 0) }?;
        *is_rough = with(agent, |session| Ok(session.agent.is_rough()))?.into();
        Ok(Status::GomaxOk)
    })
}

/// Gives the plan's next message and `GOMAX_OK`, or else `GOMAX_DONE`, once, with which the goal state is entered.
/// What the message points to lasts until this function is next called on the agent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_agent_next(agent: *mut AgentHandle, message: *mut Message) -> Status {
    guard(|| {
        // SAFETY: the caller gives room for a message, or null.
        let message = unsafe { pointers::result(message, "message", NO_MESSAGE) }?;
        with(agent, |session| match (session.agent.next_event(), session.agent.progress()) {
            (Some(Event::Message(atoms)), Some(progress)) => {
                *message = session.message.message(&atoms, progress);
                Ok(Status::GomaxOk)
            }
            (Some(Event::Done(steps)), _) => {
                (message.step, message.steps) = (steps, steps);
                Ok(Status::GomaxDone)
            }
            _ if session.agent.ensure_idle().is_err() => Err(AgentError::Busy.into()),
            _ => Err(Failure::new(Status::GomaxErrorIdle, "the agent has no plan; give it a goal first")),
        })
    })
}

/// Drops the search or the plan that is under way, if there is one.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_abort(agent: *mut AgentHandle) -> Status {
    change(agent, |agent| {
        agent.abort();
        Ok(())
    })
}
