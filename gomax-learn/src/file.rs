//! A learner's values and settings as text. The format is told in `docs/learning.md`.

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};
use core::{fmt, str::FromStr};

use crate::{
    Learner, MAX_MAGNITUDE, Settings, Shape, Tiles, Traces,
    weights::{Untaught, Weights},
};

/// No table that [`Learner::write`] gives is longer.
pub const MAX_FILE_BYTES: usize = 640 << 20;
const SIGNATURE: &str = "grcontrol-table";
const VERSION: u32 = 1;

/// Why a text is not a table for this learner: the line, the cause and the mend.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError(String);

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for FileError {}

fn size_of(shape: &Shape) -> String {
    shape.states().iter().fold(String::new(), |text, size| format!("{text}{size} ")) + &shape.actions().to_string()
}

impl Learner {
    /// Writes the values and settings. Each number has the digits that give it back exactly.
    pub fn write(&self, text: &mut impl fmt::Write) -> fmt::Result {
        let Settings { alpha, gamma, lambda, epsilon, traces, is_learning } = self.settings;
        let Tiles { grids, width } = self.shape.tiles();
        writeln!(text, "{SIGNATURE} {VERSION}\nsize {}\ntiles {grids} {width}", size_of(&self.shape))?;
        writeln!(text, "alpha {alpha}\ngamma {gamma}\nlambda {lambda}\nepsilon {epsilon}")?;
        writeln!(text, "traces {}\nlearn {}", Traces::NAMES[traces as usize], u8::from(is_learning))?;
        match self.weights.untaught {
            Untaught::Random(salt) => writeln!(text, "untaught random {salt}"),
            Untaught::Constant(value) => writeln!(text, "untaught {value:?}"),
        }?;
        let mut count = 0;
        for (row, mut weights) in (0..self.shape.rows()).filter_map(|row| Some((row, self.weights.stored_row(row)?))) {
            write!(text, "row {row}")?;
            weights.try_for_each(|weight| write!(text, " {weight:?}"))?;
            writeln!(text)?;
            count += 1;
        }
        writeln!(text, "end {count}")
    }

    /// Takes the values and settings of a table of the same size, and starts a new episode.
    /// If the text is wrong in any way, nothing changes.
    pub fn read(&mut self, text: &str) -> Result<(), FileError> {
        let mut reader = Reader { rest: text, number: 0, words: Vec::new() };
        let (shape, settings, weights) = reader.table(&self.shape)?;
        (self.shape, self.settings, self.is_blank) = (shape, settings, false);
        self.replace(weights);
        Ok(())
    }
}

struct Reader<'a> {
    rest: &'a str,
    /// The present line's number and words.
    number: usize,
    words: Vec<&'a str>,
}

