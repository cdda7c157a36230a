//! Prints the time of each onset in the raw sound on standard input: one channel of 16 bits, low byte first.
//! The argument is its sample rate.

use std::io::{self, Read};

use gomax_dsp::OnsetDetector;

fn main() -> io::Result<()> {
    let sample_rate = std::env::args().nth(1).and_then(|word| word.parse().ok()).unwrap_or(44_100.0);
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    let sound: Vec<_> =
        bytes.as_chunks().0.iter().map(|&pair| f32::from(i16::from_le_bytes(pair)) / 32_768.0).collect();
    OnsetDetector::new(sample_rate).feed(&sound, |onset| println!("{}", onset.time));
    Ok(())
}
