//! What the mouse, the keys and the buttons of the shape editor do.

use gomax_hmsl::{Kind, Sheet, line_of, number};

use super::{Control, Editor, Operation, Tool};
use crate::{
    hmsl_gui::{HmslGui, frame},
    view::{
        Key, Point,
        widgets::{Event, Grip},
    },
};

const FEWEST_IN_SIGHT: usize = 4;
/// The pitch and the velocity of the first point of an empty shape.
const FIRST_NOTE: [f64; 2] = [60.0, 80.0];

impl Editor {
    /// A new point: a copy of its neighbour, with `value` in the dimension that is shown.
    fn new_point(&self, sheet: &Sheet, place: usize, value: f64, beat: f64) -> String {
        let fresh = || {
            [beat]
                .into_iter()
                .chain(FIRST_NOTE)
                .chain(std::iter::repeat(0.0))
                .take(sheet.dimensions())
                .map(number)
                .collect()
        };
        let mut point = sheet.items.get(place).or(sheet.items.last()).cloned().unwrap_or_else(fresh);
        point[self.dimension_of(sheet)] = number(value);
        line_of(&point)
    }

    /// Follows the pointer, and returns the edits that it makes.
    fn stroke(&mut self, sheet: &Sheet, (across, up): Point, grip: Grip, beat: f64) -> String {
        let ((in_sight, room), [low, high], grain) = (self.in_sight(sheet), self.bounds_of(sheet), self.grain(sheet));
        let snapped = |value: f64| f64::from(((value / grain).round() * grain) as f32);
        let exact = in_sight.start as f64 + across.clamp(0.0, 0.999_999) * room as f64;
        let (point, value) = (exact as usize, snapped(low + up.clamp(0.0, 1.0) * (high - low)));
        let (name, dimension, count) = (&sheet.name, self.dimension_of(sheet), sheet.items.len());
        let before = self.stroke.filter(|_| grip != Grip::Down);
        let (last_point, last_value) = before.unwrap_or((point, value));
        let set = |point: usize, value: f64| format!("{name} set {point} {dimension} {}\n", value as f32);
        let (stroke, edits) = match self.tool {
            Tool::Select => {
                let points = point.min(last_point)..count.min(point.max(last_point) + 1);
                self.selection =
                    (!points.is_empty()).then_some((points, [value.min(last_value), value.max(last_value)]));
                ((last_point, last_value), String::new())
            }
            _ if grip == Grip::Up => ((point, value), String::new()),
            Tool::Draw => {
                // A quick stroke passes over points, which take the values on its way. Past the end it adds them.
                let (first, last) = (point.min(last_point), point.max(last_point));
                let between = |place: usize| match (place as f64 - last_point as f64)
                    / (point as f64 - last_point as f64)
                {
                    share if share.is_finite() => snapped(last_value + share.clamp(0.0, 1.0) * (value - last_value)),
                    _ => value,
                };
                let draw = |place| match place < count {
                    true => set(place, between(place)),
                    false => format!("{name} add {}\n", self.new_point(sheet, place, between(place), beat)),
                };
                ((point, value), (first.min(count)..=last).map(draw).collect())
            }
            Tool::Insert if before.is_none() => {
                let place = count.min(exact.round() as usize);
                (
                    (place, value),
                    format!("{name} insert {place} {}", self.new_point(sheet, place.saturating_sub(1), value, beat)),
                )
            }
            Tool::Insert | Tool::Replace if last_point < count => ((last_point, value), set(last_point, value)),
            Tool::Erase if before.is_none() && point < count => {
                ((point, value), format!("{name} remove {point} {point}"))
            }
            _ => ((last_point, last_value), String::new()),
        };
        (self.stroke, self.stroke_room) = ((grip != Grip::Up).then_some(stroke), room);
        edits
    }

