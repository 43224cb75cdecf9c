//! When the names are said, and the sound that takes their place.

use std::io::BufWriter;
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use juncture_audio::Audio;
use juncture_audio::masking::Masking;
use juncture_base::{Diagnostic, DiagnosticKind, Progress, Remedy};
use juncture_prosody::{FRAME_SECONDS, Track};
use juncture_transcript::{Timing, Transcript, Word, WordId};

use super::pseudonyms::Pseudonyms;
use crate::options::Options;
use crate::output::Output;
use crate::recording::Recording;

/// This many seconds are replaced on each side of a name, since a word's edges are not exact and its neighbours carry
/// traces of it.
const MARGIN: f64 = 0.15;
/// The aligner has not really found a word that fits worse than this.
const LEAST_FIT: f32 = 0.02;
const TONE_HZ: f64 = 440.0;
/// A hum has these harmonics whatever was said, so it carries no vowel.
const HUM: [f64; 4] = [1.0, 0.5, 0.25, 0.12];

/// The sound that takes the place of a name.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Mask {
    #[default]
    Tone,
    /// It keeps the F0, for those who study intonation.
    Hum,
}

impl Mask {
    pub(super) fn write(
        self,
        file: &Path,
        names: &[Range<f64>],
        output: &Output,
        progress: &Progress,
    ) -> Result<()> {
        let audio = Audio::open(&[file.to_owned()], progress)?;
        let mut tracks = Vec::new();
        if self == Self::Hum && !names.is_empty() {
            for channel in 0..audio.channels() {
                tracks.push(Track::new(&audio, Some(channel), None, progress)?);
            }
        }
        let hz = |channel: usize, time: f64| match tracks.get(channel) {
            Some(track) => track
                .f0
                .get((time / FRAME_SECONDS).round() as usize)
                .map_or(0.0, |&hz| hz.into()),
            None => TONE_HZ,
        };
        let masking = Masking {
            stretches: &with_margins(names),
            hz: &hz,
            harmonics: if self == Self::Hum { &HUM } else { &[1.0] },
        };
        output.write_with(|file| masking.write_wav(&audio, BufWriter::new(file), progress))
    }
}

fn with_margins(names: &[Range<f64>]) -> Vec<Range<f64>> {
    let mut stretches: Vec<Range<f64>> = names
        .iter()
        .map(|time| time.start - MARGIN..time.end + MARGIN)
        .collect();
    stretches.sort_by(|a, b| a.start.total_cmp(&b.start));
    stretches.dedup_by(|later, earlier| {
        let overlaps = later.start <= earlier.end;
        if overlaps {
            earlier.end = earlier.end.max(later.end);
        }
        overlaps
    });
    stretches
}

/// The words of a transcript that have a name in them, or whose colleague's version has.
pub(super) fn named_words(transcript: &Transcript, pseudonyms: &Pseudonyms) -> Vec<WordId> {
    let mut ids = Vec::new();
    for (speaker, side) in transcript.speakers.iter().enumerate() {
        let (mut text, mut starts) = (String::new(), Vec::new());
        for word in &side.words {
            starts.push(text.len());
            for word in word
                .theirs
                .iter()
                .flat_map(|theirs| theirs.iter())
                .map(|theirs| &theirs.word)
                .chain([word])
            {
                text += &word.text;
                text.push(' ');
            }
        }
        let word_of = |at: usize| WordId {
            speaker,
            index: starts.partition_point(|&start| start <= at) - 1,
        };
        ids.extend(
            pseudonyms
                .find(&text, false)
                .into_iter()
                .map(|(range, _)| word_of(range.start)),
        );
    }
    ids.dedup();
    ids
}

/// The time within which a word is certainly said: its own, or else that of its utterance. It is `None` if that is not known.
pub(super) fn sure_time(transcript: &Transcript, id: WordId) -> Option<Range<f64>> {
    let words = &transcript.speakers[id.speaker].words;
    if words[id.index].timing == Timing::Unknown {
        return None;
    }
    let is_timed = |word: &Word| !word.is_estimated();
    let first = words[..=id.index].iter().rfind(|word| word.starts_truly());
    let last = words[id.index..].iter().find(|word| word.ends_truly());
    // An estimated word lies between its timed neighbours.
    let is_a_neighbour = |word: &Word| is_timed(word) && !is_timed(&words[id.index]);
    let start = first.map_or(0.0, |word| {
        if is_a_neighbour(word) {
            word.end
        } else {
            word.start
        }
    });
    let end = last.map_or(f64::MAX, |word| {
        if is_a_neighbour(word) {
            word.start
        } else {
            word.end
        }
    });
    Some(start.min(words[id.index].start)..end.max(words[id.index].end))
}

