//! How long a word or a phone is expected to be, by the bundled norms and the speaker's rate.
//!
//! Durations are compared as logarithms, in which they are about normal and a rate is a constant to add.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use juncture_transcript::spelling::{spoken_letters, written_syllables};
use juncture_transcript::{ENGLISH_PHONES, Interval, Word, nearest_english_phone};
use serde::{Deserialize, Serialize};

use super::durations::{Durations, Normalized};

/// A speaker's rate is drawn towards the norms as if this many more tokens agreed with them.
const PRIOR_TOKENS: f32 = 20.0;
/// A shorter duration counts as this many seconds, since alignments are no finer.
const SHORTEST: f64 = 0.01;

static BUNDLED: LazyLock<NormTable> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../models/durations.json"))
        .expect("a test reads the bundled norms")
});

/// The mean and the standard deviation of the natural logarithm of some seconds.
pub type Norm = [f32; 2];

/// What `models/durations.json` holds.
#[derive(Default, Serialize, Deserialize)]
pub struct NormTable {
    /// The commonest English words.
    pub words: BTreeMap<String, Norm>,
    /// For any other word, the weights of [`Self::size_of`], and the deviation that they leave.
    pub size_weights: [f32; 3],
    pub size_deviation: f32,
    /// The phones by [`Self::names_of`].
    pub phones: BTreeMap<String, Norm>,
}

impl NormTable {
    /// A constant, and the logarithms of the syllables and the letters that are said for a text.
    pub fn size_of(text: &str, is_english: bool) -> [f32; 3] {
        let letters = spoken_letters(text).len().max(1);
        [
            1.0,
            (written_syllables(text, is_english) as f32).ln(),
            (letters as f32).ln(),
        ]
    }

    /// The names under which a phone is counted, the most exact first: with its stress, without it, and as any phone.
    pub fn names_of(phone: &Interval) -> impl Iterator<Item = &str> {
        let english = nearest_english_phone(&phone.label).map(|place| ENGLISH_PHONES[place]);
        let with_stress = phone
            .label
            .ends_with(['0', '1', '2'])
            .then_some(&*phone.label);
        with_stress.into_iter().chain(english).chain([""])
    }
}

pub fn log_seconds(seconds: f64) -> f32 {
    seconds.max(SHORTEST).ln() as f32
}

/// The bundled norms at one speaker's rate.
pub struct Norms {
    is_english: bool,
    /// How much longer than the norms the speaker's words and phones are, on average.
    word_shift: f32,
    phone_shift: f32,
}

impl Norms {
    /// `words` are in the canonical spelling, and have no silence at their edges.
    pub fn new(words: &[Word], is_english: bool) -> Self {
        let mut norms = Self {
            is_english,
            word_shift: 0.0,
            phone_shift: 0.0,
        };
        let timed = words.iter().filter(|word| !word.is_estimated());
        let phones = timed.clone().flat_map(|word| &word.phones);
        let phone_shift =
            shift(phones.map(|phone| log_seconds(phone.duration()) - norms.of_phone(phone)[0]));
        norms.word_shift =
            shift(timed.map(|word| log_seconds(word.duration()) - norms.of_word(word)[0]));
        norms.phone_shift = phone_shift;
        norms
    }

    fn of_word(&self, word: &Word) -> Norm {
        let listed = BUNDLED.words.get(&word.text).filter(|_| self.is_english);
        let [mean, deviation] = listed.copied().unwrap_or_else(|| {
            let size = NormTable::size_of(&word.text, self.is_english);
            let terms = size
                .iter()
                .zip(BUNDLED.size_weights)
                .map(|(input, weight)| input * weight);
            [terms.sum(), BUNDLED.size_deviation]
        });
        [mean + self.word_shift, deviation]
    }

    fn of_phone(&self, phone: &Interval) -> Norm {
        let listed = NormTable::names_of(phone).find_map(|name| BUNDLED.phones.get(name));
        let [mean, deviation] = listed.copied().unwrap_or([f32::NAN; 2]);
        [mean + self.phone_shift, deviation]
    }
}

fn shift(differences: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) = differences.fold((0.0, PRIOR_TOKENS), |(sum, count), one| {
        (sum + one, count + 1.0)
    });
    sum / count
}

impl Durations for Norms {
    fn word(&self, word: &Word) -> Normalized {
        let [mean, deviation] = self.of_word(word);
        let excess = log_seconds(word.duration()) - mean;
        Normalized {
            z: excess / deviation,
            ratio: excess.exp(),
        }
    }

    fn phones(&self, phones: &[Interval]) -> Normalized {
        let (mut z_sum, mut seconds, mut expected) = (0.0, 0.0, 0.0);
        for phone in phones {
            let [mean, deviation] = self.of_phone(phone);
            z_sum += (log_seconds(phone.duration()) - mean) / deviation;
            seconds += phone.duration() as f32;
            expected += mean.exp();
        }
        Normalized {
            z: z_sum / phones.len() as f32,
            ratio: seconds / expected,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn z_of(text: &str, seconds: f64, usual_seconds: f64) -> f32 {
        let others = vec![Word::new("that", 0.0, usual_seconds); 200];
        Norms::new(&others, true)
            .word(&Word::new(text, 0.0, seconds))
            .z
    }

    #[test]
    fn a_word_is_long_only_for_its_size_and_its_speaker() {
        assert!(z_of("hospitalizations", 1.1, 0.2).abs() < 1.0);
        assert!(z_of("1984", 1.1, 0.2).abs() < 1.5);
        assert!(z_of("the", 0.5, 0.2) > 2.0);
        assert!(z_of("the", 0.5, 0.4) < z_of("the", 0.5, 0.2) - 0.5);
    }
}
