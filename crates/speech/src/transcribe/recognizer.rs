//! The text of one piece of sound, by greedy decoding of Whisper.

use std::path::Path;

use anyhow::Result;
use juncture_base::Progress;
use juncture_learn::layers::add;
use juncture_learn::{argmax, softmax};
use juncture_transcript::spelling::hesitates;
use rten_simd::SimdOp;
use rten_vecmath::LogSoftmax;

use crate::networks::mel;
use crate::networks::vocabulary::{END, NO_SPEECH, PREVIOUS, START, TASK, Vocabulary};
use crate::networks::whisper::{Head, POSITIONS, Sound, Whisper};
use crate::store::{Size, VOCABULARY, WEIGHTS};

/// Whisper goes on in the style of its prompt, and would otherwise tidy the speech.
const PROMPT: &str = " Um, so, uh, I, I was, I mean, we were, um, like, you know, going to the, the, uh, the place. Mm-hmm. Uh, yeah.";
const MOST_TOKENS: usize = POSITIONS / 2;

/// A piece has no speech if the model gives that this probability, or the lower one and its text is doubtful.
const SURELY_NO_SPEECH: f32 = 0.9;
const POSSIBLY_NO_SPEECH: f32 = 0.4;
/// A text is doubtful if the mean log probability of its tokens is below this.
const DOUBTFUL_LOG_PROBABILITY: f32 = -0.8;

const NEGLIGIBLE_LOG_PROBABILITY: f32 = -12.0;
/// The decoder is stopped once it has written a phrase this often in a row, in at least this many tokens.
const LOOP_REPEATS: usize = 4;
const LOOP_TOKENS: usize = 32;
/// Such a phrase is looked for up to this many tokens in length.
const LONGEST_LOOP: usize = 24;

/// The layer and number of the heads that best follow a word through the sound, while the decoder reads it.
/// They were chosen by their word starts in a few minutes of the meeting and of two interviews.
fn timing_heads(size: Size) -> Vec<Head> {
    let places: &[(usize, usize)] = match size {
        Size::Base => &[(0, 5), (1, 2), (2, 4), (3, 0), (4, 2)],
        Size::Small => &[(3, 10), (7, 4), (7, 8)],
    };
    let heads = places.iter().map(|&(layer, number)| Head { layer, number });
    heads.collect()
}

pub struct Recognizer {
    model: Whisper,
    vocabulary: Vocabulary,
    timing_heads: Vec<Head>,
    /// The tokens that the model reads before the task.
    prompt: Vec<usize>,
    /// Adding this to the scores of the tokens leaves only those that can be part of speech, and the end.
    mask: Vec<f32>,
}

/// Whether the model is asked to write hesitations.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Verbatim,
    /// Without the prompt, the model leaves many hesitations out, but is less likely to invent them or to skip speech.
    Plain,
}

/// What the model wrote in one go.
#[derive(Default)]
struct Written {
    words: Vec<WrittenWord>,
    mean_log_probability: f32,
}

#[derive(Default)]
pub struct WrittenWord {
    /// The word with its punctuation.
    pub text: String,
    /// For each of its tokens but punctuation, the attention to each frame of the piece.
    pub attention: Vec<Vec<f32>>,
    /// The log probability of the word's least probable token, not counting punctuation.
    pub log_probability: f32,
    /// The like probability of its letters alone, whatever their case and whatever punctuation comes before them.
    pub probability: Option<f32>,
}

impl Written {
    fn is_doubtful(&self) -> bool {
        self.mean_log_probability < DOUBTFUL_LOG_PROBABILITY
    }

    fn only_hesitates(&self) -> bool {
        self.words.iter().all(|word| hesitates(&word.text))
    }

    fn push(&mut self, token: &str, attention: &[f32], log_probability: f32, of_letters: f32) {
        let is_spoken = token.contains(|letter: char| letter.is_ascii_alphanumeric());
        // Whisper sometimes leaves out the space after a sentence.
        let follows_a_stop =
            |word: &WrittenWord| word.text.ends_with(['?', '!']) || word.text.ends_with("...");
        let starts_word = match self.words.last() {
            Some(last) => token.starts_with(' ') || (is_spoken && follows_a_stop(last)),
            None => true,
        };
        if starts_word {
            self.words.push(WrittenWord::default());
        }
        let last = self.words.len() - 1;
        let word = &mut self.words[last];
        word.text += token.trim();
        if is_spoken {
            word.attention.push(attention.to_vec());
            word.log_probability = word.log_probability.min(log_probability);
            word.probability = Some(word.probability.unwrap_or(1.0).min(of_letters));
        }
    }
}

