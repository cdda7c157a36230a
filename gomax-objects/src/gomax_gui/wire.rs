//! What a view and an agent tell one another.
//!
//! A host never frees a symbol. So numbers go as numbers, and a text goes line by line, of which few are ever new.

use crate::{Atom, atoms::symbol};

/// How many facts a [`Status`] holds at most, and how many steps on each side of the present.
pub const MOST_FACTS: usize = 96;
pub const MOST_STEPS: usize = 64;

/// In an `out`, this word and a time in ms make the messages after them glide.
pub const GLIDE: &str = "gomax.glide";
/// An hour, in ms.
pub const LONGEST_GLIDE: u32 = 3_600_000;
/// `ctl VALUE CONTROLLER CHANNEL` has its value first, as `[ctlin]` and `[ctlout]` have.
pub const MIDI: &str = "ctl";

/// The selector of a [`Description`], on which a view reads files.
pub const DESCRIPTION: &str = "scenes description";
const END_OF_LIST: &str = "|";
const END_OF_ITEM: &str = "/";

/// From a view to an agent.
pub enum Request {
    /// Asks for a [`Status`].
    Look,
    /// Asks for a [`Description`].
    Describe,
    Goal(String),
    /// Ends any plan and sets a fact.
    Place(String),
    Stop,
    /// The patch has just sent this message of a control.
    Moved(Vec<Atom>),
    /// A control was like this, which an agent that came later may not know.
    Introduce(Vec<Atom>),
    /// Asks for a [`Notice::Value`] for each control that has glided.
    Values,
    /// In the next text, the scene of the first name has the second.
    Rename([String; 2]),
    /// Take this text for the model, and keep the state.
    Play(String),
    /// The same for the file at this whole path.
    Load(String),
}

/// From an agent to its views.
pub enum Notice {
    Status(Status),
    Description(Description),
    /// The present message of a control.
    Value(Vec<Atom>),
}

/// How far an unfinished glide has come, in ms. With no glide, its duration is 0.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Progress {
    pub elapsed: usize,
    pub duration: usize,
    pub is_running: bool,
}

impl Progress {
    /// Whether a glide is under way or was stopped.
    pub fn is_unfinished(&self) -> bool {
        self.duration > 0
    }
}

/// Where an agent is and what it is doing. A fact is a name and a value, and a step an operator and its parameters.
#[derive(Default, PartialEq)]
pub struct Status {
    /// It changes with the model.
    pub edition: u64,
    pub is_searching: bool,
    pub fact_count: usize,
    /// How many steps of the plan under way, or else of the last one, have begun and have not.
    pub begun: usize,
    pub left: usize,
    pub glide: Progress,
    pub facts: Vec<Vec<Atom>>,
    /// The first fact's value before that plan.
    pub departure: Option<Atom>,
    pub behind: Vec<Vec<Atom>>,
    pub ahead: Vec<Vec<Atom>>,
}

/// Where an agent's model came from.
pub struct Description {
    pub edition: u64,
    pub file: Option<String>,
    /// What `parse` was last given, which need not exist.
    pub wanted: Option<String>,
    /// What plays in the place of the file.
    pub draft: Option<String>,
}

fn message(selector: &str, rest: impl IntoIterator<Item = Atom>) -> Vec<Atom> {
    [symbol(selector)].into_iter().chain(rest).collect()
}

fn lines(text: &str) -> impl Iterator<Item = Atom> {
    text.split('\n').map(symbol)
}

fn text(lines: &[Atom]) -> String {
    lines.iter().map(Atom::to_string).collect::<Vec<_>>().join("\n")
}

fn is(mark: &str) -> impl Fn(&Atom) -> bool {
    move |atom| matches!(atom, Atom::Symbol(text) if text == mark)
}

