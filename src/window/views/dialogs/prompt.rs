//! Asks for a line of text.

use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::{Id, TextEdit, Ui};
use juncture_editor::command::{Answer, Command, Speakers};
use juncture_editor::state::{Edit, Prompt, Session, SettingChange, SpeakerChange};
use juncture_transcript::{Correction, Interval, TierEdit};

use super::buttons::{DialogButton, buttons_ui};
use crate::window::views::outbox::Outbox;

pub fn prompt_ui(
    ui: &mut Ui,
    prompt: Prompt,
    typed: &str,
    session: Option<&Session>,
    out: &Outbox,
) -> Option<DialogButton> {
    let mut text = typed.to_owned();
    field_ui(ui, heading(prompt), &mut text);
    if text != typed {
        out.send(Command::Answer(Answer::Type(text.clone())));
    }

    if let Some(explanation) = explanation(prompt) {
        ui.label(explanation);
    }

    let mut clicked_name = None;
    ui.horizontal_wrapped(|ui| {
        if prompt == Prompt::Speaker
            && let Some(session) = session
        {
            for speaker in &session.editor.transcript().speakers {
                if ui.button(&speaker.name).clicked() {
                    clicked_name = Some(speaker.name.clone());
                }
            }
        }
    });
    if let Some(name) = clicked_name {
        return Some(confirming(prompt, name, session));
    }
    buttons_ui(
        ui,
        vec![
            confirming(prompt, text, session),
            DialogButton::close("Cancel"),
        ],
    )
}

fn heading(prompt: Prompt) -> &'static str {
    match prompt {
        Prompt::Note => "Note on this word",
        Prompt::Speaker => "Who says this? A new name adds a speaker",
        Prompt::SpeakerName(_) => "Rename the speaker",
        Prompt::Annotator => "Your name",
        Prompt::NewTier { .. } => "Name of the new tier",
        Prompt::LabelSelection | Prompt::Label { .. } => "New label",
        Prompt::Relabel { .. } => "Label",
    }
}

fn explanation(prompt: Prompt) -> Option<&'static str> {
    match prompt {
        Prompt::Annotator => Some(
            "Projects record it with each tag that you set, and with the time that you work. \
             Without a name, they record neither.",
        ),
        Prompt::NewTier { .. } => Some(
            "A tier with a speaker's name in it, such as “Ann - tones”, goes with that speaker's words alone.",
        ),
        Prompt::Relabel { .. } => Some("An empty text removes the label."),
        _ => None,
    }
}

fn confirming(prompt: Prompt, text: String, session: Option<&Session>) -> DialogButton {
    let change_speakers =
        |change| DialogButton::new("OK", Command::Speakers(Speakers::Change(change)));
    let edit = match prompt {
        Prompt::Note => Edit::Correct(Correction::Note(text)),
        Prompt::NewTier { points } => Edit::Tier(TierEdit::Add { name: text, points }),
        Prompt::Label { tier, start, end } => Edit::Tier(TierEdit::Label(
            tier,
            Interval {
                label: text,
                start,
                end,
            },
        )),
        Prompt::Relabel { tier, label } => Edit::Tier(TierEdit::Relabel(tier, label, text)),
        Prompt::LabelSelection => return DialogButton::close("OK"),
        Prompt::Speaker => match session.and_then(|session| session.stretch.as_ref()) {
            Some(stretch) => {
                return change_speakers(SpeakerChange::Stretch(
                    stretch.speaker,
                    stretch.time.clone(),
                    text,
                ));
            }
            None => Edit::Speaker(text),
        },
        Prompt::SpeakerName(speaker) => {
            return change_speakers(SpeakerChange::Rename(speaker, text));
        }
        Prompt::Annotator => {
            let change = SettingChange::Annotator(text.trim().to_owned());
            return DialogButton::new("OK", Command::Set(change));
        }
    };
    DialogButton::new("OK", Command::Edit(edit))
}

/// A text field that has the focus, and at first all of its text selected.
fn field_ui(ui: &mut Ui, heading: &str, text: &mut String) {
    let label = ui.heading(heading);
    let id = Id::unique(heading);
    if ui.memory(|memory| memory.focused().is_none()) {
        let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
        let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        state.cursor.set_char_range(Some(all));
        state.store(ui.ctx(), id);
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    let field = TextEdit::singleline(text)
        .id(id)
        .desired_width(f32::INFINITY)
        .margin(5);
    ui.add(field).labelled_by(label.id);
}
