//! `features`: a table of the tags and the prosodic features at the boundary after each token.

use std::path::PathBuf;

use anyhow::Result;
use juncture_core::Progress;
use juncture_core::study::{Table, TableFormat, feature_cell, tag_cell, why_missing};
use juncture_detect::{Conversation, Evidence};
use juncture_formats::text::format_seconds;
use juncture_prosody::features::Feature;
use juncture_transcript::{Layer, Named, Transcript};

use super::input::Reading;
use super::notes::with_notes;
use super::output::TableWriting;

#[derive(clap::Args)]
pub struct Features {
    transcript: PathBuf,
    #[command(flatten)]
    writing: TableWriting,
    #[command(flatten)]
    reading: Reading,
}

impl Features {
    pub fn run(self) -> Result<()> {
        let format = self.writing.format(&[])?;
        with_notes(&mut self.reading.open(&self.transcript)?, |recording| {
            recording.measure(&Progress::none())?;
            let evidence = Evidence::new(recording.transcript(), recording.prosody());
            self.writing.destination.write(
                recording,
                &table(recording.transcript(), &evidence, format)?,
            )
        })
    }
}

fn table(transcript: &Transcript, evidence: &Evidence, format: TableFormat) -> Result<Vec<u8>> {
    let mut table = Table::new(format);
    let conversation = Conversation::new(evidence);
    for (speaker_index, speaker) in transcript.speakers.iter().enumerate() {
        let tokens = evidence.words(speaker_index);
        let origins = &evidence.tokens.origins[speaker_index];
        let features = conversation.features(speaker_index, 0..tokens.len());
        for (index, token) in tokens.iter().enumerate() {
            // A token is shown as its words were spelled in the transcript.
            let words = &speaker.words[origins[index].words.clone()];
            let text = words.iter().map(|word| word.text.as_str()).collect();
            let mut row = vec![
                speaker.name.clone(),
                format_seconds(token.start),
                format_seconds(token.end),
                text,
            ];
            for &layer in Layer::ALL {
                row.push(tag_cell(token, layer).to_owned());
            }
            for &feature in Feature::ALL {
                row.push(feature_cell(&features[index], feature));
            }
            row.push(why_missing(&features[index]));
            table.push(row)?;
        }
    }
    Ok([format.header(header())?, table.into_bytes()?].concat())
}

fn header() -> Vec<&'static str> {
    let mut names = vec!["speaker", "start", "end", "word"];
    names.extend(Layer::ALL.iter().map(|layer| layer.name()));
    names.extend(Feature::ALL.iter().map(|feature| feature.name()));
    names.push("why_missing");
    names
}
