//! `gomax run`: the `[gomax]` object, with a terminal for its host.

use std::{
    cell::RefCell,
    io::{self, BufRead, Read, Write},
    path::{Path, PathBuf},
};

use gomax_core::{Atom, decode_text};
use gomax_objects::{Gomax, Host, Instance, Object, read_model, words};
use serde_json::json;

use crate::{arguments::atoms, failure::Failure, json};

const MAX_LINE_BYTES: u64 = 16 << 20;
/// The kind given to a complaint that comes with no `error KIND`, such as one about an unknown message.
const BAD_MESSAGE: &str = "message";

enum Line {
    Message(usize, Vec<Atom>),
    Complaint(String),
}

struct Terminal<'a> {
    model: &'a Path,
    lines: RefCell<Vec<Line>>,
}

impl Host for Terminal<'_> {
    fn send(&self, outlet: usize, message: &[Atom]) {
        self.lines.borrow_mut().push(Line::Message(outlet, message.into()));
    }

    fn complain(&self, line: &str) {
        self.lines.borrow_mut().push(Line::Complaint(line.into()));
    }

    fn find_file(&self, name: &str) -> Option<PathBuf> {
        if name == self.model.to_string_lossy() {
            return Some(self.model.into());
        }
        [PathBuf::from(name), self.model.with_file_name("").join(name)].into_iter().find(|path| path.is_file())
    }
}

impl Terminal<'_> {
    /// Prints what the object has said, and returns the kind of error if that was one.
    fn print(&self, as_json: bool, out: &mut impl Write) -> io::Result<Option<String>> {
        let mut error = None;
        for line in self.lines.take() {
            match line {
                Line::Complaint(text) => {
                    error = Some(BAD_MESSAGE.into());
                    if as_json {
                        writeln!(out, "{}", json!({ "console": text }))
                    } else {
                        writeln!(io::stderr(), "{text}")
                    }?;
                }
                Line::Message(outlet, atoms) => {
                    if let (Some(kind), [_, word]) = (&mut error, &atoms[..]) {
                        *kind = word.to_string();
                    }
                    match as_json {
                        true => writeln!(out, "{}", json!({ Gomax::OUTLETS[outlet].name: json::message(&atoms) }))?,
                        false => writeln!(out, "{}{}", if outlet > 0 { "= " } else { "" }, words(&atoms))?,
                    }
                }
            }
        }
        out.flush().map(|()| error)
    }
}

pub fn run(model: &Path, is_strict: bool, as_json: bool, out: &mut impl Write) -> Result<(), Failure> {
    // The object would play on without a model, and tell of the error in one line only.
    read_model(model)?;
    let terminal = Terminal { model, lines: RefCell::default() };
    let gomax = Instance::<Gomax>::new(&terminal, &[Atom::Symbol(model.to_string_lossy().into())]);
    terminal.lines.take();

    let mut input = io::stdin().lock();
    while let Some(text) = next_text(&mut input)? {
        let lines = text.split(['\r', '\n']).filter(|line| !line.trim_start().starts_with("//"));
        for message in lines.flat_map(|line| line.split(';')) {
            let Some((selector, arguments)) =
                atoms(&[message]).split_first().map(|(first, rest)| (first.to_string(), rest.to_vec()))
            else {
                continue;
            };
            gomax.receive(&terminal, &selector, &arguments);
            if let Some(kind) = terminal.print(as_json, out)?.filter(|_| is_strict) {
                return Err(Failure::Told(kind));
            }
        }
    }
    Ok(())
}

/// The next line. UTF-16 cannot be cut at single bytes, so of that it is all that is left.
fn next_text(input: &mut impl BufRead) -> Result<Option<String>, Failure> {
    let mut bytes = Vec::new();
    let mut input = input.take(MAX_LINE_BYTES + 1);
    input.read_until(b'\n', &mut bytes)?;
    if bytes.contains(&0) || bytes.starts_with(&[0xff, 0xfe]) {
        input.read_to_end(&mut bytes)?;
    }
    if bytes.len() as u64 > MAX_LINE_BYTES {
        return Err(Failure::new(
            "file",
            format!("a line of standard input is over the limit of {} MiB", MAX_LINE_BYTES >> 20),
        ));
    }
    Ok((!bytes.is_empty()).then(|| decode_text(&bytes).into_owned()))
}
