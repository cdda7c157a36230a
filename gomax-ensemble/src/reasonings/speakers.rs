//! Decoding an Ambisonic ear to loudspeakers.

use std::f32::consts::SQRT_2;

use gomax_dsp::delay::SPAN;
use gomax_text::suggest::quoted;

use super::live::Link;
use crate::{
    Error, HandlerId, Mind, Reasoning, Setup, Vector,
    event_type::AUDIO,
    memory::add_ramped,
    sound::ambisonics::{CHANNELS, encode},
};

#[derive(Clone, Copy)]
enum Layout {
    /// Cardioid microphones, pointing so many degrees to the left.
    Cardioids(&'static [f64]),
    /// So many in a level ring, from the first by so many degrees each.
    Ring(usize, f64, f64),
    Cube,
    /// At the faces of a dodecahedron: six, each followed by its opposite.
    Dodecahedron(&'static [[f64; 3]; 6]),
}

const UPRIGHT: [[f64; 3]; 6] = [
    [0.0, 0.0, 1.0],
    [0.723_607, 0.525_731, 0.447_214],
    [0.723_607, -0.525_731, 0.447_214],
    [-0.276_393, 0.850_651, 0.447_214],
    [-0.276_393, -0.850_651, 0.447_214],
    [-0.894_427, 0.0, 0.447_214],
];
const LYING: [[f64; 3]; 6] = [
    [1.0, 0.0, 0.0],
    [0.447_214, 0.0, -0.894_427],
    [0.447_214, 0.850_651, -0.276_393],
    [0.447_214, -0.850_651, -0.276_393],
    [0.447_214, 0.525_731, 0.723_607],
    [0.447_214, -0.525_731, 0.723_607],
];

const LAYOUTS: [(&str, Layout); 11] = [
    ("STEREO", Layout::Cardioids(&[90.0, -90.0])),
    ("MONO", Layout::Ring(1, 0.0, 0.0)),
    ("SQUARE", Layout::Ring(4, 45.0, -90.0)),
    ("PENTAGON", Layout::Ring(5, 36.0, 72.0)),
    ("HEXAGON", Layout::Ring(6, 30.0, 60.0)),
    ("OCTAGON1", Layout::Ring(8, 22.5, 45.0)),
    ("OCTAGON2", Layout::Ring(8, 0.0, 45.0)),
    ("SURROUND1", Layout::Cardioids(&[30.0, 0.0, -30.0, 110.0, -110.0])),
    ("CUBE", Layout::Cube),
    ("DODECAHEDRON1", Layout::Dodecahedron(&UPRIGHT)),
    ("DODECAHEDRON2", Layout::Dodecahedron(&LYING)),
];

/// The channels of each order that a level ring can render.
const LEVEL: [&[usize]; 4] = [&[0], &[1, 2], &[7, 8], &[14, 15]];

impl Layout {
    /// For each speaker, the weight of each channel.
    fn matrix(self) -> Vec<[f32; CHANNELS]> {
        let level = |degrees: f64| Vector::new(degrees.to_radians().cos(), degrees.to_radians().sin(), 0.0);
        let (directions, channels): (Vec<_>, Vec<_>) = match self {
            Self::Cardioids(angles) => {
                let weights = |&degrees| {
                    let mut weights = [0.0; CHANNELS];
                    weights[..3].copy_from_slice(&[SQRT_2, level(degrees).x as f32, level(degrees).y as f32]);
                    weights.map(|weight| weight / angles.len() as f32)
                };
                return angles.iter().map(weights).collect();
            }
            Self::Ring(count, first, step) => (
                (0..count).map(|place| level(first + step * place as f64)).collect(),
                LEVEL[..count.div_ceil(2)].concat(),
            ),
            Self::Cube => {
                let corners =
                    |z| [[1.0, 1.0], [1.0, -1.0], [-1.0, -1.0], [-1.0, 1.0]].map(|[x, y]| Vector::new(x, y, z).unit());
                ([-1.0, 1.0].into_iter().flat_map(corners).collect(), (0..4).collect())
            }
            Self::Dodecahedron(faces) => {
                let faces = faces.iter().map(|&[x, y, z]| Vector::new(x, y, z));
                (faces.flat_map(|face| [face, -face]).collect(), (0..9).collect())
            }
        };
        // Over a regular layout the channels are orthogonal, so the pseudo-inverse is a scaled transpose.
        let encoded: Vec<_> = directions.into_iter().map(encode).collect();
        let power = |channel: usize| encoded.iter().map(|speaker| speaker[channel].powi(2)).sum::<f32>();
        let row = |speaker: &[f32; CHANNELS]| {
            std::array::from_fn(
                |channel| if channels.contains(&channel) { speaker[channel] / power(channel) } else { 0.0 },
            )
        };
        encoded.iter().map(row).collect()
    }
}

#[derive(Default)]
pub(crate) struct Speakers {
    ear: Option<HandlerId>,
    feeds: Vec<([f32; CHANNELS], usize)>,
}

impl Reasoning for Speakers {
    fn configure(&mut self, setup: &mut Setup) -> Result<(), Error> {
        let parameters = setup.parameters();
        let parse = |text: &str| Link::list(&text.replace([';', ' '], ","), ',');
        let links =
            parameters.parsed("MAPPING", "like speaker_1-system:playback_1,speaker_2-system:playback_2", parse)?;
        // Older files name no layout, and count their speakers from 0.
        let enough = |layout: &Layout| layout.matrix().len() >= links.as_ref().map_or(0, Vec::len);
        let usual = LAYOUTS.iter().map(|layout| layout.1).find(enough).unwrap_or(LAYOUTS[0].1);
        let matrix = parameters.choice("SPEAKERS_LAYOUT", &LAYOUTS)?.unwrap_or(usual).matrix();
        let in_order = |speaker| Link::parse(&format!("speaker_{speaker}-system:playback_{speaker}"));
        let links = links.unwrap_or_else(|| (1..=matrix.len()).filter_map(in_order).collect());
        let first = usize::from(links.iter().all(|link| link.name != "speaker_0"));

        self.ear = setup.sensor(AUDIO);
        self.feeds.clear();
        for link in links {
            let number = link.name.strip_prefix("speaker_").and_then(|number| number.parse::<usize>().ok());
            match number.and_then(|number| matrix.get(number.checked_sub(first)?)) {
                Some(&weights) => self.feeds.extend(link.channel(false, 1, setup).map(|channel| (weights, channel))),
                None => setup.warn(&format!("its layout has no {}", quoted(&link.name))),
            }
        }
        Ok(())
    }

    fn new_sound(&mut self, mind: &mut Mind) {
        for (weights, output) in &self.feeds {
            let Some(memory) = self.ear.and_then(|ear| mind.audio(ear)) else { return };
            let mut feed = [0.0; SPAN];
            for (channel, &weight) in weights.iter().enumerate().take(memory.channels()) {
                add_ramped(&mut feed, memory.present(channel), [weight; 2]);
            }
            mind.output(*output, &feed, 1.0);
        }
    }
}
