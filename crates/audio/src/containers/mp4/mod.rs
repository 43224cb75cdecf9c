//! The sound of MP4, M4A and MOV. Other tracks are not read, so their size and codecs do not matter.

mod boxes;
mod description;
mod edits;
mod fragments;
mod packets;
mod tables;

use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use boxes::{Content, Header};
use edits::Edits;
use fragments::Fragments;
use juncture_base::Diagnostic;
use packets::Packets;

use super::tracks;
use crate::input::{Input, Unsupported};
use crate::layout::Uncompressed;

/// This flag in a track's header marks the track to be played.
const IS_ENABLED: u64 = 1;

pub fn recognizes(head: &[u8]) -> bool {
    match head.get(4..8) {
        Some(b"ftyp") => true,
        // Old QuickTime files start with any box. Text might spell its name, but not its length.
        Some(b"moov" | b"mdat" | b"wide" | b"free" | b"skip") => head[0] < b'\t',
        _ => false,
    }
}

pub fn open(mut input: Input) -> Result<Uncompressed> {
    let span = find_movie(&mut input)?;
    let movie = input.span(&span)?.to_vec();
    decode(input, Content(&movie), span.end)
        .with_context(|| format!("the MP4 index at byte {}", span.start))
}

/// Where the content of the box "moov" lies, which describes the tracks.
fn find_movie(input: &mut Input) -> Result<Range<u64>> {
    let mut position = 0;
    while let Some(header) = Header::in_file(input, position)? {
        if &header.name == b"moov" {
            ensure!(
                header.content.end <= input.size,
                "byte {position}: the MP4 index (\"moov\") is cut short"
            );
            return Ok(header.content);
        }
        position = header.content.end;
    }
    bail!("the MP4 file has no index (\"moov\"), as when a recording or a copy is cut short")
}

fn decode(input: Input, movie: Content, movie_end: u64) -> Result<Uncompressed> {
    let progress = input.progress;
    let (track, track_choice) = sound_track(movie)?;
    let ticks_per_second = ticks_per_second(track)?;
    let tables = track.child(b"mdia")?.child(b"minf")?.child(b"stbl")?;
    let codec = description::codec(tables.child(b"stsd")?, ticks_per_second)?;
    let edits = Edits::read(movie, track, ticks_per_second).context("the edit list")?;
    let edits = edits.unwrap_or_else(|| match itunes_delay(movie) {
        Some(ticks) => Edits::after(ticks as f64 / ticks_per_second),
        None => Edits::after(codec.delay()),
    });

    let mut packets = Packets::new(input, codec, ticks_per_second)?;
    tables::decode(tables, &mut packets)?;
    if movie.find(b"mvex").is_some() {
        let id = track.child(b"tkhd")?.number_after_dates()?;
        Fragments::new(movie, id)?.decode(movie_end, &mut packets)?;
    }

    let decoded = packets
        .finish()?
        .finish_retimed(|time| edits.played_at(time))?;
    edits.apply(decoded.with(track_choice), progress)
}

fn sound_track(movie: Content) -> Result<(Content, Option<Diagnostic>)> {
    ensure!(
        movie.find(b"cmov").is_none(),
        Unsupported("MOV with a packed index".into())
    );
    let mut sound_tracks = Vec::new();
    let mut is_played = Vec::new();
    for track in movie.all(b"trak") {
        // The kind of track follows the version, the flags and four other bytes.
        let handler = track.child(b"mdia")?.child(b"hdlr")?;
        if handler.0.get(8..12) == Some(b"soun") {
            is_played.push(track.child(b"tkhd")?.versioned()?.flags & IS_ENABLED != 0);
            sound_tracks.push(track);
        }
    }
    let (chosen, diagnostic) = tracks::choose(&is_played)?;
    Ok((sound_tracks[chosen], diagnostic))
}

fn ticks_per_second(track: Content) -> Result<f64> {
    let ticks = track.child(b"mdia")?.child(b"mdhd")?.number_after_dates()?;
    ensure!(ticks > 0, "a track has no unit of time");
    Ok(ticks as f64)
}

/// Apple's programs give the encoder's delay in a tag, as the second of some hexadecimal numbers.
fn itunes_delay(movie: Content) -> Option<u64> {
    const NAME: &[u8] = b"iTunSMPB";
    let tags = movie.find(b"udta")?.0;
    let after_name = &tags[memchr::memmem::find(tags, NAME)? + NAME.len()..];
    // The text follows a type and a language.
    let text = Content(after_name).find(b"data")?.0.get(8..)?;
    let delay = str::from_utf8(text).ok()?.split_whitespace().nth(1)?;
    u64::from_str_radix(delay, 16).ok()
}
