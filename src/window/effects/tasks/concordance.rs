//! Gathers a search's hits as lines to show, and their contours.

use std::path::Path;

use juncture_core::study::repairs::RepairRow;
use juncture_core::study::{CueComparison, Findings, Hit, Overlay, Place, Survey, hits};
use juncture_editor::state::{Concordance, ConcordanceLine, HitSearch};
use juncture_prosody::features::Feature;
use juncture_transcript::Word;

const CONTEXT_WORDS: usize = 10;
/// The lines show the cues that the search names, filled up with these until there are three.
const USUAL_CUES: [Feature; 3] = [Feature::Contour, Feature::ContourSize, Feature::Pause];

/// A concordance that takes in one file after another.
pub struct ConcordanceBuilder<'a> {
    search: &'a HitSearch,
    pub comparison: Option<CueComparison>,
    cues: Vec<Feature>,
    lines: Vec<ConcordanceLine>,
    pub overlays: Vec<Overlay>,
}

impl<'a> ConcordanceBuilder<'a> {
    pub fn new(search: &'a HitSearch) -> Self {
        let queries = &search.queries;
        let asked = queries.iter().flat_map(|query| &query.conditions);
        let mut cues = Vec::new();
        for feature in search
            .compare
            .into_iter()
            .chain(asked.map(|condition| condition.feature))
            .chain(USUAL_CUES)
        {
            if !cues.contains(&feature) && cues.len() < USUAL_CUES.len() {
                cues.push(feature);
            }
        }
        Self {
            search,
            comparison: search
                .compare
                .map(|cue| CueComparison::new(cue, search.by.clone(), queries)),
            cues,
            lines: Vec::new(),
            overlays: queries.iter().map(Overlay::new).collect(),
        }
    }

    pub fn add(&mut self, path: &Path, survey: &Survey) {
        for hit in hits(&self.search.queries, survey) {
            self.overlays[hit.group].add(survey, &hit);
            if let Some(comparison) = &mut self.comparison {
                comparison.add(&self.search.queries, path, survey, &hit);
            }
            if self.lines.len() < Concordance::MOST_LINES {
                let repair = self
                    .search
                    .finds_repairs()
                    .then(|| RepairRow::at(survey, hit.id))
                    .flatten();
                self.lines.push(ConcordanceLine {
                    repair,
                    ..line_of(path, survey, &hit, &self.cues)
                });
            }
        }
    }

    pub fn finish(self, findings: Findings) -> Concordance {
        Concordance {
            lines: self.lines,
            overlays: self.overlays,
            comparison: self.comparison.and_then(|comparison| comparison.plot()),
            cues: self.cues,
            findings,
        }
    }
}

fn line_of(path: &Path, survey: &Survey, hit: &Hit, cues: &[Feature]) -> ConcordanceLine {
    let words = hit.words(survey);
    let features = survey.features(hit.id);
    ConcordanceLine {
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
        repair: None,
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
