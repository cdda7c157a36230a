//! An ear, and how it finds the sound of each mouth.

use arrayvec::ArrayVec;
use gomax_dsp::delay::{Span, Sweep};

use super::{
    batch::LANES,
    pair::{AGES, Link, Mouth, Pair, Stance},
    pickup::{Pickup, Room, Tools, samples},
    shade,
    track::{Motion, Spot, Track},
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
    pub fn listen(&mut self, mouths: &[Mouth], room: &Room, tools: &mut Tools, channels: &mut [Span]) {
        let [start, end, _] = self.facing.unwrap_or([Rotation::NONE; 3]);
        let (track, ends) = (&self.track, [self.track.at(AGES[0]), self.track.at(AGES[1])]);
        let own = Some(self.agent).filter(|_| room.acoustics.has_loop_hearing);
        for (pickup, pairs) in &mut self.pickups {
            pickup.begin([start, end], tools);
            let stance = |stint| Stance { track, ends, stint, speed: stint.speed * pickup.band.speed * room.tick };
            let (settled, is_plain) = (track.settled().map(stance), pickup.is_plain(room));
            for (mouths, pairs) in mouths.chunks(LANES).zip(pairs.chunks_mut(LANES)) {
                follow_all(settled.as_ref(), mouths, pairs, room, tools);
                if !room.walls.is_empty() {
                    shade_all(track, settled.as_ref(), mouths, pairs, room);
                }
                let done = if is_plain { sweep_all(mouths, pairs, own, pickup, tools) } else { 0 };
                // One bit for each pair that must take the slower way.
                let mut left = !done & ((1 << mouths.len()) - 1);
                while left != 0 {
                    let lane = left.trailing_zeros() as usize;
                    left &= left - 1;
                    let (mouth, pair) = (&mouths[lane], &mut pairs[lane]);
                    let Some(line) = mouth.lines.first() else { continue };
                    // The shadow of the last wall fades out after it is gone.
                    if room.walls.is_empty() {
                        pair.shade.advance(lane, || [1.0; 2]);
                    }
                    let start = pair.last.take();
                    let end = start.and_then(|_| tools.batch.get(lane));
                    let mut link = Link { line, shade: pair.shade.now(), pickup, room, tools };
                    match settled.as_ref().filter(|_| mouth.settled_offset.is_some()) {
                        _ if own == Some(mouth.agent) => link.hear_at_once(mouth),
                        Some(stance) => pair.last = Some(link.hear_settled(stance, &mouth.track, [start, end])),
                        None => {
                            // An ear that has jumped may meet old sound again.
                            let Track { forgotten, stints, .. } = &mouth.track;
                            let known =
                                settled.map_or(0, |_| pair.passed.saturating_sub(*forgotten).min(stints.len() - 1));
                            let hear = |stint| link.hear_stints(&stance(stint), &mouth.track, known);
                            let spent = track.stints.iter().map(hear).min().unwrap_or(0);
                            pair.passed = forgotten + spent;
                            mouth.keep_after(spent);
                        }
                    }
                }
            }
            pickup.finish(tools, channels);
        }
    }
}

/// Solves the batch for the end of the tick. A pair that is in a fade forgets its last arrival.
#[inline(never)]
fn follow_all(stance: Option<&Stance>, mouths: &[Mouth], pairs: &mut [Pair], room: &Room, tools: &mut Tools) {
    let Some(&Stance { ends: [_, end], stint, speed, .. }) = stance else {
        return pairs.iter_mut().for_each(|pair| pair.last = None);
    };
    let batch = &mut *tools.batch;
    // Finding all the points before any is read lets their cache misses overlap.
    let mut spots = [(0.0, Spot::default()); LANES];
    for (spot, (mouth, pair)) in spots.iter_mut().zip(mouths.iter().zip(pairs)) {
        match &pair.last {
            Some((last, _)) if mouth.settled_offset.is_some() => {
                let guess = last.guess(1.0);
                *spot = (guess, mouth.track.find(AGES[1] + guess));
            }
            _ => pair.last = None,
        }
    }
    for (lane, (&(guess, spot), mouth)) in spots.iter().zip(mouths).enumerate() {
        if let Some(offset) = mouth.settled_offset {
            batch.set(lane, guess, mouth.track.around(spot), offset);
        }
    }
    batch.solve(Motion { place: end.place + stint.offset, ..end }, speed, *room.acoustics, tools.reader.instructions);
}

/// Looks for walls between the ear and where each mouth is heard from.
#[inline(never)]
fn shade_all(ear: &Track, stance: Option<&Stance>, mouths: &[Mouth], pairs: &mut [Pair], room: &Room) {
    for (lane, (mouth, Pair { last, shade, .. })) in mouths.iter().zip(pairs).enumerate() {
        shade.advance(lane, || {
            let seen =
                last.zip(stance).map(|((last, _), stance)| ear.place() + last.toward * (last.delay * stance.speed));
            shade::gains(room.walls, [seen.unwrap_or(mouth.track.place()), ear.place()], room.acoustics.speed)
        });
    }
}

/// Mixes the usual pairs, which need only a delay and a gain. Returns one bit for each of them.
#[inline(never)]
fn sweep_all(mouths: &[Mouth], pairs: &mut [Pair], own: Option<usize>, pickup: &Pickup, tools: &mut Tools) -> u32 {
    let (mut sweeps, mut done) = (ArrayVec::<_, LANES>::new(), 0);
    for (lane, (mouth, pair)) in (0..LANES).zip(mouths.iter().zip(pairs)) {
        if let (Some(start), Some(end), Some(line)) = (&mut pair.last, tools.batch.get(lane), mouth.lines.first())
            && pair.shade.now().is_none()
            && !start.0.is_abrupt
            && own != Some(mouth.agent)
        {
            if start.1.abs() + end.1.abs() > 0.0 {
                let (delays, slopes) = ([samples(start.0.delay), samples(end.0.delay)], [start.0.slope, end.0.slope]);
                sweeps.push(Sweep { line, delays, slopes, gains: [start.1, end.1] });
            }
            *start = end;
            done |= 1 << lane;
        }
    }
    pickup.mix_plain(&sweeps, tools);
    done
}
