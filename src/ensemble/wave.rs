//! Writing a WAV file as its sound comes.

use std::{fs::File, io::BufWriter};

use hound::{SampleFormat, WavSpec, WavWriter};

/// The format counts its bytes in 32 bits.
pub const MAX_BYTES: usize = u32::MAX as usize - 100;

pub struct Wave<'a>(WavWriter<BufWriter<&'a mut File>>);

impl<'a> Wave<'a> {
    /// 32 bits are floating point.
    pub fn new(file: &'a mut File, channels: usize, sample_rate: u32, bits_per_sample: u16) -> hound::Result<Self> {
        let sample_format = if bits_per_sample == 32 { SampleFormat::Float } else { SampleFormat::Int };
        let format = WavSpec { channels: channels as u16, sample_rate, bits_per_sample, sample_format };
        WavWriter::new(BufWriter::new(file), format).map(Self)
    }

    pub fn add(&mut self, channels: &[&[f32]]) -> hound::Result<()> {
        let format = self.0.spec();
        let full_scale = 2_f32.powi(i32::from(format.bits_per_sample) - 1);
        let mut samples = (0..channels[0].len()).flat_map(|frame| channels.iter().map(move |channel| channel[frame]));
        samples.try_for_each(|sample| match format.sample_format {
            SampleFormat::Float => self.0.write_sample(sample),
            SampleFormat::Int => {
                self.0.write_sample((sample * full_scale).round().clamp(-full_scale, full_scale - 1.0) as i32)
            }
        })
    }

    pub fn finish(self) -> hound::Result<()> {
        self.0.finalize()
    }
}
