//! The shape editor: its state and its controls.

mod plot;
mod tools;

use std::ops::Range;

use gomax_hmsl::{Kind, Sheet};

use super::{
    HmslGui, frame,
    frame::{ANY, List, POSITIVE, Panel, first_number},
};
use crate::view::{Align, Rect, widgets::palette::FAINT};

/// What a player takes the first dimensions for.
const MEANINGS: [&str; 3] = ["duration", "pitch", "velocity"];
/// With more dimensions than this, one is chosen by its number.
const MOST_TABS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tool {
    Select,
    Draw,
    Replace,
    Insert,
    Erase,
}

const TOOLS: [(&str, Tool); 5] = [
    ("select", Tool::Select),
    ("draw", Tool::Draw),
    ("replace", Tool::Replace),
    ("insert", Tool::Insert),
    ("erase", Tool::Erase),
];

/// What is done to the selection, or to the whole shape if there is none.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Cut,
    Copy,
    Paste,
    Remove,
    Invert,
    Reverse,
    Scramble,
    Randomize,
    Transpose(i8),
}

#[derive(Clone, PartialEq)]
pub(super) enum Control {
    New,
    Play,
    Dimension(Option<usize>),
    Tool(Tool),
    Apply(Operation),
    Interval,
    /// The bottom or the top of the plot.
    Bound(usize),
    /// By this factor, or else to fit.
    Zoom(Option<f64>),
    Pan,
    Plot,
}

pub(super) struct Editor {
    /// The shape and the dimension that `bounds` and what follows it belong to.
    shown: (String, usize),
    dimension: usize,
    tool: Tool,
    interval: f64,
    /// The values at the bottom and the top of the plot, and whether the user has set them.
    bounds: Option<([f64; 2], bool)>,
    /// The first point in sight and how many fit, unless all do.
    zoom: Option<(usize, usize)>,
    /// Some points, and the window of values that was dragged over.
    selection: Option<(Range<usize>, [f64; 2])>,
    /// The point and the value that a drag was last at, or for a selection began at.
    stroke: Option<(usize, f64)>,
    /// The room for points as that drag began, which is kept so that the plot does not move under the pointer.
    stroke_room: usize,
}

impl Default for Editor {
    fn default() -> Self {
        Self {
            shown: Default::default(),
            dimension: 1,
            tool: Tool::Draw,
            interval: 1.0,
            bounds: None,
            zoom: None,
            selection: None,
            stroke: None,
            stroke_room: 0,
        }
    }
}

impl Editor {
    pub fn set_dimension(&mut self, dimension: usize) {
        self.dimension = dimension;
    }

    fn dimension_of(&self, sheet: &Sheet) -> usize {
        self.dimension.min(sheet.dimensions() - 1)
    }

    fn value(&self, sheet: &Sheet, point: usize) -> f64 {
        first_number(&sheet.items[point][self.dimension_of(sheet)..])
    }

    /// The selected points that still exist, or else all.
    fn points(&self, sheet: &Sheet) -> Range<usize> {
        let count = sheet.items.len();
        self.selection.as_ref().map_or(0..count, |(points, _)| points.start.min(count)..points.end.min(count))
    }
}

fn own(control: Control) -> frame::Control {
    frame::Control::Shape(control)
}

impl HmslGui {
    fn edited_shape(&self) -> Option<&Sheet> {
        self.mirror.sheet(self.mirror.chosen_or_first(&self.chosen, Kind::Shape)?)
    }

    /// The oldest player of a shape.
    fn player_of(&self, shape: &String) -> Option<&str> {
        self.mirror.entries.iter().find(|(_, (_, members))| members.contains(shape)).map(|(name, _)| name.as_str())
    }

    pub(super) fn draw_shapes(&self, panel: &mut Panel<'_>, mut body: Rect) {
        let mut left = body.cut_left(84.0);
        panel.button(left.cut_row(), "new shape", false, Some(own(Control::New)));
        self.draw_names(panel, left, List::Shapes, Kind::Shape);
        let Some(sheet) = self.edited_shape() else {
            return panel.label(body, Align::Centre, "There are no shapes yet. Make one with: new shape", FAINT);
        };
        body.left += 3.0;
        self.draw_choices(panel, body.cut_row(), sheet);
        self.draw_operations(panel, body.cut_row(), sheet);
        let mut row = body.cut_last_row();
        for (text, factor) in [("fit", None), ("+", Some(0.5)), ("-", Some(2.0))] {
            panel.button(row.cut_right(26.0), text, false, Some(own(Control::Zoom(factor))));
        }
        row.left += plot::AXIS;
        let (points, room) = self.shape.in_sight(sheet);
        panel.scroll_bar(row.inset(3.0), (points.start, room, sheet.items.len()), own(Control::Pan));
        self.draw_shape_plot(panel, body, sheet);
    }

    fn draw_choices(&self, panel: &mut Panel<'_>, mut row: Rect, sheet: &Sheet) {
        let (name, editor) = (&sheet.name, &self.shape);
        let is_recording = self.mirror.is_lit(name);
        let record = frame::Control::Edit(format!("{name} record {}", u8::from(!is_recording)));
        panel.button(row.cut_right(28.0), "rec", is_recording, Some(record));
        let is_playing = self.player_of(name).is_some_and(|player| self.mirror.is_lit(player));
        panel.button(row.cut_right(34.0), "play", is_playing, Some(own(Control::Play)));

        let tools = TOOLS.map(|(text, tool)| (text, own(Control::Tool(tool))));
        panel.tabs(&mut row, tools, TOOLS.iter().position(|&(_, tool)| tool == editor.tool));
        let dimension = editor.dimension_of(sheet);
        if sheet.dimensions() > MOST_TABS {
            panel.caption(&mut row, "dimension");
            return panel.number(row.cut_left(30.0), dimension as f64, POSITIVE, own(Control::Dimension(None)));
        }
        let title = |place: usize| match MEANINGS.get(place) {
            Some(meaning) if place == dimension && sheet.dimensions() > 1 => format!("{place} {meaning}"),
            _ => place.to_string(),
        };
        let tabs = (0..sheet.dimensions()).map(|place| (title(place), own(Control::Dimension(Some(place)))));
        panel.tabs(&mut row, tabs, Some(dimension));
    }

    fn draw_operations(&self, panel: &mut Panel<'_>, mut row: Rect, sheet: &Sheet) {
        use Operation::*;
        let has_points = !self.shape.points(sheet).is_empty();
        let operations = [
            ("cut", Cut),
            ("copy", Copy),
            ("paste", Paste),
            ("invert", Invert),
            ("reverse", Reverse),
            ("scramble", Scramble),
            ("randomize", Randomize),
            ("down", Transpose(-1)),
            ("up", Transpose(1)),
        ];
        for (text, operation) in operations {
            let control = (has_points || operation == Paste).then_some(own(Control::Apply(operation)));
            panel.button(row.cut_for(text), text, false, control);
        }
        panel.caption(&mut row, "by");
        panel.number(row.cut_left(34.0), self.shape.interval, ANY, own(Control::Interval));
    }
}
