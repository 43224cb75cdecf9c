//! The few words that reading has to know, in the languages that transcripts most often come in.

use juncture_transcript::spelling::{is_filled_pause, normalize};

use crate::text::is_among;

/// A transcriber's word for a noise or for speech that cannot be made out starts with one of these.
const NOISE_STEMS: &str = "laugh chuckl giggl cough sigh sneez sniff snort breath inhal exhal gasp groan grunt \
    yawn whisper mumbl murmur smack lipsmack applau clap music noise static silen pause inaudible unintelligible \
    indistinct indiscernible incomprehensible unclear crosstalk overlapping overtalk background beep click \
    throat sobb crying singing cheer blank_audio no_speech vocnoise vocalized redacted \
    lach zustimm vernein räusper hust seufz atme geräusch unverständlich stille musik \
    rire toux soupir bruit musique incompréhensible \
    risa ruido suspir pausa música ininteligible aplauso riso risat rumore gelach onverstaanbaar \
    смех смеёт пауз неразборчиво кашел шум музык 笑 咳 噪音";
/// These are such words only as they stand.
const NOISE_WORDS: &str = "affirmative negative nods nod cries sings sic unin unv ns lg cg ls br sp sil spn tsk tos rit hx";

const BACKCHANNELS: &str = "uh-huh huh-uh hm yeah yes yep no nope okay right oh ah aha sure really wow huh \
    ja jo nein nee genau achso hmhm oui ouais non d'accord voilà sí si vale claro ajá sim да угу ага 嗯 对 はい うん";

/// Aligners label silence so.
const SILENCES: &str =
    "sp sil <sil> <p:> <p> <eps> {sl} # _ h# pau !sil <s> </s> [silence] <silence>";

/// Whether some word of a text names a noise, a pause or speech that cannot be made out.
pub fn names_a_noise(text: &str) -> bool {
    let lower = text.to_lowercase();
    let mut words = lower.split(|c: char| !c.is_alphabetic() && c != '_');
    words.any(|word| {
        let mut stems = NOISE_STEMS.split_ascii_whitespace();
        is_among(NOISE_WORDS, word) || stems.any(|stem| word.starts_with(stem))
    })
}

pub fn is_silence(label: &str) -> bool {
    let label = label.trim();
    let mut silences = SILENCES.split_ascii_whitespace();
    silences.any(|silence| silence.eq_ignore_ascii_case(label))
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
