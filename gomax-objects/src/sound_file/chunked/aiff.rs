//! The header of AIFF and AIFF-C.

use super::{
    Syntax,
    blocks::{Encoding, Format},
    excerpt, find,
};
use crate::sound_file::{
    Result, bad_header, foreign,
    mixdown::Mixdown,
    source::{
        Endian::{self, Big, Little},
        Source,
    },
};

const SYNTAX: Syntax = Syntax::iff(Big);
/// The sound chunk starts with an offset and a block size.
const SOUND_FIELDS: u64 = 8;
/// Pd 0.55 writes "not compressed" over the start of "32-bit floating point", though the samples are floats.
const MISNAMED_FLOATS: &[u8] = b"NONE\x0enot compressed\0 point";

pub fn decode(source: &Source, mixdown: &mut Mixdown) -> Result {
    let (head, chunks, damaged) = (source.read(0..12)?, SYNTAX.chunks(source, 12), || bad_header("AIFF"));
    let fields = find(&chunks, b"COMM").and_then(|chunk| chunk.fields(source, 18)).ok_or_else(damaged)?;
    let [channels, frames, bits] = [0..2, 2..6, 6..8].map(|range| Big.number(&fields[range]));
    let Some(sound) = find(&chunks, b"SSND") else { return if frames == 0 { Ok(()) } else { Err(damaged()) } };
    let offset = Big.number(&source.read(sound.start..sound.start + 4)?);
    let data = SYNTAX.locate(source, &sound.after(SOUND_FIELDS + offset), Some(Big.number(&head[4..8]) + 8))?;

    let compression = match fields.get(18..).filter(|_| head.ends_with(b"AIFC")) {
        Some(rest) if bits == 32 && rest.starts_with(MISNAMED_FLOATS) => b"fl32",
        rest => rest.and_then(|rest| rest.get(..4)).unwrap_or(b"NONE"),
    };
    let encoding = match &compression.to_ascii_lowercase()[..] {
        b"none" | b"twos" => Encoding::Integer(bits.div_ceil(8), Big),
        b"sowt" => Encoding::Integer(bits.div_ceil(8), Little),
        b"in24" => Encoding::Integer(3, Big),
        b"42ni" | b"42n1" => Encoding::Integer(3, Little),
        b"in32" => Encoding::Integer(4, Big),
        b"23ni" => Encoding::Integer(4, Little),
        b"fl32" => Encoding::Float(4, float_order(&excerpt(source, &data)?)),
        b"fl64" => Encoding::Float(8, Big),
        b"raw " => Encoding::Unsigned8,
        b"alaw" => Encoding::ALaw,
        b"ulaw" => Encoding::MuLaw,
        b"ima4" => Encoding::AppleAdpcm,
        _ => return Err(foreign::codec_refusal("AIFF", &foreign::apple_codec(compression))),
    };
    Format { encoding, channels, sample_rate: extended(&fields[8..18]), frames: Some(frames) }
        .decode(source, &data, mixdown)
}

/// An 80-bit float, if it is positive.
fn extended(bytes: &[u8]) -> f64 {
    const BIAS: i32 = 16_383;
    Big.number(&bytes[2..]) as f64 * 2_f64.powi(Big.number(&bytes[..2]) as i32 - BIAS - 63)
}

/// AIFF's floats are big-endian, but Pd writes them as it is told. The wrong order gives absurd numbers.
fn float_order(bytes: &[u8]) -> Endian {
    let sane_count = |endian: Endian| {
        let floats = bytes.chunks_exact(4).map(|bytes| f32::from_bits(endian.number(bytes) as u32));
        floats.filter(|sample| (1e-9..1e5).contains(&sample.abs())).count()
    };
    if sane_count(Little) > 2 * sane_count(Big) { Little } else { Big }
}
