//! The settings of each kind of morph, and their defaults.

use super::Id;
use crate::{Tick, function::Function, step::Steps};

pub(crate) const DEFAULT_TENDENCY: f64 = 10.0;

/// The settings of the kinds that can start.
#[derive(Clone)]
pub(crate) struct Timing {
    /// Nothing for no end.
    pub repeat: Option<u64>,
    pub start_delay: Tick,
    pub repeat_delay: Tick,
    pub stop_delay: Tick,
    pub weight: f64,
    pub duration: f64,
    pub is_durational: bool,
    pub too_late: Tick,
}

impl Default for Timing {
    fn default() -> Self {
        Self {
            repeat: Some(1),
            start_delay: 0,
            repeat_delay: 0,
            stop_delay: 0,
            weight: 1.0,
            duration: 8.0,
            is_durational: false,
            too_late: 18_000,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Player {
    pub instrument: Option<Id>,
    pub duration_dimension: Option<u8>,
    pub on_dimension: Option<u8>,
    pub duty: (f64, f64),
}

impl Default for Player {
    fn default() -> Self {
        Self { instrument: None, duration_dimension: Some(0), on_dimension: None, duty: (4.0, 5.0) }
    }
}

#[derive(Clone)]
pub(crate) enum Behavior {
    Random,
    Weighted,
    Markov,
    Function(Function),
}

#[derive(Clone)]
pub(crate) struct Structure {
    pub behavior: Behavior,
    /// The most choices in a pass, or 0.
    pub length: u64,
    pub last: usize,
    /// A row for each child of a tstructure.
    pub tendencies: Vec<Vec<f64>>,
}

impl Structure {
    pub fn new(behavior: Behavior) -> Self {
        Self { behavior, length: 0, last: 0, tendencies: Vec::new() }
    }
}

#[derive(Clone)]
pub(crate) struct Instrument {
    pub channel: u32,
    pub offset: f64,
    pub gamut: Option<Id>,
    pub rest: Option<f64>,
    /// The word that whole points are sent under, in place of notes.
    pub word: Option<Box<str>>,
}

impl Instrument {
    pub const DEFAULT: Self = Self { channel: 1, offset: 0.0, gamut: None, rest: Some(0.0), word: None };
}

#[derive(Clone)]
pub(crate) struct Translator {
    pub values: Vec<f64>,
    pub modulus: f64,
    pub complexity: f64,
    pub offset: f64,
    /// A shape and its dimension, which stand in for `values`.
    pub table: Option<(Id, usize)>,
    pub function: Option<Function>,
}

impl Default for Translator {
    fn default() -> Self {
        Self { values: Vec::new(), modulus: 12.0, complexity: 0.0, offset: 0.0, table: None, function: None }
    }
}

#[derive(Clone, Default)]
pub(crate) enum Stimulus {
    #[default]
    Never,
    Note,
    Function(Function),
}

#[derive(Clone, Default)]
pub(crate) struct Action {
    pub is_on: bool,
    pub priority: usize,
    pub stimulus: Stimulus,
    pub init: Steps,
    pub term: Steps,
    pub polls: u64,
    pub responses: u64,
    pub polled_at: Option<Tick>,
}
