//! The controls that have been learned, and the message that sets each.

use std::{collections::BTreeSet, sync::Arc};

use gomax_text::{is_blank, suggest::quoted};

use crate::{
    Atom,
    gomax::{GLIDE, MIDI},
};

pub const MOST_CONTROLS: usize = 128;
const LONGEST_SETTING: usize = 200;

/// A control with its value, as the words of a message that a model can send.
#[derive(Clone, PartialEq)]
pub struct Setting(Arc<[String]>);

impl Setting {
    pub fn from_words(words: Vec<String>) -> Result<Self, String> {
        let is_unfit = |word: &&String| {
            let is_special = |c: char| is_blank(c) || c.is_control() || ",;()".contains(c);
            word.is_empty() || word.contains(is_special) || word.contains("//") || word.contains("/*")
        };
        match words.iter().find(is_unfit) {
            Some(word) => Err(format!("{} cannot go in a model; leave out blanks and , ; ( ) // /*", quoted(word))),
            None if words.len() < 2 => Err("a control needs a name and a value, as in level 0.5".into()),
            None if words[0] == GLIDE => {
                Err(format!("the model needs the word {GLIDE} for itself; choose another name"))
            }
            None if words.join(" ").len() > LONGEST_SETTING => {
                Err(format!("{} is over the limit of {LONGEST_SETTING} bytes for a control", quoted(&words.join(" "))))
            }
            None => Ok(Self(words.into())),
        }
    }

    pub fn new(name: &str, values: &[Atom]) -> Result<Self, String> {
        let word = |atom: &Atom| match *atom {
            Atom::Float(number) if !number.is_finite() => {
                Err(format!("{} got {number}, which is no number", quoted(name)))
            }
            // Pd's 0.3 has 17 digits as a double.
            Atom::Float(number) if f64::from(number as f32) == number => Ok((number as f32).to_string()),
            _ => Ok(atom.to_string()),
        };
        Self::from_words([Ok(name.into())].into_iter().chain(values.iter().map(word)).collect::<Result<_, _>>()?)
    }

    /// The words of the name after its first, and those of the value.
    fn parts(&self) -> (&[String], &[String]) {
        if self.0[0] == MIDI { (&self.0[2..], &self.0[1..2]) } else { (&[], &self.0[1..]) }
    }

    /// The words of its name, which tell one control from another.
    pub fn control(&self) -> (&str, &[String]) {
        (&self.0[0], self.parts().0)
    }

    pub fn is_named(&self, name: &str) -> bool {
        name.split(' ').eq([&self.0[0]].into_iter().chain(self.parts().0))
    }

    /// Whether both send the same, however their numbers are written.
    pub fn sends_as(&self, other: &Self) -> bool {
        let is_same = |(a, b): (&String, &String)| a == b || a.parse::<f64>().is_ok_and(|a| b.parse() == Ok(a));
        self.0.len() == other.0.len() && self.0.iter().zip(&*other.0).all(is_same)
    }

    pub fn has_numbers(&self) -> bool {
        self.parts().1.iter().any(|word| Atom::from_word(word).number().is_some())
    }

    /// Whether a toggle or a MIDI pedal could have sent it.
    pub fn is_on_or_off(&self) -> bool {
        let on = if self.0[0] == MIDI { 127.0 } else { 1.0 };
        matches!(self.parts().1, [word] if Atom::from_word(word).number().is_some_and(|it| it == 0.0 || it == on))
    }

    pub fn atoms(&self) -> Vec<Atom> {
        self.0.iter().map(|word| Atom::from_word(word)).collect()
    }

    pub fn name(&self) -> String {
        [&self.0[..1], self.parts().0].concat().join(" ")
    }

    pub fn value(&self) -> String {
        self.parts().1.join(" ")
    }

    pub fn message(&self) -> String {
        self.0.join(" ")
    }
}

/// Each control as it is now, in the order of learning.
#[derive(Default)]
pub struct Controls {
    pub settings: Vec<Setting>,
    /// The place of the one that moved last.
    pub latest: Option<usize>,
    /// The places of those that have moved since the last look at the agent.
    fresh: Vec<usize>,
    /// The names of those whose values are only taken from a file: they have neither moved nor been set.
    assumed: BTreeSet<String>,
    /// The names of those that have sent something other than on and off.
    pub faders: BTreeSet<String>,
}

impl Controls {
    fn place_of(&self, setting: &Setting) -> Option<usize> {
        self.settings.iter().position(|known| known.control() == setting.control())
    }

    fn put(&mut self, setting: Setting) -> Option<usize> {
        let place = self.place_of(&setting).unwrap_or(self.settings.len());
        if !self.assumed.is_empty() {
            self.assumed.remove(&setting.name());
        }
        match self.settings.get_mut(place) {
            Some(known) => *known = setting,
            None if place < MOST_CONTROLS => self.settings.push(setting),
            None => return None,
        }
        Some(place)
    }

    pub fn learn(&mut self, setting: Setting) -> Result<(), String> {
        let place =
            self.put(setting).ok_or_else(|| format!("{MOST_CONTROLS} controls is the limit; forget one first"))?;
        self.latest = Some(place);
        if !self.settings[place].is_on_or_off() {
            self.faders.insert(self.settings[place].name());
        }
        if !self.fresh.contains(&place) {
            self.fresh.push(place);
        }
        Ok(())
    }

    /// Takes on what a scene has sent, which a patch need not echo. What has come from the patch meanwhile is newer.
    pub fn follow(&mut self, settings: &[Setting]) {
        for setting in settings {
            if self.place_of(setting).is_none_or(|place| !self.fresh.contains(&place)) {
                self.put(setting.clone());
            }
        }
    }

    /// Takes on those that it does not know.
    pub fn meet<'a>(&mut self, settings: impl Iterator<Item = &'a Setting>) {
        for setting in settings {
            if self.place_of(setting).is_none() && self.put(setting.clone()).is_some() {
                self.assumed.insert(setting.name());
            }
        }
    }

    /// Takes on where a glide has brought a control, unless that has been forgotten.
    pub fn follow_glide(&mut self, message: &[Atom]) {
        if let [Atom::Symbol(name), values @ ..] = message
            && let Ok(setting) = Setting::new(name, values)
            && self.place_of(&setting).is_some()
        {
            self.follow(&[setting]);
        }
    }

    /// Those whose values are known to be the patch's.
    pub fn known(&self) -> impl Iterator<Item = &Setting> {
        self.settings.iter().filter(|setting| !self.assumed.contains(&setting.name()))
    }

    pub fn age(&mut self) {
        self.fresh.clear();
    }

    pub fn forget(&mut self, name: &str) {
        self.settings.retain(|setting| setting.name() != name);
        self.assumed.remove(name);
        self.faders.remove(name);
        self.latest = None;
        self.age();
    }
}
