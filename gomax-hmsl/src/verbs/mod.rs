//! The tables of all messages. Dispatch, the check of their lengths and the reference come from them.

mod actions;
mod commands;
mod create;
mod groups;
mod instruments;
mod lists;
mod playing;
mod shapes;
mod transformations;
mod translators;
mod values;

pub(crate) use commands::commands;
use gomax_text::suggest::{mend, quoted};
pub(crate) use transformations::Mode;

use crate::{
    Atom, Engine, Failure, Kind,
    arguments::{Arguments, is_word},
    failure::Outcome,
    morph::{GROUPS, Id, PLAYABLE},
};

/// One message. In its `form`, what may be left out is in brackets, and `...` stands for any number more.
pub(crate) struct Row<Run> {
    pub name: &'static str,
    form: &'static str,
    help: &'static str,
    pub run: Run,
}

/// A message to the whole engine.
pub(crate) type Command = Row<fn(&mut Engine, &mut Arguments<'_>) -> Outcome>;
/// A message to one morph. It checks all before it changes anything.
pub(crate) type Verb = Row<fn(&mut Engine, Id, &mut Arguments<'_>) -> Outcome>;

const fn command(
    name: &'static str,
    form: &'static str,
    help: &'static str,
    run: fn(&mut Engine, &mut Arguments<'_>) -> Outcome,
) -> Command {
    Row { name, form, help, run }
}

const fn verb(
    name: &'static str,
    form: &'static str,
    help: &'static str,
    run: fn(&mut Engine, Id, &mut Arguments<'_>) -> Outcome,
) -> Verb {
    Row { name, form, help, run }
}

/// Each table of verbs, with its title and the kinds that take it.
const VERBS: &[(&str, &[Kind], &[Verb])] = &[
    ("Shapes", &[Kind::Shape], shapes::VERBS),
    ("A shape's values", &[Kind::Shape], values::VERBS),
    ("Transformations of a shape", &[Kind::Shape], transformations::VERBS),
    ("All that can start", PLAYABLE, playing::VERBS),
    ("Collections, structures and tstructures", GROUPS, lists::CHILDREN),
    ("Collections", &[Kind::Collection], groups::COLLECTION),
    ("Structures and tstructures", &[Kind::Structure, Kind::Tstructure], groups::STRUCTURE),
    ("Tstructures", &[Kind::Tstructure], groups::TSTRUCTURE),
    ("Players", &[Kind::Player], playing::PLAYER),
    ("A player's shapes", &[Kind::Player], lists::SHAPES),
    ("Players and jobs", &[Kind::Player, Kind::Job], playing::PACED),
    ("Jobs", &[Kind::Job], playing::JOB),
    ("Productions, jobs and actions", &[Kind::Production, Kind::Job, Kind::Action], lists::STEPS),
    ("Actions", &[Kind::Action], actions::VERBS),
    ("Instruments", &[Kind::Instrument], instruments::VERBS),
    ("Translators", &[Kind::Translator], translators::VERBS),
    ("Vars", &[Kind::Var], actions::VAR),
];

pub(crate) fn find(kind: Kind, word: &Atom) -> Outcome<&'static Verb> {
    let verbs = || VERBS.iter().filter(|(_, kinds, _)| kinds.contains(&kind)).flat_map(|(.., verbs)| verbs.iter());
    verbs().find(|verb| is_word(word, verb.name)).ok_or_else(|| {
        let (word, names) = (word.to_string(), verbs().map(|verb| verb.name).collect::<Vec<_>>());
        let mend = mend(&word, names.iter().copied(), &format!("it takes {}", names.join(", ")));
        Failure::args(match word.as_str() {
            "" => format!("a verb is missing; {mend}"),
            _ => format!("{} has no verb {}; {mend}", kind.with_article(), quoted(&word)),
        })
    })
}

impl<Run> Row<Run> {
    pub fn check_count(&self, count: usize) -> Outcome {
        let words = |form: &str| form.split_whitespace().count();
        let least = words(self.form.split('[').next().unwrap_or(""));
        if count >= least && (count <= words(self.form) || self.form.contains("...")) {
            return Ok(());
        }
        let wanted = if self.form.is_empty() { "nothing after it" } else { self.form };
        Err(Failure::args(format!(
            "{} takes {wanted}; {}",
            self.name,
            if count < least { "add what is missing" } else { "drop the rest" }
        )))
    }

    /// Whether it keeps a step or a function, to be worked out later.
    pub fn stores_code(&self) -> bool {
        self.form.contains("MESSAGE") || self.form.contains("FUNCTION")
    }

    fn described(&self, prefix: &str) -> (String, &'static str) {
        (format!("{prefix}{} {}", self.name, self.form).trim_end().into(), self.help)
    }
}

/// A part of the reference.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Topic {
    /// Its heading.
    pub title: &'static str,
    /// The form of each message, with a line of help.
    pub rows: Vec<(String, &'static str)>,
}

/// Every message that an [`Engine`] takes.
pub fn topics() -> Vec<Topic> {
    let commands = commands::TOPICS.iter().map(|&(title, commands)| Topic {
        title,
        rows: commands.iter().map(|command| command.described("")).collect(),
    });
    let topic = |&(title, _, verbs): &(_, _, &[Verb])| Topic {
        title,
        rows: verbs.iter().map(|verb| verb.described("NAME ")).collect(),
    };
    commands.chain(VERBS.iter().map(topic)).collect()
}
