//! Corrections to the words themselves: their text, their times and their speaker.

use std::ops::Range;
use std::sync::Arc;

use anyhow::{Result, ensure};

use super::diff::{diff, numbered};

use super::word::letters_of;
use super::{
    AlignmentMark, Edges, Layer, Named, Source, SuType, TYPICAL_WORD_SECONDS, Tags, TheirWord,
    Timing, Word, to_millisecond,
};

/// Dragging an edge leaves a word this many seconds long, and a shorter pause has no room for a word.
pub const SHORTEST_WORD: f64 = 0.02;

/// Gives the words in `range` a new text, which may have more words, fewer or none. A word that stays keeps its times and
/// tags. Words that are put in front start after `not_before`, so that they stay behind what others have said.
pub fn retype(
    words: &mut Vec<Word>,
    range: Range<usize>,
    text: &str,
    not_before: f64,
) -> Result<()> {
    let typed: Vec<&str> = text.split_whitespace().collect();
    let [old, new] = numbered([
        words[range.clone()].iter().map(Word::letters).collect(),
        typed.iter().map(|text| letters_of(text)).collect(),
    ]);
    let mut at = range.start;
    for step in diff(&old, &new) {
        let (count, typed) = (step.old_range().len(), &typed[step.new_range()]);
        match (count, typed.len()) {
            (_, 0) => delete(words, at..at + count),
            (0, _) if at == range.start => insert_before(words, at, &typed.join(" "), not_before)?,
            (0, _) => insert_after(words, at - 1, &typed.join(" "))?,
            _ if count == typed.len() => {
                for (word, spelling) in words[at..].iter_mut().zip(typed) {
                    respell(word, spelling);
                }
            }
            _ => replace(words, at..at + count, &typed.join(" "))?,
        }
        at += typed.len();
    }
    Ok(())
}

fn replace(words: &mut Vec<Word>, range: Range<usize>, text: &str) -> Result<()> {
    let mut whole = merged(&words[range.clone()]);
    reopen(&mut whole);
    let mut typed = divide(&whole, text)?;
    // The next word may overlap these, and words must stay in order of their starts.
    let latest_start = start_of(words, range.end);
    for word in &mut typed {
        word.start = word.start.min(latest_start);
    }
    words.splice(range, typed);
    Ok(())
}

/// Gives a word a new spelling, and leaves its times alone.
pub fn respell(word: &mut Word, spelling: &str) {
    if word.text == spelling {
        return;
    }
    if word.letters() != letters_of(spelling) {
        reopen(word);
    }
    word.text = spelling.to_owned();
    // What a person has typed is written as it is.
    if let Some(writing) = word.probs.as_mut().and_then(|probs| probs.writing.as_mut()) {
        writing.case = None;
    }
    word.corrected = true;
}

/// Leaves the tags of a word that has become another to the model. An edit region or an SU end stays, since it is about
/// the word's place. Being a filler is about the word itself.
fn reopen(word: &mut Word) {
    word.tags.filler = None;
    for &layer in Layer::ALL {
        if !word.tags.has(layer) {
            word.set_by[layer] = Source::Unset;
            word.signed[layer] = None;
        }
    }
    word.probs = None;
    word.recognizer_score = None;
    word.fit = None;
    word.typed = true;
    word.phones.clear();
    word.alignment
        .take_if(|mark| *mark == AlignmentMark::NotHeard);
}

/// Says that one of a word's edges is invented from now on.
fn lose_edge(word: &mut Word, lose: impl FnOnce(&mut Edges)) {
    if !word.is_estimated() {
        word.timing = Timing::InUtterance(Edges {
            start: true,
            end: true,
        });
    }
    word.change_true_edges(lose);
}

