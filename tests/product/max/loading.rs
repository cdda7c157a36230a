//! Opening a patcher, which takes time while the scheduler runs on.

use super::pieces::{Piece, heard, open, starting};
use crate::{
    messages::LADDER,
    support::{Max, studio::Studio},
};

fn slow() -> Max {
    Max::new().with("-slow").with("40")
}

#[test]
fn a_loadbangs_messages_are_answered_at_once() {
    let mut studio = Studio::new("gomax ladder.gomax", 0..1);
    studio.folder.write("ladder.gomax", LADDER);
    let start = studio.patch.object("loadbang");
    for row in [["goal armed(", "s main"], ["next(", "print loaded"]] {
        studio.patch.hang(start, 0, &row);
    }
    assert_eq!(studio.play_in(slow(), ""), ["out: arm", "loaded: next"]);
}

#[test]
fn a_loadbangs_messages_wait_for_a_file_that_is_opened_in_the_background() {
    let mut studio = Studio::new("gomax -async 1 ladder.gomax", 0..1);
    studio.folder.write("ladder.gomax", LADDER);
    let start = studio.patch.object("loadbang");
    for row in [["async 0, goal armed(", "s main"], ["next(", "print loaded"]] {
        studio.patch.hang(start, 0, &row);
    }
    assert_eq!(studio.play_in(slow(), "5000"), ["loaded: next", "out: arm"]);
}

#[test]
fn music_that_a_loadbang_starts_keeps_its_rhythm() {
    let piece = Piece::score("").on_loading(&["clock host, stamp 1, one start, now, now, now("]);
    let [quick, slow] = [Max::new(), slow()].map(|max| piece.run(max, "150 max dirty; 500"));
    assert!(starting("out: note", &quick).len() == 8 && quick[3].starts_with("dirty"), "{quick:?}");
    assert_eq!(slow, quick);
}

#[test]
fn a_loadbang_that_reads_the_file_again_keeps_the_edits() {
    let rows = [
        (Piece::score as fn(&str) -> Piece, "now, read piece.hmsl, now, tune put 1 100 70("),
        (Piece::score, "async 1, read piece.hmsl, tune put 1 100 70("),
        (Piece::world, "bang, read lab.xml, bang, pos Anna 2 3 1.5("),
        (Piece::world, "async 1, read lab.xml, pos Anna 2 3 1.5("),
    ];
    for (make, messages) in rows {
        for deferral in [&[][..], &["deferlow"]] {
            let piece = make("");
            let music = piece.expect_edit(
                &piece.run(slow(), &format!("{}; max save a.maxpat; {}", piece.edit, piece.performance())),
            );
            let saved = piece.folder.path("a.maxpat");
            // The [loadbang] is added to the saved patcher, since the file alone has no Anna to move.
            let mut file: serde_json::Value = serde_json::from_slice(&std::fs::read(&saved).unwrap()).unwrap();
            add_row(&mut file["patcher"], &[&["loadbang"], deferral, &[messages]].concat(), piece.object);
            piece.folder.write("a.maxpat", file.to_string());
            let console = open(slow(), &piece.folder, "a.maxpat", &format!("5000 max dirty; {}", piece.performance()));
            assert_eq!(heard(&console), music, "{messages} {deferral:?}");
            assert_eq!(starting("dirty", &console), ["dirty: 0"]);
        }
    }
}

#[test]
fn a_later_read_takes_the_file() {
    let piece = Piece::score("");
    piece.run(slow(), &format!("{}; max save a.maxpat", piece.edit));
    let console = open(
        slow(),
        &piece.folder,
        "a.maxpat",
        &format!("10 main read piece.hmsl; max dirty; {}", piece.performance()),
    );
    assert!(
        heard(&console).contains(&"out: note 62 64 1".into()) && console.contains(&"dirty: 1".into()),
        "{console:?}"
    );
}

/// Adds a row of boxes, in which the last is a message box that is wired to the box `target`.
fn add_row(patcher: &mut serde_json::Value, row: &[&str], target: usize) {
    let first = patcher["boxes"].as_array().unwrap().len();
    for (text, node) in row.iter().zip(first..) {
        let (class, next) = if text.ends_with('(') { ("message", target) } else { ("newobj", node + 1) };
        let [id, next] = [node, next].map(|node| format!("obj-{node}"));
        let entries = serde_json::json!({ "id": id, "maxclass": class, "text": text.trim_end_matches('(') });
        patcher["boxes"].as_array_mut().unwrap().push(serde_json::json!({ "box": entries }));
        let line = serde_json::json!({ "patchline": { "source": [id, 0], "destination": [next, 0] } });
        patcher["lines"].as_array_mut().unwrap().push(line);
    }
}
