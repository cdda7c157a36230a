//! Nothing is lost: documents in the patch, in files, and in the model's window.

mod files;
mod order;
mod patch;
mod pointer;
mod release;
mod window;

use std::fs;

use crate::support::{Folder, Patch, Pd, player::symbol, studio::lines};

/// Pd, Tcl or a shell would each change or run part of this.
const ODD_TEXT: &str = "$1 $0-x ; , \\ \\; {[exit]} } { \"q\" 'é' 100% a+b _ 1e3 007\t音 स्वर שלום 🎹  two blanks ";

/// A patch called `piece.pd` in a folder of its own.
struct Piece(Folder);

impl Piece {
    fn new(records: &str, files: &[(&str, &str)]) -> Self {
        let piece = Self(Folder::new());
        piece.0.write("piece.pd", format!("#N canvas 0 50 1200 700 12;\n{records}"));
        for (name, text) in files {
            piece.0.write(name, text);
        }
        piece
    }

    /// One object that receives `main`, and whose first `outlets` for messages print as `out`.
    fn of_box(text: &str, outlets: std::ops::Range<usize>, files: &[(&str, &str)]) -> Self {
        Self::new(&object_records(text, outlets, ""), files)
    }

    /// The patch alone, in another folder.
    fn moved(&self) -> Self {
        let piece = Self(Folder::new());
        piece.0.write("piece.pd", self.file("piece.pd"));
        piece
    }

    fn file(&self, name: &str) -> String {
        fs::read_to_string(self.0.path(name)).unwrap_or_default()
    }

    /// Opens it, plays a script in which `patch` is its window, and returns the console.
    fn run(&self, script: &str) -> Vec<String> {
        self.run_in(Pd::with_library(), script)
    }

    fn run_in(&self, pd: Pd, script: &str) -> Vec<String> {
        let script =
            format!("pd open piece.pd {}; {}", symbol(&self.0.path("")), script.replace("patch ", "pd-piece.pd "));
        let mut console = pd.play(&self.0, &Patch::default(), &lines(&script));
        console.retain(|line| !line.starts_with("saved to"));
        console.iter().map(|line| line.strip_prefix("out: ").unwrap_or(line).to_string()).collect()
    }
}

/// Boxes 0 to 4, right of any view: `[r main]`, the object at (800, 60), `[print out]`, and a `[loadbang]` with a message.
fn object_records(text: &str, outlets: std::ops::Range<usize>, on_loading: &str) -> String {
    let mut records = format!(
        "#X obj 800 20 r main;\n#X obj 800 60 {text};\n#X obj 800 100 print out;\n#X obj 1000 0 loadbang;\n\
         #X msg 1000 30 {};\n#X connect 0 0 1 0;\n#X connect 4 0 1 0;\n",
        on_loading.replace(',', " \\,")
    );
    if !on_loading.is_empty() {
        records += "#X connect 3 0 4 0;\n";
    }
    records.extend(outlets.map(|outlet| format!("#X connect 1 {outlet} 2 0;\n")));
    records
}

const SCENES: &str = include_str!("../editor/format-1.gomax");
const SCORE: &str = "shape tune 2; tune add 100 60 100 62; tune limits 1 50 74; player one tune";
const WORLD: &str = "<ENSEMBLE><ENVIRONMENT_AGENT_CLASS><WORLD><LAW CLASS='MovementLaw'/></WORLD>
    <EVENT_SERVER CLASS='MovementEventServer'/></ENVIRONMENT_AGENT_CLASS><MUSICAL_AGENT_CLASS NAME='Walker'><COMPONENTS>
    <ACTUATOR NAME='Legs' EVENT_TYPE='MOVEMENT'/></COMPONENTS></MUSICAL_AGENT_CLASS>
    <MUSICAL_AGENT NAME='A' CLASS='Walker'><ARG NAME='POSITION' VALUE='(2;3;0)'/></MUSICAL_AGENT></ENSEMBLE>";

