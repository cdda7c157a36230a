//! Events, by time.

use std::{collections::VecDeque, ops::Range};

use arrayvec::ArrayString;

use crate::{Order, Vector, limits::MAX_MESSAGE_BYTES};

/// The words of a message. They lie in the event itself, so that passing it on takes no memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text(ArrayString<MAX_MESSAGE_BYTES>);

impl Text {
    /// `None` for over [`MAX_MESSAGE_BYTES`].
    pub fn new(text: &str) -> Option<Self> {
        ArrayString::from(text).ok().map(Self)
    }

    /// Its words.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// What an [`Event`] tells.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Content {
    /// Words.
    Message(Text),
    /// A status byte and two of data.
    Midi([u8; 3]),
    /// What a movement actuator asks for.
    Move(Order),
    /// What a movement sensor learns of its own agent.
    Moved {
        /// Where it is.
        position: Vector,
        /// How it moves.
        velocity: Vector,
    },
}

/// Something that an actuator does or a sensor learns, other than sound.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// Seconds since the world began.
    pub time: f64,
    /// What it tells.
    pub content: Content,
}

/// The events of a sensor or an actuator, in the order of their times. Its size is fixed.
#[derive(Debug)]
pub struct EventMemory {
    events: VecDeque<Event>,
    /// So many of the first have been passed on.
    passed: usize,
    /// The seconds for which those are kept, while there is room.
    past: f64,
}

impl EventMemory {
    pub(crate) fn new(room: usize, past: f64) -> Self {
        Self { events: VecDeque::with_capacity(room), passed: 0, past }
    }

    /// Its events within these times.
    pub fn read(&self, times: Range<f64>) -> impl Iterator<Item = &Event> {
        self.events.iter().filter(move |event| times.contains(&event.time))
    }

    pub(crate) fn is_full(&self) -> bool {
        self.passed == 0 && self.events.len() == self.events.capacity()
    }

    /// Adds an event, to be passed on when its time has come. Returns false if it is full of others that wait.
    pub fn write(&mut self, time: f64, content: Content) -> bool {
        let is_full = |events: &VecDeque<_>| events.len() == events.capacity();
        let is_stale = |events: &VecDeque<Event>, passed: usize| events[0].time < events[passed - 1].time - self.past;
        while self.passed > 0 && (is_full(&self.events) || is_stale(&self.events, self.passed)) {
            self.events.pop_front();
            self.passed -= 1;
        }
        let fits = !is_full(&self.events) && !time.is_nan();
        if fits {
            let later = self.events.range(self.passed..).rev().take_while(|event| event.time > time).count();
            self.events.insert(self.events.len() - later, Event { time, content });
        }
        fits
    }

    #[inline]
    pub(crate) fn has_due(&self, before: f64) -> bool {
        self.events.get(self.passed).is_some_and(|event| event.time < before)
    }

    /// The next event before a time that has not been passed on yet.
    #[inline]
    pub(crate) fn take(&mut self, before: f64) -> Option<Event> {
        self.has_due(before).then(|| {
            self.passed += 1;
            self.events[self.passed - 1]
        })
    }
}
