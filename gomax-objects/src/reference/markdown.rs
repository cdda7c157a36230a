//! The reference as a section of the manual.

use super::sections;
use crate::Object;

/// The object's section of `docs/reference.md`.
pub fn markdown<T: Object>() -> String {
    let mut text = format!("## `[{}]`: {}\n", T::NAME, T::PURPOSE);
    for section in sections::<T>() {
        text += &format!("\n| {} | |\n|---|---|\n", section.title);
        text.extend(section.rows.iter().map(|(form, help)| format!("| `{form}` | {help} |\n")));
    }
    text
}
