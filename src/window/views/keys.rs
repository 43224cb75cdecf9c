//! The one table behind the keys, the menus and the help sheet.

use eframe::egui::{Key, KeyboardShortcut, Modifiers};
use juncture_editor::command::{
    Command, File, Folder, Model, Recorder, Replace, Sound, SoundEdit, Speakers, Text, Tour, View,
};
use juncture_editor::state::{Edit, Motion, Page, Prompt, Purpose, SpeechWork, Switch, Tab};
use juncture_transcript::{BreakType, Correction, EditType, FillerType, Mark, SuType, Unscored};

pub struct Binding {
    /// The command's name in menus. The settings store changed keys under it, so it must not change.
    pub label: &'static str,
    /// The keys that the command has unless a person has chosen others.
    pub keys: &'static [KeyboardShortcut],
    pub command: Command,
}

pub struct BindingGroup {
    /// The group's heading on the help sheet.
    pub name: &'static str,
    /// The menu that lists the group.
    pub menu: &'static str,
    pub bindings: &'static [Binding],
}

const PLAIN: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
/// This is Cmd on macOS.
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);

/// Lets the table have one line for each command:
///
/// ```text
/// "Group" in "Menu" {
///     "Label" [MODIFIERS Key, MODIFIERS OtherKey] VariantOfCommand(its contents);
/// }
/// ```
macro_rules! groups {
    ($(
        $name:literal in $menu:literal {
            $($label:literal [$($modifiers:ident $key:ident),*] $variant:ident $(($contents:expr))?;)+
        }
    )+) => {
        &[$(BindingGroup {
            name: $name,
            menu: $menu,
            bindings: &[$(Binding {
                label: $label,
                keys: &[$(KeyboardShortcut::new($modifiers, Key::$key)),*],
                command: Command::$variant $(($contents))?,
            }),+],
        }),+]
    };
}

