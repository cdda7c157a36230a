//! Logical time, as with Max's scheduler in the audio interrupt, and the main thread's queue.

use crate::{
    audio, patch, script,
    thread::{ROLE, Role, in_role},
    world::{Address, Thing, world},
};

fn run(role: Role, owner: Address, method: Address) {
    // SAFETY: that is the signature of a clock's or a qelem's function.
    in_role(role, || unsafe { call!(method, fn(Address), owner) });
}

/// Runs the main thread's queue, first come first served, until it is empty.
pub fn serve_main_thread() {
    loop {
        let mut world = world();
        let first_message = world.deferred.first().map(|&(turn, ..)| turn);
        let set = world.things.values_mut().filter_map(|(owner, thing)| match thing {
            Thing::Qelem { method, turn } => Some(((*turn)?, turn, *owner, *method)),
            _ => None,
        });
        match set.min_by_key(|qelem| qelem.0).filter(|qelem| first_message.is_none_or(|turn| qelem.0 < turn)) {
            Some((_, turn, owner, method)) => {
                *turn = None;
                drop(world);
                run(Role::Main, owner, method);
            }
            None if first_message.is_some() => {
                let (_, node, message) = world.deferred.remove(0);
                drop(world);
                let_time_pass_on_its_own_thread();
                in_role(Role::Main, || patch::send(node, 0, &message));
            }
            None => return,
        }
    }
}

/// How many of an object's queue elements are set.
pub fn requests_of(object: Address) -> usize {
    let is_set = |thing: &Thing| matches!(thing, Thing::Qelem { turn: Some(_), .. });
    world().things.values().filter(|(owner, thing)| *owner == object && is_set(thing)).count()
}

/// Follows each box that is made, and each message that an object gets, while the main thread loads a patcher.
pub fn let_loading_take_time() {
    if ROLE.get() == Role::Main && world().is_loading {
        let_time_pass_on_its_own_thread();
    }
}

fn let_time_pass_on_its_own_thread() {
    let Some(step) = world().loading_step else { return };
    let end = world().now + step;
    std::thread::spawn(move || while run_clock(end, false) {}).join().unwrap();
    world().now = end;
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
            script::serve_unless_held();
        }
        // Blocks that fell within a slow loading come late.
        let now = world().now;
        world().now = end.min(tick_end).max(now);
        if end < tick_end {
            return;
        }
        world().ticks += 1;
        audio::tick();
    }
}
