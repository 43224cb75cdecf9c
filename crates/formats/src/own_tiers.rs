//! The tiers that Juncture writes to Praat's and ELAN's files, and reads again: `A - words`, `A - su` and so on.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use juncture_transcript::{
    BreakType, EditType, FillerType, Interval, Layer, Mark, Named, Source, SuType, Tier,
    Transcript, Unscored, Word, WordId, edit_type, regions, to_millisecond,
};

use super::aligner_notes;
use super::parsed::Place;
use super::report::Report;
use super::status::{self, Statuses};
use super::text::quoted;

/// The label of words whose SU has no end yet.
const NO_TYPE: &str = "?";
/// This is added to the name of Juncture's tier if the user has a tier of the same name.
const SUFFIX: &str = " (Juncture";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    Words,
    Phones,
    /// This tier is written but not read, since it follows from the phones.
    Syllables,
    Su,
    Edit,
    /// This tier is written but not read, since the tier of edits says the same.
    Ip,
    Filler,
    /// Its intervals are the words that a break follows.
    Break,
    Aside,
    Unscored,
    Notes,
    Status,
}

impl Kind {
    const ALL: [Self; 12] = [
        Self::Words,
        Self::Phones,
        Self::Syllables,
        Self::Su,
        Self::Edit,
        Self::Ip,
        Self::Filler,
        Self::Break,
        Self::Aside,
        Self::Unscored,
        Self::Notes,
        Self::Status,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Words => "words",
            Self::Phones => "phones",
            Self::Syllables => "syllables",
            Self::Su => "su",
            Self::Edit => "edit",
            Self::Ip => "ip",
            Self::Filler => "filler",
            Self::Break => "cb",
            Self::Aside => "aside",
            Self::Unscored => "unscored",
            Self::Notes => "notes",
            Self::Status => "status",
        }
    }

    /// The layers whose tags it holds.
    pub fn layers(self) -> &'static [Layer] {
        match self {
            Self::Su => &[Layer::Su],
            Self::Edit => &[Layer::Edit, Layer::Ip],
            Self::Filler => &[Layer::Filler],
            Self::Break | Self::Aside | Self::Unscored => &[],
            Self::Words
            | Self::Phones
            | Self::Syllables
            | Self::Ip
            | Self::Notes
            | Self::Status => &[],
        }
    }
}

/// The speaker and the kind, if a tier is named as ours are.
pub fn parse_name(name: &str) -> Option<(&str, Kind)> {
    let (speaker, rest) = name.rsplit_once(" - ")?;
    let kind_name = rest.split_once(SUFFIX).map_or(rest, |(kind, _)| kind);
    let kind = Kind::ALL
        .into_iter()
        .find(|kind| kind.name() == kind_name)?;
    Some((speaker, kind))
}

pub struct OwnTier {
    pub speaker: String,
    pub tier: Tier,
}

/// More to say on the status tier about some words.
pub type Remarks = HashMap<WordId, String>;

/// The tiers of all speakers, under names that the user's tiers do not have.
pub fn tiers_of(transcript: &Transcript, users_names: &[&str], remarks: &Remarks) -> Vec<OwnTier> {
    let mut taken: HashSet<String> = users_names.iter().map(|&name| name.to_owned()).collect();
    let mut tiers = Vec::new();
    let statuses = Statuses::of(transcript);
    for (place, speaker) in transcript
        .speakers
        .iter()
        .enumerate()
        .filter(|(_, speaker)| !speaker.words.is_empty())
    {
        let words = PlacedWords::new(&speaker.words);
        let status = |index: usize| {
            let own = statuses.describe(&speaker.words[index]);
            match remarks.get(&WordId {
                speaker: place,
                index,
            }) {
                Some(remark) => format!("{own} {remark}").trim().to_owned(),
                None => own,
            }
        };
        for kind in Kind::ALL {
            let Some(labels) = words.labels(kind, &status) else {
                continue;
            };
            let name = free_name(&format!("{} - {}", speaker.name, kind.name()), &mut taken);
            let points = kind == Kind::Ip;
            tiers.push(OwnTier {
                speaker: speaker.name.clone(),
                tier: Tier {
                    name,
                    points,
                    labels,
                },
            });
        }
    }
    tiers
}

/// A name that is not among the taken ones, to which it is added.
pub fn free_name(wanted: &str, taken: &mut HashSet<String>) -> String {
    let numbered = |number: usize| match number - 1 {
        1 => format!("{wanted}{SUFFIX})"),
        attempt => format!("{wanted}{SUFFIX} {attempt})"),
    };
    let name = juncture_base::free_name(wanted.to_owned(), numbered, |name| taken.contains(name));
    taken.insert(name.clone());
    name
}

