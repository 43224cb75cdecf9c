//! Turns a drawing into an SVG or a PNG file.

use std::path::Path;

use anyhow::{Result, anyhow, bail};
use plotters::coord::Shift;
use plotters::prelude::*;

use super::lane::{Backend, FONT};

/// A PNG has this many pixels for each unit, which is 300 dpi at a page's width.
const PNG_SCALE: u32 = 2;
/// A pixel has a byte each for red, green and blue.
const BYTES_PER_PIXEL: usize = 3;

pub trait Drawing {
    /// The width and the height, in units.
    fn size(&self) -> (u32, u32);

    /// `scale` is the number of pixels for each unit.
    fn draw<B: Backend>(&self, page: &DrawingArea<B, Shift>, scale: u32) -> Result<()>;
}

enum Kind {
    Svg,
    Png,
}

impl Kind {
    fn of(name: &Path) -> Result<Self> {
        let extension = name.extension().unwrap_or_default().to_string_lossy();
        match extension.to_lowercase().as_str() {
            "svg" => Ok(Self::Svg),
            "png" => Ok(Self::Png),
            _ => bail!(
                "{}: a figure's name must end in .svg or .png",
                name.display()
            ),
        }
    }
}

/// Fails unless the file's name ends in the extension of a supported format.
pub fn check_name(name: &Path) -> Result<()> {
    Kind::of(name).map(drop)
}

/// The bytes of an SVG or a PNG file, as the name says.
pub fn render(drawing: &impl Drawing, name: &Path) -> Result<Vec<u8>> {
    plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| anyhow!("the font cannot be read"))?;
    match Kind::of(name)? {
        Kind::Svg => svg(drawing),
        Kind::Png => png(drawing),
    }
}

fn svg(drawing: &impl Drawing) -> Result<Vec<u8>> {
    let mut svg = String::new();
    paint(
        drawing,
        SVGBackend::with_string(&mut svg, drawing.size()),
        1,
    )?;
    Ok(svg.into_bytes())
}

fn png(drawing: &impl Drawing) -> Result<Vec<u8>> {
    let (width, height) = drawing.size();
    let (width, height) = (width * PNG_SCALE, height * PNG_SCALE);
    let mut pixels = vec![0; width as usize * height as usize * BYTES_PER_PIXEL];
    paint(
        drawing,
        BitMapBackend::with_buffer(&mut pixels, (width, height)),
        PNG_SCALE,
    )?;

    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header()?.write_image_data(&pixels)?;
    Ok(png)
}

fn paint(drawing: &impl Drawing, backend: impl Backend, scale: u32) -> Result<()> {
    let page = backend.into_drawing_area();
    page.fill(&WHITE)?;
    drawing.draw(&page, scale)?;
    Ok(page.present()?)
}
