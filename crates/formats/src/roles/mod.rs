//! From a file's tiers to a transcript, for all formats that have tiers.

mod decide;
mod naming;
mod own;
mod profile;

use std::sync::Arc;

use anyhow::{Result, bail, ensure};
use juncture_base::Remedy;
use juncture_transcript::{Original, Tier, Transcript, Word};

use self::decide::{Evidence, Verdict};
use self::naming::{NameKind, kind_of};
use self::own::{OwnSet, own_sets};
use super::assembly::assemble;
use super::choices::{Ambiguity, CHOSEN, CONVENTIONAL, Choices, Role, listed};
use super::conventions::Conventions;
use super::markup::Notation;
use super::markup::vocabulary::is_silence;
use super::own_tiers::{self, Kind};
use super::parsed::{FileTier, Place, Speech, Tiers, Turn};
use super::report::{Part, PartKind, Report, sample};
use super::rows::{TimedText, turns_of, turns_of_words, utterance};
use super::text::quoted;
use super::{limits, stated_timing, status};

pub fn transcript_of(file: Tiers, choices: &Choices, report: &mut Report) -> Result<Transcript> {
    let tiers = file.tiers;
    limits::TIERS.check(tiers.len())?;
    ensure!(tiers.iter().any(has_text), "no interval tier has any text");
    // Judging the tiers takes memory, so those that plainly hold the words are counted first.
    let holds_words =
        |tier: &&FileTier| tiers.len() == 1 || kind_of(&tier.tier.name) == NameKind::Words;
    for tier in tiers.iter().filter(holds_words) {
        check_word_count(std::iter::once(tier))?;
    }
    let first_part = list_parts(&tiers, report);
    let mut given = chosen_roles(&tiers, &report.parts[first_part..], choices)?;
    let sets = claim_own_tiers(&tiers, &mut given, choices);
    let is_ours = sets.iter().any(OwnSet::is_written_by_juncture);
    // A file that Juncture wrote may still have the tiers that its words were first read from.
    if !is_ours && choices.tiers.is_empty() {
        add_conventional_roles(
            &mut given,
            &report.parts[first_part..],
            &choices.conventions,
        );
    }

    let evidence = Evidence::new(&tiers);
    let verdicts = evidence.decide(&given, choices.tiers.is_empty() && !is_ours);
    let with_role =
        |role: Role| Vec::from_iter((0..tiers.len()).filter(|&index| verdicts[index].role == role));
    let speech = with_role(Role::Speech);
    if speech.is_empty() {
        bail!(Ambiguity::Tiers(names_with_text(&tiers)));
    }
    check_word_count(speech.iter().map(|&index| &tiers[index]))?;
    report_verdicts(&verdicts, first_part, report);

    let mut speakers = evidence.speakers(&speech);
    for set in &sets {
        if let Some(place) = speech.iter().position(|&index| index == set.words()) {
            speakers[place].clone_from(&set.speaker);
        }
    }
    let name_tier = with_role(Role::Speaker)
        .first()
        .map(|&index| &tiers[index].tier);
    let name_tier = name_tier.filter(|_| speech.len() == 1);
    let mut turns = Vec::new();
    let mut all_are_ours = true;
    for (&index, speaker) in speech.iter().zip(&speakers) {
        let rows = rows_of(&tiers[index], speaker, name_tier);
        let is_literal = sets
            .iter()
            .any(|set| set.words() == index && set.is_written_by_juncture());
        all_are_ours &= is_literal;
        turns.extend(if is_literal {
            turns_of_words(rows)
        } else {
            turns_of_tier(rows, speech.len() == 1, report)
        });
    }
    let mut speech_read = Speech::new(turns);
    speech_read.notation = all_are_ours.then_some(Notation::Literal);
    let mut transcript = assemble(speech_read, &choices.conventions, report)?;

    let mut is_used: Vec<bool> = verdicts
        .iter()
        .map(|verdict| matches!(verdict.role, Role::Speech | Role::Tags))
        .collect();
    for index in with_role(Role::Phones) {
        let owner = evidence.owner_of_phones(index, &speech);
        if let Some(words) = owner.and_then(|place| words_of(&mut transcript, &speakers[place])) {
            is_used[index] = add_phones(words, &tiers[index].tier);
        }
    }
    for set in &sets {
        let Some(words) = words_of(&mut transcript, &set.speaker) else {
            continue;
        };
        for (&kind, &index) in set
            .tiers
            .iter()
            .filter(|(_, index)| verdicts[**index].role == Role::Tags)
        {
            own_tiers::apply(&tiers[index].tier, kind, words, report);
        }
    }
    let status_tiers = sets.iter().filter_map(|set| set.tiers.get(&Kind::Status));
    let mut statuses = status_tiers.flat_map(|&index| &tiers[index].tier.labels);
    if is_ours && !statuses.any(|status| status::names_timing(&status.label)) {
        stated_timing::infer_unknown(&mut transcript);
    }
    if let Some(file) = file.original {
        let own_tiers = replaceable(&sets, &tiers, &is_used);
        let users = tiers
            .iter()
            .zip(&verdicts)
            .filter(|(tier, _)| has_text(tier) && !is_ours && !own_tiers.contains(&tier.tier.name));
        let roles = users
            .map(|(tier, verdict)| (tier.tier.name.clone(), verdict.role.name().to_owned()))
            .collect();
        transcript.original = Some(Arc::new(Original {
            file,
            own_tiers,
            roles,
        }));
    }
    let unused = tiers
        .into_iter()
        .zip(is_used)
        .filter(|(_, is_used)| !is_used);
    transcript.tiers = unused.map(|(tier, _)| tier.tier).collect();
    Ok(transcript)
}

