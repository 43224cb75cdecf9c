//! Tells the language from the sound, as Whisper does, but from several stretches of speech.

use std::fmt;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::{Diagnostic, DiagnosticKind, Progress, Remedy};
use juncture_transcript::Language;

use super::pieces::Piece;
use super::recognizer::Recognizer;
use crate::workers;

/// The language is told from at most this many pieces, from all parts of the recording.
const PIECES: usize = 4;
/// The language is sure with this share of the votes. Another is named beside it from the lower share on.
const SURE: f32 = 0.7;
const WORTH_NAMING: f32 = 0.1;

/// What the sound says of the language. Each piece votes by its length and the model's probabilities.
///
/// As an error, it says that a transcription waits for a choice of language or recognizer.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct HeardLanguage {
    /// The most votes come first.
    votes: Vec<(Language, f32)>,
}

impl HeardLanguage {
    /// Listens to some of the pieces, each of which comes with its channel.
    pub(super) fn listen(
        &mut self,
        recognizer: &Recognizer,
        audio: &Audio,
        pieces: &[(usize, Piece)],
        progress: &Progress,
    ) -> Result<()> {
        let count = pieces.len().min(PIECES);
        let chosen = Vec::from_iter(
            (0..count).map(|part| &pieces[(2 * part + 1) * pieces.len() / (2 * count)]),
        );
        progress.begin("Listening for the language", count);
        let hear = |(channel, piece): &&(usize, Piece)| {
            let shares = recognizer.languages(piece.samples(audio, Some(*channel))?)?;
            progress.advance(1)?;
            Ok((shares, piece.frames.len() as f32))
        };
        workers::in_order(&chosen, hear, |(shares, weight)| self.add(&shares, weight))
    }

    fn add(&mut self, shares: &[(Language, f32)], weight: f32) {
        for &(language, share) in shares {
            match self.votes.iter_mut().find(|(known, _)| *known == language) {
                Some((_, votes)) => *votes += weight * share,
                None => self.votes.push((language, weight * share)),
            }
        }
        self.votes.sort_by(|a, b| b.1.total_cmp(&a.1));
    }

    /// The number of frames that have been heard.
    pub(super) fn frames(&self) -> f32 {
        self.votes.iter().map(|(_, votes)| votes).sum()
    }

    /// It is English if nothing was heard.
    pub fn likeliest(&self) -> Language {
        self.votes
            .first()
            .map_or(Language::ENGLISH, |(language, _)| *language)
    }

    pub fn is_sure(&self) -> bool {
        self.votes
            .first()
            .is_none_or(|(_, votes)| *votes >= SURE * self.frames())
    }

    /// A warning if the language is in doubt.
    pub fn diagnostic(&self) -> Option<Diagnostic> {
        let note = Diagnostic::new(DiagnosticKind::Language, self.to_string())
            .with_remedy(Remedy::ChooseLanguage);
        (!self.is_sure()).then_some(note)
    }
}

impl fmt::Display for HeardLanguage {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.is_sure() {
            return write!(formatter, "the speech sounds like {}", self.likeliest());
        }
        write!(
            formatter,
            "the language is not clear from the sound; it is most like {}",
            self.likeliest()
        )?;
        let mut others = self.votes[1..]
            .iter()
            .filter(|(_, votes)| *votes >= WORTH_NAMING * self.frames());
        others.try_for_each(|(language, _)| write!(formatter, ", then {language}"))
    }
}

impl std::error::Error for HeardLanguage {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_greeting_in_another_language_is_outvoted_and_half_a_recording_is_a_doubt() {
        let french = Language::named("fr").unwrap();
        let mut heard = HeardLanguage::default();
        heard.add(&[(Language::ENGLISH, 0.9), (french, 0.1)], 100.0);
        heard.add(&[(french, 1.0)], 1400.0);
        assert_eq!(heard.to_string(), "the speech sounds like French");
        heard.add(&[(Language::ENGLISH, 1.0)], 1200.0);
        assert!(
            heard
                .to_string()
                .ends_with("most like French, then English")
        );
    }
}
