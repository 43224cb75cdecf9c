//! What is to be replaced.

use std::collections::HashSet;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use juncture_transcript::{Interval, Tier};

use super::view::{Hit, View};

/// What a label that spells the sounds of a hidden word becomes.
pub const NO_SOUNDS: &str = "x";
/// A tier spells sounds if its name has one of these in it.
const SOUND_TIERS: [&str; 9] = [
    "phon", "fon", "syll", "ipa", "sampa", "pron", "mau", "kan", "seg",
];
/// IPA's own letters, and its marks of stress and length.
const IPA: [RangeInclusive<char>; 3] = ['ɐ'..='ʯ', 'ˈ'..='ˌ', 'ː'..='ˑ'];

#[derive(Clone, Copy)]
pub struct Rewriting<'a> {
    /// Finds the pieces to replace, in order.
    pub find: &'a dyn Fn(&str) -> Vec<Hit>,
    /// The times of the words that are replaced. Their phones go too, since those spell them.
    pub hidden: &'a [Range<f64>],
    /// Where the new file will lie, and the sound that it is to link.
    pub path: &'a Path,
    pub audio: &'a [PathBuf],
}

impl Rewriting<'_> {
    /// Rewrites text that is seen through a view.
    pub(super) fn through(&self, raw: &str, view: &View) -> String {
        view.replace(raw, &(self.find)(&view.text))
    }

    pub fn text(&self, raw: &str) -> String {
        let mut view = View::default();
        view.push_text(raw, 0..raw.len());
        self.through(raw, &view)
    }

    /// Rewrites texts that follow each other, so that a phrase is found across them. Returns which have changed.
    pub(super) fn texts<'t>(&self, texts: impl Iterator<Item = &'t mut String>) -> Vec<bool> {
        const SEPARATOR: &str = "\u{1e}\n";
        let mut texts: Vec<&mut String> = texts.collect();
        let parts: Vec<String> = texts
            .iter()
            .map(|text| text.replace('\u{1e}', " "))
            .collect();
        let rewritten = self.text(&parts.join(SEPARATOR));
        let change = |((text, old), new): ((&mut &mut String, &String), &str)| {
            if old != new {
                new.clone_into(text);
            }
            old != new
        };
        texts
            .iter_mut()
            .zip(&parts)
            .zip(rewritten.split(SEPARATOR))
            .map(change)
            .collect()
    }

    pub(super) fn hides(&self, time: Range<f64>) -> bool {
        /// A label may reach this many seconds into a word without being part of it.
        const TOUCHING: f64 = 0.005;
        self.hidden
            .iter()
            .any(|hidden| hidden.start + TOUCHING < time.end && time.start < hidden.end - TOUCHING)
    }

    /// Which of a tier's labels may spell a hidden word in a way that no search for it finds.
    ///
    /// Any tier may, whatever its name. So a label that lies on such a word stays only if it has the word itself, which
    /// is then replaced, or if it covers the word and is used elsewhere too, as a part of speech is. A longer
    /// label stays unless it is in IPA.
    pub(super) fn spelling_labels(
        &self,
        name: &str,
        role: Option<&String>,
        labels: &[Interval],
    ) -> Vec<bool> {
        let is_hidden = |label: &Interval| self.hides(label.start..label.end);
        let elsewhere: HashSet<&str> = labels
            .iter()
            .filter(|label| !is_hidden(label))
            .map(|label| &*label.label)
            .collect();
        let may_spell = |label: &Interval, word: &Range<f64>| {
            let share = label.duration() / (word.end - word.start);
            word.contains(&label.start.midpoint(label.end))
                && (f64::EPSILON..2.0).contains(&share)
                && (share < 0.8 || !elsewhere.contains(&*label.label))
                && (self.find)(&label.label).is_empty()
        };
        let (is_of_sounds, is_speech) = (
            spells_sounds(name, role),
            role.is_some_and(|role| role == "speech"),
        );
        let is_ipa = |label: &str| {
            label.contains(|c| IPA.iter().any(|range| range.contains(&c)))
                && (self.find)(label).is_empty()
        };
        let spells = |label: &Interval| {
            !label.label.is_empty()
                && !is_speech
                && is_hidden(label)
                && (is_of_sounds
                    || is_ipa(&label.label)
                    || self.hidden.iter().any(|word| may_spell(label, word)))
        };
        labels.iter().map(spells).collect()
    }

    /// `role` is the one that the tier was read in, if any.
    pub(super) fn tier(&self, tier: &mut Tier, role: Option<&String>) {
        let spelling = self.spelling_labels(&tier.name, role, &tier.labels);
        for (label, _) in tier
            .labels
            .iter_mut()
            .zip(spelling)
            .filter(|(_, spells)| *spells)
        {
            NO_SOUNDS.clone_into(&mut label.label);
        }
        tier.name = self.text(&tier.name);
        self.texts(
            tier.labels
                .iter_mut()
                .map(|label| &mut label.label)
                .filter(|label| !label.is_empty()),
        );
    }
}

/// Whether a tier spells out how words sound. `role` is the one that it was read in, if any.
pub fn spells_sounds(name: &str, role: Option<&String>) -> bool {
    let name = name.to_lowercase();
    let mut words = name.split(|c: char| !c.is_alphabetic());
    match role.map(String::as_str) {
        Some("phones") => true,
        Some("speech") => false,
        _ => words.any(|word| {
            SOUND_TIERS
                .iter()
                .any(|known| word == *known || (known.len() > 3 && word.starts_with(known)))
        }),
    }
}
