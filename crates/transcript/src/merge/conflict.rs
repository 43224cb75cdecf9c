//! Our words beside a colleague's, and the two ways to settle between them.

use super::matching::SEPARATE_CHANGES;
use super::placing::fit_between_neighbours;
use crate::draft::mend;
use crate::reword::{end_turn, inherit_boundary};
use crate::{
    Cast, Correction, Layer, Named, Source, Span, Speaker, Step, TheirWord, Transcript, Word,
};

/// Some words of ours, and what a colleague has in their place.
#[derive(Clone, Debug, PartialEq)]
pub struct Conflict {
    pub span: Span,
    pub theirs: Vec<TheirWord>,
}

impl Conflict {
    /// The conflicts among these speakers' words, in order of time.
    pub fn all(speakers: &[Speaker]) -> Vec<Self> {
        let go_together = |a: &Word, b: &Word| {
            a.theirs.is_some() && b.theirs.is_some() && b.start - a.end <= SEPARATE_CHANGES
        };
        let mut conflicts = Vec::new();
        for (speaker, side) in speakers.iter().enumerate() {
            let mut first = 0;
            for run in side.words.chunk_by(go_together) {
                if run[0].theirs.is_some() {
                    let theirs = run
                        .iter()
                        .filter_map(|word| word.theirs.as_deref())
                        .flatten();
                    conflicts.push(Self {
                        span: Span {
                            speaker,
                            words: first..first + run.len(),
                        },
                        theirs: theirs.cloned().collect(),
                    });
                }
                first += run.len();
            }
        }
        let start = |conflict: &Self| {
            speakers[conflict.span.speaker].words[conflict.span.words.start].start
        };
        conflicts.sort_by(|a, b| start(a).total_cmp(&start(b)));
        conflicts
    }

    /// The step that confirms our words.
    pub fn keeping_ours(&self, transcript: &Transcript) -> anyhow::Result<Step> {
        let mut step = Correction::Confirm.step(transcript, &self.span)?;
        for splice in &mut step.splices {
            for word in
                &mut splice.new[self.span.words.start - splice.at..][..self.span.words.len()]
            {
                word.theirs = None;
            }
        }
        Ok(step)
    }

    /// The step that puts their words in the place of ours. The tags that they have count as confirmed.
    pub fn taking_theirs(&self, transcript: &Transcript) -> Step {
        let Span {
            speaker,
            words: place,
        } = &self.span;
        let mut cast = Cast::of(transcript);
        let name = &transcript.speakers[*speaker].name;
        let (staying, moving): (Vec<_>, Vec<_>) = self
            .theirs
            .iter()
            .partition(|theirs| theirs.speaker == *name);

        let words = &mut cast.speakers[*speaker].words;
        let gone: Vec<Word> = words
            .splice(
                place.clone(),
                staying.iter().map(|theirs| confirmed(&theirs.word)),
            )
            .collect();
        if let Some(previous) = words[..place.start]
            .last_mut()
            .filter(|_| staying.is_empty())
        {
            inherit_boundary(previous, &gone);
        }
        let mut first = place.start;
        for run in staying.chunk_by(|a, b| a.word.is_estimated() == b.word.is_estimated()) {
            fit_between_neighbours(words, first..first + run.len());
            first += run.len();
        }
        words.sort_by(|a, b| a.start.total_cmp(&b.start));
        mend(words);

        for run in moving.chunk_by(|a, b| a.speaker == b.speaker) {
            let mut moved: Vec<Word> = run.iter().map(|theirs| confirmed(&theirs.word)).collect();
            let receiver = cast.speaker_like(&run[0].speaker, *speaker);
            let is_whole_turn = receiver >= transcript.speakers.len()
                || transcript.is_a_turn_of_its_own(receiver, moved[0].start);
            if let Some(last) = moved
                .last_mut()
                .filter(|last| is_whole_turn && last.tags.su.is_none())
            {
                end_turn(last);
            }
            let words = &mut cast.speakers[receiver].words;
            words.extend(moved.into_iter().map(|word| Word {
                speaker_by: Source::Person,
                ..word
            }));
            words.sort_by(|a, b| a.start.total_cmp(&b.start));
            mend(words);
        }
        Step {
            focus: Some(self.span.first()),
            ..Step::to_cast("use of their version", transcript, cast)
        }
    }
}

fn confirmed(word: &Word) -> Word {
    let mut word = Word {
        corrected: true,
        ..word.clone()
    };
    for &layer in Layer::ALL {
        if word.set_by[layer] != Source::Unset {
            word.set_by[layer] = Source::Person;
        }
    }
    word
}
