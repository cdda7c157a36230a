//! The settings, items and tendencies of one morph.

use gomax_hmsl::{Kind, Sheet, line_of};

use super::own;
use crate::{
    hmsl_gui::{
        HmslGui,
        frame::{Control, List, POSITIVE, Panel, Screen, first_number, setting_field},
    },
    view::{Align, Color, Rect, widgets::palette::*},
};

const LABEL: f64 = 80.0;
const CELL: f64 = 36.0;

#[derive(Clone, Copy)]
enum Row {
    Setting(usize),
    Heading(&'static str),
    Item(usize),
    Addition,
    Columns,
    Tendencies(usize),
}

fn rows_of(sheet: &Sheet) -> Vec<Row> {
    let mut rows = Vec::new();
    if !sheet.tendencies.is_empty() {
        rows.push(Row::Heading("tendencies, from each row to each column"));
        rows.extend([Row::Columns].into_iter().chain((0..sheet.tendencies.len()).map(Row::Tendencies)));
    }
    let heading = match sheet.kind {
        Kind::Player => Some("shapes"),
        kind if kind.is_group() => Some("children and their weights"),
        kind => kind.has_steps().then_some("steps"),
    };
    if let Some(heading) = heading {
        rows.extend([Row::Heading(heading)].into_iter().chain((0..sheet.items.len()).map(Row::Item)));
        rows.extend([Row::Addition, Row::Heading("settings")]);
    }
    rows.extend((0..sheet.settings.len()).map(Row::Setting));
    rows
}

/// From white to a full tint.
fn shade(share: f64) -> Color {
    let channel = |shift: u32| (255.0 - share * f64::from(255 - (0x6fa8ea_u32 >> shift & 0xff))) as u32;
    Color(channel(16) << 16 | channel(8) << 8 | channel(0))
}

impl HmslGui {
    pub(super) fn draw_inspector(&self, panel: &mut Panel<'_>, mut body: Rect, name: &str) {
        let Some(sheet) = self.mirror.sheet(name) else { return };
        let mut top = body.cut_row();
        panel.button(top.cut_right(46.0), "delete", false, Some(Control::Edit(format!("delete {name}"))));
        top.cut_right(6.0);
        let verbs: &[_] = match sheet.kind {
            Kind::Action => &["fire"],
            kind if kind.is_playable() => &["finish", "stop", "start"],
            _ => &[],
        };
        for verb in verbs {
            panel.button(top.cut_right(46.0), verb, false, Some(Control::Do(format!("{name} {verb}"))));
        }
        if sheet.kind == Kind::Shape {
            panel.button(top.cut_right(46.0), "edit", false, Some(Control::Choose(name.into(), Screen::Shape)));
        }
        panel.label(top, Align::Left, &format!("{} {name}", sheet.kind.name()), INK);

        let rows = rows_of(sheet);
        for (place, mut rect) in self.rows(panel, body, List::Inspector, rows.len()) {
            match rows[place] {
                Row::Heading(text) => {
                    panel.label(rect, Align::Left, text, FAINT);
                    panel.picture.line(&[(rect.left, rect.bottom), (rect.right, rect.bottom)], RULE, 1.0);
                }
                Row::Setting(place) => draw_setting(panel, rect, sheet, place),
                Row::Item(place) => self.draw_item(panel, rect, sheet, place),
                Row::Addition => {
                    let hint = if sheet.kind.has_steps() { "add a step: any message" } else { "add by name" };
                    rect.cut_left(22.0);
                    panel.field(rect, "", hint, Control::Edit(format!("{name} add $")));
                }
                Row::Columns => self.draw_tendencies(panel, rect, sheet, None),
                Row::Tendencies(from) => self.draw_tendencies(panel, rect, sheet, Some(from)),
            }
        }
    }

    fn draw_item(&self, panel: &mut Panel<'_>, mut row: Rect, sheet: &Sheet, place: usize) {
        let (name, item) = (&sheet.name, line_of(&sheet.items[place]));
        let removal = |place: usize| format!("{name} remove {place} {place}");
        panel.label(row.cut_left(22.0), Align::Right, &place.to_string(), FAINT);
        panel.button(row.cut_right(17.0), "x", false, Some(Control::Edit(removal(place))));
        // Inserted before it is removed, so that a child plays on. In a tstructure it would lose its tendencies.
        let rise = || Control::Edit(format!("{name} insert {} {item}; {}", place - 1, removal(place + 1)));
        panel.button(
            row.cut_right(17.0),
            "^",
            false,
            (place > 0 && sheet.kind != Kind::Tstructure && !item.contains('$')).then(rise),
        );
        if sheet.kind.has_steps() {
            return panel.field(row, &item, "", Control::Edit(format!("{name} put {place} $")));
        }
        if let Some(child) = sheet.kind.is_group().then(|| self.mirror.sheet(&item)).flatten() {
            let weight = first_number(child.setting("weight"));
            panel.number(row.cut_right(48.0), weight, POSITIVE, Control::Edit(format!("{item} weight $")));
        }
        panel.label(row, Align::Left, &item, if self.mirror.is_lit(&item) { LIVE } else { INK });
        panel.spot(row, Control::Choose(item, Screen::Hierarchy));
    }

    /// One row of the grid, or else its heading.
    fn draw_tendencies(&self, panel: &mut Panel<'_>, mut row: Rect, sheet: &Sheet, from: Option<usize>) {
        let (label, count) = (row.cut_left(LABEL), sheet.tendencies.len());
        let shown = (row.width() / CELL) as usize;
        let first = self.hierarchy.first_column.min(count.saturating_sub(shown));
        let cells = (first..count.min(first + shown))
            .map(|to| (to, Rect::new((row.left + (to - first) as f64 * CELL, row.top), CELL - 2.0, row.height())));
        let Some(from) = from else {
            if count > shown {
                panel.scroll_bar(label.inset(4.0), (first, shown, count), own(super::Control::Column));
            }
            return cells.for_each(|(to, cell)| panel.label(cell, Align::Left, &to.to_string(), FAINT));
        };
        let (child, tendencies) = (line_of(&sheet.items[from]), &sheet.tendencies[from]);
        panel.label(
            label,
            Align::Left,
            &format!("{from} {child}"),
            if self.mirror.is_lit(&child) { LIVE } else { INK },
        );
        let sum = tendencies.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        for (to, cell) in cells {
            let control = Control::Edit(format!("{} tendency {from} {to} $", sheet.name));
            panel.shaded_number(cell, shade(tendencies[to] / sum), tendencies[to], POSITIVE, control);
        }
    }
}

fn draw_setting(panel: &mut Panel<'_>, mut row: Rect, sheet: &Sheet, place: usize) {
    let (name, (key, value)) = (&sheet.name, &sheet.settings[place]);
    panel.label(row.cut_left(LABEL), Align::Left, key, INK);
    let choices: &[_] = match key.as_str() {
        "order" => &["sequential", "parallel"],
        "schedule" => &["epochal", "durational"],
        "on" => &["0", "1"],
        "priority" => &["0", "1", "2", "3"],
        _ => return setting_field(panel, row, name, key, value),
    };
    let tabs = choices.iter().map(|choice| (choice, Control::Edit(format!("{name} {key} {choice}"))));
    panel.tabs(&mut row, tabs, choices.iter().position(|choice| *choice == line_of(value)));
}
