//! Which speakers and which words of two transcripts stand for each other.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::pairing::{Item, Pair, by_text, pairs};
use super::placing::Shifts;
use crate::diff::numbered;
use crate::{Transcript, Word, WordId};

/// Speakers of different names, though each has a namesake, are the same one if they share this much of their words.
const SWAPPED_SHARE: f64 = 0.8;
/// Words that differ are separate changes if this many seconds lie between them.
pub const SEPARATE_CHANGES: f64 = 2.0;

/// The words of two transcripts, side by side. It holds until the words of either change.
#[derive(Default)]
pub struct Matching {
    /// For each of their speakers, the row.
    pub(super) rows_of_speakers: Vec<usize>,
    /// A row for each of our speakers, and then one for each whom only they have. A word that they gave to another
    /// speaker stands in the row where we have it.
    pub(super) rows: Vec<Vec<Place>>,
    shared_words: usize,
}

/// One word of each side, or else the words that stand where the other side has more, fewer or none.
pub(super) struct Place {
    pub ours: Vec<WordId>,
    pub theirs: Vec<WordId>,
    /// Whether each side has one word, at about the same time.
    pub is_one_word: bool,
    /// Whether the two have the same letters too.
    pub is_same: bool,
}

/// Some words in order of time.
#[derive(Default)]
struct List {
    ids: Vec<WordId>,
    items: Vec<Item>,
}

impl List {
    fn in_time(transcript: &Transcript, keys: Vec<usize>) -> Self {
        let words = transcript.words_with_ids().zip(keys);
        let mut words: Vec<_> = words
            .map(|((id, word), key)| (id, Item::new(word, key)))
            .collect();
        words.sort_by(|(_, a), (_, b)| a.time.total_cmp(&b.time));
        let (ids, items) = words.into_iter().unzip();
        Self { ids, items }
    }

    /// `rows` has an entry for each word.
    fn in_rows(&self, rows: &[usize], count: usize) -> Vec<Self> {
        let mut lists: Vec<Self> = (0..count).map(|_| Self::default()).collect();
        for ((&id, &item), &row) in self.ids.iter().zip(&self.items).zip(rows) {
            lists[row].ids.push(id);
            lists[row].items.push(item);
        }
        lists
    }
}

impl Matching {
    pub fn new(ours: &Transcript, theirs: &Transcript) -> Self {
        let letters = |transcript: &Transcript| transcript.words().map(Word::letters).collect();
        let [our_keys, their_keys] = numbered([letters(ours), letters(theirs)]);
        let (our_list, mut their_list) = (
            List::in_time(ours, our_keys),
            List::in_time(theirs, their_keys),
        );

        // The texts, whoever speaks, say how the two clocks and the two sets of speakers go together.
        let rough = by_text(&our_list.items, &their_list.items);
        let times = rough
            .iter()
            .map(|&(our, their)| (their_list.items[their].time, our_list.items[our].time));
        let shifts = Shifts::new(times.collect()).smoothed();
        for item in &mut their_list.items {
            item.time += shifts.at(item.time);
        }
        let speakers = rough
            .iter()
            .map(|&(our, their)| (our_list.ids[our].speaker, their_list.ids[their].speaker));
        let rows_of_speakers = match_speakers(ours, theirs, speakers);

        let count = rows_of_speakers
            .iter()
            .map(|row| row + 1)
            .fold(ours.speakers.len(), usize::max);
        let speakers: Vec<usize> = our_list.ids.iter().map(|id| id.speaker).collect();
        let our_rows = our_list.in_rows(&speakers, count);
        let rows_for = |rows_of_words: &[usize]| {
            let their_rows = their_list.in_rows(rows_of_words, count);
            Vec::from_iter(
                our_rows
                    .iter()
                    .zip(&their_rows)
                    .map(|(ours, theirs)| places(ours, theirs)),
            )
        };
        let mut rows_of_words: Vec<usize> = their_list
            .ids
            .iter()
            .map(|id| rows_of_speakers[id.speaker])
            .collect();
        let mut rows = rows_for(&rows_of_words);
        let moved = moved_words(&rows, &our_list, &their_list);
        if !moved.is_empty() {
            for (our, their) in moved {
                rows_of_words[their] = our_list.ids[our].speaker;
            }
            rows = rows_for(&rows_of_words);
        }
        Self {
            shared_words: rows.iter().flatten().filter(|place| place.is_same).count(),
            rows_of_speakers,
            rows,
        }
    }

    /// Whether the two that were matched are versions of one transcript: they share half the words of the shorter.
    pub fn is_of_versions(&self, ours: &Transcript, theirs: &Transcript) -> bool {
        2 * self.shared_words >= ours.word_count().min(theirs.word_count()).max(1)
    }

    /// How many words the two have in common.
    pub fn shared_words(&self) -> usize {
        self.shared_words
    }
}

