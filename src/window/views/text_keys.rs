//! The keys of any text editor, for the transcript's caret. They cannot be changed.

use eframe::egui::{Context, Event, ImeEvent, Key, Modifiers};
use juncture_editor::command::Text;
use juncture_editor::state::{CaretMotion, Reach, Session};

use super::flow::{LineMotion, caret_runs_leftward, place_after};

pub fn text_command(event: &Event, ctx: &Context, session: &Session) -> Option<Text> {
    Some(match event {
        Event::Text(text) | Event::Paste(text) | Event::Ime(ImeEvent::Commit(text)) => {
            Text::Insert(text.clone())
        }
        Event::Ime(ImeEvent::Preedit { text, .. }) => Text::Compose(text.clone()),
        Event::Copy => Text::Copy,
        Event::Cut => Text::Cut,
        // While an input method composes, these keys are its own.
        Event::Key {
            key,
            pressed: true,
            modifiers,
            ..
        } if session.typing.as_ref()?.composing.is_empty() => {
            key_command(*key, *modifiers, ctx, session)?
        }
        _ => return None,
    })
}

fn key_command(key: Key, modifiers: Modifiers, ctx: &Context, session: &Session) -> Option<Text> {
    // A Mac goes by words with Alt, and to the ends of a line with Cmd.
    let reach = if modifiers.ctrl || modifiers.alt {
        Reach::Word
    } else {
        Reach::Letter
    };
    let in_lines = |motion: LineMotion| place_after(motion, ctx, session);
    let motion = match key {
        Key::Escape => return Some(Text::End),
        Key::Enter => return Some(Text::SplitTurn),
        Key::Backspace => return Some(Text::Delete(CaretMotion::Back(reach))),
        Key::Delete => return Some(Text::Delete(CaretMotion::Forward(reach))),
        Key::A if modifiers.command_only() => return Some(Text::SelectAll),
        Key::ArrowLeft if modifiers.mac_cmd => in_lines(LineMotion::Start),
        Key::ArrowRight if modifiers.mac_cmd => in_lines(LineMotion::End),
        Key::ArrowLeft | Key::ArrowRight
            if (key == Key::ArrowLeft) == caret_runs_leftward(session) =>
        {
            CaretMotion::Forward(reach)
        }
        Key::ArrowLeft | Key::ArrowRight => CaretMotion::Back(reach),
        Key::Home | Key::ArrowUp if modifiers.command => CaretMotion::Back(Reach::All),
        Key::End | Key::ArrowDown if modifiers.command => CaretMotion::Forward(Reach::All),
        Key::Home => in_lines(LineMotion::Start),
        Key::End => in_lines(LineMotion::End),
        Key::ArrowUp => in_lines(LineMotion::Up),
        Key::ArrowDown => in_lines(LineMotion::Down),
        _ => return None,
    };
    Some(if modifiers.shift {
        Text::Extend(motion)
    } else {
        Text::Move(motion)
    })
}
