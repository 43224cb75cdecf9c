//! The parts of a repair: the reparandum that is taken back, the editing phase, and the repair that is said in its place.

use std::ops::Range;

use super::regions::edit_start;
use super::spelling::normalize;
use super::{EditType, Word, edit_type};

/// A repair is looked for among this many more words than the reparandum has.
const MOST_EXTRA_WORDS: usize = 8;
/// Of a longer reparandum, only so many words get partners.
const MOST_WORDS: usize = 40;

// The gains and costs of matching the two sides, chosen on Switchboard's training calls.
const SAME_GAIN: i32 = 30;
const SIMILAR_GAIN: i32 = 15;
const REPLACING_COST: i32 = 5;
const DROPPING_COST: i32 = 6;
const ADDING_COST: i32 = 10;
/// A word that is put in front, as in "my, one of my", costs less than one that is added later.
const PREFIXING_COST: i32 = 6;

/// All places are among one speaker's words.
#[derive(Clone, Debug, PartialEq)]
pub struct Repair {
    pub kind: EditType,
    pub reparandum: Range<usize>,
    /// The fillers and noises after the IP.
    pub editing_phase: Range<usize>,
    /// It is empty where the speaker starts afresh.
    pub repair: Range<usize>,
    /// Each word of the reparandum that has a partner in the repair, with that partner.
    pub pairs: Vec<[usize; 2]>,
}

/// A word that is neither a filler nor a noise.
struct Content {
    index: usize,
    spelling: String,
}

impl Repair {
    /// The repair whose IP follows a word, if one does. What a person or the file has said of it stands.
    pub fn at(words: &[Word], ip: usize) -> Option<Self> {
        let kind = edit_type(words, ip)?;
        let first = (edit_start(words, ip)..ip)
            .find(|&index| words[index].tags.edit)
            .unwrap_or(ip);
        let old = Vec::from_iter(contents(words, first..ip + 1).take(MOST_WORDS));

        let stated_end = words[ip]
            .tags
            .repair_words
            .map(|count| words.len().min(ip + 1 + usize::from(count)));
        let reach = ip + 1..stated_end.unwrap_or_else(|| latest_end(words, ip));
        let mut new = contents(words, reach.clone()).peekable();
        let onset = new.peek().map_or(reach.end, |word| word.index);
        let wanted = match stated_end {
            Some(_) => usize::MAX,
            None if kind == EditType::Restart => 0,
            None => old.len() + MOST_EXTRA_WORDS,
        };
        let new = Vec::from_iter(new.take(wanted));

        let (used, mut pairs) = matched(&old, &new, stated_end.is_some());
        let end = new[..used].last().map_or(onset, |last| last.index + 1);
        for (index, word) in words.iter().enumerate().take(ip + 1).skip(first) {
            if let Some(steps) = word.tags.partner {
                let partner = ip + usize::from(steps);
                pairs.retain(|&[own, other]| {
                    own != index && (other != partner || words[own].tags.partner.is_some())
                });
                pairs.extend((onset..end).contains(&partner).then_some([index, partner]));
            }
        }
        pairs.sort_unstable();
        let after_fillers = (ip + 1..latest_end(words, ip))
            .find(|&index| contents(words, index..index + 1).next().is_some());
        let onset = after_fillers.unwrap_or_else(|| latest_end(words, ip).max(onset));
        Some(Self {
            kind,
            reparandum: first..ip + 1,
            editing_phase: ip + 1..onset,
            repair: onset..end.max(onset),
            pairs,
        })
    }

    /// The repair that a word is part of. If it is in the reparandum of one and the repair of another, it is the first.
    pub fn around(words: &[Word], index: usize) -> Option<Self> {
        if words[index].tags.edit {
            return Self::at(
                words,
                (index..words.len()).find(|&later| words[later].tags.ip)?,
            );
        }
        Self::before(words, index).filter(|repair| index < repair.repair.end)
    }

    /// The last repair whose IP lies before a word, in the same SU.
    pub fn before(words: &[Word], index: usize) -> Option<Self> {
        let mut earlier = (0..index)
            .rev()
            .take_while(|&earlier| words[earlier].tags.su.is_none());
        Self::at(words, earlier.find(|&earlier| words[earlier].tags.ip)?)
    }

