//! Goes through a matching, and builds the speakers and words of the merged transcript.

use std::sync::Arc;

use super::difference::{Aspect, Changed, Difference, counts_as_typed};
use super::matching::{Matching, Place};
use super::placing::{Shifts, fit_between_neighbours};
use crate::draft::mend;
use crate::reword::inherit_boundary;
use crate::{Layer, Source, Speaker, TheirWord, Timing, Transcript, Word, WordId, keep_in_order};

/// A neighbouring word is looked for within this many places.
const NEAREST_PLACES: usize = 100;

pub struct Merged {
    /// If nothing was taken, these have our words in their places, with the conflicts added.
    pub speakers: Vec<Speaker>,
    /// The number of places at which a change of theirs was taken.
    pub taken: usize,
    /// Our name and theirs, for each speaker whom both sides have renamed.
    pub other_names: Vec<[String; 2]>,
}

/// Which side a merged word has its times from.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// Both have the word, and it starts at these times in ours and in theirs.
    Both([f64; 2]),
    Ours,
    Theirs,
}

/// The merged words of one row, each with the row of its speaker and with its origin.
#[derive(Default)]
struct Row {
    words: Vec<Word>,
    speakers: Vec<usize>,
    origins: Vec<Origin>,
}

impl Row {
    fn push(&mut self, word: Word, speaker: usize, origin: Origin) {
        self.words.push(word);
        self.speakers.push(speaker);
        self.origins.push(origin);
    }
}

/// Words of theirs that are in conflict with our having none there.
struct Unplaced {
    row: usize,
    /// The index in that row of the word that would follow them.
    before: usize,
    words: Vec<TheirWord>,
}

struct Merger<'a> {
    matching: &'a Matching,
    ours: &'a Transcript,
    theirs: &'a Transcript,
    judge: &'a mut dyn FnMut(&Difference) -> Changed,
    /// The speaker of each row, without words.
    speakers: Vec<Speaker>,
    rows: Vec<Row>,
    unplaced: Vec<Unplaced>,
    merged: Merged,
}

impl Matching {
    /// Takes the changes that `judge` says are theirs. Where it says that both have made one, our words stay, with theirs
    /// beside them as a conflict.
    pub fn merge(
        &self,
        ours: &Transcript,
        theirs: &Transcript,
        mut judge: impl FnMut(&Difference) -> Changed,
    ) -> Merged {
        let mut merger = Merger {
            matching: self,
            ours,
            theirs,
            judge: &mut judge,
            speakers: Vec::new(),
            rows: Vec::new(),
            unplaced: Vec::new(),
            merged: Merged {
                speakers: Vec::new(),
                taken: 0,
                other_names: Vec::new(),
            },
        };
        merger.name_speakers();
        for (row, places) in self.rows.iter().enumerate() {
            merger.rows.push(Row::default());
            for at in 0..places.len() {
                merger.merge_place(row, at);
            }
        }
        merger.finish()
    }
}

impl<'a> Merger<'a> {
    fn name_speakers(&mut self) {
        let without_words = |speaker: &Speaker| Speaker {
            name: speaker.name.clone(),
            words: Vec::new(),
            ..*speaker
        };
        self.speakers = self.ours.speakers.iter().map(without_words).collect();
        for (index, (theirs, &row)) in self
            .theirs
            .speakers
            .iter()
            .zip(&self.matching.rows_of_speakers)
            .enumerate()
        {
            let Some(ours) = self.speakers.get_mut(row) else {
                self.speakers.push(without_words(theirs));
                continue;
            };
            ours.pitch_range = ours.pitch_range.or(theirs.pitch_range);
            if ours.name == theirs.name {
                continue;
            }
            let difference = Difference {
                aspect: Aspect::Name,
                ours: &[WordId {
                    speaker: row,
                    index: 0,
                }],
                theirs: &[WordId {
                    speaker: index,
                    index: 0,
                }],
                beside_ours: [None; 2],
                beside_theirs: [None; 2],
            };
            match (self.judge)(&difference) {
                Changed::Ours => {}
                Changed::Theirs => {
                    ours.name.clone_from(&theirs.name);
                    self.merged.taken += 1;
                }
                Changed::Both => self
                    .merged
                    .other_names
                    .push([ours.name.clone(), theirs.name.clone()]),
            }
        }
    }

