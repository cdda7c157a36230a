//! The events of one track. A value out of range spoils only its own event, since the status gives its length.

use midly::EventIter;

use crate::executive::Key;

pub(super) const END_OF_TRACK: &[u8] = &[0xff, 0x2f, 0];

pub(super) enum Event {
    /// With the number of its track.
    Key(usize, Key),
    Tempo(f64),
    EndOfTrack,
}

/// An event if it is of any use, and what is wrong with it.
type Reading = (Option<Event>, Option<&'static str>);

pub(super) struct Track<'a> {
    number: usize,
    pub rest: &'a [u8],
    pub pulse: u64,
    /// The standard ends it at a meta event or a sysex, but many programs write on as if it did not.
    running_status: Option<u8>,
    has_ended: bool,
}

impl<'a> Track<'a> {
    pub fn new(number: usize, bytes: &'a [u8]) -> Self {
        Self { number, rest: bytes, pulse: 0, running_status: None, has_ended: false }
    }

    pub fn is_over(&self) -> bool {
        self.has_ended || self.rest.is_empty()
    }

    /// Gives nothing where the bytes make no event, so that those after them cannot be found either.
    pub fn next_event(&mut self) -> Option<Reading> {
        self.pulse += u64::from(self.variable_length_quantity()?);
        let event = self.rest;
        let status = if *event.first()? < 0x80 { self.running_status? } else { self.take(1)?[0] };
        match status {
            0xff => self.meta_event(event),
            0xf0 | 0xf7 => self.counted_bytes().map(|_| (None, None)),
            0xf1..=0xfe => {
                self.take(match status {
                    0xf2 => 2,
                    0xf1 | 0xf3 => 1,
                    _ => 0,
                })?;
                Some((None, Some("is a system message, which does not belong in a file")))
            }
            _ => self.channel_event(status),
        }
    }

    fn channel_event(&mut self, status: u8) -> Option<Reading> {
        self.running_status = Some(status);
        let data = self.take(if matches!(status >> 4, 0xc | 0xd) { 1 } else { 2 })?;
        let flaw = data.iter().any(|&byte| byte > 127).then_some("has a value over 127");
        let (pitch, velocity) = match (status >> 4, data) {
            (0x8, &[pitch @ ..=127, _]) => (pitch, 0),
            (0x9, &[pitch @ ..=127, velocity]) => (pitch, velocity.min(127)),
            _ => return Some((None, flaw)),
        };
        let key = Key { pitch: pitch.into(), velocity: velocity.into(), channel: u32::from(status & 0xf) + 1 };
        Some((Some(Event::Key(self.number, key)), flaw))
    }

    /// `event` starts at its status.
    fn meta_event(&mut self, event: &[u8]) -> Option<Reading> {
        let kind = self.take(1)?[0];
        if kind == END_OF_TRACK[1] {
            self.has_ended = true;
            return Some((None, self.counted_bytes().is_none().then_some("ends it, and is cut short")));
        }
        if let (0x51, &[high, middle, low, ..]) = (kind, self.counted_bytes()?) {
            return Some((Some(Event::Tempo(u32::from_be_bytes([0, high, middle, low]).into())), None));
        }
        let at_time_0 = [&[0], &event[..event.len() - self.rest.len()]].concat();
        let is_odd = kind == 0x51 || EventIter::new(&at_time_0).any(|event| event.is_err());
        Some((None, is_odd.then_some("is a meta event with an odd value")))
    }

    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..count)
    }

    fn variable_length_quantity(&mut self) -> Option<u32> {
        let count = self.rest.iter().take(4).position(|&byte| byte < 0x80)? + 1;
        Some(self.take(count)?.iter().fold(0, |number, &byte| number << 7 | u32::from(byte & 0x7f)))
    }

    fn counted_bytes(&mut self) -> Option<&'a [u8]> {
        let count = self.variable_length_quantity()?;
        self.take(count as usize)
    }
}
