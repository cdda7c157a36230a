//! `[ensemble~]`: a world of agents as an object.

mod commands;
pub(crate) mod edits;
mod load;
mod network;
mod reports;
mod sounds;
mod table;

use commands::Previews;
pub(crate) use commands::named_place;
use edits::{Edits, Request};
use gomax_dsp::{Instructions, limits::USUAL_SAMPLE_RATE};
use gomax_ensemble::{Settings, VERBS, World};
pub use load::{WorldError, read_world};
use network::Network;
pub use reports::warning;
use sounds::Folders;
pub use sounds::sound_files;

use crate::{
    Atom, Block, Event, MAX_SIGNALS, Message, Object, Outlet, SignalCounts, Signals,
    atoms::{numbers, refusal, symbol},
    document::{self, Document},
    fresh_seed, job,
    link::{Note, Sender},
    reference::Section,
    words,
};

type Reply<'a> = crate::Reply<'a, Ensemble>;

const NEWS: usize = 0;
/// The seconds over which a world fades out when another is read.
const HANDOVER: f64 = 0.02;
/// The ms between two looks at what has come from the network.
const POLL_MS: f64 = 2.0;

/// Runs one world within the host's sound.
pub struct Ensemble {
    world: World,
    /// The world before the last `read`, with its gain, until it has faded out.
    outgoing: Option<(World, f32)>,
    /// What each new world is made with.
    settings: Settings,
    is_seeded: bool,
    has_levels: bool,
    instructions: Instructions,
    folders: Folders,
    /// Whether its folder is that of a file, and not the patch's.
    has_file: bool,
    /// Sounds that are still to be loaded.
    orders: Vec<sounds::Order>,
    /// Those that a worker has, or soon will.
    pending_orders: Vec<sounds::Order>,
    edits: Edits,
    previews: Previews,
    network: Network,
}

