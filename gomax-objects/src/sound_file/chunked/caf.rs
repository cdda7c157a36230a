//! The header of Apple's Core Audio Format.

use symphonia::core::codecs::audio::{AudioCodecParameters, well_known::CODEC_ID_ALAC};

use super::{
    Syntax,
    blocks::{Encoding, Format},
    find,
};
use crate::sound_file::{
    Result, bad_header, check_length, foreign,
    mixdown::{Fault, Mixdown, decoder, packet},
    mpeg,
    source::{
        Endian::{Big, Little},
        Source,
    },
};

const SYNTAX: Syntax = Syntax { endian: Big, id_bytes: 4, size_bytes: 8, size_counts_header: false, alignment: 1 };
/// The data chunk starts with a count of edits.
const DATA_FIELDS: u64 = 4;
const IS_FLOAT: u64 = 1;
const IS_LITTLE_ENDIAN: u64 = 2;

pub fn decode(source: &Source, mixdown: &mut Mixdown) -> Result {
    let (chunks, damaged) = (SYNTAX.chunks(source, 8), || bad_header("CAF"));
    let fields = find(&chunks, b"desc").and_then(|chunk| chunk.fields(source, 32)).ok_or_else(damaged)?;
    let [rate_bits, flags, packet_bytes, channels] = [0..8, 12..16, 16..20, 24..28].map(|at| Big.number(&fields[at]));
    let sound = find(&chunks, b"data").ok_or_else(damaged)?.after(DATA_FIELDS);
    let data = SYNTAX.locate(source, &sound, None)?;
    let frames = find(&chunks, b"pakt").and_then(|table| Some(Big.number(&table.fields(source, 16)?[8..16])));

    let endian = if flags & IS_LITTLE_ENDIAN == 0 { Big } else { Little };
    let encoding = match &fields[8..12] {
        b"lpcm" if flags & IS_FLOAT == 0 => Encoding::Integer(packet_bytes / channels.max(1), endian),
        b"lpcm" => Encoding::Float(packet_bytes / channels.max(1), endian),
        b"alaw" => Encoding::ALaw,
        b"ulaw" => Encoding::MuLaw,
        b"ima4" => Encoding::AppleAdpcm,
        b"ms\0\x02" => Encoding::MsAdpcm(packet_bytes.min(u16::MAX.into())),
        b"ms\0\x11" => Encoding::ImaAdpcm(packet_bytes.min(u16::MAX.into())),
        b".mp1" | b".mp2" | b".mp3" => return mpeg::decode(&source.read(data.range)?, mixdown),
        b"alac" => {
            let lacks_table = "it is ALAC without its table of packets, so it is cut short or damaged";
            let content = |id| find(&chunks, id).map(|chunk| source.read(chunk.start..chunk.end()));
            let (cookie, table) = (content(b"kuki").ok_or_else(damaged)??, content(b"pakt").ok_or(lacks_table)??);
            check_length(frames.ok_or(lacks_table)?)?;
            mixdown.begin(f64::from_bits(rate_bits))?;
            return decode_alac(cookie, &table, Big.number(&fields[20..24]), &source.read(data.range)?, mixdown);
        }
        code => return Err(foreign::codec_refusal("CAF", &foreign::apple_codec(code))),
    };
    Format { encoding, channels, sample_rate: f64::from_bits(rate_bits), frames }.decode(source, &data, mixdown)
}

/// The packets of Apple Lossless differ in size, which the `table` gives for each.
fn decode_alac(cookie: Vec<u8>, table: &[u8], packet_frames: u64, mut data: &[u8], mixdown: &mut Mixdown) -> Result {
    let (counts, sizes) = table.split_at_checked(24).ok_or_else(|| bad_header("CAF"))?;
    let mut parameters = AudioCodecParameters::new();
    parameters.for_codec(CODEC_ID_ALAC).with_extra_data(cookie.into());
    let mut decoder = decoder(&parameters, Default::default())?;
    // A size has seven bits in each byte, and the top bit says that more follow.
    let mut sizes = sizes.split_inclusive(|&byte| byte < 0x80);
    for _ in 0..Big.number(&counts[..8]) {
        let size = sizes.next().map(|bytes| bytes.iter().fold(0, |size, &byte| size << 7 | usize::from(byte & 0x7f)));
        let Some(bytes) = size.and_then(|size| data.split_off(..size)) else {
            mixdown.note(Fault::CutShort);
            break;
        };
        mixdown.decode(&mut *decoder, &packet(bytes, packet_frames))?;
    }
    Ok(())
}
