//! Each mistake gives its kind and one line, and changes nothing.

use gomax_hmsl::{Atom, topics};

use crate::rig::{Rig, trio};

fn stage() -> Rig {
    trio(
        "shape s 2; s add 1 2 3 4; shape empty 2; instrument i; translator t; t function 1 / x; var v 0; action act
         job j 5; structure st a; tstructure ts a b; collection inner parallel a; collection outer sequential inner",
    )
}

fn check(kind: &str, mistakes: &[(&str, &str)]) {
    let mut rig = stage();
    mistakes.iter().for_each(|(message, told)| rig.check_refusal(message, kind, told));
}

#[test]
fn names() {
    check(
        "name",
        &[
            ("outter start", "did you mean 'outer'?"),
            ("shape stop 2", "already a message"),
            ("shape list 2", "already a message"),
            ("var shape 2", "already a message"),
            ("var count 2", "already has a value"),
            ("shape my-shape 2", "is no name"),
            ("shape 5 2", "give a name"),
            ("player s", "already a shape"),
            ("player p s nobody", "nothing named 'nobody'"),
            ("player a i s", "put it last"),
            ("collection inner sequential a s", "'s' is a shape"),
            ("outer add b act", "'act' is an action"),
            ("a instrument t", "give an instrument"),
            ("i gamut s", "give a translator"),
            ("t function y + 1", "nothing named 'y'"),
            ("out &(weight(s))", "'s' is a shape"),
            ("out &(tendency(st : 0 : 0))", "give a tstructure"),
            ("delete nobody", "nothing named"),
            ("s toarray 0 nowhere", "no array 'nowhere'"),
            ("s fromarray 0 nowhere", "no array 'nowhere'"),
        ],
    );
}

#[test]
fn arguments() {
    check(
        "args",
        &[
            ("s", "a verb is missing"),
            ("s trnaspose 1 1", "did you mean 'transpose'?"),
            ("s start", "a shape has no verb 'start'"),
            ("1 2", "starts with a word"),
            ("shape s 0", "1 or more"),
            ("shape s", "takes NAME DIMS"),
            ("s add 1 2 3", "not whole points"),
            ("s add 1 two", "found 'two'"),
            ("s insert 3 1 1", "from 0 to 2"),
            ("s put 1 1 1 2 2", "past the last point"),
            ("s remove 1", "give both"),
            ("s remove 1 0", "backwards"),
            ("s cut 0 2", "no point 2"),
            ("s paste 0", "clipboard is empty"),
            ("s transpose 2 1", "no dimension 2"),
            ("s transpose -1 1", "no dimension -1"),
            ("s transpose 0.5 1", "no dimension 0.5"),
            ("s scale 1 1e308", "too large"),
            ("s reverse -2", "from -1 to 1"),
            ("s randomize 0 1.2 1.8", "no whole number"),
            ("s limits 0 5 1", "lower number first"),
            ("s translate 0 t 5", "from 1 to 4"),
            ("s melisma 1 empty", "under 2 points"),
            ("s mutate 1 s a_ 1 1 1 1", "2 and 1 points"),
            ("s evolve 1 s s 5 5 1 1", "from 0 to 4"),
            ("s evolve 1 s s 0 1 1 1", "2 or more"),
            ("s evolve 1 s s 0 5 0 1 level", "divides by zero"),
            ("s evolve 1 s s 0 5 1 1 flat", "not one of level"),
            ("t translate 0", "the function of 't'"),
            ("t table s 2", "no dimension 2"),
            ("metric olx 0 s s", "did you mean"),
            ("metric ulm 0 s empty", "under 2 points"),
            ("metric olm 0 s s big", "not one of absolute, relative"),
            ("inner space 1 s s", "'a': a shape of under 2 points"),
            ("collection inner a", "not one of sequential, parallel"),
            ("a repeat -2", "-1 or more"),
            ("a weight -1", "0 or more"),
            ("a duty 1 0", "divides by zero"),
            ("a durdim 2", "from -1 to 1"),
            ("a toolate 0", "1 or more"),
            ("a schedule soon", "epochal, durational"),
            ("a start now", "takes nothing after it"),
            ("st behavior markov", "make it a tstructure"),
            ("st last 1", "no child 1"),
            ("ts tendency 0 2 1", "no child 2"),
            ("out &(tendency(ts : 0 : 2))", "no child 2"),
            ("i channel 0", "from 1 to"),
            ("i interpreter send", "send WORD"),
            ("act priority 4", "from 0 to 3"),
            ("v take s 2 0", "no point 2"),
            ("v set &(1 % 0)", "divides by zero"),
            ("j remove 0 0", "no step 0"),
            ("rate 0", "from 0.001"),
            ("tempo 0 4", "from 0.001"),
            ("advance -1", "0 or more"),
            ("jump 1e30", "past the end"),
            ("perform all 1 2 3 4", "only weighted"),
            ("reply 1", "nothing is calling"),
            ("export notes", "send capture first"),
            ("if yes stop", "expected a number"),
        ],
    );
    Rig::hosted().check_refusal("advance 1", "args", "send clock manual");
    Rig::new("shape s 1; s add 1 2.5; translator t; t function 1 / (x - 0.5)").check_refusal(
        "s translate 0 t 1 2",
        "args",
        "divides by zero",
    );
}

