//! Small pieces of text for files and messages.

use juncture_transcript::spelling::is_unspaced;

/// A CSV file starts with it, since Excel would otherwise read the file in the system's own encoding.
pub const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Milliseconds, or microseconds where the time has them.
pub fn format_seconds(time: f64) -> String {
    let fine = format!("{time:.6}");
    fine.strip_suffix("000").unwrap_or(&fine).to_owned()
}

/// A piece of the input for an error message, cut short if long.
pub fn quoted(text: &str) -> String {
    let head: String = text.chars().take(40).collect();
    let ellipsis = if head.len() < text.len() { "…" } else { "" };
    format!("\"{}{ellipsis}\"", head.replace(char::is_control, " "))
}

/// Text for one cell of an unquoted table: tabs and line ends would break the row.
pub fn cell(text: &str) -> String {
    text.replace(['\t', '\n', '\r'], " ")
}

/// One field of a format whose fields are parted by white space.
pub fn token(text: &str) -> String {
    if text.is_empty() {
        return "_".to_owned();
    }
    text.replace(char::is_whitespace, "_")
}

/// A time for people: `1:05` or `1:02:05`.
pub fn clock(time: f64) -> String {
    let whole = time as u64;
    if whole < 3600 {
        format!("{}:{:02}", whole / 60, whole % 60)
    } else {
        format!("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60)
    }
}

/// A time as on a clock, with up to three decimals: `1:05.25`.
pub fn clock_with_decimals(time: f64, decimals: usize) -> String {
    let milliseconds = (time * 1000.0).round() as u64;
    let whole = clock((milliseconds / 1000) as f64);
    if decimals == 0 {
        return whole;
    }
    let digits = format!("{:03}", milliseconds % 1000);
    format!("{whole}.{}", &digits[..decimals])
}

/// The share of the items that pass a test. It is 0 if there are none.
pub(super) fn share<T>(items: impl IntoIterator<Item = T>, passes: impl Fn(T) -> bool) -> f64 {
    let mut all = 0_usize;
    let mut passing = 0_usize;
    for item in items {
        all += 1;
        passing += usize::from(passes(item));
    }
    passing as f64 / all.max(1) as f64
}

pub(super) fn median(mut values: Vec<f64>) -> Option<f64> {
    if values.is_empty() {
        return None;
    }
    let middle = values.len() / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// About how many words a text has. In a script without spaces, two letters count as one.
pub(super) fn word_count(text: &str) -> usize {
    let words_in = |chunk: &str| (chunk.chars().filter(|&c| is_unspaced(c)).count() / 2).max(1);
    text.split_whitespace().map(words_in).sum()
}

/// Whether a list of entries, parted by white space, has this one.
pub(super) fn is_among(list: &str, entry: &str) -> bool {
    list.split_ascii_whitespace().any(|listed| listed == entry)
}

/// A spreadsheet would run such a cell as a formula, so CSV puts an apostrophe before it.
pub fn needs_guard(cell: &str) -> bool {
    cell != "-"
        && cell
            .trim_start_matches('\'')
            .starts_with(['=', '+', '-', '@'])
}
