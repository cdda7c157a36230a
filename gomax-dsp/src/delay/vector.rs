//! A moving tap in vectors of any width.
//!
//! Within one vector a delay passes only a few whole samples. So neighbouring stretches of the line are loaded whole,
//! and each lane picks its own among them. That needs no gather instruction, and keeps every read checked.

use fearless_simd::prelude::*;

use super::line::prefetch;
use super::plans::Plans;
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

/// The points of the widest interpolation, and one more.
const MOST_POINTS: usize = Interpolation::Septic as usize + 1;

pub(super) struct Job<'a> {
    pub line: &'a DelayLine,
    pub curve: Curve,
    pub filter: &'a [f32],
    pub gains: &'a [[f32; 2]],
}

impl<const TAPS: usize> Plans<TAPS> {
    /// Adds what a tap reads from its window to `sums`, with a gain that goes from one value to the other.
    #[inline(always)]
    fn add<S: Simd, const POINTS: usize>(&self, simd: S, tap: usize, window: &[f32], gains: [f32; 2], sums: &mut Span) {
        // The usual case gets a loop of its own, with no other inside it.
        match self.steps[tap] as u8 {
            ..=1 => self.add_in_steps::<S, POINTS>(simd, (tap, 1), window, gains, sums),
            steps => self.add_in_steps::<S, POINTS>(simd, (tap, steps.into()), window, gains, sums),
        }
    }

    #[inline(always)]
    fn add_in_steps<S: Simd, const POINTS: usize>(
        &self,
        simd: S,
        (tap, steps): (usize, usize),
        window: &[f32],
        [from, to]: [f32; 2],
        sums: &mut Span,
    ) {
        let ([linear, square, cube], lanes) =
            ([self.terms[0][tap], self.terms[1][tap], self.terms[2][tap]], S::f32s::LEN);
        for (vector, sums) in sums.chunks_exact_mut(lanes).enumerate() {
            let first = vector * lanes + self.skips[vector][tap] as u32 as usize;
            let stretch = &window[first..first + lanes + POINTS - 1 + steps];
            let frames = load(simd, &FRAMES, vector * lanes);
            let mut x =
                frames.mul_add(cube, square).mul_add(frames, linear).mul_add(frames, self.constants[vector][tap]);
            let mut points = [frames; MOST_POINTS];
            for (place, point) in points[..=POINTS].iter_mut().enumerate() {
                *point = load(simd, stretch, place);
            }
            for step in 1..steps {
                pick::<S>(load(simd, stretch, POINTS + step), &mut points[..=POINTS], &mut x);
            }
            let value = if POINTS == 4 { cubic::<S>(points, x) } else { interpolate::<S, POINTS>(points, x) };
            value.mul_add(frames.mul_add((to - from) / SPAN as f32, from), load(simd, sums, 0)).store_slice(sums);
        }
    }
}

