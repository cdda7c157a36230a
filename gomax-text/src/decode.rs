//! From the bytes of a file, as people save it, to text with plain line ends.

use alloc::{borrow::Cow, format, string::String};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How files begin that are often given in place of a model, and what to tell their owner.
const IMPOSTORS: &[(&str, &str)] = &[
    ("{\\rtf", "an RTF file, not plain text; save it as plain text (in TextEdit: Format > Make Plain Text)"),
    ("#N canvas", "a Pd patch, not a {noun}; {advice}"),
    ("#N struct", "a Pd patch, not a {noun}; {advice}"),
    ("PK\u{3}\u{4}", "a zip archive or a word processor's document; save the {noun} as plain text"),
    ("%PDF-", "a PDF file; save the {noun} as plain text"),
];

/// As [`decode_text`], with plain line ends. If the file is not the plain text that a `noun` should be, the error
/// tells what it is, with `advice` for a Pd patch.
pub fn decode_document<'a>(bytes: &'a [u8], noun: &str, advice: &str) -> Result<Cow<'a, str>, String> {
    let text = decode_text(bytes);
    if let Some((_, what)) = IMPOSTORS.iter().find(|(start, _)| text.trim_start().starts_with(start)) {
        return Err(format!("this is {}", what.replace("{noun}", noun).replace("{advice}", advice)));
    }
    if text.contains('\0') {
        return Err(format!("this is not a text file in UTF-8, UTF-16 or Windows-1252; save the {noun} as UTF-8"));
    }
    if text.contains(['\r', '\u{2028}', '\u{2029}']) {
        return Ok(text.replace("\r\n", "\n").replace(['\r', '\u{2028}', '\u{2029}'], "\n").into());
    }
    Ok(text)
}

/// Text from UTF-8 or UTF-16, with or without a byte-order mark, or else from Windows-1252.
pub fn decode_text(bytes: &[u8]) -> Cow<'_, str> {
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        return encoding.decode_without_bom_handling(&bytes[mark..]).0;
    }
    // A model begins with a keyword, a comment or a blank, so in UTF-16 one of its first two bytes is 0.
    let encoding = match bytes {
        [0, 1..=255, ..] => UTF_16BE,
        [1..=255, 0, ..] => UTF_16LE,
        _ => match str::from_utf8(bytes) {
            Ok(text) => return text.into(),
            Err(_) if has_utf8_accent(bytes) => return decode_mixed(bytes).into(),
            Err(_) => WINDOWS_1252,
        },
    };
    encoding.decode_without_bom_handling(bytes).0
}

/// In Windows-1252 these bytes are "Ã" before a sign, which no text has unless that is a no-break space.
fn has_utf8_accent(bytes: &[u8]) -> bool {
    bytes.windows(2).any(|pair| matches!(pair, [0xc3, 0x80..=0x9f | 0xa1..=0xbf]))
}

/// UTF-8 into which some Windows-1252 has been pasted.
fn decode_mixed(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0])
        .collect()
}
