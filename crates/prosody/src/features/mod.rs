//! The named features of the boundary after each word. One that cannot be measured says why.

mod measures;
mod names;
mod pitch;
mod speaker;
mod summary;

use std::ops::Range;

use juncture_transcript::Word;
use juncture_transcript::spelling::Tokens;
use measures::{Energy, Measures, Timing};
pub use names::{Feature, Features};
use pitch::Pitch;
pub use speaker::SpeakerFeatures;

use super::contour::final_contour;
use super::durations::Durations;
use super::missing::{Cue, Missing};
use super::others::{Others, Timeline};
use super::quiet::Quiet;
use super::speakers::{Prosody, Sound};
pub use super::turns::TURN_NAMES;
use super::turns::{TURN_SILENCE, TurnPlace, turn_places};

/// Quiet is measured for no more than this many seconds after a word.
const LONGEST_SILENCE: f64 = 10.0;
/// Others have taken a turn if they begin more words than this in a speaker's pause. Fewer are a backchannel.
const BACKCHANNEL_WORDS: usize = 1;
/// At most this many filled pauses are passed over on the way to the next word.
const MOST_FILLED_PAUSES: usize = 8;

/// A row for each of a speaker's tokens in `wanted`. `timeline` is that of all the tokens. [`SpeakerFeatures`]
/// adds the features that are left out here.
pub fn features(
    tokens: &Tokens,
    timeline: &Timeline,
    speaker: usize,
    wanted: Range<usize>,
    prosody: Option<&Prosody>,
    stats: &dyn Durations,
) -> Vec<Features> {
    let words = &tokens.transcript.speakers[speaker].words;
    let others = timeline.others(words);
    let places = turn_places(words, &others);
    let sound = Prosody::sound_of(prosody, speaker);

    // The wanted words are measured, and one more on each side.
    let measure = |word: Option<&Word>| match word {
        Some(word) => Measures::new(word, sound, stats),
        None => Measures::missing(Missing::NoNeighbour),
    };
    let mut measures = Vec::with_capacity(wanted.len() + 2);
    measures.push(measure(words[..wanted.start].last()));
    for index in wanted.start..=wanted.end {
        measures.push(measure(words.get(index)));
    }

    let mut rows = Vec::with_capacity(wanted.len());
    for (index, [previous, word, next]) in wanted.zip(measures.array_windows()) {
        let mut row = Features::all_missing(Missing::NoNeighbour);
        set_pauses(&mut row, words, index, &others);
        set_turn(&mut row, &places, index);
        set_timing(&mut row, &previous.timing, &word.timing, &next.timing);
        let further = match resumption(tokens, speaker, index, &others) {
            Ok(resumed) if resumed == index + 1 => None,
            Ok(resumed) => Some(measure(words.get(resumed))),
            Err(why) => Some(Measures::missing(why)),
        };
        let resumed = further.as_ref().unwrap_or(next);
        set_pitch(&mut row, &word.pitch, &resumed.pitch);
        set_energy(&mut row, &word.energy, &resumed.energy);
        row.set(Feature::Silence, silence_after(words, index, sound));
        row.set(Feature::Creak, word.quality.creak);
        row.set(Feature::Overlap, word.quality.overlap);
        set_contour(&mut row, &words[..=index], sound);
        rows.push(row);
    }
    rows
}

/// The word with which the speaker goes on after a token. Changes of F0 and energy are measured to it, since a filled
/// pause has a pitch of its own, and a new turn starts afresh.
fn resumption(
    tokens: &Tokens,
    speaker: usize,
    token: usize,
    others: &Others,
) -> Result<usize, Missing> {
    let words = &tokens.transcript.speakers[speaker].words;
    for next in (token + 1..words.len()).take(MOST_FILLED_PAUSES + 1) {
        let (end, start) = (words[next - 1].end, words[next].start);
        if start - end > TURN_SILENCE || others.starting_in(end, start) > BACKCHANNEL_WORDS {
            return Err(Missing::OtherTurn);
        }
        if !tokens.is_filled_pause(speaker, next) {
            return Ok(next);
        }
    }
    Err(Missing::NoNeighbour)
}

