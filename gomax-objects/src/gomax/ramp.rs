//! The numbers of one control on a straight line from one message to another.

use crate::Atom;

/// `ctl VALUE CONTROLLER CHANNEL` has its value first, as `[ctlin]` and `[ctlout]` have.
pub const MIDI: &str = "ctl";

/// A patch may report a value this long after it was sent, in ms, as a motor fader does.
const LONGEST_ECHO: f64 = 250.0;

/// Whether two messages set the same control: they have one selector, and for MIDI one controller and channel.
pub(super) fn is_same_control(one: &[Atom], other: &[Atom]) -> bool {
    one.first() == other.first() && (!is_midi(one) || numbers(one).skip(2).eq(numbers(other).skip(2)))
}

fn is_midi(message: &[Atom]) -> bool {
    matches!(message, [Atom::Symbol(selector), ..] if selector == MIDI)
}

fn numbers(message: &[Atom]) -> impl Iterator<Item = Option<f64>> {
    message.iter().map(Atom::number)
}

/// With only the digits that Pd keeps, so that a scene which is stored during a glide has readable values.
fn shortened(value: f64) -> f64 {
    (value as f32).to_string().parse().ok().filter(|short: &f64| short.is_finite()).unwrap_or(value)
}

pub(super) struct Ramp {
    from: Vec<Atom>,
    pub to: Vec<Atom>,
    start: f64,
    end: f64,
}

impl Ramp {
    /// Nothing unless both messages are of one length, and a number differs between them.
    pub fn new(from: &[Atom], to: &[Atom], start: f64, end: f64) -> Option<Self> {
        let ramp = Self { from: from.into(), to: to.into(), start, end };
        let moves = from.len() == to.len() && ramp.ends().flatten().any(|(from, to)| from != to);
        (moves && end > start).then_some(ramp)
    }

    /// For each word, its first and last value if both are numbers.
    fn ends(&self) -> impl Iterator<Item = Option<(f64, f64)>> {
        numbers(&self.from).zip(numbers(&self.to)).map(|(from, to)| from.zip(to))
    }

    /// The message at this time. Words that are not numbers have their new values from the start.
    pub fn at(&self, time: f64) -> Vec<Atom> {
        if time >= self.end {
            return self.to.clone();
        }
        let share = ((time - self.start) / (self.end - self.start)).max(0.0);
        let word = |(ends, last): (Option<(f64, f64)>, &Atom)| match ends {
            Some((from, to)) if from != to => {
                let value = from * (1.0 - share) + to * share;
                if is_midi(&self.to) { Atom::Integer(value.round() as i64) } else { Atom::Float(shortened(value)) }
            }
            _ => last.clone(),
        };
        self.ends().zip(&self.to).map(word).collect()
    }

    /// Whether a report holds only values that the ramp has passed just before this time.
    pub fn is_echoed_by(&self, report: &[Atom], time: f64) -> bool {
        let (earlier, latest) = (self.at(time - LONGEST_ECHO), self.at(time));
        let passed = numbers(&earlier).zip(numbers(&latest));
        numbers(report).zip(passed).zip(self.ends()).all(|values| match values {
            ((Some(value), (Some(one), Some(other))), Some((from, to))) => {
                // A control of whole numbers has rounded what it was sent.
                let is_rounded = value.fract() == 0.0 && (to - from).abs() > 1.0;
                let slack = if is_rounded { 1.0 } else { 1e-5 * value.abs() };
                (one.min(other) - slack..=one.max(other) + slack).contains(&value)
            }
            _ => true,
        })
    }

    /// Goes on from these values at this time, and arrives `delay` later than it would have.
    pub fn restart(&mut self, from: &[Atom], time: f64, delay: f64) {
        if from.len() == self.to.len() {
            self.from = from.into();
        } else {
            self.from = self.at(time - delay);
        }
        (self.start, self.end) = (time, self.end + delay);
    }
}
