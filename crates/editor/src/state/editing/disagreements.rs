//! Stepping through a comparison's disagreements, and settling them.

use anyhow::{Context, Result};
use juncture_transcript::{Correction, Span, Tags, Transcript, WordId};

use super::comparison::Comparison;
use super::editor::{Editor, Selection};

const NOT_AT_A_DISAGREEMENT: &str = "go to a disagreement first";

impl Editor {
    pub fn compare_with(&mut self, name: String, other: Transcript) {
        self.comparison = Some(Comparison::new(name, other));
        self.refresh();
    }

    /// The disagreement that holds the focus, and their tags for it.
    pub fn disagreement(&self) -> Option<(Span, Vec<Tags>)> {
        let comparison = self.comparison.as_ref()?;
        let focus = self.focus()?;
        let mut spans = comparison.disagreements.iter();
        let span = spans.find(|span| span.holds(focus))?;
        let ids = span.words.clone().map(|index| WordId { index, ..focus });
        let tags = ids.map(|id| comparison.theirs[&id]).collect();
        Some((span.clone(), tags))
    }

    /// Goes to the next or previous disagreement, and round from the last to the first. A step of 0 may stay.
    pub(super) fn next_disagreement(&mut self, step: isize) -> Result<String> {
        let comparison = self
            .comparison
            .as_ref()
            .context("compare with a file or the model first, in the Review menu")?;
        let all = &comparison.disagreements;
        if all.is_empty() && comparison.kept.is_empty() {
            return Ok("the two annotations agree".to_owned());
        }
        if all.is_empty() {
            return Ok("every disagreement is settled".to_owned());
        }

        let place = |span: &Span| Some(self.transcript().place(span.first()));
        let here = self.span().and_then(|span| place(&span));
        let found = if step == 0 {
            all.iter().position(|span| place(span) >= here).unwrap_or(0)
        } else if step > 0 {
            all.iter().position(|span| place(span) > here).unwrap_or(0)
        } else {
            let earlier = all.iter().rposition(|span| place(span) < here);
            earlier.unwrap_or(all.len() - 1)
        };

        self.selection = Some(Selection {
            focus: all[found].first(),
            anchor: all[found].words.end - 1,
        });
        Ok(format!("disagreement {} of {}", found + 1, all.len()))
    }

    pub(super) fn keep_yours(&mut self) -> Result<String> {
        let (span, _) = self.disagreement().context(NOT_AT_A_DISAGREEMENT)?;
        if let Some(comparison) = &mut self.comparison {
            let speaker = span.speaker;
            comparison
                .kept
                .extend(span.words.clone().map(|index| WordId { speaker, index }));
        }
        self.correct(&Correction::Confirm, &span)?;
        self.next_disagreement(1)
    }

    pub(super) fn use_theirs(&mut self) -> Result<String> {
        let (span, tags) = self.disagreement().context(NOT_AT_A_DISAGREEMENT)?;
        self.correct(&Correction::Take(tags), &span)?;
        self.next_disagreement(1)
    }
}
