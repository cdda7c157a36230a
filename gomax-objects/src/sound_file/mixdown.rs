//! The sound so far, in one channel, and the first fault that was met.

use gomax_dsp::delay::clean;
use symphonia::core::{
    audio::GenericAudioBufferRef,
    codecs::audio::{AudioCodecParameters, AudioDecoder, AudioDecoderOptions},
    packet::Packet,
};

use super::{Result, Sound, check_length};

const SAMPLE_RATES: std::ops::RangeInclusive<f64> = 100.0..=u32::MAX as f64;

/// Why a sound is not whole.
#[derive(Clone, Copy)]
pub enum Fault {
    CutShort,
    LateStart,
    /// Packets are lost, and silence takes their time.
    Gap,
    /// Packets are lost, and the time of those after them is not known.
    LostTime,
    NewSampleRate,
    /// Bytes that are no sound were passed over.
    Junk,
    WrongChecksum,
    WildSamples,
    /// There is more sound than the header says, and it plays.
    LongerThanStated,
    /// Bytes follow that may or may not be sound.
    Uncounted,
}

#[derive(Default)]
pub struct Mixdown {
    samples: Vec<f32>,
    sample_rate: Option<f64>,
    /// With the count of samples before it.
    fault: Option<(Fault, usize)>,
    /// Whether any of the samples are sound, and not silence in the place of lost packets.
    has_sound: bool,
}

pub fn decoder(parameters: &AudioCodecParameters, options: AudioDecoderOptions) -> Result<Box<dyn AudioDecoder>> {
    symphonia::default::get_codecs()
        .make_audio_decoder(parameters, &options)
        .map_err(|cause| format!("it cannot be decoded ({cause})"))
}

/// A packet that decodes to so many frames.
pub fn packet(bytes: &[u8], frames: u64) -> Packet {
    Packet::new(0, 0_i64.into(), frames.into(), bytes)
}

impl Mixdown {
    pub fn len(&self) -> u64 {
        self.samples.len() as u64
    }

    /// Begins a stream. Returns whether it can follow those before it, which takes the same sample rate.
    pub fn begin(&mut self, sample_rate: f64) -> Result<bool> {
        if !SAMPLE_RATES.contains(&sample_rate) {
            return Err(format!("its header gives a sample rate of {} Hz", sample_rate as f32));
        }
        let is_same = *self.sample_rate.get_or_insert(sample_rate) == sample_rate;
        if !is_same {
            self.note(Fault::NewSampleRate);
        }
        Ok(is_same)
    }

    /// Adds the mean of each run of so many interleaved `channels`.
    pub fn add(&mut self, sound: &GenericAudioBufferRef<'_>, channels: usize) -> Result {
        let mut samples = Vec::new();
        sound.copy_to_vec_interleaved(&mut samples);
        self.add_interleaved(&samples, channels)
    }

    pub fn add_interleaved(&mut self, samples: &[f32], channels: usize) -> Result {
        self.reserve((samples.len() / channels) as u64)?;
        self.has_sound |= !samples.is_empty();
        for frame in samples.chunks_exact(channels) {
            let mean = frame.iter().sum::<f32>() / channels as f32;
            let sample = clean(mean);
            if mean.is_nan() || sample == 0.0 && mean.abs() > 1.0 {
                self.fault.get_or_insert((Fault::WildSamples, self.samples.len()));
            }
            self.samples.push(sample);
        }
        Ok(())
    }

    /// Adds a packet's sound, or else as much silence.
    pub fn decode(&mut self, decoder: &mut dyn AudioDecoder, packet: &Packet) -> Result {
        match decoder.decode(packet) {
            Ok(sound) => self.add(&sound, sound.num_planes().max(1)),
            Err(_) => self.add_gap(packet.dur.get()),
        }
    }

    pub fn add_gap(&mut self, frames: u64) -> Result {
        self.note(Fault::Gap);
        self.reserve(frames)?;
        self.samples.resize(self.samples.len() + frames as usize, 0.0);
        Ok(())
    }

    fn reserve(&mut self, frames: u64) -> Result {
        check_length(self.len().saturating_add(frames))?;
        self.samples.try_reserve(frames as usize).map_err(|_| "it does not fit in memory".into())
    }

    pub fn truncate(&mut self, frames: u64) {
        self.samples.truncate(frames.min(self.len()) as usize);
    }

    /// Takes out up to so many frames from `start` on, which are an encoder's delay.
    pub fn remove(&mut self, start: u64, frames: u64) {
        self.samples.drain(start as usize..(start + frames).min(self.len()) as usize);
    }

    /// Notes a fault at the end of the sound so far, unless there has been one.
    pub fn note(&mut self, fault: Fault) {
        self.fault.get_or_insert((fault, self.samples.len()));
    }

    pub fn finish(self) -> Result<Sound> {
        let Some(sample_rate) = self.sample_rate.filter(|_| self.has_sound && !self.samples.is_empty()) else {
            let cause = match self.fault {
                None => "it holds no sound",
                Some((Fault::CutShort, _)) => "it is cut short before its first sound",
                Some(_) => "it is damaged, and none of its sound can be decoded",
            };
            return Err(cause.into());
        };
        let warning = self.fault.map(|(fault, frame)| {
            let time = format!("{:.3} s", frame as f64 / sample_rate);
            match fault {
                Fault::CutShort => format!("it is cut short after {time}"),
                Fault::LateStart => "its start is missing".into(),
                Fault::Gap => format!("it is damaged at {time}, and what is lost is silent"),
                Fault::LostTime => format!("it is damaged at {time}, and the rest is left out"),
                Fault::NewSampleRate => format!("its sample rate changes at {time}, and the rest is left out"),
                Fault::Junk => format!("it is damaged at {time}, where bytes that are no sound are passed over"),
                Fault::WrongChecksum => "its checksum is wrong, so it is damaged or has been altered".into(),
                Fault::WildSamples => {
                    format!("samples that are no numbers or far too loud are silent, first at {time}")
                }
                Fault::LongerThanStated => "its header gives too short a length".into(),
                Fault::Uncounted => format!("its header ends it after {time}, and the bytes after that are left out"),
            }
        });
        Ok(Sound { samples: self.samples, sample_rate, warning })
    }
}
