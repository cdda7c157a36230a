//! The settings of a new [`Cloud`](crate::Cloud) or [`Analyser`](crate::Analyser), in the units of their setters.

use crate::Waveform;

/// The time between grains, in ms.
pub const SPEED: f64 = 10.0;
/// How far a gap between grains may stray, in percent.
pub const DEVIATION: f64 = 0.0;
/// The bounds of a grain's length, in ms.
pub const DURATION: [f64; 2] = [5.0, 15.0];
/// The bounds of a grain's frequency, in Hz: the pitch of a wave at rate 1.
pub const FREQUENCY: [f64; 2] = [crate::grains::BASE_FREQUENCY; 2];
/// The centre of the grains' angles, in degrees.
pub const PAN: f64 = 0.0;
/// How far a grain may stray from the centre, in degrees.
pub const PAN_SPREAD: f64 = 45.0;
/// The bounds of where in a sound a grain begins, in ms.
pub const POSITION: [f64; 2] = [0.0; 2];
/// The bounds of a sound's playback speed.
pub const RATE: [f64; 2] = [1.0; 2];
/// The amplitude of a grain.
pub const GAIN: f64 = 0.5;
/// The wave that grains are made of.
pub const WAVE: Waveform = Waveform::Sine;
/// The most grains at once.
pub const VOICES: usize = 1024;
/// Whether an analyser reports every hop.
pub const AUTO: bool = true;
/// The frames in a mean spectrum.
pub const AVERAGE: usize = 1;
