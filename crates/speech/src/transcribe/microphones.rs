//! Which channel each voice belongs to, where several microphones hear the same room.
//!
//! Two channels hear the same room if their sound is correlated. Then either each is clearly the louder at times, and a
//! word goes to the microphone that is nearer just then, or one of them adds nothing.

use std::ops::Range;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_base::{Diagnostic, DiagnosticKind, Progress};
use juncture_prosody::{Activity, FRAME_SECONDS};

use super::echo::delay_between;

/// Two channels' levels are compared in windows of this many frames, which start at regular steps.
const WINDOW_FRAMES: usize = 40;
const STEP_FRAMES: usize = 10;
/// A window counts if on either channel half of it has voice, within this many decibels of that channel's loud speech.
const LOUD_RANGE_DB: f32 = 20.0;
/// The level of loud speech is the one that one voiced window in this many exceeds.
const LOUD_ONE_IN: usize = 20;
/// Each microphone has a speaker of its own if the differences of level fall into two groups this many decibels apart.
const APART_DB: f32 = 7.0;
/// A group with less than one window in this many must lie twice as far off, and have a least number of windows.
const RARE_ONE_IN: usize = 20;
const FEWEST_WINDOWS: usize = 2;
/// Sound that is this many decibels louder than another's speech would make it is a microphone's own,
/// even while the other speaks.
const ABOVE_BLEED_DB: f32 = 10.0;
/// A channel that is later by this many seconds is the further one, however loud it is.
const CLEAR_DELAY: f64 = 0.001;
/// Whether a frame may be a channel's own is judged within this many seconds of it.
const FRAME_REACH: f64 = 0.1;

/// A channel that may have words of its own.
pub struct Microphone {
    pub channel: usize,
    pub activity: Activity,
    /// The channels that hear the same room share this number.
    room: usize,
    /// The decibels by which the channel is turned up, relative to the first channel of its room.
    gain: f32,
    /// The decibels by which the channel may be fainter than another, after the gains, and still have speech of its
    /// own.
    slack: f32,
}

pub struct Microphones {
    pub list: Vec<Microphone>,
    /// A warning for each channel that is left out because it carries the same speech as another.
    pub diagnostics: Vec<Diagnostic>,
}

impl Microphones {
    pub fn of(audio: &Audio, progress: &Progress) -> Result<Self> {
        let mut microphones = Self {
            list: Vec::new(),
            diagnostics: Vec::new(),
        };
        for channel in 0..audio.channels() {
            let microphone = Microphone {
                channel,
                activity: Activity::of(audio, Some(channel), progress)?,
                room: channel,
                gain: 0.0,
                slack: 0.0,
            };
            microphones.add(microphone, audio)?;
        }
        Ok(microphones)
    }

    fn add(&mut self, mut new: Microphone, audio: &Audio) -> Result<()> {
        let mut is_placed = false;
        for known in &mut self.list {
            let channels = [known.channel, new.channel];
            let Some(delay) = delay_between(audio, channels, [&known.activity, &new.activity])?
            else {
                continue;
            };
            let differences = level_differences(&known.activity, &new.activity);
            let Some(groups) = two_groups(&differences) else {
                let typical = differences
                    .get(differences.len() / 2)
                    .copied()
                    .unwrap_or(0.0);
                let is_nearer = if delay.abs() >= CLEAR_DELAY {
                    delay < 0.0
                } else {
                    typical > 1.0
                };
                if is_nearer {
                    std::mem::swap(&mut known.channel, &mut new.channel);
                    std::mem::swap(&mut known.activity, &mut new.activity);
                    known.gain += typical;
                }
                let message = format!(
                    "channel {} hears the same as channel {}, so only the latter was transcribed",
                    new.channel + 1,
                    known.channel + 1
                );
                self.diagnostics
                    .push(Diagnostic::new(DiagnosticKind::Channels, message));
                return Ok(());
            };
            if !is_placed {
                is_placed = true;
                new.room = known.room;
                new.gain = known.gain + groups.start.midpoint(groups.end);
                new.slack = ((groups.end - groups.start) / 2.0 - ABOVE_BLEED_DB).max(0.0);
                known.slack = known.slack.max(new.slack);
            }
        }
        self.list.push(new);
        Ok(())
    }

    /// Whether the sound in a time is a microphone's own, and not another's speaker heard from afar.
    pub fn is_own(&self, microphone: &Microphone, time: &Range<f64>) -> bool {
        let level = |of: &Microphone| of.activity.loudness(of.activity.frames(time)) - of.gain;
        let is_nearer = |other: &Microphone| {
            let slack = microphone.slack.min(other.slack);
            other.room == microphone.room && level(other) > level(microphone) + slack
        };
        !self.list.iter().any(is_nearer)
    }

    /// The stretches in which a microphone's own speakers speak.
    pub fn speech(&self, microphone: &Microphone) -> Vec<Range<f64>> {
        microphone.activity.speech(|frame| {
            let time = frame as f64 * FRAME_SECONDS;
            self.is_own(microphone, &(time - FRAME_REACH..time + FRAME_REACH))
        })
    }
}

/// By how many decibels `b` is louder than `a`, in each window of speech. They are sorted.
fn level_differences(a: &Activity, b: &Activity) -> Vec<f32> {
    let starts = (0..a.frame_count().saturating_sub(WINDOW_FRAMES)).step_by(STEP_FRAMES);
    let windows: Vec<Range<usize>> = starts.map(|start| start..start + WINDOW_FRAMES).collect();
    let mut counts = vec![false; windows.len()];
    for activity in [a, b] {
        let has_voice = |window: &Range<usize>| {
            let voiced = window.clone().filter(|&frame| activity.has_voice(frame));
            voiced.count() >= WINDOW_FRAMES / 2
        };
        let voiced = windows.iter().filter(|window| has_voice(window));
        let mut levels: Vec<f32> = voiced
            .map(|window| activity.loudness(window.clone()))
            .collect();
        levels.sort_by(|a, b| b.total_cmp(a));
        let Some(loud) = levels.get(levels.len() / LOUD_ONE_IN) else {
            continue;
        };
        for (counts, window) in counts.iter_mut().zip(&windows) {
            *counts |=
                has_voice(window) && activity.loudness(window.clone()) > loud - LOUD_RANGE_DB;
        }
    }

    let mut differences = Vec::new();
    for (window, _) in windows.iter().zip(counts).filter(|(_, counts)| *counts) {
        differences.push(b.loudness(window.clone()) - a.loudness(window.clone()));
    }
    differences.sort_by(f32::total_cmp);
    differences
}

/// The medians of the two groups into which sorted values fall, if they do.
fn two_groups(values: &[f32]) -> Option<Range<f32>> {
    // This is 2-means, from the extremes on.
    const ROUNDS: usize = 20;
    let mut groups = *values.first()?..*values.last()?;
    let mut smaller = 0;
    for _ in 0..ROUNDS {
        let border = groups.start.midpoint(groups.end);
        let (low, high) = values.split_at(values.partition_point(|&value| value < border));
        groups = *low.get(low.len() / 2)?..*high.get(high.len() / 2)?;
        smaller = low.len().min(high.len());
    }
    let is_rare = smaller * RARE_ONE_IN < values.len();
    let needed = if is_rare { 2.0 * APART_DB } else { APART_DB };
    (smaller >= FEWEST_WINDOWS && groups.end - groups.start >= needed).then_some(groups)
}
