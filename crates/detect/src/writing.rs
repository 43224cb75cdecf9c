//! Commas and true case, for a transcript that came without them.

use std::borrow::Cow;

use anyhow::Result;
use juncture_base::Progress;
use juncture_transcript::Language;
use juncture_transcript::Transcript;
use juncture_transcript::spelling::Tokens;

use super::model::Model;

/// The model that supplies commas and case where the tags came from a person, or from a model that does not predict
/// them. Its licence allows any use.
const STAND_IN: &str = "neural-ami";

/// The transcript with the commas and capitals that it lacks. Its tags stay as they are.
pub fn with_writing<'a>(
    transcript: &'a Transcript,
    progress: &Progress,
) -> Result<Cow<'a, Transcript>> {
    let has_writing = transcript
        .words()
        .any(|word| word.probs.is_some_and(|probs| probs.writing.is_some()));
    if has_writing {
        return Ok(Cow::Borrowed(transcript));
    }
    let tokens = Tokens::new(transcript);
    let lacks_nothing = (0..transcript.speakers.len())
        .all(|speaker| tokens.has_punctuation(speaker) && tokens.has_true_case(speaker));
    if lacks_nothing || transcript.language() != Language::ENGLISH {
        return Ok(Cow::Borrowed(transcript));
    }

    let found = Model::load(STAND_IN)?.all_probabilities(transcript, None, progress)?;
    let mut written = transcript.clone();
    for (word, probs) in written.words_mut().zip(found.into_iter().flatten()) {
        word.probs.get_or_insert_default().writing = probs.writing;
    }
    Ok(Cow::Owned(written))
}
