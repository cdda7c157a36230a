//! Finding files, and saving them safely.

use std::{
    os::unix::fs::PermissionsExt,
    process::{Command, Stdio},
    thread::sleep,
    time::Duration,
};

use super::*;
use crate::{session::eventually, support::library, window::Process};

/// Each object that saves, the outlet of its answers, and a file that it reads.
const SAVERS: [(&str, usize, (&str, &str)); 4] = [
    ("gomax", 1, ("a.gomax", SCENES)),
    ("hmsl", 1, ("a.hmsl", SCORE)),
    ("ensemble~ 1 0", 0, ("a.xml", WORLD)),
    ("grcontrol 3 2 2", 1, ("a.txt", include_str!("../../../gomax-learn/tests/format-1.txt"))),
];

fn each_saver(check: impl Fn(Piece, (&str, &str))) {
    for (text, outlet, file) in SAVERS {
        check(Piece::of_box(text, outlet..outlet + 1, &[file]), file);
    }
}

fn answers(console: &[String]) -> Vec<&str> {
    let is_answer = |line: &&str| ["loaded", "written", "error file"].contains(line);
    console.iter().map(String::as_str).filter(is_answer).collect()
}

#[test]
fn each_adds_its_ending_answers_in_order_and_saves_before_pd_quits() {
    each_saver(|piece, (name, _)| {
        let console =
            piece.run("main async 1; main read a; main write b; main read b; main read c; main write d; pd quit");
        assert_eq!(answers(&console), ["loaded", "written", "loaded", "error file", "written"], "{console:?}");
        let [b, d] = ["b", "d"].map(|stem| piece.file(&name.replacen('a', stem, 1)));
        assert!(!b.is_empty() && b == d && !piece.0.path("b").exists());
    });
}

#[test]
fn a_file_that_was_saved_with_no_ending_stays_the_one_that_is_read_and_written() {
    let piece = Piece::of_box("hmsl tune", 1..2, &[("tune", SCORE)]);
    assert_eq!(piece.run("main var lift 3; main write tune; main write take.2; main write take.txt"), [""; 0]);
    assert!(piece.file("tune").contains("var lift 3") && !piece.0.path("tune.hmsl").exists());
    assert!(piece.0.path("take.2.hmsl").exists() && piece.0.path("take.txt").exists());
}

#[test]
fn a_read_only_file_is_refused_and_any_other_keeps_its_permissions() {
    each_saver(|piece, (name, text)| {
        let path = piece.0.path(name);
        fs::set_permissions(&path, fs::Permissions::from_mode(0o444)).unwrap();
        let console = piece.run("main async 1; main read a; main write a");
        assert!(answers(&console) == ["loaded", "error file"] && console.concat().contains("read-only"), "{console:?}");
        assert_eq!(piece.file(name), text);
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        assert_eq!(answers(&piece.run("main async 1; main read a; main write a")), ["loaded", "written"]);
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
    });
}

#[test]
fn a_full_disk_gives_an_error_and_keeps_the_old_file() {
    each_saver(|piece, (name, text)| {
        // No file of Pd's may grow, which takes no privilege to arrange.
        let pd = Pd::with_library().under(&["sh", "-c", "trap '' XFSZ; ulimit -f 0; exec \"$@\"", "sh"]);
        let console = piece.run_in(pd, "main async 1; main read a; main write a; main write /dev/full");
        assert_eq!(answers(&console), ["loaded", "error file", "error file"], "{console:?}");
        assert_eq!(piece.file(name), text);
        assert!(
            fs::read_dir(piece.0.path("")).unwrap().all(|it| !it
                .unwrap()
                .file_name()
                .to_str()
                .unwrap()
                .starts_with('.'))
        );
    });
}

#[test]
fn killing_pd_in_the_middle_of_a_save_leaves_the_old_file_or_the_new_one() {
    let versions = ["a", "b"].map(|letter| format!("// {}\n", letter.repeat(99)).repeat(20_000) + "var key: 0..9");
    let mut patch = Patch::default();
    for name in ["a", "b"] {
        patch.chain(&["loadbang", "metro 1", "write out(", &format!("gomax {name}")]);
    }
    let was_cut_short = |attempt: u64| {
        let folder = Folder::new();
        folder.write("a.gomax", &versions[0]);
        folder.write("b.gomax", &versions[1]);
        let mut pd = Command::new("pd");
        pd.args(["-nogui", "-batch", "-nrt", "-noprefs", "-path"]).arg(library());
        let pd = Process(pd.arg(folder.write("main.pd", patch.to_string())).stderr(Stdio::null()).spawn().unwrap());
        eventually(|| folder.path("out.gomax").exists().then_some(())).unwrap();
        sleep(Duration::from_millis(attempt % 7));
        drop(pd);
        assert!(versions.contains(&fs::read_to_string(folder.path("out.gomax")).unwrap()));
        // A temporary file shows that the kill came within a save.
        fs::read_dir(folder.path("")).unwrap().count() > 4
    };
    assert_eq!((0..200).filter(|&attempt| was_cut_short(attempt)).take(5).count(), 5);
}

