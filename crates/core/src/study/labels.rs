//! The labels on a user's own tiers, as a search asks for them and as tables show them.

use anyhow::{Result, ensure};
use juncture_transcript::{Tier, Transcript, Word};

/// A word must have a label on a tier, such as `ToBI=H*,L+H*`. With the tier's name alone, any label will do.
#[derive(Clone, Debug, PartialEq)]
pub struct LabelCondition {
    pub tier: String,
    alternatives: Vec<String>,
    /// The condition as the user typed it.
    pub text: String,
}

impl LabelCondition {
    pub fn parse(text: &str) -> Result<Self> {
        let (tier, labels) = text.split_once('=').unwrap_or((text, ""));
        ensure!(
            !tier.trim().is_empty(),
            "it takes a tier's name, and perhaps = and a label, such as tones=H*"
        );
        let labels = labels
            .split(',')
            .map(str::trim)
            .filter(|label| !label.is_empty());
        Ok(Self {
            tier: tier.trim().to_owned(),
            alternatives: labels.map(str::to_owned).collect(),
            text: text.trim().to_owned(),
        })
    }

    pub(super) fn holds(&self, transcript: &Transcript, speaker: usize, word: &Word) -> bool {
        labels_on(&self.tier, transcript, speaker, word).any(|label| {
            self.alternatives.is_empty()
                || self
                    .alternatives
                    .iter()
                    .any(|wanted| wanted == label.trim())
        })
    }
}

/// Whether a tier has a name, in any case. `tones` also names each speaker's own, such as `Ann - tones` or `tones@Ann`.
pub fn has_name(tier: &Tier, name: &str) -> bool {
    let (own, name) = (tier.name.to_lowercase(), name.to_lowercase());
    own == name || own.ends_with(&format!(" - {name}")) || own.starts_with(&format!("{name}@"))
}

/// A speaker's word's labels on the tiers of this name.
pub fn labels_on<'a>(
    name: &'a str,
    transcript: &'a Transcript,
    speaker: usize,
    word: &'a Word,
) -> impl Iterator<Item = &'a str> {
    let named = transcript
        .tiers
        .iter()
        .filter(move |tier| has_name(tier, name) && transcript.is_about(tier, speaker));
    named
        .flat_map(|tier| tier.labels_of(word))
        .map(|label| label.label.as_str())
}

pub fn label_column(tier: &str) -> String {
    format!("tier_{tier}")
}

/// Several labels have spaces between them.
pub fn label_cell(tier: &str, transcript: &Transcript, speaker: usize, word: &Word) -> String {
    match Vec::from_iter(labels_on(tier, transcript, speaker, word)).join(" ") {
        none if none.is_empty() => "NA".to_owned(),
        labels => labels,
    }
}

/// The labels on all tiers, as in `tones=H*; breaks=4`.
pub fn all_labels_cell(transcript: &Transcript, speaker: usize, word: &Word) -> String {
    let own = transcript
        .tiers
        .iter()
        .filter(|tier| transcript.is_about(tier, speaker));
    let labels = own.flat_map(|tier| {
        tier.labels_of(word)
            .map(|label| format!("{}={}", tier.name, label.label))
    });
    labels
        .reduce(|all, label| all + "; " + &label)
        .unwrap_or("-".to_owned())
}