#[test]
fn expressions_files_and_cycles() {
    check(
        "parse",
        &[
            ("t function 1 +", "expected a number"),
            ("act stimulus v and v", "&&"),
            ("st behavior 1 < v < 2", "truth value"),
            ("j add out &(1 + 2", "not closed"),
            ("act init out &(flor(1))", "did you mean 'floor'?"),
            ("out &()", "expected a number"),
        ],
    );
    check("file", &[("read nowhere", "nowhere"), ("s import state", "not a MIDI file")]);
    check(
        "cycle",
        &[
            ("inner add inner", "'inner' would contain itself"),
            ("inner insert 0 b outer", "'outer' would contain itself"),
            ("collection inner sequential outer", "would contain itself"),
        ],
    );
}

#[test]
fn no_message_panics_or_takes_a_number_that_is_not_finite() {
    let words = ["0", "1", "-1", "0.5", "1e308", "-1e308", "s", "empty", "a", "t", "i", "off", "call", "&(x)", "&("];
    let words: Vec<_> =
        words.map(Atom::from_word).into_iter().chain([f64::NAN, f64::INFINITY].map(Atom::Float)).collect();
    let mut dice = gomax_core::Dice::new(5);
    for (form, _) in topics().iter().flat_map(|topic| &topic.rows) {
        let mut rig = stage();
        let (verb, is_verb) = (form.trim_start_matches("NAME ").split(' ').next().unwrap(), form.starts_with("NAME"));
        for _ in 0..if verb == "write" { 1 } else { 600 } {
            let name = ["s", "empty", "a", "inner", "st", "ts", "j", "act", "i", "t", "v"][dice.below(11)];
            let start = is_verb.then_some(name).into_iter().chain([verb]).map(Atom::from_word);
            let count = dice.below(form.split(' ').count() + 1);
            rig.send_atoms(start.chain((0..count).map(|_| words[dice.below(words.len())].clone())).collect());
        }
        rig.send("outer start; j start; act on; perform all; jump 3; jump 30");
        let score = rig.score();
        assert!(!score.contains("NaN") && !score.contains(" inf"), "{score}");
        rig.send("stop");
        assert_eq!(rig.check("read state", "").score(), score);
    }
}

#[test]
fn a_failure_that_recurs_by_itself_is_told_of_ten_times_and_then_every_five_seconds() {
    for score in
        ["var v 0; action q; q stimulus 1 / v; q on; perform all", "shape s 1; job j 1; j add s remove &(now) 0"]
    {
        let mut rig = Rig::new(score);
        rig.send("production none; j start");
        rig.complaints.clear();
        rig.send("advance 21000");
        assert!((13..=14).contains(&rig.complaints.len()), "{:#?}", rig.complaints);
        assert!(rig.complaints.last().unwrap().ends_with("only now and then)"));
    }
    let mut rig = Rig::new("");
    assert_eq!(rig.send(&"nobody start;".repeat(30)).len(), 30);
}
