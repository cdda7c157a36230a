//! Atoms and states as JSON.

use gomax_core::{Atom, Model, State, Value};
use serde_json::{Value as Json, json};

pub fn message(atoms: &[Atom]) -> Json {
    let atom = |atom: &Atom| match atom {
        Atom::Integer(number) => json!(number),
        Atom::Float(number) => json!(number),
        Atom::Symbol(text) => json!(text),
    };
    atoms.iter().map(atom).collect()
}

pub fn value(value: Value<'_>) -> Json {
    match value {
        Value::Truth(truth) => json!(truth),
        Value::Integer(number) => json!(number),
        Value::Name(name) => json!(name),
    }
}

pub fn state(model: &Model, state: &State) -> Json {
    model.facts(state).map(|(name, held)| (name, value(held))).collect()
}
