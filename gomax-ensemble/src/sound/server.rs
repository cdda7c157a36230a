//! The server that carries sound.

use gomax_dsp::delay::{SPAN, Span};

use super::{
    absorption::Absorption,
    acoustics::Acoustics,
    ambisonics::CHANNELS,
    ear::Ear,
    pair::{Mouth, Pair},
    pickup::{Pickup, Room, Tools},
    track::Track,
};
use crate::{
    Band, Error, EventServer, HandlerId, Parameters, Role, Stage,
    error::at_most,
    event_type::AUDIO,
    handler::{Handler, Hearing},
    law::MAX_BANDS,
    limits::{MAX_MEMORY, MAX_PAIRS},
    memory::add_ramped,
};

#[derive(Default)]
pub(crate) struct AudioServer {
    acoustics: Acoustics,
    absorption: Option<Absorption>,
    bands: Vec<Band>,
    sample_rate: f64,
    mouths: Vec<Mouth>,
    ears: Vec<Ear>,
    /// The sides of all ears.
    sides: usize,
    tools: Tools,
    channels: Vec<Span>,
}

impl EventServer for AudioServer {
    fn event_type(&self) -> &str {
        AUDIO
    }

    fn configure(&mut self, parameters: &Parameters, stage: &mut Stage) -> Result<(), Error> {
        let bands = stage.laws.iter().rev().map(|law| law.bands()).find(|bands| !bands.is_empty());
        let sane = |band: &Band| Band::new(band.top.max(1.0), band.speed.max(0.01));
        let bands: Vec<_> =
            bands.unwrap_or(&[Band::new(f64::INFINITY, 1.0)]).iter().take(MAX_BANDS).map(sane).collect();
        let slowest = bands.iter().map(|band| band.speed).fold(f64::INFINITY, f64::min);
        let acoustics = Acoustics::new(parameters, slowest)?;
        check_pairs(self.mouths.len(), self.sides * bands.len())?;
        self.make_room(acoustics.horizon / (acoustics.speed * slowest), stage)?;

        let air = acoustics.air.map(|air| (air, acoustics.horizon, stage.sample_rate()));
        if self.absorption.as_ref().map(|absorption| absorption.made_for) != air {
            self.absorption = air.map(Absorption::new);
        }
        let is_same = bands == self.bands && self.sample_rate == stage.sample_rate();
        (self.acoustics, self.bands, self.sample_rate) = (acoustics, bands, stage.sample_rate());
        for place in 0..self.ears.len() {
            let hearing = stage.handlers[self.ears[place].id.0].hearing;
            if is_same {
                let fresh = Pickup::all(hearing, &self.bands, acoustics.speed, self.sample_rate);
                self.ears[place].pickups.iter_mut().zip(fresh).for_each(|((old, _), new)| old.retune(&new));
            } else {
                self.ears[place].pickups = self.pickups(hearing);
            }
        }
        self.channels.resize(CHANNELS, [0.0; SPAN]);
        stage.own_gain = acoustics.master_gain;
        Ok(())
    }

    fn register(&mut self, id: HandlerId, stage: &mut Stage) -> Result<(), Error> {
        let handler = &stage.handlers[id.0];
        let (agent, hearing) = (handler.agent, handler.hearing);
        if handler.role == Role::Actuator {
            check_pairs(self.mouths.len() + 1, self.sides * self.bands.len())?;
            stage.lengthen_memory(id);
            self.mouths.push(Mouth::new(id, agent, Track::new(stage.flight, stage.clock)));
            self.ears.iter_mut().flat_map(|ear| &mut ear.pickups).for_each(|(_, pairs)| pairs.push(Pair::default()));
        } else {
            check_pairs(self.mouths.len(), (self.sides + hearing.sides()) * self.bands.len())?;
            let mut ear = Ear::new(id, agent, stage.clock);
            ear.pickups = self.pickups(hearing);
            self.ears.push(ear);
            self.sides += hearing.sides();
        }
        Ok(())
    }

