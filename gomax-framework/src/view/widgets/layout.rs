//! Cuts a rectangle into rows and controls.

use super::{FONT, HEIGHT, PADDING, PITCH};
use crate::view::Rect;

impl Rect {
    /// From left to right.
    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    /// From top to bottom.
    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    /// Smaller by a margin on every side.
    pub fn inset(&self, margin: f64) -> Self {
        Self {
            left: self.left + margin,
            top: self.top + margin,
            right: self.right - margin,
            bottom: self.bottom - margin,
        }
    }

    /// Takes a piece off the left, and a small gap after it.
    pub fn cut_left(&mut self, width: f64) -> Self {
        let piece = Self { right: self.right.min(self.left + width), ..*self };
        self.left = self.right.min(piece.right + PITCH - HEIGHT);
        piece
    }

    /// The same off the right.
    pub fn cut_right(&mut self, width: f64) -> Self {
        let piece = Self { left: self.left.max(self.right - width), ..*self };
        self.right = self.left.max(piece.left - PITCH + HEIGHT);
        piece
    }

    /// Takes a row for controls off the top.
    pub fn cut_row(&mut self) -> Self {
        let row = Self { bottom: self.top + HEIGHT, ..*self };
        self.top += PITCH;
        row
    }

    /// The same off the bottom.
    pub fn cut_last_row(&mut self) -> Self {
        let row = Self { top: self.bottom - HEIGHT, ..*self };
        self.bottom -= PITCH;
        row
    }

    /// Takes the room for a control that shows `text` off the left.
    pub fn cut_for(&mut self, text: &str) -> Self {
        self.cut_left(text.chars().count() as f64 * FONT.cell().0 + 2.0 * PADDING)
    }
}
