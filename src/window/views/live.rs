//! The page while a recording is being made: the sound as it comes, and its words as they are recognized.

use eframe::egui::{
    Align, Align2, Button, Color32, FontId, Frame, Label, Layout, Margin, Mesh, Painter, Rect,
    RichText, ScrollArea, Sense, Stroke, Ui, pos2, vec2,
};
use juncture_editor::command::{Command, Recorder};
use juncture_editor::state::{Live, Trace};
use juncture_formats::text::clock;
use juncture_transcript::Word;

use super::marks::{Highlight, chip_ui, run_leftward, wrapped_ui};
use super::outbox::Outbox;
use super::presentation::{SIDES, begin_unit, shown_words, type_size};
use super::theme::{Palette, bold, palette};

/// Only this many of the latest units are laid out.
const SHOWN_UNITS: usize = 20;
/// The sound takes the first share of the page's height, and the waveform takes the second share of that.
const SOUND_SHARE: f32 = 0.3;
const WAVEFORM_SHARE: f32 = 0.45;
/// Sound that is quieter than this is not magnified any further.
const LEAST_PEAK: f32 = 0.05;
/// The ends of the F0 scale and the places of its grid lines, in Hz.
const F0_RANGE: [f32; 2] = [60.0, 480.0];
const F0_LINES: [f32; 3] = [100.0, 200.0, 400.0];
const SCALE_WIDTH: f32 = 52.0;
const SILENCE_WARNING: &str = "The microphone is silent. Is it muted or unplugged? Edit ▸ Settings ▸ Microphone chooses another.";

pub fn live_ui(ui: &mut Ui, live: &Live, out: &Outbox) {
    let size = type_size(ui);
    let sound_height = ui.available_height() * SOUND_SHARE;
    Frame::new()
        .inner_margin(Margin::symmetric(32, 16))
        .show(ui, |ui| {
            ui.horizontal(|ui| header_ui(ui, live, out));
            if live.trace.is_silent && !live.is_finishing {
                warning_ui(ui, SILENCE_WARNING);
            }
            if let Some(warning) = live.loss_warning() {
                warning_ui(ui, &warning);
            }
            ui.add_space(8.0);
            trace_ui(ui, &live.trace, sound_height);
            ui.add_space(8.0);

            ui.spacing_mut().item_spacing.x = size * 1.5;
            ui.columns(SIDES.len(), |columns| {
                for (ui, side) in columns.iter_mut().zip(SIDES) {
                    ui.label(bold(side.title(), size * 0.75).weak());
                    ui.separator();
                }
            });
            ScrollArea::vertical()
                .stick_to_bottom(true)
                .auto_shrink(false)
                .show(ui, |ui| units_ui(ui, live, size));
        });
}

fn header_ui(ui: &mut Ui, live: &Live, out: &Outbox) {
    ui.set_min_height(40.0);
    let length = clock(live.trace.seconds);
    if live.is_finishing {
        ui.spinner();
        ui.label(bold(format!("Finishing {length}"), 22.0));
        ui.weak("The microphone is off.");
        return;
    }

    ui.label(bold(format!("● Recording {length}"), 22.0).color(palette(ui).cursor));
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let stop = Button::new(RichText::new("■ Stop").size(16.0)).selected(true);
        if ui.add(stop.min_size(vec2(120.0, 36.0))).clicked() {
            out.send(Command::Recorder(Recorder::Stop));
        }
        ui.add_space(12.0);
        let place = format!(
            "Nothing leaves this computer. The sound goes to {}",
            live.path.display()
        );
        ui.add_space(12.0);
        ui.add(Label::new(RichText::new(place).weak()).truncate());
    });
}

fn warning_ui(ui: &mut Ui, text: &str) {
    let frame = Frame::new()
        .fill(palette(ui).note)
        .inner_margin(8)
        .corner_radius(4);
    frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.label(text);
    });
}

