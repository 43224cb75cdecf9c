//! A survey as the three parts of a file in the cache: its words, its cues and its pitch.

use anyhow::Result;
use juncture_transcript::{EditType, FillerType, Sources, Speaker, SuType, Tags, Word};
use serde::{Deserialize, Serialize};

use super::survey::{Measured, Needs, Survey};

#[derive(Serialize, Deserialize)]
struct Words<'a> {
    #[serde(borrow)]
    speakers: Vec<StoredSpeaker<'a>>,
    notes: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct StoredSpeaker<'a> {
    name: &'a str,
    channel: Option<usize>,
    measured: Measured,
    words: Vec<StoredWord<'a>>,
}

/// A `Word` leaves out its empty fields when it is written, which this format cannot read back.
#[derive(Serialize, Deserialize)]
struct StoredWord<'a> {
    text: &'a str,
    start: f64,
    end: f64,
    estimated: bool,
    edit: bool,
    filler: Option<FillerType>,
    ip: bool,
    edit_type: Option<EditType>,
    su: Option<SuType>,
    set_by: Sources,
}

impl<'a> StoredWord<'a> {
    fn new(word: &'a Word) -> Self {
        Self {
            text: &word.text,
            start: word.start,
            end: word.end,
            estimated: word.estimated,
            edit: word.tags.edit,
            filler: word.tags.filler,
            ip: word.tags.ip,
            edit_type: word.tags.edit_type,
            su: word.tags.su,
            set_by: word.set_by,
        }
    }

    fn word(&self) -> Word {
        Word {
            estimated: self.estimated,
            tags: Tags {
                edit: self.edit,
                filler: self.filler,
                ip: self.ip,
                edit_type: self.edit_type,
                su: self.su,
                ..Tags::default()
            },
            set_by: self.set_by,
            ..Word::new(self.text, self.start, self.end)
        }
    }
}

pub fn to_parts(survey: &Survey) -> Result<Vec<Vec<u8>>> {
    let mut speakers = Vec::new();
    for (speaker, measured) in survey.transcript.speakers.iter().zip(&survey.speakers) {
        speakers.push(StoredSpeaker {
            name: &speaker.name,
            channel: speaker.channel,
            measured: measured.clone(),
            words: speaker.words.iter().map(StoredWord::new).collect(),
        });
    }
    let notes = survey.notes.clone();
    Ok(vec![
        postcard::to_stdvec(&Words { speakers, notes })?,
        survey.cues.bytes.clone(),
        postcard::to_stdvec(&survey.pitch)?,
    ])
}

/// `next_part` reads the file's parts in order.
pub fn from_parts(needs: Needs, mut next_part: impl FnMut() -> Result<Vec<u8>>) -> Result<Survey> {
    let bytes = next_part()?;
    let Words { speakers, notes } = postcard::from_bytes(&bytes)?;
    let mut survey = Survey {
        notes,
        ..Survey::default()
    };
    for speaker in speakers {
        survey.transcript.speakers.push(Speaker {
            name: speaker.name.to_owned(),
            channel: speaker.channel,
            pitch_range: None,
            heard_channel: None,
            words: speaker.words.iter().map(StoredWord::word).collect(),
        });
        survey.speakers.push(speaker.measured);
    }
    if needs >= Needs::Cues {
        survey.cues.bytes = next_part()?;
    }
    if needs >= Needs::Pitch {
        survey.pitch = postcard::from_bytes(&next_part()?)?;
    }
    Ok(survey)
}
