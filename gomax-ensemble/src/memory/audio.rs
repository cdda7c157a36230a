//! Sound, by time.

use gomax_dsp::delay::{DelayLine, Interpolation, SPAN, Span};

/// The sound of a mouth or an ear, for some seconds before and after the present tick. A mouth's memory is also its
/// one delay line, from which every ear reads.
#[derive(Debug)]
pub struct AudioMemory {
    pub(crate) lines: Vec<DelayLine>,
    sample_rate: f64,
    /// The number of the tick that the present span holds.
    tick: i64,
    /// The seconds that it holds before and after that.
    reach: [f64; 2],
}

impl AudioMemory {
    pub(crate) fn new(channels: usize, reach: [f64; 2], sample_rate: f64, tick: i64) -> Self {
        // Taps and their filters read a little further than the delay.
        let [past, future] = reach.map(|seconds| (seconds * sample_rate).ceil() as usize + 4 * SPAN);
        Self { lines: (0..channels).map(|_| DelayLine::new(past, future)).collect(), sample_rate, tick, reach }
    }

    /// 1, or 2 for a head, or 4, 9 or 16 for Ambisonics.
    pub fn channels(&self) -> usize {
        self.lines.len()
    }

    /// The time of the first of the [`Self::present`] samples. For an ear it is one tick before the world's.
    pub fn start(&self) -> f64 {
        (self.tick * SPAN as i64) as f64 / self.sample_rate
    }

    /// The newest samples of a channel.
    pub fn present(&self, channel: usize) -> &Span {
        self.lines.get(channel).map_or(&[0.0; SPAN], DelayLine::present)
    }

    /// Fills `samples` from any instant on. What it does not hold is silence.
    pub fn read(&self, channel: usize, instant: f64, interpolation: Interpolation, samples: &mut [f32]) {
        let Some(line) = self.lines.get(channel) else { return samples.fill(0.0) };
        let first = (instant - self.start()) * self.sample_rate;
        for (count, sample) in samples.iter_mut().enumerate() {
            *sample = interpolation.read(first + count as f64, |place| line.at(place));
        }
    }

    /// Adds `samples` to what is there, from the sample nearest to an instant on.
    pub fn write(&mut self, channel: usize, instant: f64, samples: &[f32]) {
        let first = ((instant - self.start()) * self.sample_rate).round() as i64;
        if let Some(line) = self.lines.get_mut(channel) {
            line.add(first, samples);
        }
    }

    pub(crate) fn advance(&mut self) {
        self.lines.iter_mut().for_each(DelayLine::advance);
        self.tick += 1;
    }

    pub(crate) fn reach(&self) -> [f64; 2] {
        self.reach
    }

    /// The same sound, with a longer past or on another clock.
    pub(crate) fn refit(&mut self, past: f64, sample_rate: f64, ticks_later: i64) {
        let mut fitted = Self::new(self.channels(), [past, self.reach[1]], sample_rate, self.tick + ticks_later);
        // Times before the world began hold nothing, so fitting a new world takes no time.
        let (pace, sounded) = (self.sample_rate / sample_rate, -fitted.tick * SPAN as i64);
        for (new, old) in fitted.lines.iter_mut().zip(&self.lines).filter(|_| self.tick > 0) {
            for place in new.places().start.max(sounded)..new.places().end {
                let sample = match pace == 1.0 {
                    true => old.at(place),
                    // The last of the past must not be mixed with a present that is still to be made.
                    false if place < 0 => Interpolation::Linear.read(place as f64 * pace, |at| old.at(at.min(-1))),
                    false => Interpolation::Linear.read(place as f64 * pace, |at| old.at(at)),
                };
                if sample != 0.0 {
                    new.add(place, &[sample]);
                }
            }
        }
        *self = fitted;
    }
}

/// Adds `samples` to `sums`, with a gain that goes straight from one value to the other.
#[inline]
pub(crate) fn add_ramped(sums: &mut Span, samples: &Span, [from, to]: [f32; 2]) {
    if from == to {
        return sums.iter_mut().zip(samples).for_each(|(sum, sample)| *sum += sample * from);
    }
    let step = (to - from) / SPAN as f32;
    for ((sum, sample), frame) in sums.iter_mut().zip(samples).zip(0_i32..) {
        *sum += sample * (from + step * frame as f32);
    }
}
