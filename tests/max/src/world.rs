//! All that the stand-in has handed out. Its lock is never held while the wrapper runs.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::PathBuf,
    sync::{LazyLock, Mutex, MutexGuard},
};

use crate::{
    api::{
        dictionaries::{Dictionary, Entries},
        editors::Editor,
    },
    boxes::Node,
    message::Message,
};

/// The address of an object, a class or a method, or a made-up one that the wrapper must not look behind.
pub type Address = usize;

/// The patcher of every object is a subpatcher, which has no file, of the one that has.
pub const PATCHER: Address = 0x10;
pub const TOP_PATCHER: Address = 0x20;
/// An object's box is so far from its own address.
pub const BOX: Address = 1 << 59;

#[derive(Clone, Default)]
pub struct Class {
    pub name: String,
    pub new: Address,
    pub free: Address,
    pub size: usize,
    pub methods: BTreeMap<String, Address>,
    pub attributes: BTreeMap<String, Attribute>,
    pub is_registered: bool,
    pub has_dsp: bool,
    pub is_jbox: bool,
}

#[derive(Clone)]
pub struct Attribute {
    pub name: String,
    /// Where it lies in its object.
    pub offset: usize,
    pub storage: Storage,
    pub is_saved: bool,
}

#[derive(Clone, Copy)]
pub enum Storage {
    Char { setter: Address },
    Atoms { room: usize, count_offset: usize },
}

#[derive(Default)]
pub struct Object {
    pub class: Address,
    /// Its number in the patch.
    pub node: usize,
    /// Each with whether it is for a signal. A new one goes to the left of the others.
    pub outlets: Vec<(Address, bool)>,
    /// The numbers of its proxies, likewise.
    pub proxies: Vec<i64>,
    /// From `dsp_setup` to `dsp_free`.
    pub signal_inlets: Option<usize>,
    pub perform: Option<(Address, Address)>,
    /// From `jbox_new` to `jbox_free`.
    pub jbox: Option<Jbox>,
    pub hears_patcher: bool,
}

#[derive(Default)]
pub struct Jbox {
    pub is_ready: bool,
    pub takes_focus: bool,
    pub size: (f64, f64),
    pub redraws: usize,
}

/// What an object must free.
#[derive(Debug)]
pub enum Thing {
    Clock {
        method: Address,
        due: Option<(f64, u64)>,
    },
    /// While it is set, with its turn in the queue.
    Qelem {
        method: Address,
        turn: Option<usize>,
    },
    Editor(Editor),
    Proxy,
    BufferReference {
        name: String,
        buffer: Address,
    },
}

pub struct Buffer {
    pub name: String,
    pub samples: Vec<f32>,
    pub channels: usize,
    pub sample_rate: f64,
    pub claims: usize,
}

#[derive(Default)]
pub struct World {
    pub patch_file: PathBuf,
    pub is_dirty: bool,
    pub is_loading: bool,
    /// The ms that each step of loading takes.
    pub loading_step: Option<f64>,
    /// The folder that the wrapper has been installed in.
    pub package: PathBuf,
    pub search_path: Vec<PathBuf>,
    /// Max knows a folder by its place here.
    pub folders: Vec<PathBuf>,
    pub prints_types: bool,
    pub sample_rate: f64,
    pub block_size: usize,
    pub is_audio_on: bool,
    pub now: f64,
    pub ticks: u64,
    pub serial: usize,
    pub classes: BTreeMap<Address, Class>,
    pub loose_attributes: BTreeMap<Address, Attribute>,
    pub dictionaries: BTreeMap<Address, Dictionary>,
    /// What the wrapper must give to `sysmem_freeptr`.
    pub lent_texts: BTreeSet<Address>,
    /// Each function with its argument.
    pub quit_tasks: Vec<(Address, Address)>,
    pub objects: BTreeMap<Address, Object>,
    /// Each with its owner.
    pub things: BTreeMap<Address, (Address, Thing)>,
    pub buffers: BTreeMap<Address, Buffer>,
    pub nodes: Vec<Node>,
    /// The class, text and place of each.
    pub boxes: BTreeMap<usize, Entries>,
    pub newest_node: usize,
    /// What waits in the main thread's queue for each `[deferlow]`, with its turn.
    pub deferred: Vec<(usize, usize, Message)>,
    /// From a box and its outlet to a box and its inlet.
    pub cords: Vec<[usize; 4]>,
}

pub fn world() -> MutexGuard<'static, World> {
    static WORLD: LazyLock<Mutex<World>> = LazyLock::new(Mutex::default);
    WORLD.lock().unwrap()
}

impl World {
    /// One that has never been used, and that faults if it is read.
    pub fn new_address(&mut self) -> Address {
        self.serial += 1;
        (1 << 60) + 16 * self.serial
    }

    pub fn add(&mut self, owner: Address, thing: Thing) -> Address {
        self.object(owner);
        let address = self.new_address();
        self.things.insert(address, (owner, thing));
        address
    }

    pub fn thing(&mut self, address: Address) -> &mut Thing {
        &mut self.things.get_mut(&address).unwrap_or_else(|| misuse!("{address:#x} does not exist, or was freed")).1
    }

    pub fn object(&mut self, address: Address) -> &mut Object {
        self.objects.get_mut(&address).unwrap_or_else(|| misuse!("{address:#x} is not an object, or was freed"))
    }

    pub fn class(&mut self, address: Address) -> &mut Class {
        self.classes.get_mut(&address).unwrap_or_else(|| misuse!("{address:#x} is not a class"))
    }

    pub fn class_of(&mut self, object: Address) -> &mut Class {
        let class = self.object(object).class;
        self.class(class)
    }

    pub fn method(&mut self, object: Address, name: &str) -> Option<Address> {
        self.class_of(object).methods.get(name).copied()
    }

    pub fn buffer(&mut self, address: Address) -> &mut Buffer {
        self.buffers.get_mut(&address).unwrap_or_else(|| misuse!("{address:#x} is not a buffer~, or was freed"))
    }

    pub fn buffer_named(&self, name: &str) -> Option<Address> {
        self.buffers.iter().find(|(_, buffer)| buffer.name == name).map(|(&address, _)| address)
    }

    pub fn check_nothing_is_left(&self) {
        require!(self.objects.is_empty() && self.things.is_empty(), "these were never freed: {:?}", self.things);
        require!(self.dictionaries.is_empty() && self.lent_texts.is_empty(), "a dictionary or a text was never freed");
    }
}