    fn ask(&mut self, aspect: Aspect, row: usize, at: usize) -> Changed {
        let places = &self.matching.rows[row];
        let beside = |side: fn(&Place) -> &Vec<WordId>, is_own: &dyn Fn(&&WordId) -> bool| {
            let before = places[..at]
                .iter()
                .rev()
                .take(NEAREST_PLACES)
                .find_map(|place| side(place).iter().rfind(is_own));
            let after = places[at + 1..]
                .iter()
                .take(NEAREST_PLACES)
                .find_map(|place| side(place).iter().find(is_own));
            [before.copied(), after.copied()]
        };
        let difference = Difference {
            aspect,
            ours: &places[at].ours,
            theirs: &places[at].theirs,
            beside_ours: beside(|place| &place.ours, &|_| true),
            beside_theirs: beside(|place| &place.theirs, &|&&id| self.row_of(id) == row),
        };
        (self.judge)(&difference)
    }

    fn row_of(&self, theirs: WordId) -> usize {
        self.matching.rows_of_speakers[theirs.speaker]
    }

    fn their_word(&self, row: usize, word: Word) -> TheirWord {
        TheirWord {
            speaker: self.speakers[row].name.clone(),
            word: Word {
                theirs: None,
                ..word
            },
        }
    }

    fn merge_place(&mut self, row: usize, at: usize) {
        let place = &self.matching.rows[row][at];
        match (&place.ours[..], &place.theirs[..]) {
            (&[our], &[their]) if place.is_one_word => self.merge_word(row, at, our, their),
            _ => self.merge_words(row, at, place),
        }
    }

    /// Merges one word with one, aspect by aspect.
    fn merge_word(&mut self, row: usize, at: usize, our_id: WordId, their_id: WordId) {
        let (ours, theirs) = (&self.ours[our_id], &self.theirs[their_id]);
        let their_row = self.row_of(their_id);
        // The second version is the word as it would be if each conflict were settled their way.
        let mut versions = vec![(ours.clone(), row)];
        let mut has_taken = false;
        for aspect in Aspect::of_a_word() {
            let (latest, _) = &versions[versions.len() - 1];
            let differs =
                aspect.differs(latest, theirs) || (aspect == Aspect::Speaker && their_row != row);
            if !differs {
                continue;
            }
            let changed = qualified(self.ask(aspect, row, at), aspect, latest, theirs);
            let takers = match changed {
                Changed::Ours => continue,
                Changed::Both if aspect == Aspect::Note => {
                    versions
                        .iter_mut()
                        .for_each(|(word, _)| join_notes(word, theirs));
                    has_taken = true;
                    continue;
                }
                Changed::Theirs => {
                    has_taken = true;
                    &mut versions[..]
                }
                Changed::Both => {
                    versions.resize(2, versions[0].clone());
                    if aspect == Aspect::Tag(Layer::Filler)
                        && Aspect::Word.differs(&versions[1].0, theirs)
                    {
                        Aspect::Word.take(&mut versions[1].0, theirs);
                    }
                    &mut versions[1..]
                }
            };
            for (word, speaker) in takers {
                aspect.take(word, theirs);
                if aspect == Aspect::Speaker {
                    *speaker = their_row;
                }
            }
        }
        let (mut word, speaker) = versions.remove(0);
        if let Some((other, speaker)) = versions.pop() {
            word.theirs = Some(Arc::new(vec![self.their_word(speaker, other)]));
        }
        self.merged.taken += usize::from(has_taken);
        self.rows[row].push(word, speaker, Origin::Both([ours.start, theirs.start]));
    }

