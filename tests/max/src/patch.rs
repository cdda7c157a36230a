//! A patch: making and freeing its objects, and messages along its cords.

use std::cell::Cell;

use crate::{
    api::objects,
    boxes::{self, Node},
    message::{Atom, CAtom, Message, parse, symbol},
    scheduler,
    thread::{Phase, in_phase},
    world::{Address, PATCHER, world},
};

pub const DICTIONARY: Address = 0x60;
pub const VIEW: Address = 0x70;

thread_local! {
    /// The number of the proxy that the present message came through.
    pub static INLET: Cell<i64> = const { Cell::new(0) };
}

/// Reads the records of a Pd file that has no subpatch.
pub fn open(file: &str) {
    for record in file.lines().filter_map(|line| line.strip_prefix("#X ")?.strip_suffix(';')) {
        let (kind, rest) = record.split_once(' ').unwrap();
        let text = || rest.splitn(3, ' ').nth(2).unwrap().replace("\\,", ",").replace("\\$", "$");
        let node = match kind {
            "msg" => Node::Message(parse(&text())),
            "obj" => {
                let atoms = parse(&text()).remove(0);
                boxes::make(&atoms).unwrap_or_else(|| create(&atoms[0].word(), &atoms[1..]))
            }
            _ => {
                let ends: Vec<_> = rest.split(' ').map(|number| number.parse().unwrap()).collect();
                world().cords.push(ends.try_into().unwrap());
                continue;
            }
        };
        world().nodes.push(node);
    }
    let count = world().nodes.len();
    (0..count).filter(|&node| matches!(world().nodes[node], Node::Loadbang)).for_each(boxes::bang_from);
    scheduler::serve_main_thread();
}

fn create(name: &str, arguments: &[Atom]) -> Node {
    let class = world().classes.values().find(|class| class.name == name).cloned();
    let class = class.unwrap_or_else(|| panic!("the stand-in has no box {name}"));
    let (atoms, dictionary) = (arguments.iter().map(Atom::to_c).collect::<Vec<_>>(), [4, DICTIONARY]);
    let (count, atoms) = match class.is_jbox {
        true => {
            world().dictionaries.insert(DICTIONARY, arguments.into());
            (1, dictionary.as_ptr().cast())
        }
        false => (atoms.len() as i64, atoms.as_ptr()),
    };
    // SAFETY: that is the signature of a new method with `A_GIMME`.
    let object = in_phase(Phase::Creating, || unsafe {
        call!(class.new, fn(Address, i64, *const CAtom) -> Address, symbol(name), count, atoms)
    });
    if object == 0 {
        println!("error: {name}: couldn't create");
        return Node::Gone;
    }
    let mut world = world();
    let made = world.object(object);
    require!(made.signal_inlets.is_some() == class.has_dsp, "{name} did not call dsp_setup");
    require!(made.jbox.as_ref().is_some_and(|jbox| jbox.is_ready) == class.is_jbox, "{name} did not call jbox_ready");
    Node::External(object)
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
}
