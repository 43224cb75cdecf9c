//! Taking the results of the models into the transcript.

use std::collections::HashMap;

use juncture_detect::tag;
use juncture_speech::with_alignment;
use juncture_transcript::{Cast, Probs, Splice, Step, Transcript, Word, settle};

use super::editor::Editor;

const TRANSCRIPTION: &str = "transcription";

/// A model's probabilities for one speaker's words, from the word at `first` on.
pub struct SpeakerProbs {
    pub first: usize,
    pub probs: Vec<Probs>,
}

impl Editor {
    /// Takes a detection, which has one entry for each speaker. It is no step of the undo history.
    pub fn take_probabilities(&mut self, detection: &[SpeakerProbs]) {
        let mut splices = Vec::new();
        for (speaker, found) in detection.iter().enumerate() {
            let mut words = self.words(speaker).to_vec();
            tag(&mut words[found.first..], &found.probs);
            if found.first > 0 {
                settle(&mut words);
            }
            splices.push(self.replacing_all(speaker, words));
        }
        self.make(&Step {
            label: "detection",
            splices,
            cast: None,
            pitch: None,
            focus: None,
        });
        self.history.note_detection();
        self.revision.detections += 1;
    }

    /// Takes what was heard after each word that still ends where it did, so that corrections may go on
    /// while the speech model listens. It is no step of the undo history, but it is work to be saved.
    pub fn take_heard(&mut self, listened: &Transcript) {
        let mut heard_at = HashMap::new();
        for word in listened.words() {
            if let Some(heard) = word.heard {
                heard_at.insert((word.end.to_bits(), None), heard);
                heard_at.insert((word.end.to_bits(), Some(word.start.to_bits())), heard);
            }
        }
        // Two speakers' words may end together, and the speakers may have changed since.
        let mut splices = Vec::new();
        for index in 0..self.transcript().speakers.len() {
            let mut words = self.words(index).to_vec();
            for word in &mut words {
                let heard =
                    |start: Option<u64>| heard_at.get(&(word.end.to_bits(), start)).copied();
                word.heard = heard(Some(word.start.to_bits())).or(heard(None));
            }
            splices.push(self.replacing_all(index, words));
        }
        self.make(&Step {
            label: "listening",
            splices,
            cast: None,
            pitch: None,
            focus: None,
        });
        self.history.note_detection();
        self.revision.listenings += 1;
        self.revision.corrections += 1;
    }

    /// Takes new times for the same words. Tags and notes that were set while the aligner ran stay.
    pub fn take_times(&mut self, timed: Transcript) {
        let mut splices = Vec::new();
        for (index, mut speaker) in timed.speakers.into_iter().enumerate() {
            for (word, present) in speaker.words.iter_mut().zip(self.words(index)) {
                *word = with_alignment(present, word);
            }
            splices.push(self.replacing_all(index, speaker.words));
        }
        self.make_undoable(Step {
            label: "alignment",
            splices,
            focus: self.focus(),
            ..Step::default()
        });
        self.revision.alignments += 1;
    }

    /// Takes some words of a transcription that is still running. One undo takes all of them back.
    pub fn take_recognized(&mut self, speaker: usize, words: &[Word]) {
        self.begin_transcription();
        let mut all = [self.words(speaker), words].concat();
        all.sort_by(|a, b| a.start.total_cmp(&b.start));
        self.make(&Step {
            splices: vec![Splice::between(speaker, self.words(speaker), &all)],
            ..Step::default()
        });
        self.select(self.focus());
        self.revision.corrections += 1;
    }

    /// Takes the whole transcription, with its speakers, in the place of the words so far.
    pub fn take_transcription(&mut self, whole: &Transcript) {
        self.begin_transcription();
        let mut cast = Cast::of(whole);
        // A name or a range that was set beforehand goes to the first voice on that channel.
        for present in &self.transcript().speakers {
            let is_free = cast.speakers.iter().all(|new| new.name != present.name);
            let mut heirs = cast.speakers.iter_mut();
            if let Some(heir) = heirs.find(|new| new.channel == present.channel) {
                heir.pitch_range = present.pitch_range;
                if is_free {
                    heir.name.clone_from(&present.name);
                }
            }
        }
        self.make(&self.step_to(TRANSCRIPTION, cast));
        self.revision.corrections += 1;
    }

    /// Makes the step that leads back to having no words.
    fn begin_transcription(&mut self) {
        if self.tally().words == 0 {
            let step = self.step_to(TRANSCRIPTION, Cast::of(self.transcript()));
            self.history.record(step);
        }
    }

    pub(super) fn replacing_all(&self, speaker: usize, new: Vec<Word>) -> Splice {
        Splice {
            speaker,
            at: 0,
            old: self.words(speaker).to_vec(),
            new,
        }
    }
}
