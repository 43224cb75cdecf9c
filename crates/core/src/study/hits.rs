//! The hits of a search in one recording, and their table.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_formats::text::format_seconds;
use juncture_prosody::FRAME_SECONDS;
use juncture_prosody::features::Feature;
use juncture_transcript::{Layer, Named, Word, WordId};

use super::cells::{Table, TableFormat, cue_cells, cue_columns, number_cell, tag_cell};
use super::counts::Makers;
use super::grouping::GroupBy;
use super::labels::{all_labels_cell, label_cell, label_column};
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

    /// The measured F0 in semitones, a share of the way through the time in which the hit sounds. It is NaN if there is none.
    fn f0_at(&self, survey: &Survey, share: f64) -> f32 {
        let time = self.time(survey);
        let end = time.end - f64::from(survey.speakers[self.id.speaker].swallowed[self.id.index]);
        let frame = ((time.start + share * (end - time.start)) / FRAME_SECONDS).round() as usize;
        let is_timed = !self.words(survey).iter().any(Word::is_estimated);
        survey.pitch[self.id.speaker]
            .measured
            .at(frame)
            .filter(|_| is_timed)
            .unwrap_or(f32::NAN)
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
pub struct HitTable<'a> {
    pub queries: &'a [Query],
    pub by: &'a GroupBy,
    pub context_words: usize,
    /// At how many points, evenly spread over each hit, its F0 is given. It takes [`super::Needs::Pitch`].
    pub f0_points: usize,
    pub format: TableFormat,
}

impl<'a> HitTable<'a> {
    /// The tiers that the search names.
    pub fn tiers(&self) -> BTreeSet<&'a str> {
        let asked = self
            .queries
            .iter()
            .flat_map(|query| &query.labels)
            .map(|condition| &*condition.tier);
        let grouping = match self.by {
            GroupBy::Tier(name) => Some(&**name),
            _ => None,
        };
        asked.chain(grouping).collect()
    }

    pub fn header(&self) -> Result<Vec<u8>> {
        let mut names = vec![
            "file", "speaker", "start", "end", "left", "word", "right", "group",
        ];
        names.extend(Layer::ALL.iter().map(|layer| layer.name()));
        names.extend(["tags_by", "estimated"]);
        names.extend(cue_columns().chain(["edit_type", "labels"]));
        let mut names = Vec::from_iter(names.into_iter().map(str::to_owned));
        names.extend(self.tiers().into_iter().map(label_column));
        for unit in ["hz", "st"] {
            names.extend((1..=self.f0_points).map(|point| format!("{unit}_{point}")));
        }
        self.format.header(names)
    }

    pub fn rows(&self, path: &Path, survey: &Survey, hits: &[Hit]) -> Result<Vec<u8>> {
        let mut table = Table::new(self.format);
        let (transcript, tiers) = (&survey.transcript, self.tiers());
        for hit in hits {
            let time = hit.time(survey);
            let (word, speaker) = (&transcript[hit.id], hit.id.speaker);
            let mut row = vec![
                juncture_base::files::shown(path),
                hit.speaker(survey).to_owned(),
                format_seconds(time.start),
                format_seconds(time.end),
                text_of(hit.before(survey, self.context_words)),
                text_of(hit.words(survey)),
                text_of(hit.after(survey, self.context_words)),
                self.by.title(self.queries, path, survey, hit),
            ];
            row.extend(
                Layer::ALL
                    .iter()
                    .map(|&layer| tag_cell(word, layer).to_owned()),
            );
            row.push(hit.makers.name().to_owned());
            row.push(u8::from(word.is_estimated()).to_string());

            let features = survey.features(hit.id);
            row.extend(cue_cells(&features));
            row.push(word.tags.edit_type.map_or("-", Named::name).to_owned());
            row.push(all_labels_cell(transcript, speaker, word));
            row.extend(
                tiers
                    .iter()
                    .map(|name| label_cell(name, transcript, speaker, word)),
            );
            let heights = Vec::from_iter(
                (0..self.f0_points)
                    .map(|point| hit.f0_at(survey, (point as f64 + 0.5) / self.f0_points as f64)),
            );
            let in_hz = |height: &f32| {
                (10.0 * features[Feature::F0Centre] * (height / 12.0).exp2()).round() / 10.0
            };
            row.extend(
                heights
                    .iter()
                    .map(in_hz)
                    .chain(heights.iter().copied())
                    .map(|value| number_cell(value.into())),
            );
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
