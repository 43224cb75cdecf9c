//! The changes that keep the recovery file's copy of the transcript equal to the editor's.

use juncture_transcript::{Annotators, Cast, PitchEdits, Speaker, Splice, Transcript};

pub enum TranscriptChange {
    Words(Splice),
    Cast(Cast),
    /// Sets a speaker's name, channel and pitch range. An index one past the last speaker adds a speaker.
    Speaker(usize, Speaker),
    Pitch(PitchEdits),
    Annotators(Annotators),
}

impl TranscriptChange {
    pub fn apply(&self, transcript: &mut Transcript) {
        match self {
            Self::Words(splice) => splice.apply(transcript),
            Self::Cast(cast) => cast.apply(transcript),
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
