//! The hits of a search in one recording, and their table.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_formats::text::format_seconds;
use juncture_prosody::features::Feature;
use juncture_transcript::{Layer, Named, Word, WordId};

use super::cells::{Table, TableFormat, feature_cell, tag_cell, why_missing};
use super::counts::Makers;
use super::query::Query;
use super::survey::Survey;

/// The usual number of words shown on each side of a hit.
pub const CONTEXT_WORDS: usize = 6;
/// A hit is played with its SU, but with at most this many seconds on each side.
const HEARD_REACH: f64 = 3.0;
/// This many seconds are added at both ends of what is played.
const HEARD_MARGIN: f64 = 0.3;

pub struct Hit {
    /// The index of the query that found the hit.
    pub group: usize,
    /// The last word of the phrase. The cues are those of the boundary after it.
    pub id: WordId,
    /// The index of the phrase's first word.
    pub first: usize,
    pub makers: Makers,
}

/// The hits of all the queries, in order of time.
pub fn hits(queries: &[Query], survey: &Survey) -> Vec<Hit> {
    let mut hits = Vec::new();
    for (group, query) in queries.iter().enumerate() {
        for found in query.matches(survey) {
            hits.push(Hit {
                group,
                id: found.id,
                first: found.first,
                makers: found.makers,
            });
        }
    }
    hits.sort_by(|a, b| a.time(survey).start.total_cmp(&b.time(survey).start));
    hits
}

impl Hit {
    /// All of the speaker's words.
    fn side<'a>(&self, survey: &'a Survey) -> &'a [Word] {
        &survey.transcript.speakers[self.id.speaker].words
    }

    pub fn speaker<'a>(&self, survey: &'a Survey) -> &'a str {
        &survey.transcript.speakers[self.id.speaker].name
    }

    pub fn words<'a>(&self, survey: &'a Survey) -> &'a [Word] {
        &self.side(survey)[self.first..=self.id.index]
    }

    pub fn before<'a>(&self, survey: &'a Survey, count: usize) -> &'a [Word] {
        &self.side(survey)[self.first.saturating_sub(count)..self.first]
    }

    pub fn after<'a>(&self, survey: &'a Survey, count: usize) -> &'a [Word] {
        let rest = &self.side(survey)[self.id.index + 1..];
        &rest[..count.min(rest.len())]
    }

    pub fn time(&self, survey: &Survey) -> Range<f64> {
        let side = self.side(survey);
        side[self.first].start..side[self.id.index].end
    }

    /// The stretch to play or to cut out: the whole words of its SU, as far as they are near.
    pub fn time_to_hear(&self, survey: &Survey) -> Range<f64> {
        let side = self.side(survey);
        let own = self.time(survey);
        let mut time = own.clone();
        for word in side[..self.first].iter().rev() {
            if word.tags.su.is_some() || word.start < own.start - HEARD_REACH {
                break;
            }
            time.start = word.start;
        }
        for [word, next] in side[self.id.index..].array_windows() {
            if word.tags.su.is_some() || next.end > own.end + HEARD_REACH {
                break;
            }
            time.end = time.end.max(next.end);
        }
        (time.start - HEARD_MARGIN).max(0.0)..time.end + HEARD_MARGIN
    }
}

/// A row for each hit, with its context, its tags and all its cues.
pub struct HitTable {
    /// The title of each group.
    groups: Vec<String>,
    context_words: usize,
    format: TableFormat,
}

impl HitTable {
    pub fn new(queries: &[Query], context_words: usize, format: TableFormat) -> Self {
        Self {
            groups: queries.iter().map(Query::title).collect(),
            context_words,
            format,
        }
    }

    pub fn header(&self) -> Result<Vec<u8>> {
        let mut names = vec![
            "file", "speaker", "start", "end", "left", "word", "right", "group",
        ];
        names.extend(Layer::ALL.iter().map(|layer| layer.name()));
        names.extend(["tags_by", "estimated"]);
        names.extend(Feature::ALL.iter().map(|feature| feature.name()));
        names.push("why_missing");
        self.format.header(names)
    }

    pub fn rows(&self, path: &Path, survey: &Survey, hits: &[Hit]) -> Result<Vec<u8>> {
        let mut table = Table::new(self.format);
        for hit in hits {
            let time = hit.time(survey);
            let word = &hit.side(survey)[hit.id.index];
            let mut row = vec![
                juncture_base::files::shown(path),
                hit.speaker(survey).to_owned(),
                format_seconds(time.start),
                format_seconds(time.end),
                text_of(hit.before(survey, self.context_words)),
                text_of(hit.words(survey)),
                text_of(hit.after(survey, self.context_words)),
                self.groups[hit.group].clone(),
            ];
            row.extend(
                Layer::ALL
                    .iter()
                    .map(|&layer| tag_cell(word, layer).to_owned()),
            );
            row.push(hit.makers.name().to_owned());
            row.push(u8::from(word.is_estimated()).to_string());

            let features = survey.features(hit.id);
            row.extend(
                Feature::ALL
                    .iter()
                    .map(|&feature| feature_cell(&features, feature)),
            );
            row.push(why_missing(&features));
            table.push(row)?;
        }
        table.into_bytes()
    }
}

pub(super) fn text_of(words: &[Word]) -> String {
    let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
    texts.join(" ")
}

/// The position of a word in a corpus: its file, and its place in that file.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub path: PathBuf,
    pub word: WordId,
}
