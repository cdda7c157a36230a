//! From datagrams to commands.

use std::{
    io,
    net::{SocketAddr, UdpSocket},
    sync::{
        Arc, Mutex, Weak,
        atomic::{AtomicU64, Ordering::Relaxed},
        mpsc::{Receiver, SyncSender, sync_channel},
    },
    thread,
    time::Duration,
};

use gomax_ensemble::Command;
use rosc::{OscMessage, OscPacket, OscType, decoder::decode_udp};

/// So many commands may wait. More are dropped.
const QUEUE: usize = 2048;
const MAX_COMMAND_BYTES: usize = 8192;
/// The decoder goes down into each bundle and array, on a stack that has an end.
const MAX_NESTED: usize = 256;
const NAP: Duration = Duration::from_millis(1);

const RECEIVED: usize = 0;
const MALFORMED: usize = 1;
const DROPPED: usize = 2;

/// A command, or why a message is none.
type Letter = Result<Command, String>;

pub(super) struct Inbox {
    letters: Receiver<Letter>,
    slot: SyncSender<Letter>,
    pub counts: Arc<[AtomicU64; 3]>,
}

impl Inbox {
    pub fn new() -> Self {
        let (slot, letters) = sync_channel(QUEUE);
        Self { letters, slot, counts: Arc::default() }
    }

    pub fn next(&self) -> Option<Letter> {
        self.letters.try_recv().ok()
    }
}

/// An open port. Its thread never waits on the socket, so the port is free again as soon as this is dropped.
pub(super) struct Port {
    pub place: SocketAddr,
    socket: Arc<Mutex<Option<UdpSocket>>>,
}

impl Port {
    pub fn open(place: SocketAddr, inbox: &Inbox) -> io::Result<Self> {
        let socket = UdpSocket::bind(place)?;
        socket.set_nonblocking(true)?;
        let socket = Arc::new(Mutex::new(Some(socket)));
        let (shared, slot, counts) = (Arc::downgrade(&socket), inbox.slot.clone(), inbox.counts.clone());
        thread::Builder::new().name("ensemble~ in".into()).spawn(move || receive(&shared, &slot, &counts))?;
        Ok(Self { place, socket })
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        _ = self.socket.lock().map(|mut socket| socket.take());
    }
}

fn receive(socket: &Weak<Mutex<Option<UdpSocket>>>, slot: &SyncSender<Letter>, counts: &[AtomicU64; 3]) {
    let mut datagram = vec![0; 1 << 16];
    let count = |what: usize| _ = counts[what].fetch_add(1, Relaxed);
    while let Some(outcome) =
        socket.upgrade().and_then(|socket| Some(socket.lock().ok()?.as_ref()?.recv(&mut datagram)))
    {
        let Ok(length) = outcome else {
            thread::sleep(NAP);
            continue;
        };
        let Some(messages) = decode(&datagram[..length]) else {
            [RECEIVED, MALFORMED].into_iter().for_each(count);
            continue;
        };
        for message in messages {
            count(RECEIVED);
            slot.try_send(letter(&message)).unwrap_or_else(|_| count(DROPPED));
        }
    }
}

/// All the messages of a packet, in order. A bundle's time tag is not waited for.
fn decode(datagram: &[u8]) -> Option<Vec<OscMessage>> {
    let openings = datagram.windows(3).filter(|bytes| *bytes == b"#bu" || bytes[0] == b'[').count();
    let ([], packet) = decode_udp(Some(datagram).filter(|_| openings <= MAX_NESTED)?).ok()? else { return None };
    let (mut waiting, mut messages) = (vec![packet], Vec::new());
    while let Some(packet) = waiting.pop() {
        match packet {
            OscPacket::Message(message) => messages.push(message),
            OscPacket::Bundle(bundle) => waiting.extend(bundle.content.into_iter().rev()),
        }
    }
    Some(messages)
}

fn letter(message: &OscMessage) -> Letter {
    let text = joined(&message.args).ok_or("a command takes only words and numbers")?;
    if text.len() + message.addr.len() > MAX_COMMAND_BYTES {
        return Err(format!("over the limit of {MAX_COMMAND_BYTES} bytes in a command"));
    }
    Command::new(&message.addr, &text).map_err(|error| error.message)
}

fn joined(arguments: &[OscType]) -> Option<String> {
    let word = |argument: &OscType| match argument {
        OscType::String(text) => Some(text.replace(char::is_control, " ")),
        OscType::Int(number) => Some(number.to_string()),
        OscType::Long(number) => Some(number.to_string()),
        OscType::Float(number) => Some(number.to_string()),
        OscType::Double(number) => Some(number.to_string()),
        OscType::Bool(truth) => Some(truth.to_string()),
        OscType::Midi(midi) => Some(format!("{} {} {}", midi.status, midi.data1, midi.data2)),
        OscType::Array(array) => joined(&array.content),
        _ => None,
    };
    Some(arguments.iter().map(word).collect::<Option<Vec<_>>>()?.join(" "))
}
