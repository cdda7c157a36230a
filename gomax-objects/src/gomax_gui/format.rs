//! A map as a model: one operator for each scene, whose `pre` lists the arrows that end there.

use std::collections::BTreeSet;

use gomax_core::{is_blank, is_name};

use super::{
    controls::Setting,
    map::{MOST_SCENES, Map, NOWHERE, PRICE, Place, SCENE, Scene},
};

const MARK: &str = "gomax scenes 1";
const PREFACE: [&str; 2] = [
    "Made with [gomax_gui]. Each operator is a scene: pre lists the arrows into it, and out sets its controls.",
    "The model starts in no scene, from where it can enter any. Ask for one with: goal scene NAME",
];
const COLUMNS: usize = 100;

/// What a text of this format holds.
pub struct Reading {
    pub map: Map,
    /// Whether writing the map would lose nothing of the text but its spacing.
    pub is_whole: bool,
}

pub fn write(map: &Map) -> String {
    let names = [NOWHERE].into_iter().chain(map.scenes.iter().map(|scene| scene.name.as_str()));
    let head = format!("// {MARK}\n// {}\n\nvar {SCENE}: {{{}}};\n", PREFACE.join("\n// "), listed(names));
    map.scenes.iter().map(operator).fold(head, |text, operator| text + &operator)
}

fn operator(Scene { name, place: (x, y), settings, ways_in }: &Scene) -> String {
    let ways = || [(NOWHERE, 1)].into_iter().chain(ways_in.iter().map(|(from, cost)| (from.as_str(), *cost)));
    let costs: BTreeSet<_> = ways().map(|(_, cost)| cost).collect();
    let ways: Vec<_> = ways().map(|(from, cost)| format!("{SCENE} = {from} && {PRICE} = {cost}")).collect();
    format!(
        "\n// {name} is drawn at {x} {y}\noperator {name}({PRICE}: {{{}}})\n  pre(  {} )\n  cost( {PRICE} )\n  out(  {} )\n  \
         post( {SCENE} := {name} );\n",
        listed(costs.iter().map(u32::to_string)),
        ways.join("\n     || "),
        listed(settings.iter().map(Setting::message)),
    )
}

/// With commas between, in lines of a readable length.
fn listed(items: impl Iterator<Item: AsRef<str>>) -> String {
    let (mut text, mut line_start) = (String::new(), 0);
    for item in items {
        if text.len() > line_start && text.len() - line_start + item.as_ref().len() > COLUMNS {
            text += ",\n        ";
            line_start = text.len();
        } else if !text.is_empty() {
            text += ", ";
        }
        text += item.as_ref();
    }
    text
}

/// Nothing unless the text has the mark. What has been added by hand is passed over.
pub fn read(text: &str) -> Option<Reading> {
    text.lines().take(20).find(|line| squeezed(line) == squeezed(&format!("// {MARK}")))?;
    let (code, comments) = split_comments(text);
    let places: Vec<_> = comments.iter().filter_map(|comment| place_in(comment)).collect();
    let (mut map, mut arrows) = (Map::default(), Vec::new());
    for (name, clauses) in operators(&code) {
        let clause =
            |keyword: &str| clauses.iter().find(|(word, _)| word.eq_ignore_ascii_case(keyword)).map_or("", |c| c.1);
        let is_scene =
            is_name(name) && name != NOWHERE && squeezed(clause("post")) == squeezed(&format!("{SCENE} := {name}"));
        if is_scene && map.scene(name).is_none() && map.scenes.len() < MOST_SCENES {
            let setting =
                |message| Setting::from_words(words(message, is_blank).into_iter().map(String::from).collect());
            let settings = clause("out").split(',').flat_map(setting).collect();
            let place = places.iter().find(|place| place.0 == name).map_or_else(|| map.unused_place(), |place| place.1);
            map.scenes.push(Scene { name: name.into(), place, settings, ways_in: Vec::new() });
            arrows.extend(clause("pre").split("||").map(|way| (way, name)));
        }
    }
    for (way, to) in arrows {
        if let [SCENE, from, PRICE, cost] = words(way, |c| is_blank(c) || "=&".contains(c))[..] {
            map.set_arrow(from, to, cost.parse().ok());
        }
    }
    let own: Vec<_> = PREFACE.into_iter().chain([MARK, ""]).map(squeezed).collect();
    let is_whole = comments.iter().all(|comment| place_in(comment).is_some() || own.contains(&squeezed(comment)))
        && squeezed(&code) == squeezed(&split_comments(&write(&map)).0);
    Some(Reading { map, is_whole })
}

fn words(text: &str, is_gap: impl Fn(char) -> bool) -> Vec<&str> {
    text.split(is_gap).filter(|word| !word.is_empty()).collect()
}

fn squeezed(text: &str) -> String {
    text.chars().filter(|&c| !is_blank(c) && c != ';').map(|c| c.to_ascii_lowercase()).collect()
}

fn place_in(comment: &str) -> Option<(&str, Place)> {
    let [name, "is", "drawn", "at", x, y] = words(comment, is_blank)[..] else { return None };
    let share = |word: &str| word.parse().ok().map(|share: i64| share.clamp(0, 100) as u8);
    Some((name, (share(x)?, share(y)?)))
}

fn split_comments(mut text: &str) -> (String, Vec<&str>) {
    let (mut code, mut comments) = (String::new(), Vec::new());
    while let Some((start, _)) = text.match_indices('/').find(|(at, _)| text[at + 1..].starts_with(['/', '*'])) {
        let (end, rest) = (if text[start..].starts_with("//") { "\n" } else { "*/" }, &text[start + 2..]);
        let (comment, rest) = rest.split_once(end).unwrap_or((rest, ""));
        code.extend([&text[..start], " "]);
        comments.push(comment);
        text = rest;
    }
    (code + text, comments)
}

/// Each operator's name, with the keyword and the inside of each of its clauses.
fn operators(code: &str) -> Vec<(&str, Vec<(&str, &str)>)> {
    let (mut found, mut depth, mut head, mut start) = (Vec::new(), 0_usize, "", 0);
    for (at, bracket) in code.match_indices(['(', ')']) {
        depth = if bracket == "(" { depth + 1 } else { depth.saturating_sub(1) };
        match (bracket, depth) {
            ("(", 1) => head = &code[start..at],
            (")", 0) => match (&words(head, |c| is_blank(c) || ";}".contains(c))[..], found.last_mut()) {
                ([.., keyword, name], _) if keyword.eq_ignore_ascii_case("operator") => found.push((*name, Vec::new())),
                ([keyword], Some((_, clauses))) => clauses.push((*keyword, &code[start..at])),
                _ => found.push(("", Vec::new())),
            },
            _ => continue,
        }
        start = at + 1;
    }
    found
}
