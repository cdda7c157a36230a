//! From a message to the function that does it.

use gomax_text::suggest::{mend, quoted};

use super::{Engine, Scene, Source};
use crate::{
    Atom, Failure, Surroundings,
    arguments::{Arguments, is_word, symbol, text_of},
    failure::Outcome,
    step::{Step, first_word, is_computed},
    verbs::{self, commands},
};

/// An error shows no more of its message than this many words.
const WORDS_SHOWN: usize = 20;

fn shown(message: &[Atom]) -> String {
    quoted(&text_of(&message[..message.len().min(WORDS_SHOWN)]))
}

impl Engine {
    pub(super) fn take_message(&mut self, message: &[Atom], source: Source, host: &mut dyn Surroundings) -> Outcome {
        if source == Source::Patch && self.machine.rounds > 1 {
            self.scene = Scene { source: Source::Answer, depth: self.scene.depth + 1, ..Scene::default() };
            if !self.may_nest(self.scene.depth) {
                return Ok(());
            }
        } else {
            self.scene = Scene { source, ..Scene::default() };
            self.restart_count();
        }
        self.take_as_given(message, host).map_err(|failure| failure.within(shown(message)))
    }

    /// Works out the `&(...)`s of a message at once, unless they are part of what it stores.
    fn take_as_given(&mut self, mut message: &[Atom], host: &mut dyn Surroundings) -> Outcome {
        if !message.iter().any(is_computed) {
            return self.dispatch(message, host);
        }
        while let [keyword, rest @ ..] = message
            && is_word(keyword, "if")
            && let Some((condition, guarded @ [_, ..])) = first_word(self, rest)?
            && let Some(condition) = condition.number()
        {
            if condition == 0.0 {
                return Ok(());
            }
            message = guarded;
        }
        if let [Atom::Symbol(name), verb, ..] = message
            && let Some(id) = self.morphs.id(name)
            && verbs::find(self.morphs[id].kind, verb).is_ok_and(|verb| verb.stores_code())
        {
            return self.dispatch(message, host);
        }
        self.work_out_and_dispatch(&Step::new(message)?, host)
    }

    pub(super) fn take_step(&mut self, step: &Step, host: &mut dyn Surroundings) -> Outcome {
        self.work_out_and_dispatch(step, host).map_err(|failure| failure.within(shown(&step.source)))
    }

    fn work_out_and_dispatch(&mut self, step: &Step, host: &mut dyn Surroundings) -> Outcome {
        self.message_of(step)?.map_or(Ok(()), |message| self.dispatch(&message, host))
    }

    pub(crate) fn dispatch(&mut self, message: &[Atom], surroundings: &mut dyn Surroundings) -> Outcome {
        let Some((Atom::Symbol(selector), rest)) = message.split_first() else {
            return Err(Failure::args("a message starts with a word; put a morph's name and a verb before numbers"));
        };
        if let Some(id) = self.morphs.id(selector) {
            let nothing = symbol("");
            let (verb, rest) = rest.split_first().unwrap_or((&nothing, &[]));
            let verb = verbs::find(self.morphs[id].kind, verb)?;
            verb.check_count(rest.len())?;
            return (verb.run)(self, id, &mut Arguments { rest, surroundings });
        }
        let Some(command) = commands().find(|command| command.name.eq_ignore_ascii_case(selector)) else {
            let names = self.morphs.to_suggest().map(|(_, morph)| morph.name.as_str());
            let known = names.chain(commands().map(|command| command.name));
            let mend = mend(selector, known, "make the morph first, as in shape NAME 2");
            return Err(Failure::name(format!("there is no morph or message {}; {mend}", quoted(selector))));
        };
        command.check_count(rest.len())?;
        (command.run)(self, &mut Arguments { rest, surroundings })
    }

    /// Refuses the present message if it comes from one of `sources`.
    pub(crate) fn forbid(&self, sources: &[Source]) -> Outcome {
        let cause = match self.scene.source {
            source if !sources.contains(&source) => return Ok(()),
            Source::Answer => "this cannot be done in answer to an output; put a [delay 0] before it",
            Source::Score => "a score cannot do this; send it from the patch",
            _ => "a step cannot do this; have it call the patch, and answer after a [delay 0]",
        };
        Err(Failure::new("busy", cause))
    }
}
