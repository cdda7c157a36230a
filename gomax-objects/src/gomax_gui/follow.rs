//! Following the agent: its state, and the model that it plays.

use std::path::{Path, PathBuf};

use super::{
    GomaxGui, Reply,
    controls::Setting,
    map::Map,
    reader::{self, Reading},
    scenes::{Question, Scenes},
    storage,
};
use crate::{
    files::file_name,
    gomax::link::{Description, Report, Request, Revision, Status, Text},
    link::{Note, Signal},
};

/// What a worker has made of the agent's model and its files.
struct Findings {
    path: PathBuf,
    /// Nothing for a model of any other kind.
    playing: Option<Reading>,
    controls: Vec<Setting>,
    file: Option<Reading>,
    spare: Option<Map>,
}

fn examine(text: Option<Text>, path: PathBuf) -> Findings {
    let playing = match &text {
        Some(text) => reader::read(text.get()),
        // With no model, scenes may be begun unless that would hide a file.
        None => (!path.exists()).then(|| Reading { map: Map::default(), is_whole: true }),
    };
    let read = |path| playing.as_ref().and_then(|_| storage::read(path));
    let spare_path = storage::spare_path(&path);
    let (file, spare) = (read(&path), read(&spare_path).map(|spare| spare.map));
    let controls = playing.as_ref().map(|playing| playing.map.controls()).unwrap_or_default();
    Findings { path, playing, controls, file, spare }
}

impl GomaxGui {
    pub(super) fn look(&mut self, reply: &mut Reply<'_>) {
        if self.name.is_some() {
            self.viewer.look(Request::Look { wants_values: self.is_in_a_glide() }, reply);
        }
    }

    pub(super) fn ring(&mut self, reply: &mut Reply<'_>) {
        if self.viewer.gives_up() {
            self.lose_agent(reply);
        } else {
            self.look(reply);
        }
    }

    pub(super) fn lose_agent(&mut self, reply: &mut Reply<'_>) {
        (self.status, self.is_model_known, self.awaits_file) = (None, false, false);
        reply.defer_events(false);
        reply.redraw();
    }

    pub(super) fn notice(&mut self, note: &Note, reply: &mut Reply<'_>) {
        if let Some(report) = note.get() {
            // Of two agents with one name, the first to answer is shown.
            if self.viewer.take_answer(reply) {
                self.take_report(report, reply);
            }
        } else if note.get() == Some(&Signal::Rebound) || self.awaits_file {
            // The next message may be an edit of the new model.
            self.look(reply);
        } else {
            self.viewer.look_soon(reply);
        }
    }

    fn take_report(&mut self, report: &Report, reply: &mut Reply<'_>) {
        (self.is_agent_async, self.awaits_file) = (report.is_async, report.is_reading);
        reply.defer_events(report.is_reading);
        let is_new_model = !report.is_loading && (!self.is_model_known || report.model != self.model);
        self.take_status(&report.status, is_new_model, reply);
        for message in &report.values {
            self.controls.follow_glide(message);
        }
        self.controls.age();
        if is_new_model {
            self.take_model(report.model.clone(), reply);
        }
    }

    fn take_status(&mut self, status: &Status, is_new_model: bool, reply: &mut Reply<'_>) {
        if self.status.as_ref() == Some(status) {
            return;
        }
        let left = self.present().map(|scene| scene.name.clone());
        self.status = Some(status.clone());
        if let Some(entered) = self.present().filter(|scene| Some(&scene.name) != left.as_ref() && !is_new_model) {
            self.controls.follow(&entered.settings.clone());
        }
        reply.redraw();
    }

