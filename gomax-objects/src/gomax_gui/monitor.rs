//! The view of a model that is not one of scenes: its state, and the plan under way.

use super::{
    GomaxGui,
    frame::{Layout, Panel, button, named_value, notice},
    mouse::Control,
};
use crate::{
    gomax::link::Status,
    view::{
        Align, Rect, Style,
        widgets::{PITCH, palette::*},
    },
    words,
};

impl GomaxGui {
    pub(super) fn draw_monitor(
        &self,
        panel: &mut Panel<'_>,
        Layout { mut top, field, hint, .. }: Layout,
        status: &Status,
    ) {
        let (name, mut plan) = (self.title(), Rect { right: top.right, bottom: hint.top - 3.0, ..field });
        if status.facts.is_empty() {
            return notice(
                panel,
                plan,
                &["This [gomax] has no state to show.", &format!("Mend {name}, or send it: parse FILE")],
            );
        }
        button(panel, &mut top, "stop", status.stop_button());
        if self.model.document.can_revert() {
            panel.button(top.cut_right(46.0), "revert", false, Some(Control::Revert));
        }
        match self.model.document.summary() {
            Some(edits) => panel.label(top, Align::Right, &edits, LIVE),
            None => panel.label(top, Align::Right, &name, FAINT),
        }
        panel.label(
            hint,
            Align::Left,
            "This model was written by hand. Click the [gomax] box to edit it as text.",
            INK,
        );

        let state = plan.cut_left(plan.width() * 0.45);
        let title = match status.fact_count - status.facts.len().min(status.fact_count) {
            0 => "state".into(),
            _ => format!("state: the first {} of {}", status.facts.len(), status.fact_count),
        };
        let state = sheet(panel, state, &title);
        for (place, row) in panel.list(state, self.scroll, status.facts.len(), Control::Scroll) {
            let (name, value) = status.facts[place].split_at(1);
            named_value(panel, row, (&words(name), &words(value)), ACCENT);
        }
        draw_plan(panel, plan, status);
    }
}

/// Draws a titled sheet, and returns the room on it.
fn sheet(panel: &mut Panel<'_>, rect: Rect, title: &str) -> Rect {
    panel.picture.rectangle(rect, Style { fill: Some(PAPER), outline: Some(RULE) });
    let mut room = rect.inset(3.0);
    panel.label(room.cut_row(), Align::Left, title, FAINT);
    room
}

/// The list keeps the step that went out last in sight, with a few before it.
fn draw_plan(panel: &mut Panel<'_>, rect: Rect, Status { is_searching, begun, left, behind, ahead, .. }: &Status) {
    let title = match (is_searching, begun, left) {
        (true, ..) => "searching".into(),
        (_, 0, 0) => "no plan yet".into(),
        (_, _, 0) => format!("the last plan ended after step {begun}"),
        _ => format!("plan: step {begun} of {}", begun + left),
    };
    let mut room = sheet(panel, rect, &title);
    let rows = (room.height() / PITCH) as usize;
    let skipped = behind.len().saturating_sub(rows.saturating_sub(ahead.len()).max(rows / 3));
    for (place, step) in behind.iter().chain(ahead).enumerate().skip(skipped).take(rows) {
        let (mut row, number) = (room.cut_row(), (begun + place + 1).saturating_sub(behind.len()));
        let is_latest = place + 1 == behind.len();
        panel.picture.rectangle(row, Style::filled(if is_latest { LIVE } else { PAPER }));
        let ink = if is_latest {
            PAPER
        } else if place < behind.len() {
            FAINT
        } else {
            ACCENT
        };
        panel.label(row.cut_left(48.0), Align::Right, &number.to_string(), ink);
        panel.label(row, Align::Left, &words(step), ink);
    }
}
