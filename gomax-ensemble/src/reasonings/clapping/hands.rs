//! Claps that ring over one another.

use arrayvec::ArrayVec;
use gomax_dsp::delay::{SPAN, Span};

/// When more ring at once, the oldest is cut.
const VOICES: usize = 32;

/// The time and the amplitude of each.
#[derive(Default)]
pub(super) struct Hands(ArrayVec<(f64, f32), VOICES>);

impl Hands {
    pub fn clap(&mut self, time: f64, amplitude: f32) {
        if self.0.is_full() {
            self.0.remove(0);
        }
        self.0.push((time, amplitude));
    }

    /// The tick that starts `now`, unless all is quiet.
    pub fn render(&mut self, sound: &[f32], now: f64, sample_rate: f64) -> Option<Span> {
        let played = |time: f64| (now * sample_rate).round() as i64 - (time * sample_rate).round() as i64;
        self.0.retain(|&mut (time, _)| played(time) < sound.len() as i64);
        let mut samples = [0.0; SPAN];
        for &(time, amplitude) in &self.0 {
            let (wait, past) = ((-played(time)).max(0) as usize, played(time).max(0) as usize);
            samples.iter_mut().skip(wait).zip(&sound[past..]).for_each(|(sum, sample)| *sum += amplitude * sample);
        }
        (!self.0.is_empty()).then_some(samples)
    }
}
