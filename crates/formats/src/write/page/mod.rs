//! One web page that holds the sound, and plays it under the tagged words.
//!
//! The words are ordinary HTML, from which `page.js` reads their times and tags. No text of a user's gets into the script.

mod figures;
mod words;

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use juncture_transcript::{Transcript, Unit, Word};

use super::{Output, Writer};
use crate::xml::escape;

pub const WRITER: Writer = Writer {
    flag: "page",
    name: "A web page that plays",
    extension: "html",
    write: |output| write(output).map(String::into_bytes),
};

/// An F0 is stored as a byte, in these steps of an octave above this many Hz. `page.js` has the same two numbers.
const STEPS_AN_OCTAVE: f32 = 48.0;
const LOWEST_HZ: f32 = 40.0;

/// The sound of a page. The two lists have an item for each 10 ms.
pub struct PageSound {
    /// The part of the recording that it holds.
    pub time: Range<f64>,
    /// The content of an Ogg Opus file.
    pub opus: Vec<u8>,
    pub peaks: Vec<f32>,
    /// In Hz, and 0 where there is none.
    pub f0: Vec<f32>,
}

fn write(output: &Output) -> Result<String> {
    let transcript = output.transcript;
    let sound = output
        .audio
        .for_a_page
        .context("a page that plays needs the audio, and times for the words")?;
    let units = units_within(transcript, &sound.time);
    ensure!(!units.is_empty(), "there are no words in that time");

    let loudest = sound.peaks.iter().copied().fold(f32::EPSILON, f32::max);
    let peaks = sound
        .peaks
        .iter()
        .map(|peak| (255.0 * peak / loudest) as u8);
    let steps = |hz: &f32| (STEPS_AN_OCTAVE * (hz / LOWEST_HZ).log2()).round() as u8;
    Ok(format!(
        include_str!("page.html"),
        title = escape(&output.recording()),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
        language = transcript.likeliest_language().code(),
        figures = figures::figures(transcript, &units, &sound.time),
        what_is_skipped = figures::what_is_skipped(transcript, &units),
        makers = figures::who_tagged(transcript, &units),
        turns = words::turns(transcript, &units, sound.time.start)?,
        start = sound.time.start,
        seconds = sound.time.end - sound.time.start,
        skips = skips_as_text(transcript, &sound.time),
        peaks = BASE64_STANDARD.encode(Vec::from_iter(peaks)),
        f0 = BASE64_STANDARD.encode(Vec::from_iter(sound.f0.iter().map(steps))),
        opus = BASE64_STANDARD.encode(&sound.opus),
    ))
}

/// The SUs, each cut to the words whose middles lie in the time.
fn units_within(transcript: &Transcript, time: &Range<f64>) -> Vec<Unit> {
    let cut = |unit: Unit| {
        let before = |edge: f64| {
            let is_before = |word: &&Word| word.start.midpoint(word.end) < edge;
            unit.words.start + unit.of(transcript).iter().take_while(is_before).count()
        };
        let words = before(time.start)..before(time.end);
        (!words.is_empty()).then_some(Unit { words, ..unit })
    };
    transcript.units().into_iter().filter_map(cut).collect()
}

/// The times that clean speech leaves out, from the start of the page.
fn skips(transcript: &Transcript, time: &Range<f64>) -> Vec<Range<f64>> {
    let on_the_page = |edge: f64| edge.clamp(time.start, time.end) - time.start;
    let kept = transcript.fluent_spans();
    let between = kept
        .array_windows()
        .map(|[a, b]| on_the_page(a.end)..on_the_page(b.start));
    between.filter(|skip| !skip.is_empty()).collect()
}

fn skips_as_text(transcript: &Transcript, time: &Range<f64>) -> String {
    let pair = |skip: Range<f64>| format!("[{:.3},{:.3}]", skip.start, skip.end);
    Vec::from_iter(skips(transcript, time).into_iter().map(pair)).join(",")
}
