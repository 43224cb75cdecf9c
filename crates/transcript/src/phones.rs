//! What a word's phones say: its vowels, syllables and rhyme. Labels may be in ARPAbet, IPA or SAMPA.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::{Interval, Word, to_millisecond};

/// The phones of ARPAbet, in alphabetical order.
pub const ENGLISH_PHONES: [&str; 39] = [
    "AA", "AE", "AH", "AO", "AW", "AY", "B", "CH", "D", "DH", "EH", "ER", "EY", "F", "G", "HH",
    "IH", "IY", "JH", "K", "L", "M", "N", "NG", "OW", "OY", "P", "R", "S", "SH", "T", "TH", "UH",
    "UW", "V", "W", "Y", "Z", "ZH",
];
/// For each of those, the starts of the labels in IPA, SAMPA and TIMIT's alphabet that sound most like it.
const SIMILAR: [&str; ENGLISH_PHONES.len()] = [
    "a ɑ A",
    "æ {",
    "ə ʌ ɐ ɘ ɤ @ 6 ax",
    "ɔ ɒ O Q",
    "aʊ aU au",
    "aɪ aI ai aj",
    "b β ɓ",
    "tʃ ʧ tS tɕ tʂ",
    "d ɖ ɾ 4 dx",
    "ð",
    "ɛ E",
    "ɚ ɝ ɜ ø œ ɵ 2 3 9 axr",
    "e",
    "f ɸ",
    "g ɡ ɣ ɟ",
    "h ɦ ħ x χ ʕ hv",
    "ɪ ɨ ʏ I ix",
    "i y",
    "dʒ ʤ dZ dʑ",
    "k c q ʔ ?",
    "l ɫ ɭ ʎ el",
    "m ɱ em",
    "n ɳ ɲ ɴ J en nx",
    "ŋ",
    "o",
    "ɔɪ ɔʏ ɔj OI OY",
    "p",
    "r ɹ ɻ ʁ ʀ ɽ",
    "s ts ʦ",
    "ʃ ʂ ɕ ç ɬ C",
    "t ʈ",
    "θ",
    "ʊ U",
    "u ʉ ɯ ux",
    "v ʋ",
    "w ɥ ʍ ɰ H",
    "j ʝ",
    "z dz",
    "ʒ ʐ ʑ",
];
/// The letters with which a vowel's label starts.
const VOWEL_LETTERS: &str = "aeiouyAEIOUYQ@{}23689&ɑɐɒæəɚɛɜɝɞɪɨɔʊʉʌøœɶɘɵɤɯʏãẽĩõũ";
/// IPA's marks under a consonant that is the centre of a syllable, and under a vowel that is not.
const SYLLABIC: char = '\u{329}';
const NON_SYLLABIC: char = '\u{32f}';
/// These marks stand before a stressed sound in IPA and in SAMPA. The first two are for the main stress.
const STRESS_MARKS: [char; 4] = ['ˈ', '"', 'ˌ', '%'];
/// Dragging an edge leaves a phone this many seconds long.
const SHORTEST_PHONE: f64 = 0.005;

/// The place in [`ENGLISH_PHONES`] of the phone that sounds most like a label of any language.
pub fn nearest_english_phone(label: &str) -> Option<usize> {
    let label = label.trim_start_matches(STRESS_MARKS);
    let unstressed = label.trim_end_matches(['0', '1', '2']);
    // A small "y" is IPA's vowel.
    let is_it = |phone: &&str| phone.eq_ignore_ascii_case(unstressed) && unstressed != "y";
    ENGLISH_PHONES.iter().position(is_it).or_else(|| {
        let untied = label.replace(['\u{361}', '\u{35c}'], "");
        let decomposed: String = untied.nfd().collect();
        let starts = SIMILAR.iter().enumerate();
        let starts =
            starts.flat_map(|(place, all)| all.split(' ').map(move |start| (place, start)));
        starts
            .filter(|(_, start)| untied.starts_with(start) || decomposed.starts_with(start))
            .max_by_key(|(_, start)| start.len())
            .map(|(place, _)| place)
    })
}

fn sounds_like_a_vowel(label: &str) -> bool {
    let label = label.trim_start_matches(STRESS_MARKS);
    (label.starts_with(|letter| VOWEL_LETTERS.contains(letter)) && !label.contains(NON_SYLLABIC))
        || label.contains(SYLLABIC)
}