#[test]
fn a_file_is_found_however_its_accents_are_stored_and_a_hidden_ending_is_named() {
    let (composed, decomposed) = ("r\u{e9}", "re\u{301}");
    let model = "var key: 0..9";
    let files =
        [format!("{decomposed}.gomax"), format!("{composed}/{decomposed}2.gomax"), format!("{composed}3.gomax")];
    let piece = Piece::of_box("gomax", 1..2, &[(&files[0], model), (&files[1], model), (&files[2], model)]);
    let script = format!("main parse {composed}; main parse {composed}/{composed}2; main parse {decomposed}3");
    assert_eq!(piece.run(&format!("{script}; main write {composed}")), ["parsed 0", "parsed 0", "parsed 0", "written"]);
    assert!(!piece.0.path(&format!("{composed}.gomax")).exists());
    piece.0.write("other.gomax.txt", model);
    let check = |name: &str| {
        Command::new(env!("CARGO_BIN_EXE_gomax")).args(["check", name]).current_dir(piece.0.path("")).output().unwrap()
    };
    assert!(check(&format!("{composed}.gomax")).status.success());
    assert!(String::from_utf8_lossy(&check("other.gomax").stderr).contains("there is other.gomax.txt"));
    each_saver(|piece, (name, text)| {
        let hidden = format!("{}.txt", name.replacen('a', "b", 1));
        piece.0.write(&hidden, text);
        assert!(piece.run("main read b")[0].contains(&format!("there is {hidden}")));
    });
}

#[test]
fn words_that_only_look_like_numbers_are_warned_of_at_parse() {
    let piece = Piece::of_box("gomax", 1..2, &[("m.gomax", "var key: 0..9\noperator Go out( gain \u{2212}6 )")]);
    let console = piece.run("main parse m; main pace \u{2212}2");
    assert!(console[0].contains("line 2") && console[0].contains("minus") && console[1] == "parsed 1", "{console:?}");
    assert!(console[2].contains("minus"), "{console:?}");
}

#[test]
fn the_librarys_sounds_are_found_from_a_world_anywhere() {
    let siren = fs::read_to_string(library().join("models/siren.xml")).unwrap();
    let piece = Piece::of_box("ensemble~ 1 2", 0..0, &[]);
    assert_eq!(piece.run(&format!("main read {}; main write w", symbol(&library().join("models/siren.xml")))), [""; 0]);
    let written = piece.file("w.xml");
    assert!(written.contains("\"sounds/") && !written.contains(".."), "{written}");
    // The release wrote the way to the library's folder.
    for world in [written, siren.replace("\"sounds/", "\"../../externals/gomax/models/sounds/")] {
        assert_eq!(Piece::of_box("ensemble~ 1 2 w.xml", 0..0, &[("w.xml", &world)]).run("1"), [""; 0]);
    }
}

#[test]
fn a_world_in_the_patch_finds_its_own_sounds_beside_the_patch_or_where_they_were() {
    let sound = fs::read_dir(library().join("models/sounds")).unwrap().next().unwrap().unwrap().path();
    let world = WORLD.replace("</WORLD>", "</WORLD><EVENT_SERVER CLASS='AudioEventServer'/>").replace(
        "</COMPONENTS>",
        "<ACTUATOR NAME='Mouth' EVENT_TYPE='AUDIO'/><REASONING NAME='R' CLASS='AudioFileInputReasoning'>\
         <ARG NAME='filename' VALUE='mine.flac'/></REASONING></COMPONENTS>",
    );
    let piece = Piece::of_box("ensemble~ -k 1 2 w", 0..0, &[("w.xml", &world)]);
    assert!(piece.run("1")[0].contains("'mine.flac' is silent"));
    fs::copy(&sound, piece.0.path("mine.flac")).unwrap();
    assert_eq!(piece.run("1 patch menusave"), [""; 0]);
    let moved = piece.moved();
    assert_eq!(moved.run("1 patch menusave"), [""; 0]);
    fs::rename(piece.0.path("mine.flac"), moved.0.path("mine.flac")).unwrap();
    assert_eq!(moved.run("1"), [""; 0]);
}

#[test]
fn a_score_that_is_read_in_the_background_gets_its_arrays_and_files_and_keeps_its_time() {
    // It is long enough for many slices, with a player started before them and one after.
    let filler: String = (0..2000).map(|number| format!("var v{number} {number}\n")).collect();
    let score = format!(
        "shape a 2; a add 100 0 100 0; a fromarray 1 pitches; player p a; p start\n{filler}\
         shape b 3; b import take; player q b; q start"
    );
    let records = object_records("hmsl", 0..1, "") + "#X obj 0 0 table pitches 2;\n";
    let piece = Piece::new(&records, &[("piece.hmsl", SCORE), ("big.hmsl", &score)]);
    piece.run("main read piece; main capture; main one start; 300 main export take");
    let play = |mode| piece.run(&format!("pitches 0 70 72; main async {mode}; main stamp 0; main read big; {LOADED}"));
    let expected = play(0);
    assert!(expected.len() == 8 && expected[0] == "note 70 64 1", "{expected:?}");
    assert_eq!(play(1), expected);
}

#[test]
fn a_patch_that_answers_each_written_with_a_write_still_quits() {
    let echo = "#X obj 0 0 route written;\n#X msg 0 30 write again;\n#X connect 1 1 5 0;\n#X connect 5 0 6 0;\n#X connect 6 0 1 0;\n";
    let piece = Piece::new(&(object_records("hmsl -async 1", 0..0, "") + echo), &[]);
    assert_eq!(piece.run("main var lift 1; main write first"), [""; 0]);
    assert!(piece.file("again.hmsl").contains("var lift 1"));
}
