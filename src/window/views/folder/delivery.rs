//! What the check before delivery found. A row leads to its word.

use eframe::egui::{RichText, Ui};
use juncture_editor::command::{Command, Folder};
use juncture_editor::state::{JobKind, State, Tab};
use juncture_formats::text::clock;

use super::table::{Click, Heading, REST, TableRow, table_ui};
use crate::window::views::buttons::keyed_button;
use crate::window::views::folded_list::folded_list_ui;
use crate::window::views::outbox::Outbox;
use crate::window::views::theme::{bold, palette};
use crate::window::views::wording::{count, counted, sentence};

pub fn delivery_ui(ui: &mut Ui, state: &State, out: &Outbox) {
    let list = &state.work_list;
    if state.jobs.runs(JobKind::Check) {
        ui.weak("Checking…");
        return;
    }
    let check = Command::Folder(Folder::Show(Tab::Delivery));
    let Some(delivery) = &list.delivery else {
        keyed_button(ui, "Check", check, out);
        return;
    };
    let warning = palette(ui).cursor;
    ui.horizontal(|ui| {
        let ready = format!(
            "{} of {} ready",
            count(delivery.ready),
            counted(delivery.files, "file")
        );
        ui.label(bold(ready, 13.5));
        let faults = delivery
            .findings
            .iter()
            .filter(|finding| finding.breaks_scheme);
        ui.weak(format!(
            "{} against the scheme",
            counted(faults.count(), "place")
        ));
        keyed_button(ui, "Check again", check, out);
    });
    let failures = counted(delivery.failures.len(), "file") + " could not be read";
    folded_list_ui(
        ui,
        RichText::new(failures).color(warning),
        &delivery.failures,
    );
    let absent = counted(delivery.absent.len(), "file")
        + if delivery.absent.len() == 1 {
            " is absent"
        } else {
            " are absent"
        };
    folded_list_ui(ui, RichText::new(absent).color(warning), &delivery.absent);
    if delivery.findings.is_empty() {
        return;
    }

    let headings = [
        Heading::left("File", 190.0),
        Heading::right("Time", 70.0),
        Heading::left("Speaker", 100.0),
        Heading::left("Finding", 310.0),
        Heading::left("Words", REST),
    ];
    let row_at = |place: usize| {
        let finding = &delivery.findings[place];
        TableRow {
            cells: vec![
                list.name_of(&finding.place.path),
                clock(finding.time),
                finding.speaker.clone(),
                sentence(&finding.what),
                finding.quotation.clone(),
            ],
            is_open: false,
            colour: finding.breaks_scheme.then_some(warning),
        }
    };
    if let Some(Click::Row(place)) = table_ui(ui, &headings, delivery.findings.len(), row_at) {
        out.send(Command::Folder(Folder::Go(
            delivery.findings[place].place.clone(),
        )));
    }
}
