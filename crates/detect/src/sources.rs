//! Explains a word's tags by adding one kind of evidence at a time: the words, their timing, and the sound.

use std::sync::Arc;

use anyhow::Result;
use juncture_base::Progress;
use juncture_transcript::spelling::Tokens;
use juncture_transcript::{Probs, WordId, timed_utterances};

use super::conversation::Conversation;
use super::evidence::Evidence;
use super::model::Model;

/// A word's probabilities after one more kind of evidence has been added.
pub struct Step {
    pub name: &'static str,
    pub probs: Probs,
}

/// The steps from the words alone to all the evidence that there is. A noise has none.
pub fn steps(model: &Model, evidence: &Evidence, id: WordId) -> Result<Vec<Step>> {
    let speaker = id.speaker;
    let Some(token) = evidence.token_containing(speaker, id.index) else {
        return Ok(Vec::new());
    };
    let words = evidence.words(speaker);
    // The pauses of an utterance are placed all together.
    let utterance = timed_utterances(words)
        .into_iter()
        .find(|utterance| utterance.contains(&token));
    let tokens = utterance.clone().unwrap_or(token..token + 1);
    let place = token - tokens.start;
    let run = |evidence: &Evidence| {
        let evidence = Conversation::new(evidence);
        model.before_listening(&evidence, speaker, tokens.clone(), &Progress::default())
    };

    let untimed = Evidence {
        tokens: Arc::new(without_times(&evidence.tokens)),
        prosody: None,
    };
    let mut probs = run(&untimed)?;
    let mut steps = vec![Step {
        name: "Words alone",
        probs: probs[place],
    }];

    if utterance.is_some() || !words[token].is_estimated() {
        let silent = Evidence {
            tokens: evidence.tokens.clone(),
            prosody: None,
        };
        probs = run(&silent)?;
        steps.push(Step {
            name: "With timing",
            probs: probs[place],
        });
        // The detector runs again, because one that a user trained on audio reads F0 itself.
        if evidence.has_sound(speaker) {
            probs = run(evidence)?;
            steps.push(Step {
                name: "With F0 and energy",
                probs: probs[place],
            });
        }
    }
    if words[token].heard.is_some() {
        model
            .listening()
            .adjust(evidence, speaker, tokens.start, &mut probs);
        steps.push(Step {
            name: "With listening",
            probs: probs[place],
        });
    }
    Ok(steps)
}

/// The words as a typed transcript has them: in order, but with times that say nothing.
fn without_times(tokens: &Tokens) -> Tokens {
    let mut untimed = tokens.clone();
    for word in untimed.transcript.words_mut() {
        word.set_timing(juncture_transcript::Timing::Unknown);
    }
    untimed
}
