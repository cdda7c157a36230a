//! An object's reference page, from its table of messages.

use gomax_objects::reference::{Reference, Row};

use super::outline::OBJECTS;
use crate::{Result, translate::reworded};

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn list(name: &str, elements: impl IntoIterator<Item = String>) -> String {
    format!("\t<{name}>\n{}\t</{name}>\n", elements.into_iter().map(|it| format!("\t\t{it}\n")).collect::<String>())
}

/// The digest is the start of the description.
fn described(text: &str) -> String {
    let digest = text.split([';', '(']).next().unwrap_or(text).trim_end();
    format!("<digest>{}</digest><description>{}</description>", escaped(digest), escaped(text))
}

fn port(tag: &str, place: usize, help: &str) -> String {
    let kind = if help.starts_with("(signal") { "signal" } else { "message" };
    format!("<{tag} id=\"{place}\" type=\"{kind}\"><digest>{}</digest></{tag}>", escaped(help))
}

/// Max's tools show the arguments of a form such as `pan DEGREES [SPREAD]` one by one.
fn method((form, help): &Row) -> String {
    let mut words = form.split(' ');
    let name = escaped(words.next().unwrap_or_default());
    let mut depth = 0;
    let argument = |word: &str| {
        depth += word.matches('[').count();
        let optional = u8::from(depth > 0);
        depth = depth.saturating_sub(word.matches(']').count());
        format!("<arg name=\"{}\" optional=\"{optional}\" type=\"atom\" />", escaped(&word.replace(['[', ']'], "")))
    };
    let arguments: String = words.map(argument).collect();
    format!("<method name=\"{name}\"><arglist>{arguments}</arglist>{}</method>", described(help))
}

/// The attribute of an object whose document has this name.
fn embed(document: &str) -> String {
    let help = format!("keep the {document} in the patcher; edits made in a view are kept in any case");
    format!("<attribute name=\"embed\" get=\"1\" set=\"1\" type=\"int\" size=\"1\">{}</attribute>", described(&help))
}

fn section<'a>(title: &str, rows: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    let entry = |(form, help)| {
        format!("\t\t<entry name=\"{}\"><description>{}</description></entry>\n", escaped(form), escaped(help))
    };
    format!("\t<misc name=\"{}\">\n{}\t</misc>\n", escaped(title), rows.map(entry).collect::<String>())
}

/// The text of `NAME.maxref.xml`.
pub fn page(object: &Reference) -> Result<String> {
    let ports = |tag, lines: Vec<String>| (0..).zip(lines).map(move |(place, help)| port(tag, place, &help));
    let argument = |(form, help): &Row| {
        format!("<objarg name=\"{}\" optional=\"1\" type=\"atom\">{}</objarg>", escaped(form), described(help))
    };
    let others = OBJECTS.iter().filter(|other| other.name != object.name);
    let topics = object
        .topics
        .iter()
        .map(|topic| section(&topic.title, topic.rows.iter().map(|(form, help)| (form.as_str(), help.as_str()))));
    let parts = [
        "<?xml version=\"1.0\" encoding=\"utf-8\" standalone=\"yes\"?>\n".into(),
        format!("<c74object name=\"{}\" module=\"gomax\" category=\"gomax\">\n", object.name),
        format!("\t{}\n", described(object.purpose)),
        list("metadatalist", ["<metadata name=\"tag\">gomax</metadata>".into()]),
        list("inletlist", ports("inlet", object.class.inlet_help(object.signals.inlets.len()))),
        list("outletlist", ports("outlet", object.class.outlet_help(object.signals.outlets.len()))),
        list("objarglist", object.arguments.iter().map(argument)),
        list("methodlist", object.messages.iter().map(method)),
        object.class.document.map(|document| list("attributelist", [embed(document)])).unwrap_or_default(),
        topics.collect(),
        section("Output", object.outlets.iter().flat_map(|outlet| outlet.sends).copied()),
        list("seealsolist", others.map(|other| format!("<seealso name=\"{}\" />", other.name))),
        "</c74object>\n".into(),
    ];
    let page = parts.concat();
    let line = |line| {
        reworded(line).map_err(|fault| format!("the reference of [{}]: {}: {fault}", object.name, str::trim(line)))
    };
    page.split_inclusive('\n').map(line).collect()
}
