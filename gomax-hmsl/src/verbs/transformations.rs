//! Rosenboom's transformations: translation with feedback, melismas and mutations.

use std::f64::consts::TAU;

use gomax_core::Dice;

use gomax_text::suggest::quoted;

use super::{Verb, values::check_finite, verb};
use crate::{
    Engine, Failure, Kind,
    arguments::Arguments,
    failure::{Outcome, at_most},
    limits::MAX_TRANSLATIONS,
    morph::{Id, Shape},
};

pub(super) const VERBS: &[Verb] = &[
    verb(
        "translate",
        "D TRANSLATOR MODE [TIMES]",
        "1 value to value, 2 interval to value, 3 interval to interval, 4 value to interval",
        translate,
    ),
    verb("melisma", "D ORNAMENT [FROM TO]", "fit the ornament's contour between all neighbours", melisma),
    verb(
        "mutate",
        "D O T So St Sr Ds",
        "become So of shape O and St of shape T, with chance Sr times Ds",
        |engine, id, words| {
            let (dimension, origin, target) = origin_and_target(engine, words)?;
            let factors = [words.number()?, words.number()?, words.number()? * words.number()?];
            mutate(engine, id, dimension, (origin, target), factors)
        },
    ),
    verb(
        "evolve",
        "D O T K N Gs Ds [level]",
        "become mutation K of N on the way from O to T; level keeps the register",
        evolve,
    ),
];

/// How far along the bell curve the scale factors of `evolve` go.
const BELL_WIDTH: f64 = 3.2;

/// What a translator is given, and what its results stand for.
#[derive(Clone, Copy)]
pub(crate) struct Mode {
    reads_intervals: bool,
    gives_intervals: bool,
}

impl Mode {
    pub const ALL: [Self; 4] = [
        Self { reads_intervals: false, gives_intervals: false },
        Self { reads_intervals: true, gives_intervals: false },
        Self { reads_intervals: true, gives_intervals: true },
        Self { reads_intervals: false, gives_intervals: true },
    ];
}

impl Engine {
    /// One run of a translator over `values`.
    pub(crate) fn transform(
        &mut self,
        translator: Id,
        mode: Mode,
        mut values: Vec<f64>,
        then: impl FnOnce(&mut Self, Outcome<Vec<f64>>) -> Outcome + Send + 'static,
    ) -> Outcome {
        if mode.reads_intervals {
            (1..values.len()).rev().for_each(|place| values[place] -= values[place - 1]);
        }
        let kept = usize::from(mode.reads_intervals || mode.gives_intervals);
        let summed = move |mut values: Vec<f64>| {
            if mode.gives_intervals {
                (1..values.len()).for_each(|place| values[place] += values[place - 1]);
            }
            check_finite(&values).map(|()| values)
        };
        self.translate_all(
            translator,
            values,
            kept,
            Box::new(move |engine, values| then(engine, values.and_then(summed))),
        )
    }
}

fn translate(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    let shape = engine.morphs[id].shape();
    let (dimension, translator) = (words.dimension(shape)?, engine.morphs.find(words.name()?, &[Kind::Translator])?);
    let mode = Mode::ALL[words.whole(1..=4)? as usize - 1];
    let times = if words.is_over() { 1 } else { words.whole(0..=i64::MAX)?.try_into().unwrap_or(usize::MAX) };
    at_most(shape.len().max(1).saturating_mul(times), MAX_TRANSLATIONS, "translations", "give fewer TIMES")?;
    feed_back(engine, (id, dimension), (translator, mode), times, shape.column(dimension))
}

fn feed_back(engine: &mut Engine, to: (Id, usize), through: (Id, Mode), times: usize, values: Vec<f64>) -> Outcome {
    if times > 0 {
        return engine.transform(through.0, through.1, values, move |engine, values| {
            let name = engine.morphs.get(to.0).map_or("", |shape| &shape.name);
            let values = values.map_err(|failure| failure.within(format_args!("translating {}", quoted(name))))?;
            engine.then(move |engine| feed_back(engine, to, through, times - 1, values));
            Ok(())
        });
    }
    let (id, dimension) = to;
    let shape = engine.morphs.get(id).map(|morph| morph.shape());
    if !shape.is_some_and(|shape| shape.len() == values.len() && dimension < shape.dimensions()) {
        return Err(Failure::args("a shape changed its size while it was being translated; only reply to a call"));
    }
    engine.morphs.edit(id).shape_mut().set_column(dimension, 0, values);
    Ok(())
}

