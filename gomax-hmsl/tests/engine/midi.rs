//! MIDI files with flaws that leave their notes readable.

use crate::rig::*;

/// Notes 60 and 62, a beat each, which is 500 ms.
const NOTES: &[u8] = &[0, 0x90, 60, 64, 96, 0x80, 60, 0, 0, 0x90, 62, 64, 96, 0x80, 62, 0];
const TEMPO: &[u8] = &[0, 0xff, 0x51, 3, 0x07, 0xa1, 0x20];
const END: &[u8] = &[0, 0xff, 0x2f, 0];

fn header(tracks: u8) -> Vec<u8> {
    [b"MThd\0\0\0\x06\0\x01\0", &[tracks, 0, 96][..]].concat()
}

/// A track that says it has `more` bytes than it has.
fn track(events: &[&[u8]], more: i32) -> Vec<u8> {
    let events = events.concat();
    [b"MTrk", &(events.len() as i32 + more).to_be_bytes()[..], &events].concat()
}

/// Asserts that the notes are imported, and returns what is said.
#[track_caller]
fn import(bytes: Vec<u8>) -> Vec<String> {
    let mut rig = Rig::new("rate 1000; shape s 2");
    rig.memory.files.insert("song.mid".into(), bytes);
    let lines = rig.send("s import song.mid");
    rig.check("s values 0; s values 1", "= values s 500 500, = values s 60 62");
    lines
}

#[track_caller]
fn assert_warns(bytes: Vec<u8>, flaw: &str) {
    let lines = import(bytes);
    assert!(
        lines.len() == 1 && lines[0].starts_with("! the notes of song.mid") && lines[0].contains(flaw),
        "{lines:?}"
    );
}

#[test]
fn an_odd_value_spoils_only_its_own_event() {
    for (event, flaw) in [
        (&[0, 0xb0, 10, 128][..], "event 1 of track 1 has a value over 127"),
        (&[0, 0xb0, 7, 255, 0, 0xc0, 200, 0, 0xe0, 128, 128], "the first of 3 flaws"),
        (&[0, 0x90, 200, 64], "over 127"),
        (&[0, 0xff, 0x20, 1, 16], "odd value"),
        (&[0, 0xff, 0x21, 1, 200], "odd value"),
        (&[0, 0xff, 0x54, 5, 31, 99, 99, 99, 200], "odd value"),
        (&[0, 0xff, 0x59, 0], "odd value"),
        (&[0, 0xff, 0x51, 1, 7], "odd value"),
        (&[0, 0xf8, 0, 0xf2, 0, 0], "system message"),
    ] {
        assert_warns([header(1), track(&[event, NOTES, END], 0)].concat(), flaw);
    }
    let loud = [&[0, 0x90, 60, 200], &NOTES[4..]].concat();
    assert_warns([header(1), track(&[&loud, END], 0)].concat(), "over 127");
}

#[test]
fn wrong_lengths_and_counts_lose_no_track() {
    // 28 takes in the whole next track.
    for more in [-11, -4, -3, -1, 1, 3, 8, 28, 1000] {
        assert_warns([header(2), track(&[TEMPO, END], more), track(&[NOTES, END], 0)].concat(), "track 1 has 11 bytes");
        assert_warns([header(2), track(&[TEMPO, END], 0), track(&[NOTES, END], more)].concat(), "track 2 has 20 bytes");
    }
    assert_warns([header(2), track(&[NOTES, END], 0)].concat(), "ends after 1 of its 2 tracks");
    assert_warns([header(1), track(&[NOTES], 4)].concat(), "has 16 bytes and says 20");
    assert_warns([header(2), track(&[END], 0), vec![0], track(&[NOTES, END], 0)].concat(), "stray bytes");
}

#[test]
fn what_does_no_harm_gets_no_warning() {
    let plain = [header(1), track(&[NOTES, END], 0)].concat();
    for bytes in [
        [&b"RIFF\0\0\0\0RMIDdata\0\0\0\0"[..], &plain].concat(),
        [header(1), b"XFIH\0\0\0\x04MTrk".into(), track(&[b"\0\xff\x01\x04MTrk", NOTES, END], 0)].concat(),
        [header(1), track(&[NOTES], 0), vec![0x1a; 9]].concat(),
        [header(1), track(&[NOTES, END, &[0; 3]], 0)].concat(),
    ] {
        assert_eq!(import(bytes), [""; 0]);
    }
}

#[test]
fn no_change_of_a_byte_panics() {
    let whole = [header(2), track(&[TEMPO, END], 0), track(&[NOTES, END], 0)].concat();
    let mut rig = Rig::new("shape s 2");
    for index in 0..whole.len() {
        for byte in [0, 1, 0x7f, 0x80, 0xff] {
            let changed = [&whole[..index], &[byte], &whole[index + 1..]].concat();
            for bytes in [changed, whole[..index].into()] {
                rig.memory.files.insert("song.mid".into(), bytes);
                rig.send("s import song.mid");
            }
        }
    }
}
