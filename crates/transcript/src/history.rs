//! Changes to a transcript, and their undoing.
//!
//! The history holds only what a person did. A model may tag the transcript again in between, so a step that
//! is older than the model's tags is fitted to them before it is applied.

use super::{Cast, PitchEdits, Splice, Tier, Transcript, WordId, merged_tiers};

/// All the corrections of the pitch, before and after a step.
#[derive(Clone, Debug)]
pub struct PitchChange {
    pub old: PitchEdits,
    pub new: PitchEdits,
}

/// All the user's tiers, before and after a step.
#[derive(Clone, Debug)]
pub struct TierChange {
    pub old: Vec<Tier>,
    pub new: Vec<Tier>,
}

/// All the speakers with their words, before and after a step.
#[derive(Clone, Debug)]
pub struct CastChange {
    pub old: Cast,
    pub new: Cast,
}

/// What one undo takes back. It has at most one splice for each speaker.
#[derive(Clone, Debug, Default)]
pub struct Step {
    pub label: &'static str,
    /// A change of the speakers, which is applied before the splices.
    pub cast: Option<Box<CastChange>>,
    pub splices: Vec<Splice>,
    pub pitch: Option<PitchChange>,
    pub tiers: Option<TierChange>,
    /// The word to select once the step is made or undone.
    pub focus: Option<WordId>,
}

impl Step {
    /// The smallest step that gives a transcript these speakers and words.
    pub fn to_cast(label: &'static str, transcript: &Transcript, cast: Cast) -> Self {
        let mut step = Self {
            label,
            ..Self::default()
        };
        let [old, new] = [&transcript.speakers, &cast.speakers].map(|speakers| {
            speakers
                .iter()
                .map(|speaker| (&speaker.name, speaker.channel, speaker.pitch_range))
        });
        if old.eq(new) {
            let pairs = transcript.speakers.iter().zip(&cast.speakers).enumerate();
            let changed = pairs.filter(|(_, (old, new))| old.words != new.words);
            step.splices = changed
                .map(|(speaker, (old, new))| Splice::between(speaker, &old.words, &new.words))
                .collect();
        } else {
            step.cast = Some(Box::new(CastChange {
                old: Cast::of(transcript),
                new: cast,
            }));
        }
        step
    }

    pub fn apply(&self, transcript: &mut Transcript) {
        if let Some(change) = &self.cast {
            change.new.apply(transcript);
        }
        for splice in &self.splices {
            splice.apply(transcript);
        }
        if let Some(change) = &self.pitch {
            transcript.pitch = change.new.clone();
        }
        if let Some(change) = &self.tiers {
            // A colleague's labels may have been taken in since the step was made.
            transcript.tiers = merged_tiers(&change.old, &transcript.tiers, &change.new);
        }
    }

    pub fn changes_words(&self) -> bool {
        self.cast.is_some() || self.splices.iter().any(Splice::changes_words)
    }

    fn reversed(mut self) -> Self {
        if let Some(change) = &mut self.cast {
            std::mem::swap(&mut change.old, &mut change.new);
            // The old cast has the words as they were before the splices too.
            self.splices.clear();
        }
        for splice in &mut self.splices {
            std::mem::swap(&mut splice.old, &mut splice.new);
        }
        if let Some(change) = &mut self.pitch {
            std::mem::swap(&mut change.old, &mut change.new);
        }
        if let Some(change) = &mut self.tiers {
            std::mem::swap(&mut change.old, &mut change.new);
        }
        self
    }
}

/// A step that waits to be applied by an undo or a redo.
struct Entry {
    step: Step,
    /// A model has worked on the transcript since the step's words were copied.
    outdated: bool,
    /// It is undone and redone together with the step that was made before it.
    is_joined: bool,
}

#[derive(Default)]
pub struct History {
    undos: Vec<Entry>,
    redos: Vec<Entry>,
}

impl History {
    /// Remembers a step that was just applied.
    pub fn record(&mut self, step: Step) {
        self.redos.clear();
        self.undos.push(Entry {
            step: step.reversed(),
            outdated: false,
            is_joined: false,
        });
    }

    /// How many steps can be undone.
    pub fn depth(&self) -> usize {
        self.undos.len()
    }

    /// Makes one step of all that were recorded since the history had this depth.
    pub fn join_since(&mut self, depth: usize) {
        for entry in self.undos.iter_mut().skip(depth + 1) {
            entry.is_joined = true;
        }
    }

    /// Whether the last undo or redo stopped in the middle of joined steps.
    pub fn is_inside_a_step(&self) -> bool {
        self.redos.last().is_some_and(|entry| entry.is_joined)
    }

    /// Like [`Self::undo`], for a step that is not to be redone.
    pub fn withdraw(&mut self, transcript: &Transcript) -> Option<Step> {
        retrace(&mut self.undos, &mut Vec::new(), transcript)
    }

    /// Call this when a model has given the words new probabilities, or typed words their times.
    pub fn note_model_work(&mut self) {
        for entry in self.undos.iter_mut().chain(&mut self.redos) {
            entry.outdated = true;
        }
    }

    /// The step that takes the last one back. The caller applies it to `transcript`.
    pub fn undo(&mut self, transcript: &Transcript) -> Option<Step> {
        retrace(&mut self.undos, &mut self.redos, transcript)
    }

    /// The step that takes the last undo back. The caller applies it to `transcript`.
    pub fn redo(&mut self, transcript: &Transcript) -> Option<Step> {
        retrace(&mut self.redos, &mut self.undos, transcript)
    }
}

/// Takes the top step off one stack, and puts the way back on the other.
fn retrace(from: &mut Vec<Entry>, to: &mut Vec<Entry>, transcript: &Transcript) -> Option<Step> {
    let Entry {
        mut step,
        outdated,
        is_joined,
    } = from.pop()?;
    if outdated {
        for splice in &mut step.splices {
            *splice = splice.fitted_to(transcript);
        }
    }
    if let Some(change) = &mut step.cast {
        let present = Cast::of(transcript);
        change.new.keep_later_work(&change.old, &present);
        change.old = present;
    }
    to.push(Entry {
        step: step.clone().reversed(),
        outdated: false,
        is_joined,
    });
    Some(step)
}
