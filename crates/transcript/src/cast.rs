//! Changes of who the speakers are, which take in the whole transcript.

use std::collections::HashMap;

use super::draft::mend;
use super::{Source, Speaker, Transcript, Word, WordId};

/// The speakers with their words, and the kept records that name them.
#[derive(Clone, Debug, Default)]
pub struct Cast {
    pub speakers: Vec<Speaker>,
    pub rttm_records: Vec<String>,
}

/// Some words' new speakers.
#[derive(Clone, Debug, Default)]
pub struct Casting {
    /// New speakers, who have no words yet and are put after the existing ones.
    pub added: Vec<Speaker>,
    pub speakers_of_words: HashMap<WordId, usize>,
    /// The speakers whose channel was found too.
    pub channels_of_speakers: HashMap<usize, usize>,
}

impl Cast {
    pub fn of(transcript: &Transcript) -> Self {
        Self {
            speakers: transcript.speakers.clone(),
            rttm_records: transcript.rttm_records.clone(),
        }
    }

    pub fn apply(&self, transcript: &mut Transcript) {
        transcript.speakers.clone_from(&self.speakers);
        transcript.rttm_records.clone_from(&self.rttm_records);
    }

    /// Takes over what has changed from `former` to `present` outside the history: what a speech model has heard,
    /// and the speakers' channels and pitch ranges.
    pub(super) fn keep_later_work(&mut self, former: &Self, present: &Self) {
        let time_of = |word: &Word| [word.start, word.end].map(f64::to_bits);
        let present_words = present.speakers.iter().flat_map(|speaker| &speaker.words);
        let heard_at: HashMap<_, _> = present_words
            .map(|word| (time_of(word), word.heard))
            .collect();
        for speaker in &mut self.speakers {
            for word in &mut speaker.words {
                word.heard = heard_at
                    .get(&time_of(word))
                    .copied()
                    .flatten()
                    .or(word.heard);
            }
        }

        let keeps_places = self.speakers.len() == present.speakers.len();
        for (place, (then, now)) in former.speakers.iter().zip(&present.speakers).enumerate() {
            let namesake = self.speakers.iter().position(|own| own.name == now.name);
            let Some(own) = namesake.or(keeps_places.then_some(place)) else {
                continue;
            };
            if then.channel != now.channel {
                self.speakers[own].channel = now.channel;
            }
            if then.pitch_range != now.pitch_range {
                self.speakers[own].pitch_range = now.pitch_range;
            }
        }
    }

    /// Gives the words their new speakers, as `decided_by` decided. A speaker who loses every word is dropped.
    pub fn recast(&mut self, casting: &Casting, decided_by: Source) {
        self.speakers.extend(casting.added.iter().cloned());
        for (&speaker, &channel) in &casting.channels_of_speakers {
            self.speakers[speaker].channel = Some(channel);
        }
        let mut words_by_speaker = vec![Vec::new(); self.speakers.len()];
        let mut has_changed = vec![false; self.speakers.len()];
        for (speaker, side) in self.speakers.iter_mut().enumerate() {
            for (index, mut word) in side.words.drain(..).enumerate() {
                let named = casting.speakers_of_words.get(&WordId { speaker, index });
                let receiver = named.copied().unwrap_or(speaker);
                if named.is_some() && decided_by != Source::Unset {
                    word.speaker_by = decided_by;
                }
                if receiver != speaker {
                    has_changed[speaker] = true;
                    has_changed[receiver] = true;
                }
                words_by_speaker[receiver].push(word);
            }
        }

        let sides = std::mem::take(&mut self.speakers).into_iter();
        for ((mut side, words), has_changed) in sides.zip(words_by_speaker).zip(has_changed) {
            side.words = words;
            if has_changed {
                side.words.sort_by(|a, b| a.start.total_cmp(&b.start));
                mend(&mut side.words);
            }
            if !(has_changed && side.words.is_empty()) {
                self.speakers.push(side);
            }
        }
    }

    /// The index of the speaker of this name. A new one is added on the channel of the speaker `like`.
    pub fn speaker_like(&mut self, name: &str, like: usize) -> usize {
        let known = self
            .speakers
            .iter()
            .position(|speaker| speaker.name == name);
        known.unwrap_or_else(|| {
            let Speaker { channel, seat, .. } = self.speakers[like];
            self.speakers.push(Speaker {
                name: name.to_owned(),
                channel,
                seat,
                ..Speaker::default()
            });
            self.speakers.len() - 1
        })
    }

    /// Gives all the words of one speaker to another, and drops the first.
    pub fn merge(&mut self, from: usize, into: usize) {
        let count = self.speakers[from].words.len();
        if count == 0 {
            self.speakers.remove(from);
            return;
        }
        let ids = (0..count).map(|index| WordId {
            speaker: from,
            index,
        });
        let casting = Casting {
            speakers_of_words: ids.map(|id| (id, into)).collect(),
            ..Casting::default()
        };
        self.recast(&casting, Source::Unset);
    }
}
