//! Takes the messages of Max's main and scheduler threads one at a time, with no thread waiting for another.
//!
//! A thread that finds another at work leaves its message for that one to give. So a plan is never cut into by a
//! goal from the other thread, and no lock is held across an outlet. A message that comes back on the working thread
//! is given at once, as in Pd.

use std::{collections::VecDeque, sync::Mutex};

use crate::{is_main_thread, locked};

pub struct Letter<T> {
    pub content: T,
    /// It is held for the main thread, and all that come later wait behind it.
    pub needs_main_thread: bool,
}

pub struct Mailbox<T>(Mutex<State<T>>);

struct State<T> {
    worker: Option<usize>,
    waiting: VecDeque<Letter<T>>,
    stage: Stage,
}

#[derive(PartialEq)]
enum Stage {
    /// Letters wait, since a clock may run on the other thread before the object is whole.
    Early,
    Open,
    Closed,
}

/// A number that no other running thread has.
fn this_thread() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| std::ptr::from_ref(mark) as usize)
}

impl<T> Mailbox<T> {
    pub fn new() -> Self {
        Self(Mutex::new(State { worker: None, waiting: VecDeque::new(), stage: Stage::Early }))
    }

    pub fn open(&self) {
        locked(&self.0).stage = Stage::Open;
    }

    /// Adds `letter`, and gives all that this thread may. It calls `call_main_thread` if any is held for that.
    pub fn post(&self, letter: Option<Letter<T>>, give: impl Fn(T), call_main_thread: impl Fn()) {
        let (thread, is_main) = (this_thread(), is_main_thread());
        let may_give = |letter: &Letter<T>| is_main || !letter.needs_main_thread;
        let mut state = locked(&self.0);
        match letter {
            _ if state.stage == Stage::Closed => return,
            Some(letter) if state.worker == Some(thread) && may_give(&letter) => {
                drop(state);
                return give(letter.content);
            }
            letter => state.waiting.extend(letter),
        }
        if state.worker.is_some() || state.stage == Stage::Early {
            return;
        }
        state.worker = Some(thread);
        while let Some(letter) = state.waiting.pop_front() {
            if !may_give(&letter) {
                state.waiting.push_front(letter);
                call_main_thread();
                break;
            }
            drop(state);
            give(letter.content);
            state = locked(&self.0);
        }
        state.worker = None;
    }

    /// Drops what waits, takes no more, and returns once no other thread is at work.
    pub fn close(&self) {
        loop {
            let mut state = locked(&self.0);
            state.stage = Stage::Closed;
            state.waiting.clear();
            if state.worker.is_none_or(|worker| worker == this_thread()) {
                return;
            }
            drop(state);
            std::thread::yield_now();
        }
    }
}