fn check_word_count<'a>(tiers: impl Iterator<Item = &'a FileTier>) -> Result<()> {
    let labels = tiers.flat_map(|tier| &tier.tier.labels);
    limits::WORDS.check_count(labels.filter(|label| !is_silence(&label.label)))
}

fn has_text(tier: &FileTier) -> bool {
    !tier.tier.points && !tier.tier.labels.is_empty()
}

fn names_with_text(tiers: &[FileTier]) -> Vec<String> {
    let with_text = tiers.iter().filter(|tier| has_text(tier));
    with_text.map(|tier| tier.tier.name.clone()).collect()
}

/// Adds the tiers to the report's parts, and returns the place of the first.
fn list_parts(tiers: &[FileTier], report: &mut Report) -> usize {
    let first = report.parts.len();
    for tier in tiers {
        let labels = tier.tier.labels.iter().map(|label| label.label.as_str());
        report.parts.push(Part {
            kind: PartKind::Tier,
            name: report.free_name(&tier.tier.name),
            role: Role::Other,
            reason: "",
            sample: sample(labels),
        });
    }
    first
}

fn chosen_roles(
    tiers: &[FileTier],
    parts: &[Part],
    choices: &Choices,
) -> Result<Vec<Option<Verdict>>> {
    let names = names_with_text(tiers);
    for wanted in &choices.tiers {
        ensure!(
            names.contains(wanted),
            "there is no interval tier \"{wanted}\" with text; there are {}",
            listed(&names)
        );
    }
    let mut verdicts = Vec::new();
    for (tier, part) in tiers.iter().zip(parts) {
        let is_named = has_text(tier) && choices.tiers.contains(&tier.tier.name);
        let role = choices
            .roles
            .get(&part.name)
            .copied()
            .or(is_named.then_some(Role::Speech));
        if let Some(role) = role {
            ensure!(
                PartKind::Tier.roles().contains(&role),
                "a tier cannot have the role \"{}\"",
                role.name()
            );
        }
        verdicts.push(role.map(|role| Verdict::sure(role, CHOSEN)));
    }
    Ok(verdicts)
}

fn add_conventional_roles(
    verdicts: &mut [Option<Verdict>],
    parts: &[Part],
    conventions: &Conventions,
) {
    for (verdict, part) in verdicts.iter_mut().zip(parts) {
        let role = conventions
            .roles
            .get(&part.name)
            .filter(|role| part.kind.roles().contains(role));
        *verdict = verdict.or(role.map(|&role| Verdict::sure(role, CONVENTIONAL)));
    }
}

/// Gives our own tiers their roles, unless a person has said that the words are elsewhere.
fn claim_own_tiers(
    tiers: &[FileTier],
    verdicts: &mut [Option<Verdict>],
    choices: &Choices,
) -> Vec<OwnSet> {
    let mut sets = own_sets(tiers);
    sets.retain(|set| match verdicts[set.words()] {
        Some(verdict) => verdict.role == Role::Speech,
        None => choices.tiers.is_empty(),
    });
    for (&kind, &index) in sets.iter().flat_map(|set| &set.tiers) {
        let role = match kind {
            Kind::Words => Role::Speech,
            Kind::Phones => Role::Phones,
            _ => Role::Tags,
        };
        verdicts[index].get_or_insert(Verdict::sure(role, "it is one of Juncture's tiers"));
    }
    sets
}

