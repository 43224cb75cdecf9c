//! What a tier's name says about it.

use crate::text::is_among;

const WORDS: &str =
    "words word ort wrd tokens token tok tokensalign mots mot wort wörter woerter palabras parole";
const UTTERANCES: &str = "tx utterance utterances utt utts text transcript transcription transcriptions speech \
    ortho orthography orthographic orthographe phrase phrases sentence sentences ipu ipus verbal talk dipl \
    transkription transcripción";
const PHONES: &str =
    "phones phone phonemes phoneme mau phn phon phonalign segments segment fonemas";
const SPEAKERS: &str = "speaker speakers spk who locuteur locuteurs sprecher hablante turn turns";
/// A word of the name that starts with one of these marks a tier that is about the speech, or beside it.
const OTHER_STEMS: &str = "gloss transla traduc tradu übersetz uebersetz comment komment coment remark gestur gestik \
    geste gaze blick lemma morph syll silb tobi intonat prosod accent stress pause silence noise laugh backgr event \
    topic annotat phonetic phonolog nonverb posture facial eyebrow emotion disfluen semant syntax status перевод";
const OTHER_WORDS: &str = "note notes notiz tone tones break breaks code codes coding tags head hand hands body face \
    marker markers task phase section scene language misc error errors action actions english free class type norm pitch xpos upos";
/// These may also be someone's initials.
const OTHER_CODES: &str = "pos ps ge gl gls ft fte ftr mb mor gra ref id act da nv com cmt nt kan mas ipa pho lit \
    en eng tag rx lang lh rh";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NameKind {
    Utterances,
    Words,
    /// The name says nothing of the tier's role, and is probably a speaker's.
    Unknown,
    Speakers,
    Phones,
    Other,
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
    let has_stem = parts(&lower).any(|part| {
        OTHER_STEMS
            .split_ascii_whitespace()
            .any(|stem| part.starts_with(stem))
    });
    let is_code =
        |part: &str| part == "POS" || part == "KAN" || part == "MAS" || is_among(OTHER_CODES, part);
    if has_stem || has(OTHER_WORDS) || parts(name).any(is_code) {
        NameKind::Other
    } else if has(WORDS) {
        NameKind::Words
    } else if has(PHONES) {
        NameKind::Phones
    } else if has(UTTERANCES) {
        NameKind::Utterances
    } else if is_among(SPEAKERS, lower.trim()) {
        NameKind::Speakers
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
