//! The corrections that need the sound: of the pitch, and of word edges that lie in silence.

use juncture_prosody::{Prosody, tighten};
use juncture_transcript::{PitchChange, PitchEdits, Step};

use super::editor::Editor;

impl Editor {
    /// `time` is where the change is, so that undoing it shows that place.
    pub fn correct_pitch(&mut self, new: PitchEdits, time: f64) {
        let old = self.transcript().pitch.clone();
        self.make_undoable(Step {
            label: "pitch correction",
            splices: Vec::new(),
            cast: None,
            pitch: Some(PitchChange { old, new }),
            focus: self.transcript().nearest(time),
        });
    }

    /// Returns how many words got shorter.
    pub fn tighten(&mut self, prosody: &Prosody) -> usize {
        let mut tight = self.transcript().clone();
        let count = tighten(&mut tight, prosody);
        if count == 0 {
            return 0;
        }
        let mut splices = Vec::new();
        for (index, speaker) in tight.speakers.into_iter().enumerate() {
            splices.push(self.replacing_all(index, speaker.words));
        }
        self.make_undoable(Step {
            label: "tightening",
            splices,
            cast: None,
            pitch: None,
            focus: self.focus(),
        });
        count
    }
}
