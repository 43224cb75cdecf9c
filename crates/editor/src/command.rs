//! Everything that a person can ask for. `views/keys.rs` gives the commands their keys and menu items.

use std::ops::Range;
use std::path::PathBuf;

use juncture_core::anonymize::Mask;
use juncture_core::study::{Counting, Place};
use juncture_formats::{Choices, Format};
use juncture_speech::Transcribing;
use juncture_transcript::WordId;

use super::state::review::FindQuery;
use super::state::{
    CaretMotion, Column, Edit, OpenRequest, Page, Position, Prompt, Purpose, Scope, SearchForm,
    SettingChange, SpeakerChange, SpeechWork, Stretch, Switch, Tab,
};

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Edit(Edit),
    Text(Text),
    Replace(Replace),
    Names(NamesCommand),
    SoundEdit(SoundEdit),
    Study(StudyCommand),
    Folder(Folder),
    Set(SettingChange),
    Sound(Sound),
    View(View),
    File(File),
    Model(Model),
    Speakers(Speakers),
    Recorder(Recorder),
    Tour(Tour),
    /// Opens a dialog that asks for a line of text.
    Ask(Prompt),
    Answer(Answer),
    /// Copies the selection with its tags.
    Copy,
}

/// A command about the transcript as text. The first four make the keys type.
#[derive(Clone, Debug, PartialEq)]
pub enum Text {
    /// Selects the text of the selected words. Over sound that has no words, it begins a turn.
    Retype,
    TypeAfter,
    TypeBefore,
    /// Selects the text of the next or previous word that is probably misheard.
    DoubtfulWord(isize),
    /// Makes the keys tag again.
    End,
    Insert(String),
    /// An input method is composing this.
    Compose(String),
    Delete(CaretMotion),
    SplitTurn,
    Move(CaretMotion),
    /// Moves the caret, and selects the text on the way.
    Extend(CaretMotion),
    /// A click put the caret here, so playing resumes from this word.
    Click(Position),
    SelectWord(WordId),
    SelectAll,
    Copy,
    Cut,
    /// Gives the turn to the next speaker, whether keys type or tag.
    NextSpeaker,
    NewSpeaker,
}

/// A step in replacing what the search bar has found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Replace {
    /// Opens the search bar with a field for the replacement.
    Begin,
    Preview(Scope),
    /// Ticks or unticks a place of the preview.
    Tick(usize),
    /// Changes the ticked places.
    Apply,
}

/// A command on the page of names. A `usize` is a row's index.
#[derive(Clone, Debug, PartialEq)]
pub enum NamesCommand {
    Tick(usize),
    TickAll(bool),
    Pseudonym(usize, String),
    Hear(usize),
    /// The field for a further name has this text now.
    Type(String),
    Add(String),
    Mask(Mask),
    Format(Option<Format>),
}

/// A correction that needs the sound. A correction of the F0 applies to the selected stretch, or else to the selected
/// words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SoundEdit {
    OctaveUp,
    OctaveDown,
    Unvoice,
    /// Removes the corrections of the F0, so that the tracker's values count again.
    Restore,
    /// Takes a pitch candidate on this speaker's channel, with the neighbouring candidates that continue it.
    Choose {
        speaker: usize,
        frame: usize,
        hz: f32,
    },
    /// Moves every word edge that lies in silence to the sound.
    Tighten,
}

/// A command on the Statistics or the Search page. A `usize` is the index of a line of the concordance.
#[derive(Clone, Debug, PartialEq)]
pub enum StudyCommand {
    Scope(Scope),
    Counting(Counting),
    Fill(SearchForm),
    Refresh,
    Play(usize),
    Open(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Folder {
    Sort(Column),
    /// Shows a tab of the Folder page. Showing the delivery tab runs the check.
    Show(Tab),
    /// Opens a word's file, and selects the word.
    Go(Place),
    /// Opens the file at this place in the comparison of two folders.
    Adjudicate(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Sound {
    Selection,
    /// Plays the selection, or the item under review, with a little on both sides.
    Context,
    Onward,
    /// Plays onward without edits and fillers.
    Clean,
    From(f64),
    /// Pauses, or plays on from a little before the pause. The selection stays where it is.
    Resume,
    StepBack,
    /// A pedal that plays while it is held has gone down, or come up.
    Pedal(bool),
    Stop,
    Loop,
    Solo,
    Slower,
    Faster,
}

#[derive(Clone, Debug, PartialEq)]
pub enum View {
    ZoomIn,
    ZoomOut,
    ZoomToSelection,
    ShowAll,
    Show(Range<f64>),
    /// Moves the view by this many of its widths, and selects a word there.
    Scroll(f64),
    /// Selects a stretch of time, or none.
    Stretch(Option<Stretch>),
    Page(Page),
    Toggle(Switch),
    Larger,
    Smaller,
    Help,
    Manual,
    Tags,
    Keys,
    Suggestion,
    Channels,
    Find,
    /// Searches for this query, or with `None` ends the search.
    Search(Option<FindQuery>),
    /// Makes these words the hits of the search.
    Examples {
        description: String,
        words: Vec<WordId>,
    },
    DismissNotes,
}

#[derive(Clone, Debug, PartialEq)]
pub enum File {
    /// Asks for a path, which comes back in `Picked`.
    Pick(Purpose),
    Picked(Purpose, Vec<PathBuf>),
    /// Writes to this path, although the file there cannot be made again.
    Replace(Purpose, PathBuf),
    Open(OpenRequest),
    Demo,
    /// Opens the transcript again without the project that was saved for it.
    Original,
    ShowReading,
    /// Opens the transcript again, with other answers to what it leaves open.
    ReadAgain(Box<Choices>),
    /// Keeps those answers for all the files in the transcript's folder.
    KeepConventions,
    /// Opens the file that is this many steps forward or back in the work list.
    Step(isize),
    Save,
    /// Saves even though the file on disk has changed.
    Overwrite,
    /// Gives up the unsaved work, and goes on with what waited for it.
    Discard,
    Recover(PathBuf),
    /// Deletes work that was offered for recovery.
    DeleteRecoveryFile(PathBuf),
    Quit,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Model {
    Detect,
    /// Stops the jobs whose progress is shown.
    Cancel,
    /// Uses the bundled model of this name, or the model file at this path.
    Use(String),
    AskForLanguage,
    /// `None` leaves the language to the words.
    Language(Option<juncture_core::Language>),
    /// Asks how to transcribe the stretch that was dragged over, or else all that follows the last word.
    AskToTranscribe,
    /// Runs a speech model, and asks first if the model has to be downloaded.
    Speech(SpeechWork),
    DownloadFor(SpeechWork),
    Compare,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Speakers {
    Show,
    Change(SpeakerChange),
    AskHowMany,
    /// Divides the words among this many voices, or with `None` among as many as there seem to be.
    TellApart(Option<usize>),
    /// Assigns the words whose speaker was guessed again, using the speakers that a person has corrected.
    Improve,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Recorder {
    Start,
    Stop,
    ChooseMicrophone,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tour {
    /// Opens the demo, with the tour.
    Begin,
    Skip,
    End,
}

/// What a person does in the dialog that is on top.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    Close,
    /// The text in a prompt's field is now this.
    Type(String),
    Choose(Choices),
    /// See `Dialog::Transcribe`.
    Transcribing(Transcribing, Option<String>),
    Language(Option<juncture_core::Language>),
    HowMany(Option<usize>),
    /// The next key press is to become a key of the command with this label. `None` stops waiting for one.
    AwaitKey(Option<&'static str>),
    /// A key could not be given to a command, for this reason.
    RefuseKey(String),
}
