//! Reading tables, sounds and drawn windows between their points.
//!
//! The four points around each position lie side by side, so they are copied together and sorted into vectors
//! afterwards. That needs no gather instruction, and keeps every read checked.

use fearless_simd::prelude::*;

use super::curves::{Batch, Phases, ROWS, rows};
use super::{MAX_SPAN, Ramp};
use crate::Samples;
use crate::grains::wavetable::Version;
use crate::grains::window::DrawnWindow;
use crate::samples::{LOUDEST, QUIETEST};

/// Working memory for one batch.
#[derive(Debug)]
#[repr(C, align(64))]
pub(super) struct Taps {
    indices: [i32; MAX_SPAN],
    points: [[f32; 4]; MAX_SPAN],
}

impl Taps {
    pub fn new() -> Self {
        Self { indices: [0; MAX_SPAN], points: [[0.0; 4]; MAX_SPAN] }
    }

    /// A cubic B-spline.
    #[inline(always)]
    pub fn table<S: Simd>(&mut self, simd: S, table: &Version, phases: Phases<S>) -> Batch<S> {
        self.set_indices::<S>(rows!(row => (phases[row] >> (32 - table.bits)).cast_signed()));
        self.fetch::<S>(&table.points);
        rows!(row => {
            let x = ((phases[row] << table.bits) >> 8).cast_signed().to_float::<S::f32s>() * (1.0 / (1 << 24) as f32);
            let [a, b, c, d] = self.row(simd, row);
            let bend = (a + c).mul_sub(0.5, b);
            let twist = (d - a).mul_add(1.0 / 6.0, (b - c) * 0.5);
            twist.mul_add(x, bend).mul_add(x, (c - a) * 0.5).mul_add(x, bend.mul_add(1.0 / 3.0, b))
        })
    }

    /// Straight lines.
    #[inline(always)]
    pub fn window<S: Simd>(&mut self, simd: S, window: &DrawnWindow, life: Batch<S>) -> Batch<S> {
        let positions = rows!(row => life[row].max(0.0).min(1.0) * window.segments() as f32);
        let indices = rows!(row => positions[row].to_int::<S::i32s>());
        self.set_indices::<S>(indices);
        self.fetch::<S>(window.padded_points());
        rows!(row => {
            let [before, after, ..] = self.row(simd, row);
            (after - before).mul_add(positions[row] - indices[row].to_float::<S::f32s>(), before)
        })
    }

    /// Lagrange's cubic, at the given `frames` along `course`.
    #[inline(always)]
    pub fn sound<S: Simd>(&mut self, simd: S, sound: &Samples, course: Ramp, frames: Batch<S>) -> Batch<S> {
        // Whole frames are counted in integers, so that precision is the same at any position and speed.
        let (start, step) = (course.start.round(), course.step.round());
        let drift = rows!(row => frames[row].mul_add((course.step - step) as f32, (course.start - start) as f32));
        let floors = rows!(row => drift[row].floor());
        let leaps = rows!(row => frames[row].to_int::<S::i32s>() * step as i32);
        self.set_indices::<S>(rows!(row => leaps[row] + floors[row].to_int::<S::i32s>()));
        sound.gather((start - 1.0) as i64, &self.indices[..ROWS * S::f32s::LEN], &mut self.points);
        rows!(row => {
            let x = drift[row] - floors[row];
            let taps = self.row(simd, row);
            let [a, b, c, d] = rows!(tap => clean(simd, taps[tap]));
            let bend = (a + c).mul_sub(0.5, b);
            let twist = (d - a).mul_add(1.0 / 6.0, (b - c) * 0.5);
            twist.mul_add(x, bend).mul_add(x, (c - a).mul_sub(0.5, twist)).mul_add(x, b)
        })
    }

    #[inline(always)]
    fn set_indices<S: Simd>(&mut self, indices: [S::i32s; ROWS]) {
        for (vector, store) in indices.iter().zip(self.indices.chunks_exact_mut(S::i32s::LEN)) {
            vector.store_slice(store);
        }
    }

    #[inline(always)]
    fn fetch<S: Simd>(&mut self, source: &[f32]) {
        let Some(last) = source.len().checked_sub(4) else { return };
        for (points, &index) in self.points.iter_mut().zip(&self.indices[..ROWS * S::f32s::LEN]) {
            let index = index as u32 as usize;
            if index <= last {
                points.copy_from_slice(&source[index..index + 4]);
            }
        }
    }

    /// The first, second, third and fourth point of each position in a row.
    #[inline(always)]
    fn row<S: Simd>(&self, simd: S, row: usize) -> [S::f32s; 4] {
        let lanes = S::f32s::LEN;
        let points = self.points[row * lanes..][..lanes].as_flattened();
        let [a, b, c, d] = rows!(part => S::f32s::from_slice(simd, &points[part * lanes..][..lanes]));
        let ((even_low, odd_low), (even_high, odd_high)) = (a.deinterleave(b), c.deinterleave(d));
        let ((first, third), (second, fourth)) = (even_low.deinterleave(even_high), odd_low.deinterleave(odd_high));
        [first, second, third, fourth]
    }
}

/// [`crate::samples::clean`] for each lane.
#[inline(always)]
fn clean<S: Simd>(simd: S, samples: S::f32s) -> S::f32s {
    (samples.abs().simd_ge(QUIETEST) & samples.abs().simd_le(LOUDEST)).select(samples, S::f32s::splat(simd, 0.0))
}
