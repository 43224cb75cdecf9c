//! Taking the results of the models into the transcript.

use std::collections::HashMap;

use juncture_detect::tag;
use juncture_speech::with_alignment;
use juncture_transcript::{Cast, Probs, Splice, Step, Transcript, Word, WordId, settle};

use super::editor::{Editor, ModelWork};

/// A model's probabilities for one speaker's words, from the word at `first` on.
pub struct SpeakerProbs {
    pub first: usize,
    pub probs: Vec<Probs>,
}

/// Tags the words from a detection, which has one entry for each speaker. This is no step of the undo history.
pub fn take_probabilities(editor: &mut Editor, detection: &[SpeakerProbs]) {
    let mut splices = Vec::new();
    for (speaker, found) in detection.iter().enumerate() {
        let mut words = editor.words(speaker).to_vec();
        tag(&mut words[found.first..], &found.probs);
        if found.first > 0 {
            settle(&mut words);
        }
        splices.push(editor.replacing_all(speaker, words));
    }
    let step = Step {
        label: "detection",
        splices,
        ..Step::default()
    };
    editor.apply_model_work(ModelWork::Detection, step);
}

/// Stores what the speech model heard after each word that still ends where it did, so that corrections may go on while
/// it listens. This is no step of the undo history.
pub fn take_heard(editor: &mut Editor, listened: &Transcript, was_asked: bool) {
    let mut heard_at = HashMap::new();
    for word in listened.words() {
        if let Some(heard) = word.heard {
            heard_at.insert((word.end.to_bits(), None), heard);
            heard_at.insert((word.end.to_bits(), Some(word.start.to_bits())), heard);
        }
    }
    // Words are matched by their times, since their speakers may have changed. The start tells apart two that end
    // together.
    let mut splices = Vec::new();
    for index in 0..editor.transcript().speakers.len() {
        let mut words = editor.words(index).to_vec();
        for word in &mut words {
            let heard = |start: Option<u64>| heard_at.get(&(word.end.to_bits(), start)).copied();
            word.heard = heard(Some(word.start.to_bits())).or(heard(None));
        }
        splices.push(editor.replacing_all(index, words));
    }
    let step = Step {
        label: "listening",
        splices,
        ..Step::default()
    };
    editor.apply_model_work(ModelWork::Listening { was_asked }, step);
}

/// Takes new times for the same words. Tags and notes that were set while the aligner ran stay.
pub fn take_times(editor: &mut Editor, timed: Transcript) {
    let mut splices = Vec::new();
    for (index, mut speaker) in timed.speakers.into_iter().enumerate() {
        for (word, present) in speaker.words.iter_mut().zip(editor.words(index)) {
            *word = with_alignment(present, word);
        }
        splices.push(editor.replacing_all(index, speaker.words));
    }
    let step = Step {
        label: "alignment",
        splices,
        focus: editor.focus(),
        ..Step::default()
    };
    editor.apply_model_work(ModelWork::Alignment, step);
}

/// Takes the times that were found for typed words. This is no step of the undo history.
pub fn take_typed_times(editor: &mut Editor, timed: &Transcript) {
    let mut splices = Vec::new();
    for (index, speaker) in timed.speakers.iter().enumerate() {
        let present = editor.words(index);
        let words: Vec<Word> = present
            .iter()
            .zip(&speaker.words)
            .map(|(present, timed)| with_alignment(present, timed))
            .collect();
        splices.extend((words != present).then(|| Splice::between(index, present, &words)));
    }
    if !splices.is_empty() {
        editor.apply_model_work(
            ModelWork::TypedAlignment,
            Step {
                splices,
                ..Step::default()
            },
        );
    }
}

/// Takes some words of a transcription that is still running. One undo takes all of them back.
pub fn take_recognized(editor: &mut Editor, speaker: usize, words: &[Word]) {
    let mut all = [editor.words(speaker), words].concat();
    all.sort_by(|a, b| a.start.total_cmp(&b.start));
    let step = Step {
        splices: vec![Splice::between(speaker, editor.words(speaker), &all)],
        ..Step::default()
    };
    editor.apply_model_work(ModelWork::Transcription, step);
    editor.select(editor.focus());
}

/// Replaces the words so far with the whole transcription and its speakers.
pub fn take_transcription(editor: &mut Editor, whole: &Transcript) {
    let mut cast = Cast::of(whole);
    // A name or a pitch range that was set beforehand goes to the first voice on that channel.
    for present in &editor.transcript().speakers {
        let is_free = cast.speakers.iter().all(|new| new.name != present.name);
        let mut voices = cast.speakers.iter_mut();
        if let Some(voice) = voices.find(|new| new.channel == present.channel) {
            voice.pitch_range = present.pitch_range;
            if is_free {
                voice.name.clone_from(&present.name);
            }
        }
    }
    let step = editor.step_to("transcription", cast);
    editor.apply_model_work(ModelWork::Transcription, step);
    editor.set_language(whole.stated_language);
}

/// Adds words to a speaker's as one step of undo, except where that speaker has words by now.
pub fn take_part(editor: &mut Editor, speaker: usize, words: &[Word]) {
    let present = editor.words(speaker);
    let is_free = |word: &&Word| {
        present
            .iter()
            .all(|old| !(old.start..old.end).contains(&word.start.midpoint(word.end)))
    };
    let mut all = Vec::from_iter(present.iter().chain(words.iter().filter(is_free)).cloned());
    all.sort_by(|a, b| a.start.total_cmp(&b.start));
    let first_new = all
        .iter()
        .zip(present)
        .take_while(|(now, then)| now == then)
        .count();
    if first_new < all.len() {
        settle(&mut all);
        editor.apply_undoable(Step {
            label: "transcription",
            splices: vec![Splice::between(speaker, present, &all)],
            focus: Some(WordId {
                speaker,
                index: first_new,
            }),
            ..Step::default()
        });
    }
}
