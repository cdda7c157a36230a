//! Agents, their settings and their states.

use std::{
    ffi::{c_char, c_int},
    ptr::null_mut,
    sync::{Mutex, TryLockError},
};

use gomax_core::{
    Agent, AgentError, Strategy,
    suggest::{mend, quoted},
};
use gomax_objects::fresh_seed;

use super::{
    handles::{self, Kind},
    message::{Atom, NO_ATOM, Store},
    model::ModelHandle,
    pointers,
    status::{Failure, Status, guard},
};

/// A model, a present state and settings, and the search or the plan that is under way.
pub struct AgentHandle;

impl Kind for AgentHandle {
    const NAME: &str = "agent";
    type Target = Mutex<Session>;
}

pub struct Session {
    pub agent: Agent,
    /// From a plan's first step to its last, in ms.
    pub duration: f64,
    /// Each function has a store of its own, so that none spoils what another has returned.
    pub message: Store,
    value: Store,
    state: Store,
}

/// Runs `body` on the agent, unless another thread has it: an audio thread must not wait for a search.
pub fn with<T>(agent: *mut AgentHandle, body: impl FnOnce(&mut Session) -> Result<T, Failure>) -> Result<T, Failure> {
    match handles::get(agent)?.try_lock() {
        Ok(mut session) => body(&mut session),
        Err(TryLockError::WouldBlock) => Err(Failure::new(Status::GomaxErrorBusy, "another thread is using the agent")),
        Err(TryLockError::Poisoned(_)) => {
            Err(Failure::new(Status::GomaxErrorBug, "the agent was stopped by a bug; free it and make another"))
        }
    }
}

/// The whole of a function that has no result but its status.
pub fn change(agent: *mut AgentHandle, body: impl FnOnce(&mut Agent) -> Result<(), Failure>) -> Status {
    guard(|| with(agent, |session| body(&mut session.agent)).map(|()| Status::GomaxOk))
}

/// Makes an agent in the model's start state. If that fails, `*agent` is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_agent_new(model: *const ModelHandle, agent: *mut *mut AgentHandle) -> Status {
    guard(|| {
        // SAFETY: the caller gives room for a handle, or null.
        let handle = unsafe { pointers::result(agent, "agent", null_mut()) }?;
        let mut agent = Agent::new(fresh_seed());
        agent.load(handles::get(model)?)?;
        let (message, value, state) = Default::default();
        *handle = handles::add(Mutex::new(Session { agent, duration: 0.0, message, value, state }));
        Ok(Status::GomaxOk)
    })
}

/// Frees an agent, whatever it is doing, and all that it has returned.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_free(agent: *mut AgentHandle) -> Status {
    guard(|| handles::remove(agent))
}

/// Chooses which plan to look for: "astar" (the default), "bfs" or "ff", or one of them with "-random" after it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_agent_set_search(agent: *mut AgentHandle, name: *const c_char) -> Status {
    change(agent, |agent| {
        // SAFETY: the caller gives a string, or null.
        let name = unsafe { pointers::text(name, "name") }?;
        Strategy::named(name).map(|strategy| agent.set_strategy(strategy)).ok_or_else(|| {
            let mend = mend(name, Strategy::NAMES.iter().copied(), &format!("use {}", Strategy::NAMES.join(", ")));
            Failure::new(Status::GomaxErrorArgument, format!("no search {}; {mend}", quoted(name)))
        })
    })
}

/// Makes the random searches repeat exactly from here on.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_set_seed(agent: *mut AgentHandle, seed: u64) -> Status {
    change(agent, |agent| {
        agent.set_seed(seed);
        Ok(())
    })
}

/// Sets the most states that one goal may visit, and with that bounds its time and memory.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_set_limit(agent: *mut AgentHandle, states: u64) -> Status {
    change(agent, |agent| {
        let refusal = || Failure::new(Status::GomaxErrorArgument, "the limit must be at least 1 state");
        (states > 0).then(|| agent.set_limit(states)).ok_or_else(refusal)
    })
}

