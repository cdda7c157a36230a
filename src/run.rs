//! `gomax run`: the `[gomax]` object, with a terminal for its host.

use std::{
    io::{self, BufRead, Read, Write},
    path::Path,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use gomax_core::decode_text;
use gomax_objects::{Gomax, Object, words};
use serde_json::json;

use crate::{
    arguments::atoms,
    console::{Console, Line, Reach},
    failure::Failure,
    json,
};

const MAX_LINE_BYTES: u64 = 16 << 20;
/// The kind given to a complaint that comes with no `error KIND`, such as one about an unknown message.
const BAD_MESSAGE: &str = "message";

const LINES_READ_AHEAD: usize = 64;

pub fn run(model: &Path, is_strict: bool, as_json: bool, out: &mut impl Write) -> Result<(), Failure> {
    let console = Console::new(model, Reach::Anywhere)?;
    let mut show =
        |lines| print(lines, as_json, out)?.filter(|_| is_strict).map_or(Ok(()), |kind| Err(Failure::Told(kind)));
    let (sender, texts) = mpsc::sync_channel(LINES_READ_AHEAD);
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        std::iter::from_fn(|| next_text(&mut input).transpose()).try_for_each(|text| sender.send(text).ok())
    });
    loop {
        show(console.ring())?;
        let wait = console.time_to_alarm().unwrap_or(Duration::MAX);
        match texts.recv_timeout(wait) {
            Ok(text) => {
                let text: String = text?;
                let lines = text.split(['\r', '\n']).filter(|line| !line.trim_start().starts_with("//"));
                for message in lines.flat_map(|line| line.split(';')) {
                    if let [selector, arguments @ ..] = &atoms(&[message])[..] {
                        show(console.receive(&selector.to_string(), arguments))?;
                    }
                }
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) if console.has_more_to_send() => thread::sleep(wait),
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
    }
}

/// Prints what the object has said, and returns the kind of error if that was one.
fn print(lines: Vec<Line>, as_json: bool, out: &mut impl Write) -> io::Result<Option<String>> {
    let mut error = None;
    for line in lines {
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
