//! Each view under a real pointer, and Ctrl+S.

use super::*;
use crate::{session::eventually, window::Desktop};

fn main_window(desktop: &Desktop) -> String {
    let window = eventually(|| desktop.window("^main.pd")).expect("Pd opens its window");
    desktop.xdotool(["windowraise", &window, "windowfocus", &window]);
    window
}

/// Edits until the window's title shows the change, since Pd may not have drawn the view yet.
fn edited(editor: &Editor, flags: &str) -> (Desktop, String) {
    let (folder, on_loading) = (Folder::new(), format!("{} \\; {}", editor.on_loading, editor.prelude));
    folder.write(editor.file.0, editor.file.1);
    let records = editor.records(&editor.box_text(flags), &on_loading);
    let desktop = Desktop::showing(folder, &format!("#N canvas 0 50 1200 700 12;\n{records}"));
    let window = main_window(&desktop);
    let [from, to] = editor.drag.map(|(x, y)| format!("mousemove --window {window} {} {}", x + 20, y + 52));
    let is_marked = |_| {
        desktop.xdotool(format!("{from} mousedown 1 {to} mouseup 1 sleep 1").split(' '));
        desktop.window("^main.pd\\*")
    };
    (0..30).find_map(is_marked).expect("the edit marks the patch");
    (desktop, window)
}

/// Presses Ctrl+S, and returns the patch alone in another folder once Pd has gone.
fn saved_and_moved(desktop: Desktop) -> Piece {
    desktop.xdotool(["key", "ctrl+s"]);
    let saved = || fs::read_to_string(desktop.folder.path("main.pd")).ok().filter(|text| text.contains("#A gomax-end"));
    let (text, piece) = (eventually(saved).expect("the patch is saved"), Piece(Folder::new()));
    drop(desktop);
    piece.0.write("piece.pd", text);
    piece
}

#[test]
fn each_view_is_edited_saved_and_plays_the_same_in_another_folder() {
    for (editor, flags) in EDITORS.iter().flat_map(|editor| ["", "-k"].map(|flags| (editor, flags))) {
        editor.assert_plays(&saved_and_moved(edited(editor, flags).0), "1", true);
    }
}

/// Retypes the object's box, and returns the patch as it is then saved.
fn retyped(desktop: Desktop, window: &str, text: &str) -> Piece {
    let click = |x, y| format!("mousemove --window {window} {x} {y} click 1 sleep 0.5");
    desktop.xdotool(["key", "ctrl+e"]);
    desktop.xdotool(format!("sleep 0.5 {} key ctrl+a", click(820, 100)).split(' '));
    desktop.xdotool(["type", text]);
    desktop.xdotool(click(900, 500).split(' '));
    let piece = saved_and_moved(desktop);
    assert!(piece.file("piece.pd").contains(&format!("800 60 {text};")), "{}", piece.file("piece.pd"));
    piece
}

#[test]
fn what_has_been_learned_outlasts_the_adding_of_k() {
    let records = object_records("grcontrol 2 1", 1..2, "init 3");
    let desktop = Desktop::showing(Folder::new(), &format!("#N canvas 0 50 1200 700 12;\n{records}"));
    let window = main_window(&desktop);
    desktop.xdotool(["sleep", "2"]);
    assert!(retyped(desktop, &window, "grcontrol -k 2 1").file("piece.pd").contains("_untaught+3"));
}

#[test]
fn an_edit_outlasts_the_retyping_of_its_box() {
    let (desktop, window) = edited(&EDITORS[1], "");
    EDITORS[1].assert_plays(&retyped(desktop, &window, "hmsl piece"), "1", true);
}
