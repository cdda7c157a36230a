//! When all voices sound, a new grain is skipped and none is cut.

use gomax_dsp::{Instructions, Stats};

use crate::reference::{grain, hann, sine};
use crate::rig::*;

#[test]
fn grains_beyond_the_voices_are_skipped() {
    let mut cloud = bare_cloud(Instructions::best(), 1000.0, 10.0);
    cloud.set_voices(3);
    (0..10).for_each(|count| cloud.bang(count.into()));
    let mut heard = left(&mut cloud, 64);
    assert_eq!(cloud.stats(), Stats { sounding: 3, skipped: 7 });
    heard.extend(left(&mut cloud, 500));
    assert_eq!(cloud.stats(), Stats { sounding: 0, skipped: 7 });
    let nth = |count: u8| grain(RATE, count.into(), 10.0, hann, sine(1000.0));
    assert_follows(&heard, |frame| (0..3).map(|count| nth(count)(frame)).sum(), 1e-5, "");
}

#[test]
fn a_voice_is_free_the_instant_its_grain_ends() {
    for (ms, skipped) in [(0.1, 0), (0.11, 5000)] {
        let mut cloud = bare_cloud(Instructions::best(), 1000.0, ms);
        cloud.set_voices(1);
        cloud.set_speed(0.1);
        cloud.start(0.0);
        left(&mut cloud, 44_100);
        assert_eq!(cloud.stats().skipped, skipped);
    }
}

#[test]
fn changing_the_voices_cuts_no_grain() {
    let mut cloud = bare_cloud(Instructions::best(), 1000.0, 10.0);
    (0..5).for_each(|_| cloud.bang(0.0));
    let mut heard = left(&mut cloud, 100);
    cloud.set_voices(2);
    cloud.bang(0.0);
    heard.extend(left(&mut cloud, 100));
    assert_eq!(cloud.stats(), Stats { sounding: 5, skipped: 1 });
    cloud.set_voices(50_000);
    heard.extend(left(&mut cloud, 300));
    assert_follows(&heard, |frame| 5.0 * grain(RATE, 0.0, 10.0, hann, sine(1000.0))(frame), 2e-5, "");
}

#[test]
fn the_most_voices_all_sound() {
    let mut cloud = bare_cloud(Instructions::best(), 1000.0, 2.0);
    cloud.set_voices(usize::MAX);
    (0..70_000).for_each(|_| cloud.bang(0.0));
    left(&mut cloud, 64);
    assert_eq!(cloud.stats(), Stats { sounding: 65_536, skipped: 70_000 - 65_536 });
    cloud.clear();
    assert_follows(&left(&mut cloud, 64), |_| 0.0, 0.0, "");
}
