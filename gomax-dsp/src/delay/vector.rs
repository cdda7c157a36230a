//! A moving tap in vectors of any width.
//!
//! Within one vector a delay passes only a few whole samples. So neighbouring stretches of the line are loaded whole,
//! and each lane picks its own among them. That needs no gather instruction, and keeps every read checked.

use fearless_simd::prelude::*;

use super::reader::{Curve, Spare, Sweep};
use super::{DelayLine, Interpolation, SPAN, Span};

const FRAMES: Span = {
    let (mut frames, mut frame) = ([0.0; SPAN], 0);
    while frame < SPAN {
        frames[frame] = frame as f32;
        frame += 1;
    }
    frames
};

/// So many taps are planned, then fetched and then read together.
pub(super) const BATCH: usize = 16;

pub(super) struct Job<'a> {
    pub line: &'a DelayLine,
    pub curve: Curve,
    pub filter: &'a [f32],
    pub gains: &'a [[f32; 2]],
}

/// The window of a line that a gentle curve reads, and its way through that.
#[derive(Clone, Copy, Default)]
struct Plan {
    origin: i32,
    length: i32,
    /// A polynomial for how far a frame's first point lies past that frame of the window. It stays above 0.
    drift: [f32; 4],
    /// The most that this falls within a vector, and the most whole samples that it passes there.
    fall: f32,
    steps: i32,
}

/// The nearest whole number, in two forms. A cast would check its range, and keep a loop from being vectorized.
#[inline(always)]
fn rounded(number: f64) -> (f64, i32) {
    const ANCHOR: f64 = (3_u64 << 51) as f64;
    ((number + ANCHOR) - ANCHOR, (number + ANCHOR).to_bits() as i32)
}

impl Plan {
    #[inline(always)]
    fn new(Curve { terms, growth, shrinkage }: Curve, interpolation: Interpolation, lanes: usize) -> Self {
        let start = -terms[0] - interpolation.lead();
        let origin = rounded(start - growth * (SPAN + lanes) as f64 - 1.0);
        let steps = rounded((growth + shrinkage) * lanes as f64 + 0.501).1;
        let length = rounded(start - origin.0 + shrinkage * SPAN as f64).1.wrapping_add(steps);
        Self {
            origin: origin.1,
            length: length.wrapping_add(SPAN as i32 + interpolation as i32),
            drift: [(start - origin.0) as f32, -terms[1] as f32, -terms[2] as f32, -terms[3] as f32],
            fall: (growth * lanes as f64) as f32,
            steps,
        }
    }

    /// Adds what is read from the window to `sums`, with a gain that goes from one value to the other.
    #[inline(always)]
    fn add<S: Simd, const POINTS: usize>(&self, simd: S, window: &[f32], [from, to]: [f32; 2], sums: &mut Span) {
        /// Vectors that are worked on side by side, so that none waits for its own last step.
        const ROWS: usize = 4;
        let ([constant, linear, square, cube], steps, lanes) =
            (self.drift, (self.steps as u8).max(1) as usize, S::f32s::LEN);
        for start in (0..SPAN).step_by(ROWS * lanes) {
            let zero = S::f32s::splat(simd, 0.0);
            let (mut xs, mut points, mut stretches) = ([zero; ROWS], [[zero; POINTS]; ROWS], [window; ROWS]);
            for row in 0..ROWS {
                let frames = load(simd, &FRAMES, start + row * lanes);
                let drift = frames.mul_add(cube, square).mul_add(frames * frames, frames.mul_add(linear, constant));
                let least = (drift - self.fall).to_int::<S::i32s>().as_slice()[0];
                xs[row] = drift - least as f32;
                stretches[row] = &window[start + row * lanes + least as u32 as usize..][..lanes + POINTS - 1 + steps];
            }
            for row in 0..ROWS {
                for (place, point) in points[row].iter_mut().enumerate() {
                    *point = load(simd, stretches[row], place);
                }
            }
            // There is always a first step, and seldom a second.
            for row in 0..ROWS {
                pick::<S, POINTS>(load(simd, stretches[row], POINTS), &mut points[row], &mut xs[row]);
            }
            for step in 2..steps + 1 {
                for row in 0..ROWS {
                    pick::<S, POINTS>(load(simd, stretches[row], step + POINTS - 1), &mut points[row], &mut xs[row]);
                }
            }
            for row in 0..ROWS {
                let first = start + row * lanes;
                let gain = load(simd, &FRAMES, first).mul_add((to - from) / SPAN as f32, from);
                let sum = interpolate::<S, POINTS>(points[row], xs[row]).mul_add(gain, load(simd, sums, first));
                sum.store_slice(&mut sums[first..][..lanes]);
            }
        }
    }
}

