//! The header of WAV, and of its kin RIFX, RF64, BW64 and Wave64.

use super::{
    Syntax,
    blocks::{Encoding, Format},
    excerpt, find,
};
use crate::sound_file::{
    Result, bad_header, foreign,
    mixdown::{Fault, Mixdown},
    mpeg,
    source::{Endian, Source},
};

/// Its ids are GUIDs that start as WAV's do.
const WAVE64: Syntax =
    Syntax { endian: Endian::Little, id_bytes: 16, size_bytes: 8, size_counts_header: true, alignment: 8 };

const PCM: u64 = 0x0001;
const MS_ADPCM: u64 = 0x0002;
const FLOAT: u64 = 0x0003;
const A_LAW: u64 = 0x0006;
const MU_LAW: u64 = 0x0007;
const IMA_ADPCM: u64 = 0x0011;
const MPEG: u64 = 0x0050;
const MP3: u64 = 0x0055;
const EXTENSIBLE: u64 = 0xfffe;

pub fn decode(source: &Source, mixdown: &mut Mixdown) -> Result {
    let (head, damaged) = (source.read(0..40)?, || bad_header("WAV"));
    let syntax = match &head[..4] {
        b"riff" => WAVE64,
        b"RIFX" => Syntax::iff(Endian::Big),
        _ => Syntax::iff(Endian::Little),
    };
    let (endian, mut file_size) = (syntax.endian, syntax.parse(&head, 0).ok_or_else(damaged)?.end());
    let chunks = syntax.chunks(source, (syntax.header_bytes() + syntax.id_bytes) as u64);
    let fields_of = |id, least| find(&chunks, id)?.fields(source, least);
    let mut data = find(&chunks, b"data").ok_or_else(damaged)?;
    if let Some(sizes) = fields_of(b"ds64", 16).filter(|_| data.size == u32::MAX.into()) {
        (file_size, data.size) = (endian.number(&sizes[..8]).saturating_add(8), endian.number(&sizes[8..16]));
    }
    let data = syntax.locate(source, &data, Some(file_size))?;

    let fields = fields_of(b"fmt ", 16).ok_or_else(damaged)?;
    let [mut tag, channels, sample_rate, block_bytes, bits] =
        [0..2, 2..4, 4..8, 12..14, 14..16].map(|range| endian.number(&fields[range]));
    if tag == EXTENSIBLE {
        // The GUID of the format starts with its tag, which SoX writes in two bytes even in RIFX.
        let start = fields.get(24..28).ok_or_else(damaged)?;
        tag = endian.number(&start[..2]).max(endian.number(&start[2..]));
    }
    let encoding = match (tag, bits) {
        (PCM, 1..=8) => Encoding::Unsigned8,
        (PCM, 17..=24) if block_bytes == 4 * channels => {
            let uses_low_byte =
                endian == Endian::Little && excerpt(source, &data)?.iter().step_by(4).any(|&byte| byte != 0);
            if uses_low_byte { Encoding::LowAligned24 } else { Encoding::Integer(4, endian) }
        }
        (PCM, _) => Encoding::Integer(bits.div_ceil(8), endian),
        (FLOAT, _) => Encoding::Float(bits.div_ceil(8), endian),
        (A_LAW, _) => Encoding::ALaw,
        (MU_LAW, _) => Encoding::MuLaw,
        (MS_ADPCM | IMA_ADPCM, _) if endian == Endian::Big => return Err(foreign::codec_refusal("RIFX", "ADPCM")),
        (MS_ADPCM, 4) => Encoding::MsAdpcm(block_bytes),
        (IMA_ADPCM, 4) => Encoding::ImaAdpcm(block_bytes),
        (MPEG | MP3, _) => {
            mpeg::decode(&source.read(data.range.clone())?, mixdown)?;
            if data.range.end > source.len() {
                mixdown.note(Fault::CutShort);
            }
            return Ok(());
        }
        _ => return Err(foreign::codec_refusal("WAV", &foreign::wav_codec(tag))),
    };
    let frames = fields_of(b"fact", 4).map(|fact| endian.number(&fact[..4]));
    Format { encoding, channels, sample_rate: sample_rate as f64, frames }.decode(source, &data, mixdown)
}
