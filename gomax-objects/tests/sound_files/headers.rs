//! WAV, AIFF, CAF and AU.

use super::*;

fn chunk(id: &[u8], content: &[u8]) -> Vec<u8> {
    [id, &(content.len() as u32).to_le_bytes(), content, &[0][..content.len() % 2]].concat()
}

fn format(channels: u16, bits: u16) -> Vec<u8> {
    let block = channels * bits.div_ceil(8);
    let rates = [44_100, 44_100 * u32::from(block)].map(u32::to_le_bytes).concat();
    [&[1, 0][..], &channels.to_le_bytes(), &rates, &block.to_le_bytes(), &bits.to_le_bytes()].concat()
}

fn riff(chunks: &[&[u8]]) -> Vec<u8> {
    chunk(b"RIFF", &[b"WAVE", &chunks.concat()[..]].concat())
}

pub fn wav(channels: u16, bits: u16, data: &[u8]) -> Vec<u8> {
    riff(&[&chunk(b"fmt ", &format(channels, bits)), &chunk(b"data", data)])
}

/// A plain WAV file whose header gives other sizes for the whole and for the data.
fn with_sizes(whole: u32, data: u32) -> Vec<u8> {
    let mut bytes = wav(1, 16, &pcm(2, 1));
    bytes[4..8].copy_from_slice(&whole.to_le_bytes());
    bytes[40..44].copy_from_slice(&data.to_le_bytes());
    bytes
}

fn aifc(code: &[u8], bits: u8, data: &[u8]) -> Vec<u8> {
    let size = |size: usize| (size as u32).to_be_bytes();
    let common = [&[0, 1][..], &size(FRAMES), &[0, bits], b"\x40\x0e\xac\x44\0\0\0\0\0\0", code, &[0, 0]].concat();
    // The sound starts after an offset of two bytes.
    let sound = [&size(2)[..], &size(512), &[0x55; 2], data].concat();
    let form =
        [b"AIFCSSND", &size(sound.len())[..], &sound, &[0][..sound.len() % 2], b"COMM", &size(common.len()), &common]
            .concat();
    [b"FORM", &size(form.len())[..], &form].concat()
}

#[test]
fn what_sox_and_libsndfile_write_plays_even_from_a_pipe() {
    for kind in ["wav", "wav -B", "aifc", "caf", "au", "w64"] {
        for encoding in ["-b 8", "-b 24", "-e float -b 32", "-e float -b 64", "-e u-law"] {
            // SoX leaves the doubles that it gives to libsndfile unscaled.
            if encoding.ends_with("64") && matches!(kind, "caf" | "w64") {
                continue;
            }
            for command in ["sox -D in.wav -t FORMAT out", "$RAW -t FORMAT - | cat >out"] {
                let command = command.replace("FORMAT", &format!("{kind} {encoding}"));
                assert_whole(&command, &made_by(&command), 1);
            }
        }
    }
    for encoding in ["ima-adpcm", "ms-adpcm", "a-law"] {
        assert_whole(encoding, &made_by(&format!("sox in.wav -t wav -e {encoding} out")), 0);
        assert_whole(encoding, &made_by(&format!("$RAW -t wav -e {encoding} - | cat >out")), 2048);
    }
    for (options, ending, padding) in [
        ("-pcm24", "rf64", 0),
        ("-pcm24 -endian=little", "aif", 0),
        ("-pcm32 -endian=little", "aif", 0),
        ("-ima-adpcm", "aif", 63),
        ("-alac16", "caf", 0),
    ] {
        let command = format!("sndfile-convert {options} in.wav o.{ending} && mv o.{ending} out");
        assert_whole(&command, &made_by(&command), padding);
    }
}

#[test]
fn any_count_of_channels_gives_their_mean() {
    for kind in ["wav", "aiff", "caf"] {
        // 33 of 44 channels have the glide, louder by as much.
        let command = format!("sox -D in.wav -t {kind} out remix {}{}", "1v1.3333 ".repeat(33), "0 ".repeat(11));
        assert_whole(kind, &made_by(&command), 0);
    }
    assert_whole("plain", &wav(27, 16, &pcm(2, 27)), 0);
}

