//! Changing a setting.

use crate::effect::Effect;
use crate::state::{Dialog, SettingChange, State};

pub fn change(state: &mut State, effects: &mut Vec<Effect>, change: SettingChange) {
    state.settings.apply(change.clone());
    effects.push(Effect::StoreSetting(change));
}

/// Applies a change that a person made in a dialog.
pub fn handle_command(state: &mut State, effects: &mut Vec<Effect>, wanted: SettingChange) {
    if let Some(Dialog::Keys { waiting, refusal }) = state.dialogs.last_mut() {
        *waiting = None;
        refusal.clear();
    }
    change(state, effects, wanted);
}
