//! Writing a WAV file as its sound comes.

use std::{
    fs::File,
    io::{BufWriter, Seek, SeekFrom, Write},
};

use hound::{SampleFormat, WavSpec, WavWriter};

/// The format counts its bytes in 32 bits.
pub const MAX_BYTES: usize = u32::MAX as usize - 100;

/// Where the header of a file of more than two channels tells which loudspeakers they are for.
const CHANNEL_MASK_OFFSET: u64 = 40;

pub struct Wave<'a> {
    writer: WavWriter<BufWriter<&'a File>>,
    file: &'a File,
}

impl<'a> Wave<'a> {
    /// 32 bits are floating point.
    pub fn new(file: &'a File, channels: usize, sample_rate: u32, bits_per_sample: u16) -> hound::Result<Self> {
        let sample_format = if bits_per_sample == 32 { SampleFormat::Float } else { SampleFormat::Int };
        let format = WavSpec { channels: channels as u16, sample_rate, bits_per_sample, sample_format };
        Ok(Self { writer: WavWriter::new(BufWriter::new(file), format)?, file })
    }

    pub fn add(&mut self, channels: &[&[f32]]) -> hound::Result<()> {
        let format = self.writer.spec();
        let full_scale = 2_f32.powi(i32::from(format.bits_per_sample) - 1);
        let mut samples = (0..channels[0].len()).flat_map(|frame| channels.iter().map(move |channel| channel[frame]));
        samples.try_for_each(|sample| match format.sample_format {
            SampleFormat::Float => self.writer.write_sample(sample),
            SampleFormat::Int => {
                self.writer.write_sample((sample * full_scale).round().clamp(-full_scale, full_scale - 1.0) as i32)
            }
        })
    }

    /// More than two channels are Ambisonics or the world's own loudspeakers, and never a cinema's. A channel mask of 0
    /// keeps players from taking the fourth for a subwoofer's.
    pub fn finish(mut self) -> hound::Result<()> {
        let channels = self.writer.spec().channels;
        self.writer.finalize()?;
        if channels > 2 {
            self.file.seek(SeekFrom::Start(CHANNEL_MASK_OFFSET))?;
            self.file.write_all(&[0; 4])?;
        }
        Ok(())
    }
}
