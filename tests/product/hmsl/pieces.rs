//! The help patches and the examples, played as they are shipped.

use crate::support::{
    Pd,
    layout::{Canvas, patches_in},
    library,
    player::{Console, Player},
    sound::Sound,
    source,
};

/// Opens a patch with the sound on, seeds it, and watches its `[hmsl]`. It then takes messages under `told`.
fn open(file: &str) -> Player {
    let (mut player, patch) = (Player::open(file), Canvas::read(&library().join(file), &patches_in(library())));
    let hmsl = patch.items.iter().position(|item| item.class() == Some("hmsl")).unwrap();
    let (name, first) = (&patch.name, patch.items.len());
    for (place, (text, cord)) in [("print out", 0), ("print status", 1)].into_iter().enumerate() {
        player
            .send(&format!("pd-{name} obj 0 0 {text}"))
            .send(&format!("pd-{name} connect {hmsl} {cord} {} 0", first + place));
    }
    player.send(&format!("pd-{name} obj 0 0 r told")).send(&format!("pd-{name} connect {} 0 {hmsl} 0", first + 2));
    player.send("told seed 1").switch_sound_on();
    player
}

/// The pitches of the notes that started on a channel.
fn pitches(console: &Console, channel: u32) -> Vec<i32> {
    let start = |line: &String| match line.split(' ').collect::<Vec<_>>()[..] {
        ["note", pitch, velocity, its] if velocity != "0" && its == channel.to_string() => pitch.parse().ok(),
        _ => None,
    };
    assert_eq!(console.of("error"), [""; 0]);
    console.of("out").iter().filter_map(start).collect()
}

/// Loud enough, never clipped even at full volume, and with no clicks.
fn assert_clean(sound: &Sound) {
    assert!((0.08..0.75 * 0.75).contains(&sound.peak()), "the peak is {}", sound.peak());
    assert!(sound.largest_click() < 0.01, "a click of {}", sound.largest_click());
}

#[test]
fn the_first_shape_sounds_its_pitches_until_it_is_stopped() {
    let (console, sound) =
        open("examples/hmsl-1-first-shape.pd").click("melody start").at(3000).click("melody stop").record(5000);
    assert_eq!(pitches(&console, 1)[..5], [60, 64, 67, 72, 69]);
    assert_eq!(sound.during(50..250).strongest_key(48..84), 60);
    assert_clean(&sound);
    assert!(sound.during(4800..5000).peak() < 0.001);
}

#[test]
fn the_markov_piece_stays_in_key_and_reaches_every_chord() {
    let (_, sound) = open("examples/hmsl-2-markov.pd").click("piece start").record(8000);
    assert_clean(&sound);
    let console = open("examples/hmsl-2-markov.pd").send("pd dsp 0").click("piece start").at(300_000).play();
    let mut roots = pitches(&console, 2);
    roots.sort_unstable();
    roots.dedup();
    assert_eq!(roots, [36, 38, 40, 41, 43, 45]);
    assert!(
        [1, 3]
            .iter()
            .flat_map(|&channel| pitches(&console, channel))
            .all(|pitch| [0, 2, 4, 5, 7, 9, 11].contains(&(pitch % 12)))
    );
    assert_eq!(console.of("status"), [""; 0]);
}

#[test]
fn the_mutation_goes_from_its_origin_to_its_target_and_back() {
    let (_, sound) = open("examples/hmsl-3-mutation.pd").click("piece start").record(6000);
    assert_clean(&sound);
    let console = open("examples/hmsl-3-mutation.pd").send("pd dsp 0").click("piece start").at(82_000).play();
    let verses: Vec<_> = pitches(&console, 1).chunks(16).map(<[_]>::to_vec).collect();
    assert_eq!((&verses[0][..4], &verses[8][..4]), (&[62, 64, 65, 67][..], &[81, 74, 77, 69][..]));
    assert!(verses[16] == verses[0] && verses[4] != verses[0] && verses[4] != verses[8]);
}

#[test]
fn the_learner_answers_keys_and_comes_to_prefer_what_is_rewarded() {
    let (console, sound) = open("examples/hmsl-4-learner.pd").click_at("gomax.keyboard", [340.0, 55.0]).record(2000);
    assert!(pitches(&console, 1).len() == 1 && pitches(&console, 3).len() >= 3);
    assert_clean(&sound);

    let mut player = open("examples/hmsl-4-learner.pd");
    player.send("pd dsp 0");
    for turn in 1..=80 {
        player
            .send("told note 60 80 1")
            .at(turn * 1500)
            .send("told out chose &(chosen)")
            .send("told if &(chosen = 2) note 36 80 1");
    }
    let choices: Vec<_> = player.play().of("out").into_iter().filter(|line| line.starts_with("chose")).collect();
    assert!(choices[..20].iter().any(|choice| choice != "chose 2"));
    assert!(choices[50..].iter().filter(|choice| *choice == "chose 2").count() >= 25);
}

#[test]
fn every_message_of_the_help_patches_works_when_clicked_in_order() {
    for file in ["hmsl-help.pd", "hmsl_gui-help.pd", "examples/hmsl-1-first-shape.pd", "examples/hmsl-2-markov.pd"] {
        let patch = Canvas::read(&library().join(file), &patches_in(library()));
        let pages = ["hierarchies", "instruments", "steps", "transformations"];
        for window in
            patch.windows().into_iter().filter(|window| window.name == patch.name || pages.contains(&&*window.name))
        {
            let mut player = open(file);
            player.send("pd dsp 0");
            if window.name != patch.name {
                player.enter(&window.name);
            }
            for (item, turn) in window.items.iter().filter(|item| item.kind == "msg").zip(1..) {
                player.click(&item.text).at(turn * 700);
            }
            assert!((1..=3).flat_map(|channel| pitches(&player.play(), channel)).count() > 2, "{file} {}", window.name);
        }
    }
}

#[test]
fn the_tutorial_does_what_it_says() {
    let text = std::fs::read_to_string(source("docs/hmsl-tutorial.md")).unwrap();
    let blocks = text.split("```").skip(1).step_by(2).map(|block| format!("{}\nadvance 200\n", block.trim()));
    let script = ["clock manual\n".into()].into_iter().chain(blocks).collect::<String>();
    let found =
        super::rig().play(Pd::with_library(), &script.lines().map(|line| format!("> {line}")).collect::<Vec<_>>());
    let status: Vec<_> = found.iter().filter(|line| line.starts_with(['=', '!'])).collect();
    assert_eq!(status, ["= done song", "= done climb", "= done climb"]);
}
