//! Ambisonics in the order and with the weights of Furse and Malham.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::Vector;

pub(crate) const CHANNELS: usize = 16;

/// W X Y Z, R S T U V, K L M N O P Q for sound from a direction. From no direction there is only W.
#[inline]
pub(crate) fn encode(direction: Vector) -> [f32; CHANNELS] {
    let Vector { x, y, z } = direction;
    let (square, flat_cosine, flat_sine) = (direction.dot(direction), x * x - y * y, 2.0 * x * y);
    let tilt = (135.0_f64 / 256.0).sqrt() * (5.0 * z * z - square);
    let twist = 6.75_f64.sqrt() * z;
    let first = [FRAC_1_SQRT_2, x, y, z];
    let second = [1.5 * z * z - 0.5 * square, 2.0 * z * x, 2.0 * z * y, flat_cosine, flat_sine];
    let third = [
        0.5 * z * (5.0 * z * z - 3.0 * square),
        tilt * x,
        tilt * y,
        twist * flat_cosine,
        twist * flat_sine,
        x * (x * x - 3.0 * y * y),
        y * (3.0 * x * x - y * y),
    ];
    let mut weights = [0.0; CHANNELS];
    weights
        .iter_mut()
        .zip(first.into_iter().chain(second).chain(third))
        .for_each(|(store, weight)| *store = weight as f32);
    weights
}
