//! What a user can do, by the mouse or by a message.

use std::path::PathBuf;

use gomax_core::suggest::quoted;

use super::{
    GomaxGui, Remark, Reply, Selection,
    document::{Document, Question, file_name},
    map::{Map, NOWHERE, SCENE, safe_name},
    wire::Request,
};

pub type Outcome = Result<(), String>;

/// Where a model of this name is to be saved.
pub fn model_path(name: &str, reply: &Reply<'_>) -> PathBuf {
    let extension = if name.to_ascii_lowercase().ends_with(".gomax") { "" } else { ".gomax" };
    let path = reply.place_file(&format!("{name}{extension}"));
    std::path::absolute(&path).unwrap_or(path)
}

fn fact(scene: &str) -> String {
    format!("{SCENE}={scene}")
}

impl GomaxGui {
    pub(super) fn document(&mut self) -> Result<&mut Document, String> {
        match (&self.status, &mut self.document) {
            (None, _) => Err("no [gomax] answers to this view's name; send bind NAME to one".into()),
            (_, None) => Err(format!("{} is not a model of scenes, so it is only shown", file_name(&self.path))),
            (_, Some(document)) => Ok(document),
        }
    }

    pub(super) fn edit(&mut self, reply: &mut Reply<'_>, change: impl FnOnce(&mut Map) -> Outcome) -> Outcome {
        let mut map = self.document()?.map.clone();
        change(&mut map)?;
        self.replace(map, reply)
    }

    /// Changes the map in one step that can be undone.
    pub(super) fn replace(&mut self, mut map: Map, reply: &mut Reply<'_>) -> Outcome {
        if map.has_glides() {
            map.note_faders(&self.controls.faders);
        } else if self.document()?.map.has_glides() {
            // Without its last glide, the map fits the first format again.
            map.gliding.clear();
        }
        let document = self.document()?;
        document.ensure_open()?;
        if document.replace(map) {
            self.publish(reply);
        }
        Ok(())
    }

    /// Has the agent play the map as it is now.
    fn publish(&mut self, reply: &mut Reply<'_>) {
        let Some(document) = &mut self.document else { return };
        document.question = None;
        let request = document.request();
        self.remark = document.keep_spare().err().map(Remark::Trouble);
        self.ask(request, reply);
    }

    pub(super) fn travel(&mut self, is_back: bool, reply: &mut Reply<'_>) -> Outcome {
        let document = self.document()?;
        document.ensure_open()?;
        if document.travel(is_back) {
            self.publish(reply);
        }
        Ok(())
    }

    /// With no name, it makes one up.
    pub(super) fn store(&mut self, name: Option<String>, reply: &mut Reply<'_>) -> Outcome {
        let (name, settings) = (name.unwrap_or(self.document()?.map.unused_name()), self.controls.settings.clone());
        self.edit(reply, |map| map.store(&name, &settings))?;
        self.ask(Request::Place(fact(&name)), reply);
        self.selection = Selection::Scene(name);
        Ok(())
    }

    pub(super) fn rename(&mut self, old: &str, typed: &str, reply: &mut Reply<'_>) -> Outcome {
        let (new, document) = (safe_name(typed)?, self.document()?);
        let mut map = document.map.clone();
        document.ensure_open().and(map.rename(old, &new))?;
        self.ask(Request::Rename([old.into(), new.clone()]), reply);
        self.replace(map, reply)?;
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
        self.ask(Request::Goal(fact(to)), reply);
        match from.filter(|from| self.map().is_some_and(|map| !map.has_route(from, to))) {
            Some(from) => Err(format!("no arrows lead from {from} to {to}; draw one, or jump")),
            None => Ok(()),
        }
    }

    pub(super) fn jump(&mut self, to: &str, reply: &mut Reply<'_>) -> Outcome {
        let settings = self.document()?.map.scene(to).map(|scene| scene.settings.clone());
        self.controls.age();
        self.controls.follow(&settings.unwrap_or_default());
        self.ask(Request::Place(fact(NOWHERE)), reply);
        self.ask(Request::Goal(fact(to)), reply);
        Ok(())
    }

    /// Saves under this name or the present one, or else puts the question.
    pub(super) fn save(&mut self, name: &str, reply: &mut Reply<'_>) -> Outcome {
        let document = self.document()?;
        document.ensure_open()?;
        let is_same = name.is_empty() || name == file_name(&document.path);
        let path = if is_same { document.path.clone() } else { model_path(name, reply) };
        let Some(objection) = document.objection(&path) else { return self.write(path, reply) };
        let line = format!("{} {objection}; overwrite it in the view, or choose another name", file_name(&path));
        document.question = Some(Question::Overwrite(path, objection));
        Err(line)
    }

    fn write(&mut self, path: PathBuf, reply: &mut Reply<'_>) -> Outcome {
        let is_elsewhere = path != self.path;
        self.document()?.save(path.clone())?;
        self.ask(Request::Load(path.to_string_lossy().into_owned()), reply);
        self.remark = Some(Remark::News(match is_elsewhere {
            true => format!("Saved. To start with it next time, type [gomax {}].", file_name(&path)),
            false => format!("Saved as {}", path.display()),
        }));
        Ok(())
    }

    pub(super) fn answer(&mut self, is_yes: bool, reply: &mut Reply<'_>) -> Outcome {
        let document = self.document()?;
        match (document.question.take(), is_yes) {
            (Some(Question::Restore(spare)), true) => self.replace(spare, reply),
            (Some(Question::Restore(_)), false) => document.keep_spare(),
            (Some(Question::Overwrite(path, _)), true) => self.write(path, reply),
            _ => Ok(()),
        }
    }
}
