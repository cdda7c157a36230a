//! The hierarchy view: a tree of all morphs, and beside it the chosen one.

mod inspector;

use std::collections::HashSet;

use gomax_hmsl::Kind;

use super::{
    HmslGui, frame,
    frame::{List, Panel, Screen},
    mirror::Mirror,
};
use crate::view::{
    Align, Rect, Style,
    widgets::{Event, palette::*},
};

const INDENT: f64 = 11.0;
const DEEPEST_INDENT: usize = 8;

#[derive(Clone, PartialEq)]
pub(super) enum Control {
    Fold(String),
    New,
    Kind(Kind),
    /// The new morph's name.
    Name,
    File,
    /// The first column of the grid of tendencies.
    Column,
}

#[derive(Default)]
pub(super) struct Editor {
    /// Each row's place in the outline, its depth, and whether its members follow it.
    rows: Vec<(usize, usize, bool)>,
    folded: HashSet<String>,
    pub is_creating: bool,
    kind: Option<Kind>,
    file: String,
    first_column: usize,
}

impl Editor {
    /// A morph that several hold shows its members under the first only, which keeps the tree as small as the score.
    pub fn outline_changed(&mut self, mirror: &Mirror) {
        let members = |place: usize| mirror.entries[place].1.1.iter().filter_map(|name| mirror.place(name));
        let held: HashSet<_> = (0..mirror.entries.len()).flat_map(members).collect();
        let mut roots: Vec<_> = (0..mirror.entries.len()).filter(|place| !held.contains(place)).collect();
        roots.sort_by_key(|&place| !mirror.entries[place].1.0.is_playable());
        let (mut unseen, mut opened): (Vec<_>, _) =
            (roots.into_iter().rev().map(|root| (root, 0)).collect(), HashSet::new());
        self.rows.clear();
        while let Some((place, depth)) = unseen.pop() {
            let is_open = !self.folded.contains(&mirror.entries[place].0) && opened.insert(place);
            self.rows.push((place, depth, is_open));
            if is_open {
                unseen.extend(members(place).rev().map(|member| (member, depth + 1)));
            }
        }
    }
}

fn own(control: Control) -> frame::Control {
    frame::Control::Hierarchy(control)
}

impl HmslGui {
    pub(super) fn draw_hierarchy(&self, panel: &mut Panel<'_>, mut body: Rect) {
        let mut left = body.cut_left((body.width() * 0.4).floor());
        body.left += 3.0;
        let mut row = left.cut_row();
        panel.button(row.cut_for("new"), "new", self.hierarchy.is_creating, Some(own(Control::New)));
        let file = gomax_hmsl::line_of(&[crate::Atom::Symbol(self.hierarchy.file.clone())]);
        for (text, command) in [("open", "read"), ("save", "write")] {
            let control = (!file.is_empty()).then(|| frame::Control::Do(format!("{command} {file}")));
            panel.button(row.cut_right(34.0), text, false, control);
        }
        panel.field(row, &self.hierarchy.file, "name a score file", own(Control::File));
        self.draw_tree(panel, left);
        match self.inspected() {
            Some(name) if !self.hierarchy.is_creating => self.draw_inspector(panel, body, name),
            _ => self.draw_creation(panel, body),
        }
    }

    /// Makes the morph that is shown for want of a choice the chosen one, so that no edit puts another in its place.
    pub(super) fn pin_inspected(&mut self) {
        if let Some(name) = self.inspected().filter(|_| self.screen == Screen::Hierarchy) {
            self.chosen = name.into();
        }
    }

    fn inspected(&self) -> Option<&str> {
        let place = self.mirror.place(&self.chosen).or(self.hierarchy.rows.first().map(|row| row.0))?;
        Some(&self.mirror.entries[place].0)
    }