/// For each of their speakers, the index of ours, or a new one past ours. `said` has the two speakers of each shared word.
fn match_speakers(
    ours: &Transcript,
    theirs: &Transcript,
    said: impl Iterator<Item = Pair>,
) -> Vec<usize> {
    let mut shared: BTreeMap<Pair, usize> = BTreeMap::new();
    let (mut our_totals, mut their_totals) =
        (vec![0; ours.speakers.len()], vec![0; theirs.speakers.len()]);
    for (our, their) in said {
        *shared.entry((our, their)).or_default() += 1;
        our_totals[our] += 1;
        their_totals[their] += 1;
    }
    let mut shared = Vec::from_iter(shared);
    shared.sort_by_key(|&(_, count)| std::cmp::Reverse(count));

    let is_plain = |&&((our, their), count): &&(Pair, usize)| {
        count as f64 >= SWAPPED_SHARE * f64::from(our_totals[our].max(their_totals[their]))
    };
    let namesakes = theirs
        .speakers
        .iter()
        .enumerate()
        .filter_map(|(their, speaker)| {
            Some((
                ours.speakers
                    .iter()
                    .position(|own| own.name == speaker.name)?,
                their,
            ))
        });
    let plain = shared.iter().filter(is_plain).map(|&(pair, _)| pair);
    let likely = shared.iter().map(|&(pair, _)| pair);

    let mut rows = vec![None; theirs.speakers.len()];
    let mut is_taken = vec![false; ours.speakers.len()];
    for (our, their) in plain.chain(namesakes).chain(likely) {
        if rows[their].is_none() && !is_taken[our] {
            (rows[their], is_taken[our]) = (Some(our), true);
        }
    }
    let mut unused = ours.speakers.len()..;
    rows.into_iter()
        .filter_map(|row| row.or_else(|| unused.next()))
        .collect()
}

/// The words that have no partner with their own speaker, and have one with another.
fn moved_words(rows: &[Vec<Place>], ours: &List, theirs: &List) -> Vec<Pair> {
    let changed = || rows.iter().flatten().filter(|place| !place.is_same);
    let lone_words = |list: &List, lone: HashSet<WordId>| {
        let places = (0..list.ids.len()).filter(|&place| lone.contains(&list.ids[place]));
        places.map(|place| (place, list.items[place])).unzip()
    };
    let (our_places, our_items): (Vec<_>, Vec<_>) = lone_words(
        ours,
        changed().flat_map(|place| place.ours.clone()).collect(),
    );
    let (their_places, their_items): (Vec<_>, Vec<_>) = lone_words(
        theirs,
        changed().flat_map(|place| place.theirs.clone()).collect(),
    );
    let mut found = pairs(&our_items, &their_items);
    // A word that was retyped as well is known by its start.
    let paired: HashSet<usize> = found.iter().map(|&(_, their)| their).collect();
    let by_start: HashMap<u64, usize> = our_items
        .iter()
        .zip(0..)
        .filter_map(|(item, our)| Some((item.true_start?, our)))
        .collect();
    for (their, item) in their_items
        .iter()
        .enumerate()
        .filter(|(their, _)| !paired.contains(their))
    {
        found.extend(
            item.true_start
                .and_then(|start| by_start.get(&start))
                .map(|&our| (our, their)),
        );
    }
    let in_place = found.into_iter().filter(|&(our, their)| {
        (our_items[our].time - their_items[their].time).abs() < SEPARATE_CHANGES
    });
    in_place
        .map(|(our, their)| (our_places[our], their_places[their]))
        .collect()
}

fn places(ours: &List, theirs: &List) -> Vec<Place> {
    let mut places = Vec::new();
    let mut from = (0, 0);
    let end = (ours.ids.len(), theirs.ids.len());
    for to in pairs(&ours.items, &theirs.items).into_iter().chain([end]) {
        while from != to {
            let until = end_of_change(&ours.items[..to.0], &theirs.items[..to.1], from);
            let (our_ids, their_ids) = (&ours.ids[from.0..until.0], &theirs.ids[from.1..until.1]);
            let mut pairs = ours.items[from.0..until.0]
                .iter()
                .zip(&theirs.items[from.1..until.1]);
            if our_ids.len() == their_ids.len()
                && pairs.all(|(our, their)| our.may_replace(their, our_ids.len() == 1))
            {
                places.extend(
                    our_ids
                        .iter()
                        .zip(their_ids)
                        .map(|(&our, &their)| Place::of_a_word(our, their, false)),
                );
            } else {
                places.push(Place {
                    ours: our_ids.to_vec(),
                    theirs: their_ids.to_vec(),
                    is_one_word: false,
                    is_same: false,
                });
            }
            from = until;
        }
        if to != end {
            places.push(Place::of_a_word(ours.ids[to.0], theirs.ids[to.1], true));
            from = (to.0 + 1, to.1 + 1);
        }
    }
    places
}

/// Where the change that begins at `from` ends: at a long silence on both sides, or with the lists.
fn end_of_change(ours: &[Item], theirs: &[Item], from: Pair) -> Pair {
    let mut at = from;
    let mut latest: Option<f64> = None;
    loop {
        let next = [ours.get(at.0), theirs.get(at.1)]
            .map(|item| item.map_or(f64::INFINITY, |item| item.time));
        let time = next[0].min(next[1]);
        if time == f64::INFINITY || latest.is_some_and(|latest| time - latest > SEPARATE_CHANGES) {
            return at;
        }
        if next[0] <= next[1] {
            at.0 += 1;
        } else {
            at.1 += 1;
        }
        latest = Some(time);
    }
}

impl Place {
    fn of_a_word(ours: WordId, theirs: WordId, is_same: bool) -> Self {
        Self {
            ours: vec![ours],
            theirs: vec![theirs],
            is_one_word: true,
            is_same,
        }
    }
}
