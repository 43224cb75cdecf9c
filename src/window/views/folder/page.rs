//! The page's heading, its tabs and its export.

use eframe::egui::{Align, Frame, Layout, Margin, Ui};
use juncture_editor::command::{Command, File, Folder};
use juncture_editor::state::{Purpose, State, Tab};

use super::agreement::agreement_ui;
use super::delivery::delivery_ui;
use super::files::files_ui;
use super::names::names_ui;
use crate::window::views::buttons::{keyed_button, switch};
use crate::window::views::menus::folder_export_ui;
use crate::window::views::outbox::Outbox;

const BUTTON_HEIGHT: f32 = 24.0;
const TABS: [(Tab, &str); 4] = [
    (Tab::Files, "Files"),
    (Tab::Delivery, "Check before delivery"),
    (Tab::Agreement, "Agreement"),
    (Tab::Names, "Take names out"),
];

pub fn folder_ui(ui: &mut Ui, state: &State, out: &Outbox) {
    let list = &state.work_list;
    Frame::new()
        .inner_margin(Margin::symmetric(16, 10))
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.heading("Folder");
                ui.add_space(12.0);
                for (tab, label) in TABS {
                    switch(
                        ui,
                        list.tab == tab,
                        label,
                        Command::Folder(Folder::Show(tab)),
                        out,
                    );
                }
                if list.folder.is_some() {
                    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                        ui.menu_button("Export all files", |ui| folder_export_ui(ui, out));
                    });
                }
            });
            ui.add_space(4.0);
            // With this height, text beside a button is level with it.
            ui.spacing_mut().interact_size.y = BUTTON_HEIGHT;
            match list.tab {
                Tab::Delivery => delivery_ui(ui, state, out),
                Tab::Names => names_ui(ui, state, out),
                Tab::Files | Tab::Agreement if list.folder.is_none() => {
                    keyed_button(
                        ui,
                        "Open a folder…",
                        Command::File(File::Pick(Purpose::Folder)),
                        out,
                    );
                }
                Tab::Files => files_ui(ui, state, out),
                Tab::Agreement => agreement_ui(ui, state, out),
            }
        });
}
