//! A view at (20, 20) of a patch, under a real mouse pointer and real keys.

use std::{fs, thread::sleep, time::Duration};

use crate::{
    support::{Folder, Patch},
    window::Desktop,
};

/// Notes in a file whatever Tcl or the console complains of.
const SPY: &str = "
    proc spy {text} { set f [open $::env(HOME)/complaints a]; puts $f $text; close $f }
    proc bgerror {text} { spy $text }
    rename ::pdwindow::logpost ::pdwindow::unspied
    proc ::pdwindow::logpost {id level text} { if {$level < 2} { spy $text }; ::pdwindow::unspied $id $level $text }
    close [open $::env(HOME)/complaints a]";

pub struct Session {
    pub desktop: Desktop,
    window: String,
    pub zoom: u32,
}

pub fn eventually<T>(outcome: impl Fn() -> Option<T>) -> Option<T> {
    (0..600).find_map(|_| outcome().or_else(|| (sleep(Duration::from_millis(50)), None).1))
}

impl Session {
    /// `view` is the records that make it, and `works` goes in a subpatch beside it.
    pub fn new(folder: Folder, view: &str, mut works: Patch) -> Self {
        folder.write("orders.txt", "");
        folder.write("pd-externals/spy-plugin.tcl", SPY);
        // A key that the view ignores has the orders read, so each is carried out once.
        works.chain(&["key", "sel 35", "read orders.txt, bang(", "qlist"]);
        let works = works.to_string().replacen("12;", "works 0;", 1);
        let patch = format!("#N canvas 0 50 1200 700 12;\n{view};\n{works}#X restore 800 20 pd works;\n");
        let mut session = Self { desktop: Desktop::showing(folder, &patch), window: String::new(), zoom: 1 };
        session.find_window();
        session
    }

    pub fn find_window(&mut self) {
        self.window = eventually(|| self.desktop.window("^main.pd")).expect("Pd opens its window");
        self.run(&format!("windowraise {0} windowfocus {0}", self.window));
    }

    fn run(&self, commands: &str) {
        self.desktop.xdotool(commands.split(' ')).unwrap();
    }

    /// Presses at the first place in the view, and lets go at the last.
    pub fn drag(&self, places: &[(u32, u32)]) -> &Self {
        let to = |(x, y): &(u32, u32)| {
            format!("mousemove --window {} {} {}", self.window, (20 + x) * self.zoom, (20 + y) * self.zoom + 32)
        };
        let moves: String = places[1..].iter().map(|place| format!(" {}", to(place))).collect();
        self.run(&format!("{} mousedown 1{moves} mouseup 1 sleep 0.05", to(&places[0])));
        self
    }

    pub fn click(&self, x: u32, y: u32) -> &Self {
        self.drag(&[(x, y)])
    }

    pub fn enter(&self, text: &str) -> &Self {
        self.desktop.xdotool(["type", text]).unwrap();
        self.run("key Return");
        self
    }

    /// Has Pd play these lines of a `[qlist]`.
    pub fn order(&self, lines: &str) -> &Self {
        self.desktop.folder.write("orders.txt", lines);
        self.run("key numbersign");
        self
    }

    /// Unzooms, duplicates and cuts the view, undoes both, hides and shows the window, saves, and then plays `last`.
    pub fn shake(&self, last: &str) -> &Self {
        let select = "pd-main.pd editmode 1; pd-main.pd mouse 25 25 1 0; pd-main.pd mouseup 25 25 1";
        let edits = ["duplicate", "undo", "cut", "undo"].map(|edit| format!("100 {select}; pd-main.pd {edit};"));
        self.order(&format!(
            "pd-main.pd zoom 1; {} pd-main.pd editmode 0; pd-main.pd vis 0; 100 pd-main.pd vis 1; pd-main.pd menusave;
             100 {last}",
            edits.concat()
        ))
    }

    pub fn file(&self, name: &str) -> String {
        fs::read_to_string(self.desktop.folder.path(name)).unwrap_or_default()
    }

    pub fn assert_no_complaint(&self) {
        assert_eq!(fs::read_to_string(self.desktop.folder.path("complaints")).unwrap(), "");
    }
}
