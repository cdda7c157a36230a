//! Finding a pattern and its tempo in the onsets of two bars.

use arrayvec::ArrayVec;

use super::rhythm::{Beat, MAX_STEPS, Pattern};

const KEPT: usize = 2 * MAX_STEPS;
/// The seconds by which two bars of a person may differ.
pub(super) const SLACK: f64 = 0.07;
const SHORTEST_STEP: f64 = 0.045;
/// A leader whose claps lie this near to a grid, in seconds, is a machine.
const STEADY: f64 = 0.002;
/// The scatter that a person is expected to stay within.
const HUMAN: f64 = 0.015;
/// What is quieter than this share of an accent is no clap.
const FAINT: f32 = 0.15;
/// The seconds for which a loud clap sets the standard.
const IMPRESSION: f64 = 30.0;
/// An accent is compared with so many claps before its bar, so that one bang does not count for ever.
const RECALLED: usize = 16;
/// After a silence of so many seconds, a clap begins a piece.
const LONGEST_REST: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Clap {
    pub time: f64,
    pub loudness: f32,
}

/// What two bars have shown. The beat's next step is the first of the third.
#[derive(Clone, Copy, Debug)]
pub(super) struct Found {
    pub pattern: Pattern,
    pub beat: Beat,
    /// What is quieter is not the leader.
    pub faint: f32,
}

#[derive(Default)]
pub(super) struct Finder {
    claps: ArrayVec<Clap, KEPT>,
    pub found: Option<Found>,
    /// When it began to listen, unless that was with the world.
    since: Option<f64>,
}

impl Finder {
    pub fn new(now: f64) -> Self {
        Self { since: Some(now).filter(|&now| now > 0.0), ..Self::default() }
    }

    pub fn hear(&mut self, clap: Clap) {
        if self.found.is_some_and(|Found { beat, faint, .. }| {
            clap.time > beat.next - SLACK.min(0.5 * beat.step) || clap.loudness < faint
        }) {
            return;
        }
        if self.claps.is_full() {
            self.claps.remove(0);
        }
        self.claps.push(clap);
        let recent = self.claps.iter().filter(|other| other.time > clap.time - IMPRESSION);
        let loudest = recent.fold(0.0, |loudest, other| other.loudness.max(loudest));
        self.claps.retain(|other| other.loudness >= FAINT * loudest);

        let count = self.claps.len();
        // One that has come in the middle of a bar must not take two plain claps for two bars.
        let may_be_midway =
            count <= RECALLED && self.since.is_some_and(|since| self.claps[0].time < since + LONGEST_REST);
        let is_bar = |&size: &usize| {
            // Two plain claps late in a long bar must still be measured against its accent.
            let lasting = self.claps.partition_point(|other| size > 1 || other.time < clap.time - IMPRESSION);
            let before = &self.claps[count.saturating_sub(2 * size + RECALLED).min(lasting)..count - 2 * size];
            let (first, second) = self.claps[count - 2 * size..].split_at(size);
            (size > 1 || !may_be_midway) && are_accented([first, second], before) && are_alike(first, second)
        };
        self.found = (1..=count / 2).find(is_bar).and_then(|size| fit(&self.claps[count - 2 * size..]));
    }
}

fn are_accented(bars: [&[Clap]; 2], before: &[Clap]) -> bool {
    let loudest = |claps: &[Clap]| claps.iter().fold(0.0, |loudest, clap| clap.loudness.max(loudest));
    let [first, second] = bars.map(|bar| bar[0].loudness);
    let (accent, others) = (first.min(second), loudest(&bars[0][1..]).max(loudest(&bars[1][1..])));
    if bars[0].len() == 1 {
        // With nothing to stand out from, two claps are a bar each only if no clap was louder.
        return accent > 0.87 * loudest(before).max(first).max(second);
    }
    let usual =
        bars.iter().flat_map(|bar| &bar[1..]).map(|clap| clap.loudness).sum::<f32>() / (2 * bars[0].len() - 2) as f32;
    // Where something louder came before, they must stand out as true accents do.
    let contrast = if accent > 0.8 * loudest(before) { 1.3 } else { 1.6 };
    accent > others && accent > contrast * usual
}

