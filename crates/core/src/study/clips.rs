//! Stretches of a recording as WAV files, each with a TextGrid of its words.

use std::io::Cursor;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use juncture_audio::Audio;
use juncture_base::{Diagnostic, DiagnosticKind, Progress, files};
use juncture_formats::Format;
use juncture_transcript::{Interval, Speaker, Tier, Transcript, Word, to_millisecond};

use super::hits::{Hit, text_of};
use super::survey::Survey;
use crate::output::{CLIP_LABEL, Output};

/// A clip's file name takes at most this many letters from the recording's name and from a word.
const NAME_LETTERS: usize = 40;

/// A new or empty folder, so that no file is replaced and no older clips mix with these.
pub struct ClipFolder {
    folder: PathBuf,
    /// How many hits have been added so far, including those that got no clip.
    hits: usize,
}

impl ClipFolder {
    pub fn create(folder: &Path) -> Result<Self> {
        let context = || format!("cannot write in {}", folder.display());
        std::fs::create_dir_all(folder).with_context(context)?;
        ensure!(
            files::walk(folder)?.is_empty(),
            "{} has files already; clips go in a new or empty folder",
            folder.display()
        );
        Ok(Self {
            folder: folder.to_owned(),
            hits: 0,
        })
    }

    /// Writes the clips of one recording. Each name starts with the hit's row in the table.
    ///
    /// Returns a warning if some hits get no clip.
    pub fn add(
        &mut self,
        path: &Path,
        survey: &Survey,
        hits: &[Hit],
    ) -> Result<Option<Diagnostic>> {
        let rows = self.hits + 1..;
        self.hits += hits.len();
        let without_clips = |count: usize, why: &str| {
            let message = format!("no clips for {count} of the hits: {why}");
            (count > 0)
                .then(|| Diagnostic::new(DiagnosticKind::ClipsMissing, message).in_file(path))
        };
        if hits.is_empty() || survey.audio.is_empty() {
            return Ok(without_clips(hits.len(), "there is no audio"));
        }
        // The audio's warnings were already reported when the recording was measured.
        let audio = match Audio::open(&survey.audio, &Progress::default()) {
            Ok(audio) => audio,
            Err(error) => return Ok(without_clips(hits.len(), &format!("{error:#}"))),
        };
        if !survey.transcript.has_times() {
            return Ok(without_clips(hits.len(), "the words have no times"));
        }

        let channels = survey.transcript.channels(audio.channels());
        let mut too_late = 0;
        for (row, hit) in rows.zip(hits) {
            let time = hit.time(survey);
            if time.start >= audio.seconds() {
                too_late += 1;
                continue;
            }
            let label = text_of(hit.words(survey));
            let name = format!(
                "{row:04}_{}_{}.wav",
                plain(&files::stem(path)),
                plain(&label)
            );
            let clip = Clip {
                audio: &audio,
                channel: channels[hit.id.speaker],
                transcript: &survey.transcript,
                time: hit.time_to_hear(survey),
                hit: Some(Interval {
                    label,
                    start: time.start,
                    end: time.end,
                }),
            };
            let (sound, grid) = clip.files()?;
            let path = self.folder.join(name);
            files::write(&path, &sound)?;
            files::write(&path.with_extension(Format::TEXTGRID.extension()), &grid)?;
        }
        Ok(without_clips(too_late, "they lie past the audio's end"))
    }
}

/// Reduces a text to characters that every system allows in a file name.
fn plain(text: &str) -> String {
    let letters = text.chars().take(NAME_LETTERS);
    letters
        .map(|letter| {
            if letter.is_alphanumeric() {
                letter
            } else {
                '-'
            }
        })
        .collect()
}

pub struct Clip<'a> {
    pub audio: &'a Audio,
    /// `None` is the mix of all channels.
    pub channel: Option<usize>,
    pub transcript: &'a Transcript,
    pub time: Range<f64>,
    pub hit: Option<Interval>,
}

impl Clip<'_> {
    /// Writes the sound, and the TextGrid beside it. Both start at 0.
    pub fn write(&self, output: &Output) -> Result<()> {
        let grid_output =
            output.sibling(output.path().with_extension(Format::TEXTGRID.extension()));
        let (sound, grid) = self.files()?;
        output.check()?;
        grid_output.write(&grid)?;
        output.write(&sound)
    }

    /// The contents of the WAV file and of the TextGrid.
    fn files(&self) -> Result<(Vec<u8>, Vec<u8>)> {
        let time = self.time.start.max(0.0)..self.time.end.min(self.audio.seconds());
        ensure!(
            time.start < time.end,
            "the stretch lies past the audio's end"
        );
        let mut sound = Cursor::new(Vec::new());
        self.audio.write_wav(self.channel, &time, &mut sound)?;
        let grid =
            Format::TEXTGRID.write(&self.excerpt(&time), Default::default(), Path::new("clip"))?;
        Ok((sound.into_inner(), grid))
    }

    /// The words that sound in a time, cut to it. A tier says where in the recording that is.
    fn excerpt(&self, time: &Range<f64>) -> Transcript {
        let shifted = |moment: f64| to_millisecond(moment.clamp(time.start, time.end) - time.start);
        let mut excerpt = Transcript::default();
        for speaker in &self.transcript.speakers {
            let mut words = Vec::new();
            for word in &speaker.words {
                if word.end > time.start && word.start < time.end {
                    words.push(Word {
                        start: shifted(word.start),
                        end: shifted(word.end),
                        phones: Vec::new(),
                        ..word.clone()
                    });
                }
            }
            if !words.is_empty() {
                excerpt.speakers.push(Speaker {
                    name: speaker.name.clone(),
                    words,
                    ..Speaker::default()
                });
            }
        }

        let source = Interval {
            label: format!("{CLIP_LABEL} {:.3} s", time.start),
            start: time.start,
            end: time.end,
        };
        for (name, label) in [("hit", self.hit.as_ref()), ("clip", Some(&source))] {
            let Some(label) = label else { continue };
            excerpt.tiers.push(Tier {
                name: name.to_owned(),
                points: false,
                labels: vec![Interval {
                    label: label.label.clone(),
                    start: shifted(label.start),
                    end: shifted(label.end),
                }],
            });
        }
        excerpt
    }
}
