//! `[gomax_gui]`: scenes and arrows as a model, or a window on any other.

mod arrows;
mod controls;
mod document;
mod edit;
mod field;
mod frame;
mod link;
mod map;
mod monitor;
mod mouse;
mod reader;
mod table;
pub(crate) mod wire;
mod writer;

use std::path::PathBuf;

use controls::Controls;
use document::Document;
use map::{Map, Scene};
use mouse::{Control, Drag};
use wire::{Description, Notice, Request, Status};

use crate::{Atom, view::widgets::Hand};

type Reply<'a> = crate::Reply<'a, GomaxGui>;

/// The time from one look at the agent to the next, in ms.
const LOOK_MS: f64 = 40.0;
/// After so many looks with no answer, there is no agent. In Max an answer may come from another thread.
const PATIENCE: u32 = 5;

#[derive(Clone, Default, PartialEq)]
enum Selection {
    #[default]
    Nothing,
    Scene(String),
    Arrow(String, String),
}

/// A line for the foot of the view, which stays until the next click.
enum Remark {
    News(String),
    Trouble(String),
}

/// Shows a `[gomax]`, and edits its model if that is one of scenes and arrows.
#[derive(Default)]
pub struct GomaxGui {
    name: Option<String>,
    size: (u32, u32),
    /// Nothing while no agent answers.
    status: Option<Status>,
    unanswered: u32,
    /// The edition of the model that has been asked about.
    edition: Option<u64>,
    /// The agent's file, or the one that it lacks.
    path: PathBuf,
    /// Nothing for a model of any other kind.
    document: Option<Document>,
    /// Whether the console has been told of its unsaved changes, since a host may take leave twice.
    has_warned: bool,
    controls: Controls,
    selection: Selection,
    remark: Option<Remark>,
    hand: Hand<Control>,
    drag: Option<Drag>,
    /// The map as it will be when the button comes up.
    preview: Option<Map>,
    /// The first row of the list of controls or facts.
    scroll: usize,
}

impl GomaxGui {
    fn bind(&mut self, name: Option<String>, reply: &mut Reply<'_>) {
        if name != self.name {
            reply.listen(name.as_deref());
            (self.name, self.status, self.edition) = (name, None, None);
            reply.set_alarm(reply.now());
            reply.redraw();
        }
    }

    fn ask(&self, request: Request, reply: &mut Reply<'_>) {
        self.name.iter().for_each(|name| reply.tell(name, request.message()));
    }

    fn look(&mut self, reply: &mut Reply<'_>) {
        self.unanswered = self.unanswered.saturating_add(1);
        if self.unanswered > PATIENCE && self.status.take().is_some() {
            reply.redraw();
        }
        if self.name.is_some() {
            reply.set_alarm(reply.now() + LOOK_MS);
            self.ask(Request::Look, reply);
        }
    }

    fn notice(&mut self, notice: Notice, reply: &mut Reply<'_>) {
        match notice {
            // Of two agents with one name, the first to answer is shown.
            Notice::Status(status) if std::mem::take(&mut self.unanswered) > 0 => self.take_status(status, reply),
            Notice::Description(description) if Some(description.edition) == self.edition => {
                self.take_description(description, reply);
                reply.redraw();
            }
            Notice::Value(message) => {
                self.controls.follow_glide(&message);
                reply.redraw();
            }
            _ => {}
        }
    }

    fn take_status(&mut self, status: Status, reply: &mut Reply<'_>) {
        if self.status.as_ref() != Some(&status) {
            let is_new_model = self.edition.replace(status.edition) != Some(status.edition);
            let left = self.present().map(|scene| scene.name.clone());
            // A patch need not echo a glide, so the agent is asked where the controls are.
            if status.glide.is_unfinished() || self.is_in_a_glide() {
                self.ask(Request::Values, reply);
            }
            self.status = Some(status);
            if is_new_model {
                self.ask(Request::Describe, reply);
            } else if let Some(entered) = self.present().filter(|scene| Some(&scene.name) != left.as_ref()).cloned() {
                self.controls.follow(&entered.settings);
            }
            reply.redraw();
        }
        self.controls.age();
    }

    fn take_description(&mut self, Description { file, wanted, draft, .. }: Description, reply: &mut Reply<'_>) {
        let has_model = file.is_some() || draft.is_some();
        let name = wanted.as_ref().or(self.name.as_ref()).map_or("", String::as_str);
        let path = file.map_or_else(|| edit::model_path(name, reply), PathBuf::from);
        let reading = document::read(&path);
        if !has_model && wanted.is_none() && reading.is_some() {
            self.ask(Request::Load(path.to_string_lossy().into_owned()), reply);
        }
        let draft = draft.and_then(|text| reader::read(&text)).map(|draft| draft.map);
        let is_editable = draft.is_some() || if has_model { reading.is_some() } else { !path.exists() };
        if !is_editable || self.document.as_ref().is_some_and(|document| document.path != path) {
            self.leave(reply);
            (self.document, self.selection, self.remark) = Default::default();
        }
        if is_editable {
            let document = self.document.get_or_insert_with(|| Document::new(path.clone()));
            document.follow(reading, draft);
            self.controls.meet(document.map.scenes.iter().flat_map(|scene| &scene.settings));
            for setting in self.controls.known() {
                self.ask(Request::Introduce(setting.atoms()), reply);
            }
        }
        (self.path, self.has_warned) = (path, false);
    }

    fn leave(&mut self, reply: &mut Reply<'_>) {
        if let Some(document) = self.document.as_ref().filter(|document| !document.is_saved() && !self.has_warned) {
            self.has_warned = true;
            let (name, spare) = (document::file_name(&document.path), document.spare_path());
            reply.complain(match spare.is_file() {
                true => format!("{name} has unsaved changes; they are kept in {} for the next time", spare.display()),
                false => format!("{name} has unsaved changes, and there is no spare copy of them"),
            });
        }
    }

    /// The map that is shown, if one is.
    fn map(&self) -> Option<&Map> {
        self.status.as_ref()?;
        self.document.as_ref().map(|document| self.preview.as_ref().unwrap_or(&document.map))
    }

    /// Whether the glide into the present scene is under way or was stopped.
    fn is_in_a_glide(&self) -> bool {
        self.status.as_ref().is_some_and(|status| status.glide.is_unfinished())
    }

    /// The scene that the agent is in.
    fn present(&self) -> Option<&Scene> {
        match &self.status.as_ref()?.facts.first()?[..] {
            [_, Atom::Symbol(name)] => self.map()?.scene(name),
            _ => None,
        }
    }
}