    fn take_model(&mut self, model: Description, reply: &mut Reply<'_>) {
        let was_known = std::mem::replace(&mut self.is_model_known, true);
        let old = std::mem::replace(&mut self.model, model);
        self.model_folder = reply.patch_folder();
        let (text, path) = (self.model.text.clone(), self.path(reply));
        // Saving the patch into another folder moves the file, and leaves the scenes.
        if old.text == text && text.is_some() {
            self.scenes_path = Some(path.clone());
        }
        reply.redraw();
        if self.offer_model(&path, reply) {
            return reply.then(Self::look);
        }
        let is_same_file = was_known && self.scenes.is_some() && old.document.file == self.model.document.file;
        let map = text.as_ref().and_then(|text| text.origin.as_ref()?.downcast_ref::<Map>());
        match (map, &mut self.scenes) {
            (_, Some(_)) if is_same_file && old.text == text && text.is_some() => {}
            (Some(map), Some(scenes)) if is_same_file => {
                if scenes.replace(map.clone()) {
                    self.controls.meet(map.controls().iter());
                }
                self.text = text;
            }
            // There is nothing slow to do, and a first scene may be stored and asked for at once.
            _ if text.is_none() && !storage::spare_path(&path).exists() => {
                self.take_findings(examine(None, path), reply)
            }
            _ => {
                self.pass_on_async(reply);
                reply.work_first(move || {
                    let findings = examine(text, path);
                    |gui: &mut Self, reply: &mut Reply<'_>| gui.take_findings(findings, reply)
                });
            }
        }
    }

    /// Gives the agent the scenes in this view's patch, or one with no model the file of its name. Returns whether it has.
    fn offer_model(&mut self, path: &Path, reply: &mut Reply<'_>) -> bool {
        let Description { text: playing, document, wanted } = &self.model;
        let is_replaceable =
            playing.as_ref().is_none_or(|text| document.edits.is_empty() && reader::has_mark(text.get()));
        let offers = self.is_offering && is_replaceable || playing.is_none() && reply.keeps();
        if let Some(text) = self.text.clone().filter(|_| offers) {
            self.is_offering = false;
            if playing.as_ref().is_some_and(|playing| playing.get() == text.get()) {
                return false;
            }
            reply.tell(Request::Play(Revision { text, differs: None, renaming: None, is_async: self.is_async(reply) }));
            return true;
        }
        self.is_offering &= document.edits.is_empty();
        let is_wanted = playing.is_none() && wanted.is_none() && document.edits.is_empty() && storage::has_mark(path);
        if is_wanted {
            self.load(path.into(), reply);
        }
        is_wanted
    }

    fn take_findings(&mut self, Findings { path, playing, controls, file, spare }: Findings, reply: &mut Reply<'_>) {
        let is_in_a_folder = self.model.document.file.as_ref().is_some_and(|file| file.path.is_some());
        let is_elsewhere = self
            .scenes_path
            .as_ref()
            .is_some_and(|known| if is_in_a_folder { *known != path } else { known.file_name() != path.file_name() });
        if playing.is_none() || is_elsewhere {
            self.drop_scenes(reply);
        }
        self.scenes_path = Some(path);
        reply.redraw();
        if !self.is_offering {
            self.text = self.model.text.clone().filter(|_| playing.is_some());
        }
        let Some(Reading { map, is_whole }) = playing else { return };
        let scenes = self.scenes.get_or_insert_with(Scenes::default);
        // Under edits, a file that has changed since it was read must still be known for that.
        if self.model.document.edits.is_empty() || scenes.saved.is_none() {
            scenes.saved = file;
        }
        scenes.question = spare.filter(|spare| *spare != map).map(Question::Restore);
        scenes.by_hand = self.model.text.clone().filter(|_| !is_whole).map(|text| (map.clone(), text));
        scenes.follow(map);
        self.controls.meet(controls.iter());
        reply.tell(Request::Introduce(self.controls.known().map(Setting::atoms).collect()));
    }

    /// The agent has taken another model.
    fn drop_scenes(&mut self, reply: &mut Reply<'_>) {
        let scenes = self.scenes.take();
        if let Some(path) = self.scenes_path.as_ref().filter(|_| scenes.as_ref().is_some_and(|it| !it.is_saved())) {
            let (name, spare) = (file_name(path), storage::spare_path(path));
            reply.complain(if spare.is_file() {
                format!("{name} has unsaved changes; they are kept in {} for the next time", spare.display())
            } else {
                format!("{name} has unsaved changes, and there is no spare copy of them")
            });
        }
        (self.selection, self.remark, self.spare) = Default::default();
        crate::job::discard(scenes);
    }
}
