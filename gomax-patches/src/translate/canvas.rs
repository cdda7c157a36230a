//! A `[cnv]` is a panel and a comment.

use super::{Site, control::Fields, words::reworded};
use crate::{
    Point, Rect, Result,
    max::{Node, Place, text},
    pd::{Item, Word},
    table::Piece,
};

/// That of a label which changes, as in the abstraction `gomax.canvas`.
const LABEL_WIDTH: f64 = 300.0;

pub fn translate(site: Site) -> Result<Piece> {
    let (fields, Site { item, window, .. }) = (Fields(site), site);
    let mut piece = Piece::default();
    let mut add = |mut node: Node, corner: Point| {
        (node.rect.corner, node.place) = (corner, Place::Backdrop);
        piece.boxes.add(node.with("ignoreclick", 1))
    };
    let receive = fields.name(5)?;
    // A canvas of one pixel is there for its label.
    if receive.is_some() || item.size != [1.0; 2] {
        let panel = Node::control("panel", item.size).with("mode", 0).with("rounded", 0);
        add(panel.with("bgcolor", fields.color(11)?), item.corner);
    }
    let label = match fields.text(6)? {
        Some(word) if word.dollar().is_some() => site.source.word(word)?,
        word => reworded(&word.map(Word::to_string).unwrap_or_default())?,
    };
    let (font_size, color) = (fields.number(10)?, fields.color(12)?);
    let height = (font_size * 1.15 + 6.0).round();
    let offset = [fields.number(7)? - text::MARGINS / 2.0 + 1.0, fields.number(8)? - height / 2.0];
    let mut add_label = |text: &str, column: usize, may_grow: bool| {
        let x = item.corner[0] + offset[0] + column as f64 * Item::CHARACTER_WIDTH;
        let mut comment = Node::comment(text).with("fontsize", font_size).with("textcolor", color.clone());
        let width = (text::width(text) * font_size / 12.0 + text::MARGINS).ceil();
        comment.rect.size = [if may_grow { LABEL_WIDTH.min(window.size[0] - x).max(width) } else { width }, height];
        comment.attributes.remove("linecount");
        add(comment, [x, item.corner[1] + offset[1]])
    };
    let Some(name) = receive else {
        for (column, text) in columns(&label) {
            add_label(text, column, text.starts_with('#'));
        }
        return Ok(piece);
    };
    let comment = add_label(&label, 0, true);
    let (attribute, shift) = match window.graph.filter(|graph| graph.overlaps(&item.rect())) {
        Some(graph) => ("presentation_rect", graph.corner.map(|at| 0.0 - at)),
        None => ("patching_rect", [0.0; 2]),
    };
    let area = Rect { corner: [0, 1].map(|axis| item.corner[axis] + shift[axis]), size: item.size };
    let numbers: Vec<_> = shift.into_iter().chain(area.numbers()).chain(offset).map(text::float).collect();
    let receiver = piece.help(site, &format!("[r {name}]"))?;
    let painter = piece.help(site, &format!("[gomax.canvas {attribute} {}]", numbers.join(" ")))?;
    for (from, to) in [((receiver, 0), painter), ((painter, 0), 0), ((painter, 1), comment)] {
        piece.boxes.connect(from, (to, 0));
    }
    Ok(piece)
}

/// The parts of a label that are lined up with blanks, each with the character at which it starts.
fn columns(label: &str) -> impl Iterator<Item = (usize, &str)> {
    let parts = label.split("  ").scan(0, |start, part| {
        let column = *start + part.len() - part.trim_start().len();
        *start += part.chars().count() + 2;
        Some((column, part.trim()))
    });
    parts.filter(|(_, text)| !text.is_empty())
}
