//! What `[spectral~]` reports in a real Pd, against the formulas worked out plainly.

use std::{collections::HashMap, f64::consts::TAU};

use crate::support::studio::{Studio, hann, spectrum};

const RATE: f64 = 44_100.0;
const ALL: &str = "main describe hz bandwidth pitch pitchspread rms flatness rolloff flux onset";

type Report = HashMap<String, f64>;

/// A glide, a steady tone, an offset and some noise.
fn signal(length: usize) -> Vec<f64> {
    let sample = |place: usize| {
        let time = place as f64;
        0.4 * (time * time / 30_000.0).sin()
            + 0.2 * (TAU * 0.21 * time).sin()
            + 0.05
            + 0.02 * ((time * 12.9898).sin() * 43_758.5).fract()
    };
    (0..length).map(|place| f64::from(sample(place) as f32)).collect()
}

/// The `size` samples before `end`, with silence before the start.
fn frame(input: &[f64], end: usize, size: usize) -> Vec<f64> {
    (0..size)
        .map(|place| (end + place).checked_sub(size).and_then(|place| input.get(place)).copied().unwrap_or(0.0))
        .collect()
}

fn shape(bins: &[f64], rate: f64) -> Report {
    let size = 2.0 * (bins.len() - 1) as f64;
    let upper = || bins.iter().zip(0..).skip(1).map(|(&level, k)| (level, f64::from(k)));
    let mean =
        |of: &dyn Fn(f64) -> f64| upper().map(|(level, k)| level * of(k)).sum::<f64>() / bins[1..].iter().sum::<f64>();
    let note = |k: f64| 69.0 + 12.0 * (k * rate / size / 440.0).log2();
    let (centroid, pitch) = (mean(&|k| k), mean(&note));
    let power: f64 = upper().map(|(level, _)| level * level).sum();
    let mut so_far = 0.0;
    let rolloff = upper().find(|(level, _)| {
        so_far += level * level;
        so_far >= 0.85 * power
    });
    let report = [
        ("centroid", centroid),
        (
            "spread",
            (bins.iter().zip(0..).map(|(level, k)| level * (f64::from(k) - centroid).powi(2)).sum::<f64>() / size)
                .sqrt(),
        ),
        ("hz", centroid * rate / size),
        ("bandwidth", mean(&|k| (k - centroid).powi(2)).sqrt() * rate / size),
        ("pitch", pitch),
        ("pitchspread", mean(&|k| (note(k) - pitch).powi(2)).sqrt()),
        (
            "flatness",
            (upper().map(|(level, _)| (level * level).ln()).sum::<f64>() / (size / 2.0)).exp() / (power / (size / 2.0)),
        ),
        ("rolloff", rolloff.unwrap().1 * rate / size),
    ];
    report.into_iter().map(|(name, value)| (name.into(), value)).collect()
}

/// The descriptors come first, and the left outlet ends each report.
fn reports(console: &[String]) -> Vec<Report> {
    let (mut reports, mut report) = (Vec::new(), Report::new());
    for line in console {
        let (first, second) =
            line.strip_prefix("out: ").and_then(|line| line.split_once(' ')).unwrap_or_else(|| panic!("{line}"));
        match (first.parse::<f64>(), second.parse().unwrap()) {
            (Err(_), value) => _ = report.insert(first.into(), value),
            (Ok(centroid), spread) => {
                report.extend([("centroid".into(), centroid), ("spread".into(), spread)]);
                reports.push(std::mem::take(&mut report));
            }
        }
    }
    reports
}

#[track_caller]
fn assert_agrees(found: &Report, expected: &Report) {
    for (name, value) in found.iter().filter(|(name, _)| expected.contains_key(*name)) {
        assert!(
            (value - expected[name]).abs() <= 5e-4 * expected[name].abs() + 1e-6,
            "{name} is {value}, not {}",
            expected[name]
        );
    }
}

