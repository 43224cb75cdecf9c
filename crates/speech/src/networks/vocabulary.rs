//! Whisper's tokens: those that stand for text, and those that steer the model.

use std::collections::HashMap;

use anyhow::{Context, Result};

/// This token ends a text. All the tokens before it stand for text, and none after it.
pub const END: usize = 50257;
/// This token starts a transcript.
pub const START: usize = 50258;
const ENGLISH: usize = 50259;
const TRANSCRIBE: usize = 50359;
/// This token starts the text that came before the sound.
pub const PREVIOUS: usize = 50361;
pub const NO_SPEECH: usize = 50362;
const NO_TIMESTAMPS: usize = 50363;
/// The tokens that follow [`START`] and name the task.
pub const TASK: [usize; 3] = [ENGLISH, TRANSCRIBE, NO_TIMESTAMPS];
/// No token of English text has more bytes.
const LONGEST_TOKEN: usize = 32;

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

    /// Whether a token can be part of speech, which brackets around noises and music cannot.
    pub fn is_spoken(&self, token: usize) -> bool {
        self.tokens[token]
            .iter()
            .all(|byte| byte.is_ascii_alphanumeric() || b" .,?!'-%$:".contains(byte))
    }

    /// Whether a token opens a bracket, or is the first byte of a musical note.
    pub fn starts_a_noise(&self, token: usize) -> bool {
        let first = self.tokens[token].trim_ascii_start().first();
        matches!(first, Some(b'[' | b'(' | b'*' | 0xe2))
    }

    /// The text of a spoken token, which is all ASCII.
    pub fn decode(&self, token: usize) -> String {
        self.tokens[token].iter().copied().map(char::from).collect()
    }
}

fn is_printable(byte: u8) -> bool {
    matches!(byte, 33..=126 | 161..=172 | 174..=255)
}
