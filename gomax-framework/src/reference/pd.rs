//! The reference as the `[pd reference]` of a help patch.

use super::{Reference, Section};

const WIDTH: usize = 700;
const MAX_HEIGHT: usize = 700;
/// With less room below its last box, a window gets scroll bars.
const MARGIN: usize = 12;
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
    /// A long reference is set more tightly. If it still does not fit, its last sections go into subpatches.
    pub fn pd_subpatch(&self) -> String {
        let (heading, sections) = (format!("{} - {}", self.name, self.purpose), self.sections());
        if fits(&sections, &[]) {
            return window("reference", &heading, &sections, &[]);
        }
        let is_topic = |section: &Section| self.topics.iter().any(|topic| topic.title == section.title);
        let (topics, own): (Vec<_>, Vec<_>) = sections.into_iter().partition(is_topic);
        let own: Vec<_> = own.into_iter().flat_map(halved).collect();
        let (most, all) = (own.len(), [own, topics].concat());
        let count = (1..=most).rfind(|&count| fits(&all[..count], &pages(&all[count..]))).unwrap_or(1);
        window("reference", &heading, &all[..count], &pages(&all[count..]))
    }
}

/// A section that is too long for a window, in two parts.
fn halved(mut section: Section) -> Vec<Section> {
    if fits(std::slice::from_ref(&section), &[]) {
        return vec![section];
    }
    let rest = Section {
        title: format!("{} (continued)", section.title),
        rows: section.rows.split_off(section.rows.len() / 2),
    };
    vec![section, rest]
}

fn fits(sections: &[Section], pages: &[&[Section]]) -> bool {
    lay_out("", sections, pages, NARROWEST_GAP).1 <= MAX_HEIGHT
}

fn pages(mut rest: &[Section]) -> Vec<&[Section]> {
    std::iter::from_fn(|| {
        let count = (2..=rest.len()).take_while(|&count| fits(&rest[..count], &[])).last().unwrap_or(1);
        rest.split_off(..count)
    })
    .collect()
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
        boxes += &comment(16, y + 5, &capitals(&section.title), 40);
        y += LINE + 5 + gap;
        for (form, help) in &section.rows {
            boxes += &comment(32, y, form, FORM_COLUMNS);
            boxes += &comment(190, y, help, HELP_COLUMNS);
            y += wrapped_lines(form, FORM_COLUMNS).max(wrapped_lines(help, HELP_COLUMNS)) * LINE + gap;
        }
        y += gap - NARROWEST_GAP;
    }
    (boxes, y + MARGIN)
}

/// An address keeps its letter case.
fn capitals(title: &str) -> String {
    let (words, address) = title.split_at(title.find('/').unwrap_or(title.len()));
    words.to_uppercase() + address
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
