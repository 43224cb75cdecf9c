//! Starting a search, and stepping through its hits.

use anyhow::{Context, Result, ensure};
use juncture_transcript::WordId;

use super::editor::Editor;
use super::search::{Query, Search};

impl Editor {
    /// `None` ends the search.
    pub fn search_for(&mut self, query: Option<Query>) {
        self.search = query.map(|query| Search {
            query,
            ..Search::default()
        });
        self.refresh();
    }

    pub fn show_examples(&mut self, of: String, hits: Vec<WordId>) {
        self.select(hits.first().copied());
        self.search = Some(Search {
            query: Query::default(),
            examples_of: Some(of),
            hits,
            wording: self.revision.words,
        });
    }

    /// Goes to the next or previous hit, and round from the last to the first.
    pub(super) fn next_match(&mut self, step: isize) -> Result<String> {
        let hits = &self.search.as_ref().context("open Find first")?.hits;
        ensure!(!hits.is_empty(), "nothing matches");
        let focus = self.focus().context("nothing matches")?;

        let next = match hits.iter().position(|&hit| hit == focus) {
            Some(current) => current as isize + step,
            None => {
                let place = |id: WordId| self.transcript().place(id);
                let following = hits.partition_point(|&hit| place(hit) < place(focus)) as isize;
                if step < 0 {
                    following + step
                } else {
                    following
                }
            }
        };
        let next = next.rem_euclid(hits.len() as isize) as usize;

        let status = format!("match {} of {}", next + 1, hits.len());
        self.select(Some(hits[next]));
        Ok(status)
    }
}
