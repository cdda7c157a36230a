//! Grains a batch of consecutive samples at a time, at any vector width.

use fearless_simd::prelude::*;

use super::curves::{self, Batch, Phases, ROWS, rows};
use super::lookup::Taps;
use super::{Bus, MAX_SPAN, Ramp, Scene, Shape, Signal};
use crate::grains::grain::Grain;

#[inline(always)]
pub(super) fn add<S: Simd>(simd: S, grains: &[Grain], scene: &Scene, bus: &mut Bus, taps: &mut Taps) {
    let lanes = S::f32s::LEN;
    const { assert!(MAX_SPAN.is_multiple_of(ROWS * S::f32s::LEN)) };
    let [left, right] = &mut bus.0;
    let batches = left.chunks_exact_mut(ROWS * lanes).zip(right.chunks_exact_mut(ROWS * lanes));
    for (first, (left, right)) in (0..scene.span.frames).step_by(ROWS * lanes).zip(batches) {
        let counts = rows!(row => S::u32s::from_fn(simd, |lane| (first + row * lanes + lane) as u32));
        // The sums stay in registers, or near them, while the grains go by.
        let mut left_sums = rows!(row => S::f32s::from_slice(simd, &left[row * lanes..][..lanes]));
        let mut right_sums = rows!(row => S::f32s::from_slice(simd, &right[row * lanes..][..lanes]));
        for grain in grains {
            if let Some(samples) = samples(simd, grain, scene, counts, taps) {
                left_sums = rows!(row => samples[row].mul_add(grain.gains[0], left_sums[row]));
                right_sums = rows!(row => samples[row].mul_add(grain.gains[1], right_sums[row]));
            }
        }
        for row in 0..ROWS {
            left_sums[row].store_slice(&mut left[row * lanes..][..lanes]);
            right_sums[row].store_slice(&mut right[row * lanes..][..lanes]);
        }
    }
}

/// Window × signal at the samples that `counts` numbers. Those past the end of the span are meaningless.
#[inline(always)]
fn samples<S: Simd>(
    simd: S,
    grain: &Grain,
    scene: &Scene,
    counts: [S::u32s; ROWS],
    taps: &mut Taps,
) -> Option<Batch<S>> {
    let frames = rows!(row => counts[row].cast_signed().to_float::<S::f32s>());
    let (signal, course) = scene.signal(grain)?;
    let signal = match signal {
        Signal::Sine => {
            let phases = phases::<S>(course, counts);
            rows!(row => curves::sine(simd, phases[row]))
        }
        Signal::Sum(amplitudes) => curves::sum_of_sines(simd, phases::<S>(course, counts), amplitudes),
        Signal::Table(table) => taps.table(simd, table, phases::<S>(course, counts)),
        Signal::Sound(sound) => taps.sound(simd, sound, course, frames),
    };

    let (shape, life) = scene.shape(grain)?;
    let life = rows!(row => frames[row].mul_add(life.step as f32, life.start as f32));
    let window = match shape {
        Shape::BuiltIn(window) => curves::window(simd, window, life),
        Shape::Drawn(window) => taps.window(simd, window, life),
    };

    let samples = rows!(row => signal[row] * window[row]);
    if grain.onset <= scene.span.start && grain.end >= scene.span.end {
        return Some(samples);
    }
    let sounding = scene.frames(grain);
    Some(rows!(row => {
        let within = frames[row].simd_ge(sounding.start as f32) & frames[row].simd_lt(sounding.end as f32);
        within.select(samples[row], S::f32s::splat(simd, 0.0))
    }))
}

#[inline(always)]
fn phases<S: Simd>(course: Ramp, counts: [S::u32s; ROWS]) -> Phases<S> {
    let (start, step) = (fixed_point(course.start), fixed_point(course.step));
    rows!(row => counts[row] * step + start)
}

/// The fraction of a cycle, in units of 2^-32.
#[inline(always)]
fn fixed_point(cycles: f64) -> u32 {
    // Beside this number, the low 32 bits of a double are the fraction. It leaves room for a fraction of either sign.
    const ANCHOR: f64 = (3 << 19) as f64;
    (cycles - cycles.floor() + ANCHOR).to_bits() as u32
}
