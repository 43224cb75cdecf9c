//! The check before delivery: what is absent, what is unreviewed, and what breaks the scheme.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::Result;
use juncture_base::{Diagnostic, DiagnosticKind, Progress, files};
use juncture_transcript::merge::Conflict;
use juncture_transcript::{Transcript, Word, WordId, faults};

use crate::latest::LatestWork;
use crate::options::Options;
use crate::study::Place;

/// A speaker's further unreviewed stretches are counted in one finding.
const LISTED_STRETCHES: usize = 10;
const QUOTED_WORDS: usize = 6;

/// A place that is not ready for delivery.
pub struct Finding {
    pub place: Place,
    pub time: f64,
    pub speaker: String,
    pub what: String,
    /// The words from there on.
    pub quotation: String,
    pub breaks_scheme: bool,
}

/// What the check before delivery found.
#[derive(Default)]
pub struct Delivery {
    /// The absent files count too.
    pub files: usize,
    /// The files without a finding.
    pub ready: usize,
    pub findings: Vec<Finding>,
    /// Why some files could not be read.
    pub failures: Vec<Diagnostic>,
    /// The files that should be there and are not, each with what shows that.
    pub absent: Vec<Diagnostic>,
}

impl Delivery {
    /// Checks the latest work on each of the transcripts, which lie in `folder` if there is one. `expected` has the names
    /// that are known from elsewhere, inside that folder and without an extension.
    pub fn check(
        folder: Option<&Path>,
        paths: &[PathBuf],
        expected: &[PathBuf],
        work: &LatestWork,
        options: &Options,
        progress: &Progress,
    ) -> Result<Self> {
        progress.begin("Checking", paths.len());
        let mut delivery = Self::default();
        let stem_of = |path: &Path| files::resolved(path).with_extension("");
        let mut present: HashSet<PathBuf> = paths.iter().map(|path| stem_of(path)).collect();
        for path in paths {
            progress.advance(1)?;
            delivery.files += 1;
            match work.open(path, options) {
                Ok(recording) => {
                    delivery.add(path, recording.transcript());
                    present.extend(recording.audio_paths().iter().map(|audio| stem_of(audio)));
                    for audio in recording
                        .audio_paths()
                        .iter()
                        .filter(|audio| !audio.is_file())
                    {
                        delivery.miss(audio, &format!("it is the sound of {}", files::shown(path)));
                    }
                }
                Err(error) => delivery.failures.push(Diagnostic::from_error(&error)),
            }
        }
        let Some(folder) = folder else {
            return Ok(delivery);
        };
        for name in expected {
            if present.insert(stem_of(&folder.join(name).with_added_extension("x"))) {
                delivery.miss(name, "an annotator's folder has it");
            }
        }
        for audio in files::walk(folder)?
            .iter()
            .filter(|path| juncture_audio::has_audio_name(path))
        {
            if present.insert(stem_of(audio)) {
                delivery.miss(audio, "this recording has no transcript");
            }
        }
        Ok(delivery)
    }

    fn miss(&mut self, path: &Path, why: &str) {
        self.files += 1;
        self.absent
            .push(Diagnostic::new(DiagnosticKind::FileFailed, why).in_file(path));
    }

    fn add(&mut self, path: &Path, transcript: &Transcript) {
        let mut findings = Vec::new();
        let conflicts = Conflict::all(&transcript.speakers);
        for (speaker, side) in transcript.speakers.iter().enumerate() {
            let words = &side.words;
            let finding = |index: usize, what: String, breaks_scheme: bool| {
                let quoted = words[index..].iter().take(QUOTED_WORDS);
                let texts: Vec<&str> = quoted.map(|word| word.text.as_str()).collect();
                Finding {
                    place: Place {
                        path: path.to_owned(),
                        word: WordId { speaker, index },
                    },
                    time: words[index].start,
                    speaker: side.name.clone(),
                    what,
                    quotation: texts.join(" "),
                    breaks_scheme,
                }
            };
            for fault in faults(words) {
                if words[fault.index].tags.marks.unscored.is_none() {
                    findings.push(finding(fault.index, fault.rule.to_owned(), true));
                }
            }
            for conflict in conflicts
                .iter()
                .filter(|conflict| conflict.span.speaker == speaker)
            {
                findings.push(finding(
                    conflict.span.words.start,
                    "a conflict with a colleague is open".to_owned(),
                    false,
                ));
            }
            let stretches = unreviewed(words);
            let (listed, further) = stretches.split_at(stretches.len().min(LISTED_STRETCHES));
            for stretch in listed {
                let what = match stretch.len() {
                    1 => "1 word is not reviewed".to_owned(),
                    count => format!("{count} words are not reviewed"),
                };
                findings.push(finding(stretch.start, what, false));
            }
            if let Some(next) = further.first() {
                let count: usize = further.iter().map(Range::len).sum();
                let what = format!("{count} more from here on are not reviewed");
                findings.push(finding(next.start, what, false));
            }
        }
        findings.sort_by(|a, b| a.time.total_cmp(&b.time));
        self.ready += usize::from(findings.is_empty());
        self.findings.extend(findings);
    }
}

fn unreviewed(words: &[Word]) -> Vec<Range<usize>> {
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for (index, word) in words.iter().enumerate() {
        if !word.needs_review() {
            continue;
        }
        match stretches.last_mut() {
            Some(last) if last.end == index => last.end += 1,
            _ => stretches.push(index..index + 1),
        }
    }
    stretches
}
