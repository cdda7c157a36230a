//! Packed states, each stored once and known by its number.

use alloc::vec::Vec;

use hashbrown::HashTable;

/// What a look-up costs, in the units of a search's budget, while the set fits the processor's cache.
pub(crate) const LOOKUP_WORK: u64 = 5;

#[derive(Debug)]
pub(crate) struct StateRegistry {
    width: usize,
    words: Vec<u64>,
    numbers: HashTable<u32>,
}

/// Most states are one word, for which a call to `memcpy` would be most of a search's time.
#[inline]
pub(crate) fn copy(to: &mut [u64], from: &[u64]) {
    match (to, from) {
        ([to], [from]) => *to = *from,
        (to, from) => to.copy_from_slice(from),
    }
}

/// Scrambles `word` into `hash`, the same way on every platform.
#[inline]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

#[inline]
fn hash(state: &[u64]) -> u64 {
    match state {
        [word] => mix(0, *word),
        _ => state.iter().fold(0, |hash, &word| mix(hash, word)),
    }
}

#[inline]
fn is_at(words: &[u64], number: u32, state: &[u64]) -> bool {
    match state {
        [word] => words[number as usize] == *word,
        _ => words[number as usize * state.len()..].iter().zip(state).all(|(a, b)| a == b),
    }
}

impl StateRegistry {
    pub fn new(width: usize) -> Self {
        Self { width, words: Vec::new(), numbers: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[u64] {
        &self.words[number as usize * self.width..][..self.width]
    }

    #[inline]
    pub fn find(&self, state: &[u64]) -> Option<u32> {
        self.numbers.find(hash(state), |&number| is_at(&self.words, number, state)).copied()
    }

    /// What a look-up costs in the units of a search's budget: more as the set outgrows the processor's caches.
    #[inline]
    pub fn lookup_work(&self) -> u64 {
        LOOKUP_WORK + self.width as u64 + (self.len() as u64 >> 15).min(50)
    }

    /// The state's number, and whether it is new.
    #[inline]
    pub fn insert(&mut self, state: &[u64]) -> (u32, bool) {
        match self.find(state) {
            Some(number) => (number, false),
            None => (self.push(state), true),
        }
    }

    fn push(&mut self, state: &[u64]) -> u32 {
        let Self { width, words, numbers } = self;
        let fresh = numbers.len() as u32;
        words.extend(state.iter().copied());
        let mut first = fresh;
        // Left to grow by itself, the table would keep its old memory meanwhile and read the states at random.
        if numbers.len() == numbers.capacity() {
            *numbers = HashTable::new();
            *numbers = HashTable::with_capacity((2 * fresh as usize).max(100));
            first = 0;
        }
        let hash_of = |&number: &u32| hash(&words[number as usize * *width..][..*width]);
        (first..=fresh).for_each(|number| _ = numbers.insert_unique(hash_of(&number), number, hash_of));
        fresh
    }
}