#[inline(always)]
pub(super) fn mix<S: Simd>(simd: S, job: &Job, interpolation: Interpolation, spare: &mut Spare, buses: &mut [Span]) {
    let (plan, mut samples) = (Plan::new(job.curve, interpolation, S::f32s::LEN), [0.0; SPAN]);
    let window = match job.filter {
        [] => job.line.window(plan.origin.into(), &mut spare.unwrapped[..plan.length as usize]),
        _ => filtered(simd, job, plan.origin.into(), plan.length as usize, spare),
    };
    match interpolation {
        Interpolation::Nearest => plan.add::<S, 1>(simd, window, [1.0; 2], &mut samples),
        Interpolation::Linear => plan.add::<S, 2>(simd, window, [1.0; 2], &mut samples),
        Interpolation::Cubic => plan.add::<S, 4>(simd, window, [1.0; 2], &mut samples),
        Interpolation::Septic => plan.add::<S, 8>(simd, window, [1.0; 2], &mut samples),
    }
    for (bus, &[from, to]) in buses.iter_mut().zip(job.gains) {
        for first in (0..SPAN).step_by(S::f32s::LEN) {
            let gain = load(simd, &FRAMES, first).mul_add((to - from) / SPAN as f32, from);
            let sum = load(simd, &samples, first).mul_add(gain, load(simd, bus, first));
            sum.store_slice(&mut bus[first..][..S::f32s::LEN]);
        }
    }
}

/// Up to a [`BATCH`] with cubic interpolation. If one of them is not gentle, it does nothing and returns false.
#[inline(always)]
pub(super) fn mix_all<S: Simd>(simd: S, sweeps: &[Sweep], spare: &mut Spare, bus: &mut Span) -> bool {
    let (mut plans, mut are_gentle) = ([Plan::default(); BATCH], true);
    for (plan, sweep) in plans.iter_mut().zip(sweeps) {
        let curve = Curve::new(sweep.delays, sweep.slopes);
        are_gentle &= curve.is_gentle();
        *plan = Plan::new(curve, Interpolation::Cubic, S::f32s::LEN);
    }
    if !are_gentle {
        return false;
    }
    // Touching each window first lets their cache misses overlap.
    let (mut pieces, mut touched) = ([None; BATCH], 0);
    for ((piece, plan), sweep) in pieces.iter_mut().zip(&plans).zip(sweeps) {
        *piece = sweep.line.piece(plan.origin.into(), plan.length as usize);
        if let Some(window) = piece.and_then(<[f32]>::last_chunk::<SPAN>) {
            touched ^= window[15].to_bits() ^ window[31].to_bits() ^ window[47].to_bits() ^ window[63].to_bits();
        }
    }
    std::hint::black_box(touched);
    for ((piece, plan), sweep) in pieces.iter().zip(&plans).zip(sweeps) {
        let window = match piece {
            Some(window) => window,
            None => sweep.line.window(plan.origin.into(), &mut spare.unwrapped[..plan.length as usize]),
        };
        plan.add::<S, 4>(simd, window, sweep.gains, bus);
    }
    true
}

/// Each lane whose `x` is a whole sample or more drops its first point, and takes the `next` for its last.
#[inline(always)]
fn pick<S: Simd, const POINTS: usize>(next: S::f32s, points: &mut [S::f32s; POINTS], x: &mut S::f32s) {
    let is_further = x.simd_ge(1.0);
    for place in 0..POINTS {
        points[place] = is_further.select(*points.get(place + 1).unwrap_or(&next), points[place]);
    }
    *x = is_further.select(*x - 1.0, *x);
}

/// Newton's form of the polynomial through the points.
#[inline(always)]
fn interpolate<S: Simd, const POINTS: usize>(mut points: [S::f32s; POINTS], x: S::f32s) -> S::f32s {
    for order in 1..POINTS {
        for point in (order..POINTS).rev() {
            points[point] -= points[point - 1];
        }
    }
    let mut sum = points[POINTS - 1];
    for order in (1..POINTS).rev() {
        let factor = x.mul_add(1.0 / order as f32, (0.5 * POINTS as f32 - order as f32) / order as f32);
        sum = sum.mul_add(factor, points[order - 1]);
    }
    sum
}

/// At least `length` samples of the line from `origin` on, through the job's filter.
#[inline(always)]
fn filtered<'a, S: Simd>(simd: S, job: &Job, origin: i64, length: usize, spare: &'a mut Spare) -> &'a [f32] {
    /// Sums that are made side by side, so that none waits for the last.
    const ROWS: usize = 5;
    let (lanes, reach) = (S::f32s::LEN, job.filter.len() - 1);
    let filtered = &mut spare.filtered[..length.next_multiple_of(ROWS * lanes)];
    let window = job.line.window(origin - reach as i64, &mut spare.unwrapped[..filtered.len() + 2 * reach]);
    for (batch, store) in filtered.chunks_exact_mut(ROWS * lanes).enumerate() {
        let middle = batch * ROWS * lanes + reach;
        let mut sums = [S::f32s::splat(simd, 0.0); ROWS];
        for (far, &weight) in job.filter.iter().enumerate() {
            let weight = if far == 0 { 0.5 * weight } else { weight };
            let (before, after) = (&window[middle - far..][..ROWS * lanes], &window[middle + far..][..ROWS * lanes]);
            for (row, sum) in sums.iter_mut().enumerate() {
                *sum = (load(simd, before, row * lanes) + load(simd, after, row * lanes)).mul_add(weight, *sum);
            }
        }
        for (sum, store) in sums.iter().zip(store.chunks_exact_mut(lanes)) {
            sum.store_slice(store);
        }
    }
    filtered
}

#[inline(always)]
fn load<S: Simd>(simd: S, samples: &[f32], first: usize) -> S::f32s {
    S::f32s::from_slice(simd, &samples[first..][..S::f32s::LEN])
}
