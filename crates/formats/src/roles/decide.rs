//! Which tier is whose speech. The file's own structure counts first, then the tiers' names, then their content.

use std::collections::HashSet;

use super::naming::{NameKind, kind_of, speaker_in};
use super::profile::{Content, Profile};
use crate::choices::{CHOSEN, Role};
use crate::parsed::FileTier;

#[derive(Clone, Copy)]
pub struct Verdict {
    pub role: Role,
    pub reason: &'static str,
    /// A person should check it.
    pub is_guess: bool,
}

impl Verdict {
    pub fn sure(role: Role, reason: &'static str) -> Self {
        Self {
            role,
            reason,
            is_guess: false,
        }
    }

    fn guess(role: Role, reason: &'static str) -> Self {
        Self {
            is_guess: true,
            ..Self::sure(role, reason)
        }
    }
}

/// A file's tiers, with all that is known of them. Tiers are named by their places in it.
pub struct Evidence<'a> {
    tiers: &'a [FileTier],
    pub profiles: Vec<Profile>,
    kinds: Vec<NameKind>,
}

impl<'a> Evidence<'a> {
    pub fn new(tiers: &'a [FileTier]) -> Self {
        let kind = |tier: &FileTier| match kind_of(&tier.tier.name) {
            // A type is often shared by tiers of all kinds, so only a warning in its name counts.
            NameKind::Unknown
                if tier.parent.is_some() && kind_of(&tier.type_name) == NameKind::Other =>
            {
                NameKind::Other
            }
            kind => kind,
        };
        Self {
            tiers,
            profiles: tiers.iter().map(|tier| Profile::of(&tier.tier)).collect(),
            kinds: tiers.iter().map(kind).collect(),
        }
    }

    /// Gives a verdict on each tier that has none. With `may_find_speech` off, the speech is known already.
    pub fn decide(&self, given: Vec<Option<Verdict>>, may_find_speech: bool) -> Vec<Verdict> {
        let mut verdicts = given;
        let is_chosen =
            |index: &usize| verdicts[*index].is_some_and(|verdict| verdict.role == Role::Speech);
        let chosen: Vec<usize> = (0..verdicts.len()).filter(is_chosen).collect();
        let mut candidates = Vec::new();
        for (index, verdict) in verdicts
            .iter_mut()
            .enumerate()
            .filter(|(_, verdict)| verdict.is_none())
        {
            *verdict = self.ruled_out(index);
            if verdict.is_none() && may_find_speech {
                candidates.push(index);
            }
        }
        let other = Verdict::sure(Role::Other, "other tiers hold the words");
        let mut verdicts: Vec<Verdict> = verdicts
            .into_iter()
            .map(|verdict| verdict.unwrap_or(other))
            .collect();

        candidates.retain(|&index| {
            !chosen
                .iter()
                .any(|&speech| self.are_one_voice(index, speech))
        });
        for group in self.groups(&candidates) {
            self.decide_group(&group, &mut verdicts);
        }
        if may_find_speech {
            self.doubt_lone_tiers(&candidates, &mut verdicts);
            self.take_the_only_text(&mut verdicts);
        }
        verdicts
    }

    /// The verdict on a tier that by itself shows that it is not speech.
    fn ruled_out(&self, index: usize) -> Option<Verdict> {
        let tier = &self.tiers[index];
        let profile = &self.profiles[index];
        let other = |reason| Some(Verdict::sure(Role::Other, reason));
        if tier.tier.points {
            return other("it has points, not intervals");
        }
        if profile.content == Content::Nothing {
            return other("it has no words");
        }
        if let Some(is_speech) = tier.is_speech {
            return if is_speech {
                None
            } else {
                other("the file says so")
            };
        }
        let kind = self.kinds[index];
        let is_named_speech = matches!(kind, NameKind::Words | NameKind::Utterances);
        let has_utterances = profile.content == Content::Words && !profile.is_word_list;
        match (kind, profile.content) {
            (NameKind::Other, _) => other("its name says so"),
            // A "segment" may be a phone or an utterance.
            (NameKind::Phones, _) if !has_utterances => {
                Some(Verdict::sure(Role::Phones, "its name says so"))
            }
            (NameKind::Speakers, _) if profile.has_names && self.tiers.len() > 1 => {
                Some(Verdict::sure(Role::Speaker, "its labels are names"))
            }
            (NameKind::Words, _) => None,
            (_, Content::Phones) => Some(Verdict::sure(
                Role::Phones,
                "its labels are short, as phones are",
            )),
            (_, Content::Numbers) => other("its labels are numbers or identifiers"),
            (_, Content::PartsOfSpeech) => other("its labels are parts of speech"),
            (_, Content::Glosses) if !is_named_speech => other("its labels are glosses"),
            (_, Content::Codes) if !is_named_speech => Some(Verdict::guess(
                Role::Other,
                "it repeats a few labels, as codes do",
            )),
            _ => None,
        }
    }

