//! Takes the messages of Max's main and scheduler threads one at a time, with no thread waiting for another.
//!
//! A thread that finds another at work leaves its message for that one to give. So a plan is never cut into by a
//! goal from the other thread, and no lock is held across an outlet. A message that comes back on the working thread
//! is given at once, as in Pd.

use std::{collections::VecDeque, sync::Mutex};

use crate::{is_main_thread, locked};

/// Whom the letters are for.
pub trait Recipient {
    type Letter;

    /// If so, the letter is held for the main thread, and all that come later wait behind it. This is asked only
    /// once its turn has come, since earlier letters may change the answer.
    fn needs_main_thread(&self, letter: &Self::Letter) -> bool;

    fn take(&self, letter: Self::Letter);

    /// Has [`Mailbox::post`] called on the main thread soon.
    fn call_main_thread(&self);
}

pub struct Mailbox<T>(Mutex<State<T>>);

struct State<T> {
    worker: Option<usize>,
    waiting: VecDeque<T>,
    stage: Stage,
}

#[derive(PartialEq)]
enum Stage {
    /// Letters wait, since they may come before the object is whole.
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
        Self(Mutex::new(State { worker: None, waiting: VecDeque::with_capacity(8), stage: Stage::Early }))
    }

    pub fn open(&self) {
        locked(&self.0).stage = Stage::Open;
    }

    /// Adds `letter`, and gives all that this thread may.
    pub fn post(&self, letter: Option<T>, recipient: &impl Recipient<Letter = T>) {
        let (thread, is_main) = (this_thread(), is_main_thread());
        let may_give = |letter: &T| is_main || !recipient.needs_main_thread(letter);
        let mut state = locked(&self.0);
        match letter {
            Some(_) if state.stage == Stage::Closed => return,
            Some(letter) if state.worker == Some(thread) => {
                drop(state);
                if may_give(&letter) {
                    recipient.take(letter);
                } else {
                    locked(&self.0).waiting.push_back(letter);
                }
                return;
            }
            letter => state.waiting.extend(letter),
        }
        if state.worker.is_some() || state.stage == Stage::Early {
            return;
        }
        state.worker = Some(thread);
        while let Some(letter) = state.waiting.pop_front() {
            drop(state);
            if !may_give(&letter) {
                state = locked(&self.0);
                state.waiting.push_front(letter);
                recipient.call_main_thread();
                break;
            }
            recipient.take(letter);
            state = locked(&self.0);
        }
        state.worker = None;
    }

    /// On the main thread: waits until no other is at work, and gives all that waits.
    pub fn flush(&self, recipient: &impl Recipient<Letter = T>) {
        let thread = this_thread();
        let mut state = locked(&self.0);
        while state.worker.is_some_and(|worker| worker != thread) {
            drop(state);
            std::thread::yield_now();
            state = locked(&self.0);
        }
        let outer_worker = state.worker.replace(thread);
        while let Some(letter) = state.waiting.pop_front() {
            drop(state);
            recipient.take(letter);
            state = locked(&self.0);
        }
        state.worker = outer_worker;
    }

    /// Takes no more letters. Those that wait are still given, since one may ask for something to be saved.
    pub fn close(&self, recipient: &impl Recipient<Letter = T>) {
        locked(&self.0).stage = Stage::Closed;
        self.flush(recipient);
    }
}
