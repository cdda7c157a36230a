//! The link between an object and its views, which find one another by a name.
//!
//! A view asks for just what it shows. The object then says once that it has changed, and nothing more until a view
//! has looked again. So an object that nobody looks at, and a view of an object at rest, do no work.

use std::{
    any::Any,
    cell::Cell,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
};

use crate::{Object, Reply};

/// The least time between two looks, in ms.
const LOOK_MS: f64 = 1000.0 / 30.0;
/// With no answer for so many ms, there is no object. In Max an answer may come from another thread.
const PATIENCE_MS: f64 = 100.0;

/// A value on its way from a view to its object, or from an object to all its views.
#[derive(Clone)]
pub struct Note {
    pub(crate) is_for_views: bool,
    content: Arc<dyn Any + Send + Sync>,
}

impl Note {
    /// The value, if it is of this type.
    pub fn get<V: Any>(&self) -> Option<&V> {
        self.content.downcast_ref()
    }
}

/// What the link itself tells views.
#[derive(Clone, Copy, PartialEq)]
pub enum Signal {
    /// The object may have changed since the last look.
    Changed,
    /// Another object, or none, has the name now.
    Rebound,
}

/// Asks whether an object of this class has the name.
pub(crate) struct Probe(pub &'static str, pub Arc<AtomicBool>);

/// Has all that have the name finish their work, and tells whether any had some.
pub(crate) struct Flush(pub Arc<AtomicBool>);

/// The object whose message is going out on this thread.
#[derive(Clone, Copy, Default)]
pub struct Sender {
    /// A number that no other object has, or 0 if the message is from elsewhere.
    pub id: u64,
    /// Whether the message is an edit that the user has made in that object's view.
    pub is_edit: bool,
}

thread_local! {
    static SENDER: Cell<Sender> = const { Cell::new(Sender { id: 0, is_edit: false }) };
}

impl Sender {
    /// The sender of the message that is being answered.
    pub fn current() -> Self {
        SENDER.get()
    }

    /// The name for a link to the object of this id, for a view that is wired to it and so needs no name of the user's.
    pub fn link_name(id: u64) -> String {
        format!("gomax object {id}")
    }

    /// Makes this the current one until the guard is dropped.
    pub fn enter(self) -> impl Drop {
        struct Guard(Sender);
        impl Drop for Guard {
            fn drop(&mut self) {
                SENDER.set(self.0);
            }
        }
        Guard(SENDER.replace(self))
    }
}

/// One end of a link.
pub(crate) struct End {
    pub id: u64,
    pub name: Option<Arc<str>>,
    /// Whether a view has looked since it was last told of a change.
    pub is_watched: bool,
}

impl End {
    pub fn new() -> Self {
        static MADE: AtomicU64 = AtomicU64::new(1);
        Self { id: MADE.fetch_add(1, Relaxed), name: None, is_watched: false }
    }
}

impl<T: Object> Reply<'_, T> {
    /// This object's [`Sender::id`].
    pub fn id(&self) -> u64 {
        self.services().link.id
    }

    /// Moves this end of the link to another name, or to none.
    pub fn bind(&mut self, name: Option<&str>) {
        let is_object = T::VIEW.is_none();
        if is_object {
            self.tell(Signal::Rebound);
        }
        self.services().link.name = name.map(Arc::from);
        self.host.listen(name);
        if is_object {
            self.tell(Signal::Rebound);
        }
    }

    /// The name of [`Reply::bind`].
    pub fn link_name(&self) -> Option<Arc<str>> {
        self.services().link.name.clone()
    }

    /// Sends a value to the other end of the link, in turn with the output.
    pub fn tell(&mut self, value: impl Any + Send + Sync) {
        if let Some(name) = self.link_name() {
            self.tell_at(name, Note { is_for_views: T::VIEW.is_none(), content: Arc::new(value) });
        }
    }

    /// Answers a view's look, and has it told of the next change.
    pub fn show(&mut self, report: impl Any + Send + Sync) {
        self.is_look = true;
        self.services().link.is_watched = true;
        self.tell(report);
    }

    /// Marks the messages of this answer as [`Sender::is_edit`].
    pub fn declare_edit(&mut self) {
        self.is_edit = true;
    }

    /// Takes `name` unless this object has one by now, or another of its class has that.
    pub(crate) fn bind_if_free(&mut self, name: String, bind: fn(&mut T, &str, &mut Reply<'_, T>)) {
        let is_taken = Arc::new(AtomicBool::new(false));
        let probe = Note { is_for_views: false, content: Arc::new(Probe(T::NAME, is_taken.clone())) };
        self.tell_at(name.as_str().into(), probe);
        self.immediate_jobs.push_back(Box::new(move || {
            Box::new(move |object, reply| {
                if !is_taken.load(Relaxed) && reply.link_name().is_none() {
                    bind(object, &name, reply);
                }
            })
        }));
    }
}

/// A view's rhythm of looking. It uses the view's alarm.
#[derive(Default)]
pub struct Viewer {
    looked_at: Option<f64>,
    awaits_answer: bool,
}

impl Viewer {
    /// Has the alarm come as soon as another look is allowed.
    pub fn look_soon(&mut self, reply: &mut Reply<'_, impl Object>) {
        self.awaits_answer = false;
        reply.set_alarm(self.looked_at.map_or(reply.now(), |time| time + LOOK_MS));
    }

    /// Asks the object for a report.
    pub fn look(&mut self, request: impl Any + Send + Sync, reply: &mut Reply<'_, impl Object>) {
        (self.looked_at, self.awaits_answer) = (Some(reply.now()), true);
        reply.set_alarm(reply.now() + PATIENCE_MS);
        reply.tell(request);
    }

    /// Notes a report, and returns whether it is the first since this view looked. Each view gets every report.
    pub fn take_answer(&mut self, reply: &mut Reply<'_, impl Object>) -> bool {
        if self.awaits_answer {
            reply.cancel_alarm();
        }
        std::mem::take(&mut self.awaits_answer)
    }

    /// At the alarm: whether the last look has gone unanswered. If not, it is time to look.
    pub fn gives_up(&mut self) -> bool {
        std::mem::take(&mut self.awaits_answer)
    }
}
