//! How keys are written in menus, on buttons and on the help sheet.

use std::sync::Arc;

use eframe::egui::{Context, Id, Key, KeyboardShortcut};
use juncture_editor::command::Command;
use juncture_editor::state::CustomKeys;

use super::keymap::keys_of;
use super::keys::{Binding, binding_for};

fn custom_keys_id() -> Id {
    Id::unique("rebound keys")
}

/// Lets every button know the keys that a person has chosen.
pub fn share_custom_keys(ctx: &Context, custom_keys: &CustomKeys) {
    ctx.data_mut(|data| data.insert_temp(custom_keys_id(), Arc::new(custom_keys.clone())));
}

/// The name of a binding's first shortcut, which is empty if it has none.
pub fn first_key(ctx: &Context, binding: &Binding) -> String {
    let custom_keys: Option<Arc<CustomKeys>> = ctx.data(|data| data.get_temp(custom_keys_id()));
    match keys_of(binding, &custom_keys.unwrap_or_default()).first() {
        Some(shortcut) => key_name(ctx, shortcut),
        None => String::new(),
    }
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
