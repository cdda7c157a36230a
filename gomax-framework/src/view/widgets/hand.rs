//! What the user is doing to a view's controls.

use super::{HEIGHT, Sense, Targets};
use crate::view::{Input, Key, Point, Rect};

/// How far the pointer moves for one step of a number.
const PIXELS_A_STEP: f64 = 3.0;

/// A stage of a drag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the button goes down, the pointer moves, the button comes up")]
pub enum Grip {
    Down,
    Moved,
    Up,
}

/// What was done to a control.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// A button was pressed.
    Click,
    /// A text was entered.
    Text(String),
    /// A number has a new value. It is `Moved` during a drag, and `Up` for the last value of a drag or a typed one.
    Number(f64, Grip),
    /// The pointer is in an area, or has been dragged out of it: at these shares of its scale's width and height, from its
    /// bottom left corner.
    Point(Point, Grip),
}

struct Hold<A> {
    target: (Rect, Sense, A),
    start: Point,
    /// The last value that a drag gave.
    value: Option<f64>,
}

/// The control that is held or being typed in.
pub struct Hand<A> {
    hold: Option<Hold<A>>,
    /// With whether it is for a number.
    typing: Option<(A, String, bool)>,
}

impl<A> Default for Hand<A> {
    fn default() -> Self {
        Self { hold: None, typing: None }
    }
}

impl<A: Clone + PartialEq> Hand<A> {
    /// Whether the button is down on the control that has this purpose.
    pub fn holds(&self, purpose: &A) -> bool {
        self.hold.as_ref().is_some_and(|hold| hold.target.2 == *purpose)
    }

    pub(super) fn typed(&self, purpose: &A) -> Option<&str> {
        self.typing.as_ref().filter(|(typed_in, ..)| typed_in == purpose).map(|(_, text, _)| text.as_str())
    }

    /// Whether keys go to a control.
    pub fn is_typing(&self) -> bool {
        self.typing.is_some()
    }

    /// Starts typing in the text field that has this purpose, as a click on it would.
    pub fn focus(&mut self, purpose: A, text: &str) {
        self.typing = Some((purpose, text.into(), false));
    }

    /// Follows an input, and tells what it did to which control. `targets` is called for a press only.
    pub fn follow(&mut self, input: Input, targets: impl FnOnce(&Self) -> Targets<A>) -> Option<(A, Event)> {
        match input {
            Input::Press { at, is_double, .. } => {
                let target = targets(self).0.into_iter().rfind(|(rect, ..)| rect.contains(at));
                self.typing = match &target {
                    Some((_, Sense::Text(text), purpose)) => {
                        Some((purpose.clone(), if is_double { "" } else { text }.into(), false))
                    }
                    _ => None,
                };
                self.hold = target.map(|target| Hold { target, start: at, value: None });
                self.hold.as_mut()?.event(at, Grip::Down)
            }
            Input::Drag(at) => self.hold.as_mut()?.event(at, Grip::Moved),
            Input::Release(at) => {
                let mut hold = self.hold.take()?;
                let event = hold.event(at, Grip::Up);
                if let ((_, Sense::Number { .. }, purpose), None) = (hold.target, hold.value) {
                    self.typing = Some((purpose, String::new(), true));
                }
                event
            }
            Input::Key(Key::Enter) => match self.typing.take()? {
                (purpose, text, true) => {
                    let value = text.trim().parse().ok().filter(|value: &f64| value.is_finite());
                    Some((purpose, Event::Number(value?, Grip::Up)))
                }
                (purpose, text, false) => Some((purpose, Event::Text(text))),
            },
            Input::Key(Key::Character(typed)) => self.typing.as_mut().map(|(_, text, _)| text.push(typed)).and(None),
            Input::Key(Key::Backspace) => self.typing.as_mut()?.1.pop().and(None),
            Input::Key(Key::Escape) | Input::Blur => self.typing.take().and(None),
        }
    }
}

impl<A: Clone> Hold<A> {
    fn event(&mut self, (x, y): Point, grip: Grip) -> Option<(A, Event)> {
        let (rect, sense, purpose) = &self.target;
        let value = match *sense {
            Sense::Click => return (grip == Grip::Down).then(|| (purpose.clone(), Event::Click)),
            Sense::Text(_) => return None,
            Sense::Area(scale) => {
                let shares = ((x - scale.left) / scale.width(), (scale.bottom - y) / scale.height());
                return Some((purpose.clone(), Event::Point(shares, grip)));
            }
            Sense::Number { value, step, least } => match ((self.start.1 - y) / PIXELS_A_STEP).trunc() {
                0.0 if self.value.is_none() => return None,
                steps => (value + steps * step).max(least),
            },
            Sense::Scroll(count, shown) => {
                let (along, length) = match rect.width() > rect.height() {
                    true => (x - rect.left, rect.width()),
                    false => (y - rect.top, rect.height()),
                };
                let thumb = (length * shown as f64 / count.max(1) as f64).max(HEIGHT);
                let share = ((along - thumb / 2.0) / (length - thumb).max(1.0)).clamp(0.0, 1.0);
                (share * count.saturating_sub(shown) as f64).round()
            }
        };
        let is_news = self.value.replace(value) != Some(value) || grip == Grip::Up;
        is_news.then(|| (purpose.clone(), Event::Number(value, if grip == Grip::Up { grip } else { Grip::Moved })))
    }
}
