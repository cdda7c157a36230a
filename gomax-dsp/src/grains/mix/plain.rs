//! Grains one sample at a time, straight from their formulas.

use std::f64::consts::TAU;

use super::{Bus, Scene, Shape, Signal};
use crate::Samples;
use crate::grains::grain::Grain;
use crate::grains::transforms::spline_weights;
use crate::grains::wavetable::Version;

pub(super) fn add(grains: &[Grain], scene: &Scene, bus: &mut Bus) {
    for grain in grains {
        let (Some((signal, course)), Some((shape, life))) = (scene.signal(grain), scene.shape(grain)) else { continue };
        for frame in scene.frames(grain) {
            let window = match shape {
                Shape::BuiltIn(window) => window.at(life.at(frame)),
                Shape::Drawn(window) => window.at(life.at(frame)),
            };
            let sample = (window * signal_at(signal, course.at(frame))) as f32;
            bus.0.iter_mut().zip(grain.gains).for_each(|(channel, gain)| channel[frame] += gain * sample);
        }
    }
}

fn signal_at(signal: Signal, position: f64) -> f64 {
    let phase = position - position.floor();
    match signal {
        Signal::Sine => (TAU * phase).sin(),
        Signal::Sum(amplitudes) => {
            let sines = (1..).map(|number| (TAU * phase * f64::from(number)).sin());
            amplitudes.iter().zip(sines).map(|(&amplitude, sine)| f64::from(amplitude) * sine).sum()
        }
        Signal::Table(table) => table_at(table, phase),
        Signal::Sound(sound) => sound_at(sound, position),
    }
}

fn table_at(table: &Version, phase: f64) -> f64 {
    let length = 1_usize << table.bits;
    let position = phase * length as f64;
    let points = &table.points[position as usize % length..];
    spline_weights(position.fract() as f32).iter().zip(points).map(|(weight, point)| f64::from(weight * point)).sum()
}

/// Lagrange's cubic through the four nearest frames.
fn sound_at(sound: &Samples, position: f64) -> f64 {
    let x = position - position.floor();
    let weights = [
        -x * (x - 1.0) * (x - 2.0) / 6.0,
        (x + 1.0) * (x - 1.0) * (x - 2.0) / 2.0,
        -(x + 1.0) * x * (x - 2.0) / 2.0,
        (x + 1.0) * x * (x - 1.0) / 6.0,
    ];
    let frames = (-1..).map(|tap| sound.at((position.floor() as i64).saturating_add(tap)));
    weights.iter().zip(frames).map(|(weight, frame)| weight * f64::from(frame)).sum()
}
