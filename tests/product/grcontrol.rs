//! `[grcontrol]` in a real Pd.

use std::fs;

use crate::{cases::encodings, support::studio::Studio};

fn studio(arguments: &str) -> Studio {
    let mut studio = Studio::new(&format!("grcontrol {arguments}"), 0..2);
    let reward = studio.patch.object("r right");
    studio.patch.connect(reward, 0, studio.object, 1);
    studio
}

fn answers(studio: &Studio, script: &str) -> Vec<String> {
    studio.play(script).into_iter().map(|line| line.strip_prefix("out: ").unwrap_or(&line).into()).collect()
}

fn values(line: &str) -> Vec<f64> {
    line.strip_prefix("q ").unwrap().split(' ').map(|value| value.parse().unwrap()).collect()
}

/// The paper's Figure 3, line by line, over the whole table.
struct Figure3 {
    q: Vec<Vec<f64>>,
    e: Vec<Vec<f64>>,
    last: Option<(usize, usize)>,
    is_replacing: bool,
}

impl Figure3 {
    const ALPHA: f64 = 0.2;
    const GAMMA: f64 = 0.85;
    const LAMBDA: f64 = 0.7;

    fn step(&mut self, r: f64, next: Option<(usize, usize)>) {
        if let Some((s, a)) = self.last {
            let delta = r + Self::GAMMA * next.map_or(0.0, |(s, a)| self.q[s][a]) - self.q[s][a];
            self.e[s][a] = if self.is_replacing { 1.0 } else { self.e[s][a] + 1.0 };
            for (q, e) in self.q.iter_mut().flatten().zip(self.e.iter_mut().flatten()) {
                *q += Self::ALPHA * delta * *e;
                *e *= if next.is_some() { Self::GAMMA * Self::LAMBDA } else { 0.0 };
            }
        }
        self.last = next;
    }
}

#[test]
fn the_table_agrees_with_the_papers_figure_3() {
    let state = |step: usize| (step * step / 7 + step / 3) % 12;
    let reward = |step: usize| (step * 7 % 5) as f64 - 1.5;
    let is_end = |step: usize| step % 97 == 96;
    let dump: String = (0..12).map(|state| format!("main q {} {};", state / 4, state % 4)).collect();
    let message = |step| match (is_end(step), step % 2) {
        (true, _) => format!("main end {};", reward(step)),
        (_, 0) => format!("main {} {} {};", state(step) / 4, state(step) % 4, reward(step)),
        _ => format!("right {}; main {} {};", reward(step), state(step) / 4, state(step) % 4),
    };
    for traces in ["accumulating", "replacing"] {
        let settings = format!(
            "main alpha {}; main gamma {}; main lambda {}; main traces {traces}",
            Figure3::ALPHA,
            Figure3::GAMMA,
            Figure3::LAMBDA
        );
        let steps: String = (0..600).map(message).collect();
        let mut found =
            answers(&studio("3 4 3"), &format!("{settings}; main seed 1; main epsilon 0.3; {dump} {steps} {dump}"));
        found.retain(|line| !line.starts_with("run"));
        let table = |lines: &[String]| lines.iter().map(|line| values(line)).collect::<Vec<_>>();
        let mut plain = Figure3 {
            q: table(&found[..12]),
            e: vec![vec![0.0; 3]; 12],
            last: None,
            is_replacing: traces == "replacing",
        };
        let mut actions = found[12..].iter().map(|line| line.parse::<usize>().unwrap());
        let mut greedy = 0;
        for step in 0..600 {
            let next = (!is_end(step)).then(|| (state(step), actions.next().unwrap()));
            greedy += usize::from(next.is_some_and(|(s, a)| plain.q[s].iter().all(|&other| other <= plain.q[s][a])));
            plain.step(reward(step), next);
        }
        // Of the 594 choices, 0.7 + 0.3 / 3 should be greedy.
        assert!((435..515).contains(&greedy), "{greedy}");
        for (found, expected) in table(&found[found.len() - 12..]).concat().iter().zip(plain.q.concat()) {
            assert!((found - expected).abs() < 1e-4, "{found}, not {expected}");
        }
    }
}

#[test]
fn it_learns_the_windy_gridworld() {
    // Sutton and Barto's example 6.5, with y upwards. The goal is at 7 3.
    let mut studio = Studio::new("grcontrol 10 7 4", 0..0);
    let patch = &mut studio.patch;
    ["v x", "v y", "v steps"].into_iter().for_each(|value| _ = patch.object(value));
    let wind = "(x > 2 && x < 9) + (x == 6 || x == 7)";
    let order = patch.hang(studio.object, 0, &["t b f f"]);
    patch.hang(order, 2, &[&format!("expr y = min(6, max(0, y + ($f1 == 2) - ($f1 == 3) + {wind}))")]);
    patch.hang(order, 1, &["expr x = min(9, max(0, x + ($f1 == 0) - ($f1 == 1)))"]);
    let arrived = patch.hang(order, 0, &["expr steps = steps + 1", "expr x == 7 && y == 3", "select 1"]);
    let finish = patch.hang(arrived, 0, &["t b b b"]);
    patch.hang(finish, 2, &["end -1(", "s main"]);
    patch.hang(finish, 1, &["v steps", "print steps"]);
    patch.hang(finish, 0, &["s restart"]);
    patch.chain(&["r restart", "expr x = 0", "expr y = 3", "expr steps = 0"]);
    let place = patch.chain(&["r clock", "metro 1", "expr x; y"]);
    let state = patch.hang(place, 0, &["pack 0 0 -1"]);
    patch.connect(place, 1, state, 1);
    patch.connect(state, 0, studio.object, 0);

    for seed in 1..=10 {
        let console = studio.play(&format!(
            "main seed {seed}; main alpha 0.3; main gamma 1; main lambda 0.5; restart bang; clock 1
             60000 main alpha 0.1; main epsilon 0.02; 100000 main epsilon 0; 5000 main learn 0; 200 clock 0"
        ));
        assert!(
            console[0] != "steps: 15" && console[console.len() - 5..] == ["steps: 15"; 5],
            "seed {seed}: {:?}",
            console.last()
        );
    }
}

