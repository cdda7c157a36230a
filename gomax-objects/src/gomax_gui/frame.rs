//! The bars around the field: buttons above, controls at the side, and the selection and a hint below.

use super::{
    GomaxGui, Remark, Selection,
    field::Field,
    map::{Arrow, Map},
    mouse::Control,
    scenes::{Question, Scenes},
};
use crate::{
    Atom,
    files::file_name,
    gomax::link::Status,
    undo::Direction,
    view::{
        Align, Color, Font, Rect, Style,
        widgets::{palette::*, short},
    },
};

pub type Panel<'a> = crate::view::widgets::Panel<'a, Control>;

const SIDE_WIDTH: f64 = 150.0;
/// What the numbers and buttons of an arrow take of their row, for one way and for both.
const ARROW_ROW_WIDTHS: [f64; 2] = [345.0, 495.0];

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
        (self.is_searching || self.left > 0 || self.glide.is_running).then_some(Control::Stop)
    }
}

impl GomaxGui {
    /// The name of the agent's file.
    pub(super) fn title(&self) -> String {
        self.scenes_path.as_deref().map(file_name).unwrap_or_default()
    }

    pub(super) fn layout(&self) -> Layout {
        let mut field = Rect::new((0.0, 0.0), self.size.0.into(), self.size.1.into()).inset(6.0);
        let (top, hint, selection) = (field.cut_row(), field.cut_last_row(), field.cut_last_row());
        (field.top, field.bottom) = (field.top + 2.0, field.bottom - 2.0);
        Layout { top, side: field.cut_right(SIDE_WIDTH), field, selection, hint }
    }

