//! A world as its XML file describes it.

mod read;
mod tree;
mod write;

use std::{collections::BTreeMap, sync::Arc};

use crate::{Parameters, movement::Obstacle};

/// Something that is made from a class: the environment, its world, a law, a server or a component.
#[derive(Clone, Debug, Default)]
pub(crate) struct Part {
    /// Only components and agents' classes have one.
    pub name: String,
    /// Empty for the usual one.
    pub class: String,
    pub parameters: Parameters,
    pub line: Option<usize>,
}

impl Part {
    pub fn new(name: &str, class: &str, parameters: impl Into<Parameters>) -> Self {
        Self { name: name.into(), class: class.into(), parameters: parameters.into(), line: None }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        (&self.name, &self.class, self.line) == (&other.name, &other.class, other.line)
            && self.parameters.is_same(&other.parameters)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct AgentClass {
    pub part: Part,
    /// Its parameters are the facts.
    pub knowledge: Part,
    pub components: Vec<Part>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct AgentPlan {
    /// Its class is the name of an [`AgentClass`].
    pub part: Part,
    pub facts: Parameters,
    /// The `ARG_COMP`s, by component.
    pub components: BTreeMap<String, Parameters>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    pub title: String,
    pub global: Parameters,
    pub environment: Part,
    pub world: Part,
    pub laws: Vec<Part>,
    pub obstacles: Vec<Obstacle>,
    pub servers: Vec<Part>,
    /// These and the agents may be thousands, so snapshots share them.
    pub classes: Arc<BTreeMap<String, AgentClass>>,
    pub agents: Arc<Vec<AgentPlan>>,
}

/// Puts `item` at the end of `list`, and takes out any that `is_alike`: of two alike, the last wins.
pub(crate) fn supersede<T>(list: &mut Vec<T>, item: T, is_alike: impl Fn(&T, &T) -> bool) {
    list.retain(|other| !is_alike(other, &item));
    list.push(item);
}
