//! The `[gomax]` object outside any patch, on the wall's clock.

use std::{
    cell::{Cell, RefCell},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use gomax_core::Atom;
use gomax_objects::{Gomax, Host, Instance, read_model};

use crate::failure::Failure;

pub enum Line {
    Message(usize, Vec<Atom>),
    Complaint(String),
}

/// Where `parse` may look.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Anywhere,
    ModelsFolder,
}

struct Surroundings {
    model: PathBuf,
    reach: Reach,
    lines: RefCell<Vec<Line>>,
    /// Logical time stands still within a message or an alarm.
    now: Cell<f64>,
    alarm: Cell<Option<f64>>,
}

impl Host for Surroundings {
    fn send(&self, outlet: usize, message: &[Atom]) {
        self.lines.borrow_mut().push(Line::Message(outlet, message.into()));
    }

    fn complain(&self, line: &str) {
        self.lines.borrow_mut().push(Line::Complaint(line.into()));
    }

    fn find_file(&self, name: &str) -> Option<PathBuf> {
        let folder = self.model.with_file_name(".");
        match self.reach {
            _ if name == self.model.to_string_lossy() => Some(self.model.clone()),
            Reach::Anywhere => [name.into(), self.model.with_file_name("").join(name)]
                .into_iter()
                .find(|path: &PathBuf| path.is_file()),
            // On Windows even a look at `\\host\share` goes out to that host.
            Reach::ModelsFolder if Path::new(name).has_root() => None,
            Reach::ModelsFolder => {
                let (path, folder) = (folder.join(name).canonicalize().ok()?, folder.canonicalize().ok()?);
                (path.starts_with(folder) && path.is_file()).then_some(path)
            }
        }
    }

    /// The server writes nothing, and must not even look outside its folder.
    fn place_file(&self, name: &str) -> PathBuf {
        match self.reach {
            Reach::Anywhere => name.into(),
            Reach::ModelsFolder => self.model.with_file_name(Path::new(name).file_name().unwrap_or_default()),
        }
    }

    fn where_files_belong(&self) -> &'static str {
        match self.reach {
            Reach::Anywhere => "in the working folder or the model's",
            Reach::ModelsFolder => "in the model's folder, since the server reads no other",
        }
    }

    fn now(&self) -> f64 {
        self.now.get()
    }

    fn set_alarm(&self, time: Option<f64>) {
        self.alarm.set(time);
    }
}

pub struct Console {
    host: Surroundings,
    gomax: Instance<Gomax>,
    start: Instant,
}

impl Console {
    pub fn new(model: &Path, reach: Reach) -> Result<Self, Failure> {
        let host = Surroundings {
            model: model.into(),
            reach,
            lines: RefCell::default(),
            now: Cell::new(0.0),
            alarm: Cell::new(None),
        };
        let gomax = Instance::new(&host, &[Atom::Symbol(model.to_string_lossy().into())]);
        gomax.start(&host);
        if host.lines.take().iter().any(|line| matches!(line, Line::Complaint(_))) {
            // The object would play on without a model, and tell of the error in one line only.
            read_model(model)?;
        }
        Ok(Self { host, gomax, start: Instant::now() })
    }

    fn wall_time(&self) -> f64 {
        1000.0 * self.start.elapsed().as_secs_f64()
    }

    /// Gives the object a message, and returns what it says at once.
    pub fn receive(&self, selector: &str, arguments: &[Atom]) -> Vec<Line> {
        // A word that is wrapped in a list counts as the selector too.
        let is_wrapped = matches!(selector, "list" | "symbol") && arguments.first() == Some(&Atom::from_word("write"));
        if self.host.reach == Reach::ModelsFolder && (selector == "write" || is_wrapped) {
            return vec![Line::Complaint("gomax: the server writes no files".into())];
        }
        self.host.now.set(self.wall_time().min(self.host.alarm.get().unwrap_or(f64::INFINITY)));
        self.gomax.receive(&self.host, selector, arguments);
        self.host.lines.take()
    }

    /// How long until [`Console::ring`] has something to do, if it ever will.
    pub fn time_to_alarm(&self) -> Option<Duration> {
        const HOUR: f64 = 3_600_000.0;
        self.host.alarm.get().map(|time| Duration::from_secs_f64((time - self.wall_time()).clamp(0.0, HOUR) / 1000.0))
    }

    /// Runs the object's alarm if it is due, and returns what it says.
    pub fn ring(&self) -> Vec<Line> {
        if let Some(time) = self.host.alarm.get().filter(|&time| time <= self.wall_time()) {
            self.host.alarm.set(None);
            self.host.now.set(time.max(self.host.now.get()));
            self.gomax.alarm(&self.host);
        }
        self.host.lines.take()
    }

    pub fn has_more_to_send(&self) -> bool {
        self.gomax.has_work() || self.gomax.inspect(Gomax::has_more_to_send) == Some(true)
    }
}
