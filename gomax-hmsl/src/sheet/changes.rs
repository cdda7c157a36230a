//! The messages that turn one sheet into another.

use super::Sheet;
use crate::{
    Atom, Engine, Kind,
    arguments::{number, symbol},
    morph::{Body, DEFAULT_TENDENCY, Morph, Shape},
};

/// A shape of more points than this is written with many to a line.
const POINTS_APART: usize = 256;

impl Sheet {
    /// The messages that make `new` of `old`, where nothing stands for a morph that does not exist. They touch only
    /// what differs, so that a morph can play on.
    pub fn changes(old: Option<&Self>, new: Option<&Self>) -> Vec<Vec<Atom>> {
        let deletion = |old: &Self| vec![symbol("delete"), symbol(&old.name)];
        match (old, new) {
            (old, None) => old.map(deletion).into_iter().collect(),
            (Some(old), Some(new)) if old.kind == new.kind && old.dimensions() == new.dimensions() => new.edits(old),
            (old, Some(new)) => {
                let (creation, blank) = new.creation();
                let deletion = old.filter(|old| old.kind != new.kind).map(deletion);
                deletion.into_iter().chain([creation]).chain(new.edits(&blank)).collect()
            }
        }
    }

    /// The message that creates or resets it, and what that leaves.
    fn creation(&self) -> (Vec<Atom>, Self) {
        let (mut morph, mut message) =
            (Morph::new(&self.name, self.kind), vec![symbol(self.kind.name()), symbol(&self.name)]);
        if self.kind == Kind::Shape {
            morph.body = Body::Shape(Shape::new(self.dimensions()));
            message.push(number(self.dimensions() as f64));
        }
        let mut blank = Engine::new(0).describe(&morph);
        if matches!(self.kind, Kind::Collection | Kind::Job | Kind::Var) {
            // Their first setting is their argument.
            let (key, value) = &mut blank.settings[0];
            *value = self.setting(key).into();
            message.extend(value.clone());
        }
        (message, blank)
    }

    fn message(&self, verb: &str, arguments: impl IntoIterator<Item = Atom>) -> Vec<Atom> {
        [symbol(&self.name)].into_iter().chain(verb.split(' ').map(Atom::from_word)).chain(arguments).collect()
    }

    fn edits(&self, old: &Self) -> Vec<Vec<Atom>> {
        // Settings come before items, since a player with no shapes takes any durdim. Only last needs the children.
        let changed = self.settings.iter().filter(|(key, value)| key != "last" && old.setting(key) != value);
        let mut messages: Vec<_> = changed.map(|(key, value)| self.message(key, value.clone())).collect();
        messages.extend(self.item_edits(old));
        let last = self.setting("last");
        if last != old.setting("last") || self.items != old.items && !old.items.is_empty() && !last.is_empty() {
            messages.push(self.message("last", last.to_vec()));
        }
        messages.extend(self.tendency_edits(old));
        messages
    }

    fn item_edits(&self, old: &Self) -> Vec<Vec<Atom>> {
        let is_same = |(old, new): &(&Vec<Atom>, &Vec<Atom>)| old == new;
        let head = old.items.iter().zip(&self.items).take_while(is_same).count();
        let tail = old.items[head..].iter().rev().zip(self.items[head..].iter().rev()).take_while(is_same).count();
        let (gone, come) = (head..old.items.len() - tail, &self.items[head..self.items.len() - tail]);
        let removal =
            (!gone.is_empty()).then(|| self.message("remove", [gone.start, gone.end - 1].map(|it| number(it as f64))));
        let together = match self.kind {
            Kind::Shape if tail == 0 => {
                if come.len() > POINTS_APART {
                    16
                } else {
                    1
                }
            }
            kind if kind.has_steps() => 1,
            _ => come.len().max(1),
        };
        let additions = come.chunks(together).zip(head..).map(|(items, place)| match tail {
            0 => self.message("add", items.concat()),
            _ => self.message(&format!("insert {place}"), items.concat()),
        });
        removal.into_iter().chain(additions).collect()
    }

    fn tendency_edits(&self, old: &Self) -> Vec<Vec<Atom>> {
        let (mut messages, mut fill) = (Vec::new(), None);
        if self.items != old.items && !self.tendencies.is_empty() {
            let mut all = self.tendencies.concat();
            all.sort_by(f64::total_cmp);
            fill = all.chunk_by(|a, b| a == b).max_by_key(|equals| equals.len()).map(|equals| equals[0]);
            let is_needed = |&fill: &f64| fill != DEFAULT_TENDENCY || !old.items.is_empty();
            messages.extend(fill.filter(is_needed).map(|fill| self.message("tendencies", [number(fill)])));
        }
        for (from, row) in self.tendencies.iter().enumerate() {
            let was = |to: usize| fill.or_else(|| old.tendencies.get(from)?.get(to).copied());
            let changed = row.iter().enumerate().filter(|&(to, &tendency)| was(to) != Some(tendency));
            messages
                .extend(changed.map(|(to, &it)| self.message("tendency", [from as f64, to as f64, it].map(number))));
        }
        messages
    }
}
