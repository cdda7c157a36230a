//! The onset detector, on claps whose times are known.

use gomax_dsp::OnsetDetector;

use crate::rig::noise;

#[test]
fn claps_are_found_to_a_tenth_of_a_millisecond_with_their_loudness_however_the_sound_is_cut() {
    for (rate, block) in [(44_100, 1), (48_000, 64), (96_000, 5000)] {
        let (mut sound, burst) = (vec![0.0_f32; rate], noise(1, rate / 10));
        let claps = [(0.1, 0.2), (0.2137, 0.1), (0.35, 0.1), (0.8001, 0.2)];
        for (time, gain) in claps {
            for (frame, (sum, sample)) in sound[(time * rate as f32) as usize..].iter_mut().zip(&burst).enumerate() {
                *sum += gain * sample * (-100.0 * frame as f32 / rate as f32).exp();
            }
        }
        let (mut detector, mut found) = (OnsetDetector::new(rate as f64), Vec::new());
        sound.chunks(block).for_each(|part| detector.feed(part, |onset| found.push(onset)));
        assert_eq!(found.len(), claps.len());
        for (onset, (time, gain)) in found.iter().zip(claps) {
            assert!((onset.time - f64::from(time)).abs() < 1e-4, "{onset:?}");
            assert!((onset.loudness / found[0].loudness - gain / 0.2).abs() < 0.01, "{onset:?}");
        }
    }
}
