//! A ring of samples with a past and a future.

use prefetch_index::prefetch_index;

use super::{SPAN, Span};
use crate::samples::clean;

/// Sound around a present [`Span`]. Places are counted from the first sample of that span, so the past is below 0.
/// Outside what it holds there is silence.
#[derive(Clone, Debug)]
pub struct DelayLine {
    ring: Vec<f32>,
    /// Where the present span lies in the ring. Like the ring's length, it is a whole number of spans.
    head: usize,
    past: usize,
    /// The places from here on are silent, whatever the ring still has there. Clearing them all ahead of time would
    /// take every sample through the cache twice.
    end: usize,
}

impl DelayLine {
    /// Silence, for at least so many samples before the present span and after it.
    pub fn new(past: usize, future: usize) -> Self {
        let past = past.next_multiple_of(SPAN);
        Self { ring: vec![0.0; past + SPAN + future.next_multiple_of(SPAN)], head: 0, past, end: SPAN }
    }

    /// The present span.
    #[inline]
    pub fn present(&self) -> &Span {
        &self.ring.as_chunks().0[self.head / SPAN]
    }

    /// The present span, to be changed. Follow that with [`Self::settle`].
    #[inline]
    pub fn present_mut(&mut self) -> &mut Span {
        &mut self.ring.as_chunks_mut().0[self.head / SPAN]
    }

    /// Silences what is no sound in the present span (NaN, infinity, subnormals), and returns its peak.
    #[inline(always)]
    pub fn settle(&mut self) -> f32 {
        let present = self.present_mut();
        // Cleaning in place would compile to masked stores, which are slow on AMD's processors.
        if present.iter().fold(false, |found, &sample| found | (clean(sample).to_bits() != sample.to_bits())) {
            present.iter_mut().for_each(|sample| *sample = clean(*sample));
        }
        // Magnitudes are in the order of their bits, and the largest of integers is found in vectors.
        f32::from_bits(present.iter().fold(0, |peak, sample| peak.max(sample.abs().to_bits() as i32)) as u32)
    }

    /// Makes the next span the present one, and forgets the oldest.
    #[inline]
    pub fn advance(&mut self) {
        self.head = if self.head + SPAN == self.ring.len() { 0 } else { self.head + SPAN };
        self.end -= SPAN;
        self.open(SPAN);
        prefetch(&self.ring[self.index(SPAN as i64)..]);
    }

    /// Makes all places before `end` ready to be added to.
    #[inline]
    fn open(&mut self, end: usize) {
        while self.end < end {
            let index = self.index(self.end as i64);
            self.ring[index..][..SPAN].fill(0.0);
            self.end += SPAN;
        }
    }

    #[inline]
    fn written(&self) -> std::ops::Range<i64> {
        -(self.past as i64)..self.end as i64
    }

    /// The places that it holds.
    #[inline]
    pub fn places(&self) -> std::ops::Range<i64> {
        -(self.past as i64)..(self.ring.len() - self.past) as i64
    }

    /// The sample at a place.
    pub fn at(&self, place: i64) -> f32 {
        if self.written().contains(&place) { self.ring[self.index(place)] } else { 0.0 }
    }

    /// Adds `samples` to what is there, from the place `first` on.
    pub fn add(&mut self, first: i64, samples: &[f32]) {
        for (count, &sample) in samples.iter().enumerate() {
            let place = first.saturating_add(count as i64);
            if self.places().contains(&place) {
                self.open(place.max(0) as usize + 1);
                let index = self.index(place);
                self.ring[index] += clean(sample);
            }
        }
    }

    /// As many samples as `spare` has, from the place `first` on. They are copied there if they are not in one piece.
    #[inline(always)]
    pub(super) fn window<'a>(&'a self, first: i64, spare: &'a mut [f32]) -> &'a [f32] {
        if let Some(window) = self.piece(first, spare.len()) {
            return window;
        }
        self.copy(first, spare);
        spare
    }

    /// So many samples from the place `first` on, if they lie in one piece.
    #[inline(always)]
    pub(super) fn piece(&self, first: i64, length: usize) -> Option<&[f32]> {
        let places = self.written();
        let is_held = first >= places.start && first <= places.end - length as i64;
        self.ring.get(is_held.then(|| self.index(first))?..)?.get(..length)
    }

    #[cold]
    fn copy(&self, first: i64, into: &mut [f32]) {
        into.iter_mut().zip(first..).for_each(|(sample, place)| *sample = self.at(place));
    }

    #[inline(always)]
    fn index(&self, place: i64) -> usize {
        let (index, length) = (self.head as i64 + place, self.ring.len() as i64);
        let index = if index < 0 { index + length } else { index };
        (if index >= length { index - length } else { index }) as usize
    }
}

/// Asks the processor to have a little over a span of these in its cache soon.
#[inline(always)]
pub(super) fn prefetch(samples: &[f32]) {
    const CACHE_LINE: usize = 16;
    for line in 0..SPAN / CACHE_LINE + 1 {
        prefetch_index(samples, line * CACHE_LINE);
    }
}
