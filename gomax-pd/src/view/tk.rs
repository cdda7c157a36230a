//! A picture as commands for a Tk canvas. Only the shapes that have changed are sent again.

use std::fmt::Write;

use gomax_objects::view::{Color, Point, Rect, Shape, Style};

use crate::tcl;

/// Where and how a picture is put on the screen.
pub struct Easel {
    /// The Tk canvas's path.
    pub canvas: String,
    /// Each item has this tag, and another with its place in the list added.
    pub tag: String,
    pub origin: Point,
    pub zoom: f64,
    /// Tk's size for each of Pd's font sizes.
    pub font_size: fn(u8, f64) -> i32,
}

fn color(color: Option<Color>) -> String {
    color.map_or("{}".into(), |Color(rgb)| format!("#{:06x}", rgb & 0xff_ffff))
}

impl Easel {
    /// Turns `old`, which is on the canvas, into `new`.
    pub fn script(&self, old: &[Shape], new: &[Shape]) -> String {
        let Self { canvas, tag, .. } = self;
        let is_alike = |(old, new): &(&Shape, &Shape)| std::mem::discriminant(*old) == std::mem::discriminant(*new);
        let kept = old.iter().zip(new).take_while(is_alike).count();
        let mut script = String::new();
        // Tk goes through all its items to find a tag, so a great change is quicker made anew.
        let kept = if old.len() - kept + (0..kept).filter(|&at| old[at] != new[at]).count() > 100 {
            _ = writeln!(script, "{canvas} delete {tag}");
            0
        } else {
            (kept..old.len()).for_each(|place| _ = writeln!(script, "{canvas} delete {tag}_{place}"));
            kept
        };
        for (place, shape) in new.iter().enumerate().filter(|&(place, shape)| place >= kept || old[place] != *shape) {
            let (kind, points, options) = self.describe(shape);
            _ = match place < kept {
                true => writeln!(
                    script,
                    "{canvas} coords {tag}_{place} {points}\n{canvas} itemconfigure {tag}_{place} {options}"
                ),
                false => writeln!(script, "{canvas} create {kind} {points} {options} -tags {{{tag} {tag}_{place}}}"),
            };
        }
        script
    }

    fn describe(&self, shape: &Shape) -> (&'static str, String, String) {
        let corners = |rect: &Rect| self.coordinates(&[(rect.left, rect.top), (rect.right, rect.bottom)]);
        let paint = |style: &Style| {
            format!("-fill {} -outline {} -width {}", color(style.fill), color(style.outline), self.zoom)
        };
        match shape {
            Shape::Line { points, color: ink, width } => {
                ("line", self.coordinates(points), format!("-fill {} -width {}", color(Some(*ink)), width * self.zoom))
            }
            Shape::Polygon(points, style) => ("polygon", self.coordinates(points), paint(style)),
            Shape::Rectangle(rect, style) => ("rectangle", corners(rect), paint(style)),
            Shape::Oval(rect, style) => ("oval", corners(rect), paint(style)),
            Shape::Text { top_left, text, font, color: ink } => {
                let font = format!("[list $::font_family -{} normal]", (self.font_size)(font.size(), self.zoom));
                let options = format!("-anchor nw -font {font} -fill {} -text {}", color(Some(*ink)), tcl::word(text));
                ("text", self.coordinates(&[*top_left]), options)
            }
        }
    }

    fn coordinates(&self, points: &[Point]) -> String {
        let pixel = |origin: f64, offset: f64| (origin + offset * self.zoom).round() as i32;
        let mut text = String::with_capacity(10 * points.len());
        for &(x, y) in points {
            _ = write!(text, "{} {} ", pixel(self.origin.0, x), pixel(self.origin.1, y));
        }
        text.pop();
        text
    }
}
