//! The reference as a section of the manual.

use super::Reference;

impl Reference {
    /// The object's section of `docs/reference.md`.
    pub fn markdown(&self) -> String {
        let mut text = format!("## `[{}]`: {}\n", self.name, self.purpose);
        for section in self.sections() {
            text += &format!("\n| {} | |\n|---|---|\n", section.title);
            text.extend(section.rows.iter().map(|(form, help)| format!("| `{form}` | {help} |\n")));
        }
        text
    }
}
