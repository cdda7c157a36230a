//! Slow work with files and memory: at once, or after `async 1` on a thread of its own.

use std::collections::VecDeque;

use super::{Ensemble, POLL_MS, Reply};
use crate::errand::{Errand, Worker};

type Finish = Box<dyn FnOnce(&mut Ensemble, &mut Reply<'_>) + Send>;

#[derive(Default)]
pub(super) struct Chores {
    pub is_async: bool,
    worker: Worker,
    /// They are finished in the order in which they were asked for.
    away: VecDeque<Errand<Finish>>,
}

impl Chores {
    /// Has `job` done, and then what that returns. This takes the place of [`crate::Reply::then`].
    pub fn run<F>(&mut self, reply: &mut Reply<'_>, job: impl FnOnce() -> F + Send + 'static)
    where
        F: FnOnce(&mut Ensemble, &mut Reply<'_>) + Send + 'static,
    {
        if !self.is_async && self.away.is_empty() {
            return reply.aside(job);
        }
        if self.away.is_empty() {
            reply.set_alarm(reply.now());
        }
        self.away.push_back(Errand::start(|_| Box::new(job()) as Finish, &mut self.worker, reply));
    }

    /// Frees something large while the sound goes on.
    pub fn discard(&mut self, garbage: impl Send + 'static, reply: &mut Reply<'_>) {
        self.run(reply, move || {
            drop(garbage);
            |_: &mut Ensemble, _: &mut Reply<'_>| {}
        });
    }

    pub fn are_away(&self) -> bool {
        !self.away.is_empty()
    }

    /// What is left to do of the oldest, if its job is done.
    pub fn next_finished(&mut self, now: f64) -> Option<Finish> {
        self.away.front()?.poll(now, POLL_MS).inspect(|_| drop(self.away.pop_front()))
    }
}

impl Drop for Chores {
    /// A world that is being saved must reach its file.
    fn drop(&mut self) {
        self.away.drain(..).for_each(Errand::let_finish);
    }
}
