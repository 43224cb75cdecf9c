//! A survey as the three parts of a file in the cache: its words, its cues and its pitch.

use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::Diagnostic;
use juncture_transcript::{
    Edges, EditType, FillerType, Interval, Layer, Named, Seat, Source, Speaker, SuType, Tags, Tier,
    Timing, Word,
};
use serde::{Deserialize, Serialize};

use super::survey::{Measured, Needs, Survey};

#[derive(Serialize, Deserialize)]
struct Words<'a> {
    #[serde(borrow)]
    speakers: Vec<StoredSpeaker<'a>>,
    /// Each tier's name, whether it has points, and its labels with their times.
    tiers: Vec<(&'a str, bool, Vec<StoredLabel<'a>>)>,
    /// Each is about the audio file with this index, or else about the transcript.
    diagnostics: Vec<(Option<usize>, Diagnostic)>,
}

type StoredLabel<'a> = (&'a str, f64, f64);

#[derive(Serialize, Deserialize)]
struct StoredSpeaker<'a> {
    name: &'a str,
    /// The channel that was measured. `None` is the mix.
    channel: Option<usize>,
    measured: Measured,
    words: Vec<StoredWord<'a>>,
}

/// What a study needs of a word.
#[derive(Serialize, Deserialize)]
struct StoredWord<'a> {
    text: &'a str,
    start: f64,
    end: f64,
    timing: StoredTiming,
    edit: bool,
    filler: Option<FillerType>,
    ip: bool,
    edit_type: Option<EditType>,
    repair_words: Option<u8>,
    partner: Option<u8>,
    su: Option<SuType>,
    /// The source of each layer, in the order of `Layer::ALL`.
    set_by: [Source; 4],
}

#[derive(Clone, Copy, Serialize, Deserialize)]
enum StoredTiming {
    Person,
    Given,
    InUtterance { start: bool, end: bool },
    Unknown,
}

impl From<Timing> for StoredTiming {
    fn from(timing: Timing) -> Self {
        match timing {
            Timing::Person => Self::Person,
            Timing::Given => Self::Given,
            Timing::InUtterance(Edges { start, end }) => Self::InUtterance { start, end },
            Timing::Unknown => Self::Unknown,
        }
    }
}

impl From<StoredTiming> for Timing {
    fn from(timing: StoredTiming) -> Self {
        match timing {
            StoredTiming::Person => Self::Person,
            StoredTiming::Given => Self::Given,
            StoredTiming::InUtterance { start, end } => Self::InUtterance(Edges { start, end }),
            StoredTiming::Unknown => Self::Unknown,
        }
    }
}

impl<'a> StoredWord<'a> {
    fn new(word: &'a Word) -> Self {
        Self {
            text: &word.text,
            start: word.start,
            end: word.end,
            timing: word.timing.into(),
            edit: word.tags.edit,
            filler: word.tags.filler,
            ip: word.tags.ip,
            edit_type: word.tags.edit_type,
            repair_words: word.tags.repair_words,
            partner: word.tags.partner,
            su: word.tags.su,
            set_by: std::array::from_fn(|index| word.set_by[Layer::ALL[index]]),
        }
    }

    fn word(&self) -> Word {
        let mut word = Word {
            timing: self.timing.into(),
            tags: Tags {
                edit: self.edit,
                filler: self.filler,
                ip: self.ip,
                edit_type: self.edit_type,
                repair_words: self.repair_words,
                partner: self.partner,
                su: self.su,
                ..Tags::default()
            },
            ..Word::new(self.text, self.start, self.end)
        };
        for (&layer, source) in Layer::ALL.iter().zip(self.set_by) {
            word.set_by[layer] = source;
        }
        word
    }
}

pub fn to_parts(survey: &Survey) -> Result<Vec<Vec<u8>>> {
    let mut speakers = Vec::new();
    for (speaker, measured) in survey.transcript.speakers.iter().zip(&survey.speakers) {
        speakers.push(StoredSpeaker {
            name: &speaker.name,
            channel: match speaker.seat {
                Seat::Channel(channel) => Some(channel),
                Seat::Mix | Seat::Unknown => None,
            },
            measured: measured.clone(),
            words: speaker.words.iter().map(StoredWord::new).collect(),
        });
    }
    let audio_of = |diagnostic: &Diagnostic| {
        survey
            .audio
            .iter()
            .position(|file| diagnostic.file.as_ref() == Some(file))
    };
    let diagnostics = survey
        .diagnostics
        .iter()
        .map(|found| (audio_of(found), found.clone()));
    let diagnostics = diagnostics.collect();
    let tiers = survey.transcript.tiers.iter().map(|tier| {
        let labels = tier
            .labels
            .iter()
            .map(|label| (&*label.label, label.start, label.end));
        (&*tier.name, tier.points, labels.collect())
    });
    Ok(vec![
        postcard::to_stdvec(&Words {
            speakers,
            tiers: tiers.collect(),
            diagnostics,
        })?,
        survey.cues.bytes.clone(),
        postcard::to_stdvec(&survey.pitch)?,
    ])
}

/// The survey of the transcript at `path`, which may be a copy of the one that was measured. `next_part` reads the
/// file's parts in order.
pub fn from_parts(
    path: &Path,
    audio: Vec<PathBuf>,
    needs: Needs,
    mut next_part: impl FnMut() -> Result<Vec<u8>>,
) -> Result<Survey> {
    let bytes = next_part()?;
    let Words {
        speakers,
        tiers,
        diagnostics,
    } = postcard::from_bytes(&bytes)?;
    let with_file = |(about, diagnostic): (Option<usize>, Diagnostic)| {
        diagnostic.in_file(
            about
                .and_then(|index| audio.get(index))
                .map_or(path, PathBuf::as_path),
        )
    };
    let mut survey = Survey {
        diagnostics: diagnostics.into_iter().map(with_file).collect(),
        audio,
        ..Survey::default()
    };
    for speaker in speakers {
        survey.transcript.speakers.push(Speaker {
            name: speaker.name.to_owned(),
            channel: None,
            seat: speaker.channel.map_or(Seat::Mix, Seat::Channel),
            pitch_range: None,
            words: speaker.words.iter().map(StoredWord::word).collect(),
        });
        survey.speakers.push(speaker.measured);
    }
    for (name, points, labels) in tiers {
        let label = |(label, start, end): StoredLabel| Interval {
            label: label.to_owned(),
            start,
            end,
        };
        let labels = labels.into_iter().map(label).collect();
        survey.transcript.tiers.push(Tier {
            name: name.to_owned(),
            points,
            labels,
        });
    }
    if needs >= Needs::Cues {
        survey.cues.bytes = next_part()?;
    }
    if needs >= Needs::Pitch {
        survey.pitch = postcard::from_bytes(&next_part()?)?;
    }
    Ok(survey)
}
