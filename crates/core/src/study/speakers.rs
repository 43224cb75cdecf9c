//! A row of figures for each speaker: the rate of each tag, fluency, and the range of F0.

use std::path::Path;

use anyhow::Result;
use juncture_prosody::{Fluency, semitones};
use juncture_transcript::{EditType, FillerType, Layer, Named, SuType, Word, regions};

use super::cells::{Table, TableFormat, number_cell};
use super::counts::{Counting, Makers};
use super::pitch_runs::F0Range;
use super::survey::Survey;
use super::tag::Tag;

/// What is counted, with the name of its column.
const COUNTED: [(&str, Tag); 15] = [
    ("sus", Tag::Any(Layer::Su)),
    ("statements", Tag::Su(SuType::Statement)),
    ("questions", Tag::Su(SuType::Question)),
    ("backchannels", Tag::Su(SuType::Backchannel)),
    ("incompletes", Tag::Su(SuType::Incomplete)),
    ("ips", Tag::Any(Layer::Ip)),
    ("edit_words", Tag::Any(Layer::Edit)),
    ("fillers", Tag::Any(Layer::Filler)),
    ("filled_pauses", Tag::Filler(FillerType::FilledPause)),
    (
        "discourse_markers",
        Tag::Filler(FillerType::DiscourseMarker),
    ),
    ("editing_terms", Tag::Filler(FillerType::EditingTerm)),
    ("repetitions", Tag::Edit(EditType::Repetition)),
    ("revisions", Tag::Edit(EditType::Revision)),
    ("restarts", Tag::Edit(EditType::Restart)),
    ("complex_edits", Tag::Edit(EditType::Complex)),
];

/// A column that is measured and not counted.
struct Measure {
    name: &'static str,
    of: fn(&SpeakerRow) -> f64,
}

const fn measure(name: &'static str, of: fn(&SpeakerRow) -> f64) -> Measure {
    Measure { name, of }
}

const MEASURES: [Measure; 13] = [
    measure("minutes", |row| row.fluency.speaking_minutes()),
    measure("words_per_minute", |row| row.fluency.words_per_minute()),
    measure("speech_rate", |row| row.fluency.speech_rate()),
    measure("articulation_rate", |row| row.fluency.articulation_rate()),
    measure("pauses_per_minute", |row| row.fluency.pauses_per_minute()),
    measure("mean_pause", |row| row.fluency.mean_pause()),
    measure("fillers_per_minute", SpeakerRow::fillers_per_minute),
    measure("words_per_run", |row| row.fluency.words_per_run()),
    measure("syllables_per_run", |row| row.fluency.syllables_per_run()),
    measure("f0_low", |row| row.f0(|range| range.low)),
    measure("f0_median", SpeakerRow::f0_median),
    measure("f0_high", |row| row.f0(|range| range.high)),
    measure("f0_range", SpeakerRow::f0_span),
];

/// One speaker's statistics. A figure that cannot be computed is NaN.
pub struct SpeakerRow {
    pub name: String,
    /// The number of words, not counting noises.
    pub words: usize,
    pub fluency: Fluency,
    f0_range: Option<F0Range>,
    counting: Counting,
    /// The decided words of each [`Layer`].
    layers: [Decided; 4],
    /// The count of each tag, in the order of [`COUNTED`].
    counts: [usize; COUNTED.len()],
}

/// The words whose decisions on one layer count.
#[derive(Clone, Copy, Default)]
struct Decided {
    words: usize,
    makers: Makers,
}

