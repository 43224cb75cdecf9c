//! Who speaks, as far as a recognizer's JSON says: a speaker's name, a channel of the sound, or both.

use std::collections::{HashMap, HashSet};

use super::item::Item;
use crate::parsed::Speech;

#[derive(Clone, Default, PartialEq)]
pub struct Voice {
    pub name: Option<String>,
    pub channel: Option<Channel>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Channel {
    /// The channel's place in the sound, from 0.
    Index(usize),
    /// What the file calls it. Some services count from 0 and some from 1, so a number is only a label too.
    Label(String),
}

impl Voice {
    pub fn of(item: &Item) -> Self {
        Self {
            name: item.speaker(),
            channel: item.channel().map(Channel::Label),
        }
    }

    pub fn on_channel(index: Option<usize>) -> Self {
        Self {
            name: None,
            channel: index.map(Channel::Index),
        }
    }

    /// Takes what this leaves open from `other`. A name does not carry over to another channel.
    pub fn or(self, other: &Self) -> Self {
        let channel = match &other.channel {
            Some(Channel::Label(_)) if self.channel.is_some() && self.channel != other.channel => {
                return self;
            }
            // An index says more than a label, since it also tells where in the sound to listen.
            Some(_) => other.channel.clone(),
            None => self.channel,
        };
        Self {
            name: self.name.or_else(|| other.name.clone()),
            channel,
        }
    }
}

/// Gives each turn the name of its voice. Each channel has its own speakers, though services number them alike.
pub fn name_speakers(speech: &mut Speech, voices: &[Voice]) {
    let channels: HashSet<&Channel> = voices.iter().flat_map(|voice| &voice.channel).collect();
    let mut channels_of: HashMap<&str, HashSet<&Channel>> = HashMap::new();
    for voice in voices {
        if let Some(name) = &voice.name {
            channels_of.entry(name).or_default().extend(&voice.channel);
        }
    }
    let is_a_number = |text: &str| text.parse::<u32>().is_ok();

    for (turn, voice) in speech.turns.iter_mut().zip(voices) {
        let Some(channel) = voice.channel.as_ref().filter(|_| channels.len() > 1) else {
            turn.speaker = voice.name.clone().unwrap_or_default();
            continue;
        };
        let label = match channel {
            Channel::Index(index) => format!("channel {}", index + 1),
            Channel::Label(label) if is_a_number(label) => format!("channel {label}"),
            Channel::Label(label) => label.clone(),
        };
        turn.speaker = match voice.name.as_deref() {
            Some(name) if is_a_number(name) || channels_of[name].len() > 1 => {
                format!("{label} speaker {name}")
            }
            Some(name) => name.to_owned(),
            None => label,
        };
        if let Channel::Index(index) = channel {
            speech.channels.insert(turn.speaker.clone(), *index);
        }
    }
}
