//! A vector whose clones share their pages until one is written to (copy on write).
//!
//! So a snapshot of a large table takes a pointer for each page, and growing never moves what is there.

use alloc::{sync::Arc, vec, vec::Vec};
use core::ops::{Index, IndexMut};

const PAGE: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) struct Pages<T> {
    pages: Vec<Arc<[T; PAGE]>>,
    len: usize,
}

impl<T: Copy + Default> Pages<T> {
    /// So many default values.
    pub fn new(len: usize) -> Self {
        Self { pages: vec![Self::blank_page(); len.div_ceil(PAGE)], len }
    }

    fn blank_page() -> Arc<[T; PAGE]> {
        Arc::new([T::default(); PAGE])
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn push(&mut self, value: T) {
        let index = self.len;
        if index.is_multiple_of(PAGE) {
            self.pages.push(Self::blank_page());
        }
        self.len += 1;
        self[index] = value;
    }
}

impl<T> Index<usize> for Pages<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.pages[index / PAGE][index % PAGE]
    }
}

impl<T: Copy> IndexMut<usize> for Pages<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut Arc::make_mut(&mut self.pages[index / PAGE])[index % PAGE]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clone_keeps_its_values_while_the_original_changes_and_grows() {
        let mut original = Pages::new(PAGE + 1);
        original[PAGE] = 7;
        let snapshot = original.clone();
        (original[0], original[PAGE]) = (1, 2);
        (0..PAGE).for_each(|value| original.push(value));

        assert_eq!((snapshot.len(), snapshot[0], snapshot[PAGE]), (PAGE + 1, 0, 7));
        assert_eq!((original[0], original[1], original[PAGE], original[2 * PAGE]), (1, 0, 2, PAGE - 1));
    }
}
