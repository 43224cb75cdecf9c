//! Has Whisper punctuate known words in one piece of sound.

use std::path::Path;

use anyhow::Result;
use juncture_base::Progress;
use juncture_learn::argmax;
use juncture_transcript::Language;
use juncture_transcript::spelling::{Case, is_unspaced};
use rten_simd::SimdOp;
use rten_vecmath::LogSoftmax;

use crate::networks::prompts;
use crate::networks::vocabulary::{START, Vocabulary};
use crate::networks::whisper::{Text, Whisper};
use crate::store::LISTENER;

/// Whisper goes on in the style of its prompt. Without one, it sometimes writes no punctuation at all.
const PROMPT: &str = " Um, so, uh, I was there. We, we all were. And how was it? Okay. Yeah.";
/// Three marks may follow a word. In a list of choices, the choice of no mark comes before them.
const MARKS: usize = 3;
const CHOICES: usize = 1 + MARKS;
/// A piece whose samples are all smaller than this is silent, and nothing is heard in it.
const SILENT_SAMPLE: f32 = 1e-3;

pub struct Listener {
    model: Whisper,
    vocabulary: Vocabulary,
    /// The tokens that the model reads before the words.
    prompt: Vec<usize>,
    marks: Vec<usize>,
}

/// Log odds for the boundary after a word.
pub struct Odds {
    /// The log odds of a full stop or question mark, against a comma or no mark.
    pub end: f32,
    /// The log odds of a question mark against a full stop.
    pub question: f32,
}

/// The tokens of a word in each case in which it may be written.
struct Spellings(Vec<Vec<usize>>);

impl Spellings {
    /// The log probability that the word starts here, given those of all tokens.
    fn log_probability(&self, log_probabilities: &[f32]) -> f32 {
        let each = self.0.iter().map(|tokens| log_probabilities[tokens[0]]);
        each.reduce(log_add).unwrap_or(0.0)
    }

    fn likeliest(&self, scores: &[f32]) -> &[usize] {
        let each: Vec<f32> = self.0.iter().map(|tokens| scores[tokens[0]]).collect();
        &self.0[argmax(&each)]
    }
}

impl Listener {
    pub fn read(models: &Path, language: Language) -> Result<Self> {
        let vocabulary = LISTENER.vocabulary(models, Vocabulary::read)?;
        let model = LISTENER.network(models, Whisper::read)?;
        let style = if language == Language::ENGLISH {
            PROMPT
        } else {
            prompts::hesitant(language)
        };
        let mut prompt = vec![model.controls.previous()];
        prompt.extend(vocabulary.encode(style)?);
        prompt.push(START);
        prompt.extend(model.controls.task(language)?);
        let mut marks = Vec::new();
        for mark in marks_of(language) {
            marks.extend(vocabulary.encode(mark)?.first());
        }
        Ok(Self {
            model,
            vocabulary,
            prompt,
            marks,
        })
    }

    /// The odds after each of the words, as far as they fit the decoder. Each word is a step of `progress`.
    ///
    /// A mark is judged together with the start of the word after it, which for the last word is `next`.
    /// The model then reads on with the likeliest mark and case.
    pub fn punctuate(
        &self,
        samples: &[f32],
        words: &[&str],
        next: Option<&str>,
        progress: &Progress,
    ) -> Result<Vec<Odds>> {
        if samples.iter().all(|sample| sample.abs() < SILENT_SAMPLE) {
            progress.advance(words.len())?;
            return Ok(Vec::new());
        }
        let mut spellings = Vec::new();
        for word in words.iter().copied().chain(next) {
            spellings.push(self.spellings(word)?);
        }

        let sound = self.model.hear(samples)?;
        let mut text = self.model.text(&sound, &[]);
        let mut scores = text.next_logits(&self.prompt)?;
        let mut all_odds = Vec::new();
        for (index, word) in spellings[..words.len()].iter().enumerate() {
            progress.advance(1)?;
            let tokens = word.likeliest(&scores);
            if tokens.len() + MARKS > text.room() {
                break;
            }
            let odds;
            (odds, scores) = self.read_word(&mut text, tokens, spellings.get(index + 1))?;
            all_odds.push(odds);
        }
        Ok(all_odds)
    }

    /// Reads a word and its likeliest mark. Returns the odds of the marks, and the scores of the next token.
    fn read_word(
        &self,
        text: &mut Text,
        tokens: &[usize],
        next: Option<&Spellings>,
    ) -> Result<(Odds, Vec<f32>)> {
        let mut after_choice = text.try_branches(tokens, &self.marks)?;
        for logits in &mut after_choice {
            LogSoftmax::new_mut(logits).dispatch();
        }

        let mut choices = [0.0; CHOICES];
        for (choice, &mark) in choices[1..].iter_mut().zip(&self.marks) {
            *choice = after_choice[0][mark];
        }
        match next {
            Some(next) => {
                for (choice, log_probabilities) in choices.iter_mut().zip(&after_choice) {
                    *choice += next.log_probability(log_probabilities);
                }
            }
            // The probability of no mark is what the marks leave over.
            None => {
                let marked: f32 = choices[1..].iter().map(|choice| choice.exp()).sum();
                choices[0] = (1.0 - marked).max(f32::EPSILON).ln();
            }
        }

        let best = argmax(&choices);
        text.keep_branch(MARKS, best.checked_sub(1));
        let [none, comma, stop, question] = choices;
        let odds = Odds {
            end: log_add(stop, question) - log_add(none, comma),
            question: question - stop,
        };
        Ok((odds, after_choice.swap_remove(best)))
    }

    fn spellings(&self, word: &str) -> Result<Spellings> {
        let mut spellings: Vec<Vec<usize>> = Vec::new();
        for case in Case::ALL {
            let space = if word.starts_with(is_unspaced) {
                ""
            } else {
                " "
            };
            let tokens = self
                .vocabulary
                .encode(&format!("{space}{}", case.apply(word)))?;
            if spellings.iter().all(|known| known[0] != tokens[0]) {
                spellings.push(tokens);
            }
        }
        Ok(Spellings(spellings))
    }
}

/// The comma, the full stop and the question mark, as Whisper writes them in a language. Each is one token.
fn marks_of(language: Language) -> [&'static str; MARKS] {
    match language.code() {
        "zh" | "yue" => [",", "。", "?"],
        "ja" => ["、", "。", "?"],
        "ar" | "fa" | "ur" => ["،", ".", "؟"],
        "fr" => [",", ".", " ?"],
        _ => [",", ".", "?"],
    }
}

/// The logarithm of the sum of two values that are given as logarithms.
fn log_add(a: f32, b: f32) -> f32 {
    a.max(b) + (-(a - b).abs()).exp().ln_1p()
}
