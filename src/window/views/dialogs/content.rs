//! What each dialog says, and which buttons it has.

use std::path::{Path, PathBuf};

use eframe::egui::{ProgressBar, Ui};
use juncture_base::files::shown;
use juncture_editor::command::{Command, File, Model, View};
use juncture_editor::state::{Dialog, Kept, Purpose, RecoverableWork, Session, SpeechWork, State};
use juncture_formats::text::clock;

use super::buttons::{DialogButton, buttons_ui};
use super::channels::channels_ui;
use super::choose::choose_ui;
use super::microphones::microphones_ui;
use super::prompt::prompt_ui;
use super::reading::reading_ui;
use super::rebinding::rebinding_ui;
use super::replacements::replacements_ui;
use super::speakers::{how_many_ui, speakers_ui};
use super::suggestion::suggestion_ui;
use super::transcribing::{language_ui, transcribe_ui};
use crate::window::views::folded_list::list_ui;
use crate::window::views::help::help_ui;
use crate::window::views::outbox::Outbox;
use crate::window::views::scheme::scheme_ui;
use crate::window::views::theme::palette;
use crate::window::views::wording::sentence;

/// Draws a dialog's content, and returns the button that was pressed.
pub fn content_ui(
    ui: &mut Ui,
    dialog: &Dialog,
    state: &State,
    out: &Outbox,
) -> Option<DialogButton> {
    let session = state.session.as_ref();
    let buttons = match dialog {
        Dialog::Prompt(prompt, text) => return prompt_ui(ui, *prompt, text, session, out),
        // The file browser is drawn by the effects.
        Dialog::Browser => return None,
        Dialog::Error(message) => notice_ui(ui, "That did not work", message),
        Dialog::SettingsReset(text) => notice_ui(ui, "Your settings were reset", text),
        Dialog::SoundLost(text) => notice_ui(ui, "Some sound was lost", text),
        Dialog::Microphones(names) => microphones_ui(ui, names, &state.settings, out),
        Dialog::Unsaved => unsaved_ui(ui, session),
        Dialog::NotSaved {
            cause,
            can_overwrite,
        } => not_saved_ui(ui, cause, *can_overwrite),
        Dialog::Replace(purpose, path) => replace_ui(ui, *purpose, path),
        Dialog::Replacements(places) => replacements_ui(ui, places, state, out),
        Dialog::Kept(kept) => kept_ui(ui, kept),
        Dialog::FolderExported(summary, diagnostics) => {
            say(ui, "Exported, with warnings", summary);
            list_ui(ui, diagnostics, 280.0);
            vec![DialogButton::close("Close")]
        }
        Dialog::WaitingToQuit => waiting_ui(ui, state),
        Dialog::NoAudio(path) => no_audio_ui(ui, path),
        Dialog::Recover(work) => recover_ui(ui, work),
        Dialog::Download {
            bad_file,
            folder,
            work,
        } => download_ui(ui, bad_file.as_deref(), folder, work.clone()),
        Dialog::Adapted { summary, saved } => adapted_ui(ui, summary, saved.clone()),
        Dialog::Choose(request, ambiguity) => choose_ui(ui, request, ambiguity, out),
        Dialog::Transcribe(choices, heard) => transcribe_ui(ui, choices, heard, session, out),
        Dialog::Language(stated) => language_ui(ui, *stated, session, out),
        Dialog::HowMany(wanted) => how_many_ui(ui, *wanted, out),
        Dialog::Speakers => match session {
            Some(session) => speakers_ui(ui, &session.editor.transcript().speakers, out),
            None => vec![DialogButton::close("Close")],
        },
        Dialog::Help => {
            let text = "A tag's key sets it on the selection, and takes it off again. \
                        A drag selects time, Shift and a drag scroll, Ctrl and the wheel zoom, and a double click plays.";
            say(ui, "Keys", text);
            help_ui(ui);
            vec![
                DialogButton::close("Close"),
                DialogButton::new("Change the keys…", Command::View(View::Keys)),
            ]
        }
        Dialog::Tags => {
            let text = "They follow the LDC's scheme. Only people set the last six: no model predicts them.";
            say(ui, "Tags", text);
            scheme_ui(ui);
            vec![DialogButton::close("Close")]
        }
        Dialog::Keys { waiting, refusal } => {
            say(
                ui,
                "Change the keys",
                "Press Add, and then a key or a pedal. A command can have several keys.",
            );
            rebinding_ui(ui, &state.settings.keys, *waiting, out);
            ui.colored_label(palette(ui).cursor, refusal);
            vec![DialogButton::close("Done")]
        }
        Dialog::Suggestion => match session {
            Some(session) => suggestion_ui(ui, session, out),
            None => vec![DialogButton::close("Close")],
        },
        Dialog::Reading => {
            ui.heading("How the file was read");
            if let Some(session) = session {
                reading_ui(ui, session, out);
            }
            vec![DialogButton::close("Done")]
        }
        Dialog::Channels => {
            let text = "Say whose each channel is. Pitch is tracked again as you change a value.";
            say(ui, "Channels and pitch ranges", text);
            if let Some(session) = session {
                channels_ui(ui, session, out);
            }
            vec![DialogButton::close("Done")]
        }
    };
    buttons_ui(ui, buttons)
}

fn say(ui: &mut Ui, heading: &str, text: &str) {
    ui.heading(heading);
    ui.label(sentence(text));
}

