//! `info`: how a transcript is read.

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::Result;
use juncture_base::files::shown;
use juncture_core::{DiagnosticKind, Recording};
use juncture_formats::{NoteKind, Part, Report, overview, time_unit_name};

use super::input::Reading;
use super::notes::{print_notes, worded};
use super::output::print;

#[derive(clap::Args)]
pub struct Info {
    transcript: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

impl Info {
    pub fn run(self) -> Result<()> {
        let recording = self.reading.open(&self.transcript)?;
        // The description holds the reader's own warnings, so they are not printed twice.
        let is_described = |kind| matches!(kind, DiagnosticKind::Guess | DiagnosticKind::Problem);
        print_notes(
            recording
                .diagnostics()
                .iter()
                .filter(|found| !is_described(found.kind)),
        );
        print(describe(&recording)?)
    }
}

fn describe(recording: &Recording) -> Result<String> {
    let (transcript, report) = (recording.transcript(), recording.how_it_was_read());
    let mut out = String::new();
    writeln!(out, "File:   {}", shown(recording.path()))?;
    writeln!(out, "Format: {}", report.format)?;
    writeln!(out, "Words:  {}", transcript.word_count())?;
    writeln!(out, "Times:  {}", overview::times(transcript))?;
    let basis = if transcript.stated_language.is_some() {
        ""
    } else {
        ", by the words"
    };
    writeln!(out, "Language: {}{basis}", transcript.language())?;
    if let Some(unit) = report.time_unit {
        writeln!(out, "Unit:   {}", time_unit_name(unit))?;
    }
    if let Some(file) = &report.conventions_file {
        writeln!(out, "Conventions: {}", shown(file))?;
    }
    for audio in recording.audio_paths() {
        writeln!(out, "Audio:  {}", shown(audio))?;
    }
    if recording.audio_paths().is_empty() {
        writeln!(out, "Audio:  none found")?;
    }

    writeln!(out, "\nSpeakers")?;
    for speaker in overview::speakers(transcript) {
        let words = if speaker.word_count == 1 {
            "word"
        } else {
            "words"
        };
        writeln!(
            out,
            "  {} ({} {words}): {}",
            speaker.name, speaker.word_count, speaker.first_words
        )?;
    }
    write_parts(&mut out, report)?;
    write_marks(&mut out, report)?;
    write_notes(&mut out, report)?;
    Ok(out)
}

/// Tiers or columns that have the same role for the same reason share a line.
fn write_parts(out: &mut String, report: &Report) -> Result<()> {
    let mut groups: Vec<Vec<&Part>> = Vec::new();
    for part in &report.parts {
        let is_alike =
            |group: &&mut Vec<&Part>| (group[0].role, group[0].reason) == (part.role, part.reason);
        match groups.iter_mut().find(is_alike) {
            Some(group) => group.push(part),
            None => groups.push(vec![part]),
        }
    }
    if let Some(heading) = report.parts_heading() {
        writeln!(out, "\n{heading}")?;
    }
    for group in groups {
        let names: Vec<&str> = group.iter().map(|part| part.name.as_str()).collect();
        let (role, reason) = (group[0].role.name(), group[0].reason);
        write!(out, "  {}: {role}, since {reason}", names.join(", "))?;
        match group[..] {
            [only] if !only.sample.is_empty() => writeln!(out, ": {}", only.sample)?,
            _ => writeln!(out)?,
        }
    }
    Ok(())
}

fn write_marks(out: &mut String, report: &Report) -> Result<()> {
    if !report.marks.is_empty() {
        writeln!(out, "\nMarks")?;
    }
    for marks in &report.marks {
        let (kind, meaning) = (&marks.kind, marks.meaning.name());
        writeln!(
            out,
            "  {kind:10} {meaning:7} {:>5}  {}",
            marks.count,
            marks.sample()
        )?;
    }
    Ok(())
}

fn write_notes(out: &mut String, report: &Report) -> Result<()> {
    for kind in NoteKind::ALL {
        let notes = report
            .notes()
            .filter(|note| note.kind == kind.diagnostic_kind());
        for (index, note) in notes.enumerate() {
            if index == 0 {
                writeln!(out, "\n{}", kind.heading())?;
            }
            writeln!(out, "  {}", worded(note))?;
        }
        if kind == NoteKind::Problem && report.further_problems > 0 {
            writeln!(out, "  and {} more", report.further_problems)?;
        }
    }
    Ok(())
}
