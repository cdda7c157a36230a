//! The frames of FLAC (RFC 9639), each found by its header and proved by its checksum.

use symphonia::core::{
    checksum::{Crc8Ccitt, Crc16Ansi},
    codecs::audio::{AudioCodecParameters, AudioDecoder, AudioDecoderOptions, well_known::CODEC_ID_FLAC},
    io::Monitor,
};

use super::{
    Result, bad_header, check_length,
    mixdown::{Fault, Mixdown, decoder, packet},
    source::{Endian::Big, Source},
};

/// Sound data can look like a header by chance. A frame is looked for across so many of those.
const MAX_FALSE_HEADERS: usize = 8;

#[derive(Clone, Copy)]
struct Header {
    offset: usize,
    /// That of the frame, or of its first sample.
    number: u64,
    says_variable: bool,
    samples: u64,
}

pub fn decode(source: &Source, mixdown: &mut Mixdown) -> Result {
    let info = source.read(8..42)?;
    if info.len() < 34 {
        return Err(bad_header("FLAC"));
    }
    let total = Big.number(&info[13..18]) & ((1 << 36) - 1);
    check_length(total)?;
    mixdown.begin((Big.number(&info[10..13]) >> 4) as f64)?;
    // Early encoders number blocks of several sizes by their samples, without saying so in the frames.
    let mut has_several_sizes = info[..2] != info[2..4];
    let mut parameters = AudioCodecParameters::new();
    // Symphonia refuses a least block size under 16, which a very short sound has.
    parameters.for_codec(CODEC_ID_FLAC).with_extra_data([&[0, 16, 0xff, 0xff], &info[4..]].concat().into());
    let mut trial_decoder = decoder(&parameters, Default::default())?;
    let mut decoder = decoder(&parameters, AudioDecoderOptions::default().verify(true))?;

    let bytes = source.read(first_frame(source)?..source.len())?;
    let headers: Vec<_> = (0..bytes.len()).filter_map(|offset| Header::at(&bytes, offset)).collect();
    let (mut end, mut last) = (0, None::<Header>);
    for (index, header) in headers.iter().enumerate() {
        if header.offset < end {
            continue;
        }
        let limits = headers[index + 1..].iter().map(|next| next.offset).chain([bytes.len()]);
        let lengths = limits.take(MAX_FALSE_HEADERS).map(|limit| limit - header.offset);
        let Some(frame) = whole_frame(&bytes[header.offset..], lengths, &mut *trial_decoder) else { continue };

        has_several_sizes &= last.is_none_or(|last| header.number != last.number + 1);
        let lost = match (last, header.says_variable || has_several_sizes) {
            // A recording of a stream starts at any number.
            (None, _) if header.offset == 0 => 0,
            (None, true) => header.number,
            (None, false) => header.number * Big.number(&info[2..4]),
            (Some(last), true) => header.number.saturating_sub(last.number + last.samples),
            (Some(last), false) => header.number.saturating_sub(last.number + 1) * last.samples,
        };
        if lost > 0 {
            mixdown.add_gap(lost)?;
        }
        mixdown.decode(&mut *decoder, &packet(frame, header.samples))?;
        (end, last) = (header.offset + frame.len(), Some(*header));
    }

    let ends_in_a_broken_frame =
        bytes.is_empty() || bytes.get(end) == Some(&0xff) || headers.last().is_some_and(|it| it.offset >= end);
    if mixdown.len() < total || total == 0 && ends_in_a_broken_frame {
        mixdown.note(Fault::CutShort);
    } else if total > 0 && mixdown.len() > total {
        mixdown.note(Fault::LongerThanStated);
    } else if decoder.finalize().verify_ok == Some(false) {
        mixdown.note(Fault::WrongChecksum);
    }
    Ok(())
}

/// The offset at which the blocks of metadata end.
fn first_frame(source: &Source) -> Result<u64> {
    const IS_LAST: u8 = 0x80;
    let mut offset = 4;
    // A frame's first byte is no kind of block.
    while let [kind @ 0..=0xfe, ref size @ ..] = source.read(offset..offset + 4)?[..] {
        offset += 4 + Big.number(size);
        if kind & IS_LAST != 0 {
            break;
        }
    }
    Ok(offset)
}

/// The frame that `bytes` start with, if its checksum is right. Most frames have one of the `lengths`.
fn whole_frame<'a>(
    bytes: &'a [u8],
    lengths: impl Iterator<Item = usize>,
    decoder: &mut dyn AudioDecoder,
) -> Option<&'a [u8]> {
    let (mut checksum, mut longest) = (Crc16Ansi::new(0), 0);
    for length in lengths {
        checksum.process_buf_bytes(&bytes[longest..length]);
        if checksum.crc() == 0 {
            return Some(&bytes[..length]);
        }
        longest = length;
    }
    // A tag or damage follows it. Its checksum then comes after the fewest bytes that can be decoded.
    let (mut too_short, mut enough) = (0, longest);
    while enough - too_short > 1 {
        let middle = too_short.midpoint(enough);
        match decoder.decode(&packet(&bytes[..middle], 0)) {
            Ok(_) => enough = middle,
            Err(_) => too_short = middle,
        }
    }
    let (frame, mut checksum) = (bytes.get(..enough + 2)?, Crc16Ansi::new(0));
    checksum.process_buf_bytes(frame);
    (checksum.crc() == 0).then_some(frame)
}

impl Header {
    fn at(bytes: &[u8], offset: usize) -> Option<Self> {
        let [0xff, sync @ (0xf8 | 0xf9), codes @ 0x10..=0xff, _, lead, ref rest @ ..] = bytes[offset..] else {
            return None;
        };
        // The number is coded as in UTF-8.
        let (more, rest) = rest.split_at_checked(lead.leading_ones().saturating_sub(1) as usize)?;
        let number = (more.iter())
            .fold(u64::from(lead) & 0x7f >> lead.leading_ones(), |number, byte| number << 6 | u64::from(byte & 0x3f));
        let (size_bytes, samples) = match codes >> 4 {
            1 => (0, 192),
            code @ 2..=5 => (0, 144 << code),
            6 => (1, Big.number(rest.get(..1)?) + 1),
            7 => (2, Big.number(rest.get(..2)?) + 1),
            code => (0, 1 << code),
        };
        let rate_bytes = match codes & 0xf {
            12 => 1,
            13 | 14 => 2,
            _ => 0,
        };
        let mut checksum = Crc8Ccitt::new(0);
        checksum.process_buf_bytes(bytes[offset..].get(..6 + more.len() + size_bytes + rate_bytes)?);
        (checksum.crc() == 0).then_some(Self { offset, number, says_variable: sync == 0xf9, samples })
    }
}
