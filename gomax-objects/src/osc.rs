//! Open Sound Control packets from a peer that may send anything.

pub use rosc::{OscMessage, OscType};
use rosc::{OscPacket, decoder::decode_udp, encoder};

/// The decoder goes down into each bundle and array, on a stack that has an end.
const MAX_NESTED: usize = 256;

/// All the messages of a packet, in order, or nothing if it is malformed. A bundle's time tag is not waited for.
pub fn decode(datagram: &[u8]) -> Option<Vec<OscMessage>> {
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

/// The arguments as text, or nothing if one is neither a word nor a number.
pub fn text(arguments: &[OscType]) -> Option<String> {
    let word = |argument: &OscType| match argument {
        OscType::String(text) => Some(text.replace(char::is_control, " ")),
        OscType::Int(number) => Some(number.to_string()),
        OscType::Long(number) => Some(number.to_string()),
        OscType::Float(number) => Some(number.to_string()),
        OscType::Double(number) => Some(number.to_string()),
        OscType::Bool(truth) => Some(u8::from(*truth).to_string()),
        OscType::Midi(midi) => Some(format!("{} {} {}", midi.status, midi.data1, midi.data2)),
        OscType::Array(array) => text(&array.content),
        _ => None,
    };
    Some(arguments.iter().map(word).collect::<Option<Vec<_>>>()?.join(" "))
}

/// The packet of one message.
pub fn encode(address: String, arguments: Vec<OscType>) -> Vec<u8> {
    encoder::encode(&OscPacket::Message(OscMessage { addr: address, args: arguments })).unwrap_or_default()
}
