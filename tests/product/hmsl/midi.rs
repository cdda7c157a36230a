//! MIDI files, written and read on the other side by midicsv.

use std::{fs, process::Command};

use super::rig;
use crate::support::{Pd, Rig};

/// Each note's start or end in an exported file, as "MS CHANNEL PITCH VELOCITY".
fn exported(messages: &str) -> (Vec<String>, String) {
    let rig = rig();
    let script: Vec<_> =
        messages.split(';').chain(["export take.mid"]).map(|line| format!("> {}", line.trim())).collect();
    assert!(!rig.play(Pd::with_library(), &script).iter().any(|line| line.starts_with('!')));
    let output = Command::new("midicsv").arg(rig.folder.path("take.mid")).output().expect("midicsv is installed");
    assert!(output.status.success() && output.stderr.is_empty());
    let (csv, mut notes) = (String::from_utf8(output.stdout).unwrap(), Vec::new());
    let (mut division, mut tempo, mut last, mut ms) = (1.0, 500_000.0, 0.0, 0.0);
    for record in csv.lines() {
        let fields: Vec<_> = record.split(", ").collect();
        let number = |place: usize| fields[place].parse::<f64>().unwrap();
        ms += (number(1) - std::mem::replace(&mut last, number(1))) * tempo / division / 1000.0;
        match fields[2] {
            "Header" => division = number(5),
            "Tempo" => tempo = number(3),
            "Note_on_c" | "Note_off_c" => {
                notes.push(format!("{ms:.0} {} {} {}", number(3) + 1.0, fields[4], fields[5]))
            }
            _ => {}
        }
    }
    (notes, csv)
}

#[test]
fn an_export_keeps_the_times_through_changes_of_rate() {
    let (notes, _) = exported(
        "clock manual; rate 60; instrument i 10; i play 50 50 40; advance 30; capture; advance 6; i play 60.5 200 12;
         advance 30; rate 1000; i channel 18; i play 300 0.2 7; advance 250; tempo 30 2; i play 64 64 9; advance 2",
    );
    assert_eq!(notes, ["100 10 61 127", "300 10 61 0", "600 2 127 1", "607 2 127 0", "850 2 64 64", "2850 2 64 0"]);
}

#[test]
fn an_export_has_the_beats_of_the_tempo() {
    let (_, csv) = exported("clock manual; capture; tempo 100 12; instrument i; advance 12; i play 60 90 4; advance 4");
    let division: u32 = csv.lines().next().unwrap().rsplit(' ').next().unwrap().parse().unwrap();
    let expected =
        [format!("1, {division}, Note_on_c"), format!("1, {}, Note_off_c", division * 4 / 3), "Tempo, 600000".into()];
    assert!(division.is_multiple_of(12) && expected.iter().all(|record| csv.contains(record)), "{csv}");
}

/// A rig with `song.mid`, which csvmidi writes with running status from tracks of "TIME, EVENT; ...".
fn with_song(header: &str, tracks: &[&str]) -> Rig {
    let (rig, mut csv) = (rig(), format!("0, 0, Header, {header}\n"));
    for (track, number) in tracks.iter().zip(1..) {
        csv.extend(
            ["0, Start_track"].into_iter().chain(track.split(';')).map(|event| format!("{number}, {}\n", event.trim())),
        );
    }
    let text = rig.folder.write("song.csv", csv + "0, 0, End_of_file\n");
    assert!(Command::new("csvmidi").arg(text).arg(rig.folder.path("song.mid")).status().unwrap().success());
    rig
}

const MELODY: &str = "96, Note_on_c, 0, 60, 100; 144, Note_on_c, 0, 60, 0; 192, Note_on_c, 0, 62, 90;
                      192, Control_c, 0, 64, 127; 288, Note_off_c, 0, 62, 64; 384, End_track";

fn columns(rig: &Rig, expected: [&str; 5]) {
    let asked = expected.iter().enumerate().map(|(place, values)| format!("> s values {place}\n= values s {values}\n"));
    rig.check(&format!("> shape s 5\n> s add 9 9 9 9 9\n> s import song\n{}", asked.collect::<String>()));
}

