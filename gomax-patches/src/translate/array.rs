//! An array in a graph is a buffer~ and a picture of it.

use super::Site;
use crate::{
    Result,
    max::{Node, color},
    pd::{Canvas, Word},
    table::Piece,
};

/// A longer array is a sound, which is shown and not drawn in.
const MOST_SLIDERS: f64 = 256.0;

pub fn translate(site: Site, graph: &Canvas) -> Result<Piece> {
    let ([array], []) = (graph.arrays.as_slice(), graph.items.as_slice()) else {
        return Err("its graph holds more than one array".into());
    };
    let [name, Word::Number(size), _, Word::Number(flags)] = array.as_slice() else {
        return Err("its array has no size".into());
    };
    if *flags as u32 & 1 == 1 {
        return Err("a buffer~ is not saved with its patch; fill the array from a [loadbang]".into());
    }
    let (name, ink) = (site.source.word(name)?, color(0x58a6e0));
    let mut piece;
    if *size > MOST_SLIDERS {
        let waveform = Node::control("waveform~", site.item.size).with("buffername", name.as_str());
        piece = Piece::from(waveform.with("waveformcolor", ink).with("labels", 0));
    } else {
        let sliders = Node::control("multislider", site.item.size).with("size", *size as u32).with("contdata", 1);
        let sliders = sliders.with("setminmax", graph.range.to_vec()).with("setstyle", 1).with("slidercolor", ink);
        piece = Piece::from(sliders.with("bgcolor", color(0xffffff)));
        let link = piece.help(site, &format!("[gomax.graph {name}]"))?;
        piece.boxes.connect((0, 0), (link, 0));
        piece.boxes.connect((link, 0), (0, 0));
    }
    piece.help(site, &format!("[gomax.array {name} {size}]"))?;
    Ok(piece)
}