/// One word with the time and notes of all of `words`, and the tags of the last.
fn merged(words: &[Word]) -> Word {
    let notes: Vec<&str> = words
        .iter()
        .map(|word| word.note.as_str())
        .filter(|note| !note.is_empty())
        .collect();
    let mut whole = Word {
        start: words[0].start,
        theirs: joined_conflicts(words),
        note: notes.join("; "),
        alignment: words.iter().rev().find_map(|word| word.alignment),
        ..words[words.len() - 1].clone()
    };
    let starts_truly = !words[0].is_estimated() || words[0].true_edges().start;
    if starts_truly {
        whole.change_true_edges(|edges| edges.start = true);
    } else {
        lose_edge(&mut whole, |edges| edges.start = false);
    }
    whole
}

/// What a colleague has in the place of all these words, if any of them is in conflict.
fn joined_conflicts(words: &[Word]) -> Option<Arc<Vec<TheirWord>>> {
    let lists: Vec<&[TheirWord]> = words
        .iter()
        .filter_map(|word| Some(&word.theirs.as_deref()?[..]))
        .collect();
    (!lists.is_empty()).then(|| Arc::new(lists.concat()))
}

/// Words for `text` that share the time of `whole` by their letters, and carry its tags.
fn divide(whole: &Word, text: &str) -> Result<Vec<Word>> {
    let pieces: Vec<&str> = text.split_whitespace().collect();
    ensure!(!pieces.is_empty(), "type at least one word");
    let total_letters: usize = pieces.iter().map(|piece| piece.chars().count()).sum();

    let mut words = Vec::new();
    let mut letters = 0;
    for piece in pieces {
        let start = time_after_letters(whole, letters, total_letters);
        letters += piece.chars().count();
        let end = time_after_letters(whole, letters, total_letters);

        let mut word = Word {
            text: piece.to_owned(),
            start,
            end,
            corrected: true,
            ..whole.clone()
        };
        if !words.is_empty() {
            lose_edge(&mut word, |edges| edges.start = false);
        }
        // The boundary after the whole and its remarks go to the last piece alone.
        if letters < total_letters {
            word.tags.ip = false;
            word.tags.edit_type = None;
            word.tags.repair_words = None;
            word.tags.su = None;
            word.tags.marks.clause_break = None;
            for layer in [Layer::Ip, Layer::Su] {
                word.set_by[layer] = Source::Unset;
                word.signed[layer] = None;
            }
            word.heard = None;
            word.ends_turn = false;
            word.theirs = word.theirs.map(|_| Arc::default());
            lose_edge(&mut word, |edges| edges.end = false);
            word.note.clear();
            word.alignment = None;
        }
        words.push(word);
    }
    Ok(words)
}

/// The time in `word` by which `letters` of `total_letters` are said. Its edges are not rounded.
fn time_after_letters(word: &Word, letters: usize, total_letters: usize) -> f64 {
    let mut time = word.start + word.duration() * letters as f64 / total_letters as f64;
    if 0 < letters && letters < total_letters {
        time = to_millisecond(time);
    }
    time.clamp(word.start, word.end)
}

/// Inserts `text` at the start of the pause after word `index`. An SU end or a break there moves behind it.
/// After a full stop, an SU end stays as well.
fn insert_after(words: &mut Vec<Word>, index: usize, text: &str) -> Result<()> {
    let pause = pause_before(words, index + 1);
    let mut time = pause.start..pause.end.min(pause.start + typical_seconds(text));

    let neighbour = &mut words[index];
    if time.end - time.start < SHORTEST_WORD {
        time.start = give_up_end(neighbour, pause.end);
    }

    let mut inserted = blank_beside(neighbour, time);
    inserted.tags.marks.clause_break = neighbour.tags.marks.clause_break.take();
    inserted.ends_turn = std::mem::take(&mut neighbour.ends_turn);
    if neighbour.tags.su.is_some() {
        inserted.tags.su = neighbour.tags.su;
        if neighbour.text.ends_with(['.', '?', '!']) {
            inserted.set_by[Layer::Su] = Source::Machine;
        } else {
            neighbour.tags.su = None;
            inserted.set_by[Layer::Su] = neighbour.set_by[Layer::Su];
            inserted.signed[Layer::Su] = neighbour.signed[Layer::Su];
        }
    }
    let mut typed = divide(&inserted, text)?;
    continue_edit(&words[..=index], &mut typed);
    words.splice(index + 1..index + 1, typed);
    Ok(())
}

