//! Sound files as common tools write them, and as they come to be damaged. Each holds the same glide.

mod compressed;
mod headers;

use std::{f64::consts::TAU, fs, process::Command};

use gomax_objects::sound_file::{Sound, read_sound};

const FRAMES: usize = 20_001;
const ID3V1: &[u8] = &{
    let mut tag = [b' '; 128];
    (tag[0], tag[1], tag[2]) = (b'T', b'A', b'G');
    tag
};
const ID3V2: &[u8] = b"ID3\x04\0\0\0\0\0\x0eTIT2\0\0\0\x04\0\0\0abc";

/// No part of it is like another, so sound at a wrong time shows.
fn glide(frame: usize) -> f64 {
    let time = frame as f64 / 44_100.0;
    0.4 * (TAU * (300.0 + 400.0 * time) * time).sin()
}

/// The glide as little-endian integers of so many bytes, the same in each channel.
fn pcm(bytes: usize, channels: usize) -> Vec<u8> {
    let frame = |frame| ((glide(frame) * 2_f64.powi(31)) as i32).to_le_bytes()[4 - bytes..].repeat(channels);
    (0..FRAMES).flat_map(frame).collect()
}

/// The file `out` that a shell command makes from `in.wav`, which has two channels. `$RAW` pipes in one.
fn made_by(command: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.raw"), pcm(2, 1)).unwrap();
    fs::write(folder.path().join("in.wav"), headers::wav(2, 16, &pcm(2, 2))).unwrap();
    let command = command.replace("$RAW", "cat in.raw | sox -D -t s16 -L -r 44100 -c 1 -");
    let output = Command::new("sh").args(["-c", &command]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));
    fs::read(folder.path().join("out")).unwrap()
}

fn read(bytes: &[u8]) -> Result<Sound, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    read_sound(file.path())
}

/// The frames that differ from the glide by more than a lossy codec explains.
fn wrong_frames(sound: &Sound) -> Vec<usize> {
    // ADPCM takes a moment to settle.
    let is_wrong = |&frame: &usize| (f64::from(sound.samples[frame]) - glide(frame)).abs() > 0.06;
    (64..sound.samples.len().min(FRAMES - 64)).filter(is_wrong).collect()
}

/// Asserts that a file gives the whole glide with no warning, and then at most so much padding.
#[track_caller]
fn assert_whole(name: &str, bytes: &[u8], padding: usize) {
    let sound = read(bytes).unwrap_or_else(|cause| panic!("{name}: {cause}"));
    assert_eq!((sound.sample_rate, &sound.warning, wrong_frames(&sound)), (44_100.0, &None, vec![]), "{name}");
    assert!((FRAMES..=FRAMES + padding).contains(&sound.samples.len()), "{name}: {}", sound.samples.len());
}

#[track_caller]
fn assert_warns(name: &str, bytes: &[u8], warning: &str) -> Sound {
    let sound = read(bytes).unwrap_or_else(|cause| panic!("{name}: {cause}"));
    assert!(sound.warning.as_ref().is_some_and(|line| line.contains(warning)), "{name}: {:?}", sound.warning);
    sound
}

#[test]
fn another_kind_of_file_is_named() {
    let mut gsm = headers::wav(1, 16, &[0; 64]);
    gsm[20] = 0x31;
    for (bytes, cause) in [
        (&b""[..], "it is empty"),
        (b"version 1\nof a text, in UTF-8: \xc3\xa9\n", "but a text file"),
        (b"\0\0\0\x1cftypM4A \0\0\x02\0", "but M4A"),
        (&[ID3V2, b"\xff\xf1\x50\x80\x01\x7f\xfc"].concat(), "but AAC"),
        (b"wvpk\0\0\0\0", "but WavPack"),
        (b"MThd\0\0\0\x06", "but a MIDI file"),
        (&pcm(2, 1), "no WAV, AIFF, CAF, AU, FLAC, MP3 or Ogg Vorbis file, or its start is damaged"),
        (&gsm, "GSM in WAV"),
        (&made_by("sox in.wav -r 48000 48.wav && sndfile-convert -opus 48.wav o.opus && mv o.opus out"), "Opus in Ogg"),
        (&headers::wav(1, 16, &[]), "it holds no sound"),
        (&headers::wav(0, 16, &[0; 8]), "0 channels"),
    ] {
        let error = read(bytes).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_file_that_is_cut_short_plays_what_it_has_with_a_warning_or_is_refused() {
    let types = ["wav", "wav -e ima-adpcm", "wav -e ms-adpcm", "aiff", "caf", "au", "w64", "flac", "ogg"];
    let commands = types.map(|kind| format!("sox in.wav -t {kind} out"));
    for command in commands.iter().map(String::as_str).chain(["lame in.wav out", "$RAW -t flac - | cat >out"]) {
        let whole = made_by(command);
        for length in (4..100).step_by(7).chain([whole.len() / 2 + 1, whole.len() - 300, whole.len() - 12]) {
            let Ok(sound) = read(&whole[..length]) else {
                assert!(length < 100 || command.contains("ogg"), "{command}, {length}");
                continue;
            };
            let is_told = sound.warning.as_ref().is_some_and(|line| line.contains("cut short"));
            // What is lost may be only the padding of the last block.
            assert!(is_told || sound.samples.len() == FRAMES, "{command}, {length}: {:?}", sound.warning);
            assert_eq!(wrong_frames(&sound), [], "{command}, {length}");
        }
    }
}
