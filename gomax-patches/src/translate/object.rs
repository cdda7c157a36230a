//! Object boxes.

use serde_json::Value;

use super::{Site, canvas, computed, control, expr, message::selectors};
use crate::{
    Result,
    max::{Node, Ports},
    package::{Outline, outline},
    table::Piece,
};

pub fn translate(site: Site) -> Result<Piece> {
    let Site { item, source, .. } = site;
    let class = item.class().unwrap_or_default();
    match class {
        "inlet" | "outlet" | "inlet~" | "outlet~" => {
            return Ok(Node::port(class.trim_end_matches('~'), class.ends_with('~')).into());
        }
        "cnv" => return canvas::translate(site),
        "bng" | "tgl" | "hsl" | "vsl" | "hradio" | "vradio" | "nbx" => return control::translate(site),
        "expr" | "expr~" => return expr::translate(site),
        _ => {}
    }
    let mut words = source.words(&item.words)?;
    if let ("s" | "send" | "r" | "receive", [_, name]) = (class, words.as_mut_slice()) {
        *name = source.receiver(&item.words[1])?;
    }
    if let Some(outline) = outline(item) {
        if item.holds_document {
            return Err("the patch holds its document (#A gomax-text), which is not translated; \
                        write that to a file, name the file in a new box, and save the patch without -k"
                .into());
        }
        return Ok(library_box(outline, words)?.into());
    }
    if let Some(inside) = &item.inside {
        words[0] = inside.name.trim_end_matches(".pd").into();
        let ports = source.library.abstractions.get(&words[0]).ok_or("it is not in the folder of abstractions")?;
        return Ok(match inside.graph {
            Some(_) => bpatcher(site, ports.clone())
                .with("name", words[0].clone() + ".maxpat")
                .with("args", atoms(&words[1..])),
            None => Node::object(&words.join(" "), ports.clone()),
        }
        .into());
    }
    match computed::recipe(site, &words) {
        Some(recipe) => site.build(&recipe?),
        None => from_table(site, &words),
    }
}

/// One of the library's own objects. Its `-k` becomes the attribute `embed`.
fn library_box(outline: Outline, mut words: Vec<String>) -> Result<Node> {
    let ports = outline.ports.ok_or("it refuses its arguments")?;
    words[0] = outline.name.into();
    let embeds = outline.has_document && take_keep_flag(&mut words);
    Ok(match outline.view {
        Some(size) => {
            let view = Node::new(outline.name, ports, size).with("args", atoms(&words[1..]));
            if embeds { view.with("embed", 1) } else { view }
        }
        None => Node::object(&(words.join(" ") + if embeds { " @embed 1" } else { "" }), ports),
    })
}

/// Takes `-k` out of the flags that follow an object's name, and returns whether it was among them.
fn take_keep_flag(words: &mut Vec<String>) -> bool {
    let (mut place, mut is_found) = (1, false);
    while let Some(word) = words.get(place) {
        if word == "-k" {
            words.remove(place);
            is_found = true;
        } else if word == "-async" || words[place - 1] == "-async" && word.parse::<f64>().is_ok() {
            place += 1;
        } else {
            break;
        }
    }
    is_found
}

pub fn bpatcher(site: Site, ports: Ports) -> Node {
    Node::new("bpatcher", ports, site.item.size).with("border", 0).with("viewvisibility", 1)
}

/// Words as the value of an attribute.
fn atoms(words: &[String]) -> Value {
    let atom = |word: &String| word.parse().map_or_else(|_| word.trim_matches('"').into(), Value::Number);
    words.iter().map(atom).collect()
}

pub fn from_table(site: Site, words: &[String]) -> Result<Piece> {
    let class = words.first().ok_or("it is empty")?;
    let mut fault = None;
    let rows: Vec<_> = site.source.library.rows.iter().filter(|row| row.is_for(class)).collect();
    for (row, recipe) in rows.iter().filter_map(|row| Some((row, row.apply(words)?))) {
        let piece = site.build(&recipe)?;
        let refused = site.feeders().flat_map(selectors).find(|selector| !row.takes(selector));
        fault = refused.map(|selector| format!("in Max it does not take {selector}")).or(site.lacking(&piece));
        if fault.is_none() {
            return Ok(piece);
        }
    }
    let what = if rows.is_empty() { "it" } else { "these arguments" };
    Err(fault.unwrap_or(format!("tables/objects.txt has no row for {what}")))
}
