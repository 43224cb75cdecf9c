//! What a tier's labels look like, and how two tiers lie to each other in time.

use std::collections::HashSet;

use juncture_transcript::Tier;

use crate::markup::spoken_words;
use crate::markup::vocabulary::{is_backchannel, is_hesitation, is_silence};
use crate::names::is_name_like;
use crate::text::{is_among, median, share, word_count};

/// The tags of Universal Dependencies, the Penn Treebank and the STTS.
const PARTS_OF_SPEECH: &str = "noun verb adj adv pron det adp aux intj cconj sconj propn num part punct conj prep \
    art interj n v nn nns nnp vb vbd vbg vbn vbp vbz jj rb prp prp$ dt cc uh md cd wp wrb vvfin vafin pper appr \
    adja adjd kon itj ne";
/// Two edges this close, in seconds, were copied from one another.
const SAME_EDGE: f64 = 0.02;
/// So many labels are enough to compare two tiers' text by.
const LABELS_COMPARED: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    /// Silences, noises and signs.
    Nothing,
    Numbers,
    PartsOfSpeech,
    Glosses,
    Phones,
    /// A few labels that come again and again.
    Codes,
    Words,
}

struct Spoken {
    start: f64,
    end: f64,
    /// The label's letters in lower case, without spaces or signs.
    letters: String,
}

pub struct Profile {
    pub content: Content,
    pub words: usize,
    /// Whether the tier has a label for each word.
    pub is_word_list: bool,
    /// Whether its labels have as few letters as phones do.
    pub has_short_labels: bool,
    /// Whether the tier's labels could be speakers' names.
    pub has_names: bool,
    /// Most of its labels are such as "yeah" or "mhm", which listeners say while another speaks.
    has_replies: bool,
    /// The labels that hold words.
    labels: Vec<Spoken>,
    seconds: f64,
}

impl Profile {
    pub fn of(tier: &Tier) -> Self {
        let mut labels = Vec::new();
        let mut texts = Vec::new();
        let mut counts = Vec::new();
        for label in tier
            .labels
            .iter()
            .filter(|label| !tier.points && !is_silence(&label.label))
        {
            let words = spoken_words(&label.label);
            if words.is_empty() {
                continue;
            }
            let mut letters = words.concat().to_lowercase();
            letters.retain(char::is_alphanumeric);
            labels.push(Spoken {
                start: label.start,
                end: label.end,
                letters,
            });
            texts.push(label.label.trim());
            counts.push(words.iter().map(|word| word_count(word)).sum::<usize>());
        }
        Self {
            content: content_of(&texts, &labels),
            words: counts.iter().sum(),
            is_word_list: share(&counts, |&count| count == 1) >= 0.9,
            has_short_labels: share(&labels, |label| label.letters.chars().count() <= 3) >= 0.9,
            has_names: distinct(&texts) <= 30 && texts.iter().all(|text| is_a_name(text)),
            has_replies: share(&texts, |text| is_a_reply(text)) >= 0.5,
            seconds: labels.iter().map(|label| label.end - label.start).sum(),
            labels,
        }
    }

    /// The share of this tier's time during which the other has a label too.
    pub fn time_within(&self, other: &Self) -> f64 {
        let mut shared = 0.0;
        let mut first = 0;
        for label in &self.labels {
            while other
                .labels
                .get(first)
                .is_some_and(|next| next.end <= label.start)
            {
                first += 1;
            }
            // The limit matters only where a damaged tier's labels all overlap.
            for next in other.labels[first..]
                .iter()
                .take(1000)
                .take_while(|next| next.start < label.end)
            {
                shared += (label.end.min(next.end) - label.start.max(next.start)).max(0.0);
            }
        }
        shared / self.seconds.max(1e-9)
    }

    /// The share of this tier's labels that start where one of the other's starts, and end where one ends.
    fn edges_within(&self, other: &Self) -> f64 {
        let has_edge = |time: f64, edge: fn(&Spoken) -> f64| {
            let index = other
                .labels
                .partition_point(|next| edge(next) < time - SAME_EDGE);
            other
                .labels
                .get(index)
                .is_some_and(|next| edge(next) <= time + SAME_EDGE)
        };
        share(&self.labels, |label| {
            has_edge(label.start, |next| next.start) && has_edge(label.end, |next| next.end)
        })
    }

