//! `[gomax_gui]`: scenes and arrows as a model, or a window on any other.

mod arrows;
mod connector;
mod controls;
mod edit;
mod field;
mod follow;
mod frame;
mod map;
mod monitor;
mod mouse;
mod reader;
mod scenes;
mod storage;
mod table;
mod writer;

use std::path::PathBuf;

use controls::Controls;
use map::{Map, Scene};
use mouse::{Control, Drag};
use scenes::Scenes;

use crate::{
    Atom,
    gomax::link::{Description, Status, Text},
    link::Viewer,
    view::widgets::Hand,
};

type Reply<'a> = crate::Reply<'a, GomaxGui>;

const STATUS: usize = 0;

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
    viewer: Viewer,
    is_agent_async: bool,
    /// Whether edits wait for a file that the agent is loading.
    awaits_file: bool,
    /// The agent's model, as far as it has been followed.
    model: Description,
    is_model_known: bool,
    /// The patch's folder at that time.
    model_folder: PathBuf,
    /// Nothing for a model of any other kind.
    scenes: Option<Scenes>,
    /// The file that those were last known to belong to.
    scenes_path: Option<PathBuf>,
    /// Their text, and whether that is from the patch and has yet to be given to an agent.
    text: Option<Text>,
    is_offering: bool,
    /// The spare file that this view has written.
    spare: Option<PathBuf>,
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
            reply.bind(name.as_deref());
            self.name = name;
            self.lose_agent(reply);
            self.look(reply);
        }
    }

    /// Whether this view or its agent has been sent `async 1`.
    fn is_async(&self, reply: &Reply<'_>) -> bool {
        reply.is_async() || self.is_agent_async
    }

    fn pass_on_async(&self, reply: &mut Reply<'_>) {
        if self.is_agent_async {
            reply.force_async();
        }
    }

    /// The map that is shown, if one is.
    fn map(&self) -> Option<&Map> {
        self.status.as_ref()?;
        self.scenes.as_ref().map(|scenes| self.preview.as_ref().unwrap_or(&scenes.map))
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
