//! Reading and saving scenes.
//!
//! The agent holds the model, and so keeps the edits in its patch. Until they are saved to the model's file, a spare
//! file beside that holds each change too, in case the host crashes. With `-k` the view has a copy in its own patch.

use std::{
    fs::{self, File},
    io::Read,
    path::{Path, PathBuf},
};

use gomax_text::{decode_document, decode_text};

use super::{
    GomaxGui, Remark, Reply, STATUS,
    edit::Outcome,
    map::Map,
    reader::{self, Reading},
    scenes::Question,
    writer,
};
use crate::{
    Atom,
    atoms::symbol,
    document::{self, Answer, Document, Failure, Loader, Snapshot},
    files::{self, file_name},
    gomax::link::{Request, Text},
};

/// The fullest map is smaller.
const MOST_BYTES: usize = 4 << 20;
const ENDING: &str = "gomax";

pub(super) const SCENES: Document<GomaxGui> = Document {
    noun: "scenes",
    ending: ENDING,
    names_files: false,
    limit: MOST_BYTES,
    too_large: || Failure::new("parse", "it is too large to be a model of scenes; send it to [gomax] instead"),
    loader: GomaxGui::loader,
    snapshot: GomaxGui::snapshot,
    answer: GomaxGui::answer_for_file,
    bind: None,
};

pub fn read(path: &Path) -> Option<Reading> {
    reader::read(&decode_document(&files::read(path, MOST_BYTES).ok()??, "model", "").ok()?)
}

/// Whether a file holds scenes, by its start alone.
pub fn has_mark(path: &Path) -> bool {
    let mut start = Vec::new();
    path.is_file()
        && File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start)).is_ok()
        && reader::has_mark(&decode_text(&start).replace('\r', "\n"))
}

pub fn spare_path(path: &Path) -> PathBuf {
    path.with_file_name(file_name(path) + ".unsaved")
}

/// Why the user must be asked before `map` is written to `path`. If that is its own file, `saved` is what it held.
fn objection(path: &Path, map: &Map, saved: Option<Option<&Map>>) -> Option<&'static str> {
    match (path.exists().then(|| read(path))?, saved) {
        (None, _) => Some("was not made by this editor"),
        (Some(file), _) if !file.is_whole => Some("has edits by hand that would be lost"),
        (Some(file), _) if file.map == *map => None,
        (Some(_), None) => Some("holds other scenes"),
        (Some(file), Some(saved)) => (saved != Some(&file.map)).then_some("has changed since it was read"),
    }
}

/// Who has asked for a save. The view may be out of sight, so the failure of a message goes to the console too.
#[derive(Clone, Copy, PartialEq)]
pub enum Asker {
    Message,
    Pointer,
}

impl GomaxGui {
    /// The agent's file, or else the one that it would have beside the patch, wherever that is by now.
    pub(super) fn path(&self, reply: &Reply<'_>) -> PathBuf {
        let found = self.model.document.file.as_ref().and_then(|file| file.path.clone());
        found.filter(|_| reply.patch_folder() == self.model_folder).unwrap_or_else(|| place(self.file_name(), reply))
    }

    /// The name by which the patch finds that file.
    pub(super) fn file_name(&self) -> &str {
        let file = self.model.document.file.as_ref().or(self.model.wanted.as_ref());
        file.map(|file| file.name.as_str()).or(self.name.as_deref()).unwrap_or("")
    }

    fn loader(&mut self, _: &mut Reply<'_>) -> Loader<Self> {
        Box::new(|source| {
            let text = decode_document(&source.bytes, "model", "").ok().filter(|text| reader::has_mark(text));
            let text = text.map(|text| Text::new(&text));
            Box::new(|gui, loading, reply| {
                let path = loading.source.file.as_ref().and_then(|file| file.path.clone());
                match (text, path.filter(|_| !loading.source.is_from_patch)) {
                    (None, _) => {
                        let line = format!("{} is not a model of scenes; send it to [gomax]", loading.source.title);
                        return loading.refuse(Failure::new("parse", line), gui, reply);
                    }
                    (Some(text), Some(path)) if gui.status.is_some() => {
                        gui.text = Some(text);
                        gui.load(path, reply);
                    }
                    // The agent gets it when it first answers.
                    (Some(text), _) => (gui.text, gui.is_offering) = (Some(text), true),
                }
                loading.accept(gui, reply);
            })
        })
    }

    fn snapshot(&self) -> Option<Snapshot> {
        let text = self.text.clone()?;
        Some(Box::new(move |_| text.get().to_string()))
    }

    fn answer_for_file(&mut self, answer: Answer, reply: &mut Reply<'_>) {
        answer.send(STATUS, true, reply);
        let outcome = match answer.outcome {
            document::Outcome::Failed(failure) => Err(failure.message),
            _ => Ok(()),
        };
        self.conclude(outcome, reply);
    }