#[test]
fn every_descriptor_follows_its_formula_on_both_paths() {
    let input = signal(6000);
    for (arguments, size, hop, rate, vector) in [
        ("", 256, 128, 44_100, 1),
        ("1024 300", 1024, 300, 96_000, 1),
        ("64", 64, 32, 48_000, 1),
        ("512", 512, 256, 44_100, 0),
    ] {
        let mut studio = Studio::spectral(arguments, &input);
        studio.rate = rate;
        let found = reports(&studio.play(&format!("{ALL}; main vector {vector}; pd dsp 1; 140 pd dsp 0")));
        let mut before = vec![0.0; size / 2 + 1];
        for (report, end) in found[..6000 / hop].iter().zip((hop..).step_by(hop)) {
            let frame = frame(&input, end, size);
            let bins = spectrum(&frame, hann);
            let mut expected = shape(&bins, rate.into());
            expected
                .insert("rms".into(), (frame.iter().map(|sample| sample * sample).sum::<f64>() / size as f64).sqrt());
            expected.insert(
                "flux".into(),
                bins.iter().zip(&before).skip(1).map(|(now, then)| (now - then).powi(2)).sum::<f64>().sqrt(),
            );
            assert_eq!(report.len(), 11);
            assert_agrees(report, &expected);
            before = bins;
        }
    }
}

#[test]
fn each_burst_is_one_onset_and_silence_is_zero() {
    let bursts: Vec<_> = (0..8192)
        .map(|place| {
            if place % 2048 >= 1024 {
                (f64::from(place) * 0.3).sin() * hann(0.5 + f64::from(place % 1024) / 2048.0)
            } else {
                0.0
            }
        })
        .collect();
    let found = reports(&Studio::spectral("", &bursts).play("main describe onset; pd dsp 1; 200 pd dsp 0"));
    let onsets: Vec<_> =
        found.iter().zip(1..).filter(|(report, _)| report["onset"] == 1.0).map(|(_, hop)| hop * 128).collect();
    assert_eq!(onsets, [1152, 3200, 5248, 7296]);
    assert_eq!([found[0]["centroid"], found[0]["spread"]], [0.0, 0.0]);
}

#[test]
fn bang_average_and_analyze() {
    let input = signal(6000);
    let studio = Studio::spectral("", &input);
    let at = |end| spectrum(&frame(&input, end, 256), hann);
    let only = |script: &str| {
        let [report] = reports(&studio.play(script)).try_into().unwrap();
        report
    };
    // 50 ms falls in the tick that begins at sample 2176.
    assert_agrees(&only("main auto 0; pd dsp 1; 50 main bang"), &shape(&at(2176), RATE));
    assert_agrees(&only(&format!("{ALL}; main analyze input 1001")), &shape(&at(1257), RATE));

    let mean: Vec<_> = (0..=128).map(|bin| [2048, 2176, 2304].map(|end| at(end)[bin] / 3.0).iter().sum()).collect();
    assert_agrees(&reports(&studio.play("main average 3; pd dsp 1; 60 pd dsp 0"))[17], &shape(&mean, RATE));
}

#[test]
fn every_block_size_gives_the_same_reports() {
    let studio = Studio::spectral("128 48", &signal(20_000));
    let run = |blocks: &str| studio.play(&format!("pd dsp 1; {blocks}; 700 pd dsp 0"))[..400].to_vec();
    for blocks in ["block set 1", "block set 512", "block set 8192", "90 block set 8192; 190 block set 2"] {
        assert_eq!(run(blocks), run(""), "{blocks}");
    }
}

#[test]
fn it_recovers_from_a_nan() {
    let mut input = signal(3000);
    input[1000..1003].copy_from_slice(&[f64::NAN, f64::INFINITY, 1e-42]);
    let found = reports(&Studio::spectral("", &input).play(&format!("{ALL}; pd dsp 1; 60 pd dsp 0")));
    assert!(found.iter().flat_map(Report::values).all(|value| value.is_finite()));
    assert_agrees(&found[9], &shape(&spectrum(&frame(&input, 1280, 256), hann), RATE));
}

#[test]
fn its_outlet_may_come_back_to_it() {
    let mut studio = Studio::spectral("", &signal(9000));
    studio.patch.hang(studio.object, 0, &["auto 0, describe rms, average 4(", "s main"]);
    assert_eq!(reports(&studio.play("block set 8192; pd dsp 1; 300 pd dsp 0")).len(), 1);
}

#[test]
fn what_is_wrong_gives_one_line_and_changes_nothing() {
    let studio = Studio::spectral("", &signal(1000));
    let usual = studio.play("main describe rms; main analyze input");
    for (message, line) in [
        ("describe hz pich", "no descriptor 'pich'; did you mean 'pitch'?"),
        ("analyze nowhere 0", "no array 'nowhere'"),
        ("analyze input soon", "got 'input soon'"),
        ("average", "got nothing"),
    ] {
        let console = studio.play(&format!("main describe rms; main {message}; main analyze input"));
        assert!(console[0].contains(line) && console[1..] == usual, "{console:?}");
    }
}
