//! All morphs, by name and by age.

use std::{
    num::NonZeroU64,
    ops::{Index, IndexMut, Range},
};

use gomax_text::{
    composed,
    suggest::{mend, quoted},
};
use hashbrown::HashMap;

use super::{Kind, Morph, Shape};
use crate::{
    Failure,
    failure::{Outcome, at_most},
    limits::{MAX_MORPHS, MAX_VALUES},
};

/// A morph for as long as it exists, and none after. An older one is less.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(NonZeroU64);

impl Id {
    /// Less than any morph's.
    pub const FIRST: Self = Self(NonZeroU64::MIN);

    fn slot(self) -> usize {
        (self.0.get() % MAX_MORPHS as u64) as usize
    }
}

#[derive(Clone, Default)]
pub(crate) struct Library {
    slots: Vec<Option<Morph>>,
    free_slots: Vec<usize>,
    /// By the composed form of each name. The morph keeps the form that it was made with.
    by_name: HashMap<String, Id>,
    births: u64,
    value_count: usize,
    /// Goes up with each edit.
    pub revision: u32,
    /// The revision at which morphs last came, went or changed their members.
    pub outline_revision: u32,
    /// While failures are not told of, no time is spent on guessing which name was meant.
    pub is_terse: bool,
}

impl Library {
    pub fn get(&self, id: Id) -> Option<&Morph> {
        self.slots.get(id.slot())?.as_ref().filter(|morph| morph.id == id)
    }

    pub fn get_mut(&mut self, id: Id) -> Option<&mut Morph> {
        self.slots.get_mut(id.slot())?.as_mut().filter(|morph| morph.id == id)
    }

    /// A morph whose change is to be shown.
    pub fn edit(&mut self, id: Id) -> &mut Morph {
        self.revision = self.revision.wrapping_add(1);
        self[id].revision = self.revision;
        &mut self[id]
    }

    pub fn outline_changed(&mut self) {
        self.revision = self.revision.wrapping_add(1);
        self.outline_revision = self.revision;
    }

    pub fn id(&self, name: &str) -> Option<Id> {
        self.by_name.get(&*composed(name)).copied()
    }

    /// In no order that means anything.
    pub fn iter(&self) -> impl Iterator<Item = (Id, &Morph)> {
        self.slots.iter().flatten().map(|morph| (morph.id, morph))
    }

    pub fn to_suggest(&self) -> impl Iterator<Item = (Id, &Morph)> {
        self.iter().take(if self.is_terse { 0 } else { usize::MAX })
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Morph> {
        self.slots.iter_mut().flatten()
    }

    pub fn oldest_first(&self) -> Vec<Id> {
        let mut ids: Vec<_> = self.iter().map(|(id, _)| id).collect();
        ids.sort();
        ids
    }

    /// The morph of this name, which must be of one of `kinds`.
    pub fn find(&self, name: &str, kinds: &[Kind]) -> Outcome<Id> {
        let wanted = || match kinds {
            [only] => only.with_article(),
            _ if kinds == Kind::ALL => "a morph".into(),
            _ => format!("one of {}", kinds.iter().map(|kind| kind.name()).collect::<Vec<_>>().join(", ")),
        };
        match self.id(name) {
            Some(id) if kinds.contains(&self[id].kind) => Ok(id),
            Some(id) => {
                Err(Failure::name(format!("{} is {}; give {}", quoted(name), self[id].kind.with_article(), wanted())))
            }
            None => {
                let known = self.to_suggest().filter(|(_, morph)| kinds.contains(&morph.kind));
                let mend = mend(name, known.map(|(_, morph)| morph.name.as_str()), &format!("make {} first", wanted()));
                Err(Failure::name(format!("there is nothing named {}; {mend}", quoted(name))))
            }
        }
    }

    /// Adds a morph that has no values and no members yet.
    pub fn insert(&mut self, morph: Morph) -> Outcome<Id> {
        at_most(self.by_name.len() + 1, MAX_MORPHS, "morphs", "delete some, or use a second [hmsl]")?;
        let slot = self.free_slots.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() - 1
        });
        self.births += 1;
        let id = Id(NonZeroU64::new(self.births * MAX_MORPHS as u64 + slot as u64).expect("births count from 1"));
        self.by_name.insert(composed(&morph.name).into(), id);
        self.slots[slot] = Some(Morph { id, ..morph });
        self.edit(id);
        self.outline_changed();
        Ok(id)
    }

    /// Gives a morph that has no members its defaults again.
    pub fn reset(&mut self, id: Id) {
        self.value_count -= self[id].value_count();
        let morph = self.edit(id);
        *morph = Morph {
            id,
            holders: std::mem::take(&mut morph.holders),
            revision: morph.revision,
            ..Morph::new(&morph.name, morph.kind)
        };
    }

    /// Takes out a morph that has no members and no users.
    pub fn remove(&mut self, id: Id) {
        self.value_count -= self[id].value_count();
        self.slots[id.slot()].take().map(|morph| self.by_name.remove(&*composed(&morph.name)));
        self.free_slots.push(id.slot());
        self.outline_changed();
    }

    /// Returns what it held.
    pub fn clear(&mut self) -> Self {
        let old = std::mem::replace(self, Self { births: self.births, revision: self.revision, ..Self::default() });
        self.outline_changed();
        old
    }

    /// Checks that there is room for `new` values in the place of `old` ones.
    pub fn check_room(&self, old: usize, new: usize) -> Outcome {
        Self::check_count((self.value_count - old).saturating_add(new))
    }

    /// Whether any library can hold so many values.
    pub fn check_count(values: usize) -> Outcome {
        at_most(values, MAX_VALUES, "values in all", "shorten or delete a shape")
    }

    /// Notes that `new` values are about to take the place of `old` ones, if there is room.
    pub fn count_values(&mut self, old: usize, new: usize) -> Outcome {
        self.check_room(old, new)?;
        self.value_count = self.value_count - old + new;
        Ok(())
    }

    /// Replaces some values of a shape or a translator, if there is room.
    pub fn splice_values(&mut self, id: Id, span: Range<usize>, values: &[f64]) -> Outcome {
        self.count_values(span.len(), values.len())?;
        let morph = self.edit(id);
        let all = match morph.kind {
            Kind::Shape => &mut morph.shape_mut().values,
            _ => &mut morph.translator_mut().values,
        };
        all.splice(span, values.iter().copied());
        Ok(())
    }

    /// Replaces a whole shape, if there is room.
    pub fn set_shape(&mut self, id: Id, shape: Shape) -> Outcome {
        self.splice_values(id, 0..self[id].value_count(), &shape.values)?;
        self[id].shape_mut().limits = shape.limits;
        Ok(())
    }
}

impl Index<Id> for Library {
    type Output = Morph;

    fn index(&self, id: Id) -> &Morph {
        self.get(id).expect("the morph exists")
    }
}

impl IndexMut<Id> for Library {
    fn index_mut(&mut self, id: Id) -> &mut Morph {
        self.get_mut(id).expect("the morph exists")
    }
}
