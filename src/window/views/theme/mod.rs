//! Colours, fonts and the style of egui's widgets.

mod colours;
mod fonts;
mod style;

pub use colours::{Palette, palette};
pub use fonts::{bold, bold_font};
pub use style::{apply_theme, install_theme};
