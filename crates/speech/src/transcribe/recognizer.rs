//! The text of one piece of sound, by greedy decoding of Whisper.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::{Result, ensure};
use juncture_base::Progress;
use juncture_learn::layers::add;
use juncture_learn::{argmax, softmax};
use juncture_transcript::Language;
use rten_simd::SimdOp;
use rten_vecmath::LogSoftmax;

use super::written::{WrittenToken, WrittenWord, has_letters, words_of};
use crate::networks::prompts;
use crate::networks::vocabulary::{END, START, Vocabulary};
use crate::networks::whisper::{Head, POSITIONS, Sound, Whisper};
use crate::store::Size;

/// The names and terms may take this many of the decoder's positions.
const MOST_TERM_TOKENS: usize = 150;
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
        Size::Turbo => &[(1, 1), (2, 11)],
    };
    let heads = places.iter().map(|&(layer, number)| Head { layer, number });
    heads.collect()
}

/// By how many frames a model's heads look earlier than [`super::timing`] expects.
fn lead_frames(size: Size) -> usize {
    usize::from(size == Size::Turbo)
}

pub struct Recognizer {
    model: Whisper,
    vocabulary: Vocabulary,
    timing_heads: Vec<Head>,
    lead_frames: usize,
    /// The samples that the language was told from, with their encoding. That takes most of the time, so it is used again.
    encoded: Mutex<Vec<(Vec<f32>, Sound)>>,
}

/// What the model is asked to write.
pub struct Task {
    pub language: Language,
    tokens: [usize; 3],
    /// The names and terms, and the hesitant talk, that the model reads before the task.
    terms: Vec<usize>,
    hesitant: Vec<usize>,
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
struct Written {
    words: Vec<WrittenWord>,
    mean_log_probability: f32,
}

impl Written {
    fn is_doubtful(&self) -> bool {
        self.mean_log_probability < DOUBTFUL_LOG_PROBABILITY
    }

    fn only_hesitates(&self, language: Language) -> bool {
        self.words.iter().all(|word| language.hesitates(&word.text))
    }
}

impl Recognizer {
    pub fn read(models: &Path, size: Size) -> Result<Self> {
        let (vocabulary, model) = rayon::join(
            || size.model().vocabulary(models, Vocabulary::read),
            || size.model().network(models, Whisper::read),
        );
        Ok(Self {
            vocabulary: vocabulary?,
            model: model?,
            timing_heads: timing_heads(size),
            lead_frames: lead_frames(size),
            encoded: Mutex::default(),
        })
    }

    /// `terms` are names and other words to expect.
    pub fn task(&self, language: Language, terms: &[String]) -> Result<Task> {
        let terms = Vec::from_iter(
            terms
                .iter()
                .map(|term| term.trim())
                .filter(|term| !term.is_empty()),
        );
        let listed = if terms.is_empty() {
            String::new()
        } else {
            format!(" {}.", terms.join(", "))
        };
        let terms = self.vocabulary.encode(&listed)?;
        ensure!(
            terms.len() <= MOST_TERM_TOKENS,
            "the recognizer cannot keep so many names and terms in mind; give about forty at most"
        );
        let is_allowed = |token: usize| token == END || self.vocabulary.is_spoken(token, language);
        Ok(Task {
            language,
            tokens: self.model.controls.task(language)?,
            terms,
            hesitant: self.vocabulary.encode(prompts::hesitant(language))?,
            mask: (0..=END)
                .map(|token| if is_allowed(token) { 0.0 } else { f32::MIN })
                .collect(),
        })
    }

    /// The probability of each language in up to 30 seconds of samples.
    pub fn languages(&self, samples: Vec<f32>) -> Result<Vec<(Language, f32)>> {
        let sound = self.model.hear(&samples)?;
        let logits = self.model.text(&sound, &[]).next_logits(&[START])?;
        let (languages, mut shares): (Vec<Language>, Vec<f32>) = self
            .model
            .controls
            .languages()
            .map(|(language, token)| (language, logits[token]))
            .unzip();
        softmax(&mut shares);
        self.encoded
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push((samples, sound));
        Ok(languages.into_iter().zip(shares).collect())
    }

