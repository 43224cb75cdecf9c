//! `features`: a table of the tags and the prosodic features at the boundary after each token.

use std::path::PathBuf;

use anyhow::Result;
use juncture_core::study::{Table, feature_cell, tag_cell, why_missing};
use juncture_detect::Evidence;
use juncture_formats::text::format_seconds;
use juncture_prosody::features::Feature;
use juncture_transcript::{Layer, Named, Transcript};

use super::input::Reading;
use super::output::{emit, spare_inputs, with_notes};

#[derive(clap::Args)]
pub struct Features {
    transcript: PathBuf,
    /// Write to this file and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl Features {
    pub fn run(self) -> Result<()> {
        let (document, prosody) =
            with_notes(|notes| self.reading.read_with_prosody(&self.transcript, notes))?;
        spare_inputs(self.output.as_deref(), &self.transcript, &document.audio)?;
        let evidence = Evidence::new(&document.transcript, prosody.as_ref());
        let table = table(&document.transcript, &evidence)?;
        emit(self.output.as_deref(), &table)
    }
}

fn table(transcript: &Transcript, evidence: &Evidence) -> Result<Vec<u8>> {
    let mut table = Table::default();
    table.push(header())?;

    let durations = evidence.durations();
    for (speaker_index, speaker) in transcript.speakers.iter().enumerate() {
        let tokens = evidence.words(speaker_index);
        let origins = &evidence.tokens.origins[speaker_index];
        let features = evidence.features(speaker_index, 0..tokens.len(), &durations);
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
    table.into_bytes()
}

fn header() -> Vec<&'static str> {
    let mut names = vec!["speaker", "start", "end", "word"];
    names.extend(Layer::ALL.iter().map(|layer| layer.name()));
    names.extend(Feature::ALL.iter().map(|feature| feature.name()));
    names.push("why_missing");
    names
}
