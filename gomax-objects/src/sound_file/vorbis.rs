//! Vorbis, by Lewton. Symphonia 0.6 gives wrong sound and no error for uncoupled stereo and for more channels.

use lewton::{
    audio::{PreviousWindowRight, read_audio_packet_generic},
    header::{IdentHeader, SetupHeader, read_header_ident, read_header_setup},
    samples::InterleavedSamples,
};
use symphonia::core::{codecs::audio::AudioCodecParameters, packet::Packet};

use super::{Result, mixdown::Mixdown};

const IDENT_BYTES: usize = 30;

pub struct Vorbis {
    ident: IdentHeader,
    setup: SetupHeader,
    overlap: PreviousWindowRight,
}

impl Vorbis {
    pub fn new(parameters: &AudioCodecParameters) -> Option<Self> {
        let (ident, setup) = parameters.extra_data.as_ref()?.split_at_checked(IDENT_BYTES)?;
        let ident = read_header_ident(ident).ok()?;
        let setup = read_header_setup(setup, ident.audio_channels, (ident.blocksize_0, ident.blocksize_1)).ok()?;
        Some(Self { ident, setup, overlap: PreviousWindowRight::new() })
    }

    pub fn decode(&mut self, packet: &Packet, mixdown: &mut Mixdown) -> Result {
        let sound = read_audio_packet_generic(&self.ident, &self.setup, &packet.data, &mut self.overlap);
        let Ok(InterleavedSamples::<f32> { samples, channel_count }) = sound else {
            return mixdown.add_gap(packet.dur.get());
        };
        // The first packet gives no sound, and the last is cut to length.
        let frames = (samples.len() / channel_count).saturating_sub(packet.trim_end.get() as usize);
        mixdown.add_interleaved(&samples[..frames * channel_count], channel_count)
    }
}
