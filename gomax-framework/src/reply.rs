//! What an object can ask and say while it answers a message.

use std::{
    collections::VecDeque,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard},
};

use gomax_text::suggest::quoted;

use crate::{
    Array, Atom, Handler, Host, Moment, Object, Samples, TextWindow, document,
    instance::Alarm,
    link::{self, Note, Sender},
    locked,
    queue::{Queue, Work},
};

/// A list of outputs with room for more than this is freed, and not kept for the next answer.
const LONGEST_KEPT: usize = 64;

enum Output {
    Message(usize, Vec<Atom>),
    Named(usize, &'static str, f64),
    Pair(usize, [f64; 2]),
    Complaint(String),
    Edit(PathBuf),
    Text(Box<TextWindow>),
    Dirty,
    Told(Arc<str>, Note),
    Values(Array, Vec<f32>),
}

/// What the framework keeps for each object.
pub(crate) struct Services<T> {
    pub alarm: Alarm,
    pub queue: Queue<T>,
    pub document: document::State,
    pub link: link::End,
    /// Memory that is used again, so that a short answer needs none from the heap.
    spare_outputs: Vec<Output>,
    spare_word: String,
}

impl<T: 'static> Services<T> {
    pub fn new(patch: usize) -> Self {
        Self {
            alarm: Alarm::default(),
            queue: Queue::new(),
            document: document::State::default(),
            link: link::End::new(patch),
            spare_outputs: Vec::with_capacity(16),
            spare_word: String::with_capacity(32),
        }
    }
}

/// What an object has to say in answer to one message.
pub struct Reply<'a, T> {
    pub(crate) host: &'a dyn Host,
    services: &'a Mutex<Services<T>>,
    sender_id: u64,
    outputs: Vec<Output>,
    /// These run once the output has gone out, and then `next` does.
    pub(crate) immediate_jobs: VecDeque<Work<T>>,
    pub(crate) next: Option<Handler<T>>,
    pub(crate) is_forced_async: bool,
    /// The logical time at which the event came, if it was deferred.
    pub(crate) event_time: Option<f64>,
    pub(crate) is_look: bool,
    pub(crate) is_edit: bool,
}

impl<'a, T: Object> Reply<'a, T> {
    pub(crate) fn new(host: &'a dyn Host, services: &'a Mutex<Services<T>>) -> Self {
        let mut kept = locked(services);
        Self {
            host,
            services,
            sender_id: kept.link.id,
            outputs: std::mem::take(&mut kept.spare_outputs),
            immediate_jobs: VecDeque::new(),
            next: None,
            is_forced_async: false,
            event_time: None,
            is_look: false,
            is_edit: false,
        }
    }

