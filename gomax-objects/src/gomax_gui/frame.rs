//! The bars around the field: buttons above, controls at the side, and the selection and a hint below.

use super::{
    GomaxGui, Remark, Selection,
    document::{Document, Question, file_name},
    field::Field,
    map::Map,
    mouse::Control,
    wire::Status,
};
use crate::{
    Atom,
    view::{
        Align, Color, Font, Rect, Style,
        widgets::{palette::*, short},
    },
};

pub type Panel<'a> = crate::view::widgets::Panel<'a, Control>;

const SIDE_WIDTH: f64 = 150.0;

pub struct Layout {
    pub top: Rect,
    pub field: Rect,
    pub side: Rect,
    pub selection: Rect,
    pub hint: Rect,
}

pub fn button(panel: &mut Panel<'_>, row: &mut Rect, text: &str, control: Option<Control>) {
    panel.button(row.cut_for(text), text, false, control);
}

/// Lines in the middle of an empty place.
pub fn notice(panel: &mut Panel<'_>, rect: Rect, lines: &[&str]) {
    let (x, top) = ((rect.left + rect.right) / 2.0, (rect.top + rect.bottom) / 2.0 - 11.0 * lines.len() as f64);
    for (line, place) in lines.iter().zip(0..) {
        panel.picture.text((x, top + 22.0 * f64::from(place)), Align::Centre, line, Font::Normal, FAINT);
    }
}

/// A row of a list: a name, and its value at the right.
pub fn named_value(panel: &mut Panel<'_>, mut row: Rect, (name, value): (&str, &str), color: Color) {
    let room = (value.chars().count() as f64 + 1.0) * Font::Small.cell().0;
    panel.label(row.cut_right(room.min(row.width() / 2.0)), Align::Right, value, color);
    panel.label(row, Align::Left, name, INK);
}

impl Status {
    pub fn stop_button(&self) -> Option<Control> {
        (self.is_searching || self.left > 0).then_some(Control::Stop)
    }
}

impl GomaxGui {
    pub(super) fn layout(&self) -> Layout {
        let mut field = Rect::new((0.0, 0.0), self.size.0.into(), self.size.1.into()).inset(6.0);
        let (top, hint, selection) = (field.cut_row(), field.cut_last_row(), field.cut_last_row());
        (field.top, field.bottom) = (field.top + 2.0, field.bottom - 2.0);
        Layout { top, side: field.cut_right(SIDE_WIDTH), field, selection, hint }
    }

    pub(super) fn draw_frame(&self, panel: &mut Panel<'_>) {
        let (area, layout) = (panel.picture.area(), self.layout());
        panel.picture.rectangle(area, Style::filled(PANEL));
        match (&self.status, self.document.as_ref().zip(self.map()), &self.name) {
            (Some(status), Some((document, map)), _) => self.draw_editor(panel, layout, status, document, map),
            (Some(status), None, _) => self.draw_monitor(panel, layout, status),
            (None, _, Some(name)) => {
                let lines =
                    [&format!("No [gomax] is called {name} yet."), &format!("Send it the message: bind {name}")];
                notice(panel, area, &lines.map(String::as_str));
            }
            (None, _, None) => notice(
                panel,
                area,
                &["Give this box a name, as in [gomax_gui piece],", "and send a [gomax] the message: bind piece"],
            ),
        }
    }

    fn draw_editor(&self, panel: &mut Panel<'_>, layout: Layout, status: &Status, document: &Document, map: &Map) {
        let Layout { mut top, field, side, selection, hint } = layout;
        panel.picture.rectangle(field, Style { fill: Some(PAPER), outline: Some(RULE) });
        panel.spot(field, Control::Field);
        button(panel, &mut top, "store scene", Some(Control::Store));
        button(panel, &mut top, "undo", (!document.past.is_empty()).then_some(Control::Undo));
        button(panel, &mut top, "redo", (!document.future.is_empty()).then_some(Control::Redo));
        button(panel, &mut top, "stop", status.stop_button());
        panel.button(top.cut_right(40.0), "save", !document.is_saved(), Some(Control::Save));
        panel.field(top.cut_right(170.0), &file_name(&document.path), "", Control::FileName);
        panel.label(top, Align::Right, if document.is_saved() { "file" } else { "not saved" }, FAINT);

        if map.scenes.is_empty() {
            notice(
                panel,
                field,
                &["Move some controls, then click 'store scene'.", "Store a few, and join them with arrows."],
            );
        }
        let present = self.present().map(|scene| scene.name.as_str());
        Field::new(field, map).draw(panel.picture, status, present, &self.selected(), self.drag.as_ref());
        match &document.question {
            Some(question) => draw_question(panel, selection, question),
            None => self.draw_selection(panel, selection, map),
        }
        match &self.remark {
            Some(Remark::Trouble(line)) => panel.label(hint, Align::Left, line, ALARM),
            Some(Remark::News(line)) => panel.label(hint, Align::Left, line, ACCENT),
            None => panel.label(hint, Align::Left, self.hint(document), INK),
        }
        self.draw_controls(panel, side);
    }

