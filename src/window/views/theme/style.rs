//! Hands the fonts, sizes and colours to egui.

use eframe::egui::{Context, CornerRadius, FontId, Stroke, Style, TextStyle, Theme, Visuals, vec2};
use juncture_editor::state::Settings;

use super::colours::Palette;
use super::fonts::{bold_font, font_definitions};

/// Sets light or dark, and the size of everything.
pub fn apply_theme(ctx: &Context, settings: &Settings) {
    let theme = if settings.dark {
        Theme::Dark
    } else {
        Theme::Light
    };
    ctx.set_theme(theme);
    ctx.set_zoom_factor(settings.zoom());
}

pub fn install_theme(ctx: &Context, settings: &Settings) {
    ctx.set_fonts(font_definitions());
    apply_theme(ctx, settings);
    ctx.options_mut(|options| {
        options.zoom_with_keyboard = false;
        options.quit_shortcuts = Vec::new();
    });
    ctx.all_styles_mut(|style| {
        style.interaction.selectable_labels = false;
        set_sizes(style);
        set_colours(&mut style.visuals);
    });
}

fn set_sizes(style: &mut Style) {
    style.text_styles.extend([
        (TextStyle::Small, FontId::proportional(11.5)),
        (TextStyle::Body, FontId::proportional(13.5)),
        (TextStyle::Button, FontId::proportional(13.5)),
        (TextStyle::Heading, bold_font(17.0)),
    ]);
    style.spacing.item_spacing = vec2(6.0, 4.0);
    style.spacing.button_padding = vec2(8.0, 3.0);
    style.spacing.interact_size.y = 20.0;
}

fn set_colours(visuals: &mut Visuals) {
    let palette = Palette::of(visuals);
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.panel;
    visuals.extreme_bg_color = palette.paper;
    visuals.weak_text_color = Some(palette.faint);
    visuals.hyperlink_color = palette.accent;
    visuals.faint_bg_color = palette.panel;
    visuals.window_stroke = Stroke::new(1.0, palette.line);
    visuals.selection.bg_fill = palette.tint(palette.accent, 0.25);
    visuals.selection.stroke.color = palette.ink;

    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke.color = palette.line;
    let ink_shares = [
        (&mut widgets.noninteractive, 0.0),
        (&mut widgets.inactive, 0.08),
        (&mut widgets.open, 0.14),
        (&mut widgets.hovered, 0.15),
        (&mut widgets.active, 0.22),
    ];
    for (widget, ink_share) in ink_shares {
        let fill = palette.panel.lerp_to_gamma(palette.ink, ink_share);
        widget.weak_bg_fill = fill;
        widget.bg_fill = fill;
        widget.fg_stroke.color = palette.ink;
        widget.corner_radius = CornerRadius::same(4);
        widget.expansion = 0.0;
    }
}
