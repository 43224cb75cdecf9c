//! The language of a recording: its codes, its filled pauses, and how it is told from the words.

use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Error};

use super::Transcript;
use super::spelling::{hesitates, is_drawn_out, normalize, without_marks};

/// A language of ISO 639.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Language(isolang::Language);

/// Codes that are out of date, are the libraries', or name one form of a language, each with the code that is used here.
const OTHER_CODES: [(&str, &str); 20] = [
    ("iw", "he"),
    ("jw", "jv"),
    ("in", "id"),
    ("cmn", "zh"),
    ("chi", "zh"),
    ("arb", "ar"),
    ("pes", "fa"),
    ("per", "fa"),
    ("nb", "no"),
    ("nob", "no"),
    ("ger", "de"),
    ("fre", "fr"),
    ("dut", "nl"),
    ("gre", "el"),
    ("cze", "cs"),
    ("rum", "ro"),
    ("greek", "el"),
    ("mandarin", "zh"),
    ("cantonese", "yue"),
    ("slovene", "sl"),
];

/// The hesitation sounds of each language. One that is also a word there, as "um" is in German, is left out.
const FILLED_PAUSES: [(&str, &str); 27] = [
    ("ar", "امم ام اه آه اا"),
    ("ca", "eh ee"),
    ("cs", "ee éé eh"),
    ("da", "øh øhm æh"),
    ("de", "äh ähm öh öhm"),
    ("el", "ε εμ"),
    ("es", "eh em ee"),
    ("fi", "öö ää ee"),
    ("fr", "euh euhm heu hum"),
    ("he", "אה אמ אהמ"),
    ("hi", "अ अं उम्म"),
    ("hu", "ö öm öhm"),
    ("id", "ee eh em"),
    ("it", "eh ee"),
    ("ja", "えー えーと えっと えーっと あのー うーん"),
    ("ko", "어 음"),
    ("nl", "eh euh euhm um"),
    ("no", "e eh em"),
    ("pl", "y ee em"),
    ("pt", "hã ahn ãh éh eh hum"),
    ("ro", "ă ăm"),
    ("ru", "э эм м аа"),
    ("sl", "e em aa nn"),
    ("sv", "eh öh öhm"),
    ("th", "เอ่อ อืม"),
    ("tr", "ı ee em"),
    ("zh", "嗯 呃"),
];
/// These are no words in any language.
const UNIVERSAL_PAUSES: &str = "hm mm ehm uh uhm ee euh äh ähm øh øhm öh öhm";

/// These make up about a fifth of English conversation. Such words as "is" and "to" are left out, since other languages have them.
const COMMON_IN_ENGLISH: [&str; 24] = [
    "the", "and", "you", "that", "it", "it's", "what", "this", "but", "they", "with", "yeah",
    "i'm", "just", "like", "know", "don't", "that's", "there", "would", "because", "think", "she",
    "your",
];
/// A text is English if these make up this share of it. Below that, its letters decide.
const SURELY_ENGLISH_PERCENT: usize = 8;
/// Nigerian Pidgin shares most of its words with English, but not these.
const COMMON_IN_PIDGIN: [&str; 10] = [
    "dey", "wey", "sey", "wetin", "sabi", "sef", "comot", "abeg", "pikin", "anyting",
];
const SURELY_PIDGIN_PERCENT: usize = 3;
/// A shorter text in English's letters passes for English.
const FEWEST_WORDS_TO_TELL: usize = 20;
/// One foreign word, such as "café", is no sign of another language.
const FEWEST_SIGNS: usize = 2;
/// The language is told from about this many words, which come in runs from all parts of the text.
const SAMPLE_WORDS: usize = 2000;
const RUN_WORDS: usize = 20;

impl Language {
    pub const ENGLISH: Self = Self(isolang::Language::Eng);
    /// Some language other than English.
    pub const UNDETERMINED: Self = Self(isolang::Language::Und);

    /// The language of a code such as `de`, `deu` or `de-CH`, or of an English name.
    pub fn named(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        let code = text.split(['-', '_']).next()?;
        let code = OTHER_CODES
            .iter()
            .find(|(other, _)| *other == code)
            .map_or(code, |(_, ours)| ours);
        isolang::Language::from_639_1(code)
            .or_else(|| isolang::Language::from_639_3(code))
            .or_else(|| isolang::Language::from_name_lowercase(&text))
            .map(Self)
    }

    /// Its code of two letters, or else of three.
    pub fn code(self) -> &'static str {
        self.0.to_639_1().unwrap_or(self.long_code())
    }

    pub fn long_code(self) -> &'static str {
        self.0.to_639_3()
    }

    /// Its name in English.
    pub fn name(self) -> &'static str {
        self.0.to_name().trim_start_matches("Modern ")
    }

    /// The shortest spelling of each of its hesitation sounds.
    pub fn filled_pauses(self) -> impl Iterator<Item = &'static str> {
        let own = FILLED_PAUSES
            .iter()
            .filter(move |(code, _)| *code == self.code());
        own.map(|(_, pauses)| *pauses)
            .chain([UNIVERSAL_PAUSES])
            .flat_map(|pauses| pauses.split(' '))
    }

    /// Whether a word, as it is written, is a hesitation sound in this language.
    pub fn hesitates(self, text: &str) -> bool {
        if self == Self::ENGLISH {
            return hesitates(text);
        }
        let bare = without_marks(text).to_lowercase();
        self.filled_pauses().any(|pause| is_drawn_out(&bare, pause))
    }
}

