//! `[spectral~]`: the analyser as an object.

use std::collections::VecDeque;

use gomax_dsp::{
    Analyser, Descriptor, Report, defaults,
    limits::{self, USUAL_SAMPLE_RATE},
};
use gomax_text::suggest::{mend, quoted};

use crate::{
    Atom, Block, Message, Number, Object, Outlet, Signals,
    atoms::{numbers, refusal},
    signal::{VECTOR_HELP, instructions},
};

type Reply<'a> = crate::Reply<'a, Spectral>;

const SHAPE: usize = 0;
const DESCRIPTORS: usize = 1;
const DEFAULT_SIZE: f64 = 256.0;
/// Messages may wait for this many samples, whatever the block size: a scheduler's tick, upsampled.
const LONGEST_WAIT: usize = 16_384;

/// Measures the centroid and spread of a signal's spectrum, and more.
pub struct Spectral {
    analyser: Analyser,
    /// In the order in which they were asked for.
    descriptors: Vec<Descriptor>,
    /// Reports that wait to be sent. It never grows in `process`; if it is full, the oldest goes.
    waiting: VecDeque<Report>,
}

impl Object for Spectral {
    const NAME: &'static str = "spectral~";
    const PURPOSE: &'static str = "the centroid and spread of a spectrum, and other descriptors";
    const ARGUMENTS: &'static [(&'static str, &'static str)] = &[
        ("SIZE", "the samples in a frame, a power of two from 64 to 16384 (default 256)"),
        ("HOP", "the samples from one frame to the next (default half of SIZE)"),
    ];
    const SIGNALS: Signals = Signals { inlets: &["the sound to measure"], outlets: &[] };
    const OUTLETS: &'static [Outlet] = &[
        Outlet { name: "shape", sends: &[("CENTROID SPREAD", "in bins; silence gives 0 0")] },
        Outlet {
            name: "descriptors",
            sends: &[("NAME VALUE", "each that describe has asked for, before the left outlet")],
        },
    ];
    const MESSAGES: &'static [Message<Self>] = &[
        Message::switch("auto", defaults::AUTO, "report every hop", |spectral, is_on, _| {
            spectral.analyser.set_auto(is_on);
            spectral.waiting.retain(|_| is_on);
        }),
        Message::bare("bang", "report the last SIZE samples now", |spectral, reply| {
            let report = spectral.analyser.report();
            spectral.send(&report, reply);
        }),
        Message::words(
            "analyze",
            "ARRAY [OFFSET]",
            "report one frame of an array from this sample on, with DSP on or off",
            Self::analyze,
        ),
        Message::numbers(
            "average",
            (1, &[Number::setting("N", 1.0..=limits::MAX_AVERAGE as f64, defaults::AVERAGE as f64)]),
            "measure the mean of this many frames",
            |spectral, numbers, _| spectral.analyser.set_average(numbers[0].round() as usize),
        ),
        Message::words(
            "describe",
            "NAME ...",
            "also report these: hz, bandwidth, pitch, pitchspread, rms, flatness, rolloff, flux, onset; with no NAME, none",
            Self::describe,
        ),
        Message::switch("vector", true, VECTOR_HELP, |spectral, is_on, _| {
            spectral.analyser.set_instructions(instructions(is_on))
        }),
    ];

    fn new(arguments: &[Atom], _: &mut Reply<'_>) -> Result<Self, String> {
        // In an abstraction, an argument that was left out is 0.
        let is_count = |number: &f64| *number >= 0.0 && number.fract() == 0.0;
        let given = numbers(arguments).filter(|given| given.len() <= 2 && given.iter().all(is_count));
        let given =
            given.ok_or_else(|| refusal("its box", "the whole numbers SIZE and HOP, as in 1024 256", arguments))?;
        let or =
            |place: usize, default: f64| given.get(place).copied().filter(|&number| number > 0.0).unwrap_or(default);
        let size = or(0, DEFAULT_SIZE);
        let analyser = Analyser::new(size as usize, or(1, size / 2.0) as u32 as usize, USUAL_SAMPLE_RATE)
            .map_err(|error| error.to_string())?;
        Ok(Self { analyser, descriptors: Vec::new(), waiting: VecDeque::new() })
    }

    fn prepare(&mut self, sample_rate: f64, block_size: usize) {
        self.analyser.set_sample_rate(sample_rate);
        let room = block_size.max(LONGEST_WAIT) / self.analyser.hop() + 1;
        self.waiting.reserve(room.saturating_sub(self.waiting.len()));
    }

    fn process(&mut self, block: &mut Block<'_, '_>) {
        self.analyser.feed(block.inputs[0], |report| {
            if self.waiting.len() == self.waiting.capacity() {
                self.waiting.pop_front();
            }
            self.waiting.push_back(report);
        });
        if !self.waiting.is_empty() {
            block.wake_soon();
        }
    }

    fn wake(&mut self, reply: &mut Reply<'_>) {
        if let Some(report) = self.waiting.pop_front() {
            self.send(&report, reply);
            // The patch may answer with `auto 0` or other descriptors.
            reply.then(Self::wake);
        }
    }
}

impl Spectral {
    fn send(&self, report: &Report, reply: &mut Reply<'_>) {
        for &descriptor in &self.descriptors {
            if let Some(value) = report.get(descriptor) {
                reply.send_named(DESCRIPTORS, descriptor.name(), value.into());
            }
        }
        reply.send_pair(SHAPE, [report.centroid.into(), report.spread.into()]);
    }

    fn analyze(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let parts = arguments
            .split_first()
            .and_then(|(name, rest)| Some((name, numbers(rest).filter(|rest| rest.len() <= 1)?)));
        let Some((name, offset)) = parts else {
            return reply.complain(refusal("analyze", "the name of an array and an offset in samples", arguments));
        };
        if let Some((_, sound)) = reply.find_array(name) {
            let report = self.analyser.analyse(sound, offset.first().map_or(0, |&offset| offset.max(0.0) as i64));
            self.send(&report, reply);
        }
    }

    fn describe(&mut self, names: &[Atom], reply: &mut Reply<'_>) {
        let mut descriptors = Vec::new();
        for name in names.iter().map(Atom::to_string).filter(|name| name != "none") {
            match Descriptor::from_name(&name.to_lowercase()) {
                Some(descriptor) if descriptors.contains(&descriptor) => {}
                Some(descriptor) => descriptors.push(descriptor),
                None => {
                    let known = Descriptor::ALL.map(Descriptor::name);
                    let mend = mend(&name, known, &format!("there are {}", known.join(", ")));
                    return reply.complain(format!("there is no descriptor {}; {mend}", quoted(&name)));
                }
            }
        }
        self.analyser.set_descriptors(&descriptors);
        self.descriptors = descriptors;
    }
}
