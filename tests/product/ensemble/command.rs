//! `gomax ensemble`, and Clapping Music as it renders.

use std::{fs, path::Path, process::Command};

use super::*;
use crate::support::{Folder, source};

/// The exit code, standard output and standard error.
fn gomax(folder: &Folder, arguments: &str) -> (i32, String, String) {
    let command = Command::new(crate::support::library().join("../../bin/gomax"))
        .arg("ensemble")
        .args(arguments.split(' '))
        .current_dir(folder.path(""))
        .output();
    let output = command.unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn channels(path: &Path) -> Vec<Vec<f32>> {
    let file = hound::WavReader::open(path).unwrap();
    let count = usize::from(file.spec().channels);
    let samples: Vec<f32> = file.into_samples().map(Result::unwrap).collect();
    (0..count).map(|channel| samples.iter().skip(channel).step_by(count).copied().collect()).collect()
}

fn with_agents(agents: &str) -> String {
    LAB.replace("</ENSEMBLE>", &format!("{agents}</ENSEMBLE>"))
}

#[test]
fn it_renders_sound_and_paths_with_progress() {
    let mut studio = lab(2);
    studio.array("tone", &sampled(1.0, |time| sine(300.0, time)));
    let agents = "<MUSICAL_AGENT CLASS='Voice' NAME='a &lt;b&gt; &amp; c'><ARG NAME='POSITION' VALUE='(4)'/></MUSICAL_AGENT>
        <MUSICAL_AGENT CLASS='Listener'><ARG NAME='mapping' VALUE='Ear-system:playback_3'/><ARG_COMP COMP='Legs' NAME='VEL' VALUE='(-10)'/></MUSICAL_AGENT>";
    studio.folder.write("w.xml", with_agents(agents));
    let (code, out, progress) = gomax(&studio.folder, "w.xml --seconds 0.5 --out w.wav --svg w.svg --input tone.wav");
    assert_eq!((code, out.as_str()), (0, "agents: 2, channels: 3, seconds: 0.5, peak: 0.121\n"));
    assert!(progress.ends_with("rendering: 100%\n") && progress.lines().count() == 4, "{progress}");

    let sound = channels(&studio.folder.path("w.wav"));
    assert!(sound[0].len() == 22_050 && sound[..2].concat().iter().all(|&sample| sample == 0.0));
    let heard: Vec<_> = sound[2].iter().map(|&sample| sample.into()).collect();
    assert_is(&heard, 0.02, 1e-5, |time| sine(300.0, time - (4.0 + 10.0 * time) / SPEED) / (4.0 + 10.0 * time));
    let drawing = fs::read_to_string(studio.folder.path("w.svg")).unwrap();
    // The listener has gone from the origin to the bottom margin.
    assert!(
        drawing.contains(">a &lt;b&gt; &amp; c</text>") && drawing.contains(" 320,580\" fill=\"none\""),
        "{drawing}"
    );
}

#[test]
fn ambisonic_channels_are_not_marked_as_loudspeakers() {
    let folder = Folder::new();
    let ear = "<MUSICAL_AGENT CLASS='Listener'><ARG_COMP COMP='Ear' NAME='AMBISONICS' VALUE='1'/></MUSICAL_AGENT>";
    folder.write("w.xml", with_agents(ear));
    for (options, channels, mask) in [("--bits 32", 4, 0), ("--bits 16", 4, 0), ("--channels 2", 2, 3)] {
        assert_eq!(gomax(&folder, &format!("w.xml --seconds 0.01 --out w.wav {options}")).0, 0);
        let bytes = fs::read(folder.path("w.wav")).unwrap();
        assert_eq!((&bytes[20..24], &bytes[40..44]), (&[0xfe, 0xff, channels, 0][..], &[mask, 0, 0, 0][..]));
        assert_eq!(hound::WavReader::new(&bytes[..]).unwrap().duration(), 441);
    }
}

#[test]
fn it_tells_what_is_wrong_or_lacking_and_spoils_no_file() {
    let folder = Folder::new();
    folder.write("broken.xml", LAB.replace("<WORLD/>", "<WORLD"));
    fs::copy(source("gomax-ensemble/tests/worlds/older.xml"), folder.path("older.xml")).unwrap();
    folder.write("kept.wav", "kept");
    let player =
        "<MUSICAL_AGENT CLASS='PlayerAgent'><ARG NAME='filename' VALUE='kept.wav'/></MUSICAL_AGENT></ENSEMBLE>";
    folder.write("player.xml", LAB.replace("</ENSEMBLE>", player));
    for (arguments, code, cause) in [
        ("broken.xml --out kept.wav", 1, "broken.xml: line 4: "),
        ("absent.xml", 1, "cannot read absent.xml"),
        ("older.xml --out older.xml", 1, "it is read too"),
        ("player.xml --out kept.wav", 1, "it is read too"),
        ("older.xml --out kept.wav --svg kept.wav", 1, "cannot hold both"),
        ("older.xml --out kept.wav --seconds 100000", 1, "4 GiB"),
        ("older.xml --seconds nan", 2, "a number from 0"),
        ("older.xml", 0, "warning: the sound 'media/hum.wav' is silent"),
    ] {
        let (found, _, console) = gomax(&folder, arguments);
        assert!(found == code && console.contains(cause), "{arguments}: {console}");
    }
    assert_eq!(fs::read_to_string(folder.path("kept.wav")).unwrap(), "kept");
    let summary: serde_json::Value = serde_json::from_str(&gomax(&folder, "older.xml --json").1).unwrap();
    assert_eq!((summary["agents"].as_u64(), summary["warnings"].as_array().unwrap().len()), (Some(3), 5));
}

#[test]
fn reichs_piece_enters_on_the_third_bar_shifts_every_eighth_and_is_in_unison_after_96() {
    const PATTERN: &[u8] = b"111011010110";
    const STEP: f64 = 60.0 / 347.0;
    // A listener far above is as near to all of the orbit, and knows the players apart by their pitches.
    const PITCHES: [f64; 2] = [1000.0, 3000.0];
    let mut studio = lab(2);
    for (name, hertz) in ["leader", "follower"].into_iter().zip(PITCHES) {
        studio.array(name, &sampled(0.06, |time| sine(hertz, time) * (-time / 0.008).exp()));
    }
    let agent = |class: &str, name: &str, values: &[(&str, &str)]| {
        let arguments: String =
            values.iter().map(|(name, value)| format!("<ARG NAME='{name}' VALUE='{value}'/>")).collect();
        format!("<MUSICAL_AGENT CLASS='{class}' NAME='{name}'>{arguments}</MUSICAL_AGENT>")
    };
    let leader = agent(
        "Clapper",
        "L",
        &[("role", "master"), ("wavetable", "leader.wav"), ("pattern", "111011010110"), ("bpm", "347")],
    );
    let follower =
        agent("Clapper", "F", &[("POSITION", "(1)"), ("wavetable", "follower.wav"), ("phase", "1"), ("slide", "8")]);
    studio.folder.write(
        "reich.xml",
        with_agents(&[leader, follower, agent("Listener", "S", &[("POSITION", "(0;0;20)")])].concat()),
    );
    assert_eq!(gomax(&studio.folder, "reich.xml --seconds 212 --out reich.wav --quiet").0, 0);
    let sound = channels(&studio.folder.path("reich.wav")).remove(0);

    // How loud a player is in the 20 ms from a time on, where a plain clap is 1.
    let strength = |player: usize, time: f64| {
        let window = &sound[(time * RATE).round() as usize..][..882];
        let parts = window
            .iter()
            .zip(0..)
            .map(|(&sample, frame)| (f64::from(sample), (TAU * PITCHES[player] * f64::from(frame) / RATE).sin_cos()));
        let (real, imaginary) =
            parts.fold((0.0, 0.0), |sums, (sample, turn)| (sums.0 + sample * turn.0, sums.1 + sample * turn.1));
        f64::hypot(real, imaginary) / (0.25 / 20.0 * 0.008 * RATE * (1.0 - (-2.5_f64).exp()))
    };
    for (bar, step) in (0..101_usize).flat_map(|bar| (0..12).map(move |step| (bar, step))) {
        for (player, distance) in [20.0, 1.0 + 1_f64.hypot(20.0)].into_iter().enumerate() {
            let shift = player * (bar.saturating_sub(2) / 8);
            let claps = |step: usize| PATTERN[(step + shift) % 12] == b'1' && bar >= 2 * player;
            let expected = f64::from(u8::from(claps(step)) + u8::from((0..12).position(claps) == Some(step)));
            // A clap that is a millisecond early has lost a tenth by then, and one that is late shows before.
            let time = 0.5 + (12 * bar + step) as f64 * STEP + distance / SPEED;
            let (found, before) = (strength(player, time), strength(player, time - 0.019));
            assert!(
                (found - expected).abs() < 0.1 && (0.03 * expected..0.1 + 0.2 * expected).contains(&before),
                "player {player}, bar {bar}, step {step}: {found}, {before}"
            );
        }
    }
}
