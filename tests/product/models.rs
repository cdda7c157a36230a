//! Shipped models that have been reworded plan as their first texts do, which are in `tests/models`.

use std::fs;

use crate::{command::gomax, support::source};

/// Sends each goal from where the last one ended, and then from a state that `set` makes, under each search.
fn assert_same_plans(name: &str, facts: impl Fn(usize) -> String) {
    let mut script = String::new();
    for (round, search) in ["astar", "bfs", "bfs-random", "astar-random"].into_iter().enumerate() {
        script += &format!("reset\nseed 1\nsearch {search}\n");
        for turn in (60 * round..).take(60) {
            let [goal, start, other] = [0, 1, 2].map(|part| facts(3 * turn + part));
            script += &format!("plan {goal}\ngoal {goal}\nset {start}\ngoal {other}\nwander 3\nstate\n");
        }
    }
    let paths = ["tests/models", "models"].map(|folder| source(&format!("{folder}/{name}.gomax")));
    assert_ne!(fs::read(&paths[0]).unwrap(), fs::read(&paths[1]).unwrap());
    let [old, new] = paths.map(|path| gomax(&["run", path.to_str().unwrap()], script.as_bytes()).out);
    assert!(old.matches("= planned").count() > 100, "{old}");
    assert_eq!(old.lines().zip(new.lines()).find(|(old, new)| old != new), None);
    assert_eq!(old.len(), new.len());
}

#[test]
fn meta_piano_keeps_its_plans() {
    assert_same_plans("meta-piano", |n| format!("key={} numstep={}", 36 + n * n % 97 % 48, n * 7 % 31 % 16));
}

#[test]
fn melody_keeps_its_plans() {
    let last = ["step", "step", "step", "up", "step", "step", "down"];
    let facts = |n: usize| {
        // Every eleventh key is any at all, and the others are in the scale.
        let key = if n % 11 == 5 { 21 + n % 88 } else { 48 + 12 * (n % 4) + [0, 2, 4, 5, 7, 9, 11][n * n % 101 % 7] };
        format!("key={key} tick={} last={}", n * 37 % 131 % 16 * if n % 5 == 2 { 1 } else { 4 }, last[n % 7])
    };
    assert_same_plans("melody", facts);
}
