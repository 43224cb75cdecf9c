//! Renaming, merging and swapping speakers, and moving words between them. Each is one step of the history.

use std::ops::Range;

use anyhow::{Result, ensure};
use juncture_formats::rename_speakers;
use juncture_transcript::{Cast, CastChange, Casting, Correction, Source, Speaker, Step};

use super::editor::Editor;

/// A change of who the speakers are. A `usize` is a speaker's index.
#[derive(Clone, Debug, PartialEq)]
pub enum Recasting {
    Rename(usize, String),
    /// The first speaker's words become the second's.
    Merge(usize, usize),
    /// Each gets all that was the other's.
    Swap(usize, usize),
    /// The words in a time, on the channel of this speaker, go to the speaker of this name, who may be new.
    Stretch(usize, Range<f64>, String),
}

impl Editor {
    pub fn recast(&mut self, recasting: &Recasting) -> Result<()> {
        let mut cast = Cast::of(self.transcript());
        let names = self.transcript().speaker_names();
        let label = match *recasting {
            Recasting::Rename(speaker, ref name) => {
                let name = name.trim();
                ensure!(
                    speaker < names.len(),
                    "the speakers have changed; try again"
                );
                ensure!(!name.is_empty(), "a speaker needs a name");
                if name == names[speaker] {
                    return Ok(());
                }
                ensure!(
                    !names.iter().any(|other| other == name),
                    "there is a speaker {name} already; merge the two, or swap them"
                );
                name.clone_into(&mut cast.speakers[speaker].name);
                rename_speakers(&mut cast.rttm_records, &[[&names[speaker], name]]);
                "renaming"
            }
            Recasting::Merge(from, into) => {
                cast.merge(from, into);
                rename_speakers(&mut cast.rttm_records, &[[&names[from], &names[into]]]);
                "merging of speakers"
            }
            Recasting::Swap(a, b) => {
                cast.speakers.swap(a, b);
                cast.speakers[a].name.clone_from(&names[a]);
                cast.speakers[b].name.clone_from(&names[b]);
                let renamed = [[&*names[a], &*names[b]], [&*names[b], &*names[a]]];
                rename_speakers(&mut cast.rttm_records, &renamed);
                "swap of speakers"
            }
            Recasting::Stretch(speaker, ref time, ref name) => {
                let casting = self.casting_of_stretch(speaker, time, name.trim(), &cast)?;
                cast.recast(&casting, Source::Person);
                "speaker change"
            }
        };
        self.take_cast(label, cast);
        Ok(())
    }

    /// Takes the speakers that a model found, and returns how many words got another.
    pub fn take_casting(&mut self, casting: &Casting) -> usize {
        let moves = casting.speakers_of_words.iter();
        let count = moves
            .filter(|(id, speaker)| id.speaker != **speaker)
            .count();
        if count > 0 {
            let mut cast = Cast::of(self.transcript());
            cast.recast(casting, Source::Machine);
            self.take_cast("telling apart of speakers", cast);
        }
        count
    }

    /// Gives the selected words to the speaker of this name, who is added if new. Returns a line for the status bar.
    pub(super) fn hand_over(&mut self, name: &str) -> Result<String> {
        let was_guessed = self
            .selected()
            .iter()
            .any(|word| word.speaker_by == Source::Machine);
        self.move_selection_to(name)?;
        let hint = "after a few such corrections, Edit ▸ Speakers ▸ Improve mends the rest";
        Ok(if was_guessed { hint } else { "" }.to_owned())
    }

    fn move_selection_to(&mut self, name: &str) -> Result<()> {
        ensure!(!name.is_empty(), "name a speaker");
        let span = self.required_span()?;
        let speakers = &self.transcript().speakers;
        if let Some(index) = speakers.iter().position(|speaker| speaker.name == name) {
            return self.correct(&Correction::Speaker(index), &span);
        }

        let mut cast = Cast::of(self.transcript());
        cast.speakers
            .push(newcomer(name, &cast.speakers[span.speaker]));
        let mut enlarged = self.transcript().clone();
        cast.apply(&mut enlarged);
        let mut step = Correction::Speaker(speakers.len()).step(&enlarged, &span)?;
        step.cast = Some(self.change_to(cast));
        self.make_undoable(step);
        Ok(())
    }

    fn casting_of_stretch(
        &self,
        dragged: usize,
        time: &Range<f64>,
        name: &str,
        cast: &Cast,
    ) -> Result<Casting> {
        ensure!(!name.is_empty(), "name a speaker");
        let known = cast
            .speakers
            .iter()
            .position(|speaker| speaker.name == name);
        let channels = self.transcript().seats();
        let mut casting = Casting::default();
        for (id, word) in self.transcript().words_with_ids() {
            let is_on_channel = channels.get(id.speaker) == channels.get(dragged);
            if !is_on_channel || !time.contains(&word.start.midpoint(word.end)) {
                continue;
            }
            if known.is_none() && casting.added.is_empty() {
                casting
                    .added
                    .push(newcomer(name, &cast.speakers[id.speaker]));
            }
            casting
                .speakers_of_words
                .insert(id, known.unwrap_or(cast.speakers.len()));
        }
        ensure!(
            !casting.speakers_of_words.is_empty(),
            "there are no words in this stretch"
        );
        Ok(casting)
    }

    pub(super) fn take_cast(&mut self, label: &'static str, cast: Cast) {
        self.make_undoable(self.step_to(label, cast));
    }

    pub(super) fn step_to(&self, label: &'static str, cast: Cast) -> Step {
        Step {
            label,
            cast: Some(self.change_to(cast)),
            ..Step::default()
        }
    }

    fn change_to(&self, new: Cast) -> Box<CastChange> {
        let old = Cast::of(self.transcript());
        Box::new(CastChange { old, new })
    }
}

/// A new speaker is on the channel of the one whose words they take.
fn newcomer(name: &str, giver: &Speaker) -> Speaker {
    Speaker {
        name: name.to_owned(),
        channel: giver.channel,
        seat: giver.seat,
        ..Speaker::default()
    }
}
