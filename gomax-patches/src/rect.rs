//! Places in a window.

/// Pixels to the right and down.
pub type Point = [f64; 2];

/// The area of a box.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// Its top left.
    pub corner: Point,
    /// Its width and height.
    pub size: Point,
}

impl Rect {
    /// Its right edge for axis 0, and its bottom for 1.
    pub fn end(&self, axis: usize) -> f64 {
        self.corner[axis] + self.size[axis]
    }

    /// Whether they share more than an edge.
    pub fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.corner[axis] < other.end(axis) && other.corner[axis] < self.end(axis))
    }

    pub(crate) fn holds(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.corner[axis] <= other.corner[axis] && other.end(axis) <= self.end(axis))
    }

    pub(crate) fn numbers(&self) -> [f64; 4] {
        [self.corner[0], self.corner[1], self.size[0], self.size[1]]
    }
}
