//! From the bytes of an XML file to its elements.

use gomax_text::{decode_text, suggest::quoted};
use quick_xml::{
    Reader, XmlVersion,
    events::{BytesStart, Event},
};

use crate::{
    Error, Parameters,
    error::at_most,
    limits::{MAX_DEPTH, MAX_FILE_BYTES},
    parameters::Entry,
};

/// The names of elements and attributes are in capitals, however they were written.
#[derive(Default)]
pub(super) struct Element {
    pub name: String,
    pub attributes: Parameters,
    pub children: Vec<Element>,
    pub line: Option<usize>,
}

impl Element {
    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn attribute(&self, name: &str) -> &str {
        self.attributes.text(name).unwrap_or_default()
    }

    pub fn required(&self, name: &str) -> Result<&str, Error> {
        self.attributes.text(name).ok_or_else(|| Error::new(format!("<{}> needs a {name}", self.name)).at(self.line))
    }

    fn new(tag: &BytesStart, line: Option<usize>) -> Result<Self, Error> {
        let mut element = Self { name: tag.name().0.to_uppercase(), line, ..Self::default() };
        let broken = || {
            let message = format!(
                "the tag {} is broken; write it as <TAG NAME=\"value\">, with straight quotes",
                quoted(tag.name().0)
            );
            Error::new(message).at(line)
        };
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.ok().filter(|it| !it.key.0.contains(['<', '"', '\''])).ok_or_else(broken)?;
            // An entity that the file itself declares stays as it is written.
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).unwrap_or(attribute.value.clone());
            element.attributes.insert(&attribute.key.0.to_uppercase(), Entry::new(&value, line))?;
        }
        Ok(element)
    }
}

/// The root element. Text, comments and declarations are passed over.
pub(super) fn parse(bytes: &[u8]) -> Result<Element, Error> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Error::too_large());
    }
    // Text from a web page has spaces that do not break.
    let text = decode_text(bytes).replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " ");
    if text.trim_start().starts_with("{\\rtf") {
        return Err(Error::new("this is an RTF file; save the world as plain text"));
    }
    let mut reader = Reader::from_str(&text);
    reader.config_mut().allow_dangling_amp = true;
    reader.config_mut().check_end_names = false;
    reader.config_mut().allow_unmatched_ends = true;
    reader.config_mut().expand_empty_elements = true;

    let (mut open, mut root) = (Vec::<Element>::new(), None);
    let (mut counted, mut lines) = (0, 1);
    loop {
        let position = reader.buffer_position() as usize;
        lines += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
        counted = position;
        let here = |message: String| Error::new(message).at(Some(lines));
        match reader.read_event().map_err(|cause| here(cause.to_string()))? {
            Event::Start(tag) if root.is_some() => {
                return Err(here(format!("{} comes after the end of the world", quoted(tag.name().0))));
            }
            Event::Start(tag) => {
                at_most(open.len() + 1, MAX_DEPTH, "elements within one another")
                    .map_err(|error| error.at(Some(lines)))?;
                open.push(Element::new(&tag, Some(lines))?);
            }
            Event::End(tag) => {
                let name = tag.name().0.to_uppercase();
                let element =
                    open.pop().ok_or_else(|| here(format!("{} ends here, and never began", quoted(&name))))?;
                if element.name != name {
                    let (still_open, since) = (quoted(&element.name), element.line.unwrap_or(1));
                    return Err(here(format!(
                        "{} ends here, but {still_open} of line {since} is still open",
                        quoted(&name)
                    )));
                }
                match open.last_mut() {
                    Some(parent) => parent.children.push(element),
                    None => root = Some(element),
                }
            }
            Event::Eof => break,
            _ => {}
        }
    }
    match open.pop() {
        Some(element) => {
            Err(Error::new(format!("{} begins here, and never ends", quoted(&element.name))).at(element.line))
        }
        None => root.ok_or_else(|| Error::new("this is not an XML file; a world begins with <ENSEMBLE>").at(Some(1))),
    }
}

impl Error {
    /// The error for a file of over [`MAX_FILE_BYTES`], for callers that know without reading it.
    pub fn too_large() -> Self {
        Self::limit(MAX_FILE_BYTES >> 20, "MiB in a world's file")
    }
}
