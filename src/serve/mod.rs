//! `gomax serve`: the `[gomax]` object over OSC.

mod requests;

use std::{
    io::{self, Write},
    net::{SocketAddr, UdpSocket},
    path::PathBuf,
    time::{Duration, Instant},
};

use gomax_core::Atom;
use gomax_objects::osc::{self, OscMessage, OscType};
use serde_json::json;

use crate::{
    arguments::Service,
    console::{Console, Line, Reach},
    failure::Failure,
};

const PREFIX: &str = "/gomax/";
const LONGEST_DATAGRAM: usize = 65_507;
/// The messages whose results may come later.
const LASTING: [&str; 5] = ["goal", "wander", "plan", "why", "watch"];

struct Server {
    console: Console,
    model: PathBuf,
    socket: UdpSocket,
    reply_port: Option<u16>,
    /// Who gets what the agent says as time goes by.
    owner: Option<SocketAddr>,
}

pub fn serve(service: &Service, as_json: bool, out: &mut impl Write) -> Result<(), Failure> {
    let (console, place) =
        (Console::new(&service.model, Reach::ModelsFolder)?, SocketAddr::new(service.address, service.port));
    let cannot_listen = |cause: io::Error| Failure::new("network", format!("cannot listen on {place}: {cause}"));
    let socket = UdpSocket::bind(place).map_err(cannot_listen)?;
    let place = socket.local_addr().map_err(cannot_listen)?;
    if as_json {
        writeln!(out, "{}", json!({ "listening": place.to_string() }))
    } else {
        writeln!(out, "listening on {place}")
    }?;
    out.flush()?;

    let mut server =
        Server { console, model: service.model.clone(), socket, reply_port: service.reply_port, owner: None };
    let (mut datagram, mut malformed, mut last_told) = (vec![0; 1 << 16], 0_u64, None::<Instant>);
    loop {
        let lines = server.console.ring();
        server.owner.inspect(|&owner| server.answer(owner, lines));
        let wait = server.console.time_to_alarm().map(|wait| wait.max(Duration::from_micros(1)));
        server.socket.set_read_timeout(wait).map_err(cannot_listen)?;
        // Besides a time-out, Windows tells here of a peer that has gone.
        let Ok((length, sender)) = server.socket.recv_from(&mut datagram) else { continue };
        for message in osc::decode(&datagram[..length]) {
            if let Some(message) = message {
                server.obey(sender, &message);
                continue;
            }
            malformed += 1;
            if last_told.is_none_or(|time| time.elapsed().as_secs() > 0) {
                last_told = Some(Instant::now());
                _ = writeln!(io::stderr(), "dropped a packet from {sender} that is not OSC ({malformed} so far)");
            }
        }
    }
}

impl Server {
    fn obey(&mut self, mut sender: SocketAddr, message: &OscMessage) {
        sender.set_port(self.reply_port.unwrap_or(sender.port()));
        match requests::from_message(message, &self.model) {
            Ok(requests) => {
                for (selector, arguments) in requests {
                    self.owner = if LASTING.contains(&selector) { Some(sender) } else { self.owner };
                    self.answer(sender, self.console.receive(selector, &arguments));
                }
            }
            Err(line) => self.answer(sender, vec![Line::Complaint(line)]),
        }
    }

    /// A peer that has gone is no fault.
    fn answer(&self, peer: SocketAddr, lines: Vec<Line>) {
        let too_long = || Line::Complaint(format!("a message is over UDP's limit of {LONGEST_DATAGRAM} bytes"));
        for packet in lines.into_iter().map(packet) {
            _ = self
                .socket
                .send_to(&if packet.len() > LONGEST_DATAGRAM { self::packet(too_long()) } else { packet }, peer);
        }
    }
}

fn packet(line: Line) -> Vec<u8> {
    let (address, atoms) = match line {
        Line::Complaint(text) => (format!("{PREFIX}console"), vec![Atom::Symbol(text)]),
        Line::Message(outlet, mut atoms) => match atoms.first().map(Atom::to_string).unwrap_or_default() {
            status if outlet > 0 => (format!("{PREFIX}{status}"), atoms.split_off(1)),
            own if own.starts_with('/') => (own, atoms.split_off(1)),
            _ => (format!("{PREFIX}out"), atoms),
        },
    };
    let argument = |atom| match atom {
        Atom::Integer(number) => number.try_into().map_or(OscType::Long(number), OscType::Int),
        Atom::Float(number) => OscType::Float(number as f32),
        Atom::Symbol(text) => OscType::String(text),
    };
    osc::encode(address, atoms.into_iter().map(argument).collect())
}