impl Reader<'_> {
    fn table(&mut self, own: &Shape) -> Result<(Shape, Settings, Weights), FileError> {
        let shape = self.shape(own)?;
        let settings = self.settings()?;
        self.expect("untaught")?;
        let untaught = match self.is(1, "random") {
            true => Untaught::Random(self.only(2, "a whole number", |_| true)?),
            false => Untaught::Constant(self.only(1, "a value", is_value)?),
        };
        let mut weights = Weights::new(&shape, untaught);
        let mut count = 0_u32;
        self.advance()?;
        while !self.is(0, "end") {
            self.row(&shape, &mut weights)?;
            count += 1;
            self.advance()?;
        }
        self.only(1, &format!("{count}, the number of rows above; the file may be cut off"), |&told: &u32| {
            told == count
        })?;
        if self.advance().is_ok() {
            return Err(self.fault("there is more after the end; keep one table in a file"));
        }
        Ok((shape, settings, weights))
    }

    fn shape(&mut self, own: &Shape) -> Result<Shape, FileError> {
        if self.advance().is_err() || !self.is(0, SIGNATURE) {
            return Err(FileError(format!(
                "this is not a saved table, which begins with '{SIGNATURE}'; choose a file that write made"
            )));
        }
        self.only(1, &format!("format version {VERSION}; a later one needs a newer gomax"), |&version: &u32| {
            version == VERSION
        })?;
        self.expect("size")?;
        let (found, wanted) = (self.words[1..self.words.len().min(40)].join(" "), size_of(own));
        if self.words[1..].iter().copied().ne(wanted.split(' ')) {
            return Err(self.fault(&format!(
                "its size is {found}, and this table's is {wanted}; read it in an object of that size"
            )));
        }
        self.expect("tiles")?;
        let tiles =
            Tiles { grids: self.word(1, "a number of grids", |_| true)?, width: self.only(2, "a width", |_| true)? };
        own.with_tiles(tiles).map_err(|error| self.fault(&error.to_string()))
    }

    fn settings(&mut self) -> Result<Settings, FileError> {
        let mut rate = |name| {
            self.expect(name)?;
            self.only(1, "a number from 0 to 1", |rate| (0.0..=1.0).contains(rate))
        };
        let (alpha, gamma, lambda, epsilon) = (rate("alpha")?, rate("gamma")?, rate("lambda")?, rate("epsilon")?);
        self.expect("traces")?;
        let kind = Traces::NAMES.iter().position(|name| self.is(1, name));
        let traces = Traces::ALL[kind.ok_or_else(|| self.fault("expected accumulating or replacing"))?];
        self.expect("learn")?;
        let is_learning = self.only(1, "0 or 1", |&switch: &u8| switch <= 1)? == 1;
        Ok(Settings { alpha, gamma, lambda, epsilon, traces, is_learning })
    }

    fn row(&self, shape: &Shape, weights: &mut Weights) -> Result<(), FileError> {
        let actions = shape.actions() as usize;
        if !self.is(0, "row") || self.words.len() != 2 + actions {
            return Err(self.fault(&format!(
                "expected 'row', its number and {actions} values, or 'end'; the file may be cut off"
            )));
        }
        let is_new = |&row: &u32| row < shape.rows() && weights.stored_row(row).is_none();
        let first = weights.store(self.word(1, "a row of this table that has not come before", is_new)?);
        for action in 0..actions {
            weights.stored[first + action] =
                self.word(2 + action, "a value, with a full stop for its decimal point", is_value)?;
        }
        Ok(())
    }

    /// Goes on to the next line that holds anything.
    fn advance(&mut self) -> Result<(), FileError> {
        self.words.clear();
        while self.words.is_empty() {
            if self.rest.is_empty() {
                return Err(self.fault("the file is cut off here, before its 'end'; use a whole copy"));
            }
            let (line, rest) = self.rest.split_at(self.rest.find(['\r', '\n']).unwrap_or(self.rest.len()));
            self.rest = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or("");
            self.number += 1;
            self.words.extend(line.split(|c: char| c.is_whitespace() || c == '\u{1a}').filter(|word| !word.is_empty()));
        }
        Ok(())
    }

    fn expect(&mut self, keyword: &str) -> Result<(), FileError> {
        self.advance()?;
        if self.is(0, keyword) {
            Ok(())
        } else {
            Err(self.fault(&format!("expected '{keyword}'; the file may be cut off")))
        }
    }

    fn is(&self, place: usize, keyword: &str) -> bool {
        self.words.get(place).is_some_and(|word| word.eq_ignore_ascii_case(keyword))
    }

    fn word<T: FromStr>(&self, place: usize, wanted: &str, fits: impl Fn(&T) -> bool) -> Result<T, FileError> {
        let word = self.words.get(place).copied().unwrap_or("");
        word.parse().ok().filter(fits).ok_or_else(|| self.fault(&format!("found '{word:.40}', but expected {wanted}")))
    }

    /// As [`Self::word`], for the last on its line.
    fn only<T: FromStr>(&self, place: usize, wanted: &str, fits: impl Fn(&T) -> bool) -> Result<T, FileError> {
        match self.words.get(place + 1) {
            Some(more) => Err(self.fault(&format!("found '{more:.40}', but expected the end of the line"))),
            None => self.word(place, wanted, fits),
        }
    }

    fn fault(&self, message: &str) -> FileError {
        FileError(format!("line {}: {message}", self.number))
    }
}

fn is_value(value: &f64) -> bool {
    value.abs() <= MAX_MAGNITUDE
}
