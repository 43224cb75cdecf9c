//! Comparing two annotators' folders.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use juncture_base::files;
use juncture_core::eval::{self, Confusions, Pair, Score};
use juncture_core::recording;
use juncture_editor::effect::Shelf;
use juncture_editor::message::{Event, FolderEvent};
use juncture_editor::state::{Agreement, FileAgreement};
use juncture_transcript::{Layer, Named, Source, Transcript};

use super::shelf::{ReadLatest, name_inside};
use crate::window::effects::threads::Worker;

pub fn compare(worker: &Worker, shelf: &Shelf, theirs: &Path, third: Option<&Path>) -> Result<()> {
    let mut agreement = Agreement {
        ours: files::resolved(&shelf.folder),
        theirs: files::resolved(theirs),
        third: third.map(files::resolved),
        ..Agreement::default()
    };
    ensure_apart(&agreement.theirs, &agreement.ours)?;
    if let Some(third) = &agreement.third {
        ensure_apart(third, &agreement.ours)?;
        ensure_apart(third, &agreement.theirs)?;
    }

    let by_name = |folder: &Path, paths: &[PathBuf]| -> BTreeMap<PathBuf, PathBuf> {
        paths
            .iter()
            .map(|path| (name_inside(folder, path), path.clone()))
            .collect()
    };
    let mut partners = by_name(theirs, &recording::transcripts_in(theirs)?);
    let mut confusions = Confusions::default();
    worker.progress.begin("Comparing", shelf.paths.len());
    for (name, ours) in by_name(&shelf.folder, &shelf.paths) {
        worker.progress.advance(1)?;
        let Some(partner) = partners.remove(&name) else {
            agreement
                .left_out
                .push(format!("{}: only you have it", name.display()));
            continue;
        };
        let (our_words, their_words) = match shelf
            .read(&ours)
            .and_then(|read| Ok((read, shelf.read(&partner)?)))
        {
            Ok((ours, theirs)) => (ours.transcript, theirs.transcript),
            Err(error) => {
                agreement.left_out.push(format!("{error:#}"));
                continue;
            }
        };
        let pairs = decided_by_both(&our_words, &their_words);
        agreement.total.add(&pairs);
        let is_compared = |pair: &&Pair| Layer::ALL.iter().any(|&layer| pair.is_scored(layer));
        let mut file = FileAgreement {
            name,
            ours,
            theirs: partner,
            words: pairs.iter().filter(is_compared).count(),
            score: Score::new(&pairs),
            differences: confusions.add(&pairs, &our_words),
            is_adjudicated: false,
        };
        file.is_adjudicated = third.is_some_and(|third| file.project_in(third).is_file());
        agreement.files.push(file);
    }
    for name in partners.keys() {
        agreement
            .left_out
            .push(format!("{}: only they have it", name.display()));
    }
    ensure!(
        !agreement.files.is_empty(),
        "{}: no file in it that can be read has the name of one of yours",
        theirs.display()
    );
    agreement.confusions = confusions.commonest_first();
    worker.send(Event::Folder(FolderEvent::Compared(Box::new(agreement))));
    Ok(())
}

fn ensure_apart(chosen: &Path, other: &Path) -> Result<()> {
    ensure!(
        !chosen.starts_with(other) && !other.starts_with(chosen),
        "{} overlaps an annotator's folder, {}; choose a folder that neither holds it nor lies in it",
        chosen.display(),
        other.display()
    );
    Ok(())
}

/// Two people agree only on what both stand behind. A model's tag is neither's.
fn decided_by_both(ours: &Transcript, theirs: &Transcript) -> Vec<Pair> {
    let mut pairs = eval::pairs(theirs, ours);
    eval::leave_out_unscored(&mut pairs, theirs, ours, None);
    for pair in &mut pairs {
        let our_word = pair.hypothesis_word.and_then(|id| ours.word(id));
        for &layer in Layer::ALL {
            let is_ours = our_word.is_some_and(|word| {
                word.set_by[layer].is_human() && word.tags.marks.unscored.is_none()
            });
            if !(is_ours && pair.scored[layer].is_human()) {
                pair.scored[layer] = Source::Unset;
            }
        }
    }
    pairs
}
