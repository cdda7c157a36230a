//! Documents that are saved with the patcher.

use std::fs;

use super::pieces::{Piece, heard, open, starting};
use crate::{
    messages::LADDER,
    support::{
        Folder, Host, Max, Patch, source,
        studio::{Studio, lines},
    },
};

/// A model with every sign that means something to Max, to JSON or to the encoding.
pub const ODD: &str = "// $1 #1 #0-x ; , \\ \\n { [ ] } \"q\" 'q' %41 + | @embed 1e5\té e\u{301} 音 עברית 🎹 \n\n\n  \
                       literal said operator Say out(odd) post(said)  ";

#[test]
fn an_edit_in_each_view_plays_again_from_the_patcher_alone() {
    for attributes in ["", "@embed 1"] {
        for piece in Piece::all(attributes) {
            for max in [Max::new as fn() -> Max, || Max::new().with("-timer").with("-slow").with("40")] {
                let (piece, performance) = (piece.copy(), piece.performance());
                let script =
                    format!("100 max dirty; {}; max dirty; max save a.maxpat; {performance}; max quit", piece.edit);
                let console = piece.run(max(), &script);
                let music = piece.expect_edit(&console);
                assert_eq!(starting("dirty", &console), ["dirty: 0", "dirty: 1"]);

                // Saving it again, with no edit, loses nothing either.
                let elsewhere = piece.moved("a.maxpat");
                for file in ["a.maxpat", "b.maxpat"] {
                    let console =
                        open(max(), &elsewhere, file, &format!("100 max dirty; max save b.maxpat; {performance}"));
                    assert_eq!(heard(&console), music, "{file}");
                    assert_eq!(starting("dirty", &console), ["dirty: 0"]);
                }
            }
        }
    }
}

#[test]
fn an_edit_survives_cut_and_undo_and_retyping() {
    for piece in Piece::all("") {
        let (object, text) = (piece.object, piece.patch.objects().nth(1).unwrap());
        let reference = piece.copy().run(Max::new(), &format!("{}; {}", piece.edit, piece.performance()));
        for change in [format!("max cut {object}; 100 max undo"), format!("max retype {object} {text} @embed 1")] {
            let script = format!("{}; 100 {change}; {}", piece.edit, piece.performance());
            assert_eq!(heard(&piece.copy().run(Max::new(), &script)), piece.expect_edit(&reference), "{change}");
        }
    }
}

#[test]
fn a_pasted_box_has_the_edit() {
    for piece in Piece::all("") {
        // The object's receiver and its [print] are copied with it, and the original is deleted.
        let (object, count) = (piece.object, piece.patch.to_string().matches("#X obj").count());
        let pasted = count + piece.patch.to_string().matches("#X msg").count() + 1;
        let script = format!(
            "{}; 100 max copy {} {object} {}; max paste; max free {object}; 200 max attribute {pasted} embed; {}",
            piece.edit,
            object - 1,
            object + 1,
            piece.play
        );
        piece.expect_edit(&piece.run(Max::new().checking_memory(), &script));
    }
}

#[test]
fn a_box_that_is_retyped_with_another_file_opens_that() {
    let piece = Piece::score("");
    fs::copy(piece.folder.path("piece.hmsl"), piece.folder.path("other.hmsl")).unwrap();
    let script = format!("{}; max retype {} hmsl other.hmsl; {}", piece.edit, piece.object, piece.performance());
    assert!(heard(&piece.run(Max::new(), &script)).contains(&"out: note 62 64 1".into()));
}

#[test]
fn a_view_with_embed_holds_the_scenes_itself() {
    let piece = Piece::scenes("");
    let (view, object) = (piece.view, piece.object);
    piece.run(Max::new(), &format!("view embed 1; {}; 100 max save a.maxpat", piece.edit));
    let mut file: serde_json::Value =
        serde_json::from_slice(&fs::read(piece.folder.path("a.maxpat")).unwrap()).unwrap();
    file["patcher"]["boxes"][object]["box"].as_object_mut().unwrap().remove("gomax_document");
    let elsewhere = Folder::new();
    elsewhere.write("a.maxpat", file.to_string());
    let console =
        open(Max::new(), &elsewhere, "a.maxpat", &format!("max attribute {view} embed; {}", piece.performance()));
    piece.expect_edit(&console);
    assert_eq!(starting("embed", &console), ["embed: 1", "embed: 0"]);
}

