//! Commands, as OSC and message boxes spell them.

mod pattern;
mod verbs;

use std::{collections::BTreeSet, str::FromStr};

use gomax_text::suggest::quoted;
pub use pattern::AddressPattern;
pub use verbs::{VERBS, Verb};

use crate::{Error, Parameters, Vector, limits::MAX_MAGNITUDE, parameters::Entry};

const VECTOR_KEYS: [&str; 6] = ["ACC", "ANG_VEL", "FROM", "POS", "VEL", "WP"];

/// `/ensemble/AGENT/COMPONENT VERB :KEY value :KEY value`, or the same with words in the place of keys.
#[derive(Clone, Debug)]
pub struct Command {
    pub(crate) agent: String,
    pub(crate) component: Option<String>,
    verb: String,
    keys: Parameters,
    /// What `:X-key` gives.
    pub(crate) arguments: Parameters,
    /// What it means if the agent has a component that is named like the verb in its address.
    pub(crate) to_namesake: Option<Box<Command>>,
}

impl Command {
    /// From an address and all that follows it. Parts of the address after the addressee count as leading words.
    pub fn new(address: &str, text: &str) -> Result<Self, Error> {
        let no_address = || {
            Error::new(format!("{} is no address; write /ensemble/AGENT or /ensemble/AGENT/COMPONENT", quoted(address)))
        };
        let parts: Vec<_> = address.trim_end_matches('/').split('/').collect();
        let ["", root, agent, ref rest @ ..] = parts[..] else { return Err(no_address()) };
        if !["ensemble", "mms"].iter().any(|name| AddressPattern::new(&root.to_lowercase()).matches(name)) {
            return Err(no_address());
        }
        let read = |component: Option<&str>, words: &[&str]| {
            Self::parse(address, agent, component, &format!("{} {text}", words.join(" ")), !words.is_empty())
        };
        let starts_with_verb = Verb::is_name(first_word(text.trim()).0);
        match rest {
            [] => read(None, &[]),
            [part, words @ ..] if Verb::is_name(part) => match (read(None, rest), read(Some(part), words)) {
                (Ok(command), other) => Ok(Self { to_namesake: other.ok().map(Box::new), ..command }),
                (Err(_), Ok(other)) if Verb::is_name(&other.verb) || *part != part.to_uppercase() => Ok(other),
                (Err(error), _) => Err(error),
            },
            [_, word, ..] if starts_with_verb && !Verb::is_name(word) => Err(no_address()),
            [part, words @ ..] => read(Some(part), words),
        }
    }

    fn parse(
        address: &str,
        agent: &str,
        component: Option<&str>,
        text: &str,
        has_verb_in_address: bool,
    ) -> Result<Self, Error> {
        let mut parts = split_at_keys(text.trim());
        let (verb, bare) = first_word(parts.next().unwrap_or_default());
        let verb = match verb.to_uppercase().as_str() {
            "" => return Err(Error::new(format!("{} needs a verb after it", quoted(address)))),
            "ROTATE" => "TURN".into(),
            verb => verb.into(),
        };
        let (agent, component) = (agent.into(), component.map(String::from));
        let (keys, arguments) = Default::default();
        let mut command = Self { agent, component, verb, keys, arguments, to_namesake: None };
        let bracketed = command.bracket_vector(bare, has_verb_in_address);
        command.take_bare(bracketed.as_deref().unwrap_or(bare))?;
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
        let values = [self].into_iter().chain(self.to_namesake.as_deref()).flat_map(|command| {
            command.arguments.entries().chain(command.keys.entries().filter(|(key, _)| *key == "VALUE"))
        });
        values.map(|(_, entry)| &*entry.value)
    }

    /// Whether it has a built-in verb and every value that the verb needs, with no vector that could take more.
    pub fn is_complete(&self) -> bool {
        let is_whole = |(key, entry): (&str, &Entry)| {
            let value = &*entry.value;
            let is_closed = value.split_whitespace().count() == 3 || value.contains(';') && value.ends_with(')');
            !value.is_empty() && (is_closed || !VECTOR_KEYS.contains(&key))
        };
        let has_all = |verb: &Verb| verb.required_keys().all(|key| self.keys.has(key));
        let is_to_itself = self.verb == "DESTROY_AGENT" && !self.agent.eq_ignore_ascii_case("Environment");
        (is_to_itself || self.forms().any(has_all)) && self.keys.entries().chain(self.arguments.entries()).all(is_whole)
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
        value.ok_or_else(|| self.misspelt(&format!("needs :{key} and a value")))
    }

