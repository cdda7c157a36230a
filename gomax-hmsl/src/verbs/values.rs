//! The verbs that change a shape's values in place.

use gomax_core::Dice;

use super::{Verb, verb};
use crate::{Engine, Failure, arguments::Arguments, failure::Outcome, morph::Id};

pub(super) const VERBS: &[Verb] = &[
    verb("transpose", "D N [FROM TO]", "add N in dimension D", |engine, id, words| {
        map(engine, id, words, |v, n| v + n)
    }),
    verb("scale", "D N [FROM TO]", "multiply by N", |engine, id, words| map(engine, id, words, |v, n| v * n)),
    verb("invert", "D N [FROM TO]", "mirror about N", |engine, id, words| map(engine, id, words, |v, n| 2.0 * n - v)),
    verb("randomize", "D LO HI [FROM TO]", "draw whole numbers evenly, ends included", |engine, id, words| {
        let shape = engine.morphs[id].shape();
        let (dimension, numbers) = (words.dimension(shape)?, WholeNumbers::between(words.bounds()?)?);
        let points = words.range(shape.len(), "point")?;
        let values = points.clone().map(|_| numbers.draw(&mut engine.dice)).collect();
        set_clipped(engine, id, dimension, points.start, values)
    }),
    verb("limits", "D [LO HI]", "clip the results of those four verbs; with no LO HI, do not", |engine, id, words| {
        let dimension = words.dimension(engine.morphs[id].shape())?;
        let limits = if words.is_over() { None } else { Some(words.bounds()?) };
        engine.morphs.edit(id).shape_mut().limits[dimension] = limits;
        Ok(())
    }),
    verb(
        "reverse",
        "D [FROM TO]",
        "play backwards; D = -1 takes whole points, here and in the next two",
        |engine, id, words| rearrange(engine, id, words, |order, _| order.reverse(), |value| value),
    ),
    verb("scramble", "D [FROM TO]", "put in a random order", |engine, id, words| {
        rearrange(engine, id, words, |order, dice| dice.shuffle(order), |value| value)
    }),
    verb("round", "D [FROM TO]", "round to whole numbers, halves up", |engine, id, words| {
        rearrange(engine, id, words, |_, _| {}, |value| value.floor() + f64::from(value - value.floor() >= 0.5))
    }),
];

/// The whole numbers from one bound to another.
pub(super) struct WholeNumbers {
    first: f64,
    count: f64,
}

impl WholeNumbers {
    pub fn between((low, high): (f64, f64)) -> Outcome<Self> {
        match high.floor() - low.ceil() + 1.0 {
            ..1.0 => Err(Failure::args(format!("no whole number lies from {low} to {high}; widen the window"))),
            f64::INFINITY => Err(Failure::overflow()),
            count => Ok(Self { first: low.ceil(), count }),
        }
    }

    pub fn draw(&self, dice: &mut Dice) -> f64 {
        self.first + (dice.fraction() * self.count).floor()
    }
}

fn map(engine: &mut Engine, id: Id, words: &mut Arguments<'_>, formula: fn(f64, f64) -> f64) -> Outcome {
    let shape = engine.morphs[id].shape();
    let (dimension, amount, points) = (words.dimension(shape)?, words.number()?, words.range(shape.len(), "point")?);
    let old = shape.values[shape.span(points.clone())].iter().skip(dimension).step_by(shape.dimensions());
    set_clipped(engine, id, dimension, points.start, old.map(|&value| formula(value, amount)).collect())
}

fn set_clipped(engine: &mut Engine, id: Id, dimension: usize, first: usize, mut values: Vec<f64>) -> Outcome {
    if let Some((low, high)) = engine.morphs[id].shape().limits[dimension] {
        values.iter_mut().for_each(|value| *value = value.clamp(low, high));
    }
    check_finite(&values).map(|()| engine.morphs.edit(id).shape_mut().set_column(dimension, first, values))
}

pub(super) fn check_finite(values: &[f64]) -> Outcome {
    values.iter().all(|value| value.is_finite()).then_some(()).ok_or_else(Failure::overflow)
}

/// Reorders some points in one dimension or in all, and changes each value that is taken.
fn rearrange(
    engine: &mut Engine,
    id: Id,
    words: &mut Arguments<'_>,
    reorder: fn(&mut [usize], &mut Dice),
    change: fn(f64) -> f64,
) -> Outcome {
    let shape = engine.morphs[id].shape();
    let width = shape.dimensions();
    let dimensions = usize::try_from(words.whole(-1..=width as i64 - 1)?).map_or(0..width, |only| only..only + 1);
    let points = words.range(shape.len(), "point")?;
    let mut order: Vec<_> = points.clone().collect();
    reorder(&mut order, &mut engine.dice);
    let shape = engine.morphs.edit(id).shape_mut();
    for dimension in dimensions {
        let values: Vec<_> = order.iter().map(|point| change(shape.values[point * width + dimension])).collect();
        shape.set_column(dimension, points.start, values);
    }
    Ok(())
}
