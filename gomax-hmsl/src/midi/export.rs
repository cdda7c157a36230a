//! Keeps the notes that are played, and writes them as a Standard MIDI File.

use std::{collections::BTreeMap, ops::RangeInclusive};

use midly::{Format, Header, MetaMessage, MidiMessage, Timing, TrackEvent, TrackEventKind, num::u28};

use super::Timeline;
use crate::{
    Engine, Failure, Tick,
    arguments::Arguments,
    engine::Pace,
    executive::Key,
    failure::{Outcome, at_most},
    limits::MAX_FILE_BYTES,
    score::write_file,
};

/// No event takes more than 10 bytes of a file.
const MAX_EVENTS: usize = MAX_FILE_BYTES / 10 - 10;
/// The seconds that a beat may last: the tempo must fit in 24 bits of microseconds, and lose little to rounding.
const BEATS: RangeInclusive<f64> = 0.03..=16.0;
/// The fewest pulses to a beat, and the most that a file can have.
const PULSES: RangeInclusive<f64> = 480.0..=32_767.0;

#[derive(Clone, Copy)]
enum Event {
    Note { channel: u8, pitch: u8, velocity: u8 },
    Pace(u32),
}

#[derive(Clone)]
pub(crate) struct Capture {
    pub timeline: Timeline,
    events: Vec<(Tick, Event)>,
    /// An event has its place here, which keeps events small.
    paces: Vec<Pace>,
}

impl Capture {
    pub fn new(now: Tick, pace: Pace) -> Self {
        Self { timeline: Timeline::default(), events: vec![(now, Event::Pace(0))], paces: vec![pace] }
    }

    fn keep(&mut self, now: Tick, event: Event) -> bool {
        let has_room = self.events.len() <= MAX_EVENTS;
        self.events.extend(has_room.then(|| (self.timeline.at(now), event)));
        has_room
    }

    pub fn note(&mut self, now: Tick, key: Key) {
        let byte = |value: f64, least| (value + 0.5).clamp(least, 127.0) as u8;
        let (pitch, velocity) = (byte(key.pitch, 0.0), byte(key.velocity, f64::from(key.velocity > 0.0)));
        self.keep(now, Event::Note { channel: ((key.channel - 1) % 16) as u8, pitch, velocity });
    }

    pub fn pace(&mut self, now: Tick, pace: Pace) {
        // A pace that has lasted no time would only confuse the choice of a beat.
        if self
            .events
            .pop_if(|(tick, event)| *tick == self.timeline.at(now) && matches!(event, Event::Pace(_)))
            .is_some()
        {
            self.paces.pop();
        }
        if self.paces.last() != Some(&pace) && self.keep(now, Event::Pace(self.paces.len() as u32)) {
            self.paces.push(pace);
        }
    }

    /// The pulses to a beat, and one track. What is still sounding ends at `now`.
    fn track(&self, now: Tick) -> (f64, Vec<(f64, TrackEventKind<'static>)>) {
        let mut beat = beat_of(self.paces[0], 0.0);
        // Where it can be, a tick is a whole number of pulses.
        let whole = Some(beat * (PULSES.start() / beat).ceil()).filter(|it| it.fract() == 0.0 && PULSES.contains(it));
        let pulses = whole.unwrap_or(960.0);
        let (mut track, mut sounding) = (Vec::new(), BTreeMap::<_, usize>::new());
        let (mut position, mut last) = (0.0, self.events[0].0);
        let note = |channel: u8, message| TrackEventKind::Midi { channel: channel.into(), message };
        let note_off =
            |(channel, pitch): (u8, u8)| note(channel, MidiMessage::NoteOff { key: pitch.into(), vel: 0.into() });
        for &(tick, event) in &self.events {
            position += (tick - std::mem::replace(&mut last, tick)) as f64 * pulses / beat;
            let kind = match event {
                Event::Pace(place) => {
                    let pace = self.paces[place as usize];
                    beat = beat_of(pace, beat);
                    TrackEventKind::Meta(MetaMessage::Tempo(((beat / pace.rate() * 1e6).round() as u32).into()))
                }
                Event::Note { channel, pitch, velocity: 0 } => match sounding.get_mut(&(channel, pitch)) {
                    Some(count @ 1..) => {
                        *count -= 1;
                        note_off((channel, pitch))
                    }
                    // It began before the capture did.
                    _ => continue,
                },
                Event::Note { channel, pitch, velocity } => {
                    *sounding.entry((channel, pitch)).or_default() += 1;
                    note(channel, MidiMessage::NoteOn { key: pitch.into(), vel: velocity.into() })
                }
            };
            track.push((position, kind));
        }
        position += (self.timeline.at(now) - last) as f64 * pulses / beat;
        let endings = sounding.into_iter().flat_map(|(voice, count)| std::iter::repeat_n(note_off(voice), count));
        track.extend(endings.chain([TrackEventKind::Meta(MetaMessage::EndOfTrack)]).map(|kind| (position, kind)));
        (pulses, track)
    }
}

/// The ticks to a beat: those of `tempo`, or else as `before`, or else those of half a second.
fn beat_of(pace: Pace, before: f64) -> f64 {
    let beat = if let Pace::Tempo { ticks_a_beat, .. } = pace { ticks_a_beat } else { before };
    if BEATS.contains(&(beat / pace.rate())) { beat } else { pace.rate() / 2.0 }
}

pub(crate) fn export(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    engine.forbid(crate::score::STORED)?;
    let capture =
        engine.capture.as_ref().ok_or_else(|| Failure::args("no notes are being kept; send capture first"))?;
    at_most(capture.events.len(), MAX_EVENTS, "events in a MIDI file", "capture a shorter stretch")?;
    let (name, export) = (words.file(), Export { capture: capture.clone(), end: engine.clock.now });
    match words.surroundings.defer_export(&name, export) {
        Some(export) => write_file(&name, &export.to_bytes()?, words.surroundings),
        None => Ok(()),
    }
}

/// The notes of an `export`, which may become a file on another thread.
pub struct Export {
    capture: Capture,
    end: Tick,
}

impl Export {
    /// The Standard MIDI File.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Failure> {
        let (pulses, timed) = self.capture.track(self.end);
        let (mut track, mut last) = (Vec::with_capacity(timed.len()), 0.0);
        for (position, kind) in timed {
            let delta = position.round() - std::mem::replace(&mut last, position.round());
            at_most(
                delta as usize,
                u28::max_value().as_int() as usize,
                "pulses between two events",
                "capture a shorter stretch",
            )?;
            track.push(TrackEvent { delta: (delta as u32).into(), kind });
        }
        let mut bytes = Vec::new();
        midly::write(&Header::new(Format::SingleTrack, Timing::Metrical((pulses as u16).into())), [&track], &mut bytes)
            .map_err(|cause| Failure::new("file", cause))?;
        Ok(bytes)
    }
}