fn trace_ui(ui: &mut Ui, trace: &Trace, height: f32) {
    let palette = palette(ui);
    let (whole, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let painter = ui.painter_at(whole);
    painter.rect_filled(whole, 4.0, palette.panel);
    let lanes = whole
        .with_min_x(whole.left() + SCALE_WIDTH)
        .shrink2(vec2(0.0, 6.0));
    let (upper, lower) = lanes.split_top_bottom_at_fraction(WAVEFORM_SHARE);
    draw_waveform(&painter, upper, trace, palette.speaker(0));
    draw_f0(&painter, lower, trace, palette);
    painter.vline(
        whole.right() - 1.0,
        whole.y_range(),
        Stroke::new(2.0, palette.cursor),
    );
}

/// Where a frame is drawn. The newest lies at the right edge.
fn x_of(frame: usize, trace: &Trace, lane: Rect) -> f32 {
    let age = trace.extremes.len() - frame;
    lane.right() - age as f32 * lane.width() / Trace::FRAMES as f32
}

fn draw_waveform(painter: &Painter, lane: Rect, trace: &Trace, colour: Color32) {
    let samples = trace.extremes.as_flattened().iter();
    let peak = samples.fold(LEAST_PEAK, |peak, sample| peak.max(sample.abs()));
    let y_of = |sample: f32| lane.center().y - sample / peak * lane.height() / 2.0;
    let mut mesh = Mesh::default();
    for (frame, &[lowest, highest]) in trace.extremes.iter().enumerate() {
        let xs = x_of(frame, trace, lane)..=x_of(frame + 1, trace, lane);
        let ys = y_of(highest) - 0.5..=y_of(lowest) + 0.5;
        mesh.add_colored_rect(Rect::from_x_y_ranges(xs, ys), colour);
    }
    painter.add(mesh);
}

fn draw_f0(painter: &Painter, lane: Rect, trace: &Trace, palette: &Palette) {
    let [lowest, highest] = F0_RANGE;
    let y_of = |hz: f32| {
        let share = (hz / lowest).log(highest / lowest).clamp(0.0, 1.0);
        lane.bottom() - share * lane.height()
    };
    for hz in F0_LINES {
        painter.hline(lane.x_range(), y_of(hz), Stroke::new(1.0, palette.line));
        let anchor = pos2(lane.left() - 6.0, y_of(hz));
        let font = FontId::proportional(11.0);
        painter.text(
            anchor,
            Align2::RIGHT_CENTER,
            format!("{hz} Hz"),
            font,
            palette.faint,
        );
    }
    let mut mesh = Mesh::default();
    for (frame, &hz) in trace.f0.iter().enumerate().filter(|(_, hz)| **hz > 0.0) {
        let dot = Rect::from_center_size(pos2(x_of(frame, trace, lane), y_of(hz)), vec2(2.5, 2.5));
        mesh.add_colored_rect(dot, palette.accent);
    }
    painter.add(mesh);
}

fn units_ui(ui: &mut Ui, live: &Live, size: f32) {
    let units = live.transcript.units();
    if units.is_empty() {
        ui.add_space(size * 0.5);
        ui.label(
            RichText::new("Speak. The words appear at each pause.")
                .size(size * 0.7)
                .weak(),
        );
    }
    for unit in &units[units.len().saturating_sub(SHOWN_UNITS)..] {
        ui.add_space(size * 0.4);
        ui.columns(SIDES.len(), |columns| {
            for (ui, side) in columns.iter_mut().zip(SIDES) {
                let words = shown_words(unit.of(&live.transcript), side);
                wrapped_ui(ui, run_leftward(unit.of(&live.transcript)), |ui| {
                    words_ui(ui, &words, size)
                });
            }
        });
    }
}

fn words_ui(ui: &mut Ui, words: &[(usize, Word)], size: f32) {
    begin_unit(ui, size);
    for (_, word) in words {
        chip_ui(ui, word, size, Highlight::default(), palette(ui));
    }
}
