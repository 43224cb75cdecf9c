//! What each group of columns is worth to the tree, and which groups a backward selection drops.

use rayon::prelude::*;

use super::groups::{Group, tree_posteriors, without};
use crate::kim2004::prepared::{Prepared, Report};
use crate::kim2004::score::BoundaryErrors;

/// The selection keeps at least this many groups.
const FEWEST_GROUPS: usize = 2;

/// The errors of a tree that lacks one group.
struct Omission {
    group: Group,
    errors: BoundaryErrors,
}

pub fn run(prepared: &Prepared, report: Report) {
    let groups = measured_groups(prepared);
    let with_all = tree_errors(prepared, &groups);
    report(format!("tree with all groups: {with_all}"));

    let alone: Vec<BoundaryErrors> = groups
        .par_iter()
        .map(|&group| tree_errors(prepared, &[group]))
        .collect();
    for (group, errors) in groups.iter().zip(alone) {
        report(format!("tree with only {}: {errors}", group.name()));
    }

    let mut omissions = omit_each(prepared, &groups);
    for Omission { group, errors } in &omissions {
        report(format!("tree without {}: {errors}", group.name()));
    }

    let mut kept = groups;
    let mut errors_to_beat = with_all;
    while let Some(best) = best_omission(omissions)
        && best.errors.total() < errors_to_beat.total()
        && kept.len() > FEWEST_GROUPS
    {
        report(format!(
            "selection drops {}: {}",
            best.group.name(),
            best.errors
        ));
        kept = without(&kept, best.group);
        errors_to_beat = best.errors;
        omissions = omit_each(prepared, &kept);
    }
}

/// All the groups, except F0 and energy if no training recording has audio.
fn measured_groups(prepared: &Prepared) -> Vec<Group> {
    let has_audio = prepared
        .samples
        .iter()
        .any(|sample| sample.stretch.evidence.prosody.is_some());
    if has_audio {
        Group::ALL.to_vec()
    } else {
        without(&Group::ALL, Group::F0AndEnergy)
    }
}

fn tree_errors(prepared: &Prepared, groups: &[Group]) -> BoundaryErrors {
    prepared.dev_errors(&tree_posteriors(prepared, groups, &prepared.classes))
}

fn omit_each(prepared: &Prepared, groups: &[Group]) -> Vec<Omission> {
    groups
        .par_iter()
        .map(|&group| Omission {
            group,
            errors: tree_errors(prepared, &without(groups, group)),
        })
        .collect()
}

/// The first of the omissions with the fewest errors.
fn best_omission(omissions: Vec<Omission>) -> Option<Omission> {
    omissions
        .into_iter()
        .min_by(|a, b| a.errors.total().total_cmp(&b.errors.total()))
}
