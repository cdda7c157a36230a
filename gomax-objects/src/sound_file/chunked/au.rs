//! The header of Sun's and NeXT's AU, which Pd writes as `-nextstep`.

use super::{
    Chunk, Syntax,
    blocks::{Encoding, Format},
};
use crate::sound_file::{
    Result, bad_header, foreign,
    mixdown::Mixdown,
    source::{Endian, Source},
};

const HEADER_BYTES: u64 = 24;

pub fn decode(source: &Source, mixdown: &mut Mixdown) -> Result {
    let head = source.read(0..HEADER_BYTES)?;
    if source.len() < HEADER_BYTES {
        return Err(bad_header("AU"));
    }
    let endian = if head.starts_with(b".snd") { Endian::Big } else { Endian::Little };
    let [start, size, code, sample_rate, channels] = [4, 8, 12, 16, 20].map(|at| endian.number(&head[at..at + 4]));
    let encoding = match code {
        1 => Encoding::MuLaw,
        2..=5 => Encoding::Integer(code - 1, endian),
        6 => Encoding::Float(4, endian),
        7 => Encoding::Float(8, endian),
        27 => Encoding::ALaw,
        23..=26 => return Err(foreign::codec_refusal("AU", "G.72x ADPCM")),
        _ => return Err(foreign::codec_refusal("AU", &format!("the codec {code}"))),
    };
    let sound = Chunk { id: *b".snd", start: start.max(HEADER_BYTES), size };
    let data = Syntax::iff(endian).locate(source, &sound, None)?;
    Format { encoding, channels, sample_rate: sample_rate as f64, frames: None }.decode(source, &data, mixdown)
}