    fn forms(&self) -> impl Iterator<Item = &'static Verb> {
        VERBS.iter().filter(|verb| verb.name() == self.verb)
    }

    /// Refuses keys that no one form of its built-in verb has.
    pub(crate) fn check_keys(&self) -> Result<(), Error> {
        let keys = || self.keys.names().filter(|&key| key != "AGENT");
        let fits = |verb: &Verb| keys().all(|key| verb.keys().any(|known| known == key));
        if self.forms().next().is_none() || self.forms().any(fits) {
            return Ok(());
        }
        let known: BTreeSet<_> = self.forms().flat_map(Verb::keys).collect();
        Err(match keys().find(|key| !known.contains(key)) {
            Some(key) => Error::unknown(&format!("key of {} is", self.verb), key, known),
            None => self.misspelt("cannot take these keys together"),
        })
    }

    fn misspelt(&self, fault: &str) -> Error {
        let forms: Vec<_> = self.forms().map(|verb| verb.form).collect();
        Error::new(format!("{} {fault}; its form is {}", self.verb, forms.join(", or ")))
    }

    fn take(&mut self, key: &str, value: &str) -> Result<(), Error> {
        match key.strip_prefix("X-").or(key.strip_prefix("x-")) {
            Some(name) => self.arguments.insert(name, Entry::new(value, None)),
            None => self.keys.insert(&key.to_uppercase(), Entry::new(value, None)),
        }
    }

    /// Puts brackets round the leading numbers, if they are a vector as a pad sends it. Two numbers are the values
    /// of two keys after a verb in the text, and after `TURN`, which seldom gets a vector.
    fn bracket_vector(&self, bare: &str, has_verb_in_address: bool) -> Option<String> {
        let verb =
            self.forms().next().filter(|verb| verb.keys().next().is_some_and(|key| VECTOR_KEYS.contains(&key)))?;
        let words: Vec<_> = bare.split_whitespace().collect();
        let axes = (words.len() + 1).saturating_sub(verb.required_keys().count()).min(3);
        let is_vector = words.iter().all(|word| word.parse::<f64>().is_ok())
            && axes >= 2
            && (has_verb_in_address && self.verb != "TURN" || words.len() > verb.keys().count())
            && words.len() - axes < verb.keys().count();
        is_vector.then(|| format!("({}) {}", words[..axes].join(" "), words[axes..].join(" ")))
    }

    /// Gives the words before the first key to the verb's keys. The last of those gets all that are left.
    fn take_bare(&mut self, mut rest: &str) -> Result<(), Error> {
        let keys: Vec<_> = match self.verb.as_str() {
            "ADD_COMPONENT" if is_handler(first_word(rest).0) => vec!["CLASS", "X-EVT_TYPE"],
            "SEND" => vec!["TEXT"],
            _ => self.forms().next().map_or(vec!["TEXT"], |verb| verb.keys().collect()),
        };
        let is_vector = |key: &&str| VECTOR_KEYS.contains(key);
        if keys.iter().any(is_vector) && !rest.contains('(') && rest.split_whitespace().count() > keys.len() {
            return Err(self.misspelt("needs brackets round a vector, as in (1 2 0)"));
        }
        let takes_parameters = ["CREATE_AGENT", "ADD_COMPONENT"].contains(&&*self.verb);
        for (place, key) in keys.iter().enumerate() {
            let takes_all = place + 1 == keys.len() && !key.starts_with("X-");
            let end = rest.find('(').filter(|_| takes_parameters).unwrap_or(rest.len());
            let (value, after) = if takes_all { rest.split_at(end) } else { first_group(rest) };
            if end > 0 {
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

/// The word after such a class is its type of events, and after any other its name.
fn is_handler(class: &str) -> bool {
    ["sensor", "actuator"].iter().any(|ending| class.to_lowercase().ends_with(ending))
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
