//! The box around a dialog.

use eframe::egui::{Area, Color32, Context, Frame, Id, Key, Modal, Modifiers, Order, Sense};
use juncture_editor::command::{Answer, Command};
use juncture_editor::state::{Dialog, State};

use super::content::content_ui;
use crate::window::views::outbox::Outbox;

const WIDTH: f32 = 480.0;
const KEYS_WIDTH: f32 = 600.0;
const READING_WIDTH: f32 = 820.0;
const HELP_WIDTH: f32 = 1140.0;

/// Draws the dialog that is on top, if there is one.
pub fn dialog_ui(ctx: &Context, state: &State, out: &Outbox) {
    let Some(dialog) = state.dialogs.last() else {
        return;
    };
    if matches!(dialog, Dialog::Browser) {
        backdrop_ui(ctx);
        return;
    }
    let wanted_width = match dialog {
        Dialog::Help | Dialog::Tags => HELP_WIDTH,
        Dialog::Reading
        | Dialog::Suggestion
        | Dialog::Replacements(_)
        | Dialog::FolderExported(..) => READING_WIDTH,
        Dialog::Keys { .. } => KEYS_WIDTH,
        _ => WIDTH,
    };
    let width = wanted_width.min(ctx.content_rect().width() - 80.0);
    let frame = Frame::popup(&ctx.global_style())
        .inner_margin(18)
        .corner_radius(8);
    let id = Id::unique((
        "dialog",
        state.dialogs.len(),
        std::mem::discriminant(dialog),
    ));
    let modal = Modal::new(id).frame(frame).show(ctx, |ui| {
        ui.set_width(width);
        ui.spacing_mut().item_spacing.y = 8.0;
        content_ui(ui, dialog, state, out)
    });

    match modal.inner {
        Some(button) => {
            if button.closes {
                out.send(Command::Answer(Answer::Close));
            }
            if let Some(command) = button.command {
                out.send(command);
            }
        }
        None => {
            if ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape)) {
                out.send(Command::Answer(Answer::Close));
            }
        }
    }
}

/// Dims the window and takes its clicks. The effects draw the file browser on top of it.
fn backdrop_ui(ctx: &Context) {
    let screen = ctx.content_rect();
    let area = Area::new(Id::unique("backdrop"))
        .order(Order::Middle)
        .fixed_pos(screen.min);
    area.show(ctx, |ui| {
        ui.allocate_rect(screen, Sense::click_and_drag());
        let shade = Color32::from_black_alpha(100);
        ui.painter().rect_filled(screen, 0.0, shade);
    });
}
