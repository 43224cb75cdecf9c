//! The sound of a web page that plays.

use std::ops::Range;

use anyhow::{Result, ensure};
use juncture_audio::{Audio, opus_writer};
use juncture_base::Progress;
use juncture_formats::PageSound;
use juncture_formats::text::clock;
use juncture_prosody::{FRAME_SECONDS, Prosody};
use juncture_transcript::Transcript;

const MOST_HOURS: f64 = 2.0;

/// The sound within the `wanted` time, as far as the audio goes.
pub fn page_sound(
    transcript: &Transcript,
    audio: &Audio,
    prosody: &Prosody,
    wanted: Range<f64>,
    progress: &Progress,
) -> Result<PageSound> {
    let time = wanted.start.max(0.0)..wanted.end.min(audio.seconds());
    let length = clock(audio.seconds());
    ensure!(
        time.start < time.end,
        "the page must end after it starts, and start before the audio ends at {length}"
    );
    ensure!(
        time.end - time.start <= MOST_HOURS * 3600.0,
        "a page holds at most {MOST_HOURS} hours, and the audio lasts {length}; make one of a part"
    );
    let frame_count = ((time.end - time.start) / FRAME_SECONDS) as usize;
    Ok(PageSound {
        opus: opus_writer::encode(audio, time.clone(), progress)?,
        peaks: peaks(audio, time.start, frame_count)?,
        f0: f0_of_words(transcript, prosody, time.start, frame_count),
        time,
    })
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
