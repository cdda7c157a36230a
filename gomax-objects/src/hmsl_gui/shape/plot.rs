//! One dimension of a shape as a picture.

use std::ops::Range;

use gomax_hmsl::Sheet;

use super::{Control, Editor, own};
use crate::{
    Atom,
    hmsl_gui::{HmslGui, frame::Panel},
    view::{
        Align, Font, Rect, Style,
        widgets::{palette::*, short},
    },
};

/// The room for the values beside the plot.
pub(super) const AXIS: f64 = 40.0;
/// A short shape leaves room to draw more points in.
const LEAST_ROOM: usize = 16;
/// Points that have fewer pixels than this are drawn as a line, without their numbers.
const NARROWEST_BAR: f64 = 7.0;
const MOST_PLAYHEADS: usize = 16;

/// The least of 1, 2 or 5 times a power of ten that is no less than `least`.
fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power).find(|&step| step >= least).unwrap_or(10.0 * power)
}

impl Editor {
    /// The points that are in sight, and how many there is room for.
    pub(super) fn in_sight(&self, sheet: &Sheet) -> (Range<usize>, usize) {
        let count = sheet.items.len();
        // The room changes in steps, so that the plot does not move with each new point.
        let (first, room) = self.zoom.unwrap_or((0, (count + 1).next_multiple_of(4).max(LEAST_ROOM)));
        let room = self.stroke.map_or(room, |_| self.stroke_room);
        let first = first.min((count + 1).saturating_sub(room));
        (first..count.min(first + room), room)
    }

    pub(super) fn extremes(&self, sheet: &Sheet, points: Range<usize>) -> Option<[f64; 2]> {
        let values = points.map(|point| self.value(sheet, point));
        values.map(|value| [value; 2]).reduce(|[low, high], [value, _]| [low.min(value), high.max(value)])
    }

    /// The values at the bottom and the top: the shape's limits, or else its values with room around them.
    fn natural_bounds(&self, sheet: &Sheet) -> [f64; 2] {
        let dimension = self.dimension_of(sheet);
        let limits: Vec<_> = sheet.setting(&format!("limits {dimension}")).iter().filter_map(Atom::number).collect();
        match (limits.as_slice(), self.extremes(sheet, 0..sheet.items.len())) {
            (&[low, high], values) if low < high => {
                values.map_or([low, high], |[least, most]| [low.min(least), high.max(most)])
            }
            (_, None) => {
                if dimension == 1 {
                    [48.0, 84.0]
                } else {
                    [0.0, 127.0]
                }
            }
            (_, Some([low, high]))
                if low >= -1.0
                    && high <= 1.0
                    && (0..sheet.items.len()).any(|it| self.value(sheet, it).fract() != 0.0) =>
            {
                [low.floor(), 1.0]
            }
            (_, Some([low, high])) => {
                let margin = ((high - low) / 4.0).max(high.abs() / 10.0).max(4.0).ceil();
                let floor = if low >= 0.0 && dimension != 1 { 0.0 } else { (low - margin).floor() };
                [floor, (high + margin).ceil()]
            }
        }
    }

    pub(super) fn bounds_of(&self, sheet: &Sheet) -> [f64; 2] {
        self.bounds.map_or_else(|| self.natural_bounds(sheet), |(bounds, _)| bounds)
    }

    /// The finest difference that the mouse draws.
    pub(super) fn grain(&self, sheet: &Sheet) -> f64 {
        let [low, high] = self.bounds_of(sheet);
        if high - low > 4.0 { 1.0 } else { round_step((high - low) / 200.0) }
    }
}

impl HmslGui {
    /// Starts afresh with another shape or dimension, and widens the plot if values have left it.
    pub(in crate::hmsl_gui) fn fit_shape(&mut self) {
        let Some(sheet) = self.edited_shape().filter(|_| self.shape.stroke.is_none()) else { return };
        let (editor, shown) = (&self.shape, (sheet.name.clone(), self.shape.dimension_of(sheet)));
        let ([low, high], values) = (editor.natural_bounds(sheet), editor.extremes(sheet, 0..sheet.items.len()));
        self.shape.bounds = match (editor.bounds.filter(|_| editor.shown == shown), values) {
            (Some(([bottom, top], false)), Some([least, most])) if least < bottom || most > top => {
                Some(([bottom.min(low), top.max(high)], false))
            }
            (bounds, _) => bounds.or(Some(([low, high], false))),
        };
        if self.shape.shown.0 != shown.0 {
            (self.shape.zoom, self.shape.selection) = (None, None);
        } else if let Some((_, window)) = self.shape.selection.as_mut().filter(|_| self.shape.shown.1 != shown.1) {
            *window = [low, high];
        }
        self.shape.shown = shown;
    }

