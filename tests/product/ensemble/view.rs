//! `[ensemble_gui]`, by messages and under a real mouse pointer.

use std::fs;

use super::*;
use crate::{
    support::{Folder, Patch},
    window::{Desktop, HOSTILE},
};

#[test]
fn it_keeps_its_agents_and_sends_them_oldest_first() {
    let mut studio = Studio::new("ensemble_gui", 0..1);
    // Its outlet is wired back to its inlet.
    studio.patch.connect(studio.object, 0, studio.object, 0);
    let console = studio.play(
        "main agent Z src 1 2 3.5; main agent A rcv 0 0 0; main agent Z rcv 9 9 9; main agent 7 src 0 0 0; main pos A 4 5 6.25
         main level A -3; main heading A 90; main obstacle w 0 0 1 1; main message A hi; main error file; main remove 7; main bang
         main pos B 1 1 1; main pos B 2 2 2; main agent C box 0 0 0; main obstacle w 1; main clear; main bang",
    );
    assert_eq!(console[..2], ["out: pos Z 1 2 3.5", "out: pos A 4 5 6.25"]);
    let causes = ["it shows no agent 'B'", "agent takes a name, src or rcv", "obstacle takes a name"];
    assert!(
        console.len() == 5 && console[2..].iter().zip(causes).all(|(line, cause)| line.contains(cause)),
        "{console:?}"
    );
}

/// A view of 300 by 200 pixels at the patch's top left, wired both ways to a world, with `more` done on opening.
fn desktop(more: &str) -> Desktop {
    let (folder, mut patch) = (Folder::new(), Patch::default());
    let name = HOSTILE.replace('"', "&quot;");
    let agent = |name: &str, place: &str| {
        format!("<MUSICAL_AGENT NAME=\"{name}\" CLASS='Voice'><ARG NAME='POSITION' VALUE='{place}'/></MUSICAL_AGENT>")
    };
    let agents = [agent("Old", "(2;3;1.5)"), agent("Young", "(2;3;0)"), agent(&name, "(-5;-5;0)")].concat();
    folder.write("w.xml", LAB.replace("</ENSEMBLE>", &format!("{agents}</ENSEMBLE>")));
    let view = patch.object("ensemble_gui 300 200 0.1");
    let world = patch.hang(view, 0, &["ensemble~ 1 2 w.xml"]);
    patch.connect(world, 2, view, 0);
    let by_name = patch.object("r world");
    patch.connect(by_name, 0, world, 0);
    patch.hang(world, 2, &["route pos", "route Old", "print old"]);
    patch.chain(&["loadbang", "delay 300", &format!("{more}; done bang(")]);
    patch.chain(&["r done", "print done"]);
    // All other boxes go to the side.
    let text =
        patch.to_string().replace(" 20 ", " 700 ").replace("#X obj 700 20 ensemble_gui", "#X obj 20 20 ensemble_gui");
    Desktop::showing(folder, &text)
}

/// Does `gesture` from the top left of the view until the world has put the oldest agent at a place.
fn drag(desktop: &Desktop, gesture: &str, place: &str) {
    let console = || fs::read_to_string(desktop.folder.path("console.txt")).unwrap();
    let is_there = |console: &String| {
        console.contains("done")
            && console.lines().rfind(|line| line.starts_with("old")) == Some(&format!("old: {place}"))
    };
    let console = desktop.on_the_box(gesture, || Some(console()).filter(is_there));
    assert!(
        console.lines().all(|line| ["old: ", "done", "saved to"].iter().any(|start| line.starts_with(start))),
        "{console}"
    );
}

/// The pointer starts 30 by 10 pixels into the view. The icon is at 120 by 80, and is taken 15 to its right.
const GRAB: &str = "mousemove_relative 105 70 sleep 0.1 mousedown 1 sleep 0.1";

#[test]
fn a_drag_moves_the_oldest_agent_in_the_world_and_keeps_its_height() {
    let desktop = desktop("");
    drag(
        &desktop,
        &format!("{GRAB} mousemove_relative 30 20 sleep 0.1 mousemove_relative 30 30 sleep 0.1 mouseup 1"),
        "-3 -3 1.5",
    );
}

#[test]
fn a_drag_stays_in_the_box_when_it_has_been_copied_undone_saved_and_zoomed() {
    let edits = "; pd-main.pd editmode 1, mouse 40 40 1 0, mouseup 40 40 1, duplicate, undo, mouse 40 40 1 0, mouseup 40 40 1, cut, undo,
                 editmode 0, zoom 2, zoom 1, menusave; world bang";
    let desktop = desktop(edits);
    drag(&desktop, &format!("{GRAB} mousemove_relative 250 200 sleep 0.1 mouseup 1"), "-10 -15 1.5");
    assert!(fs::read_to_string(desktop.folder.path("main.pd")).unwrap().contains("ensemble_gui 300 200 0.1;"));
}

#[test]
fn it_works_zoomed() {
    let gesture =
        "mousemove_relative 230 170 sleep 0.1 mousedown 1 sleep 0.1 mousemove_relative 120 100 sleep 0.1 mouseup 1";
    drag(&desktop("; pd-main.pd zoom 2"), gesture, "-3 -3 1.5");
}

#[test]
fn it_works_on_a_parent_and_in_a_closed_subpatch() {
    let inside = "#X obj 100 100 ensemble_gui 300 200 0.1;\n#X obj 10 10 r view;\n#X obj 10 400 print old;\n#X obj 10 350 route pos;
#X obj 10 375 route Old;\n#X connect 1 0 0 0;\n#X connect 0 0 3 0;\n#X connect 3 0 4 0;\n#X connect 4 0 2 0;\n";
    let patch = format!(
        "#N canvas 0 50 600 500 12;
#N canvas 0 0 500 500 shown 0;\n{inside}#X coords 0 -1 1 1 300 200 2 100 100;\n#X restore 20 20 pd shown;
#N canvas 0 0 500 500 closed 0;\n{inside}#X restore 400 20 pd closed;
#X obj 20 300 loadbang;\n#X msg 20 330 \\; view agent Old src 2 3 1.5 \\; pd-closed vis 1 \\, vis 0 \\; view level Old -6 \\; done bang;
#X obj 400 300 r done;\n#X obj 400 330 print done;\n#X connect 2 0 3 0;\n#X connect 4 0 5 0;\n"
    );
    let desktop = Desktop::showing(Folder::new(), &patch);
    drag(&desktop, &format!("{GRAB} mousemove_relative 60 50 sleep 0.1 mouseup 1"), "-3 -3 1.5");
}
