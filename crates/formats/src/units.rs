//! Which unit a file's bare numbers count time in. It shows in how long the words then last.

use std::ops::Range;

use anyhow::{Context, Result};
use juncture_base::Remedy;

use super::choices::Choices;
use super::clock::to_microsecond;
use super::parsed::Turn;
use super::report::Report;
use super::text::{median, word_count};

pub struct TimeUnit {
    /// Its name for `--time-unit`.
    flag: &'static str,
    pub name: &'static str,
    pub per_second: f64,
}

const fn unit(flag: &'static str, name: &'static str, per_second: f64) -> TimeUnit {
    TimeUnit {
        flag,
        name,
        per_second,
    }
}

pub const SECONDS: f64 = 1.0;
pub const MILLISECONDS: f64 = 1e3;
pub const TICKS: f64 = 1e7;
/// A spreadsheet stores a time as a fraction of a day.
pub const DAYS: f64 = 1.0 / 86_400.0;
/// A spreadsheet takes a typed `1:05` for an hour and five minutes, which is 60 times too long.
const HOURS_FOR_MINUTES: f64 = 60.0;

pub const TIME_UNITS: [TimeUnit; 13] = [
    unit("s", "seconds", SECONDS),
    unit("cs", "hundredths of a second", 100.0),
    unit("ms", "milliseconds", MILLISECONDS),
    unit("8000", "samples at 8 kHz", 8e3),
    unit("16000", "samples at 16 kHz", 16e3),
    unit("22050", "samples at 22.05 kHz", 22_050.0),
    unit("44100", "samples at 44.1 kHz", 44_100.0),
    unit("48000", "samples at 48 kHz", 48e3),
    unit("us", "microseconds", 1e6),
    unit("ticks", "ticks of 100 ns", TICKS),
    unit("ns", "nanoseconds", 1e9),
    unit("days", "fractions of a day", DAYS),
    unit(
        "h:mm",
        "minutes that were stored as hours",
        HOURS_FOR_MINUTES,
    ),
];

pub fn time_unit_name(per_second: f64) -> String {
    match TIME_UNITS.iter().find(|unit| unit.per_second == per_second) {
        Some(unit) => unit.name.to_owned(),
        None => format!("samples at {per_second} Hz"),
    }
}

/// The units in a second, for a unit's short name or a sampling rate.
pub fn time_unit_named(text: &str) -> Result<f64> {
    let named = TIME_UNITS.iter().find(|unit| unit.flag == text);
    let rate = text.parse::<u32>().ok().filter(|&rate| rate > 0);
    let per_second = named.map(|unit| unit.per_second).or(rate.map(f64::from));
    per_second.context("it takes s, cs, ms, us, ticks, ns, days, or a sampling rate such as 16000")
}

/// The name that [`time_unit_named`] reads.
pub fn time_unit_flag(per_second: f64) -> String {
    let known = TIME_UNITS.iter().find(|unit| unit.per_second == per_second);
    known.map_or_else(|| per_second.to_string(), |unit| unit.flag.to_owned())
}

/// Turns the times into seconds. `usual` is the unit that the format or a header gives, which holds unless the
/// words would then be impossibly long or short.
pub fn to_seconds(turns: &mut [Turn], usual: f64, choices: &Choices, report: &mut Report) {
    let Some(pace) = Pace::of(turns) else {
        return rescale(turns, choices.time_unit.unwrap_or(usual));
    };
    let per_second = if let Some(chosen) = choices.time_unit {
        chosen
    } else if let Some(stated) = choices
        .conventions
        .time_unit
        .filter(|&unit| pace.fits(unit))
    {
        stated
    } else if pace.fits(usual) {
        usual
    } else {
        let likeliest = pace.likeliest_unit();
        if likeliest != usual {
            let decimals = if likeliest == DAYS { 7 } else { 0 };
            report.unkept.time_unit = Some(likeliest);
            report.guess_with_remedy(
                Remedy::ChooseTimeUnit,
                format!(
                    "the times were taken for {}, since a word lasts about {:.decimals$} of them",
                    time_unit_name(likeliest),
                    pace.units_per_word
                ),
            );
        }
        likeliest
    };
    report.time_unit = Some(per_second);
    rescale(turns, per_second);
    count_from_the_first_word(turns, report);
}

