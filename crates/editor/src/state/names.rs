//! The page on which a person chooses the names to take out.

use anyhow::Result;
use juncture_base::Diagnostic;
use juncture_core::Format;
use juncture_core::anonymize::{Anonymized, Kind, Mask, Proposal, Pseudonyms};

pub struct NameRow {
    pub proposal: Proposal,
    pub is_ticked: bool,
    /// The pseudonym that a person typed. If it is empty, one is made up.
    pub pseudonym: String,
    /// How often it has been played. Each time plays its next occurrence.
    pub times_heard: usize,
}

#[derive(Default)]
pub struct Names {
    pub rows: Vec<NameRow>,
    /// The names that a person has added, the latest first.
    pub added: Vec<String>,
    /// The files in which no names could be looked for.
    pub failures: Vec<Diagnostic>,
    /// The text in the field for a further name.
    pub typed: String,
    pub mask: Mask,
    /// With `None`, each copy keeps its format.
    pub format: Option<Format>,
    pub result: Option<Anonymized>,
}

impl NameRow {
    /// It is safer to take out too much, so a row starts out ticked.
    fn new(proposal: Proposal) -> Self {
        Self {
            proposal,
            is_ticked: true,
            pseudonym: String::new(),
            times_heard: 0,
        }
    }
}

impl Names {
    /// Takes new proposals. What a person has decided on a name, or has added, stays.
    pub(crate) fn take_proposals(&mut self, proposals: Vec<Proposal>) {
        let mut earlier = std::mem::take(&mut self.rows);
        for proposal in proposals {
            let known = earlier
                .iter()
                .position(|row| row.proposal.text.to_lowercase() == proposal.text.to_lowercase());
            self.rows.push(match known {
                Some(place) => NameRow {
                    proposal,
                    ..earlier.remove(place)
                },
                None => NameRow::new(proposal),
            });
        }
        earlier.retain(|row| self.added.contains(&row.proposal.text));
        self.rows.splice(0..0, earlier);
    }

    pub(crate) fn add(&mut self, name: &str) -> Result<()> {
        let text = name.trim().trim_end_matches('-').to_owned();
        anyhow::ensure!(!text.is_empty(), "type a name first");
        match self
            .rows
            .iter_mut()
            .find(|row| row.proposal.text.to_lowercase() == text.to_lowercase())
        {
            Some(row) => row.is_ticked = true,
            None => {
                let kind = Kind::of(&text);
                // A name that cannot be taken out is refused here, and not when the copies are written.
                Pseudonyms::default().add(&text, kind)?;
                self.added.insert(0, text.clone());
                self.rows.insert(
                    0,
                    NameRow::new(Proposal {
                        kind,
                        text,
                        occurrences: Vec::new(),
                    }),
                );
            }
        }
        self.typed.clear();
        Ok(())
    }

    /// The ticked names, each with `=` and its pseudonym. Those that have one come first, so that it holds for their words.
    pub(crate) fn chosen(&self) -> Vec<(String, Kind)> {
        let mut rows: Vec<&NameRow> = self.rows.iter().filter(|row| row.is_ticked).collect();
        rows.sort_by_key(|row| row.pseudonym.trim().is_empty());
        rows.iter()
            .map(|row| {
                (
                    format!("{}={}", row.proposal.text, row.pseudonym),
                    row.proposal.kind,
                )
            })
            .collect()
    }
}
