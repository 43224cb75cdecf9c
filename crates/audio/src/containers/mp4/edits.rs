//! The edit list of an MP4 track: which stretches of its sound are played, and with what pauses.

use std::io::{Read, Seek, SeekFrom};

use anyhow::{Context, Result, ensure};
use juncture_base::Progress;

use super::boxes::Content;
use crate::layout::{Layout, Uncompressed, WRITE_FAILURE, problem, temporary_file};

/// The normal speed of an edit, in 65536ths.
const NORMAL_SPEED: u64 = 1 << 16;

pub struct Edit {
    /// Where the edit starts in the decoded sound. A pause has no start.
    start: Option<f64>,
    seconds: f64,
}

pub struct Edits {
    /// There is at least one edit.
    edits: Vec<Edit>,
    changes_speed: bool,
}

impl Edits {
    /// All of the sound after `delay`.
    pub fn after(delay: f64) -> Self {
        Self {
            edits: vec![Edit {
                start: Some(delay),
                seconds: f64::INFINITY,
            }],
            changes_speed: false,
        }
    }

    /// The edits of a track, if it has any. `track_ticks` is the track's ticks in a second.
    pub fn read(movie: Content, track: Content, track_ticks: f64) -> Result<Option<Self>> {
        let Some(list) = track.find(b"edts").and_then(|edits| edits.find(b"elst")) else {
            return Ok(None);
        };
        let movie_ticks = movie.child(b"mvhd")?.number_after_dates()? as f64;
        ensure!(movie_ticks > 0.0, "the movie has no unit of time");

        let mut list = list.versioned()?;
        let time_bytes = list.time_bytes();
        let mut edits = Vec::new();
        let mut changes_speed = false;
        for _ in 0..list.fields.number(4)? {
            let seconds = list.fields.number(time_bytes)? as f64 / movie_ticks;
            let start = list.fields.number(time_bytes)?;
            let is_pause = start >> (8 * time_bytes - 1) == 1;
            changes_speed |= list.fields.number(4)? != NORMAL_SPEED && !is_pause;
            edits.push(Edit {
                start: (!is_pause).then_some(start as f64 / track_ticks),
                seconds,
            });
        }

        // A list that was written before the recording ended cannot know its length.
        let Some(last) = edits.last_mut() else {
            return Ok(None);
        };
        if last.start.is_some() && (last.seconds == 0.0 || movie.find(b"mvex").is_some()) {
            last.seconds = f64::INFINITY;
        }
        Ok(Some(Self {
            edits,
            changes_speed,
        }))
    }

    /// When a time in the decoded sound is played. A time that is cut out gives the start of the
    /// next edit.
    pub fn played_at(&self, time: f64) -> f64 {
        let mut played = 0.0;
        for edit in &self.edits {
            if let Some(start) = edit.start
                && time < start + edit.seconds
            {
                return played + (time - start).max(0.0);
            }
            played += edit.seconds;
        }
        played
    }

    pub fn apply(&self, mut decoded: Uncompressed, progress: &Progress) -> Result<Uncompressed> {
        if self.changes_speed {
            decoded.diagnostics.push(problem(
                "the edit list changes the speed, which is not followed; times may be off",
            ));
        }

        let whole = decoded.layout;
        if let [
            Edit {
                start: Some(start),
                seconds,
            },
        ] = self.edits[..]
        {
            decoded.layout = stretch(whole, start, seconds);
            return Ok(decoded);
        }

        let mut file = temporary_file()?;
        let mut layout = Layout { frames: 0, ..whole };
        let frame_bytes = layout.frame_bytes() as u64;
        let mut played = 0.0;
        for edit in &self.edits {
            progress.advance(0)?;
            let first_frame = layout.frames_in(played);
            played += edit.seconds;
            let Some(start) = edit.start else {
                continue;
            };
            let source = stretch(whole, start, edit.seconds);
            if source.frames == 0 {
                continue;
            }
            layout.frames = first_frame.saturating_add(source.frames);
            layout.check()?;

            // What a seek passes over reads as silence.
            file.seek(SeekFrom::Start(first_frame * frame_bytes))?;
            decoded.store.seek(SeekFrom::Start(source.offset))?;
            let mut samples = decoded.store.by_ref().take(source.frames * frame_bytes);
            std::io::copy(&mut samples, &mut file).context(WRITE_FAILURE)?;
        }
        Ok(Uncompressed {
            store: Box::new(file),
            layout,
            ..decoded
        })
    }
}

/// As much of a stretch as there is in `whole`.
fn stretch(whole: Layout, start: f64, seconds: f64) -> Layout {
    let first = whole.frames_in(start).min(whole.frames);
    Layout {
        offset: first * whole.frame_bytes() as u64,
        frames: whole.frames_in(seconds).min(whole.frames - first),
        ..whole
    }
}
