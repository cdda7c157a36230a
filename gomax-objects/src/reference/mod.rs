//! An object's reference, written from its table for the manual and for each host.

mod markdown;
mod pd;
mod specimen;

pub use specimen::Specimen;

use crate::{
    Ensemble, EnsembleGui, Gomax, GomaxGui, Granwave, Grcontrol, Hmsl, HmslGui, Object, Outlet, SideInlet, Signals,
    Spectral,
};

/// That of every object, in the order of the manual.
pub fn all() -> Vec<Reference> {
    vec![
        Reference::of::<Gomax>(),
        Reference::of::<GomaxGui>(),
        Reference::of::<Granwave>(),
        Reference::of::<Spectral>(),
        Reference::of::<Grcontrol>(),
        Reference::of::<Ensemble>(),
        Reference::of::<EnsembleGui>(),
        Reference::of::<Hmsl>(),
        Reference::of::<HmslGui>(),
    ]
}

/// The form of something, with its description. A message's form starts with its name.
pub type Row = (String, String);

/// A heading, and the things under it.
#[derive(Clone)]
#[allow(missing_docs, reason = "as the line above says")]
pub struct Section {
    pub title: String,
    pub rows: Vec<Row>,
}

/// What an object declares, with its type left behind.
#[allow(missing_docs, reason = "each is told of in Object")]
pub struct Reference {
    pub name: &'static str,
    pub purpose: &'static str,
    pub arguments: Vec<Row>,
    pub signals: Signals,
    /// Whether its arguments tell how many signal inlets and outlets it has.
    pub chooses_signals: bool,
    pub messages: Vec<Row>,
    pub side_inlets: &'static [SideInlet],
    pub outlets: &'static [Outlet],
    pub topics: Vec<Section>,
    pub is_view: bool,
    /// Makes one from the arguments in a box.
    pub make: specimen::Maker,
}

fn owned(rows: &[(&str, &str)]) -> Vec<Row> {
    rows.iter().map(|&(form, help)| (form.into(), help.into())).collect()
}

impl Reference {
    /// That of one object.
    pub fn of<T: Object>() -> Self {
        Self {
            name: T::NAME,
            purpose: T::PURPOSE,
            arguments: owned(T::ARGUMENTS),
            signals: T::SIGNALS,
            chooses_signals: T::SIGNAL_COUNTS.is_some(),
            messages: T::MESSAGES.iter().map(|message| (message.form(), message.description())).collect(),
            side_inlets: T::SIDE_INLETS,
            outlets: T::OUTLETS,
            topics: T::topics(),
            is_view: T::VIEW.is_some(),
            make: specimen::make::<T>,
        }
    }

    /// A line for each inlet of a box that has this many for signals.
    pub fn inlet_help(&self, signals: usize) -> Vec<String> {
        let mut lines = signal_help(self.signals.inlets, signals);
        match lines.first_mut() {
            Some(first) => *first += ", and messages",
            None => lines.push(format!("messages: {}", self.purpose)),
        }
        lines.extend(self.side_inlets.iter().map(|inlet| format!("(float) {}", inlet.help)));
        lines
    }

    /// A line for each outlet of a box that has this many for signals.
    pub fn outlet_help(&self, signals: usize) -> Vec<String> {
        let line = |outlet: &Outlet| match outlet.sends {
            [(form, help)] => format!("{form}: {help}"),
            several => format!("{}: {}", outlet.name, several.iter().map(|row| row.0).collect::<Vec<_>>().join(", ")),
        };
        signal_help(self.signals.outlets, signals).into_iter().chain(self.outlets.iter().map(line)).collect()
    }

    fn sections(&self) -> Vec<Section> {
        let signal = |help: &&str| owned(&[("signal", help)]);
        let mut inlets: Vec<_> = self.signals.inlets.iter().map(signal).collect();
        inlets.resize(inlets.len().max(1), Vec::new());
        inlets[0].extend(self.messages.clone());
        inlets.extend(self.side_inlets.iter().map(|inlet| owned(&[("float", inlet.help)])));
        let has_several = inlets.len() > 1;
        let inlets = inlets.into_iter().zip(1..).map(|(rows, place)| Section {
            title: match (has_several, self.chooses_signals) {
                (true, _) => format!("Inlet {place}"),
                (false, true) => "Inlets (messages go to the first)".into(),
                (false, false) => "Inlet".into(),
            },
            rows,
        });

        let signals = self.signals.outlets.iter().map(|help| ("sound", signal(help)));
        let outlets = signals.chain(self.outlets.iter().map(|outlet| (outlet.name, owned(outlet.sends)))).zip(1..);
        let outlets = outlets.map(|((name, rows), place)| Section {
            title: match (self.chooses_signals, place <= self.signals.outlets.len()) {
                (false, _) => format!("Outlet {place}: {name}"),
                (true, true) => format!("Outlets: {name}"),
                (true, false) => format!("Next outlet: {name}"),
            },
            rows,
        });
        let arguments = Section { title: "Arguments".into(), rows: self.arguments.clone() };
        let sections = inlets.chain(self.topics.clone()).chain(outlets).chain([arguments]);
        sections.filter(|section| !section.rows.is_empty()).collect()
    }
}

fn signal_help(lines: &[&str], count: usize) -> Vec<String> {
    let line = |place: usize| match lines {
        [each] if count > 1 => format!("(signal {}) {each}", place + 1),
        _ => format!("(signal) {}", lines.get(place).unwrap_or(&"")),
    };
    (0..count).map(line).collect()
}
