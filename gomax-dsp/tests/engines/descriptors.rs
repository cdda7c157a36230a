//! Every measure against a plain DFT.

use gomax_dsp::{Analyser, Descriptor, Instructions};

use crate::reference::{centroid_and_spread, magnitudes, moments, sine};
use crate::rig::*;

fn analyser(size: usize, descriptors: &[Descriptor]) -> Analyser {
    let mut analyser = Analyser::new(size, size / 2, RATE).unwrap();
    analyser.set_descriptors(descriptors);
    analyser
}

fn expected(descriptor: Descriptor, frame: &[f32], now: &[f64], before: &[f64]) -> Option<f64> {
    let hz = |bin: f64| bin * RATE / frame.len() as f64;
    let note = |bin: f64| 69.0 + 12.0 * (hz(bin) / 440.0).log2();
    let mean = |values: Vec<f64>| values.iter().sum::<f64>() / values.len() as f64;
    let powers = || now[1..].iter().map(|x| x * x);
    Some(match descriptor {
        Descriptor::Hz => moments(now, hz).0,
        Descriptor::Bandwidth => moments(now, hz).1,
        Descriptor::Pitch => moments(now, note).0,
        Descriptor::PitchSpread => moments(now, note).1,
        Descriptor::Rms => mean(frame.iter().map(|&x| f64::from(x).powi(2)).collect()).sqrt(),
        Descriptor::Flatness => mean(powers().map(f64::ln).collect()).exp() / mean(powers().collect()),
        Descriptor::Rolloff => {
            let share = 0.85 * powers().sum::<f64>();
            hz((1..).find(|&bins| powers().take(bins).sum::<f64>() >= share)? as f64)
        }
        Descriptor::Flux => now.iter().zip(before).skip(1).map(|(x, y)| (x - y).powi(2)).sum::<f64>().sqrt(),
        Descriptor::Onset => return None,
    })
}

#[test]
fn every_measure_follows_its_formula() {
    for (size, level) in [(64, 1.0), (256, 1e-9), (256, 1e9), (1024, 0.3), (16_384, 1.0)] {
        let hiss = noise(size as u64, 2 * size);
        let tones = |frame: f64| 0.2 + sine(3000.0)(frame / RATE) + 0.5 * sine(11_000.0)(frame / RATE);
        let signal = tabulate(2 * size, |frame| level * (tones(frame) + 0.2 * f64::from(hiss[frame as usize])));
        let (now, before) = (magnitudes(&signal[size..]), magnitudes(&signal[size / 2..][..size]));
        let (centroid, spread) = centroid_and_spread(&now);
        for instructions in Instructions::available() {
            for descriptor in Descriptor::ALL {
                let mut analyser = analyser(size, &[descriptor]);
                analyser.set_instructions(instructions);
                let report = reports(&mut analyser, &signal, 64)[3];
                let case = (instructions, size, level, descriptor);
                assert_near(report.centroid, centroid, case);
                assert_near(report.spread, spread, case);
                assert!(report.descriptors().map(|(given, _)| given).eq([descriptor]));
                if let Some(expected) = expected(descriptor, &signal[size..], &now, &before) {
                    assert_near(report.get(descriptor).unwrap(), expected, case);
                }
            }
        }
    }
}

#[test]
fn silence_gives_zeros_even_after_a_loud_past() {
    let mut analyser = analyser(256, &Descriptor::ALL);
    analyser.set_average(4);
    reports(&mut analyser, &noise(1, 1024), 64);
    let report = reports(&mut analyser, &[0.0; 1024], 64)[7];
    assert_eq!((report.centroid, report.spread), (0.0, 0.0));
    assert!(report.descriptors().all(|(_, value)| value == 0.0));
}

fn two_bursts() -> Vec<f32> {
    [vec![0.0; 2100], noise(1, 8000), vec![0.0; 3000], tabulate(8000, |frame| sine(2000.0)(frame / RATE))].concat()
}

#[test]
fn each_burst_has_one_onset() {
    for instructions in Instructions::available() {
        let mut analyser = analyser(1024, &[Descriptor::Onset]);
        analyser.set_instructions(instructions);
        let reports = reports(&mut analyser, &two_bursts(), 64);
        let onsets = (0..reports.len()).filter(|&hop| reports[hop].get(Descriptor::Onset) == Some(1.0));
        assert_eq!(onsets.collect::<Vec<_>>(), [2100 / 512, 13_100 / 512]);
    }
}

#[test]
fn an_onset_waits_for_the_next_report() {
    let mut analyser = analyser(1024, &[Descriptor::Onset]);
    analyser.set_auto(false);
    reports(&mut analyser, &two_bursts(), 64);
    assert_eq!([(); 2].map(|()| analyser.report().get(Descriptor::Onset)), [Some(1.0), Some(0.0)]);
}

#[test]
fn asking_for_onsets_during_a_sound_makes_none() {
    let mut analyser = analyser(1024, &[]);
    reports(&mut analyser, &noise(1, 3000), 64);
    analyser.set_descriptors(&[Descriptor::Onset]);
    assert!(reports(&mut analyser, &noise(2, 3000), 64).iter().all(|r| r.get(Descriptor::Onset) == Some(0.0)));
}

#[test]
fn hz_follows_the_sample_rate() {
    let mut analyser = analyser(256, &[Descriptor::Hz]);
    analyser.set_sample_rate(96_000.0);
    let tone = tabulate(256, |frame| sine(15_000.0)(frame / 96_000.0));
    assert_near(reports(&mut analyser, &tone, 64)[1].get(Descriptor::Hz).unwrap(), 15_000.0, "");
}
