//! The help patches and the examples, played with the mouse.

use super::numbers_after;
use crate::support::{player::Player, sound::Sound};

/// With its sound on, and its world's news printed.
fn open(file: &str) -> Player {
    let mut player = Player::open(file);
    player.watch("ensemble~ -async 1 1 2", 2, "news").switch_sound_on();
    player
}

/// Plays until a time, and asserts that all goes well and sounds without clipping.
#[track_caller]
fn play(player: &mut Player, ms: u32) -> (Vec<String>, Sound) {
    let (console, sound) = player.record(ms);
    let faults: Vec<_> = console
        .0
        .iter()
        .filter(|line| !line.starts_with("news: ") && *line != "dsp: bang" && !line.contains("biggest amplitude"))
        .collect();
    assert!(faults.is_empty(), "{faults:?}");
    assert!((0.02..0.7).contains(&sound.peak()), "{}", sound.peak());
    (console.0, sound)
}

/// The last bearing of an agent, in twelfths of a turn.
fn hour(name: &str, console: &[String]) -> f64 {
    let place = numbers_after(&format!("news: pos {name} "), console).pop().unwrap();
    (place[1].atan2(place[0]).to_degrees() / 30.0 * 100.0).round() / 100.0
}

#[test]
fn the_followers_of_clapping_music_orbit() {
    // A bar takes 2.118 s, and they have played four and a half.
    let (console, _) = play(&mut open("examples/ensemble-1-clapping-music.pd"), 14_400);
    assert_eq!([hour("Second", &console), hour("Third", &console)], [2.0, 1.0]);
    let mut player = open("examples/ensemble-1-clapping-music.pd");
    player.click_beside("a random").at(600).click_beside("as Reich").at(1200).click_beside("begin again").at(1800);
    assert_eq!(hour("Fourth", &play(player.click_beside("add a far"), 15_000).0), -1.0);
}

#[test]
fn a_follower_claps_along() {
    let mut player = open("examples/ensemble-2-clap-along.pd");
    // Two bars of 1.76 s are heard and four played before the first shift, which is one of eight steps.
    assert_eq!(hour("Follower", &play(player.click_beside("let the patch"), 12_500).0), 1.5);
}

#[test]
fn the_siren_falls_in_pitch_as_it_passes() {
    let (_, sound) = play(&mut open("examples/ensemble-3-siren.pd"), 7000);
    let [coming, going] = [sound.during(3100..3500), sound.during(6700..7000)];
    let pitch = |sound: &Sound| {
        (500..660).max_by(|a, b| sound.amplitude_at((*a).into()).total_cmp(&sound.amplitude_at((*b).into())))
    };
    assert!(pitch(&coming) > Some(610) && pitch(&going) < Some(555), "{:?}", [pitch(&coming), pitch(&going)]);
}

#[test]
fn the_walker_tours_the_courtyard_and_is_stopped_by_a_wall() {
    let mut player = open("examples/ensemble-4-headphones.pd");
    let (console, _) = play(player.click_beside("take the tour").at(31_000).click_beside("walk up"), 36_000);
    let places = numbers_after("news: pos You ", &console);
    assert!([[4.0, 6.0, 0.0], [-6.0, 1.0, 0.0], [2.75, 6.0, 0.0]].iter().all(|place| places.contains(&place.to_vec())));
}

#[test]
fn chimes_come_and_go() {
    let mut player = open("examples/ensemble-5-come-and-go.pd");
    let (console, _) = play(player.click_beside("a stream").at(12_500).click_beside("destroy all"), 14_000);
    let count = |start: &str| console.iter().filter(|line| line.starts_with(start)).count();
    // Twelve chimes and the listener, and then the listener and one chime again.
    assert_eq!((count("news: remove"), count("news: agent") - count("news: agent You")), (13, 13));
}

#[test]
fn every_message_of_the_help_patch_is_obeyed() {
    for topic in ["moving", "agents", "air-and-walls", "your-patch"] {
        let mut player = open("ensemble~-help.pd");
        player.enter(topic);
        for (text, place) in player.messages().into_iter().zip(1..) {
            player.at(300 * place).click(&text);
        }
        play(&mut player, 3000);
    }
    play(&mut open("ensemble_gui-help.pd"), 1000);
}
