//! Commands, as OSC and message boxes spell them.

mod verbs;

use std::str::FromStr;

use gomax_core::suggest::quoted;
pub use verbs::{VERBS, Verb};

use crate::{Error, Parameters, Vector, limits::MAX_MAGNITUDE, parameters::Entry};

/// `/ensemble/AGENT/COMPONENT VERB :KEY value :KEY value`, or the same with words in the place of keys.
#[derive(Clone, Debug)]
pub struct Command {
    pub(crate) agent: String,
    pub(crate) component: Option<String>,
    verb: String,
    keys: Parameters,
    /// What `:X-key` gives.
    pub(crate) arguments: Parameters,
}

impl Command {
    /// From an address and all that follows it.
    pub fn new(address: &str, text: &str) -> Result<Self, Error> {
        let is_root = |word: &str| word.eq_ignore_ascii_case("ensemble") || word.eq_ignore_ascii_case("mms");
        let (agent, component) = match address.trim_end_matches('/').split('/').collect::<Vec<_>>()[..] {
            ["", root, agent] if is_root(root) => (agent.into(), None),
            ["", root, agent, component] if is_root(root) => (agent.into(), Some(component.into())),
            _ => {
                return Err(Error::new(format!(
                    "{} is no address; write /ensemble/AGENT or /ensemble/AGENT/COMPONENT",
                    quoted(address)
                )));
            }
        };
        let mut parts = split_at_keys(text.trim());
        let (verb, bare) = first_word(parts.next().unwrap_or_default());
        let verb = match verb.to_uppercase().as_str() {
            "" => return Err(Error::new(format!("{} needs a verb after it", quoted(address)))),
            "ROTATE" => "TURN".into(),
            verb => verb.into(),
        };
        let mut command =
            Self { agent, component, verb, keys: Parameters::default(), arguments: Parameters::default() };
        command.take_bare(bare)?;
        for (key, value) in parts.map(|part| first_word(&part[1..])) {
            command.take(key, value)?;
        }
        Ok(command)
    }

    /// Its verb, in capitals.
    pub fn verb(&self) -> &str {
        &self.verb
    }

    /// Its values, under their keys in capitals. Words without a key that no built-in verb takes are under `TEXT`.
    pub fn keys(&self) -> &Parameters {
        &self.keys
    }

    /// The values that may come to be taken for the name of a file.
    pub fn possible_files(&self) -> impl Iterator<Item = &str> {
        let values = self.arguments.entries().chain(self.keys.entries().filter(|(key, _)| *key == "VALUE"));
        values.map(|(_, entry)| &*entry.value)
    }

    pub(crate) fn text(&self, key: &str) -> Result<&str, Error> {
        self.required(key, self.keys.text(key))
    }

    pub(crate) fn vector(&self, key: &str) -> Result<Vector, Error> {
        self.required(key, self.keys.vector(key)?)
    }

    pub(crate) fn seconds(&self, key: &str) -> Result<f64, Error> {
        self.required(key, self.keys.number(key, 0.0..=MAX_MAGNITUDE)?)
    }

    pub(crate) fn required<T>(&self, key: &str, value: Option<T>) -> Result<T, Error> {
        let forms: Vec<_> = self.forms().map(|verb| verb.form).collect();
        value.ok_or_else(|| {
            Error::new(format!("{} needs :{key} and a value; its form is {}", self.verb, forms.join(", or ")))
        })
    }

    fn forms(&self) -> impl Iterator<Item = &'static Verb> {
        VERBS.iter().filter(|verb| verb.name() == self.verb)
    }

    /// Refuses a key that its built-in verb does not have.
    pub(crate) fn check_keys(&self) -> Result<(), Error> {
        let known = || self.forms().flat_map(Verb::keys).chain(["AGENT"]);
        match self.keys.names().find(|key| self.forms().next().is_some() && known().all(|it| it != *key)) {
            Some(key) => Err(Error::unknown(&format!("key of {} is", self.verb), key, known())),
            None => Ok(()),
        }
    }

    fn take(&mut self, key: &str, value: &str) -> Result<(), Error> {
        match key.strip_prefix("X-").or(key.strip_prefix("x-")) {
            Some(name) => self.arguments.insert(name, Entry::new(value, None)),
            None => self.keys.insert(&key.to_uppercase(), Entry::new(value, None)),
        }
    }

    /// Gives the words before the first key to the verb's keys. The last of those gets all that are left.
    fn take_bare(&mut self, mut rest: &str) -> Result<(), Error> {
        let keys: Vec<_> = match self.verb.as_str() {
            "ADD_COMPONENT" => vec!["CLASS", "X-EVT_TYPE"],
            "SEND" => vec!["TEXT"],
            _ => self.forms().next().map_or(vec!["TEXT"], |verb| verb.keys().collect()),
        };
        for (place, key) in keys.iter().enumerate() {
            let takes_all = place + 1 == keys.len() && !key.starts_with("X-");
            let (value, after) = if takes_all { (rest, "") } else { first_group(rest) };
            let is_parameter = key.starts_with("X-") && value.starts_with('(');
            if !value.is_empty() && !is_parameter {
                self.take(key, value)?;
                rest = after;
            }
        }
        // The paper gives a component's parameters as in (pos (1;0;0)).
        while !rest.is_empty() {
            let (group, after) = first_group(rest);
            let inside = group.strip_prefix('(').and_then(|group| group.strip_suffix(')')).filter(|_| !keys.is_empty());
            let (name, value) = first_word(
                inside.ok_or_else(|| Error::new(format!("{} does not take {}", self.verb, quoted(rest))))?.trim(),
            );
            self.arguments.insert(if name == "pos" { "POSITION" } else { name }, Entry::new(value, None))?;
            rest = after;
        }
        Ok(())
    }
}

impl FromStr for Command {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self, Error> {
        let (address, text) = first_word(line.trim());
        Self::new(address, text)
    }
}

/// Each part but the first starts with a colon and a letter, which followed a blank.
fn split_at_keys(text: &str) -> impl Iterator<Item = &str> {
    let is_key = |three: &[u8]| three[0].is_ascii_whitespace() && three[1] == b':' && three[2].is_ascii_alphabetic();
    let starts = text.as_bytes().windows(3).zip(1..).filter(move |(three, _)| is_key(three)).map(|(_, start)| start);
    starts.chain([text.len()]).scan(0, |from, to| Some(text[std::mem::replace(from, to)..to].trim_end()))
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

/// A word, in which blanks may stand within brackets, and the rest.
fn first_group(text: &str) -> (&str, &str) {
    let mut depth = 0;
    let end = text.find(|letter: char| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        depth <= 0 && letter.is_whitespace()
    });
    end.map_or((text, ""), |end| (&text[..end], text[end..].trim_start()))
}