pub static GROUPS: &[BindingGroup] = groups! {
    "Open" in "File" {
        "Open…" [CTRL_SHIFT O] File(File::Pick(Purpose::Open));
        "Open a folder…" [] File(File::Pick(Purpose::Folder));
        "Open the demo" [] File(File::Demo);
        "Choose the audio…" [] File(File::Pick(Purpose::Audio));
        "How the file was read…" [] File(File::ShowReading);
        "Reopen the original transcript" [] File(File::Original);
        "Take in a colleague's copy…" [] File(File::Pick(Purpose::TakeIn));
        "Next file in the folder" [CTRL PageDown] File(File::Step(1));
        "Previous file in the folder" [CTRL PageUp] File(File::Step(-1));
    }
    "Save" in "File" {
        "Save" [CTRL S] File(File::Save);
        "Save as…" [CTRL_SHIFT S] File(File::Pick(Purpose::SaveAs));
        "Take names out…" [] Folder(Folder::Show(Tab::Names));
        "Quit" [CTRL Q] File(File::Quit);
    }
    "Undo and find" in "Edit" {
        "Undo" [CTRL Z] Edit(Edit::Undo);
        "Redo" [CTRL Y, CTRL_SHIFT Z] Edit(Edit::Redo);
        "Copy with tags" [CTRL C] Copy;
        "Find" [CTRL F] View(View::Find);
        "Replace" [CTRL H] Replace(Replace::Begin);
        "Next match" [PLAIN F3] Edit(Edit::Match(1));
        "Previous match" [SHIFT F3] Edit(Edit::Match(-1));
    }
    "Words" in "Edit" {
        "Retype or split…" [PLAIN R, PLAIN F2] Text(Text::Retype);
        "Insert after…" [PLAIN W] Text(Text::TypeAfter);
        "Insert before…" [SHIFT W] Text(Text::TypeBefore);
        "Next misheard word" [CTRL D] Text(Text::DoubtfulWord(1));
        "Previous misheard word" [CTRL_SHIFT D] Text(Text::DoubtfulWord(-1));
        "Merge with the next word" [PLAIN M] Edit(Edit::Merge);
        "Delete" [PLAIN Delete, PLAIN Backspace] Edit(Edit::Correct(Correction::Delete));
        "Change the speaker…" [PLAIN V] Ask(Prompt::Speaker);
        "Turn to the next speaker" [CTRL T] Text(Text::NextSpeaker);
        "Turn to a new speaker" [CTRL_SHIFT T] Text(Text::NewSpeaker);
        "Leave a note…" [PLAIN K] Ask(Prompt::Note);
        "Transcribe…" [] Model(Model::AskToTranscribe);
        "Language…" [] Model(Model::AskForLanguage);
        "Align all to the audio" [] Model(Model::Speech(SpeechWork::TimeWords));
        "Align with a dictionary…" [] File(File::Pick(Purpose::Dictionary));
        "Tighten all to the sound" [] SoundEdit(SoundEdit::Tighten);
    }
    "Speakers" in "Edit" {
        "Rename, merge or swap…" [] Speakers(Speakers::Show);
        "Tell them apart…" [] Speakers(Speakers::AskHowMany);
        "Improve from my corrections" [SHIFT V] Speakers(Speakers::Improve);
    }
    "Your tiers" in "Edit" {
        "Label the selection…" [SHIFT T] Ask(Prompt::LabelSelection);
        "New tier of intervals…" [] Ask(Prompt::NewTier { points: false });
        "New tier of points…" [] Ask(Prompt::NewTier { points: true });
    }
    "Pitch" in "Edit" {
        "F0 up an octave" [SHIFT PageUp] SoundEdit(SoundEdit::OctaveUp);
        "F0 down an octave" [SHIFT PageDown] SoundEdit(SoundEdit::OctaveDown);
        "Unvoice" [CTRL U] SoundEdit(SoundEdit::Unvoice);
        "Restore the tracked F0" [CTRL_SHIFT U] SoundEdit(SoundEdit::Restore);
        "Pitch candidates" [SHIFT H] View(View::Toggle(Switch::Candidates));
    }
    "Settings" in "Edit" {
        "Your name…" [] Ask(Prompt::Annotator);
        "Change the keys…" [] View(View::Keys);
        "Microphone…" [] Recorder(Recorder::ChooseMicrophone);
        "Listen in the background" [] View(View::Toggle(Switch::BackgroundListening));
        "Buttons for the whole scheme" [] View(View::Toggle(Switch::WholeScheme));
    }
    "SU ends" in "Tag" {
        "Statement" [PLAIN S] Edit(Edit::Su(SuType::Statement));
        "Question" [PLAIN Q] Edit(Edit::Su(SuType::Question));
        "Backchannel" [PLAIN B] Edit(Edit::Su(SuType::Backchannel));
        "Incomplete" [PLAIN I] Edit(Edit::Su(SuType::Incomplete));
    }
    "Disfluencies" in "Tag" {
        "Edit region" [PLAIN E] Edit(Edit::Region);
        "Interruption point" [PLAIN P] Edit(Edit::Ip);
        "Filled pause" [PLAIN F] Edit(Edit::Filler(FillerType::FilledPause));
        "Discourse marker" [PLAIN D] Edit(Edit::Filler(FillerType::DiscourseMarker));
        "Editing term" [PLAIN T] Edit(Edit::Filler(FillerType::EditingTerm));
        "Fluent" [PLAIN C] Edit(Edit::Correct(Correction::Fluent));
    }
    "Edit types" in "Tag" {
        "Repetition" [PLAIN Num1] Edit(Edit::Type(EditType::Repetition));
        "Revision" [PLAIN Num2] Edit(Edit::Type(EditType::Revision));
        "Restart" [PLAIN Num3] Edit(Edit::Type(EditType::Restart));
        "Complex" [PLAIN Num4] Edit(Edit::Type(EditType::Complex));
    }
    "The whole scheme" in "Tag" {
        "Clausal break" [SHIFT C] Edit(Edit::Mark(Mark::Break(BreakType::Clausal)));
        "Coordinating break" [SHIFT B] Edit(Edit::Mark(Mark::Break(BreakType::Coordinating)));
        "Aside" [SHIFT A] Edit(Edit::Mark(Mark::Aside));
        "Discourse response" [SHIFT D] Edit(Edit::Filler(FillerType::DiscourseResponse));
        "Not scored" [SHIFT X] Edit(Edit::Mark(Mark::Unscored(Unscored::NoScore)));
        "No metadata" [SHIFT M] Edit(Edit::Mark(Mark::Unscored(Unscored::NoMetadata)));
    }
    "Review" in "Review" {
        "Next doubt" [PLAIN N] Edit(Edit::Doubt(1));
        "Previous doubt" [SHIFT N] Edit(Edit::Doubt(-1));
        "Accept and go on" [PLAIN Enter] Edit(Edit::Accept);
        "Change to the runner-up" [PLAIN X] Edit(Edit::RunnerUp);
        "First other extent" [PLAIN Num5] Edit(Edit::Extent(0));
        "Second other extent" [PLAIN Num6] Edit(Edit::Extent(1));
        "Third other extent" [PLAIN Num7] Edit(Edit::Extent(2));
        "The repair ends here" [SHIFT E] Edit(Edit::RepairEnd);
        "Accept the whole SU" [PLAIN A] Edit(Edit::AcceptSu);
        "Other places like it…" [SHIFT L] View(View::Suggestion);
        "Most doubtful first" [] View(View::Toggle(Switch::Queue));
        "One speaker at a time" [SHIFT O] View(View::Toggle(Switch::OneSpeaker));
        "Check before delivery" [SHIFT F10] Folder(Folder::Show(Tab::Delivery));
    }
    "Model" in "Review" {
        "Detect again" [PLAIN F5] Model(Model::Detect);
        "Listen for sentence ends" [SHIFT F5] Model(Model::Speech(SpeechWork::Listen));
        "Learn from my corrections…" [] File(File::Pick(Purpose::Adapt));
    }
    "Compare" in "Review" {
        "Compare with a file…" [] File(File::Pick(Purpose::Compare));
        "Compare with the model" [] Model(Model::Compare);
        "Compare with another folder…" [] File(File::Pick(Purpose::OtherFolder));
        "Next disagreement" [PLAIN J] Edit(Edit::Disagreement(1));
        "Previous disagreement" [SHIFT J] Edit(Edit::Disagreement(-1));
        "Keep yours" [PLAIN Y] Edit(Edit::KeepYours);
        "Use theirs" [PLAIN U] Edit(Edit::UseTheirs);
        "End the comparison" [] Edit(Edit::EndComparison);
    }
    "Move" in "Go" {
        "Next word" [PLAIN ArrowRight] Edit(Edit::Move(Motion::Word(1)));
        "Previous word" [PLAIN ArrowLeft] Edit(Edit::Move(Motion::Word(-1)));
        "Select further right" [SHIFT ArrowRight] Edit(Edit::Move(Motion::Extend(1)));
        "Select further left" [SHIFT ArrowLeft] Edit(Edit::Move(Motion::Extend(-1)));
        "Next SU" [PLAIN ArrowDown] Edit(Edit::Move(Motion::Su(1)));
        "Previous SU" [PLAIN ArrowUp] Edit(Edit::Move(Motion::Su(-1)));
        "Next speaker" [CTRL ArrowDown] Edit(Edit::Move(Motion::Speaker(1)));
        "Previous speaker" [CTRL ArrowUp] Edit(Edit::Move(Motion::Speaker(-1)));
        "Next page" [PLAIN PageDown] View(View::Scroll(1.0));
        "Previous page" [PLAIN PageUp] View(View::Scroll(-1.0));
        "First SU" [PLAIN Home] Edit(Edit::Move(Motion::Su(isize::MIN)));
        "Last SU" [PLAIN End] Edit(Edit::Move(Motion::Su(isize::MAX)));
    }
    "Play" in "Play" {
        "Play the selection" [PLAIN Tab] Sound(Sound::Selection);
        "Play it in context" [PLAIN Z] Sound(Sound::Context);
        "Play on, or pause" [PLAIN Space] Sound(Sound::Onward);
        "Play clean" [SHIFT Space] Sound(Sound::Clean);
        "Pause, or resume" [PLAIN F12] Sound(Sound::Resume);
        "Step back" [SHIFT Tab, PLAIN F11] Sound(Sound::StepBack);
        "Play while held" [] Sound(Sound::Pedal(true));
        "Stop" [PLAIN Escape] Sound(Sound::Stop);
        "Slower" [PLAIN Comma] Sound(Sound::Slower);
        "Faster" [PLAIN Period] Sound(Sound::Faster);
        "Loop" [PLAIN L] Sound(Sound::Loop);
        "Solo the speaker's channel" [PLAIN O] Sound(Sound::Solo);
        "Follow the cursor" [] View(View::Toggle(Switch::Follow));
        "Play each doubt" [] View(View::Toggle(Switch::Listen));
    }
    "Zoom" in "View" {
        "Zoom in" [CTRL I] View(View::ZoomIn);
        "Zoom out" [CTRL O] View(View::ZoomOut);
        "Zoom to the selection" [CTRL N] View(View::ZoomToSelection);
        "Show all" [CTRL A] View(View::ShowAll);
    }
    "Show" in "View" {
        "Workbench" [PLAIN F6] View(View::Page(Page::Workbench));
        "Statistics" [PLAIN F7] View(View::Page(Page::Statistics));
        "Search" [CTRL_SHIFT F] View(View::Page(Page::Search));
        "Presentation" [PLAIN F8] View(View::Page(Page::Presentation));
        "Folder" [PLAIN F10] Folder(Folder::Show(Tab::Files));
        "Spectrogram" [PLAIN G] View(View::Toggle(Switch::Spectrogram));
        "Formants" [SHIFT G] View(View::Toggle(Switch::Formants));
        "F0 in semitones" [PLAIN H] View(View::Toggle(Switch::Semitones));
        "Lanes for each speaker" [] View(View::Toggle(Switch::BySpeaker));
        "Inspector" [PLAIN F4] View(View::Toggle(Switch::Inspector));
        "Parse tree" [SHIFT F4] View(View::Toggle(Switch::Tree));
        "Channels and pitch ranges…" [] View(View::Channels);
        "Dark theme" [PLAIN F9] View(View::Toggle(Switch::Dark));
        "Larger interface" [CTRL Plus, CTRL Equals] View(View::Larger);
        "Smaller interface" [CTRL Minus] View(View::Smaller);
    }
    "Lanes" in "View" {
        "Only the text" [SHIFT F6] View(View::Toggle(Switch::TextOnly));
        "Waveform" [] View(View::Toggle(Switch::Waveform));
        "F0 and energy" [] View(View::Toggle(Switch::Pitch));
        "Words in time" [] View(View::Toggle(Switch::WordRows));
        "Prominence and phrase breaks" [SHIFT P] View(View::Toggle(Switch::Phrasing));
        "Your tiers" [] View(View::Toggle(Switch::Tiers));
    }
    "Help" in "Help" {
        "Keys" [PLAIN F1] View(View::Help);
        "Tags" [SHIFT F1] View(View::Tags);
        "Manual" [] View(View::Manual);
        "Take the tour" [] Tour(Tour::Begin);
    }
};

pub fn bindings() -> impl Iterator<Item = &'static Binding> {
    GROUPS.iter().flat_map(|group| group.bindings)
}

pub fn binding_for(command: &Command) -> Option<&'static Binding> {
    bindings().find(|binding| binding.command == *command)
}
