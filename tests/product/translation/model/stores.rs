//! What is shared by name: `[value]`, `[coll]` and `[buffer~]`.

use std::{cell::RefCell, collections::HashMap};

use gomax_objects::Atom::{self, Float, Integer, Symbol};

use super::{
    At, Message, SAMPLE_RATE, Understood,
    text::{bang, is_bang},
};

/// That of every sound file.
pub const SAMPLES_IN_A_FILE: usize = 1234;

#[derive(Default)]
pub struct Stores {
    values: RefCell<HashMap<String, Message>>,
    /// Only the addresses from 0 on, with none left out.
    colls: RefCell<HashMap<String, Vec<Message>>>,
    pub buffers: RefCell<HashMap<String, Vec<f32>>>,
}

impl At<'_> {
    pub(super) fn create_store(self) {
        match (self.node.class.as_str(), &self.node.arguments[..]) {
            ("value", [_, initial @ ..]) => _ = self.max.stores.values.borrow_mut().insert(self.name(), initial.into()),
            ("buffer~", [_, _samps, Integer(size)]) => self.resize(*size as usize),
            _ => {}
        }
    }

    fn resize(self, size: usize) {
        self.max.stores.buffers.borrow_mut().insert(self.name(), vec![0.0; size]);
    }

    pub(super) fn store(self, inlet: usize, message: &[Atom]) -> Option<Understood> {
        let understood = match self.node.class.as_str() {
            "value" if is_bang(message) => {
                let value = self.max.stores.values.borrow()[&self.name()].clone();
                self.out(0, &value);
                Some(())
            }
            "value" => self.max.stores.values.borrow_mut().insert(self.name(), message.into()).map(drop),
            "coll" => self.coll(message).map(|output| output.into_iter().for_each(|it| self.out(0, &it))),
            "buffer~" | "peek~" | "info~" => self.buffer(message),
            _ => return None,
        };
        Some(understood.filter(|()| inlet == 0))
    }

    /// What it sends, if anything.
    fn coll(self, message: &[Atom]) -> Option<Option<Message>> {
        let mut colls = self.max.stores.colls.borrow_mut();
        let lines = colls.entry(self.name()).or_default();
        match (message[0].to_string().as_str(), message) {
            ("length", _) => return Some(Some(vec![Integer(lines.len() as i64)])),
            ("clear", _) => lines.clear(),
            ("delete", [_, Integer(line)]) => {
                _ = lines.get(*line as usize).is_some().then(|| lines.remove(*line as usize))
            }
            (_, [Integer(line)]) => {
                return Some(lines.get(*line as usize).map(|line| match &line[..] {
                    [Symbol(_)] => vec![Symbol("symbol".into()), line[0].clone()],
                    _ => line.clone(),
                }));
            }
            (_, [Integer(line), rest @ ..]) if *line as usize == lines.len() => lines.push(rest.into()),
            _ => return None,
        }
        Some(None)
    }

    fn buffer(self, message: &[Atom]) -> Understood {
        let size = self.max.stores.buffers.borrow().get(&self.name())?.len();
        match (self.node.class.as_str(), message[0].to_string().as_str(), message) {
            ("buffer~", "sizeinsamps", [_, Integer(size)]) => self.resize(*size as usize),
            ("buffer~", "replace", [_, Symbol(_)]) => {
                self.resize(SAMPLES_IN_A_FILE);
                self.out(1, &bang());
            }
            ("info~", "bang", _) => {
                self.out(6, &[Float(size as f64 / SAMPLE_RATE * 1000.0)]);
                self.out(0, &[Float(SAMPLE_RATE)]);
            }
            ("peek~", _, [index]) => {
                let sample = *self.max.stores.buffers.borrow()[&self.name()].get(index.number()? as usize)?;
                self.out(0, &[Float(sample.into())]);
            }
            ("peek~", _, [index, value]) => {
                let limit = if self.argument(2) == Some(Integer(0)) { f32::MAX } else { 1.0 };
                let mut buffers = self.max.stores.buffers.borrow_mut();
                let value = (value.number()? as f32).clamp(-limit, limit);
                buffers.get_mut(&self.name())?.get_mut(index.number()? as usize).into_iter().for_each(|it| *it = value);
            }
            _ => return None,
        }
        Some(())
    }
}
