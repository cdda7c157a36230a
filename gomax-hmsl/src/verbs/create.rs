//! Making, resetting and deleting morphs.

use gomax_text::{is_name, suggest::quoted};

use super::{Command, command, commands};
use crate::{
    Engine, Failure, Kind,
    arguments::Arguments,
    failure::{Outcome, at_most},
    function::GIVEN_NAMES,
    limits::MAX_DIMENSIONS,
    morph::{Body, Id, Morph, PLAYABLE, Shape},
};

/// Pd goes on past 16 to further MIDI devices. This is the last whole number that it holds.
pub(super) const LAST_CHANNEL: i64 = 1 << 24;
/// What a host takes for something other than a message to a morph.
const HOST_SELECTORS: [&str; 7] = ["bang", "float", "int", "list", "symbol", "pointer", "anything"];

pub(super) const COMMANDS: &[Command] = &[
    command("shape", "NAME DIMS", "make or reset a list of points of 1 to 64 numbers", shape),
    command("player", "NAME [SHAPE...] [INSTRUMENT]", "plays shapes, point by point", player),
    command("collection", "NAME ORDER [CHILD...]", "runs its children, sequential or parallel", collection),
    command("structure", "NAME [CHILD...]", "runs the children that its behavior chooses", |engine, words| {
        structure(engine, words, Kind::Structure)
    }),
    command("tstructure", "NAME [CHILD...]", "a structure with a grid of tendencies", |engine, words| {
        structure(engine, words, Kind::Tstructure)
    }),
    command("production", "NAME", "runs its steps, in no time", |engine, words| {
        engine.create(words.name()?, Kind::Production, &[]).map(drop)
    }),
    command("job", "NAME DURATION", "runs its steps again and again, so many ticks apart", job),
    command("instrument", "NAME [CHANNEL]", "turns points into notes or other messages", instrument),
    command("translator", "NAME [V...]", "a scale, a table or a function", translator),
    command("action", "NAME", "responds to a stimulus with its steps", |engine, words| {
        engine.create(words.name()?, Kind::Action, &[]).map(drop)
    }),
    command("var", "NAME VALUE", "a number that expressions can use", var),
    command("delete", "NAME", "stop a morph and take it out of all that use it", delete),
];

fn check_name(name: &str, kind: Kind) -> Outcome {
    let fault = if !is_name(name) {
        "is no name; start with a letter or _, and go on with letters, digits, _ and #"
    } else if HOST_SELECTORS.contains(&name) || commands().any(|command| command.name == name) {
        "is already a message; choose another name"
    } else if kind == Kind::Var && GIVEN_NAMES.contains(&name) {
        "already has a value in expressions; choose another name"
    } else {
        return Ok(());
    };
    Err(Failure::name(format!("{} {fault}", quoted(name))))
}

impl Engine {
    /// The morph that creating one of this name and kind would reset.
    fn namesake(&self, name: &str, kind: Kind) -> Outcome<Option<Id>> {
        check_name(name, kind)?;
        match self.morphs.id(name).map(|id| (id, self.morphs[id].kind)) {
            Some((_, other)) if other != kind => Err(Failure::name(format!(
                "{} is already {}; choose another name, or delete it first",
                quoted(name),
                other.with_article()
            ))),
            found => Ok(found.map(|(id, _)| id)),
        }
    }

    pub(super) fn create(&mut self, name: &str, kind: Kind, members: &[Id]) -> Outcome<Id> {
        let namesake = self.namesake(name, kind)?;
        self.morphs.check_members(namesake, kind, 0, members)?;
        let id = match namesake {
            Some(id) => {
                self.retire(id);
                self.morphs.reset(id);
                id
            }
            None => self.morphs.insert(Morph::new(name, kind))?,
        };
        self.morphs.splice_members(id, 0..0, members);
        Ok(id)
    }

    /// Ends all that a morph is doing, and lets go of its members.
    fn retire(&mut self, id: Id) {
        if self.morphs[id].kind.is_playable() {
            self.stop(id);
        }
        if let Body::Action(action) = &self.morphs[id].body {
            self.table.forget(id, action);
        }
        self.takes.retain(|&(shape, _)| shape != id);
        self.morphs.splice_members(id, 0..self.morphs[id].members.len(), &[]);
    }

