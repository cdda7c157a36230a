//! What a user can do, by the mouse or by a message.

use gomax_text::suggest::quoted;

use super::{
    GomaxGui, Reply, Selection,
    map::{Map, NOWHERE, SCENE, safe_name},
    scenes::{Question, Scenes},
    storage::Asker,
    writer,
};
use crate::{
    gomax::link::{Request, Revision, Text},
    undo::Direction,
};

pub type Outcome = Result<(), String>;

fn fact(scene: &str) -> String {
    format!("{SCENE}={scene}")
}

impl GomaxGui {
    pub(super) fn scenes(&mut self) -> Result<&mut Scenes, String> {
        let title = self.title();
        match (&self.status, &mut self.scenes) {
            (None, _) => Err("no [gomax] answers to this view's name; send bind NAME to one".into()),
            (_, None) => Err(format!("{title} is not a model of scenes, so it is only shown")),
            (_, Some(scenes)) => Ok(scenes),
        }
    }

    pub(super) fn edit(&mut self, reply: &mut Reply<'_>, change: impl FnOnce(&mut Map) -> Outcome) -> Outcome {
        let mut map = self.scenes()?.map.clone();
        change(&mut map)?;
        self.replace(map, reply)
    }

    /// Changes the map in one step that can be undone.
    pub(super) fn replace(&mut self, map: Map, reply: &mut Reply<'_>) -> Outcome {
        self.replace_renamed(map, None, reply)
    }

    fn replace_renamed(&mut self, mut map: Map, renaming: Option<[String; 2]>, reply: &mut Reply<'_>) -> Outcome {
        if map.has_glides() {
            map.note_faders(&self.controls.faders);
        } else if self.scenes()?.map.has_glides() {
            // Without its last glide, the map fits the first format again.
            map.gliding.clear();
        }
        self.change_to(map, renaming, reply)
    }

    fn change_to(&mut self, map: Map, renaming: Option<[String; 2]>, reply: &mut Reply<'_>) -> Outcome {
        let scenes = self.scenes()?;
        scenes.ensure_open()?;
        if scenes.replace(map) {
            self.publish(renaming, reply);
        }
        Ok(())
    }

    /// Has the agent play the map as it is now.
    fn publish(&mut self, renaming: Option<[String; 2]>, reply: &mut Reply<'_>) {
        let is_async = self.is_async(reply);
        let Some(scenes) = &mut self.scenes else { return };
        let by_hand = scenes.text_by_hand().cloned();
        let is_as_saved =
            scenes.is_saved() && (by_hand.is_none() || scenes.saved.as_ref().is_some_and(|it| !it.is_whole));
        let text = by_hand.unwrap_or_else(|| Text::written_from(scenes.map.clone(), writer::write));
        let (differs, has_hand_edits) = (!is_as_saved, scenes.saved.as_ref().is_some_and(|saved| !saved.is_whole));
        (scenes.question, self.remark) = (None, None);
        (self.text, self.is_offering) = (Some(text.clone()), false);
        reply.note_change();
        self.keep_spare(differs.then(|| text.clone()), reply);
        if has_hand_edits && !differs {
            self.load(self.path(reply), reply);
        } else {
            reply.tell(Request::Play(Revision { text, differs: Some(differs), renaming, is_async }));
        }
    }

    pub(super) fn travel(&mut self, direction: Direction, reply: &mut Reply<'_>) -> Outcome {
        let scenes = self.scenes()?;
        scenes.ensure_open()?;
        if scenes.travel(direction) {
            self.publish(None, reply);
        }
        Ok(())
    }

    /// With no name, it makes one up.
    pub(super) fn store(&mut self, name: Option<String>, reply: &mut Reply<'_>) -> Outcome {
        let (name, settings) = (name.unwrap_or(self.scenes()?.map.unused_name()), self.controls.settings.clone());
        let name = self.scenes()?.map.scene(&name).map_or(name.clone(), |scene| scene.name.clone());
        self.edit(reply, |map| map.store(&name, &settings))?;
        reply.tell(Request::Place(fact(&name)));
        self.selection = Selection::Scene(name);
        Ok(())
    }

    pub(super) fn rename(&mut self, old: &str, typed: &str, reply: &mut Reply<'_>) -> Outcome {
        let (new, mut map) = (safe_name(typed)?, self.scenes()?.map.clone());
        map.rename(old, &new)?;
        self.replace_renamed(map, Some([old.into(), new.clone()]), reply)?;
        self.selection = Selection::Scene(new);
        Ok(())
    }

    /// Takes a control out of the list and of every scene.
    pub(super) fn forget(&mut self, control: &str, reply: &mut Reply<'_>) -> Outcome {
        if self.controls.settings.iter().all(|setting| setting.name() != control) {
            return Err(format!("there is no control {} to forget", quoted(control)));
        }
        self.edit(reply, |map| {
            map.forget(control);
            Ok(())
        })?;
        self.controls.forget(control);
        Ok(())
    }

    /// Asks for a scene by way of the arrows. The one that the agent is in has its controls set again, or
    /// the glide into it finished.
    pub(super) fn go(&mut self, to: &str, reply: &mut Reply<'_>) -> Outcome {
        let from = self.present().map(|scene| scene.name.clone());
        if from.as_deref() == Some(to) && !self.is_in_a_glide() {
            return self.jump(to, reply);
        }
        reply.tell(Request::Goal(fact(to)));
        match from.filter(|from| self.map().is_some_and(|map| !map.has_route(from, to))) {
            Some(from) => Err(format!("no arrows lead from {from} to {to}; draw one, or jump")),
            None => Ok(()),
        }
    }

    pub(super) fn jump(&mut self, to: &str, reply: &mut Reply<'_>) -> Outcome {
        let settings = self.scenes()?.map.scene(to).map(|scene| scene.settings.clone());
        self.controls.age();
        self.controls.follow(&settings.unwrap_or_default());
        reply.tell(Request::Place(fact(NOWHERE)));
        reply.tell(Request::Goal(fact(to)));
        Ok(())
    }

    /// Goes back to the file. For scenes that can be undone.
    pub(super) fn revert(&mut self, reply: &mut Reply<'_>) -> Outcome {
        match self.scenes.as_ref().filter(|_| self.status.is_some()).map(|scenes| scenes.saved.clone()) {
            Some(Some(saved)) => self.change_to(saved.map, None, reply),
            Some(None) => Err("these scenes have no file to go back to".into()),
            None => {
                reply.tell(Request::Revert);
                Ok(())
            }
        }
    }

    pub(super) fn answer(&mut self, is_yes: bool, reply: &mut Reply<'_>) -> Outcome {
        let scenes = self.scenes()?;
        match (scenes.question.take(), is_yes) {
            (Some(Question::Restore(spare)), true) => return self.replace(spare, reply),
            (Some(Question::Restore(_)), false) => self.keep_spare(None, reply),
            (Some(Question::Overwrite(path, _)), true) => return self.write(path, false, Asker::Pointer, reply),
            _ => {}
        }
        Ok(())
    }
}
