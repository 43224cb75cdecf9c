//! What the rules may ask of each word. Stored rules hold the numbers of these attributes and of their values.

use juncture_learn::argmax;
use juncture_learn::tbl::Items;

use super::classes::{Posteriors, edit_ip, filler_next, su_end};
use super::side::Side;
use crate::matches::Match;

/// The word's number in the lexicon.
pub const WORD: u8 = 0;
/// The word's part of speech.
pub const POS: u8 = 1;
/// The group that the word's part of speech belongs to.
pub const GROUP: u8 = 2;
/// The likeliest class of the boundary after the word.
pub const BOUNDARY: u8 = 3;
/// The probability of an edit IP after the word, as one of [`ODDS_STEPS`] steps.
pub const IP_ODDS: u8 = 4;
/// The probability of a filler after the word, in the same steps.
pub const FILLER_ODDS: u8 = 5;
/// 1 for the word before a likely edit IP, 2 for the word before that, and so on. It is 0 where none is near.
pub const TO_IP: u8 = 6;
/// Where the word lies in what is said again after that IP: see [`RepeatPlace`].
pub const REPEAT: u8 = 7;
/// How many words the SU has had before this one, up to [`MAX_INTO_SU`].
pub const INTO_SU: u8 = 8;

pub const ODDS_STEPS: u16 = 5;
pub const MAX_INTO_SU: u16 = 4;
/// An edit IP counts as likely from this probability up.
pub const LIKELY_IP: f32 = 0.4;
/// How many words before an IP its region is looked for.
const REACH: usize = 8;
/// How many words before an IP a repeat of kinds of word may start.
const GROUP_REACH: usize = 4;
/// A stretch before an IP counts as long if its repeat leaves out more words than this.
const MAX_LEFT_OUT: usize = 2;

/// The values of [`REPEAT`], which [`REPEAT_NAMES`] puts in words.
#[derive(Clone, Copy)]
enum RepeatPlace {
    NoRepeat = 0,
    InRepeatedWords = 1,
    InLongStretch = 2,
    BeforeRepeatedWords = 3,
    InRepeatedGroups = 4,
    BeforeRepeatedGroups = 5,
}

pub const REPEAT_NAMES: [&str; 6] = [
    "has no repeat to go by",
    "lies in words said again after the IP",
    "lies in a long stretch whose first word is said again",
    "lies before the words said again",
    "lies in a stretch whose kinds of word recur after the IP",
    "lies before the stretch whose kinds of word recur",
];

impl RepeatPlace {
    /// The place of the word that lies `back` words before the last one ahead of an IP.
    ///
    /// The repeat of kinds of word across the IP counts only where no words are repeated.
    fn new(back: usize, words: Match, groups: Match) -> Self {
        if words.length > 0 {
            if back >= words.distance {
                Self::BeforeRepeatedWords
            } else if words.distance > words.length + MAX_LEFT_OUT {
                Self::InLongStretch
            } else {
                Self::InRepeatedWords
            }
        } else if groups.length == 0 {
            Self::NoRepeat
        } else if back >= groups.distance {
            Self::BeforeRepeatedGroups
        } else {
            Self::InRepeatedGroups
        }
    }
}

/// The words of a side with all their attributes, before any rule has tagged them.
pub fn items(side: &Side, posteriors: &[Posteriors]) -> Items {
    let likeliest_classes = posteriors.iter().map(|p| argmax(p) as u16).collect();
    let near_ips = NearIps::new(side, posteriors);
    // Each attribute stands at the index that is its number.
    let attributes = vec![
        side.numbers.clone(),
        widen(&side.tags),
        widen(&side.groups),
        likeliest_classes,
        odds_steps(posteriors, edit_ip),
        odds_steps(posteriors, filler_next),
        near_ips.to_ip,
        near_ips.repeat,
        words_into_su(posteriors),
    ];
    Items {
        attributes,
        tags: vec![0; posteriors.len()],
    }
}

fn widen(values: &[u8]) -> Vec<u16> {
    values.iter().map(|&value| u16::from(value)).collect()
}

fn odds_steps(posteriors: &[Posteriors], event: fn(&Posteriors) -> f32) -> Vec<u16> {
    posteriors
        .iter()
        .map(|p| {
            let step = (event(p) * f32::from(ODDS_STEPS)) as u16;
            step.min(ODDS_STEPS - 1)
        })
        .collect()
}

fn words_into_su(posteriors: &[Posteriors]) -> Vec<u16> {
    let mut counts = Vec::with_capacity(posteriors.len());
    let mut words_so_far = 0;
    for p in posteriors {
        counts.push(words_so_far);
        words_so_far = if su_end(p) > 0.5 {
            0
        } else {
            MAX_INTO_SU.min(words_so_far + 1)
        };
    }
    counts
}

/// The attributes [`TO_IP`] and [`REPEAT`] of each word.
struct NearIps {
    to_ip: Vec<u16>,
    repeat: Vec<u16>,
}

impl NearIps {
    fn new(side: &Side, posteriors: &[Posteriors]) -> Self {
        let count = posteriors.len();
        let mut to_ip = vec![0; count];
        let mut repeat = vec![RepeatPlace::NoRepeat as u16; count];
        // The IPs are taken from the last to the first, so that each word ends up with the nearest one.
        for ip in (0..count).rev() {
            if edit_ip(&posteriors[ip]) < LIKELY_IP {
                continue;
            }
            let word_repeat = side.word_repeat(ip, REACH);
            let group_repeat = side.group_repeat(ip, GROUP_REACH);
            for back in 0..REACH.min(ip + 1) {
                let index = ip - back;
                let is_in_earlier_su = back > 0 && su_end(&posteriors[index]) >= 0.5;
                if is_in_earlier_su {
                    break;
                }
                to_ip[index] = back as u16 + 1;
                repeat[index] = RepeatPlace::new(back, word_repeat, group_repeat) as u16;
            }
        }
        Self { to_ip, repeat }
    }
}
