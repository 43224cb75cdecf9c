//! Gathers a search's hits as lines to show, and their contours.

use std::path::Path;

use anyhow::Result;
use juncture_core::study::{Hit, Needs, Overlay, Place, Query, Survey, hits};
use juncture_editor::state::{Concordance, Line};
use juncture_prosody::features::Feature;
use juncture_transcript::Word;

use super::study::Study;

const CONTEXT_WORDS: usize = 10;
/// The lines show the cues that were asked about, and then these, up to this many.
const USUAL_CUES: [Feature; 3] = [Feature::Contour, Feature::ContourSize, Feature::Pause];

pub fn gather(study: &Study, queries: &[Query]) -> Result<Concordance> {
    let asked = queries.iter().flat_map(|query| &query.conditions);
    let mut cues = Vec::new();
    for feature in asked.map(|condition| condition.feature).chain(USUAL_CUES) {
        if !cues.contains(&feature) && cues.len() < USUAL_CUES.len() {
            cues.push(feature);
        }
    }

    let mut lines = Vec::new();
    let mut overlays: Vec<Overlay> = queries.iter().map(Overlay::new).collect();
    let findings = study.run(Needs::Pitch, |path, survey| {
        for hit in hits(queries, &survey) {
            overlays[hit.group].add(&survey, &hit);
            if lines.len() < Concordance::MOST_LINES {
                lines.push(line_of(path, &survey, &hit, &cues));
            }
        }
        Ok(())
    })?;
    Ok(Concordance {
        lines,
        overlays,
        cues,
        findings,
    })
}

fn line_of(path: &Path, survey: &Survey, hit: &Hit, cues: &[Feature]) -> Line {
    let words = hit.words(survey);
    let features = survey.features(hit.id);
    Line {
        place: Place {
            path: path.to_owned(),
            word: hit.id,
        },
        group: hit.group,
        speaker: hit.speaker(survey).to_owned(),
        start: words[0].start,
        left: with_marks(hit.before(survey, CONTEXT_WORDS)),
        text: with_marks(words),
        right: with_marks(hit.after(survey, CONTEXT_WORDS)),
        tags: words[words.len() - 1].tags,
        makers: hit.makers,
        cues: cues.iter().map(|&feature| features.get(feature)).collect(),
        audio: survey.audio.clone(),
        time_to_hear: hit.time_to_hear(survey),
    }
}

/// The words with the signs of their IPs and SU ends.
fn with_marks(words: &[Word]) -> String {
    let mut pieces = Vec::new();
    for word in words {
        pieces.push(word.text.as_str());
        pieces.extend(word.tags.ip.then_some("+"));
        pieces.extend(word.tags.su.map(|su| su.mark()));
    }
    pieces.join(" ").replace(char::is_control, " ")
}