fn set_pauses(row: &mut Features, words: &[Word], index: usize, others: &Others) {
    if index > 0 {
        row.set(Feature::PauseBefore, pause_after(words, index - 1));
    }
    let pause = pause_after(words, index);
    row.set(Feature::Pause, pause);
    row.set(Feature::PauseAfterNext, pause_after(words, index + 1));

    let count_others = |_| others.starting_in(words[index].end, words[index + 1].start) as f32;
    row.set(Feature::OthersInPause, pause.map(count_others));
}

/// The seconds from a word to the next.
fn pause_after(words: &[Word], index: usize) -> Cue {
    let Some([word, next, ..]) = words.get(index..) else {
        return Err(Missing::NoNeighbour);
    };
    let pause = word.pause_until(next).ok_or(Missing::NoTimes)?;
    Ok(pause as f32)
}

/// The seconds of quiet around a word's end. The word or the next may have been stretched over them.
fn silence_after(words: &[Word], index: usize, sound: Sound) -> Cue {
    let word = &words[index];
    if word.is_estimated() {
        return Err(Missing::NoTimes);
    }
    let (track, voice) = sound?;
    let quiet = Quiet::new(track, voice);
    if !quiet.covers(&quiet.sounding(word)) {
        return Err(Missing::PastTheAudio);
    }
    let next_end = words.get(index + 1).map_or(f64::MAX, |next| next.end);
    let limit = next_end.clamp(word.end, word.end + LONGEST_SILENCE);
    Ok(quiet.after(word, limit) as f32)
}

/// Sets the features of the F0 contour with which `words` end.
pub fn set_contour(row: &mut Features, words: &[Word], sound: Sound) {
    let contour = sound.and_then(|(track, voice)| final_contour(words, track, voice));
    row.set(
        Feature::Contour,
        contour.map(|contour| f32::from(contour.shape as u8)),
    );
    row.set(Feature::ContourSize, contour.map(|contour| contour.size));
}

fn set_turn(row: &mut Features, places: &[TurnPlace], index: usize) {
    row.set(Feature::Turn, Ok(f32::from(places[index].kind)));
    row.set(Feature::TurnPosition, Ok(places[index].position as f32));
    if let Some(next) = places.get(index + 1) {
        row.set(Feature::NextTurn, Ok(f32::from(next.kind)));
    }
}

/// The change from one cue to another. If both are missing, the reason given is that of the first.
fn change(from: Cue, to: Cue) -> Cue {
    let from = from?;
    Ok(to? - from)
}

fn set_timing(row: &mut Features, previous: &Timing, timing: &Timing, next: &Timing) {
    row.set(Feature::Duration, timing.seconds);
    row.set(Feature::DurationZ, timing.word.z);
    row.set(Feature::DurationRatio, timing.word.ratio);
    row.set(Feature::PreviousDurationZ, previous.word.z);
    row.set(Feature::NextDurationZ, next.word.z);
    row.set(Feature::PhonesZ, timing.phones.z);
    row.set(Feature::PhonesRatio, timing.phones.ratio);
    row.set(Feature::RhymeDuration, timing.rhyme_seconds);
    row.set(Feature::RhymeZ, timing.rhyme.z);
    row.set(Feature::RhymeRatio, timing.rhyme.ratio);
    row.set(Feature::RhymeZChange, change(timing.rhyme.z, next.rhyme.z));
    row.set(
        Feature::RhymeRatioChange,
        change(timing.rhyme.ratio, next.rhyme.ratio),
    );
}

fn set_pitch(row: &mut Features, pitch: &Pitch, next: &Pitch) {
    row.set(Feature::F0Min, pitch.word.min);
    row.set(Feature::F0Mean, pitch.word.mean);
    row.set(Feature::F0Max, pitch.word.max);
    row.set(Feature::F0End, pitch.end);
    row.set(Feature::F0EndZ, pitch.end_z);
    row.set(Feature::F0RhymeMean, pitch.rhyme_mean);
    row.set(Feature::F0Slope, pitch.final_slope);
    row.set(Feature::NextF0Slope, next.opening_slope);
    row.set(
        Feature::F0SlopeChange,
        change(pitch.final_slope, next.opening_slope),
    );
    row.set(Feature::F0Reset, change(pitch.end, next.start));
    row.set(
        Feature::F0MeanChange,
        change(pitch.word.mean, next.word.mean),
    );
}

