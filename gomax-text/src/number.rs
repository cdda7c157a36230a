//! Numbers as they are written in messages.

use alloc::{format, string::String};

/// The value of `text` if a message box would read it as a number.
pub fn number_word(text: &str) -> Option<f64> {
    // Rust reads the same forms, and also a plus sign, `inf` and `nan`.
    if text.starts_with('+') {
        return None;
    }
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// A number with commas between its thousands, as messages and the manual write limits.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => format!("{number}"),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
