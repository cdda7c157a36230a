//! The example patches and the help pages for rules and phrases, played.

use std::collections::HashSet;

use crate::support::{
    Folder,
    player::{Console, Player, symbol},
    sound::{Sound, hertz},
};

/// The gain of the output when its switch has set the volume to 75.
const GAIN: f64 = 0.75 * 0.75;
const NO_WAY: &str = "symbol failed: no plan leads there";

pub fn numbers(message: &str) -> Vec<i32> {
    message.split(' ').filter_map(|word| word.parse().ok()).collect()
}

fn assert_audible(console: &Console, sound: &Sound) {
    assert_eq!(console.of("error"), [""; 0]);
    // A peak below the gain would not clip at full volume either.
    assert!((0.1..GAIN).contains(&sound.peak()), "the peak is {}", sound.peak());
}

fn assert_clean(console: &Console, sound: &Sound) {
    assert_audible(console, sound);
    assert!(sound.largest_click() < 0.002, "there is a click of {}", sound.largest_click());
}

/// Opens an example whose agent has the model of the same name, and prints the agent's `plan` and `status`.
fn seeded(name: &str) -> Player {
    let flag = if name == "meta-piano" { "" } else { "-async 1 " };
    let (mut patch, agent) = (Player::open(format!("examples/{name}.pd")), format!("gomax {flag}{name}"));
    patch.watch(&agent, 0, "plan").watch(&agent, 1, "status").reach("", &agent, "agent").send("agent seed 1");
    patch
}

mod harmony {
    use super::*;

    const PHRASE_MS: u32 = 14_000;

    fn assert_well_led(from: &[i32], to: &[i32]) {
        assert!(to.windows(2).all(|pair| pair[0] < pair[1]), "{to:?}");
        for high in 0..4 {
            assert!((to[high] - from[high]).abs() <= if high == 0 { 7 } else { 5 }, "{from:?} {to:?}");
            for low in (0..high).filter(|&low| from[low] != to[low]) {
                let gaps = [from, to].map(|chord| (chord[high] - chord[low]) % 12);
                assert!(gaps != [0, 0] && gaps != [7, 7], "parallels: {from:?} {to:?}");
            }
        }
    }

    #[test]
    fn each_click_is_a_new_phrase_of_triads_with_its_cadences_and_no_parallels() {
        let goals = [("via 1 tonic", ["V", "V"]), ("via 7 dominant", ["vi", "V"]), ("via 8 dominant", ["V", "IV"])];
        let mut patch = seeded("harmony");
        for (turn, (goal, _)) in (0..36).zip(goals.iter().cycle()) {
            patch.click(["variety 1", "variety 0.4", "variety 4"][turn as usize / 12]);
            patch.click(goal).at((turn + 1) * PHRASE_MS);
        }
        let console = patch.play();
        assert_eq!(console.of("status"), ["done 16"; 36]);

        let (plan, mut last) = (console.of("plan"), vec![48, 55, 64, 72]);
        assert_eq!(HashSet::<_>::from_iter(plan.chunks(16)).len(), 36);
        for (phrase, (_, closes)) in plan.chunks(16).zip(goals.iter().cycle()) {
            let names: Vec<_> = phrase.iter().map(|chord| chord.rsplit(' ').next().unwrap()).collect();
            assert_eq!(([names[7], names[14]], names[15]), (*closes, "I"));
            for (chord, name) in phrase.iter().map(|chord| numbers(chord)).zip(names) {
                let root = ["I", "ii", "iii", "IV", "V", "vi"].iter().position(|it| *it == name).unwrap();
                let triad = HashSet::from([0, 2, 4].map(|above| [0, 2, 4, 5, 7, 9, 11][(root + above) % 7]));
                assert_eq!(HashSet::from_iter(chord.iter().map(|key| key % 12)), triad);
                assert_well_led(&last, &chord);
                last = chord;
            }
        }
    }

    #[test]
    fn the_choir_sings_each_chord_lingers_on_the_eighth_and_dies_away() {
        let (console, sound) = seeded("harmony").switch_sound_on().at(500).click("via 1 tonic").record(16_000);
        assert_eq!(console.of("plan").len(), 16);
        for (place, chord) in (0..).zip(console.of("plan")) {
            let start = 500 + 700 * (place + place / 8);
            for key in numbers(&chord) {
                assert_eq!(sound.during(start + 200..start + 650).strongest_key(key - 1..key + 2), key, "{place}");
            }
        }
        assert!(sound.during(0..500).peak() == 0.0 && sound.during(15_800..16_000).peak() < 0.001);
        assert_clean(&console, &sound);
    }
}

