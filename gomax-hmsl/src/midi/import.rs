//! Reads a Standard MIDI File into a shape.

use midly::{EventIter, Format, MetaMessage, MidiMessage, Timing, TrackEvent, TrackEventKind};

use super::Take;
use crate::{
    Engine, Failure,
    arguments::{Arguments, ticks},
    executive::Key,
    failure::{Outcome, at_most},
    limits::MAX_VALUES,
    morph::Id,
    score::read_file,
};

/// Microseconds a beat, until a file says otherwise.
const DEFAULT_TEMPO: f64 = 500_000.0;

enum Event {
    Key(usize, Key),
    Tempo(f64),
    EndOfTrack,
}

fn damaged(cause: impl std::fmt::Display) -> Failure {
    Failure::new("file", format!("{cause}; save it again from the program that made it"))
}

/// The standard ends running status at a meta event or a sysex, but many programs write on as if it did not.
fn with_lasting_status(mut track: EventIter<'_>) -> impl Iterator<Item = midly::Result<TrackEvent<'_>>> {
    std::iter::from_fn(move || {
        let (before, event) = (track.running_status(), track.next());
        *track.running_status_mut() = track.running_status().or(before);
        event
    })
}

/// The file's timing, and its events in order, each at its own count of pulses.
fn events(bytes: &[u8]) -> Outcome<(Timing, Vec<(u64, Event)>)> {
    let is_wrapped = bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID");
    if !bytes.starts_with(b"MThd") && !is_wrapped {
        return Err(Failure::new("file", "this is not a MIDI file, which starts with MThd; give a .mid file"));
    }
    // This one frame rate would overflow in the parser.
    let parsed =
        midly::parse(bytes.get(..12).filter(|_| bytes.get(12) == Some(&0x80) && bytes[0] == b'M').unwrap_or(bytes));
    let (header, mut tracks) = parsed.map_err(|_| damaged("its header is damaged or cut short"))?;
    if header.format == Format::Sequential {
        return Err(Failure::new("file", "it is of format 2, a set of separate pieces; save one as format 0 or 1"));
    }
    if matches!(header.timing, Timing::Metrical(pulses) if pulses == 0)
        || matches!(header.timing, Timing::Timecode(_, 0))
    {
        return Err(damaged("its header gives a time division of 0"));
    }
    let (mut events, mut notes, announced) = (Vec::new(), 0, tracks.size_hint().0);
    for number in 1.. {
        let track = match tracks.next() {
            // Some headers count too few tracks, and some files end in padding.
            Some(Ok(track)) => track,
            _ if number > announced => break,
            Some(Err(_)) => return Err(damaged(format!("track {number} is cut short"))),
            None => return Err(damaged(format!("it ends after {} of its {announced} tracks", number - 1))),
        };
        let mut pulse = 0;
        for (place, event) in with_lasting_status(track).enumerate() {
            let event =
                event.map_err(|_| damaged(format!("event {} of track {number} is damaged or cut short", place + 1)))?;
            pulse += u64::from(event.delta.as_int());
            match event.kind {
                TrackEventKind::Midi { channel, message } => {
                    let (pitch, velocity) = match message {
                        MidiMessage::NoteOn { key, vel } => (key.as_int(), vel.as_int()),
                        MidiMessage::NoteOff { key, .. } => (key.as_int(), 0),
                        _ => continue,
                    };
                    notes += usize::from(velocity > 0);
                    at_most(notes, MAX_VALUES, "notes", "import a shorter file")?;
                    let channel = u32::from(channel.as_int()) + 1;
                    events.push((
                        pulse,
                        Event::Key(number, Key { pitch: pitch.into(), velocity: velocity.into(), channel }),
                    ));
                }
                TrackEventKind::Meta(MetaMessage::Tempo(tempo)) => {
                    events.push((pulse, Event::Tempo(tempo.as_int().into())))
                }
                TrackEventKind::Meta(MetaMessage::EndOfTrack) => break,
                _ => {}
            }
        }
        events.push((pulse, Event::EndOfTrack));
    }
    events.sort_by_key(|&(pulse, _)| pulse);
    Ok((header.timing, events))
}

pub(crate) fn import(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    let (timing, events) = events(&read_file(&words.file(), "mid", words.surroundings)?)?;
    let notes = events.iter().filter(|(_, event)| matches!(event, Event::Key(_, key) if key.velocity > 0.0)).count();
    let morph = &engine.morphs[id];
    engine.morphs.check_room(morph.value_count(), notes * morph.shape().dimensions())?;
    engine.set_recording(id, false)?;
    engine.morphs.splice_values(id, 0..engine.morphs[id].value_count(), &[])?;

    // Time is summed in microseconds times pulses a beat, which is exact, and each moment is rounded on its own.
    let (mut tempo, pulses_a_beat) = match timing {
        Timing::Metrical(pulses) => (DEFAULT_TEMPO, f64::from(pulses.as_int())),
        Timing::Timecode(frames, pulses) => (1e6, f64::from(frames.as_f32()) * f64::from(pulses)),
    };
    let (mut take, mut time, mut last_pulse, mut tick) = (Take::default(), 0.0, 0, 0);
    for (pulse, event) in events {
        time += (pulse - std::mem::replace(&mut last_pulse, pulse)) as f64 * tempo;
        tick = ticks(time * engine.clock.pace.rate() / (pulses_a_beat * 1e6) + 0.5);
        match (event, timing) {
            (Event::Key(track, key), _) => take.note(&mut engine.morphs, id, tick, track, key)?,
            (Event::Tempo(new), Timing::Metrical(_)) => tempo = new,
            _ => {}
        }
    }
    take.finish(&mut engine.morphs, id, tick);
    Ok(())
}
