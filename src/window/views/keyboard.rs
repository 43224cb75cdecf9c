//! Turns key presses into commands, and hides them from egui, which would move the focus with some.

use std::collections::VecDeque;

use eframe::egui::{Context, Event, FocusDirection, Key, KeyboardShortcut, Modifiers, Popup};
use juncture_editor::command::{Answer, Command, Sound, View};
use juncture_editor::state::{CustomKeys, Dialog, Edit, Page, State};

use super::keymap::{binding_of, is_a_shortcut, keys_of, rebind, works_while_typing};
use super::keys::bindings;
use super::text_keys::text_command;

/// The input of one frame, while it is searched for bound keys.
pub struct Keyboard {
    ctx: Context,
    unread: VecDeque<Event>,
    /// The events that were no commands, which egui gets back.
    unbound: Vec<Event>,
}

impl Keyboard {
    pub fn take(ctx: &Context) -> Self {
        let events = ctx.input_mut(|input| std::mem::take(&mut input.events));
        Self {
            ctx: ctx.clone(),
            unread: events.into(),
            unbound: Vec::new(),
        }
    }

    /// The command of the next bound key. No key is bound while a dialog or a menu is open.
    pub fn next_command(&mut self, state: &State) -> Option<Command> {
        let is_free = state.dialogs.is_empty() && !Popup::is_any_open(&self.ctx);
        let custom_keys = &state.settings.keys;
        let is_in_a_field = self.ctx.text_edit_focused();
        let typist = state.session.as_ref().filter(|session| {
            session.typing.is_some() && state.page == Page::Workbench && is_free && !is_in_a_field
        });
        while let Some(event) = self.unread.pop_front() {
            let command = match (state.dialogs.last(), typist) {
                (
                    Some(Dialog::Keys {
                        waiting: Some(label),
                        ..
                    }),
                    _,
                ) => capture(&event, label, custom_keys),
                (_, Some(session)) => text_command(&event, &self.ctx, session)
                    .map(Command::Text)
                    .or_else(|| bound_while_typing(&event, custom_keys)),
                _ => bound_to(&event, is_in_a_field, custom_keys)
                    .filter(|command| is_free && works_on(state.page, command)),
            };
            if let Some(command) = command.or_else(|| {
                released_pedal(&event, custom_keys).filter(|_| is_free && !is_in_a_field)
            }) {
                // A letter's text follows its key. It must not land in the prompt or at the caret that the key opens.
                if typist.is_none()
                    && pressed(&event).is_some_and(|(key, modifiers)| is_typed(key, modifiers))
                {
                    self.unread
                        .pop_front_if(|next| matches!(next, Event::Text(_)));
                }
                self.ctx
                    .memory_mut(|memory| memory.move_focus(FocusDirection::None));
                return Some(command);
            }
            self.unbound.push(event);
        }
        None
    }

    pub fn give_back(self) {
        self.ctx.input_mut(|input| input.events = self.unbound);
    }
}

/// Whether a key's command works on a page. No key corrects words that are out of sight, and Tab and Enter are left to
/// the page's fields.
fn works_on(page: Page, command: &Command) -> bool {
    let needs_the_words = matches!(
        command,
        Command::Edit(_)
            | Command::Text(_)
            | Command::SoundEdit(_)
            | Command::Ask(_)
            | Command::Speakers(_)
            | Command::Sound(Sound::Selection | Sound::StepBack)
    );
    !(needs_the_words && matches!(page, Page::Statistics | Page::Search | Page::Folder))
}

/// The command of a key press. While `typing`, only keys that a text field has no use for count.
pub fn bound_to(event: &Event, typing: bool, custom_keys: &CustomKeys) -> Option<Command> {
    let (key, modifiers) = pressed(event)?;
    let binding = binding_of(key, modifiers, custom_keys)?;
    // Even a command that works while typing is ignored if its key is a letter, which a person may have given to it.
    let works_in_a_field = matches!(
        binding.command,
        Command::File(_)
            | Command::Folder(_)
            | Command::Edit(Edit::Match(_))
            | Command::View(View::Help | View::Page(_))
    );
    if typing && (!is_a_shortcut(key, modifiers) || !works_in_a_field) {
        return None;
    }
    Some(binding.command.clone())
}

/// Whether a key writes a character.
fn is_typed(key: Key, modifiers: Modifiers) -> bool {
    let is_silent = matches!(
        key,
        Key::Enter | Key::Escape | Key::Tab | Key::Delete | Key::Backspace
    ) || key.name().starts_with("Arrow");
    !is_a_shortcut(key, modifiers) && !is_silent
}

/// The command of a key that the transcript's caret has no use for.
fn bound_while_typing(event: &Event, custom_keys: &CustomKeys) -> Option<Command> {
    let (key, modifiers) = pressed(event)?;
    let binding = binding_of(key, modifiers, custom_keys)?;
    works_while_typing(key, modifiers).then(|| binding.command.clone())
}

fn released_pedal(event: &Event, custom_keys: &CustomKeys) -> Option<Command> {
    let Event::Key {
        key,
        pressed: false,
        modifiers,
        ..
    } = event
    else {
        return None;
    };
    let is_the_pedal =
        binding_of(*key, *modifiers, custom_keys)?.command == Command::Sound(Sound::Pedal(true));
    is_the_pedal.then_some(Command::Sound(Sound::Pedal(false)))
}

/// What a key press does while a command waits for its new key. Escape gives up.
fn capture(event: &Event, label: &str, custom_keys: &CustomKeys) -> Option<Command> {
    let (key, modifiers) = pressed(event)?;
    let is_modifier = ["Shift", "Control", "Alt", "Super"]
        .iter()
        .any(|name| key.name().starts_with(name));
    if is_modifier {
        return None;
    }
    if key == Key::Escape {
        return Some(Command::Answer(Answer::AwaitKey(None)));
    }
    let binding = bindings().find(|binding| binding.label == label)?;
    let mut keys = keys_of(binding, custom_keys);
    keys.push(KeyboardShortcut::new(modifiers, key));
    Some(rebind(binding, &keys, custom_keys))
}

fn pressed(event: &Event) -> Option<(Key, Modifiers)> {
    match event {
        Event::Key {
            key,
            pressed: true,
            modifiers,
            ..
        } => Some((*key, *modifiers)),
        Event::Copy => Some((Key::C, Modifiers::COMMAND)),
        _ => None,
    }
}