mod drums {
    use super::*;

    const DRUMS: [&str; 3] = ["kick", "snare", "hat"];
    const ROCK: [&str; 3] = ["x.......x.x.....", "....x.......x...", "x.x.x.x.x.x.x.x."];
    const HOUSE: [&str; 3] = ["x...x...x...x...", "....x.......x...", "..x...x...x..xx."];
    const SIXTEENTH_MS: u32 = 130;

    fn bar(rows: [&str; 3]) -> [Vec<bool>; 3] {
        rows.map(|row| row.chars().map(|place| place == 'x').collect())
    }

    /// The bar after `plan`, which must keep the rules at every step.
    fn after(plan: &[String]) -> [Vec<bool>; 3] {
        let mut bar = bar(ROCK);
        for step in plan {
            let drum = DRUMS.iter().position(|drum| step.starts_with(drum)).unwrap();
            bar[drum][numbers(step)[0] as usize - 1] = numbers(step)[1] == 1;
            let beats = [0, 4, 8, 12].map(|at| bar.iter().flat_map(|row| &row[at..at + 4]).filter(|it| **it).count());
            assert!(beats.iter().all(|hits| (2..=7).contains(hits)) && beats.iter().sum::<usize>() <= 24, "{bar:?}");
            assert!(bar.iter().all(|row| row.contains(&true)));
        }
        bar
    }

    fn flip<'a>(patch: &'a mut Player, drum: &str, place: u32) -> &'a mut Player {
        patch.click_at(&format!("gomax.drum $0-{drum}"), [f64::from(38 * place + 35), 16.0])
    }

    #[test]
    fn every_beat_is_reached_within_the_rules() {
        let mut patch = seeded("drums");
        for (turn, beat) in (0..).zip(["funk", "bossa", "rock", "bossa", "funk", "house"]) {
            patch.at(10 + 20_000 * turn).click_beside(beat);
        }
        let console = patch.at(120_000).play();
        assert_eq!(console.of("status").iter().filter(|status| status.starts_with("done")).count(), 6);
        assert_eq!(after(&console.of("plan")), bar(HOUSE));
    }

    #[test]
    fn a_drawing_is_reached_a_hit_a_beat_unless_it_breaks_a_rule() {
        let mut patch = seeded("drums");
        patch.watch_failures().at(10);
        for (drum, place) in [("kick", 11), ("kick", 4), ("snare", 16), ("hat", 2)] {
            flip(&mut patch, drum, place);
        }
        // In a Pd that runs flat out, a worker might miss the first beat.
        patch.send("agent async 0").click_beside("morph to").send("agent async 1");
        assert_eq!(patch.at(10 + 11 * SIXTEENTH_MS).play().of("plan").len(), 3);

        // This leaves the second beat with one hit.
        flip(flip(patch.at(3000), "snare", 5), "hat", 5).click_beside("morph to");
        let console = patch.at(6000).play();
        assert_eq!(after(&console.of("plan")), bar(["x..x....x.......", "....x.......x..x", "xxx.x.x.x.x.x.x."]));
        assert_eq!(console.of("shown"), [NO_WAY]);
    }

    #[test]
    fn the_kit_plays_the_old_beat_and_in_the_end_the_new_one() {
        let at = |sixteenth: u32| 100 + sixteenth * SIXTEENTH_MS;
        let mut patch = seeded("drums");
        patch.switch_sound_on().at(100).click_beside("play").at(at(16) - 1).click_beside("house");
        let (console, sound) = patch.record(at(96));
        for (first, rows) in [(0, ROCK), (80, HOUSE)] {
            let [kick, snare, hat] = bar(rows);
            for place in 0..16 {
                let hit = sound.during(at(first + place as u32)..at(first + place as u32) + 100);
                assert_eq!(hit.amplitude_at(70.0) > 0.02, kick[place], "{first} {place}");
                // Only noise leaps from sample to sample.
                assert_eq!(hit.largest_click() > 0.02, snare[place] || hat[place], "{first} {place}");
            }
        }
        // The house beat starts with a kick alone.
        assert!(sound.during(at(80)..at(81)).largest_click() < 0.002);
        assert_audible(&console, &sound);
    }
}

