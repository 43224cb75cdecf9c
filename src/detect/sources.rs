//! Explains a word by what its words, its timing and its sound each gave.

use std::sync::Arc;

use anyhow::Result;

use super::detector::Reason;
use super::evidence::Evidence;
use super::model::Model;
use crate::progress::Progress;
use crate::transcript::spelling::Tokens;
use crate::transcript::{Edges, Layer, Probs, WordId, timed_utterances};

/// An edit is mentioned only if some step gives it this probability.
const WORTH_MENTION: f32 = 0.05;

/// The probabilities once one more kind of evidence is in.
struct Step {
    name: &'static str,
    probs: Probs,
}

/// There is nothing to say where the words are the only evidence.
pub fn explain_sources(model: &Model, evidence: &Evidence, id: WordId) -> Result<Option<Reason>> {
    let Some(token) = evidence.token_containing(id.speaker, id.index) else {
        return Ok(None);
    };
    let steps = steps(model, evidence, id.speaker, token)?;
    if steps.len() < 2 {
        return Ok(None);
    }
    let may_be_edit = steps.iter().any(|step| step.probs.edit >= WORTH_MENTION);
    let mut lines = Vec::new();
    for Step { name, probs } in steps {
        let mut line = format!("{name}: SU end {:.0}%", 100.0 * probs.of(Layer::Su));
        if may_be_edit {
            line += &format!(", edit {:.0}%", 100.0 * probs.edit);
        }
        lines.push(line);
    }
    Ok(Some(Reason::new("What the evidence gave", lines)))
}

fn steps(model: &Model, evidence: &Evidence, speaker: usize, token: usize) -> Result<Vec<Step>> {
    let words = evidence.words(speaker);
    // The pauses of an utterance are placed all together.
    let utterance = timed_utterances(words)
        .into_iter()
        .find(|utterance| utterance.contains(&token));
    let tokens = utterance.clone().unwrap_or(token..token + 1);
    let place = token - tokens.start;
    let run = |evidence: &Evidence| {
        model.before_listening(evidence, speaker, tokens.clone(), &Progress::default())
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

    if utterance.is_some() || !words[token].estimated {
        let silent = Evidence {
            tokens: evidence.tokens.clone(),
            prosody: None,
        };
        probs = run(&silent)?;
        steps.push(Step {
            name: "With timing",
            probs: probs[place],
        });
        if evidence.prosody.is_some() {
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
        word.estimated = true;
        word.true_edges = Edges::default();
    }
    untimed
}
