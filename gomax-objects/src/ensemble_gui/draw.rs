//! The picture of `[ensemble_gui]`.

use super::{EnsembleGui, Icon};
use crate::{
    Picture,
    view::{Align, Color, Font, Rect, Style, widgets::palette},
};

const PAPER: Color = Color(0xfcfcfa);
const GRID: Color = Color(0xe9e9e4);
const AXIS: Color = Color(0xc9c9c2);
const INK: Color = Color(0x303030);
/// An icon and the ring of its level, for a source and for a receiver.
const COLORS: [[Color; 2]; 2] = [[Color(0xd9622b), Color(0xf8dcc8)], [Color(0x2b6cb0), Color(0xd3e3f5)]];

const RADIUS: f64 = 6.0;
/// The ring grows by so many pixels over so many dB.
const RING: (f64, f64) = (16.0, 60.0);
/// The fewest pixels between two lines of the grid.
const MESH: f64 = 32.0;
/// More agents than this are dots only, since their names could not be read and would take long to draw.
const CROWD: usize = 100;

impl EnsembleGui {
    pub(super) fn draw(&self, picture: &mut Picture) {
        picture.rectangle(picture.area(), Style::filled(PAPER));
        self.draw_grid(picture);
        for ends in self.walls.values() {
            picture.line(&ends.map(|end| self.pixel(end)), INK, 3.0);
        }
        self.draw_edits(picture);
        let is_crowded = self.icons.len() > CROWD;
        // A silent agent has its ring too, hidden behind it, so that the list of shapes keeps its order.
        for icon in self.icons.values().filter(|_| !is_crowded) {
            let loudness = (1.0 + icon.decibels / RING.1).clamp(0.0, 1.2);
            picture.circle(
                self.spot(icon),
                (RADIUS - 1.0 + RING.0 * loudness).round(),
                Style::filled(icon.colors()[1]),
            );
        }
        // The oldest is the one that a press takes, so it lies on top.
        for (number, icon) in self.icons.iter().rev() {
            let (spot, is_held) = (self.spot(icon), self.held.is_some_and(|held| held.icon == *number));
            let fill = if spot == self.pixel(icon.place) { icon.colors()[0] } else { PAPER };
            let style = Style { fill: Some(fill), outline: Some(if is_held { INK } else { icon.colors()[0] }) };
            picture.circle(spot, if is_crowded { 0.5 * RADIUS } else { RADIUS }, style);
            if !is_crowded || is_held {
                self.draw_nose_and_name(icon, picture);
            }
        }
    }

    /// Where the button is, while there is a file to go back to.
    pub(super) fn revert_button(&self) -> Option<Rect> {
        self.report.status.can_revert().then(|| Rect::new((self.size.0 - 50.0, 4.0), 46.0, 16.0))
    }

    /// A ring where each dragged agent stands in the file, and a line that names them.
    fn draw_edits(&self, picture: &mut Picture) {
        let Some(summary) = self.report.status.summary() else { return };
        for (name, &origin) in &self.report.origins {
            if let Some(icon) = self.numbers.get(name).and_then(|number| self.icons.get(number)) {
                let origin = self.inside(self.pixel(origin));
                picture.line(&[origin, self.spot(icon)], AXIS, 1.0);
                picture.circle(origin, RADIUS, Style { fill: Some(PAPER), outline: Some(palette::FAINT) });
            }
        }
        let room = ((self.size.0 - 12.0) / Font::Small.cell().0) as usize;
        let summary: String = summary.chars().take(room).collect();
        picture.text((self.size.0 - 6.0, 22.0), Align::Right, &summary, Font::Small, palette::FAINT);
        if let Some(button) = self.revert_button() {
            picture.rectangle(button, Style { fill: Some(palette::BUTTON), outline: Some(palette::RULE) });
            picture.text((button.left + 23.0, button.top + 2.0), Align::Centre, "revert", Font::Small, INK);
        }
    }

    fn draw_nose_and_name(&self, icon: &Icon, picture: &mut Picture) {
        let ((x, y), (sine, cosine)) = (self.spot(icon), icon.heading.to_radians().sin_cos());
        picture.line(&[(x, y), (x - 2.0 * RADIUS * sine, y - 2.0 * RADIUS * cosine)], icon.colors()[0], 2.0);
        let (width, height) = Font::Small.cell();
        let half = (0.5 * width * icon.name.chars().count() as f64 + 1.0).min(0.5 * self.size.0);
        let top = if y + RADIUS + 1.0 + height <= self.size.1 { y + RADIUS + 1.0 } else { y - 2.0 * RADIUS - height };
        picture.text((x.clamp(half, self.size.0 - half), top), Align::Centre, &icon.name, Font::Small, INK);
    }

    /// Lines 1, 2 or 5 times a power of ten metres apart, and a bar as long as that.
    fn draw_grid(&self, picture: &mut Picture) {
        let (width, height) = self.size;
        let least = MESH * self.metres_per_pixel;
        let power = 10_f64.powf(least.log10().floor());
        let metres = [1.0, 2.0, 5.0]
            .into_iter()
            .map(|digit| digit * power)
            .find(|&metres| metres >= least)
            .unwrap_or(10.0 * power);
        let mesh = metres / self.metres_per_pixel;
        let lines = (0.5 * width.max(height) / mesh) as i32;
        for line in (-lines..=lines).filter(|&line| line != 0).chain([0]) {
            let (x, y) = (0.5 * width + f64::from(line) * mesh, 0.5 * height + f64::from(line) * mesh);
            let color = if line == 0 { AXIS } else { GRID };
            picture.line(&[(x, 0.0), (x, height)], color, 1.0);
            picture.line(&[(0.0, y), (width, y)], color, 1.0);
        }
        let (left, bottom) = (8.0, height - 8.0);
        picture.line(
            &[(left, bottom - 4.0), (left, bottom), (left + mesh, bottom), (left + mesh, bottom - 4.0)],
            INK,
            1.0,
        );
        picture.text((left + mesh + 5.0, bottom - 9.0), Align::Left, &format!("{} m", metres as f32), Font::Small, INK);
        picture.text((0.5 * width + 4.0, 2.0), Align::Left, "+x", Font::Small, AXIS);
        picture.text((3.0, 0.5 * height - 14.0), Align::Left, "+y", Font::Small, AXIS);
    }
}

impl Icon {
    fn colors(&self) -> [Color; 2] {
        COLORS[usize::from(self.is_receiver)]
    }
}
