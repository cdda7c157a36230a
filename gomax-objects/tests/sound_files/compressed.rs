//! FLAC, MP3 and Ogg.

use super::*;

/// An APE tag with no items, which is its header and its footer.
fn ape_tag() -> Vec<u8> {
    [&b"APETAGEX\xd0\x07\0\0\x20\0\0\0"[..], &[0; 16]].concat().repeat(2)
}

fn overwritten(bytes: &[u8], start: usize, count: usize) -> Vec<u8> {
    [&bytes[..start], &vec![0x5a; count], &bytes[start + count..]].concat()
}

/// Asserts that the glide is there at its time, but for so many frames in one place.
#[track_caller]
fn assert_keeps_time(sound: &Sound, most_lost: usize) {
    let wrong = wrong_frames(sound);
    assert_eq!(sound.samples.len(), FRAMES);
    assert!(!wrong.is_empty() && wrong[wrong.len() - 1] - wrong[0] < most_lost, "{:?}", [wrong.first(), wrong.last()]);
}

#[test]
fn each_is_whole_and_on_time_whatever_tags_surround_it() {
    for command in [
        "flac in.wav -o out",
        "flac --lax -b 32768 in.wav -o out",
        "$RAW -t flac -b 24 - | cat >out",
        "flac --ogg in.wav -o out",
        "sox in.wav -t ogg -C 6 out",
        "lame in.wav out",
        "lame -V2 -p -m m in.wav out",
    ] {
        let bytes = made_by(command);
        for (before, after) in [(&[][..], &[][..]), (&[], ID3V1), (ID3V2, &ape_tag()), (&[], ID3V2), (&[], &[0; 99])] {
            assert_whole(command, &[before, &bytes, after].concat(), 0);
        }
    }
}

#[test]
fn vorbis_of_many_channels_gives_the_mean_that_sox_finds() {
    for channels in [3, 6, 9] {
        let encode = format!("sox -R -n -r 44100 -c {channels} o.ogg synth 0.2 sine 300 sine 410 pinknoise vol 0.4");
        let mix = format!("{encode} && sox -D o.ogg -t wav -b 24 out remix -");
        let [found, expected] =
            [format!("{encode} && mv o.ogg out"), mix].map(|it| read(&made_by(&it)).unwrap().samples);
        assert_eq!(found.len(), expected.len());
        assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-3), "{channels}");
    }
}

#[test]
fn an_mp3_with_no_summary_keeps_its_encoders_delay() {
    let mut sound = read(&made_by("lame -t -V2 in.wav out")).unwrap();
    sound.samples.drain(..576 + 529);
    assert!(sound.warning.is_none() && sound.samples.len() >= FRAMES && wrong_frames(&sound).is_empty());
}

#[test]
fn files_that_are_joined_play_one_after_the_other() {
    for (stereo, mono, slower) in [
        ("lame in.wav out", "lame -m m in.wav out", "lame --resample 32 in.wav out"),
        ("sox in.wav -t ogg -C 6 out", "$RAW -t ogg -C 6 out", "sox in.wav -r 32000 -t ogg out"),
    ] {
        let mut sound = assert_warns(stereo, &[stereo, mono, slower].map(made_by).concat(), "rate changes at 0.907 s");
        assert_eq!((sound.samples.len(), wrong_frames(&sound)), (2 * FRAMES, vec![]));
        sound.samples.drain(..FRAMES);
        assert_eq!(wrong_frames(&sound), []);
    }
}

fn crc(bytes: &[u8], width: u32, polynomial: u32) -> u32 {
    let mut sum = 0;
    for bit in bytes.iter().flat_map(|&byte| (0..8).rev().map(move |index| u32::from(byte) >> index & 1)) {
        sum = (sum << 1 ^ if sum >> (width - 1) == bit { 0 } else { polynomial }) & ((1 << width) - 1);
    }
    sum
}

/// Verbatim frames of several sizes, numbered by their samples.
fn variable_flac(says_so: bool) -> Vec<u8> {
    let layout = (44_100 << 44 | 15 << 36 | FRAMES as u64).to_be_bytes();
    let mut file = [&b"fLaC\x80\0\0\x22\x01\0\x10\0\0\0\0\0\0\0"[..], &layout, &[0; 16]].concat();
    let (samples, mut start) = (pcm(2, 1), 0);
    for size in [300, 4096, 1000].into_iter().cycle() {
        let size = size.min(FRAMES - start);
        if size == 0 {
            break;
        }
        let number = char::from_u32(start as u32).unwrap().to_string();
        let sync = [0xff, 0xf8 | u8::from(says_so), 0x79, 0x08];
        let mut frame = [&sync[..], number.as_bytes(), &(size as u16 - 1).to_be_bytes()].concat();
        frame.extend([crc(&frame, 8, 0x07) as u8, 0x02]);
        frame.extend(samples[2 * start..][..2 * size].chunks(2).flat_map(|sample| [sample[1], sample[0]]));
        frame.extend((crc(&frame, 16, 0x8005) as u16).to_be_bytes());
        file.extend(frame);
        start += size;
    }
    file
}

#[test]
fn flac_has_blocks_of_several_sizes_in_the_old_way_and_the_new() {
    for says_so in [false, true] {
        let bytes = variable_flac(says_so);
        assert_whole("variable", &bytes, 0);
        assert_keeps_time(&assert_warns("variable", &overwritten(&bytes, 2000, 9), "damaged at 0.007 s"), 4096);
    }
}

#[test]
fn what_follows_damage_keeps_its_time() {
    for (command, count, most_lost) in [
        ("flac -b 1024 --no-padding in.wav -o out", 1, 1024),
        ("flac -b 1024 --no-padding in.wav -o out", 900, 3 * 1024),
        ("lame in.wav out", 900, 7 * 1152),
        ("lame -V0 in.wav out", 400, 9 * 1152),
    ] {
        let bytes = made_by(command);
        let middle = bytes.len() / 2;
        for damaged in [overwritten(&bytes, middle, count), [&bytes[..middle], &bytes[middle + count..]].concat()] {
            assert_keeps_time(&assert_warns(command, &damaged, "damaged at"), most_lost);
        }
    }
    let mp3 = made_by("lame -b 320 in.wav out");
    assert_warns("within a frame", &overwritten(&mp3, 5 * 1045 + 500, 1), "checksum");
}

#[test]
fn ogg_keeps_its_time_after_a_lost_page() {
    let whole = made_by("sox in.wav -t ogg -C 10 out repeat 15");
    let sound = assert_warns("ogg", &overwritten(&whole, whole.len() / 2, 1), "damaged at");
    assert_eq!(sound.samples.len(), 16 * FRAMES);
    let is_right = |(frame, &sample): (usize, &f32)| (f64::from(sample) - glide(frame % FRAMES)).abs() < 0.1;
    assert!(sound.samples.iter().enumerate().all(|frame| *frame.1 == 0.0 || is_right(frame)));
    assert!(sound.samples.iter().enumerate().skip(12 * FRAMES).all(is_right));
}
