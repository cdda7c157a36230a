//! Reads patches, and works out where Pd draws their boxes and cords in font 12.

use std::{
    fs,
    path::{Path, PathBuf},
};

const CHARACTER_WIDTH: f64 = 7.0;
const LINE_HEIGHT: f64 = 16.0;
const DEFAULT_COLUMNS: usize = 60;
const PORT_WIDTH: f64 = 7.0;

pub type Point = [f64; 2];

/// Every patch below `folder`.
pub fn patches_in(folder: &Path) -> Vec<PathBuf> {
    let mut patches = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            patches.extend(patches_in(&path));
        } else if path.extension().is_some_and(|extension| extension == "pd") {
            patches.push(path);
        }
    }
    patches.sort();
    patches
}

/// A box, a comment or a control.
pub struct Item {
    /// As the file has it: `obj`, `msg`, `text` and so on.
    pub kind: String,
    /// As Pd shows it.
    pub text: String,
    pub corner: Point,
    pub size: Point,
    /// The patch inside a subpatch or an abstraction.
    pub inside: Option<Canvas>,
}

pub struct Cord {
    pub from: usize,
    pub outlet: usize,
    pub to: usize,
    pub inlet: usize,
}

#[derive(Default)]
pub struct Canvas {
    /// A subpatch's name, or the file's.
    pub name: String,
    pub size: Point,
    /// Only a file has a font of its own.
    pub font: Option<u32>,
    pub items: Vec<Item>,
    pub cords: Vec<Cord>,
    /// The size of its graph on the parent.
    graph: Option<Point>,
}

fn number(word: &str) -> f64 {
    word.parse().unwrap_or_else(|_| panic!("{word} is no number"))
}

/// The size of a text that is wrapped at blanks, and after semicolons.
fn text_size(text: &str, columns: usize) -> (usize, usize) {
    let (mut widest, mut lines, mut used) = (0, 0, 0);
    for word in text.split(' ') {
        let length = word.chars().count();
        if used == 0 || used + 1 + length > columns {
            lines += length.div_ceil(columns).max(1);
            used = length.min(columns);
        } else {
            used += 1 + length;
        }
        widest = widest.max(used);
        if word.ends_with(';') {
            used = 0;
        }
    }
    (widest, lines)
}

impl Item {
    /// From the words of a record after `#X`.
    fn new(words: &[&str], columns: Option<usize>, inside: Option<Canvas>) -> Self {
        let (kind, content) = (words[0], &words[3..]);
        let text = content.join(" ").replace(" \\,", ",").replace(" \\;", ";").replace('\\', "");
        let (widest, lines) = text_size(&text, columns.unwrap_or(DEFAULT_COLUMNS));
        let framed = |columns: f64, lines: usize| [columns * CHARACTER_WIDTH + 4.0, lines as f64 * LINE_HEIGHT + 5.0];
        let size = match (kind, content) {
            ("text", _) => [widest as f64 * CHARACTER_WIDTH + 4.0, lines as f64 * LINE_HEIGHT + 2.0],
            ("floatatom" | "symbolatom" | "listbox", [columns, ..]) => framed(number(columns), 1),
            ("obj", ["bng" | "tgl", side, ..]) => [number(side); 2],
            ("obj", ["hsl" | "vsl", width, height, ..] | ["cnv", _, width, height, ..]) => {
                [width, height].map(|n| number(n))
            }
            ("obj", ["ensemble_gui", width, height, _]) => [width, height].map(|n| number(n)),
            ("obj", ["hradio", side, _, _, cells, ..]) => [number(side) * number(cells), number(side)],
            ("obj", ["vradio", side, _, _, cells, ..]) => [number(side), number(side) * number(cells)],
            _ => framed(columns.unwrap_or(widest.max(if kind == "msg" { 2 } else { 3 })) as f64, lines),
        };
        let size = inside.as_ref().and_then(|canvas| canvas.graph).unwrap_or(size);
        Self { kind: kind.into(), text, corner: [number(words[1]), number(words[2])], size, inside }
    }

    /// The first word of an object box.
    pub fn class(&self) -> Option<&str> {
        self.text.split(' ').next().filter(|_| self.kind == "obj")
    }

    /// A `[cnv]` is a coloured area, meant to lie under or over other things.
    pub fn is_backdrop(&self) -> bool {
        self.class() == Some("cnv")
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let starts_before_the_end =
            |a: &Self, b: &Self| (0..2).all(|axis| a.corner[axis] < b.corner[axis] + b.size[axis]);
        starts_before_the_end(self, other) && starts_before_the_end(other, self)
    }

