//! A patch that answers outputs while they are out.

use crate::rig::{Rig, trio};

#[test]
fn an_answer_acts_at_once_but_what_it_starts_waits_for_the_event() {
    trio("production p; p add call ask; p add out later")
        .answering(&[("= call ask", "b start; a_ values 1; out answered")])
        .check("p start", "= call ask, = values a_ 1, answered, later, = done p, note 2 64 1");
}

#[test]
fn functions_take_the_reply_or_else_their_default() {
    let answers = &[("= call t 1", "reply 5; reply 60"), ("= call s 0", "reply 2"), ("= call act 0", "reply 1")];
    trio("translator t; t function call; instrument i; i gamut t; a instrument i; structure s a b c; s behavior call")
        .answering(answers)
        .check("t translate 1; t translate 7", "= call t 1, = translate t 60, = call t 7, = translate t 7")
        .check("a start; stop", "= call t 1, note 60 64 1, note 60 0 1")
        .check("s start; advance 10", "= call s 0, note 3 64 1, note 3 0 1, = call s 2, = done s")
        .check("action act; action shy; act stimulus call; shy stimulus call; act add out yes; shy add out no", "")
        .check("act on; shy on; perform all; advance 1", "= call act 0, yes, = call shy 0");
}

#[test]
fn a_reply_goes_to_the_innermost_question() {
    Rig::new("translator t; t function call")
        .answering(&[("= call t 1", "reply 10; t translate 2"), ("= call t 2", "reply 20")])
        .check("t translate 1", "= call t 1, = call t 2, = translate t 20, = translate t 10");
}

#[test]
fn transformations_and_metrics_can_ask_the_patch() {
    let answers = &[("= call t 1", "reply 2"), ("= call t 2", "reply 4"), ("= call t 4", "reply 8")];
    let mut rig =
        Rig::new("translator t; t function call; shape s 1; s add 1 2; shape o 1; o clone s").answering(answers);
    rig.check("s translate 0 t 1 2; s values 0", "= call t 1, = call t 2, = call t 2, = call t 4, = values s 4 8");
    rig.check("s put 0 2 4; metric information 0 o s", "= call t 1, = call t 2, = metric information 1");
    rig.answering(&[("= call t 2", "s add 9")])
        .check("s translate 0 t 1; s values 0", "= call t 2, = call t 4, = error args, = values s 2 4 9");
}

#[test]
fn a_player_that_is_stopped_or_deleted_before_its_note_is_out_does_not_play_it() {
    trio("").answering(&[("= now 0", "a stop")]).check("stamp 1; a start; advance 20", "= now 0");
    trio("instrument i")
        .answering(&[("note 1 0 1", "delete a")])
        .check("i play 1 9 50; a start; advance 60", "note 1 9 1, note 1 0 1");
    trio("translator t; t function call; instrument i; i gamut t; a instrument i")
        .answering(&[("= call t 1", "delete t; delete i; delete a_; stop")])
        .check("a start; advance 20", "= call t 1");
    trio("structure s a; s behavior call")
        .answering(&[("= call s 0", "reply 0; delete s")])
        .check("s start; advance 20", "= call s 0");
}

#[test]
fn a_stop_in_answer_to_a_note_ends_it_at_once() {
    trio("collection both parallel a b")
        .answering(&[("note 1 64 1", "stop")])
        .check("both start; advance 20", "note 1 64 1, note 1 0 1");
}

#[test]
fn a_note_played_while_others_are_being_stopped_is_not_cut_by_their_ends() {
    trio("instrument i")
        .answering(&[("note 1 0 1", "i play 2 99 5")])
        .check("a start; b start; stop", "note 1 64 1, note 2 64 1, note 1 0 1, note 2 0 1, note 2 99 1")
        .check("advance 5", "note 2 0 1");
}

#[test]
fn done_can_start_the_next() {
    trio("")
        .answering(&[("= done a", "b start")])
        .check_times("a start; advance 30", "0 note 1 64 1, 10 = done a, 10 note 2 64 1, 20 = done b");
}

#[test]
fn silence_ends_every_note_and_lets_no_answer_start_one() {
    let mut rig = trio("instrument i; a repeat 2").answering(&[("note 1 0 1", "i play 9 9 0")]);
    rig.send("a start; b start");
    rig.engine.silence();
    assert_eq!(rig.outputs(), ["note 1 0 1", "note 2 0 1"]);
    rig.check("advance 10", "note 1 64 1, = done b");
}

#[test]
fn the_clock_and_files_are_busy_where_they_would_pull_the_ground_away() {
    for message in ["read state", "clock manual", "advance 1", "jump 1", "write state", "export notes"] {
        let mut rig = Rig::new(&format!("capture; production p; p add {message}"));
        rig.score();
        rig.check("p start", "= error busy, = done p");
        rig.patch = Box::new(move |line| if line == "= call" { message.into() } else { String::new() });
        let is_allowed = message.starts_with("write") || message.starts_with("export");
        rig.check("call", if is_allowed { "= call" } else { "= call, = error busy" });
    }
}
