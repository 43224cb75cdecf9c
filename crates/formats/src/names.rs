//! Speakers' names at the head of a line, for all formats that have no other place for them.

use std::collections::{HashMap, HashSet};

use super::markup::vocabulary::{is_backchannel, is_hesitation, names_a_noise};
use super::parsed::Turn;
use super::text::is_among;

/// A name may have this many characters, since a video call's display name may hold a team and pronouns.
const LONGEST_NAME: usize = 80;
/// People say these before a colon.
const OPENERS: &str = "first second third finally so well and but or like look listen example note remember \
    anyway now then also again basically actually here this that one two three said says say ps";

/// What may be a speaker's name, and the text after it.
#[derive(Clone, Copy)]
pub struct Label<'a> {
    pub name: &'a str,
    pub rest: &'a str,
    form: Form,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// Programs write it so, and nobody says it.
    Certain,
    Usual,
    /// A remark is written so too, but does not recur.
    LikeARemark,
    /// A comment and a name that was taken out are written so too, but do not start most lines.
    LikeAComment,
}

/// Reads `Ann: …`, `**Ann:** …`, `>> ANN: …`, `[SPEAKER_00] …` and `(speaker 0) …`.
pub fn label(line: &str) -> Option<Label<'_>> {
    let line = line.trim_start_matches([' ', '\t', '>', '-', '–', '*', '@']);
    bracketed_label(line)
        .or_else(|| full_name_in_brackets(line))
        .or_else(|| name_in_square_brackets(line))
        .or_else(|| east_asian_label(line))
        .or_else(|| label_before_a_colon(line))
}

fn bracketed_label(line: &str) -> Option<Label<'_>> {
    let inside = line.strip_prefix(['[', '(', '<'])?;
    let (name, rest) = inside.split_once([']', ')', '>'])?;
    let after_colon = rest.strip_prefix(':');
    let is_label = is_numbered_speaker(name) || (after_colon.is_some() && is_name_like(name));
    is_label.then(|| Label {
        name: name.trim(),
        rest: after_colon.unwrap_or(rest),
        form: Form::Certain,
    })
}

/// Such as `(Ann Lee) …`.
fn full_name_in_brackets(line: &str) -> Option<Label<'_>> {
    let (name, rest) = line.strip_prefix('(')?.split_once(')')?;
    let is_a_full_name = name.trim() == name
        && name.contains(' ')
        && name.contains(char::is_lowercase)
        && !name.contains(|c: char| c.is_ascii_digit());
    (is_a_full_name && may_be_a_name(name) && !names_a_noise(name)).then_some(Label {
        name,
        rest,
        form: Form::LikeARemark,
    })
}

/// Such as `[Ann] …` or `[id1] …`.
fn name_in_square_brackets(line: &str) -> Option<Label<'_>> {
    let (name, rest) = line.strip_prefix('[')?.split_once(']')?;
    let is_a_code =
        name.ends_with(|c: char| c.is_ascii_digit()) && name.chars().all(char::is_alphanumeric);
    let is_label = name.starts_with(char::is_alphabetic)
        && (may_be_a_name(name) || is_a_code)
        && !names_a_noise(name)
        && !rest.trim().is_empty();
    is_label.then_some(Label {
        name,
        rest,
        form: Form::LikeAComment,
    })
}

/// Japanese and Chinese subtitles put the name in wide brackets, as they do a laugh.
fn east_asian_label(line: &str) -> Option<Label<'_>> {
    let (name, rest) = line.strip_prefix(['（', '【'])?.split_once(['）', '】'])?;
    let is_label = may_be_a_name(name) && !names_a_noise(name) && !rest.trim().is_empty();
    is_label.then(|| Label {
        name,
        rest: rest.trim_start_matches([':', '：']),
        form: Form::Usual,
    })
}

fn label_before_a_colon(line: &str) -> Option<Label<'_>> {
    let (head, rest) = line.split_once([':', '：'])?;
    let name = head.trim_end_matches('*').trim();
    if name.chars().count() > LONGEST_NAME
        || !name.starts_with(|c: char| c.is_alphanumeric() || c == '?' || c == '#')
    {
        return None;
    }
    let is_digit = |c: char| c.is_ascii_digit();
    let is_a_clock = head.ends_with(is_digit) && rest.starts_with(is_digit);
    // Conversation analysis lengthens a sound with colons: "we:ll".
    let is_inside_a_word =
        head.ends_with(char::is_lowercase) && rest.starts_with(char::is_lowercase);
    if is_a_clock || is_inside_a_word || rest.starts_with([':', '/']) {
        return None;
    }
    Some(Label {
        name,
        rest: rest.strip_prefix("**").unwrap_or(rest),
        form: if is_numbered_speaker(name) {
            Form::Certain
        } else {
            Form::Usual
        },
    })
}

/// Such as "Speaker 1", "SPEAKER_00" or "spk_0".
pub fn is_numbered_speaker(text: &str) -> bool {
    let lower = text.trim().to_lowercase();
    let Some(rest) = lower.strip_prefix("speaker").or(lower.strip_prefix("spk")) else {
        return false;
    };
    let number = rest.trim_start_matches([' ', '\u{a0}', '_', '-', '#']);
    let is_a_letter = number.len() == 1 && number.len() < rest.len();
    is_a_letter || number.parse::<u32>().is_ok()
}