fn are_alike(first: &[Clap], second: &[Clap]) -> bool {
    let length = (first.iter().zip(second).map(|(a, b)| b.time - a.time).sum::<f64>()) / first.len() as f64;
    first.iter().zip(second).all(|(a, b)| (b.time - a.time - length).abs() <= SLACK)
}

/// A straight line through the claps' times, against their steps.
struct Grid {
    pattern: Pattern,
    origin: f64,
    step: f64,
    /// The root mean square of what is left.
    scatter: f64,
}

/// The grid that explains two bars best. A finer one always fits better, and has to pay for its choices.
fn fit(claps: &[Clap]) -> Option<Found> {
    let size = claps.len() / 2;
    let length = bar_length(claps);
    let cost = |grid: &Grid| {
        let steps = grid.pattern.steps;
        let choices: f64 = (1..size).map(|clap| ((steps - clap) as f64 / clap as f64).ln()).sum();
        let misfit = (2 * size - 2) as f64 * grid.scatter.hypot(0.5 * STEADY).ln()
            + size as f64 * (grid.scatter / HUMAN).powi(2);
        misfit + choices + 3.0 * (steps as f64).ln()
    };
    let finest = ((length / SHORTEST_STEP) as usize).clamp(size, MAX_STEPS);
    let grids = (size..=finest).filter_map(|steps| grid(claps, length, steps)).map(|grid| (cost(&grid), grid));
    let Grid { pattern, origin, step, scatter } = grids.min_by(|a, b| a.0.total_cmp(&b.0))?.1;
    let beat = match scatter < STEADY {
        true => Beat::steady(claps[size].time + length, length / pattern.steps as f64),
        false => Beat::human(origin + 2.0 * pattern.steps as f64 * step, step, claps.len(), 2 * pattern.steps),
    };
    Some(Found { pattern, beat, faint: FAINT * claps[size].loudness })
}

/// The mean time from a clap to its repetition. If most agree to within a sample or two, the rest do not count: the
/// very first clap has no ringing before it, and seems to start at another point.
fn bar_length(claps: &[Clap]) -> f64 {
    let (first, second) = claps.split_at(claps.len() / 2);
    let mut lengths: ArrayVec<f64, MAX_STEPS> = first.iter().zip(second).map(|(a, b)| b.time - a.time).collect();
    lengths.sort_unstable_by(f64::total_cmp);
    let middle = lengths[lengths.len() / 2];
    let agrees = |length: &f64| (length - middle).abs() < 5e-5;
    if 2 * lengths.iter().filter(|length| agrees(length)).count() > lengths.len() {
        lengths.retain(|length| agrees(length));
    }
    lengths.iter().sum::<f64>() / lengths.len() as f64
}

/// `None` if two claps would fall on one step.
fn grid(claps: &[Clap], length: f64, steps: usize) -> Option<Grid> {
    let (size, step) = (claps.len() / 2, length / steps as f64);
    let mean_time = |clap: usize| 0.5 * (claps[clap].time + claps[clap + size].time - length);
    // The first clap may be off the grid too, so the grid is laid where the claps so far put it.
    let (mut start, mut numbers) = (mean_time(0), ArrayVec::<f64, MAX_STEPS>::new());
    for clap in 0..size {
        let number = ((mean_time(clap) - start) / step).round();
        if number >= steps as f64 || numbers.last().is_some_and(|&last| number <= last) {
            return None;
        }
        numbers.push(number);
        start += (mean_time(clap) - number * step - start) / (clap + 1) as f64;
    }
    let points = || (0..2 * size).map(|clap| (numbers[clap % size] + (clap / size * steps) as f64, claps[clap].time));
    let mean = |value: &dyn Fn((f64, f64)) -> f64| points().map(value).sum::<f64>() / (2 * size) as f64;
    let (middle, time) = (mean(&|point| point.0), mean(&|point| point.1));
    let step = mean(&|point| (point.0 - middle) * (point.1 - time)) / mean(&|point| (point.0 - middle).powi(2));
    let origin = time - middle * step;
    let scatter = mean(&|point| (origin + point.0 * step - point.1).powi(2)).sqrt();
    let claps = numbers.iter().fold(0, |claps, &number| claps | 1 << number as usize);
    Some(Grid { pattern: Pattern { claps, steps }, origin, step, scatter })
}
