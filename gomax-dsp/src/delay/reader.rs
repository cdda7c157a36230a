//! Reading a delay line at a delay that changes.

use fearless_simd::dispatch;

use super::{DelayLine, SPAN, Span, plans::Plans, vector};
use crate::Instructions;

/// The most samples of a line that one span of a tap reads.
pub(super) const WIDEST: usize = 2048;
/// The most coefficients of a tap's filter.
const LONGEST_FILTER: usize = 128;
/// No line is this long, and sums of such places cannot overflow.
pub(super) const FARTHEST: f64 = 1e12;

/// How sound is read between its samples: by Lagrange's polynomial through so many of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// The nearest sample.
    Nearest = 1,
    /// A straight line through two.
    Linear = 2,
    /// Four.
    #[default]
    Cubic = 4,
    /// Eight.
    Septic = 8,
}

impl Interpolation {
    /// The value at `place` of the sound whose samples `at` gives.
    pub fn read(self, place: f64, at: impl Fn(i64) -> f32) -> f32 {
        let points = self as usize;
        let start = place.clamp(-FARTHEST, FARTHEST) - self.lead();
        let first = start.floor();
        let x = (start - first + self.lead()) as f32;
        let mut differences = [0.0; 8];
        (0..points).for_each(|point| differences[point] = at(first as i64 + point as i64));
        for order in 1..points {
            (order..points).rev().for_each(|point| differences[point] -= differences[point - 1]);
        }
        let term = |sum: f32, order: usize| differences[order - 1] + sum * (x - (order - 1) as f32) / order as f32;
        (1..points).rev().fold(differences[points - 1], term)
    }

    /// The first sample that is used is the last one that lies at least this far before the place.
    #[inline(always)]
    pub(super) fn lead(self) -> f64 {
        f64::from(self as u8) / 2.0 - 1.0
    }
}

/// How a delay, in samples, changes in the course of a span.
#[derive(Clone, Copy, Debug)]
pub enum Course<'a> {
    /// Along a cubic curve, from the first sample of this span to the first of the next.
    Smooth {
        /// The delay at each end.
        delays: [f64; 2],
        /// How much it grows in a sample, at each end.
        slopes: [f64; 2],
    },
    /// The delay of each sample. This takes many times as long.
    Exact(&'a [f64; SPAN]),
}

/// One span of a line, delayed.
#[derive(Clone, Copy, Debug)]
pub struct Tap<'a> {
    /// What is read.
    pub line: &'a DelayLine,
    /// How long before the line's present span.
    pub course: Course<'a>,
    /// A symmetric filter, from its middle coefficient outwards: at most 128, or none. It adds no delay.
    pub filter: &'a [f32],
}

/// A tap with a [`Course::Smooth`], no filter and one bus.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each is as in a Tap, at both ends of the span")]
pub struct Sweep<'a> {
    pub line: &'a DelayLine,
    pub delays: [f64; 2],
    pub slopes: [f64; 2],
    pub gains: [f32; 2],
}

/// Reads taps and mixes them.
#[derive(Debug)]
pub struct Reader {
    /// What its loops use.
    pub instructions: Instructions,
    /// How it reads between samples.
    pub interpolation: Interpolation,
    spare: Box<Spare>,
}

/// Working memory.
#[derive(Debug)]
#[repr(align(64))]
pub(super) struct Spare {
    pub plans: Plans<{ vector::BATCH }>,
    pub filtered: [f32; WIDEST],
    pub unwrapped: [f32; WIDEST + 2 * LONGEST_FILTER],
}

impl Default for Reader {
    fn default() -> Self {
        let spare = Box::new(Spare {
            plans: Plans::EMPTY,
            filtered: [0.0; WIDEST],
            unwrapped: [0.0; WIDEST + 2 * LONGEST_FILTER],
        });
        Self { instructions: Instructions::best(), interpolation: Interpolation::default(), spare }
    }
}

impl Reader {
    /// Adds the tap to each bus, with a gain that goes straight from the first of its two to the second.
    #[inline]
    pub fn mix(&mut self, tap: &Tap, gains: &[[f32; 2]], buses: &mut [Span]) {
        let filter = &tap.filter[..tap.filter.len().min(LONGEST_FILTER)];
        let (delays, slopes) = match tap.course {
            Course::Exact(delays) => return self.mix_plainly(tap.line, delays, filter, gains, buses),
            Course::Smooth { delays, slopes } => (delays, slopes),
        };
        let curve = Curve::new(delays, slopes);
        match self.instructions.level().filter(|_| curve.is_gentle()) {
            Some(level) => {
                let job = vector::Job { line: tap.line, curve, filter, gains };
                dispatch!(level, simd => vector::mix(simd, &job, self.interpolation, &mut self.spare, buses));
            }
            None => self.mix_plainly(tap.line, &std::array::from_fn(|frame| curve.at(frame)), filter, gains, buses),
        }
    }

