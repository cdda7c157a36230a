//! An agent and its views in a host that is only a clock and a folder, where a test can read what is drawn.

use std::{
    cell::{Cell, RefCell},
    fs,
    path::PathBuf,
    rc::Rc,
};

use gomax_objects::{
    Atom, Gomax, GomaxGui, Host, Input, Instance,
    link::Note,
    view::{Color, Key, Point, Shape},
    words,
};

use crate::support::Folder;

pub struct Desk {
    pub folder: Folder,
    agent: RefCell<Option<Rc<Instance<Gomax>>>>,
    /// The last is the one that is used.
    views: RefCell<Vec<Instance<GomaxGui>>>,
    now: Cell<f64>,
    said: RefCell<Vec<String>>,
}

impl Host for Desk {
    fn send(&self, outlet: usize, message: &[Atom]) {
        self.said.borrow_mut().push(format!("{}{}", ["", "= "][outlet], words(message)));
    }

    fn complain(&self, line: &str) {
        self.said.borrow_mut().push(format!("! {line}"));
    }

    fn find_file(&self, name: &str) -> Option<PathBuf> {
        Some(self.place_file(name)).filter(|path| path.exists())
    }

    fn place_file(&self, name: &str) -> PathBuf {
        self.folder.path(name)
    }

    fn now(&self) -> f64 {
        self.now.get()
    }

    fn tell(&self, _: &str, note: &Note) {
        self.agent.borrow().iter().for_each(|agent| agent.hear(self, note));
        self.views.borrow().iter().for_each(|view| view.hear(self, note));
    }
}

fn atoms(text: &str) -> Vec<Atom> {
    text.split_whitespace().map(Atom::from_word).collect()
}

impl Desk {
    /// With a `[gomax]` that has this text in its file `piece.gomax`, or else no model.
    pub fn new(model: Option<&[u8]>) -> Self {
        let (agent, views, now, said) = Default::default();
        let desk = Self { folder: Folder::new(), agent, views, now, said };
        model.map(|bytes| desk.folder.write("piece.gomax", bytes));
        desk.open(if model.is_some() { "piece.gomax" } else { "" }).said();
        desk
    }

    /// Closes the patch, and opens it with these arguments in the `[gomax]`.
    pub fn open(&self, arguments: &str) -> &Self {
        self.views.take().iter().for_each(|view| view.leave(self));
        self.replace_agent(arguments).add_view()
    }

    /// Retypes the `[gomax]` with these arguments.
    pub fn replace_agent(&self, arguments: &str) -> &Self {
        self.agent.replace(Some(Instance::new(self, &atoms(arguments)).into()));
        self.agent("bind piece")
    }

    pub fn add_view(&self) -> &Self {
        let view = Instance::new(self, &atoms("piece"));
        self.views.borrow_mut().push(view);
        self.wait(2)
    }

    pub fn delete_view(&self) -> &Self {
        let view = self.views.borrow_mut().pop();
        view.inspect(|view| view.leave(self));
        self
    }

    pub fn delete_agent(&self) -> &Self {
        self.agent.take();
        self
    }

    /// Lets so many times 50 ms go by.
    pub fn wait(&self, ticks: usize) -> &Self {
        for _ in 0..ticks {
            self.now.set(self.now.get() + 50.0);
            self.agent.borrow().iter().for_each(|agent| agent.alarm(self));
            self.views.borrow().iter().for_each(|view| view.alarm(self));
        }
        self
    }

    pub fn agent(&self, messages: &str) -> &Self {
        for message in messages.split(';').map(atoms) {
            self.agent.borrow().as_ref().unwrap().receive(self, &message[0].to_string(), &message[1..]);
        }
        self.wait(1)
    }

    pub fn view(&self, messages: &str) -> &Self {
        for message in messages.split(';').map(atoms) {
            self.views.borrow().last().unwrap().receive(self, &message[0].to_string(), &message[1..]);
        }
        self
    }

    /// All output since the last time, without `parsed`.
    pub fn said(&self) -> String {
        self.said.take().into_iter().filter(|line| !line.starts_with("= parsed")).collect::<Vec<_>>().join(", ")
    }

    pub fn file(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path(name)).unwrap_or_default()
    }

    pub fn saved(&self) -> String {
        self.click("save").file("piece.gomax")
    }

    fn shapes(&self) -> Vec<Shape> {
        self.views.borrow().last().unwrap().picture(self).unwrap().shapes().into()
    }

    /// Each text, with its middle and its right end.
    fn texts(&self) -> impl Iterator<Item = (String, Point, f64)> {
        self.shapes().into_iter().filter_map(|shape| match shape {
            Shape::Text { top_left: (x, y), text, font, .. } => {
                let width = font.cell().0 * text.chars().count() as f64;
                Some((text, (x + width / 2.0, y + font.cell().1 / 2.0), x + width))
            }
            _ => None,
        })
    }

    #[track_caller]
    pub fn shows(&self, part: &str) -> &Self {
        let texts: Vec<_> = self.texts().map(|text| text.0).collect();
        assert!(texts.join(" ").contains(part), "no {part:?} in {texts:?}");
        self
    }

    /// How many lines have this colour.
    pub fn lines(&self, wanted: Color) -> usize {
        self.shapes().iter().filter(|shape| matches!(shape, Shape::Line { color, .. } if *color == wanted)).count()
    }

    #[track_caller]
    pub fn place(&self, label: &str) -> Point {
        self.shows(label).texts().find(|text| text.0 == label).unwrap().1
    }

    fn input(&self, input: Input) {
        self.views.borrow().last().unwrap().input(self, input);
    }

    pub fn drag(&self, from: Point, to: Point) -> &Self {
        self.input(Input::Press { at: from, with_shift: false, with_alt: false, is_double: false });
        [Input::Drag(to), Input::Release(to)].into_iter().for_each(|input| self.input(input));
        self
    }

    #[track_caller]
    pub fn click(&self, label: &str) -> &Self {
        self.click_beside(label, 0.0)
    }

    #[track_caller]
    pub fn click_beside(&self, label: &str, distance: f64) -> &Self {
        let (x, y) = self.place(label);
        self.drag((x + distance, y), (x + distance, y))
    }

    /// Draws an arrow from the dot that is to the right of a scene's name.
    #[track_caller]
    pub fn join(&self, from: &str, to: &str) -> &Self {
        let (_, (_, y), right) = self.texts().find(|text| text.0 == from).unwrap();
        self.drag((right.max(self.place(from).0 + 15.0) + 12.0, y), self.place(to))
    }

    pub fn keys(&self, text: &str) -> &Self {
        text.chars().filter_map(|c| Key::from_code(c.into())).for_each(|key| self.input(Input::Key(key)));
        self
    }

    /// Replaces the text of the field that has been clicked.
    pub fn retype(&self, text: &str) -> &Self {
        self.keys(&"\x08".repeat(30)).keys(text).keys("\n")
    }
}
