//! The keys that are in force: the table's, with those that a person has chosen in their place.

use eframe::egui::{Key, KeyboardShortcut, Modifiers};
use juncture_editor::command::{Answer, Command};
use juncture_editor::state::{CustomKeys, SettingChange};

use super::keys::{Binding, bindings};

/// The modifiers' names in the settings.
const MODIFIERS: [(&str, Modifiers); 3] = [
    ("Ctrl", Modifiers::COMMAND),
    ("Alt", Modifiers::ALT),
    ("Shift", Modifiers::SHIFT),
];

pub fn keys_of(binding: &Binding, custom_keys: &CustomKeys) -> Vec<KeyboardShortcut> {
    match custom_keys.get(binding.label) {
        Some(names) => names.iter().filter_map(|name| parse(name)).collect(),
        None => binding.keys.to_vec(),
    }
}

fn parse(name: &str) -> Option<KeyboardShortcut> {
    let mut parts = name.rsplit('+');
    let key = Key::from_name(parts.next()?)?;
    let mut modifiers = Modifiers::NONE;
    for part in parts {
        let (_, modifier) = MODIFIERS.iter().find(|(name, _)| *name == part)?;
        modifiers |= *modifier;
    }
    Some(KeyboardShortcut::new(modifiers, key))
}

fn stored_name(shortcut: &KeyboardShortcut) -> String {
    let mut parts = Vec::new();
    for (name, modifier) in MODIFIERS {
        if shortcut.modifiers.contains(modifier) {
            parts.push(name);
        }
    }
    parts.push(shortcut.logical_key.name());
    parts.join("+")
}

pub fn binding_of(key: Key, held: Modifiers, custom_keys: &CustomKeys) -> Option<&'static Binding> {
    if let Some(binding) = exact_binding(key, held, custom_keys) {
        return Some(binding);
    }
    // Digits and punctuation need Shift on some keyboards.
    let name = key.symbol_or_name();
    let is_sign = name.len() == 1 && !name.starts_with(char::is_alphabetic);
    if !is_sign {
        return None;
    }
    let without_shift = Modifiers {
        shift: false,
        ..held
    };
    exact_binding(key, without_shift, custom_keys)
}

/// The binding of exactly this key. A person's own choice wins over a key that a later version has added to the table.
fn exact_binding(key: Key, held: Modifiers, custom_keys: &CustomKeys) -> Option<&'static Binding> {
    let has_key = |binding: &&Binding| {
        let mut keys = keys_of(binding, custom_keys).into_iter();
        keys.any(|bound| bound.logical_key == key && held.matches_exact(bound.modifiers))
    };
    let mut chosen = bindings().filter(|binding| custom_keys.contains_key(binding.label));
    chosen.find(has_key).or_else(|| bindings().find(has_key))
}

/// The command that gives a binding these keys, or that says which of them is taken.
pub fn rebind(
    binding: &'static Binding,
    keys: &[KeyboardShortcut],
    custom_keys: &CustomKeys,
) -> Command {
    for key in keys {
        if let Some(owner) = exact_binding(key.logical_key, key.modifiers, custom_keys)
            && owner.label != binding.label
        {
            let refusal = format!(
                "{} is the key of “{}”. Take it off there first.",
                stored_name(key),
                owner.label.trim_end_matches('…')
            );
            return Command::Answer(Answer::RefuseKey(refusal));
        }
    }
    let mut names: Vec<String> = Vec::new();
    for name in keys.iter().map(stored_name) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    let is_usual = binding
        .keys
        .iter()
        .map(stored_name)
        .eq(names.iter().cloned());
    Command::Set(SettingChange::Keys(
        binding.label,
        (!is_usual).then_some(names),
    ))
}

pub fn is_a_shortcut(key: Key, modifiers: Modifiers) -> bool {
    let is_function_key = key.name().len() > 1 && key.name().starts_with('F');
    is_function_key || modifiers.command
}

/// Whether a key keeps its command while letters go into the transcript.
pub fn works_while_typing(key: Key, modifiers: Modifiers) -> bool {
    // Windows reports AltGr, which writes characters, as Ctrl and Alt.
    (is_a_shortcut(key, modifiers) && !modifiers.alt)
        || matches!(key, Key::Tab | Key::PageUp | Key::PageDown)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_and_no_label_has_two_commands() {
        for binding in bindings() {
            assert_eq!(
                bindings()
                    .filter(|other| other.label == binding.label)
                    .count(),
                1
            );
            for key in binding.keys {
                let found = binding_of(key.logical_key, key.modifiers, &CustomKeys::new());
                assert_eq!(found.unwrap().label, binding.label);
            }
        }
    }

    #[test]
    fn every_key_is_read_as_it_was_stored() {
        for &key in Key::ALL {
            let shortcut = KeyboardShortcut::new(Modifiers::COMMAND | Modifiers::SHIFT, key);
            assert_eq!(parse(&stored_name(&shortcut)), Some(shortcut));
        }
    }
}
