//! Pd patches as data, with the places where Pd draws their boxes and cords in font 12.

mod geometry;
mod read;
mod word;

pub use word::Word;

use crate::{Point, Rect};

/// A box, a comment or a control.
pub struct Item {
    /// As the file has it: `obj`, `msg`, `text` and so on.
    pub kind: String,
    /// As Pd shows it.
    pub text: String,
    /// What follows its place in the file.
    pub words: Vec<Word>,
    /// Its top left.
    pub corner: Point,
    /// Its width and height.
    pub size: Point,
    /// The patch inside a subpatch or an abstraction.
    pub inside: Option<Canvas>,
    /// Whether the file has one of the library's documents after it.
    pub(crate) holds_document: bool,
    /// Its width in characters, if that was set by hand.
    pub(crate) columns: Option<usize>,
}

/// A connection, in both hosts. Boxes and ports count from 0.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the names tell")]
pub struct Cord {
    pub from: usize,
    pub outlet: usize,
    pub to: usize,
    pub inlet: usize,
}

/// A window.
#[derive(Default)]
pub struct Canvas {
    /// A subpatch's name, or the file's.
    pub name: String,
    /// Its width and height.
    pub size: Point,
    /// Only a file has a font of its own.
    pub font: Option<u32>,
    /// From back to front.
    pub items: Vec<Item>,
    /// Those of one outlet are in the order in which they fire.
    pub cords: Vec<Cord>,
    /// The part that shows on the parent.
    pub graph: Option<Rect>,
    /// The values at the bottom and at the top of its graph.
    pub(crate) range: [f64; 2],
    /// For each array in its graph: the name, the size, `float` and the flags.
    pub(crate) arrays: Vec<Vec<Word>>,
}

impl Item {
    /// The first word of an object box.
    pub fn class(&self) -> Option<&str> {
        self.text.split(' ').next().filter(|_| self.kind == "obj")
    }

    /// A `[cnv]` is a coloured area, meant to lie under or over other things.
    pub fn is_backdrop(&self) -> bool {
        self.class() == Some("cnv")
    }
}

impl Canvas {
    /// This canvas and its subpatches at every depth, without its abstractions.
    pub fn windows(&self) -> Vec<&Self> {
        let subpatches =
            self.items.iter().filter(|item| item.kind == "restore").filter_map(|item| item.inside.as_ref());
        [self].into_iter().chain(subpatches.flat_map(Self::windows)).collect()
    }

    /// Whether there is an object of `class` in it, or in any subpatch or abstraction.
    pub fn uses(&self, class: &str) -> bool {
        let is_or_holds =
            |item: &Item| item.class() == Some(class) || item.inside.as_ref().is_some_and(|it| it.uses(class));
        self.items.iter().any(is_or_holds)
    }

    /// The number of the first item whose text starts with `text`. For tests: it panics if there is none.
    pub fn find(&self, text: &str) -> usize {
        let found = self.items.iter().position(|item| item.text.starts_with(text));
        found.unwrap_or_else(|| panic!("{} has no {text}", self.name))
    }

    /// Its boxes of the class `port`, `inlet` or `outlet`, with or without a tilde, from left to right.
    pub(crate) fn ports(&self, port: &str) -> Vec<&Item> {
        let is_port = |item: &&Item| item.class().is_some_and(|class| class.trim_end_matches('~') == port);
        let mut ports: Vec<_> = self.items.iter().filter(is_port).collect();
        ports.sort_by(|a, b| a.corner[0].total_cmp(&b.corner[0]));
        ports
    }
}
