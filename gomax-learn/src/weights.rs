//! The weights. A row is stored only once something is learned in it, so that making, clearing or saving
//! a large table does not hold up the sound.

use crate::{Shape, pages::Pages};

/// Random first values are below this.
const SMALL: f64 = 0.01;

/// What a weight is until it is learned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Untaught {
    /// Small, and fixed by this salt and the weight's place.
    Random(u64),
    Constant(f64),
}

impl Untaught {
    /// Saved tables depend on this formula, which is the SplitMix64 generator's `entry`th number.
    fn value(self, entry: usize) -> f64 {
        let salt = match self {
            Self::Constant(value) => return value,
            Self::Random(salt) => salt,
        };
        let mut bits = salt.wrapping_add((entry as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        SMALL * fraction(bits ^ bits >> 31)
    }
}

/// From 0 up to, and without, 1.
pub(crate) fn fraction(bits: u64) -> f64 {
    (bits >> 11) as f64 / (1_u64 << 53) as f64
}

#[derive(Clone, Debug)]
pub(crate) struct Weights {
    pub untaught: Untaught,
    actions: usize,
    /// For each row, where it ends in `stored`, or 0.
    ends: Pages<u32>,
    pub stored: Pages<f64>,
}

impl Weights {
    pub fn new(shape: &Shape, untaught: Untaught) -> Self {
        Self {
            untaught,
            actions: shape.actions() as usize,
            ends: Pages::new(shape.rows() as usize),
            stored: Pages::new(0),
        }
    }

    /// Where the row begins in `stored`, if it is there.
    fn start(&self, row: u32) -> Option<usize> {
        (self.ends[row as usize] as usize).checked_sub(self.actions)
    }

    pub fn stored_row(&self, row: u32) -> Option<impl Iterator<Item = f64>> {
        let start = self.start(row)?;
        Some((start..start + self.actions).map(|index| self.stored[index]))
    }

    pub fn get(&self, row: u32, action: usize) -> f64 {
        self.start(row).map_or_else(
            || self.untaught.value(row as usize * self.actions + action),
            |start| self.stored[start + action],
        )
    }

    /// Where the row begins in `stored`, where it is put if it is not yet.
    pub fn store(&mut self, row: u32) -> usize {
        if self.ends[row as usize] == 0 {
            let entries = row as usize * self.actions..(row as usize + 1) * self.actions;
            for entry in entries {
                self.stored.push(self.untaught.value(entry));
            }
            self.ends[row as usize] = self.stored.len() as u32;
        }
        self.ends[row as usize] as usize - self.actions
    }
}
