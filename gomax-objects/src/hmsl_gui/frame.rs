//! What every screen has: the tabs, undo, the line for messages, and the controls that just send a message.

use gomax_hmsl::{Kind, line_of};

use super::{HmslGui, hierarchy, shape, space};
use crate::{
    Atom,
    hmsl::link::Request,
    undo::Direction,
    view::{
        Align, Key, Rect, Style,
        widgets::{Event, Grip, palette::*},
    },
};

pub(super) type Panel<'a> = crate::view::widgets::Panel<'a, Control>;

/// How many lists keep their place.
pub(super) const LISTS: usize = 5;
/// A step of 1, with no least value, or none below 0.
pub(super) const ANY: (f64, f64) = (1.0, f64::MIN);
pub(super) const POSITIVE: (f64, f64) = (1.0, 0.0);

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Screen {
    #[default]
    Shape,
    Hierarchy,
    Actions,
    Space,
}

const SCREENS: [(&str, Screen); 4] = [
    ("shape", Screen::Shape),
    ("hierarchy", Screen::Hierarchy),
    ("actions", Screen::Actions),
    ("space", Screen::Space),
];

impl Screen {
    pub fn named(name: &str) -> Option<Self> {
        SCREENS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, screen)| screen)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum List {
    Shapes,
    Tree,
    Inspector,
    Actions,
    Collections,
}

/// What a control is for.
#[derive(Clone, PartialEq)]
pub(super) enum Control {
    /// Edits that can be undone. A `$` in them stands for the control's text or number.
    Edit(String),
    /// A message that plays or saves.
    Do(String),
    Travel(Direction),
    Revert,
    Screen(Screen),
    /// Chooses a morph, and goes to a screen.
    Choose(String, Screen),
    Scroll(List),
    Shape(shape::Control),
    Hierarchy(hierarchy::Control),
    Space(space::Control),
}

impl HmslGui {
    pub(super) fn draw_frame(&self, panel: &mut Panel<'_>) {
        let whole = panel.picture.area();
        panel.picture.rectangle(whole, Style::filled(PANEL));
        let mut body = whole.inset(6.0);
        let Some(summary) = &self.mirror.summary else {
            let advice = match &self.name {
                Some(name) => format!("To see an [hmsl] here, send it: bind {name}"),
                None => "Give this box a name, as in [hmsl_gui piece], and send an [hmsl]: bind piece".into(),
            };
            return panel.label(body, Align::Centre, &advice, FAINT);
        };

        let mut top = body.cut_row();
        let chosen = SCREENS.iter().position(|&(_, screen)| screen == self.screen);
        panel.tabs(&mut top, SCREENS.map(|(name, screen)| (name, Control::Screen(screen))), chosen);
        panel.button(top.cut_right(58.0), "stop all", false, Some(Control::Do("stop".into())));
        top.cut_right(6.0);
        panel.button(top.cut_right(36.0), "redo", false, summary.can_redo.then_some(Control::Travel(Direction::Redo)));
        panel.button(top.cut_right(36.0), "undo", false, summary.can_undo.then_some(Control::Travel(Direction::Undo)));
        if summary.document.can_revert() {
            panel.button(top.cut_right(46.0), "revert", false, Some(Control::Revert));
        }
        match summary.document.summary() {
            Some(edits) => panel.label(top, Align::Right, &edits, LIVE),
            None => panel.label(top, Align::Centre, self.name.as_deref().unwrap_or(""), FAINT),
        }
        panel.picture.line(&[(whole.left, body.top + 1.0), (whole.right, body.top + 1.0)], RULE, 1.0);
        body.top += 6.0;

        let line = body.cut_last_row();
        panel.field(line, "", "click to type any message, such as: tempo 96 24", Control::Edit("$".into()));
        match self.screen {
            Screen::Shape => self.draw_shapes(panel, body),
            Screen::Hierarchy => self.draw_hierarchy(panel, body),
            Screen::Actions => self.draw_actions(panel, body),
            Screen::Space => self.draw_space(panel, body),
        }
        if let Some(failure) = &self.failure {
            // The message that failed comes first in it, and is the least use here.
            let cause = failure.split_once("': ").map_or(failure.as_str(), |(_, cause)| cause);
            panel.picture.rectangle(line, Style::filled(ALARM));
            panel.label(line, Align::Left, cause, PAPER);
        }
    }

