//! A small piece for each of the three views, with an edit by the mouse and a way to hear it.

use std::fs;

use crate::{
    ensemble::LAB,
    support::{Folder, Max, Patch, studio::lines},
};

const SCORE: &str = "shape tune 2; tune add 100 60 100 62 100 64 100 66; tune limits 1 50 74
                     instrument keys; player one tune; one instrument keys; bind piece";

/// The object with the document receives `main` and prints as `out`, and its view receives `view`.
pub struct Piece {
    pub folder: Folder,
    pub patch: Patch,
    pub object: usize,
    pub view: usize,
    /// A script that edits it.
    pub edit: String,
    /// A script that plays it.
    pub play: &'static str,
    /// A line that it then prints only if it has been edited.
    pub edited: &'static str,
}

pub fn drag(view: usize, from: &str, to: &str) -> String {
    format!("max mousedown {view} {from}; max mousedrag {view} {to}; max mouseup {view} {to}")
}

/// The lines of a console that start so.
pub fn starting(start: &str, console: &[String]) -> Vec<String> {
    console.iter().filter(|line| line.starts_with(start)).cloned().collect()
}

impl Piece {
    fn new(text: &str, outlet: usize, view: &str, play: &'static str, edited: &'static str) -> Self {
        let mut patch = Patch::default();
        let object = patch.chain(&["r main", text]);
        patch.hang(object, outlet, &["print out"]);
        let view = patch.chain(&["r view", view]);
        Self { folder: Folder::new(), patch, object, view, edit: String::new(), play, edited }
    }

    /// In each of these, the object's box has `attributes` after its arguments.
    pub fn all(attributes: &str) -> [Self; 3] {
        [Self::scenes(attributes), Self::score(attributes), Self::world(attributes)]
    }

    pub fn scenes(attributes: &str) -> Self {
        let text = format!("gomax {attributes}");
        let mut piece =
            Self::new(&text, 0, "gomax_gui piece", "main set scene=b; main goal scene=scene1", "out: level 1");
        let view = piece.view;
        // This stores a second scene, names it b, and draws an arrow from it to the first.
        let naming = format!("max key {view} 98 98; max key {view} -4 13");
        piece.edit = format!(
            "100 view level 1; view store; view level 2; {}; {naming}; {}",
            drag(view, "40 14", "40 14"),
            drag(view, "220 60", "95 122")
        );
        piece.on_loading(&["bind piece("])
    }

    pub fn score(attributes: &str) -> Self {
        let text = format!("hmsl piece.hmsl {attributes}");
        let mut piece = Self::new(&text, 0, "hmsl_gui piece", "main one start; 500", "out: note 55 64 1");
        piece.folder.write("piece.hmsl", SCORE);
        piece.edit = format!("100 view screen shape; {}", drag(piece.view, "155 328", "188 278"));
        piece
    }

    pub fn world(attributes: &str) -> Self {
        let text = format!("ensemble~ 1 2 lab.xml {attributes}");
        let mut piece = Self::new(&text, 2, "ensemble_gui 300 200 0.1", "main bang", "out: pos Anna -3 -3 1.5");
        piece.folder.write("lab.xml", LAB);
        piece.patch.connect(piece.object, 2, piece.view, 0);
        piece.patch.connect(piece.view, 0, piece.object, 0);
        piece.edit = format!("100 main bang; {}", drag(piece.view, "120 80", "180 130"));
        piece.on_loading(&["/ensemble/Environment CREATE_AGENT Voice Anna :X-POSITION 2 3 1.5("])
    }

    /// The same in a folder of its own.
    pub fn copy(&self) -> Self {
        Self { folder: self.folder.copy(), patch: self.patch.clone(), edit: self.edit.clone(), ..*self }
    }

    /// Adds a `[loadbang]` with this row of boxes between it and the object.
    pub fn on_loading(mut self, row: &[&str]) -> Self {
        let last = self.patch.chain(&[&["loadbang"], row].concat());
        self.patch.connect(last, 0, self.object, 0);
        self
    }

    /// Opens the patch, and returns the console, which has no error.
    #[track_caller]
    pub fn run(&self, max: Max, script: &str) -> Vec<String> {
        self.folder.write("main.pd", self.patch.to_string());
        open(max, &self.folder, "main.pd", script)
    }

    /// A script that plays it after a mark, for [`heard`].
    pub fn performance(&self) -> String {
        format!("200 max attribute {} embed; {}", self.object, self.play)
    }

    /// A folder with the saved patcher and nothing else.
    pub fn moved(&self, file: &str) -> Folder {
        let elsewhere = Folder::new();
        elsewhere.write(file, fs::read(self.folder.path(file)).unwrap());
        elsewhere
    }

    /// What it played in its [`Piece::performance`], which has the edit.
    #[track_caller]
    pub fn expect_edit(&self, console: &[String]) -> Vec<String> {
        let music = heard(console);
        assert!(music.iter().any(|line| line == self.edited), "no {:?} in {console:#?}", self.edited);
        music
    }
}

/// Returns the console, which has no error.
#[track_caller]
pub fn open(max: Max, folder: &Folder, file: &str, script: &str) -> Vec<String> {
    let console = max.open(folder, file, &lines(script));
    assert!(starting("error", &console).is_empty(), "{console:#?}");
    console
}

/// The output since the last [`Piece::performance`] began.
pub fn heard(console: &[String]) -> Vec<String> {
    starting("out: ", &console[console.iter().rposition(|line| line.starts_with("embed: ")).unwrap()..])
}
