//! Beside the workbench: the files of an opened folder, and how far the review of each has come.

use std::path::Path;

use eframe::egui::{
    Atom, Button, Label, ProgressBar, RichText, Role, ScrollArea, Ui, WidgetInfo, vec2,
};
use juncture_base::files::stem;
use juncture_editor::command::{Command, File};
use juncture_editor::state::{OpenRequest, State, Summary, WorkItem};
use juncture_formats::text::clock;

use super::folder::{errors_text, progress_text, summary_of};
use super::outbox::Outbox;
use super::theme::{bold, palette};
use super::wording::count;

const ITEM_HEIGHT: f32 = 68.0;

pub fn work_list_ui(ui: &mut Ui, state: &State, out: &Outbox) {
    let items = &state.work_list.items;
    let done = items
        .iter()
        .filter_map(WorkItem::known)
        .filter(|summary| summary.is_done());
    let heading = format!(
        "{} of {} files done",
        count(done.count()),
        count(items.len())
    );
    ui.label(bold(heading, 13.5));

    // The list follows the open file, and can be scrolled away from it.
    let open_place = state.place_in_work_list();
    let followed = ui.make_persistent_id("followed");
    let mut area = ScrollArea::vertical().auto_shrink(false);
    if let Some(place) = open_place
        && ui.data(|data| data.get_temp(followed)) != Some(place)
    {
        ui.data_mut(|data| data.insert_temp(followed, place));
        let step = ITEM_HEIGHT + ui.spacing().item_spacing.y;
        area = area
            .vertical_scroll_offset((place as f32 * step - ui.available_height() / 2.0).max(0.0));
    }
    area.show_rows(ui, ITEM_HEIGHT, items.len(), |ui, visible_places| {
        for place in visible_places {
            let item = &items[place];
            ui.vertical(|ui| {
                ui.set_height(ITEM_HEIGHT);
                ui.spacing_mut().item_spacing.y = 1.0;
                name_ui(ui, &item.path, open_place == Some(place), out);
                match (summary_of(state, item), &item.summary) {
                    (Some(summary), _) => summary_ui(ui, &summary),
                    (None, Some(Err(why))) => {
                        let text = RichText::new("cannot be read").small();
                        ui.label(text.color(palette(ui).cursor)).on_hover_text(why);
                    }
                    (None, _) => {}
                }
            });
        }
    });
}

fn name_ui(ui: &mut Ui, path: &Path, is_open: bool, out: &Outbox) {
    let button = Button::selectable(is_open, (stem(path), Atom::grow()))
        .truncate()
        .min_size(vec2(ui.available_width(), 0.0));
    let response = ui.add(button).on_hover_text(path.display().to_string());
    if response.clicked() {
        let request = OpenRequest::new(vec![path.to_owned()]);
        out.send(Command::File(File::Open(request)));
    }
}

fn summary_ui(ui: &mut Ui, summary: &Summary) {
    let mut progress = progress_text(summary);
    let bar = ProgressBar::new(summary.tally.share_reviewed())
        .desired_height(3.0)
        .fill(palette(ui).accent);
    ui.add(bar)
        .widget_info(|| WidgetInfo::labeled(Role::ProgressIndicator, true, &progress));

    if let Some(name) = &summary.last_annotator {
        progress += &format!(" · {name}");
    }
    let mut size = clock(summary.seconds);
    if let Some(errors) = errors_text(summary).filter(|_| !summary.is_done()) {
        size += &format!(" · errors: {errors}");
    }
    for line in [progress, size] {
        ui.add(Label::new(RichText::new(line).small().weak()).truncate());
    }
}
