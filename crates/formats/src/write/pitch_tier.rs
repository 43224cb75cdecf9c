//! Praat's PitchTier, in its long form.

use std::fmt::Write;

use anyhow::Result;

pub const EXTENSION: &str = "PitchTier";

pub struct PitchPoint {
    pub time: f64,
    pub hz: f32,
}

/// `seconds` is the length of the sound.
pub fn write(points: &[PitchPoint], seconds: f64) -> Result<String> {
    let mut out = String::from("File type = \"ooTextFile\"\nObject class = \"PitchTier\"\n\n");
    writeln!(
        out,
        "xmin = 0\nxmax = {seconds}\npoints: size = {}",
        points.len()
    )?;
    for (point, number) in points.iter().zip(1..) {
        writeln!(out, "points [{number}]:")?;
        writeln!(
            out,
            "    number = {:.2}\n    value = {:.2}",
            point.time, point.hz
        )?;
    }
    Ok(out)
}
