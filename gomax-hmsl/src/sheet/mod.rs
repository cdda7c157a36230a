//! A morph as plain data, for scores, editors and undoing.

mod changes;

use crate::{
    Atom, Engine, Kind,
    arguments::{number, symbol},
    engine::Pace,
    executive::Perform,
    function::UNCHECKED,
    morph::{Behavior, Body, Id, Morph, Stimulus},
    step::Steps,
};

/// All that has been edited in one morph.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sheet {
    /// Its name.
    pub name: String,
    /// Its kind.
    pub kind: Kind,
    /// Each setting, by the words that come before its value in a message. A shape has `limits D` for each dimension.
    pub settings: Vec<(String, Vec<Atom>)>,
    /// Its points, children, shapes or steps, each as `add` takes it.
    pub items: Vec<Vec<Atom>>,
    /// For each child of a tstructure, its tendency toward each.
    pub tendencies: Vec<Vec<f64>>,
}

impl Sheet {
    /// One with nothing on it.
    pub fn new(name: &str, kind: Kind) -> Self {
        Self { name: name.into(), kind, settings: Vec::new(), items: Vec::new(), tendencies: Vec::new() }
    }

    /// The value of a setting, or nothing.
    pub fn setting(&self, key: &str) -> &[Atom] {
        self.settings.iter().find(|(known, _)| known == key).map_or(&[], |(_, value)| value)
    }

    /// How many dimensions a shape has.
    pub fn dimensions(&self) -> usize {
        if self.kind == Kind::Shape { self.settings.len() } else { 0 }
    }
}

fn numbers(values: impl IntoIterator<Item = f64>) -> Vec<Atom> {
    values.into_iter().map(number).collect()
}

fn one(value: f64) -> Vec<Atom> {
    vec![number(value)]
}

fn word(text: &str) -> Vec<Atom> {
    vec![symbol(text)]
}

impl Engine {
    /// The morph of this name, if there is one.
    pub fn sheet(&self, name: &str) -> Option<Sheet> {
        Some(self.describe(&self.morphs[self.morphs.id(name)?]))
    }

    /// The messages that set the rate, `perform` and `parser` as they are.
    pub fn settings(&self) -> Vec<Vec<Atom>> {
        let pace = match self.clock.pace {
            Pace::Rate(rate) => [word("rate"), one(rate)],
            Pace::Tempo { beats_a_minute, ticks_a_beat } => [word("tempo"), numbers([beats_a_minute, ticks_a_beat])],
        };
        let perform = match self.table.perform {
            Perform::Off => word("off"),
            Perform::All => word("all"),
            Perform::Weighted(weights) => [word("weighted"), numbers(weights)].concat(),
        };
        [pace, [word("perform"), perform], [word("parser"), one(self.has_parser.into())]].map(|it| it.concat()).into()
    }

    pub(crate) fn describe(&self, morph: &Morph) -> Sheet {
        let mut sheet = Sheet::new(&morph.name, morph.kind);
        let settings = self.own_settings(morph).into_iter().chain(timing(morph));
        sheet.settings.extend(settings.map(|(key, value)| (key.into(), value)));
        sheet.items.extend(morph.members.iter().map(|&member| word(&self.morphs[member].name)));
        sheet.items.extend(morph.steps.iter().map(|step| step.source.clone()));
        match &morph.body {
            Body::Shape(shape) => {
                let limits = shape.limits.iter().map(|limits| numbers(limits.iter().flat_map(|it| [it.0, it.1])));
                sheet.settings.extend(limits.enumerate().map(|(place, limits)| (format!("limits {place}"), limits)));
                sheet.items.extend(shape.values.chunks(shape.dimensions()).map(|point| numbers(point.iter().copied())));
            }
            Body::Structure(structure) => sheet.tendencies = structure.tendencies.clone(),
            _ => {}
        }
        sheet
    }

