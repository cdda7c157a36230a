//! States packed into machine words: each variable's index in its domain, in as few bits as it needs.

use alloc::{vec, vec::Vec};

use crate::model::{Model, State, Var};

/// Where one variable lies. It never straddles two words.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Field {
    pub word: u32,
    pub shift: u32,
    pub mask: u32,
}

impl Field {
    #[inline]
    pub fn get(self, state: &[u64]) -> u32 {
        (state[self.word as usize] >> self.shift) as u32 & self.mask
    }

    #[inline]
    pub fn set(self, state: &mut [u64], index: u32) {
        self.holding(index).write(state);
    }

    #[inline]
    pub fn holding(self, index: u32) -> Bits {
        Bits {
            word: self.word as usize,
            mask: u64::from(self.mask) << self.shift,
            bits: u64::from(index) << self.shift,
        }
    }
}

/// Values for the variables of one word, tested or written all at once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bits {
    pub word: usize,
    pub mask: u64,
    pub bits: u64,
}

impl Bits {
    #[inline]
    pub fn hold(self, state: &[u64]) -> bool {
        state[self.word] & self.mask == self.bits
    }

    #[inline]
    pub fn write(self, state: &mut [u64]) {
        state[self.word] = state[self.word] & !self.mask | self.bits;
    }

    /// Joins the neighbours that lie in one word.
    pub fn merged(pieces: impl Iterator<Item = Self>) -> impl Iterator<Item = Self> {
        let mut pieces = pieces.peekable();
        core::iter::from_fn(move || {
            let mut whole = pieces.next()?;
            while let Some(piece) = pieces.next_if(|piece| piece.word == whole.word) {
                whole.mask |= piece.mask;
                whole.bits |= piece.bits;
            }
            Some(whole)
        })
    }
}

#[derive(Debug)]
pub(crate) struct Layout {
    pub fields: Vec<Field>,
    /// The words in a state; at least one.
    pub width: usize,
}

impl Layout {
    pub fn new(model: &Model) -> Self {
        let (mut word, mut used) = (0, 0);
        let position = |var| {
            let bits = (u32::BITS - (model.domain(var).len() - 1).leading_zeros()).max(1);
            if used + bits > u64::BITS {
                (word, used) = (word + 1, 0);
            }
            used += bits;
            Field { word, shift: used - bits, mask: (1 << bits) - 1 }
        };
        let fields = (0..model.variables.len()).map(position).collect();
        Self { fields, width: word as usize + 1 }
    }

    pub fn pack(&self, model: &Model, state: &State) -> Vec<u64> {
        let mut packed = vec![0; self.width];
        for (var, (field, &value)) in self.fields.iter().zip(&state.0).enumerate() {
            field.set(&mut packed, model.domain(var).index_of(value.into()).unwrap_or(0));
        }
        packed
    }

    #[inline]
    pub fn value(&self, model: &Model, state: &[u64], var: Var) -> i32 {
        model.domain(var).value(self.fields[var].get(state))
    }

    /// Calls `visit` with `state` holding each combination of values of `variables` in turn.
    pub fn each_combination(&self, model: &Model, variables: &[Var], state: &mut [u64], mut visit: impl FnMut(&[u64])) {
        variables.iter().for_each(|&var| self.fields[var].set(state, 0));
        loop {
            visit(state);
            let carries = |&var: &Var| {
                let next = self.fields[var].get(state) + 1;
                let wraps = next == model.domain(var).len();
                self.fields[var].set(state, if wraps { 0 } else { next });
                wraps
            };
            if variables.iter().all(carries) {
                return;
            }
        }
    }
}

impl Model {
    /// How many combinations of values `variables` have, up to `u64::MAX`.
    pub(crate) fn combinations(&self, variables: &[Var]) -> u64 {
        variables.iter().fold(1, |product: u64, &var| product.saturating_mul(self.domain(var).len().into()))
    }
}
