//! What a file is being chosen for.

use std::path::PathBuf;

use juncture_core::study::TableFormat;
use juncture_formats::{Format, pitch_tier, project};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Open,
    Folder,
    Audio,
    Compare,
    /// A colleague's version, whose changes are to be taken in.
    TakeIn,
    Model,
    Dictionary,
    Adapt,
    SaveAs,
    Export(Format),
    /// A figure of the view, in the format with this extension.
    Figure(&'static str),
    CleanAudio,
    /// The distributions of the open file's cues.
    Statistics,
    PitchTier,
    Stretch,
    PageOfSelection,
    Speakers,
    Hits,
    F0Points,
    Repairs,
    Summary,
    Clips,
    /// A figure of the hits' contours or of the compared cue, in the format with this extension.
    HitFigure(&'static str),
    /// A colleague's folder, to compare with.
    OtherFolder,
    /// The folder that adjudicated files go into.
    ThirdFolder,
    ExportFolder(Format),
    /// The folder for copies without names.
    Anonymize,
}

impl Purpose {
    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a transcript, audio or a project",
            Self::Folder => "Open a folder",
            Self::Audio => "Choose the audio",
            Self::Compare => "Compare with a file",
            Self::Model => "Choose a model file",
            Self::Dictionary => "Choose a pronouncing dictionary for this language",
            Self::TakeIn => "Take in the changes in a colleague's copy",
            Self::Anonymize => "Choose a folder for the copies without names",
            Self::Adapt => "Save the adapted model as",
            Self::SaveAs => "Save the project as",
            Self::OtherFolder => "Choose the other annotator's folder",
            Self::ThirdFolder => "Choose a third folder, for the adjudicated files",
            Self::ExportFolder(_) => "Choose a folder to export into",
            Self::Clips => "Name a new folder for the clips",
            Self::Export(_)
            | Self::Figure(_)
            | Self::CleanAudio
            | Self::Statistics
            | Self::PitchTier
            | Self::Stretch
            | Self::PageOfSelection
            | Self::Speakers
            | Self::Hits
            | Self::F0Points
            | Self::Repairs
            | Self::Summary
            | Self::HitFigure(_) => "Export as",
        }
    }

    pub(crate) fn needs_a_session(self) -> bool {
        !matches!(self, Self::Open | Self::Model) && !self.is_a_folder()
    }

    pub fn is_a_folder(self) -> bool {
        matches!(
            self,
            Self::Folder
                | Self::OtherFolder
                | Self::ThirdFolder
                | Self::ExportFolder(_)
                | Self::Anonymize
        )
    }

    /// The end of the name to suggest for a file that is written. It is `None` for a file that is read.
    pub fn ending(self) -> Option<&'static str> {
        match self {
            Self::Adapt => Some("model"),
            Self::SaveAs => Some(project::EXTENSION),
            Self::Export(format) => Some(format.extension()),
            Self::Figure(extension) | Self::HitFigure(extension) => Some(extension),
            Self::CleanAudio => Some("clean.wav"),
            Self::Statistics => Some("statistics.tsv"),
            Self::PitchTier => Some(pitch_tier::EXTENSION),
            Self::Stretch => Some("clip.wav"),
            Self::PageOfSelection => Some("clip.html"),
            Self::Speakers => Some("speakers.tsv"),
            Self::Hits => Some("hits.tsv"),
            Self::F0Points => Some("f0.tsv"),
            Self::Repairs => Some("repairs.tsv"),
            Self::Summary => Some("summary.tsv"),
            Self::Clips => Some("clips"),
            Self::Open
            | Self::Folder
            | Self::Audio
            | Self::Compare
            | Self::TakeIn
            | Self::Dictionary
            | Self::Model => None,
            Self::OtherFolder | Self::ThirdFolder | Self::ExportFolder(_) | Self::Anonymize => None,
        }
    }

    /// Adds the extension to a typed name that lacks one. The `.2` of `take.2` does not count as an extension.
    pub fn complete(self, mut path: PathBuf) -> PathBuf {
        let Some(ending) = self.ending() else {
            return path;
        };
        let usual = ending.rsplit('.').next().unwrap_or(ending);
        let typed = path.extension().unwrap_or_default();
        let mut allowed = self.other_extensions().into_iter().chain([usual]);
        if !allowed.any(|extension| typed.eq_ignore_ascii_case(extension)) {
            path.add_extension(usual);
        }
        path
    }

    /// The extensions that a person may prefer to the usual one.
    fn other_extensions(self) -> Vec<&'static str> {
        match self {
            Self::Export(_) => {
                let written = Format::ALL.iter().map(|format| format.extension());
                written.chain([project::EXTENSION]).collect()
            }
            Self::Statistics
            | Self::Speakers
            | Self::Hits
            | Self::F0Points
            | Self::Repairs
            | Self::Summary => Vec::from(TableFormat::EXTENSIONS.map(|(extension, _)| extension)),
            Self::Figure(_) | Self::HitFigure(_) => vec!["png", "svg"],
            _ => Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typed_name_gets_its_extension() {
        let textgrid = Purpose::Export(Format::named("textgrid").unwrap());
        for (purpose, typed, completed) in [
            (Purpose::SaveAs, "mine", "mine.juncture"),
            (Purpose::SaveAs, "take.2", "take.2.juncture"),
            (Purpose::SaveAs, "mine.txt", "mine.txt.juncture"),
            (Purpose::SaveAs, "mine.JUNCTURE", "mine.JUNCTURE"),
            (Purpose::Adapt, "mine", "mine.model"),
            (Purpose::CleanAudio, "mine", "mine.wav"),
            (Purpose::CleanAudio, "mine.wav", "mine.wav"),
            (Purpose::Statistics, "mine.txt", "mine.txt"),
            (Purpose::Figure("svg"), "mine", "mine.svg"),
            (Purpose::Figure("svg"), "mine.png", "mine.png"),
            (Purpose::Hits, "mine.csv", "mine.csv"),
            (Purpose::Hits, "mine.docx", "mine.docx.tsv"),
            (textgrid, "mine.odt", "mine.odt.TextGrid"),
            (textgrid, "Dr. Lee", "Dr. Lee.TextGrid"),
            (textgrid, "mine.textgrid", "mine.textgrid"),
            (Purpose::Open, "mine", "mine"),
        ] {
            assert_eq!(purpose.complete(typed.into()), PathBuf::from(completed));
        }
    }
}
