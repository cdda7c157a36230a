//! Adding grains to the output, a short span at a time.

mod curves;
mod lookup;
mod plain;
mod sines;
mod vector;

use std::ops::Range;

use fearless_simd::dispatch;

use super::clock::Span;
use super::grain::{Envelope, Grain, Tone};
use super::library::Library;
use super::wave::Wave;
use super::wavetable::Version;
use super::window::{DrawnWindow, Window};
use crate::{Instructions, Samples};

/// The longest span. Within it, single precision is enough to step through a wave or a window.
pub(super) const MAX_SPAN: usize = 64;

/// Each channel is a whole number of the widest vectors, and aligned for them.
#[derive(Debug)]
#[repr(align(64))]
struct Bus([[f32; MAX_SPAN]; 2]);

#[derive(Debug)]
pub(super) struct Mixer {
    pub instructions: Instructions,
    bus: Bus,
    taps: lookup::Taps,
    sines: sines::Sines,
}

/// All that grains need in order to be mixed.
pub(super) struct Scene<'a> {
    pub span: Span,
    pub library: &'a Library,
    pub sounds: &'a [Option<Samples<'a>>],
}

/// A value that moves steadily through a span.
#[derive(Clone, Copy)]
struct Ramp {
    start: f64,
    step: f64,
}

/// What a grain plays. Its ramp counts frames of a sound, and cycles of the others.
#[derive(Clone, Copy)]
enum Signal<'a> {
    Sine,
    Sum(&'a [f32]),
    Table(&'a Version),
    Sound(&'a Samples<'a>),
}

#[derive(Clone, Copy)]
enum Shape<'a> {
    BuiltIn(Window),
    Drawn(&'a DrawnWindow),
}

impl Mixer {
    pub fn new(instructions: Instructions) -> Self {
        Self { instructions, bus: Bus([[0.0; MAX_SPAN]; 2]), taps: lookup::Taps::new(), sines: sines::Sines::default() }
    }

    pub fn add(&mut self, grains: &[Grain], scene: &Scene) {
        match self.instructions.level() {
            Some(level) => dispatch!(level, simd => vector::add(simd, grains, scene, self)),
            None => plain::add(grains, scene, &mut self.bus),
        }
    }

    /// Hands over the span, and leaves silence for the next.
    pub fn drain(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (output, channel) in [left, right].into_iter().zip(&mut self.bus.0) {
            for (output, &sum) in output.iter_mut().zip(channel.iter()) {
                *output = if sum.abs() >= f32::MIN_POSITIVE { sum } else { 0.0 };
            }
            channel.fill(0.0);
        }
    }
}

impl<'a> Scene<'a> {
    /// `None` for a silent grain: its pitch is past Nyquist, or its sound is gone.
    #[inline(always)]
    fn signal(&self, grain: &Grain) -> Option<(Signal<'a>, Ramp)> {
        match grain.tone {
            Tone::Wave { harmonics: 0, .. } => None,
            Tone::Wave { slot, frequency, harmonics } => {
                let signal = match self.library.waves.get(slot)? {
                    Wave::Sine => Signal::Sine,
                    Wave::Sum(amplitudes) => Signal::Sum(amplitudes.get(..harmonics.into())?),
                    Wave::Table(table) => Signal::Table(table.version(harmonics.into())?),
                };
                Some((signal, self.ramp(grain, frequency)))
            }
            Tone::Sound { slot, position, speed, sample_rate } => {
                let sound = self.sounds.get(usize::from(slot))?.as_ref()?;
                let sample_rate = sound.sample_rate().unwrap_or(sample_rate.into());
                let Ramp { start, step } = self.ramp(grain, speed * sample_rate);
                Some((Signal::Sound(sound), Ramp { start: start + position * sample_rate, step }))
            }
        }
    }

    /// The ramp runs from 0 at the grain's onset to 1 at its end.
    #[inline(always)]
    fn shape(&self, grain: &Grain) -> Option<(Shape<'a>, Ramp)> {
        let shape = match grain.envelope {
            Envelope::BuiltIn(window) => Shape::BuiltIn(window),
            Envelope::Drawn(slot) => Shape::Drawn(self.library.windows.get(slot)?),
        };
        Some((shape, self.ramp(grain, grain.pace)))
    }

    /// The samples of the span in which a grain sounds.
    #[inline(always)]
    fn frames(&self, grain: &Grain) -> Range<usize> {
        self.span.frames_before(grain.onset)..self.span.frames_before(grain.end)
    }

    /// Whether a grain sounds from the first sample of the span to the last.
    #[inline(always)]
    fn is_filled_by(&self, grain: &Grain) -> bool {
        grain.onset <= self.span.start && grain.end >= self.span.end
    }

    #[inline(always)]
    fn ramp(&self, grain: &Grain, per_second: f64) -> Ramp {
        Ramp { start: (self.span.start - grain.onset) * per_second, step: self.span.period * per_second }
    }
}

impl Ramp {
    #[inline(always)]
    fn at(self, frame: usize) -> f64 {
        self.start + self.step * frame as f64
    }

    /// The fractions of the start and the step, in units of 2^-32.
    #[inline(always)]
    fn fixed_point(self) -> (u32, u32) {
        // Taking off a multiple of 2^16 by rounding, since SSE2 has no instruction for the floor.
        const ROUNDER: f64 = (3_u128 << 67) as f64;
        Self { start: self.start - ((self.start + ROUNDER) - ROUNDER), ..self }.small_fixed_point()
    }

    /// The same, for a start and a step within ±2^19.
    #[inline(always)]
    fn small_fixed_point(self) -> (u32, u32) {
        // Added to this, a number has its fraction in the low 32 bits of the double.
        const ANCHOR: f64 = (3 << 19) as f64;
        ((self.start + ANCHOR).to_bits() as u32, (self.step + ANCHOR).to_bits() as u32)
    }
}