    fn draw_tree(&self, panel: &mut Panel<'_>, rect: Rect) {
        panel.picture.rectangle(rect, Style { fill: Some(PAPER), outline: Some(RULE) });
        for (number, mut row) in self.rows(panel, rect.inset(2.0), List::Tree, self.hierarchy.rows.len()) {
            let (place, depth, is_open) = self.hierarchy.rows[number];
            let (name, (kind, members)) = &self.mirror.entries[place];
            panel.picture.rectangle(row, Style::filled(if self.inspected() == Some(name) { TINT } else { PAPER }));
            panel.spot(row, frame::Control::Choose(name.clone(), Screen::Hierarchy));
            let (switch, is_lit) = (row.cut_right(17.0), self.mirror.is_lit(name));
            if kind.is_playable() {
                play_button(panel, switch, name, is_lit);
            } else if *kind == Kind::Action {
                panel.lamp(switch, is_lit);
            }
            panel.label(row.cut_right(66.0), Align::Right, kind.name(), FAINT);
            row.left += depth.min(DEEPEST_INDENT) as f64 * INDENT;
            let fold = row.cut_left(INDENT + 1.0);
            if !members.is_empty() {
                panel.label(fold, Align::Centre, if is_open { "-" } else { "+" }, FAINT);
                panel.spot(fold, own(Control::Fold(name.clone())));
            }
            row.left -= 5.0;
            panel.label(row, Align::Left, name, if is_lit { LIVE } else { INK });
        }
    }

    fn draw_creation(&self, panel: &mut Panel<'_>, mut body: Rect) {
        panel.label(body.cut_row(), Align::Left, "Choose a kind, type a name, and press Enter.", INK);
        for kinds in Kind::ALL.chunks(4) {
            let mut row = body.cut_row();
            for &kind in kinds {
                panel.button(
                    row.cut_left(74.0),
                    kind.name(),
                    self.hierarchy.kind == Some(kind),
                    Some(own(Control::Kind(kind))),
                );
            }
        }
        if self.hierarchy.kind.is_some() {
            panel.field(body.cut_row().cut_left(305.0), "", "its name", own(Control::Name));
        }
    }

    pub(super) fn operate_hierarchy(&mut self, control: Control, event: Event) {
        let editor = &mut self.hierarchy;
        match (control, event) {
            (Control::Fold(name), _) => {
                if !editor.folded.remove(&name) {
                    editor.folded.insert(name);
                }
                editor.outline_changed(&self.mirror);
            }
            (Control::New, _) => editor.is_creating = !editor.is_creating,
            (Control::Kind(kind), _) => {
                editor.kind = Some(kind);
                self.hand.focus(own(Control::Name), "");
            }
            (Control::Name, Event::Text(name)) => {
                editor.kind.into_iter().for_each(|kind| self.create(kind, name.trim()))
            }
            (Control::File, Event::Text(name)) => {
                let name = name.trim();
                editor.file = if name.is_empty() || name.contains('.') { name.into() } else { format!("{name}.hmsl") };
            }
            (Control::Column, Event::Number(first, _)) => editor.first_column = first as usize,
            _ => {}
        }
    }

    /// Makes a morph that is ready to be used, under a name of its own if none is given.
    pub(super) fn create(&mut self, kind: Kind, name: &str) {
        let name = if name.is_empty() { self.mirror.free_name(kind.name()) } else { name.replace(' ', "_") };
        if self.mirror.place(&name).is_some() {
            self.failure = Some(format!("there is a morph named {name} already; choose another name"));
            return;
        }
        let arguments = match kind {
            Kind::Shape => "3",
            Kind::Collection => "sequential",
            Kind::Job => &self.beat().to_string(),
            Kind::Var => "0",
            _ => "",
        };
        self.commit(&format!("{} {name} {arguments}", kind.name()));
        self.choose(&name);
    }

    /// The ticks of a comfortable note: half a beat, or a quarter of a second.
    pub(super) fn beat(&self) -> f64 {
        let half_beat = self.mirror.setting("tempo").get(1..).map(|ticks| frame::first_number(ticks) / 2.0);
        half_beat.unwrap_or(frame::first_number(self.mirror.setting("rate")) / 4.0).round().max(1.0)
    }
}

/// A triangle that starts a morph, or a square that stops it.
fn play_button(panel: &mut Panel<'_>, rect: Rect, name: &str, is_running: bool) {
    let Rect { left, top, right, bottom } = rect.inset(4.0);
    let corners: &[_] = match is_running {
        true => &[(left, top), (right, top), (right, bottom), (left, bottom)],
        false => &[(left, top), (right, (top + bottom) / 2.0), (left, bottom)],
    };
    panel.picture.polygon(corners, Style::filled(if is_running { LIVE } else { FAINT }));
    panel.spot(rect, frame::Control::Do(format!("{name} {}", if is_running { "stop" } else { "start" })));
}
