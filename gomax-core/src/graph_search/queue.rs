//! A priority queue for Dijkstra's algorithm, where no key is below the last one taken.

use alloc::{collections::BinaryHeap, vec::Vec};
use core::cmp::Reverse;

/// One bucket for each bit of the word that tells which are in use.
const BUCKETS: u32 = u64::BITS;

/// Keys near the present one go in a ring of buckets, and the rare far ones in a heap.
#[derive(Debug)]
pub(crate) struct BucketQueue {
    now: u32,
    buckets: [Vec<u32>; BUCKETS as usize],
    in_use: u64,
    far: BinaryHeap<Reverse<(u32, u32)>>,
}

impl BucketQueue {
    pub fn new() -> Self {
        Self { now: 0, buckets: [const { Vec::new() }; BUCKETS as usize], in_use: 0, far: BinaryHeap::new() }
    }

    pub fn clear(&mut self) {
        while self.in_use != 0 {
            self.buckets[self.in_use.trailing_zeros() as usize].clear();
            self.in_use &= self.in_use - 1;
        }
        self.far.clear();
        self.now = 0;
    }

    #[inline]
    pub fn push(&mut self, key: u32, item: u32) {
        if key.wrapping_sub(self.now) < BUCKETS {
            self.buckets[(key % BUCKETS) as usize].push(item);
            self.in_use |= 1 << (key % BUCKETS);
        } else {
            self.far.push(Reverse((key, item)));
        }
    }

    /// The least key with its item.
    #[inline]
    pub fn pop(&mut self) -> Option<(u32, u32)> {
        let near = (self.in_use != 0).then(|| self.now + self.in_use.rotate_right(self.now % BUCKETS).trailing_zeros());
        if let Some(&Reverse((key, item))) = self.far.peek()
            && near.is_none_or(|near| key < near)
        {
            self.far.pop();
            self.now = self.now.max(key);
            return Some((key, item));
        }
        self.now = near?;
        let bucket = &mut self.buckets[(self.now % BUCKETS) as usize];
        let item = bucket.pop()?;
        self.in_use &= !(u64::from(bucket.is_empty()) << (self.now % BUCKETS));
        Some((self.now, item))
    }
}
