//! Passes, stops, the order of events, and edits while playing.

use crate::rig::{Rig, one_note, trio};

#[test]
fn repeat_0_ends_at_once_and_minus_1_when_it_is_finished() {
    trio("a repeat 0; a startdelay 5; a stopdelay 5").check("a start", "= done a");
    trio("a repeat -1; a stopdelay 3").check_times(
        "a start; advance 25; a finish; advance 50",
        "0 note 1 64 1, 10 note 1 64 1, 20 note 1 64 1, 33 = done a",
    );
}

#[test]
fn waits_are_rounded_down_and_never_negative() {
    Rig::new("shape s 2; s add 2.9 60 -4 61 0.5 62; player p s; p startdelay -3; p stopdelay 1.9")
        .check_times("p start; advance 9", "0 note 60 64 1, 2 note 61 64 1, 2 note 62 64 1, 3 = done p");
    Rig::new("job j 0; j add out &(count)").check_times("j start; advance 2", "0 0, 1 1, 2 2");
}

#[test]
fn a_stop_has_no_delay_no_done_and_lets_the_parent_go_on() {
    trio("a stopdelay 50; collection song sequential a b")
        .check("song start; advance 3", "note 1 64 1")
        .check("a stop", "note 1 0 1, note 2 64 1")
        .check("song stop; advance 100", "note 2 0 1");
}

#[test]
fn a_stop_ends_the_notes_of_children_that_have_ended_oldest_first_and_no_others() {
    trio("a duty 9 1; b duty 5 1; collection song sequential a b")
        .check("song start; advance 12; c start", "note 1 64 1, note 2 64 1, note 3 64 1")
        .check("song stop", "note 1 0 1, note 2 0 1")
        .check("stop; advance 100", "note 3 0 1");
}

#[test]
fn a_jobs_notes_are_its_own() {
    Rig::new("instrument i; job j 10; j add i play 60 90 100")
        .check("j start; i play 70 90 100; j stop", "note 60 90 1, note 70 90 1, note 60 0 1");
}

#[test]
fn starting_what_runs_stops_it_first_wherever_it_ran() {
    trio("")
        .check("a start; advance 2; a start; advance 10", "note 1 64 1, note 1 0 1, note 1 64 1, note 1 0 1, = done a");
    trio("collection song sequential a b")
        .check("song start; advance 2; a start", "note 1 64 1, note 1 0 1, note 2 64 1, note 1 64 1");
    trio("collection twins parallel a a")
        .check("twins start; advance 10", "note 1 64 1, note 1 0 1, note 1 64 1, note 1 0 1, = done twins");
}

#[test]
fn at_one_tick_ends_come_first_then_hierarchies_by_age_depth_first_and_then_actions() {
    let mut rig = trio(&format!(
        "{} a duty 1 1; b duty 1 1; production say; say add out said; a repeat 2; late startdelay 10
         collection inner sequential b say; collection top parallel inner a
         action act; act stimulus now = 10; act add out acted; act on; perform all",
        one_note("late", 5, 9)
    ));
    rig.check("top start; late start", "note 2 64 1, note 1 64 1")
        .check("advance 10", "note 2 0 1, note 1 0 1, said, note 1 64 1, note 9 64 1, acted");
}

#[test]
fn what_a_step_starts_waits_until_the_steps_are_over() {
    trio("production go; go add a start; go add out after").check("go start", "after, = done go, note 1 64 1");
}

#[test]
fn steps_run_to_their_end_even_if_they_stop_everything() {
    trio("production cut; cut add stop; cut add b start")
        .check("a start; cut start", "note 1 64 1, note 1 0 1, note 2 64 1");
    trio("job j 5; j add delete j; j add out &(count)").check("j start; advance 20; j start", "0, = error name");
}

#[test]
fn a_job_counts_on_through_its_passes_and_may_change_its_own_wait() {
    Rig::new("job j 2; j repeat 2; j repeatdelay 10; j add out &(count); j add j duration &(count + 2); j add if &(count % 2 = 1) j done")
        .check_times("j start; advance 50", "0 0, 2 1, 15 2, 19 3, 24 = done j");
}

#[test]
fn a_player_reads_each_point_when_it_is_due() {
    Rig::new("shape s 2; s add 10 60 10 61; shape t 2; t add 5 70; player p s").check_times(
        "p start; advance 5; s put 1 4 65; s add 1 66; p add t; advance 30",
        "0 note 60 64 1, 10 note 65 64 1, 14 note 66 64 1, 15 note 70 64 1, 20 = done p",
    );
    trio("player p a_ b_ c_").check_times(
        "p start; advance 15; p insert 0 c_; p remove 2 2; p durdim -1; p duration 3; advance 30",
        "0 note 1 64 1, 10 note 2 64 1, 20 note 3 64 1, 23 = done p",
    );
}

#[test]
fn a_collection_keeps_its_place_as_children_come_and_go() {
    trio("collection song sequential a b").check_times(
        "song start; advance 15; song insert 0 c c; song add a; advance 30",
        "0 note 1 64 1, 10 note 2 64 1, 20 note 1 64 1, 30 = done song",
    );
    trio("collection song sequential a b c").check_times(
        "song start; advance 2; song remove 0 0; advance 2; delete b; advance 30",
        "0 note 1 64 1, 2 note 2 64 1, 4 note 3 64 1, 14 = done song",
    );
}

#[test]
fn a_reset_stops_a_morph_and_leaves_it_in_its_users() {
    trio("a repeat 5; collection song sequential a b")
        .check("song start; player a c_", "note 1 64 1, note 1 0 1, note 2 64 1")
        .check_times("stop; song start; advance 30", "0 note 3 64 1, 10 note 2 64 1, 20 = done song");
}

#[test]
fn a_structure_keeps_its_last_choice_and_counts_its_choices() {
    let mut rig = trio("structure s a b c; s behavior (x + 1) % 3; s length 2");
    rig.check_times(
        "s start; advance 20; s start; advance 20",
        "0 note 2 64 1, 10 note 3 64 1, 20 = done s, 20 note 1 64 1, 30 note 2 64 1, 40 = done s",
    );
    rig.check_times(
        "s length 0; s behavior 2 - count; s start; advance 40",
        "40 note 3 64 1, 50 note 2 64 1, 60 note 1 64 1, 70 = done s",
    );
}

#[test]
fn a_structure_with_no_weight_or_no_tendency_chooses_nothing() {
    trio("structure s a b; s behavior weighted; a weight 0; b weight 0").check("s start", "= done s");
    trio("tstructure t a b; t tendencies 0; t tendency 0 0 1; t last 1; t length 1")
        .check("t start; t start", "= done t, note 1 64 1");
    Rig::new("tstructure t").check("t start", "= done t");
}

#[test]
fn tendencies_follow_their_children() {
    trio("tstructure t a b; t tendencies 2; t tendency 1 0 7; t insert 0 c")
        .check("out &(tendency(t : 2 : 1)) &(tendency(t : 1 : 1)) &(tendency(t : 0 : 2))", "7 2 10")
        .check("t tendency 2 0 3; delete a; out &(tendency(t : 1 : 0)) &(weight(b))", "3 1");
}