    /// In an order in which they can be sent: `on` before `init` does not run it, and `table` takes `function` away.
    fn own_settings(&self, morph: &Morph) -> Vec<(&'static str, Vec<Atom>)> {
        let name_or_off = |id: Option<Id>| word(id.map_or("off", |id| &self.morphs[id].name));
        let dimension = |dimension: Option<u8>| one(dimension.map_or(-1.0, f64::from));
        let step = |steps: &Steps| steps.first().map(|step| step.source.clone()).unwrap_or_default();
        match &morph.body {
            Body::Shape(_) | Body::Routine => Vec::new(),
            Body::Var(value) => vec![("set", one(*value))],
            Body::Collection { is_parallel } => {
                vec![("order", word(if *is_parallel { "parallel" } else { "sequential" }))]
            }
            Body::Player(player) => vec![
                ("instrument", name_or_off(player.instrument)),
                ("durdim", dimension(player.duration_dimension)),
                ("ondim", dimension(player.on_dimension)),
                ("duty", numbers([player.duty.0, player.duty.1])),
            ],
            Body::Structure(structure) => {
                let behavior = match &structure.behavior {
                    Behavior::Random => word("random"),
                    Behavior::Weighted => word("weighted"),
                    Behavior::Markov => word("markov"),
                    Behavior::Function(function) => self.words_of(function),
                };
                vec![
                    ("behavior", behavior),
                    ("length", one(structure.length as f64)),
                    ("last", one(structure.last as f64)),
                ]
            }
            Body::Instrument(instrument) => vec![
                ("channel", one(instrument.channel.into())),
                ("offset", one(instrument.offset)),
                ("gamut", name_or_off(instrument.gamut)),
                ("rest", instrument.rest.map_or_else(|| word("off"), one)),
                (
                    "interpreter",
                    instrument.word.as_ref().map_or_else(|| word("note"), |it| vec![symbol("send"), symbol(it)]),
                ),
            ],
            Body::Translator(translator) => {
                let mut table = name_or_off(translator.table.map(|(shape, _)| shape));
                if let Some((shape, place)) = translator.table {
                    table.push(number(place as f64));
                    table.extend((place >= self.morphs[shape].shape().dimensions()).then(|| symbol(UNCHECKED)));
                }
                vec![
                    ("values", numbers(translator.values.iter().copied())),
                    ("modulus", one(translator.modulus)),
                    ("offset", one(translator.offset)),
                    ("table", table),
                    ("function", translator.function.as_ref().map(|it| self.words_of(it)).unwrap_or_default()),
                    ("complexity", one(translator.complexity)),
                ]
            }
            Body::Action(action) => {
                let stimulus = match &action.stimulus {
                    Stimulus::Never => word("false"),
                    Stimulus::Note => word("note"),
                    Stimulus::Function(function) => self.words_of(function),
                };
                vec![
                    ("priority", one(action.priority as f64)),
                    ("stimulus", stimulus),
                    ("on", one(action.is_on.into())),
                    ("init", step(&action.init)),
                    ("term", step(&action.term)),
                ]
            }
        }
    }
}

fn timing(morph: &Morph) -> Vec<(&'static str, Vec<Atom>)> {
    let (timing, mut settings) = (&morph.timing, Vec::new());
    if matches!(morph.kind, Kind::Player | Kind::Job) {
        settings.extend([
            ("duration", one(timing.duration)),
            ("schedule", word(if timing.is_durational { "durational" } else { "epochal" })),
            ("toolate", one(timing.too_late as f64)),
        ]);
    }
    if morph.kind.is_playable() {
        settings.extend([
            ("repeat", one(timing.repeat.map_or(-1.0, |passes| passes as f64))),
            ("weight", one(timing.weight)),
            ("startdelay", one(timing.start_delay as f64)),
            ("repeatdelay", one(timing.repeat_delay as f64)),
            ("stopdelay", one(timing.stop_delay as f64)),
        ]);
    }
    settings
}
