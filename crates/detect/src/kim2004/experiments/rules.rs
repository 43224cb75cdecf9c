//! How the rules do on true and on predicted boundaries, and what post-processing adds.

use juncture_transcript::Layer;

use crate::kim2004::boundary::Boundaries;
use crate::kim2004::classes::{CLASSES, Posteriors, edit_ip, su_end, true_classes};
use crate::kim2004::prepared::{Prepared, Report, Sample};
use crate::kim2004::regions::{EDIT, Regions, is_filler};

/// `on_predicted` holds the rules that were trained on predicted boundaries.
pub fn run(prepared: &Prepared, boundaries: &Boundaries, on_predicted: &Regions, report: Report) {
    let predicted = prepared.dev_posteriors(boundaries);
    compare_boundaries(prepared, on_predicted, &predicted, report);
    compare_post_processing(prepared, on_predicted, &predicted, report);
}

/// Posteriors that are certain of each true class.
fn true_posteriors(sample: &Sample) -> Vec<Posteriors> {
    let classes = true_classes(sample.side.words);
    let mut posteriors = vec![[0.0; CLASSES]; classes.len()];
    for (p, class) in posteriors.iter_mut().zip(classes) {
        p[usize::from(class)] = 1.0;
    }
    posteriors
}

/// The tag that the rules give each word of `dev`, given the posteriors of each sample.
fn dev_tags(prepared: &Prepared, regions: &Regions, posteriors: &[Vec<Posteriors>]) -> Vec<u8> {
    let mut tags = Vec::new();
    for (sample, posteriors) in prepared.dev.iter().zip(posteriors) {
        tags.extend(regions.tags(&sample.side, posteriors));
    }
    tags
}

fn compare_boundaries(
    prepared: &Prepared,
    on_predicted: &Regions,
    predicted: &[Vec<Posteriors>],
    report: Report,
) {
    let score = |name: &str, regions: &Regions, posteriors: &[Vec<Posteriors>]| {
        let tags = dev_tags(prepared, regions, posteriors);
        let edit = prepared.dev_error_rate(Layer::Edit, tags.iter().map(|&tag| tag == EDIT));
        let filler = prepared.dev_error_rate(Layer::Filler, tags.iter().map(|&tag| is_filler(tag)));
        report(format!(
            "rules trained on {name} boundaries: edit words {edit:.1}, filler words {filler:.1}"
        ));
    };

    let on_true = prepared.train_regions(true_posteriors);
    let truth: Vec<Vec<Posteriors>> = prepared.dev.iter().map(true_posteriors).collect();
    score("true, run on true", &on_true, &truth);
    score("true, run on predicted", &on_true, predicted);
    score("predicted, run on predicted", on_predicted, predicted);
}

fn compare_post_processing(
    prepared: &Prepared,
    regions: &Regions,
    predicted: &[Vec<Posteriors>],
    report: Report,
) {
    let score = |name: &str, edits: &[bool], ips: &[bool]| {
        let edit = prepared.dev_error_rate(Layer::Edit, edits.iter().copied());
        let ip = prepared.dev_error_rate(Layer::Ip, ips.iter().copied());
        report(format!(
            "post-processing, {name}: edit words {edit:.1}, edit IP {ip:.1}"
        ));
    };

    let tags = dev_tags(prepared, regions, predicted);
    let raw_edits: Vec<bool> = tags.iter().map(|&tag| tag == EDIT).collect();
    let raw_ips: Vec<bool> = predicted
        .iter()
        .flatten()
        .map(|p| edit_ip(p) > 0.5 && su_end(p) < 0.5)
        .collect();
    score("none", &raw_edits, &raw_ips);
    score(
        "regions set the IPs",
        &raw_edits,
        &ips_set_by_regions(&raw_edits, &raw_ips),
    );

    let mut kept_edits = Vec::new();
    let mut kept_ips = Vec::new();
    for (sample, posteriors) in prepared.dev.iter().zip(predicted) {
        for probs in regions.probabilities(&sample.side, posteriors) {
            kept_edits.push(probs.of(Layer::Edit) > 0.5);
            kept_ips.push(probs.of(Layer::Ip) > 0.5);
        }
    }
    score(
        "a region and its IP need each other",
        &kept_edits,
        &kept_ips,
    );
}

/// An IP ends each run of edit words. Of the other IPs, only those inside such a run stay.
fn ips_set_by_regions(edits: &[bool], ips: &[bool]) -> Vec<bool> {
    (0..edits.len())
        .map(|index| {
            let next_is_edit = edits.get(index + 1) == Some(&true);
            edits[index] && (ips[index] || !next_is_edit)
        })
        .collect()
}
