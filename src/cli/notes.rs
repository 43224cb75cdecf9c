//! What goes to standard error: diagnostics, with their remedies worded as flags.

use std::fmt::Display;
use std::io::Write;

use anyhow::Result;
use juncture_core::{Diagnostic, Recording, Remedy};

/// Prints a line. Unlike `eprintln!`, it lets the work go on when the reader of the pipe has gone.
pub fn say(line: impl Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

pub fn print_notes<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
    for diagnostic in diagnostics {
        say(format_args!("note: {}", worded(diagnostic)));
    }
}

/// Works on a recording, and then prints its diagnostics, whether the work failed or not.
pub fn with_notes<T>(
    recording: &mut Recording,
    work: impl FnOnce(&mut Recording) -> Result<T>,
) -> Result<T> {
    let result = work(recording);
    print_notes(recording.diagnostics());
    result
}

pub fn worded(diagnostic: &Diagnostic) -> String {
    match diagnostic.remedy {
        Some(remedy) => format!("{diagnostic}; {}", advice(remedy)),
        None => diagnostic.to_string(),
    }
}

fn advice(remedy: Remedy) -> &'static str {
    match remedy {
        Remedy::ChooseAnotherName => "choose another output, or add --force",
        Remedy::SeeHowItWasRead => "`juncture info` lists them",
        Remedy::ChooseRoles => "--role changes it",
        Remedy::ChooseTimeUnit => "--time-unit changes it",
        Remedy::ChooseEncoding => "--encoding changes it",
        Remedy::StateConventions => "a file of conventions changes it (see --conventions)",
        Remedy::ChooseAudio => "--audio names the right one",
        Remedy::SetChannels => "--channel sets the channels",
        Remedy::SetSpeakerCount => "--speakers sets it",
        Remedy::AlignWords => "`juncture align` finds the right times",
        Remedy::KeepFileTags => "--keep-tags keeps them",
        Remedy::ChooseLanguage => "--language sets the language",
        Remedy::ChooseModel => "--model names another model",
        Remedy::SettleConflicts => "the window shows both",
        Remedy::GetAligner => "--download fetches the aligner",
        Remedy::OpenSource => "name that file itself to use them",
    }
}
