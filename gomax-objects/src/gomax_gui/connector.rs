//! The arrows between two scenes, as one line with its heads, costs and times.

use super::map::Arrow;
use crate::{
    Picture,
    view::{Align, Color, Font, Point, Rect, Style, widgets::palette::*},
};

/// How near the pointer must come to a dot or an arrow.
pub const REACH: f64 = 8.0;
/// The length of a head, and half its width.
const HEAD: Point = (11.0, 4.5);

pub struct Link<'a> {
    pub from: &'a str,
    pub to: &'a str,
    pub ends: [Point; 2],
    /// Its times stay within this.
    pub field: Rect,
    pub forth: Arrow,
    pub back: Option<Arrow>,
}

pub fn between([from, to]: [Point; 2], share: f64) -> Point {
    (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
}

pub fn distance(from: Point, to: Point) -> f64 {
    (to.0 - from.0).hypot(to.1 - from.1)
}

/// A place moved so far at a right angle to a line.
fn beside([from, to]: [Point; 2], (x, y): Point, far: f64) -> Point {
    let scale = far / distance(from, to);
    (x + (to.1 - from.1) * scale, y - (to.0 - from.0) * scale)
}

pub fn arrow(picture: &mut Picture, ends: [Point; 2], is_two_way: bool, (color, width): (Color, f64)) {
    let (length, [from, to]) = (distance(ends[0], ends[1]), ends);
    let neck = |ends| between(ends, 1.0 - HEAD.0 / length);
    picture.line(&[if is_two_way { neck([to, from]) } else { from }, neck(ends)], color, width);
    for [tail, tip] in [ends, [to, from]].into_iter().take(1 + usize::from(is_two_way)) {
        let corner = |side: f64| beside(ends, neck([tail, tip]), side * (HEAD.1 + width / 2.0));
        picture.polygon(&[tip, corner(1.0), corner(-1.0)], Style::filled(color));
    }
}

impl Link<'_> {
    pub fn joins(&self, one: &str, other: &str) -> bool {
        [(self.from, self.to), (self.to, self.from)].contains(&(one, other))
    }

    pub fn distance_to(&self, at: Point) -> f64 {
        let [from, to] = self.ends;
        let along = (at.0 - from.0) * (to.0 - from.0) + (at.1 - from.1) * (to.1 - from.1);
        let nearest = between(self.ends, (along / distance(from, to).powi(2)).clamp(0.0, 1.0));
        if self.times().any(|(rect, _)| rect.contains(at)) {
            return 0.0;
        }
        self.costs().map(|(place, _)| distance(at, place)).fold(distance(at, nearest), f64::min)
    }

    /// Where along the line each way is labelled. If the two differ, each lies nearer to its own head.
    fn shares(&self) -> Vec<(f64, Arrow)> {
        match self.back {
            Some(back) if back != self.forth => vec![(0.68, self.forth), (0.32, back)],
            _ => vec![(0.5, self.forth)],
        }
    }

    /// How far the costs lie from the line. Beside a short arrow, they leave its heads in sight.
    fn cost_offset(&self) -> f64 {
        let room = distance(self.ends[0], self.ends[1]) * (1.0 - self.shares()[0].0);
        if room < HEAD.0 + REACH + 3.0 { HEAD.1 + REACH } else { 0.0 }
    }

    fn costs(&self) -> impl Iterator<Item = (Point, u32)> {
        let (ends, offset) = (self.ends, self.cost_offset());
        self.shares().into_iter().map(move |(share, arrow)| (beside(ends, between(ends, share), offset), arrow.cost))
    }

    /// The box and the text of each time. They lie clear of the costs, and that of the way back across the line.
    /// One that would leave the field changes sides.
    fn times(&self) -> impl Iterator<Item = (Rect, String)> {
        let (ends @ [from, to], sides) = (self.ends, [(1.0, self.cost_offset()), (-1.0, 0.0)]);
        let field = self.field;
        let ways = self.shares().into_iter().zip(sides).filter(|((_, arrow), _)| arrow.ms > 0);
        ways.map(move |((share, arrow), (side, offset))| {
            let (text, (cell, height)) = (format!("{} ms", arrow.ms), Font::Small.cell());
            let width = cell * text.len() as f64;
            let extent = (width * (to.1 - from.1).abs() + height * (to.0 - from.0).abs()) / distance(from, to);
            let gap = REACH + 2.0 + extent / 2.0;
            let (mut x, mut y) = beside(ends, between(ends, share), side * (offset + gap));
            if y - height / 2.0 < field.top || y + height / 2.0 > field.bottom {
                (x, y) = beside(ends, between(ends, share), -side * (gap + HEAD.1));
            }
            let left = (x - width / 2.0).max(field.left + 1.0).min(field.right - 1.0 - width);
            (Rect::new((left, y - height / 2.0), width, height), text)
        })
    }

    pub fn draw_labels(&self, picture: &mut Picture, is_selected: bool) {
        let (fill, ink) = if is_selected { (INK, PAPER) } else { (PAPER, INK) };
        for ((x, y), cost) in self.costs() {
            picture.circle((x, y), REACH, Style { fill: Some(fill), outline: Some(RULE) });
            picture.text((x, y - Font::Small.cell().1 / 2.0), Align::Centre, &cost.to_string(), Font::Small, ink);
        }
        for (rect, text) in self.times() {
            picture.rectangle(rect, Style::filled(PAPER));
            picture.text(((rect.left + rect.right) / 2.0, rect.top), Align::Centre, &text, Font::Small, ACCENT);
        }
    }
}
