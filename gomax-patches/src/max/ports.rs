//! The inlets and outlets of Max's own objects.

use crate::table::lines;

/// Those of one box.
#[derive(Clone, Debug, PartialEq)]
pub struct Ports {
    pub inlets: usize,
    /// A letter for each: `~` signal, `b` bang, `i` int, `f` float, `t` a delay line, `a` anything.
    pub outlets: String,
}

impl Ports {
    /// Those of a box with this text, if it is one of the objects that translations may use.
    pub fn of(text: &str) -> Option<Self> {
        let mut words = text.split(' ').take_while(|word| !word.starts_with('@'));
        let (class, arguments): (_, Vec<_>) = (words.next()?, words.collect());
        let count = arguments.len();
        let first = |default| arguments.first().and_then(|word| word.parse().ok()).unwrap_or(default);
        let typed = |words: &[&str]| words.iter().map(|word| kind(word)).collect::<String>();
        let (inlets, outlets) = match class {
            "t" | "unpack" => (1, typed(&arguments)),
            "pack" => (count, "a".into()),
            "pipe" => (count, typed(&arguments[..count.checked_sub(1)?])),
            "route" => (count + 1, "a".repeat(count + 1)),
            "sel" => (count + 1, "b".repeat(count) + "a"),
            "gate" => (2, "a".repeat(first(1))),
            "expr" => (text.split('$').filter_map(|rest| rest.get(1..2)?.parse().ok()).max().unwrap_or(1), "a".into()),
            "sprintf" => (text.replace("%%", "").matches('%').count(), "a".into()),
            "ctlin" => (1, "i".repeat(3_usize.checked_sub(count)?)),
            "adc~" => (1, "~".repeat(count)),
            "dac~" => (count, String::new()),
            "sfrecord~" => (first(1), "~".into()),
            _ => return lines(include_str!("../../tables/ports.txt")).find_map(|row| Self::in_row(row, class)),
        };
        Some(Self { inlets, outlets })
    }

    fn in_row(row: &str, class: &str) -> Option<Self> {
        let mut words = row.split_whitespace();
        let (inlets, outlets) = (words.next()?.parse().ok()?, words.next()?.trim_matches('-').into());
        words.any(|name| name == class).then_some(Self { inlets, outlets })
    }

    /// Its `outlettype` in a file.
    pub(super) fn outlet_types(&self) -> Vec<&'static str> {
        let name = |letter| match letter {
            '~' => "signal",
            'b' => "bang",
            'i' => "int",
            'f' => "float",
            't' => "tapconnect",
            _ => "",
        };
        self.outlets.chars().map(name).collect()
    }
}

/// What an argument of `[t]` or `[unpack]` makes its outlet send.
fn kind(argument: &str) -> char {
    match argument {
        "b" => 'b',
        _ if argument == "i" || argument.parse::<i64>().is_ok() => 'i',
        _ if argument == "f" || argument.parse::<f64>().is_ok() => 'f',
        _ => 'a',
    }
}
