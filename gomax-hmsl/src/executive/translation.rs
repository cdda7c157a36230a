//! Puts numbers through translators, which may have to ask the patch.

use crate::{Engine, Failure, arguments::rounded_down, failure::Outcome, function::Function, morph::Id};

type Sequel = Box<dyn FnOnce(&mut Engine, Outcome<Vec<f64>>) -> Outcome + Send>;

impl Engine {
    /// T(x), or nothing if the patch is to be asked.
    fn translation(&self, id: Id, x: f64) -> Outcome<Option<f64>> {
        // It may have been deleted in answer to an earlier question.
        let Some(morph) = self.morphs.get(id) else { return Ok(Some(x)) };
        let translator = morph.translator();
        let (values, stride) = match (&translator.function, translator.table) {
            (Some(Function::Call), _) => return Ok(None),
            (Some(Function::Formula(formula, _)), _) => {
                return self.evaluate(formula, x, 0).map(Some).map_err(|failure| self.in_function_of(id, failure));
            }
            (None, Some((shape, dimension))) => {
                let shape = self.morphs[shape].shape();
                let values = shape.values.get(dimension..).filter(|_| dimension < shape.dimensions());
                (values.unwrap_or_default(), shape.dimensions())
            }
            (None, None) => (translator.values.as_slice(), 1),
        };
        if values.is_empty() {
            return Ok(Some(x));
        }
        let (x, length) = (rounded_down(x), values.len().div_ceil(stride) as f64);
        let value = values[x.rem_euclid(length) as usize * stride] + translator.modulus * x.div_euclid(length);
        let value = value + translator.offset;
        value.is_finite().then_some(Some(value)).ok_or_else(Failure::overflow)
    }

    pub(crate) fn translate(
        &mut self,
        id: Id,
        x: f64,
        then: impl FnOnce(&mut Self, f64) -> Outcome + Send + 'static,
    ) -> Outcome {
        match self.translation(id, x)? {
            Some(value) => return then(self, value),
            None => self.ask(id, x, move |engine, reply| then(engine, reply.unwrap_or(x))),
        }
        Ok(())
    }

    /// Translates `values` from the place `next` on, in order.
    pub(crate) fn translate_all(&mut self, id: Id, mut values: Vec<f64>, mut next: usize, then: Sequel) -> Outcome {
        while let Some(&x) = values.get(next) {
            match self.translation(id, x) {
                Ok(Some(value)) => values[next] = value,
                Err(failure) => return then(self, Err(failure)),
                Ok(None) => {
                    return self.translate(id, x, move |engine, value| {
                        values[next] = value;
                        engine.translate_all(id, values, next + 1, then)
                    });
                }
            }
            next += 1;
        }
        then(self, Ok(values))
    }
}
