//! Open Sound Control packets from a peer that may send anything.

pub use rosc::{OscMessage, OscType};
use rosc::{OscPacket, decoder::decode_udp, encoder};

/// The most bundles within one another.
const MAX_NESTED: usize = 256;
const BUNDLE: &[u8] = b"#bundle\0";
const TIME_TAG_BYTES: usize = 8;

/// All the messages of a packet, in order, with `None` for each that is malformed. A bundle whose sizes are wrong is
/// one of those. A time tag is not waited for.
pub fn decode(datagram: &[u8]) -> Vec<Option<OscMessage>> {
    let mut messages = Vec::new();
    match unpack(datagram, 0, &mut messages) {
        Some(()) => messages.into_iter().map(decode_message).collect(),
        None => vec![None],
    }
}

fn unpack<'a>(packet: &'a [u8], depth: usize, messages: &mut Vec<&'a [u8]>) -> Option<()> {
    let Some(bundle) = packet.strip_prefix(BUNDLE) else {
        messages.push(packet);
        return Some(());
    };
    let mut rest = bundle.get(TIME_TAG_BYTES..).filter(|_| depth < MAX_NESTED)?;
    while !rest.is_empty() {
        let (size, after_size) = rest.split_first_chunk()?;
        let (element, after) = after_size.split_at_checked(u32::from_be_bytes(*size) as usize)?;
        unpack(element, depth + 1, messages)?;
        rest = after;
    }
    Some(())
}

/// The string that `bytes` start with, and what follows its padding.
fn split_string(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let length = bytes.iter().position(|&byte| byte == 0)?;
    Some((&bytes[..length], bytes.get((length + 1).next_multiple_of(4)..)?))
}

/// The decoder gets type tags that it knows: a symbol is a string, and an array is its elements.
fn decode_message(bytes: &[u8]) -> Option<OscMessage> {
    let (_, rest) = split_string(bytes).filter(|(address, _)| address.starts_with(b"/"))?;
    let (mut tags, data) = match split_string(rest) {
        Some((tags @ [b',', ..], data)) => (tags.to_vec(), data),
        // Four zeros are an empty string of tags, and not the number 0.
        _ if rest == [0; 4] => (vec![b','], &[][..]),
        _ => (guess_tags(rest)?, rest),
    };
    tags.retain(|tag| !b"[]".contains(tag));
    for tag in tags.iter_mut().filter(|tag| **tag == b'S') {
        *tag = b's';
    }
    tags.resize((tags.len() + 1).next_multiple_of(4), 0);
    match decode_udp(&[&bytes[..bytes.len() - rest.len()], &tags, data].concat()) {
        Ok(([], OscPacket::Message(message))) => Some(message),
        _ => None,
    }
}

/// Type tags for the data of a program that sends none, if they are all words or numbers of a usual size.
fn guess_tags(mut data: &[u8]) -> Option<Vec<u8>> {
    let mut tags = vec![b','];
    while !data.is_empty() {
        let (quad, after_quad) = data.split_first_chunk()?;
        let is_word = |text: &[u8]| text.first() != Some(&b',') && text.iter().all(|byte| matches!(byte, b' '..=b'~'));
        let is_float = (1e-6..=1e6).contains(&f32::from_be_bytes(*quad).abs());
        let (tag, rest) = match split_string(data).filter(|(text, _)| is_word(text)) {
            _ if i32::from_be_bytes(*quad).unsigned_abs() <= 1_000_000 => (b'i', after_quad),
            // A round float looks like a word of up to three letters.
            Some((text, rest)) if !text.is_empty() && (text.len() > 3 || !is_float) => (b's', rest),
            _ if is_float => (b'f', after_quad),
            _ => return None,
        };
        tags.push(tag);
        data = rest;
    }
    Some(tags)
}

/// The arguments as text, or nothing if one is neither a word nor a number. Nil and impulse add no word.
pub fn text(arguments: &[OscType]) -> Option<String> {
    let mut words = Vec::new();
    for argument in arguments {
        words.push(match argument {
            OscType::String(text) => text.clone(),
            OscType::Char(letter) => letter.to_string(),
            OscType::Int(number) => number.to_string(),
            OscType::Long(number) => number.to_string(),
            OscType::Float(number) => number.to_string(),
            OscType::Double(number) => number.to_string(),
            OscType::Bool(truth) => u8::from(*truth).to_string(),
            OscType::Midi(midi) => format!("{} {} {}", midi.status, midi.data1, midi.data2),
            OscType::Nil | OscType::Inf => continue,
            _ => return None,
        });
    }
    Some(words.join(" ").replace(char::is_control, " "))
}

/// The value of an argument that a button may have sent: 0 as it is let go, and as a rule 1 as it is pressed.
pub fn button_value(argument: &OscType) -> Option<f64> {
    match *argument {
        OscType::Int(number) => Some(number.into()),
        OscType::Long(number) => Some(number as f64),
        OscType::Float(number) => Some(number.into()),
        OscType::Double(number) => Some(number),
        OscType::Bool(truth) => Some(u8::from(truth).into()),
        _ => None,
    }
    .filter(|value| value.is_finite())
}

/// The packet of one message.
pub fn encode(address: String, arguments: Vec<OscType>) -> Vec<u8> {
    encoder::encode(&OscPacket::Message(OscMessage { addr: address, args: arguments })).unwrap_or_default()
}
