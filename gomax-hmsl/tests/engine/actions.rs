//! The action table and the MIDI parser.

use crate::rig::Rig;

/// Actions that are on, and say their name at each poll.
fn table(priorities: &[(&str, u8)]) -> Rig {
    let action = |(name, priority): &(&str, u8)| {
        format!("action {name}; {name} priority {priority}; {name} stimulus true; {name} add out {name}; {name} on;")
    };
    Rig::new(&priorities.iter().map(action).collect::<String>())
}

#[test]
fn all_are_polled_each_tick_from_the_next_by_priority_and_age() {
    table(&[("a", 2), ("b", 0), ("c", 2), ("d", 1)])
        .check("advance 5; perform all", "")
        .check("advance 1", "b, d, a, c")
        .check("b add perform all; b priority 2; d off; advance 1", "a, b, c")
        .check("perform off; advance 5", "");
}

#[test]
fn a_draw_polls_the_next_of_its_priority_in_turn() {
    table(&[("a", 1), ("b", 1), ("c", 1), ("d", 0)])
        .check("b off; perform weighted 0 1 0 0; advance 3", "a, c, a")
        .check("perform weighted 0 0 1 0; advance 3; perform weighted 0 0 0 0; advance 3", "");
}

#[test]
fn count_and_total_are_the_earlier_polls() {
    Rig::new("action a; a stimulus count % 2; a add out &(count) &(total); action b; b on; a on; perform all")
        .check("advance 4", "1 2, 3 6")
        .check("a fire; a fire", "4 8, 4 8")
        .check("a off; advance 1; a on; advance 2", "1 11");
}

#[test]
fn init_and_term_run_only_at_a_change_and_an_action_that_is_off_is_passed_over() {
    Rig::new("action a; a init out up; a term out down; a add out fired")
        .check("a off; a fire; a on; a on; a fire; a toggle; a toggle; a on 0", "up, fired, down, up, down")
        .check("a init; a on; action a; a add out again; a fire", "");
}

#[test]
fn actions_fire_one_another_depth_first() {
    let mut rig = table(&[("a", 0), ("b", 0), ("c", 0)]);
    rig.check("a add b fire; a add c fire; a add out end; b add c fire; a fire", "a, b, c, c, end");
}

#[test]
fn an_action_is_polled_once_a_tick_however_the_table_changes() {
    table(&[("a", 0), ("b", 1), ("c", 2)])
        .check("a add a priority 3; a add delete b; a remove 2 2; perform all; advance 1", "a, b, c")
        .check("c add delete a; advance 1", "b, c")
        .check("c remove 1 1; jump 50", "b, c");
}

#[test]
fn stop_pauses_the_polls_until_something_is_set_going() {
    let mut rig = table(&[("a", 0)]);
    rig.check("production p; perform all; stop; advance 5", "");
    assert!(rig.score().contains("perform all"));
    rig.check("p start; advance 1", "= done p, a").check("clock manual; advance 1", "a");
}

#[test]
fn the_parser_fires_note_actions_by_priority_with_no_perform() {
    let mut rig = table(&[("a", 1), ("b", 0), ("polled", 0)]);
    rig.check("a stimulus note; b stimulus note; a add out &(pitch) &(velocity) &(channel)", "")
        .check("note 60 90 3; note 60 0 3", "b, a, 60 90 3, b, a, 60 0 3")
        .check("parser 0; note 70 1 1; out &(pitch)", "60")
        .check("perform all; advance 1", "polled");
}

#[test]
fn a_recording_holds_as_much_of_each_note_as_it_has_room_for() {
    let mut rig = Rig::new("shape wide 6; shape thin 2; thin add 1 1; wide record 1; thin record 1; advance 50");
    rig.check("note 60 90 2; advance 4; note 64 80 1; advance 3; note 60 0 2; note 61 0 1; advance 5", "");
    rig.check("wide record 0; thin record 0; note 70 70 1", "");
    let columns: Vec<_> = (0..6).map(|dimension| rig.numbers(&format!("wide values {dimension}"))).collect();
    assert_eq!(columns, [[4.0, 8.0], [60.0, 64.0], [90.0, 80.0], [7.0, 8.0], [2.0, 1.0], [0.0, 0.0]]);
    rig.check("thin values 0; thin values 1", "= values thin 4 8, = values thin 60 64");
}
