//! A row for each repair: its parts, and how its two onsets differ.

use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use juncture_prosody::features::Feature;
use juncture_prosody::{Cue, Missing};
use juncture_transcript::{Layer, Named, Repair, Word, WordId};

use super::cells::{Table, TableFormat, number_cell};
use super::counts::{Counting, Makers};
use super::hits::text_of;
use super::survey::Survey;

const COLUMNS: [&str; 23] = [
    "file",
    "speaker",
    "start",
    "ip",
    "end",
    "type",
    "reparandum",
    "editing_phase",
    "repair",
    "correspondences",
    "reparandum_words",
    "editing_phase_words",
    "repair_words",
    "reparandum_duration",
    "editing_phase_duration",
    "repair_duration",
    "pause",
    "silence",
    "fragment",
    "f0_reset",
    "energy_reset",
    "tags_by",
    "end_by",
];

pub struct RepairRow {
    pub speaker: usize,
    pub repair: Repair,
    /// The words of the reparandum, the editing phase and the repair.
    pub texts: [String; 3],
    pub pause: Cue,
    pub is_fragment: bool,
    /// From the reparandum's first word to the first after the editing phase: the change of the mean F0 and energy.
    pub f0_reset: Cue,
    pub energy_reset: Cue,
}

impl RepairRow {
    /// The repair whose IP follows a word, if one does. The survey must have its cues.
    pub fn at(survey: &Survey, ip: WordId) -> Option<Self> {
        let words = &survey.transcript.speakers[ip.speaker].words;
        let repair = Repair::at(words, ip.index)?;
        // The first half of a split contraction has its cues on the second.
        let from = |first: usize, feature: Feature| {
            let cues = (first..words.len())
                .map(|index| survey.features(WordId { index, ..ip }).get(feature));
            cues.into_iter()
                .find(|cue| *cue != Err(Missing::NotAWord))
                .unwrap_or(Err(Missing::NoNeighbour))
        };
        let onset = repair.repair.start;
        let reset = |feature: Feature| match words[onset - 1].tags.su {
            Some(_) => Err(Missing::NoNeighbour),
            None => Ok(from(onset, feature)? - from(repair.reparandum.start, feature)?),
        };
        Some(Self {
            speaker: ip.speaker,
            texts: parts(&repair).map(|part| text_of(&words[part])),
            pause: survey.features(ip).get(Feature::Pause),
            is_fragment: words[ip.index].is_fragment(),
            f0_reset: reset(Feature::F0Mean),
            energy_reset: reset(Feature::EnergyMean),
            repair,
        })
    }

    fn cells(&self, path: &Path, survey: &Survey) -> Vec<String> {
        let speaker = &survey.transcript.speakers[self.speaker];
        let (words, repair) = (&speaker.words, &self.repair);
        let ip = &words[repair.ip()];
        let cue_cell = |cue: Cue| number_cell(cue.map_or(f64::NAN, f64::from));
        let or_none = |text: &str| if text.is_empty() { "-" } else { text }.to_owned();
        let pairs = repair
            .pairs
            .iter()
            .map(|pair| pair.map(|index| words[index].letters()).join(">"));
        let seconds = |part: &[Word]| match (part.first(), part.last()) {
            (Some(first), Some(last)) if first.starts_truly() && last.ends_truly() => {
                last.end - first.start
            }
            (None, _) => 0.0,
            _ => f64::NAN,
        };

        let mut cells = vec![juncture_base::files::shown(path), speaker.name.clone()];
        cells.extend(
            [
                words[repair.reparandum.start].start,
                ip.end,
                words[repair.repair.end - 1].end,
            ]
            .map(number_cell),
        );
        cells.push(repair.kind.name().to_owned());
        cells.extend(self.texts.iter().map(|text| or_none(text)));
        cells.push(or_none(&Vec::from_iter(pairs).join(" ")));
        let is_speech = &survey.speakers[self.speaker].is_speech;
        cells.extend(
            parts(repair).map(|part| is_speech[part].iter().filter(|&&is| is).count().to_string()),
        );
        // The editing phase lasts from the IP until the speech goes on, with its pauses.
        let resumed = words
            .get(repair.repair.start)
            .filter(|_| words[repair.repair.start - 1].tags.su.is_none());
        let editing = resumed
            .filter(|next| ip.ends_truly() && next.starts_truly())
            .map_or(f64::NAN, |next| (next.start - ip.end).max(0.0));
        cells.extend(
            [
                seconds(&words[repair.reparandum.clone()]),
                editing,
                seconds(&words[repair.repair.clone()]),
            ]
            .map(number_cell),
        );
        let silence = survey
            .features(WordId {
                speaker: self.speaker,
                index: repair.ip(),
            })
            .get(Feature::Silence);
        cells.extend([
            cue_cell(self.pause),
            cue_cell(silence),
            u8::from(self.is_fragment).to_string(),
        ]);
        cells.extend([self.f0_reset, self.energy_reset].map(cue_cell));
        let mut makers = Makers::default();
        makers.add(ip.set_by[Layer::Ip]);
        words[repair.reparandum.clone()]
            .iter()
            .for_each(|word| makers.add(word.set_by[Layer::Edit]));
        cells.push(makers.name().to_owned());
        cells.push(
            if ip.tags.repair_words.is_some() {
                "person"
            } else {
                "model"
            }
            .to_owned(),
        );
        cells
    }
}

fn parts(repair: &Repair) -> [Range<usize>; 3] {
    [&repair.reparandum, &repair.editing_phase, &repair.repair].map(Clone::clone)
}

/// The IPs that count, in order of time.
pub fn all_ips(survey: &Survey, counting: Counting) -> Vec<WordId> {
    let counted = survey
        .transcript
        .words_with_ids()
        .filter(|(_, word)| word.tags.ip && counting.takes(word, Layer::Ip));
    let mut ips = Vec::from_iter(counted.map(|(id, _)| id));
    ips.sort_by(|&a, &b| {
        survey.transcript[a]
            .end
            .total_cmp(&survey.transcript[b].end)
    });
    ips
}

pub fn header(format: TableFormat) -> Result<Vec<u8>> {
    format.header(COLUMNS)
}

/// A row for each of the words that an IP follows.
pub fn table_rows(
    path: &Path,
    survey: &Survey,
    words: impl IntoIterator<Item = WordId>,
    format: TableFormat,
) -> Result<Vec<u8>> {
    let mut table = Table::new(format);
    for row in words.into_iter().filter_map(|id| RepairRow::at(survey, id)) {
        table.push(row.cells(path, survey))?;
    }
    table.into_bytes()
}
