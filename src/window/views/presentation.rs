//! For an audience: the words as spoken beside the clean transcript, in large type, following playback.

use eframe::egui::{Align, Frame, Layout, Margin, ScrollArea, Ui, Vec2, vec2};
use juncture_editor::command::{Command, Sound};
use juncture_transcript::{Unit, Word, WordId, clean_words};

use super::buttons::{keyed_button, record_button};
use super::marks::{CHIP_HEIGHT, Highlight, chip_ui, respond, run_leftward, wrapped_ui};
use super::scene::Scene;
use super::theme::bold;

/// How many units are shown before and after the current one.
const UNITS_BEFORE: usize = 1;
const UNITS_AFTER: usize = 6;
/// The page's width as a multiple of the size of its type.
const WIDTH_IN_EMS: f32 = 48.0;

#[derive(Clone, Copy)]
pub enum Side {
    AsSpoken,
    Clean,
}

pub const SIDES: [Side; 2] = [Side::AsSpoken, Side::Clean];

impl Side {
    pub fn title(self) -> &'static str {
        match self {
            Self::AsSpoken => "As spoken",
            Self::Clean => "Clean",
        }
    }
}

/// The size of the type on a page of this width.
pub fn type_size(ui: &Ui) -> f32 {
    (ui.available_width() / WIDTH_IN_EMS)
        .clamp(20.0, 64.0)
        .round()
}

/// Sets the spacing for a unit's words.
pub fn begin_unit(ui: &mut Ui, size: f32) {
    ui.spacing_mut().item_spacing = vec2(size * 0.1, size * 0.12);
    ui.set_row_height(size * CHIP_HEIGHT);
}

pub fn presentation_ui(ui: &mut Ui, scene: &Scene) {
    let current = current_unit(scene).unwrap_or(0);
    let size = type_size(ui);
    let frame = Frame::new().inner_margin(Margin::symmetric(32, 16));
    frame.show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = size * 1.5;
        ui.columns(SIDES.len(), |columns| {
            for (ui, side) in columns.iter_mut().zip(SIDES) {
                heading_ui(ui, scene, side, size);
            }
        });
        ScrollArea::vertical()
            .id_salt(current)
            .auto_shrink(false)
            .show(ui, |ui| units_ui(ui, scene, current, size));
    });
}

/// The place of the unit that is being played, or else of the selected one.
fn current_unit(scene: &Scene) -> Option<usize> {
    let editor = &scene.session.editor;
    let Some(time) = scene.cursor else {
        return editor.unit_of(editor.focus()?);
    };
    let started = editor
        .units()
        .partition_point(|unit| unit.of(editor.transcript())[0].start <= time);
    Some(started.saturating_sub(1))
}

fn heading_ui(ui: &mut Ui, scene: &Scene, side: Side, size: f32) {
    let button_label = match side {
        _ if scene.cursor.is_some() => "Pause",
        Side::AsSpoken => "Play",
        Side::Clean => "Play clean",
    };
    let sound = match side {
        Side::AsSpoken => Sound::Onward,
        Side::Clean => Sound::Clean,
    };
    ui.horizontal(|ui| {
        ui.label(bold(side.title(), size * 0.75).weak());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 8.0;
            keyed_button(ui, button_label, Command::Sound(sound), scene.out);
            if matches!(side, Side::AsSpoken) {
                record_button(ui, Vec2::ZERO, None, scene.out);
            }
        });
    });
    ui.separator();
}

fn units_ui(ui: &mut Ui, scene: &Scene, current: usize, size: f32) {
    let units = scene.session.editor.units();
    let first = current.saturating_sub(UNITS_BEFORE);
    let end = current + UNITS_AFTER + 1;
    for (place, unit) in units.iter().enumerate().take(end).skip(first) {
        let is_dimmed = scene.cursor.is_some() && place != current;
        ui.add_space(size * 0.5);
        ui.columns(SIDES.len(), |columns| {
            for (ui, side) in columns.iter_mut().zip(SIDES) {
                ui.set_opacity(if is_dimmed { 0.5 } else { 1.0 });
                let is_leftward = run_leftward(unit.of(scene.session.editor.transcript()));
                wrapped_ui(ui, is_leftward, |ui| unit_ui(ui, scene, unit, side, size));
            }
        });
    }
}

fn unit_ui(ui: &mut Ui, scene: &Scene, unit: &Unit, side: Side, size: f32) {
    let transcript = scene.session.editor.transcript();
    let words = unit.of(transcript);
    let shown_words = shown_words(words, side);
    begin_unit(ui, size);
    if !shown_words.is_empty() {
        let name = format!("{}  ", transcript.speakers[unit.speaker].name);
        ui.label(bold(name, size * 0.8).color(scene.palette.speaker(unit.speaker)));
    }
    for (offset, shown) in shown_words {
        let id = WordId {
            speaker: unit.speaker,
            index: unit.words.start + offset,
        };
        let highlight = Highlight {
            sounding: Highlight::of(scene, id, &words[offset]).sounding,
            ..Highlight::default()
        };
        let response = chip_ui(ui, &shown, size, highlight, scene.palette);
        respond(&response, Some(id), scene);
    }
}

/// The words that one side shows, each with its offset in the unit. Neither side shows doubts.
pub fn shown_words(words: &[Word], side: Side) -> Vec<(usize, Word)> {
    match side {
        Side::AsSpoken => words
            .iter()
            .map(|word| Word {
                probs: None,
                ..word.clone()
            })
            .enumerate()
            .collect(),
        Side::Clean => clean_words(words)
            .into_iter()
            .map(|(offset, text)| (offset, Word::new(text, 0.0, 0.0)))
            .collect(),
    }
}