/// Sets how long a search may take before its best plan so far is used; see `gomax_agent_is_rough`. With no plan by
/// then, it ends in `GOMAX_ERROR_LIMIT`. The time is counted in a desktop processor's work and not by a clock, so the
/// plan is the same on every machine. 0, the default, is no deadline, and the most is an hour.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_set_deadline(agent: *mut AgentHandle, milliseconds: f64) -> Status {
    change(agent, |agent| {
        if !Agent::DEADLINE_RANGE.contains(&milliseconds) {
            let cause = format!("the deadline must be {}", Agent::DEADLINE_RANGE_TEXT);
            return Err(Failure::new(Status::GomaxErrorArgument, cause));
        }
        agent.set_deadline(milliseconds);
        Ok(())
    })
}

/// Unless `keeps` is 0, an aborted plan leaves the agent after the steps that it completed, and not before them all.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_set_partial(agent: *mut AgentHandle, keeps: c_int) -> Status {
    change(agent, |agent| {
        agent.set_partial(keeps != 0);
        Ok(())
    })
}

/// Overwrites facts, such as "key=60 armed !muted".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_agent_set(agent: *mut AgentHandle, facts: *const c_char) -> Status {
    // SAFETY: the caller gives a string, or null.
    change(agent, |agent| Ok(agent.set(&unsafe { pointers::words(facts, "facts") }?)?))
}

/// Goes back to the start state.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_reset(agent: *mut AgentHandle) -> Status {
    change(agent, |agent| Ok(agent.reset()?))
}

/// Gives the value of a variable or a literal. While a plan goes out, that is still the one from before it.
/// Its text lasts until this function is next called on the agent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_agent_get(agent: *mut AgentHandle, name: *const c_char, value: *mut Atom) -> Status {
    guard(|| {
        // SAFETY: the caller gives room for an atom and a string, or nulls.
        let (value, name) = unsafe { (pointers::result(value, "value", NO_ATOM)?, pointers::text(name, "name")?) };
        with(agent, |session| {
            let (model, state) = session.agent.present()?;
            *value = session.value.atom(&model.value(state, name).map_err(AgentError::from)?.into());
            Ok(Status::GomaxOk)
        })
    })
}

/// Gives the whole state as "key=60 armed=1 mode=minor", which `gomax_agent_set` takes back.
/// The text lasts until this function is next called on the agent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_agent_state(agent: *mut AgentHandle, facts: *mut *const c_char) -> Status {
    guard(|| {
        // SAFETY: the caller gives room for a pointer, or null.
        let facts = unsafe { pointers::result(facts, "facts", NO_ATOM.text) }?;
        with(agent, |session| {
            let (model, state) = session.agent.present()?;
            let words: Vec<_> = model.facts(state).map(|(name, value)| format!("{name}={value}")).collect();
            *facts = session.state.atom(&gomax_core::Atom::Symbol(words.join(" "))).text;
            Ok(Status::GomaxOk)
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::c_api::model::gomax_model_parse;

    fn agent() -> *mut AgentHandle {
        let (mut model, mut agent) = (null_mut(), null_mut());
        // SAFETY: the text has ten bytes, and there is room for each handle.
        unsafe {
            gomax_model_parse(c"operator A".as_ptr().cast(), 10, &mut model);
            assert_eq!(gomax_agent_new(model, &mut agent), Status::GomaxOk);
        }
        agent
    }

    #[test]
    fn a_panic_is_an_error_that_stops_one_agent() {
        let (stopped, other) = (agent(), agent());
        assert_eq!(change(stopped, |_| panic!("a bug")), Status::GomaxErrorBug);
        assert_eq!(gomax_agent_reset(stopped), Status::GomaxErrorBug);
        assert_eq!(gomax_agent_reset(other), Status::GomaxOk);
        assert_eq!(gomax_agent_free(stopped), Status::GomaxOk);
    }

    #[test]
    fn an_agent_in_a_call_refuses_another_and_outlasts_being_freed() {
        let handle = agent();
        let outcome = change(handle, |agent| {
            assert_eq!(gomax_agent_reset(handle), Status::GomaxErrorBusy);
            assert_eq!(gomax_agent_free(handle), Status::GomaxOk);
            Ok(agent.reset()?)
        });
        assert_eq!((outcome, gomax_agent_reset(handle)), (Status::GomaxOk, Status::GomaxErrorHandle));
    }
}
