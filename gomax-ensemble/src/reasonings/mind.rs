//! What a reasoning can sense and do.

use gomax_dsp::delay::{SPAN, Span};

use crate::{
    AudioMemory, Body, Content, EventMemory, HandlerId, Parameters, Role, Sound, Stage, clock::Stay, handler::Handler,
    memory::add_ramped, stage::fraction,
};

/// An agent from within. None of this allocates. A sensor or an actuator that is gone, or of the wrong type, is
/// silent and does nothing.
pub struct Mind<'a> {
    pub(crate) stage: &'a mut Stage,
    pub(crate) agent: usize,
    /// The reasoning's own, by which its sound is faded.
    pub(crate) stay: Stay,
}

impl Mind<'_> {
    /// The seconds from the world's beginning to the start of the tick.
    pub fn now(&self) -> f64 {
        self.stage.now()
    }

    /// Samples a second.
    pub fn sample_rate(&self) -> f64 {
        self.stage.sample_rate()
    }

    /// Where the agent is and how it moves.
    pub fn body(&self) -> &Body {
        &self.stage.agents[self.agent].body
    }

    /// The agent's facts.
    pub fn facts(&self) -> &Parameters {
        &self.stage.agents[self.agent].facts
    }

    /// A number from 0 up to, and without, 1, which follows from the world's seed.
    pub fn random(&mut self) -> f64 {
        fraction(&mut self.stage.dice)
    }

    /// The samples of a sound, at the world's rate.
    pub fn sound(&self, sound: &Sound) -> &[f32] {
        self.stage.shelf.samples(sound)
    }

    /// The memory of a mouth or an ear.
    pub fn audio(&mut self, handler: HandlerId) -> Option<&mut AudioMemory> {
        self.handler(handler)?.audio_mut()
    }

    /// The memory of any other sensor or actuator.
    pub fn events(&mut self, handler: HandlerId) -> Option<&mut EventMemory> {
        self.handler(handler)?.events_mut()
    }

    /// Has an actuator send an event in this tick, or the next if the exchange is over.
    pub fn act(&mut self, actuator: HandlerId, content: Content) {
        let now = self.now();
        self.events(actuator).map(|memory| memory.write(now, content));
    }

    /// Adds to this tick's sound of a mouth, with a gain that goes from the first of the two to the second.
    pub fn speak(&mut self, mouth: HandlerId, samples: &Span, gains: [f32; 2]) {
        let gains = self.faded(gains, Stay::fade_out);
        if let Some(memory) = self.audio(mouth) {
            add_ramped(memory.lines[0].present_mut(), samples, gains);
        }
    }

    /// The newest samples of an ear's first channel, less the agent's own mouths that lie at that very place.
    pub fn heard_from_others(&mut self, ear: HandlerId) -> Span {
        let Some((&heard, offset)) = self.handler(ear).and_then(|ear| Some((ear.audio()?.present(0), ear.offset)))
        else {
            return [0.0; SPAN];
        };
        let mut heard = heard;
        let own = self.stage.agents[self.agent].handlers.iter().map(|id| &self.stage.handlers[id.0]);
        for mouth in own.filter(|it| it.role == Role::Actuator && it.offset == offset).filter_map(Handler::audio) {
            let said = std::array::from_fn(|frame| mouth.lines[0].at(frame as i64 - SPAN as i64));
            add_ramped(&mut heard, &said, [-self.stage.own_gain; 2]);
        }
        heard
    }

    /// This tick's sound at one of the host's inputs, counted from 0.
    pub fn input(&self, channel: usize) -> Span {
        let mut faded = [0.0; SPAN];
        if let Some(input) = self.stage.inputs.get(channel) {
            add_ramped(&mut faded, input, self.faded([1.0; 2], Stay::gain));
        }
        faded
    }

    /// Adds to this tick's sound at one of the host's outputs, counted from 0.
    pub fn output(&mut self, channel: usize, samples: &Span, gain: f32) {
        let gains = self.faded([gain; 2], Stay::gain);
        if let Some(output) = self.stage.outputs.get_mut(channel) {
            add_ramped(output, samples, gains);
        }
    }

    fn faded(&self, [from, to]: [f32; 2], fade: impl Fn(Stay, f64) -> f32) -> [f32; 2] {
        [from * fade(self.stay, self.stage.clock.now()), to * fade(self.stay, self.stage.clock.next())]
    }

    fn handler(&mut self, id: HandlerId) -> Option<&mut Handler> {
        self.stage.handlers.get_mut(id.0).filter(|handler| handler.agent == self.agent)
    }
}
