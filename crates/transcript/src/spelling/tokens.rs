//! A whole transcript in the canonical spelling, with the way back to its words.

use std::ops::Range;

use super::canonical::{CLITICS, Mark, Normalized, is_filled_pause, normalize};
use super::case::Case;
use crate::{Language, Layer, Speaker, Transcript, Word};

/// A text counts as punctuated, or as capitalized, if one in this many words has a mark, or a capital.
const WORDS_PER_SIGN_OF_STYLE: usize = 80;
/// Capitals on more than this share of the words are not a transcriber's choice.
const SHOUTING_SHARE: f32 = 0.8;

/// Where a token came from.
#[derive(Clone, Debug)]
pub struct Origin {
    /// The speaker's words. There is more than one where a split contraction was joined.
    pub words: Range<usize>,
    /// The punctuation after them.
    pub mark: Mark,
    pub case: Case,
    /// The letters of an English filled pause, in lower case. In another language, "er" may be a word.
    pub hesitation: Option<String>,
}

/// A transcript as the models read it: lower case, no punctuation, no noises, one spelling a sound.
#[derive(Clone, Debug, Default)]
pub struct Tokens {
    pub transcript: Transcript,
    /// The origin of each token of each speaker.
    pub origins: Vec<Vec<Origin>>,
    /// The likeliest language of the words.
    pub language: Language,
    /// How many of all the tokens had a capital.
    capitalized: usize,
}

impl Tokens {
    pub fn new(source: &Transcript) -> Self {
        let mut tokens = Self {
            language: source.likeliest_language(),
            ..Self::default()
        };
        for speaker in &source.speakers {
            tokens.add_speaker(speaker);
        }
        let origins = tokens.origins.iter().flatten();
        tokens.capitalized = origins.filter(|origin| origin.case != Case::Lower).count();
        tokens
    }

    /// A token as a model of many languages reads it. The filled pauses of the recording's language are "uh",
    /// and a word that is one only in English, as "er" is, keeps its letters.
    pub fn in_own_language(&self, speaker: usize, token: usize) -> &str {
        let text = &self.transcript.speakers[speaker].words[token].text;
        let written = self.origins[speaker][token].hesitation.as_ref();
        match written.unwrap_or(text) {
            _ if self.language == Language::ENGLISH || text == "hm" => text,
            written if self.language.hesitates(written) => "uh",
            written => written,
        }
    }

    /// Whether a token is spelled as a filled pause of the recording's language.
    pub fn is_filled_pause(&self, speaker: usize, token: usize) -> bool {
        match self.language {
            Language::ENGLISH => self.origins[speaker][token].hesitation.is_some(),
            _ => self.in_own_language(speaker, token) == "uh",
        }
    }

    /// Whether a transcriber has punctuated a speaker's words, as opposed to a few having been retyped with a mark.
    pub fn has_punctuation(&self, speaker: usize) -> bool {
        let origins = &self.origins[speaker];
        let marks = origins.iter().filter(|origin| origin.mark != Mark::None);
        marks.count() * WORDS_PER_SIGN_OF_STYLE >= origins.len()
    }

    /// Whether a speaker's capitals mean something. They do not if next to no word but "I" has one, or if most have.
    pub fn has_true_case(&self, speaker: usize) -> bool {
        let origins = &self.origins[speaker];
        let mut capitals = 0;
        for (token, origin) in self.transcript.speakers[speaker].words.iter().zip(origins) {
            let is_pronoun_i = token.text.split('\'').next() == Some("i");
            capitals += usize::from(origin.case != Case::Lower && !is_pronoun_i);
        }
        capitals * WORDS_PER_SIGN_OF_STYLE >= origins.len() && !self.is_in_capitals()
    }

    pub fn is_in_capitals(&self) -> bool {
        self.capitalized as f32 > SHOUTING_SHARE * self.transcript.word_count() as f32
    }

    fn add_speaker(&mut self, speaker: &Speaker) {
        let mut tokens: Vec<Word> = Vec::with_capacity(speaker.words.len());
        let mut origins: Vec<Origin> = Vec::with_capacity(speaker.words.len());
        // Whether an utterance has begun, and has had only noises so far. Its first token gets its edge.
        let mut is_opening = false;
        for (index, word) in speaker.words.iter().enumerate() {
            let Normalized { spelling, mark } = normalize(&word.text);
            let previous = tokens.last_mut().zip(origins.last_mut());

            let Some(spelling) = spelling else {
                is_opening |= word.true_edges().start;
                let closes_speech = word.true_edges().end && !is_opening;
                is_opening &= !word.true_edges().end;
                if let Some((token, origin)) = previous {
                    take_boundary_of_noise(token, word);
                    token.change_true_edges(|edges| edges.end |= closes_speech);
                    if mark != Mark::None {
                        origin.mark = mark;
                    }
                }
                continue;
            };

            if let Some((token, origin)) = previous
                && origin.words.end == index
                && is_clitic(&token.text, &spelling)
            {
                join_clitic(token, word, &spelling);
                origin.words.end = index + 1;
                origin.mark = mark;
                continue;
            }

            let mut token = Word {
                text: spelling.trim_start_matches('\'').to_owned(),
                note: String::new(),
                ..word.clone()
            };
            token.change_true_edges(|edges| edges.start |= is_opening);
            is_opening = false;
            tokens.push(token);
            origins.push(Origin {
                words: index..index + 1,
                mark,
                case: Case::of(&word.text),
                hesitation: is_filled_pause(&spelling).then(|| letters(&word.text)),
            });
        }

        self.transcript.speakers.push(Speaker {
            name: speaker.name.clone(),
            words: tokens,
            ..*speaker
        });
        self.origins.push(origins);
    }
}

fn letters(text: &str) -> String {
    let letters = text.trim_matches(|letter: char| !letter.is_alphanumeric());
    letters.to_lowercase()
}

/// An SU or an edit that ends after a noise ends after the token before it.
fn take_boundary_of_noise(token: &mut Word, noise: &Word) {
    if token.tags.su.is_none() {
        token.tags.su = noise.tags.su;
    }
    if token.tags.edit && noise.tags.ip {
        token.tags.ip = true;
    }
}

/// Whether `spelling` is the second half of a contraction whose first half is `host`.
fn is_clitic(host: &str, spelling: &str) -> bool {
    CLITICS.contains(&spelling) || matches!((host, spelling), ("gon" | "wan", "na") | ("got", "ta"))
}

/// Appends a contraction's second half to its first, which takes over the boundary after it.
fn join_clitic(host: &mut Word, clitic: &Word, spelling: &str) {
    host.text.push_str(spelling);
    host.end = host.end.max(clitic.end);
    host.change_true_edges(|edges| edges.end = clitic.true_edges().end);
    host.heard = clitic.heard;
    host.phones.extend_from_slice(&clitic.phones);
    host.tags.copy_layer(Layer::Ip, &clitic.tags);
    host.tags.copy_layer(Layer::Su, &clitic.tags);
}