/// Shortens a word to make room behind it, and returns its new end, which is no later than `latest`.
pub fn give_up_end(word: &mut Word, latest: f64) -> f64 {
    word.end = to_millisecond(word.end - spare_seconds(word))
        .min(latest)
        .max(word.start);
    lose_edge(word, |edges| edges.end = false);
    word.end
}

/// Inserts `text` at the end of the pause before word `index`.
fn insert_before(words: &mut Vec<Word>, index: usize, text: &str, not_before: f64) -> Result<()> {
    let pause = pause_before(words, index);
    let earliest = pause.start.max(not_before).min(pause.end);
    let mut time = earliest.max(to_millisecond(pause.end - typical_seconds(text)))..pause.end;

    let next_start = start_of(words, index + 1);
    let neighbour = &mut words[index];
    if time.end - time.start < SHORTEST_WORD {
        time.end = (neighbour.start + spare_seconds(neighbour)).min(next_start);
        neighbour.start = time.end;
        lose_edge(neighbour, |edges| edges.start = false);
    }

    let mut typed = divide(&blank_beside(neighbour, time), text)?;
    continue_edit(&words[..index], &mut typed);
    words.splice(index..index, typed);
    Ok(())
}

/// Puts `text` where nobody has written any yet. `blank` gives the words their time, as far as there is room.
pub fn insert_at(words: &mut Vec<Word>, blank: &Word, text: &str) -> Result<()> {
    let index = words.partition_point(|word| word.start <= blank.start);
    let mut whole = Word {
        typed: true,
        ..blank.clone()
    };
    whole.end = whole.end.min(start_of(words, index));
    words.splice(index..index, divide(&whole, text)?);
    Ok(())
}

/// Ends the turn, and so the SU, after a word.
pub fn end_turn(word: &mut Word) {
    word.ends_turn = true;
    if word.tags.su.is_none() && word.set_by[Layer::Su] != Source::Unset {
        // Nobody has said which type of SU it is, so the model may.
        word.tags.su = Some(
            word.probs
                .map_or(SuType::Statement, |probs| probs.likeliest_su()),
        );
        word.set_by[Layer::Su] = Source::Machine;
        word.signed[Layer::Su] = None;
    }
}

/// Words that are put into the middle of an edit region do not cut it in two.
fn continue_edit(before: &[Word], inserted: &mut [Word]) {
    let last = before.iter().rfind(|word| word.tags.filler.is_none());
    for word in inserted {
        word.tags.edit = last.is_some_and(|last| last.tags.edit && !last.tags.ip);
    }
}

/// The silence before word `index`. It is empty where words overlap, and endless after the last one.
fn pause_before(words: &[Word], index: usize) -> Range<f64> {
    let start = words[..index].last().map_or(0.0, |previous| previous.end);
    let end = start_of(words, index);
    start.min(end)..end
}

/// The start of word `index`, or the latest time there is if there is no such word.
fn start_of(words: &[Word], index: usize) -> f64 {
    words.get(index).map_or(f64::MAX, |word| word.start)
}

/// How long `text` takes to say at a typical rate.
fn typical_seconds(text: &str) -> f64 {
    text.split_whitespace().count() as f64 * TYPICAL_WORD_SECONDS
}

/// With no pause to go into, new words take a third of their neighbour's time.
fn spare_seconds(neighbour: &Word) -> f64 {
    (neighbour.duration() / 3.0 * 1000.0).floor() / 1000.0
}

