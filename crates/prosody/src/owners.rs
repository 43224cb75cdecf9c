//! Who speaks in each frame of one channel.

use std::sync::Arc;

use juncture_transcript::{Speaker, Transcript};

use super::pitch::Owners;
use super::raw::Raw;
use super::track::Track;
use super::units::frames_in;

/// A frame's owner is a byte, and one value is kept for the time between words. On a channel with
/// more speakers than this, the last ones share a voice.
const MAX_VOICES: usize = 255;

/// The owner number of the speaker who has this place among the speakers of a channel.
pub fn owner_of(rank: usize) -> u8 {
    rank.min(MAX_VOICES - 1) as u8
}

pub struct ChannelSpeakers<'a> {
    pub transcript: &'a Transcript,
    /// `None` is the mix of all channels.
    pub channel: Option<usize>,
    /// The channel's speakers, as indices into the transcript's, in rising order.
    pub speakers: &'a [usize],
}

impl ChannelSpeakers<'_> {
    pub fn track(&self, raw: Arc<Raw>) -> Track {
        let owners = self.owners(raw.f0.len());
        Track::refined(raw, owners, &self.transcript.pitch.of_channel(self.channel))
    }

    /// Gives each frame to the speaker whose word it lies in.
    pub fn owners(&self, frame_count: usize) -> Owners {
        let all = &self.transcript.speakers;
        let speakers: Vec<&Speaker> = self.speakers.iter().map(|&speaker| &all[speaker]).collect();
        let mut ranges = Vec::new();
        for speaker in speakers.iter().take(MAX_VOICES) {
            ranges.push(speaker.pitch_range);
        }
        // The last owner is the time between words. It has a range only if the channel has one speaker.
        let between_words = ranges.len() as u8;
        ranges.push(match speakers[..] {
            [only_speaker] => only_speaker.pitch_range,
            _ => None,
        });

        // If a channel has no words yet, all its frames belong to its first speaker.
        let is_wordless = speakers.iter().all(|speaker| speaker.words.is_empty());
        let default_owner = if is_wordless { 0 } else { between_words };
        let mut owners = Owners {
            of_frame: vec![default_owner; frame_count],
            overlap: vec![false; frame_count],
            ranges,
        };

        let mut heard: Vec<Option<u32>> = vec![None; frame_count];
        for (speaker, index) in all.iter().zip(0..) {
            let rank = self.speakers.binary_search(&(index as usize)).ok();
            // The mix holds everybody's voice.
            if rank.is_none() && self.channel.is_some() {
                continue;
            }
            let owner = rank.map(owner_of);
            for word in &speaker.words {
                for frame in frames_in(word.start, word.end, frame_count) {
                    owners.overlap[frame] |= heard[frame].is_some_and(|other| other != index);
                    owners.of_frame[frame] = owner.unwrap_or(owners.of_frame[frame]);
                    heard[frame] = Some(index);
                }
            }
        }
        owners
    }
}