    /// The share of this tier's letters that the other has at the same time.
    pub fn text_within(&self, other: &Self) -> f64 {
        let mut all = 0;
        let mut found = 0;
        for label in self
            .labels
            .iter()
            .step_by(1 + self.labels.len() / LABELS_COMPARED)
        {
            let middle = (label.start + label.end) / 2.0;
            let after = other.labels.partition_point(|next| next.start <= middle);
            let host = other.labels[..after]
                .last()
                .filter(|host| middle <= host.end);
            all += label.letters.len();
            if host.is_some_and(|host| host.letters.contains(&label.letters)) {
                found += label.letters.len();
            }
        }
        found as f64 / all.max(1) as f64
    }

    /// Whether both tiers hold the same words, though one may cut them finer or have only some.
    pub fn has_text_of(&self, other: &Self) -> bool {
        self.text_within(other).max(other.text_within(self)) >= 0.6
    }

    /// Whether one tier's labels were laid on the other's. A listener's "yeah" may get the edges of the turn that it
    /// falls into.
    pub fn has_edges_of(&self, other: &Self) -> bool {
        let lies_on =
            |upper: &Self, lower: &Self| !upper.has_replies && upper.edges_within(lower) >= 0.7;
        lies_on(self, other) || lies_on(other, self)
    }
}

fn distinct(texts: &[&str]) -> usize {
    HashSet::<&str>::from_iter(texts.iter().copied()).len()
}

fn is_a_reply(text: &str) -> bool {
    text.split_whitespace()
        .all(|word| is_backchannel(word) || is_hesitation(word))
}

fn is_a_name(text: &str) -> bool {
    let is_one_word = !text.contains(char::is_whitespace);
    (is_name_like(text) || is_one_word)
        && !text.ends_with(['.', '?', '!', ','])
        && !is_a_reply(text)
}

fn content_of(texts: &[&str], labels: &[Spoken]) -> Content {
    let texts = &texts[..texts.len().min(2000)];
    let typical_seconds = median(labels.iter().map(|label| label.end - label.start).collect());
    let Some(typical_seconds) = typical_seconds else {
        return Content::Nothing;
    };
    let tokens = || texts.iter().flat_map(|text| text.split_whitespace());
    let kinds = distinct(texts);
    // In Chinese, Japanese and Korean two letters are a word.
    let is_short = |text: &&str| {
        let bare = text.trim_end_matches(['0', '1', '2', ':']);
        bare.chars().count() <= 2 && bare.chars().all(|c| c < '\u{3040}')
    };
    let is_a_capital = |text: &&str| text.len() == 1 && text.starts_with(char::is_uppercase);
    let are_few_and_short = kinds <= 20
        && 3 * kinds <= texts.len()
        && share(texts, |text| word_count(text) <= 2) >= 0.9;
    if share(tokens(), is_a_part_of_speech) >= 0.7 && !texts.iter().all(|text| is_a_reply(text)) {
        Content::PartsOfSpeech
    } else if texts.len() >= 6 && typical_seconds < 0.15 && share(texts, is_short) >= 0.9 {
        Content::Phones
    } else if share(tokens(), is_a_gloss) >= 0.2 {
        Content::Glosses
    } else if share(texts, |text| is_a_number_or_id(text)) >= 0.7 {
        Content::Numbers
    } else if texts.iter().all(is_a_capital)
        || (are_few_and_short && share(texts, |text| is_a_reply(text)) < 0.3)
    {
        Content::Codes
    } else {
        Content::Words
    }
}

fn is_a_part_of_speech(token: &str) -> bool {
    let main = token.split([':', '.', '_']).next().unwrap_or(token);
    is_among(PARTS_OF_SPEECH, &main.to_lowercase())
}

/// Such as `1PL`, `go-PST` or `DEF.F`, after the Leipzig rules.
fn is_a_gloss(token: &str) -> bool {
    const CATEGORIES: &str = "SG PL DU PST PRS FUT NOM ACC GEN DAT ERG ABS LOC DEF INDF NEG PFV IPFV INF PTCP POSS \
        COP DEM CAUS PASS REFL IMP SBJ OBJ TOP FOC";
    let mut parts = token.split(['-', '.', '=', ':']);
    parts.any(|part| is_among(CATEGORIES, part.trim_start_matches(['1', '2', '3'])))
}

/// Such as `0.35`, `120 ms` or `story_017`.
fn is_a_number_or_id(text: &str) -> bool {
    let text = text.trim_end_matches(['m', 's', ' ']);
    let has_digits = text.contains(|c: char| c.is_ascii_digit());
    has_digits && (!text.contains(char::is_alphabetic) || !text.contains(char::is_whitespace))
}