    /// The speaker that the file gives a tier, as its participant or in its name.
    fn stated_speaker(&self, index: usize) -> Option<&str> {
        let tier = &self.tiers[index];
        let in_name = || speaker_in(&tier.tier.name).filter(|name| !name.is_empty());
        tier.participant.as_deref().or_else(in_name)
    }

    fn ancestors(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&index| self.tiers[index].parent).take(32)
    }

    fn are_one_voice(&self, a: usize, b: usize) -> bool {
        let both_have_participants =
            self.tiers[a].participant.is_some() && self.tiers[b].participant.is_some();
        let [first, second] = [a, b].map(|index| &self.profiles[index]);
        match (self.stated_speaker(a), self.stated_speaker(b)) {
            (Some(one), Some(other)) if one == other => true,
            (Some(_), Some(_)) => !both_have_participants && first.has_text_of(second),
            _ if self.ancestors(a).last() == self.ancestors(b).last() => true,
            // Praat's Merge leaves two speakers' tiers with one name.
            _ if self.tiers[a].tier.name == self.tiers[b].tier.name => false,
            _ => first.has_text_of(second) || first.runs_with(second),
        }
    }

    /// The tiers of each voice.
    fn groups(&self, candidates: &[usize]) -> Vec<Vec<usize>> {
        // A tier for all speakers, such as a translation, comes after theirs and joins only one of them.
        let mut ordered = candidates.to_vec();
        ordered.sort_by_key(|&index| self.stated_speaker(index).is_none());
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for index in ordered {
            let belongs = |group: &&mut Vec<usize>| {
                group
                    .iter()
                    .any(|&member| self.are_one_voice(index, member))
            };
            match groups.iter_mut().find(belongs) {
                Some(group) => group.push(index),
                None => groups.push(vec![index]),
            }
        }
        groups
    }

    fn decide_group(&self, group: &[usize], verdicts: &mut [Verdict]) {
        let rank = |&index: &usize| {
            let is_stated = self.tiers[index].is_speech == Some(true);
            let has_no_speaker = self.tiers[index].participant.is_none();
            (
                !is_stated,
                self.kinds[index].min(NameKind::Unknown),
                has_no_speaker,
                self.ancestors(index).count(),
                index,
            )
        };
        let Some(likeliest) = group.iter().copied().min_by_key(rank) else {
            return;
        };
        // A tier of words is made from the text above it, and may be out of date or cover only a part.
        let likeliest = match self.kinds[likeliest] {
            NameKind::Words => self
                .ancestors(likeliest)
                .filter(|above| group.contains(above))
                .last()
                .unwrap_or(likeliest),
            _ => likeliest,
        };
        let has_same_text = |index: usize| {
            index == likeliest || self.profiles[index].has_text_of(&self.profiles[likeliest])
        };
        let mut versions: Vec<usize> = group
            .iter()
            .copied()
            .filter(|&index| has_same_text(index))
            .collect();
        versions.sort_by_key(rank);
        let best = self.best_version(&versions);

        for &index in group {
            let tier = &self.tiers[index];
            let overlap = self.profiles[index].time_within(&self.profiles[best]);
            verdicts[index] = if index == best {
                Verdict::sure(Role::Speech, self.reason_for_speech(index))
            } else if versions.contains(&index) {
                Verdict::sure(Role::Other, "another tier has the same words")
            } else if tier.parent.is_some() {
                Verdict::sure(Role::Other, "it depends on another tier")
            } else if overlap < 0.2 && self.kinds[index] == self.kinds[likeliest] {
                Verdict::guess(
                    Role::Speech,
                    "it has words where its speaker's other tier has none",
                )
            } else {
                Verdict::guess(Role::Other, "it runs along with a tier of speech")
            };
        }
    }

    /// Of tiers with the same text, one that times each word is best, unless it lacks many of them.
    fn best_version(&self, versions: &[usize]) -> usize {
        let utterance_tiers = versions
            .iter()
            .copied()
            .filter(|&index| !self.profiles[index].is_word_list);
        let most_words = utterance_tiers
            .clone()
            .map(|index| self.profiles[index].words)
            .max()
            .unwrap_or(0);
        let is_whole = |index: &usize| 10 * self.profiles[*index].words >= 9 * most_words;
        let times_each_word =
            |index: &usize| self.profiles[*index].is_word_list && !self.tiers[*index].is_divided;
        let timed = versions
            .iter()
            .copied()
            .filter(times_each_word)
            .find(is_whole);
        timed
            .or(utterance_tiers.clone().find(is_whole))
            .unwrap_or(versions[0])
    }

    fn reason_for_speech(&self, index: usize) -> &'static str {
        let tier = &self.tiers[index];
        if tier.is_speech == Some(true) {
            "the file says so"
        } else if matches!(self.kinds[index], NameKind::Words | NameKind::Utterances) {
            "its name says so"
        } else if tier.participant.is_some() {
            "it holds a participant's words"
        } else {
            "it is made of words"
        }
    }

    /// A tier that was taken for speech only because it is made of words has to take turns with the others.
    fn doubt_lone_tiers(&self, candidates: &[usize], verdicts: &mut [Verdict]) {
        let is_speech = |index: &usize| verdicts[*index].role == Role::Speech;
        let speech: Vec<usize> = (0..verdicts.len()).filter(is_speech).collect();
        let is_stated = |index: usize| {
            let is_named = matches!(self.kinds[index], NameKind::Words | NameKind::Utterances);
            is_named
                || self.tiers[index].participant.is_some()
                || self.tiers[index].is_speech.is_some()
        };
        let others_are_stated = speech.iter().any(|&index| is_stated(index));
        for &index in speech
            .iter()
            .filter(|index| candidates.contains(index) && !is_stated(**index))
        {
            let profile = &self.profiles[index];
            let others = speech.iter().filter(|&&other| other != index);
            let overlap: f64 = others
                .clone()
                .map(|&other| profile.time_within(&self.profiles[other]))
                .sum();
            let covered = others
                .filter(|&&other| self.profiles[other].time_within(profile) >= 0.8)
                .count();
            let covers_several = covered >= 2 && overlap >= 0.8;
            let talks_over_them = others_are_stated && overlap >= 0.5 && !profile.has_replies;
            if covers_several || talks_over_them {
                verdicts[index] = Verdict::guess(
                    Role::Other,
                    "it runs along with the speech, and does not take turns",
                );
            } else if others_are_stated || overlap >= 0.5 {
                verdicts[index].is_guess = true;
            }
        }
    }

    /// If nothing is speech, but one tier alone is made of words, its name was misleading.
    fn take_the_only_text(&self, verdicts: &mut [Verdict]) {
        if verdicts.iter().any(|verdict| verdict.role == Role::Speech) {
            return;
        }
        let has_words = |index: &usize| {
            matches!(
                self.profiles[*index].content,
                Content::Words | Content::Codes
            )
        };
        let with_words: Vec<usize> = (0..verdicts.len()).filter(has_words).collect();
        if let [only] = with_words[..]
            && verdicts[only].reason != CHOSEN
        {
            verdicts[only] = Verdict::guess(Role::Speech, "no other tier has words");
        }
    }

    /// The speaker of each tier of speech. Two tiers have the same one only where the file says so.
    pub fn speakers(&self, speech: &[usize]) -> Vec<String> {
        let mut taken = HashSet::new();
        let mut names = Vec::new();
        for &index in speech {
            let mut name = self.speaker(index).to_owned();
            if !taken.insert(name.clone()) && self.tiers[index].participant.is_none() {
                name = format!("{name} {}", names.len() + 1);
            }
            names.push(name);
        }
        names
    }

    fn speaker(&self, index: usize) -> &str {
        let own_name = self.tiers[index].tier.name.trim();
        if let Some(stated) = self.stated_speaker(index) {
            return stated;
        }
        if speaker_in(own_name).is_none() && !own_name.is_empty() {
            return own_name;
        }
        // A tier that is only called "words" may hang under a tier that has its speaker's name.
        let named = self
            .ancestors(index)
            .skip(1)
            .find(|&above| self.kinds[above] == NameKind::Unknown);
        named.map_or("A", |above| &self.tiers[above].tier.name)
    }

    /// The place in `speech` of the tier that some phones belong to.
    pub fn owner_of_phones(&self, phones: usize, speech: &[usize]) -> Option<usize> {
        let stated = self.stated_speaker(phones);
        let by_name = speech
            .iter()
            .position(|&index| stated.is_some() && self.stated_speaker(index) == stated);
        let overlap =
            |place: &usize| self.profiles[phones].time_within(&self.profiles[speech[*place]]);
        by_name.or_else(|| (0..speech.len()).max_by(|a, b| overlap(a).total_cmp(&overlap(b))))
    }
}
