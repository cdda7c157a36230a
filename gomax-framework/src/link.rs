//! The link between an object and its views, which find one another by a name.
//!
//! Names are shared by all open patches. But a view whose own patch has an object of its name is linked to that one
//! only, so that two versions of a piece can be open side by side.
//!
//! A view asks for just what it shows. The object then says once that it has changed, and nothing more until a view
//! has looked again. So an object that nobody looks at, and a view of an object at rest, do no work.

use std::{
    any::Any,
    cell::Cell,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
};

use crate::{Object, Reply, locked};

/// The least time between two looks, in ms.
const LOOK_MS: f64 = 1000.0 / 30.0;
/// With no answer for so many ms, there is no object. In Max an answer may come from another thread.
const PATIENCE_MS: f64 = 100.0;

/// A value on its way from a view to its object, or from an object to all its views.
#[derive(Clone)]
pub struct Note {
    pub(crate) is_for_views: bool,
    /// The class of the object at the link's end, and the patch of the sender.
    class: &'static str,
    patch: usize,
    /// Whether it is from a view that is linked within its own patch.
    is_local: bool,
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

/// An object that views can find.
struct Owner {
    id: u64,
    class: &'static str,
    name: Arc<str>,
    patch: usize,
}

static OWNERS: Mutex<Vec<Owner>> = Mutex::new(Vec::new());

fn has_owner(class: &str, name: &str, patch: usize) -> bool {
    locked(&OWNERS).iter().any(|owner| (owner.class, &*owner.name, owner.patch) == (class, name, patch))
}

/// The class of the object at the end of a `T`'s link.
fn class_of<T: Object>() -> &'static str {
    T::VIEW.map_or(T::NAME, |view| view.shows)
}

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
    patch: usize,
    /// Whether a view has looked since it was last told of a change.
    pub is_watched: bool,
}

impl End {
    pub fn new(patch: usize) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(1);
        Self { id: MADE.fetch_add(1, Relaxed), name: None, patch, is_watched: false }
    }

    /// Whether a note that was told to its name comes from its own link.
    pub fn is_linked<T: Object>(&self, note: &Note) -> bool {
        let is_elsewhere = match &self.name {
            _ if note.patch == self.patch => false,
            Some(name) if note.is_for_views => has_owner(note.class, name, self.patch),
            _ => note.is_local,
        };
        note.class == class_of::<T>() && !is_elsewhere
    }

    /// Lets views find it no more.
    pub fn withdraw(&self) {
        locked(&OWNERS).retain(|owner| owner.id != self.id);
    }
}

impl Drop for End {
    fn drop(&mut self) {
        self.withdraw();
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
        let mut services = self.services();
        let link = &mut services.link;
        link.name = name.map(Arc::from);
        link.withdraw();
        if let Some(name) = link.name.clone().filter(|_| is_object) {
            locked(&OWNERS).push(Owner { id: link.id, class: T::NAME, name, patch: link.patch });
        }
        drop(services);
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
        let Some(name) = self.link_name() else { return };
        let (is_for_views, class, patch) = (T::VIEW.is_none(), class_of::<T>(), self.services().link.patch);
        let is_local = !is_for_views && has_owner(class, &name, patch);
        self.tell_at(name, Note { is_for_views, class, patch, is_local, content: Arc::new(value) });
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

    /// Whether no object of this class in this patch has the name.
    pub(crate) fn is_name_free(&self, name: &str) -> bool {
        !has_owner(T::NAME, name, self.services().link.patch)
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
