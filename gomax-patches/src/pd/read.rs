//! Reads a patch file.

use std::{
    fs,
    path::{Path, PathBuf},
    str::FromStr,
};

use super::{Canvas, Cord, Item, word::Record};
use crate::{Rect, Result};

fn numbers<T: FromStr, const N: usize>(words: [&str; N]) -> Option<[T; N]> {
    words.iter().map(|word| word.parse().ok()).collect::<Option<Vec<_>>>()?.try_into().ok()
}

impl Canvas {
    /// Reads a patch whose abstractions are among `library`. For tests: it panics if the file is no patch.
    pub fn read(path: &Path, library: &[PathBuf]) -> Self {
        Self::try_read(path, library).unwrap_or_else(|fault| panic!("{fault}"))
    }

    pub(crate) fn try_read(path: &Path, library: &[PathBuf]) -> Result<Self> {
        let fault = |cause: String| format!("{}: {cause}", path.display());
        let file = fs::read_to_string(path).map_err(|error| fault(error.to_string()))?;
        // An abstraction that holds itself then has a box of an unknown class, as in Pd.
        let library: Vec<_> = library.iter().filter(|other| *other != path).cloned().collect();
        let mut open = Vec::new();
        for record in Record::all_in(&file) {
            let inside = match record.0.as_slice() {
                [_, kind, _, _, class, ..] if kind == "obj" => {
                    let abstraction = library.iter().find(|path| path.ends_with(format!("{class}.pd")));
                    abstraction.map(|path| Self::try_read(path, &library)).transpose()?
                }
                _ => None,
            };
            take(&mut open, &record, inside).ok_or_else(|| fault(format!("cannot read: {}", record.0.join(" "))))?;
        }
        let [mut patch] = <[Self; 1]>::try_from(open).map_err(|_| fault("not a whole Pd patch".into()))?;
        patch.name = path.file_name().unwrap_or_default().to_string_lossy().into();
        Ok(patch)
    }
}

/// Applies a record to the windows that are `open`, if it is one that is known.
fn take(open: &mut Vec<Canvas>, record: &Record, abstraction: Option<Canvas>) -> Option<()> {
    let words: Vec<_> = record.0.iter().map(String::as_str).collect();
    match words[..] {
        ["#N", "canvas", _, _, width, height, name, ..] => {
            let font = name.parse().ok().filter(|_| open.is_empty());
            open.push(Canvas { name: name.into(), size: numbers([width, height])?, font, ..Canvas::default() });
        }
        ["#X", "connect", from, outlet, to, inlet] => {
            let ([from, outlet, to, inlet], canvas) = (numbers([from, outlet, to, inlet])?, open.last_mut()?);
            canvas.items.get(usize::max(from, to))?;
            canvas.cords.push(Cord { from, outlet, to, inlet });
        }
        ["#X", "coords", _, top, _, bottom, width, height, shown, ref margins @ ..] => {
            let graph =
                Rect { corner: numbers(margins.try_into().unwrap_or(["0"; 2]))?, size: numbers([width, height])? };
            let canvas = open.last_mut()?;
            (canvas.graph, canvas.range) = ((shown != "0").then_some(graph), numbers([bottom, top])?);
        }
        ["#X", "f", columns] => {
            let item = open.last_mut()?.items.last_mut()?;
            item.columns = Some(columns.parse().ok()?);
            item.size = item.measure()?;
        }
        ["#X", "array", ..] => open.last_mut()?.arrays.push(record.words(2)),
        ["#X", kind @ ("obj" | "msg" | "text" | "floatatom" | "symbolatom" | "listbox" | "restore"), x, y, ..] => {
            let mut item = Item {
                kind: kind.into(),
                text: words[4..].join(" ").replace(" ,", ",").replace(" ;", ";"),
                words: record.words(4),
                corner: numbers([x, y])?,
                size: [0.0; 2],
                inside: if kind == "restore" { open.pop() } else { abstraction },
                holds_document: false,
                columns: None,
            };
            item.size = item.measure()?;
            open.last_mut()?.items.push(item);
        }
        ["#A", "gomax-text", ..] => open.last_mut()?.items.last_mut()?.holds_document = true,
        ["#X", "declare", ..] | ["#A", ..] => {}
        _ => return None,
    }
    Some(())
}