#[test]
fn rewards_are_stored_verdicts_count_once_and_runs_are_reported() {
    let studio = studio("2 1");
    let setup = "main init 0; main alpha 1; main gamma 0; main 0";
    let value_after = |script: &str| answers(&studio, &format!("{setup}; {script}; main q 0")).pop().unwrap();
    assert_eq!(value_after("right 3; main 0; main 0"), "q 3");
    assert_eq!(value_after("right 3; main 0 4; main 0"), "q 4");
    assert_eq!(value_after("main reward 2; main reward 0.5; main 0 1"), "q 3.5");
    assert_eq!(value_after("main reward 2; main 0 1; main 0 1"), "q 1");
    assert_eq!(value_after("main reward 2; main end 5; main 0 9"), "q 7");
    assert_eq!(value_after("main learn 0; main 0 5"), "q 0");
    let script = format!("{setup}; main 1 1; main 1 0.5; main 1 0; main 1 0; main 1 2; main end -1; main 1 0");
    assert_eq!(answers(&studio, &script), ["0", "0", "0", "run 2", "0", "0", "0", "run 1", "0"]);
}

#[test]
fn what_is_wrong_gives_one_line_and_changes_nothing() {
    let studio = studio("");
    let around = |message: &str| {
        answers(&studio, &format!("main seed 2; main 5; main reward 1; {message}; main 6; main 5; main q 5"))
    };
    for (message, line) in [
        ("100 7", "state 100 is outside the table; keep it from 0 to 99"),
        ("-0.5", "state -1 is outside"),
        ("1 2 3", "got '1 2 3'"),
        ("1 good", "got '1 good'"),
        ("q", "q takes a state's number, and got nothing"),
        ("alpha high", "got 'high'"),
        ("tiles 8", "got '8'"),
        ("traces dutch", "got 'dutch'"),
        ("read absent.txt", "cannot find the file absent.txt"),
        ("write no/such/folder.txt", "cannot write"),
    ] {
        let mut found = around(&format!("main {message}"));
        assert!(found.remove(1).contains(line) && found == around(""), "{message}: {found:?}");
    }
}

const LESSONS: &str = "main tiles 4 10; main alpha 0.4; main epsilon 0.3; main traces replacing";

fn wander(steps: usize) -> String {
    (0..steps).map(|step| format!("main {} {};", step * 37 % 100, step % 3)).collect()
}

#[test]
fn a_saved_table_acts_identically_in_a_new_process() {
    let studio = studio("");
    let trial = format!("main seed 9; {} main q 3; main q 99", wander(300));
    let first = answers(
        &studio,
        &format!(
            "{LESSONS}; {} main end 0; main 0 0; main end 0; main write ma table é.txt; main q 0; {trial}",
            wander(200)
        ),
    );
    let first = &first[first.iter().position(|line| line.starts_with("q ")).unwrap()..];
    let saved = fs::read_to_string(studio.folder.path("ma table é.txt")).unwrap();
    for bytes in encodings(&saved.replace('\n', "\r\n")) {
        studio.folder.write("copy.txt", bytes);
        assert_eq!(answers(&studio, &format!("main read copy.txt; main q 0; {trial}")), first);
    }
    let leftovers = fs::read_dir(studio.folder.path(""))
        .unwrap()
        .filter(|entry| entry.as_ref().unwrap().file_name().to_string_lossy().starts_with('.'));
    assert_eq!(leftovers.count(), 0);
}

#[test]
fn a_cut_off_or_wrongly_sized_file_is_refused_and_the_old_table_kept() {
    let (small, usual) = (studio("50 5"), studio(""));
    small.play("main write table.txt");
    usual.play(&format!("{} main write table.txt", wander(50)));
    let whole = fs::read(usual.folder.path("table.txt")).unwrap();
    for (bytes, cause) in [
        (whole[..whole.len() / 2].to_vec(), "cut off"),
        (fs::read(small.folder.path("table.txt")).unwrap(), "its size is 50 5"),
    ] {
        usual.folder.write("bad.txt", bytes);
        let found = answers(&usual, "main init 2; main read bad.txt; main q 37");
        assert!(
            matches!(&found[..], [error, q] if error.contains("bad.txt") && error.contains(cause) && q == "q 2 2 2 2 2"),
            "{found:?}"
        );
    }
}

#[test]
fn an_action_may_come_straight_back_as_a_state() {
    let mut studio = Studio::new("grcontrol 3 3", 0..0);
    let counted = studio.patch.hang(studio.object, 0, &["expr if(count < 100, $f1, -1)", "moses 0"]);
    studio.patch.object("v count");
    let again = studio.patch.hang(counted, 1, &["t f b"]);
    studio.patch.hang(again, 1, &["expr count = count + 1"]);
    studio.patch.connect(again, 0, studio.object, 0);
    studio.patch.hang(counted, 0, &["t b", "v count", "print steps"]);
    assert_eq!(studio.play("main 0"), ["steps: 100"]);
}
