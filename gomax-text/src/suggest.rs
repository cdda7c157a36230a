//! Finds the name that a user probably meant.

use alloc::{format, string::String, vec::Vec};

use unicode_normalization::UnicodeNormalization;

/// Longer words are cut short in messages, and compared by their beginnings.
const LONGEST_SHOWN: usize = 60;

/// The candidate fewest slips of the hand away from `word`, if any is near.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let folded = |text: &str| -> Vec<char> {
        if text.is_ascii() {
            return text.chars().take(LONGEST_SHOWN).map(|c| c.to_ascii_lowercase()).collect();
        }
        text.nfc().take(LONGEST_SHOWN).flat_map(char::to_lowercase).collect()
    };
    let word = folded(word);
    let tolerance = (word.len() + 1) / 3;
    candidates
        .into_iter()
        .map(|candidate| (folded(candidate), candidate))
        .filter(|(letters, _)| letters.len().abs_diff(word.len()) <= tolerance)
        .map(|(letters, candidate)| (edit_distance(&word, &letters), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

/// "did you mean ...?" where a candidate is near `word`, and the advice `otherwise` where none is.
pub fn mend<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>, otherwise: &str) -> String {
    match nearest(word, candidates) {
        Some(name) => format!("did you mean {}?", quoted(name)),
        None => otherwise.into(),
    }
}

/// A user's word in quotes, short enough and plain enough for one line of a console.
pub fn quoted(word: &str) -> String {
    let shown: String = word.chars().take(LONGEST_SHOWN).map(|c| if c.is_control() { '?' } else { c }).collect();
    let cut = if word.chars().nth(LONGEST_SHOWN).is_some() { "..." } else { "" };
    format!("'{shown}{cut}'")
}

/// Insertions, deletions, changes and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut last: Vec<usize> = (0..=b.len()).collect();
    let (mut before_last, mut row) = (last.clone(), last.clone());
    for i in 0..a.len() {
        row[0] = i + 1;
        for j in 0..b.len() {
            row[j + 1] = (last[j] + usize::from(a[i] != b[j])).min(last[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                row[j + 1] = row[j + 1].min(before_last[j - 1] + 1);
            }
        }
        (before_last, last, row) = (last, row, before_last);
    }
    last[b.len()]
}
