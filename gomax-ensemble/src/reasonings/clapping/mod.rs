//! Clapping Music: a leader who repeats a bar, and followers who find it by ear and shift it.

mod finder;
mod hands;
mod rhythm;
mod trial;

use std::f64::consts::TAU;

use finder::{Clap, Finder, Found};
use gomax_dsp::OnsetDetector;
use hands::Hands;
use rhythm::{Beat, MAX_STEPS, Pattern};
use trial::Trial;

use crate::{
    Command, Content, DeferredSave, Error, HandlerId, Mind, Order, Parameters, Reasoning, Setup, Sound, Vector,
    event_type::{AUDIO, MOVEMENT},
};

/// The seconds before a leader's first clap.
const UPBEAT: f64 = 0.5;
/// The seconds that the walk to a new place on the orbit takes.
const WALK: f64 = 1.0;

#[derive(Default)]
pub(crate) struct Clapper {
    facts: Facts,
    mouth: Option<HandlerId>,
    ear: Option<HandlerId>,
    legs: Option<HandlerId>,
    sound: Option<Sound>,
    hands: Hands,
    /// With the sample rate that it was made for, and the time of its first sample once it has had one.
    detector: Option<(OnsetDetector, f64, Option<f64>)>,
    finder: Finder,
    performance: Option<Performance>,
    /// Its distance from the origin when it began.
    radius: f64,
    /// Whether a leader has been told to leave its pattern for a random one.
    is_to_draw: bool,
}

#[derive(Clone, Copy, Default)]
struct Facts {
    is_follower: bool,
    pattern: Option<Pattern>,
    step: f64,
    phase: i64,
    slide: u64,
    initial_phase: i64,
}

#[derive(Clone, Copy)]
struct Performance {
    found: Found,
    /// The step that comes next, and how many bars and steps of shift lie before it.
    step: usize,
    bars: u64,
    shift: usize,
    trial: Option<Trial>,
}

impl Reasoning for Clapper {
    fn configure(&mut self, setup: &mut Setup) -> Result<(), Error> {
        let roles = [("master", false), ("slave", true), ("leader", false), ("follower", true)];
        let number = |name, least, most| setup.giver_of(name).number(name, least..=most);
        let wanted = format!(
            "random, or up to {MAX_STEPS} of 1 for a clap and 0 for a rest (with blanks between them in a message box)"
        );
        let pattern = |text: &str| if text == "random" { Some(None) } else { Pattern::parse(text).map(Some) };
        let facts = Facts {
            is_follower: setup.giver_of("role").choice("role", &roles)?.unwrap_or(false),
            pattern: setup.giver_of("pattern").parsed("pattern", &wanted, pattern)?.flatten(),
            step: 60.0 / number("bpm", 1.0, 6000.0)?.unwrap_or(120.0),
            phase: number("phase", -1e6, 1e6)?.unwrap_or(0.0).round() as i64,
            slide: number("slide", 0.0, 1e6)?.unwrap_or(0.0).round() as u64,
            initial_phase: number("initial_phase", -1e6, 1e6)?.unwrap_or(0.0).round() as i64,
        };
        if facts.is_follower != self.facts.is_follower {
            self.restart(setup.stage.now());
        }
        self.is_to_draw |= self.facts.pattern.is_some() && facts.pattern.is_none();
        self.facts = facts;
        (self.mouth, self.ear, self.legs) = (setup.actuator(AUDIO), setup.sensor(AUDIO), setup.actuator(MOVEMENT));
        self.sound = setup.sound_under("wavetable");
        let sample_rate = setup.sample_rate();
        self.detector = self.detector.take().filter(|detector| detector.1 == sample_rate && self.ear.is_some());
        self.detector.get_or_insert_with(|| (OnsetDetector::new(sample_rate), sample_rate, None));
        Ok(())
    }

    fn init(&mut self, mind: &mut Mind) {
        self.restart(mind.now());
        self.radius = mind.body().position.flat().length();
    }

    fn need_action(&mut self, mind: &mut Mind) {
        let (now, end) = (mind.now(), mind.stage.clock.next());
        self.performance.take_if(|it| it.trial.is_some_and(|trial| trial.has_failed(now)));
        let heard = self.finder.found.take_if(|found| found.beat.next < end);
        if self.performance.is_none() {
            let found = match self.facts.is_follower {
                true => heard,
                false => {
                    let pattern = self.facts.pattern.unwrap_or_else(|| Pattern::random(|| mind.random()));
                    Some(Found { pattern, beat: Beat::steady(now + UPBEAT, self.facts.step), faint: 0.0 })
                }
            };
            let trial = heard.and_then(Trial::of);
            self.performance = found.map(|found| Performance { found, step: 0, bars: 0, shift: 0, trial });
        }
        while let Some(mut performance) = self.performance.filter(|performance| performance.found.beat.next < end) {
            if performance.step == 0 {
                self.begin_bar(&mut performance, mind);
            }
            let Performance { found: Found { pattern, beat, .. }, step, bars, shift, .. } = &mut performance;
            let amplitude = pattern.shifted(*shift).amplitude(*step);
            if amplitude > 0.0 {
                self.hands.clap(beat.next.max(now), amplitude);
            }
            beat.advance();
            *step = (*step + 1) % pattern.steps;
            *bars += u64::from(*step == 0);
            self.performance = Some(performance);
        }
        let (Some(mouth), Some(sound)) = (self.mouth, &self.sound) else { return };
        if let Some(samples) = self.hands.render(mind.sound(sound), now, mind.sample_rate()) {
            mind.speak(mouth, &samples, [1.0; 2]);
        }
    }

