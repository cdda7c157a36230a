//! A cloud of grains: making them and rendering them. Its setters are in `controls`.

use super::clock::{Clock, INSTANT, Span};
use super::dice::Dice;
use super::grain::{Grain, Tone};
use super::library::Library;
use super::mix::{MAX_SPAN, Mixer, Scene};
use super::settings::{BASE_FREQUENCY, Choice, Settings};
use super::stream::Stream;
use super::voices::Voices;
use super::wave::Waveform;
use crate::limits::{self, MAX_SOUNDS, clip};
use crate::{Instructions, Samples, defaults};

/// A grain given in full. It takes only its window and gain from the cloud.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SingleGrain {
    /// Where in a sound it begins, in ms. A wave always begins at phase 0.
    pub position: f64,
    /// In ms.
    pub duration: f64,
    /// Playback speed. A wave at rate 1 has 220.5 Hz.
    pub rate: f64,
    /// In degrees.
    pub pan: f64,
    /// `None` is the wave or sound that the stream plays.
    pub wave: Option<Waveform>,
}

/// How busy a cloud is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stats {
    /// The grains that sound, with the single grains that are about to.
    pub sounding: usize,
    /// The grains that have found no free voice since the cloud was made.
    pub skipped: u64,
}

/// A granular synthesizer.
///
/// An `offset` is a time in samples, fractions included, from the start of the next block. It may lie beyond that
/// block. Only the methods that set a wave, a sound, a window or the voices touch the allocator.
#[derive(Debug)]
pub struct Cloud {
    pub(super) settings: Settings,
    pub(super) clock: Clock,
    pub(super) stream: Stream,
    pub(super) voices: Voices,
    pub(super) library: Library,
    pub(super) mixer: Box<Mixer>,
    /// The stream draws while rendering and bangs draw between blocks. Were they to share a generator,
    /// the order of their draws would depend on the block size.
    pub(super) stream_dice: Dice,
    pub(super) bang_dice: Dice,
    /// The slot of the sound that was set last.
    pub(super) latest_sound: usize,
}

impl Cloud {
    /// A stopped cloud with the [`defaults`].
    pub fn new(sample_rate: f64, seed: u64) -> Self {
        let mut library = Library::new();
        let source = library.built_in(defaults::WAVE);
        library.hold_source(source);
        let mut voices = Voices::default();
        voices.set_limit(defaults::VOICES);
        let [stream_dice, bang_dice] = Dice::pair(seed);
        Self {
            settings: Settings::new(source),
            clock: Clock::new(clip(sample_rate, limits::SAMPLE_RATE).unwrap_or(limits::USUAL_SAMPLE_RATE)),
            stream: Stream::new(defaults::SPEED / 1000.0),
            voices,
            library,
            mixer: Box::new(Mixer::new(Instructions::best())),
            stream_dice,
            bang_dice,
            latest_sound: 0,
        }
    }

    /// Starts the stream with a grain at `offset`. A running stream keeps its pace.
    pub fn start(&mut self, offset: f64) {
        self.stream.start(self.clock.after(offset));
    }

    /// Ends the stream at `offset`. The grains that sound then finish.
    pub fn stop(&mut self, offset: f64) {
        self.stream.stop(self.clock.after(offset));
    }

    /// One grain at `offset`, drawn from the settings as they are now.
    pub fn bang(&mut self, offset: f64) {
        let choice = self.settings.draw(&mut self.bang_dice);
        self.enqueue(choice, offset);
    }

    /// One given grain at `offset`, or none if it holds a NaN.
    pub fn grain(&mut self, grain: SingleGrain, offset: f64) {
        if let Some(choice) = self.choice_for(grain) {
            self.enqueue(choice, offset);
        }
    }

    /// Cuts every grain that sounds or waits, as when audio has been off. The stream goes on.
    pub fn clear(&mut self) {
        self.voices.clear(&mut self.library);
    }

    /// Drops the single grains that have not begun, whose time has passed while audio was off.
    pub fn drop_waiting(&mut self) {
        while let Some(grain) = self.voices.dequeue_before(f64::INFINITY) {
            self.library.release(&grain);
        }
    }

    /// How many grains sound, and how many were skipped.
    pub fn stats(&self) -> Stats {
        Stats { sounding: self.voices.busy(), skipped: self.voices.skipped }
    }

    /// Writes the next block, as long as the shorter slice. `sound` is the array of the latest [`Self::set_sample`].
    ///
    /// Grains cut from a sound in another slot are silent; [`Self::render_sounds`] lets them finish.
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32], sound: Option<Samples>) {
        let mut sounds = [None; MAX_SOUNDS];
        sounds[self.latest_sound] = sound;
        self.render_sounds(left, right, &sounds);
    }

    /// Writes the next block, given the array in each slot. A grain is silent for as long as its array is missing.
    pub fn render_sounds(&mut self, left: &mut [f32], right: &mut [f32], sounds: &[Option<Samples>]) {
        for (left, right) in left.chunks_mut(MAX_SPAN).zip(right.chunks_mut(MAX_SPAN)) {
            let span = self.clock.advance(left.len().min(right.len()));
            self.mixer.add(&self.voices.sounding, &Scene { span, library: &self.library, sounds });
            self.voices.retire(&span, &mut self.library);
            while let Some(grain) = self.next_grain(&span) {
                self.launch(grain, span, sounds);
            }
            self.mixer.drain(&mut left[..span.frames], &mut right[..span.frames]);
        }
    }

    fn choice_for(&self, grain: SingleGrain) -> Option<Choice> {
        let rate = clip(grain.rate, limits::RATE)?;
        Some(Choice {
            duration: clip(grain.duration, limits::DURATION)?,
            frequency: rate * BASE_FREQUENCY,
            pan: clip(grain.pan, limits::PAN)?,
            position: clip(grain.position, limits::POSITION)?,
            rate,
            source: grain.wave.map_or(self.settings.source, |wave| self.library.built_in(wave)),
        })
    }

    fn enqueue(&mut self, choice: Choice, offset: f64) {
        self.voices.enqueue(self.settings.grain(self.clock.after(offset), choice), &mut self.library);
    }

    /// The next grain that begins within `span`, held in the library. A single grain wins a tie with the stream.
    fn next_grain(&mut self, span: &Span) -> Option<Grain> {
        let onset = self.stream.next_onset(span.end);
        let horizon = span.end - INSTANT;
        let single = self.voices.dequeue_before(horizon.min(onset + INSTANT));
        if single.is_some() || onset >= horizon {
            return single;
        }
        let grain = self.settings.grain(onset, self.settings.draw(&mut self.stream_dice));
        self.stream.advance(self.settings.draw_stretch(&mut self.stream_dice));
        self.library.hold(&grain);
        Some(grain)
    }

    fn launch(&mut self, mut grain: Grain, span: Span, sounds: &[Option<Samples>]) {
        if !self.voices.has_room(grain.onset) {
            self.voices.skipped += 1;
            self.library.release(&grain);
            return;
        }
        self.library.limit_band(&mut grain, span.rate);
        if let Tone::Sound { sample_rate, .. } = &mut grain.tone {
            *sample_rate = span.rate as f32;
        }
        self.mixer.add(&[grain], &Scene { span, library: &self.library, sounds });
        self.voices.admit(grain, &span, &mut self.library);
    }
}
