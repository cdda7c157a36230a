//! The example patches, played.

use crate::support::{
    player::{Console, Player},
    sound::{Sound, hertz},
};

/// The gain of the output when its switch has set the volume to 75.
const GAIN: f64 = 0.75 * 0.75;
const NO_WAY: &str = "symbol failed: no plan leads there";

fn numbers(message: &str) -> Vec<i32> {
    message.split(' ').filter_map(|word| word.parse().ok()).collect()
}

fn all_numbers(messages: &[String]) -> Vec<i32> {
    numbers(&messages.join(" "))
}

fn assert_clean(console: &Console, sound: &Sound) {
    assert_eq!(console.of("error"), [""; 0]);
    assert!(!console.of("dsp").is_empty());
    // A peak below the gain would not clip at full volume either.
    assert!((0.05..GAIN).contains(&sound.peak()), "the peak is {}", sound.peak());
    assert!(sound.largest_click() < 0.002, "there is a click of {}", sound.largest_click());
}

fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 0.03 * expected + 0.0005, "found {found}, expected {expected}");
}

mod meta_piano {
    use super::*;

    const STEP_MS: u32 = 160;

    fn open() -> Player {
        let mut piano = Player::open("examples/meta-piano.pd");
        piano.watch("gomax meta-piano", 1, "status").watch("pd loop", 0, "step").watch("gomax.steps", 0, "note");
        piano
    }

    fn press(piano: &mut Player, key: i32) -> &mut Player {
        piano.click_at("gomax.keyboard", [f64::from(14 * (key - 36) + 7), 20.0])
    }

    fn end_on(piano: &mut Player, step: i32) -> &mut Player {
        piano.click_at("gomax.steps", [f64::from(42 * step + 20), 10.0])
    }

    /// The model's rules, for a move that starts on `step`.
    fn is_allowed(from: i32, to: i32, step: usize) -> bool {
        let is_major = |key: i32| [0, 2, 4, 5, 7, 9, 11].contains(&(key % 12));
        match (to - from).abs() {
            1 => true,
            2 => is_major(from) && is_major(to),
            7 => step % 4 == 3,
            _ => false,
        }
    }

    #[test]
    fn a_key_plays_the_way_there_in_time() {
        let mut piano = open();
        end_on(piano.switch_sound_on(), 3).at(2000);
        let (console, sound) = press(&mut piano, 65).record(3000);

        // MajorUp is declared first, and climbs the scale from C to F in exactly three steps.
        assert_eq!(console.of("step"), ["62 1", "64 2", "65 3"]);
        for (start, key) in (2000..).step_by(STEP_MS as usize).zip([62, 64, 65]) {
            assert_eq!(sound.during(start + 10..start + 150).strongest_key(36..84), key);
        }
        assert!(sound.during(1800..2000).peak() < 0.001);
        assert_clean(&console, &sound);
    }

    #[test]
    fn the_front_of_each_white_key_is_that_key() {
        let mut piano = open();
        piano.watch("gomax.keyboard", 0, "key");
        for place in 0..28 {
            piano.click_at("gomax.keyboard", [f64::from(24 * place + 12), 56.0]);
        }
        let white: Vec<_> = (36..84).filter(|key| ![1, 3, 6, 8, 10].contains(&(key % 12))).collect();
        assert_eq!(all_numbers(&piano.play().of("key")), white);
    }

    #[test]
    fn the_sixteenth_note_is_step_0() {
        let mut piano = open();
        press(end_on(&mut piano, 0), 67);
        let steps = piano.at(17 * STEP_MS).play().of("step");
        assert_eq!((steps.len(), steps[15].as_str()), (16, "67 0"));
    }

    #[test]
    fn with_any_end_step_it_takes_the_shortest_way_and_the_loop_repeats_it() {
        let mut piano = open();
        press(piano.click_beside("end on any step"), 64).click_beside("loop the buffer");
        assert_eq!(all_numbers(&piano.at(18 * STEP_MS + 10).play().of("note")), [62, 64, 60, 62, 64]);
    }

