//! Tells the voices on one channel apart, from the recording alone. No model is needed.
//!
//! `cepstra` measures each word. `blocks` makes a first grouping, `turns` refines it word by word, and `count`
//! decides how many voices there are.

mod blocks;
mod cepstra;
mod count;
mod improve;
#[cfg(test)]
mod tests;
mod turns;

use anyhow::Result;
use blocks::Blocks;
use cepstra::Cepstrum;
use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_prosody::Activity;
use juncture_transcript::Word;
pub use turns::Label;
use turns::Turns;

/// The words of one channel in order of time, with how each sounds.
pub struct Voices<'a> {
    words: &'a [&'a Word],
    cepstra: Vec<Vec<Cepstrum>>,
}

impl<'a> Voices<'a> {
    pub fn measure(
        words: &'a [&'a Word],
        audio: &Audio,
        channel: Option<usize>,
        activity: &Activity,
        progress: &Progress,
    ) -> Result<Self> {
        let cepstra = cepstra::of_words(words, audio, channel, activity, progress)?;
        Ok(Self { words, cepstra })
    }

    /// A voice for each word, numbered in the order in which they first speak. There are at most `wanted`.
    pub fn tell_apart(&self, wanted: Option<usize>, progress: &Progress) -> Result<Vec<usize>> {
        if self.words.is_empty() || wanted == Some(1) {
            return Ok(vec![0; self.words.len()]);
        }
        let blocks = Blocks::new(self.words, &self.cepstra);
        let turns = Turns::new(self.words, &self.cepstra);
        let mut voices = count::voices(&blocks, &turns, &self.cepstra, wanted, progress)?;

        let mut in_order = Vec::new();
        for voice in &mut voices {
            let known = in_order.iter().position(|known| known == voice);
            if known.is_none() {
                in_order.push(*voice);
            }
            *voice = known.unwrap_or(in_order.len() - 1);
        }
        Ok(voices)
    }

    /// Reassigns the guessed words, learning from those that a person has set. The labels are below `count`.
    pub fn improve(
        &self,
        labels: &[Label],
        count: usize,
        progress: &Progress,
    ) -> Result<Vec<usize>> {
        if self.words.is_empty() {
            return Ok(Vec::new());
        }
        let fresh = self.tell_apart(Some(count), progress)?;
        let turns = Turns::new(self.words, &self.cepstra);
        Ok(improve::voices(&turns, labels, &fresh, count))
    }
}

/// How many voices [`Voices::tell_apart`] has found.
pub fn voice_count(voices: &[usize]) -> usize {
    voices.iter().max().map_or(1, |last| last + 1)
}
