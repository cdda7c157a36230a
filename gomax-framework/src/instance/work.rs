//! Takes an object's queue forward, and to its end when the object leaves.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use super::{Instance, dispatch};
use crate::{Event, Host, Object, link::Flush, queue::Deferred};

impl<T: Object> Instance<T> {
    /// Whether it has background work that will make it say more.
    pub fn has_work(&self) -> bool {
        self.services().queue.has_jobs()
    }

    /// Whether its next alarm or note may look for a file.
    pub fn may_use_files_next(&self) -> bool {
        let services = self.services();
        !self.has_started.load(Ordering::Relaxed)
            || services.document.awaits_its_turn
            || services.queue.deferred().any(|event| self.may_use_files(event) == Some(true))
    }

    /// Waits for its background work and takes the events behind that, before the host ends. Returns whether there
    /// was any. One object's work may give more to another.
    pub fn finish_work(&self, host: &dyn Host) -> bool {
        let outer = self.last_messages.swap(self.last_messages.load(Ordering::Relaxed).max(1), Ordering::Relaxed);
        let has_advanced = self.advance_queue(host, true);
        if outer == 0 {
            self.last_messages.store(0, Ordering::Relaxed);
        }
        has_advanced
    }

    /// Tells it that its cords are about to be cut. What it was asked to save is saved first.
    pub fn leave(&self, host: &dyn Host) {
        let services = self.services();
        // A view's edits may be waiting for its object's work, and the other way round.
        let waits_for_link = match T::DOCUMENT {
            Some(_) if T::VIEW.is_some() => services.queue.is_busy(),
            Some(document) => document.bind.is_some() && services.link.name.is_some(),
            None => false,
        };
        let mut waits = waits_for_link || services.queue.may_save(|event| self.may_use_files(event).unwrap_or(true));
        drop(services);
        while waits {
            let has_advanced = Arc::new(AtomicBool::new(self.finish_work(host)));
            if waits_for_link {
                self.guarded(host, |reply| reply.tell(Flush(has_advanced.clone())));
            }
            waits = has_advanced.load(Ordering::Relaxed);
        }
        self.run(host, T::LEAVE.unwrap_or(|_, _| {}));
    }

    /// Nothing for an event that is no message.
    fn may_use_files(&self, event: &Event<'_>) -> Option<bool> {
        let Event::Message(selector, arguments) = event else { return None };
        Some(self.uses_files(selector, arguments))
    }

    /// Finishes the jobs that have ended, and gives the events whose turn has come. Returns whether there were any.
    pub(super) fn advance_queue(&self, host: &dyn Host, may_wait: bool) -> bool {
        let mut has_advanced = false;
        while self.exists() {
            let mut is_idle = false;
            self.guarded(host, |reply| {
                let deferred = reply.services().queue.next_deferred();
                if let Some(Deferred { event, sender, time }) = deferred {
                    let _sender = sender.enter();
                    reply.event_time = Some(time);
                    return self.handle(reply, |object, reply| dispatch::give(object, event, reply));
                }
                let finish = reply.services().queue.next_finished(host.now(), may_wait);
                match finish {
                    Some(finish) => self.handle(reply, finish),
                    None => is_idle = true,
                }
            });
            if is_idle {
                break;
            }
            has_advanced = true;
        }
        has_advanced
    }
}
