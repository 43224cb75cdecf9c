//! The prosody of a whole recording: each speaker's track and voice.

use std::sync::Arc;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_transcript::Transcript;

use super::raw::Raw;
use super::seating::{Seating, owner_of};
use super::track::Track;
use super::units::frame_count;
use super::voice::Voice;

pub struct Prosody {
    /// There is one for each channel that has speakers.
    channels: Vec<Channel>,
}

struct Channel {
    /// `None` is the mix of all channels.
    number: Option<usize>,
    /// Indices into the transcript's speakers.
    speakers: Vec<usize>,
    track: Track,
}

impl Prosody {
    pub fn new(audio: &Audio, transcript: &Transcript, progress: &Progress) -> Result<Self> {
        let numbers = transcript.channels(audio.channels());
        let mut channels: Vec<Channel> = Vec::new();
        for &number in &numbers {
            if channels.iter().any(|channel| channel.number == number) {
                continue;
            }
            let speakers: Vec<usize> = (0..numbers.len())
                .filter(|&speaker| numbers[speaker] == number)
                .collect();
            let seating = Seating {
                transcript,
                channel: number,
                speakers: &speakers,
            };
            let owners = seating.owners(frame_count(audio));
            let raw = Arc::new(Raw::new(audio, number, &owners, progress)?);
            let track = seating.track(raw);
            channels.push(Channel {
                number,
                speakers,
                track,
            });
        }
        Ok(Self { channels })
    }

    /// The prosody after corrections of words or pitch, without tracking again. The speakers must be the same.
    pub fn corrected(&self, transcript: &Transcript) -> Self {
        let mut channels = Vec::new();
        for channel in &self.channels {
            let seating = Seating {
                transcript,
                channel: channel.number,
                speakers: &channel.speakers,
            };
            channels.push(Channel {
                number: channel.number,
                speakers: channel.speakers.clone(),
                track: seating.track(channel.track.raw.clone()),
            });
        }
        Self { channels }
    }

    /// The track of a speaker's channel, and the speaker's voice.
    pub fn of(&self, speaker: usize) -> Option<(&Track, Voice)> {
        for Channel {
            speakers, track, ..
        } in &self.channels
        {
            if let Some(rank) = speakers.iter().position(|&other| other == speaker) {
                return Some((track, track.voices[usize::from(owner_of(rank))]));
            }
        }
        None
    }
}
