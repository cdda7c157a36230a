//! Writes patches.

use std::fmt;

/// Boxes are known by their numbers. Their text is as a user would type it.
#[derive(Clone, Default)]
pub struct Patch {
    boxes: Vec<String>,
    cords: Vec<String>,
}

impl Patch {
    fn add(&mut self, kind: &str, text: &str) -> usize {
        let text = text.replace(';', " \\;").replace(',', " \\,").replace('$', "\\$");
        self.boxes.push(format!("#X {kind} 20 {} {text};", 20 + 30 * self.boxes.len()));
        self.boxes.len() - 1
    }

    pub fn object(&mut self, text: &str) -> usize {
        self.add("obj", text)
    }

    pub fn message(&mut self, text: &str) -> usize {
        self.add("msg", text)
    }

    /// The text of each object's box.
    pub fn objects(&self) -> impl Iterator<Item = &str> {
        self.boxes.iter().filter_map(|record| record.strip_prefix("#X obj ")?.splitn(3, ' ').nth(2)?.strip_suffix(';'))
    }

    pub fn connect(&mut self, from: usize, outlet: usize, to: usize, inlet: usize) {
        self.cords.push(format!("#X connect {from} {outlet} {to} {inlet};"));
    }

    /// Adds a row of boxes, each wired to the next; a text that ends in `(` is a message box. Returns the last.
    pub fn chain(&mut self, texts: &[&str]) -> usize {
        for (place, text) in texts.iter().enumerate() {
            let this = match text.strip_suffix('(') {
                Some(text) => self.message(text),
                None => self.object(text),
            };
            if place > 0 {
                self.connect(this - 1, 0, this, 0);
            }
        }
        self.boxes.len() - 1
    }

    /// Adds such a row below an outlet of `from`.
    pub fn hang(&mut self, from: usize, outlet: usize, texts: &[&str]) -> usize {
        self.connect(from, outlet, self.boxes.len(), 0);
        self.chain(texts)
    }
}

impl fmt::Display for Patch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "#N canvas 0 50 600 500 12;")?;
        self.boxes.iter().chain(&self.cords).try_for_each(|record| writeln!(f, "{record}"))
    }
}
