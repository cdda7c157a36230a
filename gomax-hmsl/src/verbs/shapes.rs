//! The verbs that fill, empty and read a shape.

use std::ops::Range;

use gomax_text::suggest::quoted;

use super::{Verb, values::check_finite, verb};
use crate::{
    Engine, Failure, Kind, Output,
    arguments::{Arguments, text_of},
    engine::Task,
    failure::Outcome,
    midi,
    morph::{Id, Shape},
};

pub(super) const VERBS: &[Verb] = &[
    verb("add", "V...", "append whole points", |engine, id, words| {
        insert(engine, id, engine.morphs[id].shape().len(), words)
    }),
    verb("insert", "I V...", "insert whole points before point I", |engine, id, words| {
        insert(engine, id, words.gap(engine.morphs[id].shape().len())?, words)
    }),
    verb("put", "I V...", "overwrite whole points from point I on", |engine, id, words| {
        let shape = engine.morphs[id].shape();
        let (first, values) = (words.place(shape.len(), "point")?, words.points(shape)?);
        let points = fitting(shape, first, values.len() / shape.dimensions())?;
        engine.morphs.splice_values(id, shape.span(points), &values)
    }),
    verb("set", "I D V...", "overwrite dimension D from point I on", |engine, id, words| {
        let shape = engine.morphs[id].shape();
        let (first, dimension, values) =
            (words.place(shape.len(), "point")?, words.dimension(shape)?, words.numbers()?);
        fitting(shape, first, values.len())
            .map(|_| engine.morphs.edit(id).shape_mut().set_column(dimension, first, values))
    }),
    verb("remove", "[FROM TO]", "take points out; with no range, all, here and below", |engine, id, words| {
        let span = words.span(engine.morphs[id].shape())?;
        engine.morphs.splice_values(id, span, &[])
    }),
    verb("cut", "[FROM TO]", "move points to the clipboard", |engine, id, words| {
        copy(engine, id, words).and_then(|span| engine.morphs.splice_values(id, span, &[]))
    }),
    verb("copy", "[FROM TO]", "copy points to the clipboard", |engine, id, words| copy(engine, id, words).map(drop)),
    verb("paste", "I", "insert the clipboard before point I", paste),
    verb("clone", "SHAPE", "take its dimensions, points and limits", |engine, id, words| {
        let original = engine.shape_named(words)?.clone();
        engine.morphs.set_shape(id, original)
    }),
    verb("values", "D", "answer values NAME V...", |engine, id, words| {
        let (values, name) = (words.column(engine.morphs[id].shape())?, engine.morphs[id].name.clone());
        engine.answer("values", &name, values);
        Ok(())
    }),
    verb("toarray", "D ARRAY", "resize an array and fill it with dimension D", |engine, id, words| {
        let values: Vec<_> = words
            .column(engine.morphs[id].shape())?
            .iter()
            .map(|&value| (value as f32).clamp(f32::MIN, f32::MAX))
            .collect();
        let name = text_of(words.all());
        let is_written = words.surroundings.write_array(&name, &values);
        is_written.then(|| engine.queue(Task::Emit(Output::ArrayWritten))).ok_or_else(|| no_array(&name))
    }),
    verb("fromarray", "D ARRAY", "take an array's length, padding with 0, and its values as dimension D", from_array),
    verb(
        "record",
        "0/1",
        "refill it from note: time to the next, pitch, velocity, on-time, channel",
        |engine, id, words| engine.set_recording(id, words.switch()?),
    ),
    verb("import", "FILE...", "refill it in the same way from a MIDI file", midi::import),
];

impl Arguments<'_> {
    pub fn dimension(&mut self, shape: &Shape) -> Outcome<usize> {
        self.place(shape.dimensions(), "dimension")
    }

    fn column(&mut self, shape: &Shape) -> Outcome<Vec<f64>> {
        Ok(shape.column(self.dimension(shape)?))
    }

    fn span(&mut self, shape: &Shape) -> Outcome<Range<usize>> {
        Ok(shape.span(self.range(shape.len(), "point")?))
    }

    fn points(&mut self, shape: &Shape) -> Outcome<Vec<f64>> {
        match (self.numbers()?, shape.dimensions()) {
            (values, each) if values.len() % each == 0 => Ok(values),
            (values, each) => {
                Err(Failure::args(format!("{} numbers are not whole points; give {each} for each", values.len())))
            }
        }
    }
}

impl Engine {
    pub(crate) fn shape_named(&self, words: &mut Arguments<'_>) -> Outcome<&Shape> {
        Ok(self.morphs[self.morphs.find(words.name()?, &[Kind::Shape])?].shape())
    }
}

fn fitting(shape: &Shape, first: usize, count: usize) -> Outcome<Range<usize>> {
    let past_the_end =
        || Failure::args(format!("this runs past the last point, {}; use add for more", shape.len() - 1));
    Some(first..first + count).filter(|points| points.end <= shape.len()).ok_or_else(past_the_end)
}

fn insert(engine: &mut Engine, id: Id, gap: usize, words: &mut Arguments<'_>) -> Outcome {
    let shape = engine.morphs[id].shape();
    engine.morphs.splice_values(id, shape.span(gap..gap), &words.points(shape)?)
}

fn copy(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome<Range<usize>> {
    let shape = engine.morphs[id].shape();
    let span = words.span(shape)?;
    engine.clipboard = Some(Shape { values: shape.values[span.clone()].into(), ..Shape::new(shape.dimensions()) });
    Ok(span)
}

fn paste(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    let shape = engine.morphs[id].shape();
    let gap = words.gap(shape.len())?;
    let clipboard = engine.clipboard.as_ref().ok_or_else(|| Failure::args("the clipboard is empty; copy first"))?;
    if clipboard.dimensions() != shape.dimensions() {
        let (theirs, ours) = (clipboard.dimensions(), shape.dimensions());
        return Err(Failure::args(format!("the clipboard's points have {theirs} dimensions; copy some of {ours}")));
    }
    engine.morphs.splice_values(id, shape.span(gap..gap), &clipboard.values)
}

fn no_array(name: &str) -> Failure {
    Failure::name(format!("there is no array {}; make one of that name first", quoted(name)))
}

fn from_array(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    let mut shape = engine.morphs[id].shape().clone();
    let (dimension, name) = (words.dimension(&shape)?, text_of(words.all()));
    let array = words.surroundings.read_array(&name).ok_or_else(|| no_array(&name))?;
    engine.morphs.check_room(shape.values.len(), array.len().saturating_mul(shape.dimensions()))?;
    shape.values.resize(array.len() * shape.dimensions(), 0.0);
    shape.set_column(dimension, 0, array.into_iter().map(f64::from));
    check_finite(&shape.values).and_then(|()| engine.morphs.set_shape(id, shape))
}