#[inline(always)]
pub(super) fn mix<S: Simd>(simd: S, job: &Job, interpolation: Interpolation, spare: &mut Spare, buses: &mut [Span]) {
    let (mut plans, mut samples) = (Plans::<1>::EMPTY, [0.0; SPAN]);
    plans.make(|_| job.curve, interpolation, S::f32s::LEN);
    let (origin, length) = (plans.origins[0].into(), plans.lengths[0] as usize);
    let window = match job.filter {
        [] => job.line.window(origin, &mut spare.unwrapped[..length]),
        _ => filtered(simd, job, origin, length, spare),
    };
    match interpolation {
        Interpolation::Nearest => plans.add::<S, 1>(simd, 0, window, [1.0; 2], &mut samples),
        Interpolation::Linear => plans.add::<S, 2>(simd, 0, window, [1.0; 2], &mut samples),
        Interpolation::Cubic => plans.add::<S, 4>(simd, 0, window, [1.0; 2], &mut samples),
        Interpolation::Septic => plans.add::<S, 8>(simd, 0, window, [1.0; 2], &mut samples),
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
    /// A window is fetched so many taps before it is read, so that its cache misses hold nothing up.
    const AHEAD: usize = 3;
    let (Spare { plans, unwrapped, .. }, mut ends) = (spare, [[0.0; BATCH]; 4]);
    for (tap, sweep) in sweeps.iter().enumerate().take(BATCH) {
        ([ends[0][tap], ends[1][tap]], [ends[2][tap], ends[3][tap]]) = (sweep.delays, sweep.slopes);
    }
    if !plans.make(
        #[inline(always)]
        |tap| Curve::new([ends[0][tap], ends[1][tap]], [ends[2][tap], ends[3][tap]]),
        Interpolation::Cubic,
        S::f32s::LEN,
    ) {
        return false;
    }
    let mut pieces: [&[f32]; BATCH + AHEAD] = [&[]; _];
    for (tap, sweep) in (0..BATCH).zip(sweeps) {
        pieces[tap] = sweep.line.piece(plans.origins[tap].into(), plans.lengths[tap] as usize).unwrap_or_default();
    }
    pieces[..AHEAD].iter().for_each(|piece| prefetch(piece));
    for (tap, sweep) in (0..BATCH).zip(sweeps) {
        prefetch(pieces[tap + AHEAD]);
        let window = match pieces[tap] {
            [] => sweep.line.window(plans.origins[tap].into(), &mut unwrapped[..plans.lengths[tap] as usize]),
            piece => piece,
        };
        plans.add::<S, 4>(simd, tap, window, sweep.gains, bus);
    }
    true
}

/// Each lane whose `x` is a whole sample or more drops its first point, and takes the `next` for its last.
#[inline(always)]
fn pick<S: Simd>(next: S::f32s, points: &mut [S::f32s], x: &mut S::f32s) {
    let is_further = x.simd_ge(1.0);
    for place in 0..points.len() {
        points[place] = is_further.select(*points.get(place + 1).unwrap_or(&next), points[place]);
    }
    *x = is_further.select(*x - 1.0, *x);
}

/// The polynomial through the first `POINTS` points where `x` is below 0, and elsewhere through those one further on.
/// In Newton's form from the points that they share, the two differ only in their last coefficient.
#[inline(always)]
fn interpolate<S: Simd, const POINTS: usize>(mut points: [S::f32s; MOST_POINTS], x: S::f32s) -> S::f32s {
    let mut coefficients = points;
    for order in 1..POINTS {
        coefficients[order - 1] = points[1];
        for point in 0..POINTS + 1 - order {
            points[point] = points[point + 1] - points[point];
        }
    }
    let mut sum = is_negative::<S>(x).select(points[0], points[1]);
    for order in (1..POINTS).rev() {
        let factor = x.mul_add(1.0 / order as f32, (0.5 * POINTS as f32 - order as f32) / order as f32);
        sum = sum.mul_add(factor, coefficients[order - 1]);
    }
    sum
}

/// The same for four points, in fewer steps.
#[inline(always)]
fn cubic<S: Simd>([first, before, centre, after, last, ..]: [S::f32s; MOST_POINTS], x: S::f32s) -> S::f32s {
    let (rise, next_rise) = (centre - before, after - centre);
    let third = is_negative::<S>(x).select(rise.mul_add(-3.0, after - first), next_rise.mul_add(-3.0, last - before));
    let second = third.mul_add(x.mul_add(1.0 / 3.0, 1.0 / 3.0), next_rise - rise);
    second.mul_add(x.mul_add(0.5, -0.5), next_rise).mul_add(x, centre)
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

/// By its sign bit, which needs no comparison.
#[inline(always)]
fn is_negative<S: Simd>(x: S::f32s) -> S::mask32s {
    x.bitcast::<S::i32s>().simd_lt(0)
}

#[inline(always)]
fn load<S: Simd>(simd: S, samples: &[f32], first: usize) -> S::f32s {
    S::f32s::from_slice(simd, &samples[first..][..S::f32s::LEN])
}
