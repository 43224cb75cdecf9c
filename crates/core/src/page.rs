//! The sound of a web page that plays.

use std::ops::Range;

use anyhow::{Result, ensure};
use juncture_audio::{Audio, opus_writer};
use juncture_base::{Diagnostic, DiagnosticKind, Progress, Remedy};
use juncture_formats::PageSound;
use juncture_formats::text::clock;
use juncture_prosody::{FRAME_SECONDS, Prosody};
use juncture_transcript::{Transcript, Word};

const MOST_HOURS: f64 = 2.0;
/// A page has this many seconds of sound before its first word and after its last.
const MARGIN: f64 = 2.0;
/// A stretch of this many seconds without words may hold something that was left out on purpose.
const LONG_GAP: f64 = 20.0;

/// The sound of the words within the `wanted` time, as far as the audio goes, and what a person should know of it.
pub fn page_sound(
    transcript: &Transcript,
    audio: &Audio,
    prosody: &Prosody,
    wanted: Range<f64>,
    progress: &Progress,
) -> Result<(PageSound, Vec<Diagnostic>)> {
    let time = wanted.start.max(0.0)..wanted.end.min(audio.seconds());
    let length = clock(audio.seconds());
    ensure!(
        time.start < time.end,
        "the page must end after it starts, and start before the audio ends at {length}"
    );
    let spoken = transcript
        .words()
        .filter(|word| time.contains(&middle(word)));
    let mut words = Vec::from_iter(spoken);
    words.sort_by(|a, b| a.start.total_cmp(&b.start));
    ensure!(!words.is_empty(), "there are no words in that time");
    let last_end = words.iter().map(|word| word.end).fold(0.0, f64::max);
    let time = time.start.max(words[0].start - MARGIN)..time.end.min(last_end + MARGIN);
    ensure!(
        time.end - time.start <= MOST_HOURS * 3600.0,
        "a page holds at most {MOST_HOURS} hours, and the audio lasts {length}; make one of a part"
    );
    let frame_count = ((time.end - time.start) / FRAME_SECONDS) as usize;
    let sound = PageSound {
        opus: opus_writer::encode(audio, time.clone(), progress)?,
        peaks: peaks(audio, time.start, frame_count)?,
        f0: f0_of_words(transcript, prosody, time.start, frame_count),
        time,
    };
    let lost = audio.seconds()..wanted.end;
    let notes = [
        note_of_lost_words(transcript, lost),
        note_of_estimates(&words),
        note_of_a_gap(&words),
    ];
    Ok((sound, notes.into_iter().flatten().collect()))
}

fn middle(word: &Word) -> f64 {
    word.start.midpoint(word.end)
}

fn note_of_lost_words(transcript: &Transcript, time: Range<f64>) -> Option<Diagnostic> {
    let lost = transcript
        .words()
        .filter(|word| time.contains(&middle(word)));
    let count = lost.count();
    let message = format!("{count} of the words lie past the audio's end, and are not on the page");
    (count > 0).then(|| Diagnostic::new(DiagnosticKind::AudioEndsEarly, message))
}

fn note_of_estimates(words: &[&Word]) -> Option<Diagnostic> {
    let count = words.iter().filter(|word| word.is_estimated()).count();
    let message = format!(
        "{count} of the words have estimated times, so the page plays them only roughly and never skips them"
    );
    let note = Diagnostic::new(DiagnosticKind::Guess, message);
    (count > 0).then(|| note.with_remedy(Remedy::AlignWords))
}

/// The `words` are in the order of their starts.
fn note_of_a_gap(words: &[&Word]) -> Option<Diagnostic> {
    let mut spoken_to = words.first()?.end;
    for word in words {
        if word.start - spoken_to >= LONG_GAP {
            let (from, to) = (clock(spoken_to), clock(word.start));
            let message = format!("the page also plays {from} to {to}, where there are no words");
            return Some(Diagnostic::new(DiagnosticKind::SpeechWithoutWords, message));
        }
        spoken_to = spoken_to.max(word.end);
    }
    None
}

fn peaks(audio: &Audio, start: f64, frame_count: usize) -> Result<Vec<f32>> {
    let mut samples = vec![0.0; audio.frame_at(FRAME_SECONDS) as usize];
    let peak = |frame: usize| {
        let first = audio.frame_at(start + frame as f64 * FRAME_SECONDS);
        audio.read(None, first, &mut samples)?;
        let sizes = samples.iter().map(|sample| sample.abs());
        Ok(sizes.fold(0.0, f32::max))
    };
    (0..frame_count).map(peak).collect()
}

/// The trusted F0 of whoever is saying a word.
fn f0_of_words(
    transcript: &Transcript,
    prosody: &Prosody,
    start: f64,
    frame_count: usize,
) -> Vec<f32> {
    let first = (start / FRAME_SECONDS).round() as usize;
    let mut f0 = vec![0.0; frame_count];
    for (id, word) in transcript.words_with_ids() {
        let Some((track, _)) = prosody.track_of(id.speaker) else {
            continue;
        };
        let frames = track.frames(word.start, word.end);
        for frame in frames.start.max(first)..frames.end.min(first + frame_count) {
            if let Some(hz) = track.trusted_f0(frame) {
                f0[frame - first] = hz;
            }
        }
    }
    f0
}
