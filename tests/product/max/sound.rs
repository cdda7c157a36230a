//! The same signals through the Max wrapper as through Pd, and `buffer~`.

use crate::support::{
    Max,
    studio::{Studio, assert_follows, hann},
};

const FRAMES: usize = 8192;
const CLOUD: &str = "main seed 5; main speed 0.7; main freq 100 5000; main dur 3 40; main pan 0 45; main start";

/// Asserts that Max plays what Pd does, but for its latency.
pub fn assert_sounds_as_in_pd(studio: &Studio, script: &str, script_for_max: &str) {
    let (pd, max) =
        (studio.record(FRAMES, script), studio.record_in(Max::new(), FRAMES + Max::LATENCY, script_for_max));
    assert!(pd.left.iter().any(|sample| sample.abs() > 0.01), "{:?}", pd.console);
    assert_eq!(max.console, pd.console);
    for (found, expected) in [(max.left, pd.left), (max.right, pd.right)] {
        // Pd rounds the length of its tick to a float, which moves a later grain by some ten-thousandths of a sample.
        assert_follows(&found, 2e-4, |place| place.checked_sub(Max::LATENCY).map_or(0.0, |place| expected[place]));
    }
}

#[test]
fn grains_sound_as_in_pd_at_each_rate() {
    let script = format!(
        "{CLOUD}; 20.25 main wave 3; 30 main stop; 10.125 main bang; 7 main sample sound; main start; 40 main stats"
    );
    for rate in [44_100, 48_000, 96_000] {
        let mut studio = Studio::granwave();
        studio.rate = rate;
        studio.array("sound", &(0..5000).map(|place| (f64::from(place) * 0.07).sin()).collect::<Vec<_>>());
        assert_sounds_as_in_pd(&studio, &script, &script);
    }
}

#[test]
fn every_vector_size_gives_the_same_sound() {
    let studio = Studio::granwave();
    for size in [1, 16, 512] {
        assert_sounds_as_in_pd(&studio, CLOUD, &format!("block set {size}; {CLOUD}"));
    }
    let (expected, longest) =
        (studio.record(FRAMES, CLOUD), studio.record_in(Max::new(), FRAMES, &format!("block set 2048; {CLOUD}")));
    assert_follows(&longest.left[2048..], 1e-5, |place| expected.left[place]);
}

#[test]
fn a_new_chain_with_the_same_settings_is_not_heard() {
    assert_sounds_as_in_pd(&Studio::granwave(), CLOUD, &format!("{CLOUD}; 30 pd dsp 1; 30 pd dsp 1"));
}

#[test]
fn the_analyser_reports_what_it_does_in_pd() {
    let sweep: Vec<_> = (0..6000).map(|place| (f64::from(place * place) * 1e-4).sin()).collect();
    let studio = Studio::spectral("256", &sweep);
    let script = "main describe hz rms flux; pd dsp 1; 100 pd dsp 0; main analyze input 1000";
    let in_pd = studio.play(script);
    assert!(in_pd.len() > 100);
    assert_eq!(studio.play_in(Max::new(), script), in_pd);
}

#[test]
fn a_buffer_may_change_or_go_while_it_is_played() {
    let mut studio = Studio::granwave();
    let table = studio.patch.object("table sound 4000");
    let script = format!(
        "sound const 1; main sample sound; main gain 1; main pan -45 0; main dur 70; main bang
         10 sound resize 10; 10 sound resize 9000; sound const 0.5; 10 sound rename other; 10 other rename sound
         10 sound resize 0; 5 max free {table}"
    );
    let take = studio.record_in(Max::new().checking_memory(), 3087 + Max::LATENCY, &script);
    let level = |place: usize| match place {
        ..384 => 1.0,
        832..1280 | 1728..2176 => 0.5,
        _ => 0.0,
    };
    assert_follows(&take.left[Max::LATENCY..], 1e-4, |place| level(place) * hann(place as f64 / 3087.0));
}

#[test]
fn a_buffer_plays_its_first_channel_at_its_own_rate() {
    let mut studio = Studio::granwave();
    let ramp = |frame: f64| frame / 2000.0;
    studio.array("sound", &(0..2000).flat_map(|frame| [ramp(frame.into()), -1.0]).collect::<Vec<_>>());
    let script = "sound channels 2; sound sr 22050; main sample sound; main gain 1; main grain 0 40 1 -45";
    let take = studio.record_in(Max::new(), 1764 + Max::LATENCY, script);
    assert_follows(&take.left[Max::LATENCY..], 1e-4, |place| ramp(place as f64 / 2.0) * hann(place as f64 / 1764.0));
}

#[test]
fn blocks_that_come_during_a_message_are_played_from_the_reserve() {
    // A whole I/O vector goes by within `stats`. The stand-in adds it to those that time brings.
    let studio = Studio::granwave();
    let expected = studio.record(FRAMES, CLOUD);
    let take = studio.record_in(Max::new(), FRAMES, &format!("{CLOUD}; 50 max blocks 8; main stats"));
    assert_follows(&take.left[Max::LATENCY..], 1e-5, |place| expected.left[place]);

    // Past that the audio thread still does not wait: it plays silence, and the sound goes on where it was.
    let take = studio.record_in(Max::new(), FRAMES, &format!("{CLOUD}; 50 max blocks 11; main stats"));
    assert_follows(&take.left[Max::LATENCY..], 1e-5, |place| match place {
        ..2176 => expected.left[place],
        2176..2368 => 0.0,
        _ => expected.left[place - 192],
    });
}
