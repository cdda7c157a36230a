//! From messages to datagrams.

use std::{
    io,
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs, UdpSocket},
    sync::mpsc::{Receiver, SyncSender, TryRecvError, sync_channel},
};

use gomax_text::suggest::quoted;

use super::Reply;
use crate::{
    Atom,
    osc::{self, OscType},
};

/// So many messages may wait, which is enough to tell of a whole world. More are dropped.
const QUEUE: usize = 16_384;

/// Its thread ends when this is dropped.
pub(crate) struct Sender {
    slot: SyncSender<Vec<Atom>>,
    /// Brings a line if the host cannot be found, and is closed if it can.
    lookup: Option<Receiver<String>>,
}

impl Sender {
    pub fn start(host: String, port: u16, reply: &Reply<'_>) -> io::Result<Self> {
        let ((slot, messages), (complaint, lookup)) = (sync_channel::<Vec<Atom>>(QUEUE), sync_channel(1));
        reply.spawn(move || match reach(&host, port) {
            Ok((socket, peer)) => {
                drop(complaint);
                // A peer that is not there yet is no fault.
                messages.into_iter().map(datagram).for_each(|datagram| _ = socket.send_to(&datagram, peer));
            }
            Err(cause) => _ = complaint.send(format!("cannot connect to {}: {cause}", quoted(&host))),
        })?;
        Ok(Self { slot, lookup: Some(lookup) })
    }

    pub fn send(&self, message: Vec<Atom>) {
        _ = self.slot.try_send(message);
    }

    pub fn is_looking_up(&self) -> bool {
        self.lookup.is_some()
    }

    /// Why the host cannot be reached, once that is known.
    pub fn failure(&mut self) -> Option<String> {
        let outcome = self.lookup.as_ref()?.try_recv();
        self.lookup.take_if(|_| outcome != Err(TryRecvError::Empty));
        outcome.ok()
    }
}

fn reach(host: &str, port: u16) -> io::Result<(UdpSocket, SocketAddr)> {
    // Most programs that take OSC do so on IPv4 only.
    let peer = (host, port).to_socket_addrs()?.min_by_key(SocketAddr::is_ipv6).ok_or(io::ErrorKind::NotFound)?;
    let own: IpAddr = match peer.ip() {
        IpAddr::V4(address) if address.is_loopback() => Ipv4Addr::LOCALHOST.into(),
        IpAddr::V6(address) if address.is_loopback() => Ipv6Addr::LOCALHOST.into(),
        IpAddr::V4(_) => Ipv4Addr::UNSPECIFIED.into(),
        IpAddr::V6(_) => Ipv6Addr::UNSPECIFIED.into(),
    };
    Ok((UdpSocket::bind((own, 0))?, peer))
}

fn datagram(message: Vec<Atom>) -> Vec<u8> {
    let argument = |atom: Atom| {
        atom.number().map_or_else(|| OscType::String(atom.to_string()), |number| OscType::Float(number as f32))
    };
    osc::encode("/pd".into(), message.into_iter().map(argument).collect())
}
