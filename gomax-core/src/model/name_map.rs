//! A table of names, which finds a name whether its accents are composed or decomposed.

use alloc::{borrow::Cow, string::String};
use core::{borrow::Borrow, hash::Hash};

use gomax_text::composed;
use hashbrown::HashMap;

/// Names keep the form in which they were declared, and a name in that form is found by one plain lookup.
#[derive(Clone, Debug)]
pub(crate) struct NameMap<K, V> {
    as_written: HashMap<K, V>,
    /// The names that are not written in their composed form, under that form.
    decomposed: HashMap<String, K>,
}

impl<K, V> Default for NameMap<K, V> {
    fn default() -> Self {
        Self { as_written: HashMap::new(), decomposed: HashMap::new() }
    }
}

impl<K: Borrow<str> + Clone + Eq + Hash, V> NameMap<K, V> {
    /// Returns the old value of a name that was written in just the same way.
    pub fn insert(&mut self, name: K, value: V) -> Option<V> {
        if let Cow::Owned(composed) = composed(name.borrow()) {
            self.decomposed.entry(composed).or_insert_with(|| name.clone());
        }
        self.as_written.insert(name, value)
    }

    pub fn get(&self, name: &str) -> Option<&V> {
        self.as_written.get(name).or_else(|| match composed(name) {
            Cow::Borrowed(name) => self.get_decomposed(name),
            Cow::Owned(name) => self.as_written.get(name.as_str()).or_else(|| self.get_decomposed(&name)),
        })
    }

    fn get_decomposed(&self, composed: &str) -> Option<&V> {
        self.as_written.get::<str>(self.decomposed.get(composed)?.borrow())
    }

    pub fn contains_key(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub fn contains_as_written(&self, name: &str) -> bool {
        self.as_written.contains_key(name)
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.as_written.keys()
    }
}
