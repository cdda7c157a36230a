//! Reloads a model when its file is saved. The file is looked at on a worker.

use std::path::Path;

use gomax_core::limits::MAX_FILE_BYTES;

use super::{Gomax, Reply, beat::TOLERANCE};
use crate::{
    document::{self, Occasion, Source},
    files,
    job::{Job, Lane},
};

/// The time from one look to the next, in ms.
const PERIOD: f64 = 200.0;
/// An editor may empty or remove a file before it writes it, so a change must stand for this long.
const SETTLING: f64 = 50.0;

/// What a look at the file has found.
#[derive(Clone, Copy, PartialEq)]
enum Finding {
    Checksum(u32),
    Unreadable,
    /// To take up an emptied file would lose the state.
    Blank,
}

fn look(path: &Path) -> Finding {
    match files::read(path, MAX_FILE_BYTES) {
        Ok(Some(bytes)) if bytes.trim_ascii().is_empty() => Finding::Blank,
        Ok(Some(bytes)) => Finding::Checksum(document::checksum(&bytes)),
        _ => Finding::Unreadable,
    }
}

#[derive(Default)]
pub(super) struct Watch {
    is_on: bool,
    /// What was last loaded. After a model from the patch, whatever the next look finds counts as that.
    loaded: Option<Finding>,
    seen: Option<Finding>,
    next_look: f64,
    look: Option<Job<Finding>>,
}

impl Watch {
    pub fn start_from(&mut self, source: &Source) {
        let file = source.file.as_ref().filter(|_| !source.is_from_patch);
        (self.loaded, self.look) = (file.map(|file| Finding::Checksum(file.checksum)), None);
    }

    pub fn note_written(&mut self, reply: &Reply<'_>) {
        let status = reply.document_status();
        if let Some(file) = status.file.filter(|file| Some(file) == reply.wanted_file().as_ref()) {
            (self.loaded, self.look) = (Some(Finding::Checksum(file.checksum)), None);
        }
    }

    pub fn next_time(&self, now: f64, tick: f64) -> Option<f64> {
        self.is_on.then(|| self.next_look.max(now + tick))
    }
}

impl Gomax {
    pub(super) fn watch(&mut self, is_on: bool, reply: &mut Reply<'_>) {
        (self.watch.is_on, self.watch.look) = (is_on, None);
        reply.then(Self::resume);
    }

    /// Has the file loaded in the background if it has changed and settled.
    pub(super) fn check_file(&mut self, reply: &mut Reply<'_>) {
        let (now, watch) = (reply.now(), &mut self.watch);
        if !watch.is_on || now + TOLERANCE < watch.next_look {
            return;
        }
        let Some(path) = reply.wanted_file().and_then(|file| file.path).filter(|_| !reply.is_loading()) else {
            watch.next_look = now + PERIOD;
            return;
        };
        let job = watch.look.get_or_insert_with(|| {
            let path = path.clone();
            Job::start(Lane::Files, now, move |_| look(&path))
        });
        let Some(finding) = job.poll(now, self.tick) else { return };
        let is_new = *watch.loaded.get_or_insert(finding) != finding && finding != Finding::Blank;
        let has_settled = watch.seen.replace(finding) == Some(finding);
        (watch.look, watch.next_look) = (None, now + if is_new && !has_settled { SETTLING } else { PERIOD });
        if is_new && has_settled {
            watch.loaded = Some(finding);
            reply.in_background(|reply| document::read_path(self, path, Occasion::Watch, reply));
        }
    }
}
