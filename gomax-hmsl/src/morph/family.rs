//! Which morphs hold which.

use std::ops::Range;

use gomax_text::suggest::quoted;
use hashbrown::HashMap;

use super::{Body, DEFAULT_TENDENCY, Id, Kind, Library, Morph};
use crate::{
    Failure,
    failure::{Outcome, at_most},
    limits::{MAX_NESTING, MAX_TENDENCIES, MAX_TSTRUCTURE_CHILDREN, MAX_VALUES},
};

const SMALL_GRID: usize = 32;

impl Morph {
    /// The morph that one of its settings names.
    pub fn helper(&self) -> Option<Id> {
        match &self.body {
            Body::Player(player) => player.instrument,
            Body::Instrument(instrument) => instrument.gamut,
            Body::Translator(translator) => translator.table.map(|(shape, _)| shape),
            _ => None,
        }
    }

    pub fn drop_helper(&mut self) {
        match &mut self.body {
            Body::Player(player) => player.instrument = None,
            Body::Instrument(instrument) => instrument.gamut = None,
            Body::Translator(translator) => translator.table = None,
            _ => {}
        }
    }
}

impl Library {
    /// The morphs that hold `id` or name it in a setting.
    pub fn users(&self, id: Id) -> Vec<Id> {
        let mut users: Vec<_> = self[id].holders.keys().copied().collect();
        if !self[id].kind.is_playable() {
            users.extend(self.iter().filter(|(_, morph)| morph.helper() == Some(id)).map(|(user, _)| user));
        }
        users
    }

    /// The most groups in a line that starts at `id` and goes down, or else up. It notes each group that it meets.
    fn generations(&self, id: Id, goes_up: bool, met: &mut HashMap<Id, usize>) -> usize {
        let morph = &self[id];
        if !morph.kind.is_group() {
            return 0;
        }
        if let Some(&known) = met.get(&id) {
            return known;
        }
        let beyond = |&next: &Id| self.generations(next, goes_up, met);
        let most =
            if goes_up { morph.holders.keys().map(beyond).max() } else { morph.members.iter().map(beyond).max() };
        *met.entry(id).or_insert(1 + most.unwrap_or(0))
    }

    /// Checks that a `kind` of morph, which is `holder` if that exists, may have `new` beside `kept` members.
    pub fn check_members(&self, holder: Option<Id>, kind: Kind, kept: usize, new: &[Id]) -> Outcome {
        let (mut above, mut below) = (HashMap::new(), HashMap::new());
        let depth = holder.map_or(1, |holder| self.generations(holder, true, &mut above));
        for &member in new {
            if above.contains_key(&member) {
                let name = quoted(&self[member].name);
                return Err(Failure::new("cycle", format!("{name} would contain itself; use repeat to make a loop")));
            }
            let height = self.generations(member, false, &mut below);
            at_most(depth + height, MAX_NESTING, "morphs within one another", "flatten the hierarchy")?;
        }
        let count = kept + new.len();
        if kind != Kind::Tstructure {
            return at_most(count, MAX_VALUES, "members of one morph", "use repeat");
        }
        at_most(count, MAX_TSTRUCTURE_CHILDREN, "children", "group some of them")?;
        // Small grids cannot fill the memory, and are spared this walk.
        let cells = |children: usize| if children > SMALL_GRID { children * children } else { 0 };
        if cells(count) == 0 {
            return Ok(());
        }
        let others = self.iter().filter(|&(id, morph)| morph.kind == kind && Some(id) != holder);
        let total = others.map(|(_, morph)| cells(morph.members.len())).sum::<usize>() + cells(count);
        at_most(total, MAX_TENDENCIES, "tendencies in all", "use smaller tstructures")
    }

    /// Puts `new` in the place of some members, and returns those. All that points to a member follows it.
    pub fn splice_members(&mut self, id: Id, range: Range<usize>, new: &[Id]) -> Vec<Id> {
        self.outline_changed();
        let morph = self.edit(id);
        let old: Vec<_> = morph.members.splice(range.clone(), new.iter().copied()).collect();
        let moved = |place: usize| place - range.len() + new.len();
        if let Body::Structure(structure) = &mut morph.body {
            structure.last = match structure.last {
                last if last < range.start => last,
                last if last >= range.end && moved(last) < morph.members.len() => moved(last),
                _ => 0,
            };
            if morph.kind == Kind::Tstructure {
                for row in &mut structure.tendencies {
                    row.splice(range.clone(), new.iter().map(|_| DEFAULT_TENDENCY));
                }
                let rows = new.iter().map(|_| vec![DEFAULT_TENDENCY; morph.members.len()]);
                structure.tendencies.splice(range.clone(), rows);
            }
        }
        if let Some(run) = &mut morph.run {
            // A player is within the member that it points to, while a collection points to the one to come.
            let is_within = run.point > 0;
            if run.member >= range.end && (is_within || run.member > range.start) {
                run.member = moved(run.member);
            } else if run.member >= range.start {
                (run.member, run.point) = (range.start, 0);
            }
        }
        new.iter().for_each(|&member| *self[member].holders.entry(id).or_default() += 1);
        for &member in &old {
            let holders = &mut self[member].holders;
            if let Some(times @ 2..) = holders.remove(&id) {
                holders.insert(id, times - 1);
            }
        }
        old
    }
}
