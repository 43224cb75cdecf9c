//! A written word as it is said, in Latin letters.

use any_ascii::any_ascii;

use super::{normalize, without_marks};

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
    ('½', "a half"),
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
pub fn spoken_letters(text: &str) -> String {
    spoken_words(text).replace(' ', "")
}

/// Like [`spoken_letters`], with spaces between the words that are said for the text.
pub fn spoken_words(text: &str) -> String {
    let is_a_sign = text.starts_with(|sign| {
        said_for(sign, &SIGNS)
            .or(said_for(sign, &CURRENCIES))
            .is_some()
    }) && text.chars().count() <= 2;
    if normalize(text).spelling.is_none() && !is_a_sign {
        return String::new();
    }

    let mut letters = any_ascii(&as_spoken(text)).to_uppercase();
    letters = letters.replace(['-', '/', '_'], " ");
    letters.retain(|letter| letter.is_ascii_alphabetic() || "' ".contains(letter));
    if letters == "OK" {
        return "OKAY".to_owned();
    }
    letters
}

/// How many syllables the spelling suggests, by its groups of vowel letters. In English, some endings are silent.
pub fn written_syllables(text: &str, is_english: bool) -> usize {
    let of_word = |word: &str| {
        let is_a_vowel = |letter: char| "AEIOUY".contains(letter);
        let has_a_silent_e = |stem: &&str| {
            let is_heard = [
                "BLE", "TLE", "PLE", "DLE", "CLE", "TED", "DED", "SES", "CES", "GES", "ZES", "HES",
            ];
            is_english
                && !is_heard.iter().any(|ending| word.ends_with(ending))
                && !stem.ends_with(is_a_vowel)
        };
        let stem = ["E", "ES", "ED"]
            .iter()
            .find_map(|ending| word.strip_suffix(ending));
        let heard = stem.filter(has_a_silent_e).unwrap_or(word);
        heard
            .split(|letter| !is_a_vowel(letter))
            .filter(|group| !group.is_empty())
            .count()
            .max(1)
    };
    spoken_words(text)
        .split_whitespace()
        .map(of_word)
        .sum::<usize>()
        .max(1)
}

fn said_for(sign: char, table: &[(char, &'static str)]) -> Option<&'static str> {
    table
        .iter()
        .find(|(known, _)| *known == sign)
        .map(|(_, said)| *said)
}

/// The text with its numerals and signs as words.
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
        "{} {currency}{plural} {}",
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
            spoken += " ";
            spoken += &match before {
                "." => digit_by_digit(run),
                ":" if run == "00" => "o'clock".to_owned(),
                _ if run.len() > 1 && run.starts_with('0') => digit_by_digit(run),
                _ => numeral(run),
            };
        } else if place > 0 && run == "." {
            spoken += " point";
        } else if place > 0 && matches!(run.as_str(), "st" | "nd" | "rd" | "th") {
            let irregular = ORDINALS.iter().find_map(|(number, ordinal)| {
                Some(spoken.strip_suffix(number)?.to_owned() + ordinal)
            });
            spoken = irregular.unwrap_or(spoken + "th");
        } else {
            // The "s" of "90s" belongs to the number.
            spoken.extend((place > 0 && run != "s").then_some(' '));
            // CHAT begins a fragment with "&+".
            for letter in run
                .strip_prefix("&+")
                .or(run.strip_prefix("&-"))
                .unwrap_or(run)
                .chars()
            {
                match said_for(letter, &SIGNS) {
                    Some(said) => spoken += &format!(" {said} "),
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
        .collect::<Vec<_>>()
        .join(" ")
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
        1100..2000 | 2010..2100 if !n.is_multiple_of(100) => {
            number(n / 100) + " " + &number(n % 100)
        }
        100..1000 => number(n / 100) + " hundred" + &unless_zero(n % 100),
        1000..1_000_000 => number(n / 1000) + " thousand" + &unless_zero(n % 1000),
        _ => number(n / 1_000_000) + " million" + &unless_zero(n % 1_000_000),
    }
}

/// The rest of a larger number, which is not said if it is zero.
fn unless_zero(rest: usize) -> String {
    if rest == 0 {
        String::new()
    } else {
        format!(" {}", number(rest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn syllables_by_the_spelling() {
        let english = [
            "the",
            "um",
            "hmm",
            "walked",
            "wanted",
            "table",
            "hospitalizations",
            "27",
        ];
        assert_eq!(
            english.map(|word| written_syllables(word, true)),
            [1, 1, 1, 1, 2, 2, 6, 4]
        );
        assert_eq!(
            ["Reise", "Владивосток", "北京"].map(|word| written_syllables(word, false)),
            [2, 4, 2]
        );
    }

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
            assert_eq!(spoken_letters(written), expected);
        }
    }
}
