//! The values that a variable or a parameter can take, in their declared order.

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};

use super::Value;

/// The type of an expression. Only `&(...)` may hold decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Truth,
    Integer,
    Decimal,
    Name,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Domain {
    pub kind: Kind,
    pub min: i32,
    pub max: i32,
    /// The values in declared order; empty for a range.
    listed: Vec<i32>,
    /// Each listed value with its index, sorted by value.
    sorted: Vec<(i32, u32)>,
}

// A long list is not walked each time that an expression which names it is hashed.
impl core::hash::Hash for Domain {
    fn hash<H: core::hash::Hasher>(&self, hasher: &mut H) {
        (self.min, self.max, &self.listed[..self.listed.len().min(16)]).hash(hasher);
    }
}

impl Domain {
    pub fn range(kind: Kind, min: i32, max: i32) -> Self {
        Self { kind, min, max, listed: Vec::new(), sorted: Vec::new() }
    }

    /// `listed` holds at least one value, and none twice.
    pub fn list(kind: Kind, listed: Vec<i32>) -> Self {
        let mut sorted: Vec<_> = listed.iter().copied().zip(0..).collect();
        sorted.sort_unstable();
        Self { kind, min: sorted[0].0, max: sorted[sorted.len() - 1].0, listed, sorted }
    }

    #[inline]
    pub fn len(&self) -> u32 {
        if self.listed.is_empty() { self.max.abs_diff(self.min) + 1 } else { self.listed.len() as u32 }
    }

    #[inline]
    pub fn value(&self, index: u32) -> i32 {
        if self.listed.is_empty() { self.min + index as i32 } else { self.listed[index as usize] }
    }

    #[inline]
    pub fn index_of(&self, value: i64) -> Option<u32> {
        let value = i32::try_from(value).ok().filter(|value| (self.min..=self.max).contains(value))?;
        if self.listed.is_empty() {
            return Some(value.abs_diff(self.min));
        }
        let index = self.sorted.binary_search_by_key(&value, |&(value, _)| value).ok()?;
        Some(self.sorted[index].1)
    }

    /// Whether it has every whole number from its least to its greatest.
    pub fn is_range(&self) -> bool {
        self.len() == self.max.abs_diff(self.min) + 1
    }

    /// Whether a value is the least plus its index.
    pub fn is_ascending_range(&self) -> bool {
        self.is_range() && self.listed.is_sorted()
    }

    /// How many values of a list lie from `min` to `max`.
    pub fn count_between(&self, min: i64, max: i64) -> i64 {
        self.sorted_between(min, max).len() as i64
    }

    /// The least and the greatest of those values.
    pub fn ends_between(&self, min: i64, max: i64) -> Option<(i64, i64)> {
        let between = self.sorted_between(min, max);
        Some((between.first()?.0.into(), between.last()?.0.into()))
    }

    fn sorted_between(&self, min: i64, max: i64) -> &[(i32, u32)] {
        let from_min = &self.sorted[self.sorted.partition_point(|entry| i64::from(entry.0) < min)..];
        &from_min[..from_min.partition_point(|entry| i64::from(entry.0) <= max)]
    }

    pub fn values(&self) -> impl Iterator<Item = i32> {
        (0..self.len()).map(|index| self.value(index))
    }

    pub(super) fn show<'a>(&self, typed: impl Fn(Kind, i32) -> Value<'a>) -> String {
        const MOST_SHOWN: usize = 12;
        if self.listed.is_empty() {
            return format!("{}..{}", self.min, self.max);
        }
        let shown: Vec<_> = self.values().take(MOST_SHOWN).map(|value| typed(self.kind, value).to_string()).collect();
        format!("{{{}{}}}", shown.join(", "), if self.listed.len() > MOST_SHOWN { ", ..." } else { "" })
    }
}
