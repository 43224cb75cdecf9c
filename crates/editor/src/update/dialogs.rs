//! Opening a prompt, and taking what is typed or chosen in a dialog.

use std::mem::discriminant;

use anyhow::{Result, bail, ensure};
use juncture_transcript::Word;

use crate::command::Answer;
use crate::state::{Dialog, Prompt, State};

pub fn ask(state: &mut State, prompt: Prompt) -> Result<()> {
    let text = match prompt {
        Prompt::Annotator => state.settings.annotator.clone(),
        Prompt::Note => selected(state)?
            .last()
            .map(|word| word.note.clone())
            .unwrap_or_default(),
        Prompt::SpeakerName(speaker) => {
            let transcript = state.open_session()?.editor.transcript();
            transcript.speakers[speaker].name.clone()
        }
        Prompt::Speaker => {
            selected(state)?;
            String::new()
        }
    };
    state.dialogs.push(Dialog::Prompt(prompt, text));
    Ok(())
}

fn selected(state: &mut State) -> Result<&[Word]> {
    let words = state.open_session()?.editor.selected();
    ensure!(!words.is_empty(), "select a word first");
    Ok(words)
}

pub fn answer(state: &mut State, answer: Answer) -> Result<()> {
    match answer {
        Answer::Close => {
            state.dialogs.pop();
        }
        Answer::Type(typed) => {
            let Some(Dialog::Prompt(_, text)) = state.dialogs.last_mut() else {
                bail!("no dialog asks for text");
            };
            *text = typed;
        }
        Answer::Transcribing(choices, heard) => {
            replace_dialog(state, Dialog::Transcribe(choices, heard))
        }
        Answer::Language(language) => replace_dialog(state, Dialog::Language(language)),
        Answer::HowMany(wanted) => replace_dialog(state, Dialog::HowMany(wanted)),
        Answer::AwaitKey(waiting) => ask_for_key(state, waiting, String::new())?,
        Answer::RefuseKey(refusal) => ask_for_key(state, None, refusal)?,
        Answer::Choose(choices) => {
            let Some(Dialog::Choose(request, _)) = state.dialogs.last_mut() else {
                bail!("no dialog offers a choice");
            };
            *request.choices = choices;
        }
    }
    Ok(())
}

/// Puts a dialog in the place of the open one of its kind.
fn replace_dialog(state: &mut State, changed: Dialog) {
    let is_alike = |dialog: &&mut Dialog| discriminant(&**dialog) == discriminant(&changed);
    if let Some(dialog) = state.dialogs.iter_mut().rfind(is_alike) {
        *dialog = changed;
    }
}

fn ask_for_key(state: &mut State, waiting: Option<&'static str>, refusal: String) -> Result<()> {
    let Some(dialog @ Dialog::Keys { .. }) = state.dialogs.last_mut() else {
        bail!("no dialog asks for a key");
    };
    *dialog = Dialog::Keys { waiting, refusal };
    Ok(())
}
