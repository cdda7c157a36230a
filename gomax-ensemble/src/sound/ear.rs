//! An ear, and how it finds the sound of each mouth.

use arrayvec::ArrayVec;
use gomax_dsp::delay::{DelayLine, Span, Sweep};

use super::{
    batch::LANES,
    pair::{AGES, Link, Mouth, Pair, Stance},
    pickup::{Pickup, Room, Tools, samples},
    shade,
    track::{Motion, Track},
};
use crate::{
    HandlerId, Vector,
    clock::{Clock, FADE},
    geometry::Rotation,
    movement::Body,
};

/// The radians a second at which an ear follows a sudden turn.
const QUICKEST_TURN: f64 = 60.0;

pub(super) struct Ear {
    pub id: HandlerId,
    pub agent: usize,
    pub track: Track,
    /// At the [`AGES`], and now.
    facing: Option<[Rotation; 3]>,
    /// Each with one pair for each mouth.
    pub pickups: Vec<(Pickup, Vec<Pair>)>,
}

impl Ear {
    pub fn new(id: HandlerId, agent: usize, clock: Clock) -> Self {
        Self { id, agent, track: Track::new(0.0, clock), facing: None, pickups: Vec::new() }
    }

    pub fn follow(&mut self, body: &Body, offset: Vector, room: &Room) {
        self.track.push([body.before.place(offset), body.pose().place(offset)], room.acoustics.speed, room.clock.now());
        let over = self.track.stints.iter().take_while(|stint| stint.stay.until + FADE <= room.times[0]).count();
        self.track.forget(over);
        let [_, start, end] = self.facing.unwrap_or([body.before.orientation; 3]);
        self.facing = Some([start, end, end.toward(body.pose().orientation, QUICKEST_TURN * room.tick)]);
    }

    /// Adds one tick of all the mouths to its `channels`.
    pub fn listen<'a>(
        &mut self,
        mouths: &mut [Mouth],
        line_of: impl Fn(HandlerId) -> Option<&'a DelayLine>,
        room: &Room,
        tools: &mut Tools,
        channels: &mut [Span],
    ) {
        let [start, end, _] = self.facing.unwrap_or([Rotation::NONE; 3]);
        let (track, ends) = (&self.track, [self.track.at(AGES[0]), self.track.at(AGES[1])]);
        let own = Some(self.agent).filter(|_| room.acoustics.has_loop_hearing);
        for (pickup, pairs) in &mut self.pickups {
            pickup.begin([start, end], tools);
            let stance = |stint| Stance { track, ends, stint, speed: stint.speed * pickup.band.speed * room.tick };
            let (settled, is_plain) = (track.settled().map(stance), pickup.is_plain(room));
            for (mouths, pairs) in mouths.chunks_mut(LANES).zip(pairs.chunks_mut(LANES)) {
                let lines: ArrayVec<_, LANES> = mouths.iter().map(|mouth| line_of(mouth.id)).collect();
                follow_all(settled.as_ref(), mouths, pairs, room, tools);
                let mut sweeps = ArrayVec::<_, LANES>::new();
                for (lane, (mouth, pair)) in mouths.iter_mut().zip(pairs).enumerate() {
                    let Some(line) = lines[lane] else { continue };
                    let look = || {
                        let last = pair.last.zip(settled);
                        let seen =
                            last.map(|((last, _), stance)| track.place() + last.toward * (last.delay * stance.speed));
                        shade::gains(
                            room.walls,
                            [seen.unwrap_or(mouth.track.place()), track.place()],
                            room.acoustics.speed,
                        )
                    };
                    let is_clear = room.walls.is_empty() && pair.shade.is_clear();
                    let shade = if is_clear { None } else { pair.shade.advance(lane, look) };
                    let end = pair.last.and_then(|_| tools.batch.get(lane));

                    // This is the usual case, and all that follows is for the others.
                    if let (Some(start), Some(end), None) = (&mut pair.last, end, shade)
                        && is_plain
                        && !start.0.is_abrupt
                        && own != Some(mouth.agent)
                    {
                        let (delays, slopes) =
                            ([samples(start.0.delay), samples(end.0.delay)], [start.0.slope, end.0.slope]);
                        if start.1 != 0.0 || end.1 != 0.0 {
                            sweeps.push(Sweep { line, delays, slopes, gains: [start.1, end.1] });
                        }
                        *start = end;
                        continue;
                    }
                    let (mut link, start) = (Link { line, shade, pickup, room, tools }, pair.last.take());
                    match settled.as_ref().filter(|_| mouth.track.settled().is_some()) {
                        _ if own == Some(mouth.agent) => link.hear_at_once(mouth),
                        Some(stance) => pair.last = Some(link.hear_settled(stance, &mouth.track, [start, end])),
                        None => {
                            // An ear that has jumped may meet old sound again.
                            let Track { forgotten, stints, .. } = &mouth.track;
                            let known =
                                settled.map_or(0, |_| pair.passed.saturating_sub(*forgotten).min(stints.len() - 1));
                            let hear = |stint| link.hear_stints(&stance(stint), &mouth.track, known);
                            let spent = track.stints.iter().map(hear).min().unwrap_or(0);
                            (pair.passed, mouth.spent) = (forgotten + spent, mouth.spent.min(spent));
                        }
                    }
                }
                pickup.mix_plain(&sweeps, tools);
            }
            pickup.finish(tools, channels);
        }
    }
}

/// Solves the batch for the end of the tick. A pair that is in a fade forgets its last arrival.
#[inline(always)]
fn follow_all(stance: Option<&Stance>, mouths: &[Mouth], pairs: &mut [Pair], room: &Room, tools: &mut Tools) {
    for (lane, (mouth, pair)) in mouths.iter().zip(pairs).enumerate() {
        match (&pair.last, mouth.track.settled(), stance) {
            (Some((last, _)), Some(stint), Some(_)) => {
                let guess = last.guess(1.0);
                tools.batch.set(lane, guess, mouth.track.around(AGES[1] + guess), stint.offset);
            }
            _ => pair.last = None,
        }
    }
    if let Some(&Stance { ends: [_, end], stint, speed, .. }) = stance {
        let ear = Motion { place: end.place + stint.offset, ..end };
        tools.batch.solve(ear, speed, *room.acoustics, tools.reader.instructions);
    }
}
