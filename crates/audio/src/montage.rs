//! Stretches of a recording, played one after another with short crossfades.

use std::io::{Seek, Write};
use std::ops::Range;

use anyhow::Result;

use super::audio::Audio;
use super::wav_writer;

/// A crossfade of this length is long enough to hide a cut, and too short to hear as a fade.
const CROSSFADE_SECONDS: f64 = 0.012;

#[derive(Clone, Debug)]
pub struct Montage {
    /// The pieces in order. Each overlaps the one before by `fade_frames`.
    pieces: Vec<Piece>,
    fade_frames: i64,
    channel: Option<usize>,
}

/// One stretch of the recording. All three fields count frames.
#[derive(Clone, Debug)]
struct Piece {
    /// Where the piece starts in the montage.
    start: i64,
    /// Where the piece starts in the recording.
    source_start: i64,
    length: i64,
}

impl Piece {
    /// Where the piece ends in the montage.
    fn end(&self) -> i64 {
        self.start + self.length
    }
}

impl Montage {
    /// `spans` are in seconds. One that is too short to fade in and out is left out.
    pub fn new(audio: &Audio, spans: &[Range<f64>], channel: Option<usize>) -> Self {
        let fade_frames = audio.frame_at(CROSSFADE_SECONDS);
        let mut pieces: Vec<Piece> = Vec::new();
        for span in spans {
            let source_start = audio.frame_at(span.start.max(0.0));
            let source_end = audio.frame_at(span.end.min(audio.seconds()));
            let length = source_end.saturating_sub(source_start);
            if length < 2 * fade_frames {
                continue;
            }

            let start = pieces.last().map_or(0, |last| last.end() - fade_frames);
            pieces.push(Piece {
                start,
                source_start,
                length,
            });
        }
        Self {
            pieces,
            fade_frames,
            channel,
        }
    }

    pub fn frames(&self) -> i64 {
        self.pieces.last().map_or(0, Piece::end)
    }

    /// The recording's frame that sounds at a frame of the montage.
    pub fn source_frame(&self, frame: i64) -> i64 {
        let begun = self.pieces.partition_point(|piece| piece.start <= frame);
        let Some(piece) = self.pieces.get(begun.saturating_sub(1)) else {
            return 0;
        };
        piece.source_start + (frame - piece.start).clamp(0, piece.length)
    }

    /// Fills `out` with the montage's samples from frame `start` on.
    pub fn read(&self, audio: &Audio, start: i64, out: &mut [f32]) -> Result<()> {
        out.fill(0.0);
        let end = start + out.len() as i64;
        let finished = self.pieces.partition_point(|piece| piece.end() <= start);

        for piece in &self.pieces[finished..] {
            if piece.start >= end {
                break;
            }

            // `from` and `to` count from the piece's own start.
            let from = (start - piece.start).max(0);
            let to = (end - piece.start).min(piece.length);
            let mut samples = vec![0.0; (to - from) as usize];
            audio.read(self.channel, piece.source_start + from, &mut samples)?;

            for (frame, sample) in (from..to).zip(samples) {
                let to_nearer_edge = frame.min(piece.length - frame);
                let gain = (to_nearer_edge as f32 / self.fade_frames as f32).min(1.0);
                out[(piece.start + frame - start) as usize] += sample * gain;
            }
        }
        Ok(())
    }

    /// Writes the montage as a 16-bit mono WAV file.
    pub fn write_wav(&self, audio: &Audio, out: impl Write + Seek) -> Result<()> {
        let read = |start: i64, block: &mut [f32]| self.read(audio, start, block);
        wav_writer::write(audio.rate(), 0..self.frames(), read, out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_is_gone_and_its_seam_is_smooth() {
        let level_by_second = [0.5, 0.9, -0.5];
        let audio = Audio::synthetic(8000, 1, 3.0, |time, _| level_by_second[time as usize]);

        let montage = Montage::new(&audio, &[0.0..1.0, 2.0..3.0], None);
        let mut out = vec![0.0; montage.frames() as usize];
        montage.read(&audio, 0, &mut out).unwrap();

        let crossfade_frames = 96;
        assert_eq!(out.len(), 16000 - crossfade_frames);
        assert!((out[4000] - 0.5).abs() < 1e-3);
        assert!((out[12000] + 0.5).abs() < 1e-3);
        for pair in out.windows(2) {
            assert!(pair[0] < 0.51, "the second that was cut is heard");
            assert!((pair[1] - pair[0]).abs() < 0.011, "the seam jumps");
        }
    }
}
