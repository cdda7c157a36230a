//! Where Pd draws boxes and cords in font 12.

use super::{Canvas, Cord, Item};
use crate::{Point, Rect, package::outline};

const LINE_HEIGHT: f64 = 16.0;
const DEFAULT_COLUMNS: usize = 60;
const PORT_WIDTH: f64 = 7.0;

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
    pub(crate) const CHARACTER_WIDTH: f64 = 7.0;

    /// Its size, unless it is a control that lacks the numbers for one.
    pub(super) fn measure(&self) -> Option<Point> {
        let graph = self.inside.as_ref().and_then(|canvas| canvas.graph).map(|graph| graph.size);
        if let Some(size) = graph.or_else(|| outline(self)?.view) {
            return Some(size);
        }
        let number = |place: usize| self.words.get(place)?.number();
        let (widest, lines) = text_size(&self.text, self.columns.unwrap_or(DEFAULT_COLUMNS).max(1));
        let framed = |columns: f64, lines| [columns * Self::CHARACTER_WIDTH + 4.0, lines as f64 * LINE_HEIGHT + 5.0];
        Some(match (self.kind.as_str(), self.class()) {
            ("text", _) => [widest as f64 * Self::CHARACTER_WIDTH + 4.0, lines as f64 * LINE_HEIGHT + 2.0],
            ("floatatom" | "symbolatom" | "listbox", _) => framed(number(0)?, 1),
            (_, Some("bng" | "tgl")) => [number(1)?; 2],
            (_, Some("hsl" | "vsl")) => [number(1)?, number(2)?],
            (_, Some("nbx")) => [framed(number(1)?, 1)[0] + number(2)? / 2.0, number(2)?],
            (_, Some("cnv")) => [number(2)?, number(3)?],
            (_, Some("hradio")) => [number(1)? * number(4)?, number(1)?],
            (_, Some("vradio")) => [number(1)?, number(1)? * number(4)?],
            (kind, _) => framed(self.columns.unwrap_or(widest.max(if kind == "msg" { 2 } else { 3 })) as f64, lines),
        })
    }

    pub(crate) fn rect(&self) -> Rect {
        Rect { corner: self.corner, size: self.size }
    }

    pub(crate) fn is_one_line(&self) -> bool {
        self.size[1] < 2.0 * LINE_HEIGHT
    }

    /// Whether they share more than an edge.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.rect().overlaps(&other.rect())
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
            return Some(canvas.ports(port).len());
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
    /// Where one of its cords starts and ends.
    pub fn ends_of(&self, cord: &Cord) -> [Point; 2] {
        let (from, to) = (&self.items[cord.from], &self.items[cord.to]);
        let outlets = self.cords.iter().filter(|other| other.from == cord.from).map(|other| other.outlet);
        let inlets = self.cords.iter().filter(|other| other.to == cord.to).map(|other| other.inlet);
        [
            [from.port_x("outlet", cord.outlet, outlets.fold(0, usize::max)), from.corner[1] + from.size[1]],
            [to.port_x("inlet", cord.inlet, inlets.fold(0, usize::max)), to.corner[1]],
        ]
    }
}
