//! An `[hmsl]` and its view in a host that only passes their messages on.

use std::{
    cell::{OnceCell, RefCell},
    path::PathBuf,
};

use gomax_hmsl::messages_in;
use gomax_objects::{
    Atom, Hmsl, HmslGui, Host, Input, Instance,
    link::Note,
    view::{Key, Point, Shape},
    words,
};
use tempfile::TempDir;

pub struct Desk {
    objects: OnceCell<(Instance<Hmsl>, Instance<HmslGui>)>,
    said: RefCell<Vec<String>>,
    folder: TempDir,
}

impl Host for Desk {
    fn send(&self, _: usize, message: &[Atom]) {
        self.said.borrow_mut().push(words(message));
    }

    fn complain(&self, _: &str) {}

    fn find_file(&self, name: &str) -> Option<PathBuf> {
        Some(self.place_file(name)).filter(|path| path.exists())
    }

    fn place_file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn tell(&self, _: &str, note: &Note) {
        self.objects().0.hear(self, note);
        self.objects().1.hear(self, note);
    }
}

impl Desk {
    pub fn new(screen: &str, score: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let desk = Self { objects: OnceCell::new(), said: RefCell::default(), folder };
        let arguments = ["piece", screen].map(Atom::from_word);
        _ = desk.objects.set((Instance::new(&desk, &[]), Instance::new(&desk, &arguments)));
        assert_eq!(desk.say(&format!("bind piece; clock manual; {score}")), "");
        desk
    }

    fn objects(&self) -> &(Instance<Hmsl>, Instance<HmslGui>) {
        self.objects.get().unwrap()
    }

    /// Sends messages to the engine and lets the view look. Returns all output since the last time.
    pub fn say(&self, text: &str) -> String {
        for (_, message) in messages_in(text) {
            self.objects().0.receive(self, &message[0].to_string(), &message[1..]);
        }
        self.objects().1.alarm(self);
        self.said.take().join(", ")
    }

    pub fn score(&self) -> String {
        self.say("write state");
        std::fs::read_to_string(self.place_file("state.hmsl")).unwrap()
    }

    pub fn shapes(&self) -> Vec<Shape> {
        self.objects().1.picture(self).unwrap().shapes().into()
    }

    /// The middle of each text that is just `label`, in the order of drawing.
    pub fn places(&self, label: &str) -> Vec<Point> {
        let place = |shape: Shape| match shape {
            Shape::Text { top_left: (x, y), text, .. } if text == label => Some((x + 3.0 * text.len() as f64, y + 6.0)),
            _ => None,
        };
        self.shapes().into_iter().filter_map(place).collect()
    }

    pub fn shows(&self, part: &str) -> bool {
        self.shapes().iter().any(|shape| matches!(shape, Shape::Text { text, .. } if text.contains(part)))
    }

    #[track_caller]
    pub fn place(&self, label: &str) -> Point {
        *self.places(label).last().unwrap_or_else(|| panic!("{label} is not shown"))
    }

    fn input(&self, input: Input) {
        self.objects().1.input(self, input);
    }

    pub fn drag(&self, places: &[Point]) -> &Self {
        self.input(Input::Press { at: places[0], with_shift: false, with_alt: false, is_double: false });
        places[1..].iter().for_each(|&at| self.input(Input::Drag(at)));
        self.input(Input::Release(places[places.len() - 1]));
        self
    }

    #[track_caller]
    pub fn click(&self, label: &str) -> &Self {
        self.drag(&[self.place(label)])
    }

    /// Clicks so far to the right of a label.
    #[track_caller]
    pub fn click_beside(&self, label: &str, distance: f64) -> &Self {
        let (x, y) = self.place(label);
        self.drag(&[(x + distance, y)])
    }

    pub fn keys(&self, text: &str) -> &Self {
        text.chars().filter_map(|c| Key::from_code(c.into())).for_each(|key| self.input(Input::Key(key)));
        self
    }

    /// Asserts that `gesture` leaves `line` in the score, that one undo takes it all back, and that redo repeats it.
    #[track_caller]
    pub fn check_edit(&self, line: &str, gesture: impl FnOnce(&Self) -> &Self) -> &Self {
        let before = self.score();
        let after = gesture(self).score();
        assert!(after != before && after.contains(line), "no {line:?} in {after}");
        assert_eq!(self.click("undo").score(), before);
        assert_eq!(self.click("redo").score(), after);
        self
    }
}
