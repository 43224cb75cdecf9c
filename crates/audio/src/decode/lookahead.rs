//! Packets that wait to be written, until the time stamps after them show whether theirs are true.
//!
//! A browser's recorder stamps each packet when it gets round to it. Its stamps fall behind and catch up, although
//! no sound is lost. A real gap or overlap moves all later stamps alike.

use std::collections::VecDeque;

use super::sound::Sound;

/// An offset between the stamps and the samples is real once it has lasted this many seconds.
const LASTING_SECONDS: f64 = 10.0;
/// These two limits bound the work and the memory where packets are very short or have very many samples.
const MAX_PACKETS: usize = 1000;
const MAX_SAMPLES: usize = 1 << 24;

struct Packet {
    stamp: Option<f64>,
    /// The seconds of sound in all packets before this one.
    counted: f64,
    sound: Sound,
}

#[derive(Default)]
pub struct Lookahead {
    packets: VecDeque<Packet>,
    /// The seconds of sound in all packets so far.
    counted: f64,
    samples: usize,
}

impl Lookahead {
    pub fn push(&mut self, stamp: Option<f64>, sound: Sound) {
        let counted = self.counted;
        self.counted += sound.seconds();
        self.samples += sound.frames() * sound.channels.len();
        self.packets.push_back(Packet {
            stamp,
            counted,
            sound,
        });
    }

    pub fn pop(&mut self) -> Option<Sound> {
        let sound = self.packets.pop_front()?.sound;
        self.samples -= sound.frames() * sound.channels.len();
        Some(sound)
    }

    /// The stamp of the first packet, if there is a packet and it has one.
    pub fn first_stamp(&self) -> Option<f64> {
        self.packets.front()?.stamp
    }

    /// The length of the sound that waits.
    pub fn seconds(&self) -> f64 {
        let first = self.packets.front();
        first.map_or(0.0, |first| self.counted - first.counted)
    }

    /// Whether enough packets wait to judge the first one by.
    pub fn is_full(&self) -> bool {
        self.seconds() >= LASTING_SECONDS
            || self.packets.len() >= MAX_PACKETS
            || self.samples >= MAX_SAMPLES
    }

    /// The offset that all stamps have at least. It is 0 if some lie before their sound and some after it.
    pub fn common_offset(&self, start: f64) -> f64 {
        let nearer = |common: f64, next: f64| next.clamp(common.min(0.0), common.max(0.0));
        self.offsets(start).reduce(nearer).unwrap_or(0.0)
    }

    pub fn last_offset(&self, start: f64) -> f64 {
        self.offsets(start).next_back().unwrap_or(0.0)
    }

    /// The seconds by which each stamp lies after its sound, if the first packet starts at `start` and the others
    /// follow it without a break.
    fn offsets(&self, start: f64) -> impl DoubleEndedIterator<Item = f64> {
        let origin = start + self.seconds() - self.counted;
        let offset = move |packet: &Packet| Some(packet.stamp? - packet.counted - origin);
        self.packets.iter().filter_map(offset)
    }
}
