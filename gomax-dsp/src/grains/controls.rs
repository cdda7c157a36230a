//! The setters of a cloud. None of them changes a grain that has been made.

use std::ops::RangeInclusive;

use super::cloud::Cloud;
use super::dice::{Dice, Distribution};
use super::grain::{Envelope, Source};
use super::wave::{Wave, Waveform};
use super::window::{DrawnWindow, Window};
use crate::limits::{self, MAX_SOUNDS, MAX_VOICES, clip};
use crate::{Instructions, Samples};

impl Cloud {
    /// Grains that sound keep their pitch and length, and play the harmonics that the new rate can carry.
    pub fn set_sample_rate(&mut self, sample_rate: f64) {
        if let Some(rate) = clip(sample_rate, limits::SAMPLE_RATE).filter(|&rate| rate != self.clock.rate()) {
            self.clock.set_rate(rate);
            self.voices.sounding.iter_mut().for_each(|grain| self.library.limit_band(grain, rate));
        }
    }

    /// Chooses the inner loops. A new cloud has [`Instructions::best`].
    pub fn set_instructions(&mut self, instructions: Instructions) {
        self.mixer.instructions = instructions;
    }

    /// Begins the random choices anew.
    pub fn seed(&mut self, seed: u64) {
        [self.stream_dice, self.bang_dice] = Dice::pair(seed);
    }

    /// The mean time between the grains of the stream. It applies to the gap under way too.
    pub fn set_speed(&mut self, ms: f64) {
        if let Some(ms) = clip(ms, limits::SPEED) {
            self.stream.set_mean_gap(ms / 1000.0, self.clock.now());
        }
    }

    /// How far each gap may stray from the mean.
    pub fn set_deviation(&mut self, percent: f64) {
        set(&mut self.settings.deviation, clip(percent, limits::DEVIATION).map(|percent| percent / 100.0));
    }

    /// The bounds of a grain's length, in ms. Here and in every range, crossed bounds count as swapped.
    pub fn set_duration(&mut self, min: f64, max: f64) {
        set(&mut self.settings.duration, bounds(min, max, limits::DURATION));
    }

    /// The bounds of the frequency of a grain of a wave, in Hz.
    pub fn set_frequency(&mut self, min: f64, max: f64) {
        set(&mut self.settings.frequency, bounds(min, max, limits::FREQUENCY));
    }

    /// The first bound of [`Self::set_frequency`] alone. It may pass the second, which stays where it is.
    pub fn set_min_frequency(&mut self, hz: f64) {
        self.set_frequency(hz, self.settings.frequency[1]);
    }

    /// The second bound of [`Self::set_frequency`] alone.
    pub fn set_max_frequency(&mut self, hz: f64) {
        self.set_frequency(self.settings.frequency[0], hz);
    }

    /// In degrees. An angle is drawn from centre ± spread, then clipped to ±45.
    pub fn set_pan(&mut self, centre: f64, spread: f64) {
        let angles = clip(centre, limits::PAN).zip(clip(spread, limits::PAN_SPREAD));
        set(&mut self.settings.pan, angles.map(|(centre, spread)| [centre - spread, centre + spread]));
    }

    /// The bounds of where in a sound a grain begins, in ms.
    pub fn set_position(&mut self, min: f64, max: f64) {
        set(&mut self.settings.position, bounds(min, max, limits::POSITION));
    }

    /// The bounds of the playback speed of a grain of a sound.
    pub fn set_rate(&mut self, min: f64, max: f64) {
        set(&mut self.settings.rate, bounds(min, max, limits::RATE));
    }

    /// The amplitude of each grain.
    pub fn set_gain(&mut self, gain: f64) {
        set(&mut self.settings.gain, clip(gain, limits::GAIN));
    }

    /// How values fall within every range, the gaps included.
    pub fn set_distribution(&mut self, distribution: Distribution) {
        self.settings.distribution = distribution;
    }

    /// The most grains at once, from 1. Grains that sound beyond a lower limit finish.
    pub fn set_voices(&mut self, voices: usize) {
        self.voices.set_limit(voices.clamp(1, MAX_VOICES));
    }

    /// Makes grains of a built-in wave.
    pub fn set_wave(&mut self, waveform: Waveform) {
        self.share_source(self.library.built_in(waveform));
    }

    /// Makes grains of a sum of sines, from the fundamental up, scaled to peak at 1. A NaN counts as 0.
    pub fn set_harmonics(&mut self, amplitudes: &[f32]) {
        self.adopt_wave(Wave::from_amplitudes(amplitudes));
    }

    /// Makes grains of a copy of one period, at its own level.
    pub fn set_table(&mut self, period: Samples) {
        self.adopt_wave(Wave::from_period(period));
    }

    /// Cuts grains from the sound in `slot`, one of [`MAX_SOUNDS`] whose arrays the caller lends to each render.
    ///
    /// A grain keeps its slot. Give another array a slot that is not [in use](Self::sound_in_use), so that
    /// the grains of the old one do not jump into it.
    pub fn set_sample(&mut self, slot: usize) {
        self.latest_sound = slot.min(MAX_SOUNDS - 1);
        self.share_source(Source::Sound(self.latest_sound as u8));
    }

    /// Whether a grain that sounds, waits or is yet to be made reads the sound in `slot`.
    pub fn sound_in_use(&self, slot: usize) -> bool {
        self.library.holds_sound(slot)
    }

    /// Shapes grains with a built-in window.
    pub fn set_window(&mut self, window: Window) {
        self.replace_envelope(Envelope::BuiltIn(window));
    }

    /// Shapes grains with a copy of `shape`, from its first point to its last.
    pub fn set_window_table(&mut self, shape: Samples) {
        let slot = self.library.windows.put(DrawnWindow::new(shape));
        self.replace_envelope(Envelope::Drawn(slot));
    }

    fn adopt_wave(&mut self, wave: Wave) {
        let slot = self.library.waves.put(wave);
        self.replace_source(Source::Wave(slot));
    }

    fn share_source(&mut self, source: Source) {
        self.library.hold_source(source);
        self.replace_source(source);
    }

    fn replace_source(&mut self, held: Source) {
        self.library.release_source(std::mem::replace(&mut self.settings.source, held));
        self.library.tidy();
    }

    fn replace_envelope(&mut self, held: Envelope) {
        self.library.release_envelope(std::mem::replace(&mut self.settings.envelope, held));
        self.library.tidy();
    }
}

fn set<T>(setting: &mut T, value: Option<T>) {
    if let Some(value) = value {
        *setting = value;
    }
}

fn bounds(min: f64, max: f64, range: RangeInclusive<f64>) -> Option<[f64; 2]> {
    Some([clip(min, range.clone())?, clip(max, range)?])
}
