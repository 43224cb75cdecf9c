//! The bundled fonts.

use std::sync::Arc;

use eframe::egui::{FontData, FontDefinitions, FontFamily, FontId, RichText};

fn bold_family() -> FontFamily {
    FontFamily::Name("bold".into())
}

pub fn bold_font(size: f32) -> FontId {
    FontId::new(size, bold_family())
}

pub fn bold(text: impl Into<String>, size: f32) -> RichText {
    RichText::new(text).font(bold_font(size))
}

/// Noto Sans has IPA, Greek and Cyrillic. DejaVu adds signs, Hebrew and Arabic, and two more fonts the file
/// browser's icons. The system's fonts have the rest.
pub fn font_definitions() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let bundled = [
        ("regular", ttf_noto_sans::REGULAR),
        ("bold", ttf_noto_sans::BOLD),
        ("signs", dejavu::sans::regular()),
        ("icons", epaint_default_fonts::EMOJI_ICON),
        ("emoji", epaint_default_fonts::NOTO_EMOJI_REGULAR),
    ];
    for (name, bytes) in bundled {
        let data = Arc::new(FontData::from_static(bytes));
        fonts.font_data.insert(name.to_owned(), data);
    }
    let fallbacks = fonts
        .families
        .remove(&FontFamily::Proportional)
        .unwrap_or_default();
    let families = [
        (FontFamily::Proportional, "regular"),
        (bold_family(), "bold"),
    ];
    for (family, first_choice) in families {
        let mut names = vec![first_choice.to_owned(), "signs".to_owned()];
        names.extend_from_slice(&fallbacks);
        names.extend(["icons".to_owned(), "emoji".to_owned()]);
        fonts.families.insert(family, names);
    }
    fonts
}