    #[test]
    fn starting_again_drops_the_notes_that_wait() {
        let mut piano = open();
        press(&mut piano, 83).at(10).click_beside("start again").at(1000);
        press(end_on(&mut piano, 1), 62);
        assert_eq!(all_numbers(&piano.at(2000).play().of("note"))[1..], [60, 62]);
    }

    #[test]
    fn midi_notes_are_goals_and_one_out_of_range_is_shown_to_fail() {
        let mut piano = open();
        // Pd hands MIDI notes to [notein] through this name: key, velocity, channel.
        end_on(piano.watch_failures(), 1).send("#notein 62 100 1").send("#notein 62 0 1").send("#notein 100 100 1");
        let console = piano.play();
        assert_eq!(console.of("status"), ["done 1", "error goal"]);
        assert_eq!(console.of("shown"), ["symbol failed: unknown name or value"]);
    }

    #[test]
    fn the_demo_prints_and_plays_melodies_that_keep_the_rules() {
        let (console, sound) = open().send("meta-piano demo").record(9000);
        let mut melody = vec![60];
        assert_eq!((console.of("goal").len(), console.of("plan").len()), (4, 4));
        for (goal, plan) in console.of("goal").iter().zip(console.of("plan")) {
            melody.extend(numbers(&plan));
            assert_eq!(numbers(goal), [melody[melody.len() - 1], (melody.len() as i32 - 1) % 16]);
        }
        assert!(melody.windows(2).enumerate().all(|(step, pair)| is_allowed(pair[0], pair[1], step)), "{melody:?}");
        assert_eq!(all_numbers(&console.of("note")), melody);
        assert_clean(&console, &sound);
    }
}

#[test]
fn additive_glides_to_the_spectrum_that_the_models_give() {
    let mut patch = Player::open("examples/additive.pd");
    patch.switch_sound_on().click("goal sound organ").at(2500).click("goal sound bell");
    let (console, sound) = patch.at(5000).click("goal sound silence").record(7500);

    let organ = [(110.0, 1.0), (220.0, 0.5), (440.0, 0.3), (880.0, 1.0 / 30.0), (330.0, 0.0)];
    let bell = [(110.0, 5.0 / 9.0), (550.0, 0.5), (660.0, 0.3), (843.0 + 37.0 * 9.0, 0.3), (220.0, 0.0)];
    for (ms, partials) in [(2000..2500, organ), (4500..5000, bell)] {
        for (hertz, amplitude) in partials {
            assert_near(sound.during(ms.clone()).amplitude_at(hertz), amplitude * 0.4 * GAIN);
        }
    }
    assert!(sound.during(7200..7500).peak() < 0.001);
    assert_clean(&console, &sound);
}

#[test]
fn additive_returns_to_a_spectrum_after_a_partial_was_steered_directly() {
    let mut patch = Player::open("examples/additive.pd");
    patch.watch("gomax partial-1", 1, "first").click("goal sound organ");
    let console = patch.click_at("hradio", [14.0 * 6.5, 7.0]).click("goal sound organ").play();
    assert_eq!(console.of("first"), ["done 9", "done 3", "done 3"]);
}

#[test]
fn three_parameters_follow_their_master() {
    let mut patch = Player::open("examples/three-parameters.pd");
    patch.switch_sound_on().at(1500);
    for name in ["pitch", "colour", "pulse"] {
        patch.watch(&format!("gomax.meter {name}"), 0, name);
    }
    let (console, sound) = patch.click("goal scene warm").at(3500).click("goal scene storm").record(6000);

    // From calm (48, 32, 1) through warm (57, 80, 3) to storm (43, 127, 12).
    assert_eq!(all_numbers(&console.of("pitch")), [50, 52, 55, 57, 55, 52, 50, 48, 45, 43]);
    assert_eq!(all_numbers(&console.of("colour"))[..12], Vec::from_iter((36..=80).step_by(4)));
    assert_eq!(all_numbers(&console.of("pulse")), [2, 3, 6, 12]);
    assert_eq!(sound.during(2800..3500).strongest_key(50..65), 57);
    assert_eq!(sound.during(5300..6000).strongest_key(36..50), 43);
    assert_clean(&console, &sound);
}

