//! Gives the guessed words their voices anew, in the light of those that a person has set.

use super::turns::{Label, Path, Turns};

/// The words are given out anew this often.
const ROUNDS: usize = 6;
/// In naming a fresh group, a sure word counts for so many guessed ones.
const SURE_VOTES: usize = 20;

/// Goes on from the labels as they are. A `fresh` grouping takes their place if it foresaw the corrections and is
/// the likelier, as it is where two people were taken for one.
pub fn voices(turns: &Turns, labels: &[Label], fresh: &[usize], count: usize) -> Vec<usize> {
    let kept = settled(turns, labels.to_vec(), count);
    let names = names_of_groups(labels, fresh, count);
    let renamed: Vec<usize> = fresh.iter().map(|&group| names[group]).collect();
    if !foresees(&renamed, labels, count) {
        return kept.voices;
    }
    let regrouped = settled(turns, guessed_anew(labels, &renamed), count);
    if regrouped.log_likelihood > kept.log_likelihood {
        regrouped.voices
    } else {
        kept.voices
    }
}

/// Whether each voice has at least half of its sure words.
fn foresees(voices: &[usize], labels: &[Label], count: usize) -> bool {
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
