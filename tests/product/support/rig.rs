//! A patch of agents whose outlets are printed, and transcripts of what they do.

use super::{Folder, Host, Max, Patch, Pd};

/// In a transcript, `> ` marks a message to the main agent and `>NAME ` one to another receiver, `= ` the right
/// outlet and `! ` an error in the console. Any other line is the left outlet. Other agents' lines start with
/// their names. In an expected console line, `...` stands for any text.
pub struct Rig {
    pub folder: Folder,
    pub patch: Patch,
    /// The main agent's box.
    pub agent: usize,
}

impl Rig {
    /// The main agent is made from `text`, once `files` are beside the patch.
    pub fn with_box(text: &str, files: &[(&str, &str)]) -> Self {
        let mut rig = Self { folder: Folder::new(), patch: Patch::default(), agent: 0 };
        files.iter().for_each(|(name, content)| drop(rig.folder.write(name, content)));
        rig.patch.chain(&["r sent", "print >"]);
        rig.agent = rig.add_box("main", text);
        rig
    }

    pub fn new(model: &str) -> Self {
        Self::with_box("gomax main.gomax", &[("main.gomax", model)])
    }

    /// Adds an agent that receives `name`, and returns its box.
    pub fn add_agent(&mut self, name: &str, model: &str) -> usize {
        self.folder.write(&format!("{name}.gomax"), model);
        self.add_box(name, &format!("gomax {name}.gomax"))
    }

    fn add_box(&mut self, name: &str, text: &str) -> usize {
        let agent = self.patch.chain(&[&format!("r {name}"), text]);
        self.patch.hang(agent, 0, &[&format!("print {name}")]);
        self.patch.hang(agent, 1, &[&format!("print {name}=")]);
        agent
    }

    /// Sends the messages of `transcript`, and asserts that all else in it is what happens: in Pd, and through
    /// the Max wrapper too if the stand-in has all the patch's boxes.
    pub fn check(&self, transcript: &str) {
        let folder = self.folder.copy();
        self.check_in(Pd::with_library(), transcript);
        if Max::can_open(&self.patch) {
            Self { folder, patch: self.patch.clone(), agent: self.agent }.check_in(Max::new(), transcript);
        }
    }

    pub fn check_in<H: Host>(&self, host: H, transcript: &str) {
        let expected: Vec<_> = transcript.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        let found = self.play(host, &expected);
        let agree = found.len() == expected.len()
            && found.iter().zip(&expected).all(|(found, expected)| matches(found, expected));
        let host = std::any::type_name::<H>();
        assert!(agree, "{host}: expected:\n{}\n\nfound:\n{}", expected.join("\n"), found.join("\n"));
    }

    /// Sends those of `lines` that are messages, and returns the transcript.
    pub fn play(&self, host: impl Host, lines: &[impl AsRef<str>]) -> Vec<String> {
        let mut sent = lines.iter().map(AsRef::as_ref).filter(|line| line.starts_with('>'));
        let to_script = |line: &str| {
            ["sent bang".into(), line.strip_prefix("> ").map_or(line[1..].into(), |message| format!("main {message}"))]
        };
        let script: Vec<String> = sent.clone().flat_map(to_script).collect();
        let to_transcript = |line: String| match line.split_once(": ") {
            Some((">", _)) => sent.next().unwrap().into(),
            Some(("main", message)) => message.into(),
            Some(("main=", message)) => format!("= {message}"),
            Some(("error", message)) => format!("! {}", message.strip_prefix("gomax: ").unwrap_or(message)),
            _ => line,
        };
        host.play(&self.folder, &self.patch, &script).into_iter().map(to_transcript).collect()
    }
}

fn matches(found: &str, expected: &str) -> bool {
    let Some((start, rest)) = expected.split_once("...") else { return found == expected };
    let Some(found) = found.strip_prefix(start) else { return false };
    (0..=found.len()).any(|skipped| found.get(skipped..).is_some_and(|found| matches(found, rest)))
}
