//! The aligner's model, and the times that it finds for one run of words.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_transcript::{Interval, Word, WordId, place_between, to_millisecond};

use super::heard::{HeardChannel, Hearing, Onset};
use super::pronunciation::Pronouncer;
use super::{ctc, phones};
use crate::loudness::SHORTEST_PAUSE;
use crate::networks::phones::PhoneNetwork;
use crate::networks::wav2vec2::{LABELS, Wav2Vec2};
use crate::store::ALIGNER;
use juncture_transcript::spelling::spoken_letters;

/// The model that aligns, in memory.
pub struct Aligner {
    letters: Wav2Vec2,
    phones: PhoneNetwork,
    pub(super) alphabet: Alphabet,
}

impl Aligner {
    pub fn read(models: &Path) -> Result<Self> {
        Ok(Self {
            phones: PhoneNetwork::bundled()?,
            letters: ALIGNER.network(models, Wav2Vec2::read)?,
            alphabet: ALIGNER.vocabulary(models, Alphabet::read)?,
        })
    }

    pub(super) fn hearing<'a>(
        &'a self,
        audio: &'a Audio,
        channel: Option<usize>,
        pronouncer: &Pronouncer,
    ) -> Hearing<'a> {
        Hearing {
            letters: &self.letters,
            phones: pronouncer.knows_any_word().then_some(&self.phones),
            audio,
            channel,
        }
    }
}

/// The model's label for each letter.
pub struct Alphabet {
    labels: HashMap<String, u8>,
}

impl Alphabet {
    fn read(json: &[u8]) -> Result<Self> {
        let mut labels: HashMap<String, u8> = serde_json::from_slice(json)?;
        labels.retain(|_, label| usize::from(*label) < LABELS);
        Ok(Self { labels })
    }

    /// The labels of a word's letters, without the letters that the model lacks.
    pub fn spell(&self, text: &str) -> Vec<u8> {
        spoken_letters(text)
            .chars()
            .filter_map(|letter| self.labels.get(&letter.to_string()).copied())
            .collect()
    }
}

/// Words that are aligned together, and the seconds within which they lie.
pub struct Run<'a> {
    pub words: Vec<(WordId, &'a Word)>,
    pub time: Range<f64>,
    pub has_given_times: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    /// The model heard at least one of the word's letters at its place.
    Heard,
    /// It has a place between its neighbours, though none of its letters was heard there.
    Squeezed,
    /// It is one of several words that the recording lacks.
    Unsaid,
    /// It is a noise, has no letters that the model knows, or was missed by the recognizer.
    Unspelled,
}

impl Outcome {
    pub fn is_measured(self) -> bool {
        matches!(self, Self::Heard | Self::Squeezed)
    }
}

pub struct TimedWord {
    pub id: WordId,
    pub time: Range<f64>,
    pub outcome: Outcome,
    /// It is unknown for a word that the model cannot spell.
    pub fit: Option<f32>,
    pub phones: Vec<Interval>,
}

impl TimedWord {
    /// Gives the phones to a word that has its final edges. They are moved `delay` seconds later.
    pub fn give_phones(&self, word: &mut Word, delay: f64) {
        word.phones.clone_from(&self.phones);
        for phone in &mut word.phones {
            [phone.start, phone.end] =
                [phone.start, phone.end].map(|time| to_millisecond(time + delay));
        }
        word.fit_phones();
    }
}

pub fn time_run(
    run: &Run,
    heard: &HeardChannel,
    alphabet: &Alphabet,
    pronouncer: &Pronouncer,
) -> Vec<TimedWord> {
    let frames = heard.frames_in(&run.time);
    let spellings: Vec<Vec<u8>> = run
        .words
        .iter()
        .map(|(_, word)| alphabet.spell(&word.text))
        .collect();
    let places = ctc::place_words(&heard.emissions[frames.clone()], &spellings);

    let mut timed_words: Vec<TimedWord> = Vec::new();
    let mut letters_end = 0;
    let mut all_letters = vec![None; run.words.len()];
    for ((&(id, word), place), spelling) in run.words.iter().zip(places).zip(&spellings) {
        let Some(place) = place else {
            let outcome = if spelling.is_empty() {
                Outcome::Unspelled
            } else {
                Outcome::Unsaid
            };
            let time = word.start..word.end;
            let fit = (outcome == Outcome::Unsaid).then_some(0.0);
            timed_words.push(TimedWord {
                id,
                time,
                outcome,
                fit,
                phones: Vec::new(),
            });
            continue;
        };
        let onset = Onset::of(&word.text);
        let letters = frames.start + place.frames.start..frames.start + place.frames.end;
        let mut time = heard.extent(&letters, onset);
        if let Some(previous) = timed_words
            .iter_mut()
            .rfind(|word| word.outcome.is_measured())
            && time.start - previous.time.end < SHORTEST_PAUSE
        {
            time.start = heard.meeting_time(letters_end, letters.start, onset);
            previous.time.end = time.start;
        }
        letters_end = letters.end;
        all_letters[timed_words.len()] = Some(letters);
        let outcome = if place.was_heard {
            Outcome::Heard
        } else {
            Outcome::Squeezed
        };
        let for_each_letter = (place.log_odds / spelling.len() as f32).exp();
        let fit = Some((for_each_letter * 1000.0).round() / 1000.0);
        timed_words.push(TimedWord {
            id,
            time,
            outcome,
            fit,
            phones: Vec::new(),
        });
    }
    if pronouncer.knows_any_word() {
        phones::refine(&mut timed_words, &all_letters, run, heard, pronouncer);
    }
    fit_unmeasured(&mut timed_words, run);
    timed_words
}

/// Puts the words that got no place between their neighbours, at their given times as far as those fit.
pub fn fit_unmeasured(timed_words: &mut [TimedWord], run: &Run) {
    let word_of = |timed: &TimedWord| Word::new("", timed.time.start, timed.time.end);
    let mut spread: Vec<Word> = timed_words.iter().map(word_of).collect();
    let is_measured: Vec<bool> = timed_words
        .iter()
        .map(|timed| timed.outcome.is_measured())
        .collect();
    place_between(&mut spread, &is_measured);

    let mut next_start = f64::INFINITY;
    for (timed, spread) in timed_words.iter_mut().zip(spread).rev() {
        if timed.outcome.is_measured() {
            next_start = timed.time.start;
        } else if run.has_given_times {
            timed.time = timed.time.start.min(next_start)..timed.time.end.min(next_start);
        } else {
            timed.time = spread.start..spread.end;
        }
    }
}
