//! Mutual information: how simple a translator turns one list into another.

use std::sync::Arc;

use crate::{Engine, Kind, failure::Outcome, morph::Id, verbs::Mode};

type Pair = (Arc<[f64]>, Arc<[f64]>);

struct Search<Then> {
    /// The simplest first.
    translators: Vec<Id>,
    pairs: Vec<Pair>,
    /// The result for each pair that is done with.
    found: Vec<f64>,
    /// How many runs have failed on the next pair.
    tried: usize,
    then: Then,
}

/// As near as values stay on their way through a host's single-precision numbers.
fn are_equal(a: &[f64], b: &[f64]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 2e-7 * a.abs().max(100.0))
}

impl Engine {
    /// Hands `then` the mutual information of each pair.
    pub(super) fn mutual_information(
        &mut self,
        pairs: Vec<Pair>,
        then: impl FnOnce(&mut Self, Vec<f64>) -> Outcome + Send + 'static,
    ) -> Outcome {
        let all = self.morphs.iter().filter(|(_, morph)| morph.kind == Kind::Translator);
        let mut ranked: Vec<_> = all.map(|(id, morph)| (morph.translator().complexity + 0.0, id)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let translators = ranked.into_iter().map(|(_, id)| id).collect();
        Search { translators, pairs, found: Vec::new(), tried: 0, then }.go_on(self)
    }
}

impl<Then: FnOnce(&mut Engine, Vec<f64>) -> Outcome + Send + 'static> Search<Then> {
    fn settle(&mut self, information: usize) {
        self.found.push(information as f64);
        self.tried = 0;
    }

    fn go_on(mut self, engine: &mut Engine) -> Outcome {
        while let Some((a, b)) = self.pairs.get(self.found.len()).cloned() {
            let (rank, mode) = (self.tried / Mode::ALL.len(), Mode::ALL[self.tried % Mode::ALL.len()]);
            match self.translators.get(rank) {
                _ if are_equal(&a, &b) => self.settle(self.translators.len() + 1),
                Some(&translator) if a.len() == b.len() => {
                    return engine.transform(translator, mode, a.to_vec(), move |engine, result| {
                        match result {
                            Ok(result) if are_equal(&result, &b) => self.settle(self.translators.len() - rank),
                            _ => self.tried += 1,
                        }
                        engine.then(|engine| self.go_on(engine));
                        Ok(())
                    });
                }
                _ => self.settle(0),
            }
        }
        (self.then)(engine, self.found)
    }
}