    fn hear(&self, samples: &[f32]) -> Result<Sound> {
        let known = self
            .encoded
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .extract_if(.., |(known, _)| known == samples)
            .next();
        known.map_or_else(|| self.model.hear(samples), |(_, sound)| Ok(sound))
    }

    /// What is said in up to 30 seconds of samples. It may stop short of their end.
    pub fn write(
        &self,
        samples: &[f32],
        task: &Task,
        style: Style,
        progress: &Progress,
    ) -> Result<Vec<WrittenWord>> {
        let sound = self.hear(samples)?;
        let no_speech = self.no_speech_probability(&sound, task)?;
        if no_speech > SURELY_NO_SPEECH {
            return Ok(Vec::new());
        }

        let mut written = self.decode(&sound, task, style, progress)?;
        // When the model cannot make out the sound, it repeats its prompt.
        let is_an_echo = no_speech > POSSIBLY_NO_SPEECH && written.only_hesitates(task.language);
        if style == Style::Verbatim && (is_an_echo || written.is_doubtful()) {
            let plain = self.decode(&sound, task, Style::Plain, progress)?;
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
    fn decode(
        &self,
        sound: &Sound,
        task: &Task,
        style: Style,
        progress: &Progress,
    ) -> Result<Written> {
        let mut prompt = task.terms.clone();
        if style == Style::Verbatim {
            prompt.extend(&task.hesitant);
        }
        if !prompt.is_empty() {
            prompt.insert(0, self.model.controls.previous());
        }
        let mut text = self.model.text(sound, &self.timing_heads);
        let mut logits = text.next_logits(&[&prompt[..], &[START], &task.tokens].concat())?;
        let (mut tokens, mut written) = (Vec::new(), Vec::new());
        let mut total = 0.0;
        while tokens.len() < MOST_TOKENS && text.room() > 0 {
            progress.advance(0)?;
            let scores = LogSoftmax::new_mut(&mut logits).dispatch();
            add(scores, &task.mask);
            let best = argmax(&scores[..=END]);
            let log_probability = scores[best];
            total += log_probability;
            if best == END {
                break;
            }

            // A loop's repeats are counted later, and what follows is heard again.
            let bytes = self.vocabulary.bytes(best);
            if has_letters(bytes) && ends_in_a_loop(&tokens) {
                break;
            }

            let of_letters = self.probability_of_letters(&scores[..END], bytes);
            tokens.push(best);
            logits = text.next_logits(&[best])?;
            written.push(WrittenToken {
                bytes,
                attention: [&vec![0.0; self.lead_frames], text.attention()].concat(),
                log_probability,
                of_letters,
            });
        }

        Ok(Written {
            words: words_of(&written),
            // The end counts as a token.
            mean_log_probability: total / (tokens.len() + 1) as f32,
        })
    }

    /// The share of a token and its spellings in other cases, among the tokens that have letters.
    fn probability_of_letters(&self, scores: &[f32], token: &[u8]) -> f32 {
        let small = |bytes: &[u8]| {
            str::from_utf8(bytes)
                .map_or_else(|_| bytes.to_vec(), |text| text.to_lowercase().into_bytes())
        };
        let (letters, mut own, mut all) = (small(token), 0.0, f32::MIN_POSITIVE);
        for (other, score) in scores
            .iter()
            .enumerate()
            .filter(|&(_, &score)| score > NEGLIGIBLE_LOG_PROBABILITY)
        {
            let bytes = self.vocabulary.bytes(other);
            if has_letters(bytes) {
                all += score.exp();
                if small(bytes) == letters {
                    own += score.exp();
                }
            }
        }
        own / all
    }

    /// How likely the model finds it that there is no speech, or that its text begins as "[music]" does. It is
    /// asked without the prompt, after which it expects speech whatever it hears.
    fn no_speech_probability(&self, sound: &Sound, task: &Task) -> Result<f32> {
        let mut text = self.model.text(sound, &[]);
        let mut after_start = text.next_logits(&[START])?;
        softmax(&mut after_start);
        let mut after_task = text.next_logits(&task.tokens)?;
        softmax(&mut after_task);

        let noises = (0..END).filter(|&token| self.vocabulary.starts_a_noise(token));
        let noise: f32 = noises.map(|token| after_task[token]).sum();
        Ok(1.0 - (1.0 - after_start[self.model.controls.no_speech()]) * (1.0 - noise))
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
