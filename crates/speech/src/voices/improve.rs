//! Reassigns the words whose speaker was guessed, learning from the words whose speaker a person has set.

use super::turns::{Label, Path, Turns};

/// The words are reassigned this many times.
const ROUNDS: usize = 6;
/// When a new cluster is matched to a speaker, a word that a person has set counts for this many guessed ones.
const SURE_VOTES: usize = 20;

/// Refines the current labels. A `fresh` clustering replaces them if it agrees with the person's corrections and is the
/// likelier, which happens where two people were taken for one.
pub fn voices(turns: &Turns, labels: &[Label], fresh: &[usize], count: usize) -> Vec<usize> {
    let kept = settled(turns, labels.to_vec(), count);
    let names = names_of_groups(labels, fresh, count);
    let renamed: Vec<usize> = fresh.iter().map(|&group| names[group]).collect();
    if !agrees_with_person(&renamed, labels, count) {
        return kept.voices;
    }
    let regrouped = settled(turns, guessed_anew(labels, &renamed), count);
    if regrouped.log_likelihood > kept.log_likelihood {
        regrouped.voices
    } else {
        kept.voices
    }
}

/// Whether, for each voice, at least half of the words that a person gave to it are assigned to it.
fn agrees_with_person(voices: &[usize], labels: &[Label], count: usize) -> bool {
    let mut leads = vec![0; count];
    for (&label, &voice) in labels.iter().zip(voices) {
        if let Label::Sure(sure) = label {
            leads[sure] += if sure == voice { 1 } else { -1 };
        }
    }
    leads.iter().all(|&lead| lead >= 0)
}

fn settled(turns: &Turns, labels: Vec<Label>, count: usize) -> Path {
    let mut path = turns.path(&labels, count);
    for _ in 1..ROUNDS {
        path = turns.path(&guessed_anew(&labels, &path.voices), count);
    }
    path
}

fn guessed_anew(labels: &[Label], voices: &[usize]) -> Vec<Label> {
    let anew = |(&label, &voice): (&Label, &usize)| match label {
        Label::Sure(_) => label,
        Label::Unknown | Label::Guessed(_) => Label::Guessed(voice),
    };
    labels.iter().zip(voices).map(anew).collect()
}

/// A different voice for each group. The pairs that most words vote for are made first.
fn names_of_groups(labels: &[Label], groups: &[usize], count: usize) -> Vec<usize> {
    let mut votes = vec![vec![0; count]; count];
    for (&label, &group) in labels.iter().zip(groups) {
        match label {
            Label::Sure(voice) => votes[group][voice] += SURE_VOTES,
            Label::Guessed(voice) => votes[group][voice] += 1,
            Label::Unknown => {}
        }
    }

    let mut pairs: Vec<(usize, usize)> = (0..count * count)
        .map(|cell| (cell / count, cell % count))
        .collect();
    pairs.sort_by_key(|&(group, voice)| std::cmp::Reverse(votes[group][voice]));
    let mut names = vec![None; count];
    for (group, voice) in pairs {
        if names[group].is_none() && !names.contains(&Some(voice)) {
            names[group] = Some(voice);
        }
    }
    names.into_iter().flatten().collect()
}
