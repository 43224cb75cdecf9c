//! The preview of a replacement: each place in its context, with a tick.

use eframe::egui::text::LayoutJob;
use eframe::egui::{Checkbox, FontId, Label, ScrollArea, Stroke, TextFormat, Ui};
use juncture_editor::command::{Command, Replace};
use juncture_editor::state::{PreviewedPlace, State};
use juncture_formats::text::clock;

use super::buttons::DialogButton;
use crate::window::views::outbox::Outbox;
use crate::window::views::theme::palette;
use crate::window::views::wording::counted;

const ROW_HEIGHT: f32 = 20.0;
const LIST_HEIGHT: f32 = 340.0;
const WHERE_WIDTH: f32 = 150.0;

pub fn replacements_ui(
    ui: &mut Ui,
    places: &[PreviewedPlace],
    state: &State,
    out: &Outbox,
) -> Vec<DialogButton> {
    let ticked = places.iter().filter(|place| place.is_ticked).count();
    ui.heading(format!("Replace at {}?", counted(ticked, "place")));
    ui.label(match places.iter().any(|place| place.file.is_some()) {
        true => "Undo takes back the open file's changes. The other files get theirs in a saved project, and their transcripts stay as they are.",
        false => "Untick what is to stay. One Undo takes all of it back.",
    });
    ui.spacing_mut().item_spacing.y = 2.0;
    let area = ScrollArea::vertical()
        .max_height(LIST_HEIGHT)
        .auto_shrink([false, true]);
    area.show_rows(ui, ROW_HEIGHT, places.len(), |ui, in_view| {
        for (number, place) in in_view.clone().zip(&places[in_view]) {
            ui.horizontal(|ui| {
                ui.set_height(ROW_HEIGHT);
                let file = place
                    .file
                    .as_ref()
                    .map(|file| state.work_list.name_of(file) + ", ")
                    .unwrap_or_default();
                ui.scope(|ui| {
                    ui.set_width(WHERE_WIDTH);
                    ui.style_mut().wrap_mode = Some(eframe::egui::TextWrapMode::Truncate);
                    if ui
                        .add(Checkbox::new(
                            &mut { place.is_ticked },
                            file + &clock(place.time),
                        ))
                        .clicked()
                    {
                        out.send(Command::Replace(Replace::Tick(number)));
                    }
                });
                ui.add(Label::new(in_context(ui, place)).truncate());
            });
        }
    });
    ui.add_space(6.0);
    vec![
        DialogButton::new("Replace", Command::Replace(Replace::Apply)).leaving_it_open(),
        DialogButton::close("Cancel"),
    ]
}

fn in_context(ui: &Ui, place: &PreviewedPlace) -> LayoutJob {
    let palette = palette(ui);
    let plain = |color| TextFormat::simple(FontId::proportional(13.5), color);
    let old = TextFormat {
        strikethrough: Stroke::new(1.0, palette.cursor),
        ..plain(palette.cursor)
    };
    let new = TextFormat {
        background: palette.tint(palette.accent, 0.18),
        ..plain(palette.ink)
    };
    let [before, after] = &place.context;
    let mut job = LayoutJob::default();
    for (text, format) in [
        (before, plain(palette.faint)),
        (&place.replacement.old, old),
        (&place.replacement.new, new),
        (after, plain(palette.faint)),
    ] {
        job.append(text, 4.0, format);
    }
    job
}
