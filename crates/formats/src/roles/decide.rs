//! Which tier is whose speech.
//!
//! A tier of ordinary talk is a speaker, unless the file's structure says otherwise or the tier is plainly another view
//! of one speaker's words. Its name is only a hint, and that it overlaps another tier says nothing.

use super::naming::{NameKind, kind_of, speaker_in};
use super::profile::{Content, Profile};
use crate::choices::Role;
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
        let kind = |tier: &FileTier| match (kind_of(&tier.tier.name), kind_of(&tier.type_name)) {
            // A type is often shared by tiers of all kinds, so only a warning in its name counts.
            (NameKind::Unknown, of_type @ (NameKind::Annotation | NameKind::Code))
                if tier.parent.is_some() =>
            {
                of_type
            }
            (of_name, _) => of_name,
        };
        Self {
            tiers,
            profiles: tiers.iter().map(|tier| Profile::of(&tier.tier)).collect(),
            kinds: tiers.iter().map(kind).collect(),
        }
    }

    /// Gives a verdict on each tier that has none. With `may_find_speech` off, the speech is known already.
    pub fn decide(&self, given: &[Option<Verdict>], may_find_speech: bool) -> Vec<Verdict> {
        let all = 0..given.len();
        let is_chosen =
            |index: &usize| given[*index].is_some_and(|verdict| verdict.role == Role::Speech);
        let chosen: Vec<usize> = all.clone().filter(is_chosen).collect();
        let mut verdicts: Vec<Option<Verdict>> = all
            .clone()
            .map(|index| given[index].or_else(|| self.ruled_out(index)))
            .collect();

        let mut open: Vec<usize> = all.filter(|&index| verdicts[index].is_none()).collect();
        let with_talk = [&chosen[..], &open[..]].concat();
        open.retain(|&index| {
            verdicts[index] = self.ruled_out_among(index, &with_talk);
            verdicts[index].is_none()
                && may_find_speech
                && !chosen
                    .iter()
                    .any(|&speech| self.are_one_voice(index, speech))
        });

        let other = Verdict::sure(Role::Other, "other tiers hold the words");
        let mut verdicts: Vec<Verdict> = verdicts
            .into_iter()
            .map(|verdict| verdict.unwrap_or(other))
            .collect();
        for group in self.groups(&open) {
            self.decide_group(&group, &mut verdicts);
        }
        if may_find_speech {
            self.doubt_lookalikes(&open, &mut verdicts);
            self.take_the_only_text(given, &mut verdicts);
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
        let parent = tier.parent.map(|parent| &self.profiles[parent]);
        // A parent without any label only cuts up the time, and its child may hold the words.
        let is_about_a_silent_tier = tier.parent.is_some_and(|parent| {
            self.profiles[parent].content == Content::Nothing
                && !self.tiers[parent].tier.labels.is_empty()
        });
        // A small child may say only a few words, again and again.
        let is_a_participants_own =
            tier.parent.is_none() && tier.participant.as_ref() == Some(&tier.tier.name);
        match (kind, profile.content) {
            (NameKind::Phones, _) if profile.has_short_labels => {
                Some(Verdict::sure(Role::Phones, "its name says so"))
            }
            (NameKind::Speakers, _) if profile.has_names && self.tiers.len() > 1 => {
                Some(Verdict::sure(Role::Speaker, "its labels are names"))
            }
            (NameKind::Words, _) => None,
            (NameKind::Annotation | NameKind::Code, _) if tier.parent.is_some() => {
                other("it depends on another tier")
            }
            (NameKind::Annotation | NameKind::Code, content) if content != Content::Words => {
                other("its name and its labels say so")
            }
            (_, Content::Phones) => Some(Verdict::sure(
                Role::Phones,
                "its labels are short, as phones are",
            )),
            (_, Content::Numbers) => other("its labels are numbers or identifiers"),
            (_, Content::PartsOfSpeech) => other("its labels are parts of speech"),
            (NameKind::Utterances, _) => None,
            _ if is_about_a_silent_tier => other("it depends on another tier"),
            (_, Content::Codes)
                if parent.is_some_and(|parent| parent.content == Content::Words) =>
            {
                other("it depends on another tier")
            }
            (_, Content::Glosses) => other("its labels are glosses"),
            (_, Content::Codes) if !is_a_participants_own => Some(Verdict::guess(
                Role::Other,
                "it repeats a few labels, as codes do",
            )),
            _ => None,
        }
    }

    /// The verdict on a tier of words that the other such tiers show to be no speaker's.
    fn ruled_out_among(&self, index: usize, with_talk: &[usize]) -> Option<Verdict> {
        if self.tiers[index].is_speech.is_some() {
            return None;
        }
        let others: Vec<usize> = with_talk
            .iter()
            .copied()
            .filter(|&other| other != index)
            .collect();
        if self.kinds[index] == NameKind::Annotation && !self.takes_part(index, &others) {
            return Some(Verdict::sure(
                Role::Other,
                "it is named as an annotation, and takes no turns",
            ));
        }
        self.repeats_several(index, &others)
            .then(|| Verdict::sure(Role::Other, "it has the words of several speakers' tiers"))
    }

    /// Whether a tier has a good share of the words, says them while the others are silent, and has a participant if
    /// they all do.
    fn takes_part(&self, index: usize, others: &[usize]) -> bool {
        let mut speakers = others.to_vec();
        if speakers
            .iter()
            .any(|&other| self.kinds[other] != NameKind::Annotation)
        {
            speakers.retain(|&other| self.kinds[other] != NameKind::Annotation);
        }
        let profile = &self.profiles[index];
        let profiles = speakers.iter().map(|&other| &self.profiles[other]);
        let most_words = profiles.clone().map(|other| other.words).max().unwrap_or(0);
        let overlap: f64 = profiles.map(|other| profile.time_within(other)).sum();
        let has_participant = |&index: &usize| self.tiers[index].participant.is_some();
        let lacks_a_participant = !has_participant(&index) && speakers.iter().any(has_participant);
        4 * profile.words >= most_words && overlap < 0.3 && !lacks_a_participant
    }

    /// Whether a tier without a speaker of its own holds the words of two tiers that have different ones.
    fn repeats_several(&self, index: usize, others: &[usize]) -> bool {
        if self.stated_speaker(index).is_some() {
            return false;
        }
        let is_inside = |other: &&Profile| other.text_within(&self.profiles[index]) >= 0.6;
        let mut inside = others
            .iter()
            .map(|&other| &self.profiles[other])
            .filter(is_inside);
        let first = inside.next();
        first.is_some_and(|first| {
            inside.any(|second| first.time_within(second).max(second.time_within(first)) < 0.5)
        })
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

    /// Whether two tiers are views of one speaker's words.
    fn are_one_voice(&self, a: usize, b: usize) -> bool {
        let [first, second] = [a, b].map(|index| &self.profiles[index]);
        let is_cut_finer = first.is_word_list != second.is_word_list;
        let both_have_participants =
            self.tiers[a].participant.is_some() && self.tiers[b].participant.is_some();
        let is_named_as_a_view = |index: usize| {
            self.kinds[index] != NameKind::Unknown && self.stated_speaker(index).is_none()
        };
        match (self.stated_speaker(a), self.stated_speaker(b)) {
            (Some(one), Some(other)) if one == other => true,
            _ if both_have_participants => false,
            (None, _) | (_, None) if self.ancestors(a).last() == self.ancestors(b).last() => true,
            // Praat's Merge leaves two speakers' tiers with one name.
            _ if self.tiers[a].tier.name == self.tiers[b].tier.name => false,
            _ if is_named_as_a_view(a) || is_named_as_a_view(b) => {
                first.has_text_of(second) || first.has_edges_of(second)
            }
            _ => is_cut_finer && first.has_text_of(second),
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
                self.kinds[index].min(NameKind::Code),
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
            let [profile, of_best] = [index, best].map(|index| &self.profiles[index]);
            verdicts[index] = if index == best {
                Verdict::sure(Role::Speech, self.reason_for_speech(index))
            } else if versions.contains(&index) {
                Verdict::sure(Role::Other, "another tier has the same words")
            } else if tier.parent.is_some() {
                Verdict::sure(Role::Other, "it depends on another tier")
            } else if profile.has_edges_of(of_best) || self.kinds[index] > NameKind::Unknown {
                Verdict::guess(Role::Other, "it is another view of a tier of speech")
            } else {
                Verdict::guess(
                    Role::Speech,
                    "it has other words and times than its speaker's other tier",
                )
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
        } else if self.kinds[index].names_speech() {
            "its name says so"
        } else if tier.participant.is_some() {
            "it holds a participant's words"
        } else {
            "it is made of words"
        }
    }

    /// Asks a person to check a speaker who may be an annotation or a copy after all.
    fn doubt_lookalikes(&self, decided: &[usize], verdicts: &mut [Verdict]) {
        let speech: Vec<usize> = decided
            .iter()
            .copied()
            .filter(|&index| verdicts[index].role == Role::Speech)
            .collect();
        for (place, &index) in speech.iter().enumerate() {
            let profile = &self.profiles[index];
            let is_alike = |&earlier: &usize| {
                profile.has_text_of(&self.profiles[earlier])
                    || profile.has_edges_of(&self.profiles[earlier])
            };
            if self.tiers[index].participant.is_some() || self.tiers[index].is_speech.is_some() {
                continue;
            } else if self.kinds[index] == NameKind::Annotation {
                verdicts[index] = Verdict::guess(Role::Speech, "it holds talk, whatever its name");
            } else if speech[..place].iter().any(is_alike) {
                verdicts[index] = Verdict::guess(
                    Role::Speech,
                    "it holds talk, although another tier has its words or times",
                );
            }
        }
    }

    /// If nothing is speech, but one tier alone is made of words, that is the speech.
    fn take_the_only_text(&self, given: &[Option<Verdict>], verdicts: &mut [Verdict]) {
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
            && given[only].is_none()
        {
            verdicts[only] = Verdict::guess(Role::Speech, "no other tier has words");
        }
    }

    /// The speaker of each tier of speech. Two tiers have the same one only where the file says so.
    pub fn speakers(&self, speech: &[usize]) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for &index in speech {
            let mut name = self.speaker(index).to_owned();
            // One person cannot say two things at once, so there the participant was filled in wrongly.
            let is_someone_else = |(earlier, taken): (&usize, &String)| {
                *taken == name
                    && (self.tiers[index].participant.is_none()
                        || self.profiles[index].time_within(&self.profiles[*earlier]) >= 0.2)
            };
            if speech.iter().zip(&names).any(is_someone_else) {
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
