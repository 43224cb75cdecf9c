//! A written word as the letters that the aligner listens for.

use any_ascii::any_ascii;
use juncture_transcript::spelling::{normalize, without_marks};

const SMALL: [&str; 20] = [
    "zero",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
    "thirteen",
    "fourteen",
    "fifteen",
    "sixteen",
    "seventeen",
    "eighteen",
    "nineteen",
];
const TENS: [&str; 8] = [
    "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety",
];
/// A numeral from this size on is read digit by digit.
const BILLION: usize = 1_000_000_000;

/// What is said for a sign. A currency comes after its amount.
const SIGNS: [(char, &str); 10] = [
    ('%', "percent"),
    ('&', "and"),
    ('+', "plus"),
    ('=', "equals"),
    ('@', "at"),
    ('×', "times"),
    ('°', "degrees"),
    ('℃', "degrees"),
    ('§', "section"),
    ('½', "ahalf"),
];
const CURRENCIES: [(char, &str); 5] = [
    ('$', "dollar"),
    ('€', "euro"),
    ('£', "pound"),
    ('¥', "yen"),
    ('₹', "rupee"),
];
/// The ordinals that are not their number and "th".
const ORDINALS: [(&str, &str); 8] = [
    ("one", "first"),
    ("two", "second"),
    ("three", "third"),
    ("five", "fifth"),
    ("eight", "eighth"),
    ("nine", "ninth"),
    ("twelve", "twelfth"),
    ("ty", "tieth"),
];

/// Upper-case Latin letters and apostrophes, with numerals and signs said out in English. A noise has none.
pub fn letters(text: &str) -> String {
    let is_a_sign = text.starts_with(|sign| {
        said_for(sign, &SIGNS)
            .or(said_for(sign, &CURRENCIES))
            .is_some()
    }) && text.chars().count() <= 2;
    if normalize(text).spelling.is_none() && !is_a_sign {
        return String::new();
    }

    let mut letters = any_ascii(&as_spoken(text)).to_uppercase();
    letters.retain(|letter| letter.is_ascii_alphabetic() || letter == '\'');
    if letters == "OK" {
        return "OKAY".to_owned();
    }
    letters
}

fn said_for(sign: char, table: &[(char, &'static str)]) -> Option<&'static str> {
    table
        .iter()
        .find(|(known, _)| *known == sign)
        .map(|(_, said)| *said)
}

/// The text with its numerals and signs as words without spaces.
fn as_spoken(text: &str) -> String {
    let mut bare = without_marks(text).replace(',', "");
    let Some(currency) = bare.chars().find_map(|sign| said_for(sign, &CURRENCIES)) else {
        return with_numerals_said(&bare);
    };
    bare.retain(|sign| said_for(sign, &CURRENCIES).is_none());
    let (whole, cents) = bare
        .split_once('.')
        .filter(|(_, cents)| cents.len() == 2)
        .unwrap_or((&bare, ""));
    let plural = if whole == "1" || currency == "yen" {
        ""
    } else {
        "s"
    };
    format!(
        "{}{currency}{plural}{}",
        with_numerals_said(whole),
        with_numerals_said(cents.trim_start_matches('0'))
    )
}

fn with_numerals_said(text: &str) -> String {
    let chars: Vec<char> = text.chars().collect();
    let runs: Vec<String> = chars
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
        .map(String::from_iter)
        .collect();
    let mut spoken = String::new();
    for (place, run) in runs.iter().enumerate() {
        let before = runs[..place].last().map_or("", String::as_str);
        if run.starts_with(|letter: char| letter.is_ascii_digit()) {
            spoken += &match before {
                "." => digit_by_digit(run),
                ":" if run == "00" => "o'clock".to_owned(),
                _ if run.len() > 1 && run.starts_with('0') => digit_by_digit(run),
                _ => numeral(run),
            };
        } else if place > 0 && run == "." {
            spoken += "point";
        } else if place > 0 && matches!(run.as_str(), "st" | "nd" | "rd" | "th") {
            let irregular = ORDINALS.iter().find_map(|(number, ordinal)| {
                Some(spoken.strip_suffix(number)?.to_owned() + ordinal)
            });
            spoken = irregular.unwrap_or(spoken + "th");
        } else {
            // CHAT begins a fragment with "&+".
            for letter in run
                .strip_prefix("&+")
                .or(run.strip_prefix("&-"))
                .unwrap_or(run)
                .chars()
            {
                match said_for(letter, &SIGNS) {
                    Some(said) => spoken += said,
                    None => spoken.push(letter),
                }
            }
        }
    }
    spoken
}

fn digit_by_digit(digits: &str) -> String {
    digits
        .bytes()
        .map(|digit| SMALL[usize::from(digit - b'0')])
        .collect()
}

fn numeral(digits: &str) -> String {
    match digits.parse() {
        Ok(value) if value < BILLION => number(value),
        _ => digit_by_digit(digits),
    }
}

fn number(n: usize) -> String {
    match n {
        0..20 => SMALL[n].to_owned(),
        20..100 => TENS[n / 10 - 2].to_owned() + &unless_zero(n % 10),
        // These are read as years.
        1100..2000 | 2010..2100 if !n.is_multiple_of(100) => number(n / 100) + &number(n % 100),
        100..1000 => number(n / 100) + "hundred" + &unless_zero(n % 100),
        1000..1_000_000 => number(n / 1000) + "thousand" + &unless_zero(n % 1000),
        _ => number(n / 1_000_000) + "million" + &unless_zero(n % 1_000_000),
    }
}

/// The rest of a larger number, which is not said if it is zero.
fn unless_zero(rest: usize) -> String {
    if rest == 0 {
        String::new()
    } else {
        number(rest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numerals_fragments_and_noises() {
        for (written, expected) in [
            ("39,", "THIRTYNINE"),
            ("1984", "NINETEENEIGHTYFOUR"),
            ("2.5%", "TWOPOINTFIVEPERCENT"),
            ("1,200", "ONETHOUSANDTWOHUNDRED"),
            ("th-", "TH"),
            ("$27,500", "TWENTYSEVENTHOUSANDFIVEHUNDREDDOLLARS"),
            ("£1.50.", "ONEPOUNDFIFTY"),
            ("20€", "TWENTYEUROS"),
            ("3.14", "THREEPOINTONEFOUR"),
            ("21st", "TWENTYFIRST"),
            ("4th", "FOURTH"),
            ("9:00", "NINEO'CLOCK"),
            ("&", "AND"),
            ("AT&T", "ATANDT"),
            ("&+fr", "FR"),
            ("à", "A"),
            ("Владивосток", "VLADIVOSTOK"),
            ("καλά", "KALA"),
            ("[laughter]", ""),
            ("It’s", "IT'S"),
        ] {
            assert_eq!(letters(written), expected);
        }
    }
}