/// How stressed a vowel is by its label: 2 for the main stress, 1 for a lesser one, and 0 for none or no mark.
fn stress(label: &str) -> usize {
    let has_digit = |digit: char| label.len() > 2 && label.ends_with(digit);
    if has_digit('1') || label.starts_with(&STRESS_MARKS[..2]) {
        return 2;
    }
    usize::from(has_digit('2') || label.starts_with(STRESS_MARKS))
}

/// Whether a syllable may begin with these consonants. The rule is English's, and near enough for most languages.
fn is_an_onset(consonants: &[Interval]) -> bool {
    let name = |phone: &Interval| {
        nearest_english_phone(&phone.label).map_or("", |place| ENGLISH_PHONES[place])
    };
    let names: Vec<&str> = consonants.iter().map(name).collect();
    match names[..] {
        ["NG"] => false,
        [] | [_] | ["S", "P" | "T" | "K" | "M" | "N"] => true,
        ["P" | "B" | "K" | "G" | "F" | "S", "L"]
        | ["P" | "B" | "T" | "D" | "K" | "G" | "F" | "TH" | "SH", "R"]
        | ["T" | "D" | "K" | "G" | "S", "W"]
        | ["P" | "B" | "K" | "G" | "F" | "V" | "M" | "HH", "Y"] => true,
        ["S", "P" | "T" | "K", _] => is_an_onset(&consonants[1..]),
        _ => false,
    }
}