    /// The same for many taps. It is quicker, since none waits for the one before.
    pub fn mix_all(&mut self, sweeps: &[Sweep], bus: &mut Span) {
        for sweeps in sweeps.chunks(vector::BATCH) {
            let is_done = self.interpolation == Interpolation::Cubic
                && (self.instructions.level())
                    .is_some_and(|level| dispatch!(level, simd => vector::mix_all(simd, sweeps, &mut self.spare, bus)));
            for &Sweep { line, delays, slopes, gains } in sweeps.iter().filter(|_| !is_done) {
                let tap = Tap { line, course: Course::Smooth { delays, slopes }, filter: &[] };
                self.mix(&tap, &[gains], std::slice::from_mut(bus));
            }
        }
    }

    #[inline(never)]
    fn mix_plainly(
        &mut self,
        line: &DelayLine,
        delays: &[f64; SPAN],
        filter: &[f32],
        gains: &[[f32; 2]],
        buses: &mut [Span],
    ) {
        const MARGIN: usize = 8;
        let places: [f64; SPAN] = std::array::from_fn(|frame| frame as f64 - delays[frame]);
        // What lies further back than one window reaches, as just after a sonic boom, is left out.
        let last = places.into_iter().fold(-FARTHEST, f64::max).min(FARTHEST);
        let least = places.into_iter().fold(last, f64::min).max(last - (WIDEST - 3 * MARGIN) as f64);
        let (first, length) = (least as i64 - MARGIN as i64, (last - least) as usize + 2 * MARGIN);

        let Spare { filtered, unwrapped, .. } = &mut *self.spare;
        let reach = filter.len().saturating_sub(1);
        let mut window = line.window(first - reach as i64, &mut unwrapped[..length + 2 * reach]);
        if let Some((middle, sides)) = filter.split_first() {
            for (sum, around) in filtered.iter_mut().zip(window.windows(2 * reach + 1)) {
                let pairs =
                    sides.iter().zip(1..).map(|(weight, far)| weight * (around[reach - far] + around[reach + far]));
                *sum = middle * around[reach] + pairs.sum::<f32>();
            }
            window = &filtered[..length];
        }
        let at = |place: i64| window.get(place as usize).copied().unwrap_or(0.0);
        let read = |place: f64| if place.is_nan() { 0.0 } else { self.interpolation.read(place - first as f64, at) };
        let samples = places.map(read);
        for (bus, [from, to]) in buses.iter_mut().zip(gains) {
            for (frame, (sum, sample)) in bus.iter_mut().zip(samples).enumerate() {
                *sum += sample * (from + (to - from) * frame as f32 / SPAN as f32);
            }
        }
    }
}

/// A delay as a polynomial in the number of the frame.
#[derive(Clone, Copy)]
pub(super) struct Curve {
    pub terms: [f64; 4],
    /// The fastest that it grows and shrinks within the span, each at least 0.
    pub growth: f64,
    pub shrinkage: f64,
}

impl Curve {
    #[inline(always)]
    pub fn new([start, end]: [f64; 2], [first, last]: [f64; 2]) -> Self {
        const STEP: f64 = 1.0 / SPAN as f64;
        let excess = (end - start) * STEP - 0.5 * (first + last);
        let terms = [start, first, (0.5 * (last - first) + 3.0 * excess) * STEP, -2.0 * excess * STEP * STEP];
        // Unlike `f64::max`, this is one instruction.
        let max = |a: f64, b: f64| if a > b { a } else { b };
        let bulge = 1.5 * excess.abs();
        Self { terms, growth: max(0.0, max(first, last)) + bulge, shrinkage: max(0.0, max(-first, -last)) + bulge }
    }

    /// Whether it suits the vector loop. Nothing that holds a NaN does.
    #[inline(always)]
    pub fn is_gentle(&self) -> bool {
        (self.growth + self.shrinkage <= 1.0) & (self.terms[0].abs() < f64::from(1 << 30))
    }

    fn at(&self, frame: usize) -> f64 {
        self.terms.iter().rev().fold(0.0, |sum, term| sum * frame as f64 + term)
    }
}
