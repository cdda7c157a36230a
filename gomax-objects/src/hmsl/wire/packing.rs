//! Values as lists of atoms, and back.

use gomax_hmsl::{Activity, Kind, Placing, Sheet, number};

use crate::Atom;

/// Pd keeps 24 bits of a number.
pub(super) const REVISIONS: u32 = 1 << 24;

/// A value that can travel as atoms.
pub(super) trait Wired: Sized {
    fn put(self, atoms: &mut Vec<Atom>);
    fn take(atoms: &mut &[Atom]) -> Option<Self>;
}

/// Travels as another type does.
macro_rules! wired {
    ($($type:ty as $carrier:ty: $there:expr, $back:expr;)*) => {$(
        impl Wired for $type {
            fn put(self, atoms: &mut Vec<Atom>) {
                let there: fn(Self) -> $carrier = $there;
                there(self).put(atoms);
            }

            fn take(atoms: &mut &[Atom]) -> Option<Self> {
                let back: fn($carrier) -> Option<Self> = $back;
                back(Wired::take(atoms)?)
            }
        }
    )*};
}

impl Wired for Atom {
    fn put(self, atoms: &mut Vec<Atom>) {
        atoms.push(self);
    }

    fn take(atoms: &mut &[Atom]) -> Option<Self> {
        atoms.split_off_first().cloned()
    }
}

impl<T: Wired> Wired for Vec<T> {
    fn put(self, atoms: &mut Vec<Atom>) {
        self.len().put(atoms);
        self.into_iter().for_each(|item| item.put(atoms));
    }

    fn take(atoms: &mut &[Atom]) -> Option<Self> {
        (0..usize::take(atoms)?).map(|_| T::take(atoms)).collect()
    }
}

impl<A: Wired, B: Wired> Wired for (A, B) {
    fn put(self, atoms: &mut Vec<Atom>) {
        self.0.put(atoms);
        self.1.put(atoms);
    }

    fn take(atoms: &mut &[Atom]) -> Option<Self> {
        Some((A::take(atoms)?, B::take(atoms)?))
    }
}

type Lists = (Vec<(String, Vec<Atom>)>, (Vec<Vec<Atom>>, Vec<Vec<f64>>));

wired! {
    f64 as Atom: number, |atom| atom.number();
    String as Atom: Atom::Symbol, |atom| Some(atom.to_string());
    usize as f64: |count| count as f64, |count| Some(count as usize);
    u32 as f64: |revision| (revision % REVISIONS).into(), |revision| Some(revision as u32);
    bool as f64: f64::from, |truth| Some(truth != 0.0);
    Option<u32> as Vec<u32>: Vec::from_iter, |mut one| Some(one.pop());
    [f64; 2] as (f64, f64): Into::into, |pair| Some(pair.into());
    Kind as String: |kind| kind.name().into(), |name| Kind::ALL.iter().copied().find(|kind| kind.name() == name);
    Placing as (String, ([f64; 2], [f64; 2])):
        |it| (it.player, (it.correlation, it.information)),
        |(player, (correlation, information))| Some(Placing::new(player, correlation, information));
    Activity as ((u32, bool), (u32, Vec<usize>)):
        |it| ((it.revision, it.is_running), (it.responses as u32, it.points)),
        |((revision, is_running), (responses, points))| {
            let mut it = Activity::default();
            (it.revision, it.is_running, it.responses, it.points) = (revision, is_running, responses.into(), points);
            Some(it)
        };
    Sheet as ((String, Kind), Lists):
        |it| ((it.name, it.kind), (it.settings, (it.items, it.tendencies))),
        |((name, kind), lists)| {
            let mut it = Sheet::new(&name, kind);
            (it.settings, (it.items, it.tendencies)) = lists;
            Some(it)
        };
}

/// A struct that travels field by field.
macro_rules! record {
    ($(#[$note:meta])* $name:ident { $($(#[$field_note:meta])* $field:ident: $type:ty,)* }) => {
        $(#[$note])*
        #[derive(Clone, Default, PartialEq)]
        pub(crate) struct $name {
            $($(#[$field_note])* pub $field: $type,)*
        }

        impl Wired for $name {
            fn put(self, atoms: &mut Vec<Atom>) {
                $(self.$field.put(atoms);)*
            }

            fn take(atoms: &mut &[Atom]) -> Option<Self> {
                Some(Self { $($field: Wired::take(atoms)?,)* })
            }
        }
    };
}

pub(super) use record;
