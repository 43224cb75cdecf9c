//! A written word as the letters that the aligner listens for.

use juncture_transcript::spelling::normalize;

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

/// Upper-case letters and apostrophes, with numerals spelled out. A noise has none.
pub fn letters(text: &str) -> String {
    let word = normalize(text).spelling;
    if word.is_none() {
        return String::new();
    }

    let mut letters = as_spoken(text).to_uppercase();
    letters.retain(|letter| letter.is_ascii_alphabetic() || letter == '\'');
    if letters == "OK" {
        return "OKAY".to_owned();
    }
    letters
}

/// The text with its numerals, and the signs that go with them, as words without spaces.
fn as_spoken(text: &str) -> String {
    let unpunctuated = text.trim_end_matches(['.', ',']).replace(',', "");
    let chars: Vec<char> = unpunctuated.chars().collect();
    let has_digits = chars.iter().any(char::is_ascii_digit);

    let mut spoken = String::new();
    for run in chars.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let is_numeral = run[0].is_ascii_digit();
        let run = String::from_iter(run);
        if is_numeral {
            spoken += &numeral(&run);
        } else if has_digits {
            spoken += &run.replace('.', "point").replace('%', "percent");
        } else {
            spoken += &run.replace('’', "'");
        }
    }
    spoken
}

fn numeral(digits: &str) -> String {
    match digits.parse() {
        Ok(value) if value < BILLION => number(value),
        _ => digits
            .bytes()
            .map(|digit| SMALL[usize::from(digit - b'0')])
            .collect(),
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
            ("[laughter]", ""),
            ("It’s", "IT'S"),
        ] {
            assert_eq!(letters(written), expected);
        }
    }
}
