//! Grains a batch of consecutive samples at a time, at any vector width.

use fearless_simd::prelude::*;

use super::curves::{self, Batch, Phases, ROWS, rows};
use super::lookup::Taps;
use super::{Bus, MAX_SPAN, Mixer, Ramp, Scene, Shape, Signal};
use crate::grains::grain::{Envelope, Grain};
use crate::grains::window::Window;

/// The grains that are sorted between the two kernels at a time, one bit for each.
const GROUP: usize = super::sines::CAPACITY;

#[inline(always)]
pub(super) fn add<S: Simd>(simd: S, grains: &[Grain], scene: &Scene, mixer: &mut Mixer) {
    for group in grains.chunks(GROUP) {
        let mut others = 0_u64;
        for (index, grain) in group.iter().enumerate() {
            match steady_sine(grain, scene) {
                Some(cycles) => mixer.sines.push(cycles, scene.ramp(grain, grain.pace), grain.gains),
                None => others |= 1 << index,
            }
        }
        mixer.sines.flush(simd, &mut mixer.bus);
        if others != 0 {
            add_chosen(simd, group, others, scene, &mut mixer.bus, &mut mixer.taps);
        }
    }
}

/// The cycles of a grain that suits the kernel for sines.
#[inline(always)]
fn steady_sine(grain: &Grain, scene: &Scene) -> Option<Ramp> {
    if !matches!(grain.envelope, Envelope::BuiltIn(Window::Hann)) || !scene.is_filled_by(grain) {
        return None;
    }
    match scene.signal(grain)? {
        (Signal::Sine, cycles) => Some(cycles),
        _ => None,
    }
}

/// Mixes the grains, of any kind, whose bits are set in `chosen`.
#[inline(always)]
fn add_chosen<S: Simd>(simd: S, grains: &[Grain], chosen: u64, scene: &Scene, bus: &mut Bus, taps: &mut Taps) {
    let lanes = S::f32s::LEN;
    const { assert!(MAX_SPAN.is_multiple_of(ROWS * S::f32s::LEN)) };
    let [left, right] = &mut bus.0;
    let batches = left.chunks_exact_mut(ROWS * lanes).zip(right.chunks_exact_mut(ROWS * lanes));
    for (first, (left, right)) in (0..scene.span.frames).step_by(ROWS * lanes).zip(batches) {
        let counts = rows!(row => S::u32s::from_fn(simd, |lane| (first + row * lanes + lane) as u32));
        // The sums stay in registers, or near them, while the grains go by.
        let mut left_sums = rows!(row => S::f32s::from_slice(simd, &left[row * lanes..][..lanes]));
        let mut right_sums = rows!(row => S::f32s::from_slice(simd, &right[row * lanes..][..lanes]));
        let mut remaining = chosen;
        while let Some(grain) = grains.get(remaining.trailing_zeros() as usize) {
            remaining &= remaining - 1;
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
    if scene.is_filled_by(grain) {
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
    let (start, step) = course.fixed_point();
    rows!(row => counts[row] * step + start)
}
