//! The stretch of time that was dragged over: what is measured in it, and what can be done with it.

use eframe::egui::{Grid, Ui};
use juncture_editor::command::{Command, File, Sound, SoundEdit, View};
use juncture_editor::state::{Purpose, Stretch, Switch};
use juncture_prosody::StretchMeasures;

use super::timbre::timbre_rows;
use crate::window::views::buttons::keyed_button;
use crate::window::views::scene::Scene;
use crate::window::views::theme::bold;
use crate::window::views::wording::{length, sentence, signed, times};

/// A longer stretch, in seconds, would take too long to measure in every frame.
const LONGEST_MEASURED: f64 = 600.0;

pub fn stretch_ui(ui: &mut Ui, scene: &Scene, stretch: &Stretch) {
    let seconds = stretch.time.end - stretch.time.start;
    ui.horizontal(|ui| {
        ui.label(bold(length(seconds), 17.0));
        ui.weak(times(&stretch.time));
    });
    let sound = scene
        .session
        .prosody()
        .and_then(|prosody| prosody.track_of(stretch.speaker));
    if seconds > LONGEST_MEASURED {
        ui.weak("F0 and energy are given for up to ten minutes.");
    } else if let Some((track, voice)) = sound {
        let measures = StretchMeasures::new(track, voice, &stretch.time);
        Grid::new("stretch")
            .min_col_width(70.0)
            .show(ui, |ui| measures_ui(ui, scene, &measures, seconds));
    }

    let out = scene.out;
    ui.horizontal_wrapped(|ui| {
        keyed_button(ui, "Play", Command::Sound(Sound::Selection), out);
        keyed_button(ui, "Zoom", Command::View(View::ZoomToSelection), out);
        keyed_button(
            ui,
            "Export…",
            Command::File(File::Pick(Purpose::Stretch)),
            out,
        );
    });
    ui.add_space(4.0);
    ui.label(bold("Correct the F0", 12.5));
    ui.horizontal_wrapped(|ui| {
        for (label, edit) in [
            ("Octave up", SoundEdit::OctaveUp),
            ("Octave down", SoundEdit::OctaveDown),
            ("Unvoice", SoundEdit::Unvoice),
            ("Restore", SoundEdit::Restore),
        ] {
            if ui.button(label).clicked() {
                out.send(Command::SoundEdit(edit));
            }
        }
        let toggle = Command::View(View::Toggle(Switch::Candidates));
        let mut is_on = scene.settings.candidates;
        if ui.checkbox(&mut is_on, "Candidates").changed() {
            out.send(toggle);
        }
    });
}

fn measures_ui(ui: &mut Ui, scene: &Scene, measures: &StretchMeasures, seconds: f64) {
    let f0 = match &measures.f0 {
        Ok(f0) => format!(
            "{:.0} Hz, from {:.0} to {:.0}",
            f0.mean, f0.lowest, f0.highest
        ),
        Err(why) => sentence(why.label()),
    };
    let rate = measures.syllables as f64 / seconds;
    let mut rows = vec![
        ("Mean F0", f0),
        ("Energy", format!("{} dB", signed(measures.energy, 1))),
        (
            "Syllables",
            format!("{}, or {rate:.1} a second", measures.syllables),
        ),
    ];
    if scene.settings.formants {
        let timbre = timbre_rows(scene).into_iter();
        rows.extend(timbre.map(|(name, value)| (name, value.unwrap_or_else(sentence))));
    }
    for (name, value) in rows {
        ui.weak(name);
        ui.label(value);
        ui.end_row();
    }
}
