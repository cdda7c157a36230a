//! A world's news as messages.

use gomax_ensemble::{Report, Vector};
use gomax_text::suggest::quoted;

use super::{Ensemble, NEWS, Reply};
use crate::{Atom, atoms::symbol};

/// The line for the console, if the report is one of something amiss.
pub fn warning(report: &Report) -> Option<String> {
    match report {
        Report::MissingClass(class) => {
            Some(format!("there is no class {}; the world goes on without it", quoted(class)))
        }
        Report::Warning(line) => Some(line.clone()),
        _ => None,
    }
}

fn message(report: &Report) -> Option<Vec<Atom>> {
    let place = |Vector { x, y, z }: &Vector| [x, y, z].map(|&number| Atom::Float(number)).to_vec();
    let words = |text: &str| text.split_whitespace().map(word).collect::<Vec<_>>();
    let (selector, name, rest) = match report {
        Report::Agent { agent, is_receiver, position } => {
            ("agent", agent, [vec![symbol(if *is_receiver { "rcv" } else { "src" })], place(position)].concat())
        }
        Report::Position { agent, position } => ("pos", agent, place(position)),
        Report::Heading { agent, degrees } => ("heading", agent, vec![Atom::Float(*degrees)]),
        Report::Level { agent, decibels } => ("level", agent, vec![Atom::Integer((*decibels).into())]),
        Report::Removed(agent) => ("remove", agent, Vec::new()),
        Report::Obstacle { name, ends } => {
            ("obstacle", name, ends.iter().flat_map(|end| [end.x, end.y]).map(Atom::Float).collect())
        }
        Report::ObstacleRemoved(name) => ("obstacle", name, Vec::new()),
        Report::Message { agent, text } => ("message", agent, words(text)),
        Report::Midi { agent, bytes } => (
            "message",
            agent,
            [symbol("midi")].into_iter().chain(bytes.map(|byte| Atom::Integer(byte.into()))).collect(),
        ),
        Report::Fact { agent, name, value } => ("fact", agent, [vec![symbol(name)], words(value)].concat()),
        _ => return None,
    };
    Some([vec![symbol(selector), symbol(name)], rest].concat())
}

/// Digits that a number would not keep, as those of a pattern, stay a word.
fn word(text: &str) -> Atom {
    let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
    let would_change =
        is_digits && text.parse::<f32>().is_ok_and(|number| number.to_string() != text || number > 16_777_216.0);
    if would_change { symbol(text) } else { Atom::from_word(text) }
}

impl Ensemble {
    /// Sends all that the world has to tell.
    pub(super) fn report(&mut self, reply: &mut Reply<'_>) {
        let reports = self.world.reports();
        self.tell(&reports, reply);
    }

    pub(super) fn tell(&mut self, reports: &[Report], reply: &mut Reply<'_>) {
        for report in reports {
            warning(report).into_iter().for_each(|line| reply.complain(line));
            message(report).into_iter().for_each(|message| reply.send(NEWS, message));
            self.relay(report);
        }
    }

    pub(super) fn relay(&self, report: &Report) {
        if let Some(sender) = self.network.sender.as_ref().filter(|_| !matches!(report, Report::Level { .. })) {
            message(report).into_iter().for_each(|message| sender.send(message));
        }
    }
}
