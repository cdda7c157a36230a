//! Random choices have the right frequencies, and a seed repeats them.

use crate::rig::{Rig, is_note_off, trio};

const DRAWS: usize = 20_000;

/// Asserts that the share of each value among `drawn` is within four standard deviations of its weight's.
#[track_caller]
fn assert_shares<T: PartialEq + std::fmt::Debug>(drawn: &[T], weights: &[(T, f64)]) {
    let (count, total) = (drawn.len() as f64, weights.iter().map(|(_, weight)| weight).sum::<f64>());
    assert!(count > 1000.0 && drawn.iter().all(|value| weights.iter().any(|(known, _)| known == value)));
    for (value, weight) in weights {
        let (found, share) = (drawn.iter().filter(|it| *it == value).count() as f64, weight / total);
        assert!((found - count * share).abs() <= 4.0 * (count * share * (1.0 - share)).sqrt(), "{value:?}: {found}");
    }
}

/// The pitch of each choice of `s`, and 0 for each end of a pass.
fn choices(text: &str) -> Vec<u8> {
    let mut rig = trio(text).answering(&[("= done s", "s start")]);
    let lines = rig.send(&format!("s start; advance {}", 10 * DRAWS));
    lines
        .iter()
        .filter(|line| !is_note_off(line))
        .map(|line| line.split(' ').nth(1).unwrap().parse().unwrap_or(0))
        .collect()
}

#[test]
fn random_takes_each_child_or_nothing_evenly() {
    assert_shares(&choices("structure s a b c"), &[(0, 1.0), (1, 1.0), (2, 1.0), (3, 1.0)]);
}

#[test]
fn weighted_follows_the_weights() {
    let drawn = choices("structure s a b c; s behavior weighted; a weight 0.5; b weight 0; c weight 3");
    assert_shares(&drawn, &[(1, 0.5), (2, 0.0), (3, 3.0)]);
}

#[test]
fn markov_follows_tendency_times_weight_from_the_last_choice() {
    let drawn = choices("tstructure s a b c; c weight 2; s tendency 0 0 0; s tendency 1 2 30; s tendency 2 1 5");
    for (last, row) in [(1, [0.0, 10.0, 20.0]), (2, [10.0, 10.0, 60.0]), (3, [10.0, 5.0, 20.0])] {
        let next: Vec<_> = drawn.windows(2).filter(|pair| pair[0] == last).map(|pair| pair[1]).collect();
        assert_shares(&next, &[(1, row[0]), (2, row[1]), (3, row[2])]);
    }
}

#[test]
fn priorities_are_drawn_by_their_weights() {
    let action = |n| format!("action a{n}; a{n} priority {n}; a{n} stimulus 1; a{n} add out {n}; a{n} on;");
    let drawn = Rig::new(&(0..4).map(action).collect::<String>()).send(&format!("perform weighted; advance {DRAWS}"));
    assert_shares(&drawn, &[("0".into(), 21.0), ("1".into(), 13.0), ("2".into(), 8.0), ("3".into(), 5.0)]);
}

#[test]
fn whole_numbers_and_orders_are_drawn_evenly() {
    let evenly = [(-1.0, 1.0), (0.0, 1.0), (1.0, 1.0)];
    let mut rig = Rig::new(&format!("var v 0; shape s 1; s add{}; shape t 1; t add -1 0 1", " 0".repeat(DRAWS)));
    assert_shares(&rig.numbers("s randomize 0 -1.5 1.9; s values 0"), &evenly);
    assert_shares(&(0..3000).map(|_| rig.numbers("v random -1 1; out &(v)")[0]).collect::<Vec<_>>(), &evenly);
    assert_shares(
        &(0..3000).map(|_| rig.numbers("v random -1.5 1.5; out &(floor(v + 0.5))")[0]).collect::<Vec<_>>(),
        &evenly,
    );
    assert_shares(
        &(0..3000).map(|_| rig.numbers("t put 0 -1 0 1; t scramble 0; t values 0")[0]).collect::<Vec<_>>(),
        &evenly,
    );
}

#[test]
fn a_mutation_adds_normal_noise_in_step_with_the_intervals() {
    let mut rig = Rig::new(&format!("shape o 1; o add{}; shape a 1", " 0 6".repeat(DRAWS / 2)));
    let mutant = rig.numbers("a mutate 0 o o 1 0.5 0.25 8; a values 0");
    assert_eq!(mutant[0], 0.0);
    let draws = mutant.iter().zip([0.0, 9.0].repeat(DRAWS)).skip(1).map(|(b, blend)| (b - blend) / (2.0 * 10_f64.ln()));
    let bands: Vec<_> = draws.map(|draw| draw.floor().clamp(-3.0, 2.0) as i8).collect();
    assert_shares(&bands, &[(-3, 0.02275), (-2, 0.13591), (-1, 0.34134), (0, 0.34134), (1, 0.13591), (2, 0.02275)]);
}

const CHANCY: &str = "shape s 1; s add 0 1 2 3 4 5; s scramble 0; s values 0; s randomize 0 0 99; s values 0
                      shape m 1; m mutate 0 s s 1 0 1 1; m values 0";

#[test]
fn a_seed_repeats_and_another_differs() {
    let with_seed = |seed| Rig::new("var v 0; v random 0 9").send(&format!("seed {seed}; {CHANCY}"));
    assert_eq!(with_seed(1), Rig::new("").send(&format!("seed 1; {CHANCY}")));
    assert_ne!(with_seed(1), with_seed(2));
}

/// A piece that names its seed must sound the same on every platform and in every release.
#[test]
fn a_seed_gives_what_it_always_has() {
    assert_eq!(Rig::new("seed 1").send(CHANCY).join("\n"), include_str!("../seed-1.txt").trim_end());
}
