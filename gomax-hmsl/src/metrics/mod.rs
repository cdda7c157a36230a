//! Morphological metrics and concept spaces.

mod formulas;
mod information;

use std::sync::Arc;

use formulas::{Pairs, Scaling};
use gomax_text::suggest::quoted;

use crate::{
    Engine, Failure, Kind, Placing,
    arguments::{Arguments, place},
    failure::{Outcome, at_most},
    limits::MAX_COMBINED_POINTS,
    morph::{Id, Shape},
};

const KINDS: [&str; 10] = ["olm", "ocm", "ulm", "ucm", "old", "ocd", "uld", "ucd", "correlation", "information"];

impl Shape {
    /// A dimension that has intervals.
    pub fn compared(&self, dimension: usize) -> Outcome<Vec<f64>> {
        if self.len() < 2 {
            return Err(Failure::args("a shape of under 2 points has no intervals; add points first"));
        }
        Ok(self.column(place(dimension as f64, self.dimensions(), "dimension")?))
    }
}

pub(crate) fn check_lengths(a: usize, b: usize) -> Outcome {
    (a == b)
        .then_some(())
        .ok_or_else(|| Failure::args(format!("the shapes have {a} and {b} points; make them equally long")))
}

/// `D A B`.
fn two_columns(engine: &Engine, words: &mut Arguments<'_>) -> Outcome<(usize, Vec<f64>, Vec<f64>)> {
    let dimension = words.whole(0..=i64::MAX)?.try_into().unwrap_or(usize::MAX);
    let (a, b) = (engine.shape_named(words)?, engine.shape_named(words)?);
    Ok((dimension, a.compared(dimension)?, b.compared(dimension)?))
}

fn finite(value: f64) -> Outcome<f64> {
    value.is_finite().then_some(value).ok_or_else(Failure::overflow)
}

pub(crate) fn metric(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    let kind = KINDS[words.choice(&KINDS)?];
    let (_, a, b) = two_columns(engine, words)?;
    let scaling = match words.is_over() {
        true => Scaling::None,
        false => [Scaling::Absolute, Scaling::Relative][words.choice(&["absolute", "relative"])?],
    };
    let value = match *kind.as_bytes() {
        [order, pairs, measure] => {
            let pairs = if pairs == b'c' { Pairs::All } else { Pairs::Neighbours };
            if pairs == Pairs::All {
                at_most(
                    a.len().max(b.len()),
                    MAX_COMBINED_POINTS,
                    "points in a combinatorial metric",
                    "use a linear one",
                )?;
            }
            if order == b'o' {
                check_lengths(a.len(), b.len())?;
            }
            match (order, measure) {
                (b'o', b'm') => formulas::ordered_magnitude(pairs, &a, &b, scaling),
                (_, b'm') => formulas::unordered_magnitude(pairs, &a, &b, scaling),
                (b'o', _) => formulas::ordered_direction(pairs, &a, &b),
                _ => formulas::unordered_direction(pairs, &a, &b),
            }
        }
        _ if kind == "correlation" => check_lengths(a.len(), b.len()).map(|()| formulas::correlation(&a, &b))?,
        _ => {
            return engine.mutual_information(vec![(a.into(), b.into())], move |engine, values| {
                engine.answer("metric", kind, values);
                Ok(())
            });
        }
    };
    engine.answer("metric", kind, [finite(value)?]);
    Ok(())
}

pub(crate) fn space(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    let (dimension, origin, target) = two_columns(engine, words)?;
    check_lengths(origin.len(), target.len())?;
    let anchors = [origin, target].map(Arc::<[f64]>::from);
    let members = &engine.morphs[id].members;
    let slots: Vec<_> = (0..members.len()).filter(|&slot| engine.morphs[members[slot]].kind == Kind::Player).collect();
    let mut players = Vec::new();
    for player in slots.iter().map(|&slot| members[slot]) {
        let morph = &engine.morphs[player];
        let measured = || {
            let shape = morph.members.first().ok_or_else(|| Failure::args("it has no shape; add one"))?;
            let column = engine.morphs[*shape].shape().compared(dimension)?;
            check_lengths(anchors[0].len(), column.len())?;
            let correlation = |anchor: usize| finite(formulas::correlation(&anchors[anchor], &column));
            Ok((player, morph.name.clone(), [correlation(0)?, correlation(1)?], Arc::<[f64]>::from(column)))
        };
        players.push(measured().map_err(|failure: Failure| failure.within(quoted(&morph.name)))?);
    }
    // Rounded, so that a tie is not broken by the last bits of a sum.
    players.sort_by_key(|(_, _, [to_origin, to_target], _)| ((to_target - to_origin) * 1e9).round() as i64);

    let members = &mut engine.morphs.edit(id).members;
    slots.iter().zip(&players).for_each(|(&slot, &(player, ..))| members[slot] = player);
    engine.morphs.outline_changed();

    let pairs =
        players.iter().flat_map(|(.., column)| anchors.clone().map(|anchor| (anchor, column.clone()))).collect();
    engine.mutual_information(pairs, move |engine, information| {
        engine.space.clear();
        for ((_, player, correlation, _), information) in players.into_iter().zip(information.chunks(2)) {
            let information = [information[0], information[1]];
            engine.answer("place", &player, correlation.into_iter().chain(information));
            engine.space.push(Placing::new(player, correlation, information));
        }
        Ok(())
    })
}
