//! The mix of all mouths at one side of an ear, in one band.
//!
//! A pair has no filter of its own that rings. It is weighted into a few buses, and the pickup filters those once:
//! the lows that get past walls, the highs that a head changes, and its band.

use gomax_dsp::delay::{Course, DelayLine, Reader, SPAN, Span, Sweep, Tap};

use super::{
    absorption::{Absorption, TAPS},
    acoustics::Acoustics,
    ambisonics::{self, CHANNELS},
    arrival::Arrival,
    batch::Batch,
    filter::{Filter, Pass},
    head, shade,
};
use crate::{Band, clock::Clock, geometry::Rotation, handler::Hearing, memory::add_ramped, movement::Obstacle};

/// What is the same for all ears in a tick.
pub(super) struct Room<'a> {
    pub acoustics: &'a Acoustics,
    pub absorption: Option<&'a Absorption>,
    pub walls: &'a [Obstacle],
    pub clock: Clock,
    /// The seconds in a tick, and the start and the end of the one that ears hear.
    pub tick: f64,
    pub times: [f64; 2],
}

/// Working memory.
pub(super) struct Tools {
    pub reader: Reader,
    pub batch: Box<Batch>,
    buses: Box<Buses>,
    gains: [[f32; 2]; 2 * CHANNELS],
    filter: [f32; TAPS],
    is_shaded: bool,
}

/// One for each weight of the pickup, and as many again for lows.
#[repr(align(64))]
struct Buses([Span; 2 * CHANNELS]);

impl Default for Tools {
    fn default() -> Self {
        let (buses, gains) = (Box::new(Buses([[0.0; SPAN]; 2 * CHANNELS])), [[0.0; 2]; 2 * CHANNELS]);
        Self { reader: Reader::default(), batch: Box::default(), buses, gains, filter: [0.0; TAPS], is_shaded: false }
    }
}

/// One tick of one mouth.
pub(super) struct Heard<'a> {
    pub line: &'a DelayLine,
    pub ends: [Arrival; 2],
    /// The delay of each sample in ticks, where the ends do not tell enough.
    pub exact: Option<&'a [f64; SPAN]>,
    pub gains: [f32; 2],
    /// In metres a tick.
    pub speed: f64,
    /// The gains of lows and highs, at each end.
    pub shade: Option<[[f32; 2]; 2]>,
}

pub(super) struct Pickup {
    pub band: Band,
    hearing: Hearing,
    /// 0 for the left of a head, and 1 for the right.
    side: usize,
    weights: usize,
    /// From the world's frame to the ear's, at each end of the tick.
    views: [Rotation; 2],
    lows: Vec<Filter>,
    treble: Option<Filter>,
    /// For each channel.
    crossovers: Vec<Vec<Filter>>,
}

/// A delay as a tap takes it. Ears are one tick behind.
#[inline(always)]
pub(super) fn samples(ticks: f64) -> f64 {
    (ticks + 1.0) * SPAN as f64
}

impl Pickup {
    /// All that an ear needs.
    pub fn all(hearing: Hearing, bands: &[Band], speed: f64, sample_rate: f64) -> impl Iterator<Item = Self> {
        let (sides, weights, channels, treble) = match hearing {
            Hearing::Plain => (1, 1, 1, None),
            Hearing::Head(radius) => {
                (2, 2, 1, Some(Filter::first_order(Pass::High, head::corner(radius, speed), sample_rate)))
            }
            Hearing::Field(channels) => (1, channels, channels, None),
        };
        (0..sides * bands.len()).map(move |count| {
            let (side, band) = (count % sides, count / sides);
            let bottom = band.checked_sub(1).map(|below| (Pass::High, bands[below].top));
            let top = (band + 1 < bands.len()).then_some((Pass::Low, bands[band].top));
            let edges = bottom
                .into_iter()
                .chain(top)
                .flat_map(|(pass, hertz)| [Filter::second_order(pass, hertz, sample_rate); 2]);
            let lows = vec![Filter::first_order(Pass::Low, shade::CORNER_HZ, sample_rate); weights];
            let crossovers = vec![edges.collect(); channels];
            Self { band: bands[band], hearing, side, weights, views: [Rotation::NONE; 2], lows, treble, crossovers }
        })
    }

