//! The project file's own types. They say what its JSON holds, in every version, whatever the types in memory are.
//!
//! A new version may add fields. No field may be renamed, or change its meaning.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use juncture_base::ContentHash;
use juncture_transcript::spelling::Case;
use juncture_transcript::{
    AlignmentMark, Annotator, Annotators, BreakType, Edges, EditType, FillerType, Grid, Heard,
    Interval, Language, Layer, Marks, Original, OriginalFile, PitchEdit, Probs, Seat, Signature,
    Signatures, Source, SourceFile, Sources, Speaker, SuType, Tags, TheirWord, Tier, Timing,
    Transcript, Unscored, Word, Writing,
};
use serde::{Deserialize, Serialize};

use super::link::Link;

/// A field that has its default value is left out of the file.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn stored<'a, T: 'a, Stored: From<&'a T>>(items: &'a [T]) -> Vec<Stored> {
    items.iter().map(Stored::from).collect()
}

fn restored<Stored, T: From<Stored>>(items: Vec<Stored>) -> Vec<T> {
    items.into_iter().map(T::from).collect()
}

#[derive(Serialize, Deserialize)]
pub struct StoredTranscript {
    speakers: Vec<StoredSpeaker>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tiers: Vec<StoredTier>,
    #[serde(default, skip_serializing_if = "is_default")]
    recording: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    rttm_records: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    original: Option<StoredOriginal>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pitch: Vec<StoredPitchEdit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    annotators: Option<StoredAnnotators>,
    /// A code of ISO 639.
    #[serde(skip_serializing_if = "Option::is_none")]
    language: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<StoredSource>,
}

impl StoredTranscript {
    /// `project` is where the file will lie.
    pub fn new(transcript: &Transcript, project: &Path) -> Self {
        let annotators = &transcript.annotators;
        Self {
            speakers: stored(&transcript.speakers),
            tiers: stored(&transcript.tiers),
            recording: transcript.recording.clone(),
            rttm_records: transcript.rttm_records.clone(),
            original: transcript.original.as_deref().map(Into::into),
            pitch: stored(transcript.pitch.all()),
            annotators: (!is_default(annotators)).then(|| annotators.into()),
            language: transcript
                .stated_language
                .map(|language| language.code().to_owned()),
            source: transcript.source.as_ref().map(|source| StoredSource {
                link: Link::new(&source.path, project),
                hash: source.hash,
            }),
        }
    }

