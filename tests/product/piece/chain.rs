//! From the performer's goal to the learner's reward.

use super::{HALF_BAR, PIECE, SCENES, assert_only, mean, notes, numbers, open};
use crate::support::{player::Player, sound::hertz};

#[test]
fn the_score_starts_by_itself_once_it_has_loaded() {
    let mut player = Player::open(PIECE);
    let console = player.hang("pd score", "hmsl ", 1, "print score").at(4 * HALF_BAR).play();
    assert_eq!(console.of("score"), ["call step"; 4]);
}

#[test]
fn a_goal_wakes_the_singers_by_the_rules_and_they_walk_and_are_heard() {
    let mut player = open();
    player.hang("pd garden", "ensemble~", 2, "print news");
    // The third button of the frog's row asks for it to be near, which takes rain, and so wind.
    let (console, sound) = player.at(100).click_at("frog", [90.0, 8.0]).record(18_000);
    assert_only(&console, &["news"]);

    // The steps are fireflies, wind, frog, rain, and the frog again. All but the fireflies wait for a bar to begin.
    let notes = notes(&console, "score");
    let entry = |channel| notes.iter().find(|note| note.channel == channel).map(|note| note.start as u32 / HALF_BAR);
    assert_eq!([5, 2, 1, 3, 4].map(entry), [Some(1), Some(2), Some(4), Some(4), None]);

    let news = console.of("news");
    let place = |name: &str| news.iter().rev().find_map(|line| line.strip_prefix(&format!("pos {name} ")));
    assert_eq!(["Frog", "Wind", "Rain"].map(place), ["-2 0.5 0", "3.75 3.75 0", "-1.25 -5 0"].map(Some));

    assert_eq!(sound.during(0..HALF_BAR).peak(), 0.0);
    let downbeats: Vec<_> = notes.iter().filter(|note| note.channel == 1 && note.start % 3000.0 == 0.0).collect();
    for note in &downbeats[..4] {
        let start = note.start as u32;
        assert_eq!(sound.during(start..start + 550).strongest_key(30..48), note.key, "at {start}");
    }
}

#[test]
fn you_hear_a_singer_less_from_afar() {
    let frog = |place: &str| {
        let mut player = open();
        player.send(&format!("world pos You {place} 0")).send("score Frog start");
        player.record(1000).1.during(200..1000).amplitude_at(hertz(38))
    };
    // It sleeps at -8 2. By the world's rolloff, 10 m leave 2.5 / (2.5 + 0.7 * 7.5) of what 2.5 m do.
    let ratio = frog("-18 2") / frog("-10.5 2");
    assert!((ratio - 0.323).abs() < 0.03, "{ratio}");
}

#[test]
fn each_scene_is_reached_at_a_good_level_and_sleep_is_silent() {
    const SCENE_MS: u32 = 18_000;
    let mut player = open();
    player.hang("pd plan", "gomax ", 1, "print plan");
    for (scene, place) in SCENES.into_iter().chain(["sleep"]).zip(0..) {
        player.at(100 + place * SCENE_MS).click_beside(scene);
    }
    let (console, sound) = player.record(7 * SCENE_MS + 4000);
    assert_only(&console, &["plan"]);
    assert_eq!(console.of("plan").iter().filter(|status| status.starts_with("done")).count(), 7);
    for (scene, end) in SCENES.into_iter().zip((1..).map(|place| place * SCENE_MS)) {
        let level = sound.during(end - 6000..end).level();
        assert!((-33.0..-18.0).contains(&level), "{scene}: {level}");
    }
    // The volume is at 0.56, so the piece does not clip at 1 either.
    assert!(sound.peak() < 0.56, "{}", sound.peak());
    assert!(sound.during(7 * SCENE_MS + 3000..7 * SCENE_MS + 4000).peak() < 1e-4);
}

#[test]
fn the_reward_is_how_much_nearer_the_sound_has_come_to_the_colour() {
    let mut player = open();
    player.hang("pd learner", "ftom", 0, "print heard").hang("pd learner", "expr $f1 - $f2", 0, "print reward");
    let console = player.click_beside("dusk").at(15_000).play();
    let misses: Vec<_> = numbers(&console, "heard").iter().map(|heard| (heard - 71.0).abs()).collect();
    assert!(misses.len() > 30);
    for (pair, reward) in misses.windows(2).zip(&numbers(&console, "reward")[1..]) {
        assert!((pair[0] - pair[1] - reward).abs() < 1e-3, "{pair:?} gave {reward}");
    }
}

#[test]
fn the_learner_brings_the_recorded_sound_to_the_colour_that_is_asked_for() {
    // The slider runs from 62 to 86 over 146 pixels.
    let wishes = [(69.0, 43.0), (77.0, 91.0)];
    let misses = |epsilon: f64| {
        let mut player = open();
        player.send(&format!("learner epsilon {epsilon}")).click_beside("midnight");
        for ((_, pixel), start) in wishes.into_iter().zip([30_000, 70_000]) {
            player.at(start).click_at("hsl", [pixel, 8.0]);
        }
        let (_, sound) = player.record(110_000);
        let heard = [50_000, 90_000].map(|start| sound.during(start..start + 20_000).colour());
        [0, 1].map(|place| (heard[place] - wishes[place].0).abs())
    };
    let (taught, by_chance) = (misses(0.25), misses(1.0));
    assert!(taught.iter().all(|&miss| miss < 3.0), "{taught:?}");
    assert!(mean(&taught) < mean(&by_chance) / 2.0, "{taught:?} and {by_chance:?}");
}