fn melisma(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    let shape = engine.morphs[id].shape();
    let dimension = words.dimension(shape)?;
    let contour = engine.shape_named(words)?.compared(dimension)?;
    let points = words.range(shape.len(), "point")?;
    let (span, copies) = (shape.span(points.start..points.end.saturating_sub(1)), contour.len() - 1);
    engine.morphs.check_room(span.len(), span.len().saturating_mul(copies))?;

    let mut values = Vec::with_capacity(span.len() * copies);
    for start in span.clone().step_by(shape.dimensions()) {
        let (point, next) = shape.values[start..].split_at(shape.dimensions());
        let (from, share) = (point[dimension], (point[0] / copies as f64).floor());
        let slack = next[dimension] - from - contour[copies] + contour[0];
        for (copy, height) in contour[..copies].iter().enumerate() {
            let first = values.len();
            values.extend(point);
            values[first] = if copy + 1 < copies { share } else { point[0] - share * copy as f64 };
            values[first + dimension] = from + height - contour[0] + slack * copy as f64 / copies as f64;
        }
    }
    check_finite(&values).and_then(|()| engine.morphs.splice_values(id, span, &values))
}

fn origin_and_target(engine: &Engine, words: &mut Arguments<'_>) -> Outcome<(usize, Shape, Vec<f64>)> {
    let (dimension, origin, target) = (words.number()?, engine.shape_named(words)?, engine.shape_named(words)?);
    let dimension = crate::arguments::place(dimension, origin.dimensions().min(target.dimensions()), "dimension")?;
    crate::metrics::check_lengths(origin.len(), target.len())?;
    Ok((dimension, origin.clone(), target.column(dimension)))
}

fn evolve(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    let (dimension, origin, target) = origin_and_target(engine, words)?;
    let (mutation, count) = (words.number()?, words.whole(2..=i64::MAX)? as f64);
    if !(0.0..=count - 1.0).contains(&mutation) {
        return Err(Failure::args(format!("there is no mutation {mutation}; give one from 0 to {}", count - 1.0)));
    }
    let (along, height, roughness) = (BELL_WIDTH * mutation / (count - 1.0), words.number()?, words.number()?);
    let bell = |g: f64| height * libm::exp(-g * g / 2.0);
    let (of_origin, of_target) = (bell(along), bell(BELL_WIDTH - along));
    let sum = if words.is_over() { 1.0 } else { words.choice(&["level"]).map(|_| of_origin + of_target)? };
    let factors = [of_origin / sum, of_target / sum, bell(2.0 * along - BELL_WIDTH) * roughness];
    mutate(engine, id, dimension, (origin, target), factors)
}

/// Box and Muller's method.
fn standard_normal(dice: &mut Dice) -> f64 {
    (-2.0 * libm::log(1.0 - dice.fraction())).sqrt() * libm::cos(TAU * dice.fraction())
}

fn mutate(
    engine: &mut Engine,
    id: Id,
    dimension: usize,
    (mut shape, target): (Shape, Vec<f64>),
    [of_origin, of_target, of_chance]: [f64; 3],
) -> Outcome {
    let blend = shape.column(dimension).into_iter().zip(target).map(|(o, t)| o * of_origin + t * of_target);
    let (mut dice, mut before) = (engine.dice.clone(), None);
    let values = blend.map(|value| match before.replace(value) {
        Some(before) => value + standard_normal(&mut dice) * of_chance * libm::log((value - before).abs() + 1.0),
        None => value,
    });
    shape.set_column(dimension, 0, values);
    check_finite(&shape.values)?;
    engine.morphs.set_shape(id, shape).map(|()| engine.dice = dice)
}
