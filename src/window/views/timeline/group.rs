//! Which speakers are shown under which waveform.

use juncture_transcript::WordId;

use crate::window::views::scene::Scene;

/// Speakers who share a waveform.
pub struct SpeakerGroup {
    /// The group's channel, or `None` for the mix of all channels.
    pub channel: Option<usize>,
    /// The group's speakers, of whom there is at least one.
    pub speakers: Vec<usize>,
}

/// A group for each channel, or for each speaker if the settings say so.
pub fn groups(scene: &Scene) -> Vec<SpeakerGroup> {
    let mut groups: Vec<SpeakerGroup> = Vec::new();
    for (speaker, channel) in scene.session.channels().into_iter().enumerate() {
        if !scene.settings.by_speaker
            && let Some(group) = groups.iter_mut().find(|group| group.channel == channel)
        {
            group.speakers.push(speaker);
        } else {
            groups.push(SpeakerGroup {
                channel,
                speakers: vec![speaker],
            });
        }
    }
    groups
}

impl SpeakerGroup {
    /// The word of the first of these speakers who is speaking at `time`.
    pub fn word_at(&self, scene: &Scene, time: f64) -> Option<WordId> {
        let speakers = &scene.session.editor.transcript().speakers;
        for &speaker in &self.speakers {
            if let Some(index) = speakers[speaker].at(time) {
                return Some(WordId { speaker, index });
            }
        }
        None
    }
}
