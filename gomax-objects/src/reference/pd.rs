//! The reference as the `[pd reference]` of a help patch.

use super::Reference;

const WIDTH: usize = 700;
const MAX_HEIGHT: usize = 700;
/// The space between rows. Comments that are any closer overlap.
const WIDEST_GAP: usize = 6;
const NARROWEST_GAP: usize = 2;
/// The height of a line of Pd's font 12, and the characters in a line of each column.
const LINE: usize = 16;
const FORM_COLUMNS: usize = 20;
const HELP_COLUMNS: usize = 70;

impl Reference {
    /// The records of the subpatch, from its `#N canvas` up to and without its `#X restore`.
    ///
    /// A long reference is set more tightly, and one that still does not fit scrolls.
    pub fn pd_subpatch(&self) -> String {
        let (boxes, height) = (NARROWEST_GAP..=WIDEST_GAP)
            .rev()
            .map(|gap| lay_out(self, gap))
            .find(|&(_, height)| height <= MAX_HEIGHT)
            .unwrap_or_else(|| lay_out(self, NARROWEST_GAP));
        format!("#N canvas 100 60 {WIDTH} {} reference 0;\n{boxes}", height.min(MAX_HEIGHT))
    }
}

/// The boxes with `gap` between their rows, and their height.
fn lay_out(reference: &Reference, gap: usize) -> (String, usize) {
    let mut boxes = comment(16, 12, &format!("{} - {}", reference.name, reference.purpose), 90);
    let mut y = 38;
    for section in reference.sections() {
        boxes += &format!("#X obj 8 {y} cnv 1 {} 1 empty empty empty 8 12 0 13 #9f9f9f #000000 0;\n", WIDTH - 16);
        boxes += &comment(16, y + 5, &section.title.to_uppercase(), 40);
        y += LINE + 5 + gap;
        for (form, help) in &section.rows {
            boxes += &comment(32, y, form, FORM_COLUMNS);
            boxes += &comment(190, y, help, HELP_COLUMNS);
            y += wrapped_lines(form, FORM_COLUMNS).max(wrapped_lines(help, HELP_COLUMNS)) * LINE + gap;
        }
        y += gap - NARROWEST_GAP;
    }
    (boxes, y)
}

/// Pd starts a new line after a semicolon, and shows a million as 1e+06.
fn reworded(text: &str) -> String {
    let plain = |word: &str| match word.parse::<f64>() {
        Ok(number) if number.is_finite() && number.abs() >= 1e6 => format!("{} million", number / 1e6),
        _ => word.into(),
    };
    text.replace(';', " -").split(' ').map(plain).collect::<Vec<_>>().join(" ")
}

fn comment(x: usize, y: usize, text: &str, columns: usize) -> String {
    let escaped = reworded(text).replace(',', " \\,").replace('$', "\\$");
    format!("#X text {x} {y} {escaped}, f {columns};\n")
}

fn wrapped_lines(text: &str, columns: usize) -> usize {
    let (mut lines, mut used) = (1, 0);
    for word in reworded(text).split(' ') {
        if used + word.len() > columns {
            (lines, used) = (lines + 1, 0);
        }
        used += word.len() + 1;
    }
    lines
}
