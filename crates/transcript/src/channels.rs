//! Which channel of the audio each speaker is on.

use crate::speakers::{Seat, Speaker, Transcript};

/// NIST's formats know so many channels.
const NIST_CHANNELS: usize = 2;

impl Speaker {
    /// The channel that listening found, or else the one that was stated. `None` is the mix of all channels.
    fn known_channel(&self) -> Option<usize> {
        match self.seat {
            Seat::Channel(channel) => Some(channel),
            Seat::Mix => None,
            Seat::Unknown => self.channel,
        }
    }
}

impl Transcript {
    /// For each speaker, the channel to analyse and play, of so many. `None` is the mix of all channels.
    pub fn channels(&self, available: usize) -> Vec<Option<usize>> {
        let only_channel = (available == 1).then_some(0);
        let channel_of = |speaker: &Speaker| {
            let known = speaker.known_channel().filter(|&known| known < available);
            known.or(only_channel)
        };
        self.speakers.iter().map(channel_of).collect()
    }

    pub fn seats(&self) -> Vec<Seat> {
        self.speakers.iter().map(|speaker| speaker.seat).collect()
    }

    pub fn set_seats(&mut self, seats: &[Seat]) {
        for (speaker, &seat) in self.speakers.iter_mut().zip(seats) {
            speaker.seat = seat;
        }
    }

    /// Each speaker's channel in NIST's formats, from 0. If not all can be named there, all share the first.
    ///
    /// Two speakers of whom nothing is known take one channel each, as in a telephone call.
    pub fn nist_channels(&self) -> Vec<usize> {
        // Records that are kept from an RTTM file name its channels, so those have to stay.
        let keeps_records = !self.rttm_records.is_empty();
        let is_a_pair = self.speakers.len() == NIST_CHANNELS;
        let channel_of = |(place, speaker): (usize, &Speaker)| match speaker.seat {
            Seat::Mix | Seat::Channel(_) if !keeps_records => speaker.known_channel(),
            _ => speaker.channel.or(is_a_pair.then_some(place)),
        };
        let channels = self.speakers.iter().enumerate().map(channel_of);
        let named = channels.map(|channel| channel.filter(|&channel| channel < NIST_CHANNELS));
        let all: Option<Vec<usize>> = named.collect();
        all.unwrap_or_else(|| vec![0; self.speakers.len()])
    }
}
