//! The host's signals as an agent's mouths and ears.

use gomax_text::suggest::quoted;

use crate::{Error, HandlerId, Mind, Reasoning, Role, Setup, event_type::AUDIO};

#[derive(Default)]
pub(crate) struct Live<const IS_INPUT: bool> {
    /// Each mouth or ear with its channel. An ear's further channels go to those that follow.
    links: Vec<(HandlerId, usize)>,
}

impl<const IS_INPUT: bool> Reasoning for Live<IS_INPUT> {
    fn configure(&mut self, setup: &mut Setup) -> Result<(), Error> {
        let (role, example) =
            if IS_INPUT { (Role::Actuator, "Mouth-system:capture_1") } else { (Role::Sensor, "Ear-system:playback_1") };
        // In a message box, blanks stand for the semicolons.
        let parse =
            |text: &str| Link::list(text, ' ').filter(|_| !text.contains(';')).or_else(|| Link::list(text, ';'));
        let links = setup.giver_of("mapping").parsed("mapping", &format!("like {example}"), parse)?;
        if links.is_none() {
            setup.warn(&format!("it has no mapping, such as {example}, so it is silent"));
        }
        self.links.clear();
        for link in links.into_iter().flatten() {
            match setup.named(role, AUDIO, &link.name) {
                Some(handler) => {
                    let width = setup.stage.handlers[handler.0].hearing.channels();
                    self.links.extend(link.channel(IS_INPUT, width, setup).map(|channel| (handler, channel)));
                }
                None => setup.warn(&format!("its mapping names {}, which the agent does not have", quoted(&link.name))),
            }
        }
        Ok(())
    }

    fn need_action(&mut self, mind: &mut Mind) {
        for &(mouth, channel) in self.links.iter().filter(|_| IS_INPUT) {
            mind.speak(mouth, &mind.input(channel), [1.0; 2]);
        }
    }

    fn new_sound(&mut self, mind: &mut Mind) {
        for &(ear, first) in self.links.iter().filter(|_| !IS_INPUT) {
            for channel in 0..mind.audio(ear).map_or(0, |memory| memory.channels()) {
                if let Some(&heard) = mind.audio(ear).map(|memory| memory.present(channel)) {
                    mind.output(first + channel, &heard, 1.0);
                }
            }
        }
    }
}

/// One entry of a mapping: `Ear-system:playback_1`, `ear:system,playback_1` or `Ear:DEVICE,CHANNEL`.
pub(super) struct Link {
    pub name: String,
    port: String,
}

impl Link {
    pub fn list(text: &str, separator: char) -> Option<Vec<Self>> {
        text.split(separator).filter(|entry| !entry.trim().is_empty()).map(Self::parse).collect()
    }

    pub fn parse(entry: &str) -> Option<Self> {
        let (before, after) = entry.split_once(':')?;
        let (name, port) = match after.rsplit_once(',') {
            Some((_device, port)) => (before, port),
            None => (before.strip_suffix("-system").or(before.split_once('-').map(|parts| parts.0))?, after),
        };
        Some(Self { name: name.trim().into(), port: port.trim().into() })
    }

    /// The first of so many channels, from 0. If the host has none such, the user is told.
    pub fn channel(&self, is_input: bool, width: usize, setup: &mut Setup) -> Option<usize> {
        let (what, count) =
            if is_input { ("inlet", setup.stage.inputs.len()) } else { ("outlet", setup.stage.outputs.len()) };
        let stem = self.port.trim_end_matches(|letter: char| letter.is_ascii_digit());
        // JACK's own ports count from 1 after an underscore. PortAudio's channels and Pd's ports count from 0.
        let number = self.port[stem.len()..].parse::<usize>().ok();
        let channel =
            number.and_then(|number| number.checked_sub(stem.ends_with('_').into())).filter(|&channel| channel < count);
        if channel.is_none() {
            setup.warn(&format!(
                "there is no signal {what} for {} among the {count}, so that is silent",
                quoted(&self.port)
            ));
        }
        if let Some(channel) = channel.filter(|channel| channel + width > count) {
            setup.warn(&format!("its ear has {width} channels, and only {} find a signal {what}", count - channel));
        }
        let used = channel.filter(|_| !is_input).map_or(0, |channel| count.min(channel + width));
        setup.stage.outputs_used = setup.stage.outputs_used.max(used);
        channel
    }
}