    pub(super) fn rows(&self, panel: &mut Panel<'_>, rect: Rect, list: List, count: usize) -> Vec<(usize, Rect)> {
        panel.list(rect, self.scrolls[list as usize], count, Control::Scroll(list))
    }

    /// A list of the morphs of one kind. Returns the one that is chosen.
    pub(super) fn draw_names(&self, panel: &mut Panel<'_>, rect: Rect, list: List, kind: Kind) -> Option<&str> {
        let (names, chosen) = (self.mirror.names(kind), self.mirror.chosen_or_first(&self.chosen, kind));
        panel.picture.rectangle(rect, Style { fill: Some(PAPER), outline: Some(RULE) });
        for (place, row) in self.rows(panel, rect.inset(2.0), list, names.len()) {
            let name = names[place];
            panel.picture.rectangle(row, Style::filled(if chosen == Some(name) { TINT } else { PAPER }));
            panel.label(row, Align::Left, name, INK);
            panel.spot(row, Control::Choose(name.into(), self.screen));
        }
        chosen
    }

    pub(super) fn choose(&mut self, name: &str) {
        if self.chosen != name {
            self.chosen = name.into();
            self.scrolls[List::Inspector as usize] = 0;
        }
        self.hierarchy.is_creating = false;
    }

    pub(super) fn operate(&mut self, control: Control, event: Event) {
        let value = match &event {
            Event::Text(text) => text.clone(),
            // Steps of a tenth do not add up exactly.
            Event::Number(number, _) => (*number as f32).to_string(),
            _ => String::new(),
        };
        if matches!(control, Control::Edit(_)) {
            self.pin_inspected();
        }
        match (control, event) {
            (Control::Edit(text), Event::Number(_, Grip::Moved)) => self.edit(&text.replace('$', &value)),
            (Control::Edit(text), _) => self.commit(&text.replace('$', &value)),
            (Control::Do(text), _) => {
                let messages = gomax_hmsl::messages_in(&text);
                self.requests.extend(messages.into_iter().map(|(_, message)| Request::Do(message)));
            }
            (Control::Travel(direction), _) => self.requests.push(Request::Travel(direction)),
            (Control::Revert, _) => self.requests.push(Request::Revert),
            (Control::Screen(screen), _) => self.screen = screen,
            (Control::Choose(name, screen), _) => {
                self.choose(&name);
                self.screen = screen;
            }
            (Control::Scroll(list), Event::Number(first, _)) => self.scrolls[list as usize] = first as usize,
            (Control::Scroll(_), _) => {}
            (Control::Shape(control), event) => self.operate_shape(control, event),
            (Control::Hierarchy(control), event) => self.operate_hierarchy(control, event),
            (Control::Space(control), event) => self.space.operate(control, event),
        }
    }

    pub(super) fn shortcut(&mut self, key: Key) {
        if let Key::Character(character) = key
            && let Some(direction) = Direction::of_key(character)
        {
            self.requests.push(Request::Travel(direction));
        } else if self.screen == Screen::Shape {
            self.shape_shortcut(key);
        }
    }
}

/// A field for a setting of a morph: a dragger if its value is one number.
pub(super) fn setting_field(panel: &mut Panel<'_>, mut rect: Rect, name: &str, key: &str, value: &[Atom]) {
    let control = Control::Edit(format!("{name} {key} $"));
    let least = match key {
        "repeat" | "durdim" | "ondim" => -1.0,
        "channel" | "toolate" => 1.0,
        "offset" | "modulus" | "complexity" | "set" => f64::MIN,
        _ => 0.0,
    };
    let is_text = matches!(key, "behavior" | "stimulus" | "function" | "values" | "rest" | "init" | "term");
    match value.first().and_then(Atom::number).filter(|_| value.len() == 1 && !is_text) {
        Some(number) => panel.number(rect.cut_left(64.0), number, (1.0, least), control),
        None => panel.field(rect, &line_of(value), "none", control),
    }
}

/// The first number of a setting's value.
pub(super) fn first_number(value: &[Atom]) -> f64 {
    value.first().and_then(Atom::number).unwrap_or(0.0)
}