    /// Merges a place where the two sides have different numbers of words.
    fn merge_words(&mut self, row: usize, at: usize, place: &'a Place) {
        let mut ours: Vec<Word> = place.ours.iter().map(|&id| self.ours[id].clone()).collect();
        let copy = |&id: &WordId| Word {
            typed: counts_as_typed(&self.theirs[id]),
            ..self.theirs[id].clone()
        };
        let mut theirs: Vec<Word> = place.theirs.iter().map(copy).collect();
        if let Some(last) = theirs
            .last_mut()
            .filter(|last| last.set_by[Layer::Su] == Source::Unset)
        {
            inherit_boundary(last, &ours);
        }
        let speakers: Vec<usize> = place.theirs.iter().map(|&id| self.row_of(id)).collect();

        let changed = match self.ask(Aspect::Words, row, at) {
            Changed::Theirs if ours.iter().any(has_work) => Changed::Both,
            changed => changed,
        };
        if changed == Changed::Theirs {
            if let Some(previous) = self.rows[row]
                .words
                .last_mut()
                .filter(|_| theirs.is_empty())
            {
                inherit_boundary(previous, &ours);
            }
            for (word, speaker) in theirs.into_iter().zip(speakers) {
                self.rows[row].push(word, speaker, Origin::Theirs);
            }
            self.merged.taken += 1;
            return;
        }
        if changed == Changed::Both {
            let words = speakers
                .into_iter()
                .zip(theirs)
                .map(|(speaker, word)| self.their_word(speaker, word));
            let mut words: Vec<TheirWord> = words.collect();
            for word in &mut ours {
                word.theirs = Some(Arc::new(std::mem::take(&mut words)));
            }
            if !words.is_empty() {
                self.unplaced.push(Unplaced {
                    row,
                    before: self.rows[row].words.len(),
                    words,
                });
            }
        }
        for word in ours {
            self.rows[row].push(word, row, Origin::Ours);
        }
    }

    fn finish(mut self) -> Merged {
        let shifts = [0, 1].map(|side| {
            let words = self
                .rows
                .iter()
                .flat_map(|row| row.words.iter().zip(&row.origins));
            let times = words.filter_map(|(word, origin)| match origin {
                Origin::Both(starts) => Some((starts[side], word.start)),
                Origin::Ours | Origin::Theirs => None,
            });
            Shifts::new(times.collect())
        });
        for row in &mut self.rows {
            place_words(row, &shifts, self.merged.taken > 0);
        }
        for mut unplaced in std::mem::take(&mut self.unplaced) {
            shift(&mut unplaced.words, &shifts[1]);
            self.attach(unplaced);
        }

        let mut speakers = std::mem::take(&mut self.speakers);
        // Two rows may have come to have one name.
        let namesakes: Vec<usize> = (0..speakers.len())
            .map(|row| {
                (0..row)
                    .find(|&other| speakers[other].name == speakers[row].name)
                    .unwrap_or(row)
            })
            .collect();
        for row in self.rows {
            for (word, speaker) in row.words.into_iter().zip(row.speakers) {
                let speaker = if self.merged.taken > 0 {
                    namesakes[speaker]
                } else {
                    speaker
                };
                speakers[speaker].words.push(word);
            }
        }
        for (row, mut speaker) in speakers.into_iter().enumerate() {
            let before = self.ours.speakers.get(row);
            if self.merged.taken > 0 && before.is_none_or(|before| before.words != speaker.words) {
                speaker.words.sort_by(|a, b| a.start.total_cmp(&b.start));
                mend(&mut speaker.words);
            }
            if !speaker.words.is_empty() || before.is_some_and(|before| before.words.is_empty()) {
                self.merged.speakers.push(speaker);
            }
        }
        self.merged
    }

