//! The changes that keep the recovery file's copy of the transcript equal to the editor's.

use std::sync::Arc;

use juncture_transcript::{
    Annotators, Cast, Language, Original, PitchEdits, SourceFile, Speaker, Splice, Tier, Transcript,
};

pub enum TranscriptChange {
    Words(Splice),
    Cast(Cast),
    /// Sets a speaker's name, channel and pitch range. An index one past the last speaker adds a speaker.
    Speaker(usize, Speaker),
    Pitch(PitchEdits),
    Tiers(Vec<Tier>),
    Annotators(Annotators),
    Files(KeptFiles),
    Language(Option<Language>),
}

/// The user's tiers, and the file that they and the words came from.
pub struct KeptFiles {
    pub tiers: Vec<Tier>,
    pub original: Option<Arc<Original>>,
    pub source: Option<SourceFile>,
}

impl TranscriptChange {
    pub fn apply(&self, transcript: &mut Transcript) {
        match self {
            Self::Words(splice) => splice.apply(transcript),
            Self::Cast(cast) => cast.apply(transcript),
            Self::Files(KeptFiles {
                tiers,
                original,
                source,
            }) => {
                transcript.tiers.clone_from(tiers);
                transcript.original.clone_from(original);
                transcript.source.clone_from(source);
            }
            Self::Language(language) => transcript.stated_language = *language,
            Self::Tiers(tiers) => transcript.tiers.clone_from(tiers),
            Self::Pitch(edits) => transcript.pitch = edits.clone(),
            Self::Annotators(annotators) => transcript.annotators = annotators.clone(),
            Self::Speaker(index, described) => match transcript.speakers.get_mut(*index) {
                Some(speaker) => {
                    *speaker = Speaker {
                        words: std::mem::take(&mut speaker.words),
                        ..described.clone()
                    };
                }
                None => transcript.speakers.push(described.clone()),
            },
        }
    }
}
