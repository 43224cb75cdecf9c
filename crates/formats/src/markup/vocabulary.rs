//! The few words that reading has to know, in the languages that transcripts most often come in.

use juncture_transcript::spelling::{is_filled_pause, normalize};

use crate::text::is_among;

/// A transcriber's word for a noise, or for speech that cannot be made out, is one of these stems with an ending.
const NOISE_STEMS: &str = "laugh chuckl giggl cough sneez sniff sniffl snort inhal exhal gasp groan grunt smil shrug \
    yawn whisper mumbl murmur smack lipsmack applau clap inaudible unintelligible indistinct indiscernible \
    incomprehensible unclear crosstalk overlap overlapp overtalk sobb crying blank_audio no_speech vocnoise redacted \
    lach zustimm vernein räusper hust seufz atme geräusch unverständlich rire toux soupir incompréhensible \
    risa suspir ininteligible aplauso risat gelach onverstaanbaar смех смеёт неразборчиво кашел 笑 咳 噪音";
/// These are such words only as they stand.
const NOISE_WORDS: &str = "sigh sighs sighing affirmative nods nod cries sings sobs clears sic unin unv ns lg cg ls \
    br sp sil spn tsk tos rit hx";
/// These name noises too, but people also talk about them.
const NOISE_TOPICS: &str = "breath music noise static silen pause background beep click throat singing cheer vocalized \
    negative stille musik bruit musique ruido pausa música riso rumore пауз шум музык";
const ENDINGS: &str = "e s es ed ing ping ter se t ce ation ly ible n en end ung a o os as ada ar";
/// A remark with more words than this is not taken for a noise by its first word.
const WORDS_IN_A_REMARK: usize = 6;

const BACKCHANNELS: &str = "uh-huh huh-uh hm yeah yes yep no nope okay right oh ah aha sure really wow huh \
    ja jo nein nee genau achso hmhm oui ouais non d'accord voilà sí si vale claro ajá sim да угу ага 嗯 对 はい うん";

/// Aligners label silence so.
const SILENCES: &str =
    "sp sil <sil> <p:> <p> <eps> {sl} # _ h# pau !sil <s> </s> [silence] <silence>";

fn has_stem(stems: &str, word: &str) -> bool {
    let is_an_ending = |ending: &str| {
        ending.is_empty()
            || is_among(ENDINGS, ending)
            || (!ending.is_ascii() && ending.chars().count() <= 3)
    };
    let mut endings = stems
        .split_ascii_whitespace()
        .filter_map(|stem| word.strip_prefix(stem));
    endings.any(is_an_ending)
}

fn is_plainly_a_noise(word: &str) -> bool {
    is_among(NOISE_WORDS, word) || has_stem(NOISE_STEMS, word)
}

fn is_a_noise(word: &str) -> bool {
    let names_one = |part: &str| is_plainly_a_noise(part) || has_stem(NOISE_TOPICS, part);
    names_one(word) || (word.contains('_') && word.split('_').any(names_one))
}

fn lower_case_words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphabetic() && c != '_');
    words
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// Whether some word of a text names a noise, a pause or speech that cannot be made out.
pub fn names_a_noise(text: &str) -> bool {
    lower_case_words(text).iter().any(|word| is_a_noise(word))
}

/// Whether a remark is about a noise, as "both laughing" is and "past the old music shop" is not.
pub fn describes_a_noise(text: &str) -> bool {
    let words = lower_case_words(text);
    let Some(first) = words.first() else {
        return false;
    };
    let noises = words.iter().filter(|word| is_a_noise(word)).count();
    2 * noises >= words.len() || (words.len() <= WORDS_IN_A_REMARK && is_plainly_a_noise(first))
}

/// Whether a text names a noise and holds nothing else, not even another mark.
pub fn is_only_a_noise(text: &str) -> bool {
    let words = lower_case_words(text);
    !words.is_empty()
        && !text.contains(['<', '(', '/'])
        && words.iter().all(|word| is_a_noise(word))
}

pub fn is_silence(label: &str) -> bool {
    let label = label.trim();
    // "Pau" is a name.
    let is_a_name = label.starts_with(char::is_uppercase) && label.ends_with(char::is_lowercase);
    let mut silences = SILENCES.split_ascii_whitespace();
    !is_a_name && silences.any(|silence| silence.eq_ignore_ascii_case(label))
}

/// Whether a word is a sound such as "uh", "ähm" or "euh".
pub fn is_hesitation(text: &str) -> bool {
    let Some(word) = normalize(text).spelling else {
        return false;
    };
    is_filled_pause(&word)
        || is_among(
            "äh ähm öh öhm eh em euh heu hum mh ehh eeh ee uhm э ээ эм 呃",
            &word,
        )
}

pub fn is_backchannel(text: &str) -> bool {
    let spelling = normalize(text).spelling;
    spelling.is_some_and(|word| is_among(BACKCHANNELS, &word))
}

/// Whether this, in angle brackets, is a word that was heard and not known, or a hesitation.
pub fn stands_for_a_word(name: &str) -> bool {
    name.eq_ignore_ascii_case("unk") || name.eq_ignore_ascii_case("hes")
}
