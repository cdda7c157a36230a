//! The address patterns of OSC 1.0.

use std::ops::RangeInclusive;

/// A longer part of an address is a plain name, which bounds the work of matching it.
const MAX_BYTES: usize = 256;

#[derive(Clone, Debug)]
enum Token {
    /// `*`
    Anything,
    /// `[a-c]`, `[!a-c]`, or `?`, which excludes nothing.
    Class { ranges: Vec<RangeInclusive<char>>, is_negated: bool },
    /// `{one,two}`, or plain text.
    Choice(Vec<String>),
}

/// One part of an OSC address, between two slashes, in which `*`, `?`, `[a-c]`, `[!a-c]` and `{one,two}` match names.
///
/// ```
/// let pattern = gomax_ensemble::AddressPattern::new("{Voice,Player}_[1-3]*");
/// assert!(pattern.matches("Voice_2") && pattern.matches("Player_14") && !pattern.matches("Voice_4"));
/// ```
#[derive(Clone, Debug)]
pub struct AddressPattern(Vec<Token>);

impl AddressPattern {
    /// A bracket or brace that is never closed stands for itself.
    pub fn new(mut part: &str) -> Self {
        if !Self::has_wildcards(part) {
            return Self(vec![Token::Choice(vec![part.into()])]);
        }
        let mut tokens = Vec::new();
        while let Some(first) = part.chars().next() {
            let rest = &part[first.len_utf8()..];
            let token;
            (token, part) = match (first, rest.split_once(if first == '[' { ']' } else { '}' })) {
                ('*', _) => (Token::Anything, rest),
                ('?', _) => (Token::Class { ranges: Vec::new(), is_negated: true }, rest),
                ('[', Some((inside, after))) => (class(inside), after),
                ('{', Some((inside, after))) => (Token::Choice(inside.split(',').map(String::from).collect()), after),
                _ => (Token::Choice(vec![first.into()]), rest),
            };
            tokens.push(token);
        }
        Self(tokens)
    }

    pub(crate) fn has_wildcards(part: &str) -> bool {
        part.len() <= MAX_BYTES && part.contains(['*', '?', '[', '{'])
    }

    /// Whether it matches the whole of `name`, in the same letter case.
    pub fn matches(&self, name: &str) -> bool {
        // All the places in the name that the tokens so far can reach, so that nothing is tried twice.
        let (mut reached, mut next) = (vec![0], Vec::new());
        for token in &self.0 {
            let Some(&first) = reached.first() else { return false };
            match token {
                Token::Anything => next.extend((first..=name.len()).filter(|&index| name.is_char_boundary(index))),
                Token::Class { ranges, is_negated } => {
                    let fits = |letter: &char| ranges.iter().any(|range| range.contains(letter)) != *is_negated;
                    for &index in &reached {
                        next.extend(name[index..].chars().next().filter(fits).map(|letter| index + letter.len_utf8()));
                    }
                }
                Token::Choice(texts) => {
                    for &index in &reached {
                        let found = texts.iter().filter(|&text| name[index..].starts_with(text));
                        next.extend(found.map(|text| index + text.len()));
                    }
                }
            }
            next.sort_unstable();
            next.dedup();
            std::mem::swap(&mut reached, &mut next);
            next.clear();
        }
        reached.last() == Some(&name.len())
    }
}

fn class(inside: &str) -> Token {
    let letters: Vec<_> = inside.strip_prefix('!').unwrap_or(inside).chars().collect();
    let (mut rest, mut ranges) = (&letters[..], Vec::new());
    while let [first, '-', last, after @ ..] | [first @ last, after @ ..] = rest {
        ranges.push(*first.min(last)..=*first.max(last));
        rest = after;
    }
    Token::Class { ranges, is_negated: inside.starts_with('!') }
}