    /// The morphs that all the remaining words name.
    pub(super) fn named(&self, words: &mut Arguments<'_>, kinds: &[Kind]) -> Outcome<Vec<Id>> {
        (0..words.rest.len()).map(|_| self.morphs.find(words.name()?, kinds)).collect()
    }

    /// The morph that the next word names, or nothing for `off`.
    pub(super) fn named_or_off(&self, words: &mut Arguments<'_>, kind: Kind) -> Outcome<Option<Id>> {
        let name = words.name()?;
        self.morphs
            .find(name, &[kind])
            .map(Some)
            .or_else(|failure| name.eq_ignore_ascii_case("off").then_some(None).ok_or(failure))
    }
}

fn shape(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    let (name, dimensions) = (words.name()?, words.whole(1..=i64::MAX)?);
    let dimensions = usize::try_from(dimensions).unwrap_or(usize::MAX);
    at_most(dimensions, MAX_DIMENSIONS, "dimensions", "use two shapes")?;
    let id = engine.create(name, Kind::Shape, &[])?;
    engine.morphs.set_shape(id, Shape::new(dimensions))
}

fn player(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    let name = words.name()?;
    let mut shapes = engine.named(words, &[Kind::Shape, Kind::Instrument])?;
    let instrument = shapes.pop_if(|&mut last| engine.morphs[last].kind == Kind::Instrument);
    if shapes.iter().any(|&shape| engine.morphs[shape].kind != Kind::Shape) {
        return Err(Failure::name("an instrument stands among the shapes; give one, and put it last"));
    }
    let id = engine.create(name, Kind::Player, &shapes)?;
    engine.morphs[id].player_mut().instrument = instrument;
    Ok(())
}

pub(super) fn body_of_collection(words: &mut Arguments<'_>) -> Outcome<Body> {
    Ok(Body::Collection { is_parallel: words.choice(&["sequential", "parallel"])? == 1 })
}

fn collection(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    let (name, body, children) = (words.name()?, body_of_collection(words)?, engine.named(words, PLAYABLE)?);
    engine.create(name, Kind::Collection, &children).map(|id| engine.morphs[id].body = body)
}

fn structure(engine: &mut Engine, words: &mut Arguments<'_>, kind: Kind) -> Outcome {
    let (name, children) = (words.name()?, engine.named(words, PLAYABLE)?);
    engine.create(name, kind, &children).map(drop)
}

fn job(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    let (name, duration) = (words.name()?, words.number()?);
    engine.create(name, Kind::Job, &[]).map(|id| engine.morphs[id].timing.duration = duration)
}

fn instrument(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    let (name, channel) = (words.name()?, if words.is_over() { 1 } else { words.whole(1..=LAST_CHANNEL)? });
    engine.create(name, Kind::Instrument, &[]).map(|id| engine.morphs[id].instrument_mut().channel = channel as u32)
}

fn translator(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    let (name, values) = (words.name()?, words.numbers()?);
    let old = engine.namesake(name, Kind::Translator)?.map_or(0, |id| engine.morphs[id].value_count());
    engine.morphs.check_room(old, values.len())?;
    let id = engine.create(name, Kind::Translator, &[])?;
    engine.morphs.splice_values(id, 0..0, &values)
}

fn var(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    let (name, value) = (words.name()?, words.number()?);
    engine.create(name, Kind::Var, &[]).map(|id| *engine.morphs[id].var_mut() = value)
}

fn delete(engine: &mut Engine, words: &mut Arguments<'_>) -> Outcome {
    let id = engine.morphs.find(words.name()?, Kind::ALL)?;
    engine.retire(id);
    for user in engine.morphs.users(id) {
        if engine.morphs[user].helper() == Some(id) {
            engine.morphs.edit(user).drop_helper();
        }
        for place in (0..engine.morphs[user].members.len()).rev() {
            if engine.morphs[user].members[place] == id {
                engine.morphs.splice_members(user, place..place + 1, &[]);
            }
        }
    }
    engine.morphs.remove(id);
    Ok(())
}
