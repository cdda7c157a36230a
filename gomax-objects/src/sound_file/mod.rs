//! Reading a sound file into one channel.
//!
//! Symphonia decodes every codec but Vorbis. The packets are mostly found here, since its readers refuse many headers that
//! common tools write, and pass over damage without a word. A file that is not whole is refused, or else what it
//! has keeps its time and comes with a warning.

mod chunked;
mod flac;
mod foreign;
mod mixdown;
mod mpeg;
mod ogg;
mod source;
mod tags;
mod vorbis;

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    path::Path,
};

use mixdown::Mixdown;
use source::Source;

/// 93 minutes at 48 kHz, which take 1 GiB.
pub(crate) const MAX_FRAMES: usize = 1 << 28;

/// So many bytes at the start of a file tell its kind.
const HEAD_BYTES: u64 = 1 << 16;

/// An error is the cause in words, as in "it holds no sound".
type Result<T = ()> = std::result::Result<T, String>;

/// What a sound file holds.
#[derive(Debug)]
pub struct Sound {
    /// The mean of its channels.
    pub samples: Vec<f32>,
    /// Samples a second.
    pub sample_rate: f64,
    /// Why it is not whole, as in "it is cut short after 1.250 s".
    pub warning: Option<String>,
}

/// Reads a WAV, AIFF, CAF, AU, FLAC, MP3 or Ogg file, whatever its name ends in, or tells why not.
pub fn read_sound(path: &Path) -> Result<Sound> {
    let (mut source, mut mixdown) = (Source::open(path)?, Mixdown::default());
    catch_unwind(AssertUnwindSafe(|| decode(&mut source, &mut mixdown)))
        .map_err(|_| "it is too damaged to be decoded")??;
    mixdown.finish()
}

fn decode(source: &mut Source, mixdown: &mut Mixdown) -> Result {
    if source.len() == 0 {
        return Err("it is empty".into());
    }
    let mut head = source.read(0..HEAD_BYTES)?;
    while let Some(length) = tags::id3v2_length(&head) {
        // Some taggers pad a tag with more zeros than they count.
        source.skip(length as u64);
        source.skip(source.read(0..HEAD_BYTES)?.iter().position(|&byte| byte != 0).unwrap_or(0) as u64);
        head = source.read(0..HEAD_BYTES)?;
    }
    match (head.get(..4).unwrap_or_default(), head.get(8..12).unwrap_or_default()) {
        _ if head.is_empty() => Err("it ends within its tags, before any sound".into()),
        (b"RIFF" | b"RIFX" | b"RF64" | b"BW64", b"WAVE") | (b"riff", _) => chunked::wav::decode(source, mixdown),
        (b"FORM", b"AIFF" | b"AIFC") => chunked::aiff::decode(source, mixdown),
        (b"caff", _) => chunked::caf::decode(source, mixdown),
        (b".snd" | b"dns.", _) => chunked::au::decode(source, mixdown),
        (b"fLaC", _) => flac::decode(source, mixdown),
        (b"OggS", _) => ogg::decode(&source.read(0..source.len())?, mixdown),
        _ => match foreign::kind_of_file(&head) {
            None if mpeg::is_in(&head) => mpeg::decode(&source.read(0..source.len())?, mixdown),
            kind => Err(foreign::refusal(kind)),
        },
    }
}

pub(crate) fn too_long() -> String {
    format!("it is over the limit of {MAX_FRAMES} samples")
}

/// Refuses a length that is over the limit, before any of it is decoded.
fn check_length(frames: u64) -> Result {
    if frames > MAX_FRAMES as u64 { Err(too_long()) } else { Ok(()) }
}

fn bad_header(format: &str) -> String {
    format!("its {format} header is damaged or cut short")
}