    pub(super) fn draw_shape_plot(&self, panel: &mut Panel<'_>, mut frame: Rect, sheet: &Sheet) {
        let (editor, mut axis) = (&self.shape, frame.cut_left(AXIS));
        let ([low, high], (points, room)) = (editor.bounds_of(sheet), editor.in_sight(sheet));
        let plot = Rect { top: frame.top + 16.0, bottom: frame.bottom - 6.0, ..frame };
        let width = plot.width() / room as f64;
        let x =
            |point: usize| plot.left + (point.clamp(points.start, points.start + room) - points.start) as f64 * width;
        let y = |value: f64| plot.bottom - ((value - low) / (high - low)).clamp(0.0, 1.0) * plot.height();
        panel.area(frame, plot, own(Control::Plot));
        panel.picture.rectangle(frame, Style { fill: Some(PAPER), outline: Some(RULE) });

        let band =
            |points: &Range<usize>, top, bottom| Rect { left: x(points.start), right: x(points.end), top, bottom };
        if let Some((selected, _)) = &editor.selection {
            panel.picture.rectangle(band(selected, frame.top + 1.0, frame.bottom), Style::filled(TINT));
        }
        let steps = (editor.grain(sheet), f64::MIN);
        panel.number(axis.cut_row(), high, steps, own(Control::Bound(1)));
        panel.number(axis.cut_last_row(), low, steps, own(Control::Bound(0)));
        let step = round_step((high - low) * 24.0 / plot.height());
        for value in (0..100).map(|count| ((low / step).ceil() + f64::from(count)) * step).take_while(|&it| it <= high)
        {
            panel.picture.line(&[(plot.left + 1.0, y(value)), (plot.right, y(value))], PANEL, 1.0);
            if (axis.top + 4.0..axis.bottom - 4.0).contains(&y(value)) {
                panel.label(Rect { top: y(value), bottom: y(value), ..axis }, Align::Right, &short(value), FAINT);
            }
        }

        if let Some((selected, [bottom, top])) = &editor.selection {
            panel.picture.rectangle(band(selected, y(*top), y(*bottom)), Style::outlined(ACCENT));
        }

        // Where points are narrower than a pixel, each run of them shows as its lowest and its highest.
        let together = (1.0 / width).ceil() as usize;
        let runs = points.clone().step_by(together).map(|first| first..points.end.min(first + together));
        let corners = runs.flat_map(|run| {
            let [least, most] = editor.extremes(sheet, run.clone()).unwrap_or_default();
            [(x(run.start), y(least)), (x(run.end), y(most))]
        });
        panel.picture.line(&corners.collect::<Vec<_>>(), if width < NARROWEST_BAR { ACCENT } else { RULE }, 1.0);
        for point in points.clone().filter(|_| width >= NARROWEST_BAR) {
            let value = editor.value(sheet, point);
            let (bar, text) = (
                band(&(point..point + 1), y(value) - 3.0, y(value) + 3.0).inset(1.0),
                short((value * 100.0).round() / 100.0),
            );
            panel.picture.rectangle(bar, Style::filled(ACCENT));
            let text = if text.len() as f64 * Font::Small.cell().0 < width { text.as_str() } else { " " };
            panel.picture.text((bar.left + bar.width() / 2.0, bar.top - 14.0), Align::Centre, text, Font::Small, FAINT);
        }
        if points.is_empty() {
            panel.label(plot, Align::Centre, "Drag across here to draw points.", FAINT);
        }
        let playing = self.mirror.activity(&sheet.name).into_iter().flat_map(|activity| &activity.points);
        for &point in playing.filter(|point| points.contains(point)).take(MOST_PLAYHEADS) {
            let level = y(editor.value(sheet, point));
            let head = band(&(point..point + 1), level - 4.0, level + 4.0);
            panel.picture.rectangle(Rect { right: head.right.max(head.left + 3.0), ..head }, Style::filled(LIVE));
        }
    }
}
