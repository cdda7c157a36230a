//! Named values, as files and commands give them.

use std::{
    collections::BTreeMap,
    ops::RangeInclusive,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use gomax_text::{same_name, suggest::quoted, typing_hint};

use crate::{Error, Vector, error::at_most, limits::MAX_PARAMETERS};

/// The `ARG`s of something, the facts of an agent, or the keys of a command. An empty value counts as absent.
///
/// A name is found whether its accents are composed or decomposed, and keeps the form that it was first given in.
/// A clone shares the values until one of the two is changed (copy on write).
#[derive(Clone, Debug, Default)]
pub struct Parameters(Option<Arc<Map>>);

type Map = BTreeMap<Arc<str>, Entry>;

#[derive(Debug)]
pub(crate) struct Entry {
    pub value: Arc<str>,
    pub line: Option<usize>,
    /// Only a fact can be.
    pub is_public: bool,
    /// Whether anything has looked at it, which tells a real name from a slip. Clones that share it count too.
    was_read: AtomicBool,
}

impl Entry {
    pub fn new(value: &str, line: Option<usize>) -> Self {
        Self { value: value.trim().into(), line, is_public: false, was_read: AtomicBool::new(false) }
    }
}

impl Clone for Entry {
    fn clone(&self) -> Self {
        Self { value: self.value.clone(), was_read: self.was_read.load(Relaxed).into(), ..*self }
    }
}

impl Parameters {
    /// Gives a name its value.
    pub fn set(&mut self, name: &str, value: impl ToString) {
        let is_public = self.is_public(name);
        self.put(name, Entry { is_public, ..Entry::new(&value.to_string(), None) });
    }

    /// A value as it was written. This does not allocate.
    pub fn text(&self, name: &str) -> Option<&str> {
        let entry = self.entry(name)?;
        entry.was_read.store(true, Relaxed);
        Some(&*entry.value).filter(|value| !value.is_empty())
    }

    /// A value by way of `parse`. Where that finds none, the error says that it should be `wanted`.
    pub fn parsed<T>(
        &self,
        name: &str,
        wanted: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        let refuse = |text| {
            let hint = typing_hint(text).map_or(String::new(), |hint| format!("; {hint}"));
            let line = self.entry(name).and_then(|entry| entry.line);
            Error::new(format!("{name} must be {wanted}, not {}{hint}", quoted(text))).at(line)
        };
        self.text(name).map(|text| parse(text).ok_or_else(|| refuse(text))).transpose()
    }

    /// A number within a range.
    pub fn number(&self, name: &str, range: RangeInclusive<f64>) -> Result<Option<f64>, Error> {
        let wanted = format!("a number from {} to {}", range.start(), range.end());
        self.parsed(name, &wanted, |text| text.parse().ok().filter(|number| range.contains(number)))
    }

    /// A vector, such as `(1;2;3)` or `(1 2 3)`.
    pub fn vector(&self, name: &str) -> Result<Option<Vector>, Error> {
        self.parsed(name, "up to three numbers within a million of 0, as in (1 2.5 0)", Vector::parse)
    }

    /// Whether a value is `true`, in any letter case.
    pub fn is_true(&self, name: &str) -> bool {
        self.text(name).is_some_and(|text| text.eq_ignore_ascii_case("true"))
    }

    /// Whether a value is `true`, or the 1 that a toggle sends. The original's own `ARG`s take only `true`.
    pub fn is_on(&self, name: &str) -> bool {
        self.is_true(name) || self.text(name) == Some("1")
    }

    /// What goes with the one of the `choices` that a value names, in any letter case.
    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>, Error> {
        let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        let find = |text: &str| Some(choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(text))?.1);
        self.parsed(name, &format!("one of {}", names.join(", ")), find)
    }

    /// Like [`Self::set`], for what users give: within the limit, and never an empty value over another.
    pub(crate) fn insert(&mut self, name: &str, entry: Entry) -> Result<(), Error> {
        if !self.has(name) {
            at_most(self.map().len() + 1, MAX_PARAMETERS, "ARGs or facts of one thing")
                .map_err(|error| error.at(entry.line))?;
        } else if entry.value.is_empty() {
            return Ok(());
        }
        self.put(name, entry);
        Ok(())
    }

    /// These, with those of `other` in the place of any of the same name.
    pub(crate) fn under(&self, other: &Self) -> Self {
        let mut both = self.clone();
        for (name, entry) in other.entries() {
            if !entry.value.is_empty() || !self.has(name) {
                both.put(name, entry.clone());
            }
        }
        both
    }

    /// Those that `other` lacks, or has another value for.
    pub(crate) fn unlike(&self, other: &Self) -> Self {
        self.filtered(|name, entry| other.entry(name).is_none_or(|it| it.value != entry.value))
    }

    pub(crate) fn filtered(&self, keep: impl Fn(&str, &Entry) -> bool) -> Self {
        let kept = self.map().iter().filter(|(name, entry)| keep(name, entry));
        Self(Some(Arc::new(kept.map(|(name, entry)| (name.clone(), entry.clone())).collect())))
    }

    pub(crate) fn remove(&mut self, name: &str) -> Option<Entry> {
        if self.has(name) { self.map_mut().remove(name) } else { None }
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.entry(name).is_some()
    }

    pub(crate) fn is_public(&self, name: &str) -> bool {
        self.entry(name).is_some_and(|entry| entry.is_public)
    }

    pub(crate) fn was_read(&self, name: &str) -> bool {
        self.entry(name).is_some_and(|entry| entry.was_read.load(Relaxed))
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (&str, &Entry)> {
        self.map().iter().map(|(name, entry)| (&**name, entry))
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.map().keys().map(|name| &**name)
    }

    /// Whether the two were written alike, on the same lines.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        fn written<'a>((name, entry): (&'a str, &'a Entry)) -> (&'a str, &'a str, Option<usize>, bool) {
            (name, &entry.value, entry.line, entry.is_public)
        }
        self.entries().map(written).eq(other.entries().map(written))
    }

    fn map(&self) -> &Map {
        static EMPTY: Map = Map::new();
        self.0.as_deref().unwrap_or(&EMPTY)
    }

    fn map_mut(&mut self) -> &mut Map {
        Arc::make_mut(self.0.get_or_insert_default())
    }

    fn find(&self, name: &str) -> Option<(&Arc<str>, &Entry)> {
        let exact = self.map().get_key_value(name);
        if exact.is_some() || name.is_ascii() {
            return exact;
        }
        self.map().iter().find(|(known, _)| same_name(known, name))
    }

    fn entry(&self, name: &str) -> Option<&Entry> {
        self.find(name).map(|(_, entry)| entry)
    }

    fn put(&mut self, name: &str, entry: Entry) {
        let name = self.find(name).map_or_else(|| name.into(), |(known, _)| known.clone());
        self.map_mut().insert(name, entry);
    }
}

impl<const N: usize> From<[(&str, &str); N]> for Parameters {
    fn from(pairs: [(&str, &str); N]) -> Self {
        let mut parameters = Self::default();
        for (name, value) in pairs {
            parameters.map_mut().insert(name.into(), Entry::new(value, None));
        }
        parameters
    }
}
