//! The metrics beside a plain second version, and concept spaces.

use gomax_core::Dice;

use crate::rig::Rig;

fn intervals(values: &[f64], is_linear: bool) -> Vec<f64> {
    let pairs = (0..values.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    pairs.filter(|&(i, j)| !is_linear || j == i + 1).map(|(i, j)| values[j] - values[i]).collect()
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let values: Vec<_> = values.collect();
    values.iter().sum::<f64>() / values.len() as f64
}

fn plain(kind: &str, a: &[f64], b: &[f64], scaling: &str) -> f64 {
    if kind == "correlation" {
        let (n, sum) = (a.len() as f64, |x: &[f64]| x.iter().sum::<f64>());
        let spread = |x: &[f64], y: &[f64]| n * x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>() - sum(x) * sum(y);
        return Some(spread(a, b) / (spread(a, a) * spread(b, b)).sqrt()).filter(|it| it.is_finite()).unwrap_or(0.0);
    }
    let [p, q] = [a, b].map(|values| intervals(values, &kind[1..2] == "l"));
    let [largest_p, largest_q] = [&p, &q].map(|all| all.iter().fold(0.0, |most: f64, it| most.max(it.abs())));
    let [unit_p, unit_q] = match scaling {
        "absolute" => [largest_p.max(largest_q); 2],
        "relative" => [largest_p, largest_q],
        _ => [1.0; 2],
    }
    .map(|unit| if unit == 0.0 { 1.0 } else { unit });
    let way = |interval: &f64| i8::from(*interval > 0.0) - i8::from(*interval < 0.0);
    let share = |all: &[f64], direction| mean(all.iter().map(|it| f64::from(way(it) == direction)));
    match (&kind[..1], &kind[2..]) {
        ("o", "m") => mean(p.iter().zip(&q).map(|(p, q)| (p.abs() / unit_p - q.abs() / unit_q).abs())),
        ("u", "m") => (mean(p.iter().map(|p| p.abs() / unit_p)) - mean(q.iter().map(|q| q.abs() / unit_q))).abs(),
        ("o", _) => mean(p.iter().zip(&q).map(|(p, q)| f64::from(way(p) != way(q)))),
        _ => (-1..=1).map(|direction| (share(&p, direction) - share(&q, direction)).abs()).sum::<f64>() / 2.0,
    }
}

#[test]
fn every_metric_agrees_with_its_plain_version() {
    let mut dice = Dice::new(1);
    for _ in 0..100 {
        for kind in ["olm", "ocm", "ulm", "ucm", "old", "ocd", "uld", "ucd", "correlation"] {
            let length = 2 + dice.below(7);
            let lengths = [length, if kind.starts_with('u') { 2 + dice.below(7) } else { length }];
            let [a, b] = lengths.map(|length| {
                let range = 1 + dice.below(6);
                (0..length).map(|_| dice.below(range) as f64 * 1.5 - 3.0).collect::<Vec<_>>()
            });
            let points = |values: &[f64]| values.iter().map(|value| format!(" 0 {value}")).collect::<String>();
            let mut rig = Rig::new(&format!("shape a 2; a add{}; shape b 2; b add{}", points(&a), points(&b)));
            for scaling in ["", "absolute", "relative"] {
                let found = rig.numbers(&format!("metric {kind} 1 a b {scaling}"))[0];
                assert!((found - plain(kind, &a, &b, scaling)).abs() < 1e-9, "{kind} {scaling} {a:?} {b:?}: {found}");
            }
        }
    }
}

#[test]
fn information_is_higher_the_simpler_the_translator() {
    let mut rig = Rig::new(
        "shape a 1; a add 1 2 4; shape b 1; translator broken; broken function 1 / 0
         translator double; double function 2 * x; double complexity 5; translator twin; twin function x + x; twin complexity 5
         translator up; up function x + 1",
    );
    for (values, expected) in
        [("1 2 4", 5), ("2 3 5", 3), ("2 4 8", 2), ("1 3 7", 2), ("1 5 13", 2), ("9 9 0", 0), ("1 2", 0)]
    {
        rig.check(
            &format!("b remove; b add {values}; metric information 0 a b"),
            &format!("= metric information {expected}"),
        );
    }
    rig.check("twin complexity -1; b put 0 2 4; b add 8; metric information 0 a b", "= metric information 4");
}

#[test]
fn a_space_sorts_its_players_from_origin_to_target_and_keeps_ties() {
    let mut rig = Rig::new(
        "shape o 1; o add 1 2 3; shape t 1; t add 3 2 1; shape flat 1; flat add 5 5 5; shape peak 1; peak add 0 1 0
         translator mirror; mirror function 4 - x; production other
         player last t o; player level flat; player arch peak; player first o
         collection all sequential last other level arch first",
    );
    let places: Vec<_> =
        rig.send("all space 0 o t").iter().map(|line| line.replace("0.9999999999999998", "1")).collect();
    let expected = ["first 1 -1 2 1", "level 0 0 0 0", "arch 0 0 0 0", "last -1 1 1 2"];
    assert_eq!(places, expected.map(|place| format!("= place {place}")));
    assert!(rig.score().contains("all add first other level arch last"));
}
