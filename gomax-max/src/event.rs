//! What comes to an object through its mailbox, and which of it only the main thread may give.

use gomax_objects::{
    Array, Atom, Input, WindowEvent,
    link::{Note, Sender},
};

use crate::{buffers, host::Visit, live::Live, mailbox::Recipient};

pub enum Event {
    Message(String, Vec<Atom>),
    Heard(Note),
    Input(Input),
    Window(WindowEvent),
    Write(Array, Vec<f32>),
    Wake,
    Alarm,
    Click,
    FinishWork,
    Leave,
}

/// An event with its sender, whom the thread that gives it may know nothing of.
pub struct Letter(Event, Sender);

impl From<Event> for Letter {
    fn from(event: Event) -> Self {
        Self(event, Sender::current())
    }
}

impl Recipient for Live {
    type Letter = Letter;

    fn needs_main_thread(&self, Letter(event, _): &Letter) -> bool {
        self.instance().is_some_and(|instance| match event {
            Event::Message(selector, arguments) => instance.uses_files(selector, arguments),
            Event::Heard(_) | Event::Alarm => instance.may_use_files_next(),
            Event::Input(_) | Event::Window(_) | Event::Write(..) | Event::Click => true,
            Event::FinishWork | Event::Leave => true,
            Event::Wake => false,
        })
    }

    fn take(&self, Letter(event, sender): Letter) {
        // An object that has been freed within its own output has no clock or buffers left.
        let Some(instance) = self.instance().filter(|instance| instance.exists()) else { return };
        let (host, _sender) = (&Visit::new(self), sender.enter());
        match event {
            Event::Message(selector, arguments) => instance.receive(host, &selector, &arguments),
            Event::Heard(note) => instance.hear(host, &note),
            Event::Input(input) => instance.input(host, input),
            Event::Window(event) => instance.window_event(host, event),
            // SAFETY: it is the object's own array, this is the main thread, and its buffers were released.
            Event::Write(array, values) => unsafe { buffers::write(array, &values) },
            Event::Wake => instance.wake(host),
            Event::Alarm if self.clock.take_ring() => instance.alarm(host),
            Event::Alarm => {}
            Event::Click => instance.click(host),
            Event::FinishWork => _ = instance.finish_work(host),
            Event::Leave => instance.leave(host),
        }
    }

    fn call_main_thread(&self) {
        self.serve_soon();
    }
}