    fn new_sound(&mut self, mind: &mut Mind) {
        let (Some(ear), Some((detector, _, origin))) = (self.ear, &mut self.detector) else { return };
        if !self.facts.is_follower
            || self.performance.is_some_and(|it| !it.found.beat.is_following() && it.trial.is_none())
        {
            // Its count of samples stands still while it does not listen.
            origin.iter_mut().for_each(|origin| *origin += mind.stage.clock.tick());
            return;
        }
        let origin = *origin.get_or_insert(mind.now() - mind.stage.clock.tick());
        detector.feed(&mind.heard_from_others(ear), |onset| {
            let clap = Clap { time: origin + onset.time, loudness: onset.loudness };
            match &mut self.performance {
                Some(Performance { trial: trial @ Some(_), .. }) => {
                    *trial = trial.and_then(|trial| trial.hear(clap));
                    self.finder.hear(clap);
                    self.finder.found.take_if(|found| Trial::of(*found).is_some());
                }
                Some(performance) => performance.follow(clap),
                None => self.finder.hear(clap),
            }
        });
    }

    fn command(&mut self, command: &Command, mind: &mut Mind) -> Result<bool, Error> {
        Ok((command.verb() == "RESTART").then(|| self.restart(mind.now())).is_some())
    }

    fn save_deferred(&self, _: f64) -> Option<DeferredSave> {
        if self.facts.is_follower || self.facts.pattern.is_some() {
            return None;
        }
        let drawn = self.performance?.found.pattern;
        Some(Box::new(move |parameters| parameters.set("pattern", drawn)))
    }

    fn tell(&self, facts: &mut Parameters) {
        facts.set("playing", self.performance.map_or("-".into(), |it| it.found.pattern.shifted(it.shift).to_string()));
        facts.set("tempo", self.performance.map_or(0.0, |it| (6000.0 / it.found.beat.step).round() / 100.0));
        facts.set("shift", self.performance.map_or(0, |it| it.shift));
    }
}

impl Clapper {
    fn restart(&mut self, now: f64) {
        (self.performance, self.finder) = (None, Finder::new(now));
    }

    /// A leader takes up any change of its facts, and a follower shifts and walks when it is time to.
    fn begin_bar(&mut self, performance: &mut Performance, mind: &mut Mind) {
        let (Facts { phase, slide, initial_phase, .. }, Found { pattern, beat, .. }) =
            (self.facts, &mut performance.found);
        if !self.facts.is_follower {
            if std::mem::take(&mut self.is_to_draw) {
                *pattern = Pattern::random(|| mind.random());
            }
            (*pattern, beat.step) = (self.facts.pattern.unwrap_or(*pattern), self.facts.step);
            return;
        }
        let turn = match performance.bars {
            0 => initial_phase,
            bars if bars.is_multiple_of(slide) => phase,
            _ => 0,
        };
        performance.shift = (performance.shift as i64 + turn).rem_euclid(pattern.steps as i64) as usize;
        if let Some(legs) = self.legs.filter(|_| turn != 0) {
            let (sine, cosine) = (TAU * performance.shift as f64 / pattern.steps as f64).sin_cos();
            let place = Vector::new(self.radius * cosine, self.radius * sine, mind.body().position.z);
            mind.act(legs, Content::Move(Order::Travel(place, WALK)));
        }
    }
}

impl Performance {
    /// Keeps time with a clap that falls where the leader has one.
    fn follow(&mut self, clap: Clap) {
        const FARTHEST: f64 = 0.08;
        let Found { pattern, beat, faint } = &mut self.found;
        let ahead = ((clap.time - beat.next) / beat.step).round();
        let late = clap.time - (beat.next + ahead * beat.step);
        let step = (self.step as i64 + ahead as i64).rem_euclid(pattern.steps as i64) as usize;
        if pattern.has_clap(step) && clap.loudness >= *faint && late.abs() < FARTHEST.min(0.4 * beat.step) {
            beat.correct(late, ahead);
        }
    }
}
