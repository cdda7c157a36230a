//! An ear, and how it finds the sound of each mouth.

use gomax_dsp::delay::{DelayLine, Span};

use super::{
    arrival::{Arrival, Path},
    pickup::{Heard, Pickup, Room, Tools},
    shade::{self, Shade},
    track::{Motion, Stint, Track},
};
use crate::{
    HandlerId, Vector,
    clock::{Clock, FADE},
    geometry::Rotation,
    movement::Body,
};

/// The ages of the start and the end of the tick that an ear hears.
const AGES: [f64; 2] = [2.0, 1.0];
/// The radians a second at which an ear follows a sudden turn.
const QUICKEST_TURN: f64 = 60.0;

pub(super) struct Mouth {
    pub id: HandlerId,
    pub agent: usize,
    pub track: Track,
    /// So many of its oldest stints have gone by every ear that has listened in this tick.
    pub spent: usize,
}

/// All that is kept for one mouth at one pickup.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pair {
    /// The arrival and the gain at the end of the last tick, unless there was a fade.
    last: Option<(Arrival, f32)>,
    shade: Shade,
}

pub(super) struct Ear {
    pub id: HandlerId,
    pub agent: usize,
    pub track: Track,
    /// At the [`AGES`], and now.
    facing: Option<[Rotation; 3]>,
    /// Each with one pair for each mouth.
    pub pickups: Vec<(Pickup, Vec<Pair>)>,
}

/// An ear at each end of the tick, in one of its stints.
#[derive(Clone, Copy)]
struct Stance<'a> {
    track: &'a Track,
    ends: [Motion; 2],
    stint: &'a Stint,
    /// In metres a tick.
    speed: f64,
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
        let (track, ends) = (&self.track, AGES.map(|age| self.track.at(age)));
        for (pickup, pairs) in &mut self.pickups {
            pickup.begin([start, end], tools);
            let stance = |stint| Stance { track, ends, stint, speed: stint.speed * pickup.band.speed * room.tick };
            let settled = track.settled().map(stance);
            for (turn, (mouth, pair)) in mouths.iter_mut().zip(pairs).enumerate() {
                let Some(line) = line_of(mouth.id) else { continue };
                let last = pair.last.take();
                if mouth.agent == self.agent && room.acoustics.has_loop_hearing {
                    let gains =
                        room.times.map(|time| mouth.track.stints.iter().map(|it| it.stay.gain(time)).sum::<f32>());
                    let gains = gains.map(|gain| gain * room.acoustics.master_gain);
                    pickup.mix(
                        &Heard { line, gains, ends: Default::default(), exact: None, speed: 1.0, shade: None },
                        room,
                        tools,
                    );
                    mouth.spent =
                        mouth.spent.min(mouth.track.stints.iter().filter(|it| it.stay.is_over(room.clock)).count());
                    continue;
                }
                let shade = pair.shade.advance(turn, || {
                    let ear = track.place();
                    let seen =
                        last.zip(settled).map(|((last, _), stance)| ear + last.toward * (last.delay * stance.speed));
                    shade::gains(room.walls, [seen.unwrap_or(mouth.track.place()), ear], room.acoustics.speed)
                });
                let mut mix = |stance: &Stance, stint: &Stint, ends: [Arrival; 2], gains: [f32; 2]| {
                    if gains != [0.0; 2] {
                        let exact = (ends[0].is_abrupt || ends[1].is_abrupt)
                            .then(|| stance.delays(&mouth.track, stint, &ends[0]));
                        pickup.mix(
                            &Heard { line, ends, exact: exact.as_ref(), gains, speed: stance.speed, shade },
                            room,
                            tools,
                        );
                    }
                };
                if let (Some(stance), Some(stint)) = (&settled, mouth.track.settled()) {
                    let with_gain = |arrival: Arrival| (arrival, room.acoustics.gain(arrival.delay * stance.speed));
                    let start = last.unwrap_or_else(|| with_gain(stance.path(0, &mouth.track, stint).solve()));
                    let end = with_gain(stance.path(1, &mouth.track, stint).follow(&start.0, 1.0));
                    pair.last = Some(end);
                    mix(stance, stint, [start.0, end.0], [start.1, end.1]);
                } else {
                    let spent =
                        track.stints.iter().map(|stint| stance(stint).hear_stints(&mouth.track, room, &mut mix)).min();
                    mouth.spent = mouth.spent.min(spent.unwrap_or(0));
                }
            }
            pickup.finish(tools, channels);
        }
    }
}

impl Stance<'_> {
    /// To a mouth in one of its stints, at one end of the tick.
    #[inline(always)]
    fn path<'a>(&self, end: usize, mouth: &'a Track, stint: &Stint) -> Path<'a> {
        Path { mouth, ear: self.shifted(self.ends[end], stint), age: AGES[end], speed: self.speed }
    }

    #[inline(always)]
    fn shifted(&self, ear: Motion, stint: &Stint) -> Motion {
        Motion { place: ear.place + (self.stint.offset - stint.offset), ..ear }
    }

    #[cold]
    fn delays(&self, mouth: &Track, stint: &Stint, start: &Arrival) -> [f64; gomax_dsp::delay::SPAN] {
        self.path(0, mouth, stint).delays(start, |age| self.shifted(self.track.at(age), stint))
    }

    /// Mixes each stint of a mouth whose sound is passing here now. Returns how many of the oldest have gone by.
    #[inline(never)]
    fn hear_stints(
        &self,
        mouth: &Track,
        room: &Room,
        mix: &mut impl FnMut(&Self, &Stint, [Arrival; 2], [f32; 2]),
    ) -> usize {
        let mut spent = 0;
        for (place, stint) in mouth.stints.iter().enumerate() {
            let paths = [0, 1].map(|end| self.path(end, mouth, stint));
            let has_arrived = |end: usize, made: f64| {
                let flight = (room.times[end] - made) / room.tick;
                let distance = || (mouth.at(AGES[end] + flight).place - paths[end].ear.place).length();
                flight >= 0.0 && flight * self.speed >= distance().min(room.acoustics.horizon)
            };
            // Until this one has come in whole, the one before must stay to mark where it begins.
            if spent == place && place > 0 && !has_arrived(0, stint.stay.from + FADE) {
                spent -= 1;
            }
            if has_arrived(0, stint.stay.until + FADE) {
                spent += usize::from(spent == place);
            } else if has_arrived(1, stint.stay.from) {
                let start = paths[0].solve();
                let ends = [start, paths[1].follow(&start, 1.0)];
                let gain = |end: usize| {
                    let (time, delay) = (room.times[end], ends[end].delay);
                    self.stint.stay.gain(time)
                        * stint.stay.gain(time - delay * room.tick)
                        * room.acoustics.gain(delay * self.speed)
                };
                mix(self, stint, ends, [gain(0), gain(1)]);
            }
        }
        spent
    }
}
