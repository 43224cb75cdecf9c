//! Each speaker's channel and pitch range.

use std::ops::RangeInclusive;

use eframe::egui::{ComboBox, DragValue, Grid, Id, ScrollArea, Ui};
use juncture_editor::command::Command;
use juncture_editor::state::{Edit, Session};
use juncture_prosody::{RANGE_LIMITS, USUAL_RANGE};
use juncture_transcript::{Seat, Speaker};

use crate::window::views::outbox::Outbox;

/// The floor stays this many Hz below the ceiling.
const NARROWEST_RANGE: f32 = 20.0;

pub fn channels_ui(ui: &mut Ui, session: &Session, out: &Outbox) {
    ScrollArea::vertical().max_height(360.0).show(ui, |ui| {
        Grid::new("speakers").spacing([14.0, 6.0]).show(ui, |ui| {
            for index in 0..session.editor.transcript().speakers.len() {
                row_ui(ui, session, index, out);
                ui.end_row();
            }
        });
    });
}

fn row_ui(ui: &mut Ui, session: &Session, index: usize, out: &Outbox) {
    let speaker = &session.editor.transcript().speakers[index];
    let label = ui.label(&speaker.name).id;

    let mut channel = speaker.channel;
    let chooser = ComboBox::from_id_salt(index)
        .selected_text(channel_name(session.channels()[index]))
        .show_ui(ui, |ui| {
            ui.selectable_value(&mut channel, None, "Found by listening");
            for offered in (0..session.channel_count()).map(Some) {
                ui.selectable_value(&mut channel, offered, channel_name(offered));
            }
        });
    chooser.response.labelled_by(label);
    let pitch_range = range_ui(ui, speaker.pitch_range, label);

    if channel != speaker.channel || pitch_range != speaker.pitch_range {
        let described = Speaker {
            name: speaker.name.clone(),
            channel,
            seat: if channel == speaker.channel {
                speaker.seat
            } else {
                Seat::Unknown
            },
            pitch_range,
            words: Vec::new(),
        };
        out.send(Command::Edit(Edit::Describe(index, described)));
    }
}

fn channel_name(channel: Option<usize>) -> String {
    match channel {
        Some(channel) => format!("Channel {}", channel + 1),
        None => "All channels".to_owned(),
    }
}

/// Returns the range as the person has left it. `None` lets the tracker find it.
fn range_ui(ui: &mut Ui, range: Option<[f32; 2]>, label: Id) -> Option<[f32; 2]> {
    let mut is_set = range.is_some();
    ui.checkbox(&mut is_set, "Set the range");

    let [lowest, highest] = RANGE_LIMITS;
    let [mut floor, mut ceiling] = range.unwrap_or(USUAL_RANGE);
    let floors = lowest..=ceiling - NARROWEST_RANGE;
    let ceilings = floor + NARROWEST_RANGE..=highest;
    ui.add_enabled(is_set, hertz(&mut floor, floors))
        .labelled_by(label);
    ui.add_enabled(is_set, hertz(&mut ceiling, ceilings))
        .labelled_by(label);
    is_set.then_some([floor, ceiling])
}

fn hertz(value: &mut f32, range: RangeInclusive<f32>) -> DragValue<'_> {
    DragValue::new(value)
        .range(range)
        .suffix(" Hz")
        .max_decimals(0)
        .update_while_editing(false)
}
