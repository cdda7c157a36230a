//! The reference as the `[pd reference]` of a help patch.

use super::sections;
use crate::Object;

const WIDTH: usize = 700;
/// A longer reference scrolls.
const MAX_HEIGHT: usize = 700;
/// The height of a line of Pd's font 12, and the characters in a line of each column.
const LINE: usize = 16;
const FORM_COLUMNS: usize = 20;
const HELP_COLUMNS: usize = 70;

/// The records of the subpatch, from its `#N canvas` up to and without its `#X restore`.
pub fn pd_subpatch<T: Object>() -> String {
    let mut boxes = comment(16, 12, &format!("{} - {}", T::NAME, T::PURPOSE), 90);
    let mut y = 38;
    for section in sections::<T>() {
        boxes += &format!("#X obj 8 {y} cnv 1 {} 1 empty empty empty 8 12 0 13 #9f9f9f #000000 0;\n", WIDTH - 16);
        boxes += &comment(16, y + 5, &section.title.to_uppercase(), 40);
        y += LINE + 11;
        for (form, help) in &section.rows {
            boxes += &comment(32, y, form, FORM_COLUMNS);
            boxes += &comment(190, y, help, HELP_COLUMNS);
            y += wrapped_lines(form, FORM_COLUMNS).max(wrapped_lines(help, HELP_COLUMNS)) * LINE + 6;
        }
        y += 4;
    }
    format!("#N canvas 100 60 {WIDTH} {} reference 0;\n{boxes}", y.min(MAX_HEIGHT))
}

fn comment(x: usize, y: usize, text: &str, columns: usize) -> String {
    // Pd starts a new line after a semicolon.
    let escaped = text.replace(';', " -").replace(',', " \\,").replace('$', "\\$");
    format!("#X text {x} {y} {escaped}, f {columns};\n")
}

fn wrapped_lines(text: &str, columns: usize) -> usize {
    let (mut lines, mut used) = (1, 0);
    for word in text.replace(';', " -").split(' ') {
        if used + word.len() > columns {
            (lines, used) = (lines + 1, 0);
        }
        used += word.len() + 1;
    }
    lines
}
