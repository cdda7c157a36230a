//! The grains that sound or wait to, and the rule for skipping.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::clock::{INSTANT, Span};
use super::grain::Grain;
use super::library::Library;

/// Single grains that may wait beyond the number of voices, since short ones can take turns within a block.
const EXTRA_WAITING: usize = 1024;

/// Whether a voice is free is decided at a grain's exact onset, so the same grains are skipped at any block size.
#[derive(Debug, Default)]
pub(super) struct Voices {
    limit: usize,
    /// The grains that outlast the latest span.
    pub sounding: Vec<Grain>,
    /// The ends of the other grains of that span, as bits, which sort as positive numbers do.
    ending: BinaryHeap<Reverse<u64>>,
    /// Single grains, earliest first.
    waiting: VecDeque<Grain>,
    pub skipped: u64,
}

impl Voices {
    /// The one place that allocates. Room is never given back, so that a lower limit cuts no grain.
    pub fn set_limit(&mut self, limit: usize) {
        self.limit = limit;
        self.ending.clear();
        self.ending.reserve_exact(limit);
        self.sounding.reserve_exact(limit.saturating_sub(self.sounding.len()));
        self.waiting.reserve_exact((limit + EXTRA_WAITING).saturating_sub(self.waiting.len()));
    }

    /// The grains that sound, and the waiting ones for which voices are free.
    pub fn busy(&self) -> usize {
        self.sounding.len() + self.waiting.len().min(self.limit.saturating_sub(self.sounding.len()))
    }

    pub fn enqueue(&mut self, grain: Grain, library: &mut Library) {
        if self.waiting.len() >= self.limit + EXTRA_WAITING {
            self.skipped += 1;
            return;
        }
        library.hold(&grain);
        self.waiting.insert(self.waiting.partition_point(|other| other.onset <= grain.onset), grain);
    }

    /// Takes the first waiting grain if it begins before `time`. The library still holds what it needs.
    pub fn dequeue_before(&mut self, time: f64) -> Option<Grain> {
        self.waiting.front().filter(|grain| grain.onset < time)?;
        self.waiting.pop_front()
    }

    /// Lets go of the grains that end within `span`, which have been mixed.
    pub fn retire(&mut self, span: &Span, library: &mut Library) {
        self.ending.clear();
        let ends = |grain: &Grain| grain.end <= span.end + INSTANT;
        let mut index = 0;
        while let Some(ahead) = self.sounding[index..].iter().position(ends) {
            index += ahead;
            let grain = self.sounding.swap_remove(index);
            self.finish(&grain, library);
        }
    }

    /// Whether a voice is free at `onset`. Onsets must come in order.
    pub fn has_room(&mut self, onset: f64) -> bool {
        while self.sounding.len() + self.ending.len() >= self.limit {
            match self.ending.peek() {
                Some(&Reverse(end)) if f64::from_bits(end) <= onset + INSTANT => self.ending.pop(),
                _ => return false,
            };
        }
        true
    }

    /// Gives a free voice to a grain that began within `span`, and has been mixed.
    pub fn admit(&mut self, grain: Grain, span: &Span, library: &mut Library) {
        if grain.end <= span.end + INSTANT { self.finish(&grain, library) } else { self.sounding.push(grain) }
    }

    pub fn clear(&mut self, library: &mut Library) {
        self.sounding.drain(..).chain(self.waiting.drain(..)).for_each(|grain| library.release(&grain));
    }

    fn finish(&mut self, grain: &Grain, library: &mut Library) {
        self.ending.push(Reverse(grain.end.to_bits()));
        library.release(grain);
    }
}
