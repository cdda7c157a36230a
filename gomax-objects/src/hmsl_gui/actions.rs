//! The action screen.

use gomax_hmsl::{Kind, line_of};

use super::{
    HmslGui,
    frame::{Control, List, POSITIVE, Panel, Screen, first_number, setting_field},
};
use crate::view::{Align, Rect, Style, widgets::palette::*};

const MODES: [&str; 3] = ["off", "all", "weighted"];
/// The widths of the columns that come before the stimulus.
const COLUMNS: [(&str, f64); 5] = [("", 14.0), ("", 30.0), ("action", 130.0), ("priority", 70.0), ("", 36.0)];

impl HmslGui {
    pub(super) fn draw_actions(&self, panel: &mut Panel<'_>, mut body: Rect) {
        self.draw_perform(panel, body.cut_row());
        body.top += 3.0;
        panel.picture.rectangle(body, Style { fill: Some(PAPER), outline: Some(RULE) });
        body = body.inset(3.0);
        let mut heading = body.cut_row();
        COLUMNS.iter().for_each(|&(title, width)| panel.label(heading.cut_left(width), Align::Left, title, FAINT));
        panel.label(heading, Align::Left, "stimulus", FAINT);

        let names = self.mirror.names(Kind::Action);
        if names.is_empty() {
            panel.label(body, Align::Centre, "There are no actions yet. Make one with: new", FAINT);
        }
        for (place, mut row) in self.rows(panel, body, List::Actions, names.len()) {
            let name = names[place];
            let Some(sheet) = self.mirror.sheet(name) else { continue };
            let [lamp, switch, title, mut priorities, fire] = COLUMNS.map(|(_, width)| row.cut_left(width));
            let is_on = first_number(sheet.setting("on")) != 0.0;
            panel.lamp(lamp, self.mirror.is_lit(name));
            panel.button(
                switch,
                if is_on { "on" } else { "off" },
                is_on,
                Some(Control::Edit(format!("{name} toggle"))),
            );
            panel.label(title, Align::Left, name, INK);
            panel.spot(title, Control::Choose(name.into(), Screen::Hierarchy));
            let tabs =
                (0..4).map(|priority| (priority.to_string(), Control::Edit(format!("{name} priority {priority}"))));
            panel.tabs(&mut priorities, tabs, Some(first_number(sheet.setting("priority")) as usize));
            panel.button(fire, "fire", false, is_on.then(|| Control::Do(format!("{name} fire"))));
            setting_field(panel, row, name, "stimulus", sheet.setting("stimulus"));
        }
    }

    fn draw_perform(&self, panel: &mut Panel<'_>, mut row: Rect) {
        let creation = format!("action {}", self.mirror.free_name("action"));
        panel.button(row.cut_right(36.0), "new", false, Some(Control::Edit(creation)));
        let has_parser = first_number(self.mirror.setting("parser")) != 0.0;
        let toggle = Control::Edit(format!("parser {}", u8::from(!has_parser)));
        panel.button(row.cut_right(78.0), "MIDI parser", has_parser, Some(toggle));

        let Some((mode, weights)) = self.mirror.setting("perform").split_first() else { return };
        panel.caption(&mut row, "perform");
        let tabs = MODES.map(|mode| (mode, Control::Edit(format!("perform {mode}"))));
        panel.tabs(&mut row, tabs, MODES.iter().position(|known| *known == mode.to_string()));
        for place in 0..weights.len() {
            let edit = format!("perform weighted {} $ {}", line_of(&weights[..place]), line_of(&weights[place + 1..]));
            panel.number(row.cut_left(30.0), first_number(&weights[place..]), POSITIVE, Control::Edit(edit));
        }
        if self.mirror.summary.as_ref().is_some_and(|summary| summary.is_paused) && mode.to_string() != "off" {
            panel.label(row, Align::Left, "paused by stop", LIVE);
        }
    }
}
