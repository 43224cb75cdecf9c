//! Which channel of the audio each speaker is on.

use crate::speakers::{Speaker, Transcript};

impl Transcript {
    /// For each speaker, the channel to analyse and play; `None` is the mix of all channels.
    ///
    /// A named channel counts where the audio has it. Otherwise speakers take channels in the order
    /// of their names if the counts match.
    pub fn channels(&self, available: usize) -> Vec<Option<usize>> {
        self.speakers
            .iter()
            .map(|speaker| self.channel_of(speaker, available))
            .collect()
    }

    /// A speaker's channel in NIST's formats, which know two. It counts from 0.
    pub fn nist_channel(&self, speaker: usize) -> usize {
        let by_place = (self.speakers.len() == 2).then_some(speaker);
        let channel = self.speakers[speaker].channel.or(by_place);
        channel.filter(|&channel| channel < 2).unwrap_or(0)
    }

    fn channel_of(&self, speaker: &Speaker, available: usize) -> Option<usize> {
        if available == 1 {
            return Some(0);
        }
        if let Some(named) = speaker.channel
            && named < available
        {
            return Some(named);
        }
        if available != self.speakers.len() {
            return None;
        }
        let comes_earlier = |other: &&Speaker| other.name < speaker.name;
        Some(self.speakers.iter().filter(comes_earlier).count())
    }
}
