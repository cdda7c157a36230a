//! Max patchers as data.

mod arrange;
mod json;
mod order;
mod ports;
pub mod text;

pub use ports::Ports;
use serde_json::{Map, Value};

use crate::{Point, Rect, pd::Cord};

/// A box's number and one of its inlets or outlets.
pub type Port = (usize, usize);

const PORT_BOX: Point = [22.0; 2];

/// How a box finds its place in the window.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// Where its original lay, or as little further on as its neighbours need.
    Own,
    /// Under or over other boxes.
    Backdrop,
    /// Below all else, and out of sight while the patcher is locked.
    Hidden,
    /// Hidden at the left edge, so that it gets a message after the boxes that show.
    Leftmost,
}

/// A box.
pub struct Node {
    pub class: String,
    pub text: String,
    pub rect: Rect,
    /// The area of the Pd box. A box that is added beside one has a point of that area's edge.
    pub original: Rect,
    pub place: Place,
    pub ports: Ports,
    pub attributes: Map<String, Value>,
    pub inside: Option<Patcher>,
}

/// A window.
#[derive(Default)]
pub struct Patcher {
    pub size: Point,
    /// From back to front.
    pub nodes: Vec<Node>,
    /// Those of one outlet are in the order in which they are to fire.
    pub cords: Vec<Cord>,
    pub attributes: Map<String, Value>,
}

impl Node {
    pub fn new(class: &str, ports: Ports, size: Point) -> Self {
        Self {
            class: class.into(),
            text: String::new(),
            rect: Rect { corner: [0.0; 2], size },
            original: Rect::default(),
            place: Place::Hidden,
            ports,
            attributes: Map::new(),
            inside: None,
        }
    }

    /// A control, or another of Max's own boxes that holds no text.
    pub fn control(class: &str, size: Point) -> Self {
        Self::new(class, Ports::of(class).expect("every control is in the table of ports"), size)
    }

    /// An `inlet`, or an `outlet`.
    pub fn port(class: &str, is_signal: bool) -> Self {
        let mut node = Self::control(class, PORT_BOX);
        if is_signal {
            node.ports.outlets = node.ports.outlets.replace('a', "~");
        }
        node
    }

    pub fn object(text: &str, ports: Ports) -> Self {
        Self::new("newobj", ports, [0.0; 2]).saying(text)
    }

    pub fn message(text: &str) -> Self {
        Self::control("message", [0.0; 2]).saying(text)
    }

    pub fn comment(text: &str) -> Self {
        Self::control("comment", [0.0; 2]).saying(text)
    }

    pub fn subpatcher(title: &str, inside: Patcher) -> Self {
        let node = Self::object(&format!("p {}", text::quoted(title)), inside.ports());
        Self { inside: Some(inside), ..node }
    }

    fn saying(self, text: &str) -> Self {
        let mut node = Self { text: text.into(), ..self };
        node.wrap(text::USUAL_WIDTH);
        node
    }

    /// Gives it the size that its text needs when it may be this wide.
    pub fn wrap(&mut self, width: f64) {
        let ([used, height], lines) = text::block(&self.text, width);
        let ports = self.ports.inlets.max(self.ports.outlets.len()) as f64;
        self.rect.size = match self.class.as_str() {
            "comment" => [used, height - 2.0],
            _ => [used.max(10.5 * ports + 4.0).max(26.0).ceil(), height],
        };
        self.attributes.remove("linecount");
        self.attributes.extend((lines > 1).then(|| ("linecount".into(), lines.into())));
    }

    pub fn is_hidden(&self) -> bool {
        matches!(self.place, Place::Hidden | Place::Leftmost)
    }

    pub fn with(mut self, attribute: &str, value: impl Into<Value>) -> Self {
        self.attributes.insert(attribute.into(), value.into());
        self
    }
}

impl Patcher {
    pub fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn connect(&mut self, (from, outlet): Port, (to, inlet): Port) {
        self.cords.push(Cord { from, outlet, to, inlet });
    }

    /// The numbers of its boxes of one class, from left to right.
    fn row_of(&self, class: &str) -> Vec<usize> {
        let mut row: Vec<_> = (0..self.nodes.len()).filter(|&node| self.nodes[node].class == class).collect();
        row.sort_by(|&a, &b| self.nodes[a].rect.corner[0].total_cmp(&self.nodes[b].rect.corner[0]));
        row
    }

    /// What leaves the outlet at which a cord starts: a letter of [`Ports::outlets`].
    fn carries(&self, cord: &Cord) -> char {
        self.nodes[cord.from].ports.outlets.chars().nth(cord.outlet).unwrap_or('a')
    }

    /// Those of a box that holds it.
    pub fn ports(&self) -> Ports {
        let gets_signal = |node| self.cords.iter().any(|cord| cord.to == node && self.carries(cord) == '~');
        let outlets = self.row_of("outlet").into_iter().map(|node| if gets_signal(node) { '~' } else { 'a' });
        Ports { inlets: self.row_of("inlet").len(), outlets: outlets.collect() }
    }
}

/// The red, green, blue and alpha of `0xRRGGBB`.
pub fn color(rgb: u32) -> Value {
    let share = |shift: u32| (f64::from(rgb >> shift & 0xff) / 0.0255).round() / 10_000.0;
    vec![share(16), share(8), share(0), 1.0].into()
}
