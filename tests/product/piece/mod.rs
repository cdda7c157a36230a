//! The night garden, which uses every object.

mod chain;
mod soak;

use gomax_objects::reference::all;

use crate::support::{
    layout::{Canvas, patches_in},
    library,
    player::{Console, Player},
};

const PIECE: &str = "examples/night-garden.pd";
const SCENES: [&str; 6] = ["dusk", "midnight", "storm", "dawn", "shower", "noon"];
/// The plan takes a step so often, in ms.
const HALF_BAR: u32 = 1500;
const TICK_MS: f64 = 62.5;

/// With its sound on and its choices seeded. The script reaches `score`, `learner` and `world`, and what
/// `[hmsl]` sends is printed under `score`.
fn open() -> Player {
    let mut player = Player::open(PIECE);
    player.reach("pd score", "hmsl ", "score").reach("pd learner", "grcontrol", "learner");
    player.reach("pd garden", "ensemble~", "world").reach("pd garden/gomax.singer~", "granwave~", "grains");
    player.hang("pd score", "hmsl ", 0, "print score").hang("pd score", "hmsl ", 1, "print score");
    // How long it has been playing depends on how soon it loaded, so it begins again at tick 0.
    player
        .send("score clock host, stamp 1, seed 1, garden start")
        .send("learner seed 1")
        .send("grains seed 1")
        .switch_sound_on();
    player
}

/// Asserts that the console has no line but those printed under `names`.
#[track_caller]
fn assert_only(console: &Console, names: &[&str]) {
    let is_expected = |line: &str| {
        let name = line.split(": ").next().unwrap();
        names.contains(&name) || ["score", "dsp"].contains(&name) || name.ends_with("sound.wav")
    };
    let others: Vec<_> = console.0.iter().filter(|line| !is_expected(line)).take(5).collect();
    assert!(others.is_empty(), "{others:?}");
}

/// Its times are in ms.
struct Note {
    key: i32,
    channel: i32,
    start: f64,
    end: f64,
}

/// Those printed under `name`, in the order of their starts. One that never ends does so at infinity.
fn notes(console: &Console, name: &str) -> Vec<Note> {
    let (mut notes, mut now) = (Vec::<Note>::new(), 0.0);
    for message in console.of(name) {
        let numbers: Vec<i32> = message.split(' ').filter_map(|word| word.parse().ok()).collect();
        match (message.split(' ').next(), &numbers[..]) {
            (Some("now"), &[tick]) => now = f64::from(tick) * TICK_MS,
            (Some("note"), &[key, 0, channel]) => {
                let note = notes.iter_mut().rfind(|note| (note.key, note.channel) == (key, channel));
                note.expect("a note ends after its start").end = now;
            }
            (Some("note"), &[key, _, channel]) => notes.push(Note { key, channel, start: now, end: f64::INFINITY }),
            _ => assert!(!message.starts_with("error"), "{message}"),
        }
    }
    notes
}

fn numbers(console: &Console, name: &str) -> Vec<f64> {
    console.of(name).iter().map(|number| number.parse().unwrap()).collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn it_uses_every_object() {
    let patch = Canvas::read(&library().join(PIECE), &patches_in(library()));
    for object in all() {
        assert!(patch.uses(object.name), "{}", object.name);
    }
}
