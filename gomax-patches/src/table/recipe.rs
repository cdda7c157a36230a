//! Builds Max boxes from a line of text, such as `in0 > t:[t b f] > 'stop' > out0; t 1>1 [pack f f]`.

use std::collections::{BTreeMap, HashMap};

use crate::{
    Result,
    max::{Node, Patcher, Port, Ports},
    pd::Cord,
};

/// What one Pd box becomes. The first box takes its place, and the others help that one.
#[derive(Default)]
pub struct Piece {
    pub boxes: Patcher,
    /// Where the cords go that went to each of its inlets.
    pub inlets: BTreeMap<usize, Port>,
    /// Where those come from that left each of its outlets.
    pub outlets: BTreeMap<usize, Port>,
}

impl From<Node> for Piece {
    fn from(node: Node) -> Self {
        let same = |count| (0..count).map(|port| (port, (0, port))).collect();
        let (inlets, outlets) = (same(node.ports.inlets), same(node.ports.outlets.len()));
        Self { boxes: Patcher { nodes: vec![node], ..Patcher::default() }, inlets, outlets }
    }
}

impl Piece {
    /// One box if the recipe has no more, or else a subpatcher of this title.
    pub fn build(recipe: &str, title: &str, known: &HashMap<String, Ports>) -> Result<Self> {
        let has_ports = !recipe.ends_with(" alone");
        let Draft { mut patcher, inlets, outlets, .. } = Draft::read(recipe.trim_end_matches(" alone"), known)?;
        let ports = inlets.len() + outlets.len();
        let inlet_of = |&node: &usize| patcher.cords.iter().find(|cord| cord.from == node).map(|cord| (0, cord.inlet));
        let outlet_of = |&node: &usize| patcher.cords.iter().find(|cord| cord.to == node).map(|cord| (0, cord.outlet));
        if patcher.nodes.len() > ports + 1 || patcher.cords.len() > ports {
            let in_turn = |ports: BTreeMap<_, _>| ports.into_keys().zip(0..).map(|(was, is)| (was, (0, is))).collect();
            patcher.lay_out();
            let whole = Self::from(Node::subpatcher(title, patcher));
            return Ok(Self { inlets: in_turn(inlets), outlets: in_turn(outlets), ..whole });
        }
        let inlets = inlets.iter().filter_map(|(&was, node)| Some((was, inlet_of(node)?))).collect();
        let outlets = outlets.iter().filter_map(|(&was, node)| Some((was, outlet_of(node)?))).collect();
        let alone = Self::from(patcher.nodes.pop().ok_or("its recipe is empty")?);
        Ok(if ports == 0 && has_ports { alone } else { Self { inlets, outlets, ..alone } })
    }

    /// The patcher of an abstraction.
    pub fn abstraction(recipe: &str, known: &HashMap<String, Ports>) -> Result<Patcher> {
        let mut patcher = Draft::read(recipe, known)?.patcher;
        patcher.lay_out();
        Ok(patcher)
    }
}

enum Token<'a> {
    /// From an outlet to an inlet.
    Arrow(usize, usize),
    Name(&'a str),
    /// Its name, its opening bracket or quote, and its text.
    Box(&'a str, char, &'a str),
    End,
}

fn tokens(mut recipe: &str) -> Result<Vec<Token<'_>>> {
    let mut tokens = Vec::new();
    while let Some(end) = recipe.find([' ', ';', '[', '\'']).or((!recipe.is_empty()).then_some(recipe.len())) {
        let (word, mut rest) = (&recipe[..end], recipe[end..].chars());
        let mark = rest.next();
        recipe = rest.as_str();
        if let Some(open @ ('[' | '\'')) = mark {
            let close = if open == '[' { ']' } else { open };
            let (text, rest) = recipe.split_once(close).ok_or(format!("its recipe lacks a {close}"))?;
            tokens.push(Token::Box(word.trim_end_matches(':'), open, text.trim()));
            recipe = rest;
        } else if let Some((outlet, inlet)) = word.split_once('>') {
            tokens.push(Token::Arrow(outlet.parse().unwrap_or(0), inlet.parse().unwrap_or(0)));
        } else if !word.is_empty() {
            tokens.push(Token::Name(word));
        }
        tokens.extend((mark == Some(';')).then_some(Token::End));
    }
    Ok(tokens)
}

#[derive(Default)]
struct Draft {
    patcher: Patcher,
    /// The box of each `inN` and `outN`. They come first in the patcher, and in order.
    inlets: BTreeMap<usize, usize>,
    outlets: BTreeMap<usize, usize>,
    names: HashMap<String, usize>,
}

impl Draft {
    fn read(recipe: &str, known: &HashMap<String, Ports>) -> Result<Self> {
        let (tokens, mut draft) = (tokens(recipe)?, Self::default());
        draft.inlets = draft.add_ports(&tokens, "in", "inlet");
        draft.outlets = draft.add_ports(&tokens, "out", "outlet");
        let (mut last, mut arrow) = (None, None);
        for token in tokens {
            let to = match token {
                Token::End => None,
                Token::Arrow(outlet, inlet) => {
                    arrow = last.map(|from| (from, outlet, inlet));
                    continue;
                }
                Token::Name(name) => Some(*draft.names.get(name).ok_or(format!("its recipe has no box {name}"))?),
                Token::Box(name, open, text) => Some(draft.add_box(name, open, text, known)?),
            };
            if let (Some((from, outlet, inlet)), Some(to)) = (arrow.take(), to) {
                draft.patcher.cords.push(Cord { from, outlet, to, inlet });
            }
            last = to;
        }
        Ok(draft)
    }

    fn add_ports(&mut self, tokens: &[Token], prefix: &str, class: &str) -> BTreeMap<usize, usize> {
        let number =
            |token: &Token| if let Token::Name(name) = token { name.strip_prefix(prefix)?.parse().ok() } else { None };
        let mut ports: BTreeMap<usize, usize> = tokens.iter().filter_map(number).map(|port| (port, 0)).collect();
        for (port, node) in &mut ports {
            *node = self.patcher.add(Node::port(class, false));
            self.names.insert(format!("{prefix}{port}"), *node);
        }
        ports
    }

    fn add_box(&mut self, name: &str, open: char, text: &str, known: &HashMap<String, Ports>) -> Result<usize> {
        let class = text.split(' ').next().unwrap_or_default();
        let node = match (open, known.get(class).cloned().or_else(|| Ports::of(text))) {
            ('\'', _) => Node::message(text),
            (_, Some(ports)) => Node::object(text, ports),
            (_, None) => return Err(format!("its recipe uses [{text}], which is not in tables/ports.txt")),
        };
        let node = self.patcher.add(node);
        self.names.insert(name.into(), node);
        Ok(node)
    }
}