/// A word without text, in its neighbour's aside or unscored region. Nobody has decided its other tags, or timed it.
fn blank_beside(neighbour: &Word, time: Range<f64>) -> Word {
    Word {
        timing: match neighbour.timing {
            Timing::Unknown => Timing::Unknown,
            _ => Timing::ESTIMATED,
        },
        tags: Tags {
            marks: neighbour.tags.marks.without_break(),
            ..Tags::default()
        },
        typed: true,
        ..Word::new("", time.start, time.end)
    }
}

/// Removes the words. The last SU end among them moves to the word before, unless that has its own. Their neighbours
/// count as corrected, since nothing else is left to show it.
pub fn delete(words: &mut Vec<Word>, range: Range<usize>) {
    let gone: Vec<Word> = words.drain(range.clone()).collect();
    if let Some(previous) = words[..range.start].last_mut() {
        inherit_boundary(previous, &gone);
        previous.corrected = true;
    } else if let Some(next) = words.first_mut() {
        next.corrected = true;
    }
}

/// Gives a word the last SU end and the end of a turn from among some words that are gone, unless it has its own.
pub fn inherit_boundary(word: &mut Word, gone: &[Word]) {
    if let Some(last) = gone.iter().rfind(|gone| gone.tags.su.is_some())
        && word.tags.su.is_none()
    {
        word.tags.su = last.tags.su;
        word.set_by[Layer::Su] = last.set_by[Layer::Su];
        word.signed[Layer::Su] = last.signed[Layer::Su];
    }
    word.ends_turn |= gone.iter().any(|gone| gone.ends_turn);
}

/// Puts another speaker's words among `words`, in order of time.
pub fn take_in(words: &mut Vec<Word>, moved: &[Word]) {
    for word in moved {
        words.push(Word {
            corrected: true,
            speaker_by: Source::Person,
            ..word.clone()
        });
    }
    words.sort_by(|a, b| a.start.total_cmp(&b.start));
}

/// Moves the start of word `index` towards `time`, as far as its neighbours and its own end allow.
pub fn move_start(words: &mut [Word], index: usize, time: f64) {
    let old_start = words[index].start;
    let latest = latest_start(words, index);
    let previous = words[..index].last_mut();
    let earliest = match &previous {
        Some(previous) => previous.start + SHORTEST_WORD,
        None => 0.0,
    };
    let time = time.min(latest).max(earliest.min(old_start));

    // The word before follows if the two touched, and gives way if they would overlap.
    if let Some(previous) = previous
        && (previous.end == old_start || previous.end > time)
    {
        previous.end = time;
        previous.fit_phones();
    }

    let word = &mut words[index];
    word.start = time;
    word.fit_phones();
    word.timing = Timing::Person;
    word.corrected = true;
}

/// Moves the end of word `index` towards `time`, as far as the next word and its own start allow.
pub fn move_end(words: &mut [Word], index: usize, time: f64) {
    let old_end = words[index].end;
    let mut time = time.max(words[index].start + SHORTEST_WORD);

    // The next word follows if the two touched, and gives way if they would overlap.
    if let Some(next) = words.get(index + 1)
        && (next.start == old_end || next.start < time)
    {
        time = time.min(latest_start(words, index + 1));
        words[index + 1].start = time;
        words[index + 1].fit_phones();
    }

    let word = &mut words[index];
    word.end = time;
    word.fit_phones();
    word.timing = Timing::Person;
    word.corrected = true;
}

/// Moves the edge after one of a word's phones. Aligning leaves the word alone from then on.
pub fn move_phone_edge(word: &mut Word, phone: usize, time: f64) -> Result<()> {
    ensure!(
        word.move_phone_edge(phone, time).is_some(),
        "the word has no such phone"
    );
    word.timing = Timing::Person;
    word.corrected = true;
    Ok(())
}

/// How late word `index` may start without getting too short or passing the word after it.
fn latest_start(words: &[Word], index: usize) -> f64 {
    let word = &words[index];
    let leaves_enough = (word.end - SHORTEST_WORD).max(word.start);
    leaves_enough.min(start_of(words, index + 1))
}
