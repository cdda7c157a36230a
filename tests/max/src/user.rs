//! What a user does to a box with the mouse and the keys.

use crate::{
    boxes::Node,
    message::{Atom, string},
    patch::VIEW,
    thread::{Phase, in_phase},
    world::{Address, world},
};

#[repr(C)]
struct Point(f64, f64);

pub fn object(node: usize) -> Address {
    let Node::External(object) = world().nodes[node] else { panic!("box {node} is not an external") };
    object
}

pub fn act(gesture: &str, node: usize, arguments: &[Atom]) {
    let object = object(node);
    let method = world().method(object, gesture).unwrap_or_else(|| misuse!("there is no method {gesture}"));
    let number = |place: usize| arguments.get(place).and_then(Atom::number).unwrap_or(0.0);
    // SAFETY: each has the signature that the documentation gives for its name.
    unsafe {
        match gesture {
            "dblclick" => call!(method, fn(Address), object),
            "focuslost" => call!(method, fn(Address, Address), object, VIEW),
            "assist" => assist(object, method),
            "paint" => {
                let (size, redraws) =
                    world().object(object).jbox.as_ref().map(|jbox| (jbox.size, jbox.redraws)).unwrap();
                println!("paint: {} by {}, redrawn {redraws} times", size.0, size.1);
                in_phase(Phase::Painting, || call!(method, fn(Address, Address), object, VIEW));
            }
            "key" => {
                require!(world().object(object).jbox.as_ref().unwrap().takes_focus, "keys need JBOX_HILITE");
                call!(
                    method,
                    fn(Address, Address, i64, i64, i64) -> i64,
                    object,
                    VIEW,
                    number(0) as i64,
                    0,
                    number(1) as i64
                );
            }
            _ => call!(
                method,
                fn(Address, Address, Point, i64),
                object,
                VIEW,
                Point(number(0), number(1)),
                number(2) as i64
            ),
        }
    }
}

fn assist(object: Address, method: Address) {
    let (inlets, outlets) = {
        let mut world = world();
        let object = world.object(object);
        (object.signal_inlets.unwrap_or(1).max(1) + object.proxies.len(), object.outlets.len())
    };
    for (side, name, count) in [(1, "inlet", inlets), (2, "outlet", outlets)] {
        for place in 0..count as i64 {
            let mut room = [1; 600];
            // SAFETY: that is the signature of an `assist` method, which may write 500 bytes.
            let line = unsafe {
                call!(
                    method,
                    fn(Address, Address, i64, i64, *mut libc::c_char),
                    object,
                    0,
                    side,
                    place,
                    room.as_mut_ptr()
                );
                require!(room[..500].contains(&0) && room[500..] == [1; 100], "the assistance does not fit");
                string(room.as_ptr())
            };
            println!("{name} {}: {line}", place + 1);
        }
    }
}
