//! Objects for numbers, and for time. An int argument, or none, makes most of them cut off fractions.

use gomax_objects::Atom::{self, Float, Integer};

use super::{
    At, SAMPLE_RATE, Understood,
    formula::{evaluate, operate},
    text::{bang, is_bang, shown},
};

const OPERATORS: &str = "+ - * / % == != < > <= >= && || pow maximum minimum";

/// As the type of `like`.
pub fn cast(number: f64, like: Option<Atom>) -> Atom {
    if matches!(like, Some(Float(_))) { Float(number) } else { Integer(number as i64) }
}

impl At<'_> {
    /// The last number at an inlet, or else an argument.
    pub(super) fn value(self, inlet: usize, argument: usize) -> f64 {
        self.kept(inlet).map(|it| it[0].clone()).or(self.argument(argument)).and_then(|it| it.number()).unwrap_or(0.0)
    }

    /// Spreads a list over the inlets. Returns whether the object is to act.
    fn spread(self, inlet: usize, message: &[Atom]) -> Option<bool> {
        if !is_bang(message) || inlet > 0 {
            message.iter().try_for_each(|atom| atom.number().map(drop))?;
            message.chunks(1).zip(inlet..).for_each(|(number, inlet)| self.keep(inlet, number));
        }
        Some(inlet == 0)
    }

    pub(super) fn number(self, inlet: usize, message: &[Atom]) -> Option<Understood> {
        let class = self.node.class.as_str();
        let others = "f i abs clip split change expr mtof ftom random uzi makenote stripnote";
        OPERATORS.split(' ').chain(others.split(' ')).find(|known| *known == class)?;
        if let ("f" | "i", [number], 1) = (class, message, inlet) {
            return Some(number.number().map(|_| self.keep(0, message)));
        }
        Some(self.spread(inlet, message).and_then(|acts| if acts { self.calculate() } else { Some(()) }))
    }

    fn calculate(self) -> Understood {
        let (class, left, like) = (self.node.class.as_str(), self.value(0, usize::MAX), self.argument(0));
        let (outlet, result) = match class {
            "f" => (0, Float(self.value(0, 0))),
            "i" => (0, Integer(self.value(0, 0) as i64)),
            "abs" => (0, cast(left.abs(), like)),
            "clip" => (0, cast(left.max(self.value(1, 0)).min(self.value(2, 1)), Some(self.kept(0)?.remove(0)))),
            "split" => (usize::from(!(self.value(1, 0)..=self.value(2, 1)).contains(&left)), cast(left, like)),
            "change" if cast(left, like.clone()) == cast(self.value(1, 0), like.clone()) => return Some(()),
            "change" => {
                self.keep(1, &[Float(left)]);
                (0, cast(left, like))
            }
            "expr" => (0, evaluate(&shown(&self.node.arguments), &|inlet| self.value(inlet, usize::MAX))?),
            "mtof" => (0, Float(440.0 * ((left - 69.0) / 12.0).exp2())),
            "ftom" => (0, cast(69.0 + 12.0 * (left / 440.0).log2(), like)),
            "random" => (0, Integer(self.value(1, 0) as i64 - 1)),
            "uzi" => {
                let base = self.argument(1).and_then(|base| base.number()).unwrap_or(1.0) as i64;
                for index in 0..self.value(0, 0) as i64 {
                    self.out(2, &[Integer(base + index)]);
                    self.out(0, &bang());
                }
                return Some(());
            }
            "stripnote" if self.value(1, 0) == 0.0 => return Some(()),
            "stripnote" | "makenote" => {
                if class == "makenote" {
                    self.schedule(self.max.now.get() + self.value(2, 1), &[Float(left), Integer(0)]);
                }
                self.out(1, &[Integer(self.value(1, 0) as i64)]);
                (0, Float(left))
            }
            _ => (0, operate(class, &cast(left, like.clone()), &cast(self.value(1, 0), like))?),
        };
        self.out(outlet, &[result]);
        Some(())
    }

    pub(super) fn clock(self, inlet: usize, message: &[Atom]) -> Option<Understood> {
        let (class, now) = (self.node.class.as_str(), self.max.now.get());
        let last = self.node.arguments.len().max(1);
        match (class, shown(message).as_str()) {
            ("delay" | "metro", "stop") | ("pipe", "clear") => self.cancel(),
            ("delay" | "metro" | "pipe", _) if inlet > 0 => return Some(self.spread(inlet, message).map(drop)),
            ("delay", _) => {
                message[0].number().into_iter().for_each(|_| self.keep(1, message));
                self.cancel();
                self.schedule(now + self.value(1, 0), &bang());
            }
            ("metro" | "qmetro", _) => {
                self.cancel();
                (message[0].number() != Some(0.0)).then(|| self.ring(&bang()));
            }
            ("pipe", _) => {
                self.spread(0, message)?;
                let numbers: Vec<_> = (0..last - 1).map(|it| cast(self.value(it, it), self.argument(it))).collect();
                self.schedule(now + self.value(last - 1, last - 1), &numbers);
            }
            ("timer", "bang") if inlet == 0 => self.keep(0, &[Float(now)]),
            ("timer", "bang") => self.out(0, &[Float(now - self.value(0, 0))]),
            ("dspstate~", "bang") => self.out(1, &[Float(SAMPLE_RATE)]),
            _ if class.ends_with('~') || class.ends_with("out") => {
                self.max.console.borrow_mut().push(format!("{class}: {now} ms: {}", shown(message)));
            }
            _ => return None,
        }
        Some(Some(()))
    }

    /// Its time has come.
    pub(super) fn ring(self, message: &[Atom]) {
        if self.node.class.ends_with("metro") {
            self.schedule(self.max.now.get() + self.value(1, 0), message);
        }
        if !self.alarm() {
            message.chunks(1).enumerate().rev().for_each(|(outlet, atom)| self.out(outlet, atom));
        }
    }
}