impl Object for Ensemble {
    const NAME: &'static str = "ensemble~";
    const PURPOSE: &'static str = "a world of agents that move and hear one another";
    const ARGUMENTS: &'static [(&'static str, &'static str)] = &[
        ("INS", "how many signal inlets, up to 64 (default 2)"),
        ("OUTS", "how many signal outlets, up to 64 (default 2)"),
        ("FILE", "a world to read"),
    ];
    const SIGNALS: Signals = Signals {
        inlets: &["inlet N is a mapping's system:capture_N"],
        outlets: &["outlet N is a mapping's system:playback_N"],
    };
    const SIGNAL_COUNTS: Option<SignalCounts<Self>> = Some(|it| (it.settings.inputs, it.settings.outputs));
    const OUTLETS: &'static [Outlet] = table::OUTLETS;
    const MESSAGES: &'static [Message<Self>] = table::MESSAGES;
    const DOCUMENT: Option<Document<Self>> = Some(load::WORLD);

    fn new(arguments: &[Atom], reply: &mut Reply<'_>) -> Result<Self, String> {
        let (counts, file) =
            arguments.split_at(arguments.iter().take(2).take_while(|atom| atom.number().is_some()).count());
        let is_count = |count: &f64| (0.0..=MAX_SIGNALS as f64).contains(count) && count.fract() == 0.0;
        let counts = numbers(counts).filter(|counts| counts.iter().all(is_count));
        let counts = counts.ok_or_else(|| {
            refusal("its box", "INS and OUTS from 0 to 64, and a file, as in 2 2 world.xml", arguments)
        })?;
        let count = |place: usize| counts.get(place).map_or(2, |&count| count as usize);
        // The first inlet takes the messages, and so is always there.
        let settings =
            Settings::new(USUAL_SAMPLE_RATE).with_channels(count(0).max(1), count(1)).with_seed(fresh_seed());
        // In an abstraction, an argument that was left out is 0.
        if words(file) != "0" {
            reply.open_at_start(words(file));
        }
        reply.bind(Some(&Sender::link_name(reply.id())));
        Ok(Self {
            world: World::new(settings.clone()),
            outgoing: None,
            settings,
            is_seeded: false,
            has_levels: false,
            instructions: Instructions::PLAIN,
            folders: Folders { own: reply.patch_folder(), library: reply.library_folder() },
            has_file: false,
            orders: Vec::new(),
            pending_orders: Vec::new(),
            edits: Edits::default(),
            previews: Previews::default(),
            network: Network::default(),
        })
    }

    fn prepare(&mut self, sample_rate: f64, _: usize) {
        if sample_rate > 0.0 {
            self.settings.sample_rate = sample_rate;
            self.world.set_sample_rate(sample_rate);
        }
    }

    fn process(&mut self, block: &mut Block<'_, '_>) {
        let frames = block.inputs[0].len();
        block.outputs.iter_mut().for_each(|output| output.fill(0.0));
        if let Some((world, gain)) = self.outgoing.as_mut().filter(|outgoing| outgoing.1 > 0.0) {
            world.process(frames, block.inputs, block.outputs);
            let step = (1.0 / (HANDOVER * self.settings.sample_rate)) as f32;
            let gain_at = |frame: usize| (*gain - step * frame as f32).max(0.0);
            for output in block.outputs.iter_mut() {
                output.iter_mut().enumerate().for_each(|(frame, sample)| *sample *= gain_at(frame));
            }
            *gain = gain_at(frames);
            block.wake_soon();
        }
        self.world.process(frames, block.inputs, block.outputs);
        if self.world.has_news() {
            block.wake_soon();
        }
    }

    fn wake(&mut self, reply: &mut Reply<'_>) {
        self.report(reply);
        if let Some(faded) = self.outgoing.take_if(|outgoing| outgoing.1 == 0.0) {
            job::discard(faded);
        }
    }

    fn alarm(&mut self, reply: &mut Reply<'_>) {
        self.edits.settle(&mut self.world);
        if let Some(wait) = self.serve_network(reply) {
            reply.set_alarm(reply.now() + wait);
        }
        self.catch_up(reply);
    }

    fn hear(&mut self, note: &Note, reply: &mut Reply<'_>) {
        match note.get() {
            Some(Request::Look) => self.edits.tell_views(reply),
            Some(Request::Revert) => document::revert(self, reply),
            Some(Request::UndoRevert) => document::undo_revert(reply),
            None => {}
        }
    }

    fn defers(&mut self, event: &Event<'_>, reply: &mut Reply<'_>) -> bool {
        self.preview(event, reply);
        true
    }

    fn otherwise(&mut self, selector: &str, arguments: &[Atom], reply: &mut Reply<'_>) -> bool {
        let Some((address, arguments)) = commands::command_in(selector, arguments) else { return false };
        self.command(address, arguments, reply);
        true
    }

    fn uses_files(selector: &str, arguments: &[Atom]) -> bool {
        let may_load =
            |verb: &Atom| ["CREATE_AGENT", "ADD_COMPONENT", "SET_FACT"].contains(&&*verb.to_string().to_uppercase());
        ["read", "write", "revert"].contains(&selector) || arguments.first().is_some_and(may_load)
    }

    fn topics() -> Vec<Section> {
        let section = |verbs: &[gomax_ensemble::Verb]| Section {
            title: format!("Verbs of {}", verbs[0].to),
            rows: verbs.iter().map(|verb| (verb.form.into(), verb.help.into())).collect(),
        };
        VERBS.chunk_by(|a, b| a.to == b.to).map(section).collect()
    }
}

impl Ensemble {
    fn seed(&mut self, seed: i64) {
        (self.settings.seed, self.is_seeded) = (seed as u64, true);
        self.world.set_seed(seed as u64);
    }

    /// Loads the sounds that commands have asked for, and tells the patch what has changed.
    fn catch_up(&mut self, reply: &mut Reply<'_>) {
        self.discard_sounds();
        // Each command that names a sound asks for it again until it has come.
        self.orders.retain(|order| !self.pending_orders.contains(order));
        if self.orders.is_empty() {
            return self.report(reply);
        }
        if !self.has_file {
            self.folders.own = reply.patch_folder();
        }
        let (orders, folders, sample_rate) =
            (std::mem::take(&mut self.orders), self.folders.clone(), self.settings.sample_rate);
        self.pending_orders.extend(orders.iter().cloned());
        if reply.is_async() {
            self.report(reply);
        }
        reply.load(move || {
            let delivery = sounds::fetch(orders.clone(), &folders, sample_rate);
            move |ensemble: &mut Self, reply: &mut Reply<'_>| {
                ensemble.pending_orders.retain(|order| !orders.contains(order));
                // In a world that has been read since, the same names may be other files.
                if ensemble.folders == folders {
                    delivery.hand_to(&mut ensemble.world).into_iter().for_each(|line| reply.complain(line));
                }
                ensemble.discard_sounds();
                ensemble.report(reply);
            }
        });
    }

    fn discard_sounds(&mut self) {
        if let Some(sounds) = self.world.take_discarded_sounds() {
            job::discard(sounds);
        }
    }
}

fn fail(kind: &str, line: impl Into<String>, reply: &mut Reply<'_>) {
    reply.complain(line);
    reply.send(NEWS, vec![symbol("error"), symbol(kind)]);
}
