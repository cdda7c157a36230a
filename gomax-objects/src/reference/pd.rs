//! The reference as the `[pd reference]` of a help patch.

use super::{Reference, Section};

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
    /// A long reference is set more tightly. If it still does not fit, its topics go into subpatches of their own,
    /// or with none, all that follows its first inlet.
    pub fn pd_subpatch(&self) -> String {
        let (heading, mut sections) = (format!("{} - {}", self.name, self.purpose), self.sections());
        let mut pages: Vec<&[Section]> = Vec::new();
        let spare = if self.topics.is_empty() { sections[1..].to_vec() } else { self.topics.clone() };
        if !fits(&sections) {
            sections.retain(|section| spare.iter().all(|topic| topic.title != section.title));
            let mut rest = spare.as_slice();
            while !rest.is_empty() {
                let count = (2..=rest.len()).take_while(|&count| fits(&rest[..count])).last().unwrap_or(1);
                pages.extend(rest.split_off(..count));
            }
        }
        window("reference", &heading, &sections, &pages)
    }
}

fn fits(sections: &[Section]) -> bool {
    lay_out("", sections, &[], NARROWEST_GAP).1 <= MAX_HEIGHT
}

fn window(name: &str, heading: &str, sections: &[Section], pages: &[&[Section]]) -> String {
    let (boxes, height) = (NARROWEST_GAP..=WIDEST_GAP)
        .rev()
        .map(|gap| lay_out(heading, sections, pages, gap))
        .find(|&(_, height)| height <= MAX_HEIGHT)
        .unwrap_or_else(|| lay_out(heading, sections, pages, NARROWEST_GAP));
    format!("#N canvas 100 60 {WIDTH} {} {name} 0;\n{boxes}", height.min(MAX_HEIGHT))
}

/// The boxes with `gap` between their rows, and their height.
fn lay_out(heading: &str, sections: &[Section], pages: &[&[Section]], gap: usize) -> (String, usize) {
    let mut boxes = comment(16, 12, heading, 90);
    let mut y = 38;
    for (page, number) in pages.iter().zip(1..) {
        let name = format!("page-{number}");
        let titles = page.iter().map(|section| section.title.as_str()).collect::<Vec<_>>().join(" - ");
        boxes += &format!("{}#X restore 32 {y} pd {name};\n", window(&name, heading, page, &[]));
        boxes += &comment(190, y + 2, &titles, HELP_COLUMNS);
        y += wrapped_lines(&titles, HELP_COLUMNS) * LINE + 6 + gap;
    }
    for section in sections {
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
