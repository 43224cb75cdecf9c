//! Which boundary classes are worth telling apart. Each set of classes is tried in the integrated HMM.

use juncture_learn::{hidden, shares};
use juncture_transcript::{SuType, Word};
use rayon::prelude::*;

use super::groups::{Group, tree_posteriors, without};
use crate::kim2004::boundary::likelihoods;
use crate::kim2004::classes::{
    EDIT_IP, EDIT_IP_BEFORE_FILLER, NO_EVENT, Posteriors, SU_END, SU_END_BEFORE_FILLER,
    true_classes,
};
use crate::kim2004::language::{WORD_ORDER, train_ngram};
use crate::kim2004::prepared::{Prepared, Report};
use crate::kim2004::score::BoundaryErrors;

/// The power to which the tree's evidence is raised.
const TREE_WEIGHT: f32 = 0.85;
/// The end of an incomplete SU borrows the number of the other class that is scored as an SU end.
const INCOMPLETE_SU_END: u8 = SU_END_BEFORE_FILLER;

/// Every set reuses the numbers of the six classes, so that all sets are scored alike.
#[derive(Clone, Copy)]
enum ClassSet {
    SuAlone,
    EditIpAlone,
    SuAndEditIp,
    IncompleteSuApart,
    SixClasses,
}

impl ClassSet {
    const ALL: [Self; 5] = [
        Self::SuAlone,
        Self::EditIpAlone,
        Self::SuAndEditIp,
        Self::IncompleteSuApart,
        Self::SixClasses,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::SuAlone => "SU alone",
            Self::EditIpAlone => "edit IP alone",
            Self::SuAndEditIp => "SU and edit IP",
            Self::IncompleteSuApart => "incomplete SU apart",
            Self::SixClasses => "six classes",
        }
    }

    /// This set's class for the boundary after a word, given which of the six classes it has.
    fn merge(self, class: u8, word: &Word) -> u8 {
        let ignoring_fillers = match class {
            SU_END | SU_END_BEFORE_FILLER => SU_END,
            EDIT_IP | EDIT_IP_BEFORE_FILLER => EDIT_IP,
            _ => NO_EVENT,
        };
        match self {
            Self::SuAlone if ignoring_fillers == SU_END => SU_END,
            Self::EditIpAlone if ignoring_fillers == EDIT_IP => EDIT_IP,
            Self::SuAlone | Self::EditIpAlone => NO_EVENT,
            Self::IncompleteSuApart if word.tags.su == Some(SuType::Incomplete) => {
                INCOMPLETE_SU_END
            }
            Self::SuAndEditIp | Self::IncompleteSuApart => ignoring_fillers,
            Self::SixClasses => class,
        }
    }

    fn classes(self, words: &[Word]) -> Vec<u8> {
        true_classes(words)
            .into_iter()
            .zip(words)
            .map(|(class, word)| self.merge(class, word))
            .collect()
    }
}

pub fn run(prepared: &Prepared, report: Report) {
    let all_errors: Vec<BoundaryErrors> = ClassSet::ALL
        .par_iter()
        .map(|&set| hmm_errors(prepared, set))
        .collect();
    for (set, errors) in ClassSet::ALL.iter().zip(all_errors) {
        report(format!("classes, {}: {errors}", set.name()));
    }
}

/// Trains a word model and a tree on one set of classes, and scores them together.
fn hmm_errors(prepared: &Prepared, set: ClassSet) -> BoundaryErrors {
    let mut texts = Vec::new();
    let mut classes = Vec::new();
    for sample in &prepared.samples {
        let sample_classes = set.classes(sample.side.words);
        texts.push(hidden::interleave(&sample.side.numbers, &sample_classes));
        classes.extend(sample_classes);
    }
    let word_model = train_ngram(&texts, WORD_ORDER, prepared.reader.lexicon.size());
    let priors: Posteriors = shares(&classes);
    let groups = without(&Group::ALL, Group::LanguageModels);

    let mut posteriors = Vec::new();
    for (sample, by_tree) in prepared
        .dev
        .iter()
        .zip(tree_posteriors(prepared, &groups, &classes))
    {
        let likelihoods_at = |index: usize| likelihoods(&by_tree[index], &priors, TREE_WEIGHT);
        posteriors.push(hidden::posteriors(
            &word_model,
            &sample.side.numbers,
            likelihoods_at,
        ));
    }
    prepared.dev_errors(&posteriors)
}
