//! What an OSC message asks of a world.

use std::collections::BTreeSet;

use gomax_ensemble::{AddressPattern, Command, VERBS, Verb};

use crate::osc::{self, OscMessage, OscType};

const MAX_COMMAND_BYTES: usize = 8192;

/// Its commands, or why it is none. A button that is let go gives nothing.
pub(super) fn from_message(message: &OscMessage) -> Vec<Result<Command, String>> {
    let Some(text) = words(&message.args) else { return vec![Err("a command takes only words and numbers".into())] };
    if text.len() + message.addr.len() > MAX_COMMAND_BYTES {
        return vec![Err(format!("over the limit of {MAX_COMMAND_BYTES} bytes in a command"))];
    }
    let addresses = with_each_verb(&message.addr, &text);
    addresses.iter().filter_map(|address| command(address, &text, &message.args)).collect()
}

/// A world knows truth by its name only.
fn words(arguments: &[OscType]) -> Option<String> {
    let spelt = |argument: &OscType| match argument {
        OscType::Bool(truth) => OscType::String(truth.to_string()),
        other => other.clone(),
    };
    osc::text(&arguments.iter().map(spelt).collect::<Vec<_>>())
}

/// A message with no verb, whose address ends in a pattern, stands for one with each verb that the pattern matches.
fn with_each_verb(address: &str, text: &str) -> Vec<String> {
    let has_verb = address.split('/').skip(3).chain(text.split_whitespace().next()).any(Verb::is_name);
    let (start, last) = address.rsplit_once('/').unwrap_or_default();
    let pattern = AddressPattern::new(&last.to_uppercase());
    let verbs: BTreeSet<_> = VERBS.iter().map(Verb::name).filter(|verb| !has_verb && pattern.matches(verb)).collect();
    if verbs.is_empty() || start.matches('/').count() < 2 {
        return vec![address.into()];
    }
    verbs.into_iter().map(|verb| format!("{start}/{verb}")).collect()
}

fn command(address: &str, text: &str, arguments: &[OscType]) -> Option<Result<Command, String>> {
    let with_all = Command::new(address, text).map_err(|error| error.message);
    let Some((value, before)) = arguments.split_last().and_then(|(last, rest)| Some((osc::button_value(last)?, rest)))
    else {
        return Some(with_all);
    };
    // The last number is a button's state if the command is complete without it, and has no place for it. A lone 0 or
    // 1 is one even where the command could take more, but `SEND` passes it on.
    match Command::new(address, &words(before)?) {
        Ok(shorter) if shorter.is_complete() => {
            let has_place = with_all.as_ref().is_ok_and(|command| command.verb() == shorter.verb());
            let is_lone_switch = before.is_empty() && (value == 0.0 || value == 1.0) && shorter.verb() != "SEND";
            if !has_place || is_lone_switch {
                return (value != 0.0).then_some(Ok(shorter));
            }
            Some(with_all)
        }
        _ => Some(with_all),
    }
}
