//! The F0 that a person gave to stretches of the sound.

use std::ops::{Range, RangeInclusive};

const POSSIBLE_HZ: RangeInclusive<f32> = 15.0..=2000.0;

/// The values themselves are kept, so that they do not depend on what a tracker finds.
#[derive(Clone, Debug, PartialEq)]
pub struct PitchEdit {
    /// The audio channel, from 0. `None` is the mix of all channels.
    pub channel: Option<usize>,
    /// Frame `k` is centred on `k` hundredths of a second.
    pub first_frame: usize,
    /// A value for each frame, which is 0 where unvoiced.
    pub hz: Vec<f32>,
}

impl PitchEdit {
    pub fn is_possible(&self) -> bool {
        self.hz
            .iter()
            .all(|hz| *hz == 0.0 || POSSIBLE_HZ.contains(hz))
    }

    pub fn frames(&self) -> Range<usize> {
        self.first_frame..self.first_frame.saturating_add(self.hz.len())
    }

    /// The corrected frames that lie within a sound of `count` frames.
    pub fn frames_within(&self, count: usize) -> Range<usize> {
        let frames = self.frames();
        frames.start.min(count)..frames.end.min(count)
    }

    /// The part that lies in `wanted`, if there is one.
    fn part(&self, wanted: Range<usize>) -> Option<Self> {
        let start = wanted.start.max(self.first_frame);
        let end = wanted.end.min(self.frames().end);
        if start >= end {
            return None;
        }
        Some(Self {
            channel: self.channel,
            first_frame: start,
            hz: self.hz[start - self.first_frame..end - self.first_frame].to_vec(),
        })
    }
}

/// All of a recording's corrections. No two of one channel overlap.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PitchEdits(Vec<PitchEdit>);

impl From<Vec<PitchEdit>> for PitchEdits {
    fn from(edits: Vec<PitchEdit>) -> Self {
        Self(edits)
    }
}

impl PitchEdits {
    pub fn all(&self) -> &[PitchEdit] {
        &self.0
    }

    pub fn of_channel(&self, channel: Option<usize>) -> Vec<&PitchEdit> {
        self.0
            .iter()
            .filter(|edit| edit.channel == channel)
            .collect()
    }

    /// A copy with one more correction, which replaces the frames that it overlaps.
    pub fn with(&self, edit: PitchEdit) -> Self {
        let mut edits = self.without(edit.channel, &edit.frames());
        edits.0.push(edit);
        edits
    }

    /// A copy in which some frames of one channel are no longer corrected.
    pub fn without(&self, channel: Option<usize>, frames: &Range<usize>) -> Self {
        let mut kept = Vec::new();
        for edit in &self.0 {
            if edit.channel == channel {
                kept.extend(edit.part(0..frames.start));
                kept.extend(edit.part(frames.end..usize::MAX));
            } else {
                kept.push(edit.clone());
            }
        }
        Self(kept)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edit(channel: usize, first_frame: usize, hz: &[f32]) -> PitchEdit {
        PitchEdit {
            channel: Some(channel),
            first_frame,
            hz: hz.to_vec(),
        }
    }

    #[test]
    fn a_later_correction_cuts_into_an_earlier_one_of_its_channel() {
        let edits = PitchEdits::default()
            .with(edit(0, 10, &[100.0, 101.0, 102.0]))
            .with(edit(1, 10, &[200.0, 201.0]))
            .with(edit(0, 11, &[0.0]));
        let expected = [
            edit(0, 10, &[100.0]),
            edit(0, 12, &[102.0]),
            edit(1, 10, &[200.0, 201.0]),
            edit(0, 11, &[0.0]),
        ];
        assert_eq!(edits.all(), expected);
        assert_eq!(edits.without(Some(0), &(0..20)).all(), &expected[2..3]);
    }
}
