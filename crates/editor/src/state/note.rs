//! What stays in the bar above the work until it is dismissed or no longer holds.

use juncture_base::{Diagnostic, DiagnosticKind};

#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    Diagnostic(Diagnostic),
    /// The audio has no transcript yet.
    NoWords,
    /// No speech was recognized in what was just recorded.
    NothingSaid,
    /// Most words have only estimated times.
    NoTimes,
    /// A correction was tried while words are still coming in.
    StillTranscribing,
    /// Something that happened once, and that nothing has to take back.
    Text(String),
}

impl Note {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    pub fn kind(&self) -> Option<DiagnosticKind> {
        match self {
            Self::Diagnostic(diagnostic) => Some(diagnostic.kind),
            _ => None,
        }
    }
}
