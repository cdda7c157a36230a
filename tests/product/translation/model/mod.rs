//! A model of Max for messages, written from its reference pages. The library's objects in it are the real ones.
//!
//! It is strict: what Max would complain of, and what its manual leaves open, is a fault. It makes no sound, and notes
//! what each signal object is told.

mod controls;
mod formula;
mod lists;
mod load;
mod numbers;
mod ours;
mod stores;
mod text;

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    path::PathBuf,
};

use gomax_objects::{Atom, DynInstance};
use gomax_patches::Package;
use serde_json::Value;
pub use stores::SAMPLES_IN_A_FILE;
pub use text::atoms;
use text::{bang, is_bang, shown};

/// So low that a patch which works out a sound sample by sample is soon done.
pub const SAMPLE_RATE: f64 = 2000.0;

/// A bang is the word `bang`.
pub type Message = Vec<Atom>;

/// What an object does with a message, unless it does not understand it.
type Understood = Option<()>;

/// One box of one instance of a patcher.
pub struct Node {
    pub class: String,
    pub arguments: Message,
    /// As in the file, and as messages have changed them.
    pub attributes: RefCell<Value>,
    /// The box that holds it.
    pub parent: Option<usize>,
    /// For each outlet, the boxes and inlets that it sends to, in turn.
    cords: Vec<Vec<(usize, usize)>>,
    /// The inlet boxes of the patcher that it holds, from left to right. An outlet box has its place as its argument.
    inlets: Vec<usize>,
    /// What it remembers, mostly one thing for each inlet.
    kept: RefCell<HashMap<usize, Message>>,
}

/// An open patch.
#[derive(Default)]
pub struct Max {
    pub nodes: Vec<Node>,
    pub console: RefCell<Vec<String>>,
    pub faults: RefCell<Vec<String>>,
    /// Max promises no order among the receivers of a name, nor among the loadbangs of a patcher.
    is_backwards: bool,
    /// By their names.
    files: HashMap<String, Vec<u8>>,
    media: PathBuf,
    receivers: HashMap<String, Vec<usize>>,
    ours: RefCell<HashMap<usize, std::rc::Rc<dyn DynInstance>>>,
    stores: stores::Stores,
    now: Cell<f64>,
    /// When, for which box, and what; in order.
    due: RefCell<Vec<(f64, usize, Message)>>,
}

/// A box at work.
#[derive(Clone, Copy)]
struct At<'a> {
    max: &'a Max,
    id: usize,
    node: &'a Node,
}

impl Max {
    /// The files that the library's objects read are in the folder `media`.
    pub fn open(package: &Package, file: &str, media: PathBuf, is_backwards: bool) -> Self {
        let by_name =
            |(path, contents): (&String, &Vec<u8>)| (path.rsplit('/').next().unwrap().into(), contents.clone());
        let mut max = Self { files: package.0.iter().map(by_name).collect(), media, is_backwards, ..Self::default() };
        let starters = max.load_file(file, &[], None);
        max.check_names();
        (0..max.nodes.len()).for_each(|id| max.at(id).create());
        starters.into_iter().for_each(|id| max.at(id).take(0, &bang()));
        max
    }

    fn at(&self, id: usize) -> At<'_> {
        At { max: self, id, node: &self.nodes[id] }
    }

    /// Gives a message to the receivers of a name. Returns whether there are any.
    pub fn send(&self, name: &str, message: &[Atom]) -> bool {
        let receivers = self.receivers.get(name);
        receivers.into_iter().flatten().for_each(|&id| self.at(id).out(0, message));
        receivers.is_some()
    }

    /// Tells the library's objects that the host ends, the latest first.
    pub fn quit(&self) {
        let mut ours: Vec<_> = self.ours.borrow().iter().map(|(&id, instance)| (id, instance.clone())).collect();
        ours.sort_by_key(|&(id, _)| std::cmp::Reverse(id));
        for (id, instance) in ours {
            instance.leave(&self.at(id));
        }
    }

    pub fn wait(&self, ms: f64) {
        let end = self.now.get() + ms;
        while self.due.borrow().first().is_some_and(|next| next.0 <= end) {
            let (time, id, message) = self.due.borrow_mut().remove(0);
            self.now.set(time);
            self.at(id).ring(&message);
        }
        self.now.set(end);
    }
}

impl At<'_> {
    fn take(self, inlet: usize, message: &[Atom]) {
        let handlers =
            [Self::wiring, Self::our_object, Self::control, Self::number, Self::list, Self::store, Self::clock];
        let understood = handlers.iter().find_map(|handler| handler(self, inlet, message));
        if understood.flatten().is_none() {
            self.fault(&format!("does not understand {} at inlet {inlet}", shown(message)));
        }
    }

    fn out(self, outlet: usize, message: &[Atom]) {
        self.node.cords[outlet].iter().for_each(|&(to, inlet)| self.max.at(to).take(inlet, message));
    }

    fn fault(self, what: &str) {
        let holder = self.node.parent.map(|id| &self.max.nodes[id]);
        let [name, holder] =
            [Some(self.node), holder].map(|it| it.map(|it| format!("{} {}", it.class, shown(&it.arguments))));
        self.max.faults.borrow_mut().push(format!("[{}] in [{}] {what}", name.unwrap(), holder.unwrap_or_default()));
    }

    fn argument(self, place: usize) -> Option<Atom> {
        self.node.arguments.iter().take_while(|word| !word.to_string().starts_with('@')).nth(place).cloned()
    }

    fn name(self) -> String {
        self.argument(0).map(|name| name.to_string()).unwrap_or_default()
    }

    fn kept(self, place: usize) -> Option<Message> {
        self.node.kept.borrow().get(&place).cloned()
    }

    fn keep(self, place: usize, message: &[Atom]) {
        self.node.kept.borrow_mut().insert(place, message.into());
    }

    fn schedule(self, time: f64, message: &[Atom]) {
        let mut due = self.max.due.borrow_mut();
        let place = due.partition_point(|other| other.0 <= time);
        due.insert(place, (time, self.id, message.into()));
    }

    fn cancel(self) {
        self.max.due.borrow_mut().retain(|(_, id, _)| *id != self.id);
    }

    /// Objects that only pass messages on. Like each handler, it returns nothing if the box is of another class.
    fn wiring(self, inlet: usize, message: &[Atom]) -> Option<Understood> {
        let first = message.first()?.to_string();
        match self.node.class.as_str() {
            "outlet" => {
                self.node.parent.into_iter().for_each(|id| self.max.at(id).out(self.name().parse().unwrap(), message))
            }
            "loadbang" => self.out(0, &bang()),
            "loadmess" => self.out(0, &self.node.arguments),
            "s" => _ = self.max.send(&self.name(), message),
            "forward" if first == "send" => self.keep(0, &message[1..]),
            "forward" => _ = self.max.send(&shown(&self.kept(0).unwrap_or_default()), message),
            "print" => self.max.console.borrow_mut().push(format!("{}: {}", self.name(), shown(message))),
            "pcontrol" if first == "loadunique" && self.max.files.contains_key(&shown(&message[1..])) => {
                self.max.console.borrow_mut().push(format!("opened: {}", shown(&message[1..])));
            }
            "opendialog" | "savedialog" => return Some(is_bang(message).then_some(())),
            _ => self.max.at(*self.node.inlets.get(inlet)?).out(0, message),
        }
        Some(Some(()))
    }
}
