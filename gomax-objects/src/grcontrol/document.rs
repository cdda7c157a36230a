//! The learned table as a document.

use gomax_learn::{Learner, MAX_FILE_BYTES};
use gomax_text::decode_text;

use super::{Grcontrol, Reply, STATUS};
use crate::{
    document::{Document, Failure, Loader, Snapshot},
    job,
};

pub(super) const TABLE: Document<Grcontrol> = Document {
    noun: "table",
    ending: "txt",
    names_files: false,
    limit: MAX_FILE_BYTES,
    too_large: || Failure::new("file", format!("it is over the limit of {} MiB for a table", MAX_FILE_BYTES >> 20)),
    loader,
    snapshot,
    answer: |_, answer, reply| {
        if answer.is_async {
            answer.send(STATUS, true, reply);
        }
    },
    bind: None,
};

fn loader(grcontrol: &mut Grcontrol, _: &mut Reply<'_>) -> Loader<Grcontrol> {
    let shape = grcontrol.learner.shape().clone();
    Box::new(|source| {
        let mut table = Learner::new(shape, 0);
        let outcome = table.read(&decode_text(&source.bytes));
        Box::new(move |grcontrol, loading, reply| {
            match outcome {
                Ok(()) => {
                    grcontrol.learner.exchange_table(&mut table);
                    grcontrol.start_afresh();
                    loading.accept(grcontrol, reply);
                }
                Err(cause) => {
                    let failure = Failure::new("file", format!("cannot read {}: {cause}", loading.source.title));
                    loading.refuse(failure, grcontrol, reply);
                }
            }
            job::discard(table);
        })
    })
}

fn snapshot(grcontrol: &Grcontrol) -> Option<Snapshot> {
    let learner = grcontrol.learner.clone();
    Some(Box::new(move |_| {
        let mut text = String::new();
        learner.write(&mut text).expect("a string takes any text");
        text
    }))
}
