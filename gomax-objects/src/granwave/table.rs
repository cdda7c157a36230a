//! What `[granwave~]` takes and sends.

use gomax_dsp::{
    Cloud, Distribution, defaults,
    limits::{self, USUAL_SAMPLE_RATE},
};

use super::{Granwave, bounds, waveform};
use crate::{
    Atom, Block, Message, Number, Object, Outlet, Reply, Signals,
    atoms::refusal,
    fresh_seed,
    signal::{VECTOR_HELP, instructions},
};

const ANY: std::ops::RangeInclusive<f64> = f64::MIN..=f64::MAX;

/// A setting that each grain draws from between two bounds.
macro_rules! range {
    ($name:literal, $limits:expr, $default:expr, $help:literal, $set:ident) => {
        Message::numbers(
            $name,
            (1, &[Number::setting("MIN", $limits, $default[0]), Number::setting("MAX", $limits, $default[1])]),
            $help,
            |granwave, numbers, _| {
                let (min, max) = bounds(numbers);
                granwave.cloud.$set(min, max)
            },
        )
    };
}

/// A setting of one number.
macro_rules! number {
    ($name:literal, $form:literal, $limits:expr, $default:expr, $help:literal, $set:ident) => {
        Message::numbers($name, (1, &[Number::setting($form, $limits, $default)]), $help, |granwave, numbers, _| {
            granwave.cloud.$set(numbers[0])
        })
    };
}

impl Object for Granwave {
    const NAME: &'static str = "granwave~";
    const PURPOSE: &'static str = "a cloud of grains, from waves or from a sound";
    const ARGUMENTS: &'static [(&'static str, &'static str)] = &[];
    const SIGNALS: Signals = Signals { inlets: &[], outlets: &["left", "right"] };
    const OUTLETS: &'static [Outlet] =
        &[Outlet { name: "status", sends: &[("stats SOUNDING SKIPPED", "the answer to stats")] }];
    const MESSAGES: &'static [Message<Self>] = &[
        Message::bare("start", "start the stream of grains", |granwave, reply| granwave.switch(true, reply)),
        Message::bare("stop", "stop it and let the grains that sound finish", |granwave, reply| {
            granwave.switch(false, reply)
        }),
        Message::numbers("float", (1, &[Number::once("0/1", ANY)]), "stop or start", |granwave, numbers, reply| {
            granwave.switch(numbers[0] != 0.0, reply)
        }),
        Message::bare("bang", "one grain now", Self::bang),
        number!("speed", "MS", limits::SPEED, defaults::SPEED, "the time between grains", set_speed),
        number!(
            "deviation",
            "PERCENT",
            limits::DEVIATION,
            defaults::DEVIATION,
            "how far each gap may stray from speed",
            set_deviation
        ),
        range!("dur", limits::DURATION, defaults::DURATION, "a grain's length in ms", set_duration),
        range!("freq", limits::FREQUENCY, defaults::FREQUENCY, "a wave's pitch in Hz", set_frequency),
        number!(
            "minfreq",
            "HZ",
            limits::FREQUENCY,
            defaults::FREQUENCY[0],
            "the first bound of freq",
            set_min_frequency
        ),
        number!(
            "maxfreq",
            "HZ",
            limits::FREQUENCY,
            defaults::FREQUENCY[1],
            "the second bound of freq",
            set_max_frequency
        ),
        Message::numbers(
            "pan",
            (
                1,
                &[
                    Number::setting("CENTRE", limits::PAN, defaults::PAN),
                    Number::setting("SPREAD", limits::PAN_SPREAD, defaults::PAN_SPREAD),
                ],
            ),
            "in degrees; a centre alone has no spread",
            |granwave, numbers, _| granwave.cloud.set_pan(numbers[0], numbers.get(1).copied().unwrap_or(0.0)),
        ),
        Message::numbers(
            "wave",
            (1, &[Number::setting("N", 1.0..=3.0, (defaults::WAVE as usize + 1) as f64)]),
            "a sine, 6 harmonics or 16",
            |granwave, numbers, _| granwave.cloud.set_wave(waveform(numbers[0]).unwrap_or_default()),
        ),
        Message::words("harmonics", "A1 A2 ...", "a wave of harmonics with these amplitudes", Self::harmonics),
        Message::words("table", "ARRAY", "a wave whose period is a copy of the array", Self::table),
        Message::words("sample", "ARRAY", "cut grains from the sound in the array", Self::sample),
        range!("position", limits::POSITION, defaults::POSITION, "where in the sound, in ms", set_position),
        range!("rate", limits::RATE, defaults::RATE, "the sound's playback speed", set_rate),
        Message::numbers(
            "grain",
            (
                2,
                &[
                    Number::once("START", limits::POSITION),
                    Number::once("DUR", limits::DURATION),
                    Number::once("RATE", limits::RATE),
                    Number::once("PAN", limits::PAN),
                    Number::once("WAVE", 0.0..=3.0),
                ],
            ),
            "one grain, in ms and degrees; a wave has 220.5 Hz at rate 1, and wave 0 is the stream's wave or sound",
            Self::grain,
        ),
        Message::choice("distribution", &["uniform", "gaussian"], "within each range", |granwave, place| {
            granwave.cloud.set_distribution([Distribution::Uniform, Distribution::Gaussian][place])
        }),
        Message::words("window", "NAME", "hann (default), tukey, gauss, decay, or an array to copy", Self::window),
        number!("gain", "G", limits::GAIN, defaults::GAIN, "each grain's amplitude", set_gain),
        Message::numbers(
            "voices",
            (1, &[Number::setting("N", 1.0..=limits::MAX_VOICES as f64, defaults::VOICES as f64)]),
            "the most grains at once; more are skipped",
            |granwave, numbers, _| granwave.cloud.set_voices(numbers[0].round() as usize),
        ),
        Message::bare("stats", "report how many grains sound and how many were skipped", Self::stats),
        Message::seed("make the random choices repeat exactly", |granwave, seed| granwave.cloud.seed(seed as u64)),
        Message::switch("vector", true, VECTOR_HELP, |granwave, is_on, _| {
            granwave.cloud.set_instructions(instructions(is_on))
        }),
    ];

    fn new(arguments: &[Atom], reply: &mut Reply<'_, Self>) -> Result<Self, String> {
        if !arguments.is_empty() {
            reply.complain(refusal("its box", "no argument", arguments) + "; send settings as messages");
        }
        let cloud = Cloud::new(USUAL_SAMPLE_RATE, fresh_seed());
        // The cloud has planned the few that it needs by now, so it never waits for the worker.
        reply.work_ahead(gomax_dsp::plan_transforms);
        Ok(Self { cloud, sounds: Default::default(), run: 0 })
    }

    fn prepare(&mut self, sample_rate: f64, _: usize) {
        self.cloud.set_sample_rate(sample_rate);
    }

    fn process(&mut self, block: &mut Block<'_, '_>) {
        self.render(block);
    }
}
