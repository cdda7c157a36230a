//! From a box's arguments to an object, and from an event to the function that takes it.

use gomax_text::suggest::{mend, quoted};

use crate::{Atom, Event, Message, Object, Reply};

pub(super) fn create<T: Object>(mut arguments: &[Atom], reply: &mut Reply<'_, T>) -> Result<T, String> {
    let (mut keeps, mut is_async) = (false, false);
    while let [Atom::Symbol(flag), rest @ ..] = arguments
        && T::DOCUMENT.is_some()
    {
        match (flag.as_str(), rest.first().and_then(Atom::number)) {
            ("-k", _) => (keeps, arguments) = (true, rest),
            ("-async", Some(switch)) => (is_async, arguments) = (switch != 0.0, &rest[1..]),
            ("-async", None) => (is_async, arguments) = (true, rest),
            _ => break,
        }
    }
    let mut object = T::new(arguments, reply)?;
    for message in T::MESSAGES {
        message.apply_default(&mut object, reply);
    }
    if T::DOCUMENT.is_some() {
        if is_async {
            give_message(&mut object, "async", &[Atom::Integer(1)], reply);
        }
        let mut services = reply.services();
        services.document.keeps = keeps;
        // The document is opened then, unless an event comes sooner.
        services.alarm.set_queues(reply.now(), reply.host);
    }
    Ok(object)
}

/// Takes `list parse x`, which [list prepend] gives when its [list trim] is forgotten, for `parse x`.
pub(super) fn trimmed<'a, T: Object>(selector: &'a str, arguments: &'a [Atom]) -> (&'a str, &'a [Atom]) {
    match (selector, arguments) {
        ("list" | "symbol", [Atom::Symbol(first), rest @ ..]) if named::<T>(first).is_some() => (first, rest),
        _ => (selector, arguments),
    }
}

fn named<T: Object>(name: &str) -> Option<&'static Message<T>> {
    T::MESSAGES.iter().find(|message| message.name == name)
}

pub(super) fn give<T: Object>(object: &mut T, event: Event<'_>, reply: &mut Reply<'_, T>) {
    match (event, T::VIEW, T::CLICK) {
        (Event::Message(selector, arguments), ..) => give_message(object, &selector, &arguments, reply),
        (Event::Note(note), ..) => object.hear(&note, reply),
        (Event::Window(event), ..) => object.window_event(event, reply),
        (Event::Input(input), Some(view), _) => (view.input)(object, input, reply),
        (Event::Click, _, Some(click)) => click(object, reply),
        (Event::Input(_) | Event::Click, ..) => {}
    }
}

fn give_message<T: Object>(object: &mut T, selector: &str, arguments: &[Atom], reply: &mut Reply<'_, T>) {
    let outcome = match named(selector) {
        Some(message) => message.run(object, arguments, reply),
        None if object.otherwise(selector, arguments, reply) => Ok(()),
        None => {
            let names: Vec<_> = T::MESSAGES.iter().map(|message| message.name).collect();
            let mend = mend(selector, names.iter().copied(), &format!("it takes {}", names.join(", ")));
            Err(format!("no message {}; {mend}", quoted(selector)))
        }
    };
    if let Err(line) = outcome {
        reply.complain(line);
    }
}
