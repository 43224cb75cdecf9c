//! The notes that stay in the bar above the page until they are dismissed or no longer hold.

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
    /// A message that stays until it is dismissed, since no later event makes it untrue.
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
