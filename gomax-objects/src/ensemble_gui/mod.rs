//! `[ensemble_gui]`: a world from above, whose agents can be dragged.

mod draw;
mod mouse;
mod table;

use std::collections::{BTreeMap, HashMap};

use gomax_ensemble::{
    Vector,
    limits::{MAX_AGENTS, MAX_OBSTACLES},
};
use gomax_text::suggest::quoted;

use crate::{
    Atom, Message, Object, Outlet, View,
    atoms::{numbers, refusal, symbol},
    ensemble::{
        edits::{Report, Request},
        named_place,
    },
    link::{Note, Sender},
    undo::History,
    view::Point,
};

type Reply<'a> = crate::Reply<'a, EnsembleGui>;

const USUAL_SIZE: f64 = 200.0;
const LARGEST_SIZE: f64 = 4096.0;
const USUAL_SCALE: f64 = 0.1;
const SILENCE: f64 = -100.0;

struct Icon {
    name: String,
    is_receiver: bool,
    place: Vector,
    heading: f64,
    decibels: f64,
}

/// Shows agents and walls, with +x up and +y to the left.
pub struct EnsembleGui {
    size: Point,
    metres_per_pixel: f64,
    /// By a number that rises with each, so the oldest comes first.
    icons: BTreeMap<u64, Icon>,
    numbers: HashMap<String, u64>,
    added: u64,
    walls: BTreeMap<String, [Vector; 2]>,
    held: Option<mouse::Hold>,
    history: History<mouse::Move>,
    /// The [`Sender::id`] of the `[ensemble~]` whose agents it shows, and what that says of its file.
    world: u64,
    report: Report,
    /// The unknown names that have been complained of, since a moving agent's would fill the console.
    strangers: Vec<String>,
}

impl Object for EnsembleGui {
    const NAME: &'static str = "ensemble_gui";
    const PURPOSE: &'static str = "a world from above, whose agents can be dragged";
    const ARGUMENTS: &'static [(&'static str, &'static str)] = &[
        ("WIDTH", "in pixels, up to 4096; under 10 is 200; give all three arguments or none"),
        ("HEIGHT", "the same"),
        ("METRES_PER_PIXEL", "the scale (default 0.1). The origin is the centre, +x is up and +y is left"),
    ];
    const OUTLETS: &'static [Outlet] = &[Outlet {
        name: "places",
        sends: &[("pos NAME X Y Z", "at each move of a drag, at undo and redo, and for each agent after a bang")],
    }];
    const MESSAGES: &'static [Message<Self>] = table::MESSAGES;
    const VIEW: Option<View<Self>> = Some(View {
        shows: crate::Ensemble::NAME,
        size: |view| (view.size.0 as u32, view.size.1 as u32),
        draw: Self::draw,
        input: Self::input,
    });

    fn new(arguments: &[Atom], _: &mut Reply<'_>) -> Result<Self, String> {
        let (width, height, scale) = match numbers(arguments).as_deref() {
            Some([]) => (USUAL_SIZE, USUAL_SIZE, USUAL_SCALE),
            Some(&[width, height, scale]) if width.max(height) <= LARGEST_SIZE && (0.0..=1e4).contains(&scale) => {
                (width, height, scale)
            }
            _ => {
                return Err(refusal(
                    "its box",
                    "nothing, or WIDTH and HEIGHT up to 4096 and METRES_PER_PIXEL, as in 300 200 0.1",
                    arguments,
                ));
            }
        };
        let side = |pixels: f64| if pixels < 10.0 { USUAL_SIZE } else { pixels.round() };
        Ok(Self {
            size: (side(width), side(height)),
            metres_per_pixel: if scale == 0.0 { USUAL_SCALE } else { scale.max(1e-5) },
            icons: BTreeMap::new(),
            numbers: HashMap::new(),
            added: 0,
            walls: BTreeMap::new(),
            held: None,
            history: History::default(),
            world: 0,
            report: Report::default(),
            strangers: Vec::new(),
        })
    }

    /// The rest of what `[ensemble~]` sends is not for a view, so that its outlet can be wired straight in.
    fn otherwise(&mut self, selector: &str, _: &[Atom], _: &mut Reply<'_>) -> bool {
        ["message", "fact", "loaded", "written", "osc", "error"].contains(&selector)
    }

    fn hear(&mut self, note: &Note, reply: &mut Reply<'_>) {
        if let Some(report) = note.get::<Report>() {
            self.report = report.clone();
            reply.redraw();
        }
    }
}

