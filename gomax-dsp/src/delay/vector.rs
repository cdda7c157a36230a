//! A moving tap in vectors of any width.
//!
//! Within one vector a delay passes only a few whole samples. So neighbouring stretches of the line are loaded whole,
//! and each lane picks its own among them. That needs no gather instruction, and keeps every read checked.

use fearless_simd::prelude::*;

use super::reader::{Curve, Spare};
use super::{DelayLine, Interpolation, SPAN, Span};

const FRAMES: Span = {
    let (mut frames, mut frame) = ([0.0; SPAN], 0);
    while frame < SPAN {
        frames[frame] = frame as f32;
        frame += 1;
    }
    frames
};

pub(super) struct Job<'a> {
    pub line: &'a DelayLine,
    pub curve: Curve,
    pub filter: &'a [f32],
    pub interpolation: Interpolation,
    pub gains: &'a [[f32; 2]],
}

#[inline(always)]
pub(super) fn mix<S: Simd>(simd: S, job: &Job, spare: &mut Spare, buses: &mut [Span]) {
    let samples = match job.interpolation {
        Interpolation::Nearest => read::<S, 1>(simd, job, Interpolation::Nearest, spare),
        Interpolation::Linear => read::<S, 2>(simd, job, Interpolation::Linear, spare),
        Interpolation::Cubic => read::<S, 4>(simd, job, Interpolation::Cubic, spare),
        Interpolation::Septic => read::<S, 8>(simd, job, Interpolation::Septic, spare),
    };
    for (bus, &[from, to]) in buses.iter_mut().zip(job.gains) {
        for first in (0..SPAN).step_by(S::f32s::LEN) {
            let gain = load(simd, &FRAMES, first).mul_add((to - from) / SPAN as f32, from);
            let sum = load(simd, &samples, first).mul_add(gain, load(simd, bus, first));
            sum.store_slice(&mut bus[first..][..S::f32s::LEN]);
        }
    }
}

#[inline(always)]
fn read<S: Simd, const POINTS: usize>(simd: S, job: &Job, interpolation: Interpolation, spare: &mut Spare) -> Span {
    let lanes = S::f32s::LEN;
    let Curve { terms, growth, shrinkage } = job.curve;
    let (growth, shrinkage) = (growth as f32, shrinkage as f32);
    // A frame's drift is how far its first point lies past that frame of the window. It stays above 0.
    let start = -terms[0] - interpolation.lead();
    let origin = (start - f64::from(growth * (SPAN + lanes) as f32)) as i64 - 2;
    let [first_drift, linear, square, cube] =
        [start - origin as f64, -terms[1], -terms[2], -terms[3]].map(|term| term as f32);
    let steps = ((growth + shrinkage) * lanes as f32) as usize + 1;
    let length = SPAN + (first_drift + shrinkage * SPAN as f32) as usize + steps + POINTS;
    let window = match job.filter {
        [] => job.line.window(origin, &mut spare.unwrapped[..length]),
        _ => filtered(simd, job, origin, length, spare),
    };

    let mut samples = [0.0; SPAN];
    for first in (0..SPAN).step_by(lanes) {
        let frames = load(simd, &FRAMES, first);
        let drift = frames.mul_add(cube, square).mul_add(frames, linear).mul_add(frames, first_drift);
        let least = (drift - growth * lanes as f32).to_int::<S::i32s>().as_slice()[0];
        let stretch = &window[first + least as u32 as usize..];
        let beyond = drift - least as f32;
        // The usual case gets a loop of its own, which has no loop inside.
        let (points, x) =
            if steps == 1 { pick::<S, POINTS>(simd, stretch, beyond, 1) } else { pick(simd, stretch, beyond, steps) };
        interpolate::<S, POINTS>(points, x, interpolation).store_slice(&mut samples[first..][..lanes]);
    }
    samples
}

/// The points of each lane, which begin up to `steps` samples `beyond` that lane of the stretch, and the fraction.
#[inline(always)]
fn pick<S: Simd, const POINTS: usize>(
    simd: S,
    stretch: &[f32],
    beyond: S::f32s,
    steps: usize,
) -> ([S::f32s; POINTS], S::f32s) {
    let stretch = &stretch[..S::f32s::LEN + POINTS - 1 + steps];
    let (mut points, mut x) = ([beyond; POINTS], beyond);
    for (place, point) in points.iter_mut().enumerate() {
        *point = load(simd, stretch, place);
    }
    for step in 1..steps + 1 {
        let is_further = x.simd_ge(1.0);
        let further = &stretch[step..][..S::f32s::LEN + POINTS - 1];
        for (place, point) in points.iter_mut().enumerate() {
            *point = is_further.select(load(simd, further, place), *point);
        }
        x = is_further.select(x - 1.0, x);
    }
    (points, x)
}

/// Newton's form of the polynomial through the points.
#[inline(always)]
fn interpolate<S: Simd, const POINTS: usize>(
    mut points: [S::f32s; POINTS],
    x: S::f32s,
    interpolation: Interpolation,
) -> S::f32s {
    for order in 1..POINTS {
        for point in (order..POINTS).rev() {
            points[point] -= points[point - 1];
        }
    }
    let mut sum = points[POINTS - 1];
    for order in (1..POINTS).rev() {
        let factor = x.mul_add(1.0 / order as f32, (interpolation.lead() as f32 + 1.0 - order as f32) / order as f32);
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