    /// Whether a line passes through the box, further in than its frame.
    pub fn is_crossed_by(&self, [start, end]: [Point; 2]) -> bool {
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for axis in 0..2 {
            let edges = [self.corner[axis] + 2.0, self.corner[axis] + self.size[axis] - 2.0];
            let [a, b] = edges.map(|edge| (edge - start[axis]) / (end[axis] - start[axis]));
            (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
        }
        enters < leaves
    }

    /// How many ports of the class `port`, `inlet` or `outlet`, the box has, where its text or its inside tells.
    fn ports(&self, port: &str) -> Option<usize> {
        if let Some(canvas) = &self.inside {
            return Some(canvas.items.iter().filter_map(Item::class).filter(|class| class.starts_with(port)).count());
        }
        let arguments = self.text.split(' ').count() - 1;
        match (self.class()?, port) {
            ("t" | "trigger" | "unpack", "outlet") | ("pack", "inlet") => Some(arguments),
            ("route" | "sel" | "select", "outlet") => Some(arguments + 1),
            _ => None,
        }
    }

    /// Where a port lies along the box. Of an unknown class, the last port in use is taken for the last.
    fn port_x(&self, port: &str, index: usize, last_in_use: usize) -> f64 {
        let last = self.ports(port).map_or(last_in_use, |count| count.saturating_sub(1)).max(1);
        self.corner[0] + (self.size[0] - PORT_WIDTH) * index as f64 / last as f64 + PORT_WIDTH / 2.0
    }
}

impl Canvas {
    /// Reads a patch whose abstractions are among `library`.
    pub fn read(path: &Path, library: &[PathBuf]) -> Self {
        let file = fs::read_to_string(path).unwrap().replace("\\;\n", "\\; ");
        let mut open: Vec<Self> = Vec::new();
        for record in file.split_terminator(";\n") {
            let words: Vec<_> = record.split_whitespace().collect();
            let (words, columns) = match words.as_slice() {
                [words @ .., last, "f", columns] if last.ends_with(',') && *last != "\\," => {
                    ([words, &[last.trim_end_matches(',')]].concat(), columns.parse().ok())
                }
                _ => (words, None),
            };
            let inside = match words[1..] {
                ["canvas", _, _, width, height, name, ..] => {
                    let font = name.parse().ok().filter(|_| open.is_empty());
                    let size = [number(width), number(height)];
                    open.push(Self { name: name.into(), size, font, ..Self::default() });
                    continue;
                }
                ["connect", from, outlet, to, inlet] => {
                    let [from, outlet, to, inlet] = [from, outlet, to, inlet].map(|word| word.parse().unwrap());
                    open.last_mut().unwrap().cords.push(Cord { from, outlet, to, inlet });
                    continue;
                }
                ["coords", _, _, _, _, width, height, shown, ..] if shown != "0" => {
                    open.last_mut().unwrap().graph = Some([number(width), number(height)]);
                    continue;
                }
                ["restore", ..] => open.pop(),
                ["obj", _, _, class, ..] => {
                    let abstraction = library.iter().find(|path| path.ends_with(format!("{class}.pd")));
                    abstraction.map(|path| Self::read(path, library))
                }
                ["msg" | "text" | "floatatom" | "symbolatom" | "listbox", ..] => None,
                _ => continue,
            };
            open.last_mut().unwrap().items.push(Item::new(&words[1..], columns, inside));
        }
        Self { name: path.file_name().unwrap().to_str().unwrap().into(), ..open.remove(0) }
    }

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

    pub fn ends_of(&self, cord: &Cord) -> [Point; 2] {
        let (from, to) = (&self.items[cord.from], &self.items[cord.to]);
        let outlets = self.cords.iter().filter(|other| other.from == cord.from).map(|other| other.outlet);
        let inlets = self.cords.iter().filter(|other| other.to == cord.to).map(|other| other.inlet);
        [
            [from.port_x("outlet", cord.outlet, outlets.max().unwrap()), from.corner[1] + from.size[1]],
            [to.port_x("inlet", cord.inlet, inlets.max().unwrap()), to.corner[1]],
        ]
    }

    /// The number of the first item whose text starts with `text`.
    pub fn find(&self, text: &str) -> usize {
        let found = self.items.iter().position(|item| item.text.starts_with(text));
        found.unwrap_or_else(|| panic!("{} has no {text}", self.name))
    }
}
