//! An object in a host that has one file to read and one to write, whatever their names.

use std::{
    cell::{Cell, RefCell},
    fs,
    path::PathBuf,
};

use gomax_objects::{Atom, DynInstance, Host, reference};
use tempfile::TempDir;

struct Room {
    folder: TempDir,
    now: Cell<f64>,
    alarm: Cell<Option<f64>>,
    complaints: RefCell<Vec<String>>,
}

impl Host for Room {
    fn send(&self, _: usize, _: &[Atom]) {}

    fn complain(&self, line: &str) {
        self.complaints.borrow_mut().push(line.into());
    }

    fn find_file(&self, name: &str) -> Option<PathBuf> {
        ["input", "output"].contains(&name).then(|| self.folder.path().join(name))
    }

    fn place_file(&self, _: &str) -> PathBuf {
        self.folder.path().join("output")
    }

    fn now(&self) -> f64 {
        self.now.get()
    }

    fn set_alarm(&self, time: Option<f64>) {
        assert!(time.is_none_or(f64::is_finite), "an alarm is set for {time:?}");
        self.alarm.set(time);
    }
}

pub struct Bench(Room, Box<dyn DynInstance>);

impl Bench {
    pub fn new(name: &str, input: &[u8]) -> Self {
        let room = Room {
            folder: TempDir::new().unwrap(),
            now: Cell::new(0.0),
            alarm: Cell::new(None),
            complaints: RefCell::default(),
        };
        fs::write(room.folder.path().join("input"), input).unwrap();
        let object = (reference::all().into_iter().find(|object| object.name == name).unwrap().class.make)(&room, &[]);
        object.prepare(&room, 44_100.0, 64);
        Self(room, object)
    }

    pub fn send(self, message: &str) -> Self {
        match &message.split_whitespace().map(Atom::from_word).collect::<Vec<_>>()[..] {
            [Atom::Symbol(selector), arguments @ ..] => self.1.receive(&self.0, selector, arguments),
            list => self.1.receive(&self.0, gomax_objects::list_selector(list), list),
        }
        assert!(self.1.exists(), "{:?}", self.0.complaints);
        self
    }

    /// Lets time go by for so many alarms.
    pub fn wait(self, alarms: usize) -> Self {
        for time in (0..alarms).map_while(|_| self.0.alarm.take()) {
            self.0.now.set(time.max(self.0.now.get()));
            self.1.alarm(&self.0);
        }
        self
    }

    pub fn draw(self) -> Self {
        self.1.picture(&self.0);
        self
    }

    /// Runs a few blocks of an object with two signal inlets and outlets.
    pub fn play(self) -> Self {
        let (mut left, mut right) = ([0.0; 64], [0.0; 64]);
        for _ in 0..3 {
            self.1.process(&self.0, &[&[0.5; 64], &[-0.5; 64]], &mut [&mut left, &mut right]);
            assert!(left.iter().chain(&right).all(|sample| *sample == 0.0 || sample.is_normal()));
            self.1.wake(&self.0);
        }
        self
    }

    /// What it writes, it must read without an error and without losing a line.
    pub fn check_saving(self) -> Self {
        let saved = |bench: &Self| fs::read(bench.0.folder.path().join("output")).ok().map(String::from_utf8);
        let bench = self.send("write output");
        let Some(first) = saved(&bench) else { return bench };
        bench.0.complaints.take();
        let bench = bench.send("read output").send("write output");
        assert!(bench.0.complaints.borrow().iter().all(|line| !line.contains("output:")), "{:?}", bench.0.complaints);
        assert_eq!(
            saved(&bench).map(|text| text.map(|text| text.lines().count())),
            Some(first.map(|text| text.lines().count()))
        );
        bench
    }
}
