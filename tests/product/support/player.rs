//! Opens a shipped patch with no search path, and plays it with the mouse.

use std::path::Path;

use super::{
    Folder, Patch, Pd,
    layout::{Canvas, Point, patches_in},
    library,
    sound::Sound,
};

/// The logical ms that work in the background gets. Pd runs flat out, and gives a worker a seventh of them.
const WORK_MS: u32 = 20_000;

/// Gathers a script, which `play` or `record` then runs. Times are in ms from when the patch has loaded.
pub struct Player {
    patch: Canvas,
    script: Vec<String>,
    /// The line of the script that comes first at time 0.
    start: usize,
    now: u32,
}

/// What Pd printed.
pub struct Console(pub Vec<String>);

impl Console {
    /// The messages that were printed under `name`.
    pub fn of(&self, name: &str) -> Vec<String> {
        let messages = self.0.iter().filter_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        messages.map(|message| message.replace("\\ ", " ")).collect()
    }
}

/// A path as one word of a message.
pub fn symbol(path: &Path) -> String {
    path.to_str().unwrap().replace(' ', "\\ ")
}

impl Player {
    /// `file` is a path in the built library. The console has `dsp: bang` whenever DSP starts.
    pub fn open(file: impl AsRef<Path>) -> Self {
        let mut player = Self::open_without_waiting(file);
        player.start = player.send(&WORK_MS.to_string()).script.len();
        player
    }

    /// The same with times from the opening, when documents may still be loading in the background.
    pub fn open_without_waiting(file: impl AsRef<Path>) -> Self {
        let path = library().join(file);
        let patch = Canvas::read(&path, &patches_in(library()));
        let script = vec![format!("pd open {} {}", patch.name, symbol(path.parent().unwrap()))];
        Self { patch, script, start: 1, now: 0 }
    }

    pub fn open_again(&mut self) -> &mut Self {
        self.script.push(self.script[0].clone());
        self
    }

    pub fn send(&mut self, line: &str) -> &mut Self {
        self.script.push(line.into());
        self
    }

    pub fn at(&mut self, ms: u32) -> &mut Self {
        self.script.push((ms - self.now).to_string());
        self.now = ms;
        self
    }

    /// Lets a search in the background end, as a hand does between two clicks.
    pub fn wait(&mut self) -> &mut Self {
        self.at(self.now + WORK_MS)
    }

    /// Goes on in the subpatch `name`.
    pub fn enter(&mut self, name: &str) -> &mut Self {
        let place = self.patch.find(&format!("pd {name}"));
        self.patch = self.patch.items.swap_remove(place).inside.unwrap();
        self.send(&format!("pd-{name} vis 1"))
    }

    /// Clicks at `offset` from the corner of the item that starts with `text`.
    pub fn click_at(&mut self, text: &str, offset: Point) -> &mut Self {
        let corner = self.patch.items[self.patch.find(text)].corner;
        let (name, x, y) = (&self.patch.name, corner[0] + offset[0], corner[1] + offset[1]);
        self.script.extend([format!("pd-{name} mouse {x} {y} 1 0"), format!("pd-{name} mouseup {x} {y} 1")]);
        self
    }

    pub fn click(&mut self, text: &str) -> &mut Self {
        self.click_at(text, [8.0, 8.0])
    }

    /// The text of each message box.
    pub fn messages(&self) -> Vec<String> {
        self.patch.items.iter().filter(|item| item.kind == "msg").map(|item| item.text.clone()).collect()
    }

    /// Clicks the button or switch to the left of a comment.
    pub fn click_beside(&mut self, comment: &str) -> &mut Self {
        self.click_at(comment, [-18.0, 8.0])
    }

    /// Clicks the switch of the output, which sets the volume to 75.
    pub fn switch_sound_on(&mut self) -> &mut Self {
        self.click_at("gomax.output~", [24.0, 32.0])
    }

    /// Prints under `name` what leaves an outlet of the box that starts with `text`.
    pub fn watch(&mut self, text: &str, outlet: usize, name: &str) -> &mut Self {
        let lines = self.below(&self.patch, text, outlet, &format!("print {name}"));
        self.script.extend(lines);
        self
    }

    /// The same for the left outlet of a box inside an abstraction.
    pub fn watch_inside(&mut self, abstraction: &str, text: &str, name: &str) -> &mut Self {
        self.hang(abstraction, text, 0, &format!("print {name}"))
    }

    /// Prints under `shown` each failure that the status display words.
    pub fn watch_failures(&mut self) -> &mut Self {
        self.watch_inside("gomax.status", "text get", "shown")
    }

    /// Adds the box `new` below an outlet of a box in a subpatch.
    pub fn hang(&mut self, subpatch: &str, text: &str, outlet: usize, new: &str) -> &mut Self {
        self.script.extend(self.below(self.inside(subpatch), text, outlet, new));
        self
    }

    /// Lets the script send to a box in a subpatch, under `name`.
    pub fn reach(&mut self, subpatch: &str, text: &str, name: &str) -> &mut Self {
        let canvas = self.inside(subpatch);
        let (add, receiver) = self.addition(canvas, &format!("r {name}"));
        let connect = format!("pd-{} connect {receiver} 0 {} 0", canvas.name, canvas.find(text));
        self.send(&add).send(&connect)
    }

    /// `outer/inner` is a subpatch or an abstraction in another, and an empty path is the window itself.
    fn inside(&self, path: &str) -> &Canvas {
        path.split_terminator('/')
            .fold(&self.patch, |canvas, text| canvas.items[canvas.find(text)].inside.as_ref().unwrap())
    }

    /// The line that adds a box, and the number that the box will have.
    fn addition(&self, canvas: &Canvas, new: &str) -> (String, usize) {
        let add = format!("pd-{} obj 0 0 ", canvas.name);
        let place = canvas.items.len() + self.script.iter().filter(|line| line.starts_with(&add)).count();
        (add + new, place)
    }

    fn below(&self, canvas: &Canvas, text: &str, outlet: usize, new: &str) -> [String; 2] {
        let (add, place) = self.addition(canvas, new);
        [add, format!("pd-{} connect {} {outlet} {place} 0", canvas.name, canvas.find(text))]
    }

    pub fn play(&self) -> Console {
        self.play_in(Pd::bare())
    }

    pub fn play_in(&self, pd: Pd) -> Console {
        let mut listener = Patch::default();
        listener.chain(&["r pd-dsp-started", "print dsp"]);
        Console(pd.play(&Folder::new(), &listener, &self.script))
    }

    /// Plays, and records from time 0 until `ms`.
    pub fn record(&mut self, ms: u32) -> (Console, Sound) {
        let folder = Folder::new();
        let file = folder.path("sound.wav");
        self.script.insert(self.start, format!("gomax.output record {} {}", symbol(&file), f64::from(ms) / 1000.0));
        (self.at(ms + 50).play(), Sound::read(&file))
    }
}
