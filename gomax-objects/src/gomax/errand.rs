//! Work that is done beside the host's ticks.
//!
//! Cutting a search into slices would leave the growth of its tables, and the freeing of them, to the audio thread
//! and its allocator. So whatever does not end in one slice goes to a thread of its own.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    time::{Duration, Instant},
};

use gomax_core::{GoesOn, Inquiry, NoPlan};

use super::Reply;

/// The share of logical time that an errand gets at the least.
const SHARE: f64 = 0.25;
/// The share of a tick that it may be waited for, which leaves room for a late waking.
const LONGEST_WAIT: f64 = 0.15;
/// A unit of work on a slow processor, in ms.
const UNIT: f64 = 8e-6;

type Job = Box<dyn FnOnce() + Send>;

/// A thread that is started when it is first needed, and that ends with this.
#[derive(Default)]
pub(super) struct Worker(Option<Sender<Job>>);

impl Worker {
    /// If no thread can be had, the job is done at once.
    pub fn run(&mut self, job: impl FnOnce() + Send + 'static, reply: &Reply<'_>) {
        let jobs = self.0.get_or_insert_with(|| {
            let (sender, jobs) = mpsc::channel::<Job>();
            _ = reply.spawn(move || jobs.into_iter().for_each(|job| job()));
            sender
        });
        if let Err(refused) = jobs.send(Box::new(job)) {
            self.0 = None;
            (refused.0)();
        }
    }
}

/// A job that a worker has. Dropping this calls it off.
pub(super) struct Errand<T> {
    result: Receiver<T>,
    is_wanted: Arc<AtomicBool>,
    /// When it began, on the wall and in logical time.
    start: (Instant, f64),
}

impl<T: Send + 'static> Errand<T> {
    pub fn start(job: impl FnOnce(GoesOn<'_>) -> T + Send + 'static, worker: &mut Worker, reply: &Reply<'_>) -> Self {
        let ((sender, result), is_wanted) = (mpsc::channel(), Arc::new(AtomicBool::new(true)));
        let flag = is_wanted.clone();
        worker.run(move || _ = flag.load(Relaxed).then(|| sender.send(job(&mut || flag.load(Relaxed)))), reply);
        Self { result, is_wanted, start: (Instant::now(), reply.now()) }
    }

    /// In real time this never waits. A host that renders flat out is held for a part of each `tick`, or it would
    /// leave the worker behind.
    pub fn poll(&self, now: f64, tick: f64) -> Option<T> {
        let owed = SHARE * (now - self.start.1) - 1000.0 * self.start.0.elapsed().as_secs_f64();
        match self.result.recv_timeout(Duration::from_secs_f64(owed.clamp(0.0, LONGEST_WAIT * tick) / 1000.0)) {
            Ok(result) => Some(result),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => panic!("a search or a compilation failed on its thread"),
        }
    }
}

impl<T> Drop for Errand<T> {
    fn drop(&mut self) {
        self.is_wanted.store(false, Relaxed);
    }
}

pub(super) type Task<T> = Box<dyn Fn(GoesOn<'_>) -> Result<T, NoPlan> + Send>;

/// A search that gets one slice on the host's thread, so that an easy one always ends at the same logical time.
pub(super) enum Spread<T> {
    /// With the time of that slice.
    Untried(Task<T>, f64),
    Away(Errand<Result<T, NoPlan>>),
}

impl<T: Send + 'static> Spread<T> {
    /// It takes the turn of the one that it `replaces`, or a knob that turns fast would put it off for ever.
    pub fn after(replaces: Option<&Self>, task: Task<T>, tick: f64, reply: &Reply<'_>) -> Self {
        let now = reply.now();
        Self::Untried(task, replaces.map_or(now + tick, |old| old.next_time(now, tick)))
    }

    /// The slice comes at its time, or sooner if the result `is_needed` now.
    pub fn poll(
        &mut self,
        is_needed: bool,
        tick: f64,
        worker: &mut Worker,
        reply: &Reply<'_>,
    ) -> Option<Result<T, NoPlan>> {
        let task = match self {
            Self::Away(errand) => return errand.poll(reply.now(), tick),
            Self::Untried(_, time) if !is_needed && reply.now() + super::beat::TOLERANCE < *time => return None,
            Self::Untried(task, _) => task,
        };
        let mut slices = 1..(SHARE * tick / UNIT) as u64 / Inquiry::SLICE;
        match task(&mut || slices.next().is_some()) {
            Err(NoPlan::Interrupted) => {
                let task = std::mem::replace(task, Box::new(|_| Err(NoPlan::Interrupted)));
                *self = Self::Away(Errand::start(task, worker, reply));
                None
            }
            result => Some(result),
        }
    }

    pub fn next_time(&self, now: f64, tick: f64) -> f64 {
        match self {
            Self::Untried(_, time) => *time,
            Self::Away(_) => now + tick,
        }
    }
}
