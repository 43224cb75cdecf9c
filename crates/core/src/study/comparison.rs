//! One cue across the groups of a search's hits, with a summary for each speaker.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::files::shown;
use juncture_prosody::features::Feature;

use super::cells::{Table, TableFormat, number_cell};
use super::counts::Makers;
use super::grouping::GroupBy;
use super::hits::Hit;
use super::query::Query;
use super::survey::Survey;

/// A figure shows at most this many groups, and in each this many points.
const MOST_GROUPS: usize = 10;
const MOST_POINTS: usize = 1000;
/// A speaker's median is drawn if they have this many values in the group.
const FEWEST_OF_A_SPEAKER: usize = 3;
/// The axis leaves out this share of the values at each end, unless the values are few.
const OUTLYING_SHARE: f32 = 0.005;

/// Speakers of one name in two files may be two people.
pub type SpeakerId = (PathBuf, String);

pub struct CueComparison {
    pub cue: Feature,
    by: GroupBy,
    depends_on_tags: bool,
    groups: Vec<Group>,
    places: BTreeMap<String, usize>,
}

#[derive(Default)]
struct Group {
    title: String,
    makers: Makers,
    speakers: BTreeMap<SpeakerId, Values>,
}

/// The values of the hits that have the cue.
#[derive(Default)]
pub struct Values {
    pub hits: usize,
    known: Vec<f32>,
}

/// What a figure draws. Across, group `k` has its middle at `k`.
pub struct ComparisonPlot {
    pub cue: Feature,
    pub groups: Vec<PlottedGroup>,
    /// For each speaker, the place across and the median in each group that has enough of their values.
    pub speakers: Vec<(SpeakerId, Vec<[f32; 2]>)>,
    pub range: Range<f32>,
    /// Says who made the tags, and what is not drawn.
    pub caption: String,
}

pub struct PlottedGroup {
    pub title: String,
    /// How many hits it has, and how many of them have the cue.
    pub count: String,
    pub points: Vec<[f32; 2]>,
    /// The lower quartile, the median and the upper quartile. A category has none.
    pub quartiles: Option<[f32; 3]>,
}

impl Values {
    fn joined<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut all = Self::default();
        for part in parts {
            all.hits += part.hits;
            all.known.extend(&part.known);
        }
        all.known.sort_unstable_by(f32::total_cmp);
        all
    }

    /// R's default quantile, of values that are in order.
    fn quantile(&self, share: f32) -> f32 {
        let place = share * self.known.len().saturating_sub(1) as f32;
        let at = |place: f32| self.known.get(place as usize).copied().unwrap_or(f32::NAN);
        at(place.floor()) + place.fract() * (at(place.ceil()) - at(place.floor()))
    }

    fn cells(&self, cue: Feature) -> Vec<String> {
        let count = self.known.len() as f64;
        let mut cells = vec![self.hits.to_string(), self.known.len().to_string()];
        if cue.categories().is_empty() {
            let mean = self
                .known
                .iter()
                .map(|&value| f64::from(value))
                .sum::<f64>()
                / count;
            let squares: f64 = self
                .known
                .iter()
                .map(|&value| (f64::from(value) - mean).powi(2))
                .sum();
            let deviation = if count > 1.0 {
                (squares / (count - 1.0)).sqrt()
            } else {
                f64::NAN
            };
            cells.extend([mean, deviation].map(number_cell));
            cells.extend([0.25, 0.5, 0.75].map(|share| number_cell(self.quantile(share).into())));
        }
        let count_of = |category: usize| {
            self.known
                .iter()
                .filter(|&&value| value as usize == category)
                .count()
        };
        cells.extend((0..cue.categories().len()).map(|category| count_of(category).to_string()));
        cells
    }
}

impl CueComparison {
    pub fn new(cue: Feature, by: GroupBy, queries: &[Query]) -> Self {
        let asks_for_tags = |query: &Query| {
            !query.tags.is_empty() || query.previous_tag.or(query.next_tag).is_some()
        };
        let mut comparison = Self {
            cue,
            depends_on_tags: queries.iter().any(asks_for_tags)
                || matches!(
                    by,
                    GroupBy::SuType | GroupBy::FillerType | GroupBy::EditType
                ),
            by,
            groups: Vec::new(),
            places: BTreeMap::new(),
        };
        // A query is a group even if it finds nothing.
        if comparison.by == GroupBy::Nothing {
            queries
                .iter()
                .for_each(|query| _ = comparison.group(query.title()));
        }
        comparison
    }

    fn group(&mut self, title: String) -> &mut Group {
        let place = *self
            .places
            .entry(title.clone())
            .or_insert(self.groups.len());
        if place == self.groups.len() {
            self.groups.push(Group {
                title,
                ..Group::default()
            });
        }
        &mut self.groups[place]
    }

    pub fn add(&mut self, queries: &[Query], path: &Path, survey: &Survey, hit: &Hit) {
        let value = survey.features(hit.id).get(self.cue);
        let group = self.group(self.by.title(queries, path, survey, hit));
        group.makers.join(hit.makers);
        let values = group
            .speakers
            .entry((path.to_owned(), hit.speaker(survey).to_owned()))
            .or_default();
        values.hits += 1;
        values.known.extend(value);
    }

    /// The groups in the order of the queries, or else of their titles.
    fn ordered(&self) -> Vec<&Group> {
        match self.by {
            GroupBy::Nothing => self.groups.iter().collect(),
            _ => self
                .places
                .values()
                .map(|&place| &self.groups[place])
                .collect(),
        }
    }

