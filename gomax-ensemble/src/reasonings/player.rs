//! A sound file, looped.

use gomax_dsp::delay::SPAN;

use crate::{Error, HandlerId, Mind, Reasoning, Setup, Sound, clock::FADE, event_type::AUDIO};

#[derive(Default)]
pub(crate) struct Player {
    mouth: Option<HandlerId>,
    /// What it is to play, and how loud.
    sound: Option<Sound>,
    gain: f32,
    playing: Option<Playing>,
}

struct Playing {
    sound: Sound,
    gain: f32,
    /// The next sample, of so many. Their number changes with the sample rate.
    next: usize,
    length: usize,
}

impl Reasoning for Player {
    fn configure(&mut self, setup: &mut Setup) -> Result<(), Error> {
        self.gain = setup.giver_of("gain").number("gain", -1e4..=1e4)?.unwrap_or(1.0) as f32;
        (self.mouth, self.sound) = (setup.actuator(AUDIO), setup.sound_under("filename"));
        Ok(())
    }

    fn need_action(&mut self, mind: &mut Mind) {
        // The shelf has a handle to each sound too, so dropping one here frees nothing.
        let begin = |sound: &Sound| Playing { sound: sound.clone(), gain: self.gain, next: 0, length: 0 };
        self.playing = self.playing.take().or_else(|| self.sound.as_ref().map(begin));
        let (Some(mouth), Some(playing)) = (self.mouth, &mut self.playing) else { return };
        let samples = playing.next_span(mind.sound(&playing.sound));

        let is_outgoing = self.sound.as_ref() != Some(&playing.sound);
        let (from, goal) = (playing.gain, if is_outgoing { 0.0 } else { self.gain });
        let rest = (goal - from) * (1.0 - 2.0 * SPAN as f64 / (FADE * mind.sample_rate())).max(0.0) as f32;
        playing.gain = if rest.abs() < 1e-4 { goal } else { goal - rest };
        mind.speak(mouth, &samples, [from, playing.gain]);
        if is_outgoing && playing.gain == 0.0 {
            self.playing = None;
        }
    }
}

impl Playing {
    fn next_span(&mut self, sound: &[f32]) -> [f32; SPAN] {
        if sound.len() != self.length {
            self.next = (self.next as u64 * sound.len() as u64 / self.length.max(1) as u64) as usize;
            self.length = sound.len();
        }
        let (mut samples, mut filled) = ([0.0; SPAN], 0);
        while filled < SPAN && !sound.is_empty() {
            let count = (SPAN - filled).min(sound.len() - self.next);
            samples[filled..][..count].copy_from_slice(&sound[self.next..][..count]);
            filled += count;
            self.next = if self.next + count == sound.len() { 0 } else { self.next + count };
        }
        samples
    }
}
