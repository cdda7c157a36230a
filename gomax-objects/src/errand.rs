//! Work that is done beside the host's ticks.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    time::{Duration, Instant},
};

use gomax_core::GoesOn;

use crate::{Object, Reply};

/// The share of logical time that an errand gets at the least.
pub(crate) const SHARE: f64 = 0.25;
/// The share of a tick that it may be waited for, which leaves room for a late waking.
const LONGEST_WAIT: f64 = 0.15;

type Job = Box<dyn FnOnce() + Send>;

/// A thread that is started when it is first needed, and that ends with this.
#[derive(Default)]
pub(crate) struct Worker(Option<Sender<Job>>);

impl Worker {
    /// If no thread can be had, the job is done at once.
    pub fn run(&mut self, job: impl FnOnce() + Send + 'static, reply: &Reply<'_, impl Object>) {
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
pub(crate) struct Errand<T> {
    result: Receiver<T>,
    is_wanted: Arc<AtomicBool>,
    /// When it began, on the wall and in logical time.
    start: (Instant, f64),
}

impl<T: Send + 'static> Errand<T> {
    pub fn start(
        job: impl FnOnce(GoesOn<'_>) -> T + Send + 'static,
        worker: &mut Worker,
        reply: &Reply<'_, impl Object>,
    ) -> Self {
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
            Err(RecvTimeoutError::Disconnected) => panic!("work in the background failed"),
        }
    }
}

impl<T> Errand<T> {
    /// Gives up the result, but not the job.
    pub fn let_finish(mut self) {
        self.is_wanted = Arc::default();
    }
}

impl<T> Drop for Errand<T> {
    fn drop(&mut self) {
        self.is_wanted.store(false, Relaxed);
    }
}