impl EnsembleGui {
    fn agent(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let sender = Sender::current().id;
        if sender != 0 && std::mem::replace(&mut self.world, sender) != sender {
            self.report = Report::default();
            reply.bind(Some(&Sender::link_name(sender)));
            reply.tell(Request::Look);
        }
        let parts = match arguments {
            [name, Atom::Symbol(kind), rest @ ..] if kind == "src" || kind == "rcv" => {
                named_place(&[std::slice::from_ref(name), rest].concat()).map(|named| (named, kind == "rcv"))
            }
            _ => None,
        };
        match parts {
            None => reply.complain(refusal("agent", "a name, src or rcv, and x y z", arguments)),
            Some(((name, _), _)) if self.numbers.contains_key(&name) => {}
            Some(_) if self.icons.len() == MAX_AGENTS => {
                reply.complain(format!("over the limit of {MAX_AGENTS} agents"))
            }
            Some(((name, place), is_receiver)) => {
                self.added += 1;
                self.strangers.retain(|stranger| *stranger != name);
                self.numbers.insert(name.clone(), self.added);
                self.icons.insert(self.added, Icon { name, is_receiver, place, heading: 0.0, decibels: SILENCE });
                reply.redraw();
            }
        }
    }

    /// Changes the icon that the first of the `arguments` names, by the `most` numbers or fewer after it.
    fn change(
        &mut self,
        (verb, most): (&str, usize),
        arguments: &[Atom],
        reply: &mut Reply<'_>,
        change: fn(&mut Icon, Vector),
    ) {
        let Some((name, values)) = named_place(arguments).filter(|_| arguments.len() <= most + 1) else {
            let wanted = if most == 1 { "the name of an agent and a number" } else { "the name of an agent and x y z" };
            return reply.complain(refusal(verb, wanted, arguments));
        };
        match self.numbers.get(&name).and_then(|number| self.icons.get_mut(number)) {
            Some(icon) => {
                change(icon, values);
                reply.redraw();
            }
            None => self.miss(name, reply),
        }
    }

    fn remove(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let [name] = arguments else { return reply.complain(refusal("remove", "the name of an agent", arguments)) };
        match self.numbers.remove(&name.to_string()) {
            Some(number) => {
                self.icons.remove(&number);
                reply.redraw();
            }
            None => self.miss(name.to_string(), reply),
        }
    }

    fn miss(&mut self, name: String, reply: &mut Reply<'_>) {
        const REMEMBERED: usize = 16;
        if self.strangers.len() < REMEMBERED && !self.strangers.contains(&name) {
            reply.complain(format!(
                "it shows no agent {}; bang [ensemble~] to have its agents told of again",
                quoted(&name)
            ));
            self.strangers.push(name);
        }
    }

    fn obstacle(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let parts = arguments.split_first().and_then(|(name, rest)| Some((name.to_string(), numbers(rest)?)));
        match parts.as_ref().map(|(name, ends)| (name, &ends[..])) {
            Some((name, [])) => _ = self.walls.remove(name),
            Some((name, _)) if self.walls.len() == MAX_OBSTACLES && !self.walls.contains_key(name) => {
                reply.complain(format!("over the limit of {MAX_OBSTACLES} obstacles"));
            }
            Some((name, &[x1, y1, x2, y2])) => {
                _ = self.walls.insert(name.clone(), [Vector::new(x1, y1, 0.0), Vector::new(x2, y2, 0.0)])
            }
            _ => reply.complain(refusal("obstacle", "a name, and x y of each end", arguments)),
        }
        reply.redraw();
    }

    fn pixel(&self, place: Vector) -> Point {
        (0.5 * self.size.0 - place.y / self.metres_per_pixel, 0.5 * self.size.1 - place.x / self.metres_per_pixel)
    }

    fn inside(&self, (across, down): Point) -> Point {
        (across.clamp(0.0, self.size.0), down.clamp(0.0, self.size.1))
    }

    /// An agent beyond the edge is shown on it, so that it can be fetched back.
    fn spot(&self, icon: &Icon) -> Point {
        self.inside(self.pixel(icon.place))
    }
}

impl Icon {
    fn message(&self) -> Vec<Atom> {
        let Vector { x, y, z } = self.place;
        vec![symbol("pos"), symbol(&self.name), Atom::Float(x), Atom::Float(y), Atom::Float(z)]
    }
}
