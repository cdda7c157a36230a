//! Turns a Pd window into a Max patcher.

mod array;
mod canvas;
mod computed;
mod control;
mod expr;
mod message;
mod object;
mod window;
mod words;

use std::collections::HashMap;

pub use words::reworded;

use crate::{
    Result,
    max::{Patcher, Ports},
    pd::{Canvas, Cord, Item},
    table::{Piece, Row},
};

/// What all patches of the package share.
pub struct Library {
    pub rows: Vec<Row>,
    /// The ports of each abstraction.
    pub abstractions: HashMap<String, Ports>,
    /// The paths of the files in the folder `media`.
    pub media: Vec<String>,
}

/// One Pd file.
pub struct Source<'a> {
    pub library: &'a Library,
    pub patch: &'a Canvas,
    /// What stands for `$0` unless it is an abstraction: Max promises a `#0` to those only.
    pub id: Option<usize>,
}

/// One box of a window of a file.
#[derive(Clone, Copy)]
struct Site<'a> {
    source: &'a Source<'a>,
    window: &'a Canvas,
    place: usize,
    item: &'a Item,
}

impl Source<'_> {
    /// The error has a line for each box that cannot be translated.
    pub fn translate(&self) -> Result<Patcher> {
        window::translate(self, self.patch).map_err(|faults| {
            faults.lines().map(|fault| format!("{}: {fault}", self.patch.name)).collect::<Vec<_>>().join("\n")
        })
    }
}

impl<'a> Site<'a> {
    fn cords_in(self) -> impl Iterator<Item = &'a Cord> {
        self.window.cords.iter().filter(move |cord| cord.to == self.place)
    }

    fn cords_out(self) -> impl Iterator<Item = &'a Cord> {
        self.window.cords.iter().filter(move |cord| cord.from == self.place)
    }

    /// The boxes that are wired to its left inlet.
    fn feeders(self) -> impl Iterator<Item = &'a Item> {
        self.cords_in().filter(|cord| cord.inlet == 0).map(move |cord| &self.window.items[cord.from])
    }

    /// A port that the box uses and the piece lacks.
    fn lacking(self, piece: &Piece) -> Option<String> {
        let inlet = self.cords_in().find(|cord| !piece.inlets.contains_key(&cord.inlet));
        let outlet = self.cords_out().find(|cord| !piece.outlets.contains_key(&cord.outlet));
        let inlet = inlet.map(|cord| format!("inlet {}", cord.inlet + 1));
        let port = inlet.or(outlet.map(|cord| format!("outlet {}", cord.outlet + 1)))?;
        Some(format!("its {port} has no counterpart in Max"))
    }

    /// A subpatcher is named after the box, as far as that is short and plain.
    fn build(self, recipe: &str) -> Result<Piece> {
        let words = self.item.text.split(' ').map(|word| word.trim_start_matches("$0-"));
        let is_plain =
            |word: &&str| word.chars().all(|letter| letter.is_ascii_alphanumeric() || "~.-".contains(letter));
        let title = words.take_while(is_plain).take(if self.item.text.len() > 30 { 1 } else { 5 });
        let title = Some(title.collect::<Vec<_>>().join(" ")).filter(|title| !title.is_empty());
        Piece::build(recipe, title.as_deref().unwrap_or("message"), &self.source.library.abstractions)
    }
}
