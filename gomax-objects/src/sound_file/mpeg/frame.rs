//! The frames of MPEG audio, layers I to III, and what an encoder tells in the first.

use crate::sound_file::{source::Endian::Big, tags};

/// In 8 kbit/s: layers I, II and III of MPEG-1, then layer I and the other two of MPEG-2.
const BIT_RATES: [[usize; 14]; 5] = [
    [4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56],
    [4, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48],
    [4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40],
    [4, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32],
    [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20],
];
/// By so many samples the filter banks of layer III delay the sound.
const DECODER_DELAY: u64 = 529;

/// What all frames of one stream share.
#[derive(Clone, Copy, PartialEq)]
pub struct Format {
    pub layer: usize,
    pub sample_rate: usize,
    pub is_mono: bool,
    /// In a frame.
    pub samples: u64,
}

#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub bytes: &'a [u8],
    pub format: Format,
    pub bytes_a_second: usize,
    /// The bytes before it that are neither frames nor tags.
    pub junk: &'a [u8],
}

/// What a Xing, Info or VBRI frame tells of the frames that follow it. It holds no sound itself.
#[derive(Default)]
pub struct Summary {
    pub frames: Option<u64>,
    /// The samples before and after the sound.
    pub delay: u64,
    pub padding: u64,
    pub checksum: Option<u16>,
}

impl<'a> Frame<'a> {
    /// The frame that `bytes` start with.
    fn parse(bytes: &'a [u8]) -> Option<Self> {
        let [0xff, kind @ 0xe0..=0xff, rates, mode, ..] = *bytes else { return None };
        let halvings = [Some(2), None, Some(1), Some(0)][usize::from(kind >> 3 & 3)]?;
        let layer = 4 - usize::from(kind >> 1 & 3);
        let (row, samples) = match (layer, halvings) {
            (4, _) => return None,
            (1, 0) => (0, 384),
            (_, 0) => (layer - 1, 1152),
            (1, _) => (3, 384),
            (2, _) => (4, 1152),
            _ => (4, 576),
        };
        let bytes_a_second = 1000 * BIT_RATES[row].get(usize::from(rates >> 4).checked_sub(1)?)?;
        let sample_rate = [44_100, 48_000, 32_000].get(usize::from(rates >> 2 & 3))? >> halvings;
        let slot = if layer == 1 { 4 } else { 1 };
        let length = (samples * bytes_a_second / sample_rate / slot + usize::from(rates >> 1 & 1)) * slot;
        let format = Format { layer, sample_rate, is_mono: mode >> 6 == 3, samples: samples as u64 };
        Some(Self { bytes: bytes.get(..length)?, format, bytes_a_second, junk: &[] })
    }

    /// Other bytes can look like one frame, but hardly like three in a row, or like the last of a file.
    fn parse_surely(bytes: &'a [u8]) -> Option<Self> {
        let first = Self::parse(bytes)?;
        let mut rest = &bytes[first.bytes.len()..];
        for _ in 0..2 {
            match Self::parse(rest) {
                Some(next) if next.format == first.format => rest = &rest[next.bytes.len()..],
                _ if rest.is_empty() || rest.starts_with(&bytes[..2]) || tags::length(rest).is_some() => break,
                _ => return None,
            }
        }
        Some(first)
    }

    pub fn summary(&self) -> Option<Summary> {
        let side_info = match (self.format.samples, self.format.is_mono) {
            (1152, false) => 32,
            (576, true) => 9,
            _ => 17,
        };
        if let Some(tag) = self.bytes.get(36..54).filter(|tag| tag.starts_with(b"VBRI")) {
            return Some(Summary { frames: Some(Big.number(&tag[14..])), ..Summary::default() });
        }
        let tag = self.bytes.get(4 + side_info..).filter(|tag| tag.starts_with(b"Xing") || tag.starts_with(b"Info"))?;
        // The flags tell which of these fields follow: frames, bytes, a table for seeking, and quality.
        let flags = *tag.get(7)?;
        let fields: usize =
            [(1, 4), (2, 4), (4, 100), (8, 4)].iter().filter(|it| flags & it.0 != 0).map(|it| it.1).sum();
        let frames = tag.get(8..12).map(|count| Big.number(count)).filter(|&count| flags & 1 != 0 && count > 0);
        let is_lame = |tag: &&[u8]| matches!(&tag[..4], b"LAME" | b"Lavf" | b"Lavc");
        let Some(lame) = tag.get(8 + fields..8 + fields + 34).filter(is_lame) else {
            return Some(Summary { frames, ..Summary::default() });
        };
        let trims = Big.number(&lame[21..24]);
        Some(Summary {
            frames,
            delay: (trims >> 12) + DECODER_DELAY,
            padding: (trims & 0xfff).saturating_sub(DECODER_DELAY),
            checksum: Some(Big.number(&lame[32..]) as u16).filter(|&checksum| checksum != 0),
        })
    }
}

/// All whole frames, and the bytes after the last.
pub fn split(bytes: &[u8]) -> (Vec<Frame<'_>>, &[u8]) {
    let (mut frames, mut junk_start, mut offset) = (Vec::<Frame<'_>>::new(), 0, 0);
    while let Some(rest) = bytes.get(offset..).filter(|rest| !rest.is_empty()) {
        let is_in_step = offset == junk_start;
        let goes_on = |frame: &Frame<'_>| is_in_step && frames.last().is_some_and(|last| last.format == frame.format);
        if let Some(frame) = Frame::parse(rest).filter(goes_on).or_else(|| Frame::parse_surely(rest)) {
            frames.push(Frame { junk: &bytes[junk_start..offset], ..frame });
            offset += frame.bytes.len();
            junk_start = offset;
        } else if let Some(length) = tags::length(rest).filter(|_| is_in_step) {
            offset += length.min(rest.len());
            junk_start = offset;
        } else {
            offset += 1;
        }
    }
    (frames, &bytes[junk_start..])
}
