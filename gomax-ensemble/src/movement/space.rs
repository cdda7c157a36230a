//! The shape of the world, and what stands in it.

use super::Obstacle;
use crate::{Error, Parameters, Vector, limits::MAX_MAGNITUDE};

#[derive(Debug, Default)]
pub(crate) struct Space {
    /// How many of z and y are always 0.
    lacking: usize,
    /// The side of its cube, and whether that loops.
    cube: Option<(f64, bool)>,
    pub has_collisions: bool,
    pub obstacles: Vec<Obstacle>,
}

impl Space {
    pub fn configure(&mut self, parameters: &Parameters) -> Result<(), Error> {
        self.lacking = parameters.choice("dimensions", &[("1", 2), ("2", 1), ("3", 0)])?.unwrap_or(0);
        let form = |text: &str| match text.to_lowercase().split(':').map(str::trim).collect::<Vec<_>>()[..] {
            ["unbounded" | "infinite"] => Some(None),
            ["cube", side, ref rest @ ..] => {
                let side = side.parse().ok().filter(|side| (0.001..=MAX_MAGNITUDE).contains(side))?;
                Some(Some((side, rest == ["loop"])))
            }
            _ => None,
        };
        self.cube = parameters.parsed("form", "unbounded, cube:SIDE or cube:SIDE:loop", form)?.flatten();
        self.has_collisions = parameters.is_on("collisions");
        Ok(())
    }

    /// Without the dimensions that it lacks.
    #[inline]
    pub fn fit(&self, vector: Vector) -> Vector {
        match self.lacking {
            0 => vector,
            1 => vector.flat(),
            _ => Vector::new(vector.x, 0.0, 0.0),
        }
    }

    /// What brings a place back into a looped cube.
    #[inline]
    pub fn way_back(&self, place: Vector) -> Vector {
        let Some((side, true)) = self.cube else { return Vector::ZERO };
        place.map(|number| if number.abs() > 0.5 * side { -side * (number / side).round() } else { 0.0 })
    }

    /// A place in its cube, from numbers between 0 and 1. A world without one lends 20 m.
    pub fn random_place(&self, mut draw: impl FnMut() -> f64) -> Vector {
        let side = self.cube.map_or(20.0, |cube| cube.0);
        self.fit(Vector::new(draw(), draw(), draw()).map(|share| (share - 0.5) * side))
    }
}