    /// `folder` is where the file lies now.
    pub fn into_transcript(self, folder: &Path) -> Transcript {
        Transcript {
            speakers: restored(self.speakers),
            tiers: restored(self.tiers),
            recording: self.recording,
            rttm_records: self.rttm_records,
            original: self.original.map(|original| Arc::new(original.into())),
            pitch: restored::<_, PitchEdit>(self.pitch).into(),
            annotators: self.annotators.map(Into::into).unwrap_or_default(),
            stated_language: self.language.as_deref().and_then(Language::named),
            source: self.source.map(|source| SourceFile {
                path: source.link.find_source(folder),
                hash: source.hash,
            }),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct StoredSource {
    #[serde(flatten)]
    link: Link,
    hash: ContentHash,
}

#[derive(Serialize, Deserialize)]
struct StoredSpeaker {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    channel: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pitch_range: Option<[f32; 2]>,
    words: Vec<StoredWord>,
}

impl From<&Speaker> for StoredSpeaker {
    fn from(speaker: &Speaker) -> Self {
        Self {
            name: speaker.name.clone(),
            channel: speaker.channel,
            pitch_range: speaker.pitch_range,
            words: stored(&speaker.words),
        }
    }
}

impl From<StoredSpeaker> for Speaker {
    fn from(speaker: StoredSpeaker) -> Self {
        Self {
            name: speaker.name,
            channel: speaker.channel,
            seat: Seat::Unknown,
            pitch_range: speaker.pitch_range,
            words: restored(speaker.words),
        }
    }
}

/// `text` has to come first, since it starts the word's line in the file.
#[derive(Serialize, Deserialize)]
struct StoredWord {
    text: String,
    start: f64,
    end: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    estimated: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    true_edges: StoredEdges,
    #[serde(skip_serializing_if = "Option::is_none")]
    timing: Option<StoredTiming>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    phones: Vec<StoredInterval>,
    #[serde(default, skip_serializing_if = "is_default")]
    tags: StoredTags,
    #[serde(default, skip_serializing_if = "is_default")]
    set_by: StoredSources,
    #[serde(default, skip_serializing_if = "is_default")]
    signed: StoredSignatures,
    #[serde(skip_serializing_if = "Option::is_none")]
    probs: Option<StoredProbs>,
    #[serde(default, skip_serializing_if = "is_default")]
    corrected: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    note: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    alignment: Option<StoredAlignment>,
    #[serde(skip_serializing_if = "Option::is_none")]
    recognizer_score: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fit: Option<f32>,
    #[serde(default, skip_serializing_if = "is_default")]
    typed: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    ends_turn: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    theirs: Option<Vec<StoredTheirWord>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    heard: Option<StoredHeard>,
    #[serde(default, skip_serializing_if = "is_default")]
    speaker_by: Source,
}

#[derive(Serialize, Deserialize)]
struct StoredTheirWord {
    speaker: String,
    word: StoredWord,
}

impl From<&TheirWord> for StoredTheirWord {
    fn from(theirs: &TheirWord) -> Self {
        Self {
            speaker: theirs.speaker.clone(),
            word: (&theirs.word).into(),
        }
    }
}

impl From<StoredTheirWord> for TheirWord {
    fn from(theirs: StoredTheirWord) -> Self {
        Self {
            speaker: theirs.speaker,
            word: theirs.word.into(),
        }
    }
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
struct StoredEdges {
    start: bool,
    end: bool,
}

/// The kinds of timing that `estimated` and `true_edges` cannot tell from the others.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredTiming {
    Person,
    Unknown,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredAlignment {
    NotHeard,
    SpeechMissing { start: f64, end: f64 },
}

#[derive(Serialize, Deserialize)]
struct StoredHeard {
    end: f32,
    question: f32,
    overlap: f32,
}

impl From<&Word> for StoredWord {
    fn from(word: &Word) -> Self {
        let Edges { start, end } = word.true_edges();
        Self {
            text: word.text.clone(),
            start: word.start,
            end: word.end,
            estimated: word.is_estimated(),
            true_edges: StoredEdges { start, end },
            timing: match word.timing {
                Timing::Person => Some(StoredTiming::Person),
                Timing::Unknown => Some(StoredTiming::Unknown),
                Timing::Given | Timing::InUtterance(_) => None,
            },
            phones: stored(&word.phones),
            tags: word.tags.into(),
            set_by: word.set_by.into(),
            signed: word.signed.into(),
            probs: word.probs.map(Into::into),
            corrected: word.corrected,
            note: word.note.clone(),
            alignment: word.alignment.map(|mark| match mark {
                AlignmentMark::NotHeard => StoredAlignment::NotHeard,
                AlignmentMark::SpeechMissing { start, end } => {
                    StoredAlignment::SpeechMissing { start, end }
                }
            }),
            fit: word.fit,
            typed: word.typed,
            ends_turn: word.ends_turn,
            theirs: word.theirs.as_deref().map(|theirs| stored(theirs)),
            recognizer_score: word.recognizer_score,
            heard: word.heard.map(|heard| StoredHeard {
                end: heard.end,
                question: heard.question,
                overlap: heard.overlap,
            }),
            speaker_by: word.speaker_by,
        }
    }
}

impl From<StoredWord> for Word {
    fn from(word: StoredWord) -> Self {
        let StoredEdges { start, end } = word.true_edges;
        Self {
            text: word.text,
            start: word.start,
            end: word.end,
            timing: match word.timing {
                Some(StoredTiming::Person) => Timing::Person,
                Some(StoredTiming::Unknown) => Timing::Unknown,
                None if word.estimated => Timing::InUtterance(Edges { start, end }),
                None => Timing::Given,
            },
            phones: restored(word.phones),
            tags: word.tags.into(),
            set_by: word.set_by.into(),
            signed: word.signed.into(),
            probs: word.probs.map(Into::into),
            corrected: word.corrected,
            note: word.note,
            alignment: word.alignment.map(|mark| match mark {
                StoredAlignment::NotHeard => AlignmentMark::NotHeard,
                StoredAlignment::SpeechMissing { start, end } => {
                    AlignmentMark::SpeechMissing { start, end }
                }
            }),
            fit: word.fit,
            typed: word.typed,
            ends_turn: word.ends_turn,
            theirs: word.theirs.map(|theirs| Arc::new(restored(theirs))),
            recognizer_score: word.recognizer_score,
            heard: word.heard.map(|heard| Heard {
                end: heard.end,
                question: heard.question,
                overlap: heard.overlap,
            }),
            speaker_by: word.speaker_by,
        }
    }
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
struct StoredTags {
    #[serde(default, skip_serializing_if = "is_default")]
    edit: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    filler: Option<FillerType>,
    #[serde(default, skip_serializing_if = "is_default")]
    ip: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    edit_type: Option<EditType>,
    #[serde(skip_serializing_if = "Option::is_none")]
    repair_words: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    partner: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    su: Option<SuType>,
    #[serde(default, skip_serializing_if = "is_default")]
    marks: StoredMarks,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
struct StoredMarks {
    #[serde(skip_serializing_if = "Option::is_none")]
    clause_break: Option<BreakType>,
    #[serde(default, skip_serializing_if = "is_default")]
    aside: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    unscored: Option<Unscored>,
}

impl From<Tags> for StoredTags {
    fn from(tags: Tags) -> Self {
        let Tags {
            edit,
            filler,
            ip,
            edit_type,
            repair_words,
            partner,
            su,
            marks,
        } = tags;
        let Marks {
            clause_break,
            aside,
            unscored,
        } = marks;
        let marks = StoredMarks {
            clause_break,
            aside,
            unscored,
        };
        Self {
            edit,
            filler,
            ip,
            edit_type,
            repair_words,
            partner,
            su,
            marks,
        }
    }
}

impl From<StoredTags> for Tags {
    fn from(tags: StoredTags) -> Self {
        let StoredTags {
            edit,
            filler,
            ip,
            edit_type,
            repair_words,
            partner,
            su,
            marks,
        } = tags;
        let StoredMarks {
            clause_break,
            aside,
            unscored,
        } = marks;
        let marks = Marks {
            clause_break,
            aside,
            unscored,
        };
        Self {
            edit,
            filler,
            ip,
            edit_type,
            repair_words,
            partner,
            su,
            marks,
        }
    }
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct StoredSources {
    edit: Source,
    filler: Source,
    ip: Source,
    su: Source,
}

impl From<Sources> for StoredSources {
    fn from(sources: Sources) -> Self {
        Self {
            edit: sources[Layer::Edit],
            filler: sources[Layer::Filler],
            ip: sources[Layer::Ip],
            su: sources[Layer::Su],
        }
    }
}

impl From<StoredSources> for Sources {
    fn from(stored: StoredSources) -> Self {
        let mut sources = Self::default();
        sources[Layer::Edit] = stored.edit;
        sources[Layer::Filler] = stored.filler;
        sources[Layer::Ip] = stored.ip;
        sources[Layer::Su] = stored.su;
        sources
    }
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
struct StoredSignatures {
    #[serde(skip_serializing_if = "Option::is_none")]
    edit: Option<Signature>,
    #[serde(skip_serializing_if = "Option::is_none")]
    filler: Option<Signature>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ip: Option<Signature>,
    #[serde(skip_serializing_if = "Option::is_none")]
    su: Option<Signature>,
    #[serde(skip_serializing_if = "Option::is_none")]
    marks: Option<Signature>,
}

impl From<Signatures> for StoredSignatures {
    fn from(signed: Signatures) -> Self {
        Self {
            edit: signed[Layer::Edit],
            filler: signed[Layer::Filler],
            ip: signed[Layer::Ip],
            su: signed[Layer::Su],
            marks: signed.marks,
        }
    }
}

impl From<StoredSignatures> for Signatures {
    fn from(stored: StoredSignatures) -> Self {
        let mut signed = Self::default();
        signed[Layer::Edit] = stored.edit;
        signed[Layer::Filler] = stored.filler;
        signed[Layer::Ip] = stored.ip;
        signed[Layer::Su] = stored.su;
        signed.marks = stored.marks;
        signed
    }
}

#[derive(Serialize, Deserialize)]
struct StoredProbs {
    edit: f32,
    filler: [f32; 3],
    ip: f32,
    su: [f32; 4],
    #[serde(skip_serializing_if = "Option::is_none")]
    writing: Option<StoredWriting>,
}

#[derive(Serialize, Deserialize)]
struct StoredWriting {
    #[serde(default, skip_serializing_if = "is_default")]
    comma: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    clean_comma: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    case: Option<Case>,
}

impl From<Probs> for StoredProbs {
    fn from(probs: Probs) -> Self {
        Self {
            edit: probs.edit,
            filler: probs.filler,
            ip: probs.ip,
            su: probs.su,
            writing: probs.writing.map(|writing| StoredWriting {
                comma: writing.comma,
                clean_comma: writing.clean_comma,
                case: writing.case,
            }),
        }
    }
}

impl From<StoredProbs> for Probs {
    fn from(probs: StoredProbs) -> Self {
        Self {
            edit: probs.edit,
            filler: probs.filler,
            ip: probs.ip,
            su: probs.su,
            writing: probs.writing.map(|writing| Writing {
                comma: writing.comma,
                clean_comma: writing.clean_comma,
                case: writing.case,
            }),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct StoredInterval {
    label: String,
    start: f64,
    end: f64,
}

impl From<&Interval> for StoredInterval {
    fn from(interval: &Interval) -> Self {
        let Interval { label, start, end } = interval.clone();
        Self { label, start, end }
    }
}

impl From<StoredInterval> for Interval {
    fn from(StoredInterval { label, start, end }: StoredInterval) -> Self {
        Self { label, start, end }
    }
}

#[derive(Serialize, Deserialize)]
struct StoredTier {
    name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    points: bool,
    labels: Vec<StoredInterval>,
}

impl From<&Tier> for StoredTier {
    fn from(tier: &Tier) -> Self {
        Self {
            name: tier.name.clone(),
            points: tier.points,
            labels: stored(&tier.labels),
        }
    }
}

impl From<StoredTier> for Tier {
    fn from(tier: StoredTier) -> Self {
        Self {
            name: tier.name,
            points: tier.points,
            labels: restored(tier.labels),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct StoredOriginal {
    file: StoredOriginalFile,
    own_tiers: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    roles: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredOriginalFile {
    Elan(String),
    Chat(String),
    Praat {
        start: f64,
        end: f64,
        tiers: Vec<StoredTier>,
    },
}

impl From<&Original> for StoredOriginal {
    fn from(original: &Original) -> Self {
        let file = match &original.file {
            OriginalFile::Elan(xml) => StoredOriginalFile::Elan(xml.clone()),
            OriginalFile::Chat(text) => StoredOriginalFile::Chat(text.clone()),
            OriginalFile::Praat(grid) => StoredOriginalFile::Praat {
                start: grid.start,
                end: grid.end,
                tiers: stored(&grid.tiers),
            },
        };
        Self {
            file,
            own_tiers: original.own_tiers.clone(),
            roles: original.roles.clone(),
        }
    }
}

impl From<StoredOriginal> for Original {
    fn from(
        StoredOriginal {
            file,
            own_tiers,
            roles,
        }: StoredOriginal,
    ) -> Self {
        let file = match file {
            StoredOriginalFile::Elan(xml) => OriginalFile::Elan(xml),
            StoredOriginalFile::Chat(text) => OriginalFile::Chat(text),
            StoredOriginalFile::Praat { start, end, tiers } => {
                let tiers = restored(tiers);
                OriginalFile::Praat(Grid { start, end, tiers })
            }
        };
        Self {
            file,
            own_tiers,
            roles,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct StoredPitchEdit {
    channel: Option<usize>,
    first_frame: usize,
    hz: Vec<f32>,
}

impl From<&PitchEdit> for StoredPitchEdit {
    fn from(edit: &PitchEdit) -> Self {
        Self {
            channel: edit.channel,
            first_frame: edit.first_frame,
            hz: edit.hz.clone(),
        }
    }
}

impl From<StoredPitchEdit> for PitchEdit {
    fn from(edit: StoredPitchEdit) -> Self {
        Self {
            channel: edit.channel,
            first_frame: edit.first_frame,
            hz: edit.hz,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct StoredAnnotators {
    #[serde(default)]
    all: Vec<StoredAnnotator>,
    last: Option<Signature>,
}

#[derive(Serialize, Deserialize)]
struct StoredAnnotator {
    name: String,
    seconds: f64,
}

impl From<&Annotators> for StoredAnnotators {
    fn from(annotators: &Annotators) -> Self {
        let all = annotators.all().iter().cloned();
        let all = all.map(|Annotator { name, seconds }| StoredAnnotator { name, seconds });
        Self {
            all: all.collect(),
            last: annotators.last_signature(),
        }
    }
}

impl From<StoredAnnotators> for Annotators {
    fn from(stored: StoredAnnotators) -> Self {
        let all = stored.all.into_iter();
        let all = all.map(|StoredAnnotator { name, seconds }| Annotator { name, seconds });
        Self::new(all.collect(), stored.last)
    }
}
