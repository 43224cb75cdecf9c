//! The one rule for who is on which channel.
//!
//! What a person or the file states comes first. Any other speaker goes to the channel that gets loudest when
//! they speak, or to the mix if all hear them alike. Nobody goes to a dead channel.

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_transcript::{Seat, Transcript};

use crate::fit::known_times;
use crate::levels::Levels;
use crate::units::FRAME_SECONDS;

/// A speaker has a channel of their own if it beats another by so many decibels of contrast.
const CLEARLY_LOUDER_DB: f32 = 4.0;
/// A speaker is heard on a channel whose contrast is above this.
const AUDIBLE_DB: f32 = 0.5;
/// A stated channel is doubted if another beats it by so many.
const CONTRADICTED_DB: f32 = 12.0;

pub struct Seating {
    /// There is one for each speaker.
    pub seats: Vec<Seat>,
    /// The speakers whose stated channel the sound speaks against, by their index.
    pub doubts: Vec<(usize, Doubt)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Doubt {
    /// The stated channel is dead, so the speaker was seated by listening.
    StatedIsDead { stated: usize },
    /// The speaker stays on the stated channel, although another is much louder when they speak.
    LouderElsewhere { stated: usize, louder: usize },
}

impl Seating {
    pub fn find(audio: &Audio, transcript: &Transcript, progress: &Progress) -> Result<Self> {
        let mut seating = Self {
            seats: vec![Seat::Channel(0); transcript.speakers.len()],
            doubts: Vec::new(),
        };
        if audio.channels() == 1 || transcript.speakers.is_empty() {
            return Ok(seating);
        }

        let levels = Levels::of(audio, progress)?;
        let live = levels.live_channels();
        let speakers = transcript.speakers.iter();
        let speech: Vec<_> = speakers
            .map(|speaker| known_times(&speaker.words))
            .collect();
        let by_channel = live
            .iter()
            .map(|&channel| levels.contrasts(channel, &speech));
        let by_channel: Vec<_> = by_channel.collect();

        for (index, speaker) in transcript.speakers.iter().enumerate() {
            let contrasts = live.iter().zip(&by_channel);
            let contrasts: Vec<(usize, f32)> = contrasts
                .map(|(&channel, by_speaker)| (channel, by_speaker[index].unwrap_or(0.0)))
                .collect();
            let stated = speaker.channel.filter(|&stated| stated < audio.channels());
            let (mut seat, doubt) = seat_one(stated, &contrasts);
            // The one speaker of a transcript that names nobody may stand for the people on several channels.
            let heard_on = contrasts
                .iter()
                .filter(|&&(_, contrast)| contrast > AUDIBLE_DB);
            if speech.len() == 1 && stated.is_none() && heard_on.count() > 1 {
                seat = Seat::Mix;
            }
            seating.seats[index] = seat;
            seating.doubts.extend(doubt.map(|doubt| (index, doubt)));
        }
        seating.keep_corrected_channels(transcript, audio.channels());
        Ok(seating)
    }

    /// Whoever corrects a speaker's pitch on a channel has stated that the speaker is on it.
    fn keep_corrected_channels(&mut self, transcript: &Transcript, available: usize) {
        for edit in transcript.pitch.all() {
            let seat = edit.channel.map_or(Seat::Mix, Seat::Channel);
            if self.seats.contains(&seat)
                || edit.channel.is_some_and(|channel| channel >= available)
            {
                continue;
            }
            let frames = edit.frames();
            let time = frames.start.midpoint(frames.end) as f64 * FRAME_SECONDS;
            if let Some(id) = transcript.nearest(time)
                && transcript.speakers[id.speaker].channel.is_none()
            {
                self.seats[id.speaker] = seat;
            }
        }
    }
}

/// `contrasts` has each live channel, with how much louder it gets when the speaker talks.
fn seat_one(stated: Option<usize>, contrasts: &[(usize, f32)]) -> (Seat, Option<Doubt>) {
    let (mut best, mut highest) = contrasts[0];
    let mut lowest = highest;
    for &(channel, contrast) in contrasts {
        if contrast > highest {
            (best, highest) = (channel, contrast);
        }
        lowest = lowest.min(contrast);
    }
    let heard = if contrasts.len() == 1 || highest - lowest >= CLEARLY_LOUDER_DB {
        Seat::Channel(best)
    } else {
        Seat::Mix
    };

    let Some(stated) = stated else {
        return (heard, None);
    };
    match contrasts.iter().find(|&&(channel, _)| channel == stated) {
        Some(&(_, own)) => {
            let doubt = Doubt::LouderElsewhere {
                stated,
                louder: best,
            };
            (
                Seat::Channel(stated),
                (highest - own >= CONTRADICTED_DB).then_some(doubt),
            )
        }
        None => (heard, Some(Doubt::StatedIsDead { stated })),
    }
}
