//! The editors under a real mouse pointer, and what the view owes its host.

use std::fs;

use crate::{
    session::{Session, eventually},
    support::{Folder, Max, Patch, Pd, Rig, studio::lines},
};

const SCORE: &str = "shape tune 2; tune add 100 60 100 62 100 64 100 66; tune limits 1 50 74
                     shape back 2; back add 100 4 100 3 100 2 100 1
                     player one tune; player two back; one repeat -1; collection pair sequential two one
                     tstructure chain one two; action cue; bind piece";

/// The patch's `[hmsl]` keeps saving its score.
fn session(view: &str) -> Session {
    let (folder, mut works) = (Folder::new(), Patch::default());
    folder.write("piece.hmsl", SCORE);
    works.chain(&["loadbang", "metro 50", "; main write state.hmsl("]);
    works.chain(&["r main", "hmsl piece.hmsl"]);
    Session::new(folder, view, works)
}

impl Session {
    fn has(&self, line: &str) -> bool {
        let state = fs::read_to_string(self.desktop.folder.path("state.hmsl")).unwrap_or_default();
        state.replace("\ntune add 100", "").contains(line)
    }

    /// Waits until the saved score has `line`, in which the tune is just its pitches.
    #[track_caller]
    fn expect(&self, line: &str) -> &Self {
        let state = || fs::read_to_string(self.desktop.folder.path("state.hmsl"));
        assert!(eventually(|| self.has(line).then_some(())).is_some(), "no {line:?} in {:?}", state());
        self
    }

    /// Draws the first point up to the top until that shows, since Pd may not have drawn the view yet.
    fn touch(&self) -> &Self {
        assert!(
            eventually(|| self.click(150, 80).has("74 74 62").then_some(())).is_some(),
            "the view answers the mouse"
        );
        self
    }
}

#[test]
fn each_screen_edits_under_a_real_pointer_and_each_edit_can_be_undone() {
    let session = session("#X obj 20 20 hmsl_gui piece");
    let (undo, redo) = (|| session.click(546, 14), || session.click(585, 14));
    session.touch();
    undo().expect("74 60 62 64 66\n");
    // The plot runs from 74 at y 88 to 50 at y 328, with 33 pixels for each point.
    session.drag(&[(155, 328), (188, 278), (255, 178)]).expect("74 50 55 60 65\n");
    session.click(115, 40).drag(&[(188, 100), (222, 300)]).click(487, 60).expect("74 50 56 61 65\n");
    undo().expect("74 50 55 60 65\n");
    undo().expect("74 60 62 64 66\n");
    redo().expect("74 50 55 60 65\n");

    session.click(134, 14).click(40, 87).expect("cue on 1").click(237, 87).expect("cue priority 2");
    session.click(98, 40).expect("perform all");
    undo().expect("perform off");

    session.click(182, 14).click(483, 40);
    session.click(76, 14).click(60, 62).expect("pair add one two");
    session.click(60, 162).drag(&[(410, 100), (410, 85), (410, 70)]).expect("chain tendency 0 1 20");
    session.click(20, 40).click(320, 80).enter("fresh").expect("tstructure fresh");
    session.click(300, 365).enter("cue stimulus now > 9; cue init out [exit] $x").expect("cue init out [exit] $x");
    session.assert_no_complaint();
}

#[test]
fn the_view_works_zoomed_copied_undone_and_reopened() {
    let mut session = session("#X obj 20 20 hmsl_gui piece 600 220");
    session.touch().order("main one start; main tune put 0 100 52; pd-main.pd zoom 2;").expect("74 52 62");
    session.zoom = 2;
    session.touch();
    session.shake("main tune put 0 100 51;");
    session.expect("74 51 62");
    session.find_window();
    session.zoom = 1;
    session.touch();
    assert!(fs::read_to_string(session.desktop.folder.path("main.pd")).unwrap().contains("hmsl_gui piece 600 220;"));
    session.assert_no_complaint();
}

#[test]
fn the_view_follows_the_music_from_closed_and_graph_on_parent_subpatches_under_any_name() {
    let subpatch = |name, coords| {
        format!("#N canvas 0 0 800 500 {name} 0;\n#X obj 0 0 hmsl_gui [x]\\$y;\n{coords}#X restore 20 20 pd {name}")
    };
    let (graph, closed) = (subpatch("shown", "#X coords 0 -1 1 1 690 390 2 0 0;\n"), subpatch("closed", ""));
    let naming = "#X obj 800 60 loadbang;\n#X msg 800 90 \\; main bind [x]\\$y \\; main one start;\n#X connect 0 0 1 0";
    let session = session(&format!("{naming};\n{graph};\n{}", closed.replace("restore 20 20", "restore 800 200")));
    session.touch().order("pd-closed vis 1; 200 pd-closed vis 0; main var seen 1;");
    session.expect("var seen").assert_no_complaint();
}

#[test]
fn silly_arguments_and_messages_give_defaults_or_one_line() {
    for (arguments, console) in [("", ""), ("1 -5 1e9", ""), ("a b c", "! hmsl_gui: its box takes NAME...'a b c'")] {
        let mut rig = Rig::with_box("hmsl", &[]);
        rig.patch.chain(&["r view", &format!("hmsl_gui {arguments}")]);
        rig.check(&format!(
            "{console}\n>view screen actions\n>view undo\n>view show nobody 3\n>view bind other
             >view screen 5\n! hmsl_gui: screen takes shape, hierarchy, actions or space...
             >view show 1\n! hmsl_gui: show takes a morph's name..."
        ));
    }
}

#[test]
fn views_and_engines_come_and_go_in_any_order_without_a_bad_access() {
    let (folder, mut patch) = (Folder::new(), Patch::default());
    folder.write("piece.hmsl", format!("{SCORE}; one start"));
    patch.object("pd a");
    patch.object("pd b");
    let (views, engine) =
        ("pd-a obj 0 0 hmsl_gui piece; pd-a obj 0 0 hmsl_gui piece 600 300 hierarchy", "pd-b obj 0 0 hmsl piece");
    let script = format!(
        "{views}; 50 {engine}; 150 pd-b clear; 50 {engine}; {engine}; 150 pd-a clear; 150 {views}; 50 pd-b clear; pd-a clear"
    );
    assert_eq!(Pd::with_library().checking_memory().play(&folder, &patch, &lines(&script)), [""; 0]);
}

#[test]
fn the_view_draws_and_undoes_through_the_max_wrapper() {
    let mut rig = Rig::with_box("hmsl piece.hmsl", &[("piece.hmsl", SCORE)]);
    let view = rig.patch.chain(&["r view", "hmsl_gui piece"]);
    rig.check_in(
        Max::new(),
        &format!(
            "> now\n= now ...\n>100 view screen shape\n>max mousedown {view} 155 328\n>max mousedrag {view} 188 278\n>max mouseup {view} 188 278
             > tune values 1\n= values tune 50 55 64 66\n>view undo\n> tune values 1\n= values tune 60 62 64 66"
        ),
    );
}
