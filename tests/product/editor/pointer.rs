//! The editor under a real mouse pointer, in a Pd with windows.

use super::SAMPLE;
use crate::{
    session::{Session, eventually},
    support::{Folder, Patch},
};

const VIEW: &str = "#X obj 700 20 r view;\n#X obj 20 20 gomax_gui piece;\n#X connect 0 0 1 0";
/// Where the first three scenes lie in a view of the default size.
const SCENES: [(u32, u32); 3] = [(95, 122), (194, 60), (313, 60)];

/// The `[gomax]` has no file of its own, and the levels that it sends are listed in `heard.txt`.
fn session(folder: Folder, view: &str) -> Session {
    let mut works = Patch::default();
    works.chain(&["loadbang", "bind piece, pace 20(", "s main"]);
    works.chain(&["r main", "gomax", "route level", "add2 $1, write heard.txt(", "textfile"]);
    Session::new(folder, view, works)
}

fn with_sample(view: &str) -> Session {
    let folder = Folder::new();
    folder.write("piece.gomax", SAMPLE);
    session(folder, view)
}

#[track_caller]
fn expect(session: &Session, file: &str, part: &str) {
    let has = || session.file(file).contains(part).then_some(());
    assert!(eventually(has).is_some(), "no {part:?} in {file}: {}", session.file(file));
}

/// Clicks a scene until its level is heard, since Pd may not have drawn the view yet.
#[track_caller]
fn touch(session: &Session, scene: usize, level: &str) {
    let is_heard = || session.click(SCENES[scene].0, SCENES[scene].1).file("heard.txt").trim().ends_with(level);
    assert!(eventually(|| is_heard().then_some(())).is_some(), "{level} after {}", session.file("heard.txt"));
}

#[test]
fn scenes_are_stored_joined_saved_reopened_and_planned_on() {
    let (first, spare) = (session(Folder::new(), VIEW), "piece.gomax.unsaved");
    eventually(|| first.order("view level 1; view store scene1;").file(spare).contains("scene1").then_some(()))
        .unwrap();
    first.order("view level 2;").click(40, 14).enter("[exit] $x {a");
    expect(&first, spare, "exit_x_a");
    first.order("view level 3; view [exit]\\$y 0;").click(40, 14).enter("loud");
    let [a, b, c] = SCENES;
    let dot = |(x, y): (u32, u32), half_width: u32| (x + half_width, y);
    first.drag(&[dot(a, 32), (150, 100), b]).drag(&[dot(b, 39), c]).drag(&[dot(a, 32), (200, 150), c]);
    first.click(150, 325).enter("5").drag(&[c, (320, 100), (313, 206)]);
    expect(&first, spare, "loud is drawn at 65 65");
    first.click(95, 14).click(634, 14);
    expect(&first, "piece.gomax", "scene = scene1 && price = 5");
    first.assert_no_complaint();

    let folder = Folder::new();
    folder.write("piece.gomax", first.file("piece.gomax"));
    drop(first);
    let second = session(folder, VIEW);
    touch(&second, 0, "1");
    second.click(c.0, c.1);
    expect(&second, "heard.txt", "1 2 3");
    second.assert_no_complaint();
}

#[test]
fn the_view_works_zoomed_copied_undone_and_saved() {
    let mut session = with_sample(VIEW);
    touch(&session, 0, "0.3");
    session.order("pd-main.pd zoom 2;");
    session.zoom = 2;
    touch(&session, 1, "0.6");
    session.shake("main goal scene dawn;");
    expect(&session, "heard.txt", "0.6 0.3");
    session.find_window();
    session.zoom = 1;
    touch(&session, 2, "1");
    assert!(session.file("main.pd").contains("gomax_gui piece;"));
    session.assert_no_complaint();
}

#[test]
fn the_view_works_in_graph_on_parent_and_closed_subpatches() {
    let subpatch = |name, coords, x| {
        format!("#N canvas 0 0 800 500 {name} 0;\n#X obj 0 0 gomax_gui piece;\n{coords}#X restore {x} 20 pd {name}")
    };
    let (graph, closed) = (subpatch("shown", "#X coords 0 -1 1 1 670 370 2 0 0;\n", 20), subpatch("closed", "", 900));
    let session = with_sample(&format!("{graph};\n{closed}"));
    touch(&session, 0, "0.3");
    session.order("pd-closed vis 1; 200 main goal scene midi; pd-closed vis 0; 100 main goal scene dawn;");
    expect(&session, "heard.txt", "0.6 0.3");
    session.assert_no_complaint();
}
