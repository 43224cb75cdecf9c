//! Running the model.

use std::ops::Range;
use std::sync::Arc;

use anyhow::Result;
use juncture_detect::{Evidence, Model};
use juncture_editor::effect::Snapshot;
use juncture_editor::message::{Event, ModelEvent};
use juncture_editor::state::SpeakerProbs;

use crate::window::effects::threads::Worker;

/// This many of each speaker's words, on each side of the view's start, are tagged first.
const PREVIEW_WORDS: usize = 150;

pub fn preview(
    worker: &Worker,
    model: &Model,
    snapshot: &Snapshot,
    view: &Range<f64>,
) -> Result<()> {
    let transcript = &snapshot.transcript;
    worker.progress.begin("Detecting", transcript.word_count());
    let evidence = Evidence::new(transcript, None);

    // With a thread pool of its own, the preview does not wait for the pitch of a long recording.
    let pool = rayon::ThreadPoolBuilder::new().build()?;
    let mut speakers = Vec::new();
    for (index, speaker) in transcript.speakers.iter().enumerate() {
        let first_in_view = speaker.between(view).start;
        let first = first_in_view.saturating_sub(PREVIEW_WORDS);
        let end = speaker.words.len().min(first_in_view + PREVIEW_WORDS);
        let probs =
            pool.install(|| model.probabilities(&evidence, index, first..end, &worker.progress))?;
        speakers.push(SpeakerProbs { first, probs });
    }
    report(worker, snapshot, speakers);
    Ok(())
}

pub fn detect(worker: &Worker, model: &Model, snapshot: &Snapshot) -> Result<()> {
    let prosody = snapshot.prosody.as_deref();
    let mut speakers = Vec::new();
    for probs in model.all_probabilities(&snapshot.transcript, prosody, &worker.progress)? {
        speakers.push(SpeakerProbs { first: 0, probs });
    }
    report(worker, snapshot, speakers);
    Ok(())
}

fn report(worker: &Worker, snapshot: &Snapshot, speakers: Vec<SpeakerProbs>) {
    worker.send(Event::Model(ModelEvent::Detected {
        words_revision: snapshot.words_revision,
        speakers,
    }));
}

/// Tags a copy from scratch, without regard to what a person has set.
pub fn compare_with_model(worker: &Worker, model: &Model, snapshot: Snapshot) -> Result<()> {
    let mut other = Arc::unwrap_or_clone(snapshot.transcript);
    other.clear_tags(|_| true);
    model.detect(&mut other, snapshot.prosody.as_deref(), &worker.progress)?;
    let name = model.about().name.clone();
    worker.send(Event::Model(ModelEvent::Compared { name, other }));
    Ok(())
}