impl Default for Language {
    fn default() -> Self {
        Self::ENGLISH
    }
}

impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Language {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::named(text).with_context(|| {
            format!(
                "\"{text}\" is no language; give a code such as de or fra, or a name such as German"
            )
        })
    }
}

impl Transcript {
    /// The language that is stated for the recording, or else that of its words.
    pub fn language(&self) -> Language {
        self.stated_language
            .unwrap_or_else(|| self.language_of_words())
    }

    /// Like [`Self::language`], but of close languages that the words do not tell apart, it takes the likeliest.
    pub fn likeliest_language(&self) -> Language {
        self.stated_language
            .unwrap_or_else(|| self.guess().language)
    }

    /// The language by the words alone. Too few words to tell pass for English.
    pub fn language_of_words(&self) -> Language {
        let Guess { language, is_clear } = self.guess();
        if is_clear {
            language
        } else {
            Language::UNDETERMINED
        }
    }

    fn guess(&self) -> Guess {
        let step = 1 + self.word_count() / SAMPLE_WORDS;
        let sample = self
            .words()
            .enumerate()
            .filter(|(index, _)| (index / RUN_WORDS).is_multiple_of(step));
        let (mut text, mut spellings) = (String::new(), Vec::new());
        for (_, word) in sample {
            if let Some(spelling) = normalize(&word.text).spelling {
                spellings.push(spelling);
                text += &word.text;
                text.push(' ');
            }
        }
        let among = |list: &[&str]| {
            let is_listed = |word: &&String| list.contains(&word.as_str());
            spellings.iter().filter(is_listed).count()
        };
        let (count, pidgin) = (spellings.len(), among(&COMMON_IN_PIDGIN));
        if pidgin >= FEWEST_SIGNS && 100 * pidgin >= SURELY_PIDGIN_PERCENT * count {
            return Guess::clear(Language(isolang::Language::Pcm));
        }
        if 100 * among(&COMMON_IN_ENGLISH) >= SURELY_ENGLISH_PERCENT * count {
            return Guess::clear(Language::ENGLISH);
        }
        let accented = spellings.iter().filter(|word| !word.is_ascii()).count();
        by_letters(
            &text,
            count >= FEWEST_WORDS_TO_TELL || accented >= FEWEST_SIGNS,
        )
    }
}

struct Guess {
    language: Language,
    is_clear: bool,
}

impl Guess {
    fn clear(language: Language) -> Self {
        Self {
            language,
            is_clear: true,
        }
    }
}

fn by_letters(text: &str, is_enough: bool) -> Guess {
    let Some(found) = whatlang::detect(text) else {
        return Guess::clear(Language::ENGLISH);
    };
    let language = Language::named(found.lang().code()).unwrap_or(Language::UNDETERMINED);
    // A script other than Latin rules English out in however few words.
    if found.is_reliable() || found.script() != whatlang::Script::Latin {
        return Guess::clear(language);
    }
    // Two close languages may both be clearly likelier than English.
    let against_english =
        whatlang::Detector::with_allowlist(vec![found.lang(), whatlang::Lang::Eng]).detect(text);
    let is_another = found.lang() != whatlang::Lang::Eng
        && against_english.is_some_and(|winner| winner.is_reliable());
    if is_another && is_enough {
        Guess {
            language,
            is_clear: false,
        }
    } else {
        Guess::clear(Language::ENGLISH)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Word;

    #[test]
    fn a_language_is_known_by_any_of_its_codes_and_names() {
        for (given, code) in [
            ("de", "de"),
            ("DEU", "de"),
            ("ger", "de"),
            ("de_CH", "de"),
            ("German", "de"),
            ("cmn-Hans-CN", "zh"),
            ("nb-NO", "no"),
            ("pcm", "pcm"),
            ("Greek", "el"),
        ] {
            assert_eq!(Language::named(given).unwrap().code(), code);
        }
        assert_eq!(Language::named("el").unwrap().name(), "Greek");
        assert_eq!(Language::named("Germna"), None);
    }

    #[test]
    fn each_language_has_its_own_filled_pauses() {
        for (code, pauses, words) in [
            ("de", "Äh, ähhm hmm", "um er äh- ähnlich"),
            ("fr", "euh… Euuh", "eu"),
            ("ru", "Э-э, ммм", "это а"),
            ("it", "ehm eee", "e"),
            ("zh", "嗯，", "我"),
            ("en", "um er", "äh"),
        ] {
            let language = Language::named(code).unwrap();
            assert!(
                pauses.split(' ').all(|word| language.hesitates(word)),
                "{pauses}"
            );
            assert!(
                !words.split(' ').any(|word| language.hesitates(word)),
                "{words}"
            );
        }
    }

    #[test]
    fn the_words_tell_the_language() {
        for (text, code) in [
            ("okay", "en"),
            ("so we took the train and it was late", "en"),
            (
                "wir sind gestern mit dem Zug nach Berlin gefahren und das Wetter war sehr schön aber was er wollte weiß ich nicht",
                "de",
            ),
            (
                "dat is wat ik bedoel het was niet zo makkelijk want hij is altijd te laat of hij komt helemaal niet en dat was vervelend",
                "und",
            ),
            ("na so we dey do am for di place wey i dey stay", "pcm"),
            ("καλημέρα σας", "el"),
            ("我们 昨天 去 了 北京", "zh"),
        ] {
            let mut transcript = Transcript::default();
            transcript.speaker_mut("A").words = text.split(' ').map(Word::untimed).collect();
            assert_eq!(transcript.language().code(), code, "{text}");
        }
    }
}