    /// The word that the IP follows.
    pub fn ip(&self) -> usize {
        self.reparandum.end - 1
    }
}

fn contents(words: &[Word], range: Range<usize>) -> impl Iterator<Item = Content> {
    let fluent = range.filter(|&index| words[index].tags.filler.is_none());
    fluent.filter_map(|index| {
        Some(Content {
            index,
            spelling: normalize(&words[index].text).spelling?,
        })
    })
}

/// A repair ends with its SU at the latest, or where it is itself broken off.
fn latest_end(words: &[Word], ip: usize) -> usize {
    if words[ip].tags.su.is_some() {
        return ip + 1;
    }
    let limit = words.len().min(ip + 1 + usize::from(u8::MAX));
    let last =
        (ip + 1..limit).find(|&index| words[index].tags.su.is_some() || words[index].tags.ip);
    last.map_or(limit, |last| last + 1)
}

fn gain(old: &str, new: &str) -> i32 {
    let stem = |word| str::split(word, '\'').next();
    if old == new
        || old
            .strip_suffix('-')
            .is_some_and(|fragment| new.starts_with(fragment))
    {
        SAME_GAIN
    } else if stem(old) == stem(new) || old.starts_with(new) || new.starts_with(old) {
        SIMILAR_GAIN
    } else {
        -REPLACING_COST
    }
}

/// Matches all the `old` words with the first of the `new` ones, or with all of those if they are `the_whole`
/// repair. Returns how many of them that takes, and the pairs.
fn matched(old: &[Content], new: &[Content], the_whole: bool) -> (usize, Vec<[usize; 2]>) {
    let mut scores = vec![vec![0; new.len() + 1]; old.len() + 1];
    let ways = |scores: &[Vec<i32>], i: usize, j: usize| {
        let paired = (i > 0 && j > 0).then(|| {
            (
                scores[i - 1][j - 1] + gain(&old[i - 1].spelling, &new[j - 1].spelling),
                [1, 1],
            )
        });
        let dropped = (i > 0).then(|| (scores[i - 1][j] - DROPPING_COST, [1, 0]));
        let adding_cost = if i == 0 { PREFIXING_COST } else { ADDING_COST };
        let added = (j > 0).then(|| (scores[i][j - 1] - adding_cost, [0, 1]));
        // Of equal ways, the last counts, so the words before the IP are the ones to be replaced.
        [added, dropped, paired]
            .into_iter()
            .flatten()
            .max_by_key(|way| way.0)
    };
    for i in 0..=old.len() {
        for j in 0..=new.len() {
            scores[i][j] = ways(&scores, i, j).map_or(0, |(score, _)| score);
        }
    }

    let last = &scores[old.len()];
    let best = (1..=new.len()).rev().max_by_key(|&count| last[count]);
    let used = best.filter(|_| !the_whole).unwrap_or(new.len());
    let (mut i, mut j, mut pairs) = (old.len(), used, Vec::new());
    while let Some((_, step)) = ways(&scores, i, j) {
        (i, j) = (i - step[0], j - step[1]);
        pairs.extend((step == [1, 1]).then(|| [old[i].index, new[j].index]));
    }
    (used, pairs)
}

/// Keeps what people have said of the repairs true, after the words from `at` on have become `added` more.
pub(crate) fn follow_words(words: &mut [Word], at: usize, added: isize) {
    for ip in (0..at.min(words.len())).rev().take(usize::from(u8::MAX)) {
        let follow = |steps: &mut u8| {
            if ip + usize::from(*steps) >= at {
                *steps = (isize::from(*steps) + added).clamp((at - ip - 1) as isize, u8::MAX.into())
                    as u8;
            }
        };
        if words[ip].tags.ip {
            words[ip].tags.repair_words.iter_mut().for_each(follow);
            let first = edit_start(words, ip);
            words[first..=ip]
                .iter_mut()
                .filter_map(|word| word.tags.partner.as_mut())
                .for_each(follow);
        }
    }
}
