//! A window: its boxes, their cords and their places.

use super::{Site, Source, array, control, message, object, words::reworded};
use crate::{
    Rect, Result,
    max::{Node, Patcher, Place, Port, color},
    pd::{Canvas, Item},
    table::Piece,
};

pub fn translate(source: &Source, window: &Canvas) -> Result<Patcher> {
    let (mut pieces, mut faults) = (Vec::new(), Vec::new());
    for (place, item) in window.items.iter().enumerate() {
        let site = Site { source, window, place, item };
        match piece(site).and_then(|piece| site.lacking(&piece).map_or(Ok(piece), Err)) {
            Ok(piece) => pieces.push(placed(site, piece)),
            Err(causes) => faults.extend(causes.lines().map(|cause| format!("[{}]: {cause}", item.text))),
        }
    }
    if !faults.is_empty() {
        return Err(faults.join("\n"));
    }
    let mut patcher = assemble(window, pieces)?;
    patcher.settle();
    // Comments are dark whatever the user's theme.
    patcher.attributes.extend(["bgcolor", "editing_bgcolor"].map(|name| (name.into(), color(0xfafafa))));
    patcher.attributes.extend(window.graph.map(|_| ("openinpresentation".into(), 1.into())));
    Ok(patcher)
}

fn piece(site: Site) -> Result<Piece> {
    let item = site.item;
    match (item.kind.as_str(), &item.inside) {
        // Max has the package on its search path, and finds objects by their reference pages.
        _ if item.class() == Some("declare") || item.text == "pd META" => Ok(Piece::default()),
        ("obj", _) => object::translate(site),
        ("msg", _) => message::translate(site),
        ("text", _) => Ok(Node::comment(&reworded(&item.text)?).with("textcolor", color(0x202830)).into()),
        (_, Some(graph)) if !graph.arrays.is_empty() => array::translate(site, graph),
        (_, Some(inside)) => subpatch(site, inside),
        (_, None) => control::translate(site),
    }
}

fn subpatch(site: Site, inside: &Canvas) -> Result<Piece> {
    let name = site.item.text.trim_start_matches("pd").trim_start();
    let path = format!("{}/{name}", site.source.patch.name.trim_end_matches(".pd"));
    if site.source.library.rows.iter().any(|row| row.is_for(&path)) {
        return object::from_table(site, &[path]);
    }
    let patcher = translate(site.source, inside)?;
    Ok(match inside.graph {
        Some(_) => {
            let node = object::bpatcher(site, patcher.ports()).with("embed", 1);
            Node { inside: Some(patcher), ..node }.into()
        }
        None => Node::subpatcher(name, patcher).into(),
    })
}

/// Puts the piece where the box lay, and into the presentation if that was in the graph on the parent.
fn placed(site: Site, mut piece: Piece) -> Piece {
    let Site { item, window, .. } = site;
    piece.boxes.nodes.iter_mut().for_each(|node| node.original = item.rect());
    let inlets = site.cords_in().map(|cord| (piece.inlets[&cord.inlet].0, false));
    let outlets = site.cords_out().map(|cord| (piece.outlets[&cord.outlet].0, true));
    if let Some((node, helpers)) = piece.boxes.nodes.split_first_mut().filter(|_| !item.is_backdrop()) {
        (node.place, node.rect.corner) = (Place::Own, item.corner);
        fit(node, item);
        for (helper, is_below) in inlets.chain(outlets).filter(|(helper, _)| *helper > 0) {
            helpers[helper - 1].attach(node, 0.0, is_below);
        }
    }
    let is_seen = item.kind != "msg" && piece.boxes.nodes.first().is_some_and(|node| node.class != "newobj");
    if let Some(graph) = window.graph.filter(|graph| is_seen && graph.holds(&item.rect())) {
        for node in piece.boxes.nodes.iter_mut().filter(|node| matches!(node.place, Place::Own | Place::Backdrop)) {
            let rect = Rect { corner: [0, 1].map(|axis| node.rect.corner[axis] - graph.corner[axis]), ..node.rect };
            node.attributes.insert("presentation".into(), 1.into());
            node.attributes.insert("presentation_rect".into(), rect.numbers().to_vec().into());
        }
    }
    piece
}

/// A text keeps the width that it was given.
fn fit(node: &mut Node, item: &Item) {
    if node.text.is_empty() {
        return;
    }
    let is_comment = node.class == "comment";
    if !item.is_one_line() {
        node.wrap(item.size[0]);
    } else if is_comment {
        node.wrap(f64::MAX);
    }
    // Another system's Arial may be a little wider, and a comment that wraps once more runs into the next.
    if is_comment && item.is_one_line() || item.columns.is_some() {
        node.rect.size[0] = node.rect.size[0].max(item.size[0]);
    }
}

fn assemble(window: &Canvas, mut pieces: Vec<Piece>) -> Result<Patcher> {
    let mut patcher = Patcher { size: window.size, ..Patcher::default() };
    let mut starts = Vec::new();
    for piece in &mut pieces {
        starts.push(patcher.nodes.len());
        patcher.nodes.append(&mut piece.boxes.nodes);
    }
    let port = |piece: usize, (node, port): Port| (starts[piece] + node, port);
    for cord in &window.cords {
        let (from, to) = (pieces[cord.from].outlets[&cord.outlet], pieces[cord.to].inlets[&cord.inlet]);
        patcher.connect(port(cord.from, from), port(cord.to, to));
    }
    // These come second, since a control sends from its outlet before it sends to its name.
    for (place, piece) in pieces.iter().enumerate() {
        for cord in &piece.boxes.cords {
            patcher.connect(port(place, (cord.from, cord.outlet)), port(place, (cord.to, cord.inlet)));
        }
    }
    for (writer, reader) in delay_lines(window)? {
        patcher.connect((starts[writer], 0), (starts[reader], 0));
    }
    Ok(patcher)
}

/// Each reader of a delay line with its writer. Max joins them by a cord.
fn delay_lines(window: &Canvas) -> Result<Vec<(usize, usize)>> {
    let is_reader = |(_, item): &(usize, &Item)| matches!(item.class(), Some("delread~" | "delread4~" | "vd~"));
    let with_writer = |(reader, item): (usize, &Item)| {
        let writes = |other: &Item| other.class() == Some("delwrite~") && other.words.get(1) == item.words.get(1);
        let writer = window.items.iter().position(writes);
        Ok((writer.ok_or(format!("[{}]: Max needs its [delwrite~] in the same window", item.text))?, reader))
    };
    window.items.iter().enumerate().filter(is_reader).map(with_writer).collect()
}
