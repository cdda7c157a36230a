//! The model's text in a window of the host's.
//!
//! Saving there writes the model's file and compiles it. Where that would lose something, or there is no file, or
//! the patch is the document, the text is kept in the patch instead.

use std::path::{Path, PathBuf};

use gomax_core::{ModelError, limits::MAX_FILE_BYTES};

use super::{
    Gomax, Reply, fail,
    link::{Revision, Text},
};
use crate::{
    TextWindow, WindowEvent,
    document::{self, File, Occasion},
    files,
};

const STARTER: &str = include_str!("starter.gomax");

/// The text that was last compiled, and what came of that.
pub(super) struct Page {
    pub text: Text,
    pub remark: String,
    /// Whether it is from a file that did not compile, and not the document.
    pub is_of_refused_file: bool,
    is_error: bool,
    position: Option<(usize, usize)>,
}

impl Page {
    pub fn new(text: Text) -> Self {
        Self { text, remark: String::new(), is_of_refused_file: false, is_error: false, position: None }
    }

    pub fn show_mistake(&mut self, error: &ModelError) {
        self.is_error = true;
        self.position = error.position.as_ref().map(|position| (position.line, position.column));
        self.remark = match self.position {
            Some((line, _)) => format!("Line {line}: {}", error.message),
            None => error.message.clone(),
        };
    }
}

#[derive(Default)]
pub(super) struct Window {
    page: Option<Page>,
    has_opened: bool,
    /// Why the text that is being compiled has not gone to the file.
    excuse: Option<String>,
}

impl Window {
    /// The file that the text is from.
    fn file(&self, reply: &Reply<'_>) -> Option<File> {
        let is_refused = self.page.as_ref().is_some_and(|page| page.is_of_refused_file);
        if is_refused { reply.wanted_file() } else { reply.document_status().file }.filter(|file| file.path.is_some())
    }

    /// The file that saving writes, with its checksum as it was read.
    fn target(&self, reply: &Reply<'_>) -> Option<(PathBuf, u32)> {
        let File { path, checksum, .. } = self.file(reply).filter(|_| !reply.keeps())?;
        Some((path.filter(|path| !reply.is_in_library(path))?, checksum))
    }
}

fn overwrite(path: &Path, checksum: u32, text: &str) -> Result<(), String> {
    let is_unchanged = |bytes: Option<Vec<u8>>| bytes.is_some_and(|bytes| document::checksum(&bytes) == checksum);
    if !files::read(path, MAX_FILE_BYTES).map_or(true, is_unchanged) {
        return Err(format!("{} has changed since it was read", files::file_name(path)));
    }
    files::save(path, text.as_bytes()).map_err(|cause| format!("cannot write {}: {cause}", files::file_name(path)))
}

impl Gomax {
    pub(super) fn open_window(&mut self, reply: &mut Reply<'_>) {
        self.window.has_opened = true;
        self.show_page(true, reply);
    }

    /// Follows each compiling.
    pub(super) fn turn_page(&mut self, mut page: Page, reply: &mut Reply<'_>) {
        if let Some(excuse) = self.window.excuse.take() {
            page.remark = format!("{excuse}, so this text is kept in the patch. {}", page.remark);
        }
        crate::job::discard(self.window.page.replace(page));
        if self.window.has_opened {
            self.show_page(false, reply);
        }
    }

    fn show_page(&self, opens: bool, reply: &mut Reply<'_>) {
        let (file, status) = (self.window.file(reply), reply.document_status());
        let title = match self.window.target(reply) {
            Some((path, _)) if status.edits.is_empty() => files::file_name(&path),
            Some((path, _)) => format!("{} (edited in the patch)", files::file_name(&path)),
            None => file.as_ref().map_or("model".into(), File::title) + " (saves in the patch)",
        };
        let starter =
            || Page { remark: "A model to start from. Save to compile it.".into(), ..Page::new(Text::new(STARTER)) };
        let page = match &self.window.page {
            Some(page) => page,
            None => &starter(),
        };
        reply.show_text(TextWindow {
            opens,
            title,
            text: page.text.get().clone(),
            remark: page.remark.clone(),
            is_error: page.is_error,
            position: page.position,
            has_file: file.is_some(),
        });
    }

    pub(super) fn take_window_event(&mut self, event: WindowEvent, reply: &mut Reply<'_>) {
        match (event, self.window.file(reply).and_then(|file| file.path)) {
            (WindowEvent::Save(text), _) => self.save_text(Text::new(&text), reply),
            (WindowEvent::Revert, Some(path)) => document::read_path(self, path, Occasion::Reload, reply),
            (WindowEvent::EditOutside, Some(path)) => reply.edit_file(&path),
            (_, None) => fail(reply, "file", "this model has no file; send write NAME to give it one"),
        }
    }

    fn save_text(&mut self, text: Text, reply: &mut Reply<'_>) {
        let Some((path, checksum)) = self.window.target(reply) else { return self.keep_text(text, reply) };
        reply.work_first(move || {
            let outcome = overwrite(&path, checksum, text.get());
            move |gomax: &mut Self, reply: &mut Reply<'_>| match outcome {
                Ok(()) => document::read_path(gomax, path, Occasion::Reload, reply),
                Err(excuse) => {
                    gomax.window.excuse = Some(excuse);
                    gomax.keep_text(text, reply);
                }
            }
        });
    }

    fn keep_text(&mut self, text: Text, reply: &mut Reply<'_>) {
        self.revise(Revision { text, differs: Some(true), renaming: None, is_async: false }, "the text", reply);
    }
}
