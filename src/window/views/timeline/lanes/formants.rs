//! The formants, as dots over the spectrogram.

use eframe::egui::{Align2, FontId, pos2, vec2};
use juncture_audio::spectrogram::TOP_HZ;
use juncture_editor::state::FORMANT_SECONDS;

use super::lane::Lane;

const RADIUS: f32 = 1.4;

pub fn draw_formants(lane: &Lane) {
    let (session, palette) = (lane.scene.session, lane.scene.palette);
    if session.width() > FORMANT_SECONDS {
        let hint = format!("Zoom in to {FORMANT_SECONDS} s for the formants");
        lane.painter.text(
            lane.rect.left_top() + vec2(4.0, 2.0),
            Align2::LEFT_TOP,
            hint,
            FontId::proportional(11.0),
            palette.faint,
        );
        return;
    }
    let points = session.measured.formants.latest().into_iter().flatten();
    for point in points.filter(|point| lane.group.speakers.contains(&point.speaker)) {
        let y = lane.rect.bottom() - point.hz / TOP_HZ as f32 * lane.rect.height();
        let place = pos2(lane.x_of_frame(point.frame), y);
        if lane.rect.contains(place) {
            lane.painter.circle_filled(place, RADIUS, palette.cursor);
        }
    }
}