    pub(super) fn draw_frame(&self, panel: &mut Panel<'_>) {
        let (area, layout) = (panel.picture.area(), self.layout());
        panel.picture.rectangle(area, Style::filled(PANEL));
        match (&self.status, self.scenes.as_ref().zip(self.map()), &self.name) {
            (Some(status), Some((scenes, map)), _) => self.draw_editor(panel, layout, status, scenes, map),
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

    fn draw_editor(&self, panel: &mut Panel<'_>, layout: Layout, status: &Status, scenes: &Scenes, map: &Map) {
        let Layout { mut top, field, side, selection, hint } = layout;
        panel.picture.rectangle(field, Style { fill: Some(PAPER), outline: Some(RULE) });
        panel.spot(field, Control::Field);
        button(panel, &mut top, "store scene", Some(Control::Store));
        for (text, direction) in [("undo", Direction::Undo), ("redo", Direction::Redo)] {
            button(panel, &mut top, text, scenes.history.can(direction).then_some(Control::Travel(direction)));
        }
        button(panel, &mut top, "stop", status.stop_button());
        panel.button(top.cut_for("any to any"), "any to any", map.any_to_any.is_some(), Some(Control::AnyToAny));
        panel.button(top.cut_right(40.0), "save", !scenes.is_saved(), Some(Control::Save));
        let saved = scenes.saved.as_ref().map(|saved| &saved.map).filter(|_| !scenes.is_saved());
        if saved.is_some() {
            panel.button(top.cut_right(46.0), "revert", false, Some(Control::Revert));
        }
        panel.field(top.cut_right((top.width() - 46.0).min(170.0)), &self.title(), "", Control::FileName);
        let caption = match saved {
            _ if scenes.is_saved() => "file",
            Some(_) => "not in",
            None => "save as",
        };
        panel.label(top, Align::Right, caption, FAINT);

        if map.scenes.is_empty() {
            notice(
                panel,
                field,
                &["Move some controls, then click 'store scene'.", "Store a few, and join them with arrows."],
            );
        }
        let present = self.present().map(|scene| scene.name.as_str());
        Field::new(field, map).draw(panel.picture, status, present, &self.selected(), self.drag.as_ref(), saved);
        match &scenes.question {
            Some(question) => draw_question(panel, selection, question),
            None => self.draw_selection(panel, selection, map),
        }
        match &self.remark {
            Some(Remark::Trouble(line)) => panel.label(hint, Align::Left, line, ALARM),
            Some(Remark::News(line)) => panel.label(hint, Align::Left, line, ACCENT),
            None => panel.label(hint, Align::Left, self.hint(scenes), INK),
        }
        self.draw_controls(panel, side, map);
    }

    /// A value that differs from the present scene's is orange. Once a map has glides, a lit ~ marks what glides.
    fn draw_controls(&self, panel: &mut Panel<'_>, mut side: Rect, map: &Map) {
        let (settings, present) = (&self.controls.settings, self.present());
        panel.label(side.cut_row(), Align::Left, "controls", FAINT);
        if settings.is_empty() {
            for line in ["Send messages such as", "'level 0.5' to the", "inlet, top left."] {
                panel.label(side.cut_row(), Align::Left, line, FAINT);
            }
        }
        let switches = map.has_glides().then(|| map.switches());
        for (place, mut row) in panel.list(side, self.scroll, settings.len(), Control::Scroll) {
            let (setting, name, value) = (&settings[place], settings[place].name(), settings[place].value());
            let value = Atom::from_word(&value).number().map_or(value, short);
            let differs = present.is_some_and(|scene| !scene.settings.iter().any(|it| it.sends_as(setting)));
            panel.button(row.cut_right(17.0), "x", false, Some(Control::Forget(name.clone())));
            if let Some(switches) = &switches {
                let glides = setting.has_numbers() && !switches.contains(&name);
                let control = setting.has_numbers().then(|| Control::LetGlide(name.clone(), !glides));
                panel.button(row.cut_right(17.0), "~", glides, control);
            }
            panel.picture.rectangle(row, Style::filled(if self.controls.latest == Some(place) { TINT } else { PAPER }));
            named_value(panel, row, (&name, &value), if differs { LIVE } else { INK });
        }
    }

    fn draw_selection(&self, panel: &mut Panel<'_>, mut row: Rect, map: &Map) {
        match self.selected() {
            Selection::Nothing => {
                if let Some(arrow) = map.any_to_any {
                    let title = "any scene to any other";
                    panel.label(row.cut_for(title), Align::Left, title, INK);
                    draw_numbers(panel, &mut row, arrow, None);
                }
                return;
            }
            Selection::Scene(name) => {
                panel.caption(&mut row, "name");
                panel.field(row.cut_left(160.0), &name, "", Control::Name);
                button(panel, &mut row, "store again", Some(Control::Update));
                button(panel, &mut row, "jump here", Some(Control::Jump));
            }
            Selection::Arrow(from, to) => {
                let (forth, back) = (map.arrow(&from, &to).unwrap_or_default(), map.arrow(&to, &from));
                let title = format!("{from} to {to}");
                let room = row.width() - ARROW_ROW_WIDTHS[usize::from(back.is_some())];
                let length = ((room - 13.0) / Font::Small.cell().0).min(26.0) as usize;
                if length > 0 {
                    let rect = row.cut_for(&title.chars().take(length).collect::<String>());
                    panel.label(rect, Align::Left, &title, INK);
                }
                draw_numbers(panel, &mut row, forth, back);
                panel.button(row.cut_for("both ways"), "both ways", back.is_some(), Some(Control::BothWays));
                button(panel, &mut row, "reverse", Some(Control::Reverse));
            }
        }
        button(panel, &mut row, "delete", Some(Control::Delete));
    }

    fn hint(&self, scenes: &Scenes) -> &'static str {
        let (map, is_edited_by_hand) = (&scenes.map, scenes.text_by_hand().is_some());
        let scenes = &map.scenes;
        match self.selected() {
            Selection::Arrow(..) | Selection::Nothing if self.hand.is_typing() => "Type, and press Enter.",
            _ if self.hand.is_typing() => "Type a name, and press Enter.",
            _ if self.drag.as_ref().is_some_and(|drag| drag.draws_arrow) => "Let go on the scene that may follow.",
            Selection::Arrow(..) => "The cheapest route is taken. Drag a cost or a time, or click it and type.",
            _ if is_edited_by_hand => "This model has edits by hand. Any change here plays without them.",
            _ if scenes.is_empty() => "A scene holds the value of every control that has moved.",
            _ if scenes.len() == 1 => "Now set the controls another way, and store a second scene.",
            Selection::Scene(_) if map.any_to_any.is_some() => {
                "Click a scene to go there. Click the background for the time of any to any."
            }
            _ if scenes.iter().any(|scene| map.is_alone(scene)) => {
                "Drag from a scene's dot to another scene to allow that move."
            }
            _ => "Click a scene to go there. Drag it to move it, or drag its dot to draw an arrow.",
        }
    }
}

/// The cost and the time of an arrow, and those of the way back.
fn draw_numbers(panel: &mut Panel<'_>, row: &mut Rect, forth: Arrow, back: Option<Arrow>) {
    let (cost, time) = ((30.0, (0.25, 1.0)), (50.0, (50.0, 0.0)));
    for (caption, value, (width, steps), control) in [
        ("cost", Some(forth.cost), cost, Control::Cost),
        ("back", back.map(|back| back.cost), cost, Control::CostBack),
        ("glide ms", Some(forth.ms), time, Control::Time),
        ("back", back.map(|back| back.ms), time, Control::TimeBack),
    ] {
        if let Some(value) = value {
            panel.caption(row, caption);
            panel.number(row.cut_left(width), value.into(), steps, control);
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
