//! Moving taps, against Hermite's curve and Lagrange's polynomial as the textbooks write them.

use gomax_dsp::{
    Instructions,
    delay::{Course, DelayLine, Interpolation, Reader, SPAN, Sweep, Tap},
};

use crate::rig::{assert_follows, noise};

const PAST: usize = 16 * SPAN;

/// A line whose ring has turned so far, with `sound` as its past.
fn line(sound: &[f32], turns: u64) -> DelayLine {
    let mut line = DelayLine::new(PAST, 0);
    (0..turns).for_each(|_| line.advance());
    line.add(-(PAST as i64), sound);
    line
}

/// Up to 40 taps. They range from nearly still to half the speed of sound, and some reach past the line's end.
fn sweeps(line: &DelayLine, seed: u64) -> Vec<Sweep<'_>> {
    let speed = [0.001, 0.05, 0.15, 0.5][seed as usize % 4];
    let dice = noise(seed, 6 * (1 + seed as usize % 40));
    let sweep = |dice: &[f32]| {
        let [start, slope, change, bulge] = [0, 1, 2, 3].map(|place| f64::from(dice[place]));
        let (start, slopes) = (600.0 + 500.0 * start, [speed * slope, speed * (slope + 0.2 * change)]);
        let end = start + SPAN as f64 * (0.5 * (slopes[0] + slopes[1]) + 0.05 * speed * bulge);
        Sweep { line, delays: [start, end], slopes, gains: [dice[4], dice[5]] }
    };
    dice.chunks(6).map(sweep).collect()
}

fn expected(sound: &[f32], sweep: &Sweep, points: i64, frame: usize) -> f64 {
    let (t, [start, end], [first, last]) = (frame as f64 / SPAN as f64, sweep.delays, sweep.slopes);
    let delay = (1.0 - t).powi(2) * ((1.0 + 2.0 * t) * start + t * SPAN as f64 * first)
        + t.powi(2) * ((3.0 - 2.0 * t) * end + (t - 1.0) * SPAN as f64 * last);
    let place = (PAST + frame) as f64 - delay;
    let nodes = (0..points).map(|point| place.floor() as i64 - (points / 2 - 1) + point);
    let term = |node: i64| {
        let others = nodes.clone().filter(|&other| other != node);
        let weight: f64 = others.map(|other| (place - other as f64) / (node - other) as f64).product();
        weight * f64::from(sound.get(node as usize).copied().unwrap_or(0.0))
    };
    let [from, to] = sweep.gains.map(f64::from);
    (from + (to - from) * t) * nodes.clone().map(term).sum::<f64>()
}

#[test]
fn taps_read_noise_by_the_formula_alone_and_in_batches_with_any_instructions() {
    let sound = noise(1, PAST + SPAN);
    for seed in 0..60 {
        let line = line(&sound, seed);
        let sweeps = sweeps(&line, seed);
        for interpolation in [Interpolation::Linear, Interpolation::Cubic, Interpolation::Septic] {
            let sum = |frame| sweeps.iter().map(|sweep| expected(&sound, sweep, interpolation as i64, frame)).sum();
            let sums: [f64; SPAN] = std::array::from_fn(sum);
            for instructions in Instructions::available() {
                let (mut reader, mut together, mut singly) = (Reader::default(), [0.0; SPAN], [[0.0; SPAN]]);
                (reader.instructions, reader.interpolation) = (instructions, interpolation);
                reader.mix_all(&sweeps, &mut together);
                for &Sweep { line, delays, slopes, gains } in &sweeps {
                    let tap = Tap { line, course: Course::Smooth { delays, slopes }, filter: &[] };
                    reader.mix(&tap, &[gains], &mut singly);
                }
                for bus in [together, singly[0]] {
                    assert_follows(&bus, |frame| sums[frame], 1e-4, (seed, interpolation, instructions.name()));
                }
            }
        }
    }
}
