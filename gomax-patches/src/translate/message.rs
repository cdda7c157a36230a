//! Message boxes.

use super::Site;
use crate::{
    Result,
    max::Node,
    pd::{Item, Word},
    table::Piece,
};

pub fn translate(site: Site) -> Result<Piece> {
    let words = &site.item.words;
    if let [Word::Semicolon, pd, open, file, _folder] = words.as_slice()
        && (pd.symbol(), open.symbol()) == (Some("pd"), Some("open"))
    {
        return site.build(&format!("in0 > 'loadunique {}' > [pcontrol]", word(site, file)?));
    }
    let mut parts = words.split(|word| *word == Word::Semicolon);
    let mut text = messages(site, parts.next().unwrap_or_default())?;
    for (name, rest) in parts.filter_map(<[_]>::split_first) {
        text += &match (name.symbol(), rest) {
            (Some("pd"), [dsp, Word::Number(on)]) if dsp.symbol() == Some("dsp") => {
                format!(";\rdsp {}", if *on == 0.0 { "stop" } else { "start" })
            }
            _ => format!(";\r{} {}", site.source.receiver(&own_id(site, name)?)?, messages(site, rest)?),
        };
    }
    let mut piece = Piece::from(Node::message(&text));
    piece.inlets.remove(&1);
    Ok(piece)
}

/// The first word of each message that a box sends from its outlet.
pub fn selectors(item: &Item) -> impl Iterator<Item = &str> {
    let from_outlet = item.words.split(|word| *word == Word::Semicolon).take(usize::from(item.kind == "msg"));
    let firsts = from_outlet.flat_map(|part| part.split(|word| *word == Word::Comma)).filter_map(<[_]>::first);
    let is_data = |word: &&str| word.starts_with('$') || matches!(*word, "bang" | "float" | "symbol" | "list");
    firsts.filter_map(Word::symbol).filter(move |word| !is_data(word))
}

/// Max needs no word to say that a symbol or a list follows.
fn messages(site: Site, words: &[Word]) -> Result<String> {
    let one = |message: &[Word]| {
        let words = match message {
            [kind] if kind.symbol() == Some("list") => return Ok("bang".into()),
            [kind, rest @ ..] if matches!(kind.symbol(), Some("float" | "symbol" | "list")) => rest,
            _ => message,
        };
        Ok(words.iter().map(|it| word(site, it)).collect::<Result<Vec<_>>>()?.join(" "))
    };
    Ok(words.split(|word| *word == Word::Comma).map(one).collect::<Result<Vec<_>>>()?.join(", "))
}

fn word(site: Site, word: &Word) -> Result<String> {
    match word.dollar() {
        Some((1..=9, "")) => Ok(word.to_string()),
        _ => site.source.word(&own_id(site, word)?),
    }
}

/// Max cannot put `$1` into a word, but can put `#0`. So `$1-name` is right where `$1` is sure to be the patch's `$0`.
fn own_id(site: Site, word: &Word) -> Result<Word> {
    let Some((argument, rest)) = word.dollar() else { return Ok(word.clone()) };
    let last_used = site.item.words.iter().filter_map(Word::dollar).map(|(argument, _)| argument).max();
    let gives_id = |feeder: &Item| {
        let is_id_at = |place: usize| feeder.words.get(place).and_then(Word::dollar) == Some((0, ""));
        match feeder.class() {
            Some("f" | "float" | "pack") => is_id_at(argument),
            _ => feeder.text == "list append $0" && last_used == Some(argument),
        }
    };
    if site.feeders().next().is_some() && site.feeders().all(gives_id) {
        Ok(Word::Symbol(format!("$0{rest}")))
    } else {
        Err(format!("Max cannot make {word} in a message box, unless ${argument} comes straight from a box's $0"))
    }
}
