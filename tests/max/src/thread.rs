//! Which of Max's threads is running, and what Max has called on it.

use std::cell::Cell;

/// A script is played in step, with one real thread taking each role in turn, until it asks for more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Main,
    Timer,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phase {
    Idle,
    Loading,
    Creating,
    BuildingChain,
    Performing,
    Painting,
    Saving,
}

thread_local! {
    pub static ROLE: Cell<Role> = const { Cell::new(Role::Main) };
    pub static PHASE: Cell<Phase> = const { Cell::new(Phase::Idle) };
    pub static CLAIMED_BUFFERS: Cell<usize> = const { Cell::new(0) };
}

pub fn in_role<T>(role: Role, run: impl FnOnce() -> T) -> T {
    let before = ROLE.replace(role);
    let result = in_phase(Phase::Idle, run);
    ROLE.set(before);
    result
}

pub fn in_phase<T>(phase: Phase, run: impl FnOnce() -> T) -> T {
    let before = PHASE.replace(phase);
    let result = run();
    PHASE.set(before);
    require!(CLAIMED_BUFFERS.get() == 0, "a buffer~ is still locked");
    result
}

pub fn only_in(phase: Phase, function: &str) {
    require!(PHASE.get() == phase, "{function} was called while {:?}", PHASE.get());
}

pub fn not_in_perform(function: &str) {
    require!(PHASE.get() != Phase::Performing, "{function} was called in a perform routine");
}

pub fn only_on_main(function: &str) {
    not_in_perform(function);
    require!(ROLE.get() == Role::Main, "{function} was called on the scheduler's thread");
}
