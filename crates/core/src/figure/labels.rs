//! A strip of labels in time: phones, or a user's own tier.

use anyhow::Result;
use juncture_transcript::Tier;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::lane::{Backend, GREY, INK, Lane, shortened};

pub const HEIGHT: u32 = 32;
const FONT_SIZES: [u32; 3] = [14, 11, 9];
const NAME_LETTERS: usize = 10;

pub fn draw<B: Backend>(lane: &Lane<B>, tier: &Tier) -> Result<()> {
    let mut chart = lane
        .chart()
        .build_cartesian_2d(lane.time.clone(), 0.0..1.0)?;
    let centred = |size: u32, colour| {
        lane.font(size, colour)
            .pos(Pos::new(HPos::Center, VPos::Center))
    };
    let beside = (lane.pixels(38) as i32, lane.pixels(HEIGHT / 2) as i32);
    lane.area.draw_text(
        &shortened(&tier.name, NAME_LETTERS),
        &centred(12, GREY),
        beside,
    )?;

    for label in tier
        .labels
        .iter()
        .filter(|label| label.end >= lane.time.start && label.start <= lane.time.end)
    {
        let (start, end) = (
            label.start.max(lane.time.start),
            label.end.min(lane.time.end),
        );
        let text = shortened(&label.label, usize::MAX);
        if tier.points {
            chart.draw_series([PathElement::new(
                [(start, 1.0), (start, 0.75)],
                INK.stroke_width(lane.scale),
            )])?;
            chart.draw_series([Text::new(text, (start, 0.35), centred(FONT_SIZES[0], INK))])?;
            continue;
        }
        chart.draw_series([Rectangle::new([(start, 0.0), (end, 1.0)], GREY)])?;
        let room =
            (chart.backend_coord(&(end, 0.0)).0 - chart.backend_coord(&(start, 0.0)).0) as u32;
        let fits = |text: &str, size: u32| {
            lane.area
                .estimate_text_size(text, &centred(size, INK))
                .is_ok_and(|(width, _)| width < room)
        };
        let size = FONT_SIZES
            .into_iter()
            .find(|&size| fits(&text, size))
            .unwrap_or(FONT_SIZES[2]);
        // Text that is too long even in the smallest size is cut.
        let most = text.chars().count().min(room as usize);
        let cut = (1..=most)
            .rev()
            .map(|letters| shortened(&text, letters))
            .find(|cut| fits(cut, size));
        chart.draw_series(
            cut.map(|cut| Text::new(cut, (start.midpoint(end), 0.5), centred(size, INK))),
        )?;
    }
    Ok(())
}
