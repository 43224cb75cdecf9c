//! What a search asks of a word and the boundary after it.

use juncture_transcript::spelling::Phrase;
use juncture_transcript::{Layer, Named, Word, WordId};

use super::condition::Condition;
use super::counts::{Counting, Makers};
use super::labels::LabelCondition;
use super::survey::Survey;
use super::tag::Tag;

/// A search for words. A word must meet every part of the query that is not empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Query {
    /// One of these phrases must end with the word.
    pub words: Vec<String>,
    pub tags: Vec<Tag>,
    /// The tag of the speaker's word before the phrase.
    pub previous_tag: Option<Tag>,
    pub next_tag: Option<Tag>,
    /// The speaker must have one of these names.
    pub speakers: Vec<String>,
    pub conditions: Vec<Condition>,
    pub labels: Vec<LabelCondition>,
    pub counting: Counting,
}

/// A word that a query has found.
pub struct Match {
    pub id: WordId,
    /// The index of the phrase's first word.
    pub first: usize,
    /// Who set the tags that were asked for, or all the word's if none were.
    pub makers: Makers,
}

impl Query {
    /// The query for a second group, in which these words and tags replace this one's, if there are any.
    pub fn versus(&self, words: &[String], tags: &[Tag]) -> Option<Self> {
        let mut other = self.clone();
        if !words.is_empty() {
            other.words = words.to_vec();
        }
        if !tags.is_empty() {
            other.tags = tags.to_vec();
        }
        (!words.is_empty() || !tags.is_empty()).then_some(other)
    }

    /// A few words that name the group of its hits.
    pub fn title(&self) -> String {
        let mut parts: Vec<String> = self.tags.iter().map(|tag| tag.label()).collect();
        if !self.words.is_empty() {
            parts.insert(0, self.words.join(" or "));
        }
        parts.extend(
            self.previous_tag
                .map(|tag| format!("after {}", tag.label())),
        );
        parts.extend(self.next_tag.map(|tag| format!("before {}", tag.label())));
        parts.extend(
            self.conditions
                .iter()
                .map(|condition| condition.text.clone()),
        );
        parts.extend(self.labels.iter().map(|condition| condition.text.clone()));
        if parts.is_empty() {
            return "any word".to_owned();
        }
        parts.join(", ")
    }

    /// Whether the query includes this speaker. Names are compared without regard to case.
    pub fn takes_speaker(&self, name: &str) -> bool {
        let is_wanted = |wanted: &String| wanted.to_lowercase() == name.to_lowercase();
        self.speakers.is_empty() || self.speakers.iter().any(is_wanted)
    }

    pub(super) fn matches(&self, survey: &Survey) -> Vec<Match> {
        let phrases: Vec<Phrase> = self.words.iter().map(|text| Phrase::new(text)).collect();
        let mut found = Vec::new();
        for (speaker, side) in survey.transcript.speakers.iter().enumerate() {
            if !self.takes_speaker(&side.name) {
                continue;
            }
            for index in 0..side.words.len() {
                let id = WordId { speaker, index };
                if let Some(first) = phrase_start(&phrases, &side.words, index)
                    && let Some(makers) = self.check_tags(survey, id, first)
                    && self.labels.iter().all(|condition| {
                        condition.holds(&survey.transcript, speaker, &side.words[index])
                    })
                    && self.meets_conditions(survey, id)
                {
                    found.push(Match { id, first, makers });
                }
            }
        }
        found
    }

    /// Returns who set the tags, if the word and its neighbours have those that are asked for. Noises are skipped.
    fn check_tags(&self, survey: &Survey, id: WordId, first: usize) -> Option<Makers> {
        let words = &survey.transcript.speakers[id.speaker].words;
        let is_speech = |index: &usize| survey.speakers[id.speaker].is_speech[*index];
        let mut makers = Makers::default();
        for &tag in &self.tags {
            makers.join(self.check_tag(tag, &words[id.index])?);
        }
        if let Some(tag) = self.previous_tag {
            let previous = (0..first).rfind(is_speech)?;
            makers.join(self.check_tag(tag, &words[previous])?);
        }
        if let Some(tag) = self.next_tag {
            let next = (id.index + 1..words.len()).find(is_speech)?;
            makers.join(self.check_tag(tag, &words[next])?);
        }

        let asks_for_tags = makers != Makers::default();
        if !asks_for_tags {
            let word = &words[id.index];
            if self.counting == Counting::Reviewed && !word.is_reviewed() {
                return None;
            }
            for &layer in Layer::ALL {
                makers.add(word.set_by[layer]);
            }
        }
        Some(makers)
    }

    fn check_tag(&self, tag: Tag, word: &Word) -> Option<Makers> {
        if !tag.is_on(word) {
            return None;
        }
        let mut makers = Makers::default();
        for &layer in tag.layers() {
            if !self.counting.takes(word, layer) {
                return None;
            }
            makers.add(word.set_by[layer]);
        }
        Some(makers)
    }

    fn meets_conditions(&self, survey: &Survey, id: WordId) -> bool {
        if self.conditions.is_empty() {
            return true;
        }
        let features = survey.features(id);
        self.conditions
            .iter()
            .all(|condition| condition.holds(&features))
    }
}

/// Where the first of the phrases that ends with word `last` begins. With no phrases, it returns `last`.
fn phrase_start(phrases: &[Phrase], words: &[Word], last: usize) -> Option<usize> {
    if phrases.is_empty() {
        return Some(last);
    }
    for phrase in phrases {
        if let Some(first) = (last + 1).checked_sub(phrase.word_count().max(1))
            && phrase.begins(&words[first..])
        {
            return Some(first);
        }
    }
    None
}
