//! Names for the kinds of file and sound that are not read.

/// A kind's signature, the offset of that, and its name.
const SIGNATURES: &[(&[u8], usize, &str)] = &[
    (b"ftypqt", 4, "a QuickTime movie"),
    (b"ftyp", 4, "M4A or MP4 (AAC or ALAC)"),
    (b"ADIF", 0, "AAC"),
    (b"wvpk", 0, "WavPack"),
    (b"MAC ", 0, "Monkey's Audio (APE)"),
    (b"TTA1", 0, "True Audio (TTA)"),
    (b"MPCK", 0, "Musepack"),
    (b"MP+", 0, "Musepack"),
    (b"\x30\x26\xb2\x75", 0, "Windows Media (WMA)"),
    (b"\x1a\x45\xdf\xa3", 0, "Matroska or WebM"),
    (b"\x0b\x77", 0, "AC-3"),
    (b"\x7f\xfe\x80\x01", 0, "DTS"),
    (b"#!AMR", 0, "AMR"),
    (b"DSD ", 0, "DSD"),
    (b"FRM8", 0, "DSD"),
    (b"Creative Voice", 0, "Creative Voice (VOC)"),
    (b"NIST_1A", 0, "NIST SPHERE"),
    (b"\x64\xa3", 0, "IRCAM"),
    (b"8SVX", 8, "Amiga 8SVX"),
    (b".SoX", 0, "SoX's own format"),
    (b".RMF", 0, "RealMedia"),
    (b"FLV", 0, "Flash video"),
    (b"AVI ", 8, "an AVI movie"),
    (b"\0\0\x01\xba", 0, "an MPEG movie"),
    (b"MThd", 0, "a MIDI file"),
    (b"RMID", 8, "a MIDI file"),
    (b"sfbk", 8, "a SoundFont"),
    (b"PK\x03\x04", 0, "a ZIP archive"),
    (b"%PDF", 0, "a PDF document"),
    (b"\x89PNG", 0, "a PNG picture"),
    (b"\xff\xd8\xff", 0, "a JPEG picture"),
    (b"\0\x05\x16\x07", 0, "macOS's note on another file (AppleDouble)"),
];

/// The kind of the file that starts with `head`.
pub fn kind_of_file(head: &[u8]) -> Option<&'static str> {
    for &(signature, offset, name) in SIGNATURES {
        if head.get(offset..).is_some_and(|rest| rest.starts_with(signature)) {
            return Some(name);
        }
    }
    let is_text = |byte: &u8| !byte.is_ascii_control() || byte.is_ascii_whitespace();
    match head {
        [0xff, 0xf0 | 0xf1 | 0xf8 | 0xf9, ..] => Some("AAC"),
        [0xff, 0xfa | 0xfb | 0xf2 | 0xf3, 0..0x10, ..] => Some("MPEG audio with a free-format bit rate"),
        [0xff, 0xfe, _, 0, _, 0, ..] => Some("a text file"),
        _ if head.len() > 376 && head.iter().step_by(188).all(|&byte| byte == 0x47) => Some("an MPEG transport stream"),
        _ => head.iter().all(is_text).then_some("a text file"),
    }
}

/// For a file of another kind.
pub fn refusal(kind: Option<&str>) -> String {
    const START: &str = "it is no WAV, AIFF, CAF, AU, FLAC, MP3 or Ogg Vorbis file";
    match kind {
        Some(kind) => format!("{START}, but {kind}"),
        None => format!("{START}, or its start is damaged"),
    }
}

/// For a file of a known `format` whose sound is in another codec.
pub fn codec_refusal(format: &str, codec: &str) -> String {
    format!("it is {codec} in {format}, which cannot be decoded; convert it to plain WAV or to FLAC")
}

/// The codec that AIFF and CAF call by this four-character code.
pub fn apple_codec(code: &[u8]) -> String {
    match code {
        [b'a', b'a', b'c', _] => "AAC".into(),
        b"opus" => "Opus".into(),
        b"flac" => "FLAC".into(),
        b"ac-3" => "AC-3".into(),
        b"samr" => "AMR".into(),
        b"GSM " | b"agsm" => "GSM".into(),
        b"MAC3" | b"MAC6" => "MACE".into(),
        _ => format!("the codec '{}'", code.escape_ascii()),
    }
}

/// The codec that WAV calls by this format tag.
pub fn wav_codec(tag: u64) -> String {
    let name = match tag {
        0x0002 | 0x0011 => "ADPCM of other than 4 bits",
        0x0020 => "Yamaha ADPCM",
        0x0031 => "GSM",
        0x0038 => "NMS ADPCM",
        0x0040 => "G.721 ADPCM",
        0x0045 | 0x0064 => "G.726 ADPCM",
        0x0065 | 0x028f => "G.722 ADPCM",
        0x00ff | 0x1600..=0x1610 | 0x706d => "AAC",
        0x0160..=0x0163 => "Windows Media (WMA)",
        0x2000 => "AC-3",
        0x2001 => "DTS",
        0x566f | 0x674f..=0x6771 => "Vorbis",
        0x704f => "Opus",
        0xf1ac => "FLAC",
        _ => return format!("the codec 0x{tag:04x}"),
    };
    name.into()
}