    /// Has the agent play a file.
    pub(super) fn load(&self, path: PathBuf, reply: &mut Reply<'_>) {
        reply.tell(Request::Load { path, is_async: self.is_async(reply) });
    }

    /// Brings the spare file up to date with `text`, or with none removes it.
    pub(super) fn keep_spare(&mut self, text: Option<Text>, reply: &mut Reply<'_>) {
        let spare = spare_path(&self.path(reply));
        let text = text.filter(|_| !reply.keeps() && !self.model.document.keeps && !reply.is_in_library(&spare));
        // The patch may have been saved into another folder since the last time.
        let former = self.spare.take().filter(|former| *former != spare);
        self.spare = text.is_some().then(|| spare.clone());
        self.pass_on_async(reply);
        reply.work(move || {
            let outcome = match text {
                Some(text) => files::save_unsynced(&spare, text.get().as_bytes()),
                None => fs::remove_file(spare).or(Ok(())),
            };
            if let Some(former) = former.filter(|_| outcome.is_ok()) {
                _ = fs::remove_file(former);
            }
            move |gui: &mut Self, reply: &mut Reply<'_>| {
                if let Err(cause) = outcome {
                    let line =
                        format!("no spare copy can be kept here ({cause}); save the patch, or in another folder");
                    (gui.remark, gui.spare) = (Some(Remark::Trouble(line)), None);
                    reply.redraw();
                }
            }
        });
    }

    /// A spare file that was begun before the patch had its folder moves there.
    pub(super) fn leave(&mut self, reply: &mut Reply<'_>) {
        let spare = spare_path(&self.path(reply));
        if let Some(former) = self.spare.take_if(|former| *former != spare)
            && fs::copy(&former, &spare).is_ok()
        {
            _ = fs::remove_file(former);
            self.spare = Some(spare);
        }
    }

    /// Saves under this name or the present one, or else puts the question.
    pub(super) fn save(&mut self, name: &str, asker: Asker, reply: &mut Reply<'_>) -> Outcome {
        self.scenes()?.ensure_open()?;
        let own = self.path(reply);
        let path = if name.is_empty() || name == file_name(&own) { own } else { place(name, reply) };
        self.write(path, true, asker, reply)
    }

    pub(super) fn write(&mut self, path: PathBuf, asks: bool, asker: Asker, reply: &mut Reply<'_>) -> Outcome {
        let own = self.path(reply);
        let scenes = self.scenes()?;
        let (map, saved) = (scenes.map.clone(), scenes.saved.as_ref().map(|saved| saved.map.clone()));
        let spares = [Some(spare_path(&own)), self.spare.clone()];
        self.pass_on_async(reply);
        let is_async = reply.is_async();
        reply.work_first(move || {
            let objection = asks.then(|| objection(&path, &map, (path == own).then_some(saved.as_ref()))).flatten();
            let outcome = match objection {
                Some(why) => {
                    Err(format!("{} {why}; overwrite it in the view, or choose another name", file_name(&path)))
                }
                None => files::save(&path, writer::write(&map).as_bytes())
                    .map_err(|cause| format!("cannot write {}: {cause}; try another folder", file_name(&path))),
            };
            for spare in spares.into_iter().flatten().filter(|_| outcome.is_ok()) {
                _ = fs::remove_file(spare);
            }
            move |gui: &mut Self, reply: &mut Reply<'_>| {
                if let Some(scenes) = &mut gui.scenes {
                    scenes.question = objection.map(|why| Question::Overwrite(path.clone(), why));
                }
                match &outcome {
                    Ok(()) => gui.have_written(path, own, map, reply),
                    Err(line) if asker == Asker::Message => reply.complain(line),
                    Err(_) => {}
                }
                if is_async {
                    let answer: &[&str] = if outcome.is_ok() { &["written"] } else { &["error", "file"] };
                    reply.send(STATUS, answer.iter().copied().map(symbol).collect::<Vec<Atom>>());
                }
                gui.conclude(outcome, reply);
            }
        });
        Ok(())
    }

    fn have_written(&mut self, path: PathBuf, former: PathBuf, map: Map, reply: &mut Reply<'_>) {
        if let Some(scenes) = &mut self.scenes {
            scenes.saved = Some(Reading { map, is_whole: true });
        }
        self.remark = Some(Remark::News(if path == former {
            format!("Saved as {}", path.display())
        } else {
            format!("Saved. To start with it next time, type [gomax {}].", file_name(&path))
        }));
        (self.spare, self.scenes_path) = (None, Some(path.clone()));
        self.load(path, reply);
    }
}

/// Where a model of this name is to be saved. Whatever else the name ends in, it gets the ending of a model.
fn place(name: &str, reply: &Reply<'_>) -> PathBuf {
    let ending = if name.to_ascii_lowercase().ends_with(".gomax") { "" } else { ".gomax" };
    reply.place_file(&format!("{name}{ending}"), ENDING)
}