impl Request {
    pub fn message(&self) -> Vec<Atom> {
        let (selector, text) = match self {
            Self::Look => ("scenes look", ""),
            Self::Describe => ("scenes describe", ""),
            Self::Goal(condition) => ("scenes goal", condition.as_str()),
            Self::Place(fact) => ("scenes place", fact.as_str()),
            Self::Stop => ("scenes stop", ""),
            Self::Moved(words) => return message("scenes moved", words.clone()),
            Self::Introduce(words) => return message("scenes introduce", words.clone()),
            Self::Values => ("scenes values", ""),
            Self::Rename(names) => return message("scenes rename", names.iter().map(symbol)),
            Self::Play(text) => ("scenes play", text.as_str()),
            Self::Load(path) => ("scenes load", path.as_str()),
        };
        message(selector, lines(text))
    }

    pub fn from_message(message: &[Atom]) -> Option<Self> {
        let [Atom::Symbol(selector), rest @ ..] = message else { return None };
        Some(match selector.as_str() {
            "scenes look" => Self::Look,
            "scenes describe" => Self::Describe,
            "scenes goal" => Self::Goal(text(rest)),
            "scenes place" => Self::Place(text(rest)),
            "scenes stop" => Self::Stop,
            "scenes moved" => Self::Moved(rest.into()),
            "scenes introduce" => Self::Introduce(rest.into()),
            "scenes values" => Self::Values,
            "scenes rename" => Self::Rename([rest.first()?, rest.get(1)?].map(Atom::to_string)),
            "scenes play" => Self::Play(text(rest)),
            "scenes load" => Self::Load(text(rest)),
            _ => return None,
        })
    }
}

impl Notice {
    pub fn message(&self) -> Vec<Atom> {
        match self {
            Self::Status(status) => message("scenes status", status.atoms()),
            Self::Value(words) => message("scenes value", words.clone()),
            Self::Description(Description { edition, file, wanted, draft }) => {
                let names = [file, wanted].map(|name| symbol(name.as_deref().unwrap_or("")));
                let head = [Atom::Integer(*edition as i64)].into_iter().chain(names);
                message(DESCRIPTION, head.chain(draft.iter().flat_map(|text| lines(text))))
            }
        }
    }

    pub fn from_message(message: &[Atom]) -> Option<Self> {
        let filled = |atoms: &[Atom]| Some(text(atoms)).filter(|text| !text.is_empty());
        match message {
            [selector, rest @ ..] if is("scenes status")(selector) => Status::from_atoms(rest).map(Self::Status),
            [selector, rest @ ..] if is("scenes value")(selector) => Some(Self::Value(rest.into())),
            [selector, edition, _, _, draft @ ..] if is(DESCRIPTION)(selector) => {
                let (file, wanted) = (filled(&message[2..3]), filled(&message[3..4]));
                Some(Self::Description(Description {
                    edition: edition.number()? as u64,
                    file,
                    wanted,
                    draft: filled(draft),
                }))
            }
            _ => None,
        }
    }
}

impl Status {
    fn atoms(&self) -> Vec<Atom> {
        let numbers = [self.edition as usize, self.is_searching.into(), self.fact_count, self.begun, self.left];
        let glide = [self.glide.elapsed, self.glide.duration, self.glide.is_running.into()];
        let mut atoms: Vec<_> = numbers.into_iter().chain(glide).map(|number| Atom::Integer(number as i64)).collect();
        atoms.extend(self.departure.clone());
        for list in [&self.facts, &self.behind, &self.ahead] {
            atoms.push(symbol(END_OF_LIST));
            atoms.extend(list.join(&symbol(END_OF_ITEM)));
        }
        atoms
    }

    fn from_atoms(atoms: &[Atom]) -> Option<Self> {
        let [head, facts, behind, ahead] = atoms.split(is(END_OF_LIST)).collect::<Vec<_>>()[..] else { return None };
        let number = |place: usize| Some(head.get(place)?.number()? as usize);
        let items =
            |list: &[Atom]| list.split(is(END_OF_ITEM)).filter(|item| !item.is_empty()).map(Vec::from).collect();
        let glide = Progress { elapsed: number(5)?, duration: number(6)?, is_running: number(7)? != 0 };
        Some(Self {
            edition: number(0)? as u64,
            is_searching: number(1)? != 0,
            fact_count: number(2)?,
            begun: number(3)?,
            left: number(4)?,
            glide,
            departure: head.get(8).cloned(),
            facts: items(facts),
            behind: items(behind),
            ahead: items(ahead),
        })
    }
}
