//! Buttons, switches, sliders and number boxes. In Max their send and receive names are boxes of their own.

use super::{Site, message::selectors, words::rgb};
use crate::{
    Point, Result,
    max::{Node, Place, Port, color, text::float},
    pd::Word,
    table::Piece,
};

/// The settings of a control, by their places in its box.
#[derive(Clone, Copy)]
pub struct Fields<'a>(pub Site<'a>);

impl<'a> Fields<'a> {
    fn word(self, place: usize) -> Result<&'a Word> {
        self.0.item.words.get(place).ok_or("it lacks some of its settings".into())
    }

    pub fn number(self, place: usize) -> Result<f64> {
        self.word(place)?.number().ok_or(format!("its setting {place} is no number"))
    }

    pub fn color(self, place: usize) -> Result<serde_json::Value> {
        self.word(place)?
            .symbol()
            .and_then(rgb)
            .map(color)
            .ok_or("its colours are in an old form; save it again".into())
    }

    /// A name or a label, unless there is none.
    pub fn text(self, place: usize) -> Result<Option<&'a Word>> {
        Ok(Some(self.word(place)?).filter(|word| !matches!(word.symbol(), Some("empty" | "-"))))
    }

    pub fn name(self, place: usize) -> Result<Option<String>> {
        self.text(place)?.map(|name| self.0.source.receiver(name)).transpose()
    }
}

impl Piece {
    /// Adds a box that is hidden unless one of the patch's own cords reaches it.
    pub(super) fn help(&mut self, site: Site, recipe: &str) -> Result<usize> {
        self.boxes.nodes.append(&mut site.build(recipe)?.boxes.nodes);
        Ok(self.boxes.nodes.len() - 1)
    }
}

pub fn translate(site: Site) -> Result<Piece> {
    let (fields, size) = (Fields(site), site.item.size);
    let class = site.item.class().unwrap_or(&site.item.kind);
    // The places of the send name, the receive name and the label; and of the flag and the value for opening.
    let ([send, receive, label], opening) = match class {
        "bng" => ([5, 6, 7], Some((4, None))),
        "tgl" => ([3, 4, 5], Some((2, Some(13)))),
        "hradio" | "vradio" => ([5, 6, 7], Some((3, Some(15)))),
        "hsl" | "vsl" | "nbx" => ([7, 8, 9], Some((6, None))),
        _ => ([6, 5, 4], None),
    };
    if fields.text(label)?.is_some() {
        return Err("Max's controls have no labels; put a comment beside it".into());
    }
    let (send, receive) = (fields.name(send)?, fields.name(receive)?);
    let has_input = receive.is_some() || site.cords_in().next().is_some();
    let mut piece = match class {
        "bng" => Node::control("button", size).into(),
        "tgl" if fields.number(14)? == 1.0 => Node::control("toggle", size).into(),
        "tgl" => return Err("Max's toggle sends only 0 and 1".into()),
        "hradio" => tabs(size, fields.number(4)? as usize).into(),
        "vradio" => Node::control("radiogroup", size)
            .with("size", fields.number(4)? as u32)
            .with("offset", size[0] as u32)
            .into(),
        "hsl" | "vsl" => slider(fields, has_input)?,
        "floatatom" => number_box(size, fields.number(1)?, fields.number(2)?).into(),
        "nbx" => number_box(size, fields.number(3)?, fields.number(4)?).into(),
        _ => display(site, send.is_some())?,
    };
    let takes = |selector: &&str| match class {
        "hsl" | "vsl" => matches!(*selector, "set" | "range" | "color"),
        _ => *selector == "set" || matches!(class, "bng" | "listbox" | "symbolatom"),
    };
    if let Some(selector) = site.feeders().flat_map(selectors).find(|selector| !takes(selector)) {
        return Err(format!("in Max it does not take {selector}"));
    }
    let inlet = piece.inlets[&0];
    match opening {
        Some((flag, _)) if fields.number(flag)? == 0.0 => {}
        Some((_, Some(value))) => feed(&mut piece, site, &format!("[loadmess {}]", fields.number(value)?), inlet)?,
        Some(_) => return Err("it sends on opening; use a [loadbang]".into()),
        None => {}
    }
    match receive {
        // With one name for both, Pd shows what comes in and sends only what the mouse does.
        Some(_) if send == receive && site.cords_in().next().is_some() => {
            return Err("it has a cord in, and one name to send and to receive".into());
        }
        Some(_) if send == receive && class == "bng" => {}
        Some(name) if send == receive => {
            feed(&mut piece, site, &format!("[r {name}] > r:[route set] > s:[prepend set] > out0; r 1> s"), inlet)?;
        }
        Some(name) => feed(&mut piece, site, &format!("[r {name}]"), inlet)?,
        None => {}
    }
    if let Some(name) = send {
        let send = piece.help(site, &format!("[s {name}]"))?;
        piece.boxes.nodes[send].place = Place::Leftmost;
        piece.boxes.connect(piece.outlets[&0], (send, 0));
    }
    Ok(piece)
}

