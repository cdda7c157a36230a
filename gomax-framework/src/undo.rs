//! Undo and redo, for every view.

use std::collections::VecDeque;

/// How many steps can be undone.
const DEPTH: usize = 200;

/// Which way to go in a [`History`].
#[derive(Clone, Copy, PartialEq)]
#[allow(missing_docs, reason = "each is named as in a menu")]
pub enum Direction {
    Undo,
    Redo,
}

impl Direction {
    /// The way that a key stands for in a view.
    pub fn of_key(character: char) -> Option<Self> {
        match character {
            'z' => Some(Self::Undo),
            'Z' | 'y' => Some(Self::Redo),
            _ => None,
        }
    }
}

/// The steps that can be undone and redone. A step holds whatever its owner needs to take it back.
pub struct History<S> {
    done: VecDeque<S>,
    undone: Vec<S>,
}

impl<S> Default for History<S> {
    fn default() -> Self {
        Self { done: VecDeque::new(), undone: Vec::new() }
    }
}

impl<S> History<S> {
    /// Adds a step, after which nothing can be redone.
    pub fn record(&mut self, step: S) {
        if self.done.len() == DEPTH {
            self.done.pop_front();
        }
        self.done.push_back(step);
        self.undone.clear();
    }

    /// Whether there is a step that way.
    pub fn can(&self, direction: Direction) -> bool {
        match direction {
            Direction::Undo => !self.done.is_empty(),
            Direction::Redo => !self.undone.is_empty(),
        }
    }

    /// Moves one step that way, and returns the step for its owner to apply.
    pub fn travel(&mut self, direction: Direction) -> Option<&mut S> {
        match direction {
            Direction::Undo => {
                self.undone.push(self.done.pop_back()?);
                self.undone.last_mut()
            }
            Direction::Redo => {
                self.done.push_back(self.undone.pop()?);
                self.done.back_mut()
            }
        }
    }
}
