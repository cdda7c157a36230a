//! OSC over UDP. Threads of its own do all that could wait, and pass messages through queues of a fixed length.

mod commands;
mod receiver;
mod sender;

use std::{
    net::{IpAddr, Ipv4Addr, SocketAddr},
    sync::atomic::Ordering::Relaxed,
    time::{Duration, Instant},
};

use gomax_ensemble::Command;
use gomax_text::suggest::quoted;
use receiver::{Inbox, Port};
use sender::Sender;

use super::{Ensemble, NEWS, POLL_MS, Reply, fail, sounds};
use crate::{
    Atom,
    atoms::{refusal, symbol},
};

const USUAL_PORTS: [u16; 2] = [57_111, 7500];
const USUAL_PEER: (&str, u16) = ("localhost", 57_110);
/// How long each look at the queue may go on obeying commands.
const BUDGET: Duration = Duration::from_micros(250);
/// However much goes wrong, the console gets one line in this time.
const QUIET: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Network {
    ports: Vec<Port>,
    /// Made with the first port, and kept for its counts.
    inbox: Option<Inbox>,
    pub sender: Option<Sender>,
    refused: u64,
    /// The first refusal that is still to be told of, how many troubles have been, and when.
    refusal: Option<String>,
    troubles_told: u64,
    last_line: Option<Instant>,
}

impl Network {
    /// Received, malformed, dropped and refused.
    fn counts(&self) -> [u64; 4] {
        let [received, malformed, dropped] =
            self.inbox.as_ref().map_or([0; 3], |inbox| inbox.counts.each_ref().map(|count| count.load(Relaxed)));
        [received, malformed, dropped, self.refused]
    }

    /// A line about what has gone wrong since the last, if one is due.
    fn trouble(&mut self) -> Option<String> {
        let [_, malformed, dropped, refused] = self.counts();
        let troubles = malformed + dropped + refused;
        if troubles == self.troubles_told || self.last_line.is_some_and(|time| time.elapsed() < QUIET) {
            return None;
        }
        let is_alone = troubles == self.troubles_told + 1;
        (self.troubles_told, self.last_line) = (troubles, Some(Instant::now()));
        let totals = format!("so far {malformed} malformed, {dropped} dropped in a flood and {refused} refused");
        Some(match self.refusal.take() {
            Some(refusal) if is_alone => format!("OSC: {refusal}"),
            Some(refusal) => format!("OSC: {refusal} ({totals})"),
            None => format!("OSC: {totals}"),
        })
    }
}

fn port(atom: &Atom) -> Option<u16> {
    atom.number()
        .filter(|number| number.fract() == 0.0 && (0.0..=65_535.0).contains(number))
        .map(|number| number as u16)
}

impl Ensemble {
    pub(super) fn listen(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let loopback = IpAddr::from(Ipv4Addr::LOCALHOST);
        let address =
            |atom: &Atom| if atom.to_string() == "localhost" { Some(loopback) } else { atom.to_string().parse().ok() };
        let wanted: Option<Vec<SocketAddr>> = match arguments {
            [] => Some(USUAL_PORTS.map(|port| (loopback, port).into()).into()),
            [number] => port(number).map(|port| vec![(loopback, port).into()]),
            [one, other] => {
                address(other).zip(port(one)).or(address(one).zip(port(other))).map(|place| vec![place.into()])
            }
            _ => None,
        };
        let Some(mut wanted) = wanted else {
            return fail(
                "network",
                refusal("listen", "a port up to 65535, and an address in numbers such as 0.0.0.0", arguments),
                reply,
            );
        };
        wanted.retain(|place| place.port() != 0);

        // The old ports stay open if a new one fails, unless one is in its way.
        let Network { ports, inbox, .. } = &mut self.network;
        let inbox = inbox.get_or_insert_with(Inbox::new);
        ports.retain(|old| wanted.contains(&old.place) || wanted.iter().all(|place| place.port() != old.place.port()));
        let new = wanted.iter().filter(|&place| ports.iter().all(|old| old.place != *place));
        let open = |place: &SocketAddr| {
            Port::open(*place, inbox, reply).map_err(|cause| format!("cannot listen on {place}: {cause}"))
        };
        match new.map(open).collect::<Result<Vec<_>, _>>() {
            Ok(opened) => {
                ports.retain(|old| wanted.contains(&old.place));
                ports.extend(opened);
                reply.set_alarm(reply.now());
            }
            Err(line) => fail("network", line, reply),
        }
    }

    pub(super) fn connect(&mut self, arguments: &[Atom], reply: &mut Reply<'_>) {
        let peer = match arguments {
            [] => Some((USUAL_PEER.0.into(), USUAL_PEER.1)),
            [Atom::Symbol(host)] => Some((host.clone(), USUAL_PEER.1)),
            [number] => port(number).map(|port| (USUAL_PEER.0.into(), port)),
            [Atom::Symbol(host), number] => port(number).map(|port| (host.clone(), port)),
            _ => None,
        };
        let Some((host, port)) = peer.filter(|peer| peer.1 != 0) else {
            return fail("network", refusal("connect", "a host and a port from 1 to 65535", arguments), reply);
        };
        match Sender::start(host, port, reply) {
            Ok(sender) => self.network.sender = Some(sender),
            Err(cause) => return fail("network", format!("cannot connect: {cause}"), reply),
        }
        // The peer has to learn what is there already.
        self.report(reply);
        self.world.report_all();
        self.world.reports().iter().for_each(|report| self.relay(report));
        reply.set_alarm(reply.now());
    }

    pub(super) fn stats(&mut self, reply: &mut Reply<'_>) {
        let counts = self.network.counts().map(|count| Atom::Integer(count as i64));
        reply.send(NEWS, [symbol("osc")].into_iter().chain(counts).collect());
    }

    /// Obeys the commands that have come in, for a bounded time, and tells of any trouble. Returns the ms until the
    /// next look, if there is to be one.
    pub(super) fn serve_network(&mut self, reply: &mut Reply<'_>) -> Option<f64> {
        let start = Instant::now();
        // A command that wants a sound ends the round, since loading that takes time too.
        while self.orders.is_empty()
            && let Some(command) = self.network.inbox.as_ref().and_then(Inbox::next)
        {
            if let Err(line) = command.and_then(|command| self.obey_peer(&command)) {
                self.network.refused += 1;
                self.network.refusal.get_or_insert(line);
            }
            if start.elapsed() > BUDGET {
                break;
            }
        }
        self.network.trouble().into_iter().for_each(|line| fail("network", line, reply));
        if let Some(line) = self.network.sender.as_mut().and_then(Sender::failure) {
            self.network.sender = None;
            fail("network", line, reply);
        }
        let is_in_use =
            !self.network.ports.is_empty() || self.network.sender.as_ref().is_some_and(Sender::is_looking_up);
        // After a slow command, the sound gets its share of time back.
        is_in_use.then(|| (4000.0 * start.elapsed().as_secs_f64()).clamp(POLL_MS, 100.0))
    }

    fn obey_peer(&mut self, command: &Command) -> Result<(), String> {
        if let Some(name) = command.possible_files().find(|name| sounds::leads_out(name)) {
            return Err(format!("{} is outside the world's folder", quoted(name)));
        }
        let outcome = self.world.command(command).map_err(|error| error.message);
        for name in self.world.wanted_sounds() {
            self.orders.push(sounds::Order { is_confined: !self.world.declares(&name), name });
        }
        outcome
    }
}