#[test]
fn three_parameters_show_that_a_note_outside_the_scale_fails() {
    let console = Player::open("examples/three-parameters.pd").watch_failures().click("61").wait().play();
    assert_eq!(console.of("shown"), [NO_WAY]);
}

#[test]
fn voices_lead_to_every_chord_without_crossing() {
    let chords = ["45 57 64 72", "41 53 60 69", "50 57 65 74", "43 55 62 71", "52 59 67 76", "48 55 64 72"];
    let mut patch = Player::open("examples/voice-leading.pd");
    patch.watch("gomax -async 1 chorale", 0, "log").watch("gomax -async 1 chorale", 1, "log").watch_failures();
    for chord in chords {
        patch.click(chord).wait();
    }
    let console = patch.click("57 58 59 60").wait().play();

    let (mut voices, mut reached) = ([48, 55, 64, 72], Vec::new());
    for message in console.of("log") {
        match ["bass", "tenor", "alto", "soprano"].iter().position(|name| message.starts_with(name)) {
            Some(voice) => {
                let key = numbers(&message)[0];
                assert!((key - voices[voice]).abs() <= 2);
                voices[voice] = key;
                assert!(voices.windows(2).all(|pair| (3..=12).contains(&(pair[1] - pair[0]))), "{voices:?}");
            }
            None if message.starts_with("done") => reached.push(voices.to_vec()),
            None => assert_eq!(message, "error unreachable"),
        }
    }
    assert_eq!(reached, chords.map(numbers));
    assert_eq!(console.of("shown"), [NO_WAY]);
}

#[test]
fn the_choir_sings_the_chord() {
    let mut patch = Player::open("examples/voice-leading.pd");
    let (console, sound) = patch.switch_sound_on().at(1000).click("41 53 60 69").record(4500);
    for (ms, chord) in [(500..1000, [48, 55, 64, 72]), (4000..4500, [41, 53, 60, 69])] {
        for key in chord {
            assert_eq!(sound.during(ms.clone()).strongest_key(key - 1..key + 2), key);
        }
    }
    assert_clean(&console, &sound);
}

#[test]
fn the_desk_fades_and_mutes_a_channel_to_repatch_it() {
    let mut patch = Player::open("examples/mixing-desk.pd");
    patch.click_beside("trio").wait().watch("gomax -async 1 desk", 0, "plan").watch_failures();
    let console = patch.click_beside("into the hall").wait().click_beside("impossible").wait().play();

    let plan = console.of("plan");
    let level = |sixteens: i32| format!("level {}", 16 * sixteens);
    let repatch = ["mute 1", "send hall", "mute 0"].map(String::from);
    let expected: Vec<_> = (0..6).rev().map(level).chain(repatch).chain((1..=7).map(level)).collect();
    for channel in ["3 ", "5 "] {
        assert_eq!(Vec::from_iter(plan.iter().filter_map(|message| message.strip_prefix(channel))), expected);
    }
    assert_eq!(Vec::from_iter(plan.iter().filter(|message| message.starts_with("lock"))), ["lock 0", "lock 1"]);
    assert_eq!(console.of("shown"), [NO_WAY]);
}

#[test]
fn the_desk_plays_its_mixes() {
    let mut patch = Player::open("examples/mixing-desk.pd");
    patch.switch_sound_on().click_beside("trio").at(4000);
    for mix in ["everyone", "into the hall", "echo and tape", "all dry", "fade out"] {
        patch.click_beside(mix);
    }
    let (console, sound) = patch.record(22000);

    let trio = sound.during(2000..4000);
    for (key, is_heard) in [(45, true), (52, false), (57, true), (60, false), (64, true), (67, false)] {
        assert_eq!(trio.amplitude_at(hertz(key)) > 0.002, is_heard, "key {key}");
    }
    assert!(sound.during(21500..22000).peak() < 0.001);
    assert_clean(&console, &sound);
}

