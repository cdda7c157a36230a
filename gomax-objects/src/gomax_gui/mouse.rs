//! From the mouse and the keys to edits.

use super::{
    GomaxGui, Remark, Reply, Selection,
    edit::Outcome,
    field::Field,
    map::{Arrow, Map},
    scenes::Scenes,
    storage::Asker,
};
use crate::{
    Input, Picture,
    gomax::link::Request,
    undo::Direction,
    view::{
        Key, Point,
        widgets::{Event, Grip, Panel},
    },
};

/// A press that moves no further than this is a click, in pixels.
const SLIP: f64 = 4.0;

/// What a place in the view is for.
#[derive(Clone, PartialEq)]
pub enum Control {
    Field,
    Store,
    Travel(Direction),
    Revert,
    Stop,
    AnyToAny,
    FileName,
    Save,
    Answer(bool),
    Forget(String),
    /// A control, and whether it is to glide.
    LetGlide(String, bool),
    Scroll,
    /// These act on the selection. With none, a cost and a time are those of any to any.
    Name,
    Update,
    Jump,
    Delete,
    Cost,
    CostBack,
    Time,
    TimeBack,
    BothWays,
    Reverse,
}

/// A press on a scene.
pub struct Drag {
    pub scene: String,
    pub draws_arrow: bool,
    start: Point,
    pub pointer: Point,
    goes_there: bool,
}

/// An arrow with a new cost or a new time, whichever the control is for.
fn adjusted(arrow: Option<Arrow>, control: &Control, number: f64) -> Option<Arrow> {
    let number = number.round() as u32;
    arrow.map(|arrow| match control {
        Control::Cost | Control::CostBack => Arrow { cost: number, ..arrow },
        Control::Time | Control::TimeBack => Arrow { ms: number, ..arrow },
        _ => arrow,
    })
}

impl GomaxGui {
    pub(super) fn input(&mut self, input: Input, reply: &mut Reply<'_>) {
        if matches!(input, Input::Press { .. }) {
            (self.remark, self.drag, self.preview) = (None, None, None);
        }
        let (mut hand, mut picture) = (std::mem::take(&mut self.hand), Picture::new(self.size));
        let was_typing = hand.is_typing();
        let event = hand.follow(input, |hand| {
            let mut panel = Panel::new(&mut picture, hand);
            self.draw_frame(&mut panel);
            panel.into_targets()
        });
        self.hand = hand;
        let outcome = match (event, input) {
            (Some((Control::Field, _)), Input::Press { at, with_shift, .. }) => {
                return self.press(at, with_shift, reply);
            }
            (Some((control, event)), _) => self.operate(control, event, reply),
            (None, Input::Drag(at)) => return self.pull(at, reply),
            (None, Input::Release(at)) => {
                self.pull(at, reply);
                self.release(reply)
            }
            (None, Input::Key(Key::Backspace)) if !was_typing => self.operate(Control::Delete, Event::Click, reply),
            (None, Input::Key(Key::Character(key))) if !was_typing => {
                Direction::of_key(key).map_or(Ok(()), |direction| self.travel(direction, reply))
            }
            _ => Ok(()),
        };
        self.conclude(outcome, reply);
    }

    /// Shows a failure, and looks at what the agent has made of it all.
    pub(super) fn conclude(&mut self, outcome: Outcome, reply: &mut Reply<'_>) {
        if let Err(line) = outcome {
            self.remark = Some(Remark::Trouble(line));
        }
        reply.redraw();
        reply.then(Self::look);
    }

