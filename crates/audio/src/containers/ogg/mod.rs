//! Ogg: recordings one after another, each with the pages of one or more streams.
//!
//! Symphonia 0.6's reader gives the page after a hole the time of the first lost page, so that its
//! sound comes early. It fails `the_page_after_a_hole_in_ogg_keeps_its_time`. Where a hole lies
//! just before the end, nothing shows the loss, and it fails
//! `damaged_sound_with_checksums_is_whole_or_warns`.

mod page;
mod stream;

use anyhow::{Context, Result, bail};
use page::{Page, next_page};
use stream::Stream;

use super::tracks;
use crate::decode::{Fault, Timeline};
use crate::input::{Input, Unsupported};
use crate::layout::Uncompressed;

pub fn recognizes(head: &[u8]) -> bool {
    head.starts_with(page::MARK)
}

pub fn open(mut input: Input) -> Result<Uncompressed> {
    let mut timeline = Timeline::default();
    let mut position = 0;
    while position < input.size {
        let start = position;
        position = decode_recording(&mut input, start, &mut timeline)
            .with_context(|| format!("the Ogg stream at byte {start}"))?;
    }
    timeline.finish()
}

/// Decodes the recording at `position`, and gives the position of the next.
fn decode_recording(input: &mut Input, mut position: u64, timeline: &mut Timeline) -> Result<u64> {
    // The first pages of all the recording's streams come before any other page.
    let mut serials = Vec::new();
    let mut streams = Vec::new();
    while let Some(page @ Page { is_first: true, .. }) = next_page(input, position)? {
        position = page.end;
        serials.push(page.serial);
        streams.extend(Stream::new(page)?);
    }
    if serials.is_empty() {
        bail!("its first page is damaged");
    }
    if streams.is_empty() {
        bail!(Unsupported("Ogg without Vorbis, Opus or FLAC".into()));
    }
    let (chosen, diagnostic) = tracks::choose(&vec![true; streams.len()])?;
    timeline.report(diagnostic);
    let mut stream = streams.swap_remove(chosen);

    loop {
        let Some(page) = next_page(input, position)? else {
            position = input.size;
            break;
        };
        if page.is_first {
            break;
        }
        position = page.end;

        if stream.takes(&page) {
            stream.decode(page, timeline)?;
        } else if page.serial == stream.serial || !serials.contains(&page.serial) {
            // The page belongs to a recording whose first page is lost.
            timeline.note(Fault::UnmeasuredDamage)?;
        }
    }
    if !stream.has_ended {
        timeline.note(Fault::CutShort)?;
    }
    Ok(position)
}
