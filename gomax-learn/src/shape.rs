//! How many states and actions there are, and which rows of weights a state has.

use alloc::vec::Vec;
use core::fmt;

/// The most values in a table, over all its grids.
pub const MAX_ENTRIES: u64 = 1 << 24;
/// The most grids in a tile coding.
pub const MAX_GRIDS: u32 = 64;

/// Why a size or a state does not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShapeError {
    /// There would be no state, action, grid or tile width.
    Empty,
    /// There would be over [`MAX_ENTRIES`] values.
    TooLarge,
    /// There would be over [`MAX_GRIDS`] grids.
    TooManyGrids,
    /// A state has not this many numbers.
    Dimensions(usize),
    /// A number of a state is outside its dimension.
    Outside {
        /// That number.
        given: i64,
        /// How many values the dimension has.
        size: u32,
    },
}

impl fmt::Display for ShapeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("every size must be 1 or more"),
            Self::TooLarge => {
                f.write_str("the table would be over the limit of 16,777,216 entries; use fewer states or actions")
            }
            Self::TooManyGrids => write!(f, "a tile coding has at most {MAX_GRIDS} grids"),
            Self::Dimensions(1) => f.write_str("a state is one number here"),
            Self::Dimensions(count) => write!(f, "a state is {count} numbers here"),
            Self::Outside { given, size } => {
                write!(f, "state {given} is outside the table; keep it from 0 to {}", size - 1)
            }
        }
    }
}

impl core::error::Error for ShapeError {}

/// Offset grids over the states. The states in one tile of a grid share a row of weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tiles {
    /// How many grids there are.
    pub grids: u32,
    /// How many states a tile spans in each dimension.
    pub width: u32,
}

impl Tiles {
    /// A plain table: each state has a row of its own.
    pub const OFF: Self = Self { grids: 1, width: 1 };
}

/// The size of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    states: Vec<u32>,
    actions: u32,
    tiles: Tiles,
    /// The tiles of one grid along each dimension.
    extents: Vec<u32>,
    rows: u32,
}

impl Shape {
    /// A plain table with so many `states` in each dimension.
    pub fn new(states: &[u32], actions: u32) -> Result<Self, ShapeError> {
        Self::checked(states, actions, Tiles::OFF)
    }

    pub(crate) fn with_tiles(&self, tiles: Tiles) -> Result<Self, ShapeError> {
        Self::checked(&self.states, self.actions, tiles)
    }

    fn checked(states: &[u32], actions: u32, tiles: Tiles) -> Result<Self, ShapeError> {
        if states.is_empty() || states.iter().chain(&[actions, tiles.grids, tiles.width]).any(|&size| size == 0) {
            return Err(ShapeError::Empty);
        }
        if tiles.grids > MAX_GRIDS {
            return Err(ShapeError::TooManyGrids);
        }
        let extents: Vec<_> = states.iter().map(|size| (size - 1).div_ceil(tiles.width) + 1).collect();
        let rows = extents.iter().fold(u64::from(tiles.grids), |rows, &extent| rows.saturating_mul(extent.into()));
        if rows.saturating_mul(actions.into()) > MAX_ENTRIES {
            return Err(ShapeError::TooLarge);
        }
        Ok(Self { states: states.into(), actions, tiles, extents, rows: rows as u32 })
    }

    /// How many states each dimension has.
    pub fn states(&self) -> &[u32] {
        &self.states
    }

    /// How many actions there are.
    pub fn actions(&self) -> u32 {
        self.actions
    }

    /// The tile coding.
    pub fn tiles(&self) -> Tiles {
        self.tiles
    }

    pub(crate) fn rows(&self) -> u32 {
        self.rows
    }

    /// The row of `state` in each grid.
    pub(crate) fn rows_of(&self, state: &[i64]) -> Result<Vec<u32>, ShapeError> {
        if state.len() != self.states.len() {
            return Err(ShapeError::Dimensions(self.states.len()));
        }
        if let Some((&given, &size)) =
            state.iter().zip(&self.states).find(|&(given, &size)| !(0..size.into()).contains(given))
        {
            return Err(ShapeError::Outside { given, size });
        }
        let (grids, width) = (u64::from(self.tiles.grids), u64::from(self.tiles.width));
        // Grids shift by odd multiples, 1, 3, 5 and so on, in successive dimensions. Equal shifts would smear
        // what is learned along the diagonal.
        let row = |grid: u64| {
            state.iter().zip(&self.extents).zip((1..).step_by(2)).fold(grid, |row, ((&place, &extent), odd)| {
                let shift = grid * odd % grids * width / grids;
                row * u64::from(extent) + (place as u64 + shift) / width
            })
        };
        Ok((0..grids).map(|grid| row(grid) as u32).collect())
    }
}