/// Gathers when the names of one recording are said, from all its transcripts.
pub(super) struct Hearing<'a> {
    pub pseudonyms: &'a Pseudonyms,
    pub options: &'a Options,
    /// The folder of the speech models, if the aligner is in it.
    pub aligner: Option<&'a Path>,
    /// A stretch for each word to replace.
    pub names: Vec<Range<f64>>,
}

impl Hearing<'_> {
    /// Adds a transcript's names. It fails if one of them cannot be placed in the sound. Give the best-timed first.
    pub fn add(
        &mut self,
        of: &Recording,
        transcript: &Transcript,
        progress: &Progress,
    ) -> Result<()> {
        let ids = named_words(transcript, self.pseudonyms);
        let mut times: Vec<Option<Range<f64>>> =
            ids.iter().map(|&id| sure_time(transcript, id)).collect();
        let is_open = |place: usize, times: &[Option<Range<f64>>]| {
            transcript[ids[place]].is_estimated() && !self.has_all_within(&times[place], times)
        };
        let mut open: Vec<bool> = (0..ids.len()).map(|place| is_open(place, &times)).collect();
        let is_needed = |place: usize| open[place] || !transcript[ids[place]].is_estimated();
        let needed: Vec<bool> = (0..ids.len()).map(is_needed).collect();
        if !needed.contains(&true) {
            return Ok(());
        }

        let mut recording = Recording::from_transcript(
            of.path(),
            transcript.clone(),
            of.audio_paths().to_vec(),
            self.options,
        );
        recording.measure(progress)?;
        if has(&recording, DiagnosticKind::WrongAudio) {
            times.fill(None);
            open.fill(true);
        }
        if let Some(models) = self.aligner.filter(|_| open.contains(&true)) {
            recording.align(models, &juncture_speech::Dictionary::default(), progress)?;
            let aligned = recording.transcript();
            let found = aligned
                .words()
                .filter(|word| word.fit.is_some_and(|fit| fit >= LEAST_FIT))
                .count();
            // An aligner that hears little of the words has the wrong sound or the wrong language.
            for (place, &id) in ids
                .iter()
                .enumerate()
                .filter(|&(place, _)| open[place] && 2 * found > aligned.word_count())
            {
                if aligned[id].fit.is_some_and(|fit| fit >= LEAST_FIT) {
                    times[place] = sure_time(aligned, id);
                } else {
                    times[place].get_or_insert(between_found_words(aligned, id));
                }
            }
        }
        for (time, _) in times
            .into_iter()
            .zip(needed)
            .filter(|(_, is_needed)| *is_needed)
        {
            self.names
                .push(time.ok_or_else(|| self.refusal(of.path()))?);
        }
        Ok(())
    }

    /// Whether better transcripts have placed as many names in a stretch as this one has there.
    fn has_all_within(&self, time: &Option<Range<f64>>, all: &[Option<Range<f64>>]) -> bool {
        let is_within = |name: &&Range<f64>| {
            time.as_ref()
                .is_none_or(|time| time.contains(&name.start.midpoint(name.end)))
        };
        self.names.iter().filter(is_within).count()
            >= all.iter().filter(|other| *other == time).count()
    }

    fn refusal(&self, transcript: &Path) -> Diagnostic {
        let message = "the sound is not copied, since the words have no times that fit it, and so the names cannot be found in it";
        let refusal = Diagnostic::new(DiagnosticKind::NameLeft, message).in_file(transcript);
        refusal.with_remedy(if self.aligner.is_some() {
            Remedy::ChooseAudio
        } else {
            Remedy::GetAligner
        })
    }
}

fn has(recording: &Recording, kind: DiagnosticKind) -> bool {
    recording
        .diagnostics()
        .iter()
        .any(|diagnostic| diagnostic.kind == kind)
}

/// The time between the nearest words that the aligner has found.
fn between_found_words(aligned: &Transcript, id: WordId) -> Range<f64> {
    let words = &aligned.speakers[id.speaker].words;
    let is_found = |word: &&Word| word.fit.is_some_and(|fit| fit >= LEAST_FIT);
    let start = words[..id.index]
        .iter()
        .rfind(is_found)
        .map_or(0.0, |word| word.end);
    start
        ..words[id.index..]
            .iter()
            .find(is_found)
            .map_or(f64::MAX, |word| word.start)
}
