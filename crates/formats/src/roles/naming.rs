//! What a tier's name hints at. It never decides alone, since a speaker may have any name.

use crate::text::is_among;

const WORDS: &str =
    "words word ort wrd tokens token tok tokensalign mots mot wort wörter woerter palabras parole";
const UTTERANCES: &str = "tx utterance utterances utt utts text transcript transcription transcriptions speech \
    ortho orthography orthographic orthographe phrase phrases sentence sentences ipu ipus verbal talk dipl \
    transkription transcripción";
const PHONES: &str =
    "phones phone phonemes phoneme mau phn phon phonalign segments segment fonemas";
const SPEAKERS: &str = "speaker speakers spk who locuteur locuteurs sprecher hablante turn turns";
/// A word of the name that starts with one of these suggests a tier that is about the speech, or beside it.
const ANNOTATION_STEMS: &str = "gloss translat translit traduc tradu übersetz uebersetz comment komment coment remark \
    gestur gestik geste gaze blick lemma morph syll silb intonat prosod accent stress pause silence noise laugh backgr \
    event topic annotat phonetic phonolog nonverb posture facial eyebrow emotion disfluen semant syntax status перевод";
const ANNOTATION_WORDS: &str = "note notes notiz tone tones tobi break breaks code codes coding tags head hand hands \
    body face marker markers task phase section scene language misc error errors action actions class type norm pitch \
    xpos upos";
/// With one of these endings a stem is a person, such as a translator.
const AGENT_ENDINGS: [&str; 6] = ["or", "er", "eur", "ist", "ora", "erin"];
/// A name with one of these words is a person's, as "Head teacher" is.
const PEOPLE: &str = "speaker spk participant subject child mother father teacher student pupil interviewer \
    interviewee informant caller doctor patient host guest locuteur sprecher sprecherin hablante mr mrs ms dr";
/// These may be another view of the speech, or someone's initials or language.
const CODES: &str = "pos ps ge gl gls ft fte ftr mb mor gra ref id act da nv com cmt nt kan mas ipa pho lit en eng tag \
    rx lang lh rh";
const LANGUAGES: &str = "free english french german spanish dutch portuguese italian russian chinese japanese deutsch \
    français español";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NameKind {
    Utterances,
    Words,
    /// The name says nothing of the tier's role, and is probably a speaker's.
    Unknown,
    /// A short code or a language.
    Code,
    Speakers,
    Phones,
    Annotation,
}

impl NameKind {
    pub fn names_speech(self) -> bool {
        matches!(self, Self::Utterances | Self::Words)
    }
}

fn parts(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c: char| !c.is_alphabetic())
        .filter(|part| !part.is_empty())
}

pub fn kind_of(name: &str) -> NameKind {
    // What follows an "@" is a speaker.
    let name = name.split('@').next().unwrap_or(name);
    let lower = name.to_lowercase();
    let has = |list: &str| parts(&lower).any(|part| is_among(list, part));
    let is_an_annotation = |part: &str| {
        let mut endings = ANNOTATION_STEMS
            .split_ascii_whitespace()
            .filter_map(|stem| part.strip_prefix(stem));
        endings.any(|ending| !AGENT_ENDINGS.iter().any(|agent| ending.ends_with(agent)))
            || is_among(ANNOTATION_WORDS, part)
    };
    let is_code =
        |part: &str| part == "POS" || part == "KAN" || part == "MAS" || is_among(CODES, part);
    // "Speaker 1 gesture" ends in what the tier holds, and "Head teacher" in whose it is.
    let is_a_person = parts(&lower)
        .last()
        .is_some_and(|last| is_among(PEOPLE, last));
    if !is_a_person && parts(&lower).any(is_an_annotation) {
        NameKind::Annotation
    } else if !is_a_person && parts(name).any(is_code) {
        NameKind::Code
    } else if has(WORDS) {
        NameKind::Words
    } else if has(PHONES) {
        NameKind::Phones
    } else if has(UTTERANCES) {
        NameKind::Utterances
    } else if is_among(SPEAKERS, lower.trim()) {
        NameKind::Speakers
    } else if !is_a_person && has(LANGUAGES) {
        NameKind::Code
    } else {
        NameKind::Unknown
    }
}

/// The speaker in a name such as `Ann - words`, `Ann_phones` or `tx@Ann`. It is empty for a bare `words`, and
/// `None` if the name is not built so.
pub fn speaker_in(name: &str) -> Option<&str> {
    const GAPS: [char; 5] = [' ', '-', '_', ':', '.'];
    let is_kind = |part: &str| {
        let lower = part.to_lowercase();
        is_among(WORDS, &lower) || is_among(PHONES, &lower) || lower == "tx" || lower == "ort-mau"
    };
    if let Some((_, speaker)) = name.split_once('@') {
        return Some(speaker.trim());
    }
    if is_kind(name) {
        return Some("");
    }
    if let Some((speaker, kind)) = name.rsplit_once(GAPS)
        && is_kind(kind)
    {
        return Some(speaker.trim_end_matches(GAPS));
    }
    let (kind, speaker) = name.split_once(GAPS)?;
    is_kind(kind).then(|| speaker.trim_start_matches(GAPS))
}