    /// A conflict needs a word of ours to be kept on. That is a neighbour, or else the nearest word of anyone's.
    fn attach(
        &mut self,
        Unplaced {
            row,
            before,
            mut words,
        }: Unplaced,
    ) {
        let time = words[0].word.start..words[words.len() - 1].word.end;
        let mut candidates: Vec<(usize, usize)> = (before.saturating_sub(1)..=before)
            .filter(|&index| index < self.rows[row].words.len())
            .map(|index| (row, index))
            .collect();
        if candidates.is_empty() {
            for (row, Row { words, .. }) in self.rows.iter().enumerate() {
                let later = words.partition_point(|word| word.start < time.start);
                candidates.extend(
                    (later.saturating_sub(1)..words.len().min(later + 1)).map(|index| (row, index)),
                );
            }
        }
        let distance = |&(row, index): &(usize, usize)| {
            let word = &self.rows[row].words[index];
            // They may have moved a sentence's end from this word to theirs, and the two are one decision.
            let is_involved = word.theirs.is_some() && index < before;
            if is_involved {
                f64::MIN
            } else {
                (word.start - time.end).max(time.start - word.end)
            }
        };
        let Some(&(host_row, index)) = candidates
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        else {
            return;
        };
        let Row {
            words: hosts,
            speakers,
            ..
        } = &self.rows[host_row];
        let host = &hosts[index];
        let mut own = match host.theirs.as_deref() {
            Some(theirs) => theirs.clone(),
            None => vec![self.their_word(speakers[index], host.clone())],
        };
        let follows = if host_row == row {
            index < before
        } else {
            host.start <= time.start
        };
        if follows {
            own.append(&mut words);
        } else {
            own.splice(0..0, words);
        }
        self.rows[host_row].words[index].theirs = Some(Arc::new(own));
    }
}

/// What holds whoever the judge is. `ours` is the word as it has been merged so far.
fn qualified(changed: Changed, aspect: Aspect, ours: &Word, theirs: &Word) -> Changed {
    let is_another_word = Aspect::Word.differs(ours, theirs);

    match (aspect, changed) {
        (Aspect::Word, Changed::Theirs) if ours.corrected && ours.tags.filler.is_some() => {
            Changed::Both
        }
        // They have judged a word that we have replaced.
        (Aspect::Tag(Layer::Filler), Changed::Theirs)
            if is_another_word && theirs.tags.filler.is_some() =>
        {
            Changed::Both
        }
        (Aspect::Tag(Layer::Filler) | Aspect::Review(_), _) if is_another_word => Changed::Ours,
        (Aspect::Review(_) | Aspect::Conflict, Changed::Both) => Changed::Theirs,
        (Aspect::Times, Changed::Both) if ours.timing != Timing::Person => Changed::Theirs,
        _ => changed,
    }
}

/// Whether a person has done more to a word than to confirm it.
pub(super) fn has_work(word: &Word) -> bool {
    word.corrected || !word.note.is_empty() || word.theirs.is_some()
}

fn join_notes(ours: &mut Word, theirs: &Word) {
    if theirs.note.contains(&ours.note) {
        ours.note.clone_from(&theirs.note);
    } else if !ours.note.contains(&theirs.note) {
        ours.note = format!("{}; {}", ours.note, theirs.note);
    }
}

/// Brings the words that only one side has onto the clock of the merged ones. `shifts` are from ours and from theirs.
fn place_words(row: &mut Row, shifts: &[Shifts; 2], may_move: bool) {
    let mut runs = Vec::new();
    let mut first = 0;
    for origins in row.origins.chunk_by(|a, b| a == b) {
        let run = first..first + origins.len();
        first = run.end;
        let side = match origins[0] {
            Origin::Both(_) => continue,
            Origin::Ours => 0,
            Origin::Theirs => 1,
        };
        for theirs in row.words[run.clone()]
            .iter_mut()
            .filter_map(|word| word.theirs.as_mut())
        {
            shift(Arc::make_mut(theirs).as_mut_slice(), &shifts[1]);
        }
        if may_move {
            shifts[side].apply(&mut row.words[run.clone()]);
            runs.push(run);
        }
    }
    for run in runs {
        fit_between_neighbours(&mut row.words, run);
    }
    if may_move {
        keep_in_order(&mut row.words);
    }
}

fn shift(theirs: &mut [TheirWord], shifts: &Shifts) {
    let mut words: Vec<Word> = theirs.iter().map(|theirs| theirs.word.clone()).collect();
    shifts.apply(&mut words);
    for (theirs, word) in theirs.iter_mut().zip(words) {
        theirs.word = word;
    }
}
