//! Keeps a failure that recurs by itself from flooding the console.

use std::collections::VecDeque;

/// So many alike are told of at once, and then one in so many seconds.
const BURST: f64 = 10.0;
const SECONDS_APART: f64 = 5.0;
const REMEMBERED: usize = 256;

/// Each recent cause, with the time by which it will have paid for its lines.
#[derive(Default)]
pub(crate) struct Repeats(VecDeque<(String, f64)>);

pub(super) enum Verdict {
    Tell,
    TellAsTheLast,
    Hush,
}

impl Repeats {
    /// Failures are alike if they differ only in their numbers or their mend.
    pub(super) fn judge(&mut self, message: &str, seconds: f64) -> Verdict {
        let cause = message.rsplit_once("; ").map_or(message, |(cause, _)| cause);
        let cause = cause.replace(|letter: char| letter.is_ascii_digit() || "-.".contains(letter), "");
        let known = self.0.iter().position(|known| known.0 == cause).and_then(|place| self.0.remove(place));
        // A change of rate moves the time.
        let owed = known.map_or(0.0, |(_, paid)| ((paid - seconds) / SECONDS_APART).clamp(0.0, BURST));
        let (verdict, owed) = match owed + 1.0 {
            more if more > BURST => (Verdict::Hush, owed),
            more if more > BURST - 1.0 => (Verdict::TellAsTheLast, more),
            more => (Verdict::Tell, more),
        };
        self.0.truncate(REMEMBERED - 1);
        self.0.push_front((cause, seconds + owed * SECONDS_APART));
        verdict
    }
}
