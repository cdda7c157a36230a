//! The tags that programs put before and after the sound, in any kind of file.

use super::source::Endian::Little;

pub const ID3V1_BYTES: usize = 128;

/// The length of the ID3v2 tag that `bytes` start with. It may be more than they have.
pub fn id3v2_length(bytes: &[u8]) -> Option<usize> {
    const HAS_FOOTER: u8 = 0x10;
    let [b'I', b'D', b'3', 2..=4, _, flags, size @ ..] = bytes.get(..10)? else { return None };
    let size = size.iter().fold(0, |size, &byte| size << 7 | usize::from(byte & 0x7f));
    Some(size + if flags & HAS_FOOTER == 0 { 10 } else { 20 })
}

/// The length of the ID3, APE or Lyrics3 tag that `bytes` start with. It may be more than they have.
pub fn length(bytes: &[u8]) -> Option<usize> {
    const EXTENDED_ID3V1_BYTES: usize = 227;
    if bytes.starts_with(b"TAG+") && bytes.len() >= EXTENDED_ID3V1_BYTES {
        Some(EXTENDED_ID3V1_BYTES)
    } else if bytes.starts_with(b"TAG") {
        Some(ID3V1_BYTES)
    } else if bytes.starts_with(b"APETAGEX") {
        Some((Little.number(bytes.get(12..16)?) as usize).saturating_add(32))
    } else if bytes.starts_with(b"LYRICSBEGIN") {
        // Only an ID3v1 tag can follow it.
        Some(bytes.len())
    } else {
        id3v2_length(bytes)
    }
}

/// Whether bytes that follow the sound are only tags or padding. An APE tag may be marked at its end alone.
pub fn is_trailer(bytes: &[u8]) -> bool {
    let rest = &bytes[bytes.iter().take_while(|&&byte| byte == 0).count()..];
    let has_ape_footer = |from_end| bytes[bytes.len().saturating_sub(from_end)..].starts_with(b"APETAGEX");
    rest.is_empty() || length(rest).is_some() || has_ape_footer(32) || has_ape_footer(32 + ID3V1_BYTES)
}
