//! A transcript: its speakers with their words, and the ways to point at those words.

use std::ops::Range;
use std::sync::Arc;

use super::{
    Annotators, Edges, Heard, Layer, Named, Original, PitchEdits, Source, SourceFile, Tags, Tier,
    Word, place_untimed,
};

/// What was said in one recording. All times are in seconds from its start.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transcript {
    pub speakers: Vec<Speaker>,
    /// The user's own annotation, which is shown and written back but not interpreted.
    pub tiers: Vec<Tier>,
    /// The recording's name, where the file gave one.
    pub recording: String,
    /// Lines of an RTTM file that say more than the tags do, kept for writing RTTM again.
    pub rttm_records: Vec<String>,
    pub original: Option<Arc<Original>>,
    pub pitch: PitchEdits,
    pub annotators: Annotators,
    /// The file that the words were first read from. A project keeps it, to take in later changes to that file.
    pub source: Option<SourceFile>,
    /// The language, if a person, the file or the sound has given it. [`Self::language`] knows it in any case.
    pub stated_language: Option<crate::Language>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Speaker {
    pub name: String,
    /// The audio channel, from 0, where the transcript or a person named one.
    pub channel: Option<usize>,
    /// Where the audio showed the speaker to be. It is found anew each time, and not stored.
    pub seat: Seat,
    /// Pitch floor and ceiling in Hz, where a person set them.
    pub pitch_range: Option<[f32; 2]>,
    /// The words are in order of their starts.
    pub words: Vec<Word>,
}

/// The channel on which a speaker is measured and played.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Seat {
    /// The audio has not been listened to.
    #[default]
    Unknown,
    /// All channels hear the speaker alike.
    Mix,
    /// One channel of the audio, counted from 0.
    Channel(usize),
}

/// A word's place: which speaker, and which of that speaker's words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct WordId {
    pub speaker: usize,
    pub index: usize,
}

/// Some words of one speaker, in a row.
#[derive(Clone, Debug, PartialEq)]
pub struct Span {
    pub speaker: usize,
    pub words: Range<usize>,
}

impl std::ops::Index<WordId> for Transcript {
    type Output = Word;

    fn index(&self, id: WordId) -> &Word {
        &self.speakers[id.speaker].words[id.index]
    }
}

impl Transcript {
    /// The speaker of this name, added if new.
    pub fn speaker_mut(&mut self, name: &str) -> &mut Speaker {
        let is_named = |speaker: &Speaker| speaker.name == name;
        if let Some(index) = self.speakers.iter().rposition(is_named) {
            return &mut self.speakers[index];
        }
        let index = self.speakers.len();
        self.speakers.push(Speaker {
            name: name.to_owned(),
            ..Speaker::default()
        });
        &mut self.speakers[index]
    }

    pub fn speaker_names(&self) -> Vec<String> {
        self.speakers
            .iter()
            .map(|speaker| speaker.name.clone())
            .collect()
    }

    pub fn word(&self, id: WordId) -> Option<&Word> {
        self.speakers.get(id.speaker)?.words.get(id.index)
    }

    /// All words, one speaker after another.
    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.speakers.iter().flat_map(|speaker| &speaker.words)
    }

    pub fn words_mut(&mut self) -> impl Iterator<Item = &mut Word> {
        self.speakers
            .iter_mut()
            .flat_map(|speaker| &mut speaker.words)
    }

    pub fn words_with_ids(&self) -> impl Iterator<Item = (WordId, &Word)> {
        let speakers = self.speakers.iter().enumerate();
        speakers.flat_map(|(speaker, side)| {
            let words = side.words.iter().enumerate();
            words.map(move |(index, word)| (WordId { speaker, index }, word))
        })
    }

    pub fn word_count(&self) -> usize {
        self.speakers
            .iter()
            .map(|speaker| speaker.words.len())
            .sum()
    }

    /// Whether neither a person nor a model has decided some layer of some word.
    pub fn has_open_layers(&self) -> bool {
        self.words().any(|word| word.has_source(Source::Unset))
    }

    /// Whether a person has decided a tag, or the file came with one that no model made.
    pub fn has_decisions(&self) -> bool {
        let is_decided = |word: &Word| {
            Layer::ALL
                .iter()
                .any(|&layer| word.set_by[layer].is_human())
        };
        self.words().any(is_decided)
    }

    /// Whether the file, an aligner or a person gave any time at all.
    pub fn has_times(&self) -> bool {
        self.words()
            .any(|word| !word.is_estimated() || word.true_edges() != Edges::default())
    }

    /// Whether any word has a tag from beyond the four layers that the models know.
    pub fn uses_whole_scheme(&self) -> bool {
        self.words().any(Word::uses_whole_scheme)
    }

    /// Whether some words wait for a choice between ours and a colleague's.
    pub fn has_conflicts(&self) -> bool {
        self.words().any(|word| word.theirs.is_some())
    }

    pub fn was_listened_to(&self) -> bool {
        self.words().any(|word| word.heard.is_some())
    }

    /// Replaces all that a speech model has heard.
    pub fn set_heard(&mut self, heard: &[(WordId, Heard)]) {
        for word in self.words_mut() {
            word.heard = None;
        }
        for &(id, evidence) in heard {
            self.speakers[id.speaker].words[id.index].heard = Some(evidence);
        }
    }

    /// The time by which every word has ended.
    pub fn end(&self) -> f64 {
        self.words().map(|word| word.end).fold(0.0, f64::max)
    }

    /// Places untimed words between their neighbours, then puts each speaker's words in time order.
    pub fn arrange(&mut self) {
        for speaker in &mut self.speakers {
            place_untimed(&mut speaker.words);
        }
        self.sort_words();
    }

    /// Puts each speaker's words in order of their starts.
    pub fn sort_words(&mut self) {
        for speaker in &mut self.speakers {
            // Sorting would take memory for a copy of the words, even if they are in order.
            if !speaker.words.is_sorted_by(|a, b| a.start <= b.start) {
                speaker.words.sort_by(|a, b| a.start.total_cmp(&b.start));
            }
        }
    }

    /// Forgets the tags whose source `forget` picks.
    pub fn clear_tags(&mut self, forget: impl Fn(Source) -> bool) {
        for word in self.words_mut() {
            for &layer in Layer::ALL {
                if forget(word.set_by[layer]) {
                    word.tags.copy_layer(layer, &Tags::default());
                    word.set_by[layer] = Source::Unset;
                    word.signed[layer] = None;
                }
            }
        }
    }
}