    fn field(&self) -> Option<Field<'_>> {
        Some(Field::new(self.layout().field, &self.scenes.as_ref()?.map))
    }

    fn press(&mut self, at: Point, with_shift: bool, reply: &Reply<'_>) {
        let Some(field) = self.field() else { return };
        (self.selection, self.drag) = match field.scene_at(at) {
            Some((scene, draws_arrow)) => {
                let drag =
                    Drag { scene: scene.name.clone(), draws_arrow, start: at, pointer: at, goes_there: !with_shift };
                (Selection::Scene(scene.name.clone()), Some(drag))
            }
            None => (
                field.arrow_at(at).map_or(Selection::Nothing, |(from, to)| Selection::Arrow(from.into(), to.into())),
                None,
            ),
        };
        reply.redraw();
    }

    fn pull(&mut self, at: Point, reply: &Reply<'_>) {
        let Some(mut drag) = self.drag.take() else { return };
        let shift = (at.0 - drag.start.0, at.1 - drag.start.1);
        let is_moving = !drag.draws_arrow && (self.preview.is_some() || shift.0.hypot(shift.1) > SLIP);
        self.preview = self.field().filter(|_| is_moving).map(|field| field.with_scene_moved(&drag.scene, shift));
        drag.pointer = at;
        self.drag = Some(drag);
        reply.redraw();
    }

    fn release(&mut self, reply: &mut Reply<'_>) -> Outcome {
        let Some(Drag { scene: from, draws_arrow, pointer, goes_there, .. }) = self.drag.take() else { return Ok(()) };
        if self.preview.is_some() {
            return self.commit(reply);
        } else if !draws_arrow {
            return if goes_there { self.go(&from, reply) } else { Ok(()) };
        }
        let to = self.field().and_then(|field| Some(field.scene_at(pointer)?.0.name.clone())).filter(|to| *to != from);
        let to = to.ok_or("to draw an arrow, drag from the dot and let go on another scene")?;
        self.selection = Selection::Arrow(from.clone(), to.clone());
        self.change(Grip::Up, reply, |map| {
            map.set_arrow(&from, &to, Some(map.arrow(&from, &to).or(map.arrow(&to, &from)).unwrap_or_default()))
        })
    }

    /// Shows a change while the button is down, and makes it once that is up.
    fn change(&mut self, grip: Grip, reply: &mut Reply<'_>, change: impl FnOnce(&mut Map)) -> Outcome {
        self.preview = self.scenes.as_ref().map(|scenes| scenes.map.clone());
        self.preview.as_mut().map(change);
        if grip == Grip::Up { self.commit(reply) } else { Ok(()) }
    }

    fn commit(&mut self, reply: &mut Reply<'_>) -> Outcome {
        let Some(preview) = self.preview.take() else { return Ok(()) };
        self.replace(preview, reply)
    }

    fn operate(&mut self, control: Control, event: Event, reply: &mut Reply<'_>) -> Outcome {
        match (control, event) {
            (Control::Store, _) => self.store(None, reply).map(|()| self.hand.focus(Control::Name, "")),
            (Control::Travel(direction), _) => self.travel(direction, reply),
            (Control::Revert, _) => self.revert(reply),
            (Control::Save, _) => self.save("", Asker::Pointer, reply),
            (Control::FileName, Event::Text(name)) => self.save(name.trim(), Asker::Pointer, reply),
            (Control::Answer(is_yes), _) => self.answer(is_yes, reply),
            (Control::Forget(control), _) => self.forget(&control, reply),
            (Control::LetGlide(control, glides), _) => self.let_glide(&control, glides, reply),
            (Control::AnyToAny, _) => {
                self.join_any_to_any(self.map().is_some_and(|map| map.any_to_any.is_none()), None, reply)
            }
            (Control::Stop, _) => {
                reply.tell(Request::Stop);
                Ok(())
            }
            (Control::Scroll, Event::Number(first, _)) => {
                self.scroll = first as usize;
                Ok(())
            }
            (control, event) => match self.selected() {
                Selection::Scene(name) => self.operate_scene(&name, control, event, reply),
                Selection::Arrow(from, to) => self.operate_arrow((&from, &to), control, event, reply),
                Selection::Nothing => self.operate_any_to_any(&control, event, reply),
            },
        }
    }

    fn operate_scene(&mut self, name: &str, control: Control, event: Event, reply: &mut Reply<'_>) -> Outcome {
        match (control, event) {
            (Control::Name, Event::Text(typed)) if !typed.is_empty() => self.rename(name, &typed, reply),
            (Control::Update, _) => self.store(Some(name.into()), reply),
            (Control::Jump, _) => self.jump(name, reply),
            (Control::Delete, _) => self.change(Grip::Up, reply, |map| map.delete(name)),
            _ => Ok(()),
        }
    }

    fn operate_any_to_any(&mut self, control: &Control, event: Event, reply: &mut Reply<'_>) -> Outcome {
        let Event::Number(number, grip) = event else { return Ok(()) };
        self.change(grip, reply, |map| map.set_any_to_any(adjusted(map.any_to_any, control, number)))
    }

    fn operate_arrow(
        &mut self,
        (from, to): (&str, &str),
        control: Control,
        event: Event,
        reply: &mut Reply<'_>,
    ) -> Outcome {
        let Some(Scenes { map, .. }) = &self.scenes else { return Ok(()) };
        let (forth, back) = (map.arrow(from, to), map.arrow(to, from));
        let (number, grip) = match event {
            Event::Number(number, grip) => (number, grip),
            _ => (0.0, Grip::Up),
        };
        let new = |arrow| adjusted(arrow, &control, number);
        let is_alike = |part: fn(Arrow) -> u32| forth.map(part) == back.map(part);
        let (forth, back) = match control {
            // The way back follows for as long as it has no value of its own.
            Control::Cost if is_alike(|arrow| arrow.cost) => (new(forth), new(back)),
            Control::Time if is_alike(|arrow| arrow.ms) => (new(forth), new(back)),
            Control::Cost | Control::Time => (new(forth), back),
            Control::CostBack | Control::TimeBack => (forth, new(back)),
            Control::BothWays => (forth, forth.filter(|_| back.is_none())),
            Control::Reverse => {
                self.selection = Selection::Arrow(to.into(), from.into());
                (back, forth)
            }
            Control::Delete => (None, None),
            _ => return Ok(()),
        };
        self.change(grip, reply, |map| {
            map.set_arrow(from, to, forth);
            map.set_arrow(to, from, back);
        })
    }

    /// The selection, if it is still there.
    pub(super) fn selected(&self) -> Selection {
        let exists = self.map().is_some_and(|map| match &self.selection {
            Selection::Scene(name) => map.scene(name).is_some(),
            Selection::Arrow(from, to) => map.arrow(from, to).is_some(),
            Selection::Nothing => false,
        });
        if exists { self.selection.clone() } else { Selection::Nothing }
    }
}
