//! The ports, and the queue of commands that have come in.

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

use super::{Reply, commands};
use crate::osc;

/// So many commands may wait. More are dropped.
const QUEUE: usize = 2048;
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
    pub fn open(place: SocketAddr, inbox: &Inbox, reply: &Reply<'_>) -> io::Result<Self> {
        let socket = UdpSocket::bind(place)?;
        socket.set_nonblocking(true)?;
        let socket = Arc::new(Mutex::new(Some(socket)));
        let (shared, slot, counts) = (Arc::downgrade(&socket), inbox.slot.clone(), inbox.counts.clone());
        reply.spawn(move || receive(&shared, &slot, &counts))?;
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
        for message in osc::decode(&datagram[..length]) {
            count(RECEIVED);
            let Some(message) = message else {
                count(MALFORMED);
                continue;
            };
            for letter in commands::from_message(&message) {
                slot.try_send(letter).unwrap_or_else(|_| count(DROPPED));
            }
        }
    }
}
