//! An engine with files in memory and a patch that answers it, and transcripts of what they do.

use std::{collections::HashMap, io};

use gomax_hmsl::{Atom, Engine, Output, Surroundings, line_of, messages_in};

#[derive(Default)]
pub struct Memory {
    pub files: HashMap<String, Vec<u8>>,
    pub arrays: HashMap<String, Vec<f32>>,
}

impl Surroundings for Memory {
    fn read_file(&mut self, name: &str, _: &str) -> io::Result<Option<Vec<u8>>> {
        self.files.get(name).cloned().map(Some).ok_or(io::ErrorKind::NotFound.into())
    }

    fn write_file(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.files.insert(name.into(), bytes.into());
        Ok(())
    }

    fn read_array(&mut self, name: &str) -> Option<Vec<f32>> {
        self.arrays.get(name).cloned()
    }

    fn write_array(&mut self, name: &str, values: &[f32]) -> bool {
        self.arrays.get_mut(name).map(|array| *array = values.into()).is_some()
    }
}

/// Gives the messages that answer a line of output.
type Patch = Box<dyn FnMut(&str) -> String>;

pub struct Rig {
    pub engine: Engine,
    pub memory: Memory,
    pub ms: f64,
    pub patch: Patch,
    /// The console's lines.
    pub complaints: Vec<String>,
}

impl Rig {
    /// On the host's clock.
    pub fn hosted() -> Self {
        let patch = Box::new(|_: &str| String::new());
        Self { engine: Engine::new(0), memory: Memory::default(), ms: 0.0, patch, complaints: Vec::new() }
    }

    /// On the manual clock, after messages that must say nothing.
    pub fn new(text: &str) -> Self {
        let mut rig = Self::hosted();
        let lines = rig.send(&format!("clock manual; {text}"));
        assert!(lines.is_empty(), "{lines:?} {:?}", rig.complaints);
        rig
    }

    /// Has the patch answer each of these lines, whenever it goes out, with some messages.
    pub fn answering(mut self, answers: &'static [(&str, &str)]) -> Self {
        self.patch = Box::new(|line| answers.iter().find(|(known, _)| *known == line).map_or("", |it| it.1).into());
        self
    }

    /// Sends messages as a score has them. In the lines that come back, `= ` marks the right outlet.
    pub fn send(&mut self, text: &str) -> Vec<String> {
        messages_in(text).into_iter().flat_map(|(_, message)| self.send_atoms(message)).collect()
    }

    pub fn send_atoms(&mut self, message: Vec<Atom>) -> Vec<String> {
        self.engine.receive(self.ms, message);
        self.outputs()
    }

    pub fn outputs(&mut self) -> Vec<String> {
        let mut lines = Vec::new();
        while let Some(output) = self.engine.next_output(&mut self.memory) {
            let line = match output {
                Output::Note { pitch, velocity, channel } => format!("note {pitch} {velocity} {channel}"),
                Output::Music(message) => line_of(&message),
                Output::Status(message) => format!("= {}", line_of(&message)),
                Output::Failed(failure) => {
                    self.complaints.push(failure.message);
                    format!("= error {}", failure.kind)
                }
                Output::Warning(line) => format!("! {line}"),
                Output::ArrayWritten => continue,
                other => format!("{other:?}"),
            };
            let answer = (self.patch)(&line);
            lines.push(line);
            lines.extend(self.send(&answer));
        }
        lines
    }

    /// Asserts what some messages bring, with commas between the lines.
    #[track_caller]
    pub fn check(&mut self, text: &str, expected: &str) -> &mut Self {
        assert_eq!(self.send(text).join(", "), expected, "after {text}; {:?}", self.complaints.last());
        self
    }

    /// The same, with each line behind its tick, and without the ends of notes.
    #[track_caller]
    pub fn check_times(&mut self, text: &str, expected: &str) -> &mut Self {
        let lines = self.timed(text).into_iter().filter(|(_, line)| !is_note_off(line));
        assert_eq!(lines.map(|(tick, line)| format!("{tick} {line}")).collect::<Vec<_>>().join(", "), expected);
        self
    }

    pub fn timed(&mut self, text: &str) -> Vec<(u64, String)> {
        let (mut tick, mut timed) = (0, Vec::new());
        for line in self.send(&format!("now; stamp 1; {text}; stamp 0")) {
            match line.strip_prefix("= now ") {
                Some(now) => tick = now.parse().unwrap(),
                None => timed.push((tick, line)),
            }
        }
        timed
    }

    /// The numbers in the one line that a message brings.
    pub fn numbers(&mut self, text: &str) -> Vec<f64> {
        let lines = self.send(text);
        assert!(lines.len() == 1 && !lines[0].starts_with("= error"), "{text}: {lines:?} {:?}", self.complaints);
        lines[0].split(' ').filter_map(|word| word.parse().ok()).collect()
    }

    /// What `write` saves.
    pub fn score(&mut self) -> String {
        self.check("write state", "");
        String::from_utf8(self.memory.files["state"].clone()).unwrap()
    }

    /// Asserts that a message fails in this way, says `told`, and changes nothing.
    #[track_caller]
    pub fn check_refusal(&mut self, text: &str, kind: &str, told: &str) {
        let before = self.score();
        self.complaints.clear();
        self.check(text, &format!("= error {kind}"));
        let complaint = self.complaints.remove(0);
        assert!(complaint.contains(told) && !complaint.contains('\n'), "{complaint}");
        assert!(self.score() == before, "{complaint}");
    }
}

pub fn is_note_off(line: &str) -> bool {
    line.starts_with("note ") && line.split(' ').nth(2) == Some("0")
}

/// A player `name` of one note.
pub fn one_note(name: &str, duration: u32, pitch: u32) -> String {
    format!("shape {name}_ 2; {name}_ add {duration} {pitch}; player {name} {name}_;")
}

/// Players `a`, `b` and `c` of the pitches 1, 2 and 3, each 10 ticks long, and then `text`.
pub fn trio(text: &str) -> Rig {
    Rig::new(&[one_note("a", 10, 1), one_note("b", 10, 2), one_note("c", 10, 3), text.into()].concat())
}
