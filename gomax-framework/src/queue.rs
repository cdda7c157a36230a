//! One object's background work, which ends in the order in which it was asked for.
//!
//! One job runs at a time. While a job that loads something is out, later events are deferred, and then given in
//! their order. So a run of messages has the same effect with `async 1` as without, only later.

use std::collections::VecDeque;

use crate::{
    Event, Object, Reply,
    job::{self, Job, Lane},
    link::Sender,
};

/// The ms between two looks at a job: about one block.
pub(crate) const POLL_MS: f64 = 1.5;

/// What is left to do on the host's thread once a job has ended.
pub type Finish<T> = Box<dyn FnOnce(&mut T, &mut Reply<'_, T>) + Send>;
pub(crate) type Work<T> = Box<dyn FnOnce() -> Finish<T> + Send>;

enum Stage<T> {
    Waiting(Work<T>),
    Running(Job<Finish<T>>),
    /// It has nothing for a worker, and goes on at this logical time.
    Paused(f64, Finish<T>),
}

struct Entry<T> {
    stage: Stage<T>,
    defers_events: bool,
    /// Whether it only loads something, and so need not end if its object does.
    is_load: bool,
}

/// An event that waits, with who sent it and when.
pub(crate) struct Deferred {
    pub event: Event<'static>,
    pub sender: Sender,
    pub time: f64,
}

pub(crate) struct Queue<T> {
    pub is_async: bool,
    entries: VecDeque<Entry<T>>,
    /// How many of the entries defer events.
    blocking_jobs: usize,
    /// See [`Reply::defer_events`].
    is_told_to_defer: bool,
    deferred: VecDeque<Deferred>,
}

impl<T: 'static> Queue<T> {
    pub fn new() -> Self {
        Self {
            is_async: false,
            entries: VecDeque::new(),
            blocking_jobs: 0,
            is_told_to_defer: false,
            deferred: VecDeque::new(),
        }
    }

    pub fn has_jobs(&self) -> bool {
        !self.entries.is_empty()
    }

    pub fn is_busy(&self) -> bool {
        self.has_jobs() || !self.deferred.is_empty()
    }

    /// Whether a file may yet be saved by a job, or by an event that `may_save`.
    pub fn may_save(&self, may_save: impl Fn(&Event<'_>) -> bool) -> bool {
        self.entries.iter().any(|entry| !entry.is_load) || self.deferred().any(may_save)
    }

    pub fn is_blocked(&self) -> bool {
        self.blocking_jobs > 0 || self.is_told_to_defer
    }

    pub fn deferred(&self) -> impl Iterator<Item = &Event<'static>> {
        self.deferred.iter().map(|deferred| &deferred.event)
    }

    /// When it is to be looked at next.
    pub fn next_time(&self, now: f64) -> Option<f64> {
        if !self.is_blocked() && !self.deferred.is_empty() {
            return Some(now);
        }
        self.has_jobs().then_some(now + POLL_MS)
    }

    fn push(&mut self, entry: Entry<T>, now: f64) {
        self.blocking_jobs += usize::from(entry.defers_events);
        self.entries.push_back(entry);
        self.start_first(now);
    }

    fn start_first(&mut self, now: f64) {
        let Some(mut first) = self.entries.pop_front() else { return };
        if let Stage::Waiting(work) = first.stage {
            first.stage = Stage::Running(Job::start(Lane::Files, now, |_| work()));
        }
        self.entries.push_front(first);
    }

    /// What is left of the oldest job, if it has ended by now or it `may_wait` for that.
    pub fn next_finished(&mut self, now: f64, may_wait: bool) -> Option<Finish<T>> {
        let result = match &self.entries.front()?.stage {
            Stage::Running(job) if may_wait => Some(job.wait()),
            Stage::Running(job) => Some(job.poll(now, POLL_MS)?),
            Stage::Paused(time, _) if !may_wait && now < *time => return None,
            Stage::Paused(..) | Stage::Waiting(_) => None,
        };
        let entry = self.entries.pop_front()?;
        self.blocking_jobs -= usize::from(entry.defers_events);
        self.start_first(now);
        match entry.stage {
            Stage::Paused(_, finish) => Some(finish),
            _ => result,
        }
    }

    pub fn defer(&mut self, event: Event<'_>, time: f64) {
        self.deferred.push_back(Deferred { event: event.into_owned(), sender: Sender::current(), time });
    }

    /// The oldest deferred event, if its turn has come.
    pub fn next_deferred(&mut self) -> Option<Deferred> {
        if self.is_blocked() { None } else { self.deferred.pop_front() }
    }
}