    fn deregister(&mut self, id: HandlerId, stage: &mut Stage) {
        stage.handlers[id.0].lingers = false;
        if let Some(place) = self.mouths.iter().rposition(|mouth| mouth.id == id) {
            self.mouths.swap_remove(place);
            self.ears.iter_mut().flat_map(|ear| &mut ear.pickups).for_each(|(_, pairs)| _ = pairs.swap_remove(place));
        } else if let Some(place) = self.ears.iter().rposition(|ear| ear.id == id) {
            self.ears.swap_remove(place);
            self.sides -= stage.handlers[id.0].hearing.sides();
        }
    }

    fn tick(&mut self, stage: &mut Stage) {
        let Stage { clock, agents, handlers, space, .. } = stage;
        let (now, tick) = (clock.now(), clock.tick());
        let (acoustics, absorption) = (&self.acoustics, self.absorption.as_ref());
        let room =
            Room { acoustics, absorption, walls: &space.obstacles, clock: *clock, tick, times: [now - tick, now] };
        (self.tools.reader.instructions, self.tools.reader.interpolation) =
            (stage.instructions, acoustics.interpolation);

        for mouth in &mut self.mouths {
            let (handler, body) = (&mut handlers[mouth.id.0], &agents[mouth.agent].body);
            mouth.track.push([body.before.place(handler.offset), body.pose().place(handler.offset)], 0.0, now);
            let stints = mouth.track.stints.len();
            mouth.spent.set(stints);
            mouth.track.stints[stints - 1].stay.until = handler.stay.until;
            mouth.settled_offset = mouth.track.settled().map(|stint| stint.offset);
            swap_lines(mouth, handler);
        }
        for ear in &mut self.ears {
            ear.follow(&agents[ear.agent].body, handlers[ear.id.0].offset, &room);
            let channels = &mut self.channels[..handlers[ear.id.0].hearing.channels()];
            channels.fill([0.0; SPAN]);
            ear.listen(&self.mouths, &room, &mut self.tools, channels);

            let handler = &mut handlers[ear.id.0];
            let gains = room.times.map(|time| handler.stay.fade_out(time));
            for (line, channel) in handler.audio_mut().into_iter().flat_map(|memory| &mut memory.lines).zip(channels) {
                add_ramped(line.present_mut(), channel, gains);
            }
        }
        for mouth in &mut self.mouths {
            let handler = &mut handlers[mouth.id.0];
            swap_lines(mouth, handler);
            handler.lingers = handler.stay.is_here() || mouth.spent.get() < mouth.track.stints.len();
            mouth.track.forget(mouth.spent.get());
        }
    }
}

impl AudioServer {
    fn pickups(&self, hearing: Hearing) -> Vec<(Pickup, Vec<Pair>)> {
        let pickups = Pickup::all(hearing, &self.bands, self.acoustics.speed, self.sample_rate);
        pickups.map(|pickup| (pickup, vec![Pair::default(); self.mouths.len()])).collect()
    }

    /// Fits the mouths' memories and all tracks to a `flight` of so many seconds, and to the stage's clock.
    fn make_room(&mut self, flight: f64, stage: &mut Stage) -> Result<(), Error> {
        let is_longer = flight > stage.flight;
        if is_longer {
            // A slider on the speed of sound must not have every line copied at each step.
            let flight = if self.mouths.is_empty() { flight } else { flight.max(1.5 * stage.flight) };
            if stage.remembered + (flight - stage.flight) * self.mouths.len() as f64 > MAX_MEMORY {
                return Err(Error::memory());
            }
            stage.flight = flight;
            self.mouths.iter().for_each(|mouth| stage.lengthen_memory(mouth.id));
        }
        let pace = self.sample_rate / stage.sample_rate();
        if is_longer || pace != 1.0 {
            self.mouths.iter_mut().for_each(|mouth| mouth.track.refit(stage.flight, stage.clock, pace));
            self.ears.iter_mut().for_each(|ear| ear.track.refit(0.0, stage.clock, pace));
        }
        Ok(())
    }
}

/// Lends a mouth the lines of its memory, or gives them back.
fn swap_lines(mouth: &mut Mouth, handler: &mut Handler) {
    if let Some(memory) = handler.audio_mut() {
        std::mem::swap(&mut mouth.lines, &mut memory.lines);
    }
}

fn check_pairs(mouths: usize, pickups: usize) -> Result<(), Error> {
    at_most(mouths * pickups, MAX_PAIRS, "pairs of a mouth and an ear")
}