/// Times for tiers, where nothing may overlap or be empty. An edge that has to move goes to a whole millisecond.
pub fn disjoint(spans: impl Iterator<Item = Range<f64>>) -> Vec<Range<f64>> {
    const SHORTEST: f64 = 0.004;
    let mut spans = spans.peekable();
    let mut placed = Vec::new();
    let mut clock = 0.0_f64;
    while let Some(span) = spans.next() {
        let start = span.start.max(clock);
        let end = spans
            .peek()
            .map_or(span.end, |next| span.end.min(next.start));
        let is_too_short = end - start < SHORTEST - 0.0001;
        clock = if is_too_short {
            to_millisecond(start + SHORTEST)
        } else {
            end
        };
        placed.push(start..clock);
    }
    placed
}

/// The same labels, with times that a tier allows.
pub fn made_disjoint(mut labels: Vec<Interval>) -> Vec<Interval> {
    let times = disjoint(labels.iter().map(|label| label.start..label.end));
    for (label, time) in labels.iter_mut().zip(times) {
        label.start = time.start;
        label.end = time.end;
    }
    labels
}

/// One speaker's words, with the times that they have on a tier.
struct PlacedWords<'a> {
    words: &'a [Word],
    times: Vec<Range<f64>>,
}

impl<'a> PlacedWords<'a> {
    fn new(words: &'a [Word]) -> Self {
        let times = disjoint(words.iter().map(|word| word.start..word.end));
        Self { words, times }
    }

    /// `None` if there is nothing to say on such a tier.
    fn labels(&self, kind: Kind, status: &dyn Fn(usize) -> String) -> Option<Vec<Interval>> {
        let words = self.words;
        let if_any = |labels: Vec<Interval>| (!labels.is_empty()).then_some(labels);
        match kind {
            Kind::Words => Some(self.each(|word| word.text.clone())),
            Kind::Phones => if_any(made_disjoint(
                words.iter().flat_map(|word| word.phones.clone()).collect(),
            )),
            Kind::Syllables => if_any(made_disjoint(words.iter().flat_map(syllables).collect())),
            Kind::Su => self.regions(Layer::Su, |last| {
                words[last].tags.su.map_or(NO_TYPE, Named::name)
            }),
            Kind::Edit => self.regions(Layer::Edit, |last| {
                edit_type(words, last).map_or("edit", Named::name)
            }),
            Kind::Ip => {
                let mut points = self.regions(Layer::Edit, |_| "+")?;
                for point in &mut points {
                    point.start = point.end;
                }
                Some(points)
            }
            Kind::Filler => self.regions(Layer::Filler, |last| {
                words[last].tags.filler.map_or(NO_TYPE, Named::name)
            }),
            Kind::Break => if_any(self.each(|word| {
                word.tags
                    .marks
                    .clause_break
                    .map_or("", Named::name)
                    .to_owned()
            })),
            Kind::Aside => if_any(self.marked(&[Mark::Aside])),
            Kind::Unscored => if_any(self.marked(&[
                Mark::Unscored(Unscored::NoScore),
                Mark::Unscored(Unscored::NoMetadata),
            ])),
            Kind::Notes => if_any(self.each(aligner_notes::note_with_mark)),
            Kind::Status => Some(self.statuses(status)),
        }
    }

    fn over(&self, words: Range<usize>, label: &str) -> Interval {
        Interval {
            label: label.to_owned(),
            start: self.times[words.start].start,
            end: self.times[words.end - 1].end,
        }
    }

    fn each(&self, label: impl Fn(&Word) -> String) -> Vec<Interval> {
        let mut labels = Vec::new();
        for (index, word) in self.words.iter().enumerate() {
            let label = label(word);
            if !label.is_empty() {
                labels.push(self.over(index..index + 1, &label));
            }
        }
        labels
    }

    fn marked(&self, marks: &[Mark]) -> Vec<Interval> {
        let mut labels = Vec::new();
        for mark in marks {
            for run in mark.runs(self.words) {
                labels.push(self.over(run, mark.name()));
            }
        }
        labels.sort_by(|a, b| a.start.total_cmp(&b.start));
        labels
    }

    /// `label` is given the index of a region's last word.
    fn regions(
        &self,
        layer: Layer,
        label: impl Fn(usize) -> &'static str,
    ) -> Option<Vec<Interval>> {
        if self
            .words
            .iter()
            .all(|word| word.set_by[layer] == Source::Unset)
        {
            return None;
        }
        let spans = regions(self.words, layer).into_iter();
        Some(
            spans
                .map(|span| self.over(span.clone(), label(span.end - 1)))
                .collect(),
        )
    }