    /// Takes the head of `other`, whose speed of sound is another.
    pub fn retune(&mut self, other: &Self) {
        self.treble.iter_mut().zip(other.treble).for_each(|(treble, other)| treble.retune(other));
    }

    pub fn begin(&mut self, facing: [Rotation; 2], tools: &mut Tools) {
        self.views = facing.map(Rotation::inverse);
        tools.buses.0[..2 * self.weights].fill([0.0; SPAN]);
        tools.is_shaded = false;
    }

    /// Whether a mouth that no wall shades needs only a delay and a gain.
    pub fn is_plain(&self, room: &Room) -> bool {
        self.hearing == Hearing::Plain && room.absorption.is_none()
    }

    /// For such mouths.
    pub fn mix_plain(&self, sweeps: &[Sweep], tools: &mut Tools) {
        tools.reader.mix_all(sweeps, &mut tools.buses.0[0]);
    }

    #[inline(always)]
    pub fn mix(&self, heard: &Heard, room: &Room, tools: &mut Tools) {
        tools.gains[0] = heard.gains;
        let [early, late] = if self.hearing == Hearing::Plain { [0.0; 2] } else { self.weigh(heard, &mut tools.gains) };
        let mut sends = self.weights;
        if let Some(shade) = heard.shade {
            for weight in 0..self.weights {
                let gains = tools.gains[weight];
                tools.gains[weight] = [0, 1].map(|end| gains[end] * shade[end][1]);
                tools.gains[self.weights + weight] = [0, 1].map(|end| gains[end] * (shade[end][0] - shade[end][1]));
            }
            (sends, tools.is_shaded) = (2 * self.weights, true);
        }

        let [start, end] = &heard.ends;
        let exact: [f64; SPAN];
        let course = match heard.exact {
            Some(delays) => {
                exact = std::array::from_fn(|frame| {
                    samples(delays[frame] + early + (late - early) * frame as f64 / SPAN as f64)
                });
                Course::Exact(&exact)
            }
            None => Course::Smooth {
                delays: [samples(start.delay + early), samples(end.delay + late)],
                slopes: [start.slope + (late - early), end.slope + (late - early)],
            },
        };
        let filter = room.absorption.map_or(&[][..], |air| air.filter(end.delay * heard.speed, &mut tools.filter));
        tools.reader.mix(&Tap { line: heard.line, course, filter }, &tools.gains[..sends], &mut tools.buses.0);
    }

    /// Sets the gains of the buses by direction. Returns the ticks that a head adds to the delay at each end.
    #[inline(never)]
    fn weigh(&self, heard: &Heard, gains: &mut [[f32; 2]]) -> [f64; 2] {
        [0, 1].map(|end| {
            let direction = self.views[end].apply(heard.ends[end].toward);
            if let Hearing::Head(radius) = self.hearing {
                let (detour, treble) = head::detour_and_treble(if self.side == 0 { direction.y } else { -direction.y });
                gains[1][end] = heard.gains[end] * (treble - 1.0);
                return detour * radius / heard.speed;
            }
            let weights = ambisonics::encode(direction);
            gains
                .iter_mut()
                .zip(&weights[..self.weights])
                .for_each(|(gain, weight)| gain[end] = heard.gains[end] * weight);
            0.0
        })
    }

    /// Filters the buses and adds them to the ear's channels.
    pub fn finish(&mut self, tools: &mut Tools, channels: &mut [Span]) {
        let (buses, shaded) = tools.buses.0.split_at_mut(self.weights);
        for ((bus, lows), filter) in buses.iter_mut().zip(shaded).zip(&mut self.lows) {
            if tools.is_shaded || filter.is_ringing() {
                filter.run(lows);
                add_ramped(bus, lows, [1.0; 2]);
            }
        }
        if let (Some(filter), [bus, highs]) = (&mut self.treble, &mut *buses) {
            filter.run(highs);
            add_ramped(bus, highs, [1.0; 2]);
        }
        for ((bus, filters), channel) in buses.iter_mut().zip(&mut self.crossovers).zip(&mut channels[self.side..]) {
            filters.iter_mut().for_each(|filter| filter.run(bus));
            add_ramped(channel, bus, [1.0; 2]);
        }
    }
}
