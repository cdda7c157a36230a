//! `[expr]` stays `[expr]`, and `[expr~]` is a `[gen~]`.

mod parse;
mod write;

use parse::{Term, parse};

use super::Site;
use crate::{
    Result,
    max::{Node, Patcher, Ports},
    table::Piece,
};

pub fn translate(site: Site) -> Result<Piece> {
    let (class, text) = site.item.text.split_once(' ').ok_or("it has no formula")?;
    let formulas = text.split_terminator(';').map(parse).collect::<Result<Vec<_>>>()?;
    let inlets = formulas.iter().flat_map(Term::inlets).max().unwrap_or(1);
    if class == "expr~" {
        return generator(&formulas, inlets).map(Piece::from);
    }
    let every_inlet: Vec<_> = (1..=inlets).collect();
    if let [formula] = formulas.as_slice()
        && formula.inlets() == every_inlet
    {
        return site.build(&format!("[expr {}]", write::for_expr(formula, &every_inlet)?));
    }
    // Max's [expr] has one outlet, and an inlet for each variable that it uses.
    let mut recipe = format!("p:[pack{}] > t:[t{}]", " f".repeat(inlets.max(2)), " l".repeat(formulas.len()));
    recipe.extend((0..inlets).map(|inlet| format!("; in{inlet} >{inlet} p")));
    for (outlet, formula) in formulas.iter().enumerate() {
        let used = formula.inlets();
        let picks: Vec<_> = used.iter().map(|inlet| format!("${inlet}")).collect();
        let picks = if used.is_empty() { "bang".into() } else { picks.join(" ") };
        recipe += &format!("; t {outlet}> '{picks}' > [expr {}] > out{outlet}", write::for_expr(formula, &used)?);
    }
    site.build(&recipe)
}

fn generator(formulas: &[Term], inlets: usize) -> Result<Node> {
    let line = |(formula, outlet)| Ok(format!("out{outlet} = {};\n", write::for_gen(formula)?));
    let code = formulas.iter().zip(1..).map(line).collect::<Result<String>>()?;
    let ports = |inlets, outlets: usize, kind: &str| Ports { inlets, outlets: kind.repeat(outlets) };
    let mut inside = Patcher::default();
    let codebox = Node::new("codebox", ports(inlets, formulas.len(), "a"), [560.0, 32.0]).with("code", code);
    let codebox = inside.add(codebox);
    for inlet in 0..inlets {
        let node = inside.add(Node::object(&format!("in {}", inlet + 1), ports(0, 1, "a")));
        inside.connect((node, 0), (codebox, inlet));
    }
    for outlet in 0..formulas.len() {
        let node = inside.add(Node::object(&format!("out {}", outlet + 1), ports(1, 0, "")));
        inside.connect((codebox, outlet), (node, 0));
    }
    inside.lay_out();
    inside.attributes.insert("classnamespace".into(), "dsp.gen".into());
    Ok(Node { inside: Some(inside), ..Node::object("gen~", ports(inlets, formulas.len(), "~")) })
}
