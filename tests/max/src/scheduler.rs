//! Logical time, as with Max's scheduler in the audio interrupt, and the main thread's queue.

use crate::{
    audio,
    thread::{Role, in_role},
    world::{Address, Thing, world},
};

fn run(role: Role, owner: Address, method: Address) {
    // SAFETY: that is the signature of a clock's or a qelem's function.
    in_role(role, || unsafe { call!(method, fn(Address), owner) });
}

/// Runs the queue elements that are set.
pub fn serve_main_thread() {
    let next = || {
        world().things.values_mut().find_map(|(owner, thing)| match thing {
            Thing::Qelem { method, is_set } => std::mem::take(is_set).then_some((*owner, *method)),
            _ => None,
        })
    };
    std::iter::from_fn(next).for_each(|(owner, method)| run(Role::Main, owner, method));
}

/// Runs the earliest clock if it is due before `end`, or at it if `includes_end`. Returns whether there was one.
pub fn run_clock(end: f64, includes_end: bool) -> bool {
    let mut world = world();
    let clocks = world.things.values_mut().filter_map(|(owner, thing)| match thing {
        Thing::Clock { method, due } => {
            Some((due.filter(|&(time, _)| time < end || includes_end && time == end)?, due, *owner, *method))
        }
        _ => None,
    });
    let Some(((time, _), due, owner, method)) = clocks.min_by(|one, other| one.0.partial_cmp(&other.0).unwrap()) else {
        return false;
    };
    *due = None;
    world.now = world.now.max(time);
    drop(world);
    run(Role::Timer, owner, method);
    true
}

/// Lets `delay` ms pass. Each block comes after the clocks that fall in it.
pub fn wait(delay: f64) {
    let end = world().now + delay;
    loop {
        let tick_end = {
            let world = world();
            (world.ticks + 1) as f64 * world.block_size as f64 * 1000.0 / world.sample_rate
        };
        while run_clock(end.min(tick_end), false) {
            serve_main_thread();
        }
        world().now = end.min(tick_end);
        if end < tick_end {
            return;
        }
        world().ticks += 1;
        audio::tick();
    }
}