mod help {
    use super::*;

    fn page(name: &str, agent: &str) -> Player {
        let mut help = Player::open("gomax-help.pd");
        help.enter(name).watch(agent, 1, "status");
        help
    }

    #[test]
    fn the_first_click_plays_a_pentatonic_scale() {
        let mut help = Player::open("gomax-help.pd");
        let (console, sound) = help.switch_sound_on().click("goal key 79").record(1500);
        for (start, key) in (0..).step_by(140).zip([62, 64, 67, 69, 72, 74, 76, 79]) {
            assert_eq!(sound.during(start + 10..start + 130).strongest_key(36..84), key);
        }
        assert_clean(&console, &sound);
    }

    #[test]
    fn each_plan_is_shown_in_one_line() {
        let mut help = Player::open("gomax-help.pd");
        help.watch_inside("gomax.trace", "list store", "line").click("goal key 48").at(10).click("goal key 79").wait();
        assert_eq!(help.play().of("line"), ["57 55 52 50 48", "50 52 55 57 60 62 64 67 69 72 74 76 79"]);
    }

    #[test]
    fn the_errors_are_those_that_it_names() {
        let mut help = page("errors-and-limit", "gomax -async 1 walker");
        for message in ["goal kye", "goal key 200", "goal key>70", "parse lost", "search bfs"] {
            help.click(message).wait();
        }
        let kinds = ["goal", "goal", "unreachable", "file", "limit"];
        assert_eq!(help.play().of("status"), kinds.map(|kind| format!("error {kind}")));
    }

    #[test]
    fn its_easy_goal_is_met_within_the_deadline() {
        let console =
            page("errors-and-limit", "gomax -async 1 walker").click("deadline 50").wait().click("deadline 0").play();
        assert!(matches!(&console.0[..], [status] if status.starts_with("status: done")), "{:?}", console.0);
    }

    #[test]
    fn the_status_display_tells_of_a_rough_or_near_plan_once() {
        let last_label = |statuses: &str| {
            let mut help = Player::open("abstractions/gomax.status.pd");
            help.reach("pd answers", "t a a", "status").watch("color #cdeccb", 0, "shown");
            help.hang("pd answers", "color #fde9a8", 0, "print shown");
            for status in statuses.split(", ") {
                help.send(&format!("status {status}"));
            }
            help.play().of("shown").pop().unwrap()
        };
        assert_eq!(last_label("rough, done 3"), "label done: the best so far");
        assert_eq!(last_label("rough, near key=1, done 3"), "label as near as can be");
        for before in ["rough, done 5", "rough, planned 5", "near key=1, planned 5"] {
            assert_eq!(last_label(&format!("{before}, done 3")), "label done in 3 steps", "{before}");
        }
    }

    #[test]
    fn a_failing_sub_agent_aborts_its_master() {
        let console = page("sub-agents", "gomax phrases").click("goal phrase 2").click("goal phrase 3").play();
        assert_eq!(console.of("status"), ["done 2", "error aborted"]);
    }

    #[test]
    fn partial_keeps_the_steps_before_the_trap() {
        let console =
            page("abort-and-partial", "gomax pentatonic").click("reset").click("partial 1").click("reset").play();
        assert_eq!(console.of("status"), ["error aborted", "state key=60", "error aborted", "state key=67"]);
    }

    #[test]
    fn its_buttons_open_the_examples() {
        let mut help = Player::open("gomax-help.pd");
        help.enter("examples");
        let names = "meta-piano additive three-parameters voice-leading mixing-desk harmony drums crossfade";
        for example in names.split(' ') {
            // A message to a patch that is not open is an error.
            help.click_beside(example).send(&format!("pd-{example}.pd dirty 0"));
        }
        assert_eq!(help.play().0, [""; 0]);
    }
}
