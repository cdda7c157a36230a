//! The concept space: where each player of a collection lies between an origin and a target.

use gomax_hmsl::{Kind, Placing};

use super::{
    HmslGui, frame,
    frame::{List, POSITIVE, Panel},
};
use crate::view::{
    Align, Color, Font, Point, Rect, Style,
    widgets::{Event, palette::*},
};

/// For what concerns the origin, and the target.
const COLORS: [Color; 2] = [ACCENT, Color(0x1d8a5b)];
/// The length of the longest bar of information.
const BAR: f64 = 22.0;
/// Past this many players, names would hide the plot.
const MOST_NAMED: usize = 40;
const MOST_DRAWN: usize = 400;

#[derive(Clone, PartialEq)]
pub(super) enum Control {
    Dimension,
    /// The origin or the target.
    Anchor(usize),
}

pub(super) struct Editor {
    dimension: f64,
    anchors: [String; 2],
}

impl Default for Editor {
    fn default() -> Self {
        Self { dimension: 1.0, anchors: Default::default() }
    }
}

impl Editor {
    pub fn operate(&mut self, control: Control, event: Event) {
        match (control, event) {
            (Control::Dimension, Event::Number(dimension, _)) => self.dimension = dimension.floor().max(0.0),
            (Control::Anchor(which), Event::Text(name)) => self.anchors[which] = name.trim().into(),
            _ => {}
        }
    }
}

impl HmslGui {
    pub(super) fn draw_space(&self, panel: &mut Panel<'_>, mut body: Rect) {
        let collection = self.draw_names(panel, body.cut_left(104.0), List::Collections, Kind::Collection);
        let mut row = body.cut_row();
        panel.caption(&mut row, "dimension");
        panel.number(row.cut_left(26.0), self.space.dimension, POSITIVE, frame::Control::Space(Control::Dimension));
        let (shapes, mut sort) = (self.mirror.names(Kind::Shape), format!("space {}", self.space.dimension));
        for (which, title) in ["origin", "target"].into_iter().enumerate() {
            let chosen = Some(self.space.anchors[which].as_str()).filter(|name| !name.is_empty());
            let name = chosen.or(shapes.get(which).copied()).unwrap_or("");
            panel.caption(&mut row, title);
            panel.field(row.cut_left(84.0), name, "a shape", frame::Control::Space(Control::Anchor(which)));
            sort += &format!(" {name}");
        }
        let control = |make: fn(String) -> _, words: &str| collection.map(|name| make(format!("{name} {words}")));
        panel.button(row.cut_for("sort"), "sort", false, control(frame::Control::Edit, &sort));
        panel.button(row.cut_for("play"), "play", false, control(frame::Control::Do, "start"));
        panel.picture.rectangle(body, Style { fill: Some(PAPER), outline: Some(RULE) });
        self.draw_plot(panel, body);
    }

    fn draw_plot(&self, panel: &mut Panel<'_>, frame: Rect) {
        let plot = Rect {
            left: frame.left + 40.0,
            top: frame.top + 46.0,
            right: frame.right - 60.0,
            bottom: frame.bottom - 32.0,
        };
        let at = |[origin, target]: [f64; 2]| -> Point {
            (plot.left + (origin + 1.0) / 2.0 * plot.width(), plot.bottom - (target + 1.0) / 2.0 * plot.height())
        };
        let picture = &mut *panel.picture;
        for (mark, text) in [(-1.0, "-1"), (-0.5, ""), (0.0, "0"), (0.5, ""), (1.0, "1")] {
            let color = if mark == 0.0 { RULE } else { PANEL };
            picture.line(&[at([mark, -1.0]), at([mark, 1.0])], color, 1.0);
            picture.line(&[at([-1.0, mark]), at([1.0, mark])], color, 1.0);
            picture.text((at([mark, 0.0]).0, plot.bottom + 3.0), Align::Centre, text, Font::Small, FAINT);
            picture.text((plot.left - 8.0, at([0.0, mark]).1 - 7.0), Align::Right, text, Font::Small, FAINT);
        }
        let (top, bottom) = (frame.top + 4.0, frame.bottom - 16.0);
        picture.text((frame.left + 6.0, top), Align::Left, "up: correlation with the target", Font::Small, COLORS[1]);
        picture.text((frame.right - 6.0, top), Align::Right, "bars: mutual information with each", Font::Small, FAINT);
        picture.text(
            (frame.right - 6.0, bottom),
            Align::Right,
            "right: correlation with the origin",
            Font::Small,
            COLORS[0],
        );

        let all = self.mirror.placings();
        if all.is_empty() {
            return panel.label(
                plot,
                Align::Centre,
                "Choose a collection of players and two shapes, then: sort",
                FAINT,
            );
        }
        let placings: Vec<&Placing> = all.iter().step_by(all.len().div_ceil(MOST_DRAWN)).collect();
        picture.line(&placings.iter().map(|placing| at(placing.correlation)).collect::<Vec<_>>(), FAINT, 1.0);
        let most = all.iter().flat_map(|placing| placing.information).fold(1.0, f64::max);
        for placing in &placings {
            let (x, y) = at(placing.correlation);
            for (which, information) in placing.information.into_iter().enumerate().filter(|&(_, it)| it > 0.0) {
                let x = x - 2.0 + 4.0 * which as f64;
                panel.picture.line(&[(x, y), (x, y - 4.0 - BAR * information / most)], COLORS[which], 3.0);
            }
            let is_playing = self.mirror.is_lit(&placing.player);
            panel.picture.circle(
                (x, y),
                if is_playing { 7.0 } else { 4.0 },
                Style::filled(if is_playing { LIVE } else { INK }),
            );
            panel.spot(
                Rect::new((x - 7.0, y - 7.0), 14.0, 14.0),
                frame::Control::Do(format!("{} start", placing.player)),
            );
        }
        if placings.len() <= MOST_NAMED {
            draw_labels(panel, &placings.iter().map(|it| (at(it.correlation), it.player.as_str())).collect::<Vec<_>>());
        }
    }
}

/// Puts each name on the first side of its dot where it hides no other dot or name.
fn draw_labels(panel: &mut Panel<'_>, dots: &[(Point, &str)]) {
    let mut taken: Vec<_> = dots.iter().map(|&((x, y), _)| Rect::new((x - 4.0, y - 4.0), 8.0, 8.0)).collect();
    for &((x, y), name) in dots {
        let (width, height) = (name.chars().count() as f64 * Font::Small.cell().0, Font::Small.cell().1 - 2.0);
        let sides = [(8.0, -6.0), (-8.0 - width, -6.0), (-2.0 - width, 6.0), (6.0, -18.0), (6.0, 6.0)];
        let is_apart =
            |a: &Rect, b: &Rect| a.right < b.left || b.right < a.left || a.bottom < b.top || b.bottom < a.top;
        let mut places = sides.into_iter().map(|(right, down)| Rect::new((x + right, y + down), width, height));
        if let Some(place) = places.find(|place| taken.iter().all(|other| is_apart(place, other))) {
            panel.picture.text((place.left, place.top), Align::Left, name, Font::Small, INK);
            taken.push(place);
        }
    }
}
