//! An object's reference, written from its table for the manual and for each host.

mod markdown;
mod pd;

use crate::{Class, Object, Outlet, SideInlet, Signals};

/// The flags that the box of every object with a document takes, before its other arguments.
const FLAGS: &[(&str, &str)] = &[
    ("-k", "keep the DOCUMENT in the patch; in Max, @embed 1 (optional)"),
    ("-async 1", "start as after async 1, and so load in the background (optional)"),
];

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
    pub class: Class,
}

fn owned(rows: &[(&str, &str)]) -> Vec<Row> {
    rows.iter().map(|&(form, help)| (form.into(), help.into())).collect()
}

impl Reference {
    /// That of one object.
    pub fn of<T: Object>() -> Self {
        let mut arguments = Vec::new();
        if let Some(document) = T::DOCUMENT {
            arguments.extend(FLAGS.iter().map(|&(flag, help)| (flag.into(), help.replace("DOCUMENT", document.noun))));
        }
        arguments.extend(owned(T::ARGUMENTS));
        Self {
            name: T::NAME,
            purpose: T::PURPOSE,
            arguments,
            signals: T::SIGNALS,
            chooses_signals: T::SIGNAL_COUNTS.is_some(),
            messages: T::MESSAGES.iter().map(|message| (message.form(), message.description())).collect(),
            side_inlets: T::SIDE_INLETS,
            outlets: T::OUTLETS,
            topics: T::topics(),
            is_view: T::VIEW.is_some(),
            class: Class::of::<T>(),
        }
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
