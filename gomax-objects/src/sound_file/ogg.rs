//! The pages of Ogg (RFC 3533), with Vorbis or FLAC in them.
//!
//! Symphonia plays on too early after a lost page, so it is given each run of whole pages as a stream of its own.

use std::io::Cursor;

use symphonia::{
    core::{
        checksum::Crc32,
        codecs::audio::AudioDecoder,
        formats::FormatReader,
        io::{MediaSourceStream, Monitor},
    },
    default::formats::OggReader,
};

use super::{
    Result, bad_header, check_length, foreign,
    mixdown::{Fault, Mixdown, decoder},
    source::Endian::Little,
    vorbis::Vorbis,
};

const VORBIS: &[u8] = b"\x01vorbis";
const IS_FIRST: u8 = 2;
const IS_LAST: u8 = 4;
/// If more pages than these lack before the first sound, it is a recording of a broadcast that was under way.
const MAX_LOST_AT_START: u64 = 16;

enum Codec {
    Vorbis(Box<Vorbis>),
    Flac(Box<dyn AudioDecoder>),
}

#[derive(Clone, Copy)]
struct Page<'a> {
    bytes: &'a [u8],
    body: &'a [u8],
    flags: u8,
    /// The samples up to its end. It is 0 for headers, and -1 where no packet ends.
    granule: i64,
    serial: u64,
    sequence: u64,
}

impl<'a> Page<'a> {
    /// The page that `bytes` start with, if its checksum is right.
    fn parse(bytes: &'a [u8]) -> Option<Self> {
        let header = bytes.get(..27).filter(|header| header.starts_with(b"OggS\0"))?;
        let lacing = bytes[27..].get(..header[26].into())?;
        let body = bytes[27 + lacing.len()..].get(..lacing.iter().map(|&size| usize::from(size)).sum())?;
        let (bytes, mut checksum) = (&bytes[..27 + lacing.len() + body.len()], Crc32::new(0));
        for part in [&bytes[..22], &[0; 4], &bytes[26..]] {
            checksum.process_buf_bytes(part);
        }
        let [granule, serial, sequence, stated] = [6..14, 14..18, 18..22, 22..26].map(|at| Little.number(&header[at]));
        let page = Self { bytes, body, flags: header[5], granule: granule as i64, serial, sequence };
        (stated == checksum.crc().into()).then_some(page)
    }

    fn begins_sound(&self) -> bool {
        self.flags & IS_FIRST != 0 && (self.body.starts_with(VORBIS) || self.body.starts_with(b"\x7fFLAC"))
    }
}

pub fn decode(mut bytes: &[u8], mixdown: &mut Mixdown) -> Result {
    let mut pages = Vec::new();
    while !bytes.is_empty() {
        let page = Page::parse(bytes);
        bytes = &bytes[page.map_or(1, |page| page.bytes.len())..];
        pages.extend(page);
    }
    // Files that have been joined are the links of a chain. Each starts with the first pages of its streams.
    for link in pages.chunk_by(|before, page| before.flags & IS_FIRST != 0 || page.flags & IS_FIRST == 0) {
        let Some(first) = link.iter().find(|page| page.begins_sound()) else { return Err(refusal(link)) };
        let stream: Vec<_> = link.iter().filter(|page| page.serial == first.serial).copied().collect();
        if !decode_stream(&stream, mixdown)? {
            break;
        }
        let is_known =
            |page: &Page<'_>| link.iter().take_while(|it| it.flags & IS_FIRST != 0).any(|it| it.serial == page.serial);
        if !link.iter().all(is_known) {
            mixdown.note(Fault::LostTime);
            break;
        }
    }
    if pages.is_empty() { Err(bad_header("Ogg")) } else { Ok(()) }
}

