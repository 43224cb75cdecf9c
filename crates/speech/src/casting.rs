//! Gives the words of an open transcript their speakers, by their voices.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_learn::argmax;
use juncture_prosody::Activity;
use juncture_transcript::{Casting, Source, Speaker, Transcript, Word, WordId};

use super::sides::speaker_name;
use super::voices::{Label, Voices, voice_count};

/// The speakers who share a channel, and their words in order of time.
struct ChannelSpeakers<'a> {
    channel: Option<usize>,
    speakers: Vec<usize>,
    ids: Vec<WordId>,
    words: Vec<&'a Word>,
}

impl<'a> ChannelSpeakers<'a> {
    fn on(channel: Option<usize>, transcript: &'a Transcript, audio: &Audio) -> Self {
        let channels = transcript.channels(audio.channels());
        let speakers: Vec<usize> = (0..channels.len())
            .filter(|&speaker| channels[speaker] == channel)
            .collect();
        let mut words: Vec<(WordId, &Word)> = transcript
            .words_with_ids()
            .filter(|(id, _)| speakers.contains(&id.speaker))
            .collect();
        words.sort_by(|(_, a), (_, b)| a.start.total_cmp(&b.start));
        let (ids, words) = words.into_iter().unzip();
        Self {
            channel,
            speakers,
            ids,
            words,
        }
    }

    fn voices(&self, audio: &Audio, progress: &Progress) -> Result<Voices<'_>> {
        let activity = Activity::of(audio, self.channel, progress)?;
        Voices::measure(&self.words, audio, self.channel, &activity, progress)
    }

    /// Whether the file itself said which of several people speaks each word.
    fn is_named(&self) -> bool {
        let words = self.ids.iter().zip(&self.words);
        let unmoved = words.filter(|(_, word)| word.speaker_by == Source::Unset);
        let named: BTreeSet<usize> = unmoved.map(|(id, _)| id.speaker).collect();
        let is_guessed = |word: &&Word| word.speaker_by == Source::Machine;
        named.len() > 1 && !self.words.iter().any(is_guessed)
    }
}

/// Divides the words on the channel of `speaker` among the voices there, of which there are at most `wanted`.
pub fn tell_speakers_apart(
    transcript: &Transcript,
    audio: &Audio,
    speaker: usize,
    wanted: Option<usize>,
    progress: &Progress,
) -> Result<Casting> {
    check_times(transcript)?;
    let on_channel = ChannelSpeakers::on(
        transcript.channels(audio.channels())[speaker],
        transcript,
        audio,
    );
    ensure!(
        !on_channel.is_named(),
        "the transcript names its speakers already; to start afresh, merge them first"
    );
    let voices = on_channel
        .voices(audio, progress)?
        .tell_apart(wanted, progress)?;

    let mut casting = Casting::default();
    let mut speakers = on_channel.speakers.clone();
    let is_free = |name: &String| transcript.speakers.iter().all(|known| known.name != *name);
    let names = (1..).map(speaker_name).filter(is_free);
    let count = voice_count(&voices);
    for name in names.take(count.saturating_sub(speakers.len())) {
        speakers.push(transcript.speakers.len() + casting.added.len());
        casting.added.push(Speaker {
            name,
            channel: on_channel.channel.filter(|_| audio.channels() > 1),
            ..Speaker::default()
        });
    }
    if on_channel.channel.is_none() && count > 1 {
        let channels = loudest_channels(&on_channel.words, &voices, audio, progress)?;
        casting.channels_of_speakers = speakers.iter().copied().zip(channels).collect();
    }
    let receivers = voices.iter().map(|&voice| speakers[voice]);
    casting.speakers_of_words = on_channel.ids.into_iter().zip(receivers).collect();
    Ok(casting)
}

/// For each voice, the channel on which its words are loudest.
fn loudest_channels(
    words: &[&Word],
    voices: &[usize],
    audio: &Audio,
    progress: &Progress,
) -> Result<Vec<usize>> {
    let mut levels = vec![Vec::new(); voice_count(voices)];
    for channel in 0..audio.channels() {
        let activity = Activity::of(audio, Some(channel), progress)?;
        let loudness = |word: &Word| activity.loudness(activity.frames(&(word.start..word.end)));
        for (voice, own_levels) in levels.iter_mut().enumerate() {
            let own = words.iter().zip(voices).filter(|(_, of)| **of == voice);
            own_levels.push(own.map(|(word, _)| loudness(word)).sum());
        }
    }
    Ok(levels.iter().map(|levels| argmax(levels)).collect())
}

/// Gives the words their speakers anew, in the light of a person's corrections. Words that a person has moved or
/// tagged stay, as do all words of a transcript that came with its speakers.
pub fn improve_speakers(
    transcript: &Transcript,
    audio: &Audio,
    progress: &Progress,
) -> Result<Casting> {
    check_times(transcript)?;
    let mut casting = Casting::default();
    for channel in BTreeSet::from_iter(transcript.channels(audio.channels())) {
        let mut on_channel = ChannelSpeakers::on(channel, transcript, audio);
        on_channel
            .speakers
            .retain(|&speaker| !transcript.speakers[speaker].words.is_empty());
        if on_channel.speakers.len() < 2 || on_channel.is_named() {
            continue;
        }

        let mut labels = Vec::new();
        for (id, word) in on_channel.ids.iter().zip(&on_channel.words) {
            let voice = on_channel
                .speakers
                .partition_point(|&speaker| speaker < id.speaker);
            let is_sure = word.speaker_by == Source::Person || word.has_source(Source::Person);
            labels.push(if is_sure {
                Label::Sure(voice)
            } else {
                Label::Guessed(voice)
            });
        }
        let measured = on_channel.voices(audio, progress)?;
        let voices = measured.improve(&labels, on_channel.speakers.len(), progress)?;
        for ((&id, label), voice) in on_channel.ids.iter().zip(labels).zip(voices) {
            if !matches!(label, Label::Sure(_)) {
                casting
                    .speakers_of_words
                    .insert(id, on_channel.speakers[voice]);
            }
        }
    }
    ensure!(
        !casting.speakers_of_words.is_empty(),
        "no word's speaker is a guess; tell the speakers apart first, or give some words to a new speaker"
    );
    Ok(casting)
}

fn check_times(transcript: &Transcript) -> Result<()> {
    ensure!(
        transcript.has_times(),
        "telling voices apart needs to know when the words are said; align them to the audio first"
    );
    Ok(())
}