#[test]
fn format_0_is_imported_with_running_status_and_notes_ended_by_velocity_0() {
    let rig = with_song("0, 1, 96", &[MELODY]);
    let running = [0x90, 60, 100, 48, 60, 0];
    assert!(fs::read(rig.folder.path("song.mid")).unwrap().windows(6).any(|bytes| bytes == running));
    columns(&rig, ["500 1000", "60 62", "100 90", "250 500", "1 1"]);
}

#[test]
fn format_1_is_merged_and_its_tempi_become_ticks() {
    let tempi = "0, Tempo, 1000000; 240, Tempo, 250000; 240, End_track";
    let bass = "96, Note_on_c, 3, 40, 70; 192, Note_on_c, 3, 40, 60; 192, Note_off_c, 3, 40, 0; 288, End_track";
    let rig = with_song("1, 3, 96", &[tempi, MELODY, bass]);
    columns(&rig, ["0 1000 0 875", "60 40 62 40", "100 70 90 60", "500 1000 625 875", "1 4 1 4"]);
    rig.check("> rate 8\n> shape s 1\n> s import song.mid\n> s values 0\n= values s 0 8 0 7");
}

#[test]
fn running_status_outlasts_other_events_and_no_track_is_lost_to_a_wrong_count() {
    for (count, between) in [(1, &[0xff, 1, 1, b'A'][..]), (0, &[0xf0, 1, 0xf7]), (1, &[0xff, 0x51, 3, 7, 0xa1, 0x20])]
    {
        let track = [&[0, 0x90, 60, 80, 96, 60, 0, 0], between, &[0, 62, 70, 96, 62, 0, 0, 0xff, 0x2f, 0]].concat();
        let head = [b"MThd\0\0\0\x06\0\x01\0", &[count, 0, 96][..], b"MTrk\0\0\0", &[track.len() as u8]].concat();
        let rig = rig();
        rig.folder.write("song.mid", [head, track].concat());
        columns(&rig, ["500 500", "60 62", "80 70", "500 500", "1 1"]);
    }
}

#[test]
fn a_time_division_in_frames_is_understood() {
    // 25 frames a second, of 40 pulses.
    columns(&with_song("0, 1, 59176", &[MELODY]), ["96 192", "60 62", "100 90", "48 96", "1 1"]);
}

#[test]
fn a_damaged_file_is_named_with_its_cause_and_changes_nothing() {
    let rig = with_song("1, 1, 96", &[MELODY]);
    let whole = fs::read(rig.folder.path("song.mid")).unwrap();
    let with = |place: usize, bytes: &[u8]| [&whole[..place], bytes, &whole[place + bytes.len()..]].concat();
    let mut transcript = String::from("> shape s 1\n> s add 7\n");
    let damages = [
        (Vec::new(), "not a MIDI file"),
        (b"RIFF\0\0\0\0WAVEfmt ".into(), "not a MIDI file"),
        (whole[..10].into(), "header is damaged"),
        (with(12, &[0x80]), "header is damaged"),
        (with(12, &[0, 0]), "time division of 0"),
        (with(9, &[2]), "format 2"),
        (whole[..14].into(), "ends after 0 of its 1 tracks"),
        (whole[..whole.len() - 5].into(), "track 1 is cut short"),
        (with(23, &[0x10]), "event 1 of track 1 is damaged"),
    ];
    for (number, (bytes, cause)) in damages.into_iter().enumerate() {
        rig.folder.write(&format!("{number}.mid"), bytes);
        transcript += &format!("> s import {number}.mid\n! ...{number}.mid...{cause}...\n= error file\n");
    }
    rig.folder.write("padded.mid", [&whole[..], &[0x1a; 3]].concat());
    rig.check(&(transcript + "> s values 0\n= values s 7\n> s import padded.mid\n> s values 0\n= values s 500 1000"));
}

#[test]
fn a_flawed_file_gives_its_notes_and_one_line() {
    let rig = with_song("1, 1, 96", &[MELODY]);
    let mut bytes = fs::read(rig.folder.path("song.mid")).unwrap();
    bytes[11] = 3;
    rig.folder.write("song.mid", bytes);
    rig.check(
        "> shape s 1\n> s import song.mid\n! ...song.mid are imported, but it ends after 1 of its 3 tracks\n\
         > s values 0\n= values s 500 1000",
    );
}