    /// The guard must be dropped before anything goes out.
    pub(crate) fn services(&self) -> MutexGuard<'a, Services<T>> {
        locked(self.services)
    }

    /// Hands everything to the host for as long as the object `exists`, and returns whether it still does.
    pub(crate) fn deliver(&mut self, exists: impl Fn() -> bool) -> bool {
        if self.outputs.is_empty() {
            return exists();
        }
        let (host, _sender) = (self.host, Sender { id: self.sender_id, is_edit: self.is_edit }.enter());
        for output in self.outputs.drain(..).take_while(|_| exists()) {
            match output {
                Output::Message(outlet, message) => host.send(outlet, &message),
                Output::Named(outlet, name, value) => {
                    let mut word = std::mem::take(&mut locked(self.services).spare_word);
                    name.clone_into(&mut word);
                    let message = [Atom::Symbol(word), Atom::Float(value)];
                    host.send(outlet, &message);
                    if let [Atom::Symbol(word), _] = message {
                        locked(self.services).spare_word = word;
                    }
                }
                Output::Pair(outlet, values) => host.send(outlet, &values.map(Atom::Float)),
                Output::Complaint(line) => host.complain(&format!("{}: {line}", T::NAME)),
                Output::Edit(path) => host.edit_file(&path),
                Output::Text(window) => host.show_text(&window),
                Output::Dirty => host.mark_dirty(),
                Output::Told(name, note) => host.tell(&name, &note),
                Output::Values(array, values) => host.write_array(array, &values),
            }
        }
        exists()
    }

    /// Ends an answer that has gone out.
    pub(crate) fn end(self) {
        let mut services = self.services();
        if services.queue.is_busy()
            && let Some(time) = services.queue.next_time(self.host.now())
        {
            services.alarm.set_queues(time, self.host);
        }
        if (1..=LONGEST_KEPT).contains(&self.outputs.capacity()) {
            services.spare_outputs = self.outputs;
        }
    }

    /// Sends a message from one of [`Object::OUTLETS`]; see [`Host::send`].
    pub fn send(&mut self, outlet: usize, message: Vec<Atom>) {
        self.outputs.push(Output::Message(outlet, message));
    }

    /// Sends a short word and a number, with no use of the heap.
    pub fn send_named(&mut self, outlet: usize, name: &'static str, value: f64) {
        self.outputs.push(Output::Named(outlet, name, value));
    }

    /// Sends two numbers, with no use of the heap.
    pub fn send_pair(&mut self, outlet: usize, values: [f64; 2]) {
        self.outputs.push(Output::Pair(outlet, values));
    }

    /// Posts one line in the console, after the object's name.
    pub fn complain(&mut self, line: impl Into<String>) {
        self.outputs.push(Output::Complaint(line.into()));
    }

    /// Opens a text file in the system's editor.
    pub fn edit_file(&mut self, path: &Path) {
        self.outputs.push(Output::Edit(path.into()));
    }

    /// See [`Host::show_text`].
    pub fn show_text(&mut self, window: TextWindow) {
        self.outputs.push(Output::Text(window.into()));
    }

    pub(crate) fn mark_dirty(&mut self) {
        self.outputs.push(Output::Dirty);
    }

    pub(crate) fn tell_at(&mut self, name: Arc<str>, note: Note) {
        self.outputs.push(Output::Told(name, note));
    }

    /// Runs `next` once all of this has gone out and the patch has done with it, if the object still exists.
    pub fn then(&mut self, next: Handler<T>) {
        self.next = Some(next);
    }

    /// The host's logical time in ms, from any start.
    pub fn now(&self) -> f64 {
        self.host.now()
    }

    /// Has [`Object::alarm`] called at this logical time, in the place of any alarm that was set. [`Reply::now`] may
    /// then differ from it by a rounding error either way.
    pub fn set_alarm(&self, time: f64) {
        self.services().alarm.set_objects(Some(time), self.host);
    }

    /// Takes back the alarm.
    pub fn cancel_alarm(&self) {
        self.services().alarm.set_objects(None, self.host);
    }

    /// See [`Host::spawn`].
    pub fn spawn(&self, run: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
        self.host.spawn(Box::new(run))
    }

    /// Has the view drawn again soon.
    pub fn redraw(&self) {
        self.host.redraw();
    }

    /// See [`Host::library_folder`].
    pub fn library_folder(&self) -> Option<PathBuf> {
        self.host.library_folder()
    }

    /// The array of this name, with its samples.
    pub fn array(&self, name: &str) -> Option<(Array, Samples<'_>)> {
        let array = self.host.name_array(name);
        Some((array, self.host.array(array)?))
    }

    /// The same, but if there is none, the console says so.
    pub fn find_array(&mut self, name: &Atom) -> Option<(Array, Samples<'_>)> {
        let name = name.to_string();
        if self.array(&name).is_none() {
            self.complain(format!("there is no array {}; make one of that name first", quoted(&name)));
        }
        self.array(&name)
    }

    /// The values of the array of this name.
    pub fn read_array(&self, name: &str) -> Option<Vec<f32>> {
        self.array(name).map(|(_, samples)| samples.to_vec())
    }

    /// Resizes the array of this name and fills it, in turn with the output. Returns whether there is one.
    pub fn write_array(&mut self, name: &str, values: Vec<f32>) -> bool {
        let array = self.array(name).map(|(array, _)| array);
        self.outputs.extend(array.map(|array| Output::Values(array, values)));
        array.is_some()
    }

    /// When the message that is being answered came.
    pub fn moment(&self) -> Moment {
        self.host.moment()
    }
}
