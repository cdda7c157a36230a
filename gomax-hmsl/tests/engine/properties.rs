//! What holds for any hierarchy, whatever is done to it. `PIECES=100000` makes a long run.

use std::collections::HashSet;

use gomax_core::Dice;
use gomax_hmsl::{Sheet, line_of};

use crate::{
    generate::Generator,
    rig::{Rig, is_note_off},
};

fn generators() -> impl Iterator<Item = (u64, Generator)> {
    let count = std::env::var("PIECES").map_or(150, |count| count.parse().unwrap());
    (0..count).map(|seed| (seed, Generator(Dice::new(seed))))
}

/// Plays a random piece while it is edited, stopped and deleted, from outside and in answer to its outputs.
fn perform(seed: u64, generator: &mut Generator) -> (Rig, Vec<String>) {
    let (mut rig, mut patch) = (Rig::new(""), Generator(Dice::new(!seed)));
    let mut lines = rig.send(&generator.piece());
    rig.patch = Box::new(move |_| if patch.below(8) == 0 { patch.gesture() } else { String::new() });
    for _ in 0..60 {
        let pause = ["advance", "advance", "advance", "jump"][generator.below(4)];
        lines.extend(rig.send(&format!("{}; {pause} {}", generator.gesture(), generator.below(12))));
    }
    rig.patch = Box::new(|_| String::new());
    (rig, lines)
}

#[test]
fn every_note_that_starts_ends_once() {
    let mut notes = 0;
    for (seed, mut generator) in generators() {
        let (mut rig, mut lines) = perform(seed, &mut generator);
        let all: Vec<_> = rig.engine.outline().map(|(name, ..)| format!("delete {name};")).collect();
        rig.memory.files.insert("empty".into(), Vec::new());
        lines.extend(rig.send(["stop", "read empty", "clock host", &(all.concat() + "advance 50")][seed as usize % 4]));
        let mut sounding = HashSet::new();
        for line in lines.iter().filter(|line| line.starts_with("note ")) {
            let words: Vec<_> = line.split(' ').collect();
            let is_in_order = if is_note_off(line) {
                sounding.remove(&(words[1], words[3]))
            } else {
                sounding.insert((words[1], words[3]))
            };
            assert!(is_in_order, "seed {seed}: {line}");
            notes += 1;
        }
        assert!(sounding.is_empty(), "seed {seed}: {sounding:?}");
    }
    assert!(notes > 10_000);
}

#[test]
fn a_written_score_gives_the_same_performance() {
    for (seed, mut generator) in generators() {
        let (mut original, _) = perform(seed, &mut generator);
        original.send("s0 record 0; s1 record 0; s2 record 0; stamp 1; clock manual");
        let (score, mut copy) = (original.score(), Rig::new("stamp 1"));
        copy.memory.files.insert("file".into(), score.clone().into());
        assert_eq!(copy.check("read file", "").score(), score, "seed {seed}");
        let performance = "seed 9; g5 start; g2 start; p0 start; advance 60; note 60 1 1; g4 start; advance 60";
        assert_eq!(copy.send(performance), original.send(performance), "seed {seed}");
    }
}

#[test]
fn the_changes_between_two_sheets_undo_any_edit() {
    for (seed, mut generator) in generators() {
        let mut rig = Rig::new("");
        rig.send(&generator.piece());
        for _ in 0..30 {
            let edit = generator.edit();
            let name = edit.split(' ').find(|word| rig.engine.sheet(word).is_some()).unwrap_or("v");
            let before = rig.engine.sheet(name);
            rig.send(&edit);
            let after = rig.engine.sheet(name);
            for (from, to) in [(&after, &before), (&before, &after)] {
                rig.send(
                    &Sheet::changes(from.as_ref(), to.as_ref()).iter().map(|it| line_of(it) + ";").collect::<String>(),
                );
                assert_eq!(rig.engine.sheet(name), *to, "seed {seed}: {edit}");
            }
        }
    }
}

/// Builds a random tree whose players each have a channel of their own. Returns its name, and a function that adds
/// its notes from a tick on, as (tick, channel, pitch), and returns its end.
type Plain = Box<dyn Fn(u64, &mut Vec<(u64, usize, usize)>) -> u64>;

fn tree(generator: &mut Generator, depth: usize, text: &mut Vec<String>) -> (String, Plain) {
    let (name, pass): (_, Plain) = if depth == 0 || generator.below(4) == 0 {
        let (id, durations) = (text.len() + 1, [(); 3].map(|()| generator.below(6) as u64));
        let [a, b, c] = durations;
        text.push(format!(
            "shape s{id} 2; s{id} add {a} 1 {b} 2 {c} 3; instrument i{id} {id}; player m{id} s{id} i{id}"
        ));
        let pass = move |start, notes: &mut Vec<_>| {
            durations
                .iter()
                .zip(1..)
                .fold(start, |tick, (duration, pitch)| (notes.push((tick, id, pitch)), tick + duration).1)
        };
        (format!("m{id}"), Box::new(pass))
    } else {
        let (names, children): (Vec<_>, Vec<_>) =
            (0..generator.below(4)).map(|_| tree(generator, depth - 1, text)).unzip();
        let (name, is_parallel) = (format!("m{}", text.len() + 1), generator.below(2) == 0);
        text.push(format!(
            "collection {name} {} {}",
            if is_parallel { "parallel" } else { "sequential" },
            names.join(" ")
        ));
        let pass = move |start, notes: &mut Vec<_>| {
            children.iter().fold(start, |end: u64, child| end.max(child(if is_parallel { start } else { end }, notes)))
        };
        (name, Box::new(pass))
    };
    let [repeat, before, between, after] = [4, 3, 3, 3].map(|count| generator.below(count) as u64);
    text.push(format!(
        "{name} repeat {repeat}; {name} startdelay {before}; {name} repeatdelay {between}; {name} stopdelay {after}"
    ));
    let whole = move |start, notes: &mut Vec<_>| match repeat {
        0 => start,
        _ => (1..repeat).fold(pass(start + before, notes), |end, _| pass(end + between, notes)) + after,
    };
    (name, Box::new(whole))
}

#[test]
fn a_tree_plays_as_a_plain_walk_through_it_would() {
    for (seed, mut generator) in generators() {
        let (mut text, mut notes) = (Vec::new(), Vec::new());
        let (top, walk) = tree(&mut generator, 4, &mut text);
        let end = walk(0, &mut notes);
        // The walk is depth first, and the sort keeps that order within a tick.
        notes.sort_by_key(|&(tick, ..)| tick);
        let expected = notes.iter().map(|(tick, channel, pitch)| (*tick, format!("note {pitch} 64 {channel}")));
        let mut found = Rig::new(&text.join(";")).timed(&format!("{top} start; advance {}", end + 10));
        found.retain(|(_, line)| !is_note_off(line));
        assert_eq!(found, expected.chain([(end, format!("= done {top}"))]).collect::<Vec<_>>(), "seed {seed}");
    }
}
