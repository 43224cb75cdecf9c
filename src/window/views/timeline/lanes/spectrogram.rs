//! The spectrogram, which a job has computed.

use eframe::egui::{
    Align2, Color32, ColorImage, Context, FontId, Pos2, Rect, TextureHandle, TextureOptions, pos2,
    vec2,
};
use juncture_audio::spectrogram::TOP_HZ;
use juncture_editor::state::{SPECTROGRAM_SECONDS, Spectrogram, ViewKey};

use super::lane::Lane;
use crate::window::views::cached::Cached;

pub type TextureCache = Cached<ViewKey, TextureHandle>;

/// Draws the spectrogram, and returns whether there was one to draw.
pub fn draw_spectrogram(lane: &Lane, cache: &mut TextureCache) -> bool {
    let session = lane.scene.session;
    let palette = lane.scene.palette;
    if session.width() > SPECTROGRAM_SECONDS {
        lane.painter.text(
            lane.rect.left_top() + vec2(4.0, 2.0),
            Align2::LEFT_TOP,
            format!("Zoom in to {SPECTROGRAM_SECONDS} s for the spectrogram"),
            FontId::proportional(11.0),
            palette.faint,
        );
        return false;
    }
    // While the next one is computed, the last is shown where it belongs in time.
    let spectrograms = &session.measured.spectrograms;
    let (Some(key), Some(all)) = (spectrograms.latest_key(), spectrograms.latest()) else {
        return false;
    };
    let Some(picture) = all.iter().find(|one| one.channel == lane.group.channel) else {
        return false;
    };
    let texture = cache.get(key.clone(), || texture_of(lane.painter.ctx(), picture));
    let rect = Rect::from_x_y_ranges(
        lane.axis.screen_from_stretch(&key.time),
        lane.rect.y_range(),
    );
    let whole_texture = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
    lane.painter
        .image(texture.id(), rect, whole_texture, palette.ink);
    let top_label = format!("{} kHz", TOP_HZ / 1000.0);
    lane.label(lane.rect.top(), Align2::RIGHT_TOP, &top_label);
    lane.label(lane.rect.bottom(), Align2::RIGHT_BOTTOM, "0");
    true
}

/// The spectrogram in white on a clear ground, so that it can be tinted for either theme.
fn texture_of(ctx: &Context, picture: &Spectrogram) -> TextureHandle {
    let white = |&shade: &u8| Color32::from_rgba_premultiplied(shade, shade, shade, shade);
    let size = [Spectrogram::COLUMNS, Spectrogram::ROWS];
    let image = ColorImage::new(size, picture.shades.iter().map(white).collect());
    ctx.load_texture("spectrogram", image, TextureOptions::LINEAR)
}
