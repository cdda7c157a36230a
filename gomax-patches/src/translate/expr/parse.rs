//! Reads a formula of Pd's `[expr]`.

use crate::Result;

/// The operators, from the loosest to the tightest.
pub const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<=", ">=", "<", ">"],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

#[derive(Clone)]
pub enum Term {
    Whole(i64),
    Float(f64),
    /// The letter and the number of `$f1`, `$i1` or `$v1`.
    Inlet(char, usize),
    /// That of an abstraction.
    Argument(usize),
    Operation(Box<Term>, &'static str, Box<Term>),
    Call(String, Vec<Term>),
}

impl Term {
    pub fn with(self, operator: &'static str, right: Self) -> Self {
        Self::Operation(self.into(), operator, right.into())
    }

    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Operation(left, _, right) => vec![left, right],
            Self::Call(_, arguments) => arguments.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The numbers of those that it uses, in order.
    pub fn inlets(&self) -> Vec<usize> {
        let mut inlets: Vec<_> = match self {
            Self::Inlet(_, inlet) => vec![*inlet],
            _ => self.parts().into_iter().flat_map(Self::inlets).collect(),
        };
        inlets.sort_unstable();
        inlets.dedup();
        inlets
    }
}

pub fn parse(formula: &str) -> Result<Term> {
    let text = formula.replace(' ', "");
    let mut reader = Reader(&text);
    let term = reader.operations(0).filter(|_| reader.0.is_empty());
    term.ok_or(format!("its formula cannot be translated at \"{}\"", reader.0))
}

struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn take(&mut self, start: &str) -> bool {
        self.0.strip_prefix(start).map(|rest| self.0 = rest).is_some()
    }

    fn take_while(&mut self, is_part: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.0.split_at(self.0.find(|letter| !is_part(letter)).unwrap_or(self.0.len()));
        self.0 = rest;
        taken
    }

    fn operations(&mut self, level: usize) -> Option<Term> {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut term = self.operations(level + 1)?;
        loop {
            let next = LEVELS.into_iter().flatten().filter(|it| self.0.starts_with(**it)).max_by_key(|it| it.len());
            let Some(operator) = next.filter(|next| operators.contains(next)) else { return Some(term) };
            self.take(operator);
            term = term.with(operator, self.operations(level + 1)?);
        }
    }

    fn operand(&mut self) -> Option<Term> {
        if self.take("-") {
            Some(Term::Whole(0).with("-", self.operand()?))
        } else if self.take("!") {
            Some(self.operand()?.with("==", Term::Whole(0)))
        } else if self.take("(") {
            self.operations(0).filter(|_| self.take(")"))
        } else if self.take("$") {
            let kind = self.take_while(|letter| "fiv".contains(letter)).chars().next();
            let number =
                self.take_while(|digit| digit.is_ascii_digit()).parse().ok().filter(|n| (1..=9).contains(n))?;
            Some(kind.map_or(Term::Argument(number), |kind| Term::Inlet(kind, number)))
        } else if self.0.starts_with(char::is_alphabetic) {
            let name = self.take_while(char::is_alphanumeric);
            let mut arguments = vec![self.take("(").then(|| self.operations(0))??];
            while self.take(",") {
                arguments.push(self.operations(0)?);
            }
            self.take(")").then(|| Term::Call(name.into(), arguments))
        } else {
            let mut number = self.take_while(|digit| digit.is_ascii_digit() || digit == '.').to_string();
            if let Some(mark) = ["e-", "e+", "e"].into_iter().find(|mark| self.take(mark)) {
                number = number + mark + self.take_while(|digit| digit.is_ascii_digit());
            }
            number.parse().map(Term::Whole).or(number.parse().map(Term::Float)).ok()
        }
    }
}