pub fn rows(survey: &Survey, counting: Counting) -> Vec<SpeakerRow> {
    let mut rows = Vec::new();
    for (speaker, measured) in survey.transcript.speakers.iter().zip(&survey.speakers) {
        let mut layers = [Decided::default(); 4];
        for (word, &is_speech) in speaker.words.iter().zip(&measured.is_speech) {
            for &layer in Layer::ALL {
                if counting.takes(word, layer) {
                    layers[layer as usize].words += usize::from(is_speech);
                    layers[layer as usize].makers.add(word.set_by[layer]);
                }
            }
        }
        let fillers = last_words_of_fillers(&speaker.words);
        let count = |(_, tag): (&str, Tag)| {
            let layer = tag.layers()[0];
            let counts = |word: &&Word| tag.is_on(word) && counting.takes(word, layer);
            match layer {
                Layer::Filler => fillers.iter().copied().filter(counts).count(),
                _ => speaker.words.iter().filter(counts).count(),
            }
        };
        rows.push(SpeakerRow {
            name: speaker.name.clone(),
            words: measured
                .is_speech
                .iter()
                .filter(|&&is_speech| is_speech)
                .count(),
            fluency: measured.fluency,
            f0_range: measured.f0_range,
            counts: COUNTED.map(count),
            counting,
            layers,
        });
    }
    rows
}

/// The last word of each filler. "You know" is one filler, but "uh uh" is two.
fn last_words_of_fillers(words: &[Word]) -> Vec<&Word> {
    let mut last_words = Vec::new();
    for region in regions(words, Layer::Filler) {
        let last = &words[region.end - 1];
        if last.tags.filler == Some(FillerType::FilledPause) {
            last_words.extend(&words[region]);
        } else {
            last_words.push(last);
        }
    }
    last_words
}

impl SpeakerRow {
    /// Who made the decisions that count on a layer.
    pub fn makers(&self, layer: Layer) -> Makers {
        self.layers[layer as usize].makers
    }

    fn count(&self, tag: Tag) -> f64 {
        let is_decided = self.makers(tag.layers()[0]) != Makers::default();
        match COUNTED.iter().position(|&(_, counted)| counted == tag) {
            Some(place) if is_decided => self.counts[place] as f64,
            _ => f64::NAN,
        }
    }

    /// The rate of a tag per 100 of the words whose decision counts.
    pub fn per_100_words(&self, tag: Tag) -> f64 {
        100.0 * self.count(tag) / self.layers[tag.layers()[0] as usize].words as f64
    }

    pub fn fillers_per_minute(&self) -> f64 {
        self.per_100_words(Tag::Any(Layer::Filler)) / 100.0 * self.fluency.words_per_minute()
    }

    fn f0(&self, value: impl Fn(F0Range) -> f32) -> f64 {
        self.f0_range
            .map_or(f64::NAN, |range| f64::from(value(range)))
    }

    /// The median F0, in Hz.
    pub fn f0_median(&self) -> f64 {
        self.f0(|range| range.median)
    }

    /// The distance from the low to the high F0, in semitones.
    pub fn f0_span(&self) -> f64 {
        self.f0(|range| semitones(range.high, range.low))
    }

    fn cells(&self, path: &Path) -> Vec<String> {
        let counted = match self.counting {
            Counting::All => "all",
            Counting::Reviewed => "reviewed",
        };
        let mut cells = vec![
            juncture_base::files::shown(path),
            self.name.clone(),
            counted.to_owned(),
        ];
        cells.push(self.words.to_string());
        cells.extend(
            MEASURES
                .iter()
                .map(|measure| number_cell((measure.of)(self))),
        );
        for decided in self.layers {
            cells.extend([decided.makers.name().to_owned(), decided.words.to_string()]);
        }
        for (_, tag) in COUNTED {
            cells.extend([self.count(tag), self.per_100_words(tag)].map(number_cell));
        }
        cells
    }
}

pub fn header(format: TableFormat) -> Result<Vec<u8>> {
    let mut names = Vec::from(["file", "speaker", "counted", "words"].map(str::to_owned));
    names.extend(MEASURES.iter().map(|measure| measure.name.to_owned()));
    for layer in Layer::ALL {
        names.extend([
            format!("{}_by", layer.name()),
            format!("{}_decided", layer.name()),
        ]);
    }
    for (name, _) in COUNTED {
        names.extend([name.to_owned(), format!("{name}_per_100")]);
    }
    format.header(names)
}

pub fn table_rows(path: &Path, rows: &[SpeakerRow], format: TableFormat) -> Result<Vec<u8>> {
    let mut table = Table::new(format);
    for row in rows {
        table.push(row.cells(path))?;
    }
    table.into_bytes()
}
