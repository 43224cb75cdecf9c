//! Corrections that someone makes on their own tiers of a file that has Juncture's tiers too.
//!
//! Such a file holds the words twice. So that a later change to the user's tiers can be told from our own corrections,
//! the status tier says how the two stood when it was written:
//!
//! - `read:USERS/OURS/ROLES`, once: a checksum of each set of tiers, and the role of each of the user's.
//! - `was:w1a2b`, on a word: we differed here. The letter is the kind of difference, and the rest a checksum of theirs.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Write;
use std::sync::Arc;

use anyhow::Result;
use juncture_base::ContentHash;
use juncture_transcript::merge::{Aspect, Changed, Difference, Matching};
use juncture_transcript::{Original, OriginalFile, Tier, Transcript, WordId};

use crate::choices::{Choices, Role};
use crate::own_tiers::{Kind, OwnTier, Remarks, covered, parse_name, tiers_of};
use crate::parsed::{FileTier, Tiers};
use crate::read::{eaf, textgrid};
use crate::report::Report;
use crate::roles;

const READ: &str = "read:";
const WAS: &str = "was:";
/// The letters that stand for the roles. Any other tier counts as `o`.
const ROLES: [(char, Role); 4] = [
    ('s', Role::Speech),
    ('p', Role::Phones),
    ('n', Role::Speaker),
    ('o', Role::Other),
];

type Roles = BTreeMap<String, String>;

/// The tiers of an ELAN file or a TextGrid.
pub fn tiers_in(file: &OriginalFile) -> Result<Option<Tiers>> {
    Ok(match file {
        OriginalFile::Elan(text) => Some(eaf::tiers_of(text, &mut Report::default())?),
        OriginalFile::Praat(grid) => Some(textgrid::tiers_of(grid.clone())),
        OriginalFile::Chat(_) => None,
    })
}

/// Juncture's tiers for a file that has `users_names` already. `original` is that file, if the words were read from it.
pub fn own_tiers(
    transcript: &Transcript,
    users_names: &[&str],
    original: Option<&Original>,
    choices: &Choices,
) -> Result<Vec<OwnTier>> {
    let file = original
        .map(|original| tiers_in(&original.file))
        .transpose()?
        .flatten();
    let tiers = file.map(|file| file.tiers).unwrap_or_default();
    let known_roles = original
        .map(|original| original.roles.clone())
        .unwrap_or_default();
    let users = UsersWords::read(&tiers, &known_roles, transcript, choices);

    let remarks = users
        .as_ref()
        .map(|users| users.remarks(transcript))
        .unwrap_or_default();
    let mut own = tiers_of(transcript, users_names, &remarks);
    let mut record = READ.to_owned();
    if let Some(users) = &users {
        // While a conflict is open, the file has to be compared again whenever it is read.
        let of_users = if transcript.has_conflicts() {
            String::new()
        } else {
            users_checksum(&tiers, &users.roles)
        };
        write!(
            record,
            "{of_users}/{}/",
            own_checksum(own.iter().map(|own| &own.tier))
        )?;
        record +=
            &Vec::from_iter(users.roles.iter().map(|(name, role)| role_code(name, role))).join("+");
    }
    let status = own
        .iter_mut()
        .find(|own| is_kind(&own.tier, &[Kind::Status]));
    if let Some(first) = status
        .and_then(|own| own.tier.labels.first_mut())
        .filter(|_| !users_names.is_empty())
    {
        write!(first.label, " {record}")?;
    }
    Ok(own)
}

/// Reads a file's tiers, and takes in what has changed on the user's own since Juncture added its tiers.
pub fn transcript_of(file: Tiers, choices: &Choices, report: &mut Report) -> Result<Transcript> {
    let is_status = |tier: &FileTier| is_kind(&tier.tier, &[Kind::Status]);
    let has_both = file.tiers.iter().any(is_status)
        && file.tiers.iter().any(|tier| is_users(tier, &Roles::new()));
    let mut statuses = file
        .tiers
        .iter()
        .filter(|tier| is_status(tier))
        .flat_map(|tier| &tier.tier.labels);
    let record =
        statuses.find_map(|status| remarks_in(&status.label, READ).next().map(str::to_owned));
    let is_chosen =
        !choices.tiers.is_empty() || choices.roles.values().any(|&role| role == Role::Speech);
    if file.original.is_none() || is_chosen || !(has_both || record.is_some()) {
        return roles::transcript_of(file, choices, report);
    }
    let tiers = file.tiers.clone();
    let mut transcript = roles::transcript_of(file, choices, report)?;

    let fields: Option<Vec<&str>> = record.as_deref().map(|record| record.split('/').collect());
    let (mut roles, mut history) = (Roles::new(), None);
    // A file without the record was written by an earlier release.
    let mut may_have_changed = record.is_none();
    if let Some(&[of_users, of_ours, codes]) = fields.as_deref() {
        roles = roles_from(codes, &tiers);
        may_have_changed = of_users != users_checksum(&tiers, &roles);
        let own = tiers
            .iter()
            .map(|tier| &tier.tier)
            .filter(|tier| is_replaceable(tier, &transcript));
        history = Some(History::read(
            &tiers,
            &transcript,
            of_ours == own_checksum(own),
        ));
    }
    if may_have_changed && let Some(users) = UsersWords::read(&tiers, &roles, &transcript, choices)
    {
        let judge = |difference: &Difference| users.changed(difference, history.as_ref());
        let merged = users.matching.merge(&transcript, &users.transcript, judge);
        if merged.taken > 0 {
            let what = format!(
                "they were corrected after Juncture added its own; changes taken in: {}",
                merged.taken
            );
            report.problem("your tiers", what);
        }
        transcript.speakers = merged.speakers;
        roles = users.roles;
    }
    if let Some(original) = &mut transcript.original {
        Arc::make_mut(original).roles = roles;
    }
    Ok(transcript)
}

