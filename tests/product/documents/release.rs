//! What users have stored opens whole.

use super::*;

/// What the box writes after it has read `stored`.
fn rewritten(text: &str, ending: &str, stored: &str) -> String {
    let piece = Piece::of_box(text, 0..0, &[(&format!("old.{ending}"), stored)]);
    let console = piece.run("main read old; main write new");
    assert!(console.iter().all(|line| line.contains("is silent") || line.contains("no class")), "{console:?}");
    piece.file(&format!("new.{ending}"))
}

#[test]
fn each_format_of_the_first_release_is_written_back_as_it_was() {
    for (text, ending, stored) in [
        ("gomax", "gomax", include_str!("../../cases/paper-operator.gomax")),
        ("gomax", "gomax", SCENES),
        ("hmsl", "hmsl", include_str!("../../../gomax-hmsl/tests/format-1.hmsl")),
        ("ensemble~", "xml", include_str!("../../../gomax-ensemble/tests/worlds/saved-0.1.xml")),
    ] {
        assert_eq!(rewritten(text, ending, stored), stored);
    }
    let table = include_str!("../../../gomax-learn/tests/format-1.txt");
    assert_eq!(rewritten("grcontrol 3 2 2", "txt", table), table.replace("-5e-1", "-0.5"));
}

#[test]
fn scenes_of_the_first_release_and_their_spare_file_open_in_the_view() {
    let spare = SCENES.replace("level 0.3", "level 0.4");
    let piece = EDITORS[0].piece("");
    piece.0.write("piece.gomax.unsaved", &spare);
    // The button "restore" lies there.
    piece.run("100 patch mouse 50 345 1 0; patch mouseup 50 345 1; view write");
    assert_eq!(piece.file("piece.gomax"), spare);
}

#[test]
fn a_patch_that_holds_each_kind_of_document_in_format_1_opens() {
    let piece = Piece(Folder::new());
    piece.0.write("piece.pd", include_str!("format-1.pd"));
    let script = "model goal key=2; scenes goal scene calm; table q 1; world bang; score one start; 150 score stop";
    let expected = [
        "agent A src -3 -3 0",
        "pos A -3 -3 0",
        "r\u{e9} 1",
        "r\u{e9} 2",
        "level 2",
        "q 0.25 -4",
        "agent A src -3 -3 0",
        "pos A -3 -3 0",
        "note 50 64 1",
        "note 50 0 1",
        "note 62 64 1",
        "note 62 0 1",
    ];
    assert_eq!(piece.run(&format!("1; {script}")), expected);
}