fn feed(piece: &mut Piece, site: Site, recipe: &str, inlet: Port) -> Result<()> {
    let feeder = piece.help(site, recipe)?;
    piece.boxes.connect((feeder, 0), inlet);
    Ok(())
}

fn tabs(size: Point, count: usize) -> Node {
    let is_roomy = size[1] >= 20.0 || count <= 10;
    let tabs: Vec<_> = (0..count).map(|tab| if is_roomy { tab.to_string() } else { " ".into() }).collect();
    let node = Node::control("tab", size).with("tabs", tabs).with("multiline", 0).with("fontsize", 9.0);
    node.with("spacing_x", 0.0).with("spacing_y", 0.0).with("margin", 0).with("rounded", 0.0)
}

fn number_box([width, _]: Point, low: f64, high: f64) -> Node {
    let node = Node::control("flonum", [width.max(26.0) + 4.0, 22.0]).with("triangle", 0);
    if low == high { node } else { node.with("minimum", low).with("maximum", high) }
}

/// Max's slider counts what comes in from 0, and has no logarithmic scale. So all but the plainest run from 0 to 1.
fn slider(fields: Fields, has_input: bool) -> Result<Piece> {
    let (site, low, high, is_logarithmic) = (fields.0, fields.number(3)?, fields.number(4)?, fields.number(5)? != 0.0);
    let node = Node::control("slider", site.item.size).with("floatoutput", 1);
    let node = node.with("bgcolor", fields.color(14)?).with("knobcolor", fields.color(15)?);
    if !has_input && !is_logarithmic && high - low >= 1.0 {
        return Ok(node.with("min", low).with("size", high - low).into());
    }
    let (value, share) = match is_logarithmic {
        true => ("$f2 * pow( $f3 / $f2\\, $f1)", "ln($f1 / $f2) / ln($f3 / $f2)"),
        false => ("$f2 + $f1 * ( $f3 - $f2 )", "($f1 - $f2) / ($f3 - $f2)"),
    };
    let (low, high, mut piece) = (float(low), float(high), Piece::from(node.with("size", 1.0)));
    if !has_input {
        let scale = piece.help(site, &format!("[expr {}]", value.replace("$f2", &low).replace("$f3", &high)))?;
        piece.boxes.connect((0, 0), (scale, 0));
        return Ok(Piece { outlets: [(0, (scale, 0))].into(), ..piece });
    }
    let scale = piece.help( site, &format!( "in0 > r:[route set range color bang]; r 3> kept:[f {low}] > out0; r 4> t:[t f f] > kept; r > set:[t f f] >1 kept\
            ; t 1> share:[expr {share}] > [clip 0. 1.] > [prepend set] > out1; set 1> share\
            ; in1 > value:[expr {value}] > kept; r 2> [gomax.rgba] > [prepend bgcolor] > out1\
            ; r 1> range:[unpack f f] >1 share; range >1 value; range 1>2 share; range 1>2 value\
            ; [loadmess {low} {high}] > range"
        ),
    )?;
    piece.boxes.connect((0, 0), (scale, 1));
    piece.boxes.connect((scale, 1), (0, 0));
    (piece.inlets, piece.outlets) = ([(0, (scale, 0))].into(), [(0, (scale, 0))].into());
    Ok(piece)
}

/// A list or a symbol shows in a message box.
fn display(site: Site, has_send: bool) -> Result<Piece> {
    let mut piece = Piece::from(Node::control("message", [site.item.size[0], 22.0]));
    piece.inlets = [(0, (0, 1))].into();
    if has_send || site.cords_out().next().is_some() {
        let trigger = piece.help(site, "[t b l]")?;
        (0..2).for_each(|port| piece.boxes.connect((trigger, port), (0, port)));
        piece.inlets = [(0, (trigger, 0))].into();
    }
    Ok(piece)
}