/// Clocks need no unit, unless a spreadsheet has taken their minutes for hours. All are then whole minutes, and the
/// words last far too long.
pub fn mend_clocks(turns: &mut [Turn], choices: &Choices, report: &mut Report) {
    const SLOWEST_WORD: f64 = 6.0;
    let of_pieces = turns.iter().flat_map(|turn| &turn.pieces);
    let mut times = (turns.iter().flat_map(|turn| [turn.start, turn.end]))
        .chain(of_pieces.flat_map(|piece| [piece.start, piece.end]))
        .flatten();
    if times.all(|time| time % 60.0 == 0.0)
        && Pace::of(turns).is_some_and(|pace| pace.units_per_word > SLOWEST_WORD)
    {
        let per_second = choices.time_unit.unwrap_or_else(|| {
            let guess = "a time such as 1:05:00 was taken for 1:05, since a spreadsheet turns typed minutes into hours";
            report.guess_with_remedy(Remedy::ChooseTimeUnit, guess);
            HOURS_FOR_MINUTES
        });
        report.time_unit = Some(per_second);
        rescale(turns, per_second);
    }
}

/// A live recognizer may stamp its words with the seconds since 1970.
fn count_from_the_first_word(turns: &mut [Turn], report: &mut Report) {
    const CALENDAR: Range<f64> = 1e9..4e9;
    let of_pieces = turns
        .iter()
        .flat_map(|turn| &turn.pieces)
        .map(|piece| piece.start);
    let first = turns
        .iter()
        .map(|turn| turn.start)
        .chain(of_pieces)
        .flatten()
        .fold(f64::INFINITY, f64::min);
    if CALENDAR.contains(&first) {
        report
            .guess("the times were taken for calendar times, and are counted from the first word");
        change_times(turns, |time| time - first);
    }
}

/// In days this is about nine seconds, and in seconds it is far too short for a word.
const LONGEST_WORD_IN_DAYS: f64 = 1e-4;

struct Pace {
    /// The median time of a word, in the file's unit.
    units_per_word: f64,
    all_whole: bool,
}

impl Pace {
    fn of(turns: &[Turn]) -> Option<Self> {
        let mut paces = Vec::new();
        let mut all_whole = true;
        let mut observe = |start: Option<f64>, end: Option<f64>, words: usize| {
            if let Some((start, end)) = start.zip(end)
                && end > start
                && words > 0
            {
                paces.push((end - start) / words as f64);
                all_whole &= start.fract() == 0.0 && end.fract() == 0.0;
            }
        };
        for (index, turn) in turns.iter().enumerate() {
            let mut words_in_turn = 0;
            for (place, piece) in turn.pieces.iter().enumerate() {
                let words = word_count(&piece.word.text);
                let next_start = turn.pieces.get(place + 1).and_then(|next| next.start);
                observe(piece.start, piece.end.or(next_start), words);
                words_in_turn += words;
            }
            let next_start = turns.get(index + 1).and_then(|next| next.start);
            observe(turn.start, turn.end.or(next_start), words_in_turn);
        }
        Some(Self {
            units_per_word: median(paces)?,
            all_whole,
        })
    }

    fn fits(&self, per_second: f64) -> bool {
        // Whole numbers are suspect sooner, since seconds mostly have decimals.
        let longest = if self.all_whole { 10.0 } else { 60.0 };
        let shortest = if per_second == SECONDS {
            LONGEST_WORD_IN_DAYS
        } else {
            0.02
        };
        let seconds = self.units_per_word / per_second;
        seconds <= longest && seconds >= shortest
    }

    /// The limits lie between the lengths that a word of 0.3 s has in neighbouring units.
    fn likeliest_unit(&self) -> f64 {
        match self.units_per_word {
            ..LONGEST_WORD_IN_DAYS => DAYS,
            ..=10.0 => SECONDS,
            ..60.0 => 100.0,
            ..2000.0 => MILLISECONDS,
            ..9000.0 => 16e3,
            ..60_000.0 => 48e3,
            ..1e6 => 1e6,
            ..3e7 => TICKS,
            _ => 1e9,
        }
    }
}

fn rescale(turns: &mut [Turn], per_second: f64) {
    if per_second != SECONDS {
        change_times(turns, |time| time / per_second);
    }
}

fn change_times(turns: &mut [Turn], change: impl Fn(f64) -> f64) {
    let scale = |time: &mut f64| *time = to_microsecond(change(*time));
    for turn in turns {
        turn.start.iter_mut().chain(&mut turn.end).for_each(&scale);
        for piece in &mut turn.pieces {
            piece
                .start
                .iter_mut()
                .chain(&mut piece.end)
                .for_each(&scale);
            for phone in &mut piece.word.phones {
                scale(&mut phone.start);
                scale(&mut phone.end);
            }
        }
    }
}
