//! A row for each token of one recording, with its tags, its cues and its labels on the user's tiers.

use anyhow::Result;
use juncture_detect::Evidence;
use juncture_formats::text::format_seconds;
use juncture_prosody::Prosody;
use juncture_transcript::{Layer, Named, Transcript, Word};

use super::cells::{Table, TableFormat, cue_cells, cue_columns, tag_cell};
use super::labels::{label_cell, label_column};
use super::survey::{WithTimbre, features_by_word};

pub fn feature_table(
    transcript: &Transcript,
    prosody: Option<&Prosody>,
    format: TableFormat,
) -> Result<Vec<u8>> {
    let mut tiers = Vec::new();
    for tier in &transcript.tiers {
        if !tiers.contains(&&tier.name) {
            tiers.push(&tier.name);
        }
    }
    let layers = Layer::ALL.iter().map(|layer| layer.name());
    let fixed = ["speaker", "start", "end", "word"]
        .into_iter()
        .chain(layers)
        .chain(cue_columns())
        .chain(["estimated"]);
    let header = format.header(
        fixed
            .map(str::to_owned)
            .chain(tiers.iter().map(|name| label_column(name))),
    )?;

    let evidence = Evidence::new(transcript, prosody);
    let mut table = Table::new(format);
    for (place, features) in features_by_word(transcript, &evidence, WithTimbre::Yes)
        .iter()
        .enumerate()
    {
        let speaker = &transcript.speakers[place];
        for (token, origin) in evidence
            .words(place)
            .iter()
            .zip(&evidence.tokens.origins[place])
        {
            // A token is shown as its words were spelled in the transcript.
            let words = &speaker.words[origin.words.clone()];
            let text = words.iter().map(|word| word.text.as_str()).collect();
            let mut row = vec![
                speaker.name.clone(),
                format_seconds(token.start),
                format_seconds(token.end),
                text,
            ];
            row.extend(
                Layer::ALL
                    .iter()
                    .map(|&layer| tag_cell(token, layer).to_owned()),
            );
            row.extend(cue_cells(&features[origin.words.end - 1]));
            row.push(u8::from(words.iter().any(Word::is_estimated)).to_string());
            row.extend(
                tiers
                    .iter()
                    .map(|name| label_cell(name, transcript, place, token)),
            );
            table.push(row)?;
        }
    }
    Ok([header, table.into_bytes()?].concat())
}