mod crossfade {
    use super::*;

    const KEYS: [i32; 8] = [45, 50, 52, 57, 60, 65, 67, 72];
    const START: [i32; 8] = [60, 0, 50, 0, 40, 0, 40, 0];

    /// The faders after each step.
    fn mixes(console: &Console) -> Vec<[i32; 8]> {
        let mut levels = START;
        let apply = |step: &String| {
            levels[numbers(step)[0] as usize - 1] = numbers(step)[1];
            levels
        };
        console.of("plan").iter().map(apply).collect()
    }

    #[test]
    fn each_mix_is_reached_within_the_budget_and_the_one_over_it_fails() {
        let mut patch = seeded("crossfade");
        let goals: Vec<_> = patch.messages().into_iter().filter(|text| text.starts_with("goal")).collect();
        for (turn, goal) in (1..).zip(&goals) {
            patch.click(goal).at(4100 * turn);
        }
        let console = patch.play();
        let (mixes, statuses, mut steps) = (mixes(&console), console.of("status"), 0);
        let power = |mix: &[i32; 8]| mix.iter().map(|level| level * level).sum::<i32>() / 100;
        assert!(mixes.iter().all(|mix| (80..=100).contains(&power(mix))));
        for (goal, status) in goals.iter().zip(&statuses[..5]) {
            steps += numbers(status)[0] as usize;
            assert_eq!(mixes[steps - 1][..], numbers(goal));
        }
        assert_eq!(statuses[5..], ["error unreachable"]);
    }

    #[test]
    fn all_faders_are_on_their_way_at_half_time_and_the_sound_does_not_dip() {
        let mut patch = seeded("crossfade");
        patch.switch_sound_on().at(2000).click("goal level 0 50");
        let halfway = *mixes(&patch.at(4000).play()).last().unwrap();
        assert!((0..8).all(|fader| ![START[fader], [0, 50][fader % 2]].contains(&halfway[fader])), "{halfway:?}");

        let (console, sound) = patch.record(9000);
        let levels: Vec<_> = (2..18).map(|half| sound.during(500 * half..500 * half + 500).level()).collect();
        assert!(levels.iter().all(|level| (level - levels[0]).abs() < 2.5), "{levels:?}");
        // The other keys are harmonics of lower ones.
        for fader in [0, 1, 2, 4, 5, 6] {
            let [before, after] = [1000..2000, 8000..9000].map(|ms| sound.during(ms).amplitude_at(hertz(KEYS[fader])));
            assert!(if fader % 2 == 0 { before > 10.0 * after } else { after > 10.0 * before }, "{fader}");
        }
        assert_clean(&console, &sound);
    }
}

mod meta_piano {
    use super::*;

    /// A trill on C and D, which the plain plan does not play for long.
    const TRILL: [i32; 12] = [60, 62, 60, 62, 60, 62, 60, 62, 60, 62, 60, 62];

    fn press(piano: &mut Player, key: i32) -> &mut Player {
        piano.send(&format!("#notein {key} 100 1"))
    }

    /// Twenty melodies of 15 notes from 60 to 62.
    fn melodies(piano: &mut Player) -> Vec<Vec<i32>> {
        for _ in 0..20 {
            press(piano.click_beside("start again"), 62);
        }
        let console = piano.play();
        assert_eq!((console.of("error"), console.of("status")), (vec![], vec!["done 15".into(); 20]));
        console.of("plan").chunks(15).map(|plan| plan.iter().map(|step| numbers(step)[0]).collect()).collect()
    }

    fn share_in_the_trill(piano: &mut Player) -> f64 {
        melodies(piano).concat().iter().filter(|key| TRILL.contains(key)).count() as f64 / 300.0
    }

    #[test]
    fn only_with_variety_do_the_melodies_differ() {
        let count = |piano: &mut Player| HashSet::<_>::from_iter(melodies(piano)).len();
        assert_eq!(count(&mut seeded("meta-piano")), 1);
        assert_eq!(count(seeded("meta-piano").click_beside("variety")), 20);
    }

