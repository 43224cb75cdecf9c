//! Whisper's tokens: those that stand for text, and those that steer the model.

use std::collections::HashMap;

use anyhow::{Context, Result};
use juncture_transcript::Language;
use juncture_transcript::spelling::as_latin_mark;

/// This token ends a text. All the tokens before it stand for text, and none after it.
pub const END: usize = 50257;
/// This token starts a transcript.
pub const START: usize = 50258;
/// Longer tokens are not looked for.
const LONGEST_TOKEN: usize = 32;
/// The languages' tokens follow [`START`] in this order. The older models lack the last.
const LANGUAGES: &str = "en zh de es ru ko fr ja pt tr pl ca nl ar sv it id hi fi vi he uk el ms cs ro da hu ta no th ur hr bg lt la mi ml cy \
    sk te fa lv bn sr az sl kn et mk br eu is hy ne mn bs kk sq sw gl mr pa si km sn yo so af oc ka be tg sd gu am yi lo uz fo ht ps tk nn \
    mt sa lb my bo tl mg as tt haw ln ha ba jw su yue";
/// After the languages come six tokens that steer the model, and those of its time stamps.
const TOKENS_AFTER_LANGUAGES: usize = 6 + 1501;
/// The signs that may stand in or beside a spoken word.
const SPOKEN_SIGNS: &str = " .,?!'’-%$€£:¿¡・\u{200c}\u{200d}";

/// All the languages that Whisper writes, in the order of their tokens.
pub fn languages() -> impl Iterator<Item = Language> {
    LANGUAGES.split(' ').filter_map(Language::named)
}

pub fn knows(language: Language) -> bool {
    languages().any(|known| known == language)
}

/// The tokens that steer one model. Their numbers depend on how many languages it knows.
#[derive(Clone, Copy)]
pub struct Controls {
    language_count: usize,
}

impl Controls {
    pub fn among(tokens: usize) -> Result<Self> {
        let language_count = tokens
            .checked_sub(START + 1 + TOKENS_AFTER_LANGUAGES)
            .context("this is not a multilingual Whisper model")?;
        Ok(Self { language_count })
    }

    /// Each language with its token.
    pub fn languages(self) -> impl Iterator<Item = (Language, usize)> {
        languages().take(self.language_count).zip(START + 1..)
    }

    /// The tokens that follow [`START`] and ask for a transcript in this language, without time stamps.
    pub fn task(self, language: Language) -> Result<[usize; 3]> {
        let (_, token) = self
            .languages()
            .find(|(known, _)| *known == language)
            .with_context(|| format!("this speech model does not know {language}"))?;
        Ok([token, self.transcribe(), self.transcribe() + 4])
    }

    /// This token starts the text that came before the sound.
    pub fn previous(self) -> usize {
        self.transcribe() + 2
    }

    pub fn no_speech(self) -> usize {
        self.transcribe() + 3
    }

    fn transcribe(self) -> usize {
        START + self.language_count + 2
    }
}

pub struct Vocabulary {
    /// The bytes of each token before [`END`].
    tokens: Vec<Vec<u8>>,
    by_bytes: HashMap<Vec<u8>, usize>,
}

impl Vocabulary {
    /// The file writes each byte as a letter. A printable byte is written as itself, and the others
    /// are written in order from U+0100.
    pub fn read(json: &[u8]) -> Result<Self> {
        let unprintable: Vec<u8> = (0..=255).filter(|&byte| !is_printable(byte)).collect();
        let byte_of = |letter: char| match u8::try_from(letter) {
            Ok(byte) => Some(byte),
            Err(_) => unprintable.get(letter as usize - 0x100).copied(),
        };

        let numbers: HashMap<String, usize> = serde_json::from_slice(json)?;
        let mut tokens = vec![Vec::new(); END];
        for (text, token) in numbers {
            if token < END {
                tokens[token] = text.chars().filter_map(byte_of).collect();
            }
        }
        let by_bytes = tokens.iter().cloned().zip(0..).collect();
        Ok(Self { tokens, by_bytes })
    }

    /// Encodes by longest match, which for common words is what Whisper's own tokenizer gives.
    pub fn encode(&self, text: &str) -> Result<Vec<usize>> {
        let mut rest = text.as_bytes();
        let mut encoded = Vec::new();
        while !rest.is_empty() {
            let length = (1..=rest.len().min(LONGEST_TOKEN))
                .rfind(|&length| self.by_bytes.contains_key(&rest[..length]))
                .context("Whisper's vocabulary is incomplete")?;
            let token = self.by_bytes[&rest[..length]];
            rest = &rest[length..];
            encoded.push(token);
        }
        Ok(encoded)
    }

    /// Whether a token can be part of speech, which brackets around noises and music cannot. In English, it is in Latin letters.
    pub fn is_spoken(&self, token: usize, language: Language) -> bool {
        let is_spoken = |letter: char| match letter {
            _ if SPOKEN_SIGNS.contains(letter) => true,
            ..='\u{24f}' => letter.is_alphanumeric(),
            _ if language == Language::ENGLISH => false,
            // These are punctuation and symbols. Other letters that are not alphanumeric are vowel signs and the like.
            '\u{2000}'..='\u{2bff}'
            | '\u{3000}'..='\u{3020}'
            | '\u{ff00}'..='\u{ff20}'
            | '\u{1f000}'..='\u{1ffff}' => {
                letter.is_alphanumeric() || as_latin_mark(letter) != letter
            }
            _ => true,
        };
        // A token may hold part of a letter. Symbols begin with these bytes.
        let is_part_of_a_letter =
            |bytes: &[u8]| language != Language::ENGLISH && !matches!(bytes[0], 0xe2 | 0xf0);
        self.tokens[token].utf8_chunks().all(|chunk| {
            chunk.valid().chars().all(is_spoken)
                && (chunk.invalid().is_empty() || is_part_of_a_letter(chunk.invalid()))
        })
    }

    /// Whether a token opens a bracket, or is the first byte of a musical note.
    pub fn starts_a_noise(&self, token: usize) -> bool {
        let first = self.tokens[token].trim_ascii_start().first();
        matches!(first, Some(b'[' | b'(' | b'*' | 0xe2))
    }

    pub fn bytes(&self, token: usize) -> &[u8] {
        &self.tokens[token]
    }
}

fn is_printable(byte: u8) -> bool {
    matches!(byte, 33..=126 | 161..=172 | 174..=255)
}
