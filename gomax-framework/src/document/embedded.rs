//! What a patch holds of a document. `docs/files.md` has the format.

use std::{collections::BTreeSet, path::PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const SIGNATURE: &str = "gomax-document";
const VERSION: &str = "1";

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Embedded {
    /// The file in the box, and the document's own, by the names that the patch finds them by.
    pub argument: Option<String>,
    pub file: Option<String>,
    /// Of that file, when it was last read or written.
    pub checksum: u32,
    /// Where the names in the text started from.
    pub folder: Option<PathBuf>,
    pub link_name: Option<String>,
    pub edits: BTreeSet<String>,
    pub text: String,
}

fn escaped(value: &str) -> String {
    value.replace('%', "%25").replace('\n', "%0A")
}

fn unescaped(value: &str) -> String {
    value.replace("%0A", "\n").replace("%25", "%")
}

impl Embedded {
    pub fn to_text(&self) -> String {
        let fields = [
            ("argument", self.argument.clone()),
            ("file", self.file.clone()),
            ("checksum", self.file.as_ref().map(|_| format!("{:08x}", self.checksum))),
            ("folder", self.folder.as_ref().map(|folder| folder.to_string_lossy().into_owned())),
            ("bind", self.link_name.clone()),
        ];
        let edits = self.edits.iter().map(|part| ("edit", Some(part.clone())));
        let mut head = format!("{SIGNATURE} {VERSION}\n");
        for (key, value) in fields.into_iter().chain(edits) {
            if let Some(value) = value {
                head += &format!("{key} {}\n", escaped(&value));
            }
        }
        head + "\n" + &self.text
    }

    /// The error says what is wrong, in words that follow "the model in the patch".
    pub fn parse(whole: &str) -> Result<Self, String> {
        let (head, text) = whole.split_once("\n\n").ok_or("is damaged")?;
        let mut fields = head.split('\n').map(|line| line.split_once(' ').unwrap_or((line, "")));
        match fields.next() {
            Some((SIGNATURE, VERSION)) => {}
            Some((SIGNATURE, version)) => return Err(format!("has format {version}, which needs a newer gomax")),
            _ => return Err("is damaged".into()),
        }
        let mut embedded = Self { text: text.into(), ..Self::default() };
        for (key, value) in fields {
            let value = unescaped(value);
            match key {
                "argument" => embedded.argument = Some(value),
                "file" => embedded.file = Some(value),
                "checksum" => embedded.checksum = u32::from_str_radix(&value, 16).unwrap_or_default(),
                "folder" => embedded.folder = Some(value.into()),
                "bind" => embedded.link_name = Some(value),
                "edit" => _ = embedded.edits.insert(value),
                _ => {}
            }
        }
        Ok(embedded)
    }
}

/// The signs that mean nothing to either host. All others are percent-encoded in a patch's file.
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b' ')
    .remove(b'.')
    .remove(b':')
    .remove(b'=')
    .remove(b'-')
    .remove(b'_')
    .remove(b'/')
    .remove(b'(')
    .remove(b')')
    .remove(b'<')
    .remove(b'>');

/// Text in letters, digits, blanks and a few harmless signs.
pub fn percent_encoded(text: &str) -> String {
    utf8_percent_encode(text, ENCODED).to_string()
}

/// The text that [`percent_encoded`] was given.
pub fn percent_decoded(encoded: &str) -> String {
    percent_decode_str(encoded).decode_utf8_lossy().into_owned()
}