/// Up to four words that start with no small letter and end no sentence. Particles such as "de" do not count.
pub fn is_name_like(text: &str) -> bool {
    const PARTICLES: &str = "de del der di du la le van von bin al";
    let text = text.trim();
    let is_part = |word: &str| !word.starts_with(char::is_lowercase) || is_among(PARTICLES, word);
    text.chars().count() <= LONGEST_NAME
        && text.starts_with(|c: char| c.is_alphanumeric() && !c.is_lowercase())
        && !text.ends_with([',', '?', '!', '…', '-', '。'])
        && text
            .split_whitespace()
            .filter(|word| !is_among(PARTICLES, word))
            .count()
            <= 4
        && text.split_whitespace().all(is_part)
}

/// Whether people say this, so that it is no name. A code such as "OH" or "SO" may be someone's initials.
pub fn is_said(text: &str) -> bool {
    let is_common =
        is_among(OPENERS, &text.to_lowercase()) || is_backchannel(text) || is_hesitation(text);
    is_common && text.contains(char::is_lowercase)
}

/// The labels of a file that do name speakers. It shows in how they recur.
pub struct SpeakerNames {
    names: HashSet<String>,
    /// Whether its names stand in square brackets.
    has_brackets: bool,
}

impl SpeakerNames {
    pub fn of<'a>(lines: impl Iterator<Item = &'a str>) -> Self {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        let mut names = HashSet::new();
        let mut remarks = HashSet::new();
        let mut in_brackets: HashMap<&str, usize> = HashMap::new();
        let mut line_count = 0;
        for line in lines.filter(|line| !line.trim().is_empty()) {
            line_count += 1;
            let Some(label) = label(line) else { continue };
            if label.form == Form::LikeAComment {
                *in_brackets.entry(label.name).or_default() += 1;
                continue;
            }
            *counts.entry(label.name).or_default() += 1;
            if label.form == Form::LikeARemark {
                remarks.insert(label.name);
            }
            let opens_the_file = line_count == 1 && may_be_a_name(label.name);
            if label.form == Form::Certain || opens_the_file {
                names.insert(label.name.to_owned());
            }
        }

        let labelled: usize = counts.values().sum();
        let is_on_every_line = labelled >= 2 && 10 * labelled >= 9 * line_count;
        for (&name, &count) in &counts {
            let is_one_word = !name.contains(char::is_whitespace) && !is_said(name);
            let recurs =
                count >= 2 && (may_be_a_name(name) || (is_one_word && 20 * count >= line_count));
            let is_a_code = may_be_a_name(name) && !name.contains(char::is_lowercase);
            if is_on_every_line || recurs || is_a_code || (is_one_word && line_count == 1) {
                names.insert(name.to_owned());
            }
        }
        // Where speakers are named at all, one who speaks once is named too.
        let others = counts.keys().filter(|name| may_be_a_name(name));
        if !names.is_empty() || others.clone().count() >= 2 {
            names.extend(others.map(|name| (*name).to_owned()));
        }
        if remarks.iter().all(|name| counts[name] < 2) {
            names.retain(|name| !remarks.contains(name.as_str()));
        }
        let bracketed: usize = in_brackets.values().sum();
        let has_brackets = in_brackets.len() >= 2
            && bracketed > in_brackets.len()
            && bracketed > labelled
            && 4 * bracketed >= line_count;
        if has_brackets {
            names.extend(in_brackets.into_keys().map(str::to_owned));
        }
        Self {
            names,
            has_brackets,
        }
    }

    pub fn label<'a>(&self, line: &'a str) -> Option<Label<'a>> {
        let is_known = |label: &Label| {
            self.names.contains(label.name)
                && (self.has_brackets || label.form != Form::LikeAComment)
        };
        let mut label = label(line).filter(is_known)?;
        // A role may be given the first time, as in "Ann (Sales)".
        if let Some((bare, _)) = label.name.split_once(" (")
            && self.names.contains(bare)
        {
            label.name = bare;
        }
        Some(label)
    }

    /// Gives a nameless line the name at the head of its text, or else the `current` speaker's. Returns whether the
    /// line has a name of its own.
    pub fn settle_speaker(
        &self,
        speaker: &mut String,
        text: Option<&mut String>,
        current: &mut String,
    ) -> bool {
        if speaker != Turn::NAMELESS {
            current.clone_from(speaker);
            return true;
        }
        let mut is_labelled = false;
        if let Some(text) = text
            && let Some(label) = self.label(text)
        {
            label.name.clone_into(current);
            *text = label.rest.trim_start().to_owned();
            is_labelled = true;
        }
        speaker.clone_from(current);
        is_labelled
    }
}

fn may_be_a_name(text: &str) -> bool {
    // A script without capitals gives no sign but the length.
    let has_case = text.contains(|c: char| c.is_uppercase() || c.is_ascii_digit());
    is_name_like(text) && !is_said(text) && (has_case || text.chars().count() <= 8)
}

/// Moves names from the heads of the turns' texts to their speakers. A name holds until the next.
/// A turn that has a speaker already keeps it.
pub fn take_from_text(turns: &mut [Turn]) {
    let nameless = turns.iter().filter(|turn| turn.speaker == Turn::NAMELESS);
    let first_pieces = nameless.filter_map(|turn| turn.pieces.first());
    let cast = SpeakerNames::of(first_pieces.map(|piece| piece.word.text.as_str()));
    let mut current = Turn::NAMELESS.to_owned();
    for turn in turns {
        let head = turn.pieces.first_mut().map(|piece| &mut piece.word.text);
        turn.is_unlabelled = !cast.settle_speaker(&mut turn.speaker, head, &mut current);
    }
}
