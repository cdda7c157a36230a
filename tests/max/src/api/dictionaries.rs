//! Dictionaries, which hold what a patcher's file does.

use std::ffi::CString;

use libc::c_char;
use serde_json::{Map, Value};

use super::export;
use crate::{
    message::{name_of, string},
    thread::only_on_main,
    world::{Address, world},
};

pub type Entries = Map<String, Value>;

#[derive(Default)]
pub struct Dictionary {
    entries: Entries,
    /// What has been lent from it, and lasts as long as it does.
    strings: Vec<CString>,
    children: Vec<Address>,
}

pub fn make(entries: Entries) -> Address {
    let mut world = world();
    let address = world.new_address();
    world.dictionaries.insert(address, Dictionary { entries, ..Dictionary::default() });
    address
}

/// Frees it, and returns what it held.
pub fn take(address: Address) -> Entries {
    let dictionary = world().dictionaries.remove(&address).unwrap_or_else(|| misuse!("{address:#x} is no dictionary"));
    for child in dictionary.children {
        take(child);
    }
    dictionary.entries
}

fn with<T>(address: Address, run: impl FnOnce(&mut Dictionary) -> T) -> T {
    only_on_main("a dictionary's function");
    run(world().dictionaries.get_mut(&address).unwrap_or_else(|| misuse!("{address:#x} is no dictionary")))
}

pub fn entry(dictionary: Address, key: &str) -> Option<Value> {
    with(dictionary, |dictionary| dictionary.entries.get(key).cloned())
}

fn append(dictionary: Address, key: Address, value: impl Into<Value>) -> i64 {
    with(dictionary, |dictionary| dictionary.entries.insert(name_of(key), value.into()));
    0
}

export! {
    fn object_dictionaryarg(count: i64, atoms: *const [Address; 2]) -> Address {
        if count == 1 && (*atoms)[0] as i16 == 4 { (*atoms)[1] } else { 0 }
    }

    fn dictionary_new() -> Address {
        make(Entries::new())
    }

    fn dictionary_appendlong(dictionary: Address, key: Address, value: i64) -> i64 {
        append(dictionary, key, value)
    }

    fn dictionary_appendstring(dictionary: Address, key: Address, value: *const c_char) -> i64 {
        let value = string(value);
        require!(value.len() < 32_768, "a string of {} bytes would not come back from a file", value.len());
        // In a file it cannot be told from a symbol, in which these signs mean more.
        require!(!value.contains(['#', '$', '"', '\\', ';', ',']), "a string has a sign that Max may change");
        append(dictionary, key, value)
    }

    fn dictionary_appenddictionary(dictionary: Address, key: Address, value: Address) -> i64 {
        append(dictionary, key, take(value))
    }

    fn dictionary_getlong(dictionary: Address, key: Address, value: *mut i64) -> i64 {
        let Some(number) = entry(dictionary, &name_of(key)).and_then(|entry| entry.as_i64()) else { return -1 };
        *value = number;
        0
    }

    fn dictionary_getstring(dictionary: Address, key: Address, value: *mut *const c_char) -> i64 {
        let Some(Value::String(text)) = entry(dictionary, &name_of(key)) else { return -1 };
        let text = CString::new(text).unwrap();
        *value = text.as_ptr();
        with(dictionary, |dictionary| dictionary.strings.push(text));
        0
    }

    fn dictionary_getdictionary(dictionary: Address, key: Address, value: *mut Address) -> i64 {
        let Some(Value::Object(entries)) = entry(dictionary, &name_of(key)) else { return -1 };
        *value = make(entries);
        with(dictionary, |dictionary| dictionary.children.push(*value));
        0
    }
}
