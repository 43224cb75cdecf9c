//! A transcript in memory, with all the text that it keeps.

use std::sync::Arc;

use anyhow::Result;
use juncture_transcript::{Annotator, Annotators, Original, OriginalFile, Transcript, Word};

use super::elan;
use super::rewriting::Rewriting;

/// CHAT's tiers that spell how an utterance sounds.
const CHAT_SOUNDS: [&str; 5] = ["%pho", "%mod", "%xpho", "%xmod", "%syl"];

/// The copy no longer knows the file that it came from.
pub fn rewrite_transcript(transcript: &mut Transcript, rewriting: &Rewriting) -> Result<()> {
    let Transcript {
        speakers,
        tiers,
        recording,
        rttm_records,
        original,
        annotators,
        source,
        pitch: _,
        stated_language: _,
    } = transcript;
    for speaker in speakers {
        speaker.name = rewriting.text(&speaker.name);
        rewrite_words(speaker.words.iter_mut().collect(), rewriting);
    }
    for tier in tiers {
        let role = original
            .as_ref()
            .and_then(|original| original.roles.get(&tier.name));
        rewriting.tier(tier, role);
    }
    rewriting.texts(rttm_records.iter_mut().chain([recording]));
    let renamed = annotators.all().iter().map(|annotator| Annotator {
        name: rewriting.text(&annotator.name),
        ..*annotator
    });
    *annotators = Annotators::new(renamed.collect(), annotators.last_signature());
    if let Some(original) = original {
        *original = Arc::new(rewrite_original(original, rewriting)?);
    }
    *source = None;
    Ok(())
}

fn rewrite_words(mut words: Vec<&mut Word>, rewriting: &Rewriting) {
    rewriting.texts(
        words
            .iter_mut()
            .map(|word| &mut word.note)
            .filter(|note| !note.is_empty()),
    );
    let changes = rewriting.texts(words.iter_mut().map(|word| &mut word.text));
    for (word, has_changed) in words.into_iter().zip(changes) {
        if has_changed {
            word.phones.clear();
            // The sound of the word is gone, so no aligner is to look for it.
            word.typed = false;
            if let Some(writing) = word.probs.as_mut().and_then(|probs| probs.writing.as_mut()) {
                writing.case = None;
            }
        }
        if let Some(theirs) = word.theirs.as_mut().map(Arc::make_mut) {
            rewriting.texts(theirs.iter_mut().map(|theirs| &mut theirs.speaker));
            rewrite_words(
                theirs.iter_mut().map(|theirs| &mut theirs.word).collect(),
                rewriting,
            );
        }
    }
}

pub fn rewrite_original(
    Original {
        file,
        own_tiers,
        roles,
    }: &Original,
    rewriting: &Rewriting,
) -> Result<Original> {
    let file = match file {
        OriginalFile::Elan(text) => OriginalFile::Elan(elan::rewrite(text, roles, rewriting)?),
        OriginalFile::Chat(text) => OriginalFile::Chat(without_sounds(text, &rewriting.text(text))),
        OriginalFile::Praat(grid) => {
            let mut grid = grid.clone();
            for tier in &mut grid.tiers {
                rewriting.tier(tier, roles.get(&tier.name));
            }
            OriginalFile::Praat(grid)
        }
    };
    Ok(Original {
        file,
        own_tiers: own_tiers.iter().map(|name| rewriting.text(name)).collect(),
        roles: roles
            .iter()
            .map(|(name, role)| (rewriting.text(name), role.clone()))
            .collect(),
    })
}

/// A CHAT file without the sounds of the utterances that have changed.
fn without_sounds(old: &str, new: &str) -> String {
    let (mut has_changed, mut is_dropped) = (false, false);
    let mut kept = String::new();
    for (old, new) in old.split_inclusive('\n').zip(new.split_inclusive('\n')) {
        // A line that starts with a tab goes on with the one before.
        if !new.starts_with('\t') {
            has_changed &= new.starts_with('%');
            is_dropped = has_changed && CHAT_SOUNDS.iter().any(|name| new.starts_with(name));
        }
        has_changed |= old != new;
        if !is_dropped {
            kept += new;
        }
    }
    kept
}
