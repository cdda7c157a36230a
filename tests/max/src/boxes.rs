//! The few of Pd's own boxes that the tests' patches have around an object. A `[table]` is a `buffer~`.

use crate::{
    api::{buffers, objects},
    audio,
    message::{Atom, Message, words},
    patch, script,
    world::{Address, Buffer, world},
};

#[derive(Clone)]
pub enum Node {
    External(Address),
    Gone,
    Loadbang,
    Message(Vec<Message>),
    Receive(String),
    Send(String),
    Print(String),
    Route(Message),
    Select(Atom),
    Prepend(Message),
    Trim,
    Table(Address),
    Soundfiler,
    Block,
    /// A table's name, and the place in it while it runs.
    Recorder(String, Option<usize>),
    Player(String, Option<usize>),
    /// Passes messages on, after what the script has for another thread to do meanwhile.
    Meanwhile,
    Deferlow,
}

pub fn make(atoms: &[Atom]) -> Option<Node> {
    let text = words(atoms);
    Some(match &text.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["loadbang"] => Node::Loadbang,
        ["r", name] => Node::Receive(name.to_string()),
        ["s", name] => Node::Send(name.to_string()),
        ["print", name] => Node::Print(name.to_string()),
        ["route", ..] => Node::Route(atoms[1..].into()),
        ["select", _] => Node::Select(atoms[1].clone()),
        ["list", "prepend", ..] => Node::Prepend(atoms[2..].into()),
        ["list", "trim"] => Node::Trim,
        ["soundfiler"] => Node::Soundfiler,
        ["block~"] => Node::Block,
        ["tabwrite~", name] => Node::Recorder(name.to_string(), None),
        ["tabplay~", name] => Node::Player(name.to_string(), None),
        ["meanwhile"] => Node::Meanwhile,
        ["deferlow"] => Node::Deferlow,
        ["table", name, size @ ..] => {
            let mut world = world();
            let (address, sample_rate) = (world.new_address(), world.sample_rate);
            let samples = vec![0.0; size.first().map_or(100, |size| size.parse().unwrap())];
            world
                .buffers
                .insert(address, Buffer { name: name.to_string(), samples, channels: 1, sample_rate, claims: 0 });
            drop(world);
            buffers::announce(name, "globalsymbol_binding");
            Node::Table(address)
        }
        _ => return None,
    })
}

pub fn free(node: Node) {
    match node {
        Node::External(object) => objects::free(object),
        Node::Table(buffer) => {
            buffers::edit(buffer, |_| ());
            let name = world().buffers.remove(&buffer).unwrap().name;
            buffers::announce(&name, "globalsymbol_unbinding");
        }
        _ => {}
    }
}

pub fn bang_from(node: usize) {
    patch::send(node, 0, &[Atom::Symbol("bang".into())]);
}

/// Gives a message to every `[r]` and table of a name, the latest first.
pub fn send_to(name: &str, message: &[Atom]) {
    let is_named = |node: &Node| matches!(node, Node::Receive(own) if own == name);
    let nodes: Vec<_> =
        world().nodes.iter().enumerate().rev().filter(|(_, node)| is_named(node)).map(|pair| pair.0).collect();
    nodes.into_iter().for_each(|node| patch::send(node, 0, message));
    let table = world().buffer_named(name);
    table.into_iter().for_each(|table| edit_table(table, message));
}

pub fn receive(place: usize, inlet: usize, message: &[Atom]) {
    let (node, out) = (world().nodes[place].clone(), |outlet, message: &[Atom]| patch::send(place, outlet, message));
    let is_same = |one: &Atom, other: &Atom| one.word() == other.word();
    match node {
        Node::External(object) => patch::give(object, inlet, &message.into()),
        Node::Message(messages) => {
            let argument = |atom: &Atom| {
                atom.word().strip_prefix('$').map(|number| message[number.parse::<usize>().unwrap() - 1].clone())
            };
            messages.iter().for_each(|own| {
                out(0, &own.iter().map(|atom| argument(atom).unwrap_or(atom.clone())).collect::<Vec<_>>())
            });
        }
        Node::Send(name) => send_to(&name, message),
        Node::Print(name) => print(&name, message),
        Node::Route(keys) => match keys.iter().position(|key| is_same(key, &message[0])) {
            Some(outlet) if message.len() == 1 => out(outlet, &[Atom::Symbol("bang".into())]),
            Some(outlet) => out(outlet, &message[1..]),
            None => out(keys.len(), message),
        },
        Node::Select(key) if is_same(&key, &message[0]) => bang_from(place),
        Node::Select(_) => out(1, message),
        Node::Prepend(start) => out(0, &[&start, message].concat()),
        Node::Trim => out(0, message),
        Node::Meanwhile => {
            script::interrupt_output();
            out(0, message);
        }
        Node::Deferlow => {
            let mut world = world();
            world.serial += 1;
            let turn = world.serial;
            world.deferred.push((turn, place, message.into()));
        }
        Node::Soundfiler => audio::sound_file(&words(message)),
        Node::Block => audio::restart(Some(message[1].number().unwrap() as usize)),
        Node::Recorder(name, _) => world().nodes[place] = Node::Recorder(name, Some(0)),
        Node::Player(name, _) => world().nodes[place] = Node::Player(name, Some(0)),
        Node::Gone | Node::Loadbang | Node::Receive(_) | Node::Table(_) => {}
    }
}

fn print(name: &str, message: &[Atom]) {
    let prints_types = world().prints_types;
    let word = |atom: &Atom| match atom {
        Atom::Float(float) if prints_types && float.fract() == 0.0 => format!("{float}."),
        Atom::Long(long) if prints_types => long.to_string(),
        other => other.word(),
    };
    println!("{name}: {}", message.iter().map(word).collect::<Vec<_>>().join(" "));
}

fn edit_table(table: Address, message: &[Atom]) {
    let numbers: Vec<_> = message.iter().filter_map(Atom::number).collect();
    buffers::edit(table, |buffer| match message[0].word().as_str() {
        "const" => buffer.samples.fill(numbers[0] as f32),
        "resize" => buffer.samples.resize(numbers[0] as usize * buffer.channels, 0.0),
        "rename" => buffer.name = message[1].word(),
        "sr" => buffer.sample_rate = numbers[0],
        "channels" => buffer.channels = numbers[0] as usize,
        "print" => println!("{}: {:?}", buffer.name, buffer.samples),
        _ => buffer.samples[numbers[0] as usize..]
            .iter_mut()
            .zip(&numbers[1..])
            .for_each(|(sample, &number)| *sample = number as f32),
    });
    let name = world().buffer(table).name.clone();
    buffers::announce(&name, "buffer_modified");
}
