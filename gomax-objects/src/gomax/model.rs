//! The model as a document. It is compiled on a worker after `async 1`, and the old one is always freed on one.

use std::sync::Arc;

use gomax_core::{AgentError, Model, ModelError, Planner, limits::MAX_FILE_BYTES};
use gomax_text::decode_document;

use super::{
    Gomax, LoadError, Phase, Reply, STATUS, fail,
    link::{Revision, Text},
    report,
    seek::Target,
    window::Page,
};
use crate::{
    Atom,
    atoms::symbol,
    document::{self, Answer, Document, Failure, Loader, Loading, Occasion, Outcome, Snapshot},
    job,
    link::Signal,
    words,
};

pub(super) const MODEL: Document<Gomax> = Document {
    noun: "model",
    ending: "gomax",
    names_files: false,
    limit: MAX_FILE_BYTES,
    too_large: || Failure::new("parse", ModelError::too_large().to_string()),
    loader: Gomax::loader,
    snapshot: Gomax::snapshot,
    answer: Gomax::answer_for_file,
    bind: Some(|gomax, name, reply| gomax.bind(&[symbol(name)], reply)),
};

const IN_THE_PATCH: &str = "the model in the patch";

/// What the object knows of its model, besides the agent's planner.
#[derive(Default)]
pub(super) struct ModelState {
    /// The text that is saved. An edit is there at once, even if it has yet to compile, or fails to.
    text: Option<Text>,
    /// The latest edit, while it waits for its turn.
    deferred_text: Option<Text>,
    /// The text of the model that plays.
    pub playing: Option<Text>,
    /// This share of the planner keeps the agent from freeing it.
    planner: Option<Arc<Planner>>,
    /// A model that came within a step.
    postponed: Option<(Compiled, Option<[String; 2]>)>,
    /// Whether the load under way answers `loaded`.
    announces: bool,
    /// Whether a file is among what is being loaded or waits to be.
    pub expects_file: bool,
}

impl ModelState {
    pub fn is_postponed(&self) -> bool {
        self.postponed.is_some()
    }
}

struct Compiled {
    text: Text,
    planner: Arc<Planner>,
}

/// The outcome of compiling a text, and what its window is to say of it.
struct Verdict {
    outcome: Result<Compiled, Failure>,
    warnings: Vec<String>,
    page: Page,
}

/// Errors begin with the `title`.
fn compile(text: Text, model: Result<Model, ModelError>, title: &str) -> Verdict {
    let mut page = Page::new(text.clone());
    let mut warnings = Vec::new();
    let outcome = match model {
        Ok(model) => {
            warnings.extend(model.message_warnings().iter().map(|warning| format!("{title}: {warning}")));
            page.remark = match model.message_warnings().first() {
                Some(warning) => format!("It compiles, but see {warning}"),
                None => format!("It compiles, with {} operators.", model.operator_names().len()),
            };
            Ok(Compiled { text, planner: Arc::new(Planner::new(model)) })
        }
        Err(error) => {
            page.show_mistake(&error);
            Err(Failure::new("parse", LoadError::Parse(title.into(), error).to_string()))
        }
    };
    Verdict { outcome, warnings, page }
}

impl Gomax {
    pub(super) fn parse(&mut self, name: &[Atom], reply: &mut Reply<'_>) {
        self.read_model("parse", name, reply);
    }

    pub(super) fn read(&mut self, name: &[Atom], reply: &mut Reply<'_>) {
        self.read_model("read", name, reply);
    }

    fn read_model(&mut self, selector: &str, name: &[Atom], reply: &mut Reply<'_>) {
        if self.phase() == Some(Phase::Sending) {
            return report(Err(AgentError::Busy), selector, name, reply);
        }
        // A host splits a name at its blanks.
        let name = Some(words(name)).filter(|name| !name.is_empty()).or(reply.wanted_file().map(|file| file.name));
        let Some(name) = name else {
            return fail(reply, "file", format!("{selector} needs a file, as in {selector} piece.gomax"));
        };
        self.model.announces = selector == "read";
        self.expect_file(reply);
        document::read_name(self, name, Occasion::Read, reply);
    }

    /// Has the views hold their edits back until the file is there.
    pub(super) fn expect_file(&mut self, reply: &mut Reply<'_>) {
        self.model.expects_file = true;
        if reply.is_async() || reply.is_loading() {
            reply.tell(Signal::Rebound);
        }
    }

    fn loader(&mut self, reply: &mut Reply<'_>) -> Loader<Self> {
        self.expect_file(reply);
        Box::new(|source| {
            let text = Text::new(&decode_document(&source.bytes, "model", "").unwrap_or_default());
            let verdict = compile(text, Model::parse(&source.bytes), &source.title);
            Box::new(|gomax, loading, reply| gomax.install(verdict, loading, reply))
        })
    }