    #[test]
    fn it_sounds_the_keys_that_it_learns_then_plays_like_them_and_forgets() {
        let mut piano = seeded("meta-piano");
        piano.switch_sound_on().click_beside("learn my keys");
        for (turn, key) in (1..).zip(TRILL) {
            press(&mut piano, key).at(300 * turn);
        }
        // A second switching with no keys between must not wipe the style.
        piano.click_beside("learn my keys").click_beside("learn my keys").click_beside("learn my keys");
        assert!(share_in_the_trill(&mut piano) > 0.9);

        let (console, sound) = piano.record(3600);
        for (start, key) in (0..).step_by(300).zip(TRILL) {
            assert_eq!(sound.during(start + 10..start + 200).strongest_key(36..84), key);
        }
        assert_clean(&console, &sound);

        let mut piano = seeded("meta-piano");
        piano.click_beside("learn my keys");
        for key in TRILL {
            press(&mut piano, key);
        }
        assert!(share_in_the_trill(piano.click_beside("learn my keys").click_beside("forget")) < 0.5);
    }

    #[test]
    fn it_learns_from_a_midi_file() {
        let notes = TRILL.map(|key| [0, 0x90, key as u8, 100, 96, 0x80, key as u8, 0]).concat();
        let track = [&notes[..], b"\0\xff\x2f\0"].concat();
        let head = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk";
        let folder = Folder::new();
        let file = folder.write("trill.mid", [&head[..], &(track.len() as u32).to_be_bytes(), &track].concat());

        let mut piano = seeded("meta-piano");
        piano.reach("pd style", "shape tune", "chosen").send(&format!("chosen symbol {}", symbol(&file)));
        assert!(share_in_the_trill(&mut piano) > 0.9);
    }
}

mod help {
    use super::*;

    fn page(name: &str, agent: &str) -> Player {
        let mut help = Player::open("gomax-help.pd");
        help.enter(name).watch(agent, 0, "plan").watch(agent, 1, "status");
        help.reach("", agent, "agent").send("agent seed 1");
        help
    }

    #[test]
    fn steps_and_via_shape_the_tune() {
        let console = page("steps-and-variety", "gomax -async 1 air")
            .click("steps 12")
            .wait()
            .click("via 6")
            .wait()
            .click("steps 4")
            .wait()
            .play();
        let keys = numbers(&console.of("plan").join(" "));
        assert_eq!([keys[11], keys[17], keys[23], keys[keys.len() - 1]], [72, 84, 60, 67]);
        assert!((28..=32).contains(&keys.len()) && keys.iter().all(|key| [0, 2, 4, 7, 9].contains(&(key % 12))));
    }

    #[test]
    fn each_style_is_heard() {
        let leaps = |example: &str| {
            let keys = page("style", "gomax -async 1 air")
                .click(example)
                .click("steps 16")
                .wait()
                .click("steps 16")
                .wait()
                .play()
                .of("plan");
            assert_eq!(keys.len(), 32);
            numbers(&keys.join(" ")).windows(2).filter(|pair| (pair[1] - pair[0]).abs() > 3).count()
        };
        assert!(leaps("style key 60 67") > 16 && leaps("style key 60 62") < 6);
    }

    #[test]
    fn blended_knobs_arrive_together() {
        let mut help = page("blend-and-over", "gomax -async 1 three-knobs");
        help.click("blend 1").click("goal cutoff 120");
        assert_eq!(help.at(1990).play().of("status"), [""; 0]);
        let plan = help.at(2010).play().of("plan");
        let last = HashSet::<_>::from_iter(plan[plan.len() - 4..].iter().map(String::as_str));
        assert!(["cutoff 120", "resonance 64", "drive 96"].iter().all(|end| last.contains(end)), "{plan:?}");
    }

    #[test]
    fn goals_name_arrays_and_expressions() {
        let mut help = page("arrays-and-rules", "gomax -async 1 air");
        help.messages().iter().for_each(|goal| _ = help.click(goal).wait());
        let console = help.play();
        let tune = console.of("plan").join(" ");
        assert!(tune.contains("79 72") && tune.ends_with("64 67 60 57"), "{tune}");
        assert_eq!(console.of("status")[3], "error unreachable");
    }
}
