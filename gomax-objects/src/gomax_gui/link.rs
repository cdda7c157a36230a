//! The arrows between two scenes, as one line with its heads and costs.

use crate::{
    Picture,
    view::{Align, Color, Font, Point, Style, widgets::palette::*},
};

/// How near the pointer must come to a dot or an arrow.
pub const REACH: f64 = 8.0;
/// The length of a head, and half its width.
const HEAD: Point = (11.0, 4.5);

pub struct Link<'a> {
    pub from: &'a str,
    pub to: &'a str,
    pub ends: [Point; 2],
    pub cost: u32,
    pub cost_back: Option<u32>,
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
        self.costs().map(|(place, _)| distance(at, place)).fold(distance(at, nearest), f64::min)
    }

    /// If the two ways differ, each cost lies nearer to its own head. Beside a short arrow, they leave its heads in sight.
    fn costs(&self) -> impl Iterator<Item = (Point, u32)> {
        let costs = match self.cost_back {
            Some(back) if back != self.cost => vec![(0.68, self.cost), (0.32, back)],
            _ => vec![(0.5, self.cost)],
        };
        let (ends, length) = (self.ends, distance(self.ends[0], self.ends[1]));
        let aside = if length * (1.0 - costs[0].0) < HEAD.0 + REACH + 3.0 { HEAD.1 + REACH } else { 0.0 };
        costs.into_iter().map(move |(share, cost)| (beside(ends, between(ends, share), aside), cost))
    }

    pub fn draw_costs(&self, picture: &mut Picture, is_selected: bool) {
        let (fill, ink) = if is_selected { (INK, PAPER) } else { (PAPER, INK) };
        for ((x, y), cost) in self.costs() {
            picture.circle((x, y), REACH, Style { fill: Some(fill), outline: Some(RULE) });
            picture.text((x, y - Font::Small.cell().1 / 2.0), Align::Centre, &cost.to_string(), Font::Small, ink);
        }
    }
}