fn report_verdicts(verdicts: &[Verdict], first_part: usize, report: &mut Report) {
    for (verdict, index) in verdicts.iter().zip(first_part..) {
        let part = &mut report.parts[index];
        part.role = verdict.role;
        part.reason = verdict.reason;
        if verdict.is_guess {
            let taken = if verdict.role == Role::Speech {
                "read as speech"
            } else {
                "kept, but not read as speech"
            };
            let name = quoted(&part.name);
            report.unkept.roles.insert(part.name.clone(), verdict.role);
            report.guess_with_remedy(
                Remedy::ChooseRoles,
                format!("the tier {name} is {taken}, since {}", verdict.reason),
            );
        }
    }
}

/// `name_tier` says who speaks when, in a file that has all speakers' words on one tier.
fn rows_of(tier: &FileTier, speaker: &str, name_tier: Option<&Tier>) -> Vec<TimedText> {
    let mut rows = Vec::new();
    for label in &tier.tier.labels {
        let middle = (label.start + label.end) / 2.0;
        let named = name_tier.and_then(|names| {
            let after = names.labels.partition_point(|name| name.start <= middle);
            names.labels.get(after.saturating_sub(1))
        });
        let speaker = named.map_or(speaker, |name| name.label.trim());
        let mut row = TimedText::new(
            speaker,
            label.label.trim(),
            label.start,
            label.end,
            Place::Time(label.start),
        );
        if tier.is_divided {
            row.piece.mark_as_estimated();
        }
        rows.push(row);
    }
    rows
}

/// A file's only tier of speech may name the speakers in its labels.
fn turns_of_tier(rows: Vec<TimedText>, is_the_only_one: bool, report: &mut Report) -> Vec<Turn> {
    let labelled = rows
        .iter()
        .filter(|row| super::names::label(&row.piece.word.text).is_some());
    if !is_the_only_one || labelled.count() < 2.max(rows.len() / 5) {
        return turns_of(rows, report);
    }
    let tier_speaker = rows[0].speaker.clone();
    let mut turns: Vec<Turn> = rows.into_iter().map(utterance).collect();
    for turn in turns.iter_mut().filter(|turn| turn.speaker == tier_speaker) {
        Turn::NAMELESS.clone_into(&mut turn.speaker);
    }
    super::names::take_from_text(&mut turns);
    for turn in turns
        .iter_mut()
        .filter(|turn| turn.speaker == Turn::NAMELESS)
    {
        turn.speaker.clone_from(&tier_speaker);
    }
    turns
}

fn words_of<'a>(transcript: &'a mut Transcript, name: &str) -> Option<&'a mut [Word]> {
    let speaker = transcript
        .speakers
        .iter_mut()
        .find(|speaker| speaker.name == name)?;
    Some(&mut speaker.words)
}

/// Returns whether any word took a phone. Words whose times are estimated take none.
fn add_phones(words: &mut [Word], phones: &Tier) -> bool {
    if words.iter().any(|word| !word.phones.is_empty()) {
        return false;
    }
    let mut has_added = false;
    for phone in phones
        .labels
        .iter()
        .filter(|phone| !is_silence(&phone.label))
    {
        let middle = (phone.start + phone.end) / 2.0;
        let index = words.partition_point(|word| word.end <= middle);
        if let Some(word) = words
            .get_mut(index)
            .filter(|word| word.start <= middle && !word.is_estimated())
        {
            word.phones.push(phone.clone());
            has_added = true;
        }
    }
    has_added
}

/// The names of our tiers that the transcript now stands for. One that a user's tier depends on has to stay.
fn replaceable(sets: &[OwnSet], tiers: &[FileTier], is_used: &[bool]) -> Vec<String> {
    let mut names = Vec::new();
    for &index in sets.iter().flat_map(|set| set.tiers.values()) {
        let has_children = tiers.iter().any(|tier| tier.parent == Some(index));
        if is_used[index] && !has_children {
            names.push(tiers[index].tier.name.clone());
        }
    }
    names
}
