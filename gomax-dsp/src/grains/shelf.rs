//! Shared ownership in which letting go never frees.

/// Each new item clears this many old ones at most: more than it adds, and too few to take long.
const FREED_AT_ONCE: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot(u32);

#[derive(Debug)]
struct Entry<T> {
    item: Option<T>,
    holders: u32,
}

/// Items with counted holders. Only [`Shelf::put`] and [`Shelf::tidy`] touch the allocator.
#[derive(Debug)]
pub(super) struct Shelf<T> {
    entries: Vec<Entry<T>>,
    /// Slots whose items nobody holds. It has room for every slot.
    abandoned: Vec<Slot>,
    vacant: Vec<Slot>,
}

impl<T> Shelf<T> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), abandoned: Vec::new(), vacant: Vec::new() }
    }

    /// Stores an item, with the caller as its one holder.
    pub fn put(&mut self, item: T) -> Slot {
        let slot = self.vacant.pop().unwrap_or_else(|| {
            self.entries.push(Entry { item: None, holders: 0 });
            self.abandoned.reserve(self.entries.len() - self.abandoned.len());
            Slot(self.entries.len() as u32 - 1)
        });
        self.entries[slot.0 as usize] = Entry { item: Some(item), holders: 1 };
        slot
    }

    #[inline(always)]
    pub fn get(&self, slot: Slot) -> Option<&T> {
        self.entries.get(slot.0 as usize)?.item.as_ref()
    }

    pub fn hold(&mut self, slot: Slot) {
        self.entries[slot.0 as usize].holders += 1;
    }

    pub fn release(&mut self, slot: Slot) {
        let entry = &mut self.entries[slot.0 as usize];
        entry.holders -= 1;
        if entry.holders == 0 {
            self.abandoned.push(slot);
        }
    }

    /// Frees a few of the items that nobody holds.
    pub fn tidy(&mut self) {
        for slot in self.abandoned.drain(self.abandoned.len().saturating_sub(FREED_AT_ONCE)..) {
            self.entries[slot.0 as usize].item = None;
            self.vacant.push(slot);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;

    #[test]
    fn an_item_is_freed_by_the_first_tidying_after_its_last_holder_leaves() {
        let (item, mut shelf) = (Rc::new(()), Shelf::new());
        for _ in 0..3 {
            let slot = shelf.put(Rc::clone(&item));
            shelf.hold(slot);
            shelf.release(slot);
            shelf.tidy();
            shelf.release(slot);
            assert_eq!(Rc::strong_count(&item), 2);
            shelf.tidy();
            assert_eq!(Rc::strong_count(&item), 1);
        }
        assert_eq!(shelf.entries.len(), 1);
    }
}