fn refusal(link: &[Page<'_>]) -> String {
    for (signature, codec) in [("OpusHead", "Opus"), ("Speex", "Speex"), ("theora", "Theora video")] {
        let is_codec = |body: &[u8]| body.strip_prefix(&[0x80]).unwrap_or(body).starts_with(signature.as_bytes());
        if link.iter().any(|page| is_codec(page.body)) {
            return foreign::codec_refusal("Ogg", codec);
        }
    }
    if link[0].flags & IS_FIRST == 0 { bad_header("Ogg") } else { foreign::codec_refusal("Ogg", "an unknown codec") }
}

/// Returns whether another stream can follow in its right time.
fn decode_stream(pages: &[Page<'_>], mixdown: &mut Mixdown) -> Result<bool> {
    let follows = |before: &Page<'_>, page: &Page<'_>| page.sequence == before.sequence + 1;
    let before_sound = pages.iter().take_while(|page| page.granule <= 0);
    let header_count = before_sound.enumerate().filter(|(_, page)| page.granule == 0).last().map_or(1, |it| it.0 + 1);
    let (headers, sound) = pages.split_at(header_count);
    if headers.chunk_by(follows).count() > 1 {
        return Err(bad_header("Ogg"));
    }
    let granules = || sound.iter().map(|page| page.granule).filter(|&granule| granule > 0);
    check_length((granules().max().unwrap_or(0) - granules().min().unwrap_or(0)) as u64)?;

    // Where the stream's time 0 is in the mixdown. That of a recorded broadcast is long before its start.
    let mut origin = mixdown.len() as i64;
    let skip_to =
        |mixdown: &mut Mixdown, frame: i64| mixdown.add_gap((frame.max(0) as u64).saturating_sub(mixdown.len()));
    for (index, run) in sound.chunk_by(follows).enumerate() {
        let lost_pages = run[0].sequence.abs_diff(headers[header_count - 1].sequence + 1);
        let is_start = index == 0 && (lost_pages == 0 || lost_pages > MAX_LOST_AT_START);
        if is_start && lost_pages > 0 {
            mixdown.note(Fault::LateStart);
        }
        // The last page is cut to length, so it does not tell when it starts.
        if !is_start && run[0].flags & IS_LAST != 0 {
            skip_to(mixdown, origin.saturating_add(run[0].granule))?;
            continue;
        }
        let bytes = headers.iter().chain(run).map(|page| page.bytes).collect::<Vec<_>>().concat();
        let stream = MediaSourceStream::new(Box::new(Cursor::new(bytes)), Default::default());
        let mut reader = OggReader::try_new(stream, Default::default()).map_err(|_| bad_header("Ogg"))?;
        let parameters = reader.tracks().first().and_then(|track| track.codec_params.as_ref()?.audio());
        let parameters = parameters.ok_or_else(|| bad_header("Ogg"))?;
        if !mixdown.begin(parameters.sample_rate.unwrap_or(0).into())? {
            return Ok(false);
        }
        let mut codec = if headers[0].body.starts_with(VORBIS) {
            Codec::Vorbis(Box::new(Vorbis::new(parameters).ok_or_else(|| bad_header("Vorbis"))?))
        } else {
            Codec::Flac(decoder(parameters, Default::default())?)
        };
        let mut is_placed = false;
        while let Ok(Some(packet)) = reader.next_packet() {
            if !std::mem::replace(&mut is_placed, true) {
                let time = packet.pts.get().saturating_add_unsigned(packet.trim_start.get());
                if is_start {
                    origin = origin.saturating_sub(time);
                } else {
                    skip_to(mixdown, origin.saturating_add(time))?;
                }
            }
            match &mut codec {
                Codec::Vorbis(decoder) => decoder.decode(&packet, mixdown)?,
                Codec::Flac(decoder) => mixdown.decode(&mut **decoder, &packet)?,
            }
        }
    }
    let is_whole = pages.last().is_some_and(|page| page.flags & IS_LAST != 0);
    if !is_whole {
        mixdown.note(Fault::CutShort);
    }
    Ok(is_whole)
}
