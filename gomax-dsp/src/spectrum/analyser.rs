//! Cutting a stream into frames, and deciding which of them need work.

use std::fmt;

use super::change::Change;
use super::history::History;
use super::report::{Descriptor, Report, Wanted};
use super::ring::Ring;
use super::shape::Axes;
use super::transform::{Spectrum, Transform};
use crate::limits::{self, FRAME_SIZE, MAX_AVERAGE, clip};
use crate::{Instructions, Samples, defaults};

/// A frame size that is not a power of two within [`FRAME_SIZE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SizeError(pub usize);

impl fmt::Display for SizeError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "size {} is not a power of two from {} to {}", self.0, FRAME_SIZE.start(), FRAME_SIZE.end())
    }
}

impl std::error::Error for SizeError {}

/// Measures the spectrum of a stream, which begins in silence.
///
/// Once it is made, only [`Self::set_average`] touches the allocator.
#[derive(Debug)]
pub struct Analyser {
    size: usize,
    hop: usize,
    since_hop: usize,
    sample_rate: f64,
    is_automatic: bool,
    wanted: Wanted,
    instructions: Instructions,
    ring: Ring,
    transform: Transform,
    axes: Axes,
    history: History,
    /// The frame of the latest hop and the change that led to it, kept while flux or onset is wanted.
    latest: Spectrum,
    change: Change,
    /// Whether a hop has had an onset since the last call of [`Self::report`].
    onset_is_pending: bool,
    /// Working memory.
    spectrum: Spectrum,
    given_frame: Box<[f32]>,
}

impl Analyser {
    /// An analyser of frames of `size` samples, one every `hop` samples. A hop of 0 is 1.
    pub fn new(size: usize, hop: usize, sample_rate: f64) -> Result<Self, SizeError> {
        if !size.is_power_of_two() || !FRAME_SIZE.contains(&size) {
            return Err(SizeError(size));
        }
        Ok(Self {
            size,
            hop: hop.max(1),
            since_hop: 0,
            sample_rate: clip(sample_rate, limits::SAMPLE_RATE).unwrap_or(limits::USUAL_SAMPLE_RATE),
            is_automatic: defaults::AUTO,
            wanted: Wanted::default(),
            instructions: Instructions::best(),
            ring: Ring::new(size),
            transform: Transform::new(size),
            axes: Axes::new(size),
            history: History::new(size, defaults::AVERAGE),
            latest: Spectrum::silent(size),
            change: Change::default(),
            onset_is_pending: false,
            spectrum: Spectrum::silent(size),
            given_frame: vec![0.0; size].into(),
        })
    }

    /// The samples in a frame.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The samples from one frame to the next.
    pub fn hop(&self) -> usize {
        self.hop
    }

    /// The rate by which bins become Hz and notes.
    pub fn set_sample_rate(&mut self, sample_rate: f64) {
        self.sample_rate = clip(sample_rate, limits::SAMPLE_RATE).unwrap_or(self.sample_rate);
    }

    /// Chooses the loops around the FFT, which picks its own. A new analyser has [`Instructions::best`].
    pub fn set_instructions(&mut self, instructions: Instructions) {
        self.instructions = instructions;
    }

    /// Whether every hop is reported. If not, hops are transformed only for an average, flux or onset.
    pub fn set_auto(&mut self, is_automatic: bool) {
        self.is_automatic = is_automatic;
    }

    /// Measures the mean magnitudes of this many frames, from 1. Another number begins the mean anew.
    pub fn set_average(&mut self, frames: usize) {
        let frames = frames.clamp(1, MAX_AVERAGE);
        if frames != self.history.length() {
            self.history = History::new(self.size, frames);
        }
    }

    /// The descriptors to work out, in place of those before.
    pub fn set_descriptors(&mut self, descriptors: &[Descriptor]) {
        let followed_change = self.follows_change();
        self.wanted = Wanted::of(descriptors);
        if self.follows_change() && !followed_change {
            // Against a stale frame, a steady sound would seem to begin.
            self.transform.run(self.instructions, self.ring.pieces(), false, &mut self.latest);
            (self.change, self.onset_is_pending) = (Change::default(), false);
        }
    }

    /// Takes a block of any length. Each hop that ends in it goes to `on_report`, unless `auto` is off.
    pub fn feed(&mut self, mut block: &[f32], mut on_report: impl FnMut(Report)) {
        while !block.is_empty() {
            let (piece, rest) = block.split_at(block.len().min(self.hop - self.since_hop));
            self.ring.push(self.instructions, piece);
            self.since_hop += piece.len();
            if self.since_hop == self.hop {
                self.since_hop = 0;
                self.finish_hop().map(&mut on_report);
            }
            block = rest;
        }
    }

    /// Measures the latest samples, at any moment. Its onset tells whether a hop has had one since the last call.
    pub fn report(&mut self) -> Report {
        self.transform_ring();
        let is_on_hop = self.since_hop == 0;
        let flux = if is_on_hop { self.change.flux } else { self.change_since_hop().flux };
        let is_onset = std::mem::take(&mut self.onset_is_pending);
        self.measure_stream(is_on_hop, flux, is_onset)
    }

    /// Measures the frame of `sound` from `offset` on, with silence beyond its ends, and leaves the stream alone.
    ///
    /// One frame has no past: nothing is averaged, and flux and onset are 0.
    pub fn analyse(&mut self, sound: Samples, offset: i64) -> Report {
        for (sample, index) in self.given_frame.iter_mut().zip(0..) {
            *sample = sound.at(offset.saturating_add(index));
        }
        let with_power = self.wanted.has(Descriptor::Rms);
        self.transform.run(self.instructions, [&self.given_frame, &[]], with_power, &mut self.spectrum);
        let sample_rate = sound.sample_rate().unwrap_or(self.sample_rate);
        self.axes.measure(self.instructions, &self.spectrum, self.wanted, sample_rate)
    }

    fn finish_hop(&mut self) -> Option<Report> {
        if !(self.is_automatic || self.follows_change() || self.history.length() > 1) {
            return None;
        }
        self.transform_ring();
        self.history.push(&self.spectrum);
        let change = self.change_since_hop();
        let is_onset = change.is_rising && !self.change.is_rising;
        self.onset_is_pending |= is_onset;
        self.change = change;
        if self.follows_change() {
            self.latest.magnitudes.copy_from_slice(&self.spectrum.magnitudes);
        }
        self.is_automatic.then(|| self.measure_stream(true, change.flux, is_onset))
    }

    fn follows_change(&self) -> bool {
        self.wanted.has_any(&Change::DESCRIPTORS)
    }

    fn change_since_hop(&self) -> Change {
        Change::between(self.instructions, &self.latest, &self.spectrum, self.wanted)
    }

    fn transform_ring(&mut self) {
        // A frame that joins an average may be asked for its power later.
        let with_power = self.wanted.has(Descriptor::Rms) || self.history.length() > 1;
        self.transform.run(self.instructions, self.ring.pieces(), with_power, &mut self.spectrum);
    }

    fn measure_stream(&mut self, is_on_hop: bool, flux: f64, is_onset: bool) -> Report {
        let mean = self.history.mean(self.instructions, &self.spectrum, is_on_hop);
        let mut report = self.axes.measure(self.instructions, mean, self.wanted, self.sample_rate);
        report.fill(Descriptor::Flux, || flux);
        report.fill(Descriptor::Onset, || f64::from(is_onset));
        report
    }
}
