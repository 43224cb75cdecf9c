//! The text of one piece of sound, by greedy decoding of Whisper.

use std::path::Path;

use anyhow::Result;

use super::mel;
use super::store::{RECOGNIZER, VOCABULARY, WEIGHTS};
use super::vocabulary::{END, NO_SPEECH, PREVIOUS, START, TASK, Vocabulary};
use super::whisper::{POSITIONS, State, Whisper};
use crate::learn::softmax;

/// Whisper goes on in the style of its prompt, and would otherwise tidy the speech.
const PROMPT: &str = " Um, so, uh, I, I was, I mean, we were, um, like, you know, going to the, the, uh, the place. Mm-hmm. Uh, yeah.";
const MOST_TOKENS: usize = POSITIONS / 2;

/// The model is not asked about a piece whose samples are all smaller than this.
const SILENT_SAMPLE: f32 = 1e-3;
/// By Whisper's own rule, a piece has no speech if [`NO_SPEECH`] is more probable than this, and the
/// text is doubtful.
const NO_SPEECH_PROBABILITY: f32 = 0.6;
/// A text is doubtful if the mean log probability of its tokens is below this.
const DOUBTFUL_LOG_PROBABILITY: f32 = -1.0;
/// This keeps the logarithm of a probability finite.
const PROBABILITY_FLOOR: f32 = 1e-9;

/// A phrase that comes this often in a row is the decoder stuck in a loop.
const LOOP_REPEATS: usize = 6;
/// Such a phrase is looked for up to this many tokens in length.
const LONGEST_LOOP: usize = 24;

pub struct Recognizer {
    model: Whisper,
    vocabulary: Vocabulary,
    /// The tokens that the model reads before the task.
    prompt: Vec<usize>,
    /// The tokens that the model may write: those that can be part of speech, and the end.
    allowed: Vec<usize>,
}

/// What the model wrote for one piece.
struct Written {
    tokens: Vec<usize>,
    mean_log_probability: f32,
}

impl Recognizer {
    pub fn read(models: &Path) -> Result<Self> {
        let vocabulary = RECOGNIZER.read(models, VOCABULARY, Vocabulary::read)?;
        let model = RECOGNIZER.read(models, WEIGHTS, Whisper::read)?;

        let mut prompt = vec![PREVIOUS];
        prompt.extend(vocabulary.encode(PROMPT)?);
        prompt.push(START);

        let mut allowed: Vec<usize> = (0..END)
            .filter(|&token| vocabulary.is_spoken(token))
            .collect();
        allowed.push(END);

        Ok(Self {
            model,
            vocabulary,
            prompt,
            allowed,
        })
    }

    /// What is said in up to 30 seconds of samples. It is empty if they hold no speech.
    pub fn text(&self, samples: &[f32]) -> Result<String> {
        if samples.iter().all(|sample| sample.abs() < SILENT_SAMPLE) {
            return Ok(String::new());
        }

        let mut state = self.model.listen(mel::spectrogram(samples)?)?;
        let mut after_prompt = self.model.next_logits(&mut state, &self.prompt)?;
        softmax(&mut after_prompt);
        let written = self.write(&mut state)?;

        let is_doubtful = written.mean_log_probability < DOUBTFUL_LOG_PROBABILITY;
        if after_prompt[NO_SPEECH] > NO_SPEECH_PROBABILITY && is_doubtful {
            return Ok(String::new());
        }
        Ok(self.vocabulary.decode(&written.tokens))
    }

    /// Sets the task, and takes the best token again and again until the text ends or loops.
    fn write(&self, state: &mut State) -> Result<Written> {
        let mut logits = self.model.next_logits(state, &TASK)?;
        let mut tokens = Vec::new();
        let mut log_probability = 0.0;
        while tokens.len() < MOST_TOKENS {
            let best = self.best_allowed(&logits);
            let mut probabilities = logits;
            softmax(&mut probabilities);
            log_probability += probabilities[best].max(PROBABILITY_FLOOR).ln();
            if best == END {
                break;
            }

            tokens.push(best);
            if let Some(length) = looping_phrase_length(&tokens) {
                // The phrase is kept once.
                tokens.truncate(tokens.len() - (LOOP_REPEATS - 1) * length);
                break;
            }
            logits = self.model.next_logits(state, &[best])?;
        }

        // The end counts as a token.
        let mean_log_probability = log_probability / (tokens.len() + 1) as f32;
        Ok(Written {
            tokens,
            mean_log_probability,
        })
    }

    fn best_allowed(&self, logits: &[f32]) -> usize {
        let allowed = self.allowed.iter().copied();
        allowed
            .max_by(|&a, &b| logits[a].total_cmp(&logits[b]))
            .unwrap_or(END)
    }
}

/// The length of the shortest phrase that the tokens end with [`LOOP_REPEATS`] times over.
fn looping_phrase_length(tokens: &[usize]) -> Option<usize> {
    (1..=LONGEST_LOOP).find(|&length| {
        let phrases = tokens.rchunks_exact(length);
        let repeats = phrases.take_while(|phrase| tokens.ends_with(phrase));
        repeats.count() >= LOOP_REPEATS
    })
}
