//! Jobs on the worker threads that all objects share.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Arc, Mutex, OnceLock,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread,
    time::{Duration, Instant},
};

use crate::{Host, locked};

/// The share of logical time that a job gets at the least.
pub const SHARE: f64 = 0.25;
/// The share of a tick that it may be waited for, which leaves room for a late waking.
const LONGEST_WAIT: f64 = 0.15;

/// The threads that a job runs on. A search may take minutes, so files never wait behind one.
#[derive(Clone, Copy)]
pub enum Lane {
    /// For reading, compiling, writing and freeing.
    Files,
    /// For searches.
    Searches,
}

const THREADS: [(Lane, &str, usize); 2] = [(Lane::Files, "gomax files", 2), (Lane::Searches, "gomax search", 6)];

type Task = Box<dyn FnOnce() + Send>;

static LANES: OnceLock<[Sender<Task>; 2]> = OnceLock::new();

/// Starts the workers, unless they run. The host's thread starts one, which starts the others.
pub(crate) fn start_workers(host: &dyn Host) {
    LANES.get_or_init(|| {
        let [(files, file_tasks), (searches, search_tasks)] = [mpsc::channel(), mpsc::channel()];
        _ = host.spawn(Box::new(move || {
            let tasks = [file_tasks, search_tasks].map(|tasks| Arc::new(Mutex::new(tasks)));
            for (lane, name, count) in THREADS {
                for _ in 0..count {
                    let tasks = tasks[lane as usize].clone();
                    _ = thread::Builder::new().name(name.into()).spawn(move || work(&tasks));
                }
            }
        }));
        [files, searches]
    });
}

fn work(tasks: &Mutex<Receiver<Task>>) {
    loop {
        let Ok(task) = locked(tasks).recv() else { return };
        // Whoever waits for the result learns of a panic from its absence.
        _ = catch_unwind(AssertUnwindSafe(task));
    }
}

/// If there are no workers, the task is done at once.
pub(crate) fn submit(lane: Lane, task: Task) {
    match LANES.get() {
        Some(lanes) => lanes[lane as usize].send(task).unwrap_or_else(|refused| (refused.0)()),
        None => task(),
    }
}

/// Frees something large on a worker.
pub fn discard(garbage: impl Send + 'static) {
    submit(Lane::Files, Box::new(move || drop(garbage)));
}

/// Work that a worker has. Dropping this cancels it.
pub struct Job<T> {
    result: Receiver<T>,
    is_wanted: Arc<AtomicBool>,
    /// When it began, on the wall and in logical time.
    start: (Instant, f64),
}

impl<T: Send + 'static> Job<T> {
    /// Starts `work` at the logical time `now`. It gets a function that tells whether it is still wanted.
    pub fn start(lane: Lane, now: f64, work: impl FnOnce(&mut dyn FnMut() -> bool) -> T + Send + 'static) -> Self {
        let ((sender, result), is_wanted) = (mpsc::sync_channel(1), Arc::new(AtomicBool::new(true)));
        let flag = is_wanted.clone();
        let task = move || {
            if flag.load(Relaxed) {
                _ = sender.send(work(&mut || flag.load(Relaxed)));
            }
        };
        submit(lane, Box::new(task));
        Self { result, is_wanted, start: (Instant::now(), now) }
    }

    /// The result, if it is there. In real time this never waits. A host that renders flat out is held for a part of
    /// each `tick`, or it would leave the worker behind.
    pub fn poll(&self, now: f64, tick: f64) -> Option<T> {
        let owed = SHARE * (now - self.start.1) - 1000.0 * self.start.0.elapsed().as_secs_f64();
        match self.result.recv_timeout(Duration::from_secs_f64(owed.clamp(0.0, LONGEST_WAIT * tick) / 1000.0)) {
            Ok(result) => Some(result),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => panic!("work in the background failed"),
        }
    }

    /// Waits for the result.
    pub(crate) fn wait(&self) -> T {
        self.result.recv().expect("work in the background failed")
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.is_wanted.store(false, Relaxed);
    }
}
