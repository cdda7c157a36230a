//! The settings that shape a plan into a phrase.

use std::ffi::{c_char, c_int};

use gomax_core::{Agent, Atom};

use super::{
    agent::{AgentHandle, change, with},
    pointers,
    status::{Failure, Status, guard},
};

fn refuse_unless(is_allowed: bool, cause: &str) -> Result<(), Failure> {
    if is_allowed { Ok(()) } else { Err(Failure::new(Status::GomaxErrorArgument, cause)) }
}

/// Lets only plans of `fewest` to `most` steps count, up to 100,000. If both are 0, the default, any length does.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_set_steps(agent: *mut AgentHandle, fewest: u32, most: u32) -> Status {
    change(agent, |agent| {
        agent.set_steps(fewest, most).map_err(|error| Failure::new(Status::GomaxErrorArgument, error.to_string()))
    })
}

/// Asks that conditions, such as "key=67", hold after this step of the next goal's plan. The first step is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_agent_add_via(agent: *mut AgentHandle, step: u32, conditions: *const c_char) -> Status {
    // SAFETY: the caller gives a string, or null.
    change(agent, |agent| Ok(agent.add_via(step, &unsafe { pointers::words(conditions, "conditions") }?)?))
}

/// Forgets what `gomax_agent_add_via` has asked. A goal does so too.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_clear_vias(agent: *mut AgentHandle) -> Status {
    change(agent, |agent| {
        agent.clear_vias();
        Ok(())
    })
}

/// Above 0, plans are drawn from all that count: one that costs `variety` more than another is half as likely.
/// 0, the default, is no draw.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_set_variety(agent: *mut AgentHandle, variety: f64) -> Status {
    change(agent, |agent| {
        refuse_unless(variety >= 0.0, "the variety must be 0 or more").map(|()| agent.set_variety(variety))
    })
}

/// Adds an example, such as "60 62 64 62", of how the variable `name` likes to move in a draw.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_agent_add_style(
    agent: *mut AgentHandle,
    name: *const c_char,
    values: *const c_char,
) -> Status {
    change(agent, |agent| {
        // SAFETY: the caller gives two strings, or nulls.
        let (name, values) = unsafe { (pointers::text(name, "name")?, pointers::text(values, "values")?) };
        Ok(agent.add_style(name, &values.split_whitespace().map(Atom::from_word).collect::<Vec<_>>())?)
    })
}

/// Forgets the examples of the variable `name`, or all of them if that is "".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_agent_forget_style(agent: *mut AgentHandle, name: *const c_char) -> Status {
    change(agent, |agent| {
        // SAFETY: the caller gives a string, or null.
        let name = unsafe { pointers::text(name, "name") }?;
        Ok(agent.forget_style(Some(name).filter(|name| !name.is_empty()))?)
    })
}

/// Sets how many values back a style looks: 1, 2 (the default) or 3.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_set_order(agent: *mut AgentHandle, order: u32) -> Status {
    let is_allowed = Agent::ORDER_RANGE.contains(&(order as usize));
    change(agent, |agent| {
        refuse_unless(is_allowed, "the order must be 1, 2 or 3").map(|()| agent.set_order(order as usize))
    })
}

/// Unless `blends` is 0, each plan's steps are reordered so that controls move together.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_set_blend(agent: *mut AgentHandle, blends: c_int) -> Status {
    change(agent, |agent| {
        agent.set_blend(blends != 0);
        Ok(())
    })
}

/// Sets the time from a plan's first step to its last, for `gomax_agent_time`. The default is 0.
#[unsafe(no_mangle)]
pub extern "C" fn gomax_agent_set_over(agent: *mut AgentHandle, milliseconds: f64) -> Status {
    guard(|| {
        with(agent, |session| {
            refuse_unless((0.0..f64::INFINITY).contains(&milliseconds), "the time must be a number of ms, 0 or more")?;
            session.duration = milliseconds;
            Ok(Status::GomaxOk)
        })
    })
}

/// Gives the time, in ms after the plan's first step, at which the message that `gomax_agent_next` last gave is due.
/// The library has no clock, so it is for the caller to wait until then.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gomax_agent_time(agent: *mut AgentHandle, milliseconds: *mut f64) -> Status {
    guard(|| {
        // SAFETY: the caller gives room for a double, or null.
        let time = unsafe { pointers::result(milliseconds, "milliseconds", 0.0) }?;
        with(agent, |session| {
            let idle = || Failure::new(Status::GomaxErrorIdle, "the agent has no plan; give it a goal first");
            let (begun, steps) = session.agent.progress().ok_or_else(idle)?;
            *time = gomax_objects::time_of_step(begun.saturating_sub(1), steps, session.duration);
            Ok(Status::GomaxOk)
        })
    })
}
