//! One mouth at one ear, in all the cases that a batch leaves over.

use std::cell::Cell;

use gomax_dsp::delay::{DelayLine, SPAN};

use super::{
    arrival::{Arrival, Path},
    pickup::{Heard, Pickup, Room, Tools},
    shade::Shade,
    track::{Motion, Stint, Track},
};
use crate::{HandlerId, Vector, clock::FADE};

/// The ages of the start and the end of the tick that an ear hears.
pub(super) const AGES: [f64; 2] = [2.0, 1.0];

pub(super) struct Mouth {
    pub id: HandlerId,
    pub agent: usize,
    pub track: Track,
    /// So many of its oldest stints have gone by every ear that has listened in this tick.
    pub spent: Cell<usize>,
    /// For the length of a tick, what all ears would otherwise look up: the lines of its memory, and the sum of its
    /// jumps unless it is in a fade.
    pub lines: Vec<DelayLine>,
    pub settled_offset: Option<Vector>,
}

impl Mouth {
    pub fn new(id: HandlerId, agent: usize, track: Track) -> Self {
        Self { id, agent, track, spent: Cell::new(0), lines: Vec::new(), settled_offset: None }
    }

    /// Notes that only so many stints have gone by one more ear.
    pub fn keep_after(&self, spent: usize) {
        self.spent.set(self.spent.get().min(spent));
    }
}

/// All that is kept for one mouth at one pickup.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pair {
    /// The arrival and the gain at the end of the last tick, unless there was a fade.
    pub last: Option<(Arrival, f32)>,
    pub shade: Shade,
    /// How many of all the mouth's stints have gone by, though a further ear may keep them from being forgotten.
    pub passed: usize,
}

/// An ear at each end of the tick, in one of its stints.
#[derive(Clone, Copy)]
pub(super) struct Stance<'a> {
    pub track: &'a Track,
    pub ends: [Motion; 2],
    pub stint: &'a Stint,
    /// In metres a tick.
    pub speed: f64,
}

/// A mouth on its way into a pickup.
pub(super) struct Link<'a> {
    pub line: &'a DelayLine,
    pub shade: Option<[[f32; 2]; 2]>,
    pub pickup: &'a Pickup,
    pub room: &'a Room<'a>,
    pub tools: &'a mut Tools,
}

impl Link<'_> {
    /// An agent's own mouth, with no delay and no loss.
    #[inline(never)]
    pub fn hear_at_once(&mut self, mouth: &Mouth) {
        let (room, stints) = (self.room, &mouth.track.stints);
        let gains =
            room.times.map(|time| room.acoustics.master_gain * stints.iter().map(|it| it.stay.gain(time)).sum::<f32>());
        let heard = Heard { line: self.line, gains, ends: Default::default(), exact: None, speed: 1.0, shade: None };
        self.pickup.mix(&heard, room, self.tools);
        mouth.keep_after(stints.iter().filter(|stint| stint.stay.is_over(room.clock)).count());
    }

    /// While neither is in a fade. What is known of the ends of the tick is used, and the second is returned.
    #[inline(never)]
    pub fn hear_settled(
        &mut self,
        stance: &Stance,
        mouth: &Track,
        [start, end]: [Option<(Arrival, f32)>; 2],
    ) -> (Arrival, f32) {
        let stint = &mouth.stints[0];
        let with_gain = |arrival: Arrival| (arrival, self.room.acoustics.gain(arrival.delay * stance.speed));
        let start = start.unwrap_or_else(|| with_gain(stance.path(0, mouth, stint).solve()));
        let end = end.unwrap_or_else(|| with_gain(stance.path(1, mouth, stint).follow(&start.0, 1.0)));
        self.mix(stance, mouth, stint, [start.0, end.0], [start.1, end.1]);
        end
    }

    /// Each stint of a mouth whose sound is passing here now. Returns how many of the oldest have gone by, which at
    /// least the `spent` ones have.
    #[inline(never)]
    pub fn hear_stints(&mut self, stance: &Stance, mouth: &Track, mut spent: usize) -> usize {
        let room = self.room;
        for (place, stint) in mouth.stints.iter().enumerate().skip(spent) {
            let paths = [0, 1].map(|end| stance.path(end, mouth, stint));
            let has_arrived = |end: usize, made: f64| {
                let flight = (room.times[end] - made) / room.tick;
                let distance = || (mouth.at(AGES[end] + flight).place - paths[end].ear.place).length();
                flight >= 0.0 && flight * stance.speed >= distance().min(room.acoustics.horizon)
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
                    stance.stint.stay.gain(time)
                        * stint.stay.gain(time - delay * room.tick)
                        * room.acoustics.gain(delay * stance.speed)
                };
                self.mix(stance, mouth, stint, ends, [gain(0), gain(1)]);
            }
        }
        spent
    }

    #[inline(always)]
    fn mix(&mut self, stance: &Stance, mouth: &Track, stint: &Stint, ends: [Arrival; 2], gains: [f32; 2]) {
        if gains == [0.0; 2] {
            return;
        }
        let delays;
        let mut heard = Heard { line: self.line, ends, exact: None, gains, speed: stance.speed, shade: self.shade };
        if ends[0].is_abrupt || ends[1].is_abrupt {
            delays = stance.delays(mouth, stint, &ends[0]);
            heard.exact = Some(&delays);
        }
        self.pickup.mix(&heard, self.room, self.tools);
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
    fn delays(&self, mouth: &Track, stint: &Stint, start: &Arrival) -> [f64; SPAN] {
        self.path(0, mouth, stint).delays(start, |age| self.shifted(self.track.at(age), stint))
    }
}
