//! A world to try things in.

use std::f64::consts::TAU;

use assert_no_alloc::{AllocDisabler, assert_no_alloc};
use gomax_ensemble::{Error, Recording, Report, Settings, Vector, World};
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64;

/// Aborts on an allocation or a free inside `assert_no_alloc`.
#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

pub const LAB: &str = include_str!("lab.xml");
/// A tick is then 2 ms, so that round times fall on ticks.
pub const RATE: f64 = 32_000.0;
pub const SPEED: f64 = 343.3;

pub struct Rig {
    pub world: World,
    pub rate: f64,
    /// What goes into the first input, by time.
    pub input: Box<dyn Fn(f64) -> f64>,
    /// Each output from the start, without the latency.
    pub heard: Vec<Vec<f64>>,
    frames: usize,
}

impl Rig {
    pub fn with(file: &str, settings: Settings) -> Self {
        let (rate, heard) = (settings.sample_rate, vec![Vec::new(); settings.outputs]);
        Self {
            world: World::read(file.as_bytes(), settings).unwrap(),
            rate,
            input: Box::new(|_| 0.0),
            heard,
            frames: 0,
        }
    }

    /// The laboratory, after a script.
    pub fn new(script: &str) -> Self {
        Self::with_outputs(2, script)
    }

    pub fn with_outputs(outputs: usize, script: &str) -> Self {
        let mut rig = Self::with(LAB, Settings::new(RATE).with_channels(1, outputs));
        rig.send(script);
        rig
    }

    pub fn playing(mut self, input: impl Fn(f64) -> f64 + 'static) -> Self {
        self.input = Box::new(input);
        self
    }

    /// A line is a command without its `/ensemble/`. `+ CLASS NAME` makes an agent, and `= NAME VALUE` sets a
    /// parameter of the audio server.
    pub fn attempt(&mut self, line: &str) -> Result<(), Error> {
        let line = match line.split_at(2) {
            ("+ ", rest) => format!("Environment CREATE_AGENT {rest}"),
            ("= ", rest) => format!("Environment/AUDIO PARAMETER {rest}"),
            _ => line.into(),
        };
        self.world.command(&format!("/ensemble/{line}").parse()?)
    }

    #[track_caller]
    pub fn send(&mut self, script: &str) -> &mut Self {
        for line in script.split(['\n', '|']).map(str::trim).filter(|line| !line.is_empty()) {
            self.attempt(line).unwrap_or_else(|error| panic!("{line}: {error}"));
        }
        self
    }

    /// Gives every sound that is wanted the samples that `make` has for its name.
    pub fn supply(&mut self, make: impl Fn(&str) -> Vec<f32>) -> &mut Self {
        for name in self.world.wanted_sounds() {
            self.world.supply_sound(&name, Recording::new(make(&name), self.rate));
        }
        self
    }

    pub fn run(&mut self, seconds: f64) -> &mut Self {
        self.run_frames((seconds * self.rate).round() as usize)
    }

    pub fn run_frames(&mut self, frames: usize) -> &mut Self {
        let input: Vec<_> =
            (self.frames..self.frames + frames).map(|frame| (self.input)(frame as f64 / self.rate) as f32).collect();
        let mut made = vec![vec![0.0_f32; frames]; self.heard.len()];
        let mut outputs: Vec<_> = made.iter_mut().map(Vec::as_mut_slice).collect();
        assert_no_alloc(|| self.world.process(frames, &[&input], &mut outputs));
        for (heard, made) in self.heard.iter_mut().zip(made) {
            assert!(made.iter().all(|sample| sample.is_normal() || *sample == 0.0));
            heard.extend(made.into_iter().skip(World::LATENCY.saturating_sub(self.frames)).map(f64::from));
        }
        self.frames += frames;
        self
    }

    pub fn place(&self, name: &str) -> Vector {
        self.world.body(name).unwrap().position
    }

    pub fn fact(&mut self, agent: &str, name: &str) -> String {
        self.send(&format!("{agent} GET_FACT {name}"));
        let value = |report| if let Report::Fact { value, .. } = report { Some(value) } else { None };
        self.world.reports().into_iter().find_map(value).unwrap()
    }

    /// The furthest that an output is from `expected`, from a time on.
    pub fn error(&self, output: usize, from: f64, expected: impl Fn(f64) -> f64) -> f64 {
        let samples = self.heard[output].iter().enumerate().skip((from * self.rate) as usize);
        assert!(samples.len() > 0);
        samples.map(|(frame, sample)| (sample - expected(frame as f64 / self.rate)).abs()).fold(0.0, f64::max)
    }

    /// The amplitude and the delay, within a cycle, of a sine in the last tenth of a second of an output.
    pub fn sine_in(&self, output: usize, hertz: f64) -> (f64, f64) {
        let last = self.heard[output].iter().enumerate().rev().take((0.1 * self.rate) as usize);
        let parts = last.map(|(frame, sample)| ((TAU * hertz * frame as f64 / self.rate).sin_cos(), sample));
        let (sine, cosine) =
            parts.fold((0.0, 0.0), |sums, ((sine, cosine), it)| (sums.0 + it * sine, sums.1 + it * cosine));
        (20.0 * f64::hypot(sine, cosine) / self.rate, f64::atan2(-cosine, sine) / (TAU * hertz))
    }

    /// The height of the largest sudden step in an output from a time on, by its sixth difference.
    pub fn largest_click(&self, output: usize, from: f64) -> f64 {
        let weights = [1.0, -6.0, 15.0, -20.0, 15.0, -6.0, 1.0];
        let step = |samples: &[f64]| samples.iter().zip(weights).map(|(a, b)| a * b).sum::<f64>().abs() / 10.0;
        self.heard[output][(from * self.rate) as usize..].windows(7).map(step).fold(0.0, f64::max)
    }
}

pub fn sine(hertz: f64) -> impl Fn(f64) -> f64 + Copy {
    move |time| (TAU * hertz * time).sin()
}

pub fn at(x: f64, y: f64) -> Vector {
    Vector::new(x, y, 0.0)
}

#[track_caller]
pub fn assert_near(found: Vector, expected: Vector, tolerance: f64) {
    assert!((found - expected).length() <= tolerance, "{found} is not {expected}");
}

pub struct Dice(Pcg64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64::seed_from_u64(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * f64::from(self.0.next_u32()) / 2_f64.powi(32)
    }

    pub fn vector(&mut self, most: f64) -> Vector {
        Vector::new(self.between(-most, most), self.between(-most, most), self.between(-most, most))
    }
}