impl Word {
    /// The places of the vowels among the phones.
    pub fn vowels(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.phones.len()).filter(|&place| {
            let label = &self.phones[place].label;
            let next = self.phones.get(place + 1);
            // "y" is a vowel in IPA and SAMPA. In ARPAbet it is a consonant, which a vowel always follows.
            let is_a_glide = label.eq_ignore_ascii_case("y")
                && next.is_some_and(|next| sounds_like_a_vowel(&next.label));
            // German's "r" after a long vowel belongs to that vowel's syllable.
            let is_an_r = matches!(&**label, "ɐ" | "6")
                && self.phones[..place]
                    .last()
                    .is_some_and(|vowel| vowel.label.ends_with(['ː', ':']));
            sounds_like_a_vowel(label) && !is_a_glide && !is_an_r
        })
    }

    /// The last vowel and the consonants after it. It is empty where there is no vowel.
    pub fn rhyme(&self) -> &[Interval] {
        let last = self.vowels().next_back();
        &self.phones[last.unwrap_or(self.phones.len())..]
    }

    /// The vowel that the labels mark as stressed. Where they mark none or several, it is the longest.
    pub fn stressed_vowel(&self) -> Option<&Interval> {
        let rank = |vowel: &Interval| (stress(&vowel.label), (1000.0 * vowel.duration()) as u64);
        let vowels = self.vowels().map(|place| &self.phones[place]);
        vowels.max_by_key(|vowel| rank(vowel))
    }

    /// Which syllable has the main stress, if the labels mark it.
    pub fn stressed_syllable(&self) -> Option<usize> {
        self.vowels()
            .position(|place| stress(&self.phones[place].label) == 2)
    }

    /// The phones of each syllable. Consonants go to the later of two, as far as it may begin with them.
    pub fn syllables(&self) -> Vec<Range<usize>> {
        let vowels: Vec<usize> = self.vowels().collect();
        let mut starts = vec![0];
        for &[vowel, next] in vowels.array_windows() {
            starts.extend((vowel + 1..=next).find(|&start| is_an_onset(&self.phones[start..next])));
        }
        starts.push(self.phones.len());
        let syllables = starts.array_windows().map(|&[start, end]| start..end);
        syllables.filter(|phones| !phones.is_empty()).collect()
    }

    /// Makes the phones fill the word after its edges have moved. The outer phones take up the change, unless it
    /// leaves them no room. Then all are stretched alike.
    pub fn fit_phones(&mut self) {
        let (Some(first), Some(last)) = (self.phones.first(), self.phones.last()) else {
            return;
        };
        if first.end <= self.start || last.start >= self.end {
            let (origin, seconds) = (first.start, (last.end - first.start).max(f64::EPSILON));
            let (start, end) = (self.start, self.end);
            let moved = |time: f64| {
                to_millisecond(start + (time - origin) / seconds * (end - start)).clamp(start, end)
            };
            for phone in &mut self.phones {
                (phone.start, phone.end) = (moved(phone.start), moved(phone.end));
            }
        }
        let last = self.phones.len() - 1;
        self.phones[0].start = self.start;
        self.phones[last].end = self.end;
    }

    /// Moves the edge after a phone, which is not the last, as far towards `time` as it and the next allow.
    pub(crate) fn move_phone_edge(&mut self, phone: usize, time: f64) -> Option<()> {
        let [before, after] = self.phones.get_mut(phone..=phone + 1)? else {
            return None;
        };
        let earliest = before.end.min(before.start + SHORTEST_PHONE);
        let latest = before.end.max(after.end - SHORTEST_PHONE);
        before.end = to_millisecond(time).clamp(earliest, latest);
        after.start = before.end;
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each phone takes a tenth of a second.
    fn word(labels: &str) -> Word {
        let phone = |(label, place): (&str, u8)| Interval {
            label: label.to_owned(),
            start: f64::from(place) / 10.0,
            end: f64::from(place + 1) / 10.0,
        };
        let phones: Vec<Interval> = labels.split(' ').zip(0..).map(phone).collect();
        Word {
            end: phones[phones.len() - 1].end,
            phones,
            ..Word::default()
        }
    }

    fn labels(phones: &[Interval]) -> String {
        Vec::from_iter(phones.iter().map(|phone| &*phone.label)).join(" ")
    }

    #[test]
    fn syllables_and_rhymes_in_each_alphabet() {
        for (phones, syllables, rhyme) in [
            ("EH1 K S T R AH0", "EH1 K.S T R AH0", "AH0"),
            ("S IH1 NG ER0 Z", "S IH1 NG.ER0 Z", "ER0 Z"),
            ("K AH0 M P Y UW1 T", "K AH0 M.P Y UW1 T", "UW1 T"),
            ("y eh s", "y eh s", "eh s"),
            ("p ɛ ʁ d y", "p ɛ ʁ.d y", "y"),
            ("h Y p S", "h Y p S", "Y p S"),
            ("h ˈø ʁ n̩", "h ˈø.ʁ n̩", "n̩"),
            ("t yː ɐ̯", "t yː ɐ̯", "yː ɐ̯"),
            ("v eː ɐ t", "v eː ɐ t", "eː ɐ t"),
            ("d 2", "d 2", "2"),
            ("HH M", "HH M", ""),
        ] {
            let word = word(phones);
            let found = word
                .syllables()
                .into_iter()
                .map(|own| labels(&word.phones[own]));
            assert_eq!(Vec::from_iter(found).join("."), syllables);
            assert_eq!(labels(word.rhyme()), rhyme);
        }
    }

    #[test]
    fn any_alphabet_finds_its_english_phone() {
        for (label, english) in [
            ("AH0", "AH"),
            ("sh", "SH"),
            ("t͡ʃʰ", "CH"),
            ("ˈaɪ", "AY"),
            ("õ", "OW"),
            ("ç", "SH"),
            ("y", "IY"),
            ("2", "ER"),
        ] {
            assert_eq!(
                ENGLISH_PHONES[nearest_english_phone(label).unwrap()],
                english
            );
        }
        assert_eq!(nearest_english_phone("ǃ"), None);
        assert_eq!(
            word("AH2 N D ER0 S T AE1 N D")
                .stressed_vowel()
                .unwrap()
                .label,
            "AE1"
        );
    }

    #[test]
    fn phones_follow_the_edges_of_their_word() {
        let edges = |start: f64, end: f64| {
            let mut word = Word {
                start,
                end,
                ..word("S IY1 N")
            };
            word.fit_phones();
            Vec::from_iter(word.phones.iter().map(|phone| (phone.start, phone.end)))
        };
        assert_eq!(edges(0.05, 0.4), [(0.05, 0.1), (0.1, 0.2), (0.2, 0.4)]);
        assert_eq!(edges(0.0, 0.15), [(0.0, 0.05), (0.05, 0.1), (0.1, 0.15)]);
    }
}
