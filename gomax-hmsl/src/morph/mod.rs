//! What a morph is made of.

mod family;
mod library;
mod parts;
mod shape;

use std::collections::BTreeMap;

pub(crate) use library::{Id, Library};
pub(crate) use parts::*;
pub(crate) use shape::Shape;

use crate::{executive::Run, step::Steps};

/// The kinds of morph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is told of in the reference, under its name")]
pub enum Kind {
    Shape,
    Player,
    Collection,
    Structure,
    Tstructure,
    Production,
    Job,
    Instrument,
    Translator,
    Action,
    Var,
}

pub(crate) const GROUPS: &[Kind] = &[Kind::Collection, Kind::Structure, Kind::Tstructure];
pub(crate) const PLAYABLE: &[Kind] =
    &[Kind::Player, Kind::Collection, Kind::Structure, Kind::Tstructure, Kind::Production, Kind::Job];

impl Kind {
    /// Every kind.
    pub const ALL: &'static [Self] = &[
        Self::Shape,
        Self::Player,
        Self::Collection,
        Self::Structure,
        Self::Tstructure,
        Self::Production,
        Self::Job,
        Self::Instrument,
        Self::Translator,
        Self::Action,
        Self::Var,
    ];

    /// The word that creates one.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Shape => "shape",
            Self::Player => "player",
            Self::Collection => "collection",
            Self::Structure => "structure",
            Self::Tstructure => "tstructure",
            Self::Production => "production",
            Self::Job => "job",
            Self::Instrument => "instrument",
            Self::Translator => "translator",
            Self::Action => "action",
            Self::Var => "var",
        }
    }

    /// Whether it can `start`.
    pub fn is_playable(self) -> bool {
        PLAYABLE.contains(&self)
    }

    /// Whether it has children.
    pub fn is_group(self) -> bool {
        GROUPS.contains(&self)
    }

    /// Whether it has steps.
    pub fn has_steps(self) -> bool {
        matches!(self, Self::Production | Self::Job | Self::Action)
    }

    pub(crate) fn with_article(self) -> String {
        format!("{} {}", if matches!(self, Self::Instrument | Self::Action) { "an" } else { "a" }, self.name())
    }
}

/// With thousands of players a note's cost is its trips to memory. So what it reads comes first, and all that it
/// reads of a shape or an instrument lies in one line of the cache.
#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Morph {
    pub id: Id,
    pub body: Body,
    /// A group's children, or a player's shapes.
    pub members: Vec<Id>,
    pub kind: Kind,
    /// The library's revision when this was last edited.
    pub revision: u32,
    pub timing: Timing,
    pub run: Option<Run>,
    pub name: String,
    /// The morphs that have this among their members, and how often.
    pub holders: BTreeMap<Id, usize>,
    pub steps: Steps,
}

const _: () = assert!(size_of::<Id>() + size_of::<Body>() <= 64);

/// What only one kind has.
#[derive(Clone)]
pub(crate) enum Body {
    Shape(Shape),
    Player(Player),
    Collection { is_parallel: bool },
    Structure(Box<Structure>),
    Routine,
    Instrument(Instrument),
    Translator(Box<Translator>),
    Action(Box<Action>),
    Var(f64),
}

impl Morph {
    pub fn new(name: &str, kind: Kind) -> Self {
        let body = match kind {
            Kind::Shape => Body::Shape(Shape::new(1)),
            Kind::Player => Body::Player(Player::default()),
            Kind::Collection => Body::Collection { is_parallel: false },
            Kind::Structure => Body::Structure(Structure::new(Behavior::Random).into()),
            Kind::Tstructure => Body::Structure(Structure::new(Behavior::Markov).into()),
            Kind::Production | Kind::Job => Body::Routine,
            Kind::Instrument => Body::Instrument(Instrument::DEFAULT),
            Kind::Translator => Body::Translator(Box::default()),
            Kind::Action => Body::Action(Box::default()),
            Kind::Var => Body::Var(0.0),
        };
        Self {
            id: Id::FIRST,
            name: name.into(),
            kind,
            revision: 0,
            body,
            timing: Timing::default(),
            members: Vec::new(),
            holders: BTreeMap::new(),
            steps: Steps::default(),
            run: None,
        }
    }

    /// How many values it adds to the library's total.
    pub fn value_count(&self) -> usize {
        match &self.body {
            Body::Shape(shape) => shape.values.len(),
            Body::Translator(translator) => translator.values.len(),
            _ => 0,
        }
    }
}

/// The body of a morph whose kind has been checked.
macro_rules! bodies {
    ($($variant:ident($type:ty): $read:ident, $write:ident;)*) => {
        impl Morph {$(
            pub fn $read(&self) -> &$type {
                let Body::$variant(body) = &self.body else { unreachable!("its kind was checked") };
                body
            }

            pub fn $write(&mut self) -> &mut $type {
                let Body::$variant(body) = &mut self.body else { unreachable!("its kind was checked") };
                body
            }
        )*}
    };
}

bodies! {
    Shape(Shape): shape, shape_mut;
    Player(Player): player, player_mut;
    Structure(Structure): structure, structure_mut;
    Instrument(Instrument): instrument, instrument_mut;
    Translator(Translator): translator, translator_mut;
    Action(Action): action, action_mut;
    Var(f64): var, var_mut;
}