fn notice_ui(ui: &mut Ui, heading: &str, text: &str) -> Vec<DialogButton> {
    say(ui, heading, text);
    vec![DialogButton::close("Close")]
}

fn unsaved_ui(ui: &mut Ui, session: Option<&Session>) -> Vec<DialogButton> {
    let title = session.map(Session::title).unwrap_or_default();
    let text = format!("“{title}” has changes that are not saved.");
    say(ui, "Save your corrections?", &text);
    vec![
        DialogButton::file("Save", File::Save),
        DialogButton::close("Cancel"),
        DialogButton::file("Discard them", File::Discard),
    ]
}

fn not_saved_ui(ui: &mut Ui, cause: &str, can_overwrite: bool) -> Vec<DialogButton> {
    let text = format!("{cause}.\nYour corrections are still here.");
    say(ui, "Not saved", &text);
    let mut buttons = vec![
        DialogButton::file("Save as…", File::Pick(Purpose::SaveAs)),
        DialogButton::close("Cancel"),
    ];
    if can_overwrite {
        buttons.push(DialogButton::file("Overwrite", File::Overwrite));
    } else {
        buttons.push(DialogButton::file("Try again", File::Save));
    }
    buttons
}

fn replace_ui(ui: &mut Ui, purpose: Purpose, path: &Path) -> Vec<DialogButton> {
    let text = format!("{} already exists.", path.display());
    say(ui, "Replace the file?", &text);
    vec![
        DialogButton::file("Choose another name…", File::Pick(purpose)),
        DialogButton::close("Cancel"),
        DialogButton::file("Replace", File::Picked(purpose, vec![path.to_owned()])),
    ]
}

fn kept_ui(ui: &mut Ui, kept: &Kept) -> Vec<DialogButton> {
    let name = |path: &Path| shown(path.file_name().unwrap_or_default());
    let refused = kept.refusal.file.as_deref().unwrap_or(&kept.path);
    let text = format!(
        "“{}” is {}.\nWrite “{}” instead?",
        name(refused),
        kept.refusal.message,
        name(&kept.free_path)
    );
    say(ui, "Keep the file that is there?", &text);
    let mut buttons = vec![
        DialogButton::file(
            "Use the new name",
            File::Picked(kept.purpose, vec![kept.free_path.clone()]),
        ),
        DialogButton::close("Cancel"),
    ];
    if kept.can_replace {
        buttons.push(DialogButton::file(
            "Replace it",
            File::Replace(kept.purpose, kept.path.clone()),
        ));
    }
    buttons
}

fn waiting_ui(ui: &mut Ui, state: &State) -> Vec<DialogButton> {
    let text = "An export, a model or a recording is still being made. Juncture quits as soon as it is written.";
    say(ui, "Waiting to quit", text);
    if let Some(progress) = state.jobs.progress_of_writing() {
        ui.add(ProgressBar::new(progress.done).text(progress.stage));
    }
    vec![
        DialogButton::close("Do not quit"),
        DialogButton::new("Stop it and quit", Command::Model(Model::Cancel)).leaving_it_open(),
    ]
}

fn no_audio_ui(ui: &mut Ui, path: &Path) -> Vec<DialogButton> {
    let text = format!("It is no longer at {}.", path.display());
    say(ui, "Where is the audio?", &text);
    vec![
        DialogButton::file("Choose it…", File::Pick(Purpose::Audio)),
        DialogButton::close("Go on without it"),
    ]
}

fn recover_ui(ui: &mut Ui, work: &RecoverableWork) -> Vec<DialogButton> {
    let age = clock(work.written.elapsed().unwrap_or_default().as_secs_f64());
    let source = work.source.display();
    let text = format!("Juncture stopped {age} ago with unsaved work on {source}.");
    say(ui, "Recover unsaved corrections?", &text);
    vec![
        DialogButton::file("Recover", File::Recover(work.path.clone())),
        DialogButton::close("Later"),
        DialogButton::file("Discard them", File::DeleteRecoveryFile(work.path.clone())),
    ]
}

fn download_ui(
    ui: &mut Ui,
    bad_file: Option<&Path>,
    folder: &Path,
    work: SpeechWork,
) -> Vec<DialogButton> {
    let mut paragraphs = Vec::new();
    if let Some(file) = bad_file {
        paragraphs.push(format!(
            "The file {} is damaged, and will be replaced.",
            file.display()
        ));
    }
    let model = work.model();
    paragraphs.push(format!(
        "This needs {} ({} MB), once. To work offline, {}.",
        model.name,
        model.megabytes(),
        model.directions(folder)
    ));
    let heading = "Download a speech model from Hugging Face?";
    say(ui, heading, &paragraphs.join("\n\n"));
    vec![
        DialogButton::new("Download", Command::Model(Model::DownloadFor(work))),
        DialogButton::close("Cancel"),
    ]
}

fn adapted_ui(ui: &mut Ui, summary: &str, saved: Option<PathBuf>) -> Vec<DialogButton> {
    let text = format!("Errors on your reviewed words, each part held out in turn:\n{summary}");
    let Some(path) = saved else {
        return notice_ui(ui, "The adapted model is no better yet", &text);
    };
    say(ui, "The adapted model is better, and is saved", &text);
    vec![
        DialogButton::file("Use it", File::Picked(Purpose::Model, vec![path])),
        DialogButton::close("Close"),
    ]
}
