//! The lane that shows a speaker's name, their words with their tags, and the time axis.

use std::ops::{Range, RangeInclusive};

use anyhow::Result;
use juncture_transcript::{Speaker, Word};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::lane::{Backend, GREY, INK, Lane, overlaps, shortened};

const SU_COLOUR: RGBColor = RGBColor(0, 114, 178);
const IP_COLOUR: RGBColor = RGBColor(168, 68, 124);
const EDIT_COLOUR: RGBColor = RGBColor(251, 205, 175);
const FILLER_COLOUR: RGBColor = RGBColor(178, 228, 210);

// These heights are shares of the lane above its time axis.
const BOX_BOTTOM: f64 = 0.05;
const BOX_TOP: f64 = 0.74;
const BOUNDARY_TOP: f64 = BOX_TOP + 0.03;
const MARK_HEIGHT: f64 = 0.9;

const NAME_FONT_SIZE: u32 = 16;
const MARK_FONT_SIZE: u32 = 18;
/// A word gets the largest of these sizes at which it fits across its box.
const WORD_FONT_SIZES: RangeInclusive<u32> = 10..=14;
/// The font size of a word that is drawn rotated, because it is too wide for its box.
const UPRIGHT_FONT_SIZE: u32 = 9;

const TIME_AXIS_HEIGHT: u32 = 42;
/// A word that lies across its box leaves this much of the width free.
const WORD_PADDING: u32 = 5;
/// The speaker's name is cut to this many letters.
const NAME_LETTERS: usize = 8;
/// This many letters fit in the height of a word's box.
const UPRIGHT_LETTERS: usize = 11;

/// A chart whose x is a time, and whose y is a share of the lane's height.
type Chart<'a, B> = ChartContext<'a, B, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

pub fn draw<B: Backend>(lane: &Lane<B>, speaker: &Speaker) -> Result<()> {
    let mut chart = lane
        .chart()
        .x_label_area_size(lane.pixels(TIME_AXIS_HEIGHT))
        .build_cartesian_2d(lane.time.clone(), 0.0..1.0)?;
    chart
        .configure_mesh()
        .disable_mesh()
        .disable_y_axis()
        .set_tick_mark_size(LabelAreaPosition::Bottom, lane.pixels(4))
        .x_desc("Time (s)")
        .label_style(lane.axis_font())
        .draw()?;
    draw_name(lane, &speaker.name)?;

    for word in &speaker.words {
        if !overlaps(word, &lane.time) {
            continue;
        }
        let shown = word.start.max(lane.time.start)..word.end.min(lane.time.end);
        draw_box(&mut chart, word, &shown)?;
        draw_text(lane, &mut chart, word, &shown)?;
        if word.end <= lane.time.end {
            draw_boundary(lane, &mut chart, word)?;
        }
    }
    Ok(())
}

/// Writes the name in the left margin.
fn draw_name<B: Backend>(lane: &Lane<B>, name: &str) -> Result<()> {
    let name: String = printable(name).chars().take(NAME_LETTERS).collect();
    let font = centred(lane.font(NAME_FONT_SIZE, INK));
    let centre = (lane.pixels(36) as i32, lane.pixels(50) as i32);
    lane.area.draw_text(&name, &font, centre)?;
    Ok(())
}

fn draw_box<B: Backend>(chart: &mut Chart<B>, word: &Word, time: &Range<f64>) -> Result<()> {
    let colour = if word.tags.edit {
        EDIT_COLOUR
    } else if word.tags.filler.is_some() {
        FILLER_COLOUR
    } else {
        WHITE
    };
    let corners = [(time.start, BOX_BOTTOM), (time.end, BOX_TOP)];
    let fill = Rectangle::new(corners, colour.filled());
    let outline = Rectangle::new(corners, GREY);
    chart.draw_series([fill, outline])?;
    Ok(())
}

/// Writes a word in its box. A word that is too wide is rotated, and is cut short if it still does not fit.
fn draw_text<B: Backend>(
    lane: &Lane<B>,
    chart: &mut Chart<B>,
    word: &Word,
    time: &Range<f64>,
) -> Result<()> {
    let (left, _) = chart.backend_coord(&(time.start, 0.0));
    let (right, _) = chart.backend_coord(&(time.end, 0.0));
    let centre = ((time.start + time.end) / 2.0, (BOX_BOTTOM + BOX_TOP) / 2.0);

    let text = bracketed(word);
    let label = match fitting_font(lane, &text, (right - left) as u32) {
        Some(font) => Text::new(text, centre, font),
        None => {
            let font = centred(lane.font(UPRIGHT_FONT_SIZE, INK));
            let upright = font.transform(FontTransform::Rotate270);
            Text::new(shortened(&text, UPRIGHT_LETTERS), centre, upright)
        }
    };
    chart.draw_series([label])?;
    Ok(())
}

/// The largest font in which `text` fits across a box that is this many pixels wide.
fn fitting_font<B: Backend>(
    lane: &Lane<B>,
    text: &str,
    box_width: u32,
) -> Option<TextStyle<'static>> {
    for size in WORD_FONT_SIZES.rev() {
        let font = centred(lane.font(size, INK));
        if let Ok((width, _)) = lane.area.estimate_text_size(text, &font)
            && width + lane.pixels(WORD_PADDING) <= box_width
        {
            return Some(font);
        }
    }
    None
}

/// Draws the SU end after a word, or else its IP, as a bar with its mark above it.
fn draw_boundary<B: Backend>(lane: &Lane<B>, chart: &mut Chart<B>, word: &Word) -> Result<()> {
    let (mark, colour) = match word.tags.su {
        Some(su) => (su.mark(), SU_COLOUR),
        None if word.tags.ip => ("+", IP_COLOUR),
        None => return Ok(()),
    };
    let bar = [(word.end, BOX_BOTTOM), (word.end, BOUNDARY_TOP)];
    chart.draw_series([PathElement::new(bar, colour.stroke_width(lane.pixels(3)))])?;
    let font = centred(lane.font(MARK_FONT_SIZE, colour));
    chart.draw_series([Text::new(mark, (word.end, MARK_HEIGHT), font)])?;
    Ok(())
}

/// Puts brackets around a tagged word, so that the tags can be read in a black and white print.
fn bracketed(word: &Word) -> String {
    let text = printable(&word.text);
    if word.tags.edit {
        format!("({text})")
    } else if word.tags.filler.is_some() {
        format!("{{{text}}}")
    } else {
        text
    }
}

fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn centred(font: TextStyle<'static>) -> TextStyle<'static> {
    font.pos(Pos::new(HPos::Center, VPos::Center))
}