    fn statuses(&self, status: &dyn Fn(usize) -> String) -> Vec<Interval> {
        let statuses: Vec<String> = (0..self.words.len()).map(status).collect();
        let mut labels = Vec::new();
        let mut first = 0;
        for run in statuses.chunk_by(|a, b| a == b) {
            let label = if run[0].is_empty() {
                "checked"
            } else {
                &run[0]
            };
            labels.push(self.over(first..first + run.len(), label));
            first += run.len();
        }
        labels
    }
}

fn syllables(word: &Word) -> impl Iterator<Item = Interval> {
    word.syllables().into_iter().map(|phones| Interval {
        start: word.phones[phones.start].start,
        end: word.phones[phones.end - 1].end,
        label: spelled(&word.phones[phones]),
    })
}

fn spelled(phones: &[Interval]) -> String {
    Vec::from_iter(phones.iter().map(|phone| phone.label.as_str())).join(" ")
}

/// Whether each syllable only spells the phones in it. Any other such tier is a person's work.
pub fn only_spells(syllables: &Tier, phones: &Tier) -> bool {
    let before = |time: f64| {
        phones
            .labels
            .partition_point(|phone| phone.start.midpoint(phone.end) < time)
    };
    syllables.labels.iter().all(|syllable| {
        let inside = phones
            .labels
            .get(before(syllable.start)..before(syllable.end));
        inside.is_some_and(|inside| spelled(inside) == syllable.label)
    })
}

/// The words whose middles lie in a stretch of time.
pub fn covered(words: &[Word], time: Range<f64>) -> Range<usize> {
    let before = |time: f64| words.partition_point(|word| (word.start + word.end) / 2.0 < time);
    let first = before(time.start);
    first..before(time.end).max(first)
}

/// Gives a speaker's words what one of our tiers says. The status has to come last.
pub fn apply(tier: &Tier, kind: Kind, words: &mut [Word], report: &mut Report) {
    if matches!(
        kind,
        Kind::Words | Kind::Phones | Kind::Syllables | Kind::Ip
    ) {
        return;
    }
    for word in words.iter_mut() {
        for &layer in kind.layers() {
            word.set_by[layer] = Source::File;
        }
    }
    for label in &tier.labels {
        let within = covered(words, label.start..label.end);
        if let Err(problem) = tag(&mut words[within], kind, &label.label) {
            let place = format!("tier {} {}", quoted(&tier.name), Place::Time(label.start));
            report.problem(place, format_args!("{problem}, so it is left out"));
        }
    }
    for word in words {
        word.tags.edit &= word.tags.filler.is_none();
    }
}

fn tag(words: &mut [Word], kind: Kind, label: &str) -> Result<(), String> {
    let last = words
        .len()
        .checked_sub(1)
        .ok_or("the interval covers no word")?;
    match kind {
        Kind::Su if label == NO_TYPE => {}
        Kind::Su => words[last].tags.su = Some(named::<SuType>(label)?),
        Kind::Filler => {
            let filler = named::<FillerType>(label)?;
            for word in words {
                word.tags.filler = Some(filler);
            }
        }
        Kind::Edit => {
            for word in words.iter_mut() {
                word.tags.edit = true;
            }
            words[last].tags.ip = true;
            words[last].tags.edit_type = EditType::from_name(label.trim());
        }
        Kind::Break => words[last].tags.marks.clause_break = Some(named::<BreakType>(label)?),
        Kind::Aside => {
            for word in words {
                word.tags.marks.aside = true;
            }
        }
        Kind::Unscored => {
            let why = named::<Unscored>(label)?;
            for word in words {
                word.tags.marks.unscored = Some(why);
            }
        }
        Kind::Notes => {
            label.clone_into(&mut words[last].note);
            aligner_notes::take_from_note(&mut words[last]);
        }
        Kind::Status => {
            for word in words {
                status::apply(word, label);
            }
        }
        Kind::Words | Kind::Phones | Kind::Syllables | Kind::Ip => {}
    }
    Ok(())
}

fn named<T: Named>(label: &str) -> Result<T, String> {
    T::from_name(label.trim()).ok_or_else(|| {
        let names: Vec<&str> = T::ALL.iter().map(|kind| kind.name()).collect();
        format!(
            "the label {} is none of {}",
            quoted(label),
            names.join(", ")
        )
    })
}