/// What the user's tiers say, beside what ours do.
struct UsersWords {
    transcript: Transcript,
    roles: Roles,
    matching: Matching,
}

impl UsersWords {
    /// There are none unless the user's tiers hold a version of our words.
    fn read(
        tiers: &[FileTier],
        roles: &Roles,
        ours: &Transcript,
        choices: &Choices,
    ) -> Option<Self> {
        // Our tiers are emptied and not removed, since a tier knows its parent by its place.
        let only_users = |tier: &FileTier| {
            if is_users(tier, roles) {
                tier.clone()
            } else {
                FileTier::default()
            }
        };
        let file = Tiers {
            tiers: tiers.iter().map(only_users).collect(),
            media: Vec::new(),
            original: Some(OriginalFile::Elan(String::new())),
        };
        let choices = Choices {
            conventions: choices.conventions.clone(),
            ..Choices::default()
        }
        .with_roles(roles);
        let mut transcript = roles::transcript_of(file, &choices, &mut Report::default()).ok()?;
        transcript.sort_words();
        let matching = Matching::new(ours, &transcript);
        let is_a_version = matching.is_of_versions(ours, &transcript);
        let roles = transcript.original.take()?.roles.clone();
        is_a_version.then_some(Self {
            transcript,
            roles,
            matching,
        })
    }

    /// A remark for each word at which we differ from them.
    fn remarks(&self, ours: &Transcript) -> Remarks {
        let mut remarks = Remarks::new();
        self.matching.merge(ours, &self.transcript, |difference| {
            if let Some(mut mark) = self.mark_of(difference) {
                let mut ids = places_of(difference);
                if ids.iter().any(|&id| ours[id].theirs.is_some()) {
                    mark.truncate(1);
                }
                if ids.is_empty() {
                    ids.extend(ours.words_with_ids().next().map(|(id, _)| id));
                }
                for id in ids {
                    let remark = remarks.entry(id).or_default();
                    *remark += if remark.is_empty() { WAS } else { "+" };
                    *remark += &mark;
                }
            }
            Changed::Ours
        });
        remarks
    }

    fn mark_of(&self, difference: &Difference) -> Option<String> {
        let mut theirs = format!("{:?}", places_of(difference).first().map(|id| id.index));
        let mut kind = 'w';
        for &id in difference.theirs {
            let word = self.transcript.word(id)?;
            let (letter, value) = match difference.aspect {
                Aspect::Words | Aspect::Word | Aspect::Spelling => ('w', word.text.clone()),
                Aspect::Speaker => ('s', self.transcript.speakers[id.speaker].name.clone()),
                Aspect::Times => ('t', format!("{:.3} {:.3}", word.start, word.end)),
                Aspect::Tag(_) | Aspect::Review(_) | Aspect::Marks => {
                    ('g', format!("{:?}", word.tags))
                }
                Aspect::Name | Aspect::Note | Aspect::Conflict => return None,
            };
            kind = letter;
            theirs += &value;
        }
        Some(format!("{kind}{}", short_hash(theirs, 4)))
    }

    /// Without a history, nothing says who made a difference.
    fn changed(&self, difference: &Difference, history: Option<&History>) -> Changed {
        // A whole tier that is gone from the file takes no words with it.
        let lacks_their_tier =
            difference.theirs.is_empty() && difference.beside_theirs == [None; 2];
        let Some(mark) = self.mark_of(difference).filter(|_| !lacks_their_tier) else {
            return Changed::Ours;
        };
        let places = places_of(difference);
        let Some(history) = history else {
            let is_of_words =
                matches!(difference.aspect, Aspect::Words | Aspect::Word) && !places.is_empty();
            return if is_of_words {
                Changed::Both
            } else {
                Changed::Ours
            };
        };
        let mut marks = places
            .iter()
            .filter_map(|id| history.marks.get(id))
            .flatten();
        if marks.clone().any(|known| *known == mark)
            || (places.is_empty() && history.all_marks.contains(&mark))
        {
            return Changed::Ours;
        }
        let was_changed_by_us = marks.any(|known| known.get(..1) == mark.get(..1));
        Changed::of(was_changed_by_us || !history.are_ours_untouched, true)
    }
}

