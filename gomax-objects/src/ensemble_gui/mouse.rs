//! Dragging agents, and taking that back.

use gomax_ensemble::Vector;

use super::{EnsembleGui, Reply};
use crate::{
    Input,
    ensemble::edits::Request,
    undo::Direction,
    view::{Key, Point},
};

/// How many pixels across and down a press may be from an icon.
const GRASP: Point = (20.0, 16.0);

/// An icon that is being dragged.
#[derive(Clone, Copy)]
pub(super) struct Hold {
    pub icon: u64,
    /// How far it lies from the pointer.
    offset: Point,
    /// Where it was, once it has moved.
    start: Option<Vector>,
}

/// A drag that can be undone or redone: the icon, and where that takes it.
pub(super) struct Move(u64, Vector);

impl EnsembleGui {
    pub(super) fn input(&mut self, input: Input, reply: &mut Reply<'_>) {
        match input {
            Input::Press { at, .. } if self.revert_button().is_some_and(|button| button.contains(at)) => {
                reply.tell(Request::Revert);
            }
            Input::Press { at, .. } => self.held = self.hold_at(at),
            Input::Drag(at) => self.drag(at, reply),
            Input::Release(_) => {
                if let Some(Hold { icon, start: Some(start), .. }) = self.held.take() {
                    self.history.record(Move(icon, start));
                }
            }
            Input::Key(Key::Character(key)) => {
                if let Some(direction) = Direction::of_key(key) {
                    self.travel(direction, reply);
                }
            }
            Input::Key(_) | Input::Blur => return,
        }
        reply.redraw();
    }

    /// The oldest icon within reach.
    fn hold_at(&self, at: Point) -> Option<Hold> {
        self.icons.iter().find_map(|(&number, icon)| {
            let (x, y) = self.spot(icon);
            let offset = (x - at.0, y - at.1);
            (offset.0.abs() <= GRASP.0 && offset.1.abs() <= GRASP.1).then_some(Hold {
                icon: number,
                offset,
                start: None,
            })
        })
    }

    fn drag(&mut self, at: Point, reply: &mut Reply<'_>) {
        let Some(mut hold) = self.held else { return };
        let (across, down) = self.inside((at.0 + hold.offset.0, at.1 + hold.offset.1));
        let Some(icon) = self.icons.get_mut(&hold.icon) else { return };
        hold.start.get_or_insert(icon.place);
        self.held = Some(hold);
        icon.place.x = (0.5 * self.size.1 - down) * self.metres_per_pixel;
        icon.place.y = (0.5 * self.size.0 - across) * self.metres_per_pixel;
        reply.declare_edit();
        reply.send(0, icon.message());
    }

    /// Drags of agents that have since gone are passed over.
    pub(super) fn travel(&mut self, direction: Direction, reply: &mut Reply<'_>) {
        while let Some(Move(number, place)) = self.history.travel(direction) {
            if let Some(icon) = self.icons.get_mut(number) {
                std::mem::swap(&mut icon.place, place);
                reply.declare_edit();
                reply.send(0, icon.message());
                return reply.redraw();
            }
        }
        if direction == Direction::Undo {
            reply.tell(Request::UndoRevert);
        }
    }
}
