//! The model's window, under real keys.

use std::os::unix::fs::PermissionsExt;

use super::*;
use crate::{
    session::eventually,
    window::{Desktop, HOSTILE},
};

/// Notes the window's remark, and lets F5 paste a file, since no keyboard has every script.
const SPY: &str = "
    proc spy {} {
        foreach w [winfo children .] {
            if {![winfo exists $w.remark]} continue
            set f [open $::env(HOME)/remark w]
            puts $f \"[$w.text index insert] [$w.remark cget -text]\"
            close $f
        }
        after 50 spy
    }
    spy
    bind Text <F5> { set f [open $::env(HOME)/paste]; fconfigure $f -encoding utf-8; %W insert end [read $f]; close $f }
    bind Text <F6> { [winfo toplevel %W].foot.outside invoke }
    bind Text <F8> { pdsend {pd quit} }
    bind Text <F7> { [winfo toplevel %W].foot.revert invoke }";

struct Typist(Desktop);

impl Typist {
    /// Clicks a `[gomax]` with these arguments, whose answers are printed.
    fn new(folder: Folder, arguments: &str, title: &str) -> Self {
        let mut patch = Patch::default();
        let agent = patch.object(&format!("gomax {arguments}"));
        patch.hang(agent, 1, &["print out"]);
        folder.write("pd-externals/spy-plugin.tcl", SPY);
        let desktop = Desktop::showing(folder, &patch);
        let window = desktop.on_the_box("click 1", || desktop.window(title));
        desktop.xdotool([
            "windowraise",
            &window,
            "windowfocus",
            "--sync",
            &window,
            "mousemove",
            "--window",
            &window,
            "99",
            "99",
        ]);
        Self(desktop)
    }

    fn keys(&self, keys: &str) -> &Self {
        self.0.xdotool(["key"].into_iter().chain(keys.split(' '))).unwrap();
        self
    }

    fn append(&self, text: &str) -> &Self {
        self.0.folder.write("paste", text);
        self.keys("F5 ctrl+s")
    }

    fn file(&self, name: &str) -> String {
        fs::read_to_string(self.0.folder.path(name)).unwrap_or_default()
    }

    #[track_caller]
    fn expect(&self, name: &str, part: &str) -> &Self {
        assert!(
            eventually(|| self.file(name).contains(part).then_some(())).is_some(),
            "no {part} in {}",
            self.file(name)
        );
        self
    }

    /// Saves the patch, and returns the model that it then holds.
    fn kept_model(&self) -> String {
        let window = self.0.window("^main.pd").unwrap();
        self.0.xdotool(["windowraise", &window, "windowfocus", "--sync", &window]);
        self.keys("ctrl+s").expect("main.pd", "#A gomax-end");
        let piece = Piece(Folder::new());
        let receiver = "#X obj 0 0 r main;\n#X connect 2 0 0 0;\n";
        piece.0.write("piece.pd", self.file("main.pd") + receiver);
        piece.run("main write kept");
        piece.file("kept.gomax")
    }
}

#[test]
fn saving_writes_the_file_compiles_it_and_shows_the_mistake() {
    let typist = Typist::new(Folder::new(), "m.gomax", "^m.gomax");
    let file = format!("{HOSTILE}/m.gomax");
    typist.append("\noperator Up post(kye := 1)").expect("remark", "2.17 Line 2: unknown name 'kye'");
    typist.expect("console.txt", "out: error parse").keys("Delete Delete Delete k e y ctrl+s");
    typist.expect("remark", "It compiles").expect("console.txt", "out: parsed 1");
    assert_eq!(typist.file(&file), "var key: 0..9\noperator Up post(key := 1)");
}

#[test]
fn an_empty_agent_offers_a_model_and_any_text_typed_there_is_kept_exactly() {
    let typist = Typist::new(Folder::new(), "", "^model");
    let comments = format!("// {ODD_TEXT}\n").repeat(30);
    typist.append(&comments).expect("console.txt", "out: parsed 2");
    assert_eq!(
        typist.kept_model(),
        include_str!("../../../gomax-objects/src/gomax/starter.gomax").to_string() + &comments
    );
}

#[test]
fn with_k_the_file_is_left_alone_and_its_odd_text_comes_back_from_the_window() {
    let (folder, model) = (Folder::new(), format!("// {ODD_TEXT}\nvar key: 0..9\n"));
    folder.write("odd.gomax", &model);
    let typist = Typist::new(folder, "-k odd", "^odd");
    // A mistake is kept too.
    typist.append("operator").expect("console.txt", "out: error parse");
    assert_eq!((typist.kept_model(), typist.file("odd.gomax")), (format!("{model}operator"), model));
}

#[test]
fn a_file_that_an_outside_editor_has_changed_is_not_overwritten() {
    let folder = Folder::new();
    let editor = folder.write("bin/xdg-open", "#!/bin/sh\necho 'var other: 0..3' > \"$1\"\n");
    fs::set_permissions(editor, fs::Permissions::from_mode(0o755)).unwrap();
    let (typist, file) = (Typist::new(folder, "m.gomax", "^m.gomax"), format!("{HOSTILE}/m.gomax"));
    typist.keys("F6").expect(&file, "other").append("\noperator Up");
    typist.expect("remark", "m.gomax has changed since it was read, so this text is kept in the patch");
    assert_eq!(typist.file(&file), "var other: 0..3\n");
    typist.keys("F7").expect("remark", "with 0 operators").append("operator Down").expect(&file, "0..3\noperator Down");
}

#[test]
fn text_that_is_unsaved_when_pd_quits_can_go_to_a_file() {
    let typist = Typist::new(Folder::new(), "m.gomax", "^m.gomax");
    typist.keys("space F8");
    let dialog = eventually(|| typist.0.window("^Keep the unsaved text")).expect("the window asks");
    // The button "Save" lies there.
    typist.0.xdotool(["sleep", "1", "mousemove", "--window", &dialog, "365", "205", "click", "1"]);
    typist.expect("unsaved.gomax", " var key: 0..9");
}