    fn install(&mut self, Verdict { outcome, warnings, mut page }: Verdict, loading: Loading, reply: &mut Reply<'_>) {
        self.watch.start_from(&loading.source);
        warnings.into_iter().for_each(|line| reply.complain(line));
        match outcome {
            Ok(compiled) => {
                self.model.text = Some(compiled.text.clone());
                match loading.occasion {
                    Occasion::Opening => self.start_model(compiled),
                    Occasion::Read => {
                        self.interrupt(reply);
                        say_parsed(&compiled.planner, reply);
                        self.start_model(compiled);
                    }
                    Occasion::Reload | Occasion::Watch => self.reload(compiled, None, reply),
                }
                loading.accept(self, reply);
            }
            // Text that was typed into the patch is the document even with a mistake in it, as a file is.
            Err(failure) if loading.source.is_from_patch => {
                self.model.text = Some(page.text.clone());
                reply.complain(failure.message);
                self.model.announces = false;
                loading.accept(self, reply);
            }
            Err(failure) => {
                // The window shows a broken file, to have it mended, unless it has a text that only the patch holds.
                let status = reply.document_status();
                let hides_text = self.model.text.is_some() && (status.keeps || !status.edits.is_empty());
                let is_own_file =
                    loading.source.file.as_ref().map(|it| &it.path) == status.file.as_ref().map(|it| &it.path);
                let is_shown = !hides_text || is_own_file && loading.occasion == Occasion::Reload && !status.keeps;
                loading.refuse(failure, self, reply);
                page.is_of_refused_file = true;
                if !is_shown {
                    return;
                }
            }
        }
        self.turn_page(page, reply);
    }

    fn answer_for_file(&mut self, answer: Answer, reply: &mut Reply<'_>) {
        let announces = match answer.outcome {
            Outcome::Written => {
                self.watch.note_written(reply);
                true
            }
            _ => answer.occasion == Some(Occasion::Read) && self.model.announces,
        };
        answer.send(STATUS, announces, reply);
        reply.tell(Signal::Rebound);
    }

    fn snapshot(&self) -> Option<Snapshot> {
        let text = self.model.deferred_text.as_ref().or(self.model.text.as_ref())?.clone();
        Some(Box::new(move |_| text.get().to_string()))
    }

    /// An edit that must wait is saved with the patch all the same.
    pub(super) fn defer_revision(&mut self, revision: &Revision, reply: &mut Reply<'_>) {
        self.model.deferred_text = Some(revision.text.clone());
        if revision.differs.is_some() {
            reply.note_edit("scenes", true);
        }
    }

    /// Takes an edit of the `part` of this name, from a view or the window.
    pub(super) fn revise(&mut self, revision: Revision, part: &str, reply: &mut Reply<'_>) {
        let Revision { text, differs, renaming, is_async } = revision;
        self.model.deferred_text.take_if(|latest| *latest == text);
        job::discard(self.model.text.replace(text.clone()));
        if let Some(differs) = differs {
            reply.note_edit(part, differs || self.model.deferred_text.is_some());
        }
        if is_async {
            reply.force_async();
        }
        reply.work_first(move || {
            let model = Model::parse(text.get().as_bytes());
            let Verdict { outcome, warnings, page } = compile(text, model, IN_THE_PATCH);
            move |gomax: &mut Self, reply: &mut Reply<'_>| {
                warnings.into_iter().for_each(|line| reply.complain(line));
                match outcome {
                    Ok(compiled) => gomax.reload(compiled, renaming, reply),
                    Err(failure) => fail(reply, failure.kind, failure.message),
                }
                gomax.turn_page(page, reply);
            }
        });
    }

    /// Frees the old planner and its cache on a worker. The agent lets go of them in `replace`.
    fn swap_model(&mut self, Compiled { text, planner }: Compiled, replace: impl FnOnce(&mut Self, Arc<Planner>)) {
        let old = (self.model.planner.replace(planner.clone()), self.model.playing.replace(text));
        let cache = self.agent.take_cache();
        self.binding.forget_plan();
        replace(self, planner);
        job::discard((old, cache, self.model.postponed.take()));
    }

    /// Enters a model's start state. The agent is at rest.
    fn start_model(&mut self, compiled: Compiled) {
        self.glide.cancel();
        self.swap_model(compiled, |gomax, planner| _ = gomax.agent.load(planner));
    }

    /// Takes up a model that came within a step, once that is over. Returns whether it has.
    pub(super) fn take_postponed_model(&mut self, reply: &mut Reply<'_>) -> bool {
        let is_in_a_step = self.is_in_a_step();
        let Some((compiled, renaming)) = self.model.postponed.take_if(|_| !is_in_a_step) else { return false };
        self.reload(compiled, renaming, reply);
        true
    }

    /// Keeps the state and the goal. A `renaming` has the old and the new name of a value of the first variable.
    fn reload(&mut self, compiled: Compiled, renaming: Option<[String; 2]>, reply: &mut Reply<'_>) {
        if self.is_in_a_step() {
            return job::discard(self.model.postponed.replace((compiled, renaming)));
        }
        let mut aim = self.aim();
        say_parsed(&compiled.planner, reply);
        self.agent.halt();
        let first = self.agent.present().ok().and_then(|(model, state)| model.facts(state).next());
        let first = first.map(|(name, value)| (name.to_string(), Atom::from(value)));
        self.swap_model(compiled, |gomax, planner| _ = gomax.agent.reload(planner));
        if let Some(([old, new], (variable, value))) = renaming.zip(first) {
            let fact = |value: &str| symbol(format!("{variable}={value}"));
            if value == symbol(&old) {
                _ = self.agent.set(&[fact(&new)]);
            }
            if let Some(Target::Goal(words, _)) = aim.as_mut().map(|aim| &mut aim.target)
                && (*words == [fact(&old)] || *words == [symbol(&variable), symbol(&old)])
            {
                *words = vec![fact(&new)];
            }
        }
        reply.then(Self::resume);
        self.plan_again(aim, reply);
    }
}

fn say_parsed(planner: &Planner, reply: &mut Reply<'_>) {
    reply.send(STATUS, vec![symbol("parsed"), Atom::Integer(planner.model().operator_names().len() as i64)]);
}