/// An object with its view at (20, 20), and an edit that can be heard.
struct Editor {
    /// The object's name, and its arguments before the file.
    class: (&'static str, &'static str),
    file: (&'static str, &'static str),
    on_loading: &'static str,
    view: &'static str,
    /// Messages that come before the pointer does.
    prelude: &'static str,
    /// Where it is pressed and let go, from the view's corner.
    drag: [(u32, u32); 2],
    /// A script that plays, and a line that it prints before the edit and after.
    play: &'static str,
    heard: [&'static str; 2],
}

const EDITORS: [Editor; 3] = [
    Editor {
        class: ("gomax", ""),
        file: ("piece.gomax", SCENES),
        on_loading: "bind piece",
        view: "gomax_gui piece",
        prelude: "view level 9",
        drag: [(40, 14), (40, 14)],
        play: "main reset; main goal scene scene1; 50 main stop",
        heard: ["error goal", "level 9"],
    },
    Editor {
        class: ("hmsl", ""),
        file: ("piece.hmsl", SCORE),
        on_loading: "bind piece",
        view: "hmsl_gui piece",
        prelude: "view screen shape",
        drag: [(155, 328), (155, 328)],
        play: "main one start; 300 main stop",
        heard: ["note 60 64 1", "note 50 64 1"],
    },
    Editor {
        class: ("ensemble~", "1 0"),
        file: ("piece.xml", WORLD),
        on_loading: "",
        view: "ensemble_gui 300 200 0.1",
        prelude: "view scale 0.1",
        drag: [(120, 80), (180, 130)],
        play: "main bang",
        heard: ["agent A src 2 3 0", "agent A src -3 -3 0"],
    },
];

impl Editor {
    fn box_text(&self, flags: &str) -> String {
        format!("{} {flags} {} {}", self.class.0, self.class.1, self.file.0)
    }

    /// The view is box 6, and receives `view`.
    fn records(&self, text: &str, on_loading: &str) -> String {
        let is_wired = self.class.0 == "ensemble~";
        let cords = if is_wired { "#X connect 1 0 6 0;\n#X connect 6 0 1 0;\n" } else { "" };
        let view = format!("#X obj 1000 100 r view;\n#X obj 20 20 {};\n#X connect 5 0 6 0;\n{cords}", self.view);
        object_records(text, 0..if is_wired { 1 } else { 2 }, on_loading) + &view
    }

    fn piece(&self, flags: &str) -> Piece {
        Piece::new(&self.records(&self.box_text(flags), self.on_loading), &[self.file])
    }

    /// The script that makes the edit, once all has loaded.
    fn edit(&self) -> String {
        let [from, to] = self.drag.map(|(x, y)| format!("{} {}", x + 20, y + 20));
        format!("{LOADED} {}; patch mouse {from} 1 0; patch motion {to} 0; patch mouseup {to} 1", self.prelude)
    }

    /// Asserts that the music after `script` is that of the file or that of the edit, and that nothing is amiss.
    /// The refusal of `mark` shows in the console where the playing begins.
    #[track_caller]
    fn assert_plays(&self, piece: &Piece, script: &str, is_edited: bool) {
        let console = piece.run(&format!("{script}; {LOADED} main mark; {}", self.play));
        let start = console.iter().position(|line| line.contains("'mark'")).unwrap_or_else(|| panic!("{console:?}"));
        let heard = self.heard.map(|line| console[start..].iter().any(|it| it == line));
        assert_eq!(heard, [!is_edited, is_edited], "{} after {script}: {console:?}", self.view);
        assert!(
            console[..start].iter().all(|line| !line.starts_with("error")),
            "{} after {script}: {console:?}",
            self.view
        );
    }
}

/// A wait in ms, after which even a worker on a busy machine has loaded a small document.
const LOADED: u32 = 20_000;
