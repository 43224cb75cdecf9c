//! The wording of notes and diagnostics, with their remedies as the window offers them.

use juncture_base::{Diagnostic, Remedy};
use juncture_editor::state::Note;

use super::wording::sentence;

pub fn note_text(note: &Note) -> String {
    sentence(match note {
        Note::Diagnostic(diagnostic) => return diagnostic_text(diagnostic),
        Note::NoWords => {
            "no transcript lies beside this audio; open one, press Transcribe, or drag over the sound and type"
        }
        Note::NothingSaid => {
            "no speech was recognized in the recording; is the right microphone chosen in the system's sound settings?"
        }
        Note::NoTimes => {
            "the word times are estimates, so pauses inside an utterance do not count; with the audio open, Align measures them"
        }
        Note::StillTranscribing => {
            "the words can be corrected once all are there; Cancel keeps those so far"
        }
        Note::Text(text) => text,
    })
}

pub fn diagnostic_text(diagnostic: &Diagnostic) -> String {
    sentence(&match diagnostic.remedy {
        Some(remedy) => format!("{diagnostic}; {}", advice(remedy)),
        None => diagnostic.to_string(),
    })
}

fn advice(remedy: Remedy) -> &'static str {
    match remedy {
        Remedy::ChooseAnotherName => "choose another name",
        Remedy::SeeHowItWasRead => "File ▸ How the file was read lists them",
        Remedy::ChooseRoles
        | Remedy::ChooseTimeUnit
        | Remedy::ChooseEncoding
        | Remedy::StateConventions => "File ▸ How the file was read changes it",
        Remedy::ChooseAudio => "File ▸ Choose the audio takes another",
        Remedy::SetChannels => "View ▸ Channels and pitch ranges sets the channels",
        Remedy::SetSpeakerCount => "Edit ▸ Speakers tells them apart anew",
        Remedy::AlignWords => "Align finds the right times",
        Remedy::KeepFileTags => "open the file to see its own",
        Remedy::ChooseLanguage => "Edit ▸ Language sets the language",
        Remedy::ChooseModel => "the Model menu offers others",
        Remedy::SettleConflicts => "Review ▸ Compare ▸ Next disagreement shows both",
        Remedy::GetAligner => "open it and press Align first",
        Remedy::OpenSource => "File ▸ Reopen the original transcript shows them",
    }
}
