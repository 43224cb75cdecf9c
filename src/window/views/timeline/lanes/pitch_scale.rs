//! The vertical scale of F0, in hertz or in semitones.

use eframe::egui::{Align2, Rect, Stroke, vec2};
use juncture_prosody::{Prosody, semitones};

use super::lane::Lane;
use crate::window::views::ticks::ticks;

/// Where no range is set for a speaker, the scale spans these multiples of the voice's centre.
const AROUND_CENTRE: [f32; 2] = [0.6, 2.0];
/// While the pitch candidates are shown, the scale spans these wider multiples of the voice's centre.
const AROUND_CANDIDATES: [f32; 2] = [0.4, 2.6];
/// In a view of up to this many seconds, the scale also covers the stylized F0, with the factor `ROOM` to spare.
const WIDEST_FITTED_VIEW: f64 = 60.0;
const ROOM: f32 = 1.08;
/// The frequency of zero semitones.
const REFERENCE_HZ: f32 = 100.0;
/// The steps that the grid may take.
const SEMITONE_STEPS: [f32; 5] = [1.0, 2.0, 3.0, 6.0, 12.0];
const HERTZ_STEPS: [f32; 5] = [10.0, 25.0, 50.0, 100.0, 200.0];
/// The grid takes the first step whose lines are this many points apart, or else the widest.
const LEAST_GRID_SPACING: f32 = 24.0;

#[derive(Clone, Copy)]
enum PitchUnit {
    Hertz,
    Semitones,
}

impl PitchUnit {
    fn value_of(self, hz: f32) -> f32 {
        match self {
            Self::Hertz => hz,
            Self::Semitones => semitones(hz, REFERENCE_HZ),
        }
    }
}

pub struct PitchScale {
    unit: PitchUnit,
    /// The values at the bottom and the top of `rect`, in `unit`.
    low: f32,
    high: f32,
    rect: Rect,
}

impl PitchScale {
    /// A scale that holds the ranges of all the lane's speakers.
    pub fn new(lane: &Lane, prosody: &Prosody) -> Self {
        let mut low_hz = f32::MAX;
        let mut high_hz = 0.0_f32;
        for &speaker in &lane.group.speakers {
            if let Some([low, high]) = pitch_range(lane, prosody, speaker) {
                low_hz = low_hz.min(low);
                high_hz = high_hz.max(high);
            }
        }
        let view = &lane.scene.session.view;
        if let Some((track, _)) = prosody.track_of(lane.group.speakers[0])
            && view.end - view.start <= WIDEST_FITTED_VIEW
        {
            let in_view = &track.stylized[track.frames(view.start, view.end)];
            for &hz in in_view.iter().filter(|&&hz| hz > 0.0) {
                low_hz = low_hz.min(hz / ROOM);
                high_hz = high_hz.max(hz * ROOM);
            }
        }
        let unit = if lane.scene.settings.semitones {
            PitchUnit::Semitones
        } else {
            PitchUnit::Hertz
        };
        Self {
            unit,
            low: unit.value_of(low_hz),
            high: unit.value_of(high_hz),
            rect: lane.rect.shrink2(vec2(0.0, 5.0)),
        }
    }

    pub fn y_from_hz(&self, hz: f32) -> f32 {
        self.y_from_value(self.unit.value_of(hz))
    }

    fn y_from_value(&self, value: f32) -> f32 {
        self.rect.bottom() - self.rect.height() * (value - self.low) / (self.high - self.low)
    }

    pub fn draw_grid(&self, lane: &Lane) {
        let (steps, symbol) = match self.unit {
            PitchUnit::Hertz => (HERTZ_STEPS, "Hz"),
            PitchUnit::Semitones => (SEMITONE_STEPS, "st"),
        };
        let spacing = |step: f32| self.y_from_value(self.low) - self.y_from_value(self.low + step);
        let [.., widest] = steps;
        let step = steps
            .into_iter()
            .find(|&step| spacing(step) >= LEAST_GRID_SPACING)
            .unwrap_or(widest);
        let stroke = Stroke::new(1.0, lane.scene.palette.line.gamma_multiply(0.5));
        for value in ticks(self.low, self.high, step) {
            let y = self.y_from_value(value);
            lane.painter.hline(lane.rect.x_range(), y, stroke);
            lane.label(y, Align2::RIGHT_CENTER, &format!("{value} {symbol}"));
        }
    }
}

/// The lowest and the highest F0 to show for a speaker, in hertz.
fn pitch_range(lane: &Lane, prosody: &Prosody, speaker: usize) -> Option<[f32; 2]> {
    let speakers = &lane.scene.session.editor.transcript().speakers;
    if let Some(range) = speakers[speaker].pitch_range {
        return Some(range);
    }
    let (_, voice) = prosody.track_of(speaker)?;
    let factors = if lane.scene.settings.candidates {
        AROUND_CANDIDATES
    } else {
        AROUND_CENTRE
    };
    Some(factors.map(|factor| factor * voice.centre))
}
