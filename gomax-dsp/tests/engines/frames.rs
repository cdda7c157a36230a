//! Which samples make a frame, and which frames make a report.

use gomax_dsp::{Analyser, Descriptor, Report, Samples, SizeError};

use crate::reference::{centroid_and_spread, magnitudes};
use crate::rig::*;

const SIZE: usize = 128;

fn analyser(hop: usize) -> Analyser {
    Analyser::new(SIZE, hop, RATE).unwrap()
}

/// Checks a report against the mean spectrum of the frames that end at `ends`.
#[track_caller]
fn assert_measures(report: Report, signal: &[f32], ends: &[usize]) {
    let padded = [&[0.0; SIZE], signal, &[0.0; SIZE]].concat();
    let spectra: Vec<_> = ends.iter().map(|&end| magnitudes(&padded[end..][..SIZE])).collect();
    let mean = |bin: usize| spectra.iter().map(|spectrum| spectrum[bin]).sum::<f64>() / ends.len() as f64;
    let (centroid, spread) = centroid_and_spread(&(0..=SIZE / 2).map(mean).collect::<Vec<_>>());
    assert_near(report.centroid, centroid, ends);
    assert_near(report.spread, spread, ends);
}

#[test]
fn a_size_is_a_power_of_two_within_limits() {
    for size in [0, 32, 100, 32_768] {
        assert_eq!(Analyser::new(size, 1, RATE).err(), Some(SizeError(size)));
    }
}

#[test]
fn any_hop_works_with_any_block() {
    let signal = noise(1, 1500);
    for hop in [1, 37, 64, 128, 300] {
        let expected = reports(&mut analyser(hop), &signal, 64);
        assert_eq!(expected.len(), signal.len() / hop);
        expected.iter().zip(1..).for_each(|(&report, count)| assert_measures(report, &signal, &[count * hop]));
        for block in [1, 50, 8192] {
            assert_eq!(reports(&mut analyser(hop), &signal, block), expected);
        }
    }
}

#[test]
fn a_report_on_demand_measures_the_latest_samples() {
    let (signal, mut analyser) = (noise(2, 1000), analyser(64));
    analyser.set_auto(false);
    for (block, count) in signal.chunks(50).zip(1..) {
        assert!(reports(&mut analyser, block, 50).is_empty());
        assert_measures(analyser.report(), &signal, &[count * 50]);
    }
}

#[test]
fn an_average_takes_the_latest_frames() {
    let signal = noise(3, 660);
    for is_automatic in [true, false] {
        let mut analyser = analyser(64);
        analyser.set_average(3);
        analyser.set_auto(is_automatic);
        let ends: Vec<_> = (64..=640).step_by(64).collect();
        for (hop, report) in reports(&mut analyser, &signal[..640], 100).into_iter().enumerate() {
            assert_measures(report, &signal, &ends[hop.saturating_sub(2)..=hop]);
        }
        assert_measures(analyser.report(), &signal, &[512, 576, 640]);
        reports(&mut analyser, &signal[640..], 20);
        assert_measures(analyser.report(), &signal, &[576, 640, 660]);
    }
}

#[test]
fn a_given_frame_is_padded_with_silence() {
    let signal = noise(4, 300);
    let interleaved: Vec<f32> = signal.iter().flat_map(|&sample| [sample, 7.0]).collect();
    let (sound, mut analyser) = (Samples::new(&interleaved, 2, 300), analyser(64));
    for offset in [-50, 0, 77, 250] {
        assert_measures(analyser.analyse(sound, offset), &signal, &[(offset + SIZE as i64) as usize]);
    }
    for offset in [i64::MIN, 300, i64::MAX] {
        assert_eq!(analyser.analyse(sound, offset), Report::default());
    }
}

#[test]
fn asking_leaves_the_stream_alone() {
    let (signal, other) = (noise(5, 1000), noise(6, 200));
    let [mut calm, mut asked] = [(); 2].map(|()| {
        let mut analyser = analyser(64);
        analyser.set_average(3);
        analyser.set_descriptors(&Descriptor::ALL);
        analyser
    });
    for block in signal.chunks(48) {
        asked.report();
        asked.analyse(view(&other), 9);
        assert_eq!(reports(&mut asked, block, 48), reports(&mut calm, block, 48));
    }
}
