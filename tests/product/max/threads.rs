//! Overdrive: messages on two threads, and audio on a third.

use super::pieces::{Piece, heard, open, starting};
use crate::{
    messages::LADDER,
    support::{Max, Rig, studio::Studio},
};

const COUNTER: &str = "var n: 0..5 operator Step(by: {1, -1}) out(at &(n + by)) post(n := n + by)";

/// The main agent counts, and the script's `meanwhile` happens as each of its messages goes out.
fn interrupted() -> Rig {
    let mut rig = Rig::new(COUNTER);
    rig.patch.hang(rig.agent, 0, &["meanwhile"]);
    rig
}

#[test]
fn a_goal_from_the_other_thread_follows_the_plan_that_is_going_out() {
    for max in [Max::new(), Max::new().with("-timer")] {
        interrupted().check_in(
            max,
            ">max meanwhile main goal n=1\n> goal n=3\nat 1\nat 2\nat 3\n= done 3\nat 2\nat 1\n= done 2",
        );
    }
}

#[test]
fn a_file_is_read_on_the_main_thread_and_later_messages_wait_their_turn() {
    Rig::with_box("gomax", &[("ladder.gomax", LADDER)]).check_in(
        Max::new().with("-timer"),
        ">max hold 1\n> parse ladder\n> goal armed\n>max hold 0\n= parsed 3\narm\n= done 1\n> goal key=61\nkey 61\n= done 1",
    );
}

#[test]
fn an_object_may_be_freed_while_the_scheduler_is_in_its_output() {
    let rig = interrupted();
    let lines = rig.play(
        Max::new().with("-timer").checking_memory(),
        &[&format!(">max meanwhile max free {}", rig.agent), "> goal n=5", "> goal n=0"],
    );
    // Its cords are cut at some point of the plan.
    let whole = ["> goal n=5", "at 1", "at 2", "at 3", "at 4", "at 5", "= done 5"];
    assert!(lines[1..lines.len() - 1].iter().zip(whole).all(|(found, expected)| found == expected), "{lines:?}");
    assert_eq!(lines.last().unwrap(), "> goal n=0");
}

#[test]
fn goals_that_race_give_whole_plans() {
    let script = [
        ">max main main goal n=5",
        ">max main main goal n=2",
        ">max timer main goal n=0",
        ">max timer main parse",
        ">max race 500",
    ];
    let (mut at, mut steps, mut plans) = (0_i32, 0, 0);
    for line in Rig::new(COUNTER).play(Max::new(), &script).iter().filter(|line| !line.starts_with('>')) {
        let (kind, number) =
            line.rsplit_once(' ').map(|(kind, number)| (kind, number.parse::<i32>().unwrap())).unwrap();
        match kind {
            "at" => (steps, _) = (steps + 1, assert_eq!((number - std::mem::replace(&mut at, number)).abs(), 1)),
            "= done" => {
                assert!(number == std::mem::take(&mut steps) && [0, 2, 5].contains(&at));
                plans += 1;
            }
            "= parsed" => (at, _) = (0, assert_eq!(steps, 0)),
            _ => panic!("{line}"),
        }
    }
    assert_eq!(plans, 1500);
}

#[test]
fn sound_is_made_and_measured_under_a_flood_from_both_threads() {
    let mut studio = Studio::granwave();
    studio.patch.object("table sound 3000");
    let ear = studio.patch.chain(&["r ear", "spectral~ 64"]);
    studio.patch.connect(studio.object, 0, ear, 0);
    studio.patch.hang(ear, 0, &["print heard"]);
    let script = "sound const 0.5; main speed 0.5; main start; pd dsp 1
        max main main voices 50; max main main sample sound; max main main table sound; max main ear average 3
        max main pd dsp 1; max timer main voices 300; max timer main harmonics 1 0.5; max timer main stats
        max timer ear analyze sound; max race 300; 50 main stats";
    let console = studio.play_in(Max::new(), script);
    let count = |start: &str| console.iter().filter(|line| line.starts_with(start)).count();
    assert!(count("out: stats") == 301 && count("heard: ") > 300 && count("error") == 0, "{console:?}");
    assert!(!console.last().unwrap().ends_with(": 0 0"));
}

