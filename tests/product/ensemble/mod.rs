//! `[ensemble~]`, `[ensemble_gui]` and `gomax ensemble`.

mod background;
mod command;
mod examples;
mod hosting;
mod osc;
mod physics;
mod view;

use std::f64::consts::TAU;

use crate::support::studio::{Studio, Take};

pub const LAB: &str = include_str!("../../../gomax-ensemble/tests/worlds/lab.xml");
const RATE: f64 = 44_100.0;
const SPEED: f64 = 343.3;
const LATENCY: usize = 127;

/// An `[ensemble~]` with one inlet and the laboratory's world.
pub fn lab(outlets: usize) -> Studio {
    let studio = Studio::new(&format!("ensemble~ 1 {outlets} lab.xml"), outlets..outlets + 1);
    studio.folder.write("lab.xml", LAB);
    studio
}

/// `+ CLASS NAME` makes an agent, `= NAME VALUE` sets a parameter of the audio server, and `/` is `/ensemble/`.
pub fn spelt_out(script: &str) -> String {
    let short =
        [("+ ", "/Environment CREATE_AGENT "), ("= ", "/Environment/AUDIO PARAMETER "), ("/", "main /ensemble/")];
    let line = |line: &str| {
        let (wait, rest) =
            line.split_at(line.find(|letter: char| !letter.is_ascii_digit() && letter != ' ').unwrap_or(0));
        let expand = |text: String, (from, to): &(&str, &str)| {
            text.strip_prefix(from).map_or(text.clone(), |rest| format!("{to}{rest}"))
        };
        format!("{wait}{};", short.iter().fold(rest.into(), expand))
    };
    crate::support::studio::lines(script).iter().map(|it| line(it)).collect()
}

pub fn sine(hertz: f64, time: f64) -> f64 {
    0.5 * (TAU * hertz * time).sin()
}

pub fn sampled(seconds: f64, sound: impl Fn(f64) -> f64) -> Vec<f64> {
    (0..(seconds * RATE) as usize).map(|frame| sound(frame as f64 / RATE)).collect()
}

/// Records without the latency, and asserts that nothing is complained of.
#[track_caller]
fn record(studio: &Studio, seconds: f64, script: &str) -> Take {
    let mut take = studio.record((seconds * f64::from(studio.rate)) as usize + LATENCY, &spelt_out(script));
    assert!(take.console.iter().all(|line| line.starts_with("out: ")), "{:?}", take.console);
    [&mut take.left, &mut take.right].into_iter().for_each(|side| drop(side.drain(..LATENCY)));
    take
}

/// Asserts that a sound follows a formula from a time on.
#[track_caller]
fn assert_is(sound: &[f64], from: f64, tolerance: f64, expected: impl Fn(f64) -> f64) {
    let first = (from * RATE) as usize;
    assert!(first < sound.len());
    crate::support::studio::assert_follows(&sound[first..], tolerance, |place| expected((first + place) as f64 / RATE));
}

/// The numbers of each line of the console that starts so.
fn numbers_after(start: &str, console: &[String]) -> Vec<Vec<f64>> {
    let numbers = |rest: &str| rest.split_whitespace().map(|word| word.parse().unwrap()).collect();
    console.iter().filter_map(|line| line.strip_prefix(start)).map(numbers).collect()
}
