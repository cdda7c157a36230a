//! A patch: messages along its cords, and the freeing of its objects.

use std::cell::Cell;

use crate::{
    api::{attributes, objects},
    boxes::{self, Node},
    message::{Atom, CAtom, Message, symbol},
    scheduler,
    thread::{Phase, in_phase},
    world::{Address, PATCHER, world},
};

pub const VIEW: Address = 0x70;

thread_local! {
    /// The number of the proxy that the present message came through.
    pub static INLET: Cell<i64> = const { Cell::new(0) };
}

/// Cuts a box's cords, and then frees it.
pub fn delete(node: usize) {
    world().cords.retain(|&[from, _, to, _]| from != node && to != node);
    let gone = std::mem::replace(&mut world().nodes[node], Node::Gone);
    boxes::free(gone);
}

pub fn close() {
    let attached: Vec<_> =
        world().objects.iter().filter(|(_, object)| object.hears_patcher).map(|(&address, _)| address).collect();
    attached.into_iter().for_each(|object| objects::notify(object, "", "willfree", PATCHER));
    let count = world().nodes.len();
    (0..count).for_each(delete);
}

/// Max promises only to run its quit tasks.
pub fn quit() -> ! {
    let tasks = world().quit_tasks.clone();
    for (method, argument) in tasks {
        // SAFETY: that is the signature of a quit task.
        unsafe { call!(method, fn(Address), argument) };
    }
    std::process::exit(0)
}

pub fn send(node: usize, outlet: usize, message: &[Atom]) {
    let cords: Vec<_> = world().cords.iter().filter(|cord| cord[..2] == [node, outlet]).copied().collect();
    cords.into_iter().for_each(|[_, _, to, inlet]| boxes::receive(to, inlet, message));
}

/// Calls the method that Max would choose for a message.
pub fn give(object: Address, inlet: usize, message: &Message) {
    let (selector, arguments) = match &message[..] {
        [Atom::Symbol(selector), arguments @ ..] => (selector.as_str(), arguments),
        [Atom::Long(_)] => ("int", &message[..]),
        [Atom::Float(_)] => ("float", &message[..]),
        list => ("list", list),
    };
    if in_phase(Phase::Idle, || attributes::set(object, selector, arguments)) {
        return;
    }
    let (own, anything, number) = {
        let mut world = world();
        let made = world.object(object);
        let side = inlet.checked_sub(made.signal_inlets.unwrap_or(1).max(1));
        let number = side.map_or(inlet as i64, |side| made.proxies[side]);
        (world.method(object, selector), world.method(object, "anything").unwrap(), number)
    };
    let (atoms, before) = (arguments.iter().map(Atom::to_c).collect::<Vec<_>>(), INLET.replace(number));
    let number = arguments.first().and_then(Atom::number).unwrap_or(0.0);
    // SAFETY: each has the signature that `class_addmethod` has checked it to be declared with.
    in_phase(Phase::Idle, || unsafe {
        let gimme = |method, selector| {
            call!(method, fn(Address, Address, i64, *const CAtom), object, selector, atoms.len() as i64, atoms.as_ptr())
        };
        match (selector, own, arguments) {
            ("bang", Some(method), _) => call!(method, fn(Address), object),
            ("int", Some(method), &[Atom::Long(long)]) => call!(method, fn(Address, i64), object, long),
            ("float", Some(method), _) => call!(method, fn(Address, f64), object, number),
            ("list", Some(method), _) => gimme(method, 0),
            _ => gimme(anything, symbol(selector)),
        }
    });
    INLET.set(before);
    scheduler::let_loading_take_time();
}