fn set_energy(row: &mut Features, energy: &Energy, next: &Energy) {
    row.set(Feature::EnergyMin, energy.word.min);
    row.set(Feature::EnergyMean, energy.word.mean);
    row.set(Feature::EnergyMax, energy.word.max);
    row.set(Feature::EnergyRhymeMin, energy.rhyme.min);
    row.set(Feature::EnergyRhymeMean, energy.rhyme.mean);
    row.set(Feature::EnergyRhymeMax, energy.rhyme.max);
    row.set(
        Feature::EnergyChange,
        change(energy.word.mean, next.word.mean),
    );
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use juncture_audio::Audio;
    use juncture_base::Progress;
    use juncture_transcript::{Interval, Transcript};

    use super::*;
    use crate::DurationStats;

    /// Half a second each of a fall by four semitones, of silence, and of a level tone that is twice
    /// as loud and at the first pitch.
    fn fall_pause_and_reset() -> Audio {
        let mut cycles = 0.0;
        Audio::synthetic(16000, 1, 1.5, |time, _| {
            let semitones = if time < 0.5 { -8.0 * time } else { 0.0 };
            let hz = 150.0 * (semitones / 12.0).exp2();
            cycles += hz / 16000.0;
            let amplitude = [0.2, 0.0, 0.4][(time * 2.0) as usize];
            amplitude * (cycles * TAU).sin()
        })
    }

    fn phone(label: &str, start: f64, end: f64) -> Interval {
        let label = label.to_owned();
        Interval { label, start, end }
    }

    /// A says a word on each tone, and B says one in the silence.
    fn transcript() -> Transcript {
        let mut first_word = Word::new("seen", 0.0, 0.48);
        first_word.phones = vec![
            phone("S", 0.0, 0.1),
            phone("IY1", 0.1, 0.4),
            phone("N", 0.4, 0.48),
        ];
        let mut transcript = Transcript::default();
        transcript.speaker_mut("A").words = vec![first_word, Word::new("it", 1.02, 1.5)];
        transcript.speaker_mut("B").words = vec![Word::new("yes", 0.6, 0.9)];
        transcript
    }

    #[test]
    fn a_fall_a_pause_and_a_loud_reset_are_measured() {
        let audio = fall_pause_and_reset();
        let transcript = transcript();
        let prosody = Prosody::new(&audio, &transcript, &Progress::default()).unwrap();
        let stats = DurationStats::new(transcript.words());
        let timeline = Timeline::new(transcript.words());
        let rows = features(
            &Tokens::new(&transcript),
            &timeline,
            0,
            0..2,
            Some(&prosody),
            &stats,
        );
        let [first, last] = rows[..] else {
            panic!("there are {} rows", rows.len());
        };

        for (feature, expected, tolerance) in [
            (Feature::Pause, 0.54, 1e-4),
            (Feature::Silence, 0.5, 0.05),
            (Feature::RhymeDuration, 0.38, 1e-4),
            (Feature::RhymeRatio, 0.38 / 0.32, 1e-4),
            (Feature::OthersInPause, 1.0, 1e-4),
            (Feature::F0Slope, -8.0, 1.5),
            (Feature::F0Reset, 3.8, 0.3),
            (Feature::EnergyChange, 6.0, 0.4),
        ] {
            let value = first[feature];
            assert!(
                (value - expected).abs() < tolerance,
                "{feature:?} is {value}"
            );
        }
        assert_eq!(TURN_NAMES[first[Feature::Turn] as usize], "S");
        assert_eq!(TURN_NAMES[last[Feature::Turn] as usize], "E");
        assert_eq!(last.get(Feature::Pause), Err(Missing::NoNeighbour));
        assert_eq!(last.get(Feature::RhymeZ), Err(Missing::NoPhones));
    }
}