    /// A value that differs from the present scene's is orange.
    fn draw_controls(&self, panel: &mut Panel<'_>, mut side: Rect) {
        let (settings, present) = (&self.controls.settings, self.present());
        panel.label(side.cut_row(), Align::Left, "controls", FAINT);
        if settings.is_empty() {
            for line in ["Send messages such as", "'level 0.5' to the", "inlet, top left."] {
                panel.label(side.cut_row(), Align::Left, line, FAINT);
            }
        }
        for (place, mut row) in panel.list(side, self.scroll, settings.len(), Control::Scroll) {
            let (setting, name, value) = (&settings[place], settings[place].name(), settings[place].value());
            let value = Atom::from_word(&value).number().map_or(value, short);
            let differs = present.is_some_and(|scene| !scene.settings.iter().any(|it| it.sends_as(setting)));
            panel.button(row.cut_right(17.0), "x", false, Some(Control::Forget(name.clone())));
            panel.picture.rectangle(row, Style::filled(if self.controls.latest == Some(place) { TINT } else { PAPER }));
            named_value(panel, row, (&name, &value), if differs { LIVE } else { INK });
        }
    }

    fn draw_selection(&self, panel: &mut Panel<'_>, mut row: Rect, map: &Map) {
        match self.selected() {
            Selection::Nothing => return,
            Selection::Scene(name) => {
                panel.caption(&mut row, "name");
                panel.field(row.cut_left(160.0), &name, "", Control::Name);
                button(panel, &mut row, "store again", Some(Control::Update));
                button(panel, &mut row, "jump here", Some(Control::Jump));
            }
            Selection::Arrow(from, to) => {
                let (forth, back) = (map.cost(&from, &to), map.cost(&to, &from));
                let title = format!("{from} to {to}");
                panel.label(row.cut_for(&title.chars().take(26).collect::<String>()), Align::Left, &title, INK);
                for (caption, cost, control) in [("cost", forth, Control::Cost), ("back", back, Control::CostBack)] {
                    if let Some(cost) = cost {
                        panel.caption(&mut row, caption);
                        panel.number(row.cut_left(30.0), cost.into(), (0.25, 1.0), control);
                    }
                }
                panel.button(row.cut_for("both ways"), "both ways", back.is_some(), Some(Control::BothWays));
                button(panel, &mut row, "reverse", Some(Control::Reverse));
            }
        }
        button(panel, &mut row, "delete", Some(Control::Delete));
    }

    fn hint(&self, document: &Document) -> &'static str {
        let scenes = &document.map.scenes;
        match self.selected() {
            Selection::Arrow(..) if self.hand.is_typing() => "Type, and press Enter.",
            _ if self.hand.is_typing() => "Type a name, and press Enter.",
            _ if self.drag.as_ref().is_some_and(|drag| drag.draws_arrow) => "Let go on the scene that may follow.",
            Selection::Arrow(..) => "The cheapest route is taken. Drag a cost up or down, or click it and type.",
            _ if document.is_edited_by_hand() => "This file has edits by hand. Any change here plays without them.",
            _ if scenes.is_empty() => "A scene holds the value of every control that has moved.",
            _ if scenes.len() == 1 => "Now set the controls another way, and store a second scene.",
            _ if scenes.iter().any(|scene| document.map.is_alone(scene)) => {
                "Drag from a scene's dot to another scene to allow that move."
            }
            _ => "Click a scene to go there. Drag it to move it, or drag its dot to draw an arrow.",
        }
    }
}

fn draw_question(panel: &mut Panel<'_>, mut row: Rect, question: &Question) {
    let (text, answers) = match question {
        Question::Restore(_) => ("There are changes from before that were not saved.".into(), ["restore", "discard"]),
        Question::Overwrite(path, objection) => (format!("{} {objection}.", file_name(path)), ["overwrite", "cancel"]),
    };
    button(panel, &mut row, answers[0], Some(Control::Answer(true)));
    button(panel, &mut row, answers[1], Some(Control::Answer(false)));
    panel.label(row, Align::Left, &text, ALARM);
}
