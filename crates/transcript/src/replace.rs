//! Replacing a phrase wherever it is said.

use anyhow::{Result, ensure};

use super::spelling::{Case, Phrase, without_marks};
use super::{Cast, Correction, Span, Step, Transcript, Word};

/// A phrase, as Find takes it, and what is to stand in its place. With nothing, it is deleted.
#[derive(Clone, Debug, PartialEq)]
pub struct Replacing {
    pub phrase: Phrase,
    pub with: String,
}

/// One place where the phrase is said.
#[derive(Clone, Debug, PartialEq)]
pub struct Replacement {
    pub span: Span,
    pub old: String,
    pub new: String,
}

impl Replacing {
    /// The places that would change, in order of time.
    pub fn places(&self, transcript: &Transcript) -> Vec<Replacement> {
        let length = self.phrase.word_count();
        let mut places = Vec::new();
        for (speaker, side) in transcript
            .speakers
            .iter()
            .enumerate()
            .filter(|_| length > 0)
        {
            let mut first = 0;
            while let Some(words) = side.words.get(first..first + length) {
                if !self.phrase.begins(words) {
                    first += 1;
                    continue;
                }
                let (old, new) = (text_of(words), self.text_for(words, &side.words[..first]));
                if old != new {
                    places.push(Replacement {
                        span: Span {
                            speaker,
                            words: first..first + length,
                        },
                        old,
                        new,
                    });
                }
                first += length;
            }
        }
        places.sort_by_key(|place| transcript.place(place.span.first()));
        places
    }

    /// The new text keeps the punctuation around the old, and a capital at the start of a sentence.
    fn text_for(&self, words: &[Word], before: &[Word]) -> String {
        let old = text_of(words);
        let bare = without_marks(&old);
        let with = self.with.trim();
        let Some((opening, closing)) = old
            .split_once(bare)
            .filter(|_| !with.is_empty() && !bare.is_empty())
        else {
            return with.to_owned();
        };
        let opens_sentence = before
            .last()
            .is_none_or(|word| word.tags.su.is_some() || word.text.ends_with(['.', '?', '!']));
        let case = if opens_sentence && Case::of(bare) != Case::Lower {
            Case::Capitalized
        } else {
            Case::Lower
        };
        let closing = if without_marks(with) == with {
            closing
        } else {
            ""
        };
        format!("{opening}{}{closing}", case.apply(with))
    }
}

impl Replacement {
    /// The one step that makes all these replacements. It fails if the words are no longer those that were found.
    pub fn step(places: &[Self], transcript: &Transcript) -> Result<Step> {
        let mut places: Vec<&Self> = places.iter().collect();
        places.sort_by_key(|place| std::cmp::Reverse(place.span.first()));
        let mut changed = transcript.clone();
        for Self { span, old, new } in places {
            let words = changed
                .speakers
                .get(span.speaker)
                .and_then(|side| side.words.get(span.words.clone()));
            ensure!(
                words.is_some_and(|words| text_of(words) == *old),
                "the words have changed since they were found"
            );
            Correction::Retype(new.clone())
                .step(&changed, span)?
                .apply(&mut changed);
        }
        Ok(Step::to_cast("replacing", transcript, Cast::of(&changed)))
    }
}

/// The words with a space between them.
pub fn text_of(words: &[Word]) -> String {
    let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
    texts.join(" ")
}
