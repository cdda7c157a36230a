//! From a model to the map that it was written for.

use gomax_core::outline::{Declaration, Operator, Outline, Term};
use gomax_text::{is_blank, same_name};

use super::{
    controls::Setting,
    map::{Arrow, MOST_SCENES, Map, NOWHERE, PRICE, Place, SCENE, Scene},
    writer::{ABOUT_GLIDES, MARKS, PREFACE, write},
};

/// What a model of scenes holds.
#[derive(Clone)]
pub struct Reading {
    pub map: Map,
    /// Whether writing the map would lose nothing of the text but its layout.
    pub is_whole: bool,
}

/// What the editor keeps in a comment, since the model has no use for it.
enum Note<'a> {
    Place(&'a str, Place),
    Gliding(String, bool),
}

/// Whether a text begins with the mark of a format.
pub fn has_mark(text: &str) -> bool {
    let marks = MARKS.map(|mark| squeezed(&format!("// {mark}")));
    text.lines().take(20).any(|line| marks.contains(&squeezed(line)))
}

/// Nothing unless the text has a mark. What has been added by hand is passed over.
pub fn read(text: &str) -> Option<Reading> {
    if !has_mark(text) {
        return None;
    }
    let Outline { declarations, comments } = Outline::read(text);
    let notes: Vec<_> = comments.iter().filter_map(|comment| note_in(comment)).collect();
    let (mut map, mut arrows) = (Map::default(), Vec::new());
    for declaration in &declarations {
        match declaration {
            Declaration::Operator(operator) if is_new_scene(operator, &map) => {
                let name = operator.name;
                let place = place_of(name, &notes).unwrap_or_else(|| map.unused_place());
                let settings = operator.out.iter().filter_map(|message| setting(message)).collect();
                map.scenes.push(Scene { name: name.into(), place, settings, ways_in: Vec::new() });
                arrows.extend(operator.pre.iter().flat_map(alternatives).filter_map(way).map(|way| (way, name)));
            }
            Declaration::Definition(_, _, body) => map.set_any_to_any(any_to_any(body).or(map.any_to_any)),
            _ => {}
        }
    }
    for ((from, arrow), to) in arrows {
        map.set_arrow(from, to, Some(arrow));
    }
    for note in notes {
        if let Note::Gliding(control, glides) = note {
            map.gliding.insert(control, glides);
        }
    }
    let own: Vec<_> = PREFACE.into_iter().chain(MARKS).chain([ABOUT_GLIDES, ""]).map(squeezed).collect();
    let is_whole = comments.iter().all(|comment| note_in(comment).is_some() || own.contains(&squeezed(comment)))
        && declarations == Outline::read(&write(&map)).declarations;
    Some(Reading { map, is_whole })
}

fn is_new_scene(Operator { name, post, .. }: &Operator<'_>, map: &Map) -> bool {
    let enters = matches!(&post[..], [Term::Assignment(SCENE, value)] if matches!(**value, Term::Name(it) if same_name(it, name)));
    enters && *name != NOWHERE && map.scene(name).is_none() && map.scenes.len() < MOST_SCENES
}

fn setting(message: &[Term<'_>]) -> Option<Setting> {
    let word = |term: &Term<'_>| if let Term::Word(word) = term { Some(word.to_string()) } else { None };
    Setting::from_words(message.iter().map(word).collect::<Option<_>>()?).ok()
}

fn alternatives<'a, 'b>(condition: &'b Term<'a>) -> &'b [Term<'a>] {
    if let Term::Any(terms) = condition { terms } else { std::slice::from_ref(condition) }
}

/// Reads `scene = FROM && price = COST && ms = MS`.
fn way<'a>(condition: &Term<'a>) -> Option<(&'a str, Arrow)> {
    let Term::All(terms) = condition else { return None };
    let [Term::Equal(sides), rest @ ..] = &terms[..] else { return None };
    let [Term::Name(SCENE), Term::Name(from)] = **sides else { return None };
    Some((from, arrow(rest)?))
}

/// Reads `scene != none && price = COST && ms = MS`.
fn any_to_any(condition: &Term<'_>) -> Option<Arrow> {
    let Term::All(terms) = condition else { return None };
    let [Term::Unequal(sides), rest @ ..] = &terms[..] else { return None };
    arrow(rest).filter(|_| **sides == [Term::Name(SCENE), Term::Name(NOWHERE)])
}

/// Reads `price = COST`, and `ms = MS` if that follows. The writer may have added underscores to `ms`.
fn arrow(terms: &[Term<'_>]) -> Option<Arrow> {
    match terms.iter().map(equation).collect::<Option<Vec<_>>>()?[..] {
        [(PRICE, cost)] => Some(Arrow { cost, ms: 0 }),
        [(PRICE, cost), (name, ms)] if name.trim_end_matches('_') == "ms" => Some(Arrow { cost, ms }),
        _ => None,
    }
}

fn equation<'a>(term: &Term<'a>) -> Option<(&'a str, u32)> {
    let Term::Equal(sides) = term else { return None };
    let [Term::Name(name), Term::Integer(number)] = **sides else { return None };
    Some((name, number.try_into().ok()?))
}

/// A comment without its spacing and letter case.
fn squeezed(comment: &str) -> String {
    comment.chars().filter(|&c| !is_blank(c) && c != ';').map(|c| c.to_ascii_lowercase()).collect()
}

fn note_in(comment: &str) -> Option<Note<'_>> {
    let share = |word: &str| word.parse().ok().map(|share: i64| share.clamp(0, 100) as u8);
    match comment.split(is_blank).filter(|word| !word.is_empty()).collect::<Vec<_>>()[..] {
        [name, "is", "drawn", "at", x, y] => Some(Note::Place(name, (share(x)?, share(y)?))),
        ["the", "control", ref name @ .., verb @ ("glides" | "jumps")] if !name.is_empty() => {
            Some(Note::Gliding(name.join(" "), verb == "glides"))
        }
        _ => None,
    }
}

fn place_of(scene: &str, notes: &[Note<'_>]) -> Option<Place> {
    notes.iter().find_map(|note| match *note {
        Note::Place(name, place) if same_name(name, scene) => Some(place),
        _ => None,
    })
}
