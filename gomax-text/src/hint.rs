//! Why a word that looks right was not understood, and how to write it.

use alloc::{
    format,
    string::{String, ToString},
};

use unicode_normalization::UnicodeNormalization;

use crate::{Lookalike, number_word, plain_form};

/// Longer numbers are not written out in a hint.
const LONGEST_NUMBER: usize = 40;

/// Names what keeps a word of `text` from being read as it looks: a mistyped number, or else a [`Lookalike`].
///
/// `text` may be a word, or several as in a vector. Ask only once it has been refused.
///
/// ```
/// assert_eq!(gomax_text::typing_hint("60,5").unwrap(), "a number takes no comma; write 60.5 with a decimal point");
/// assert_eq!(gomax_text::typing_hint("sixty"), None);
/// ```
pub fn typing_hint(text: &str) -> Option<String> {
    let words = || text.split(|c: char| c.is_ascii_whitespace() || ";:()[]{}=<>".contains(c));
    // Within a vector, a number may have a comma after it and a plus sign before it.
    number_hint(text)
        .or_else(|| words().find_map(|word| number_hint(word.trim_end_matches(',').trim_start_matches('+'))))
        .or_else(|| words().find_map(Lookalike::find).map(|lookalike| lookalike.to_string()))
}

/// If `word` looks like a number and is none to a message box: the sign, comma or digit at fault, and what to write.
pub fn number_hint(word: &str) -> Option<String> {
    if !word.contains(char::is_numeric) || word.chars().nth(LONGEST_NUMBER).is_some() || number_word(word).is_some() {
        return None;
    }
    let is_separator = |c: char| c.is_whitespace() && !c.is_ascii() || c == '\'';
    let plain = plain_form(word);
    let commas = plain.matches(',').count();
    let mended = match plain.strip_prefix('+').unwrap_or(&plain).replace(is_separator, "") {
        digits if digits.ends_with(',') => digits.trim_end_matches(',').replace(',', "."),
        // In 1,000.5 and 1.000,5 the last sign is the decimal one.
        digits if digits.rfind('.') > digits.rfind(',') => digits.replace(',', ""),
        digits if commas == 1 => digits.replace('.', "").replace(',', "."),
        digits => digits.replace(',', " "),
    };
    if !mended.split(' ').all(|number| number_word(number).is_some()) {
        return fraction_hint(word);
    }
    Some(match word.chars().find_map(Lookalike::of).filter(|it| !["'", ","].contains(&it.plain())) {
        Some(lookalike) => format!("{lookalike}, as in {mended}"),
        None if commas > 0 => comma_hint(&plain, &mended),
        None if plain.starts_with('+') => format!("a positive number takes no plus sign; write {mended}"),
        None => format!("a number takes no blank or apostrophe among its digits; write {mended}"),
    })
}

fn comma_hint(plain: &str, mended: &str) -> String {
    let may_be_thousands = !plain.contains('.')
        && plain.split(',').skip(1).all(|group| group.len() == 3)
        && !plain.trim_start_matches('-').starts_with(['0', ',']);
    let advice = if plain.ends_with(',') || mended.contains(' ') {
        format!("write {mended} and split numbers by blanks")
    } else {
        format!("write {mended} with a decimal point")
    };
    if may_be_thousands {
        return format!("a number takes no comma; {advice}, or {} if thousands are meant", plain.replace(',', ""));
    }
    format!("a number takes no comma; {advice}")
}

/// For the likes of `1½`, `10³` and `②`.
fn fraction_hint(word: &str) -> Option<String> {
    let is_number = plain_form(word).chars().all(|c| c.is_numeric() || "-.,".contains(c));
    let found = word.chars().find(|&c| is_number && c.is_numeric() && !c.is_ascii() && Lookalike::of(c).is_none())?;
    let what = if [found].into_iter().nfkc().any(|c| c == '\u{2044}') { "a fraction" } else { "no plain digit" };
    Some(format!("'{found}' is {what}; write the number with the digits 0 to 9 and a decimal point"))
}

/// The number with one comma among its digits, such as `0,5`, that has this comma at the byte `comma` of `text`.
///
/// In a longer list, such as `1,2,3`, there is none.
pub fn decimal_comma(text: &str, comma: usize) -> Option<&str> {
    let (before, after) = (text.get(..comma)?, text.get(comma..)?.strip_prefix(',')?);
    let is_digit = |c: char| c.is_ascii_digit();
    let (head, tail) = (before.trim_end_matches(is_digit), after.trim_start_matches(is_digit));
    let has_digits = head.len() < before.len() && tail.len() < after.len();
    let ends_a_name = head.ends_with(|c: char| c.is_alphabetic() || c == '_' || c == '#');
    let follows_a_number = head.strip_suffix([',', '.']).is_some_and(|head| head.ends_with(is_digit));
    let precedes_a_number = tail.strip_prefix([',', '.']).is_some_and(|tail| tail.starts_with(is_digit));
    let start = head.strip_suffix('-').map_or(head.len(), str::len);
    (has_digits && !ends_a_name && !follows_a_number && !precedes_a_number)
        .then(|| &text[start..text.len() - tail.len()])
}
