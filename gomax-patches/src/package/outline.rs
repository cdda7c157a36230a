//! The library's own objects, as boxes.

use std::{path::PathBuf, sync::LazyLock};

use gomax_objects::{
    Atom, Host,
    reference::{Reference, all},
};

use crate::{Point, max::Ports, pd::Item};

pub(super) static OBJECTS: LazyLock<Vec<Reference>> = LazyLock::new(all);

/// What a box of one of them looks like.
pub struct Outline {
    pub name: &'static str,
    /// Nothing if they depend on arguments that it refuses.
    pub ports: Option<Ports>,
    /// Its size, if it is a view.
    pub view: Option<Point>,
    pub has_document: bool,
}

struct Nowhere;

impl Host for Nowhere {
    fn send(&self, _outlet: usize, _message: &[Atom]) {}

    fn complain(&self, _line: &str) {}

    fn find_file(&self, _name: &str) -> Option<PathBuf> {
        None
    }
}

/// Nothing unless the box holds one of them. An object whose arguments shape it is made and asked.
pub fn outline(item: &Item) -> Option<Outline> {
    let class = item.class()?.trim_start_matches("gomax/");
    let object = OBJECTS.iter().find(|object| object.name == class)?;
    let (mut signals, mut view) = (Some((object.signals.inlets.len(), object.signals.outlets.len())), None);
    if object.chooses_signals || object.is_view {
        let arguments: Vec<_> = item.words[1..].iter().map(|word| Atom::from_word(&word.to_string())).collect();
        let instance = (object.class.make)(&Nowhere, &arguments);
        signals = instance.exists().then(|| instance.signal_counts());
        view = instance.picture(&Nowhere).map(|picture| <[u32; 2]>::from(picture.size()).map(f64::from));
    }
    let ports = signals.map(|(inlets, outlets)| Ports {
        inlets: inlets.max(1) + object.side_inlets.len(),
        outlets: "~".repeat(outlets) + &"a".repeat(object.outlets.len()),
    });
    Some(Outline { name: object.name, ports, view, has_document: object.class.document.is_some() })
}
