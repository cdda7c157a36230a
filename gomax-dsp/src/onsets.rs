//! Finding claps and other sharp attacks, to the sample.

use std::f64::consts::TAU;

use crate::limits::{self, USUAL_SAMPLE_RATE, clip};
use crate::samples::clean;

/// Energy is summed over hops of this many seconds. The other times are in hops.
const HOP: f64 = 0.001;
/// An attack is this long a stretch with [`RISE`] times the energy of any such stretch in the [`BACKGROUND`].
const ATTACK: usize = 3;
const RISE: f32 = 2.0;
const BACKGROUND: usize = 20;
/// Loudness is measured for this long.
const BODY: usize = 20;
/// A hand clap is several bursts, which come within this time.
const REST: usize = 40;
const KEPT: usize = BACKGROUND + 2 * ATTACK + BODY;
/// The mean square of the quietest attack: -100 dB.
const QUIETEST: f32 = 1e-10;
/// Rumble below this frequency is left out.
const RUMBLE_HZ: f64 = 120.0;

/// The start of a sound.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Onset {
    /// Seconds from the first sample that the detector was fed.
    pub time: f64,
    /// The root mean square of its first 20 ms, without what was sounding before.
    pub loudness: f32,
}

/// Tells of each [`Onset`] about 20 ms after it. Onsets are at least 40 ms apart.
#[derive(Clone, Debug)]
pub struct OnsetDetector {
    sample_rate: f64,
    hop: usize,
    /// The last [`KEPT`] hops, as a ring.
    samples: Vec<f32>,
    next: usize,
    fed: u64,
    /// The mean squares of those hops, oldest first.
    energies: [f32; KEPT],
    hops_since_attack: usize,
    rumble: f32,
    rumble_pace: f32,
}

impl OnsetDetector {
    /// One that has heard only silence.
    pub fn new(sample_rate: f64) -> Self {
        let sample_rate = clip(sample_rate, limits::SAMPLE_RATE).unwrap_or(USUAL_SAMPLE_RATE);
        let hop = (HOP * sample_rate).ceil() as usize;
        Self {
            sample_rate,
            hop,
            samples: vec![0.0; KEPT * hop],
            next: 0,
            fed: 0,
            energies: [0.0; KEPT],
            hops_since_attack: REST,
            rumble: 0.0,
            rumble_pace: 1.0 - (-TAU * RUMBLE_HZ / sample_rate).exp() as f32,
        }
    }

    /// Hears more sound. The result does not depend on how that is cut up.
    pub fn feed(&mut self, mut sound: &[f32], mut found: impl FnMut(Onset)) {
        while !sound.is_empty() {
            let (part, rest) = sound.split_at(sound.len().min(self.hop - self.next % self.hop));
            for (kept, &sample) in self.samples[self.next..].iter_mut().zip(part) {
                *kept = clean(sample) - self.rumble;
                self.rumble += *kept * self.rumble_pace;
            }
            (self.next, self.fed, sound) = (self.next + part.len(), self.fed + part.len() as u64, rest);
            if self.next.is_multiple_of(self.hop) {
                self.end_hop().map(&mut found);
            }
        }
    }

    fn end_hop(&mut self) -> Option<Onset> {
        self.energies.rotate_left(1);
        self.energies[KEPT - 1] = mean_square(self.samples[self.next - self.hop..self.next].iter().copied());
        self.next %= self.samples.len();
        self.rumble = clean(self.rumble);
        self.hops_since_attack = self.hops_since_attack.saturating_add(1);

        let mean = |hops: &[f32]| hops.iter().sum::<f32>() / ATTACK as f32;
        let (earlier, latest) = self.energies.split_at(KEPT - ATTACK);
        let background = earlier[earlier.len() - BACKGROUND..].windows(ATTACK).map(mean).fold(QUIETEST, f32::max);
        if self.hops_since_attack >= REST && mean(latest) > RISE * background {
            self.hops_since_attack = 0;
        }
        (self.hops_since_attack == BODY).then(|| self.measure())
    }

    /// The kept samples are now the background, then the attack with as much again before it, then the body.
    fn measure(&self) -> Onset {
        let (hop, length) = (self.hop, self.samples.len());
        let at = |place: usize| self.samples[(self.next + place) % length];
        let peak = |places: std::ops::Range<usize>| places.map(|place| at(place).abs()).fold(0.0, f32::max);
        let (search, before) = (BACKGROUND * hop, BACKGROUND / 2 * hop);
        // A share of its own peak gives a sound the same start, however loud it is.
        let top = peak(search..length);
        let threshold = (0.1 * top).max(1.25 * peak(before..search)).min(top);
        let start = (search..length).find(|&place| at(place).abs() >= threshold).unwrap_or(search);
        let (below, above) = (at(start - 1).abs(), at(start).abs());
        let early = if below < threshold { (above - threshold) / (above - below) } else { 0.0 };

        let body = mean_square((start..length.min(start + BODY * hop)).map(at));
        let background = mean_square((before..search).map(at));
        Onset {
            time: (self.fed as f64 - (length - start) as f64 - f64::from(early)) / self.sample_rate,
            // What was sounding is dying away, and a short sound must not vanish in the difference.
            loudness: clean((body - background).max(0.25 * body).sqrt()),
        }
    }
}

fn mean_square(samples: impl ExactSizeIterator<Item = f32>) -> f32 {
    let count = samples.len() as f32;
    samples.map(|sample| sample * sample).sum::<f32>() / count
}
