//! The verbs of instruments.

use super::{Verb, create::LAST_CHANNEL, verb};
use crate::{
    Engine, Failure, Kind,
    arguments::Arguments,
    engine::Source,
    executive::{Key, Note},
    failure::Outcome,
    morph::Id,
};

pub(super) const VERBS: &[Verb] = &[
    verb("channel", "N", "its MIDI channel (default 1)", |engine, id, words| {
        words.whole(1..=LAST_CHANNEL).map(|channel| engine.morphs.edit(id).instrument_mut().channel = channel as u32)
    }),
    verb("offset", "N", "added to each pitch, before the gamut (default 0)", |engine, id, words| {
        words.number().map(|offset| engine.morphs.edit(id).instrument_mut().offset = offset)
    }),
    verb("gamut", "TRANSLATOR", "what pitches are put through, or off (default)", |engine, id, words| {
        engine.named_or_off(words, Kind::Translator).map(|gamut| engine.morphs.edit(id).instrument_mut().gamut = gamut)
    }),
    verb("rest", "N", "the value of dimension 1 that is a rest, or off (default 0)", |engine, id, words| {
        let rest = if words.accept("off") { None } else { Some(words.number()?) };
        engine.morphs.edit(id).instrument_mut().rest = rest;
        Ok(())
    }),
    verb("interpreter", "KIND [WORD]", "note (default), or send WORD for whole points", |engine, id, words| {
        let word = match (words.choice(&["note", "send"])?, words.is_over()) {
            (0, true) => None,
            (1, false) => Some(words.name()?.replace(char::is_control, " ")).filter(|word| !word.is_empty()),
            _ => return Err(Failure::args("send takes a word and note takes none; write note, or send WORD")),
        };
        engine.morphs.edit(id).instrument_mut().word = word.map(Into::into);
        Ok(())
    }),
    verb("play", "PITCH VELOCITY ONTIME", "play one note, with offset and gamut", play),
];

fn play(engine: &mut Engine, id: Id, words: &mut Arguments<'_>) -> Outcome {
    let instrument = engine.morphs[id].instrument();
    let key =
        Key { pitch: words.number()? + instrument.offset, velocity: words.number()?, channel: instrument.channel };
    let (end, gamut) = (engine.scene.epoch.unwrap_or(engine.clock.now) + words.ticks()?, instrument.gamut);
    // A patch that answers each note's end with a new note of no length would never stop.
    if engine.scene.source != Source::Answer || engine.count_event() {
        engine.sound(Note { key, end, place: engine.scene.place.clone(), is_of_run: false }, gamut);
    }
    Ok(())
}
