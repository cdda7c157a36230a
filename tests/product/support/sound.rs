//! Measures recordings.

use std::{f64::consts::TAU, ops::Range, path::Path};

use super::studio::{hann, spectrum};

pub fn hertz(key: i32) -> f64 {
    440.0 * 2_f64.powf(f64::from(key - 69) / 12.0)
}

/// The left channel of a recording, or a stretch of it.
pub struct Sound {
    samples: Vec<f64>,
    rate: f64,
}

impl Sound {
    pub fn read(path: &Path) -> Self {
        let file = hound::WavReader::open(path).unwrap();
        let format = file.spec();
        let full_scale = f64::from(1 << (format.bits_per_sample - 1));
        let left = file.into_samples::<i32>().step_by(format.channels.into());
        Self {
            samples: left.map(|sample| f64::from(sample.unwrap()) / full_scale).collect(),
            rate: format.sample_rate.into(),
        }
    }

    pub fn during(&self, ms: Range<u32>) -> Self {
        let [start, end] = [ms.start, ms.end].map(|ms| (f64::from(ms) * self.rate / 1000.0) as usize);
        Self { samples: self.samples[start..end].into(), rate: self.rate }
    }

    pub fn peak(&self) -> f64 {
        self.samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    /// The root mean square, in dB below full scale.
    pub fn level(&self) -> f64 {
        10.0 * (self.samples.iter().map(|sample| sample * sample).sum::<f64>() / self.samples.len() as f64).log10()
    }

    /// The centroid of the spectrum as a MIDI note: the mean of that of 32 frames, evenly spread.
    pub fn colour(&self) -> f64 {
        const SIZE: usize = 2048;
        let key = |frame: &[f64]| {
            let magnitudes = spectrum(&frame[..SIZE], hann);
            let moment: f64 = magnitudes.iter().enumerate().map(|(bin, size)| bin as f64 * size).sum();
            69.0 + 12.0 * (moment / magnitudes[1..].iter().sum::<f64>() * self.rate / SIZE as f64 / 440.0).log2()
        };
        self.samples.chunks_exact(self.samples.len() / 32).map(key).sum::<f64>() / 32.0
    }

    /// The amplitude of the sine at `hertz`, through a Hann window.
    pub fn amplitude_at(&self, hertz: f64) -> f64 {
        let length = self.samples.len() as f64;
        let (mut real, mut imaginary) = (0.0, 0.0);
        for (time, sample) in self.samples.iter().enumerate() {
            let weighted = sample * (1.0 - (TAU * time as f64 / length).cos());
            let (sine, cosine) = (TAU * hertz * time as f64 / self.rate).sin_cos();
            (real, imaginary) = (real + weighted * cosine, imaginary + weighted * sine);
        }
        2.0 * real.hypot(imaginary) / length
    }

    /// Of `keys`, the one whose fundamental is strongest.
    pub fn strongest_key(&self, keys: Range<i32>) -> i32 {
        keys.map(|key| (key, self.amplitude_at(hertz(key)))).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0
    }

    /// The height of the largest sudden step. A sixth difference turns a step into ten times its height, and leaves
    /// less than a hundredth of a sine below 3 kHz.
    pub fn largest_click(&self) -> f64 {
        let difference = |samples: &[f64]| {
            samples.iter().zip([1.0, -6.0, 15.0, -20.0, 15.0, -6.0, 1.0]).map(|(a, b)| a * b).sum::<f64>()
        };
        self.samples.windows(7).map(|samples| difference(samples).abs() / 10.0).fold(0.0, f64::max)
    }
}
