//! A list of points.

use std::ops::Range;

#[derive(Clone)]
pub(crate) struct Shape {
    /// Point after point.
    pub values: Vec<f64>,
    /// One for each dimension.
    pub limits: Vec<Option<(f64, f64)>>,
}

impl Shape {
    pub fn new(dimensions: usize) -> Self {
        Self { values: Vec::new(), limits: vec![None; dimensions] }
    }

    pub fn dimensions(&self) -> usize {
        self.limits.len()
    }

    pub fn len(&self) -> usize {
        self.values.len() / self.dimensions()
    }

    /// Where the values of some points lie.
    pub fn span(&self, points: Range<usize>) -> Range<usize> {
        points.start * self.dimensions()..points.end * self.dimensions()
    }

    pub fn point(&self, place: usize) -> Option<&[f64]> {
        self.values.get(self.span(place..place + 1))
    }

    pub fn column(&self, dimension: usize) -> Vec<f64> {
        self.values.iter().skip(dimension).step_by(self.dimensions()).copied().collect()
    }

    /// Overwrites one dimension from the point `first` on.
    pub fn set_column(&mut self, dimension: usize, first: usize, values: impl IntoIterator<Item = f64>) {
        let dimensions = self.dimensions();
        let cells = self.values.iter_mut().skip(first * dimensions + dimension).step_by(dimensions);
        // Adding zero turns -0 into 0, which hosts would print with its sign.
        cells.zip(values).for_each(|(cell, value)| *cell = value + 0.0);
    }
}
