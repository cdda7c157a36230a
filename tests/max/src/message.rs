//! Symbols, atoms and messages, as text and as C has them.

use std::{
    collections::BTreeMap,
    ffi::{CStr, CString},
    sync::Mutex,
};

use libc::c_char;
use serde_json::Value;

#[derive(Clone, Debug, PartialEq)]
pub enum Atom {
    Long(i64),
    Float(f64),
    Symbol(String),
}

/// A message starts with a number, or else with its selector.
pub type Message = Vec<Atom>;

#[repr(C)]
#[derive(Clone, Copy)]
pub struct CAtom {
    kind: i16,
    word: u64,
}

static SYMBOLS: Mutex<BTreeMap<String, usize>> = Mutex::new(BTreeMap::new());
static NAMES: Mutex<BTreeMap<usize, String>> = Mutex::new(BTreeMap::new());

/// The address of a `t_symbol`.
pub fn symbol(name: &str) -> usize {
    *SYMBOLS.lock().unwrap().entry(name.into()).or_insert_with(|| {
        let address = Box::into_raw(Box::new([CString::new(name).unwrap().into_raw() as usize, 0])) as usize;
        NAMES.lock().unwrap().insert(address, name.into());
        address
    })
}

/// Sets a symbol's `s_thing`.
pub fn bind(name: &str, thing: usize) {
    // SAFETY: a symbol is two words, and is never freed.
    unsafe { *(symbol(name) as *mut usize).add(1) = thing };
}

pub fn name_of(symbol: usize) -> String {
    NAMES.lock().unwrap().get(&symbol).cloned().unwrap_or_else(|| misuse!("{symbol:#x} is not a symbol"))
}

/// # Safety
///
/// `text` ends in a NUL, or is null.
pub unsafe fn string(text: *const c_char) -> String {
    require!(!text.is_null(), "a string is null");
    // SAFETY: as for this function.
    unsafe { CStr::from_ptr(text) }.to_str().unwrap_or_else(|_| misuse!("a string is not UTF-8")).into()
}

impl CAtom {
    pub fn object(address: usize) -> Self {
        Self { kind: 4, word: address as u64 }
    }
}

impl Atom {
    /// Those of an entry in a dictionary.
    pub fn all_in(value: &Value) -> Vec<Self> {
        match value {
            Value::Array(values) => values.iter().flat_map(Self::all_in).collect(),
            Value::String(name) => vec![Self::Symbol(name.clone())],
            number => vec![number.as_i64().map_or_else(|| Self::Float(number.as_f64().unwrap()), Self::Long)],
        }
    }

    pub fn to_json(&self) -> Value {
        match self {
            Self::Long(long) => (*long).into(),
            Self::Float(float) => (*float).into(),
            Self::Symbol(name) => name.as_str().into(),
        }
    }

    /// As a message box types it.
    pub fn from_word(word: &str) -> Self {
        let is_number = word.bytes().all(|byte| b"0123456789+-.eE".contains(&byte));
        match (word.parse(), word.parse()) {
            (Ok(long), _) if !word.starts_with('+') => Self::Long(long),
            (Err(_), Ok(float)) if is_number && !word.starts_with('+') => Self::Float(float),
            _ => Self::Symbol(word.into()),
        }
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Long(long) => Some(long as f64),
            Self::Float(float) => Some(float),
            Self::Symbol(_) => None,
        }
    }

    /// As Pd prints it.
    pub fn word(&self) -> String {
        let Self::Symbol(name) = self else {
            let (mut text, number) = ([0; 32], f64::from(self.number().unwrap() as f32));
            // SAFETY: the format takes one double, and `snprintf` ends the text within its room.
            return unsafe {
                libc::snprintf(text.as_mut_ptr(), text.len(), c"%g".as_ptr(), number);
                string(text.as_ptr())
            };
        };
        name.clone()
    }

    pub fn to_c(&self) -> CAtom {
        match self {
            Self::Long(long) => CAtom { kind: 1, word: *long as u64 },
            Self::Float(float) => CAtom { kind: 2, word: float.to_bits() },
            Self::Symbol(name) => CAtom { kind: 3, word: symbol(name) as u64 },
        }
    }
}

/// # Safety
///
/// `atoms` points to `count` of them.
pub unsafe fn from_c(count: i64, atoms: *const CAtom) -> Message {
    require!(count >= 0, "a message has {count} atoms");
    // SAFETY: as for this function.
    let convert = |place| match unsafe { *atoms.add(place) } {
        CAtom { kind: 1, word } => Atom::Long(word as i64),
        CAtom { kind: 2, word } => Atom::Float(f64::from_bits(word)),
        CAtom { kind: 3, word } => Atom::Symbol(name_of(word as usize)),
        CAtom { kind, .. } => misuse!("an atom has the type {kind}"),
    };
    (0..count as usize).map(convert).collect()
}

/// The messages of a line, which commas part. A backslash keeps the next character in its word.
pub fn parse(line: &str) -> Vec<Message> {
    let (mut messages, mut word, mut characters) = (vec![Vec::new()], String::new(), line.chars().chain([' ']));
    while let Some(character) = characters.next() {
        match character {
            '\\' => word.extend(characters.next()),
            ' ' | '\n' | ',' => {
                messages.last_mut().unwrap().extend((!word.is_empty()).then(|| Atom::from_word(&word)));
                word.clear();
                messages.extend((character == ',').then(Vec::new));
            }
            other => word.push(other),
        }
    }
    messages
}

pub fn words(message: &[Atom]) -> Vec<String> {
    message.iter().map(Atom::word).collect()
}
