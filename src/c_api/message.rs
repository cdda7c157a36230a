//! Atoms and messages as C reads them, and the memory that they point into.

use std::{
    ffi::{CString, c_char},
    ptr,
};

use gomax_core::Atom as Word;

/// What an atom is.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum AtomType {
    /// A whole number. A literal is 1 if it holds, and 0 if not.
    GomaxInteger = 0,
    /// Any other number.
    GomaxFloat = 1,
    /// A word that is no number.
    GomaxSymbol = 2,
}

/// One word of a message, or the value of a variable.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Atom {
    /// Which it is.
    pub r#type: AtomType,
    /// An integer exactly, a float without its fraction, and 0 for a symbol.
    pub integer: i64,
    /// An integer or a float, and 0 for a symbol.
    pub number: f64,
    /// A symbol, or a number written out.
    pub text: *const c_char,
}

// SAFETY: `text` points to a constant, or into the `Store` that holds the atom and moves with it.
unsafe impl Send for Atom {}

/// One message of a plan.
#[repr(C)]
pub struct Message {
    /// Its words.
    pub atoms: *const Atom,
    /// How many there are.
    pub count: usize,
    /// All of them, with blanks between.
    pub text: *const c_char,
    /// The step that sends it, from 1. A step may send several messages, or none.
    pub step: usize,
    /// How many steps the plan has.
    pub steps: usize,
}

pub(super) const NO_ATOM: Atom = Atom { r#type: AtomType::GomaxSymbol, integer: 0, number: 0.0, text: c"".as_ptr() };
pub(super) const NO_MESSAGE: Message = Message { atoms: ptr::null(), count: 0, text: c"".as_ptr(), step: 0, steps: 0 };

/// Keeps what C was last given, until it is given the next.
#[derive(Default)]
pub struct Store {
    texts: Vec<CString>,
    atoms: Vec<Atom>,
}

impl Store {
    pub fn atom(&mut self, atom: &Word) -> Atom {
        self.texts.clear();
        self.add(atom)
    }

    pub fn message(&mut self, atoms: &[Word], (step, steps): (usize, usize)) -> Message {
        self.texts.clear();
        self.atoms = atoms.iter().map(|atom| self.add(atom)).collect();
        let text = self.keep(gomax_objects::words(atoms));
        Message { atoms: self.atoms.as_ptr(), count: atoms.len(), text, step, steps }
    }

    fn add(&mut self, atom: &Word) -> Atom {
        let (r#type, integer) = match *atom {
            Word::Integer(number) => (AtomType::GomaxInteger, number),
            Word::Float(number) => (AtomType::GomaxFloat, number as i64),
            Word::Symbol(_) => (AtomType::GomaxSymbol, 0),
        };
        Atom { r#type, integer, number: atom.number().unwrap_or(0.0), text: self.keep(atom.to_string()) }
    }

    fn keep(&mut self, text: String) -> *const c_char {
        self.texts.push(CString::new(text).expect("a model with a NUL in it does not compile"));
        self.texts[self.texts.len() - 1].as_ptr()
    }
}
