//! Sound data in blocks of one size: the frames of PCM, or the blocks of ADPCM.

use symphonia::core::{
    audio::Channels,
    codecs::audio::{AudioCodecId, AudioCodecParameters, well_known::*},
};

use super::Data;
use crate::sound_file::{
    Result, check_length,
    mixdown::{Fault, Mixdown, decoder, packet},
    source::{Endian, Source},
};

/// About so much is read at a time.
const PACKET_BYTES: u64 = 1 << 16;
const MAX_CHANNELS: u64 = u16::MAX as u64;

#[derive(Clone, Copy)]
pub enum Encoding {
    /// With the bytes of a sample.
    Integer(u64, Endian),
    /// 24 bits in the low end of 32, as ALSA has them.
    LowAligned24,
    Float(u64, Endian),
    Unsigned8,
    ALaw,
    MuLaw,
    /// With the bytes of a block of all channels.
    MsAdpcm(u64),
    ImaAdpcm(u64),
    AppleAdpcm,
}

pub struct Format {
    pub encoding: Encoding,
    pub channels: u64,
    pub sample_rate: f64,
    /// The count that the header gives, which tells how much of the last block is padding.
    pub frames: Option<u64>,
}

struct Block {
    codec: AudioCodecId,
    bytes: u64,
    frames: u64,
}

impl Format {
    fn block(&self) -> Result<Block> {
        use {Encoding::*, Endian::*};
        let channels = self.channels;
        if !(1..=MAX_CHANNELS).contains(&channels) {
            return Err(format!("its header gives {channels} channels"));
        }
        let pcm = |codec, bytes| Ok(Block { codec, bytes: bytes * channels, frames: 1 });
        // A block starts with so many bytes for each channel, which hold its first frames. Then a byte is two samples.
        let adpcm = |codec, bytes: u64, preamble, first_frames| match bytes.checked_sub(preamble * channels) {
            _ if channels > 2 => Err(format!("it is ADPCM of {channels} channels, and only 1 or 2 can be decoded")),
            Some(rest) => Ok(Block { codec, bytes, frames: first_frames + 2 * rest / channels }),
            None => Err(format!("its header gives ADPCM blocks of {bytes} bytes")),
        };
        match self.encoding {
            Integer(1, _) => pcm(CODEC_ID_PCM_S8, 1),
            Integer(2, Little) => pcm(CODEC_ID_PCM_S16LE, 2),
            Integer(2, Big) => pcm(CODEC_ID_PCM_S16BE, 2),
            Integer(3, Little) => pcm(CODEC_ID_PCM_S24LE, 3),
            Integer(3, Big) => pcm(CODEC_ID_PCM_S24BE, 3),
            Integer(4, Little) | LowAligned24 => pcm(CODEC_ID_PCM_S32LE, 4),
            Integer(4, Big) => pcm(CODEC_ID_PCM_S32BE, 4),
            Float(4, Little) => pcm(CODEC_ID_PCM_F32LE, 4),
            Float(4, Big) => pcm(CODEC_ID_PCM_F32BE, 4),
            Float(8, Little) => pcm(CODEC_ID_PCM_F64LE, 8),
            Float(8, Big) => pcm(CODEC_ID_PCM_F64BE, 8),
            Integer(bytes, _) => Err(format!("its samples are {}-bit integers, which cannot be decoded", 8 * bytes)),
            Float(bytes, _) => Err(format!("its samples are {}-bit floats, which cannot be decoded", 8 * bytes)),
            Unsigned8 => pcm(CODEC_ID_PCM_U8, 1),
            ALaw => pcm(CODEC_ID_PCM_ALAW, 1),
            MuLaw => pcm(CODEC_ID_PCM_MULAW, 1),
            MsAdpcm(bytes) => adpcm(CODEC_ID_ADPCM_MS, bytes, 7, 2),
            ImaAdpcm(bytes) => adpcm(CODEC_ID_ADPCM_IMA_WAV, bytes, 4, 1),
            AppleAdpcm => adpcm(CODEC_ID_ADPCM_IMA_QT, 34 * channels, 2, 0),
        }
    }

    /// The frames in so many bytes. WAV's ADPCM may end in part of a block.
    fn frames_in(&self, bytes: u64, block: &Block) -> u64 {
        let missing = block.bytes - bytes % block.bytes;
        let last = match self.encoding {
            Encoding::MsAdpcm(_) => block.frames.saturating_sub((2 * missing).div_ceil(self.channels)),
            Encoding::ImaAdpcm(_) => block.frames.saturating_sub(8 * missing.div_ceil(4 * self.channels)),
            _ => 0,
        };
        (bytes / block.bytes).saturating_mul(block.frames).saturating_add(last)
    }

    pub fn decode(&self, source: &Source, data: &Data, mixdown: &mut Mixdown) -> Result {
        let (block, start, end) = (self.block()?, data.range.start, data.range.end.min(source.len()));
        let present = self.frames_in(end.saturating_sub(start), &block);
        check_length(present)?;
        mixdown.begin(self.sample_rate)?;

        // PCM is decoded as one channel, since Symphonia takes only as many as it has names for.
        let is_pcm = !matches!(self.encoding, Encoding::MsAdpcm(_) | Encoding::ImaAdpcm(_) | Encoding::AppleAdpcm);
        let mut parameters = AudioCodecParameters::new();
        parameters
            .for_codec(block.codec)
            .with_sample_rate(self.sample_rate as u32)
            .with_channels(Channels::Discrete(if is_pcm { 1 } else { self.channels as u16 }))
            .with_frames_per_block(block.frames)
            .with_max_frames_per_packet(block.frames);
        if matches!(self.encoding, Encoding::LowAligned24) {
            parameters.with_bits_per_coded_sample(24);
        }
        let mut decoder = decoder(&parameters, Default::default())?;
        let step = PACKET_BYTES.next_multiple_of(block.bytes);
        for offset in (start..end).step_by(step as usize) {
            let mut bytes = source.read(offset..end.min(offset + step))?;
            if is_pcm {
                let sound = decoder.decode(&packet(&bytes, 0)).map_err(|cause| cause.to_string())?;
                mixdown.add(&sound, self.channels as usize)?;
            } else {
                bytes.resize(bytes.len().next_multiple_of(block.bytes as usize), 0);
                for bytes in bytes.chunks(block.bytes as usize) {
                    mixdown.decode(&mut *decoder, &packet(bytes, block.frames))?;
                }
            }
        }

        // A count that is off by more than the last block was never filled in.
        let in_range = self.frames_in(data.range.end - start, &block);
        let is_padded =
            |frames: &u64| data.is_stated && in_range.checked_sub(*frames).is_some_and(|it| it <= block.frames);
        let expected = self.frames.filter(|&frames| frames > 0).filter(is_padded).unwrap_or(in_range);
        mixdown.truncate(expected.min(present));
        if present < expected {
            mixdown.note(Fault::CutShort);
        } else if let Some(fault) = data.fault {
            mixdown.note(fault);
        }
        Ok(())
    }
}
