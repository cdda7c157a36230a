//! The latest samples.

use crate::Instructions;
use crate::samples::clean;

#[derive(Debug)]
pub(super) struct Ring {
    samples: Box<[f32]>,
    oldest: usize,
}

impl Ring {
    pub fn new(size: usize) -> Self {
        Self { samples: vec![0.0; size].into(), oldest: 0 }
    }

    /// A NaN or an infinity goes in as zero, so it spoils no frame.
    pub fn push(&mut self, instructions: Instructions, mut block: &[f32]) {
        while !block.is_empty() {
            let room = &mut self.samples[self.oldest..];
            let (piece, rest) = block.split_at(room.len().min(block.len()));
            instructions.run(
                #[inline(always)]
                || room.iter_mut().zip(piece).for_each(|(stored, &sample)| *stored = clean(sample)),
            );
            self.oldest = if piece.len() == room.len() { 0 } else { self.oldest + piece.len() };
            block = rest;
        }
    }

    /// The samples in two pieces, the older first.
    pub fn pieces(&self) -> [&[f32]; 2] {
        let (newer, older) = self.samples.split_at(self.oldest);
        [older, newer]
    }
}
