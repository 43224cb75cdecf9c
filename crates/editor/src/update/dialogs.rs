//! Opening a prompt, and taking what is typed or chosen in a dialog.

use std::mem::discriminant;

use anyhow::{Context, Result, bail, ensure};
use juncture_transcript::{Word, to_millisecond};

use crate::command::Answer;
use crate::state::{Dialog, Prompt, Session, State};

pub fn ask(state: &mut State, prompt: Prompt) -> Result<()> {
    let text = match prompt {
        Prompt::LabelSelection => {
            let placed = label_for_selection(state.open_session()?)?;
            return ask(state, placed);
        }
        Prompt::NewTier { .. } | Prompt::Label { .. } => {
            state.open_session()?;
            String::new()
        }
        Prompt::Relabel { tier, label } => {
            let tier = state.open_session()?.editor.transcript().tiers.get(tier);
            tier.and_then(|tier| tier.labels.get(label))
                .context("there is no such label")?
                .label
                .clone()
        }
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

/// A point goes to the middle of a stretch that was dragged over, and else to the word's stressed vowel or its middle.
fn label_for_selection(session: &Session) -> Result<Prompt> {
    let tiers = &session.editor.transcript().tiers;
    let Some(last) = tiers.len().checked_sub(1) else {
        return Ok(Prompt::NewTier { points: false });
    };
    let tier = session.last_tier.unwrap_or(last).min(last);
    let mut time = session.selection().context("select a word first")?.time;
    if let ([word], None, true) = (
        session.editor.selected(),
        &session.stretch,
        tiers[tier].points,
    ) && let Some(vowel) = word.stressed_vowel()
    {
        time = vowel.start..vowel.end;
    }
    let middle = to_millisecond(time.start.midpoint(time.end));
    let length = time.end - time.start;
    let there = tiers[tier]
        .labels
        .iter()
        .position(|label| (label.start..=label.end).contains(&middle));
    let is_a_part =
        |&place: &usize| !tiers[tier].points && 2.0 * tiers[tier].labels[place].duration() < length;
    ensure!(
        !there.as_ref().is_some_and(is_a_part),
        "a part of the selection has a label on “{}” already",
        tiers[tier].name
    );
    Ok(there.map_or_else(
        || Prompt::label_at(session, tier, middle),
        |label| Prompt::Relabel { tier, label },
    ))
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
