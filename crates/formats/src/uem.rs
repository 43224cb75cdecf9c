//! NIST's UEM file, which says what is evaluated: a line a stretch, `recording channel start end`.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::clock::number;
use super::encoding::read_text_file;
use super::nist::channel_number;
use super::text::quoted;

/// Stretches of one recording, by the channel from 0.
pub type Stretches = HashMap<usize, Vec<Range<f64>>>;

pub struct Uem(HashMap<String, Stretches>);

impl Uem {
    pub fn read(path: &Path) -> Result<Self> {
        let mut uem = Self(HashMap::new());
        for (line, number) in read_text_file(path)?.lines().zip(1..) {
            let line = line.trim();
            if !line.is_empty() && !line.starts_with([';', '#']) {
                uem.add(line)
                    .with_context(|| format!("{}: line {number}", path.display()))?;
            }
        }
        ensure!(!uem.0.is_empty(), "{}: it names no stretch", path.display());
        Ok(uem)
    }

    fn add(&mut self, line: &str) -> Result<()> {
        let fields: Vec<&str> = line.split_whitespace().collect();
        let [recording, channel, start, end, ..] = fields[..] else {
            bail!("a line of a UEM file has a recording, a channel, a start and an end");
        };
        let channel = channel_number(channel, false)
            .with_context(|| format!("{} is no channel; it takes 1, 2, A or B", quoted(channel)))?;
        let time = seconds(start)?..seconds(end)?;
        ensure!(time.start <= time.end, "the stretch ends before it starts");
        let stretches = self.0.entry(recording.to_owned()).or_default();
        stretches.entry(channel).or_default().push(time);
        Ok(())
    }

    /// The file may name a recording with a folder and an extension.
    pub fn of(&self, recording: &str) -> Option<&Stretches> {
        let mut all = self.0.iter();
        let by_stem =
            all.find(|(name, _)| juncture_base::files::stem(Path::new(name)) == recording);
        self.0
            .get(recording)
            .or(by_stem.map(|(_, stretches)| stretches))
    }
}

fn seconds(field: &str) -> Result<f64> {
    let seconds = number(field).filter(|seconds| *seconds >= 0.0);
    seconds.with_context(|| format!("{} is no time in seconds", quoted(field)))
}