    fn operation(&mut self, sheet: &Sheet, operation: Operation) -> Option<String> {
        let (name, dimension, points) = (&sheet.name, self.dimension_of(sheet), self.points(sheet));
        if operation == Operation::Paste {
            return Some(format!("{name} paste {}", points.end));
        }
        let [least, most] = self.extremes(sheet, points.clone())?;
        let words = match operation {
            Operation::Cut | Operation::Remove => {
                self.selection = None;
                if operation == Operation::Cut { "cut" } else { "remove" }.into()
            }
            Operation::Copy | Operation::Paste => "copy".into(),
            // About the middle, so that it keeps its register and whole numbers stay whole.
            Operation::Invert => format!("invert {dimension} {}", (least + most) / 2.0),
            Operation::Reverse => format!("reverse {dimension}"),
            Operation::Scramble => format!("scramble {dimension}"),
            Operation::Randomize => {
                let window = self.selection.as_ref().map(|&(_, window)| window).filter(|[low, high]| low < high);
                let [low, high] = window.unwrap_or([least, most]);
                format!("randomize {dimension} {} {}", low.floor(), high.ceil())
            }
            Operation::Transpose(sign) => format!("transpose {dimension} {}", f64::from(sign) * self.interval),
        };
        Some(format!("{name} {words} {} {}", points.start, points.end - 1))
    }

    /// Keeps the selection, or else the middle, in sight.
    fn zoom_by(&mut self, sheet: &Sheet, factor: f64) {
        let (in_sight, room) = self.in_sight(sheet);
        let focus = if self.selection.is_some() { self.points(sheet) } else { in_sight };
        let room = ((room as f64 * factor) as usize).max(FEWEST_IN_SIGHT);
        self.zoom =
            (room <= sheet.items.len()).then(|| (focus.start.midpoint(focus.end).saturating_sub(room / 2), room));
    }
}

impl HmslGui {
    pub(in crate::hmsl_gui) fn operate_shape(&mut self, control: Control, event: Event) {
        if control == Control::New {
            return self.create(Kind::Shape, "");
        }
        let mut editor = std::mem::take(&mut self.shape);
        let (mut edits, is_over) = (None, !matches!(event, Event::Point(_, Grip::Down | Grip::Moved)));
        if let Some(sheet) = self.edited_shape() {
            match (&control, event) {
                (Control::Plot, Event::Point(at, grip)) => edits = Some(editor.stroke(sheet, at, grip, self.beat())),
                (&Control::Apply(operation), _) => edits = editor.operation(sheet, operation),
                (&Control::Tool(tool), _) => editor.tool = tool,
                (&Control::Dimension(Some(dimension)), _) => editor.dimension = dimension,
                (Control::Dimension(None), Event::Number(dimension, _)) => editor.dimension = dimension as usize,
                (Control::Interval, Event::Number(interval, _)) => editor.interval = interval,
                (&Control::Bound(which), Event::Number(value, _)) => {
                    let mut bounds = editor.bounds_of(sheet);
                    bounds[which] = value;
                    editor.bounds = (bounds[0] < bounds[1]).then_some((bounds, true)).or(editor.bounds);
                }
                (&Control::Zoom(Some(factor)), _) => editor.zoom_by(sheet, factor),
                (Control::Zoom(None), _) => (editor.zoom, editor.bounds) = (None, None),
                (Control::Pan, Event::Number(first, _)) => {
                    editor.zoom.iter_mut().for_each(|zoom| zoom.0 = first as usize)
                }
                (Control::Play, _) => self.play_shape(&sheet.name.clone()),
                _ => {}
            }
        }
        self.shape = editor;
        edits.into_iter().for_each(|edits| if is_over { self.commit(&edits) } else { self.edit(&edits) });
    }

    /// Starts or stops a shape's player, and makes one if there is none.
    fn play_shape(&mut self, shape: &String) {
        let player = self.player_of(shape).map(String::from).unwrap_or_else(|| {
            let player = self.mirror.free_name("player");
            self.commit(&format!("player {player} {shape}"));
            player
        });
        let verb = if self.mirror.is_lit(&player) { "stop" } else { "start" };
        self.operate(frame::Control::Do(format!("{player} {verb}")), Event::Click);
    }

    pub(in crate::hmsl_gui) fn shape_shortcut(&mut self, key: Key) {
        let control = match key {
            Key::Character('x') => Control::Apply(Operation::Cut),
            Key::Character('c') => Control::Apply(Operation::Copy),
            Key::Character('v') => Control::Apply(Operation::Paste),
            Key::Character('+' | '=') => Control::Apply(Operation::Transpose(1)),
            Key::Character('-') => Control::Apply(Operation::Transpose(-1)),
            Key::Character(' ') => Control::Play,
            Key::Backspace if self.shape.selection.is_some() => Control::Apply(Operation::Remove),
            Key::Escape => return self.shape.selection = None,
            _ => return,
        };
        self.operate_shape(control, Event::Click);
    }
}