#[test]
fn a_drag_that_the_scheduler_passes_on_is_an_edit_and_no_other_message_is() {
    let mut piece = Piece::world("");
    piece.patch.hang(piece.object, 2, &["meanwhile"]);
    let view = piece.view;
    let script = format!(
        "100 main bang; max mousedown {view} 120 80; max meanwhile max mousedrag {view} 180 130; main bang; max dirty; {}",
        piece.performance()
    );
    let console = piece.run(Max::new().with("-timer"), &script);
    piece.expect_edit(&console);
    assert_eq!(starting("dirty", &console), ["dirty: 1"]);

    // Here the main thread gives the scheduler's message in the middle of a drag of another agent.
    let script = format!(
        "100 main /ensemble/Environment CREATE_AGENT Voice Other :X-POSITION -5 5; max mousedown {view} 120 80
         max meanwhile main pos Other 1 1 1; max mousedrag {view} 180 130; max save saved.maxpat; {}",
        piece.performance()
    );
    assert!(heard(&piece.run(Max::new(), &script)).contains(&"out: pos Other 1 1 1".into()));
    let saved = std::fs::read_to_string(piece.folder.path("saved.maxpat")).unwrap();
    assert!(saved.contains("edit Anna") && !saved.contains("edit Other"), "{saved}");
}

#[test]
fn what_was_to_be_written_is_written_however_the_object_ends() {
    for text in ["gomax in.gomax", "hmsl", "grcontrol", "ensemble~"] {
        let studio = Studio::new(text, 0..0);
        studio.folder.write("in.gomax", LADDER);
        studio.play_in(Max::new(), "main seed 1; main write expected.txt");
        let expected = std::fs::read(studio.folder.path("expected.txt")).unwrap();
        for end in [&format!("free {}", studio.object), "close", "quit"] {
            // From the scheduler, with the main thread busy, the messages are still in the mailbox at the end.
            for (max, hold) in [(Max::new(), 0), (Max::new().with("-timer"), 1)] {
                let writes = "main write one.txt; main read one.txt; main write two.txt";
                let console =
                    studio.play_in(max, &format!("main seed 1; max hold {hold}; main async 1; {writes}; max {end}"));
                assert_eq!(console, [""; 0]);
                for path in ["one.txt", "two.txt"].map(|name| studio.folder.path(name)) {
                    assert!(std::fs::read(&path).is_ok_and(|bytes| bytes == expected), "[{text}], {end}, {path:?}");
                    std::fs::remove_file(path).unwrap();
                }
            }
        }
    }
}

#[test]
fn scenes_that_wait_for_their_agent_are_written_at_the_end() {
    let piece = Piece::scenes("");
    piece.run(Max::new(), &format!("{}; view write first", piece.edit));
    for (end, number) in ["close", "quit", &format!("free {}", piece.view)].into_iter().zip(1..) {
        let script = format!("100 main async 1; main read first; view write last-{number}; max {end}");
        piece.run(Max::new(), &script);
        let [first, last] = ["first", &format!("last-{number}")]
            .map(|name| std::fs::read_to_string(piece.folder.path(&format!("{name}.gomax"))));
        assert_eq!(first.unwrap(), last.unwrap());
    }
}

#[test]
fn music_with_a_view_goes_on_while_the_main_thread_is_busy() {
    for piece in Piece::all("") {
        let requests = format!("max requests {}; max requests {}", piece.object, piece.view);
        let play = |hold: u8| {
            let (edit, performance) = (&piece.edit, piece.performance());
            let script =
                format!("{edit}; 2000 max hold {hold}; 2000 {requests}; {performance}; 200 {requests}; max quit");
            let console = piece.copy().run(Max::new().with("-timer"), &script);
            let end = console.iter().rposition(|line| line.starts_with("requests")).unwrap();
            (piece.expect_edit(&console[..end]), starting("requests", &console))
        };
        let ((free, _), (held, requests)) = (play(0), play(1));
        assert_eq!(held, free);
        // At rest there is no request, and in play only the view's to be painted.
        assert_eq!(requests, ["requests: 0", "requests: 0", "requests: 0", "requests: 1"]);
    }
}

#[test]
fn a_patcher_that_answers_each_write_with_another_can_be_closed() {
    let mut studio = Studio::new("grcontrol -async 1", 0..0);
    studio.patch.hang(studio.object, 1, &["route written", "write again.txt(", "s main"]);
    for end in ["close", "quit"] {
        assert_eq!(studio.play_in(Max::new(), &format!("main write again.txt; max {end}")), [""; 0]);
        std::fs::remove_file(studio.folder.path("again.txt")).unwrap();
    }
}

#[test]
fn a_patcher_is_saved_whole_while_the_scheduler_changes_its_score() {
    let piece = Piece::score("@embed 1");
    let race = "10 max main max save a.maxpat; max timer main tune put 1 100 55; max timer main one start
                max timer main read piece.hmsl; max race 300";
    piece.run(Max::new(), race);
    let console = open(Max::new(), &piece.moved("a.maxpat"), "a.maxpat", &piece.performance());
    assert_eq!(heard(&console).len(), 8, "{console:?}");
}
