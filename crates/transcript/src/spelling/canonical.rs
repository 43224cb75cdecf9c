//! The canonical spelling of one word, and the punctuation that came with it.

/// The punctuation that followed a word in the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mark {
    #[default]
    None,
    Comma,
    /// A dash or an ellipsis: the speaker broke off or trailed off.
    Break,
    Stop,
    Question,
}

/// The second halves of contractions, which some transcripts write as words of their own.
pub const CLITICS: [&str; 7] = ["n't", "'s", "'re", "'ve", "'ll", "'d", "'m"];

/// The marks of other scripts, each with the one that it stands for.
const OTHER_MARKS: [(char, char); 13] = [
    ('。', '.'),
    ('।', '.'),
    ('۔', '.'),
    ('։', '.'),
    ('，', ','),
    ('、', ','),
    ('،', ','),
    ('？', '?'),
    ('؟', '?'),
    ('！', '!'),
    ('；', ';'),
    ('؛', ';'),
    ('：', ':'),
];

/// The Latin mark that a letter stands for, or else the letter itself.
pub fn as_latin_mark(letter: char) -> char {
    OTHER_MARKS
        .iter()
        .find(|(other, _)| *other == letter)
        .map_or(letter, |(_, latin)| *latin)
}

/// A word in canonical spelling, apart from the punctuation after it.
pub struct Normalized {
    /// The spelling that the models read. A noise or bare punctuation has none.
    pub spelling: Option<String>,
    pub mark: Mark,
}

pub fn normalize(raw: &str) -> Normalized {
    let mut lower = raw.trim().to_lowercase();
    if !lower.is_ascii() {
        lower = lower
            .replace(['’', '‘', 'ʼ'], "'")
            .chars()
            .map(as_latin_mark)
            .collect();
    }
    let unquoted = lower.trim_end_matches(['"', '”', '»', '」', '』']);
    let body = without_punctuation(unquoted);
    let punctuation = &unquoted[body.len()..];
    Normalized {
        spelling: spell(body),
        mark: mark_after(body, punctuation),
    }
}

/// A word without the punctuation after it. One hyphen stays, since it marks a fragment.
fn without_punctuation(word: &str) -> &str {
    let body = word.trim_end_matches(['.', ',', '?', '!', ';', ':', '…', '—', '–', '"', '”']);
    if body.ends_with("--") {
        body.trim_end_matches('-')
    } else {
        body
    }
}

fn mark_after(body: &str, punctuation: &str) -> Mark {
    if punctuation.contains('?') {
        Mark::Question
    } else if punctuation.contains("..") || punctuation.contains(['…', '—', '–', '-']) {
        Mark::Break
    } else if punctuation.contains([',', ';', ':']) {
        Mark::Comma
    } else if punctuation == "." && is_abbreviation(body) {
        Mark::None
    } else if punctuation.contains(['.', '!']) {
        Mark::Stop
    } else {
        Mark::None
    }
}

/// Whether a full stop after `body` belongs to the word, as in "dr." and "u.s." but not in "3.5.".
fn is_abbreviation(body: &str) -> bool {
    let is_listed = matches!(body, "mr" | "mrs" | "ms" | "dr" | "prof" | "st" | "vs");
    is_listed || (body.contains('.') && !body.contains(char::is_numeric))
}

/// The canonical spelling of a lower-case word that has no punctuation after it.
fn spell(body: &str) -> Option<String> {
    // The core is the word without the brackets and other markup around it.
    let core = body.trim_matches(|c: char| !c.is_alphanumeric());
    if core.is_empty() {
        return None;
    }
    let is_cut_off = body.ends_with(['-', '~']);

    if !is_cut_off && let Some(sound) = interjection(core) {
        return Some(sound.to_owned());
    }
    // With markup, as in "%hesitation", this stands for the sound and is not the noun.
    if core == "hesitation" && body != core {
        return Some("uh".to_owned());
    }
    if let Some(laughed_word) = core.strip_prefix("laughter-") {
        return Some(laughed_word.to_owned());
    }
    if is_noise(body, core) {
        return None;
    }
    // CHAT writes a fragment as "&+fr". Switchboard's alignments add its unspoken part: "th[e]-".
    if is_cut_off || body.starts_with("&+") {
        return Some(format!("{}-", before(core, '[')));
    }
    if CLITICS.contains(&body) {
        return Some(body.to_owned());
    }
    // A recognizer numbers its pronunciations, "the(2)", and letters are spelled "t._v." or "t_v_".
    Some(before(core, '(').replace(['_', '.'], ""))
}

/// Noises stand in brackets, or after "&=" in CHAT. A recognizer's unknown word, "<unk>", and a
/// transcriber's guess, "((word))", are speech all the same.
fn is_noise(body: &str, core: &str) -> bool {
    let is_bracketed = body.starts_with(['[', '<', '{', '(', '*', '+'])
        && body.ends_with([']', '>', '}', ')', '*', '+']);
    let is_unclear_speech = core == "unk" || body.starts_with("((");
    (is_bracketed && !is_unclear_speech) || body.starts_with("&=")
}

/// The text up to the first `delimiter`, or all of it.
fn before(text: &str, delimiter: char) -> &str {
    text.split(delimiter).next().unwrap_or(text)
}

/// The one spelling of a sound such as "um" or "mm-hmm".
///
/// Transcribers disagree on how to spell these sounds, and on which they tell apart.
fn interjection(word: &str) -> Option<&'static str> {
    let spelling = match word {
        "uh" | "uhh" | "um" | "umm" | "uhm" | "uhmm" | "er" | "erm" | "ehm" => "uh",
        "uh-huh" | "uhhuh" | "uhuh" | "uh-hum" | "mm-hmm" | "mm-hm" | "mmhmm" | "mmhm" | "mhm"
        | "mhmm" | "um-hum" | "umhum" | "um-hmm" | "uh-hmm" | "m-hm" => "uh-huh",
        "huh-uh" | "uh-uh" | "mm-mm" | "hum-um" | "nuh-uh" => "huh-uh",
        "hm" | "hmm" | "hmmm" | "mm" | "mmm" => "hm",
        "ok" | "okay" | "o.k" | "kay" | "mkay" => "okay",
        "yep" | "yup" => "yep",
        "ah" | "ahh" => "ah",
        "eh" => "eh",
        "oh" | "ohh" => "oh",
        "huh" => "huh",
        _ => return None,
    };
    Some(spelling)
}

/// Whether `text` is `shortest`, perhaps with some letters repeated, as in "euhh" and "э-э".
pub fn is_drawn_out(text: &str, shortest: &str) -> bool {
    let (mut wanted, mut last) = (shortest.chars().peekable(), None);
    let mut letters = text.chars().filter(|&letter| letter != '-');
    !text.ends_with('-')
        && letters.all(|letter| {
            wanted
                .next_if_eq(&letter)
                .inspect(|_| last = Some(letter))
                .is_some()
                || last == Some(letter)
        })
        && wanted.next().is_none()
}

/// Whether a canonical word is a hesitation sound.
pub fn is_filled_pause(word: &str) -> bool {
    matches!(word, "uh" | "ah" | "eh" | "hm")
}

/// Whether a word, as it is written, is one.
pub fn hesitates(raw: &str) -> bool {
    normalize(raw)
        .spelling
        .is_some_and(|word| is_filled_pause(&word))
}
