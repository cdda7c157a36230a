//! A picture in Max's drawing calls.

use std::ffi::CStr;

use gomax_objects::{
    c_text,
    view::{Color, Point, Rect, Shape, Style},
};

use crate::{
    class::Shell,
    locked,
    sys::{self, Thing},
};

/// Fixed-width fonts that come with each system.
const FONT: &CStr = if cfg!(windows) { c"Lucida Console" } else { c"Menlo" };
/// Their characters' width, as a share of the font's size.
const ADVANCE: f64 = 0.602;
/// Their baseline, as a share of a line's height.
const BASELINE: f64 = 0.78;

pub unsafe extern "C" fn paint(shell: *mut Shell, patcher_view: Thing) {
    // SAFETY: Max passes a live shell, and a view whose context is good until this returns.
    unsafe {
        let Some(live) = Shell::live(shell) else { return };
        let (graphics, screen) = (sys::patcherview_get_jgraphics(patcher_view), locked(&live.screen));
        let frame = Shape::Rectangle(screen.picture.area(), Style::outlined(Color(0x808080)));
        screen.picture.shapes().iter().chain([&frame]).for_each(|shape| draw(graphics, shape));
    }
}

/// # Safety
///
/// `graphics` is the context of the paint method that is running.
unsafe fn draw(graphics: Thing, shape: &Shape) {
    // SAFETY: as for this function.
    unsafe {
        let ink = |Color(rgb): Color| {
            let [_, red, green, blue] = rgb.to_be_bytes().map(|level| f64::from(level) / 255.0);
            sys::jgraphics_set_source_rgba(graphics, red, green, blue, 1.0);
        };
        let trace = |points: &[Point]| {
            points.iter().take(1).for_each(|&(x, y)| sys::jgraphics_move_to(graphics, x, y));
            points.iter().skip(1).for_each(|&(x, y)| sys::jgraphics_line_to(graphics, x, y));
        };
        let stroke = |color, width| {
            ink(color);
            sys::jgraphics_set_line_width(graphics, width);
            sys::jgraphics_stroke(graphics);
        };
        let finish = |style: &Style| {
            if let Some(color) = style.fill {
                ink(color);
                sys::jgraphics_fill_preserve(graphics);
            }
            style.outline.into_iter().for_each(|color| stroke(color, 1.0));
        };
        sys::jgraphics_new_path(graphics);
        match shape {
            Shape::Line { points, color, width } => {
                trace(points);
                stroke(*color, *width);
            }
            Shape::Polygon(corners, style) => {
                trace(corners);
                sys::jgraphics_close_path(graphics);
                finish(style);
            }
            Shape::Rectangle(Rect { left, top, right, bottom }, style) => {
                sys::jgraphics_rectangle(graphics, *left, *top, right - left, bottom - top);
                finish(style);
            }
            Shape::Oval(Rect { left, top, right, bottom }, style) => {
                sys::jgraphics_oval(graphics, *left, *top, right - left, bottom - top);
                finish(style);
            }
            Shape::Text { top_left: (x, y), text, font, color } => {
                let (width, height) = font.cell();
                ink(*color);
                sys::jgraphics_select_font_face(graphics, FONT.as_ptr(), 0, 0);
                sys::jgraphics_set_font_size(graphics, width / ADVANCE);
                sys::jgraphics_move_to(graphics, *x, y + BASELINE * height);
                sys::jgraphics_show_text(graphics, c_text(text, sys::ATOM_MAX_STRLEN).as_ptr());
            }
        }
    }
}
