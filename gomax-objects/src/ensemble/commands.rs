//! The patch's commands to the world.
//!
//! A command that comes while another world is loading is for that world, as it would be without `async 1`. But the
//! old world is the one that is heard meanwhile, so it obeys the command at once too, if it can.

use std::collections::VecDeque;

use gomax_ensemble::{Command, Error, ErrorKind, Vector};

use super::{Ensemble, Reply, fail, sounds};
use crate::{
    Atom, Event,
    atoms::{numbers, refusal},
    link::Sender,
    words,
};

/// The commands that the old world has been given ahead of their turn.
#[derive(Default)]
pub(super) struct Previews {
    /// Whether it has obeyed each.
    obeyed: VecDeque<bool>,
    /// Whether something else waits too, such as a `write`, which later commands must not pass.
    is_closed: bool,
    pub is_world_replaced: bool,
}

/// From `NAME X [Y [Z]]`.
pub(crate) fn named_place(atoms: &[Atom]) -> Option<(String, Vector)> {
    let (name, rest) = atoms.split_first()?;
    let given = numbers(rest)
        .filter(|given| (1..=3).contains(&given.len()) && given.iter().all(|number| number.is_finite()))?;
    let axis = |place: usize| given.get(place).copied().unwrap_or(0.0);
    Some((name.to_string(), Vector::new(axis(0), axis(1), axis(2))))
}

/// The address, or `pos`, and the words of a message that is a command.
pub(super) fn command_in<'a>(selector: &'a str, arguments: &'a [Atom]) -> Option<(&'a str, &'a [Atom])> {
    match (selector, arguments) {
        _ if selector == "pos" || selector.starts_with('/') => Some((selector, arguments)),
        ("list", [Atom::Symbol(address), rest @ ..]) if address.starts_with('/') => Some((address, rest)),
        _ => None,
    }
}

fn is_question(arguments: &[Atom]) -> bool {
    matches!(arguments.first(), Some(Atom::Symbol(verb)) if verb.eq_ignore_ascii_case("GET_FACT"))
}

/// Pd takes a pattern for a number, and keeps only some of its digits.
fn check_pattern(arguments: &[Atom]) -> Result<(), Error> {
    let is_rounded =
        |atom: &Atom| atom.number().is_some_and(|number| number > 1e8 - 1.0 && f64::from(number as f32) == number);
    if arguments.iter().skip_while(|atom| !atom.to_string().ends_with("pattern")).any(is_rounded) {
        return Err(Error::new("a pattern this long needs blanks between its digits, as in 1 1 1 0"));
    }
    Ok(())
}

impl Ensemble {
    /// Takes a command in its turn.
    pub(super) fn command(&mut self, address: &str, arguments: &[Atom], reply: &mut Reply<'_>) {
        let was_obeyed = reply.was_deferred() && self.previews.obeyed.pop_front() == Some(true);
        if was_obeyed && !self.previews.is_world_replaced || self.edits.repeats_creation(&self.world, arguments) {
            return;
        }
        // One that was meant for the old world need not fit the new.
        match self.obey(address, arguments, reply) {
            Ok(()) if !is_question(arguments) => reply.note_change(),
            Err(error) if !was_obeyed => {
                fail(if error.kind == ErrorKind::Limit { "limit" } else { "command" }, error.message, reply);
            }
            _ => {}
        }
        self.catch_up(reply);
    }

    /// Follows each event that is being deferred.
    pub(super) fn preview(&mut self, event: &Event<'_>, reply: &mut Reply<'_>) {
        if !reply.has_deferred_events() {
            self.previews = Previews::default();
        }
        let command =
            if let Event::Message(selector, arguments) = event { command_in(selector, arguments) } else { None };
        // A question is answered once, and a world that nobody hears need not follow.
        match command.filter(|_| !self.previews.is_closed && !self.previews.is_world_replaced) {
            Some((address, arguments)) => {
                let obeys =
                    self.world.now() > 0.0 && !is_question(arguments) && self.obey(address, arguments, reply).is_ok();
                self.previews.obeyed.push_back(obeys);
                self.catch_up(reply);
            }
            None => self.previews.is_closed = true,
        }
    }

    fn obey(&mut self, address: &str, arguments: &[Atom], reply: &mut Reply<'_>) -> Result<(), Error> {
        if address == "pos" {
            let wrong = || Error::new(refusal("pos", "the name of an agent and up to three numbers", arguments));
            let (name, place) = named_place(arguments).ok_or_else(wrong)?;
            if Sender::current().is_edit {
                self.edits.note_drag(&self.world, &name, place, reply);
            }
            return self.world.transport(&name, place);
        }
        check_pattern(arguments)?;
        let outcome = self.world.command(&Command::new(address, &words(arguments))?);
        let names = self.world.wanted_sounds();
        self.orders.extend(names.into_iter().map(|name| sounds::Order { name, is_confined: false }));
        outcome
    }
}
