//! Clocks and queue elements.

use super::export;
use crate::{
    script,
    thread::{not_in_perform, only_on_main},
    world::{Address, Thing, world},
};

fn set_clock(clock: Address, delay: Option<f64>) {
    let mut world = world();
    world.serial += 1;
    let time = delay.map(|delay| (world.now + delay, world.serial as u64));
    match world.thing(clock) {
        Thing::Clock { due, .. } => *due = time,
        other => misuse!("{other:?} is not a clock"),
    }
}

export! {
    fn clock_new(object: Address, method: Address) -> Address {
        only_on_main("clock_new");
        world().add(object, Thing::Clock { method, due: None })
    }

    fn clock_fdelay(clock: Address, delay: f64) {
        require!((0.0..f64::INFINITY).contains(&delay), "a clock's delay is {delay}");
        set_clock(clock, Some(delay));
    }

    fn clock_unset(clock: Address) {
        set_clock(clock, None);
    }

    fn gettime_forobject(object: Address) -> f64 {
        script::interrupt_handler();
        let mut world = world();
        world.object(object);
        world.now
    }

    fn qelem_new(object: Address, method: Address) -> Address {
        only_on_main("qelem_new");
        world().add(object, Thing::Qelem { method, turn: None })
    }

    fn qelem_set(qelem: Address) {
        not_in_perform("qelem_set");
        let mut world = world();
        world.serial += 1;
        let last = world.serial;
        match world.thing(qelem) {
            Thing::Qelem { turn, .. } => _ = turn.get_or_insert(last),
            other => misuse!("{other:?} is not a qelem"),
        }
    }

    fn qelem_free(qelem: Address) {
        only_on_main("qelem_free");
        require!(matches!(world().things.remove(&qelem), Some((_, Thing::Qelem { .. }))), "that is not a qelem");
    }
}