/// What the status tiers say of the time when they were written.
struct History {
    marks: HashMap<WordId, Vec<String>>,
    all_marks: HashSet<String>,
    /// Whether nobody has changed Juncture's tiers since.
    are_ours_untouched: bool,
}

impl History {
    fn read(tiers: &[FileTier], transcript: &Transcript, are_ours_untouched: bool) -> Self {
        let mut marks: HashMap<WordId, Vec<String>> = HashMap::new();
        for FileTier { tier, .. } in tiers {
            let Some((name, Kind::Status)) = parse_name(&tier.name) else {
                continue;
            };
            let Some(speaker) = transcript
                .speakers
                .iter()
                .position(|speaker| speaker.name == name)
            else {
                continue;
            };
            for label in &tier.labels {
                for index in covered(&transcript.speakers[speaker].words, label.start..label.end) {
                    let found = remarks_in(&label.label, WAS).flat_map(|list| list.split('+'));
                    marks
                        .entry(WordId { speaker, index })
                        .or_default()
                        .extend(found.map(str::to_owned));
                }
            }
        }
        Self {
            all_marks: marks.values().flatten().cloned().collect(),
            marks,
            are_ours_untouched,
        }
    }
}

/// The words of ours that a difference is about, or else those on each side of it.
fn places_of(difference: &Difference) -> Vec<WordId> {
    match difference.ours {
        [] => difference.beside_ours.into_iter().flatten().collect(),
        ours => ours.to_vec(),
    }
}

fn remarks_in<'a>(status: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    status
        .split_whitespace()
        .filter_map(move |part| part.strip_prefix(prefix))
}

fn is_kind(tier: &Tier, kinds: &[Kind]) -> bool {
    parse_name(&tier.name).is_some_and(|(_, kind)| kinds.contains(&kind))
}

/// An aligner's "Ann - words" is named as ours are, and is the user's if it was read before.
fn is_users(tier: &FileTier, roles: &Roles) -> bool {
    !tier.tier.labels.is_empty()
        && (parse_name(&tier.tier.name).is_none() || roles.contains_key(&tier.tier.name))
}

fn is_replaceable(tier: &Tier, transcript: &Transcript) -> bool {
    transcript
        .original
        .as_ref()
        .is_some_and(|original| original.own_tiers.contains(&tier.name))
}

fn short_hash(text: impl AsRef<[u8]>, digits: usize) -> String {
    ContentHash::of(text).to_string()[..digits].to_owned()
}

/// It is the same in whichever order the tiers stand.
fn checksum<'a>(tiers: impl Iterator<Item = &'a Tier>) -> String {
    let mut lines = Vec::new();
    for tier in tiers {
        let line = |label: &juncture_transcript::Interval| {
            let [start, end] = [label.start, label.end].map(|time| (time * 1000.0).round());
            format!("{} {start} {end} {}", tier.name, label.label)
        };
        lines.extend(tier.labels.iter().map(line));
    }
    lines.sort_unstable();
    short_hash(lines.join("\n"), 8)
}

fn users_checksum(tiers: &[FileTier], roles: &Roles) -> String {
    checksum(
        tiers
            .iter()
            .filter(|tier| is_users(tier, roles))
            .map(|tier| &tier.tier),
    )
}

fn own_checksum<'a>(own: impl Iterator<Item = &'a Tier>) -> String {
    checksum(own.filter(|tier| is_kind(tier, &[Kind::Words, Kind::Su, Kind::Edit, Kind::Filler])))
}

/// A tier is named by a checksum, since its name may have spaces.
fn role_code(name: &str, role: &str) -> String {
    let letter = ROLES
        .iter()
        .find(|(_, known)| known.name() == role)
        .map_or('o', |&(letter, _)| letter);
    format!("{letter}{}", short_hash(name, 4))
}

fn roles_from(codes: &str, tiers: &[FileTier]) -> Roles {
    let codes: HashSet<&str> = codes.split('+').collect();
    let role_of = |FileTier { tier, .. }: &FileTier| {
        let (_, role) = ROLES
            .iter()
            .find(|(_, role)| codes.contains(&*role_code(&tier.name, role.name())))?;
        Some((tier.name.clone(), role.name().to_owned()))
    };
    tiers.iter().filter_map(role_of).collect()
}