/// Background work. With `async 0` and an empty queue, a job is done as soon as the output so far has gone out. The
/// object is not locked meanwhile, so in Max its sound goes on.
impl<T: Object> Reply<'_, T> {
    /// Whether slow work goes to the background.
    pub fn is_async(&self) -> bool {
        self.is_forced_async || self.services().queue.is_async
    }

    /// Takes the message `async`.
    pub fn set_async(&mut self, is_async: bool) {
        self.services().queue.is_async = is_async;
    }

    /// Does the rest of this answer as after `async 1`.
    pub fn force_async(&mut self) {
        self.is_forced_async = true;
    }

    /// Runs `part` as after `async 1`, and then restores the mode.
    pub fn in_background(&mut self, part: impl FnOnce(&mut Self)) {
        let was_forced = std::mem::replace(&mut self.is_forced_async, true);
        part(self);
        self.is_forced_async = was_forced;
    }

    /// Has `job` done, and then what that returns. Later events go on meanwhile.
    pub fn work<F>(&mut self, job: impl FnOnce() -> F + Send + 'static)
    where
        F: FnOnce(&mut T, &mut Reply<'_, T>) + Send + 'static,
    {
        self.queue_job(Box::new(|| Box::new(job())), false, false);
    }

    /// The same for a job that only loads something, which is not waited for if the object is deleted.
    pub fn load<F>(&mut self, job: impl FnOnce() -> F + Send + 'static)
    where
        F: FnOnce(&mut T, &mut Reply<'_, T>) + Send + 'static,
    {
        self.queue_job(Box::new(|| Box::new(job())), false, true);
    }

    /// As [`Reply::work`], for a job that later events depend on, which therefore wait for it.
    pub fn work_first<F>(&mut self, job: impl FnOnce() -> F + Send + 'static)
    where
        F: FnOnce(&mut T, &mut Reply<'_, T>) + Send + 'static,
    {
        self.queue_job(Box::new(|| Box::new(job())), true, false);
    }

    /// Has a worker do something that no event waits for, such as filling a cache.
    pub fn work_ahead(&self, task: fn()) {
        job::start_workers(self.host);
        job::submit(Lane::Files, Box::new(task));
    }

    /// Goes on with `rest` in a later block, once all earlier jobs have ended. Later events wait for it.
    pub fn pause(&mut self, rest: impl FnOnce(&mut T, &mut Reply<'_, T>) + Send + 'static) {
        let (now, is_async) = (self.now(), self.is_forced_async);
        let event_time = self.event_time.or(Some(now));
        let rest: Finish<T> = Box::new(move |object, reply| {
            (reply.is_forced_async, reply.event_time) = (is_async, event_time);
            rest(object, reply);
        });
        let stage = Stage::Paused(now + POLL_MS / 2.0, rest);
        self.services().queue.push(Entry { stage, defers_events: true, is_load: false }, now);
    }

    /// Defers later events, or lets them go on, for an object that waits for another.
    pub fn defer_events(&mut self, defers: bool) {
        self.services().queue.is_told_to_defer = defers;
    }

    /// Whether an event that came now would not be the next to take effect.
    pub fn is_loading(&self) -> bool {
        self.has_deferred_events() || self.services().queue.blocking_jobs > 0
    }

    /// Whether the event that is being answered has had to wait.
    pub fn was_deferred(&self) -> bool {
        self.event_time.is_some()
    }

    /// Whether any event waits for its turn.
    pub fn has_deferred_events(&self) -> bool {
        !self.services().queue.deferred.is_empty()
    }

    pub(crate) fn queue_job(&mut self, work: Work<T>, defers_events: bool, is_load: bool) {
        if self.is_async() || self.services().queue.has_jobs() {
            let now = self.now();
            self.services().queue.push(Entry { stage: Stage::Waiting(work), defers_events, is_load }, now);
        } else {
            self.immediate_jobs.push_back(work);
        }
    }
}
