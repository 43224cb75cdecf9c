//! Fits the listening stage of a model.

use anyhow::Result;
use juncture_base::Progress;
use juncture_learn::logistic::{self, Example};
use juncture_transcript::{Layer, SuType};

use super::conversation::Conversation;
use super::listening::{INPUTS, Listening, Weighing};
use super::model::Model;

/// The ridge penalty, which draws the weights towards the cautious weighing.
const RIDGE: f32 = 2.0;

impl Listening {
    /// Fits a stage on the words that have been listened to, and that a person has tagged. The stage runs after the
    /// model's other stages. If there are no such words, the default stage is returned.
    pub fn train(model: &Model, recordings: &[Conversation]) -> Result<Self> {
        let mut ends = Vec::new();
        let mut questions = Vec::new();
        for evidence in recordings {
            for speaker in evidence.speakers() {
                let tokens = evidence.words(speaker);
                if tokens.iter().all(|token| token.heard.is_none()) {
                    continue;
                }
                let is_punctuated = evidence.tokens.has_punctuation(speaker);
                let all_probs = model.before_listening(
                    evidence,
                    speaker,
                    0..tokens.len(),
                    &Progress::default(),
                )?;
                for (token, probs) in tokens.iter().zip(&all_probs) {
                    let Some(heard) = token.heard.filter(|_| token.set_by[Layer::Su].is_human())
                    else {
                        continue;
                    };
                    let end = Weighing::of_end(probs, &heard, is_punctuated);
                    ends.push(example(&end, token.tags.su.is_some()));
                    if let Some(su) = token.tags.su {
                        let question = Weighing::of_question(probs, &heard, is_punctuated);
                        questions.push(example(&question, su == SuType::Question));
                    }
                }
            }
        }
        Ok(Self {
            end: fit(&ends),
            question: fit(&questions),
        })
    }
}

fn example(weighing: &Weighing, outcome: bool) -> Example {
    Example {
        offset: weighing.offset,
        inputs: weighing.inputs.to_vec(),
        outcome,
    }
}

fn fit(examples: &[Example]) -> [f32; INPUTS] {
    let examples: Vec<&Example> = examples.iter().collect();
    let weights = logistic::fit(&examples, &[RIDGE; INPUTS]);
    std::array::from_fn(|input| weights[input])
}