#[test]
fn odd_headers_are_understood() {
    let (fmt, data) = (chunk(b"fmt ", &format(1, 16)), chunk(b"data", &pcm(2, 1)));
    let (odd, list) = (chunk(b"note", b"odd"), chunk(b"LIST", b"INFOINAM\x02\0\0\0a\0"));
    let in_four_bytes = |data: &[u8]| {
        let mut bytes = wav(1, 32, data);
        bytes[34] = 24;
        bytes
    };
    let aligned = |before: &[u8], after: &[u8]| {
        pcm(3, 1).chunks(3).flat_map(|it| [before, it, after].concat()).collect::<Vec<_>>()
    };
    let floats: Vec<_> = (0..FRAMES).flat_map(|frame| (glide(frame) as f32).to_be_bytes()).collect();
    let big_endian: Vec<_> = pcm(3, 1).chunks(3).flat_map(|bytes| bytes.iter().rev().copied()).collect();
    let sizes = chunk(b"ds64", &[0, 2 * FRAMES as u64, FRAMES as u64].map(u64::to_le_bytes).concat());
    let unpadded = wav(1, 24, &pcm(3, 1));
    for (name, bytes) in [
        ("12 bits", wav(1, 12, &pcm(2, 1))),
        ("20 bits", wav(2, 20, &pcm(3, 2))),
        ("24 high bits of 32", in_four_bytes(&aligned(&[0], &[]))),
        ("24 low bits of 32", in_four_bytes(&aligned(&[], &[0]))),
        ("a long fmt", riff(&[&chunk(b"fmt ", &[&format(1, 16)[..], &[2, 0, 0, 0]].concat()), &data])),
        ("fmt last", riff(&[&data, &list, &fmt])),
        ("an odd chunk", riff(&[&odd, &fmt, &odd, &data, &odd])),
        ("no padding", riff(&[&odd[..11], &fmt, &odd[..11], &data])),
        ("no last padding", unpadded[..unpadded.len() - 1].into()),
        ("BW64", [b"BW64\xff\xff\xff\xffWAVE", &sizes[..], &fmt, b"data\xff\xff\xff\xff", &pcm(2, 1), &odd].concat()),
        ("tags", [ID3V2, &riff(&[&fmt, &data]), ID3V2, ID3V1].concat()),
        ("a wrong size of the whole", with_sizes(1000, 2 * FRAMES as u32)),
        ("no sizes", with_sizes(36, 0)),
        ("streamed", with_sizes(0x7fff_ffff, 0x7fff_ffff)),
        ("streamed, with tags", [&with_sizes(u32::MAX, u32::MAX), &list, ID3V1].concat()),
        ("sowt", aifc(b"sowt", 24, &pcm(3, 1))),
        ("in24", aifc(b"in24", 16, &big_endian)),
        ("floats from Pd 0.55", aifc(b"NONE\x0enot compressed\0 point", 32, &floats)),
        ("20 bits in AIFF", aifc(b"NONE", 20, &big_endian)),
    ] {
        assert_whole(name, &bytes, 0);
    }
}

#[test]
fn a_length_that_is_too_short_is_told_of() {
    let sound = assert_warns("data", &with_sizes(36 + 2 * FRAMES as u32, 882), "too short a length");
    assert_eq!((sound.samples.len(), wrong_frames(&sound)), (FRAMES, vec![]));
    assert_eq!(assert_warns("both", &with_sizes(36 + 882, 882), "ends it after 0.010 s").samples.len(), 441);
}

#[test]
fn samples_that_are_no_numbers_are_silent_and_told_of() {
    let mut bytes = wav(1, 32, &[0.5, f32::NAN, 1e30, -2.0].map(f32::to_le_bytes).concat());
    bytes[20] = 3;
    assert_eq!(assert_warns("floats", &bytes, "no numbers").samples, [0.5, 0.0, 0.0, -2.0]);
}

#[test]
fn a_sound_over_the_limit_is_refused_by_its_header() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, with_sizes(0, (1 << 29) + 2)).unwrap();
    file.as_file().set_len(44 + (1 << 29) + 2).unwrap();
    assert_eq!(read_sound(file.path()).unwrap_err(), "it is over the limit of 268435456 samples");
    let mut flac = made_by("flac in.wav -o out");
    flac[22] = 0x11;
    assert!(read(&flac).unwrap_err().contains("over the limit"));
}
