//! How keys are written in menus, on buttons and on the help sheet.

use std::sync::Arc;

use eframe::egui::{Context, Id, Key, KeyboardShortcut};
use juncture_editor::command::Command;
use juncture_editor::state::{CustomKeys, Page, State};

use super::keymap::{keys_of, works_while_typing};
use super::keys::{Binding, binding_for};

fn custom_keys_id() -> Id {
    Id::unique("rebound keys")
}

/// The keys that a person has chosen, and whether letters type at present.
type KeysInForce = Arc<(CustomKeys, bool)>;

/// Lets every button know which keys work.
pub fn share_keys(ctx: &Context, state: &State) {
    let is_typing =
        state.typing().is_some() && state.page == Page::Workbench && state.dialogs.is_empty();
    ctx.data_mut(|data| {
        data.insert_temp(
            custom_keys_id(),
            Arc::new((state.settings.keys.clone(), is_typing)),
        )
    });
}

/// The name of a binding's first shortcut that works at present, which is empty if it has none.
pub fn first_key(ctx: &Context, binding: &Binding) -> String {
    let in_force: KeysInForce = ctx
        .data(|data| data.get_temp(custom_keys_id()))
        .unwrap_or_default();
    let (custom_keys, is_typing) = &*in_force;
    let mut keys = keys_of(binding, custom_keys).into_iter();
    let first = keys.find(|key| !is_typing || works_while_typing(key.logical_key, key.modifiers));
    first
        .map(|shortcut| key_name(ctx, &shortcut))
        .unwrap_or_default()
}

pub fn key_for(ctx: &Context, command: &Command) -> String {
    binding_for(command).map_or_else(String::new, |binding| first_key(ctx, binding))
}

pub fn key_name(ctx: &Context, shortcut: &KeyboardShortcut) -> String {
    let key = shortcut.logical_key;
    ctx.format_shortcut(shortcut)
        .replace(key.name(), short_name(key))
}

fn short_name(key: Key) -> &'static str {
    match key {
        Key::ArrowLeft => "←",
        Key::ArrowRight => "→",
        Key::ArrowUp => "↑",
        Key::ArrowDown => "↓",
        Key::Comma => ",",
        Key::Period => ".",
        Key::Escape => "Esc",
        other => other.name(),
    }
}
