//! The prosody of a whole recording: each speaker's track and voice.

use std::sync::Arc;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_transcript::Transcript;

use super::fit::Misfit;
use super::missing::Missing;
use super::owners::{ChannelSpeakers, owner_of};
use super::raw::Raw;
use super::track::Track;
use super::units::frame_count;
use super::voice::Voice;

/// A speaker's track and voice, or why there is nothing to measure.
pub type Sound<'a> = Result<(&'a Track, Voice), Missing>;

pub struct Prosody {
    audio: Audio,
    /// The channels that have speakers.
    channels: Vec<Channel>,
}

struct Channel {
    /// `None` is the mix of all channels.
    number: Option<usize>,
    /// Indices into the transcript's speakers, in rising order.
    speakers: Vec<usize>,
    track: Track,
    /// Why the words of these speakers do not fit the sound, if they plainly do not.
    misfit: Option<Misfit>,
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
            let on_channel = ChannelSpeakers {
                transcript,
                channel: number,
                speakers: &speakers,
            };
            let owners = on_channel.owners(frame_count(audio));
            let raw = Arc::new(Raw::new(audio, number, &owners, progress)?);
            let misfit = Misfit::find(transcript, &speakers, &raw.level);
            let track = on_channel.track(raw);
            channels.push(Channel {
                number,
                speakers,
                track,
                misfit,
            });
        }
        Ok(Self {
            audio: audio.clone(),
            channels,
        })
    }

    /// The prosody after corrections of words or pitch, without tracking again. The speakers must be the same.
    pub fn corrected(&self, transcript: &Transcript) -> Self {
        let mut channels = Vec::new();
        for channel in &self.channels {
            let on_channel = ChannelSpeakers {
                transcript,
                channel: channel.number,
                speakers: &channel.speakers,
            };
            channels.push(Channel {
                number: channel.number,
                speakers: channel.speakers.clone(),
                track: on_channel.track(channel.track.raw.clone()),
                misfit: channel.misfit,
            });
        }
        Self {
            audio: self.audio.clone(),
            channels,
        }
    }

    /// The track of a speaker's channel and the speaker's voice, unless the words do not fit that sound.
    pub fn of(&self, speaker: usize) -> Option<(&Track, Voice)> {
        Self::sound_of(Some(self), speaker).ok()
    }

    /// Like [`Self::of`], with the reason if there is nothing to measure.
    pub fn sound_of(prosody: Option<&Self>, speaker: usize) -> Sound<'_> {
        let found = prosody.and_then(|prosody| prosody.channel_of(speaker));
        let (channel, voice) = found.ok_or(Missing::NoAudio)?;
        match channel.misfit {
            Some(_) => Err(Missing::WrongAudio),
            None => Ok((&channel.track, voice)),
        }
    }

    /// Like [`Self::of`], whether the words fit or not. It is for showing the sound itself.
    pub fn track_of(&self, speaker: usize) -> Option<(&Track, Voice)> {
        let (channel, voice) = self.channel_of(speaker)?;
        Some((&channel.track, voice))
    }

    /// For each channel that its speakers' words do not fit: those speakers, and why.
    pub fn misfits(&self) -> impl Iterator<Item = (&[usize], Misfit)> {
        let channels = self.channels.iter();
        channels.filter_map(|channel| Some((&channel.speakers[..], channel.misfit?)))
    }

    /// The recording, and the speaker's channel in it.
    pub(super) fn audio_of(&self, speaker: usize) -> Option<(&Audio, Option<usize>)> {
        Some((&self.audio, self.channel_of(speaker)?.0.number))
    }

    fn channel_of(&self, speaker: usize) -> Option<(&Channel, Voice)> {
        self.channels.iter().find_map(|channel| {
            let rank = channel.speakers.binary_search(&speaker).ok()?;
            Some((channel, channel.track.voices[usize::from(owner_of(rank))]))
        })
    }
}
