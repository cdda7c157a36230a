//! The agents that have been dragged in a view, and what the view is told of them.

use std::collections::BTreeMap;

use gomax_ensemble::{Vector, World};

use super::Reply;
use crate::{
    Atom,
    document::{Loading, Status},
};

/// Places nearer than this are the same, in metres. Pd keeps only about seven digits.
const NEAR: f64 = 1e-4;

/// From a view.
pub(crate) enum Request {
    /// Asks for a [`Report`], which from then on comes with each change.
    Look,
    Revert,
    UndoRevert,
}

/// How the world differs from its file.
#[derive(Clone, Default)]
pub(crate) struct Report {
    pub status: Status,
    /// Where each agent stood before it was dragged, as far as that is known.
    pub origins: BTreeMap<String, Vector>,
}

#[derive(Default)]
pub(super) struct Edits {
    origins: BTreeMap<String, Vector>,
    /// While a patch that holds the world is loading: the places that its agents were dragged to.
    restored: Option<Vec<(String, Vector)>>,
}

impl Edits {
    /// Goes with a new world.
    pub fn begin(&mut self, world: &World, loading: &Loading, reply: &mut Reply<'_>) {
        let place = |name: &String| Some((name.clone(), world.body(name)?.position));
        *self = Self::default();
        if loading.is_at_start && loading.source.is_from_patch {
            self.restored = Some(loading.source.edits.iter().filter_map(place).collect());
            reply.set_alarm(reply.now());
        }
    }

    /// Whether a command from a `[loadbang]` would make an agent that the patch's copy of the world has already.
    pub fn repeats_creation(&self, world: &World, arguments: &[Atom]) -> bool {
        let [verb, _class, rest @ ..] = arguments else { return false };
        let name = rest.first().map(Atom::to_string).filter(|name| !name.starts_with(':'));
        self.restored.is_some()
            && verb.to_string().eq_ignore_ascii_case("CREATE_AGENT")
            && name.is_none_or(|name| world.body(&name).is_some())
    }

    /// Once the patch has loaded, puts the dragged agents back where a `[loadbang]` has moved them.
    pub fn settle(&mut self, world: &mut World) {
        for (name, place) in self.restored.take().unwrap_or_default() {
            _ = world.transport(&name, place);
        }
    }

    /// Notes that the user is about to drag an agent to `place`.
    pub fn note_drag(&mut self, world: &World, name: &str, place: Vector, reply: &mut Reply<'_>) {
        let Some(body) = world.body(name) else { return };
        let was_edited = reply.document_status().edits.contains(name);
        if !was_edited {
            self.origins.insert(name.into(), body.position);
        }
        let differs = self.origins.get(name).is_none_or(|&origin| (place - origin).length() > NEAR);
        reply.note_edit(name, differs);
        if differs != was_edited {
            self.tell_views(reply);
        }
    }

    pub fn tell_views(&mut self, reply: &mut Reply<'_>) {
        let status = reply.document_status();
        self.origins.retain(|name, _| status.edits.contains(name));
        reply.tell(Report { status, origins: self.origins.clone() });
    }
}