    /// The header, and for each group a row for all its hits and one for each speaker.
    pub fn summary(&self) -> Vec<Vec<String>> {
        let measures = match self.cue.categories() {
            [] => &["mean", "sd", "q25", "median", "q75"],
            names => names,
        };
        let header = [&["cue", "group", "file", "speaker", "hits", "n"], measures].concat();
        let mut rows = vec![header.into_iter().map(str::to_owned).collect()];
        for group in self.ordered() {
            let all = (
                ["all".to_owned(), "all".to_owned()],
                Values::joined(group.speakers.values()),
            );
            let each = group.speakers.iter().map(|((path, name), values)| {
                ([shown(path), name.clone()], Values::joined([values]))
            });
            for (who, values) in [all].into_iter().chain(each) {
                rows.push(
                    [
                        &[self.cue.name().to_owned(), group.title.clone()][..],
                        &who,
                        &values.cells(self.cue),
                    ]
                    .concat(),
                );
            }
        }
        rows
    }

    pub fn summary_table(&self, format: TableFormat) -> Result<Vec<u8>> {
        let rows = self.summary();
        let mut table = Table::new(format);
        rows[1..].iter().try_for_each(|row| table.push(row))?;
        Ok([format.header(&rows[0])?, table.into_bytes()?].concat())
    }

    /// There is none if no hit has the cue.
    pub fn plot(&self) -> Option<ComparisonPlot> {
        let mut groups = Vec::from_iter(
            self.ordered()
                .into_iter()
                .map(|group| (group, Values::joined(group.speakers.values()))),
        );
        let mut by_size = Vec::from_iter(0..groups.len());
        by_size.sort_by_key(|&place| std::cmp::Reverse(groups[place].1.hits));
        let mut places = 0..;
        groups.retain(|_| {
            places.next().is_some_and(|place| {
                by_size
                    .iter()
                    .take(MOST_GROUPS)
                    .any(|&large| large == place)
            })
        });
        let all = Values::joined(groups.iter().map(|(_, values)| values));
        all.known.first()?;

        let is_a_category = !self.cue.categories().is_empty();
        let range = self.range_of(&all);
        let mut makers = Makers::default();
        let mut speakers: BTreeMap<SpeakerId, Vec<[f32; 2]>> = BTreeMap::new();
        let mut plotted = Vec::new();
        for (place, (group, values)) in groups.iter().enumerate() {
            makers.join(group.makers);
            for (speaker, own) in group
                .speakers
                .iter()
                .filter(|(_, own)| own.known.len() >= FEWEST_OF_A_SPEAKER && !is_a_category)
            {
                let median = Values::joined([own])
                    .quantile(0.5)
                    .clamp(range.start, range.end);
                speakers
                    .entry(speaker.clone())
                    .or_default()
                    .push([place as f32, median]);
            }
            // These steps never put two points in one place.
            let scatter = |index: usize, step: f32| (index as f32 * step + 0.5).fract() - 0.5;
            let sample = values
                .known
                .iter()
                .step_by(values.known.len().div_ceil(MOST_POINTS).max(1));
            let height = if is_a_category { 0.6 } else { 0.0 };
            let points = sample
                .filter(|value| range.contains(value))
                .enumerate()
                .map(|(index, value)| {
                    [
                        place as f32 + 0.5 * scatter(index, 0.618_034),
                        value + height * scatter(index, 0.754_878),
                    ]
                });
            plotted.push(PlottedGroup {
                title: group.title.clone(),
                count: match values.known.len() {
                    known if known == values.hits => format!("n = {known}"),
                    known => format!("n = {known} of {}", values.hits),
                },
                points: points.collect(),
                quartiles: (!is_a_category && !values.known.is_empty())
                    .then(|| [0.25, 0.5, 0.75].map(|share| values.quantile(share))),
            });
        }

        let mut caption = Vec::from_iter(self.depends_on_tags.then(|| makers.label().to_owned()));
        let beyond = all
            .known
            .iter()
            .filter(|value| !range.contains(value))
            .count();
        caption.extend((beyond > 0).then(|| format!("{beyond} beyond the axis")));
        caption.extend(
            groups
                .iter()
                .any(|(_, values)| values.known.len() > MOST_POINTS)
                .then(|| "a sample of the points".to_owned()),
        );
        caption.extend(
            (groups.len() < self.groups.len())
                .then(|| format!("the largest {MOST_GROUPS} of {} groups", self.groups.len())),
        );
        Some(ComparisonPlot {
            cue: self.cue,
            groups: plotted,
            speakers: speakers.into_iter().collect(),
            range,
            caption: caption.join("; "),
        })
    }

    fn range_of(&self, all: &Values) -> Range<f32> {
        if let count @ 1.. = self.cue.categories().len() {
            return -0.5..count as f32 - 0.5;
        }
        let outlying = (OUTLYING_SHARE * all.known.len() as f32) as usize;
        let (low, high) = (
            all.known[outlying],
            all.known[all.known.len() - 1 - outlying],
        );
        let margin = if high > low { 0.05 * (high - low) } else { 1.0 };
        low - margin..high + margin
    }
}

impl ComparisonPlot {
    pub const KEY: &str = "Points: hits. Box: median and middle half. Rings and lines: the median of each speaker with 3 or more.";

    pub fn axis_title(&self) -> String {
        match self.cue.unit() {
            "" => self.cue.label().to_owned(),
            unit => format!("{} ({unit})", self.cue.label()),
        }
    }
}