#[test]
fn each_spelling_keeps_a_table_and_only_those_do() {
    let cases = [
        ("grcontrol 4 2 @embed 1", "", true),
        ("grcontrol -k 4 2", "", true),
        ("grcontrol -async 1 -k 4 2", "", true),
        ("grcontrol 4 2", "main embed 1", true),
        ("grcontrol 4 2", "", false),
        ("grcontrol 4 2 @embed 0", "", false),
        ("grcontrol 4 2", "main embed 1; main embed 0", false),
    ];
    for (text, message, keeps) in cases {
        let studio = Studio::new(text, 0..2);
        let report = format!("max attribute {} embed; main q 0; 2000", studio.object);
        let script = format!("{message}; 10 main 0; main store 1; main 1; max dirty; max save a.maxpat; {report}");
        // From the scheduler, the mark has to go by the main thread.
        let before = studio.play_in(Max::new().with("-timer"), &script);
        let after = open(Max::new(), &studio.folder, "a.maxpat", &report);
        let flag = u8::from(keeps);
        assert!(before.contains(&format!("dirty: {flag}")), "[{text}] {message}: {before:?}");
        assert!([&before, &after].iter().all(|it| it.contains(&format!("embed: {flag}"))), "[{text}] {message}");
        assert!(!heard(&after).is_empty());
        assert_eq!(heard(&before) == heard(&after), keeps, "[{text}] {message}");
        assert_eq!(fs::read_to_string(studio.folder.path("a.maxpat")).unwrap().contains("gomax_document"), keeps);
    }
}

#[test]
fn the_word_embed_can_still_name_a_morph_and_a_wrong_attribute_is_told() {
    let console =
        Studio::new("hmsl", 0..2).play_in(Max::new(), "main shape embed 1; main embed add 5; main embed values 0");
    assert_eq!(console, ["out: values embed 5"]);
    let console = Studio::new("hmsl @embed yes @what 1", 0..2).play_in(Max::new(), "");
    assert_eq!(console, ["error: hmsl: @embed takes 0 or 1", "error: hmsl: what is not a valid attribute argument"]);
}

#[test]
fn odd_text_and_megabytes_of_it_come_back_exactly() {
    let long_line = format!("// {}\n{ODD}", "音 | ".repeat(20_000));
    for text in [ODD.into(), long_line, format!("{}\n", ODD.lines().next().unwrap()).repeat(40_000) + ODD] {
        let studio = Studio::new("gomax odd.gomax @embed 1", 0..1);
        studio.folder.write("odd.gomax", &text);
        assert_eq!(studio.play_in(Max::new(), "10 max save a.maxpat"), [""; 0]);
        fs::remove_file(studio.folder.path("odd.gomax")).unwrap();
        assert_eq!(open(Max::new(), &studio.folder, "a.maxpat", "main goal said; main write back.gomax"), ["out: odd"]);
        assert!(fs::read_to_string(studio.folder.path("back.gomax")).unwrap() == text);
    }
}

#[test]
fn a_document_from_a_newer_version_is_saved_again_as_it_is() {
    let studio = Studio::new("gomax a.gomax @embed 1", 0..1);
    studio.folder.write("a.gomax", LADDER);
    studio.play_in(Max::new(), "10 max save a.maxpat");
    let newer =
        fs::read_to_string(studio.folder.path("a.maxpat")).unwrap().replace("gomax-document 1", "gomax-document 9");
    studio.folder.write("a.maxpat", &newer);
    let console = Max::new().open(&studio.folder, "a.maxpat", &lines("10 max save b.maxpat"));
    assert!(matches!(&console[..], [line] if line.contains("needs a newer gomax")), "{console:?}");
    assert_eq!(fs::read_to_string(studio.folder.path("b.maxpat")).unwrap(), newer);
}

/// The sample has each object with a document, and must open for as long as there is this library.
#[test]
fn a_patcher_of_format_1_opens() {
    let folder = Folder::new();
    folder.write("sample.maxpat", include_str!("format-1.maxpat"));
    let script = "200 agent set scene=b; agent goal scene=scene1; score tune values 1; world bang; table q 0";
    let console = open(Max::new(), &folder, "sample.maxpat", script);
    for line in ["out: level 1", "out: values tune 50 55 64 66", "out: pos Anna -3 -3 1.5", "out: q 0.5 0.5"] {
        assert!(console.contains(&line.into()), "no {line:?} in {console:#?}");
    }
}

#[test]
fn a_world_finds_the_librarys_sounds_in_the_packages_media() {
    let (package, folder, mut patch) = (Folder::new(), Folder::new(), Patch::default());
    for sound in fs::read_dir(source("models/sounds")).unwrap().map(Result::unwrap) {
        package.write(&format!("media/sounds/{}", sound.file_name().display()), fs::read(sound.path()).unwrap());
    }
    folder.write("copy.xml", fs::read(source("models/clap-along.xml")).unwrap());
    patch.object("ensemble~ 1 2 copy.xml");
    let without = Max::new().play(&folder, &patch, &[]);
    assert!(without.iter().any(|line| line.contains("block-high.flac")), "{without:?}");
    assert_eq!(Max::new().with("-package").with(package.path("")).play(&folder, &patch, &[]), [""; 0]);
}
