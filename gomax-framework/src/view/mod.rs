//! The drawing layer. A view draws into a list of shapes and takes mouse events, so it is written once.

mod picture;
pub mod widgets;

pub use picture::{Align, Color, Font, Picture, Point, Rect, Shape, Style};

use crate::Reply;

/// What makes an object show as a picture and not as a box of text.
///
/// Places are in pixels at a zoom of 1, from the top left corner.
pub struct View<T: 'static> {
    /// The class of the object at the other end of its link.
    pub shows: &'static str,
    /// Its width and height.
    pub size: fn(&T) -> (u32, u32),
    /// Draws all of it, background included. The host adds the frame, the inlet and the outlets.
    pub draw: fn(&T, &mut Picture),
    /// Answers the mouse and the keys.
    pub input: fn(&mut T, Input, &mut Reply<'_, T>),
}

/// The least time from one picture to the next, in ms.
pub const FRAME_MS: f64 = 1000.0 / 60.0;

/// What a user did in a view. A drag may leave it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields are told of with their variants")]
pub enum Input {
    /// The button went down `at` a place. Keys come to the view from then on.
    Press { at: Point, with_shift: bool, with_alt: bool, is_double: bool },
    /// The pointer moved here with the button down.
    Drag(Point),
    /// The button came up here.
    Release(Point),
    /// A key went down.
    Key(Key),
    /// Keys go elsewhere from now on. In Pd this comes before each new `Press` too.
    Blur,
}

/// A key that both hosts pass on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is named as on a keyboard")]
pub enum Key {
    Character(char),
    Enter,
    Backspace,
    Escape,
}

impl Key {
    /// The key that types this character code, if it is one of these.
    pub fn from_code(code: u32) -> Option<Self> {
        match char::from_u32(code)? {
            '\r' | '\n' => Some(Self::Enter),
            '\x08' | '\x7f' => Some(Self::Backspace),
            '\x1b' => Some(Self::Escape),
            other => (!other.is_control()).then_some(Self::Character(other)),
        }
    }
}
