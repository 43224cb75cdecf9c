//! A decision in plain words: the language model's share, the tree's path and the rules that fired.

use juncture_learn::cart::{MISSING, Question, Threshold};
use juncture_prosody::features::{Feature, TURN_NAMES};

use super::boundary::Method;
use super::classes::{Posteriors, edit_ip, su_end};
use super::columns::{COLUMNS, Source};
use super::cues::{Cue, CueKind};
use super::model::{FirstStage, Kim2004};
use super::side::Side;
use super::{attributes, sentence};
use crate::conversation::Conversation;
use crate::detector::Reason;
use crate::pos;

/// The answer where the tree asked only whether a value is missing, and it was not.
const KNOWN: &str = "known";

pub fn explain(
    model: &Kim2004,
    evidence: &Conversation,
    speaker: usize,
    token: usize,
) -> Vec<Reason> {
    let stage = model.first_stage(evidence, speaker, &(token..token + 1));
    let index = token - stage.first_token;
    let rules = Reason::rules(fired_rules(model, &stage, index));

    let mut shares = vec![odds("Language model alone", &stage.by_words[index])];
    if stage.side.words[index].is_estimated() {
        return vec![Reason::new("No word times, so no tree", shares), rules];
    }

    let row = &stage.bins[index * COLUMNS..][..COLUMNS];
    if model.boundaries.combination.method != Method::Joint {
        shares.push(odds("Trees alone", &model.boundaries.by_trees(row)));
    }
    shares.push(odds("With the trees", &stage.posteriors[index]));
    let path = tree_path(model, &stage.side, index, row);
    vec![
        Reason::new("Language model and tree", shares),
        Reason::new("The main tree's path", path),
        rules,
    ]
}

fn odds(judge: &str, p: &Posteriors) -> String {
    let su_percent = 100.0 * su_end(p);
    let ip_percent = 100.0 * edit_ip(p);
    format!("{judge}: SU end {su_percent:.0}%, edit IP {ip_percent:.0}%")
}

/// A sentence for each rule that changed the word at `index`.
fn fired_rules(model: &Kim2004, stage: &FirstStage, index: usize) -> Vec<String> {
    let mut items = attributes::items(&stage.side, &stage.posteriors);
    let fired = model.regions.rules.fired(&mut items, index);
    fired
        .map(|rule| sentence::of_rule(&model.reader, rule))
        .collect()
}

/// A line for each question that the main tree asks of the word at `index`, whose binned row is `row`.
fn tree_path(model: &Kim2004, side: &Side, index: usize, row: &[u8]) -> Vec<String> {
    let boundaries = &model.boundaries;
    let questions = boundaries.main_tree().path(&boundaries.columns, row);

    let mut lines = Vec::new();
    for (place, question) in questions.iter().enumerate() {
        // Of the questions that bound a column on one side, the last is the strictest, so only it is shown.
        let later_questions = &questions[place + 1..];
        if later_questions
            .iter()
            .any(|later| bound_same_side(question, later))
        {
            continue;
        }

        let source = Source::of(question.column);
        let bin = row[question.column];
        let answer = match question.threshold {
            _ if bin == MISSING => "none".to_owned(),
            Some(threshold) => comparison(source, threshold),
            None => category_name(model, side, index, source, bin),
        };
        lines.push(format!("{}: {}", label(source), answer.trim_end()));
    }
    lines
}

fn bound_same_side(a: &Question, b: &Question) -> bool {
    let is_above = |question: &Question| question.threshold.map(|threshold| threshold.is_above);
    a.column == b.column && is_above(a) == is_above(b)
}

fn label(source: Source) -> String {
    match source {
        Source::Prosodic(feature) => feature.label().to_owned(),
        Source::Lexical(cue) => cue.label().to_owned(),
        Source::Language { model, event } => format!("{model} model's probability of {event}"),
    }
}

/// How a number compared with a threshold, whose edge is given to two decimals.
fn comparison(source: Source, Threshold { edge, is_above }: Threshold) -> String {
    let relation = if is_above { "over" } else { "at most" };
    let in_hundredths = |hundredths: f32, unit: &str| {
        format!("{relation} {}\u{a0}{unit}", hundredths.round() / 100.0)
    };
    match source {
        Source::Lexical(cue) if cue.kind() == CueKind::Flag => {
            let answer = if is_above { "yes" } else { "no" };
            answer.to_owned()
        }
        Source::Lexical(_) => in_hundredths(edge * 100.0, ""),
        Source::Prosodic(feature) => in_hundredths(edge * 100.0, feature.unit()),
        Source::Language { .. } => in_hundredths(edge * 10_000.0, "%"),
    }
}

/// The answer to a question without a threshold, about the word at `index`.
fn category_name(model: &Kim2004, side: &Side, index: usize, source: Source, bin: u8) -> String {
    match source {
        Source::Prosodic(Feature::Turn | Feature::NextTurn) => {
            TURN_NAMES[usize::from(bin)].to_owned()
        }
        Source::Lexical(cue) => match cue.kind() {
            CueKind::Word => format!("\"{}\"", asked_word(side, index, cue).unwrap_or("")),
            CueKind::Tag => model.reader.tag_name(bin.into()).to_owned(),
            CueKind::Group => pos::group_name(bin.into()).to_owned(),
            CueKind::Flag | CueKind::Amount => KNOWN.to_owned(),
        },
        Source::Prosodic(_) | Source::Language { .. } => KNOWN.to_owned(),
    }
}

/// The text of the word that a cue names. Its bin would not do, since all the rarer words share one.
fn asked_word<'a>(side: &Side<'a>, index: usize, cue: Cue) -> Option<&'a str> {
    let position = match cue {
        Cue::Word => index,
        Cue::PreviousWord => index.checked_sub(1)?,
        Cue::NextWord => index + 1,
        Cue::SecondNextWord => index + 2,
        Cue::WordAfterFillers => side.after_fillers(index),
        _ => return None,
    };
    side.texts.get(position).copied()
}