impl Recognizer {
    pub fn read(models: &Path, size: Size) -> Result<Self> {
        let (vocabulary, model) = rayon::join(
            || size.model().read(models, VOCABULARY, Vocabulary::read),
            || size.model().read(models, WEIGHTS, Whisper::read),
        );
        let vocabulary = vocabulary?;

        let mut prompt = vec![PREVIOUS];
        prompt.extend(vocabulary.encode(PROMPT)?);
        let is_allowed = |token: usize| token == END || vocabulary.is_spoken(token);
        let mask = (0..=END)
            .map(|token| if is_allowed(token) { 0.0 } else { f32::MIN })
            .collect();

        Ok(Self {
            model: model?,
            vocabulary,
            timing_heads: timing_heads(size),
            prompt,
            mask,
        })
    }

    /// What is said in up to 30 seconds of samples. It may stop short of their end.
    pub fn write(
        &self,
        samples: &[f32],
        style: Style,
        progress: &Progress,
    ) -> Result<Vec<WrittenWord>> {
        let sound = self.model.hear(&mel::spectrogram(samples)?)?;
        let no_speech = self.no_speech_probability(&sound)?;
        if no_speech > SURELY_NO_SPEECH {
            return Ok(Vec::new());
        }

        let mut written = self.decode(&sound, style, progress)?;
        // When the model cannot make out the sound, it repeats its prompt.
        let is_an_echo = no_speech > POSSIBLY_NO_SPEECH && written.only_hesitates();
        if style == Style::Verbatim && (is_an_echo || written.is_doubtful()) {
            let plain = self.decode(&sound, Style::Plain, progress)?;
            if is_an_echo || plain.mean_log_probability > written.mean_log_probability {
                written = plain;
            }
        }
        // Speech that the model skipped the first time is seldom clear, so a doubtful text for it is dropped.
        let needs_confidence = no_speech > POSSIBLY_NO_SPEECH || style == Style::Plain;
        if needs_confidence && written.is_doubtful() {
            return Ok(Vec::new());
        }
        Ok(written.words)
    }

    /// Takes the best token again and again, until the text ends or loops.
    fn decode(&self, sound: &Sound, style: Style, progress: &Progress) -> Result<Written> {
        let prompt = match style {
            Style::Verbatim => &self.prompt[..],
            Style::Plain => &[],
        };
        let mut text = self.model.text(sound, &self.timing_heads);
        let mut logits = text.next_logits(&[prompt, &[START], &TASK].concat())?;
        let mut written = Written::default();
        let mut tokens = Vec::new();
        let mut total = 0.0;
        while tokens.len() < MOST_TOKENS {
            progress.advance(0)?;
            let scores = LogSoftmax::new_mut(&mut logits).dispatch();
            add(scores, &self.mask);
            let best = argmax(&scores[..=END]);
            let log_probability = scores[best];
            total += log_probability;
            if best == END {
                break;
            }

            // A loop is left between two words. Its repeats are counted later, and what follows is heard again.
            let token = self.vocabulary.decode(best);
            if token.starts_with(' ') && ends_in_a_loop(&tokens) {
                break;
            }

            let of_letters = self.probability_of_letters(&scores[..END], &token);
            tokens.push(best);
            logits = text.next_logits(&[best])?;
            written.push(&token, text.attention(), log_probability, of_letters);
        }

        // The end counts as a token.
        written.mean_log_probability = total / (tokens.len() + 1) as f32;
        written.words.retain(|word| !word.attention.is_empty());
        Ok(written)
    }

    /// The share of a token and its spellings in other cases, among the tokens that have letters.
    fn probability_of_letters(&self, scores: &[f32], token: &str) -> f32 {
        let (mut own, mut all) = (0.0, f32::MIN_POSITIVE);
        for (other, score) in scores
            .iter()
            .enumerate()
            .filter(|&(_, &score)| score > NEGLIGIBLE_LOG_PROBABILITY)
        {
            let text = self.vocabulary.decode(other);
            if text.contains(|letter: char| letter.is_ascii_alphanumeric()) {
                all += score.exp();
                own += if text.eq_ignore_ascii_case(token) {
                    score.exp()
                } else {
                    0.0
                };
            }
        }
        own / all
    }

    /// How likely the model finds it that there is no speech, or that its text begins as "[music]" does. It is
    /// asked without the prompt, after which it expects speech whatever it hears.
    fn no_speech_probability(&self, sound: &Sound) -> Result<f32> {
        let mut text = self.model.text(sound, &[]);
        let mut after_start = text.next_logits(&[START])?;
        softmax(&mut after_start);
        let mut after_task = text.next_logits(&TASK)?;
        softmax(&mut after_task);

        let noises = (0..END).filter(|&token| self.vocabulary.starts_a_noise(token));
        let noise: f32 = noises.map(|token| after_task[token]).sum();
        Ok(1.0 - (1.0 - after_start[NO_SPEECH]) * (1.0 - noise))
    }
}

fn ends_in_a_loop(tokens: &[usize]) -> bool {
    (1..=LONGEST_LOOP).any(|length| {
        let phrases = tokens.rchunks_exact(length);
        let repeats = phrases
            .take_while(|phrase| tokens.ends_with(phrase))
            .count();
        repeats >= LOOP_REPEATS && repeats * length >= LOOP_TOKENS
    })
}
