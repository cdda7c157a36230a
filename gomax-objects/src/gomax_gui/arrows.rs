//! The messages that give arrows their times, and join the scenes any to any.

use gomax_text::suggest::{mend, quoted};

use super::{
    GomaxGui, Reply, Selection,
    edit::Outcome,
    map::{Arrow, Map, safe_name},
};
use crate::{Atom, atoms::refusal, gomax::LONGEST_GLIDE, words};

const A_TIME: &str = "a time from 0 to 3,600,000 ms";

fn time(atom: &Atom) -> Option<u32> {
    atom.number().filter(|ms| (0.0..=LONGEST_GLIDE.into()).contains(ms)).map(|ms| ms.round() as u32)
}

/// The scene that has this name, or that `store` would have made for it.
fn scene_named(map: &Map, word: &Atom) -> Result<String, String> {
    let typed = word.to_string();
    let name = if map.scene(&typed).is_some() { Some(typed.clone()) } else { safe_name(&typed).ok() };
    name.filter(|name| map.scene(name).is_some()).ok_or_else(|| {
        let names = map.scenes.iter().map(|scene| scene.name.as_str());
        format!("there is no scene {}; {}", quoted(&typed), mend(&typed, names, "store it first"))
    })
}

impl GomaxGui {
    /// Whether these words after `glide` are about an arrow. A patch may have a control of that name, as in `glide 50`.
    pub(super) fn names_an_arrow(&self, arguments: &[Atom]) -> bool {
        let is_scene = |word| self.scenes.as_ref().is_some_and(|scenes| scene_named(&scenes.map, word).is_ok());
        match arguments {
            [] => true,
            [from, to, ..] if is_scene(from) && is_scene(to) => true,
            [Atom::Symbol(_), Atom::Symbol(_), _] => self.controls.settings.iter().all(|it| it.name() != "glide"),
            _ => false,
        }
    }

    pub(super) fn set_glide(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) -> Outcome {
        let refused = || refusal("glide", &format!("two scenes and {A_TIME}"), arguments);
        let [from, to, ms] = arguments else { return Err(refused()) };
        let ms = time(ms).ok_or_else(refused)?;
        self.edit(reply, |map| {
            let (from, to) = (scene_named(map, from)?, scene_named(map, to)?);
            if from == to {
                return Err(format!("an arrow cannot lead from {from} to itself; name two scenes"));
            }
            map.set_arrow(&from, &to, Some(Arrow { ms, ..map.arrow(&from, &to).unwrap_or_default() }));
            Ok(())
        })
    }

    pub(super) fn set_any_to_any(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) -> Outcome {
        let refused = || refusal("any-to-any", &format!("0 or 1, and if wanted {A_TIME}"), arguments);
        let (switch, ms) = match arguments {
            [switch] => (switch, None),
            [switch, ms] => (switch, Some(time(ms).ok_or_else(refused)?)),
            _ => return Err(refused()),
        };
        self.join_any_to_any(switch.number().ok_or_else(refused)? != 0.0, ms, reply)
    }

    pub(super) fn join_any_to_any(&mut self, is_on: bool, ms: Option<u32>, reply: &mut Reply<'_>) -> Outcome {
        self.edit(reply, |map| {
            let old = map.any_to_any.unwrap_or_default();
            map.set_any_to_any(is_on.then_some(Arrow { ms: ms.unwrap_or(old.ms), ..old }));
            Ok(())
        })?;
        // Its cost and time are shown while nothing is selected.
        self.selection = Selection::Nothing;
        Ok(())
    }

    pub(super) fn set_gliding(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) -> Outcome {
        match arguments {
            [control @ .., switch] if !control.is_empty() && switch.number().is_some() => {
                self.let_glide(&words(control), switch.number() != Some(0.0), reply)
            }
            _ => Err(refusal("glide-control", "a control, and 0 or 1", arguments)),
        }
    }

    pub(super) fn let_glide(&mut self, control: &str, glides: bool, reply: &mut Reply<'_>) -> Outcome {
        if self.controls.settings.iter().all(|setting| setting.name() != control) {
            return Err(format!("there is no control {}; move it first", quoted(control)));
        }
        self.edit(reply, |map| {
            map.gliding.insert(control.into(), glides);
            Ok(())
        })
    }
}
