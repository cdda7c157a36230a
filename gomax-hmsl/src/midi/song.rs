//! The header and tracks of a Standard MIDI File, whose counts and lengths may be wrong.

use midly::{Fps, Timing};

use super::track::{END_OF_TRACK, Event, Track};
use crate::{
    Failure,
    failure::{Outcome, at_most},
    limits::MAX_VALUES,
};

const HEADER_BYTES: usize = 14;
const TRACK: &[u8] = b"MTrk";

/// What is wrong in a file whose notes can be read all the same.
#[derive(Default)]
pub(super) struct Flaws {
    first: Option<String>,
    count: usize,
}

impl Flaws {
    fn add(&mut self, flaw: impl FnOnce() -> String) {
        self.first.get_or_insert_with(flaw);
        self.count += 1;
    }

    pub fn describe(self) -> Option<String> {
        let first = self.first?;
        Some(if self.count > 1 { format!("{first} (the first of {} flaws)", self.count) } else { first })
    }
}

pub(super) struct Song {
    pub timing: Timing,
    /// In order, each at its own count of pulses.
    pub events: Vec<(u64, Event)>,
    pub flaws: Flaws,
}

fn damaged(cause: impl std::fmt::Display) -> Failure {
    Failure::new("file", format!("{cause}; save it again from the program that made it"))
}

fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes.windows(wanted.len()).position(|window| window == wanted)
}

/// The length that the chunk at the start of `bytes` gives itself, and all that follows its header.
fn chunk(bytes: &[u8]) -> Option<(usize, &[u8])> {
    let (length, rest) = bytes.get(4..)?.split_first_chunk()?;
    Some((u32::from_be_bytes(*length) as usize, rest))
}

/// What follows the chunk of another kind that `bytes` start with.
fn after_foreign_chunk(bytes: &[u8]) -> Option<&[u8]> {
    let (length, rest) = chunk(bytes)?;
    rest.get(length..).filter(|_| !bytes.starts_with(TRACK) && bytes[..4].iter().all(u8::is_ascii_graphic))
}

/// How many of the bytes in `rest` can belong to a track that is said to have so many.
fn track_length(stated: usize, rest: &[u8]) -> usize {
    let is_boundary = |after: &[u8]| after.is_empty() || after.starts_with(TRACK);
    if rest.split_at_checked(stated).is_some_and(|(track, after)| is_boundary(after) || track.ends_with(END_OF_TRACK)) {
        return stated;
    }
    let room = find(rest, TRACK).unwrap_or(rest.len());
    // A track may lack its end, and be followed by padding.
    let ends_later = || find(&rest[stated.saturating_sub(2)..room], END_OF_TRACK).is_some();
    if stated < room && !ends_later() { stated } else { room }
}

fn timing(division: [u8; 2]) -> Outcome<Timing> {
    match division {
        [0, 0] | [0x80..=0xff, 0] => Err(damaged("its header gives a time division of 0")),
        [0..=0x7f, _] => Ok(Timing::Metrical(u16::from_be_bytes(division).into())),
        [frames, pulses] => match Fps::from_int(frames.wrapping_neg()) {
            Some(frames) => Ok(Timing::Timecode(frames, pulses)),
            None => Err(damaged("its header is damaged")),
        },
    }
}

impl Song {
    pub fn parse(bytes: &[u8]) -> Outcome<Self> {
        let is_wrapped = bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID");
        let bytes = if is_wrapped { &bytes[find(bytes, b"MThd").unwrap_or(0)..] } else { bytes };
        if !bytes.starts_with(b"MThd") {
            return Err(Failure::new("file", "this is not a MIDI file, which starts with MThd; give a .mid file"));
        }
        let (header, mut rest) =
            bytes.split_at_checked(HEADER_BYTES).ok_or_else(|| damaged("its header is damaged or cut short"))?;
        match header[8..10] {
            [0, 0 | 1] => {}
            [0, 2] => {
                return Err(Failure::new(
                    "file",
                    "it is of format 2, a set of separate pieces; save one as format 0 or 1",
                ));
            }
            _ => return Err(damaged("its header is damaged")),
        }
        let mut song = Self { timing: timing([header[12], header[13]])?, events: Vec::new(), flaws: Flaws::default() };
        let is_chunk =
            |bytes: &[u8]| bytes.is_empty() || bytes.starts_with(TRACK) || after_foreign_chunk(bytes).is_some();
        match chunk(bytes).and_then(|(length, rest)| rest.get(length..).filter(|after| length >= 6 && is_chunk(after)))
        {
            Some(after) => rest = after,
            None => song.flaws.add(|| "its header gives itself a wrong length".into()),
        }

        let (announced, mut tracks, mut notes) = (usize::from(u16::from_be_bytes([header[10], header[11]])), 0, 0);
        loop {
            while let Some(after) = after_foreign_chunk(rest) {
                rest = after;
            }
            // Some headers count too few tracks, and some files end in padding.
            let Some(start) = find(rest, TRACK) else { break };
            let Some((stated, body)) = chunk(&rest[start..]) else { break };
            tracks += 1;
            if start > 0 {
                song.flaws.add(|| format!("there are stray bytes before track {tracks}"));
            }
            let length = track_length(stated, body);
            let used = song.read_track(tracks, &body[..length], length == body.len() && stated > length, &mut notes)?;
            // A track may be padded after its end, but not with the next track.
            let is_right = length == stated && find(&body[used..length], TRACK).is_none() || used == stated;
            if !is_right {
                song.flaws.add(|| format!("track {tracks} has {used} bytes and says {stated}"));
            }
            rest = &body[if is_right { length } else { used }..];
        }
        if tracks < announced {
            let flaw = format!("it ends after {tracks} of its {announced} tracks");
            if notes == 0 {
                return Err(damaged(flaw));
            }
            song.flaws.add(|| flaw);
        }
        song.events.sort_by_key(|&(pulse, _)| pulse);
        Ok(song)
    }

    /// Returns how many bytes it has, up to its end.
    fn read_track(&mut self, number: usize, bytes: &[u8], is_cut: bool, notes: &mut usize) -> Outcome<usize> {
        let mut track = Track::new(number, bytes);
        for index in 1.. {
            if track.is_over() {
                break;
            }
            let Some((event, flaw)) = track.next_event() else {
                return Err(damaged(if is_cut {
                    format!("track {number} is cut short")
                } else {
                    format!("event {index} of track {number} is damaged or cut short")
                }));
            };
            if let Some(flaw) = flaw {
                self.flaws.add(|| format!("event {index} of track {number} {flaw}"));
            }
            *notes += usize::from(matches!(event, Some(Event::Key(_, key)) if key.velocity > 0.0));
            at_most(*notes, MAX_VALUES, "notes", "import a shorter file")?;
            self.events.extend(event.map(|event| (track.pulse, event)));
        }
        self.events.push((track.pulse, Event::EndOfTrack));
        Ok(bytes.len() - track.rest.len())
    }
}
